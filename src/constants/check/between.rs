//! Interpolates an eigenvalue between four anchors, with a loss of the second order.
//! See `proofs/shapes.md`.

use super::transfer::{Known, Region};
use crate::arith::{Interval, Real, Ring};

/// The norm of the symmetric matrix with this upper triangle, or more.
fn norm([first, mixed, last]: [Interval; 3]) -> Interval {
    first.abs().maximum(&last.abs()) + mixed.abs()
}

/// The corners of a box of frames, in the order that [`eigenvalue`] takes.
pub(crate) fn corners(left: Interval, height: Interval) -> [[f64; 2]; 4] {
    [[left.lo(), height.lo()], [left.hi(), height.lo()], [left.lo(), height.hi()], [left.hi(), height.hi()]]
}

/// Its upper end bounds the first eigenvalue on the region. Undefined unless the anchors are the
/// corners of a box that holds it.
pub(super) fn eigenvalue(known: &[Known; 4], &Region { left, height, .. }: &Region) -> Interval {
    let [[l0, h0], _, _, [l1, h1]] = known.map(|known| known.at);
    let (lefts, heights) = (Interval::new(l0, l1), Interval::new(h0, h1));
    if known.map(|known| known.at) != corners(lefts, heights)
        || lefts.hull(&left) != lefts
        || heights.hull(&height) != heights
    {
        return Interval::UNDEFINED;
    }
    let share = |x: Interval, from: Interval, to: Interval| (x - from) / (to - from);
    let [s, s0, s1] = [height, h0.into(), h1.into()].map(|height| height.sqr().recip());
    let (a, b) = (share(left, l0.into(), l1.into()), share(s, s0, s1));
    let weights = [(1.0 - a) * (1.0 - b), a * (1.0 - b), (1.0 - a) * b, a * b];
    let t = known.map(|known| Interval::point(known.eigenvalue.hi()));
    let mean = t[0] + a * (t[1] - t[0]) + b * (t[2] - t[0] + a * (t[3] - t[2] - t[1] + t[0]));

    // Taking a constant out of the sum leaves products of two small factors.
    let constant = mean.mid();
    let mut linear = [constant * (left - l0) * (l1 - left) * s, Interval::ZERO, Interval::ZERO];
    let mut quadratic = Interval::ZERO;
    for ((Known { at, .. }, weight), t) in known.iter().zip(weights).zip(t) {
        let (shear, ratio) = ((left - at[0]) / at[1], height / at[1]);
        let strain = [shear.sqr(), shear * ratio, ratio.sqr() - 1.0];
        linear.iter_mut().zip(strain).for_each(|(sum, entry)| *sum += weight * (t - constant) * entry);
        quadratic += weight * t * norm(strain).sqr();
    }
    mean + 2.0 * norm(linear) + quadratic
}
