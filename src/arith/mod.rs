//! Arithmetic that encloses. The rounding model is in `proofs/rounding.md`.

#[macro_use]
mod real;
mod ball;
mod big;
pub(crate) mod decimal;
mod enclosure;
mod interval;
mod taylor;
mod wide;

pub(crate) use ball::Ball;
pub(crate) use big::BigInterval;
pub use enclosure::Enclosure;
pub(crate) use interval::Interval;
pub(crate) use real::{Exact, Real, Ring};
pub(crate) use taylor::{Series, Series2, Taylor};
pub(crate) use wide::{Wide, two_product, two_sum};

#[cfg(test)]
mod tests;
