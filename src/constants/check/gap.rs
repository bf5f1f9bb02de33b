//! A rough bound of all eigenvalues but the first few. See `proofs/eigenvalues.md`.

use super::family::{Matrix, Tensor, gram};
use super::field::Field;
use super::{Fan, Frame, Problem, Scalar, add_tensor, combine};
use crate::arith::{BigInterval, Ring};
use crate::constants::witness::{Gap, Row};
use crate::{Error, Result};

pub(crate) const MAX_GAP_DEGREE: usize = 10;

/// The proved fact that at most `above` eigenvalues exceed `bound`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Separation {
    pub(super) above: usize,
    pub(super) bound: f64,
}

/// δ², with ‖value − its projection on polynomials of this degree‖² ≤ δ² ‖derivative‖².
pub(crate) fn tail(problem: Problem, frame: &Frame, degree: usize) -> BigInterval {
    let diameter_squared = frame.diameter_squared().with_bits(64);
    let of_degree = |n: usize| &diameter_squared / &diameter_squared.lift((4 * (n + 1) * (n + 3)) as f64);
    if problem.skips_a_derivative() { of_degree(degree) * of_degree(0) } else { of_degree(degree) }
}

/// Each polynomial of the degree in each component, lowest degrees first.
pub(crate) fn loads<T: Scalar>(problem: Problem, fan: &Fan<T>, degree: usize) -> Vec<Tensor<T>> {
    let components = problem.load_components();
    let in_component = |q: &Field<T>, k| {
        (0..components).map(|c| if c == k { q.clone() } else { Field::default() }).collect()
    };
    fan.load_basis(degree).iter().flat_map(|q| (0..components).map(|k| in_component(q, k))).collect()
}

/// The polynomial stream functions that go with loads of this degree.
pub(crate) fn stream_rows(degree: usize) -> Vec<Row> {
    (2..=degree + 2).map(|e| Row(e as f64, e)).collect()
}

pub(super) fn prove<T: Scalar>(problem: Problem, frame: &Frame, gap: &Gap, one: T) -> Result<Separation> {
    if !(1..=MAX_GAP_DEGREE).contains(&gap.degree) {
        return Err(Error::refused(format!("the degree of a gap must lie between 1 and {MAX_GAP_DEGREE}")));
    }
    let fan = Fan::new(frame, &[], one)?;
    let (loads, streams) = (loads(problem, &fan, gap.degree), fan.stream_basis(&stream_rows(gap.degree))?);
    if gap.streams.len() != loads.len() {
        return Err(Error::refused("the gap needs one stream function for each load"));
    }
    let flux = |(load, coefficients): (_, &Vec<_>)| {
        let stream = combine(&fan, &streams, problem.stream_components(), coefficients)?;
        Ok(add_tensor(problem.flux(&fan, load), &fan.one, &problem.null_flux(&fan, &stream)))
    };
    let fluxes = loads.iter().zip(&gap.streams).map(flux).collect::<Result<Vec<_>>>()?;
    let room = BigInterval::around(gap.bound, 64) - tail(problem, frame, gap.degree);
    let scale = fan.one.lift_big(&room);
    let difference = |(b, s): (Vec<T>, Vec<T>)| b.iter().zip(s).map(|(b, s)| b.times(&scale) - s).collect();
    let matrix = gram(&fan, &loads).into_iter().zip(gram(&fan, &fluxes)).map(difference).collect();
    if room.is_positive() && negative_eigenvalues(matrix).is_some_and(|count| count <= gap.above) {
        return Ok(Separation { above: gap.above, bound: gap.bound });
    }
    Err(Error::refused(format!(
        "the witness does not show that at most {} eigenvalues exceed its gap",
        gap.above
    )))
}

/// The inertia of a symmetric matrix, from its lower triangle, if every pivot has a proved sign.
pub(super) fn negative_eigenvalues<T: Scalar>(mut matrix: Matrix<T>) -> Option<usize> {
    let mut negative = 0;
    // The last rows come first: high degrees give safely positive pivots.
    while let Some(mut row) = matrix.pop() {
        let pivot = row.pop()?;
        let range = pivot.to_big();
        if !range.is_bounded() || range.contains_zero() {
            return None;
        }
        negative += usize::from(!range.is_positive());
        let inverse = pivot.lift(-1.0) / pivot;
        for (target, entry) in matrix.iter_mut().zip(&row) {
            let factor = entry.times(&inverse);
            target.iter_mut().zip(&row).for_each(|(target, other)| target.add_product(&factor, other));
        }
    }
    Some(negative)
}
