//! Closed forms lie in the enclosures, and the bounds are close to the true errors.

use std::f64::consts::{LN_2, PI};

use super::common::{Scratch, assert_holds, ends};
use super::*;

#[test]
fn on_a_disc_an_annulus_and_an_ellipse_the_bound_is_within_twice_the_error() {
    let scratch = Scratch::new();
    let annulus = domain(&scratch, &format!("outline = {}\nholes = [{}]", circle("2"), circle("1")));
    let cases = [
        (DISC, "--exact (1-x^2-y^2)/4", PI / 8.0),
        (&annulus, "--dirichlet 1,2=1 --dirichlet 0 --exact log(x^2+y^2)/log(4)", 2.0 * PI / LN_2),
        (&annulus, "--size 0.4 --dirichlet 3,4=0 --neumann 1/2 --exact log(x^2+y^2)/2", 2.0 * PI * LN_2),
        (ELLIPSE, "--f 1 --dirichlet 0 --exact 2/5*(1-x^2/4-y^2)", PI * 8.0 / 20.0),
    ];
    for (file, flags, energy) in cases {
        for (scheme, order) in [("krizkova", 1.0), ("krizkova-sine", 1.0), ("tabata-p2", 2.0)] {
            let result = solve(file, &format!("{flags} --scheme {scheme} --study 1"));
            for row in rows(&result) {
                assert_holds(&row["energy"], energy, 1e-14);
                assert_tight(row, 2.0);
            }
            assert!(rate(&result, bound) > 0.93 * order, "{flags} {scheme}: {}", rate(&result, bound));
        }
    }
}

#[test]
fn neumann_data_on_a_coarse_mesh_keeps_the_bound_within_twice_the_error() {
    let scratch = Scratch::new();
    let annulus = domain(&scratch, &format!("outline = {}\nholes = [{}]", circle("2"), circle("1")));
    let u = "exp(-x^2-y^2)";
    let result = solve(&annulus, &format!("--f 4*(1-x^2-y^2)*{u} --neumann -2*(x*nx+y*ny)*{u} --exact {u}"));
    assert_tight(&result, 2.0);
    assert_holds(&result["shift"], 0.0, 0.0);
    assert_holds(&result["energy"], PI * (3.0 * (-2f64).exp() - 9.0 * (-8f64).exp()), 1e-14);
}

#[test]
fn the_normal_of_a_sharp_bend_is_enclosed_closely() {
    let curve = "{ curve = ['(1+0.221*cos(4*t))*cos(t)', '(1+0.221*cos(4*t))*sin(t)'], t = [0, '2*pi'] }";
    let scratch = Scratch::new();
    let file = domain(&scratch, &format!("outline = [[1.221, 0], {curve}]"));
    assert_tight(&solve(&file, "--neumann nx+ny --exact x+y"), 2.0);
}

#[test]
fn k_may_jump_across_an_arc() {
    let exact = "--exact min(1-(x^2+y^2)/4,3/4+(1-x^2-y^2)/40)";
    for scheme in SCHEMES {
        let result = solve(CORE, &format!("--scheme {scheme} {exact}"));
        assert_holds(&result["energy"], PI / 8.0 * 15.1, 1e-14);
        assert_tight(&result, 2.0);
    }
}

#[test]
fn regions_may_share_sides_with_the_outline_and_fill_it() {
    let scratch = Scratch::new();
    let half = |name, y| format!("{{ name = '{name}', outline = [[1, 0], {{ arc = [0, {y}] }}, [-1, 0]] }}");
    let file = domain(
        &scratch,
        &format!("outline = {}\nregions = [{}, {}]", circle("1"), half("a", 1), half("b", -1)),
    );
    // u = x meets the interface at a right angle, so it solves the problem for any two constants.
    let result = solve(&file, "--k a=1 --k b=7 --dirichlet x --sharp");
    assert_holds(&result["energy"], 4.0 * PI, 1e-14);
    assert!(width(&result["energy"]) < 1e-4);
}

#[test]
fn the_energy_converges_faster_than_the_error_with_every_kind_of_data() {
    let scratch = Scratch::new();
    let annulus = domain(&scratch, &format!("outline = {}\nholes = [{}]", circle("1"), circle("0.5")));
    // u = 1 + x − (x² + y²)/4, with k = 1 + y/2. Where the conditions change on the disc, the solutions for the
    // Dirichlet data and for the load are singular, with errors of the order 1/2, though their sum is smooth.
    let flags = "--k 1+y/2 --f 1+3*y/4 --neumann (1+y/2)*(nx-1/2) --study 2";
    for (file, data, energy, order) in
        [(&*annulus, "3,4=15/16+x", 111.0 / 128.0, 2.0), (DISC, "1=3/4+x", 9.0 / 8.0, 1.5)]
    {
        let result = solve(file, &format!("{flags} --dirichlet {data}"));
        rows(&result).iter().for_each(|row| assert_holds(&row["energy"], energy * PI, 1e-14));
        assert!(rate(&result, |row| width(&row["energy"])) > 0.9 * order, "{data}");
    }
}

#[test]
fn sharp_encloses_the_error_from_both_sides() {
    let result = solve(ELLIPSE, &format!("--sharp --exact {WAVE}"));
    assert_tight(&result, 1.01);
    assert!(ends(&method(&result)["energy_error"]).0 > 0.99 * measured(&result, "energy_error"));
}

#[test]
fn an_unconverged_solve_keeps_its_bound() {
    let result = solve(DISC, "--iterations 2 --exact (1-x^2-y^2)/4");
    assert!(measured(&result, "energy_error") > 0.1);
    assert_tight(&result, 1.1);
}

#[test]
fn a_narrow_peak_is_not_missed() {
    // The flux at the distance r is (1 − exp(−10⁶r²))/(2r), so the energy is π/4·(γ + log(10⁶/2)).
    let result = solve(DISC, "--f 1e6*exp(-1e6*(x^2+y^2)) --tol 0.3");
    assert_holds(&result["energy"], PI / 4.0 * (0.577_215_664_901_532_9 + 5e5f64.ln()), 1e-12);
    // The same peak on the boundary lies in a curved element.
    let edge = solve(DISC, "--f 1e6*exp(-1e6*((x-0.6)^2+(y-0.8)^2))");
    assert!(ends(&edge["energy"]).1 > 0.1);
}

#[test]
fn data_that_misses_the_balance_is_shifted() {
    let result = solve(DISC, "--f 0 --neumann 1");
    assert_holds(&result["shift"], -2.0, 0.0);
    assert_holds(&result["energy"], PI / 2.0, 1e-14);
    assert!(result["notes"].to_string().contains("Warning"));
}

#[test]
fn adaptive_refinement_is_optimal_at_a_reentrant_corner() {
    let scratch = Scratch::new();
    let file = domain(&scratch, "outline = [[0, 0], [1, 0], { arc = [-1, 0] }, [0, -1]]");
    // u = r^(2/3)·sin(2θ/3), whose flux through the arc is 2/3 of it.
    let result = solve(&file, "--neumann 2=2/3*sin(2/3*(3*pi/4+atan2(-x-y,y-x))) --tol 0.015");
    rows(&result).iter().for_each(|row| assert_holds(&row["energy"], PI / 2.0, 1e-14));
    assert!(rate(&result, bound) > 0.9, "{}", rate(&result, bound));
}

#[test]
fn the_banks_of_a_slit_are_apart() {
    let scratch = Scratch::new();
    let file =
        domain(&scratch, "outline = [[0, 0], [-1, 0], { arc = [0, -1] }, [1, 0], { arc = [0, 1] }, [-1, 0]]");
    // u = √r·sin(θ/2) jumps across the slit, and has no flux through it.
    let flags = "--neumann 2=-sqrt(max(0,1-x)/8) --neumann 3=sqrt(max(0,1-x)/8) --neumann 0 --tol 0.05";
    rows(&solve(&file, flags)).iter().for_each(|row| assert_holds(&row["energy"], PI / 2.0, 1e-14));
    // Grötzsch's ring with a slit of length 1/√2 has the capacity 4, and so has its image under a Möbius map.
    let image = |t: &str| format!("['3*{t}/(4+({t})^2)', '2*(1+({t})^2)/(4+({t})^2)']");
    let (through, end) = (image("0.5"), image("sqrt(1/2)"));
    let arc = format!("[0, 0.5], {{ arc = {through} }}, {end}, {{ arc = {through} }}");
    for slit in ["[0, 0], ['sqrt(1/2)', 0]", &arc] {
        let file = domain(&scratch, &format!("outline = {}\nholes = [[{slit}]]", circle("1")));
        let certificate =
            scratch.certificate(&words(&file, "--dirichlet 3,4=1 --scheme tabata-p2 --tol 0.05"));
        assert_holds(&certificate["claims"]["energy"], 4.0, 0.0);
    }
}

#[test]
fn a_curved_slit_is_meshed_alike_on_both_banks() {
    let bank = |t| format!("{{ curve = ['1+t^2/2', 't'], t = {t} }}");
    let outline = format!(
        "[0, 0], [1, 0], {}, [1.5, 1], {}, [1, 0], [2, 0], [2, 2], [0, 2]",
        bank("[0, 1]"),
        bank("[1, 0]")
    );
    let result =
        solve(&domain(&Scratch::new(), &format!("outline = [{outline}]")), "--dirichlet x --size 0.1");
    assert_holds(&result["energy"], 4.0, 0.0);
}
