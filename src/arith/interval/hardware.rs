//! Outward rounding by inari, which switches the processor's rounding mode.

use super::Interval;

pub const NAME: &str = "inari";

#[inline]
fn to(x: Interval) -> inari::Interval {
    inari::Interval::try_from((x.lo, x.hi)).unwrap_or(inari::Interval::ENTIRE)
}

#[inline]
fn ends(x: inari::Interval) -> (f64, f64) {
    (x.inf(), x.sup())
}

#[inline]
pub fn add(a: Interval, b: Interval) -> (f64, f64) {
    ends(to(a) + to(b))
}

#[inline]
pub fn mul(a: Interval, b: Interval) -> (f64, f64) {
    ends(to(a) * to(b))
}

#[inline]
pub fn div(a: Interval, b: Interval) -> (f64, f64) {
    ends(to(a) / to(b))
}

#[inline]
pub fn sqrt(a: Interval) -> (f64, f64) {
    ends(to(a).sqrt())
}
