//! The shape of a triangle whose base has length one.

use crate::arith::{BigInterval, Real, Ring};

/// The apex is (0, 0), and the base runs from (left, height) to (left + 1, height).
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub left: BigInterval,
    pub height: BigInterval,
}

impl Frame {
    /// Exactly these doubles.
    pub fn at(left: f64, height: f64) -> Self {
        Self { left: BigInterval::around(left, 128), height: BigInterval::around(height, 128) }
    }

    pub fn right(&self) -> BigInterval {
        self.left.lift(1.0) + &self.left
    }

    pub fn diameter_squared(&self) -> BigInterval {
        (self.left.sqr().maximum(&self.right().sqr()) + self.height.sqr()).maximum(&self.left.lift(1.0))
    }

    /// About log₂(1/height), and 0 for a fat triangle.
    pub fn thinness(&self) -> u32 {
        self.height.lo().get_exp().map_or(0, |exponent| exponent.min(0).unsigned_abs())
    }
}
