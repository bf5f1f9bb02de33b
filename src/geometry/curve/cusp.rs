//! Two sides that leave a point in the same direction. See `proofs/curves.md`.

use super::Curve;
use super::plane::{AGREEMENT, Precise, Scalar, cross, dot, length, negligible, ranges, unit};
use crate::arith::{BigInterval, Interval, Real, Ring, Series};

/// The highest order of contact.
const MAX_CONTACT: usize = 12;

/// The proof that two tangent sides part at once.
#[derive(Clone, Copy, Debug)]
pub(super) struct Parting {
    /// Up to this parameter both are graphs over the axis, whose gap is positive and does not shrink.
    pub reach: f64,
    /// Whether the second side runs to the left of the first.
    pub left: bool,
}

impl Parting {
    /// Both sides start at the tip.
    pub fn prove(sides: [&Curve; 2]) -> Option<Self> {
        let axis = unit(&sides[0].departure());
        let by_series = if sides.iter().all(|side| side.starting_order() == 1) {
            by_derivatives(sides, &axis)
        } else {
            by_leading_terms(sides, &axis)
        };
        by_series.or_else(|| by_signs(sides))
    }

    /// Whether both sides have the derivatives at the tip that would tell them apart.
    pub fn is_decidable(sides: [&Curve; 2]) -> bool {
        let series = sides.map(|side| side.precise_series(0.0, MAX_CONTACT));
        series.as_flattened().iter().all(|x| (0..=MAX_CONTACT).all(|k| x.coefficient(k).is_bounded()))
    }

    /// Halves the reach until `height`, which orders the slopes of the sides, tells them apart.
    fn shrink(height: impl Fn(usize, Interval) -> Interval) -> Option<Self> {
        reaches().find_map(|reach| {
            let range = Interval::new(0.0, reach);
            let gap = height(1, range) - height(0, range);
            (gap.is_bounded() && !gap.contains(0.0)).then(|| Self { reach, left: gap.lo() > 0.0 })
        })
    }
}

fn reaches() -> impl Iterator<Item = f64> {
    (1..44).map(|level| 0.5f64.powi(level))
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
    Parting::shrink(|side, range| {
        let local = turned(&sides[side].series(range, k + 1), &ranges(axis));
        if local[0].coefficient(1).lo() > 0.0 { slopes(local)[k] } else { Interval::UNDEFINED }
    })
}

/// With x ~ sᵐ and y ~ sⁿ, the quotients (dy/dx) / x^(q − 1) differ for the least q = n/m of the two sides.
fn by_leading_terms(sides: [&Curve; 2], axis: &Precise) -> Option<Parting> {
    let orders = sides.map(|side| {
        let (m, size) = (side.starting_order(), length(&side.departure()));
        let [_, y]: [Series<BigInterval>; 2] = turned(&side.precise_series(0.0, MAX_CONTACT), axis);
        let n = (m + 1..MAX_CONTACT).find(|&n| !negligible(&y.coefficient(n), &size));
        (m, n.unwrap_or(MAX_CONTACT))
    });
    let [(m0, n0), (m1, n1)] = orders;
    let (below, above) = if n0 * m1 <= n1 * m0 { (m0, n0) } else { (m1, n1) };
    Parting::shrink(|side, range| {
        let (m, n) = orders[side];
        let [x, y] = turned(&sides[side].series(range, n), &ranges(axis));
        if !(x.coefficient(m).is_bounded() && x.coefficient(m).lo() > 0.0) {
            return Interval::UNDEFINED;
        }
        let excess = n * below - m * above;
        let ratio = |numerator: usize| Interval::ratio(numerator as i32, below as i32);
        let factor = if excess == 0 { range.lift(1.0) } else { range.pow(&ratio(excess)) };
        y.coefficient(n) * factor * Interval::ratio(n as i32, m as i32) / x.coefficient(m).pow(&ratio(above))
    })
}

/// Sides with no series at the tip, such as y = ±x^(5/2), part if they leave the axis in opposite senses.
fn by_signs(sides: [&Curve; 2]) -> Option<Parting> {
    let sides = sides.map(Curve::without_drift);
    let axis = unit(&sides[0].departure());
    // Nearer points are taken as the tip.
    let [first, second] = sides.each_ref().map(|side| {
        cross(&axis, &side.precise_series(0.5f64.powi(AGREEMENT + 8), 1).map(|x| x.coefficient(1)))
    });
    let gap = Some(second - first).filter(|gap| gap.is_bounded() && !gap.contains_zero())?;
    let (axis, left) = (ranges(&axis), gap.is_positive());
    let keeps_its_side = |side: usize, reach| {
        let heading = sides[side].heading(Interval::new(0.0, reach));
        let sense = if left == (side == 1) { 1.0 } else { -1.0 };
        dot(&axis, &heading).lo() > 0.0 && (cross(&axis, &heading) * sense).lo() >= 0.0
    };
    let reach = reaches().find(|&reach| (0..2).all(|side| keeps_its_side(side, reach)))?;
    Some(Parting { reach, left })
}
