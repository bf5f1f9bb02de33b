//! The geometry of one element, centre + vᵏ ρ(x) for 0 ≤ v ≤ 1 and |x| ≤ 1. See `proofs/modulus.md`.

use super::basis::{CURVED_NODES, Rule};
use crate::arith::{Ball, BigInterval, Interval, Real, Ring};
use crate::geometry::curve::Curve;
use crate::geometry::curve::plane::{Precise, cross, length, minus, ranges};

/// The degree of the Taylor polynomial of a curved rim.
const RIM_DEGREE: usize = 14;
/// The degree of the polynomial that stands for 1/|ρ × ρ′|.
const WEIGHT_DEGREE: usize = 18;
const _: () = assert!(2 * RIM_DEGREE + WEIGHT_DEGREE < 2 * CURVED_NODES);

/// An element whose Jacobian is proved positive.
#[derive(Clone, Debug)]
pub(in crate::modulus) struct Shape {
    /// The power k, which is negative at infinity.
    pub exponent: f64,
    /// The Taylor coefficients of ρ at 0.
    rim: Vec<[Ball; 2]>,
    /// How far ρ and ρ′ may be from that polynomial and its derivative.
    pub(super) remainders: [f64; 2],
    /// A polynomial q with 1/|ρ × ρ′| ≤ `excess` · q.
    weight: Vec<f64>,
    /// At least 1. It also holds the dilatation that bends straight spokes onto the boundary.
    pub excess: Interval,
}

/// The polynomials of a shape at one node of a rule.
pub(in crate::modulus) struct Sample {
    pub rim: [Ball; 2],
    pub tangent: [Ball; 2],
    /// The rule's weight times q.
    pub weight: Ball,
}

fn balls(vector: [Interval; 2]) -> [Ball; 2] {
    vector.map(Ball::from)
}

fn horner(coefficients: impl DoubleEndedIterator<Item = Ball>, x: Ball) -> Ball {
    coefficients.rev().reduce(|sum, coefficient| sum * x + coefficient).unwrap_or(Ball::ZERO)
}

fn product(a: &[Ball], b: &[Ball]) -> Vec<Ball> {
    let mut product = vec![Ball::ZERO; a.len() + b.len() - 1];
    for (i, &a) in a.iter().enumerate() {
        product[i..].iter_mut().zip(b).for_each(|(sum, &b)| *sum += a * b);
    }
    product
}

/// Bounds a polynomial on [−1, 1].
fn largest(coefficients: &[Ball]) -> Interval {
    coefficients.iter().map(|x| x.interval().abs()).sum()
}

impl Shape {
    /// `a` and `b` are the ends of a straight rim, seen from the centre.
    pub(super) fn straight(a: &Precise, b: &Precise, exponent: f64) -> Option<Self> {
        let half = |x: BigInterval| Ball::from(x.range() * 0.5);
        let rim = vec![[0, 1].map(|i| half(&a[i] + &b[i])), minus(b, a).map(half)];
        let jacobian = cross(a, b).range() * 0.5 * exponent.signum();
        let weight = jacobian.recip();
        (jacobian.lo() > 0.0 && weight.is_bounded()).then(|| Self {
            exponent,
            rim,
            remainders: [0.0; 2],
            weight: vec![weight.hi()],
            excess: Interval::ONE,
        })
    }

    /// The rim is the curve between two parameters.
    pub(super) fn curved(
        curve: &Curve,
        [from, to]: [BigInterval; 2],
        apex: &Precise,
        exponent: f64,
    ) -> Option<Self> {
        let (middle, half) = (&(&from + &to) * &from.lift(0.5), (&to - &from).range() * 0.5);
        let series = curve.series(middle.range(), RIM_DEGREE);
        let mut rim = vec![balls(ranges(&minus(&curve.at(&middle), apex)))];
        let mut power = half;
        for k in 1..=RIM_DEGREE {
            rim.push(balls([0, 1].map(|i| series[i].coefficient(k) * power)));
            power *= half;
        }
        let last =
            curve.series(from.hull(&to).range(), RIM_DEGREE + 1).map(|x| x.coefficient(RIM_DEGREE + 1));
        let gap = length(&last) * power;
        let remainders = [gap, gap * (RIM_DEGREE + 1) as f64];

        let [x, y] = [0, 1].map(|i| rim.iter().map(|term| term[i]).collect::<Vec<_>>());
        let [dx, dy] = [&x, &y].map(|f| (1..f.len()).map(|k| f[k] * k as f64).collect::<Vec<_>>());
        let jacobian: Vec<_> =
            product(&x, &dy).into_iter().zip(product(&y, &dx)).map(|(a, b)| a - b).collect();
        let mut weight = vec![1.0 / jacobian[0].mid()];
        for k in 1..=WEIGHT_DEGREE {
            weight.push(-weight[0] * (1..=k).map(|j| jacobian[j].mid() * weight[k - j]).sum::<f64>());
        }
        let q: Vec<_> = weight.iter().map(|&x| Ball::point(x)).collect();
        let mut defect = product(&q, &jacobian);
        defect[0] -= 1.0;
        let unseen = remainders[0] * (largest(&dx) + largest(&dy) + remainders[1])
            + remainders[1] * (largest(&x) + largest(&y));
        let least = 1.0 - largest(&defect) - largest(&q) * unseen;
        (least.lo() > 0.0 && weight[0] > 0.0 && exponent > 0.0).then(|| {
            let excess = Interval::point(least.lo()).recip();
            Self { exponent, rim, remainders: remainders.map(Interval::hi), weight, excess }
        })
    }

    /// Bends the spokes of a straight element with rim `a`, `b`; `slope` bounds |δ₀′| + |δ₁′|.
    pub(super) fn bent(self, [a, b]: [&Precise; 2], slope: Interval) -> Option<Self> {
        let longest = length(a).maximum(&length(b));
        let strain = slope * ((length(&minus(b, a)) + longest) / cross(a, b).abs()).range();
        let strain = Interval::point(strain.hi());
        (strain.hi() < 1.0).then(|| Self { excess: self.excess * (1.0 + strain) / (1.0 - strain), ..self })
    }

    /// A rule that is exact for the energy of polynomials of this degree, and the shape at its nodes.
    pub fn samples(&self, degree: usize) -> (&'static Rule, Vec<Sample>) {
        let rule = Rule::with(degree + if self.rim.len() > 2 { CURVED_NODES } else { 1 });
        let sample = |(&x, &weight): (&Ball, &Ball)| Sample {
            rim: self.rim_at(x),
            tangent: [0, 1].map(|i| horner((1..self.rim.len()).map(|k| self.rim[k][i] * k as f64), x)),
            weight: weight * horner(self.weight.iter().map(|&q| Ball::point(q)), x),
        };
        (rule, rule.nodes.iter().zip(&rule.weights).map(sample).collect())
    }

    /// About the part of an energy that its bound gives away because the element is not straight.
    pub fn approx_loss(&self) -> f64 {
        let size = |term: &[Ball; 2]| term[0].mid().hypot(term[1].mid());
        self.excess.hi() - 1.0 + 4.0 * self.remainders[1] / size(&self.rim[1])
    }

    /// The polynomial that stands for ρ.
    pub fn rim_at(&self, x: Ball) -> [Ball; 2] {
        [0, 1].map(|i| horner(self.rim.iter().map(|term| term[i]), x))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The unit circle from the angle −3/2 to 3/2, seen from a point of the x-axis.
    fn sector(apex: f64, exponent: f64) -> Option<Shape> {
        let points = [["cos(1.5)", "-sin(1.5)"], ["1", "0"], ["cos(1.5)", "sin(1.5)"]];
        let [from, through, to] = points.map(|point| point.map(|x| x.parse().unwrap()));
        let exact = |pair: [f64; 2]| pair.map(|x| BigInterval::around(x, 256));
        Shape::curved(
            &Curve::arc(&from, &through, &to).unwrap(),
            exact([0.0, 1.0]),
            &exact([apex, 0.0]),
            exponent,
        )
    }

    #[test]
    fn the_remainders_of_a_rim_are_close_to_its_true_distance() {
        let shape = sector(0.0, 1.0).unwrap();
        let next = (1..=RIM_DEGREE + 1).map(|k| 1.5 / k as f64).product::<f64>();
        for (remainder, least) in shape.remainders.into_iter().zip([next, 15.0 * next]) {
            assert!((least..4.0 * least).contains(&remainder), "{remainder} against {least}");
        }
        assert!(shape.remainders[1] > 14.99 * shape.remainders[0]);
        // The weight 2/3 times what a rim within the remainders can take from the Jacobian.
        let sizes = [0, 1].map(|order| {
            let size =
                |(k, term): (usize, &[Ball; 2])| (term[0].mag() + term[1].mag()) * (k as f64).powi(order);
            shape.rim.iter().enumerate().map(size).sum::<f64>()
        });
        let loss = (shape.remainders[0] * sizes[1] + shape.remainders[1] * sizes[0]) / 1.5;
        assert!(shape.excess.lo() - 1.0 >= loss && shape.excess.hi() < 1.0 + 1e-5);
    }

    #[test]
    fn a_curved_rim_must_be_seen_from_a_finite_apex() {
        assert!(sector(0.0, -1.0).is_none() && sector(2.0, 1.0).is_none() && sector(100.0, 1.0).is_none());
    }
}
