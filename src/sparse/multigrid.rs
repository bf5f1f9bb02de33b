//! Algebraic multigrid by smoothed aggregation.

use std::borrow::Cow;

use super::{Cholesky, FIXED, Matrix};
use crate::Result;

/// A coupling is strong above this share of the geometric mean of its diagonal entries.
const STRONG: f64 = 0.06;
/// A matrix up to this size is factored.
const COARSEST: usize = 15_000;

pub(super) struct Multigrid {
    levels: Vec<Level>,
    coarsest: Cholesky,
}

/// The step from one matrix to the next. With the diagonal D, that matrix is D (`lower` + I + `upper`).
struct Level {
    diagonal: Vec<f64>,
    lower: Matrix,
    upper: Matrix,
    prolongation: Matrix,
    restriction: Matrix,
}

/// For each level: a vector of its own size, the coarse load and the coarse solution.
pub(super) type Workspace = Vec<[Vec<f64>; 3]>;

impl Multigrid {
    pub fn new(matrix: &Matrix, mut subspace: Option<Matrix>) -> Result<Self> {
        let (mut levels, mut fine) = (Vec::new(), Cow::Borrowed(matrix));
        while fine.rows() > COARSEST {
            let diagonal = fine.diagonal();
            let transfer = || {
                let prolongation = subspace.take().unwrap_or_else(|| smoothed_aggregates(&fine, &diagonal));
                let (restriction, product) =
                    rayon::join(|| prolongation.transpose(), || fine.times(&prolongation));
                (restriction.times(&product), prolongation, restriction)
            };
            let ((coarse, prolongation, restriction), [lower, upper]) =
                rayon::join(transfer, || fine.triangles(&diagonal));
            levels.push(Level { diagonal, lower, upper, prolongation, restriction });
            fine = Cow::Owned(coarse);
        }
        Ok(Self { coarsest: Cholesky::new(&fine)?, levels })
    }

    pub fn workspace(&self) -> Workspace {
        let sizes =
            |level: &Level| [level.diagonal.len(), level.restriction.rows(), level.restriction.rows()];
        self.levels.iter().map(|level| sizes(level).map(|size| vec![0.0; size])).collect()
    }

    /// One symmetric V-cycle from zero, with Gauss–Seidel sweeps. Only their triangular solves are sequential.
    pub fn cycle(&self, load: &[f64], x: &mut [f64], work: &mut [[Vec<f64>; 3]]) {
        let Some(([rest, coarse_load, coarse_x], deeper)) = work.split_first_mut() else {
            return x.copy_from_slice(&self.coarsest.solve(load));
        };
        let Level { diagonal, lower, upper, prolongation, restriction } =
            &self.levels[self.levels.len() - 1 - deeper.len()];
        for row in 0..x.len() {
            x[row] = lower.row(row).fold(load[row] / diagonal[row], |sum, (j, value)| sum - value * x[j]);
        }
        upper.update(x, rest, |row, _, product| -diagonal[row] * product);
        restriction.apply(rest, coarse_load);
        self.cycle(coarse_load, coarse_x, deeper);
        prolongation.update(coarse_x, x, |_, entry, product| entry + product);
        lower.update(x, rest, |row, _, product| load[row] / diagonal[row] - product);
        for row in (0..x.len()).rev() {
            x[row] = upper.row(row).rfold(rest[row], |sum, (j, value)| sum - value * x[j]);
        }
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
