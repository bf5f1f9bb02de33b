//! The part of a side between two nodes, as a map of u in [0, 1].

use super::model::{DEGREE, Model};
use super::shape::Track;
use crate::arith::{Interval, Real, Ring, Series};

const PARTS: u32 = 8;

#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub track: &'a Track,
    /// The parameters of the side at u = 0 and u = 1, in either order.
    pub ends: [Interval; 2],
}

impl<'a> Piece<'a> {
    pub fn new(track: &'a Track, ends: [f64; 2]) -> Self {
        Self { track, ends: ends.map(Interval::point) }
    }

    /// The end at which the side's own parametrisation is at rest.
    pub fn rest(&self) -> Option<usize> {
        let at_rest =
            |s: Interval| (0..2).any(|end| self.track.stops[end] && s == Interval::point(end as f64));
        self.ends.into_iter().position(at_rest)
    }

    /// The side's parameter: linear in u, or in its root from a point of rest, so that the piece has speed.
    pub fn parameter<T: Real>(&self, u: &T, lift: impl Fn(Interval) -> T) -> T {
        let [from, to] = self.ends;
        match self.rest() {
            None => lift(from) + lift(to - from) * u.clone(),
            Some(0) => lift(from) + lift(to - from) * u.sqrt(),
            Some(_) => lift(to) - lift(to - from) * (u.lift(1.0) - u.clone()).sqrt(),
        }
    }

    /// About the side's parameter at u = 1/2.
    pub fn middle(&self) -> f64 {
        self.parameter(&0.5, Interval::mid)
    }

    /// About the point at u, and its derivative by u.
    pub fn sample(&self, u: f64) -> ([f64; 2], [f64; 2]) {
        let (s, length) = (self.parameter(&u, Interval::mid), self.ends[1].mid() - self.ends[0].mid());
        let speed = self.rest().map_or(length, |end| 0.5 * length / (u - end as f64).abs().sqrt());
        (self.track.curve.point(s), self.track.curve.tangent(s).map(|x| x * speed))
    }

    /// The signed angle that it subtends, if it is an arc.
    pub fn sweep(&self) -> Option<Interval> {
        self.track.curve.sweep().map(|sweep| sweep * (self.ends[1] - self.ends[0]))
    }

    pub(super) fn jets(&self) -> Jets {
        let (curve, order) = (&self.track.curve, DEGREE + 1);
        let u = |value| Series::from_terms(vec![value, Interval::point(0.5)], order);
        let (middle, whole) = (u(Interval::point(0.5)), u(Interval::new(0.0, 1.0)));
        let at_middle = curve.at(&self.parameter(&middle, |s| Series::constant(s, order)));
        let (range, length) = (self.ends[0].hull(&self.ends[1]), self.ends[1] - self.ends[0]);
        let over = match self.rest() {
            None => curve.at(&Series::from_terms(vec![range, length * 0.5], order)),
            // γ′(s) is (s − s₀) times a mean of γ″, and the root cancels the first factor.
            Some(end) => curve.series(range, 2).map(|x| {
                let slope = x.coefficient(2) * length.sqr() * if end == 0 { 0.5 } else { -0.5 };
                Series::from_terms(vec![*x.value(), slope], 1)
            }),
        };
        Jets([Jet { u: middle, point: at_middle }, Jet { u: whole, point: over }])
    }

    /// The series of a function over the piece, from short parts, on which intervals lose less. None at a point of rest.
    pub(super) fn closely(&self, function: impl Fn(&Jet) -> Series) -> Option<Series> {
        let (range, length) = (self.ends[0].hull(&self.ends[1]), self.ends[1] - self.ends[0]);
        let part = |i: u32| {
            // The parts overlap, so that a kink cannot hide between two of them.
            let u = (Interval::new(-0.0625, 1.0625) + f64::from(i)) / f64::from(PARTS);
            let u = u.intersect(Interval::new(0.0, 1.0));
            let s = Series::from_terms(
                vec![(self.ends[0] + length * u).intersect(range), length * 0.5],
                DEGREE + 1,
            );
            function(&Jet {
                u: Series::from_terms(vec![u, 0.5.into()], DEGREE + 1),
                point: self.track.curve.at(&s),
            })
        };
        (0..PARTS).filter(|_| self.rest().is_none()).map(part).reduce(|all, part| all.hull(&part))
    }
}

/// u and the point of a piece, as series in τ = 2u − 1.
pub(super) struct Jet {
    pub u: Series,
    pub point: [Series; 2],
}

/// At the middle of a piece, and over all of it.
pub(super) struct Jets(pub [Jet; 2]);

impl Jets {
    pub fn model(&self, function: impl Fn(&Jet) -> Series) -> Model {
        Model::fit(&function(&self.0[0]), &function(&self.0[1]))
    }

    /// A function and its derivative by u.
    pub fn with_slope(&self, function: impl Fn(&Jet) -> Series) -> [Model; 2] {
        let [middle, over] = self.0.each_ref().map(function);
        [Model::fit(&middle, &over), Model::fit(&slope(&middle), &slope(&over))]
    }
}

/// The derivative by u.
pub(super) fn slope(series: &Series) -> Series {
    series.derivative().scale(&Interval::point(2.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::Expr;
    use crate::geometry::curve::Curve;

    #[test]
    fn a_piece_has_speed_from_a_point_of_rest_at_either_end() {
        let [from, to] = [["0", "0"], ["3", "1"]].map(|pair| pair.map(|x| x.parse().unwrap()));
        let xy = ["3*t^2", "t^3"].map(|x| Expr::parse(x, &["t"]).unwrap());
        let curve = Curve::parametric(&from, &to, &xy, &["0", "1"].map(|t| t.parse().unwrap())).unwrap();
        let (name, place) = Default::default();
        let track = Track {
            curve,
            corners: [0, 1],
            inside: [true, false],
            regions: 0,
            stops: [true, false],
            name,
            place,
        };
        // x runs evenly between 0 and 3/16.
        for (ends, speed) in [([0.0, 0.25], 0.1875), ([0.25, 0.0], -0.1875)] {
            let [x, slope] = Piece::new(&track, ends).jets().with_slope(|jet| jet.point[0].clone());
            assert!((slope.range() - speed).mag() < 1e-12 && (x.integral() - 0.09375).mag() < 1e-12);
        }
    }
}
