//! Outward rounding on any IEEE 754 processor, with the same results as inari.
//!
//! Each operation is rounded to nearest, and the exact sign of its error says whether to step to
//! the next double. Near underflow and overflow that error may not be a double, and MPFR decides.

use rug::{Assign, Float, float::Round, ops::AssignRound};

use super::Interval;

pub const NAME: &str = "portable";

#[inline]
fn is_moderate(x: f64) -> bool {
    (1e-140..1e140).contains(&x.abs())
}

/// The doubles around `nearest + e`, for a rounding error e with the sign of `error`.
#[inline]
fn around(nearest: f64, error: f64) -> (f64, f64) {
    (
        if error < 0.0 { nearest.next_down() } else { nearest },
        if error > 0.0 { nearest.next_up() } else { nearest },
    )
}

#[cold]
fn by_mpfr<T>(value: impl Fn() -> T) -> (f64, f64)
where
    Float: AssignRound<T, Round = Round, Ordering = std::cmp::Ordering>,
{
    let end = |round| Float::with_val_round(f64::MANTISSA_DIGITS, value(), round).0.to_f64_round(round);
    (end(Round::Down), end(Round::Up))
}

fn exactly(x: f64) -> Float {
    let mut float = Float::new(f64::MANTISSA_DIGITS);
    float.assign(x);
    float
}

#[inline]
fn sum(a: f64, b: f64) -> (f64, f64) {
    let nearest = a + b;
    if nearest.is_finite() {
        let (large, small) = if a.abs() >= b.abs() { (a, b) } else { (b, a) };
        around(nearest, small - (nearest - large))
    } else {
        let (a, b) = (exactly(a), exactly(b));
        by_mpfr(|| &a + &b)
    }
}

#[inline]
fn product(a: f64, b: f64) -> (f64, f64) {
    if is_moderate(a) && is_moderate(b) {
        around(a * b, a.mul_add(b, -(a * b)))
    } else if a == 0.0 || b == 0.0 {
        // An infinite end is a limit, not a member.
        (0.0, 0.0)
    } else {
        let (a, b) = (exactly(a), exactly(b));
        by_mpfr(|| &a * &b)
    }
}

/// For b > 0.
#[inline]
fn quotient(a: f64, b: f64) -> (f64, f64) {
    if (a == 0.0 || is_moderate(a)) && is_moderate(b) {
        around(a / b, (-(a / b)).mul_add(b, a))
    } else {
        let (a, b) = (exactly(a), exactly(b));
        by_mpfr(|| &a / &b)
    }
}

#[inline]
fn root(a: f64) -> (f64, f64) {
    if a == 0.0 || is_moderate(a) {
        around(a.sqrt(), (-a.sqrt()).mul_add(a.sqrt(), a))
    } else {
        let a = exactly(a);
        by_mpfr(|| a.sqrt_ref())
    }
}

#[inline]
pub fn add(a: Interval, b: Interval) -> (f64, f64) {
    (sum(a.lo, b.lo).0, sum(a.hi, b.hi).1)
}

#[inline]
pub fn mul(a: Interval, b: Interval) -> (f64, f64) {
    let (a, b) = if b.hi <= 0.0 { (-a, -b) } else { (a, b) };
    if b.lo >= 0.0 {
        (
            product(a.lo, if a.lo < 0.0 { b.hi } else { b.lo }).0,
            product(a.hi, if a.hi < 0.0 { b.lo } else { b.hi }).1,
        )
    } else {
        (product(a.lo, b.hi).0.min(product(a.hi, b.lo).0), product(a.lo, b.lo).1.max(product(a.hi, b.hi).1))
    }
}

/// For a divisor without zero.
#[inline]
pub fn div(a: Interval, b: Interval) -> (f64, f64) {
    let (a, b) = if b.hi < 0.0 { (-a, -b) } else { (a, b) };
    (
        quotient(a.lo, if a.lo < 0.0 { b.lo } else { b.hi }).0,
        quotient(a.hi, if a.hi < 0.0 { b.hi } else { b.lo }).1,
    )
}

#[inline]
pub fn sqrt(a: Interval) -> (f64, f64) {
    (root(a.lo).0, root(a.hi).1)
}
