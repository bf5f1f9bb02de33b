//! The numbers in which fields are computed.

use std::ops::Div;

use crate::arith::{BigInterval, Ring, Wide};
use crate::constants::witness::Coefficient;

/// The check uses enclosures, the search floating point, and the tests exact rationals.
pub(crate) trait Scalar: Ring + Div<Output = Self> + Send + Sync {
    /// `x`, at the precision of `self`.
    fn lift_big(&self, x: &BigInterval) -> Self;

    fn to_big(&self) -> BigInterval;

    /// `self − other`, where the two may be equal. Floating point may round the result to zero.
    #[inline]
    fn cancel(self, other: Self) -> Self {
        self - other
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self.clone() * other.clone()
    }

    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self = self.clone() + a.times(b);
    }

    fn lift_coefficient(&self, coefficient: Coefficient) -> Self {
        match coefficient {
            Coefficient::One(x) => self.lift(x),
            Coefficient::Two([high, low]) => self.lift(high) + self.lift(low),
        }
    }
}

impl Scalar for Wide {
    fn lift_big(&self, x: &BigInterval) -> Self {
        x.into()
    }
    fn to_big(&self) -> BigInterval {
        self.big()
    }
}

impl Scalar for BigInterval {
    fn lift_big(&self, x: &BigInterval) -> Self {
        x.with_bits(self.bits())
    }
    fn to_big(&self) -> BigInterval {
        self.clone()
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self = a * b + &*self;
    }
}
