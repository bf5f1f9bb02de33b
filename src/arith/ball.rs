//! Midpoint and radius in doubles, for inner loops: no branch and no change of rounding mode.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Exact, Interval, Real, Ring};

/// The unit roundoff, 2⁻⁵³.
const U: f64 = f64::EPSILON / 2.0;
/// Covers up to seven roundings in the formula of a radius.
const GROW: f64 = 1.0 + 8.0 * U;
/// Covers underflow in the products of one operation.
const TINY: f64 = f64::MIN_POSITIVE;

/// The numbers within `rad` of `mid`; undefined if either is not finite.
///
/// The radii are proved in `proofs/rounding.md`. Read the ends through [`Ball::interval`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Ball {
    mid: f64,
    rad: f64,
}

impl Ball {
    pub const ZERO: Self = Self::point(0.0);
    pub const ONE: Self = Self::point(1.0);
    const UNDEFINED: Self = Self { mid: f64::NAN, rad: f64::NAN };

    #[inline]
    pub const fn new(mid: f64, rad: f64) -> Self {
        Self { mid, rad: rad.abs() }
    }

    #[inline]
    pub const fn point(x: f64) -> Self {
        Self { mid: x, rad: 0.0 }
    }

    #[inline]
    pub fn mid(self) -> f64 {
        self.mid
    }

    #[inline]
    pub fn rad(self) -> f64 {
        self.rad
    }

    /// An upper bound of the absolute value; not finite if undefined.
    #[inline]
    pub fn mag(self) -> f64 {
        (self.mid.abs() + self.rad) * GROW
    }

    /// Whether every member is proved positive.
    #[inline]
    pub fn is_positive(self) -> bool {
        self.mid > self.rad && self.mid < f64::INFINITY
    }

    /// Adds `extra` to the radius.
    #[inline]
    pub fn widen(self, extra: f64) -> Self {
        Self { mid: self.mid, rad: (self.rad + extra.abs()) * GROW }
    }

    #[inline]
    pub fn interval(self) -> Interval {
        if !(self.mid.is_finite() && self.rad.is_finite()) {
            Interval::UNDEFINED
        } else if self.rad == 0.0 {
            Interval::point(self.mid)
        } else {
            Interval::new((self.mid - self.rad).next_down(), (self.mid + self.rad).next_up())
        }
    }
}

impl From<Interval> for Ball {
    #[inline]
    fn from(x: Interval) -> Self {
        if !x.is_bounded() {
            return Self::UNDEFINED;
        }
        let mid = x.mid();
        Self { mid, rad: (mid - x.lo()).max(x.hi() - mid) * GROW }
    }
}

impl Neg for Ball {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { mid: -self.mid, rad: self.rad }
    }
}

impl Add for Ball {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let mid = self.mid + other.mid;
        Self { mid, rad: (self.rad + other.rad + U * mid.abs()) * GROW }
    }
}

impl Sub for Ball {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Ball {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let mid = self.mid * other.mid;
        let spread = self.mid.abs() * other.rad + self.rad * (other.mid.abs() + other.rad);
        Self { mid, rad: (spread + (U * mid.abs() + TINY)) * GROW }
    }
}

impl Div for Ball {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        let least = other.mid.abs() - other.rad;
        let least = if least > 0.0 && least < f64::INFINITY { least } else { f64::NAN };
        let mid = self.mid / other.mid;
        let spread = (self.rad + (mid.abs() + TINY) * other.rad + TINY) / least;
        Self { mid, rad: (spread + (U * mid.abs() + TINY)) * (GROW * GROW) }
    }
}

derive_operators!(Ball);

impl Ring for Ball {
    #[inline]
    fn lift(&self, x: f64) -> Self {
        Self::point(x)
    }
}

macro_rules! through_interval {
    ($x:ident, $name:ident) => {
        $x.interval().$name().into()
    };
}

impl Real for Ball {
    forward_functions!(exp ln sin cos tan atan sinh cosh tanh => through_interval);

    fn lift_exact(&self, x: &Exact) -> Self {
        x.interval().into()
    }
    fn lift_pi(&self) -> Self {
        Interval::PI.into()
    }
    #[inline]
    fn range(&self) -> Interval {
        self.interval()
    }
    fn hull(&self, other: &Self) -> Self {
        self.interval().hull(&other.interval()).into()
    }
    #[inline]
    fn abs(&self) -> Self {
        Self { mid: self.mid.abs(), rad: self.rad }
    }
    fn minimum(&self, other: &Self) -> Self {
        self.interval().minimum(&other.interval()).into()
    }
    fn maximum(&self, other: &Self) -> Self {
        self.interval().maximum(&other.interval()).into()
    }
    /// Undefined if the ball reaches below zero, as that of a square near zero does.
    #[inline]
    fn sqrt(&self) -> Self {
        if self.is_positive() {
            let mid = self.mid.sqrt();
            Self { mid, rad: (self.rad / mid + (U * mid + TINY)) * GROW }
        } else {
            self.interval().sqrt().into()
        }
    }
    fn atan2(&self, x: &Self) -> Self {
        self.interval().atan2(&x.interval()).into()
    }
    fn powi(&self, n: i32) -> Self {
        self.interval().powi(n).into()
    }
    fn pow(&self, exponent: &Self) -> Self {
        self.interval().pow(&exponent.interval()).into()
    }
}
