//! Outward and inward cusps.

use std::f64::consts::PI;

use super::common::{Scratch, assert_holds};
use super::*;

/// Between x = left(t) and x = right(t), for 0 < t = y < 1. Its sides are the right one, the top and the left one.
fn horn(scratch: &Scratch, [left, right]: [&str; 2]) -> String {
    let side =
        |x: &str, t| if x == "0" { String::new() } else { format!("{{ curve = ['{x}', 't'], t = {t} }},") };
    let [from, to] = [right, left].map(|x| x.replace('t', "1"));
    domain(
        scratch,
        &format!(
            "outline = [[0, 0], {} ['{from}', 1], ['{to}', 1], {}]",
            side(right, "[0, 1]"),
            side(left, "[1, 0]")
        ),
    )
}

#[test]
fn the_energy_of_the_model_cusp_is_enclosed_within_two_millionths() {
    let result = solve(CUSP, "--tol 1e-3");
    assert_holds(&result["energy"], CUSP_ENERGY, 1e-14);
    assert!(width(&result["energy"]) < 2e-6 && bound(&result) <= 1e-3);
    let result = solve(CUSP, "--scheme tabata-p2 --tol 3e-5");
    assert_holds(&result["energy"], CUSP_ENERGY, 1e-14);
    assert!(width(&result["energy"]) < 1e-9);
}

#[test]
fn a_linear_solution_has_the_energy_of_the_area() {
    let scratch = Scratch::new();
    for (sides, area) in [
        (["-t^2", "t^2"], 2.0 / 3.0),
        (["0", "t^3"], 0.25),
        (["-t^6", "t^6"], 2.0 / 7.0),
        (["t^2", "t^2+t^3"], 0.25),
        (["-t^1.5", "t^2.5"], 0.4 + 2.0 / 7.0),
    ] {
        let file = horn(&scratch, sides);
        for conditions in ["--dirichlet x+y", "--dirichlet 1=x+y --neumann 2*nx+3*ny"] {
            let result = solve(&file, &format!("--f 0 --k 2,3 {conditions} --study 1"));
            rows(&result).iter().for_each(|row| assert_holds(&row["energy"], 5.0 * area, 1e-14));
            assert!(width(&result["energy"]) < 0.05 * area, "{sides:?} {conditions}: {}", result["energy"]);
        }
    }
}

#[test]
fn insulated_cusps_converge_in_every_scheme() {
    let scratch = Scratch::new();
    // u = n·x² + y² has no flux through x = ±yⁿ.
    for (power, scheme) in [2, 3, 4, 2, 3, 2].into_iter().zip(SCHEMES) {
        let file = horn(&scratch, [&format!("-t^{power}"), &format!("t^{power}")]);
        let (u, f) = (format!("{power}*x^2+y^2"), -2 * (power + 1));
        let result = solve(
            &file,
            &format!("--f {f} --dirichlet 2={u} --neumann 0 --exact {u} --scheme {scheme} --study 1"),
        );
        rows(&result).iter().for_each(|row| assert_tight(row, 2.0));
        assert!(rate(&result, bound) > 0.9, "{scheme}");
    }
}

#[test]
fn neumann_data_may_end_before_the_tip() {
    let result = solve(CUSP, "--neumann 2,3=max(0,0.99-y) --study 1");
    assert!(rate(&result, bound) > 0.9);
}

#[test]
fn four_tangent_circles_leave_four_cusps() {
    let scratch = Scratch::new();
    let arc = |x, y| format!("{{ arc = ['{x}(1 - sqrt(1/2))', '{y}(1 - sqrt(1/2))'] }}");
    let sides = [arc("", ""), arc("-", ""), arc("-", "-"), arc("", "-")];
    let file = domain(
        &scratch,
        &format!(
            "outline = [[1, 0], {}, [0, 1], {}, [-1, 0], {}, [0, -1], {}]",
            sides[0], sides[1], sides[2], sides[3]
        ),
    );
    assert_holds(&solve(&file, "--dirichlet x")["energy"], 4.0 - PI, 1e-14);
    // By symmetry its modulus is 1.
    let result = solve(&file, "--dirichlet 1=1 --dirichlet 3=0 --neumann 0 --scheme tabata-p2 --tol 0.003");
    assert_holds(&result["energy"], 1.0, 0.0);
}

#[test]
fn cusps_may_point_inward_and_their_curves_may_come_to_rest() {
    let scratch = Scratch::new();
    for (outline, area) in [
        ("[[0, 0], { curve = ['(1 - cos(t))*cos(t)', '(1 - cos(t))*sin(t)'], t = [0, '2*pi'] }]", 1.5 * PI),
        (
            "[[0, 0], { curve = ['t', 't^2'], t = [0, 1] }, [1, 1], [-1, 1], [-1, -1], [1, -1], { curve = ['t', '-t^2'], t = [1, 0] }]",
            10.0 / 3.0,
        ),
        (
            "[[0, 0], { curve = ['t^2', '-t^3'], t = [0, 1] }, [1, -1], [1, 1], { curve = ['t^2', 't^3'], t = [1, 0] }]",
            0.8,
        ),
    ] {
        let result = solve(&domain(&scratch, &format!("outline = {outline}")), "--dirichlet y --refine 1");
        assert_holds(&result["energy"], area, 1e-14);
        assert!(width(&result["energy"]) < 0.01 * area, "{outline}: {}", result["energy"]);
    }
}

#[test]
fn an_insulated_cusp_may_have_any_power_and_parameter() {
    let scratch = Scratch::new();
    // u = 3x²/2 + y² has no flux through x = ±y^(3/2).
    for [x, y] in [["t^1.5", "t"], ["t^3", "t^2"]] {
        let side = |sign, t| format!("{{ curve = ['{sign}{x}', '{y}'], t = {t} }}");
        let outline =
            format!("outline = [[0, 0], {}, [1, 1], [-1, 1], {}]", side("", "[0, 1]"), side("-", "[1, 0]"));
        let flags = "--f -5 --dirichlet 2=1.5*x^2+y^2 --neumann 0 --exact 1.5*x^2+y^2 --study 1";
        for row in rows(&solve(&domain(&scratch, &outline), flags)) {
            assert_holds(&row["energy"], 12.0 / 11.0 + 16.0 / 9.0, 1e-14);
            assert_tight(row, 2.0);
        }
    }
}

#[test]
fn two_cusps_may_touch() {
    let scratch = Scratch::new();
    let outer = "[0, 0], { arc = [1, -1] }, [2, 0], { arc = [1, 1] }";
    let inner = "[0, 0], { arc = [0.5, 0.5] }, [1, 0], { arc = [0.5, -0.5] }";
    let result = solve(&domain(&scratch, &format!("outline = [{outer}, {inner}]")), "--dirichlet y");
    assert_holds(&result["energy"], 0.75 * PI, 1e-14);
    assert!(width(&result["energy"]) < 0.01);
}
