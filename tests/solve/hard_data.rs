//! Inputs on which an estimator that samples, or trusts its solver, goes wrong.

use std::f64::consts::PI;

use crate::common::{assert_holds, ends, run};
use crate::{METHODS, SINE, assert_errors_hold, solve, top, width, words};

#[test]
fn an_unconverged_solve_keeps_true_bounds() {
    for mode in ["--iterations 0", "--iterations 3", "--iterations 3 --sharp"] {
        let flags = format!("--square 16 --f 2*(x-x^2+y-y^2) --exact x*(1-x)*y*(1-y) --method all {mode}");
        let result = solve(&flags, &[]);
        assert_errors_hold(&result);
        // Converged, the errors are below 0.016.
        assert!(METHODS.iter().all(|name| ends(&result["methods"][name]["energy_error"]).0 > 0.03));
    }
}

#[test]
fn a_peak_between_the_nodes_is_not_missed() {
    // u = exp(−10⁸r²) has the energy π, and the computed solutions are nearly zero.
    let square = "((x-0.3)^2+(y-0.37)^2)";
    let result = solve(&format!("--square 4 --f 4e8*(1-1e8*{square})*exp(-1e8*{square}) --method all"), &[]);
    assert_holds(&result["energy"], PI, 0.0);
    METHODS.iter().for_each(|name| assert_holds(&result["methods"][name]["energy_error"], PI.sqrt(), 0.0));
}

#[test]
fn adaptive_refinement_finds_a_peak() {
    let square = "((x-0.3)^2+(y-0.37)^2)";
    let result = solve(&format!("--square 2 --f 4e4*(1-1e4*{square})*exp(-1e4*{square}) --tol 0.3"), &[]);
    assert_holds(&result["energy"], PI, 0.0);
    assert!(width(&result["energy"]) < 0.1);
}

#[test]
fn kinks_and_roots_are_integrated() {
    for (f, u) in [
        ("-6*abs(x-1/3)", "abs(x-1/3)^3"),
        ("-15/4*sqrt(x)", "x^(5/2)"),
        ("-6*max(x+y-0.7,0)*2", "max(x+y-0.7,0)^3"),
    ] {
        for mode in ["--refine 1", "--sharp"] {
            let result =
                solve(&format!("--square 5 --f {f} --dirichlet {u} --exact {u} --method all {mode}"), &[]);
            assert_errors_hold(&result);
            let p1 = &result["methods"]["p1"];
            assert!(
                top(&p1["energy_error"]) < 2.0 * p1["exact"]["energy_error"].as_f64().unwrap(),
                "{f} {mode}"
            );
        }
    }
}

#[test]
fn boundary_data_that_the_mesh_cannot_see_is_in_the_bound() {
    // Every computed solution is about zero, so its error is the root of the energy.
    for (flags, energy) in [
        ("--square 2 --dirichlet top=sin(4*pi*x)", 2.0 * PI / (4.0 * PI).tanh()),
        ("--square 1 --neumann top=cos(2*pi*x) --neumann 0", 1.0 / (4.0 * PI * (2.0 * PI).tanh())),
    ] {
        for mode in ["", "--sharp"] {
            let result = solve(&format!("{flags} --method all {mode}"), &[]);
            assert_holds(&result["energy"], energy, 0.0);
            METHODS
                .iter()
                .for_each(|name| assert_holds(&result["methods"][name]["energy_error"], energy.sqrt(), 0.0));
        }
    }
}

#[test]
fn one_formula_gives_the_singular_solution_of_the_l_shape() {
    // Twice the integral of sec^(4/3) over [0, π/4].
    const ENERGY: f64 = 1.836_226_661_875_163;
    let u = "((x-3)^2+(y-2)^2)^(1/3)*cos(2/3*atan2(5-x-y,y-x+1))";
    let flags = format!("--dirichlet {u} --exact {u} --size 1 --tol 0.16");
    let result = solve(&flags, &["--polygon", "3,2 4,2 4,3 2,3 2,1 3,1"]);
    assert_holds(&result["energy"], ENERGY, 1e-12);
    assert_errors_hold(&result);
    assert!(result["triangles"].as_u64().unwrap() < 250, "{}", result["triangles"]);
}

#[test]
fn far_and_small_domains_scale_the_energy() {
    // The last two energies lie beyond doubles.
    for (origin, power) in [("1e9", 0), ("0", -30), ("0", 150), ("0", -150)] {
        let far = format!("{origin}+1e{power}");
        let polygon = format!("{origin},{origin} {far},{origin} {far},{far} {origin},{far}");
        let result = solve("--f 1 --refine 1", &["--polygon", &polygon]);
        let [lo, hi] = ["lo", "hi"].map(|end| {
            let text = result["energy"][end].as_str().unwrap();
            let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
            digits.parse::<f64>().unwrap() * 10f64.powi(exponent.parse::<i32>().unwrap() - 4 * power)
        });
        assert!(
            lo <= 0.035144253738788 && (0.035144253738789..1.1 * lo).contains(&hi),
            "{}",
            result["energy"]
        );
    }
}

#[test]
fn a_mesh_with_no_unknown_has_bounds() {
    let result = solve("--square 1 --f 1 --method all", &[]);
    assert_eq!(result["methods"]["p1"]["unknowns"], 0);
    assert_holds(&result["methods"]["p1"]["energy_error"], 0.035144253738788f64.sqrt(), 0.0);
}

#[test]
fn the_threads_do_not_change_a_digit() {
    let flags = format!("--square 150 --f {SINE} --neumann top=x --method p1,cr --format json --threads");
    let [one, three] = ["1", "3"].map(|threads| run(&words(&flags, &[threads])));
    assert_eq!((one.code, one.stdout), (0, three.stdout));
}
