//! Bounds that need no witness, for shapes beyond the reach of the search.
//! See `proofs/eigenvalues.md`.

use super::family::{Tensor, gram};
use super::{Fan, Frame, Problem, gap};
use crate::Result;
use crate::arith::{BigInterval, Real};

/// Encloses the largest eigenvalue between a Rayleigh quotient and a trace.
pub(crate) fn rough_eigenvalue(problem: Problem, frame: &Frame) -> Result<BigInterval> {
    let fan = Fan::new(frame, &[], BigInterval::around(1, 192 + 3 * frame.thinness().min(20_000)))?;
    let energy = |tensor: Tensor<BigInterval>| gram(&fan, &[tensor]).concat().swap_remove(0);
    let share = |load: Tensor<BigInterval>| energy(problem.flux(&fan, &load)) / energy(load);
    let trace =
        gap::loads(problem, &fan, 1).into_iter().map(share).fold(fan.number(0.0), |sum, term| sum + term);
    let upper = trace + gap::tail(problem, frame, 1);

    let x_squared = fan.homogeneous(2, &[0.0, 0.0, 1.0].map(|c| fan.number(c)));
    let v = problem.admissible(&fan, vec![x_squared; problem.trial_components()]);
    let lower = energy(problem.value(&fan, &v)) / energy(problem.derivative(&fan, &v));
    let lower = if lower.is_bounded() { lower.nonnegative() } else { fan.number(0.0) };
    Ok(lower.hull(&upper).with_bits(64))
}
