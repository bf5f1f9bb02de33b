//! Approximate eigenfunctions and their fluxes in given spaces.

use super::approx::Approx;
use super::gap::{Outline, eigenpairs};
use super::projection::{Projection, images};
use crate::Result;
use crate::constants::check::{Fan, Frame, Problem, expand};
use crate::constants::witness::{Mode, Modes, Spaces};

const MAX_STEPS: usize = 40;

fn add_multiple<T: Approx>(sum: &mut [T], factor: T, other: &[T]) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum = *sum + factor * *other);
}

/// Appends the normalised part of `z` that is orthogonal to `basis`, if there is one.
fn extend<T: Approx>(basis: &mut Vec<Vec<T>>, mut z: Vec<T>) {
    let before = T::dot(&z, &z).double();
    for other in basis.iter().chain(basis.iter()) {
        let overlap = T::dot(&z, other);
        add_multiple(&mut z, -overlap, other);
    }
    let after = T::dot(&z, &z);
    if after.double() > 1e-20 * before {
        let scale = T::ONE / after.root();
        basis.push(z.into_iter().map(|z| z * scale).collect());
    }
}

/// The leading eigenvectors of a symmetric operator, one for each start, by block Lanczos.
fn leading<T: Approx>(operator: impl Fn(&[T]) -> Vec<T>, starts: Vec<Vec<T>>, tolerance: f64) -> Vec<Vec<T>> {
    let (count, mut directions) = (starts.len(), starts);
    let (mut basis, mut images, mut entries) = (Vec::new(), Vec::<Vec<T>>::new(), Vec::<Vec<f64>>::new());
    let mut vectors = Vec::new();
    while !directions.is_empty() && basis.len() < MAX_STEPS {
        directions.drain(..).for_each(|z| extend(&mut basis, z));
        if basis.len() == images.len() {
            break;
        }
        for k in images.len()..basis.len() {
            images.push(operator(&basis[k]));
            entries.push(basis[..=k].iter().map(|z| T::dot(z, &images[k]).double()).collect());
        }
        vectors.clear();
        for (value, y) in eigenpairs(basis.len(), |i, j| entries[i][j]).into_iter().take(count) {
            let combination = |columns: &[Vec<T>]| {
                let mut sum = vec![T::of(0.0); basis[0].len()];
                columns.iter().zip(&y).for_each(|(column, &y)| add_multiple(&mut sum, T::of(y), column));
                sum
            };
            let (vector, mut residual) = (combination(&basis), combination(&images));
            add_multiple(&mut residual, T::of(-value), &vector);
            if T::dot(&residual, &residual).double().sqrt() > tolerance.max(1e-14) * value {
                directions.push(residual);
            }
            vectors.push(vector);
        }
    }
    // The small eigenproblem is in doubles; plain iteration goes on from where they end.
    for _ in 0..if tolerance < 1e-14 { 16 } else { 0 } {
        std::mem::take(&mut vectors).iter().for_each(|z| extend(&mut vectors, operator(z)));
    }
    vectors
}

/// `accuracy` is the relative error of the eigenvalue that iteration and rounding may add.
pub(super) fn find<T: Approx>(
    problem: Problem,
    frame: &Frame,
    outline: &Outline,
    count: usize,
    spaces: Spaces,
    accuracy: f64,
) -> Result<Modes> {
    let fan = Fan::new(frame, &spaces.cuts, T::ONE)?;
    let trials = fan.trial_basis(problem.order(), spaces.degree, &spaces.trial_rows)?;
    let derivatives = images(&trials, problem.trial_components(), |v| problem.derivative(&fan, v));
    let primal = Projection::new(&fan, &derivatives);
    let flux = |coefficients: &[T]| {
        let v = problem.admissible(&fan, expand(&trials, problem.trial_components(), coefficients));
        problem.flux(&fan, &problem.value(&fan, &v))
    };
    let guesses = outline.guesses(problem, frame, &fan, count)?;
    let starts = guesses.iter().map(|load| primal.coordinates(&problem.flux(&fan, load))).collect();
    let tolerance = accuracy.sqrt();
    let vectors = leading(|z| primal.coordinates(&flux(&primal.coefficients(z.to_vec()))), starts, tolerance);

    let streams = fan.stream_basis(&spaces.stream_rows)?;
    let null_fluxes = images(&streams, problem.stream_components(), |stream| problem.null_flux(&fan, stream));
    let dual = Projection::new(&fan, &null_fluxes);
    let mode = |(z, (value, _)): (Vec<T>, &(f64, _))| {
        let coefficients = primal.coefficients(z);
        let stream = dual.shorten(&dual.correction(&flux(&coefficients)), tolerance * value);
        Mode { trial: primal.shorten(&coefficients, tolerance), stream }
    };
    Ok(Modes { functions: vectors.into_iter().zip(&outline.pairs).map(mode).collect(), spaces })
}
