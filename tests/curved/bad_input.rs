//! Each fault is named, with its place.

use super::common::{Scratch, fails};
use super::*;

#[test]
fn faults_of_the_outline_are_named() {
    let scratch = Scratch::new();
    let region = |outline: &str| {
        format!("outline = {}\nregions = [{{ name = 'a', outline = {outline} }}]", circle("1"))
    };
    for (keys, code, cause) in [
        ("outline = [[0, 0], { arc = [1, 0] }, [2, 0], [1, 1]]".into(), 2, "collinear points\n  --> "),
        ("outline = [[0, 0], { arc = [1, 0.9] }, [2, 0], [1, 1]]".into(), 2, "crosses itself"),
        ("outline = [[0, 0], { curve = ['t', 't^2'], t = [0, 1] }, [1, 2]]".into(), 2, "misses its vertex"),
        (region("[[0, 0], [2, 0.1], [0, 0.5]]"), 2, "of the region `a` crosses or touches side 1"),
        (region(&circle("2")), 2, "region `a`"),
    ] {
        fails(&words(&domain(&scratch, &keys), "--f 1"), code, cause);
    }
}

#[test]
fn data_for_which_nothing_holds_at_a_cusp_is_refused() {
    fails(
        &words(CUSP, "--neumann 2,3=1"),
        2,
        "not proved to vanish near the outward cusp at (0, 1)\n  --> --neumann",
    );
    fails(&words(CUSP, "--neumann 2,3=(1-y)^5"), 2, "not proved to vanish");
    fails(&words(CUSP, "--dirichlet 2=y*(1-y)"), 2, "differs on the two sides of the outward cusp");
}

#[test]
fn faults_of_the_data_are_named() {
    for (file, flags, cause) in [
        (DISC, "--f 1/x", "f is not proved defined and bounded"),
        (DISC, "--f log(0)", "f is not proved defined and bounded"),
        (DISC, "--k x", "k is not proved positive"),
        (DISC, "--k 0", "k is not proved positive"),
        (DISC, "--dirichlet 1=1", "jumps at"),
        (DISC, "--dirichlet sqrt(abs(x-0.3))", "no bounded slope"),
        (DISC, "--dirichlet log(x)", "undefined at"),
        (DISC, "--neumann 1=1/(x-0.3)", "Neumann data is not proved defined"),
        (DISC, "--neumann 3=0", "unknown boundary `3`"),
        (CORE, "--k cor=2", "unknown region `cor`"),
        (DISC, "--method cr", "need conforming elements"),
        (DISC, "--lumping cells", "has no lumping"),
        (DISC, "--size 1e-9", "more than"),
        (DISC, "--refine 30", "exceed the limit"),
    ] {
        fails(&words(file, flags), 2, cause);
    }
    fails(&["solve", "--square", "4", "--scheme", "zenisek"], 2, "need an outline");
}

#[test]
fn a_tolerance_out_of_reach_ends_at_the_limit() {
    fails(&words(CUSP, "--tol 1e-9 --max-triangles 3000"), 3, "not reached");
}
