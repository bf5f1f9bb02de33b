//! The two floating-point types of the search.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::arith::{BigInterval, Ring, two_product, two_sum};
use crate::constants::check::Scalar;
use crate::constants::witness::Coefficient;

pub(crate) trait Approx: Scalar + Copy {
    const ONE: Self;
    const EPSILON: f64;

    fn parts(self) -> [f64; 2];
    fn root(self) -> Self;

    fn double(self) -> f64 {
        self.parts()[0]
    }

    fn of(x: f64) -> Self {
        Self::ONE.lift(x)
    }

    /// In separate sums, which the compiler turns into vector instructions.
    #[inline]
    fn dot(a: &[Self], b: &[Self]) -> Self {
        const LANES: usize = 8;
        let length = a.len().min(b.len());
        let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks::<LANES>(), b[..length].as_chunks::<LANES>());
        let mut sums = [Self::of(0.0); LANES];
        for (a, b) in a.iter().zip(b) {
            (0..LANES).for_each(|k| sums[k] = sums[k] + a[k] * b[k]);
        }
        sums.iter_mut().zip(a_rest.iter().zip(b_rest)).for_each(|(sum, (a, b))| *sum = *sum + *a * *b);
        ((sums[0] + sums[1]) + (sums[2] + sums[3])) + ((sums[4] + sums[5]) + (sums[6] + sums[7]))
    }

    /// The shortest decimals within about `tolerance`, which keeps certificates small.
    fn shortened(self, tolerance: f64) -> Coefficient {
        let short = |x: f64| {
            let places = (x.abs() / tolerance).log10().ceil();
            if places >= 0.0 {
                format!("{x:.*e}", places.min(16.0) as usize).parse().unwrap_or(x)
            } else {
                0.0
            }
        };
        match self.parts() {
            [high, low] if low.abs() <= tolerance => Coefficient::One(short(high)),
            [high, low] => Coefficient::Two([high, short(low)]),
        }
    }
}

/// A difference at the level of rounding is zero in truth. On a thin triangle, dividing it by the
/// height would turn noise into energy.
fn flush<T: Approx>(a: T, b: T) -> T {
    if (a - b).double().abs() < 64.0 * T::EPSILON * a.double().abs() { T::of(0.0) } else { a - b }
}

impl Scalar for f64 {
    fn lift_big(&self, x: &BigInterval) -> Self {
        x.mid().to_f64()
    }
    fn to_big(&self) -> BigInterval {
        BigInterval::around(*self, 64)
    }
    #[inline]
    fn cancel(self, other: Self) -> Self {
        flush(self, other)
    }
}

impl Approx for f64 {
    const ONE: Self = 1.0;
    const EPSILON: f64 = f64::EPSILON;

    #[inline]
    fn parts(self) -> [f64; 2] {
        [self, 0.0]
    }
    fn root(self) -> Self {
        self.sqrt()
    }
}

/// The unevaluated sum of two doubles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DoubleDouble(f64, f64);

impl DoubleDouble {
    #[inline]
    fn normal(high: f64, low: f64) -> Self {
        let sum = high + low;
        Self(sum, low - (sum - high))
    }
}

impl Neg for DoubleDouble {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Add for DoubleDouble {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let (high, error) = two_sum(self.0, other.0);
        Self::normal(high, error + (self.1 + other.1))
    }
}

impl Sub for DoubleDouble {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for DoubleDouble {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let (high, error) = two_product(self.0, other.0);
        Self::normal(high, error + (self.0 * other.1 + self.1 * other.0))
    }
}

impl Div for DoubleDouble {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let first = self.0 / other.0;
        Self::normal(first, (self - other * Self(first, 0.0)).0 / other.0)
    }
}

impl Ring for DoubleDouble {
    #[inline]
    fn lift(&self, x: f64) -> Self {
        Self(x, 0.0)
    }
}

impl Scalar for DoubleDouble {
    fn lift_big(&self, x: &BigInterval) -> Self {
        let high = x.mid().to_f64();
        Self(high, (x.mid() - high).to_f64())
    }
    fn to_big(&self) -> BigInterval {
        BigInterval::around(self.0, 128) + BigInterval::around(self.1, 128)
    }
    #[inline]
    fn cancel(self, other: Self) -> Self {
        flush(self, other)
    }
}

impl Approx for DoubleDouble {
    const ONE: Self = Self(1.0, 0.0);
    const EPSILON: f64 = f64::EPSILON * f64::EPSILON;

    #[inline]
    fn parts(self) -> [f64; 2] {
        [self.0, self.1]
    }
    fn root(self) -> Self {
        let first = Self(self.0.sqrt(), 0.0);
        Self::normal(first.0, (self - first * first).0 / (2.0 * first.0))
    }

    /// Leaves the low parts unnormalised until the end, which halves the work.
    #[inline]
    fn dot(a: &[Self], b: &[Self]) -> Self {
        const LANES: usize = 4;
        let length = a.len().min(b.len());
        let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks::<LANES>(), b[..length].as_chunks::<LANES>());
        let (mut high, mut low) = ([0.0; LANES], [0.0; LANES]);
        let mut step = |k: usize, a: Self, b: Self| {
            let (product, error) = two_product(a.0, b.0);
            let (sum, carry) = two_sum(high[k], product);
            (high[k], low[k]) = (sum, low[k] + (carry + (error + (a.0 * b.1 + a.1 * b.0))));
        };
        for (a, b) in a.iter().zip(b) {
            (0..LANES).for_each(|k| step(k, a[k], b[k]));
        }
        a_rest.iter().zip(b_rest).for_each(|(a, b)| step(0, *a, *b));
        let lane = |k: usize| Self(high[k], 0.0) + Self(low[k], 0.0);
        (lane(0) + lane(1)) + (lane(2) + lane(3))
    }
}
