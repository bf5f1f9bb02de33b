//! `sup`: known results, random members, and spoiled coverings.

use errconst::constants::{Constant, Family, Per, Triangle, sup, sup_resumable, table};
use errconst::{Certificate, verify};
use serde_json::{Value, json};

use crate::common::{Scratch, assert_holds, ends, json, run};

#[test]
fn known_results_are_proved_again() {
    let result = json(&["sup", "C123", "--per", "diameter"]);
    assert_holds(&result["supremum"], 0.189177, 5e-7);
    assert!(ends(&result["supremum"]).1 < 0.1892);
    assert_holds(&result["near"]["theta"], std::f64::consts::FRAC_PI_3, 1e-15);
    assert_holds(&json(&["sup", "C0", "--per", "diameter"])["supremum"], 1.0 / 3.831705970207512, 0.0);
    assert_holds(&json(&["sup", "C0"])["supremum"], 1.0 / 2.404825557695773, 0.0);
    assert_holds(&json(&["sup", "B", "--digits", "3"])["supremum"], 0.0760345, 5e-8);
}

#[test]
fn a_family_may_be_one_triangle() {
    let pi = std::f64::consts::PI;
    for (limits, value) in [
        ("--min-angle 60", 0.75 / pi),
        ("--max-angle pi/3", 0.75 / pi),
        ("--min-angle 45deg --theta 90..180", 1.0 / pi),
        ("--alpha 1 --theta pi/2", 1.0 / pi),
    ] {
        assert_holds(
            &json(&[vec!["sup", "C0"], limits.split(' ').collect()].concat())["supremum"],
            value,
            1e-16,
        );
    }
}

#[test]
fn needles_do_not_spoil_a_limit_on_the_largest_angle() {
    // Each is largest where the triangle is isosceles.
    for (constant, angle) in [("CL1", "90deg"), ("CF", "120deg"), ("C4", "175deg"), ("C0", "80deg")] {
        let largest = json(&["sup", constant, "--max-angle", angle, "--digits", "3"]);
        let (lo, hi) = ends(
            &json(&["table", "--theta", angle, "--constants", constant])["rows"][0]["constants"][constant],
        );
        assert_holds(&largest["supremum"], lo, hi - lo);
    }
}

#[test]
fn infinite_suprema_say_why() {
    let scratch = Scratch::new();
    for constant in ["C6", "CF", "CL1"] {
        let certificate = scratch.certificate(&["sup", constant, "--theta", "90..180deg"]);
        let claims = &certificate["claims"];
        assert!(claims["infinite"] == true && claims.get("supremum").is_none());
        assert!(claims["notes"][0].as_str().unwrap().contains("approach π"));
        scratch.refuses(&certificate, "", |c| c["problem"]["family"]["max_angle"] = "170 deg".into());
    }
}

fn random_families(cases: usize) {
    let mut random = fastrand::Rng::with_seed(5);
    for case in 0..cases {
        let (constant, per) = (Constant::ALL[case % 14], if random.bool() { Per::H } else { Per::Diameter });
        let (alphas, thetas) =
            ([random.u8(0..5), random.u8(5..=10)], [random.u8(60..90), random.u8(90..160)]);
        let least = f64::from(random.u8(0..2) * 15);
        let mut family = Family::default();
        family.alpha = Some(alphas.map(|tenths| format!("{tenths}/10").parse().unwrap()));
        family.theta = Some(thetas.map(|degrees| format!("{degrees}deg").parse().unwrap()));
        family.min_angle = Some(format!("{least}deg").parse().unwrap());
        let result = sup(constant, &family, per, 2).unwrap();
        assert!(result.reached, "{constant} over {family}");
        let bound = result.supremum.unwrap();
        // Half of the samples lie on a limit, where the largest values are.
        let mut sample = |[low, high]: [u8; 2]| {
            f64::from(low) + f64::from(high - low) * (2.0 * random.f64() - 0.5).clamp(1e-6, 1.0)
        };
        let shapes = std::iter::repeat_with(|| (sample(alphas) / 10.0, sample(thetas).to_radians() - 1e-12));
        let members = shapes.filter(|&(alpha, theta)| {
            alpha >= 2.0 * theta.cos()
                && (alpha * theta.sin()).atan2(1.0 - alpha * theta.cos()) >= least.to_radians()
        });
        for (alpha, theta) in members.take(6) {
            let h = if per == Per::H { 1.0 } else { (1.0 + alpha * (alpha - 2.0 * theta.cos())).powf(-0.5) };
            let [alpha, theta, h] = [alpha, theta, h].map(|x| x.to_string());
            let triangle =
                Triangle::with_size(alpha.parse().unwrap(), theta.parse().unwrap(), h.parse().unwrap())
                    .unwrap();
            let value = table(&[triangle], &[constant], 4).unwrap().rows.remove(0).constants;
            assert!(
                value[&constant].lo() <= bound.hi(),
                "{constant} at {alpha}, {theta} exceeds {bound} over {family}"
            );
        }
    }
}

#[test]
fn no_member_exceeds_the_bound() {
    random_families(14);
}

#[test]
#[ignore = "minutes"]
fn no_member_of_many_families_exceeds_the_bound() {
    random_families(420);
}

#[test]
fn spoiled_coverings_are_refused() {
    let scratch = Scratch::new();
    let good =
        scratch.certificate(&["sup", "C4", "--alpha", "0.5..1", "--theta", "80..120deg", "--digits", "2"]);
    let cells = good["witness"]["cells"].as_array().unwrap();
    for index in 0..cells.len() {
        let mut spoiled = good.clone();
        spoiled["witness"]["cells"].as_array_mut().unwrap().remove(index);
        let error = verify(&Certificate::from_json(&spoiled.to_string()).unwrap()).unwrap_err();
        assert!(error.message().contains("hole"), "{error}");
    }
    let inside = cells.iter().position(|cell| !cell[1].is_null()).unwrap();
    let rule = format!("/witness/cells/{inside}/1");
    let changes: [(&str, Value, &str); 9] = [
        (&rule, Value::Null, "has no bound"),
        (&rule, json!(["C7", []]), "no bound of C4"),
        (&rule, json!(["C4", [1_000_000]]), "does not name"),
        ("/witness/member/theta", json!("121 deg"), "belong to the family"),
        ("/witness/member/alpha", json!("0.4"), "belong to the family"),
        ("/witness/atlas/anchors/0/at/1", json!(0), "moderate size"),
        ("/problem/family/theta/1", json!("125 deg"), ""),
        ("/problem/per", json!("diameter"), "does not prove"),
        ("/claims/supremum/hi", good["claims"]["supremum"]["lo"].clone(), "does not prove"),
    ];
    for (path, value, cause) in changes {
        scratch.refuses(&good, cause, |c| *c.pointer_mut(path).unwrap() = value);
    }
}

#[test]
fn an_interrupted_run_resumes_to_the_same_bytes() {
    let mut partial = None;
    let whole = sup_resumable(Constant::C12, &Family::default(), Per::H, 4, None, |saved| {
        partial = Some(saved.clone());
        Ok(())
    });
    let (partial, scratch) = (partial.unwrap(), Scratch::new());
    verify(&partial).unwrap();
    let (path, picture) = (scratch.file("c12.cert", partial.to_json()), scratch.path("c12.svg"));
    let resumed = run(&["sup", "C12", "--certificate", &path, "--plot", &picture]);
    assert!(resumed.code == 0 && resumed.stderr.contains("resuming"));
    assert!(std::fs::read_to_string(&path).unwrap() == whole.unwrap().certificate().unwrap().to_json());
    assert!(std::fs::read_to_string(picture).unwrap().contains("<circle"));
    // A partial certificate of another problem is no start.
    scratch.file("c12.cert", partial.to_json());
    assert!(!run(&["sup", "C7", "--certificate", &path]).stderr.contains("resuming"));
}

#[test]
fn a_damaged_rule_of_a_partial_certificate_is_found_again() {
    let scratch = Scratch::new();
    let command = ["sup", "B", "--alpha", "0.9..1", "--theta", "100..101deg", "--digits", "2"];
    let mut partial = scratch.certificate(&command);
    partial["witness"]["partial"] = true.into();
    let cells = partial["witness"]["cells"].as_array_mut().unwrap();
    cells.iter_mut().find(|cell| !cell[1].is_null()).unwrap()[1] = json!(["B", [9999, 9999, 9999, 9999]]);
    let path = scratch.file("damaged.cert", partial.to_string());
    let resumed = run(&[&command[..], &["--certificate", &path]].concat());
    assert!(resumed.code == 0 && resumed.stderr.contains("resuming"), "{}", resumed.stderr);
    assert_eq!(run(&["verify", &path]).code, 0);
}

#[test]
fn the_shipped_suprema_verify_and_stand_in_the_docs() {
    let page = include_str!("../../docs/sup.md");
    for constant in Constant::ALL {
        let cell = |angle: &str| {
            let path = format!("{}/data/suprema/{constant}-{angle}.cert", env!("CARGO_MANIFEST_DIR"));
            let text = std::fs::read_to_string(path).unwrap();
            verify(&Certificate::from_json(&text).unwrap()).unwrap();
            let stored: Value = serde_json::from_str(&text).unwrap();
            let family =
                if angle == "all" { json!({}) } else { json!({"min_angle": format!("{angle} deg")}) };
            assert_eq!(
                stored["problem"],
                json!({"constant": constant, "family": family, "per": "diameter", "digits": 4})
            );
            match ["lo", "hi"].map(|end| stored["claims"]["supremum"][end].as_str()) {
                [Some(lo), Some(hi)] => format!("{lo}, {hi}"),
                _ => "∞".into(),
            }
        };
        let row = format!("| {constant} | {} |", ["all", "20", "30", "45"].map(cell).join(" | "));
        assert!(page.contains(&row), "{row}");
    }
}
