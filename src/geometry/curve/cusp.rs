//! Two sides that leave a point in the same direction. See `proofs/curves.md`.

use super::Curve;
use super::plane::{Precise, Scalar, cross, dot, length, negligible, ranges, unit};
use crate::arith::{BigInterval, Interval, Real, Ring, Series};

/// The highest order of contact.
const MAX_CONTACT: usize = 12;

/// The proof that two tangent sides part at once.
#[derive(Clone, Copy, Debug)]
pub(super) struct Parting {
    /// Up to these parameters the sides meet only at the tip.
    pub reach: [f64; 2],
    /// Whether the second side runs to the left of the first.
    pub left: bool,
    /// Whether both are graphs over the axis within the reach, and their gap grows.
    pub widens: bool,
}

impl Parting {
    /// Both sides start at the tip.
    pub fn prove(sides: [&Curve; 2]) -> Option<Self> {
        let axis = unit(&sides[0].departure());
        if sides.iter().all(|side| side.starting_order() == 1) {
            by_derivatives(sides, &axis)
        } else {
            by_leading_terms(sides, &axis)
        }
    }

    /// Halves the reach until `height`, which orders the sides, tells them apart.
    fn shrink(widens: bool, height: impl Fn(usize, Interval) -> Interval) -> Option<Self> {
        (1..44).find_map(|level| {
            let reach = 0.5f64.powi(level);
            let range = Interval::new(0.0, reach);
            let gap = height(1, range) - height(0, range);
            (gap.is_bounded() && !gap.contains(0.0)).then(|| Self {
                reach: [reach; 2],
                left: gap.lo() > 0.0,
                widens,
            })
        })
    }
}

/// The coordinates along and across the axis.
fn turned<T: Scalar>(series: &[Series<T>; 2], axis: &[T; 2]) -> [Series<T>; 2] {
    let axis = axis.clone().map(|x| Series::constant(x, series[0].order()));
    [dot(&axis, series), cross(&axis, series)]
}

/// The derivatives of y by x, from the first on.
fn slopes<T: Scalar>([x, y]: [Series<T>; 2]) -> Vec<T> {
    let (speed, mut slope) = (x.derivative(), y);
    (0..x.order())
        .map(|_| {
            slope = &slope.derivative() / &speed;
            slope.value().clone()
        })
        .collect()
}

/// The first derivatives of the two graphs that differ at the tip keep their order near it.
fn by_derivatives(sides: [&Curve; 2], axis: &Precise) -> Option<Parting> {
    let [first, second] = sides.map(|side| slopes(turned(&side.precise_series(0.0, MAX_CONTACT), axis)));
    let size = length(&sides[0].departure()).minimum(&length(&sides[1].departure()));
    let differs = |k: &usize| !negligible(&(&second[*k] - &first[*k]), &size.powi(-(*k as i32)));
    let k = (1..MAX_CONTACT).find(differs)?;
    Parting::shrink(true, |side, range| {
        let local = turned(&sides[side].series(range, k + 1), &ranges(axis));
        if local[0].coefficient(1).lo() > 0.0 { slopes(local)[k] } else { Interval::UNDEFINED }
    })
}

/// With x ~ sᵐ and y ~ sⁿ, the quotients y / x^q differ for the least q = n/m of the two sides.
fn by_leading_terms(sides: [&Curve; 2], axis: &Precise) -> Option<Parting> {
    let orders = sides.map(|side| {
        let (m, size) = (side.starting_order(), length(&side.departure()));
        let [_, y]: [Series<BigInterval>; 2] = turned(&side.precise_series(0.0, MAX_CONTACT), axis);
        let n = (m + 1..MAX_CONTACT).find(|&n| !negligible(&y.coefficient(n), &size));
        (m, n.unwrap_or(MAX_CONTACT))
    });
    let [(m0, n0), (m1, n1)] = orders;
    let (below, above) = if n0 * m1 <= n1 * m0 { (m0, n0) } else { (m1, n1) };
    Parting::shrink(false, |side, range| {
        let (m, n) = orders[side];
        let [x, y] = turned(&sides[side].series(range, n), &ranges(axis));
        if !(x.coefficient(m).is_bounded() && x.coefficient(m).lo() > 0.0) {
            return Interval::UNDEFINED;
        }
        let excess = n * below - m * above;
        let ratio = |numerator: usize| Interval::ratio(numerator as i32, below as i32);
        let factor = if excess == 0 { range.lift(1.0) } else { range.pow(&ratio(excess)) };
        y.coefficient(n) * factor / x.coefficient(m).pow(&ratio(above))
    })
}
