//! The constants that are known in closed form: a second route, with no eigenvalue problem.
//! `proofs/eigenvalues.md` cites them.

use std::cmp::Ordering::Equal;

use rug::Rational;

use super::{Given, Triangle};
use crate::arith::{BigInterval, Real, Ring};
use crate::constants::Constant;

const BITS: u32 = 200;

/// The least positive root of x + tan x = 0. The function is positive before π/2, and then grows.
fn tangent_root() -> BigInterval {
    let (mut root, mut step) = (BigInterval::around(2, BITS), BigInterval::around(1, BITS));
    for _ in 0..BITS - 8 {
        let half = &step * &step.lift(0.5);
        let middle = &root + &half;
        let value = middle.tan() + &middle;
        if value.contains_zero() {
            break;
        }
        (root, step) = (if value.is_positive() { root } else { middle }, half);
    }
    root.hull(&(step + &root))
}

pub(crate) fn closed_form(constant: Constant, triangle: &Triangle) -> Option<BigInterval> {
    let Given::Polar { alpha, theta, h } = triangle.given() else { return None };
    let turn = theta.radians().expr().multiple_of_pi().filter(|_| alpha.compare(&1.into()) == Some(Equal))?;
    let (h, pi) = (h.accurate(BITS), BigInterval::pi(BITS));
    let right = turn == Rational::from((1, 2));
    match constant {
        Constant::C0 if right => Some(h / pi),
        Constant::C0 if turn == Rational::from((1, 3)) => Some(h * pi.lift(0.75) / pi),
        Constant::C1 | Constant::C2 if right => Some(h / tangent_root()),
        Constant::C12 if right => Some(h * pi.lift(0.5) / tangent_root()),
        _ => None,
    }
}
