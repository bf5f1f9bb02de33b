//! Intervals with double ends, rounded outward to the nearest doubles.

use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::{Float, Rational, float::Round};

use super::{BigInterval, Exact, Real, Ring};

#[cfg(any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma")))]
mod hardware;
#[cfg(any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma")))]
use hardware as backend;
#[cfg(any(test, not(any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma")))))]
mod portable;
#[cfg(not(any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma"))))]
use portable as backend;

/// A closed interval of real numbers, or *undefined* (both ends NaN).
///
/// Undefined is the result wherever an argument may lie outside a function's domain, and every
/// operation keeps it. Comparisons of its ends are false, so test `x.lo() > 0.0`, not its negation.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Interval {
    lo: f64,
    hi: f64,
}

impl Interval {
    pub const ZERO: Self = Self { lo: 0.0, hi: 0.0 };
    pub const ONE: Self = Self { lo: 1.0, hi: 1.0 };
    pub const UNDEFINED: Self = Self { lo: f64::NAN, hi: f64::NAN };
    pub const PI: Self = Self { lo: std::f64::consts::PI, hi: std::f64::consts::PI.next_up() };

    /// Undefined unless it holds a real number.
    #[inline]
    pub fn new(lo: f64, hi: f64) -> Self {
        if lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY {
            // Adding zero turns −0 into +0, so that both backends give the same bits.
            Self { lo: lo + 0.0, hi: hi + 0.0 }
        } else {
            Self::UNDEFINED
        }
    }

    /// Exactly the double `x`. The literal `0.1` is not one tenth: use [`Self::ratio`].
    #[inline]
    pub fn point(x: f64) -> Self {
        Self::new(x, x)
    }

    pub fn ratio(numerator: i32, denominator: i32) -> Self {
        Self::point(numerator.into()) / f64::from(denominator)
    }

    #[inline]
    pub fn lo(self) -> f64 {
        self.lo
    }

    #[inline]
    pub fn hi(self) -> f64 {
        self.hi
    }

    /// A double near the middle, and inside if the interval is bounded.
    #[inline]
    pub fn mid(self) -> f64 {
        self.lo.midpoint(self.hi)
    }

    /// An upper bound of hi − lo.
    pub fn width(self) -> f64 {
        (self + -self).hi
    }

    /// The largest absolute value.
    #[inline]
    pub fn mag(self) -> f64 {
        self.lo.abs().max(self.hi.abs())
    }

    /// The least absolute value.
    #[inline]
    pub fn mig(self) -> f64 {
        if self.contains(0.0) { 0.0 } else { self.lo.abs().min(self.hi.abs()) }
    }

    /// From −mag to mag.
    pub fn plus_minus(self) -> Self {
        Self::new(-self.mag(), self.mag())
    }

    #[inline]
    pub fn is_defined(self) -> bool {
        !self.lo.is_nan()
    }

    /// Defined, with finite ends.
    #[inline]
    pub fn is_bounded(self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    #[inline]
    pub fn contains(self, x: f64) -> bool {
        self.lo <= x && x <= self.hi
    }

    /// The common part of two enclosures of one number; undefined if there is none.
    pub fn intersect(self, other: Self) -> Self {
        self.with_ends(other, f64::max, f64::min)
    }

    /// For a quantity that is known not to be negative.
    pub fn nonnegative(self) -> Self {
        self.maximum(&Self::ZERO)
    }

    pub fn recip(self) -> Self {
        Self::ONE / self
    }

    /// The name of the library that rounds.
    pub fn backend() -> &'static str {
        backend::NAME
    }

    #[inline]
    fn with_ends(self, other: Self, lo: fn(f64, f64) -> f64, hi: fn(f64, f64) -> f64) -> Self {
        if self.is_defined() && other.is_defined() {
            Self::new(lo(self.lo, other.lo), hi(self.hi, other.hi))
        } else {
            Self::UNDEFINED
        }
    }

    #[inline]
    fn by(self, other: Self, operation: impl Fn(Self, Self) -> (f64, f64)) -> Self {
        if self.is_defined() && other.is_defined() {
            let (lo, hi) = operation(self, other);
            Self { lo: lo + 0.0, hi: hi + 0.0 }
        } else {
            Self::UNDEFINED
        }
    }

    fn big(self) -> BigInterval {
        BigInterval::from_interval(self, f64::MANTISSA_DIGITS)
    }

    fn power_of_nonnegative(self, n: u32) -> Self {
        (0..u32::BITS - n.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            if n >> bit & 1 == 1 { power * power * self } else { power * power }
        })
    }
}

impl From<&Rational> for Interval {
    fn from(x: &Rational) -> Self {
        let end = |round| Float::with_val_round(f64::MANTISSA_DIGITS, x, round).0.to_f64_round(round);
        Self::new(end(Round::Down), end(Round::Up))
    }
}

impl Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { lo: 0.0 - self.hi, hi: 0.0 - self.lo }
    }
}

impl Add for Interval {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        self.by(other, backend::add)
    }
}

impl Sub for Interval {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self.by(-other, backend::add)
    }
}

impl Mul for Interval {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        self.by(other, backend::mul)
    }
}

impl Div for Interval {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        if other.contains(0.0) { Self::UNDEFINED } else { self.by(other, backend::div) }
    }
}

derive_operators!(Interval);

impl Ring for Interval {
    #[inline]
    fn lift(&self, x: f64) -> Self {
        Self::point(x)
    }
    #[inline]
    fn sqr(&self) -> Self {
        self.abs() * self.abs()
    }
}

macro_rules! through_mpfr {
    ($x:ident, $name:ident) => {
        $x.big().$name().range()
    };
}

impl Real for Interval {
    forward_functions!(exp ln sin cos tan atan sinh cosh tanh => through_mpfr);

    fn lift_exact(&self, x: &Exact) -> Self {
        x.interval()
    }
    fn lift_pi(&self) -> Self {
        Self::PI
    }
    #[inline]
    fn range(&self) -> Interval {
        *self
    }
    #[inline]
    fn hull(&self, other: &Self) -> Self {
        self.with_ends(*other, f64::min, f64::max)
    }
    #[inline]
    fn abs(&self) -> Self {
        Self { lo: self.mig(), hi: self.mag() }
    }
    #[inline]
    fn minimum(&self, other: &Self) -> Self {
        self.with_ends(*other, f64::min, f64::min)
    }
    #[inline]
    fn maximum(&self, other: &Self) -> Self {
        self.with_ends(*other, f64::max, f64::max)
    }
    #[inline]
    fn sqrt(&self) -> Self {
        if self.lo >= 0.0 { self.by(*self, |x, _| backend::sqrt(x)) } else { Self::UNDEFINED }
    }
    fn atan2(&self, x: &Self) -> Self {
        self.big().atan2(&x.big()).range()
    }
    fn powi(&self, n: i32) -> Self {
        let size = n.unsigned_abs();
        let power = if !self.is_defined() {
            Self::UNDEFINED
        } else if size.is_multiple_of(2) {
            self.abs().power_of_nonnegative(size)
        } else {
            let at = |end: f64| {
                let power = Self::new(end.abs().min(f64::MAX), end.abs()).power_of_nonnegative(size);
                if end < 0.0 { -power } else { power }
            };
            at(self.lo).hull(&at(self.hi))
        };
        if n < 0 { power.recip() } else { power }
    }
    fn pow(&self, exponent: &Self) -> Self {
        self.big().pow(&exponent.big()).range()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::tests::random_interval;

    #[test]
    fn both_backends_give_the_same_ends() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200_000 {
            let (a, b) = (random_interval(&mut random, true), random_interval(&mut random, true));
            assert_eq!(portable::add(a, b), backend::add(a, b), "{a:?} + {b:?}");
            assert_eq!(portable::mul(a, b), backend::mul(a, b), "{a:?} * {b:?}");
            assert_eq!(portable::sqrt(a.abs()), backend::sqrt(a.abs()), "sqrt {a:?}");
            if !b.contains(0.0) {
                assert_eq!(portable::div(a, b), backend::div(a, b), "{a:?} / {b:?}");
            }
        }
        assert!(!portable::NAME.is_empty());
    }
}
