//! A part of a side, enclosed to second order.

use super::Curve;
use super::plane::{along, cross, dot, length, middle, minus};
use crate::arith::{Interval, Real};

/// Parameter ranges this short are not halved again.
const FINEST: f64 = 1.0 / (1u64 << 46) as f64;

/// γ(s) lies in `centre` + (s − middle) · `velocity` for s in `range`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub range: Interval,
    pub centre: [Interval; 2],
    pub velocity: [Interval; 2],
}

impl Piece {
    pub fn new(curve: &Curve, range: Interval) -> Self {
        let velocity = curve.series(range, 1).map(|x| x.coefficient(1));
        Self { range, centre: curve.node(range.mid()), velocity }
    }

    pub fn whole(curve: &Curve) -> Self {
        Self::new(curve, Interval::new(0.0, 1.0))
    }

    pub fn halves(&self, curve: &Curve) -> Option<[Self; 2]> {
        let (lo, half, hi) = (self.range.lo(), self.range.mid(), self.range.hi());
        (hi - lo > FINEST)
            .then(|| [(lo, half), (half, hi)].map(|(a, b)| Self::new(curve, Interval::new(a, b))))
    }

    fn offsets(&self) -> Interval {
        self.range - self.range.mid()
    }

    pub fn bounds(&self) -> [Interval; 2] {
        along(&self.centre, &self.offsets(), &self.velocity)
    }

    /// About its length; infinite if it is not enclosed yet.
    pub fn size(&self) -> f64 {
        let size = length(&self.velocity) * self.range.width();
        if size.is_bounded() { size.hi() } else { f64::INFINITY }
    }

    /// Whether a line is proved to separate the two.
    pub fn is_apart_from(&self, other: &Self) -> bool {
        let gap = minus(&self.centre, &other.centre);
        let across = |[x, y]: [f64; 2]| [-y, x];
        [across(middle(&self.velocity)), across(middle(&other.velocity)), middle(&gap)].into_iter().any(
            |normal| {
                let normal = normal.map(Interval::point);
                let spread = |piece: &Self| dot(&normal, &piece.velocity) * piece.offsets();
                (dot(&normal, &gap) + spread(self) - spread(other)).is_sign_known()
            },
        )
    }

    /// Encloses twice the signed area between the piece and its chord.
    pub fn lune(&self) -> Interval {
        // Taking a vector off both factors leaves terms that are small with the piece.
        let typical = middle(&self.velocity).map(Interval::point);
        let change = minus(&self.velocity, &typical);
        let product = cross(&typical, &change) + cross(&change, &typical) + cross(&change, &change);
        product.plus_minus() * Interval::point(self.range.width()).powi(2) * 0.5
    }
}

/// Whether two boxes of directions are proved to have none in common.
pub(super) fn diverge(a: &[Interval; 2], b: &[Interval; 2]) -> bool {
    cross(a, b).is_sign_known() || dot(a, b).hi() < 0.0
}

pub(super) trait Signed {
    fn is_sign_known(&self) -> bool;
}

impl Signed for Interval {
    fn is_sign_known(&self) -> bool {
        self.lo() > 0.0 || self.hi() < 0.0
    }
}
