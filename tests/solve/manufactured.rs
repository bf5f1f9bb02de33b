//! Known solutions with particular data.

use crate::common::assert_holds;
use crate::{assert_errors_hold, solve, width};

#[test]
fn harmonic_data_gives_an_energy_of_the_second_order() {
    let energy = (2f64.exp() - 1.0) / 2.0;
    let widths = [8, 32].map(|n| {
        let result =
            solve(&format!("--square {n} --dirichlet exp(x)*sin(y) --exact exp(x)*sin(y) --method all"), &[]);
        assert_errors_hold(&result);
        assert_holds(&result["energy"], energy, 0.0);
        width(&result["energy"])
    });
    assert!(widths[0] > 14.0 * widths[1], "{widths:?}");
}

#[test]
fn a_smooth_solution_keeps_a_narrow_energy_where_the_conditions_change() {
    let flags = "--f -2 --dirichlet 1=x^2+y --neumann 2*x*nx+ny --size 0.3 --refine";
    let widths = ["0", "2"].map(|steps| {
        let result = solve(flags, &[steps, "--polygon", "0,0 1,0 2,0 2,1 0,1"]);
        assert_holds(&result["energy"], 38.0 / 3.0, 0.0);
        width(&result["energy"])
    });
    assert!(widths[0] > 6.0 * widths[1], "{widths:?}");
}

#[test]
fn incompatible_neumann_data_is_shifted_with_a_warning() {
    let result = solve("--square 8 --f 3+pi^2*cos(pi*x) --neumann 0 --exact cos(pi*x) --method all", &[]);
    assert_holds(&result["shift"], -3.0, 0.0);
    assert_errors_hold(&result);
    assert!(result["notes"].to_string().contains("Warning"));
}
