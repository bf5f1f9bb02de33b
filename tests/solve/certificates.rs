//! `verify` accepts what `solve` wrote, and nothing stronger.

use base64::{Engine, engine::general_purpose::STANDARD};
use serde_json::{Value, json};

use crate::common::Scratch;
use crate::{SINE, words};

fn change(array: &mut Value, how: impl FnOnce(&mut Vec<f64>)) {
    let bytes = STANDARD.decode(array.as_str().unwrap()).unwrap();
    let mut values = bytes.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect();
    how(&mut values);
    *array = STANDARD.encode(values.into_iter().flat_map(f64::to_le_bytes).collect::<Vec<_>>()).into();
}

#[test]
fn every_kind_of_run_verifies() {
    for flags in [
        "data/solve/l-shape.toml --tol 0.05 --method all",
        "data/solve/l-shape.toml --tol 1e-6 --max-triangles 900",
        "data/solve/plate.toml --sharp",
        "data/solve/neumann.toml --method rt0 --study 1 --exact cos(pi*x)*exp(y)",
        "data/solve/wall.toml --refine 1 --method cr",
    ] {
        assert_eq!(Scratch::new().certificate(&words(flags, &[]))["kind"], "solve");
    }
}

#[test]
fn a_changed_claim_problem_or_witness_is_refused() {
    let scratch = Scratch::new();
    let made = scratch.certificate(&words(&format!("--square 6 --f {SINE} --method all"), &[]));
    let set = |path: &str, value: Value, cause: &str| {
        scratch.refuses(&made, cause, |c| *c.pointer_mut(path).unwrap() = value)
    };
    set("/claims/methods/cr/energy_error/hi", json!("0.02"), "does not prove claims.methods.cr");
    set("/problem/equation/f", json!(format!("1.01*{SINE}")), "does not prove");
    set("/witness/fields/constants/maxima", json!([]), "claims.methods.p1");
    set("/problem/equation/k", json!("-1"), "k must be positive");
    set("/problem/domain/square", json!(7), "the mesh needs");
    set("/problem/domain/square", json!(4000), "more triangles than the witness");
    set("/problem/boundary", json!([{"on": ["top"], "neumann": "0"}]), "does not prove");
    let spoil = |path: &str, cause: &str, how: fn(&mut Vec<f64>)| {
        scratch.refuses(&made, cause, |c| {
            change(c.pointer_mut(&format!("/witness/fields/{path}")).unwrap(), how)
        });
    };
    // A smaller flux lies nearer to the gradient, but is out of balance.
    spoil("pair/flux/edges", "does not prove", |flows| flows.iter_mut().for_each(|flow| *flow *= 0.95));
    spoil("pair/potential/nodes", "does not vanish", |values| values[0] = 1e-300);
    spoil("pair/potential/bulges", "the mesh needs", |values| values.push(0.0));
    spoil("p1", "does not prove", |values| values[24] += 0.01);
    spoil("cr", "the mesh needs", |values| values.truncate(5));
    spoil("rt0/edges", "does not prove", |flows| flows[40] += 0.01);
    spoil("rt0/triangles", "does not prove", |values| values[9] += 0.1);
    spoil("rt0/marini", "does not prove", |values| values[40] += 0.01);
    spoil("p1", "no finite bound", |values| values[24] = 1e308);
}

#[test]
fn a_witness_cannot_choose_its_own_refinements() {
    let scratch = Scratch::new();
    for (flags, key, value) in [
        ("--refine 1", "refine", json!(0)),
        ("--study 2", "study", json!(1)),
        ("--size 0.4", "size", json!(null)),
        ("--size 0.4 --tol 0.1", "size", json!("0.01")),
        ("--tol 0.1", "tolerance", json!(null)),
    ] {
        let made = scratch.certificate(&words(&format!("--square 2 --f 1 {flags}"), &[]));
        scratch.refuses(&made, "not refined as", |made| made["problem"]["options"][key] = value);
    }
}

#[test]
fn a_given_solution_is_part_of_the_problem() {
    let scratch = Scratch::new();
    let column = scratch.file("u.txt", "0\n0\n0\n0\n0.06\n0\n0\n0\n0\n");
    let made = scratch.certificate(&words("--square 2 --f 1 --solution", &[&column]));
    scratch.refuses(&made, "does not prove", |spoiled| {
        change(&mut spoiled["problem"]["options"]["solution"]["values"], |values| values[4] = 0.2)
    });
}
