//! The quadratic part of a function on one triangle, with a bound of the rest. See `proofs/quadrature.md`.

use std::array::from_fn;

use super::basis::{BASIS, MODES};
use super::patch::{Patch, TERMS};
use super::sums::{U, larger, length, plus};
use crate::arith::{Ball, Interval, Real, Ring};

/// All norms here are root mean squares over the triangle.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Projection {
    /// Coefficients of the orthonormal polynomials; the first is the mean.
    modes: [f64; MODES],
    /// Bounds the Euclidean distance of `modes` from the true ones.
    error: f64,
    /// The same for the mean alone.
    mean_error: f64,
    /// Bounds the distance of the function from the quadratics.
    tail: f64,
    pub range: Interval,
}

impl Projection {
    /// For a function of which only the range is known.
    pub fn within(range: Interval) -> Self {
        let value = Ball::from(range);
        Self {
            modes: from_fn(|k| if k == 0 { value.mid() } else { 0.0 }),
            error: value.rad(),
            mean_error: value.rad(),
            tail: value.rad(),
            range,
        }
    }

    /// For a triangle inside the box of the patch.
    pub fn of(patch: &Patch, corners: [[Ball; 2]; 3]) -> Self {
        let [x, y] =
            [0, 1].map(|axis| corners.map(|corner| (corner[axis] - patch.centre[axis]) / patch.radius[axis]));
        let slip = plus(x.iter().chain(&y).fold(0.0, |most, c| larger(most, c.rad())), 32.0 * U);
        let basis = &*BASIS;
        let lattice = |c: [Ball; 3]| {
            let (origin, s, t) = (c[0].mid(), c[1].mid() - c[0].mid(), c[2].mid() - c[0].mid());
            from_fn::<_, TERMS, _>(|j| origin + (basis.lattice[0][j] * s + basis.lattice[1][j] * t))
        };
        let values = patch.values(&lattice(x), &lattice(y));
        let mut modes = [0.0; TERMS];
        for (weights, value) in basis.weights.iter().zip(values) {
            (0..TERMS).for_each(|k| modes[k] += weights[k] * value);
        }
        let (size, slope) = (Ball::point(patch.size), Ball::point(patch.slope));
        let of_values = slope * slip + size * (21.0 * U) + f64::MIN_POSITIVE;
        let rounding = (of_values + size * (22.0 * U)) * basis.gain + size * basis.inexactness;
        let error = (rounding + patch.error).mag();
        let tail = plus(length(modes[MODES..].iter().copied()), error);
        if !(slip < 0.01 && tail.is_finite()) {
            return Self::within(patch.range);
        }
        let reach = [x, y]
            .iter()
            .flat_map(|c| [c[1] - c[0], c[2] - c[0]])
            .fold(0.0, |most, step| step.mag().max(most));
        let near = Ball::new(values[0], (slope * reach + of_values + patch.error).mag()).interval();
        let range = if near.is_bounded() { near.intersect(patch.range) } else { patch.range };
        Self { modes: from_fn(|k| modes[k]), error, mean_error: error, tail, range }
    }

    /// From pieces that tile the triangle: their corners (s, t), their shares of the area, and the function on them.
    pub fn join(pieces: &[([[f64; 2]; 3], f64, Self)]) -> Self {
        let restrictions: Vec<_> = pieces.iter().map(|piece| BASIS.restriction(piece.0)).collect();
        let both = || pieces.iter().zip(&restrictions);
        let part = |row: &[Ball; MODES], piece: &Self| {
            let product: Ball = (0..MODES).map(|k| row[k] * piece.modes[k]).sum();
            product.widen((Ball::point(length(row.map(Ball::mag))) * piece.error).mag())
        };
        let modes: [Ball; MODES] =
            from_fn(|i| both().map(|((_, share, piece), rows)| part(&rows[i], piece) * *share).sum());
        let squares = both().map(|((_, share, piece), rows)| {
            let gap = |k: usize| {
                ((0..MODES).map(|i| rows[i][k] * modes[i].mid()).sum::<Ball>() - piece.modes[k]).mag()
            };
            Ball::point(length([plus(length((0..MODES).map(gap)), piece.error), piece.tail])).sqr() * *share
        });
        Self {
            modes: modes.map(Ball::mid),
            error: length(modes.map(Ball::rad)),
            mean_error: modes[0].rad(),
            tail: Interval::point(squares.sum::<Ball>().mag()).sqrt().hi(),
            range: pieces
                .iter()
                .map(|piece| piece.2.range)
                .reduce(|a, b| a.hull(&b))
                .unwrap_or(Interval::UNDEFINED),
        }
    }

    #[inline]
    pub fn mean(&self) -> Ball {
        Ball::new(self.modes[0], self.mean_error)
    }

    /// The mean of the product with λ₀, λ₁, λ₂, 4λ₁λ₂, 4λ₂λ₀ or 4λ₀λ₁, none of which has a norm above 1.
    #[inline(always)]
    pub fn load(&self, shape: usize) -> Ball {
        let loads = &BASIS.loads[shape];
        let part = |k: usize| {
            loads[k] * self.modes[k] + loads[k + 1] * self.modes[k + 1] + loads[k + 2] * self.modes[k + 2]
        };
        if shape < 3 { part(0) } else { part(0) + part(3) }.widen(self.error)
    }

    /// Bounds the distance from the polynomials of degree 0 or 1.
    #[inline]
    pub fn beyond(&self, degree: usize) -> f64 {
        length([plus(length(self.modes[1 + 2 * degree..].iter().copied()), self.error), self.tail])
    }

    /// Roughly the least that [`Self::beyond`] could become.
    pub fn approx_beyond(&self, degree: usize) -> f64 {
        (length(self.modes[1 + 2 * degree..].iter().copied()) - self.error).max(0.0)
    }

    /// Bounds the norm.
    pub fn norm(&self) -> f64 {
        length([self.mean().mag(), self.beyond(0)])
    }
}
