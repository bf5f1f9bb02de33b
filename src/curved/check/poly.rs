//! Polynomials in the reference coordinates (ξ, η) of a cell, and their integrals.

use std::ops::{Add, Mul, Sub};
use std::sync::LazyLock;

use crate::arith::Ball;

pub(super) const MAX_DEGREE: usize = 5;

/// The number of monomials up to a degree.
pub(super) const fn count(degree: usize) -> usize {
    (degree + 1) * (degree + 2) / 2
}

/// The place of ξᵃ ηᵇ.
pub(super) const fn index(a: usize, b: usize) -> usize {
    (a + b) * (a + b + 1) / 2 + b
}

/// The exponents of the monomials up to a degree, in their order.
pub(super) fn exponents(degree: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..=degree).flat_map(|total| (0..=total).map(move |b| (total - b, b)))
}

#[derive(Clone, Debug)]
pub(super) struct Poly {
    degree: usize,
    terms: [Ball; count(MAX_DEGREE)],
}

impl Poly {
    /// From the coefficients of 1, ξ, η, ξ², ξη, … up to a whole degree.
    #[inline]
    pub fn new(given: &[Ball]) -> Self {
        let mut terms = [Ball::ZERO; count(MAX_DEGREE)];
        terms[..given.len()].copy_from_slice(given);
        Self { degree: (0..MAX_DEGREE).find(|&d| count(d) >= given.len()).unwrap_or(MAX_DEGREE), terms }
    }

    pub fn degree(&self) -> usize {
        self.degree
    }

    #[inline]
    pub fn terms(&self) -> &[Ball] {
        &self.terms[..count(self.degree)]
    }

    /// a·self + b·other.
    #[inline]
    pub fn combine(&self, a: Ball, other: &Self, b: Ball) -> Self {
        self.zip(other, |x, y| a * x + b * y)
    }

    /// The derivatives by ξ and η.
    #[inline]
    pub fn gradient(&self) -> [Self; 2] {
        let zero = Self { degree: self.degree.saturating_sub(1), terms: [Ball::ZERO; count(MAX_DEGREE)] };
        let mut gradient = [zero.clone(), zero];
        if self.degree > 0 {
            for (i, (a, b)) in exponents(self.degree - 1).enumerate() {
                gradient[0].terms[i] = self.terms[index(a + 1, b)] * (a + 1) as f64;
                gradient[1].terms[i] = self.terms[index(a, b + 1)] * (b + 1) as f64;
            }
        }
        gradient
    }

    pub fn at(&self, [xi, eta]: [Ball; 2]) -> Ball {
        let power = |x: Ball, n: usize| (0..n).fold(Ball::ONE, |product, _| product * x);
        exponents(self.degree).zip(self.terms).map(|((a, b), c)| c * power(xi, a) * power(eta, b)).sum()
    }

    #[inline]
    fn zip(&self, other: &Self, f: impl Fn(Ball, Ball) -> Ball) -> Self {
        let mut result = Self { degree: self.degree.max(other.degree), terms: self.terms };
        for (x, &y) in result.terms[..count(result.degree)].iter_mut().zip(&other.terms) {
            *x = f(*x, y);
        }
        result
    }
}

impl Add for &Poly {
    type Output = Poly;
    #[inline]
    fn add(self, other: Self) -> Poly {
        self.zip(other, Ball::add)
    }
}

impl Sub for &Poly {
    type Output = Poly;
    #[inline]
    fn sub(self, other: Self) -> Poly {
        self.zip(other, Ball::sub)
    }
}

impl Mul for &Poly {
    type Output = Poly;
    /// The degrees must add up to [`MAX_DEGREE`] at most.
    #[inline]
    fn mul(self, other: Self) -> Poly {
        let mut terms = [Ball::ZERO; count(MAX_DEGREE)];
        for ((a, b), &x) in exponents(self.degree).zip(self.terms()) {
            for ((c, d), &y) in exponents(other.degree).zip(other.terms()) {
                terms[index(a + c, b + d)] += x * y;
            }
        }
        Poly { degree: self.degree + other.degree, terms }
    }
}

/// The integrals of the monomials over a cell, in its reference coordinates.
pub(super) struct Moments(pub Vec<Ball>);

impl Moments {
    /// Those of the reference triangle: a! b! / (a + b + 2)!.
    pub fn straight() -> &'static Self {
        static TABLE: LazyLock<Moments> = LazyLock::new(|| {
            let factorial = |n: usize| Ball::point((1..=n).product::<usize>() as f64);
            let moment = |(a, b)| factorial(a) * factorial(b) / factorial(a + b + 2);
            Moments(exponents(2 * MAX_DEGREE).map(moment).collect())
        });
        &TABLE
    }

    #[inline]
    pub fn area(&self) -> Ball {
        self.0[0]
    }

    #[inline]
    pub fn integral(&self, p: &Poly) -> Ball {
        p.terms().iter().zip(&self.0[..p.terms().len()]).map(|(&c, &moment)| c * moment).sum()
    }

    /// The integral of a product.
    pub fn inner(&self, p: &Poly, q: &Poly) -> Ball {
        let mut total = Ball::ZERO;
        for ((a, b), &c) in exponents(p.degree).zip(p.terms()) {
            let mut row = Ball::ZERO;
            for degree in 0..=q.degree {
                let terms = &q.terms[index(degree, 0)..count(degree)];
                for (&term, &moment) in terms.iter().zip(&self.0[index(a + degree, b)..]) {
                    row += term * moment;
                }
            }
            total += c * row;
        }
        total
    }
}
