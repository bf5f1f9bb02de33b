//! The orientation of a loop, and how it turns about a point.

use super::Curve;
use super::boundary::overlap;
use super::piece::{Piece, Signed};
use super::plane::{Precise, angle, cross, minus, ranges};
use crate::arith::{BigInterval, Interval, Real};

/// The most pieces into which a side is cut.
const MAX_PIECES: u32 = 1 << 12;

/// Whether the signed area of a closed loop in a frame is positive; none if it may be zero.
pub(crate) fn is_counterclockwise(sides: &[Curve]) -> Option<bool> {
    // The two banks of a curved slit cancel. Doubles rule out most pairs, whose exact test is slow.
    let ends = |side: &Curve| [side.start(), side.end()].map(|end| ranges(&end));
    let bent: Vec<_> =
        sides.iter().filter(|side| !side.is_straight()).map(|side| (side, ends(side))).collect();
    let is_bank = |side: &Curve| {
        let [start, end] = ends(side);
        bent.iter().any(|(other, [from, to])| {
            overlap(from, &end) && overlap(to, &start) && other.is_reverse_of(side)
        })
    };
    let (straight, curved): (Vec<_>, Vec<_>) =
        sides.iter().partition(|side| side.is_straight() || is_bank(side));
    // Measuring from a vertex keeps a tiny loop accurate.
    let origin = sides.first()?.start();
    let cross = |a: &Precise, b: &Precise| cross(&minus(a, &origin), &minus(b, &origin));
    let mut chords = BigInterval::around(0, 64);
    for side in straight {
        chords = chords + cross(&side.start(), &side.end());
    }
    if curved.is_empty() {
        return (chords.is_bounded() && !chords.contains_zero()).then(|| chords.is_positive());
    }
    (2..=MAX_PIECES.ilog2()).step_by(2).find_map(|level| {
        let (count, mut area) = (f64::from(1 << level), chords.range());
        for side in &curved {
            let mut from = side.start();
            for index in 1..=1u32 << level {
                let range = Interval::new(f64::from(index - 1) / count, f64::from(index) / count);
                let to = side.precise_at(range.hi());
                area += cross(&from, &to).range() + Piece::new(side, range).lune();
                from = to;
            }
        }
        area.is_sign_known().then(|| area.lo() > 0.0)
    })
}

/// The angle through which a side turns about a point that is not on it.
pub(crate) fn turning(side: &Curve, point: &Precise) -> Interval {
    let seen = |s| ranges(&minus(&side.precise_at(s), point));
    if side.is_straight() {
        return angle(&minus(&side.start(), point), &minus(&side.end(), point)).range();
    }
    let (mut total, mut pending) = (Interval::ZERO, vec![Piece::whole(side)]);
    for _ in 0..16 * MAX_PIECES {
        let Some(piece) = pending.pop() else { return total };
        if minus(&piece.bounds(), &ranges(point)).iter().any(Signed::is_sign_known) {
            total += angle(&seen(piece.range.lo()), &seen(piece.range.hi()));
        } else if let Some(halves) = piece.halves(side) {
            pending.extend(halves);
        } else {
            break;
        }
    }
    Interval::UNDEFINED
}

/// Whether a total turning, which is a multiple of 2π, is other than zero.
pub(crate) fn surrounds(turning: Interval) -> Option<bool> {
    (turning.is_bounded() && turning.width() < 1.0).then(|| turning.mag() > 3.0)
}
