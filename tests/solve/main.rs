//! `errconst solve` on polygons and meshes.

#[path = "../common/mod.rs"]
mod common;

mod bad_input;
mod certificates;
mod files;
mod hard_data;
mod manufactured;
mod random;
mod reference;

use serde_json::Value;

const METHODS: [&str; 3] = ["p1", "cr", "rt0"];
const SINE: &str = "sin(pi*x)*sin(pi*y)";

/// The words of `flags`, split at spaces, then `more` as they are.
fn words<'a>(flags: &'a str, more: &[&'a str]) -> Vec<&'a str> {
    ["solve"].into_iter().chain(flags.split_whitespace()).chain(more.iter().copied()).collect()
}

#[track_caller]
fn solve(flags: &str, more: &[&str]) -> Value {
    common::json(&words(flags, more))
}

#[track_caller]
fn top(enclosure: &Value) -> f64 {
    common::ends(enclosure).1
}

#[track_caller]
fn width(enclosure: &Value) -> f64 {
    let (lo, hi) = common::ends(enclosure);
    hi - lo
}

/// Asserts that every enclosure of an error holds the one measured against `--exact`.
#[track_caller]
fn assert_errors_hold(result: &Value) {
    for method in result["methods"].as_object().unwrap().values() {
        for norm in ["energy_error", "l2_error"] {
            let error = method["exact"][norm].as_f64().unwrap();
            for enclosure in
                [&method[norm], &method["a_priori"][norm]].into_iter().filter(|found| !found.is_null())
            {
                common::assert_holds(enclosure, error, 1e-6 * error);
            }
        }
    }
}
