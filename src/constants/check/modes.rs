//! Sharp bounds of the first eigenvalue: Rayleigh below, Lehmann–Goerisch above.
//! See `proofs/eigenvalues.md`.

use rug::Float;

use super::family::{Matrix, gram};
use super::gap::{Separation, negative_eigenvalues};
use super::{Fan, Frame, Problem, Scalar, add_tensor, combine};
use crate::arith::{BigInterval, Real, Ring};
use crate::constants::witness::Modes;
use crate::{Error, Result};

pub(crate) const MAX_MODES: usize = 8;

/// The Gram matrices of the derivatives, the values and the fluxes of the modes.
fn matrices<T: Scalar>(problem: Problem, fan: &Fan<T>, modes: &Modes) -> Result<[Matrix<BigInterval>; 3]> {
    let spaces = &modes.spaces;
    let trials = fan.trial_basis(problem.order(), spaces.degree, &spaces.trial_rows)?;
    let streams = fan.stream_basis(&spaces.stream_rows)?;
    let (mut derivatives, mut values, mut fluxes) = (Vec::new(), Vec::new(), Vec::new());
    for mode in &modes.functions {
        let v = problem.admissible(fan, combine(fan, &trials, problem.trial_components(), &mode.trial)?);
        let stream = combine(fan, &streams, problem.stream_components(), &mode.stream)?;
        let value = problem.value(fan, &v);
        fluxes.push(add_tensor(problem.flux(fan, &value), &fan.one, &problem.null_flux(fan, &stream)));
        derivatives.push(problem.derivative(fan, &v));
        values.push(value);
    }
    let in_mpfr = |row: &Vec<T>| row.iter().map(T::to_big).collect();
    Ok([derivatives, values, fluxes].map(|tensors| gram(fan, &tensors).iter().map(in_mpfr).collect()))
}

pub(super) fn prove<T: Scalar>(
    problem: Problem,
    frame: &Frame,
    modes: &Modes,
    separation: Separation,
    one: T,
) -> Result<BigInterval> {
    if modes.functions.len() != separation.above.max(1) || modes.functions.len() > MAX_MODES {
        return Err(Error::refused(format!(
            "there must be one mode for each eigenvalue above the gap, up to {MAX_MODES}"
        )));
    }
    let [a0, a1, a2] = matrices(problem, &Fan::new(frame, &modes.spaces.cuts, one)?, modes)?;
    let lower = (&a1[0][0] / &a0[0][0]).nonnegative();
    let gap = lower.lift(separation.bound);
    let upper = if separation.above == 0 {
        Some(gap.hi().clone())
    } else {
        least_bound(&subtract(&a2, &gap, &a1), &subtract(&a1, &gap, &a0), &gap)
    };
    match upper {
        Some(upper) if lower.is_bounded() => Ok(BigInterval::new(lower.lo().clone(), upper)),
        _ => Err(Error::refused("the modes do not reach above the gap")),
    }
}

/// a − factor·b
fn subtract(a: &Matrix<BigInterval>, factor: &BigInterval, b: &Matrix<BigInterval>) -> Matrix<BigInterval> {
    a.iter().zip(b).map(|(a, b)| a.iter().zip(b).map(|(a, b)| a - &(factor * b)).collect()).collect()
}

/// Nearly the least t ≥ gap for which `top` − t·`bottom` is proved negative definite.
fn least_bound(top: &Matrix<BigInterval>, bottom: &Matrix<BigInterval>, gap: &BigInterval) -> Option<Float> {
    let bits = gap.bits();
    let holds = |t: &Float| {
        negative_eigenvalues(subtract(top, &BigInterval::around(t, bits), bottom)) == Some(top.len())
    };
    let quotients = (0..top.len()).map(|i| &top[i][i] / &bottom[i][i]);
    let start = quotients.fold(gap.clone(), |largest, quotient| largest.maximum(&quotient));
    // Bisect for the exponent k, and then for the leading digits f, of the step in start·(1 + f·2ᵏ).
    let at = |k: i32, f: f64| Float::with_val(bits, start.hi() * (1 + (Float::with_val(bits, f) << k)));
    let (mut low, mut high) = (8 - bits as i32, 8);
    if !start.is_bounded() || !holds(&at(high, 1.0)) {
        return None;
    }
    while high - low > 1 {
        let middle = low.midpoint(high);
        *(if holds(&at(middle, 1.0)) { &mut high } else { &mut low }) = middle;
    }
    let f = (2..8)
        .fold(1.0, |f, bit| Some(f - 0.5f64.powi(bit)).filter(|&less| holds(&at(high, less))).unwrap_or(f));
    Some(at(high, f))
}
