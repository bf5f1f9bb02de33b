//! The orders of Ženíšek's and Tabata's schemes.

use super::common::assert_holds;
use super::*;

#[test]
fn zeniseks_schemes_converge_at_least_as_he_proves() {
    for (scheme, order) in [("zenisek", 0.5), ("zenisek-tangents", 1.0), ("krizkova", 1.0)] {
        let result = solve(CUSP, &format!("--scheme {scheme} --refine 1 --study 2"));
        rows(&result).iter().for_each(|row| assert_holds(&row["energy"], CUSP_ENERGY, 1e-14));
        assert!(rate(&result, bound) > order - 0.02, "{scheme}: {}", rate(&result, bound));
    }
}

#[test]
fn tabatas_table_of_orders_holds() {
    for (scheme, lumping, orders) in [
        ("tabata-p1", "none", [1.0, 2.0]),
        ("tabata-p1", "cells", [1.0, 2.0]),
        ("tabata-p1", "constant", [1.0, 2.0]),
        ("tabata-p2", "none", [2.0, 3.0]),
        ("tabata-p2", "moments", [2.0, 3.0]),
        // His table gives no order in L² for these two.
        ("tabata-p2", "cells", [2.0, 2.0]),
        ("tabata-p2", "constant", [2.0, 2.0]),
    ] {
        let result =
            solve(ELLIPSE, &format!("--scheme {scheme} --lumping {lumping} --exact {WAVE} --study 2"));
        rows(&result).iter().for_each(|row| assert_tight(row, 2.0));
        assert_holds(&result["shift"], 0.0, 0.0);
        let found = [
            rate(&result, bound),
            rate(&result, |row| measured(row, "energy_error")),
            rate(&result, |row| measured(row, "l2_error")),
        ];
        let near = found
            .iter()
            .zip([orders[0], orders[0], orders[1]])
            .all(|(found, order)| (found - order).abs() < 0.12);
        assert!(near, "{scheme} {lumping}: {found:?}");
    }
}

#[test]
fn each_scheme_and_lumping_computes_its_own_solution() {
    let choices = SCHEMES
        .map(String::from)
        .into_iter()
        .chain(["cells", "constant", "moments"].map(|lumping| format!("tabata-p2 --lumping {lumping}")));
    let mut bounds: Vec<f64> = choices
        .map(|choice| bound(&solve(DISC, &format!("--f exp(x) --neumann y --scheme {choice}"))))
        .collect();
    bounds.sort_by(f64::total_cmp);
    bounds.dedup();
    assert_eq!(bounds.len(), 9);
}

#[test]
fn the_schemes_serve_polygons_too() {
    let result = common::json(&[
        "solve",
        "--polygon",
        "0,0 1,0 1,1 0,1",
        "--f",
        "1",
        "--scheme",
        "tabata-p2",
        "--refine",
        "1",
    ]);
    assert_holds(&result["energy"], 0.035_144_253_738_788, 1e-15);
    assert!(width(&result["energy"]) < 4e-6);
}
