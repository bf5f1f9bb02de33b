//! Sparse symmetric positive definite systems, for the searches. Nothing here proves anything.

mod cholesky;
mod matrix;
mod multigrid;

pub(crate) use matrix::{FIXED, Matrix};

use rayon::prelude::*;

use crate::Result;
use cholesky::Cholesky;
use multigrid::Multigrid;

/// Up to this size a factorisation is faster than multigrid.
const DIRECT_SIZE: usize = 20_000;
/// Above this size the factors would not fit in memory.
const LARGEST_FACTORED: usize = 3_000_000;
/// Multigrid has failed if it needs more steps.
const MOST_STEPS: usize = 200;
/// The relative energy error at which conjugate gradients stop.
const ACCURACY: f64 = 1e-11;
/// Sums go in pieces of this length, so that their rounding does not depend on the threads.
const CHUNK: usize = 1 << 14;

/// Solves with one matrix, with the same result on any number of threads.
pub(crate) struct Solver {
    matrix: Matrix,
    method: Method,
}

enum Method {
    Direct(Cholesky),
    Multigrid(Multigrid),
}

impl Solver {
    pub fn new(matrix: Matrix) -> Result<Self> {
        Self::with_subspace(matrix, || None)
    }

    /// Factors the matrix, whatever its size.
    pub fn direct(matrix: Matrix) -> Result<Self> {
        Ok(Self { method: Method::Direct(Cholesky::new(&matrix)?), matrix })
    }

    /// The columns of `subspace` span the first coarse space, such as P1 inside P2.
    pub fn with_subspace(matrix: Matrix, subspace: impl FnOnce() -> Option<Matrix>) -> Result<Self> {
        let method = if matrix.rows() <= DIRECT_SIZE {
            Method::Direct(Cholesky::new(&matrix)?)
        } else {
            Method::Multigrid(Multigrid::new(&matrix, subspace())?)
        };
        Ok(Self { matrix, method })
    }

    pub fn solve(&self, load: &[f64]) -> Vec<f64> {
        self.solve_within(load, ACCURACY)
    }

    /// May stop at this relative error in the energy norm.
    pub fn solve_within(&self, load: &[f64], accuracy: f64) -> Vec<f64> {
        match &self.method {
            Method::Direct(factors) => factors.solve(load),
            Method::Multigrid(multigrid) => {
                let mut work = multigrid.workspace();
                let cycle = |residual: &[f64], step: &mut [f64]| multigrid.cycle(residual, step, &mut work);
                let (solution, converged) =
                    conjugate_gradients(&self.matrix, load, MOST_STEPS, accuracy, cycle);
                if converged || load.len() > LARGEST_FACTORED {
                    return solution;
                }
                Cholesky::new(&self.matrix).map_or(solution, |factors| factors.solve(load))
            }
        }
    }
}

/// At most `steps` of conjugate gradients with the diagonal as preconditioner, and whether they reached `accuracy`.
pub(crate) fn iterate(matrix: &Matrix, load: &[f64], steps: usize, accuracy: f64) -> (Vec<f64>, bool) {
    let diagonal = matrix.diagonal();
    conjugate_gradients(matrix, load, steps, accuracy, |residual, step| {
        step.copy_from_slice(residual);
        combine(step, &diagonal, |r, d| r / d);
    })
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    const LANES: usize = 8;
    let part = |(a, b): (&[f64], &[f64])| {
        let ((a, a_rest), (b, b_rest), mut sums) =
            (a.as_chunks::<LANES>(), b.as_chunks::<LANES>(), [0.0; LANES]);
        a.iter().zip(b).for_each(|(x, y)| (0..LANES).for_each(|lane| sums[lane] += x[lane] * y[lane]));
        sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(x, y)| x * y)).sum::<f64>()
    };
    a.par_chunks(CHUNK).zip(b.par_chunks(CHUNK)).map(part).collect::<Vec<_>>().iter().sum()
}

/// Replaces each entry of `target` by `rule(entry, that of other)`.
fn combine(target: &mut [f64], other: &[f64], rule: impl Fn(f64, f64) -> f64 + Sync) {
    let part = |(target, other): (&mut [f64], &[f64])| {
        target.iter_mut().zip(other).for_each(|(x, &y)| *x = rule(*x, y));
    };
    target.par_chunks_mut(CHUNK).zip(other.par_chunks(CHUNK)).for_each(part);
}

fn conjugate_gradients(
    matrix: &Matrix,
    load: &[f64],
    steps: usize,
    accuracy: f64,
    mut precondition: impl FnMut(&[f64], &mut [f64]),
) -> (Vec<f64>, bool) {
    let zeros = || vec![0.0; load.len()];
    let (mut solution, mut direction, mut scratch) = (zeros(), zeros(), zeros());
    // A load of size one keeps the squares below from overflowing or vanishing.
    let scale = load.iter().fold(f64::MIN_POSITIVE, |largest, x| x.abs().max(largest));
    let mut residual: Vec<f64> = load.iter().map(|x| x / scale).collect();
    let (mut goal, mut previous) = (None, f64::INFINITY);
    for _ in 0..steps {
        precondition(&residual, &mut scratch);
        let size = dot(&residual, &scratch);
        if size <= *goal.get_or_insert(size * accuracy * accuracy) {
            return (solution, true);
        }
        let weight = size / previous;
        combine(&mut direction, &scratch, |p, z| z + weight * p);
        matrix.apply(&direction, &mut scratch);
        let length = size / dot(&direction, &scratch);
        if !length.is_finite() {
            break;
        }
        combine(&mut solution, &direction, |x, p| x + length * scale * p);
        combine(&mut residual, &scratch, |r, q| r - length * q);
        previous = size;
    }
    (solution, false)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Five-point differences on an n × n grid, `across` times as stiff in one direction.
    fn grid(n: usize, across: f64) -> Matrix {
        let node = |i: usize, j: usize| {
            if (1..=n).contains(&i) && (1..=n).contains(&j) { ((i - 1) * n + j - 1) as u32 } else { FIXED }
        };
        Matrix::assemble(n * n, 2 * (n + 1) * (n + 1), |link| {
            let (i, j) = (link / 2 / (n + 1), link / 2 % (n + 1));
            let (other, k) = if link % 2 == 0 { (node(i + 1, j), 1.0) } else { (node(i, j + 1), across) };
            ([node(i, j), other], [[k, -k], [-k, k]])
        })
    }

    #[test]
    fn recovers_a_known_solution_by_either_method() {
        let mut random = fastrand::Rng::with_seed(3);
        for (n, across) in [(0, 1.0), (30, 1.0), (160, 1.0), (160, 1e4)] {
            let matrix = grid(n, across);
            let known: Vec<f64> = (0..n * n).map(|_| random.f64()).collect();
            let mut load = vec![0.0; n * n];
            matrix.apply(&known, &mut load);
            let found = Solver::new(matrix).unwrap().solve(&load);
            assert!(found.iter().zip(&known).all(|(a, b)| (a - b).abs() < 1e-7), "{n} {across}");
        }
    }

    #[test]
    fn multigrid_needs_few_steps() {
        let matrix = grid(200, 1.0);
        let multigrid = Multigrid::new(&matrix, None).unwrap();
        let mut work = multigrid.workspace();
        let cycle = |r: &[f64], z: &mut [f64]| multigrid.cycle(r, z, &mut work);
        assert!(conjugate_gradients(&matrix, &vec![1.0; 40_000], 25, ACCURACY, cycle).1);
    }
}
