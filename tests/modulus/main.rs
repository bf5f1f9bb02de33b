//! `errconst modulus`, against published values, closed forms and invariances.

mod bad_input;
mod certificates;
#[path = "../common/mod.rs"]
mod common;
mod output;
mod random;
mod reference;

use common::Scratch;
use errconst::Enclosure;
use errconst::modulus::{Modulus, Problem, modulus};

/// K(m)/K(1 − m), from m and 1 − m up to a common factor.
fn elliptic_ratio(m: f64, complement: f64) -> f64 {
    let mean = |x: f64| {
        let start = (1.0, (x / (m + complement)).sqrt());
        (0..40).fold(start, |(a, b): (f64, f64), _| (a.midpoint(b), (a * b).sqrt())).0
    };
    mean(m) / mean(complement)
}

/// The modulus of a half plane or disc with these marks, if `distance` measures chords.
fn by_cross_ratio([a, b, c, d]: [f64; 4], distance: impl Fn(f64, f64) -> f64) -> f64 {
    elliptic_ratio(distance(a, b) * distance(c, d), distance(b, c) * distance(a, d))
}

fn half_plane(marks: [f64; 4]) -> f64 {
    by_cross_ratio(marks, |a, b| (a - b).abs())
}

/// The text of a problem file.
fn file(outline: &str, more: &str) -> String {
    format!("[domain]\noutline = [{outline}]\n{more}\n")
}

fn marked(outline: &str, marks: [usize; 4]) -> String {
    file(outline, &format!("[modulus]\nmarked = {marks:?}"))
}

/// The result for a problem file, which must reach the digits.
#[track_caller]
fn solved(text: &str, digits: u32) -> Modulus {
    let problem = Problem::read(Scratch::new().file("problem.toml", text));
    let result = problem.and_then(|problem| modulus(&problem.digits(digits)));
    let result = result.unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert!(result.reached && result.modulus.has_digits(digits), "{result:?}\n{text}");
    result
}

/// The reference is itself computed in doubles.
fn holds(enclosure: &Enclosure, value: f64) -> bool {
    enclosure.lo() <= value * (1.0 + 2e-14) && value * (1.0 - 2e-14) <= enclosure.hi()
}

#[track_caller]
fn assert_modulus(text: &str, digits: u32, value: f64) {
    let result = solved(text, digits);
    let conjugate_holds = result.conjugate.as_ref().is_none_or(|x| holds(x, 1.0 / value));
    let capacity_holds = result.capacity.as_ref().is_none_or(|x| holds(x, std::f64::consts::TAU / value));
    assert!(
        holds(&result.modulus, value) && conjugate_holds && capacity_holds,
        "{value}: {result:?}\n{text}"
    );
}
