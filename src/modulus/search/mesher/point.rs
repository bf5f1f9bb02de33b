//! Points whose differences are accurate at every scale.

use std::ops::{Add, Sub};

pub(super) use num_complex::Complex64 as Vector;

use crate::geometry::curve::plane::Precise;
use crate::modulus::witness::Fixed;

/// A few units of [`Fixed`]: points that are nearer are the same.
pub(super) const GRAIN: f64 = 1e-28;

#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub exact: [Fixed; 2],
    pub rough: Vector,
}

impl Point {
    fn new(exact: [Fixed; 2]) -> Self {
        Self { exact, rough: Vector::new(exact[0].approx(), exact[1].approx()) }
    }

    pub fn near(z: Vector) -> Self {
        Self::new([z.re, z.im].map(Fixed::near))
    }

    pub fn near_big(point: &Precise) -> Self {
        Self::new(point.each_ref().map(Fixed::near_big))
    }
}

impl Sub for Point {
    type Output = Vector;
    fn sub(self, other: Self) -> Vector {
        let [x, y] = [0, 1].map(|i| Fixed(self.exact[i].0.saturating_sub(other.exact[i].0)).approx());
        Vector::new(x, y)
    }
}

impl Add<Vector> for Point {
    type Output = Self;
    fn add(self, step: Vector) -> Self {
        let step = [step.re, step.im].map(Fixed::near);
        Self::new([0, 1].map(|i| Fixed(self.exact[i].0.saturating_add(step[i].0))))
    }
}

pub(super) fn cross(a: Vector, b: Vector) -> f64 {
    a.re * b.im - a.im * b.re
}

pub(super) fn dot(a: Vector, b: Vector) -> f64 {
    a.re * b.re + a.im * b.im
}

/// The angle from `a` to `b`.
pub(super) fn angle(a: Vector, b: Vector) -> f64 {
    cross(a, b).atan2(dot(a, b))
}

/// Twice the signed area, and zero if rounding could have given its sign.
pub(super) fn area(a: Point, b: Point, c: Point) -> f64 {
    let (u, v) = (b.rough - a.rough, c.rough - a.rough);
    let span = u.l1_norm() + v.l1_norm();
    if cross(u, v).abs() > 1e-4 * span * (span + a.rough.l1_norm()) + 1e-20 {
        return cross(u, v);
    }
    let edges = [b - a, c - b, a - c];
    let lengths = edges.map(|edge| edge.l1_norm());
    let longest = (0..3).max_by(|&i, &j| lengths[i].total_cmp(&lengths[j])).unwrap_or(0);
    let [i, j] = [(longest + 1) % 3, (longest + 2) % 3];
    let area = cross(edges[i], edges[j]);
    if area.abs() > 1e-14 * lengths[i] * lengths[j] + GRAIN * lengths[longest] { area } else { 0.0 }
}

/// The cotangent of the angle at `c`.
pub(super) fn cotangent(a: Point, b: Point, c: Point) -> f64 {
    dot(a - c, b - c) / area(a, b, c)
}

pub(super) fn distance_to_segment(point: Point, [a, b]: [Point; 2]) -> f64 {
    let (chord, from_a, from_b) = (b - a, point - a, point - b);
    if dot(chord, from_a) <= 0.0 {
        from_a.norm()
    } else if dot(chord, from_b) >= 0.0 {
        from_b.norm()
    } else {
        area(a, b, point).abs() / chord.norm()
    }
}

/// The test whether a segment enters the interior of a counterclockwise triangle.
pub(super) fn intrusion(triangle: [Point; 3]) -> impl Fn([Point; 2]) -> bool {
    let axes = |point: Point| [point.rough.re, point.rough.im];
    let corners = triangle.map(axes);
    let low = [0, 1].map(|i| corners[0][i].min(corners[1][i]).min(corners[2][i]));
    let high = [0, 1].map(|i| corners[0][i].max(corners[1][i]).max(corners[2][i]));
    move |[p, q]| {
        let (s, t) = (axes(p), axes(q));
        let outside =
            |i: usize| [p, q].iter().all(|&end| area(triangle[i], triangle[(i + 1) % 3], end) <= 0.0);
        (0..2).all(|i| s[i].max(t[i]) >= low[i] && s[i].min(t[i]) <= high[i])
            && !(0..3).any(outside)
            && [1.0, -1.0].iter().all(|sign| triangle.iter().any(|&corner| sign * area(p, q, corner) > 0.0))
    }
}
