//! Functions Σ sᵉ·P(u) on a triangle that is cut into sectors from its apex.

use std::collections::BTreeMap;

use super::Scalar;

/// An exponent e, counted in these parts of one.
pub(crate) const UNIT: i32 = 64;

/// A polynomial in t ∈ [−1, 1] for each sector and exponent. See [`super::Fan`] for s, u and t.
#[derive(Clone, Debug)]
pub(crate) struct Field<T> {
    pub terms: BTreeMap<(usize, i32), Vec<T>>,
}

impl<T> Default for Field<T> {
    fn default() -> Self {
        Self { terms: BTreeMap::new() }
    }
}

/// Adds `factor` · t^`shift` · `other` to the polynomial `sum`.
#[inline]
pub(crate) fn add_multiple<T: Scalar>(sum: &mut Vec<T>, factor: &T, other: &[T], shift: usize) {
    if sum.len() < other.len() + shift {
        sum.resize(other.len() + shift, factor.lift(0.0));
    }
    sum[shift..].iter_mut().zip(other).for_each(|(total, term)| total.add_product(factor, term));
}

pub(crate) fn product<T: Scalar>(a: &[T], b: &[T]) -> Vec<T> {
    let mut sum = Vec::with_capacity(a.len() + b.len());
    a.iter().enumerate().for_each(|(shift, factor)| add_multiple(&mut sum, factor, b, shift));
    sum
}

pub(crate) fn derivative<T: Scalar>(polynomial: &[T]) -> Vec<T> {
    polynomial.iter().enumerate().skip(1).map(|(i, term)| term.times(&term.lift(i as f64))).collect()
}

/// The value at t = 1, or at t = −1.
pub(crate) fn end_value<T: Scalar>(polynomial: &[T], upper: bool, zero: T) -> T {
    let signed = polynomial
        .iter()
        .enumerate()
        .map(|(i, term)| if upper || i % 2 == 0 { term.clone() } else { -term.clone() });
    signed.fold(zero, T::add)
}

impl<T: Scalar> Field<T> {
    pub fn add_term(&mut self, sector: usize, exponent: i32, factor: &T, polynomial: &[T]) {
        if !polynomial.is_empty() {
            add_multiple(self.terms.entry((sector, exponent)).or_default(), factor, polynomial, 0);
        }
    }

    /// Adds `factor` · `other`.
    pub fn add(&mut self, factor: &T, other: &Self) {
        for (&(sector, exponent), polynomial) in &other.terms {
            self.add_term(sector, exponent, factor, polynomial);
        }
    }

    pub fn scaled(&self, factor: &T) -> Self {
        let mut result = Self::default();
        result.add(factor, self);
        result
    }

    /// Replaces each polynomial by its image under `f`, and lowers its exponent by one.
    pub fn lower(&self, f: impl Fn(usize, i32, &[T]) -> Vec<T>) -> Self {
        let images = self
            .terms
            .iter()
            .map(|(&(sector, e), polynomial)| ((sector, e - UNIT), f(sector, e, polynomial)));
        // A constant has no derivative; keeping its zero would leave an exponent that cannot be integrated.
        Self { terms: images.filter(|((_, e), image)| *e != -UNIT && !image.is_empty()).collect() }
    }
}
