//! Values from elsewhere: closed forms, and `reference.csv`, from a floating-point method with
//! polynomials of degree 18.

use errconst::Enclosure;
use serde_json::{Value, json};

use crate::common::{assert_holds, ends, json, run};

fn enclosure(value: &Value) -> Enclosure {
    serde_json::from_value(value.clone()).unwrap()
}

fn row(alpha: &str, theta: &str, more: &[&str]) -> Value {
    json(&[&["table", "--alpha", alpha, "--theta", theta], more].concat())["rows"][0].take()
}

#[test]
fn every_reference_range_is_met() {
    let lines: Vec<Vec<&str>> =
        include_str!("reference.csv").lines().skip(1).map(|line| line.split(',').collect()).collect();
    assert_eq!(lines.len(), 70);
    for shape in lines.chunk_by(|a, b| a[..2] == b[..2]) {
        let row = row(shape[0][0], &format!("{}deg", shape[0][1]), &[]);
        for line in shape {
            let ((lo, hi), (low, high)) =
                (ends(&row["constants"][line[2]]), ends(&json!({"lo": line[3], "hi": line[4]})));
            assert!(lo <= high && low <= hi && hi - lo <= 1e-6 * hi, "{line:?}: {lo}, {hi}");
        }
    }
}

#[test]
fn ten_digits_on_an_obtuse_triangle() {
    let row = row("1", "120deg", &["--digits", "10", "--constants", "C0,C4,C5"]);
    for (name, value) in [("C0", 0.373839243184), ("C4", 0.367909787330), ("C5", 0.103087950455)] {
        assert_holds(&row["constants"][name], value, 2e-12);
    }
}

#[test]
fn twelve_digits_on_an_acute_triangle() {
    let table =
        |digits| json(&["table", "--vertices", "0,0 2,0 0.3,1", "--constants", "C5", "--digits", digits]);
    let [rough, fine] = ["4", "12"].map(|digits| enclosure(&table(digits)["rows"][0]["constants"]["C5"]));
    assert!(fine.has_digits(12) && rough.encloses(&fine));
}

#[test]
fn thirty_digits_hold_the_closed_forms() {
    let row = row("1", "pi/2", &["--digits", "30", "--constants", "C0,C1,C12"]);
    for name in ["C0", "C1", "C12"] {
        let computed = enclosure(&row["constants"][name]);
        assert!(computed.has_digits(30) && computed.encloses(&enclosure(&row["closed_forms"][name])));
    }
    let inverse_pi = json!({"lo": "0.3183098861837906715377675267450287240689", "hi": "0.3183098861837906715377675267450287240690"});
    assert!(enclosure(&row["closed_forms"]["C0"]).encloses(&enclosure(&inverse_pi)));
    assert_holds(&row["closed_forms"]["C12"], 0.2464562258774538, 1e-16);
}

#[test]
fn the_equilateral_triangle_has_its_known_values() {
    let row = &json(&["table", "--vertices", "0,0 1,0 1/2,sqrt(3)/2"])["rows"][0];
    assert_holds(&row["constants"]["C0"], 0.75 / std::f64::consts::PI, 1e-16);
    assert_holds(&row["constants"]["C123"], 0.189177, 5e-7);
    assert_holds(&row["constants"]["C7"], (2.5f64 / 24.0).sqrt(), 1e-16);
    assert_holds(&row["constants"]["B"], 0.0760345, 5e-8);
}

#[test]
fn degenerate_shapes_reach_six_digits_and_their_limits() {
    // A needle tends to a sector, and a flat isosceles triangle to two of them.
    let [j0, j1] = [2.404825557695773, 3.831705970207512];
    let needle = row("1e-6", "90deg", &[]);
    assert_holds(&needle["constants"]["C0"], 1.0 / j1, 1e-9);
    assert_holds(&needle["constants"]["C2"], 1.0 / j0, 1e-9);
    assert_holds(&row("1", "179.9deg", &[])["constants"]["C0"], 1.0 / j0, 1e-6);
    assert_holds(&row("1e-6", "179.9deg", &[])["constants"]["C4"], 1.0 / j1, 1e-6);
}

#[test]
fn beyond_reach_the_interval_is_wide_and_true() {
    for (arguments, truth) in [
        (["--alpha", "1e-400", "--theta", "90deg"], 1.0 / 3.831705970207512),
        (["--digits", "60", "--theta", "90deg"], std::f64::consts::FRAC_1_PI),
    ] {
        let result = run(&[&["table", "--constants", "C0", "--format", "json"], &arguments[..]].concat());
        assert!(result.code == 3 && result.stderr.contains("fewer than"), "{}", result.stderr);
        assert_holds(
            &serde_json::from_str::<Value>(&result.stdout).unwrap()["rows"][0]["constants"]["C0"],
            truth,
            1e-16,
        );
    }
}

#[test]
#[ignore = "minutes"]
fn the_promised_digits_are_reached_everywhere() {
    for (digits, alphas, thetas) in [
        ("6", "1e-6,1e-5,1e-4,1e-3,0.01,0.03,0.1:1:0.1", "0.1,1,10:170:10,175,179,179.5,179.9"),
        ("10", "1e-3,0.01,0.1,0.5,1", "5,61,88,120,160,175,179"),
    ] {
        json(&["table", "--alpha", alphas, "--theta", thetas, "--digits", digits]);
    }
}
