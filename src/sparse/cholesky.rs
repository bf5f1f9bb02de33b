//! faer's sparse Cholesky factorisation, on one thread so that its rounding is always the same.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::{
    LltRef, SymbolicCholesky, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};

use super::Matrix;
use crate::{Error, Result};

/// The diagonal grows by these shares in turn, until rounding no longer hides that the matrix is definite.
const SHIFTS: [f64; 4] = [0.0, 1e-14, 1e-11, 1e-7];

pub(super) struct Cholesky {
    pattern: SymbolicCholesky<usize>,
    factor: Vec<f64>,
}

impl Cholesky {
    pub fn new(matrix: &Matrix) -> Result<Self> {
        let failure = || Error::unproved("the linear system could not be solved in double precision");
        let size = matrix.width();
        let upper = |column: usize| matrix.row(column).take_while(move |entry| entry.0 <= column);
        let (mut starts, mut rows) = (vec![0], Vec::new());
        for column in 0..size {
            rows.extend(upper(column).map(|entry| entry.0));
            starts.push(rows.len());
        }
        let shape = SymbolicSparseColMatRef::new_checked(size, size, &starts, None, &rows);
        let pattern =
            factorize_symbolic_cholesky(shape, Side::Upper, SymmetricOrdering::Amd, Default::default())
                .map_err(|_| failure())?;
        let mut factor = vec![0.0; pattern.len_val()];
        let mut memory =
            MemBuffer::new(pattern.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default()));
        for shift in SHIFTS {
            let shifted = |column: usize| {
                upper(column)
                    .map(move |(row, value)| if row == column { value * (1.0 + shift) } else { value })
            };
            let values: Vec<f64> = (0..size).flat_map(shifted).collect();
            let (entries, stack) = (SparseColMatRef::new(shape, &values), MemStack::new(&mut memory));
            if pattern
                .factorize_numeric_llt(
                    &mut factor,
                    entries,
                    Side::Upper,
                    Default::default(),
                    Par::Seq,
                    stack,
                    Default::default(),
                )
                .is_ok()
            {
                return Ok(Self { pattern, factor });
            }
        }
        Err(failure())
    }

    pub fn solve(&self, load: &[f64]) -> Vec<f64> {
        let mut solution = load.to_vec();
        let mut memory = MemBuffer::new(self.pattern.solve_in_place_scratch::<f64>(1, Par::Seq));
        let column = MatMut::from_column_major_slice_mut(&mut solution, load.len(), 1);
        LltRef::new(&self.pattern, &self.factor).solve_in_place_with_conj(
            Conj::No,
            column,
            Par::Seq,
            MemStack::new(&mut memory),
        );
        solution
    }
}
