//! Vectors of the plane over any kind of number, and the frame that makes a domain of size one.

use rug::Float;

use crate::arith::{Ball, BigInterval, Interval, Real, Ring, Taylor};

/// Numbers that agree to this many bits are taken as equal, since expressions cannot prove it.
pub(crate) const AGREEMENT: i32 = 128;

pub(crate) type Precise = [BigInterval; 2];

pub(crate) fn minus<T: Ring>(a: &[T; 2], b: &[T; 2]) -> [T; 2] {
    [a[0].clone() - b[0].clone(), a[1].clone() - b[1].clone()]
}

/// a + factor · b.
pub(crate) fn along<T: Ring>(a: &[T; 2], factor: &T, b: &[T; 2]) -> [T; 2] {
    [0, 1].map(|i| a[i].clone() + factor.clone() * b[i].clone())
}

pub(crate) fn dot<T: Ring>(a: &[T; 2], b: &[T; 2]) -> T {
    a[0].clone() * b[0].clone() + a[1].clone() * b[1].clone()
}

pub(crate) fn cross<T: Ring>(a: &[T; 2], b: &[T; 2]) -> T {
    a[0].clone() * b[1].clone() - a[1].clone() * b[0].clone()
}

pub(crate) fn length<T: Real>(a: &[T; 2]) -> T {
    (a[0].sqr() + a[1].sqr()).sqrt()
}

pub(crate) fn unit<T: Real>(a: &[T; 2]) -> [T; 2] {
    let length = length(a);
    a.clone().map(|x| x / length.clone())
}

/// The angle from `a` to `b`, in (−π, π].
pub(crate) fn angle<T: Real>(a: &[T; 2], b: &[T; 2]) -> T {
    cross(a, b).atan2(&dot(a, b))
}

pub(crate) fn ranges<T: Real>(a: &[T; 2]) -> [Interval; 2] {
    [a[0].range(), a[1].range()]
}

pub(crate) fn middle<T: Real>(a: &[T; 2]) -> [f64; 2] {
    ranges(a).map(Interval::mid)
}

/// Whether `x` vanishes to [`AGREEMENT`] bits, beside numbers of the given size.
pub(crate) fn negligible(x: &BigInterval, size: &BigInterval) -> bool {
    x.is_bounded() && size.is_bounded() && *x.abs().hi() <= size.hi().clone() >> AGREEMENT
}

/// As [`negligible`], beside 1.
pub(crate) fn vanishes(x: &BigInterval) -> bool {
    negligible(x, &x.lift(1.0))
}

/// Whether two points of a [`Frame`] are the same.
pub(crate) fn coincide(a: &Precise, b: &Precise) -> bool {
    minus(a, b).iter().all(vanishes)
}

/// Whether two directions are the same.
pub(crate) fn aligned(a: &Precise, b: &Precise) -> bool {
    let (a, b) = (unit(a), unit(b));
    vanishes(&cross(&a, &b)) && dot(&a, &b).is_positive()
}

/// A constant at high precision, with its enclosure in doubles worked out once.
#[derive(Clone, Debug)]
pub(crate) struct Constant {
    pub(super) big: BigInterval,
    range: Interval,
}

impl From<BigInterval> for Constant {
    fn from(big: BigInterval) -> Self {
        Self { range: big.range(), big }
    }
}

/// A number in which a curve can be evaluated.
pub(crate) trait Scalar: Real {
    fn embed(&self, constant: &Constant) -> Self;
}

impl Scalar for f64 {
    fn embed(&self, constant: &Constant) -> Self {
        constant.range.mid()
    }
}

impl Scalar for Interval {
    fn embed(&self, constant: &Constant) -> Self {
        constant.range
    }
}

impl Scalar for Ball {
    fn embed(&self, constant: &Constant) -> Self {
        constant.range.into()
    }
}

impl Scalar for BigInterval {
    fn embed(&self, constant: &Constant) -> Self {
        constant.big.clone()
    }
}

impl<T: Scalar, const VARIABLES: usize> Scalar for Taylor<T, VARIABLES> {
    fn embed(&self, constant: &Constant) -> Self {
        Self::constant(self.value().embed(constant), self.order())
    }
}

/// The exact similarity z ↦ (z − origin) · scale.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(super) origin: Precise,
    pub(super) scale: BigInterval,
}

impl Frame {
    /// Both must be exact.
    pub fn new(origin: Precise, scale: BigInterval) -> Self {
        Self { origin, scale }
    }

    /// Takes the first point near the origin, and the others within about 1 of it.
    pub fn around(points: &[Precise]) -> Self {
        let bits = points.iter().flatten().map(BigInterval::bits).max().unwrap_or(64);
        let origin = [0, 1].map(|i| match points.first() {
            Some(first) => BigInterval::around(&first[i].mid(), bits),
            None => BigInterval::around(0, bits),
        });
        let offsets = points.iter().flat_map(|point| minus(point, &origin));
        let exponent = offsets.filter_map(|x| x.abs().lo().get_exp()).max().unwrap_or(0);
        Self { origin, scale: BigInterval::around(&(Float::with_val(2, 1) >> exponent), 64) }
    }

    /// The precision of the points that it was made for.
    pub fn bits(&self) -> u32 {
        self.origin[0].bits()
    }

    pub fn place(&self, point: &Precise) -> Precise {
        minus(point, &self.origin).map(|x| &x * &self.scale)
    }

    /// A point of the frame in the user's coordinates, for a message.
    pub fn describe(&self, point: [f64; 2]) -> String {
        // What is far below the size of the domain would only be noise.
        let [x, y] = [0, 1].map(|i| {
            let value = self.origin[i].lift(point[i]) / self.scale.clone() + self.origin[i].clone();
            if (&value * &self.scale).range().mag() < 1e-9 { 0.0 } else { value.range().mid() }
        });
        describe([x, y])
    }
}

/// A point to six digits, for a message.
pub(crate) fn describe(point: [f64; 2]) -> String {
    let [x, y] = point.map(|x| {
        let short: f64 = format!("{x:.5e}").parse().unwrap_or(x);
        if short == 0.0 || (1e-4..1e9).contains(&short.abs()) {
            (short + 0.0).to_string()
        } else {
            format!("{short:e}")
        }
    });
    format!("({x}, {y})")
}
