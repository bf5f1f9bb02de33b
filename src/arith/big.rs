//! Intervals of any precision, on MPFR's correctly rounded functions.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::float::{Constant, Round};
use rug::ops::{AssignRound, Pow};
use rug::{Float, Rational};

use super::{Exact, Interval, Real, Ring};

/// A closed interval with MPFR ends, or undefined, as for [`Interval`].
///
/// A result has the larger precision of its arguments.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BigInterval {
    lo: Float,
    hi: Float,
}

fn rounded<T>(bits: u32, value: T, round: Round) -> Float
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    Float::with_val_round(bits, value, round).0
}

impl BigInterval {
    /// Undefined unless it holds a real number.
    pub fn new(mut lo: Float, mut hi: Float) -> Self {
        if !(lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY) {
            return Self::undefined(lo.prec());
        }
        // The sign of a zero would move the cut of atan2.
        for end in [&mut lo, &mut hi] {
            if end.is_zero() {
                end.abs_mut();
            }
        }
        Self { lo, hi }
    }

    /// The narrowest interval around anything that MPFR can round: a double, an integer, a
    /// `&Rational`, or one operation on `&Float`s.
    pub fn around<T>(value: T, bits: u32) -> Self
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        let (lo, direction) = Float::with_val_round(bits, value, Round::Down);
        let mut hi = lo.clone();
        if direction != Ordering::Equal {
            hi.next_up();
        }
        Self::new(lo, hi)
    }

    pub fn from_interval(x: Interval, bits: u32) -> Self {
        Self::between(bits, x.lo(), x.hi())
    }

    /// The same, rounded outward to another precision.
    pub fn with_bits(&self, bits: u32) -> Self {
        Self::between(bits, &self.lo, &self.hi)
    }

    pub fn pi(bits: u32) -> Self {
        Self::around(Constant::Pi, bits)
    }

    pub fn undefined(bits: u32) -> Self {
        let nan = Float::with_val(bits, f64::NAN);
        Self { lo: nan.clone(), hi: nan }
    }

    pub fn lo(&self) -> &Float {
        &self.lo
    }

    pub fn hi(&self) -> &Float {
        &self.hi
    }

    /// A number near the middle.
    pub fn mid(&self) -> Float {
        Float::with_val(self.bits(), &self.lo + &self.hi) / 2
    }

    /// The exact ends, if it is bounded by 2^±100000; closer to zero they are rounded outward.
    pub fn rational_ends(&self) -> Option<(Rational, Rational)> {
        const RANGE: i32 = 100_000;
        let end = |x: &Float, outward: i32| match x.get_exp() {
            Some(exponent) if exponent > RANGE => None,
            Some(exponent) if exponent < -RANGE => {
                let away = x.is_sign_positive() == (outward > 0);
                Some(if away { Rational::from(outward) >> RANGE } else { Rational::new() })
            }
            _ => x.to_rational(),
        };
        Some((end(&self.lo, -1)?, end(&self.hi, 1)?))
    }

    pub fn bits(&self) -> u32 {
        self.lo.prec().max(self.hi.prec())
    }

    pub fn is_defined(&self) -> bool {
        !self.lo.is_nan()
    }

    pub fn is_bounded(&self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    pub fn is_positive(&self) -> bool {
        self.lo > 0
    }

    pub fn contains_zero(&self) -> bool {
        self.lo <= 0 && self.hi >= 0
    }

    /// For a quantity that is known not to be negative.
    pub fn nonnegative(&self) -> Self {
        self.maximum(&self.lift(0.0))
    }

    fn between<A, B>(bits: u32, lo: A, hi: B) -> Self
    where
        Float: AssignRound<A, Round = Round, Ordering = Ordering>
            + AssignRound<B, Round = Round, Ordering = Ordering>,
    {
        Self::new(rounded::<A>(bits, lo, Round::Down), rounded::<B>(bits, hi, Round::Up))
    }

    fn with(&self, other: &Self, operation: impl FnOnce(u32) -> Self) -> Self {
        let bits = self.bits().max(other.bits());
        if self.is_defined() && other.is_defined() { operation(bits) } else { Self::undefined(bits) }
    }

    /// The range of a function that takes its extremes at the corners of the box.
    fn at_corners(&self, other: &Self, f: impl Fn(u32, &Float, &Float, Round) -> Float) -> Self {
        self.with(other, |bits| {
            let ends = |x: &'_ Self| if x.lo == x.hi { 1 } else { 2 };
            let mut lo = Float::with_val(bits, f64::INFINITY);
            let mut hi = -lo.clone();
            for a in &[&self.lo, &self.hi][..ends(self)] {
                for b in &[&other.lo, &other.hi][..ends(other)] {
                    // These skip a NaN: ∞/∞ is a limit that other corners cover.
                    lo.min_mut(&f(bits, a, b, Round::Down));
                    hi.max_mut(&f(bits, a, b, Round::Up));
                }
            }
            Self::new(lo, hi)
        })
    }

    /// Whether it may hold a point (offset + k·period)·π for an integer k.
    fn may_hold(&self, offset: f64, period: f64) -> bool {
        let turns = (self / &Self::pi(self.bits() + 32) - self.lift(offset)) / self.lift(period);
        turns.lo.ceil() <= turns.hi
    }

    /// Sine or cosine, whose peaks lie at (peak + 2k)·π.
    fn wave(&self, peak: f64, at: impl Fn(&Float) -> Self) -> Self {
        if !self.is_defined() {
            return self.clone();
        }
        let (top, bottom) = (self.may_hold(peak, 2.0), self.may_hold(peak + 1.0, 2.0));
        if top && bottom {
            return Self::between(self.bits(), -1, 1);
        }
        let ends = if self.lo == self.hi { at(&self.lo) } else { at(&self.lo).hull(&at(&self.hi)) };
        match (top, bottom) {
            (true, _) => ends.hull(&self.lift(1.0)),
            (_, true) => ends.hull(&self.lift(-1.0)),
            _ => ends,
        }
    }
}

impl Neg for BigInterval {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.hi, -self.lo)
    }
}

impl Add for &BigInterval {
    type Output = BigInterval;
    fn add(self, other: Self) -> BigInterval {
        self.with(other, |bits| BigInterval::between(bits, &self.lo + &other.lo, &self.hi + &other.hi))
    }
}

impl Sub for &BigInterval {
    type Output = BigInterval;
    fn sub(self, other: Self) -> BigInterval {
        self.with(other, |bits| BigInterval::between(bits, &self.lo - &other.hi, &self.hi - &other.lo))
    }
}

impl Mul for &BigInterval {
    type Output = BigInterval;
    fn mul(self, other: Self) -> BigInterval {
        let signed = |x: &BigInterval| x.is_bounded() && !x.contains_zero();
        if signed(self) && signed(other) {
            let (a, b) = (self, other);
            let (a_low, a_high) = if b.is_positive() { (&a.lo, &a.hi) } else { (&a.hi, &a.lo) };
            let (b_low, b_high) = if a.is_positive() { (&b.lo, &b.hi) } else { (&b.hi, &b.lo) };
            return BigInterval::between(a.bits().max(b.bits()), a_low * b_low, a_high * b_high);
        }
        self.at_corners(other, |bits, a, b, round| {
            if a.is_zero() || b.is_zero() { Float::new(bits) } else { rounded(bits, a * b, round) }
        })
    }
}

impl Div for &BigInterval {
    type Output = BigInterval;
    fn div(self, other: Self) -> BigInterval {
        if other.contains_zero() {
            return BigInterval::undefined(self.bits());
        }
        self.at_corners(other, |bits, a, b, round| rounded(bits, a / b, round))
    }
}

macro_rules! by_value {
    ($($Op:ident $op:ident),*) => {$(
        impl $Op for BigInterval {
            type Output = Self;
            fn $op(self, other: Self) -> Self {
                $Op::$op(&self, &other)
            }
        }
        impl $Op<&BigInterval> for BigInterval {
            type Output = Self;
            fn $op(self, other: &Self) -> Self {
                $Op::$op(&self, other)
            }
        }
    )*};
}
by_value!(Add add, Sub sub, Mul mul, Div div);

impl Ring for BigInterval {
    fn lift(&self, x: f64) -> Self {
        Self::around(x, self.bits())
    }
    fn sqr(&self) -> Self {
        self.powi(2)
    }
}

/// MPFR gives NaN outside a function's domain, which makes the interval undefined.
macro_rules! increasing {
    ($($name:ident $mpfr:ident),*) => {$(
        fn $name(&self) -> Self {
            Self::between(self.bits(), self.lo.$mpfr(), self.hi.$mpfr())
        }
    )*};
}

impl Real for BigInterval {
    increasing!(sqrt sqrt_ref, exp exp_ref, atan atan_ref, sinh sinh_ref, tanh tanh_ref);

    fn lift_exact(&self, x: &Exact) -> Self {
        Self::around(x.value(), self.bits())
    }
    fn lift_pi(&self) -> Self {
        Self::pi(self.bits())
    }
    fn range(&self) -> Interval {
        Interval::new(self.lo.to_f64_round(Round::Down), self.hi.to_f64_round(Round::Up))
    }
    fn hull(&self, other: &Self) -> Self {
        self.with(other, |bits| Self::between(bits, self.lo.min_ref(&other.lo), self.hi.max_ref(&other.hi)))
    }
    fn abs(&self) -> Self {
        let larger = self.maximum(&-self.clone());
        if self.contains_zero() { Self::new(Float::new(self.bits()), larger.hi) } else { larger }
    }
    fn minimum(&self, other: &Self) -> Self {
        self.with(other, |bits| Self::between(bits, self.lo.min_ref(&other.lo), self.hi.min_ref(&other.hi)))
    }
    fn maximum(&self, other: &Self) -> Self {
        self.with(other, |bits| Self::between(bits, self.lo.max_ref(&other.lo), self.hi.max_ref(&other.hi)))
    }
    fn ln(&self) -> Self {
        if !self.is_positive() {
            return Self::undefined(self.bits());
        }
        Self::between(self.bits(), self.lo.ln_ref(), self.hi.ln_ref())
    }
    fn sin(&self) -> Self {
        self.wave(0.5, |x| Self::around(x.sin_ref(), self.bits()))
    }
    fn cos(&self) -> Self {
        self.wave(0.0, |x| Self::around(x.cos_ref(), self.bits()))
    }
    fn tan(&self) -> Self {
        if self.may_hold(0.5, 1.0) {
            return Self::undefined(self.bits());
        }
        Self::between(self.bits(), self.lo.tan_ref(), self.hi.tan_ref())
    }
    fn atan2(&self, x: &Self) -> Self {
        let crosses_cut = self.lo < 0 && self.hi >= 0 && x.lo < 0;
        if crosses_cut {
            return self.with(x, |bits| Self::pi(bits).hull(&-Self::pi(bits)));
        }
        let corners = self.at_corners(x, |bits, y, x, round| rounded(bits, y.atan2_ref(x), round));
        if self.contains_zero() && x.contains_zero() { corners.hull(&self.lift(0.0)) } else { corners }
    }
    fn cosh(&self) -> Self {
        let size = self.abs();
        Self::between(self.bits(), size.lo.cosh_ref(), size.hi.cosh_ref())
    }
    fn powi(&self, n: i32) -> Self {
        let size = n.unsigned_abs();
        let base = if size.is_multiple_of(2) { self.abs() } else { self.clone() };
        let power = self.with(self, |bits| Self::between(bits, (&base.lo).pow(size), (&base.hi).pow(size)));
        if n < 0 { self.lift(1.0) / power } else { power }
    }
    fn pow(&self, exponent: &Self) -> Self {
        if !(self.is_positive() || self.lo == 0 && exponent.is_positive()) {
            return Self::undefined(self.bits());
        }
        self.at_corners(exponent, |bits, base, exponent, round| rounded(bits, base.pow(exponent), round))
    }
}
