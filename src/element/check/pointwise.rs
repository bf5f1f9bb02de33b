//! Bounds of an interpolation error from the geometry of one element. See `proofs/element.md`.
//!
//! Lengths and derivatives are in the unit of the element.

use super::derivatives::Derivatives;
use super::fan::{Fan, Vector, least, taxicab};
use super::side::Side;
use crate::arith::{Interval, Real, Ring};
use crate::geometry::curve::plane::minus;

/// The upper ends bound |f − If| and each of its partial derivatives. Either may be undefined.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bound {
    pub value: Interval,
    pub gradient: Interval,
}

impl Bound {
    pub const NONE: Self = Self { value: Interval::UNDEFINED, gradient: Interval::UNDEFINED };

    fn least(self, other: Self) -> Self {
        Self { value: least(self.value, other.value), gradient: least(self.gradient, other.gradient) }
    }

    pub fn maximum(self, other: Self) -> Self {
        Self { value: self.value.maximum(&other.value), gradient: self.gradient.maximum(&other.gradient) }
    }
}

fn upper(x: Interval) -> Interval {
    Interval::point(x.hi())
}

/// The largest v (1 − v) Q/2 + v N/8 for v in [0, 1].
fn along_and_across(q: Interval, n: Interval) -> Interval {
    let (along, across) = (upper(q * 0.5), upper(n / 8.0));
    if across.lo() >= along.hi() { across } else { (along + across) * ((along + across) / along) / 4.0 }
}

/// Theorem 1: Křížková's interpolant, in the linear or the sine basis.
pub(super) fn exact(side: &Side, derivatives: &Derivatives, sine: bool) -> Bound {
    let ([m0, m1, m2, ..], [reach, speed, bend]) = (derivatives.sizes, side.sizes());
    let basis = match side.sweep {
        _ if !sine => Interval::ZERO,
        Some(sweep) if sweep.hi() < Interval::PI.lo() => m0 * sweep.sqr() / (sweep * 0.5).cos(),
        _ => Interval::UNDEFINED,
    };
    let (q, n) = (m2 * reach.sqr(), m2 * speed.sqr() + m1 * bend + basis);
    let (radial, tangential) = (q * 0.5 + n / 8.0, n * 0.5 + m2 * reach * reach.minimum(&speed));
    let gradient = side.largest(|strip| {
        let [x, y] =
            [0, 1].map(|axis| radial * strip.velocity[axis].abs() + tangential * strip.ray[axis].abs());
        x.maximum(&y) / strip.jacobian
    });
    Bound {
        value: along_and_across(q, n),
        gradient: if side.is_regular { gradient } else { Interval::UNDEFINED },
    }
}

/// The larger of |∂ξ/∂z| · a + |∂η/∂z| · b for z = x and z = y, with ξ and η the coordinates along the legs.
fn to_axes([first, second]: &[Vector; 2], det: Interval, [a, b]: [Interval; 2]) -> Interval {
    let [x, y] = [0, 1].map(|axis| second[axis].abs() * a + first[axis].abs() * b);
    x.maximum(&y) / det.abs()
}

/// The largest value on the reference triangle of the term ξⁱ ηʲ, with its binomial factor.
fn binomial_peak(i: i32, j: i32) -> Interval {
    let choose = (1..=j).fold(1, |product, k| product * (i + k) / k);
    Interval::ratio(choose * i.pow(i as u32) * j.pow(j as u32), (i + j).pow((i + j) as u32))
}

/// Theorem 2: Ženíšek's element of degree `n`, from 1 to 3, with its mixed derivatives where the legs meet.
pub(super) fn along_legs(legs: &[Vector; 2], det: Interval, derivatives: &Derivatives, n: i32) -> Bound {
    let ([a, b], m) = (legs.map(taxicab), derivatives.sizes[n as usize + 1]);
    // The largest |ω| and |ω′| of the nodal polynomial.
    let (peak, slope) = match n {
        1 => (Interval::ratio(1, 4), Interval::ONE),
        2 => (Interval::point(3.0).sqrt() / 36.0, Interval::ratio(1, 2)),
        _ => (Interval::ratio(1, 81), Interval::ratio(2, 9)),
    };
    let terms = |a: Interval, b: Interval, powers: std::ops::Range<i32>, degree: i32| {
        powers.map(|i| binomial_peak(i, degree - i) * a.powi(i) * b.powi(degree - i)).sum::<Interval>()
    };
    let (factorial, next) = (f64::from((1..=n + 1).product::<i32>()), f64::from(n + 1));
    let value = terms(a, b, 1..n + 1, n + 1) + peak * (a.powi(n + 1) + b.powi(n + 1));
    let along = |a: Interval, b: Interval| {
        a * (least(terms(a, b, 0..n, n), a.maximum(&b).powi(n)) * next + slope * a.powi(n))
    };
    let gradient = to_axes(legs, det, [along(a, b), along(b, a)]);
    Bound { value: m * value / factorial, gradient: m * gradient / factorial }
}

/// The best bound for the linear interpolant on a straight or concave element.
pub(super) fn linear(fan: &Fan, derivatives: &Derivatives) -> Bound {
    let (m2, corners) = (derivatives.sizes[2], fan.corners());
    let from_corner = |legs: &[Vector; 2]| {
        let ([a, b], chord) = (legs.map(taxicab), taxicab(minus(&legs[1], &legs[0])));
        let reach = a.maximum(&b);
        // Theorem 3 for the gradient, and Theorem 1 for the value.
        let gradient = m2 * (reach + to_axes(legs, fan.det, [a.sqr(), b.sqr()]) * 0.5);
        let value = match fan.is_straight() {
            true => along_and_across(m2 * reach.sqr(), m2 * chord.sqr()),
            false => Interval::UNDEFINED,
        };
        along_legs(legs, fan.det, derivatives, 1).least(Bound { value, gradient })
    };
    corners
        .iter()
        .take(if fan.is_straight() { 3 } else { 1 })
        .map(from_corner)
        .fold(Bound::NONE, Bound::least)
}

/// Ženíšek's own constants. The angle is that at the apex, or the largest of a straight triangle.
pub(super) fn zenisek_published(fan: &Fan, derivatives: &Derivatives) -> Bound {
    let corners = fan.corners();
    let corners = &corners[..if fan.is_straight() { 3 } else { 1 }];
    let is_level = |x: Interval| x.mag() < 1e-30;
    let on_axes = corners.iter().any(|[a, b]| (0..2).any(|i| is_level(a[i]) && is_level(b[1 - i])));
    let sine = corners.iter().fold(Interval::ZERO, |largest, legs| largest.maximum(&fan.sine(legs)));
    let [c0, c1] =
        if on_axes { [4.0, 3.0].map(Interval::point) } else { [2.0 + 8.0 / sine, 2.0 + 4.0 / sine] };
    let (m2, d) = (derivatives.sizes[2], fan.span());
    Bound { value: c0 * m2 * d.sqr(), gradient: c1 * m2 * d }
}

/// Lemma 3.6 of Hara and Mizumoto on a straight triangle, which follows from Theorem 3.
pub(super) fn hara_mizumoto(fan: &Fan, derivatives: &Derivatives) -> Bound {
    Bound { gradient: 4.0 * fan.span() * derivatives.hessian / fan.least_sine(), ..Bound::NONE }
}
