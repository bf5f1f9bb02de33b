//! Algebraic multigrid by smoothed aggregation.

use super::{Cholesky, DIRECT_SIZE, FIXED, Matrix};
use crate::Result;

/// A coupling is strong above this share of the geometric mean of its diagonal entries.
const STRONG: f64 = 0.06;

pub(super) struct Multigrid {
    levels: Vec<Level>,
    coarsest: Cholesky,
}

/// The step from one matrix to the next.
struct Level {
    inverse_diagonal: Vec<f64>,
    prolongation: Matrix,
    restriction: Matrix,
    coarse: Matrix,
}

/// For each level: the residual, the coarse load and the coarse solution.
pub(super) type Workspace = Vec<[Vec<f64>; 3]>;

impl Multigrid {
    pub fn new(matrix: &Matrix, mut subspace: Option<Matrix>) -> Result<Self> {
        let mut levels: Vec<Level> = Vec::new();
        loop {
            let fine = levels.last().map_or(matrix, |level| &level.coarse);
            if fine.rows() <= DIRECT_SIZE {
                return Ok(Self { coarsest: Cholesky::new(fine)?, levels });
            }
            let diagonal = fine.diagonal();
            let prolongation = subspace.take().unwrap_or_else(|| smoothed_aggregates(fine, &diagonal));
            let restriction = prolongation.transpose();
            let coarse = restriction.times(&fine.times(&prolongation));
            levels.push(Level {
                inverse_diagonal: diagonal.iter().map(|d| d.recip()).collect(),
                prolongation,
                restriction,
                coarse,
            });
        }
    }

    pub fn workspace(&self) -> Workspace {
        let sizes = |level: &Level| [level.prolongation.rows(), level.coarse.rows(), level.coarse.rows()];
        self.levels.iter().map(|level| sizes(level).map(|size| vec![0.0; size])).collect()
    }

    /// One symmetric V-cycle from zero.
    pub fn cycle(&self, matrix: &Matrix, load: &[f64], x: &mut [f64], work: &mut [[Vec<f64>; 3]]) {
        let Some(([residual, coarse_load, coarse_x], deeper)) = work.split_first_mut() else {
            return x.copy_from_slice(&self.coarsest.solve(load));
        };
        let level = &self.levels[self.levels.len() - 1 - deeper.len()];
        let relax = |row: usize, x: &mut [f64]| {
            x[row] += (load[row] - matrix.row_times(row, x)) * level.inverse_diagonal[row]
        };
        x.fill(0.0);
        (0..x.len()).for_each(|row| relax(row, x));
        matrix.update(x, residual, |row, _, product| load[row] - product);
        level.restriction.apply(residual, coarse_load);
        self.cycle(&level.coarse, coarse_load, coarse_x, deeper);
        level.prolongation.update(coarse_x, x, |_, entry, product| entry + product);
        (0..x.len()).rev().for_each(|row| relax(row, x));
    }
}

/// The indicator functions of aggregates, after one damped Jacobi step along the strong couplings.
fn smoothed_aggregates(matrix: &Matrix, diagonal: &[f64]) -> Matrix {
    let root: Vec<f64> = diagonal.iter().map(|d| d.sqrt()).collect();
    let is_strong = |i: usize, j: usize, value: f64| -value > STRONG * root[i] * root[j];
    let strong = |i: usize| matrix.row(i).filter(move |&(j, value)| is_strong(i, j, value));
    let (mut seeds, mut count) = (vec![FIXED; matrix.rows()], 0);
    for i in 0..matrix.rows() {
        if seeds[i] == FIXED && strong(i).next().is_some() && strong(i).all(|(j, _)| seeds[j] == FIXED) {
            strong(i).for_each(|(j, _)| seeds[j] = count);
            seeds[i] = count;
            count += 1;
        }
    }
    // An unknown with no strong coupling joins nothing: relaxation alone finds it.
    let nearest = |i: usize| strong(i).filter(|&(j, _)| seeds[j] != FIXED).min_by(|a, b| a.1.total_cmp(&b.1));
    let joined =
        |i: usize| if seeds[i] == FIXED { nearest(i).map_or(FIXED, |(j, _)| seeds[j]) } else { seeds[i] };
    let aggregate: Vec<u32> = (0..matrix.rows()).map(joined).collect();
    Matrix::from_rows(matrix.rows(), count as usize, |i, entries| {
        let pull: f64 = strong(i).map(|(_, value)| -value).sum();
        let lumped: f64 = matrix.row(i).map(|(_, value)| value).sum::<f64>() + pull;
        if pull > 0.0 {
            let damping = 2.0 / 3.0 / lumped.max(pull);
            entries.push((aggregate[i], 1.0 - damping * lumped));
            entries.extend(strong(i).map(|(j, value)| (aggregate[j], -damping * value)));
            entries.retain(|entry| entry.0 != FIXED);
        }
    })
}
