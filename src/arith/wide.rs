//! Balls with a midpoint of two doubles: 32 digits, with no allocation. See `proofs/rounding.md`.

use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::Float;

use super::{BigInterval, Real, Ring};

const U: f64 = f64::EPSILON / 2.0;
/// Covers up to thirty roundings in the formula of a radius.
const GROW: f64 = 1.0 + 32.0 * U;
/// Covers underflow, and keeps radii clear of the slow subnormal numbers.
const TINY: f64 = 1e-250;

/// The rounded sum and its exact error (Knuth).
#[inline]
pub(crate) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part = sum - a;
    (sum, (a - (sum - part)) + (b - part))
}

/// The rounded product and its error, which is exact but for underflow.
#[inline]
pub(crate) fn two_product(a: f64, b: f64) -> (f64, f64) {
    (a * b, a.mul_add(b, -(a * b)))
}

/// The numbers within `rad` of `high + low`; undefined if a part is not finite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wide {
    high: f64,
    low: f64,
    rad: f64,
}

impl Wide {
    pub const ONE: Self = Self { high: 1.0, low: 0.0, rad: 0.0 };

    #[inline]
    fn new(high: f64, low: f64, rad: f64) -> Self {
        let (high, low) = two_sum(high, low);
        Self { high, low, rad: rad * GROW }
    }

    /// |midpoint|, but for one rounding.
    #[inline]
    fn size(self) -> f64 {
        self.high.abs() + self.low.abs()
    }

    pub fn big(self) -> BigInterval {
        let exactly = |x: f64| BigInterval::around(x, 128);
        exactly(self.high) + exactly(self.low) + exactly(self.rad).hull(&exactly(-self.rad))
    }
}

impl From<&BigInterval> for Wide {
    fn from(x: &BigInterval) -> Self {
        let high = x.mid().to_f64();
        let low = Float::with_val(x.bits(), x.mid() - high).to_f64();
        let exactly = |part: f64| BigInterval::around(part, 64);
        Self::new(high, low, (x - &exactly(high) - exactly(low)).range().mag())
    }
}

impl Neg for Wide {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low, rad: self.rad }
    }
}

impl Add for Wide {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let (high, error) = two_sum(self.high, other.high);
        let lows = self.low + other.low;
        let low = error + lows;
        Self::new(high, low, self.rad + other.rad + (U * lows.abs() + U * low.abs()))
    }
}

impl Sub for Wide {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let (high, error) = two_product(self.high, other.high);
        let (left, right) = (self.high * other.low, self.low * other.high);
        let cross = left + right;
        let low = error + cross;
        let rounding =
            U * (left.abs() + right.abs() + cross.abs() + low.abs()) + (self.low * other.low).abs();
        let spread = self.size() * other.rad + self.rad * (other.size() + other.rad);
        Self::new(high, low, rounding + spread + TINY)
    }
}

impl Div for Wide {
    type Output = Self;
    /// Guesses a quotient q, and bounds its error by |self − q·other| / |other|.
    fn div(self, other: Self) -> Self {
        let first = self.high / other.high;
        let guess = Self::new(first, (self - other * self.lift(first)).high / other.high, 0.0);
        let residual = self - other * guess;
        let least = other.high.abs() - (other.low.abs() + other.rad) * GROW;
        let least = if least > 0.0 { least } else { f64::NAN };
        Self { rad: ((residual.size() + residual.rad) / least + TINY) * GROW, ..guess }
    }
}

impl Ring for Wide {
    #[inline]
    fn lift(&self, x: f64) -> Self {
        Self { high: x, low: 0.0, rad: 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::arith::tests::{corners, operations, random_interval};

    #[test]
    fn wide_balls_contain_the_exact_results() {
        let mut random = fastrand::Rng::with_seed(7);
        let ends = |x: Wide| {
            let [high, low, rad] = [x.high, x.low, x.rad].map(Rational::from_f64);
            let mid = high? + low?;
            Some([mid.clone() - rad.clone()?, mid + rad?])
        };
        let mut narrow = [0; 4];
        for _ in 0..10_000 {
            let [a, b] = [(); 2].map(|()| {
                let high = random_interval(&mut random, false).lo();
                let rad = [0.0, 0.0, 1e-30, 0.1, 1.0 - 1e-12][random.usize(..5)] * high.abs();
                Wide::new(high, high * U * random.f64(), rad)
            });
            for ((operation, truth), narrow) in operations::<Wide>().into_iter().zip(&mut narrow) {
                let result = operation(a, b);
                let (Some(found), Some(a), Some(b)) = (ends(result), ends(a), ends(b)) else { continue };
                let [lo, hi] = corners(a, b, truth);
                assert!(found[0] <= lo && hi <= found[1], "{result:?}");
                assert!(*result.big().lo() <= lo && *result.big().hi() >= hi);
                *narrow += usize::from(result.rad < 1e-28 * result.high.abs());
            }
        }
        assert!(narrow.iter().all(|&count| count > 1500), "{narrow:?}");
        let third = BigInterval::around(&Rational::from((1, 3)), 200);
        let [lo, hi] = ends(Wide::from(&third)).unwrap();
        assert!(lo <= *third.lo() && hi >= *third.hi() && hi - lo < 1e-32);
    }
}
