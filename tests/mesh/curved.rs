//! The estimates over meshes of curved outlines.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::common::{Scratch, assert_holds, ends};

const DISC: &str = "outline = [[1, 0], { arc = [0, 1] }, [-1, 0], { arc = [0, -1] }]";

fn mesh(domain: &str, flags: &[&str]) -> Value {
    let scratch = Scratch::new();
    let file = scratch.file("domain.toml", format!("[domain]\n{domain}\n"));
    crate::common::json(&[&["mesh", &file, "--constants", "C7"], flags].concat())
}

#[test]
fn estimates_on_the_disc_hold_and_converge() {
    let results = ["0", "1"]
        .map(|refine| mesh(DISC, &["--function", "x^2 + y^2", "--size", "0.5", "--refine", refine]));
    for result in &results {
        assert_holds(&result["area"], PI, 0.0);
        assert_holds(&result["derivatives"]["M2"], 2.0, 0.0);
        assert!(result["convex"] == true && result["estimates"]["zenisek"].is_null());
        // The error in the middle of a straight edge is a quarter of its square.
        assert_holds(&result["estimates"]["krizkova"]["value"], ends(&result["d"]).0.powi(2) / 4.0, 0.0);
        assert!(
            result["conditions"]["list"]
                .as_array()
                .unwrap()
                .iter()
                .all(|condition| condition["verdict"] != "failed")
        );
        assert_eq!(result["published"][1]["proved"], true);
    }
    for (key, norm, order) in
        [("krizkova", "l2", 2.0), ("krizkova", "h1", 1.0), ("krizkova_sine", "value", 2.0)]
    {
        let [coarse, fine] = results.each_ref().map(|result| ends(&result["estimates"][key][norm]).1);
        assert!(((coarse / fine).log2() - order).abs() < 0.4, "{key} {norm}: {coarse} {fine}");
    }
}

#[test]
fn other_curves_and_cusps_have_their_own_estimates() {
    let ellipse =
        mesh(r#"outline = [[2, 0], { curve = ["2*cos(t)", "-sin(t)"], t = [0, "pi"] }, [-2, 0]]"#, &[]);
    assert!(ellipse["convex"] == true && ellipse["estimates"]["krizkova"].is_null());
    assert!(
        ends(&ellipse["estimates"]["fan"]["gradient"]).1 > 0.0
            && ellipse["notes"].to_string().contains("M4 = 1")
    );
    let sides =
        r#"{ curve = ["(1 - t)^2", "t"], t = [0, 1] }, [0, 1], { curve = ["-t^2", "1 - t"], t = [0, 1] }"#;
    let cusp = mesh(&format!("outline = [[-1, 0], [1, 0], {sides}]"), &["--function", "y^2"]);
    assert_holds(&cusp["area"], 2.0 / 3.0, 1e-16);
    assert!(cusp["convex"] == false && ends(&cusp["estimates"]["zenisek"]["true_error"]["value"]).1 < 0.2);
}

#[test]
fn a_sector_is_convex_only_up_to_a_half_turn() {
    for (outline, convex) in [
        ("[[0, 0], [1, 0], { arc = [0.6, 0.8] }, [0, 1]]", true),
        ("[[0, 1], { arc = [0.6, 0.8] }, [1, 0], [0, 0]]", true),
        ("[[0, 0], [1, 0], { arc = [-1, 0] }, [0, -1]]", false),
        ("[[0, -1], { arc = [-1, 0] }, [1, 0], [0, 0]]", false),
    ] {
        assert_eq!(mesh(&format!("outline = {outline}"), &[])["convex"], convex, "{outline}");
    }
}

#[test]
fn a_cusp_with_one_side_outside_its_triangle_has_no_estimates() {
    let [lower, upper] = [r#"["t", "t^2"], t = [0, 1]"#, r#"["t", "2*t^2"], t = [1, 0]"#];
    let horn = mesh(
        &format!("outline = [[0, 0], {{ curve = {lower} }}, [1, 1], [1, 2], {{ curve = {upper} }}]"),
        &[],
    );
    assert!(horn["estimates"].is_null() && horn["notes"].to_string().contains("lie in the triangle"));
}

#[test]
fn a_curved_certificate_verifies() {
    let scratch = Scratch::new();
    let made =
        scratch.certificate(&["mesh", "data/mesh/plate.toml", "--constants", "C7", "--m1", "1", "--m2", "3"]);
    assert_eq!(made["claims"]["convex"], false);
    scratch.refuses(&made, "estimates", |made| {
        made["problem"]["options"]["element"]["m1"] = json!("100");
        made["claims"]["derivatives"]["M1"] = json!({"lo": "100", "hi": "100"});
    });
}
