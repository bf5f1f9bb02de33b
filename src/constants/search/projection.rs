//! Least squares in a set of fields that may be nearly dependent.

use super::approx::Approx;
use crate::constants::check::{Family, Fan, Field, Tensor};
use crate::constants::witness::Coefficient;

/// The image under `operator` of each basis function in each component.
pub(super) fn images<T: Approx>(
    basis: &[Field<T>],
    components: usize,
    operator: impl Fn(&Tensor<T>) -> Tensor<T>,
) -> Vec<Tensor<T>> {
    let image = |k: usize, function: &Field<T>| {
        let mut tensor = vec![Field::default(); components];
        tensor[k] = function.clone();
        operator(&tensor)
    };
    (0..components)
        .flat_map(|k| basis.iter().map(move |function| (k, function)))
        .map(|(k, f)| image(k, f))
        .collect()
}

/// A Cholesky factor L of the scaled and slightly shifted Gram matrix, stored by its skyline.
pub(super) struct Projection<'a, T> {
    family: Family<'a, T>,
    /// The member of each row, and the reciprocal of its norm.
    order: Vec<(usize, T)>,
    /// The first column of each row, its entries before the diagonal, and the inverse of that.
    rows: Vec<(usize, Vec<T>, T)>,
}

/// The sectors and components that a member touches, as sets of bits.
fn support<T>(tensor: &Tensor<T>) -> (u128, u8) {
    let keys = tensor.iter().enumerate().flat_map(|(c, field)| field.terms.keys().map(move |key| (key.0, c)));
    keys.fold((0, 0), |(sectors, components), (sector, c)| (sectors | 1 << sector, components | 1 << c))
}

impl<'a, T: Approx> Projection<'a, T> {
    /// The shift hides directions that rounding cannot tell apart. Two doubles have digits to spare,
    /// so there it grows until no pivot fails.
    pub fn new(fan: &'a Fan<T>, members: &'a [Tensor<T>]) -> Self {
        let mut shift = 64.0 * T::EPSILON;
        loop {
            match Self::factor(fan, members, shift, shift < 1e-24) {
                Some(this) => return this,
                None => shift *= 1024.0,
            }
        }
    }

    /// A member whose pivot fails is dropped, unless that is to end the attempt.
    fn factor(fan: &'a Fan<T>, members: &'a [Tensor<T>], shift: f64, is_strict: bool) -> Option<Self> {
        let supports: Vec<_> = members.iter().map(support).collect();
        let mut sorted: Vec<usize> = (0..members.len()).collect();
        // Rows of a full matrix do not meet, and wide functions go last, to keep the skyline low.
        sorted.sort_by_key(|&i| {
            let (sectors, components) = supports[i];
            let span = 127 + sectors.trailing_zeros() - sectors.leading_zeros().min(127);
            (components & 3 == 0 && members[i].len() == 4, sectors.count_ones() > 2, span)
        });
        let mut this = Self { family: Family::new(fan, members), order: Vec::new(), rows: Vec::new() };
        for &member in &sorted {
            let meets = |other: usize| {
                supports[member].0 & supports[other].0 != 0 && supports[member].1 & supports[other].1 != 0
            };
            let product = this.family.against(&members[member]);
            let energy = product(member);
            let scale = if energy.double() > 0.0 { T::ONE / energy.root() } else { T::of(0.0) };
            let first = this.order.iter().position(|&(other, _)| meets(other)).unwrap_or(this.order.len());
            let entry = |&(other, by): &(usize, T)| {
                if meets(other) { product(other) * by * scale } else { T::of(0.0) }
            };
            let mut row: Vec<T> = this.order[first..].iter().map(entry).collect();
            this.substitute(first, &mut row);
            let pivot = T::ONE + T::of(shift) - T::dot(&row, &row);
            let inverse = match pivot.double() > shift / 2.0 {
                true => T::ONE / pivot.root(),
                false if is_strict => return None,
                false => T::of(0.0),
            };
            drop(product);
            this.order.push((member, scale));
            this.rows.push((first, row, inverse));
        }
        Some(this)
    }

    /// Solves L z = b in place, for a b that vanishes before `first`.
    fn substitute(&self, first: usize, b: &mut [T]) {
        for (k, (start, row, inverse)) in self.rows[first..].iter().enumerate() {
            let from = first.max(*start);
            b[k] = (b[k] - T::dot(&row[from - start..], &b[from - first..k])) * *inverse;
        }
    }

    /// The coordinates of the projection of `tensor` in an orthonormal basis.
    pub fn coordinates(&self, tensor: &Tensor<T>) -> Vec<T> {
        let product = self.family.against(tensor);
        let mut z: Vec<T> = self.order.iter().map(|&(member, scale)| product(member) * scale).collect();
        self.substitute(0, &mut z);
        z
    }

    /// The coefficients of the members in the field with these coordinates.
    pub fn coefficients(&self, mut z: Vec<T>) -> Vec<T> {
        let mut coefficients = vec![T::of(0.0); z.len()];
        for (k, (start, row, inverse)) in self.rows.iter().enumerate().rev() {
            let solved = z[k] * *inverse;
            z[*start..k].iter_mut().zip(row).for_each(|(z, entry)| *z = *z - solved * *entry);
            coefficients[self.order[k].0] = solved * self.order[k].1;
        }
        coefficients
    }

    /// The coefficients of the field that leaves the least norm when added to `tensor`.
    pub fn correction(&self, tensor: &Tensor<T>) -> Vec<T> {
        self.coefficients(self.coordinates(tensor).into_iter().map(T::neg).collect())
    }

    /// Rounds each coefficient so that the field moves by about `tolerance`.
    pub fn shorten(&self, coefficients: &[T], tolerance: f64) -> Vec<Coefficient> {
        let each = tolerance / (coefficients.len() as f64).sqrt();
        let mut short = vec![Coefficient::One(0.0); coefficients.len()];
        for &(member, scale) in &self.order {
            short[member] = coefficients[member].shortened(each * scale.double());
        }
        short
    }
}
