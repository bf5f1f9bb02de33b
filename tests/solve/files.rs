//! Solutions in and out, and the forms of the result.

use crate::common::{Scratch, assert_holds, fails, run};
use crate::{SINE, assert_errors_hold, solve, top, words};

#[test]
fn a_saved_solution_is_certified_alike() {
    let (scratch, flags) = (Scratch::new(), "data/solve/plate.toml --refine 1");
    let path = scratch.path("u.vtu");
    let (ours, theirs) = (solve(flags, &["--save", &path]), solve(flags, &["--solution", &path]));
    assert_eq!(ours["methods"], theirs["methods"]);
    let text = std::fs::read_to_string(path).unwrap();
    assert!(["\"u\"", "\"flux\"", "\"indicator\""].iter().all(|name| text.contains(name)));
}

#[test]
fn a_column_of_values_is_certified_whatever_it_holds() {
    let scratch = Scratch::new();
    let column = |value: &dyn Fn(f64, f64) -> f64| {
        let lines = (0..81)
            .map(|node| format!("{:e}\n", value(f64::from(node % 9) / 8.0, f64::from(node / 9) / 8.0)));
        scratch.file("u.txt", lines.collect::<String>())
    };
    let flags = "--square 8 --f 2*(x-x^2+y-y^2) --exact x*(1-x)*y*(1-y) --solution";
    let interpolant = solve(flags, &[&column(&|x, y| x * (1.0 - x) * y * (1.0 - y))]);
    assert_errors_hold(&interpolant);
    assert!(top(&interpolant["methods"]["p1"]["energy_error"]) < 0.045);
    // This one is wrong on the boundary too.
    let tilted = solve(flags, &[&column(&|x, y| x + y)]);
    assert_errors_hold(&tilted);
    assert_holds(&tilted["methods"]["p1"]["energy_error"], (2.0 + 1.0 / 45.0f64).sqrt(), 0.0);
    assert!(tilted["methods"]["p1"]["a_priori"].is_null());
    fails(&words("--square 7 --solution", &[&scratch.path("u.txt")]), 2, "81");
    fails(&words("--square 8 --tol 1 --solution", &[&scratch.path("u.txt")]), 2, "one mesh");
}

#[test]
fn a_table_of_points_may_come_in_any_order_and_dialect() {
    let scratch = Scratch::new();
    let rows = (0..9).rev().map(|node| {
        format!("{};{};{}\r\n", f64::from(node % 3) / 2.0, f64::from(node / 3) / 2.0, f64::from(node) / 4.0)
    });
    let table = format!("\u{feff}x;y;u\r\nm;m;K\r\n{}", rows.collect::<String>().replace('.', ","));
    let result = solve("--square 2 --dirichlet x/2+3*y/2 --solution", &[&scratch.file("u.csv", table)]);
    assert!(top(&result["methods"]["p1"]["energy_error"]) < 1e-12);
}

#[test]
fn every_format_shows_the_bounds() {
    for flags in ["--method rt0", "--method all --study 1 --neumann 0"]
        .map(|more| format!("--square 4 --f {SINE} {more}"))
    {
        let result = solve(&flags, &[]);
        for format in ["text", "csv", "markdown", "latex"] {
            let text = run(&words(&flags, &["--format", format])).stdout;
            let shown = ["/methods/rt0/energy_error/hi", "/centre/energy_error/hi", "/shift/hi"];
            for bound in shown.into_iter().filter_map(|path| result.pointer(path)) {
                assert!(text.contains(bound.as_str().unwrap()), "{text}");
            }
        }
    }
}

#[test]
fn plots_are_well_formed() {
    let scratch = Scratch::new();
    for (flags, title) in [
        ("--square 4 --method cr", "error indicators"),
        ("--square 110", "solution u"),
        ("--square 2 --study 2", "a posteriori bound"),
    ] {
        solve(flags, &["--f", "1", "--plot", &scratch.path("u.svg")]);
        let text = std::fs::read_to_string(scratch.path("u.svg")).unwrap();
        assert!(
            roxmltree::Document::parse(&text).unwrap().descendants().any(|node| node.text() == Some(title))
        );
    }
}

#[test]
fn no_output_replaces_the_mesh_of_a_problem_file() {
    let scratch = Scratch::new();
    let mesh = scratch.path("part.vtu");
    solve("--square 2 --save", &[&mesh]);
    assert_eq!(solve("--f 1", &[&mesh])["triangles"], 8);
    let problem = scratch.file("p.toml", "schema = 1\n[domain]\nmesh = \"part.vtu\"\n");
    fails(&["solve", &problem, "--save", &mesh], 2, "would replace an input");
    fails(&["solve", &problem, "--save", &scratch.path("u.vtk")], 2, "written as VTU");
}
