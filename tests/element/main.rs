//! `errconst element`, as a user runs it.

#[path = "../common/mod.rs"]
mod common;
mod sampled;

use common::{Scratch, assert_holds, ends, fails, json, run};
use serde_json::{Value, json};

const ONES: [&str; 10] = ["--m0", "1", "--m1", "1", "--m2", "1", "--m3", "1", "--m4", "1"];
const SECTOR: &str = r#"[[0, 0], [1, 0], { arc = ["3/5", "4/5"] }, [0, 1]]"#;

fn file(scratch: &Scratch, outline: &str) -> String {
    scratch.file("element.toml", format!("[domain]\noutline = {outline}\n"))
}

fn element(outline: &str, flags: &[&str]) -> Value {
    json(&[&["element", &file(&Scratch::new(), outline)], flags].concat())
}

fn hi(enclosure: &Value) -> f64 {
    ends(enclosure).1
}

fn verdicts(result: &Value) -> String {
    let list = result["conditions"]["list"].as_array().unwrap();
    list.iter().map(|condition| &condition["verdict"].as_str().unwrap()[..1]).collect()
}

#[test]
fn bounds_are_attained_on_the_right_triangle() {
    let result = element("[[0, 0], [1, 0], [0, 1]]", &["--function", "(x - y)^2/2"]);
    let linear = &result["estimates"]["zenisek"];
    assert!((0.5..0.500002).contains(&hi(&linear["value"])));
    assert_holds(&linear["true_error"]["value"], 0.5, 0.0);
    assert_holds(&linear["true_error"]["gradient"], 1.5, 0.0);
    assert!((1.5..1.50002).contains(&hi(&linear["gradient"])));
    assert_holds(&result["published"][0]["value"], 8.0, 1e-9);
    assert_holds(&result["published"][0]["gradient"], 3.0 * 2f64.sqrt(), 1e-9);
    assert_eq!(result["published"][0]["proved"], true);
    assert!((hi(&result["estimates"]["hara_mizumoto"]["gradient"]) - 32.0).abs() < 1e-3);
    assert!(hi(&result["estimates"]["zenisek_quadratic"]["value"]) < 1e-300);

    for (function, key, error) in
        [("x^3/6", "zenisek_quadratic", 3f64.sqrt() / 216.0), ("x^4/24", "zenisek_cubic", 1.0 / 1944.0)]
    {
        let result = element("[[0, 0], [1, 0], [0, 1e-9]]", &["--function", function]);
        assert_holds(&result["estimates"][key]["true_error"]["value"], error, 0.0);
        assert!(hi(&result["estimates"][key]["value"]) < 1.0001 * error);
    }
}

#[test]
fn derivatives_are_enclosed_on_the_curved_element() {
    let result = element(SECTOR, &["--function", "exp(x + y)"]);
    for order in 0..5 {
        let size = &result["derivatives"][format!("M{order}")];
        assert_holds(size, 2f64.sqrt().exp(), 0.0);
        assert!(hi(size) < 1.001 * ends(size).0);
    }
    assert_holds(&result["area"], std::f64::consts::FRAC_PI_4, 0.0);
    // The pole lies in the bounding box, but outside the element.
    let near = element(SECTOR, &["--function", "1/(1.5 - x - y)"]);
    assert_holds(&near["derivatives"]["M0"], 1.0 / (1.5 - 2f64.sqrt()), 0.0);
    let peak = element(SECTOR, &["--function", "exp(-1e6*((x - 0.3)^2 + (y - 0.41)^2))"]);
    assert_holds(&peak["derivatives"]["M2"], 2e6, 0.0);
}

#[test]
fn each_condition_can_hold_and_fail() {
    for (outline, flags, expected) in [
        (SECTOR, &[][..], "vpvppppp"),
        (SECTOR, &["--min-angle", "45deg", "--min-radius", "1"], "vpvppppp"),
        (SECTOR, &["--min-angle", "46deg", "--min-radius", "1.001"], "vfvfpppp"),
        ("[[0, 0], [1, 0], { arc = [0, 1] }, [-0.6, 0.8]]", &[], "vfvpffpp"),
        ("[[-2, 0], [1, 0], { arc = [0.8, 0.6] }, [0.6, 0.8]]", &[], "vfvppppp"),
        ("[[2, 1], [1, 0], { arc = [0.8, 0.6] }, [0.6, 0.8]]", &[], "vvpppppp"),
        ("[[1, 1], [1, 0], { arc = [0.8, 0.6] }, [0, 1]]", &[], "vvfppppp"),
    ] {
        let result = element(outline, &[&ONES, flags].concat());
        assert_eq!(verdicts(&result), expected, "{outline} {flags:?}");
        let hers =
            result["published"].as_array().unwrap().iter().filter(|entry| entry["estimate"] != "zenisek");
        let proved: Vec<_> = hers.map(|entry| entry["proved"] == true).collect();
        assert_eq!(proved, if expected.contains('f') { &[][..] } else { &[false, true, false, true] });
    }
}

#[test]
fn her_constants_have_their_values_and_ours_are_less() {
    let result = element(SECTOR, &["--m0", "1", "--m1", "2", "--m2", "5"]);
    let (h, root, sine) = (2.0 * std::f64::consts::PI * 3f64.sqrt() / 9.0, 3f64.sqrt(), 0.5f64.sqrt());
    let c1 = |rest: f64| (5.0 * (6.0 * h * h + rest) + 6.0 * h * h) / 12.0;
    let c2 = 5.0 * (4.0 * h / root + 32.0 / (3.0 * root * sine) + h * h + 8.0 / 3.0) + 4.0 * h / root + h * h;
    let published = &result["published"];
    assert_holds(&published[0]["value"], 2.0 * c1(1.0), 1e-9);
    assert_holds(&published[1]["value"], 2.0 * c1(8.0), 1e-9);
    assert_holds(&published[0]["gradient"], 2.0 * c2, 1e-9);
    assert_holds(&published[1]["gradient"], 4.0 * c2, 1e-9);
    assert_holds(&published[3]["value"], 2.0 * c1(8.0) + h * h, 1e-9);
    assert!(hi(&result["estimates"]["krizkova"]["value"]) < c1(8.0));
    assert!(
        run(&["element", "data/element-arc.toml", "--m1", "2", "--m2", "5"]).stdout.contains("not proved")
    );
}

#[test]
fn cusps_have_zenisek_estimates_and_no_gradient_of_hers() {
    let arc = element("[[1, 1], [1, 0], { arc = [0.8, 0.6] }, [0, 1]]", &ONES);
    assert!(
        arc["estimates"]["krizkova"]["gradient"].is_null()
            && arc["notes"].to_string().contains("Jacobian vanishes")
    );
    for outline in [
        r#"[[0, 0], [1, 0], { curve = ["(1 - t)^5", "t"], t = [0, 1] }, [0, 1]]"#,
        r#"[[0, 1], [0, 0], { curve = ["t^1.5", "t"], t = [0, 1] }, [1, 1]]"#,
        r#"[[0, 0], [1, 0], { curve = ["cos(t)^3", "sin(t)^3"], t = [0, "pi/2"] }, [0, 1]]"#,
        r#"[[0, 0], [3, 4], { curve = ["3*(1 - t)^3 - 4*t", "4*(1 - t)^3 + 3*t"], t = [0, 1] }, [-4, 3]]"#,
    ] {
        let result = element(outline, &ONES);
        assert!(
            ["zenisek", "zenisek_quadratic", "zenisek_cubic"]
                .iter()
                .all(|key| hi(&result["estimates"][key]["gradient"]) > 0.0)
        );
        assert_eq!(result["published"][0]["proved"], true, "{outline}");
    }
    assert!(element(SECTOR, &ONES)["estimates"]["zenisek"].is_null());
}

#[test]
fn bad_input_names_its_cause() {
    let scratch = Scratch::new();
    for (outline, flags, code, cause) in [
        ("[[0, 0], [1, 0], { arc = [0.5, 0.5] }, [0, 1]]", &ONES[..], 2, "collinear"),
        ("[[0, 0], [1, 0], { arc = [0.1, 0.1] }, [0, 1]]", &ONES, 2, "Jacobian of the element changes sign"),
        ("[[0, 0], [1, 0], { arc = [0.29, 0.29] }, [0, 1]]", &ONES, 2, "element.toml:2:28"),
        (
            r#"[[0, 0], [1, 0], { curve = ["(1+t)*cos(pi*t)", "(1+t)*sin(pi*t)"], t = [0, 2.5] }, [0, 3.5]]"#,
            &ONES,
            2,
            "overlaps",
        ),
        ("[[0, 0], { arc = [0.5, -0.1] }, [1, 0], [0, 1]]", &ONES, 2, "side 1 is curved"),
        ("[[0, 0], [1, 0], [1, 1], [0, 1]]", &ONES, 2, "three vertices, not 4"),
        ("[[0, 0], [1, 1], [3, 3]]", &ONES, 2, "no area"),
        (SECTOR, &[], 2, "--function"),
        (SECTOR, &["--m2", "-1"], 2, "negative"),
        (SECTOR, &["--m2", "1"], 2, "needs --m1"),
        (SECTOR, &["--m2", "1", "--function", "x"], 2, "not both"),
        (SECTOR, &["--function", "x + z"], 2, "unknown name"),
        (SECTOR, &["--function", "x", "--min-angle", "100deg"], 2, "--min-angle"),
        (SECTOR, &["--function", "1/(x - 0.5)"], 2, "unbounded near (0.5"),
        (SECTOR, &["--function", "log(x - 2)"], 2, "undefined"),
        ("[[0, 0], [1, 1], [-1, 1]]", &["--function", "abs(x)"], 1, "second derivative"),
        ("[[0, 0], [1, 1], [-1, 1]]", &["--function", "max(y, 0.5)"], 1, "second derivative"),
        ("[[0, 0], [1, 0], [0, 1]]\n[element]\nm5 = 1", &[], 2, "element.toml:4:1"),
    ] {
        fails(&[&["element", &file(&scratch, outline)], flags].concat(), code, cause);
    }
}

#[test]
fn a_missing_derivative_leaves_out_only_its_estimates() {
    let result = element("[[0, 0], [1, 0], [0, 1]]\n[element]\nfunction = \"x^2.5\"", &[]);
    assert_holds(&result["derivatives"]["M2"], 3.75, 0.0);
    assert!(result["estimates"]["zenisek_quadratic"].is_null() && result["notes"].to_string().contains("M3"));
}

#[test]
fn certificates_verify_and_spoiled_ones_do_not() {
    let scratch = Scratch::new();
    let plot = scratch.path("element.svg");
    let made = scratch.certificate(&[
        "element",
        "data/element-arc.toml",
        "--function",
        "exp(x)*sin(y)",
        "--plot",
        &plot,
    ]);
    assert!(std::fs::read_to_string(plot).unwrap().contains("krizkova_sine gradient"));
    scratch.refuses(&made, "krizkova.value", |made| {
        made["claims"]["estimates"]["krizkova"]["value"]["hi"] = json!("0.01")
    });
    scratch.refuses(&made, "proved", |made| made["claims"]["published"][0]["proved"] = json!(true));
    scratch.refuses(&made, "does not prove", |made| {
        made["problem"]["element"]["function"] = json!("2*exp(x)*sin(y)")
    });
    scratch
        .refuses(&made, "Jacobian", |made| made["problem"]["domain"]["outline"][0] = json!(["1.2", "0.2"]));
    for format in ["text", "csv", "markdown", "latex"] {
        let shown = run(&[&["element", "data/element-cusp.toml", "--format", format], &ONES[..]].concat());
        assert!(shown.code == 0 && shown.stdout.contains("cubic"), "{format}");
    }
}
