//! Each fault is named with its place.

use crate::common::{Scratch, fails, run};
use crate::words;

#[test]
fn faults_in_flags_are_named() {
    for (flags, cause) in [
        ("--f 1/(x-0.3)", "f is not proved defined and bounded near (0.3, "),
        ("--f log(x)", "--> --f"),
        ("--f sqrt(x-0.5)", "f is not proved defined"),
        ("--f 1/((x-0.31)^2+(y-0.77)^2)", "near (0.31, 0.77)"),
        ("--f log(pi-4)", "f is not proved defined"),
        ("--f nx", "nx"),
        ("--k 0", "k must be positive"),
        ("--k x", "k is not proved positive"),
        ("--k 1,1-2*exp(-1e6*((x-0.31)^2+(y-0.77)^2))", "k is not proved positive"),
        ("--k steel=1", "no regions"),
        ("--k 1 --k 2", "more than once"),
        ("--dirichlet top=1", "the Dirichlet data jumps at"),
        ("--dirichlet top=1+1e-30 --dirichlet 1", "the Dirichlet data jumps at"),
        ("--dirichlet atan2(y-0.3,x-2)", "jumps"),
        ("--dirichlet abs(x-0.3)/(x-0.3)", "jumps"),
        ("--dirichlet atan2(y,x)", "jumps"),
        ("--dirichlet sqrt(x+y)", "too steep near (0, 0)"),
        ("--neumann top=1/x", "the Neumann data is not proved defined"),
        ("--neumann lid=1", "known: bottom"),
        ("--neumann top=1 --dirichlet 3=0", "two conditions"),
        ("--neumann 1 --dirichlet 0", "two conditions"),
        ("--tol 0", "--tol must be positive"),
        ("--tol -1", "--tol must be positive"),
        ("--refine 40", "exceed the limit"),
        ("--study 40", "--> --study"),
        ("--f 1 --exact sqrt(x-1/2)", "--> --exact"),
    ] {
        fails(&words(&format!("--square 4 {flags}"), &[]), 2, cause);
    }
}

#[test]
fn faults_in_a_problem_file_are_located() {
    let scratch = Scratch::new();
    for (body, place, cause) in [
        ("[equation]\nff = 1", ":5:", "unknown key `ff`"),
        ("[equation]\nf = \"1/x\"", ":5:", "f is not proved"),
        ("[equation]\nk = [1, -1]", ":5:", "k must be positive"),
        ("[equation]\nk = [1, 2, 3]", ":5:", ""),
        ("[[boundary]]\non = 4\nneumann = 0", ":5:", "known: 1, 2, 3, all"),
        ("[[boundary]]\non = 1\nneuman = 0", ":6:", "did you mean `neumann`"),
        ("[[boundary]]\non = 1", ":5:", "either"),
        ("[[boundary]]\non = []\nneumann = 0", ":5:", "no part"),
        ("[[boundary]]\non = 1\ndirichlet = 1", ":6:", "jumps"),
    ] {
        let file = scratch
            .file("p.toml", format!("schema = 1\n[domain]\noutline = [[0, 0], [1, 0], [0, 1]]\n{body}\n"));
        let run = run(&["solve", &file]);
        assert!(
            run.code == 2 && run.stderr.contains(&format!("p.toml{place}")) && run.stderr.contains(cause),
            "{body}: {}",
            run.stderr
        );
    }
}

#[test]
fn names_of_a_mesh_are_checked() {
    for (flags, cause) in [
        ("--k brick=1", "k is not given for the region `wool`"),
        ("--k brick=1 --k wol=2", "did you mean `wool`"),
        ("--k brick=1 --k 4=2 --k wool=1", "overlap"),
        ("--dirichlet joint=0", "runs inside the domain"),
        ("--neumann roof=0", "known: inside, outside"),
    ] {
        fails(&words(&format!("--mesh data/solve/wall.msh {flags}"), &[]), 2, cause);
    }
}

#[test]
fn a_tolerance_out_of_reach_ends_with_a_true_bound() {
    let run = run(&words("--square 4 --f 1 --tol 1e-9 --max-triangles 3000 --format json", &[]));
    assert!(run.code == 3 && run.stderr.contains("limit of 3000"), "{}", run.stderr);
    let result: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    assert!((500..=3000).contains(&result["triangles"].as_u64().unwrap()));
    crate::common::assert_holds(&result["energy"], 0.035144253738788, 0.0);
}

#[test]
#[ignore = "slow"]
fn a_hopeless_tolerance_ends_early() {
    let run = run(&words("data/solve/l-shape.toml --tol 1e-9 --format json", &[]));
    let result: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    assert!(run.code == 3 && result["triangles"].as_u64().unwrap() < 500_000, "{}", run.stderr);
}
