//! `errconst solve` on outlines with arcs, curves, cusps and regions.

#[path = "../common/mod.rs"]
mod common;

mod bad_input;
mod certificates;
mod cusps;
mod random;
mod reference;
mod schemes;

use common::Scratch;
use serde_json::Value;

const SCHEMES: [&str; 6] =
    ["krizkova", "krizkova-sine", "zenisek", "zenisek-tangents", "tabata-p1", "tabata-p2"];
const DISC: &str = "data/curved/disc.toml";
const CORE: &str = "data/curved/krizkova.toml";
const CUSP: &str = "data/curved/zenisek.toml";
const ELLIPSE: &str = "data/curved/tabata.toml";
const CUSP_ENERGY: f64 = 0.053_892_675_981_09;
/// The solution of `ELLIPSE`.
const WAVE: &str = "sin(x)*exp(y/2)";

/// The flags are split at spaces.
fn words<'a>(file: &'a str, flags: &'a str) -> Vec<&'a str> {
    ["solve", file].into_iter().chain(flags.split_whitespace()).collect()
}

#[track_caller]
fn solve(file: &str, flags: &str) -> Value {
    common::json(&words(file, flags))
}

/// A problem file with this `[domain]`.
fn domain(scratch: &Scratch, keys: &str) -> String {
    scratch.file("problem.toml", format!("schema = 1\n[domain]\n{keys}\n"))
}

fn circle(radius: &str) -> String {
    format!("[[{radius}, 0], {{ arc = [0, {radius}] }}, [-{radius}, 0], {{ arc = [0, -{radius}] }}]")
}

/// The bounds of the one method of a result, or of a row of its study.
fn method(result: &Value) -> &Value {
    result["methods"].as_object().unwrap().values().next().unwrap()
}

fn bound(result: &Value) -> f64 {
    common::ends(&method(result)["energy_error"]).1
}

fn measured(result: &Value, norm: &str) -> f64 {
    method(result)["exact"][norm].as_f64().unwrap()
}

fn width(enclosure: &Value) -> f64 {
    let (lo, hi) = common::ends(enclosure);
    hi - lo
}

fn rows(result: &Value) -> &[Value] {
    result["study"].as_array().unwrap()
}

/// The order in triangles^(−1/2), by least squares over a study.
fn rate(result: &Value, quantity: impl Fn(&Value) -> f64) -> f64 {
    let point = |row: &Value| [-0.5 * row["triangles"].as_f64().unwrap().ln(), quantity(row).ln()];
    let points: Vec<_> = rows(result).iter().map(point).collect();
    let mean = points.iter().map(|point| point[0]).sum::<f64>() / points.len() as f64;
    let moment = |axis: usize| points.iter().map(|point| (point[0] - mean) * point[axis]).sum::<f64>();
    moment(1) / moment(0)
}

/// Asserts that the error against `--exact` is enclosed, and that the bound is at most `factor` times it.
#[track_caller]
fn assert_tight(result: &Value, factor: f64) {
    let error = measured(result, "energy_error");
    common::assert_holds(&method(result)["energy_error"], error, 1e-6 * error);
    assert!(bound(result) <= factor * error, "{} against {error}", bound(result));
}
