//! Published values, closed forms, and errors computed by scikit-fem.

use std::f64::consts::PI;

use crate::common::{Scratch, assert_holds, ends};
use crate::{METHODS, SINE, solve, top, width, words};

/// n; the energy errors and the L² errors of the three methods; the paper's a priori bound (8).
#[rustfmt::skip]
const SQUARE: [(u32, [f64; 3], [f64; 3], f64); 6] = [
    (2, [7.6096828287e-02, 6.1275927380e-02, 4.9802663056e-02], [1.2646149494e-02, 5.6450724868e-03, 1.2365932013e-02], 2.8625771100e-01),
    (4, [4.2481355389e-02, 3.2339560447e-02, 2.5426745715e-02], [4.0060094882e-03, 1.5299661203e-03, 6.5192357883e-03], 1.4312885550e-01),
    (8, [2.1875156564e-02, 1.6394274175e-02, 1.2748391013e-02], [1.0705988110e-03, 3.9119785511e-04, 3.3017489800e-03], 7.1564427750e-02),
    (16, [1.1020519543e-02, 8.2255820273e-03, 6.3777478257e-03], [2.7242404009e-04, 9.8365612335e-05, 1.6561184448e-03], 3.5782213875e-02),
    (32, [5.5207594494e-03, 4.1163587228e-03, 3.1892992893e-03], [6.8413899568e-05, 2.4627138483e-05, 8.2871386228e-04], 1.7891106938e-02),
    (64, [2.7616965342e-03, 2.0586257038e-03, 1.5947023525e-03], [1.7122891714e-05, 6.1590235983e-06, 4.1443873292e-04], 8.9455534688e-03),
];

#[test]
fn liu_and_kikuchis_test_meets_its_targets() {
    for (n, energy, l2, paper) in SQUARE {
        let result = solve(&format!("--square {n} --f {SINE} --method all --exact {SINE}/(2*pi^2)"), &[]);
        assert_holds(&result["energy"], 1.0 / (8.0 * PI * PI), 0.0);
        for (i, method) in METHODS.map(|name| &result["methods"][name]).into_iter().enumerate() {
            for (norm, error) in [("energy_error", energy[i]), ("l2_error", l2[i])] {
                assert_holds(&method[norm], error, 0.0);
                assert_holds(&method["a_priori"][norm], error, 0.0);
                assert!(
                    (method["exact"][norm].as_f64().unwrap() / error - 1.0).abs() < 1e-5,
                    "{n} {i} {norm}"
                );
            }
            assert!(n < 16 || top(&method["energy_error"]) <= [1.25, 2.2, 2.2][i] * energy[i], "{n} {i}");
        }
        assert!(top(&result["methods"]["cr"]["a_priori"]["energy_error"]) < paper);
        assert_holds(&result["enriched"]["energy_error"], energy[2], 0.0);
        assert!(top(&result["centre"]["energy_error"]) < 0.8 * top(&result["methods"]["p1"]["energy_error"]));
    }
}

#[test]
fn sharp_bounds_are_within_three_per_cent() {
    for (n, energy, l2, _) in [SQUARE[1], SQUARE[5]] {
        let result = solve(&format!("--square {n} --f {SINE} --method all --sharp"), &[]);
        assert_holds(&result["energy"], 1.0 / (8.0 * PI * PI), 0.0);
        for (i, method) in METHODS.map(|name| &result["methods"][name]).into_iter().enumerate() {
            assert_holds(&method["energy_error"], energy[i], 0.0);
            assert_holds(&method["l2_error"], l2[i], 0.0);
            let (lo, hi) = ends(&method["energy_error"]);
            assert!(n < 64 || (lo >= 0.97 * energy[i] && hi <= 1.03 * energy[i]), "{i}: {lo} {hi}");
        }
    }
}

#[test]
fn multigrid_and_the_smoothed_flux_keep_the_bound_tight() {
    let result = solve(&format!("--square 192 --f {SINE} --method all"), &[]);
    for (i, name) in METHODS.into_iter().enumerate() {
        let ratio = top(&result["methods"][name]["energy_error"]) / (SQUARE[5].1[i] / 3.0);
        assert!((1.0..[1.17, 2.1, 2.1][i]).contains(&ratio), "{name}: {ratio}");
    }
    assert!(top(&result["methods"]["p1"]["l2_error"]) < 5.0 * SQUARE[5].2[0] / 9.0);
}

#[test]
fn energies_of_torsion_are_enclosed() {
    for (polygon, energy, uncertainty) in [
        ("0,0 1,0 1,1 0,1", 0.035144253738788, 1e-15),
        ("0,0 1,0 1/2,sqrt(3)/2", 3f64.sqrt() / 320.0, 0.0),
        ("0,0 2,0 2,1 1,1 1,2 0,2", 0.2140758, 1e-7),
    ] {
        for (flags, accuracy) in [("--f 1 --refine 2", 2e-2), ("--f 1 --refine 2 --sharp", 2e-3)] {
            let result = solve(flags, &["--polygon", polygon]);
            assert_holds(&result["energy"], energy, uncertainty);
            assert!(width(&result["energy"]) < accuracy * energy);
            // Refinement keeps a slanted side straight, so convexity stays proved.
            assert_eq!(result["methods"]["p1"]["a_priori"].is_null(), polygon.contains("2,1 1,1"));
        }
    }
}

#[test]
fn adaptive_refinement_has_the_optimal_rate_on_the_l_shape() {
    let result = solve("data/solve/l-shape.toml --tol 0.01", &[]);
    assert!(top(&result["methods"]["p1"]["energy_error"]) <= 0.01);
    assert_holds(&result["energy"], 0.2140758, 1e-7);
    let point = |row: &serde_json::Value| {
        [row["triangles"].as_f64().unwrap().ln(), top(&row["methods"]["p1"]["energy_error"]).ln()]
    };
    let points: Vec<_> =
        result["study"].as_array().unwrap().iter().map(point).filter(|point| point[0] > 7.0).collect();
    let (first, last) = (points[0], points[points.len() - 1]);
    assert!(last[0] - first[0] > 2.0 && (last[1] - first[1]) / (last[0] - first[0]) < -0.48, "{points:?}");
    assert!(result["notes"].to_string().contains("not proved convex"));
}

#[test]
fn the_energy_gets_the_digits_that_are_asked_for() {
    let energy = &solve("--square 2 --f 1 --digits 6", &[])["energy"];
    assert_holds(energy, 0.035144253738788, 1e-15);
    assert!(width(energy) <= 1e-6 * top(energy));
    let flags = "--square 2 --f 1 --digits 12 --max-triangles 500";
    assert_eq!(crate::common::run(&words(flags, &[])).code, 3);
}

#[test]
fn an_adaptive_run_on_a_convex_domain_ends_with_every_bound() {
    let flags = "--square 2 --f 1 --tol 0.05";
    let claims = &Scratch::new().certificate(&words(flags, &[]))["claims"];
    assert!(claims["methods"]["p1"]["a_priori"]["l2_error"].is_object());
}

#[test]
fn a_study_shows_the_orders_of_the_methods() {
    let result = solve(&format!("--square 4 --f {SINE} --method all --study 3"), &[]);
    let rows = result["study"].as_array().unwrap();
    assert_eq!((rows.len(), &result["triangles"]), (4, &2048.into()));
    for (name, l2_order) in METHODS.into_iter().zip([2.0, 2.0, 1.0]) {
        let rate = |key: &str| rows[3]["rates"][name][key].as_f64().unwrap();
        assert!(
            (rate("energy_error") - 1.0).abs() < 0.1 && (rate("a_priori_l2_error") - l2_order).abs() < 0.1
        );
    }
}

#[test]
fn layers_conduct_in_series() {
    for flags in ["data/solve/wall.toml --method all", "data/solve/wall.toml --refine 2 --sharp"] {
        let result = solve(flags, &[]);
        assert_holds(&result["energy"], 320.0 / 11.0, 0.0);
        assert!(width(&result["energy"]) < 1e-8 && top(&result["methods"]["p1"]["energy_error"]) < 1e-9);
    }
    // With k = 1 + x the resistance is log 2.
    let result = solve("--square 16 --k 1+x --dirichlet left=0 --dirichlet 2=1 --neumann 0 --sharp", &[]);
    assert_holds(&result["energy"], 1.0 / 2f64.ln(), 0.0);
    assert!(width(&result["energy"]) < 1e-6);
}
