//! Tries richer and richer spaces, until the check gives the accuracy that is wanted.

use rayon::prelude::*;

use super::approx::DoubleDouble;
use super::gap::Outline;
use super::{modes, spaces};
use crate::Result;
use crate::arith::{BigInterval, Real};
use crate::constants::Constant;
use crate::constants::check::row::{Eigenvalues, problems};
use crate::constants::check::{self, Frame, Measures, Problem, Side};
use crate::constants::witness::{Modes, RowWitness, Spaces, Witness};

/// Below a height of 2 to the minus this, energies leave the range of doubles.
const MAX_THINNESS: u32 = 160;
/// Beyond this level, rounding in two doubles eats the gain.
const TOP_LEVEL: f64 = 14.5;
/// No level gives more digits than this at a singular corner.
const TOP_DIGITS: f64 = 16.0;

/// Spaces, the digits to work to, and whether that takes two doubles.
struct Attempt(Spaces, f64, bool);

fn attempts(problem: Problem, frame: &Frame, digits: f64) -> Vec<Attempt> {
    let mut attempts = Vec::new();
    if spaces::may_be_smooth(problem, frame) {
        let degree = (0.55 * digits + 4.0).min(20.0) as usize;
        attempts.push(Attempt(spaces::polynomial(problem, degree), digits.min(34.0) + 1.5, degree > 8));
    }
    if digits > TOP_DIGITS {
        attempts.push(Attempt(spaces::graded(problem, frame, 12.0), TOP_DIGITS + 2.0, true));
        return attempts;
    }
    let mut level = digits.clamp(2.0, 12.0);
    if level < 7.0 {
        attempts.push(Attempt(spaces::graded(problem, frame, level), level + 2.0, false));
        level += 1.0;
    } else {
        level -= 0.5;
    }
    // Rough results are not worth the time of the richest spaces.
    while level <= TOP_LEVEL.min(digits + 6.0) {
        attempts.push(Attempt(
            spaces::graded(problem, frame, level),
            digits.min(level + 4.0) + 2.0,
            level >= 6.0,
        ));
        level += 1.5;
    }
    attempts
}

pub(super) fn relative_width(x: &BigInterval) -> f64 {
    ((-x.clone() + x) / BigInterval::around(x.hi(), 64)).range().hi()
}

/// The best modes that it finds for a relative `width` of the eigenvalue, and what they prove.
pub(super) fn sharpen(
    problem: Problem,
    frame: &Frame,
    (outline, count): (&Outline, usize),
    prove: impl Fn(&Modes) -> Result<BigInterval>,
    width: f64,
) -> Option<(Modes, BigInterval)> {
    let mut best: Option<(Modes, BigInterval)> = None;
    for Attempt(spaces, digits, doubled) in attempts(problem, frame, -width.log10()) {
        let find = if doubled { modes::find::<DoubleDouble> } else { modes::find::<f64> };
        let found = find(problem, frame, outline, count, spaces, 10f64.powf(-digits));
        let Ok((proved, modes)) = found.and_then(|modes| Ok((prove(&modes)?, modes))) else { continue };
        let reached = relative_width(&proved);
        if best.as_ref().is_none_or(|(_, before)| reached < relative_width(before)) {
            best = Some((modes, proved));
        }
        if reached <= width {
            break;
        }
    }
    best
}

fn eigenvalue(problem: Problem, frame: &Frame, digits: u32, width: f64) -> Option<(Witness, BigInterval)> {
    if frame.thinness() > MAX_THINNESS {
        return None;
    }
    let (outline, count) = Outline::with_gap(problem, frame)?;
    let gap = outline.gap(count);
    let separation = check::separation(problem, frame, &gap).ok()?;
    let prove = |modes: &Modes| check::eigenvalue_beyond(problem, frame, modes, separation, digits);
    let (modes, proved) = sharpen(problem, frame, (&outline, count), prove, width)?;
    Some((Witness { gap, modes }, proved))
}

/// A witness for the constants of a triangle, with the eigenvalues that the check proved from it.
pub(crate) fn row(
    measures: &Measures,
    constants: &[Constant],
    digits: u32,
) -> Result<(RowWitness, Eigenvalues)> {
    // The largest angle is the apex, since that is where the eigenfunctions are most singular.
    let mut by_length = [1, 0, 2];
    for k in [0, 1, 0] {
        if measures.squares[by_length[k]].lo() > measures.squares[by_length[k + 1]].hi() {
            by_length.swap(k, k + 1);
        }
    }
    let mut edges = [Side::Base; 3];
    (edges[by_length[0]], edges[by_length[1]]) = (Side::Left, Side::Right);
    let (frame, _) = measures.frame(edges)?;
    let search = |(source, problem): (Constant, Problem)| {
        // A root halves the width, but B takes none. Printing needs a fifth.
        let share = if source == Constant::CL1 && constants.contains(&Constant::B) { 0.75 } else { 1.5 };
        (source, problem, eigenvalue(problem, &frame, digits, share * 10f64.powi(-(digits.min(60) as i32))))
    };
    let found: Vec<_> =
        problems(constants, edges).into_par_iter().rev().with_max_len(1).map(search).collect();
    let (mut witness, mut eigenvalues) =
        (RowWitness { edges, constants: Default::default() }, Eigenvalues::new());
    for (source, problem, found) in found {
        let proved = match found {
            Some((part, proved)) => {
                witness.constants.insert(source, part);
                proved
            }
            None => check::rough_eigenvalue(problem, &frame)?,
        };
        eigenvalues.insert(source, proved);
    }
    Ok((witness, eigenvalues))
}
