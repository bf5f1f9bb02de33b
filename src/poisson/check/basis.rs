//! Orthonormal polynomials on a triangle, worked out in rationals.
//!
//! The inner product is the mean over the triangle, and (s, t) = (λ₁, λ₂).

use std::array::from_fn;
use std::sync::LazyLock;

use rug::{Integer, Rational};

use super::patch::{DEGREE, TERMS};
use crate::arith::{Ball, Interval, Real, Ring};

/// The polynomials of degree at most two.
pub(super) const MODES: usize = 6;

type Polynomial = [Rational; TERMS];

pub(super) struct Basis {
    /// The first modes, as coefficients of 1, s, t, s², st, t².
    pub monomials: [[Ball; MODES]; MODES],
    /// `loads[j][k]` is the mean of mode k times λ₀, λ₁, λ₂, 4λ₁λ₂, 4λ₂λ₀ or 4λ₀λ₁.
    pub loads: [[Ball; MODES]; MODES],
    /// The doubles nearest to s and t on the lattice of degree five.
    pub lattice: [[f64; TERMS]; 2],
    /// `weights[j][k]` is about the share of lattice value j in mode k.
    pub weights: [[f64; TERMS]; TERMS],
    /// Bounds the length of the vector of Σⱼ |weights[j][k]|.
    pub gain: f64,
    /// The same for the errors of the weights.
    pub inexactness: f64,
}

pub(super) static BASIS: LazyLock<Basis> = LazyLock::new(Basis::new);

/// The powers of s and t in each monomial, which are also the points of the lattice.
fn powers() -> [[u32; 2]; TERMS] {
    let mut all = (0..=DEGREE as u32).flat_map(|degree| (0..=degree).map(move |j| [degree - j, j]));
    from_fn(|_| all.next().unwrap_or_default())
}

fn dot(a: &Polynomial, b: &Polynomial) -> Rational {
    a.iter().zip(b).filter(|(x, y)| **x != 0 && **y != 0).map(|(x, y)| Rational::from(x * y)).sum()
}

fn subtract(target: &mut Polynomial, factor: &Rational, other: &Polynomial) {
    target
        .iter_mut()
        .zip(other)
        .filter(|(_, y)| **y != 0)
        .for_each(|(x, y)| *x -= Rational::from(factor * y));
}

fn unit(i: usize) -> Polynomial {
    from_fn(|j| u32::from(i == j).into())
}

/// The Lagrange polynomial of a lattice point: a product of linear factors that vanish at the others.
fn lagrange([i, j]: [u32; 2]) -> Polynomial {
    let (n, powers) = (DEGREE as i32, powers());
    let mut product = unit(0);
    for (count, [constant, s, t]) in
        [(n - (i + j) as i32, [n, -n, -n]), (i as i32, [0, n, 0]), (j as i32, [0, 0, n])]
    {
        for step in 0..count {
            let term = |power: [u32; 2]| {
                powers.iter().position(|&p| p == power).map_or_else(Rational::new, |m| product[m].clone())
            };
            let times = |[a, b]: [u32; 2]| {
                term([a, b]) * (constant - step)
                    + term([a.wrapping_sub(1), b]) * s
                    + term([a, b.wrapping_sub(1)]) * t
            };
            product = powers.map(|power| times(power) / (step + 1));
        }
    }
    product
}

impl Basis {
    fn new() -> Self {
        let (powers, factorial) = (powers(), |n: u32| Integer::from(Integer::factorial(n)));
        let mean = |a: u32, b: u32| Rational::from((factorial(a) * factorial(b) * 2, factorial(a + b + 2)));
        let gram = powers.map(|[a, b]| powers.map(|[c, d]| mean(a + c, b + d)));
        // Each orthogonal polynomial, its means with the monomials, and its squared norm.
        let mut orthogonal: Vec<(Polynomial, Polynomial, Rational)> = Vec::new();
        for i in 0..TERMS {
            let (mut next, mut means) = (unit(i), gram[i].clone());
            for (earlier, its_means, square) in &orthogonal {
                let factor = its_means[i].clone() / square;
                subtract(&mut next, &factor, earlier);
                subtract(&mut means, &factor, its_means);
            }
            let square = means[i].clone();
            orthogonal.push((next, means, square));
        }
        let normalised = |k: usize, value: &Rational| {
            Ball::from(Interval::from(value) / Interval::from(&orthogonal[k].2).sqrt())
        };
        let mode = |k: usize, other: &Polynomial| normalised(k, &dot(&orthogonal[k].1, other));
        let shapes = [
            [1, -1, -1, 0, 0, 0],
            [0, 1, 0, 0, 0, 0],
            [0, 0, 1, 0, 0, 0],
            [0, 0, 0, 0, 4, 0],
            [0, 0, 4, 0, -4, -4],
            [0, 4, 0, -4, -4, 0],
        ];
        let shapes: [Polynomial; MODES] =
            shapes.map(|shape| from_fn(|m| shape.get(m).copied().unwrap_or(0).into()));
        let weights = powers.map(lagrange).map(|shape| from_fn::<_, TERMS, _>(|k| mode(k, &shape)));
        let length = |part: fn(Ball) -> f64| {
            let column =
                |k: usize| weights.iter().map(|row| Interval::point(part(row[k]))).sum::<Interval>().sqr();
            (0..TERMS).map(column).sum::<Interval>().sqrt().hi()
        };
        Self {
            monomials: from_fn(|k| from_fn(|m| normalised(k, &orthogonal[k].0[m]))),
            loads: shapes.map(|shape| from_fn(|k| mode(k, &shape))),
            lattice: [0, 1].map(|axis| powers.map(|power| f64::from(power[axis]) / DEGREE as f64)),
            weights: weights.map(|row| row.map(Ball::mid)),
            gain: length(Ball::mag),
            inexactness: length(Ball::rad),
        }
    }

    /// `restriction(corners)[i][k]` is mode k, on the triangle with these corners (s, t), of mode i.
    pub fn restriction(&self, corners: [[f64; 2]; 3]) -> [[Ball; MODES]; MODES] {
        let corners = corners.map(|corner| corner.map(Ball::point));
        let middles: [[Ball; 2]; 3] =
            from_fn(|a| from_fn(|axis| (corners[(a + 1) % 3][axis] + corners[(a + 2) % 3][axis]) * 0.5));
        self.monomials.map(|c| {
            let value = |[s, t]: [Ball; 2]| c[0] + s * (c[1] + s * c[3] + t * c[4]) + t * (c[2] + t * c[5]);
            let ends = corners.map(value);
            let bulges: [Ball; 3] =
                from_fn(|a| value(middles[a]) - (ends[(a + 1) % 3] + ends[(a + 2) % 3]) * 0.5);
            from_fn(|k| (0..3).map(|a| ends[a] * self.loads[a][k] + bulges[a] * self.loads[3 + a][k]).sum())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_modes_are_orthonormal() {
        let whole = BASIS.restriction([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]);
        for (i, row) in whole.iter().enumerate() {
            for (k, entry) in row.iter().enumerate() {
                assert!(entry.interval().contains(f64::from(i == k)) && entry.rad() < 1e-12, "{i} {k}");
            }
        }
    }

    #[test]
    fn the_weights_keep_the_norm_of_a_quintic() {
        // The mean of (s³t²)² is 2·6!·4!/12!.
        let value = |j: usize| BASIS.lattice[0][j].powi(3) * BASIS.lattice[1][j].powi(2);
        let square: f64 =
            (0..TERMS).map(|k| (0..TERMS).map(|j| BASIS.weights[j][k] * value(j)).sum::<f64>().powi(2)).sum();
        assert!((square * 13860.0 - 1.0).abs() < 1e-12);
    }
}
