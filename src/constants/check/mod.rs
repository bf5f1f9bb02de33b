//! Proves enclosures of the constants from witnesses.

pub(crate) mod atlas;
mod basis;
pub(crate) mod between;
pub(crate) mod bounds;
pub(crate) mod closed;
pub(crate) mod covering;
pub(crate) mod derived;
mod family;
mod fan;
mod field;
mod frame;
pub(crate) mod gap;
mod modes;
mod needle;
mod problem;
mod rough;
pub(crate) mod row;
mod scalar;
pub(crate) mod shapes;
pub(crate) mod transfer;
mod triangle;

pub(crate) use family::{Family, Tensor, gram};
pub(crate) use fan::{Fan, Side};
pub(crate) use field::{Field, UNIT, add_multiple, product};
pub(crate) use frame::Frame;
pub(crate) use gap::Separation;
pub(crate) use problem::Problem;
pub(crate) use rough::rough_eigenvalue;
pub(crate) use scalar::Scalar;
pub use triangle::Triangle;
pub(crate) use triangle::{Given, Measures};

use super::witness::{Coefficient, Gap, Modes, Witness};
use crate::arith::{BigInterval, Wide};
use crate::{Error, Result};

/// Encloses C², the largest eigenvalue of a problem on a triangle with base one.
///
/// `digits` only chooses the working precision.
pub(crate) fn eigenvalue(
    problem: Problem,
    frame: &Frame,
    witness: &Witness,
    digits: u32,
) -> Result<BigInterval> {
    let separation = separation(problem, frame, &witness.gap)?;
    eigenvalue_beyond(problem, frame, &witness.modes, separation, digits)
}

pub(crate) fn separation(problem: Problem, frame: &Frame, witness: &Gap) -> Result<Separation> {
    match precision(frame, 0) {
        None => gap::prove(problem, frame, witness, Wide::ONE),
        Some(one) => gap::prove(problem, frame, witness, one),
    }
}

/// As [`eigenvalue`], with a separation that is already proved for this problem and frame.
pub(crate) fn eigenvalue_beyond(
    problem: Problem,
    frame: &Frame,
    witness: &Modes,
    separation: Separation,
    digits: u32,
) -> Result<BigInterval> {
    match precision(frame, digits) {
        None => modes::prove(problem, frame, witness, separation, Wide::ONE),
        Some(one) => modes::prove(problem, frame, witness, separation, one),
    }
}

/// The number one in MPFR, where two doubles are too few.
fn precision(frame: &Frame, digits: u32) -> Option<BigInterval> {
    let thinness = frame.thinness().min(1000);
    (digits > 16 || thinness > 34).then(|| BigInterval::around(1, 192 + 3 * thinness))
}

/// The combination of the basis in each component, whose coefficients follow one another.
fn combine<T: Scalar>(
    fan: &Fan<T>,
    basis: &[Field<T>],
    components: usize,
    coefficients: &[Coefficient],
) -> Result<Tensor<T>> {
    if coefficients.len() != components * basis.len() {
        let (found, wanted) = (coefficients.len(), components * basis.len());
        return Err(Error::refused(format!(
            "a function has {found} coefficients, and its space has {wanted}"
        )));
    }
    let numbers: Vec<T> =
        coefficients.iter().map(|&coefficient| fan.one.lift_coefficient(coefficient)).collect();
    Ok(expand(basis, components, &numbers))
}

pub(crate) fn expand<T: Scalar>(basis: &[Field<T>], components: usize, coefficients: &[T]) -> Tensor<T> {
    let mut tensor = vec![Field::default(); components];
    for (index, coefficient) in coefficients.iter().enumerate() {
        tensor[index / basis.len()].add(coefficient, &basis[index % basis.len()]);
    }
    tensor
}

/// `sum` + `factor` · `other`
pub(crate) fn add_tensor<T: Scalar>(mut sum: Tensor<T>, factor: &T, other: &Tensor<T>) -> Tensor<T> {
    sum.iter_mut().zip(other).for_each(|(sum, other)| sum.add(factor, other));
    sum
}

#[cfg(test)]
mod tests;
