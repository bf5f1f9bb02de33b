//! Finds a gap in the spectrum, and first guesses of the modes above it.

use nalgebra::DMatrix;

use super::approx::{Approx, DoubleDouble};
use super::projection::{Projection, images};
use crate::Result;
use crate::arith::Real;
use crate::constants::check::{
    Fan, Field, Frame, Problem, Tensor, UNIT, add_multiple, add_tensor, expand, gap, gram, product,
};
use crate::constants::witness::Gap;

/// The eigenvalues of a symmetric matrix, largest first, with their eigenvectors.
pub(super) fn eigenpairs(size: usize, lower: impl Fn(usize, usize) -> f64) -> Vec<(f64, Vec<f64>)> {
    let matrix = DMatrix::from_fn(size, size, |i, j| lower(i.max(j), i.min(j)));
    let finite = matrix.iter().all(|x| x.is_finite());
    let Some(eigen) = finite.then(|| matrix.try_symmetric_eigen(f64::EPSILON, 10_000)).flatten() else {
        return Vec::new();
    };
    let vectors = eigen.eigenvectors.column_iter().map(|column| column.iter().copied().collect());
    let mut pairs: Vec<(f64, Vec<f64>)> = eigen.eigenvalues.iter().copied().zip(vectors).collect();
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    pairs
}

/// The spectrum as loads of one degree see it.
#[derive(Clone)]
pub(crate) struct Outline {
    /// Its count and bound are still to be chosen.
    gap: Gap,
    tail: f64,
    /// Each estimate of an eigenvalue, with its combination of the loads.
    pub pairs: Vec<(f64, Vec<f64>)>,
}

impl Outline {
    pub fn new<T: Approx>(problem: Problem, frame: &Frame, degree: usize) -> Result<Self> {
        let fan = Fan::new(frame, &[], T::ONE)?;
        let (loads, basis) =
            (gap::loads(problem, &fan, degree), fan.stream_basis(&gap::stream_rows(degree))?);
        let components = problem.stream_components();
        let members = images(&basis, components, |stream| problem.null_flux(&fan, stream));
        let projection = Projection::new(&fan, &members);
        let norms: Vec<f64> =
            gram(&fan, &loads).iter().enumerate().map(|(i, row)| row[i].double().sqrt()).collect();
        let (mut streams, mut fluxes) = (Vec::new(), Vec::<Tensor<T>>::new());
        for (load, norm) in loads.iter().zip(&norms) {
            let flux = problem.flux(&fan, load);
            let short = projection
                .shorten(&projection.correction(&flux), 2e-3 * norm * 0.2f64.powi(problem.order() as i32));
            let stream: Vec<T> =
                short.iter().map(|&coefficient| T::ONE.lift_coefficient(coefficient)).collect();
            fluxes.push(add_tensor(
                flux,
                &T::ONE,
                &problem.null_flux(&fan, &expand(&basis, components, &stream)),
            ));
            streams.push(short);
        }
        let energies = gram(&fan, &fluxes);
        let mut pairs = eigenpairs(loads.len(), |i, j| energies[i][j].double() / (norms[i] * norms[j]));
        pairs
            .iter_mut()
            .for_each(|(_, vector)| vector.iter_mut().zip(&norms).for_each(|(y, norm)| *y /= norm));
        let tail = gap::tail(problem, frame, degree).range().hi();
        Ok(Self { gap: Gap { above: 0, bound: 0.0, degree, streams }, tail, pairs })
    }

    /// The outline of the lowest degree that shows a clear gap, with the number of modes above it.
    pub fn with_gap(problem: Problem, frame: &Frame) -> Option<(Self, usize)> {
        [(4, 0.85, 4), (5, 0.88, 4), (6, 0.92, 6), (8, 0.97, 8)].into_iter().find_map(
            |(degree, ratio, most)| {
                let outline = if degree <= 5 { Self::new::<f64> } else { Self::new::<DoubleDouble> }(
                    problem, frame, degree,
                )
                .ok()?;
                outline.modes_before_drop(ratio, most).map(|count| (outline, count))
            },
        )
    }

    /// A bound that all but the first `above` eigenvalues should keep.
    fn bound(&self, above: usize) -> f64 {
        let estimate = |k: usize| self.pairs.get(k).map_or(f64::MAX, |pair| pair.0);
        let bound = (estimate(above) + self.tail) * 1.002 + 1e-9 * estimate(0);
        format!("{bound:.3e}").parse().unwrap_or(bound)
    }

    /// The fewest modes after which the spectrum drops to `ratio` of its height.
    fn modes_before_drop(&self, ratio: f64, most: usize) -> Option<usize> {
        (1..=most.min(self.pairs.len())).find(|&count| self.bound(count) <= ratio * self.pairs[count - 1].0)
    }

    pub fn gap(&self, above: usize) -> Gap {
        Gap { above, bound: self.bound(above), ..self.gap.clone() }
    }

    /// The loads that are nearest to the first eigenfunctions, on a fan with any cuts.
    pub fn guesses<T: Approx>(
        &self,
        problem: Problem,
        frame: &Frame,
        fan: &Fan<T>,
        count: usize,
    ) -> Result<Vec<Tensor<T>>> {
        let whole = Fan::new(frame, &[], T::ONE)?;
        let loads = gap::loads(problem, &whole, self.gap.degree);
        // On the whole base t = 2(u − centre).
        let t = [whole.sectors[0].centre * T::of(-2.0), T::of(2.0)];
        let guess = |(_, vector): &(f64, Vec<f64>)| {
            let empty = vec![Default::default(); problem.load_components()];
            let load =
                loads.iter().zip(vector).fold(empty, |sum, (load, &y)| add_tensor(sum, &T::of(y), load));
            load.iter().map(|field| fan.recut(field, &t)).collect()
        };
        Ok(self.pairs.iter().take(count).map(guess).collect())
    }
}

impl<T: Approx> Fan<T> {
    /// A polynomial field of the uncut fan, whose variable is the function `t` of u.
    fn recut(&self, field: &Field<T>, t: &[T; 2]) -> Field<T> {
        let mut result = Field::default();
        for (&(_, e), polynomial) in &field.terms {
            let in_u = polynomial.iter().rev().fold(Vec::new(), |horner: Vec<T>, coefficient| {
                let mut next = product(&horner, t);
                add_multiple(&mut next, &T::ONE, &[*coefficient], 0);
                next
            });
            result.add(&T::ONE, &self.homogeneous(e / UNIT, &in_u));
        }
        result
    }
}
