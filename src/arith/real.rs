//! What an expression needs of a number type.

use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::Rational;

use super::Interval;

/// A rational constant, with its double enclosure worked out once.
#[derive(Clone, Debug)]
pub(crate) struct Exact {
    value: Rational,
    interval: Interval,
}

impl Exact {
    pub fn new(value: Rational) -> Self {
        let interval = Interval::from(&value);
        Self { value, interval }
    }

    pub fn value(&self) -> &Rational {
        &self.value
    }

    pub fn interval(&self) -> Interval {
        self.interval
    }
}

/// Sums, differences and products.
pub(crate) trait Ring:
    Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    /// The double `x` as a number of the same precision and order as `self`.
    fn lift(&self, x: f64) -> Self;

    /// The square, which intervals know to be nonnegative.
    #[inline]
    fn sqr(&self) -> Self {
        self.clone() * self.clone()
    }
}

/// The functions of the expression language.
///
/// Outside its domain a function gives an undefined value, which every later operation keeps.
/// `f64` implements this for the searches, and encloses nothing.
pub(crate) trait Real: Ring + Div<Output = Self> {
    fn lift_exact(&self, x: &Exact) -> Self;
    fn lift_pi(&self) -> Self;
    /// The value, in doubles.
    fn range(&self) -> Interval;
    /// A number that encloses both.
    fn hull(&self, other: &Self) -> Self;
    fn abs(&self) -> Self;
    fn minimum(&self, other: &Self) -> Self;
    fn maximum(&self, other: &Self) -> Self;
    fn sqrt(&self) -> Self;
    fn exp(&self) -> Self;
    fn ln(&self) -> Self;
    fn sin(&self) -> Self;
    fn cos(&self) -> Self;
    fn tan(&self) -> Self;
    fn atan(&self) -> Self;
    /// The angle of the point (`x`, `self`) in (−π, π], and 0 at the origin.
    fn atan2(&self, x: &Self) -> Self;
    fn sinh(&self) -> Self;
    fn cosh(&self) -> Self;
    fn tanh(&self) -> Self;
    fn powi(&self, n: i32) -> Self;
    /// Defined for a positive base, and for the base 0 with a positive exponent.
    fn pow(&self, exponent: &Self) -> Self;
}

/// Implements methods of one argument by one rule, in which `$f` is the method's name.
macro_rules! forward_functions {
    ($($name:ident)* => $rule:ident) => {
        $(fn $name(&self) -> Self { $rule!(self, $name) })*
    };
}

/// Derives `+=` and its like, mixed operations with doubles, and sums for a `Copy` number.
macro_rules! derive_operators {
    ($t:ty) => {
        derive_operators!($t, Add add AddAssign add_assign);
        derive_operators!($t, Sub sub SubAssign sub_assign);
        derive_operators!($t, Mul mul MulAssign mul_assign);
        derive_operators!($t, Div div DivAssign div_assign);
        impl std::iter::Sum for $t {
            #[inline]
            fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
                terms.fold(Self::ZERO, |sum, term| sum + term)
            }
        }
        impl From<f64> for $t {
            #[inline]
            fn from(x: f64) -> Self {
                Self::point(x)
            }
        }
    };
    ($t:ty, $Op:ident $op:ident $Assign:ident $assign:ident) => {
        impl std::ops::$Op<f64> for $t {
            type Output = $t;
            #[inline]
            fn $op(self, other: f64) -> $t {
                std::ops::$Op::$op(self, <$t>::point(other))
            }
        }
        impl std::ops::$Op<$t> for f64 {
            type Output = $t;
            #[inline]
            fn $op(self, other: $t) -> $t {
                std::ops::$Op::$op(<$t>::point(self), other)
            }
        }
        impl<T: Into<$t>> std::ops::$Assign<T> for $t {
            #[inline]
            fn $assign(&mut self, other: T) {
                *self = <$t as std::ops::$Op>::$op(*self, other.into());
            }
        }
    };
}

impl Ring for f64 {
    #[inline]
    fn lift(&self, x: f64) -> Self {
        x
    }
}

macro_rules! of_double {
    ($x:ident, $name:ident) => {
        f64::$name(*$x)
    };
}

impl Real for f64 {
    forward_functions!(abs sqrt exp ln sin cos tan atan sinh cosh tanh => of_double);

    fn lift_exact(&self, x: &Exact) -> Self {
        x.interval.mid()
    }
    fn lift_pi(&self) -> Self {
        std::f64::consts::PI
    }
    fn range(&self) -> Interval {
        Interval::point(*self)
    }
    fn hull(&self, other: &Self) -> Self {
        self.midpoint(*other)
    }
    fn minimum(&self, other: &Self) -> Self {
        if self.is_nan() || self < other { *self } else { *other }
    }
    fn maximum(&self, other: &Self) -> Self {
        if self.is_nan() || self > other { *self } else { *other }
    }
    fn atan2(&self, x: &Self) -> Self {
        // Adding zero turns −0 into +0, so that the cut has the value π.
        f64::atan2(*self + 0.0, *x + 0.0)
    }
    fn powi(&self, n: i32) -> Self {
        f64::powi(*self, n)
    }
    fn pow(&self, exponent: &Self) -> Self {
        self.powf(*exponent)
    }
}
