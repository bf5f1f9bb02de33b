//! An element as the union of the segments from its apex to the opposite side.

use std::sync::Arc;

use super::side::{Path, Side};
use crate::arith::{Ball, Interval, Real, Ring, Series, Series2};
use crate::geometry::curve::Curve;
use crate::geometry::curve::plane::{Precise, angle, cross, length, minus, ranges, vanishes};
use crate::{Error, Result};

pub(crate) type Vector = [Interval; 2];

/// |x| + |y|. A derivative of order k along such vectors is at most Mₖ times their product.
pub(super) fn taxicab([x, y]: Vector) -> Interval {
    x.abs() + y.abs()
}

/// The lesser of two upper bounds, of which one may be missing.
pub(super) fn least(a: Interval, b: Interval) -> Interval {
    if !a.is_bounded() || b.is_bounded() && b.hi() < a.hi() { b } else { a }
}

/// The image of the unit square under (s, v) ↦ apex + v · unit · ρ(s).
///
/// Other lengths are in units, which keeps them clear of overflow.
#[derive(Clone)]
pub(crate) struct Fan {
    pub(super) apex: Vector,
    pub(super) unit: Interval,
    /// ρ(0) and ρ(1).
    pub(super) legs: [Vector; 2],
    /// Their cross product.
    pub(super) det: Interval,
    /// None if the side is straight.
    pub(super) side: Option<Arc<Side>>,
    /// Whether it is a triangle around the element, and so gives no lower bound.
    pub(super) is_cover: bool,
}

impl Fan {
    /// A triangle that is known to have an area.
    pub fn straight(apex: Vector, legs: [Vector; 2]) -> Self {
        let unit = Interval::point(legs.as_flattened().iter().fold(0.0, |size, x| x.mag().max(size)));
        let legs = legs.map(|leg| leg.map(|x| x / unit));
        Self { apex, unit, legs, det: cross(&legs[0], &legs[1]), side: None, is_cover: false }
    }

    /// This triangle, standing for an element inside it that has the same vertices.
    pub fn into_cover(self) -> Self {
        Self { is_cover: true, ..self }
    }

    /// The element between an apex and the part of a curve between two parameters.
    pub fn prove(apex: &Precise, curve: &Curve, ends: [Interval; 2], strips: usize) -> Result<Self> {
        let (path, apex) = (Path::new(apex, curve, ends), ranges(apex));
        let det = cross(&path.precise_legs[0], &path.precise_legs[1]);
        let mut fan =
            Self { apex, unit: path.unit, legs: path.legs, det: det.range(), side: None, is_cover: false };
        if !path.is_straight() {
            fan.side = Some(Arc::new(Side::prove(path, apex, strips)?));
        } else if det.contains_zero() || vanishes(&det) {
            return Err(Error::input("the element has no area: its vertices lie on one line"));
        }
        Ok(fan)
    }

    /// The series of ρ at every point of `s`.
    pub(super) fn ray(&self, s: Interval, order: usize) -> [Series; 2] {
        let [first, second] = self.legs;
        self.side.as_ref().map(|side| side.path.ray(s, order)).unwrap_or_else(|| {
            [0, 1].map(|axis| {
                let (from, to) = (first[axis], second[axis]);
                let value = (from + (to - from) * s).intersect(from.hull(&to));
                Series::from_terms(vec![value, to - from], order)
            })
        })
    }

    /// The point of the plane, from v · ρ(s).
    pub(super) fn place(&self, local: &[Series2; 2]) -> [Series2; 2] {
        [0, 1]
            .map(|axis| local[axis].scale(&self.unit) + Series2::constant(self.apex[axis], local[0].order()))
    }

    /// About ρ(s), for pictures.
    pub(crate) fn direction(&self, s: f64) -> [f64; 2] {
        self.ray(s.into(), 0).map(|x| x.range().mid())
    }

    /// About the point of the plane with these parameters.
    pub(super) fn position(&self, [s, v]: [f64; 2]) -> [f64; 2] {
        let ray = self.ray(s.into(), 0);
        [0, 1].map(|axis| (self.apex[axis] + ray[axis].range() * v * self.unit).mid())
    }

    /// The legs from each vertex of the straight triangle, the apex first.
    pub(super) fn corners(&self) -> [[Vector; 2]; 3] {
        let [first, second] = self.legs;
        let (chord, back) = (minus(&second, &first), |vector: Vector| vector.map(|x| -x));
        [self.legs, [chord, back(first)], [back(second), back(chord)]]
    }

    /// The longest distance between vertices.
    pub(super) fn span(&self) -> Interval {
        self.corners().iter().fold(Interval::ZERO, |longest, legs| longest.maximum(&length(&legs[0])))
    }

    /// The sine of the angle between two legs.
    pub(super) fn sine(&self, legs: &[Vector; 2]) -> Interval {
        self.det.abs() / (length(&legs[0]) * length(&legs[1]))
    }

    /// The sine of the smallest angle of the straight triangle, which is the least of the three sines.
    pub(super) fn least_sine(&self) -> Interval {
        self.corners().iter().fold(Interval::ONE, |least, legs| least.minimum(&self.sine(legs)))
    }

    pub(super) fn local_area(&self) -> Interval {
        self.side.as_ref().map_or(self.det.abs() * 0.5, |side| side.area())
    }

    pub(crate) fn is_straight(&self) -> bool {
        self.side.is_none()
    }

    /// The vertices in units, if it is straight.
    pub(crate) fn triangle(&self) -> Option<[[Ball; 2]; 3]> {
        let [first, second] = self.legs.map(|leg| leg.map(Ball::from));
        self.is_straight().then_some([[Ball::ZERO; 2], first, second])
    }

    pub(super) fn is_arc(&self) -> bool {
        self.side.as_ref().is_some_and(|side| side.sweep.is_some())
    }

    /// Whether Ženíšek's estimates apply.
    pub(super) fn is_straight_or_concave(&self) -> bool {
        self.side.as_ref().is_none_or(|side| side.is_concave)
    }
}

/// A series in s as one in s and v.
pub(super) fn in_both(series: &Series) -> Series2 {
    let degrees = 0..=series.order();
    let terms = degrees
        .flat_map(|k| (0..=k).map(move |j| if j == 0 { series.coefficient(k) } else { Interval::ZERO }));
    let mut terms: Vec<Interval> = terms.collect();
    while terms.len() > 1 && terms.last() == Some(&Interval::ZERO) {
        terms.pop();
    }
    Series2::from_terms(terms, series.order())
}
