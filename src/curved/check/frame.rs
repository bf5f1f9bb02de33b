//! The affine map from the reference triangle to the straight triangle of a cell's vertices.

use super::poly::Poly;
use crate::arith::{Ball, Ring};

pub(super) type Vector = [Ball; 2];

/// x = origin + ξ·legs[0] + η·legs[1].
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub origin: Vector,
    pub legs: [Vector; 2],
    /// Twice the signed area.
    pub det: Ball,
}

impl Frame {
    #[inline]
    pub fn new([origin, a, b]: [Vector; 3]) -> Self {
        let legs = [[a[0] - origin[0], a[1] - origin[1]], [b[0] - origin[0], b[1] - origin[1]]];
        Self { origin, legs, det: legs[0][0] * legs[1][1] - legs[0][1] * legs[1][0] }
    }

    /// The gradients of ξ and η.
    #[inline]
    pub fn inverse(&self) -> [Vector; 2] {
        let ([a, b], scale) = (self.legs, 1.0 / self.det);
        [[b[1] * scale, -b[0] * scale], [-a[1] * scale, a[0] * scale]]
    }

    /// The derivatives by x and y.
    #[inline]
    pub fn gradient(&self, p: &Poly) -> [Poly; 2] {
        let ([by_xi, by_eta], [xi, eta]) = (p.gradient(), self.inverse());
        [0, 1].map(|axis| by_xi.combine(xi[axis], &by_eta, eta[axis]))
    }

    /// The Piola map, which keeps the flux through every curve.
    #[inline]
    pub fn piola(&self, field: &[Poly; 2]) -> [Poly; 2] {
        let scale = 1.0 / self.det;
        [0, 1].map(|axis| field[0].combine(self.legs[0][axis] * scale, &field[1], self.legs[1][axis] * scale))
    }

    /// An upper bound of the square of the longest side.
    #[inline]
    pub fn diameter_square(&self) -> f64 {
        let [a, b] = self.legs;
        let square = |x: Ball, y: Ball| (x.sqr() + y.sqr()).mag();
        let [a, b, c] = [square(a[0], a[1]), square(b[0], b[1]), square(a[0] - b[0], a[1] - b[1])];
        // `max` would forget an undefined side.
        if (a + b + c).is_nan() { f64::NAN } else { a.max(b).max(c) }
    }
}
