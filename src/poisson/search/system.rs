//! A linear system in which some values are given.

use rayon::prelude::*;

use crate::Result;
use crate::poisson::check::scatter;
use crate::sparse::{self, FIXED, Matrix, Solver};

/// The places of a triangle's shape functions in the vector of values, and their matrix.
pub(crate) type Block<const N: usize> = ([u32; N], [[f64; N]; N]);

pub(crate) struct System<'a, const N: usize> {
    triangles: usize,
    block: Box<dyn Fn(usize) -> Block<N> + Sync + 'a>,
    /// For each value, the number of its unknown, or `FIXED`.
    numbers: Vec<u32>,
    unknowns: usize,
}

/// Fixes one value in each connected part that has none fixed, since constants have no energy.
fn pin(fixed: &mut [bool], triangles: &[[u32; 3]]) {
    fn root(parents: &mut [u32], mut at: u32) -> u32 {
        while parents[at as usize] != at {
            parents[at as usize] = parents[parents[at as usize] as usize];
            at = parents[at as usize];
        }
        at
    }
    let count = triangles.iter().flatten().max().map_or(0, |last| last + 1);
    let mut parents: Vec<u32> = (0..count).collect();
    for triangle in triangles {
        let roots = triangle.map(|place| root(&mut parents, place));
        let least = roots[0].min(roots[1]).min(roots[2]);
        roots.into_iter().for_each(|other| parents[other as usize] = least);
    }
    let mut held = vec![false; count as usize];
    (0..count)
        .filter(|&place| fixed[place as usize])
        .for_each(|place| held[root(&mut parents, place) as usize] = true);
    (0..count as usize)
        .filter(|&place| parents[place] as usize == place && !held[place])
        .for_each(|place| fixed[place] = true);
}

impl<'a, const N: usize> System<'a, N> {
    /// `triangles` lists the places of the three shape functions that sum to one.
    pub fn new(
        mut fixed: Vec<bool>,
        triangles: &[[u32; 3]],
        block: impl Fn(usize) -> Block<N> + Sync + 'a,
    ) -> Self {
        pin(&mut fixed, triangles);
        let mut unknowns = 0;
        let number = |&is_fixed: &bool| {
            unknowns += usize::from(!is_fixed);
            if is_fixed { FIXED } else { unknowns as u32 - 1 }
        };
        let numbers = fixed.iter().map(number).collect();
        Self { triangles: triangles.len(), block: Box::new(block), numbers, unknowns }
    }

    pub fn matrix(&self) -> Matrix {
        Matrix::assemble(self.unknowns, self.triangles, |triangle| {
            let (places, block) = (self.block)(triangle);
            (places.map(|place| self.numbers[place as usize]), block)
        })
    }

    /// `from_nodes` gives each value of a P1 function as a mean of two nodal values, which helps multigrid to start.
    pub fn solver(
        &self,
        nodes: usize,
        from_nodes: impl Fn(usize) -> Option<[u32; 2]> + Sync,
    ) -> Result<Solver> {
        Solver::with_subspace(self.matrix(), || {
            let (mut columns, mut width) = (vec![0; nodes], 0);
            let (free, fixed): (Vec<_>, Vec<_>) =
                (0..self.numbers.len()).partition(|&place| self.numbers[place] != FIXED);
            fixed
                .into_iter()
                .filter_map(&from_nodes)
                .flatten()
                .for_each(|node| columns[node as usize] = FIXED);
            for column in columns.iter_mut().filter(|column| **column != FIXED) {
                (*column, width) = (width, width + 1);
            }
            let halves = |row: usize| {
                from_nodes(free[row]).into_iter().flatten().map(|node| (columns[node as usize], 0.5))
            };
            let fill = |row: usize, entries: &mut Vec<_>| {
                entries.extend(halves(row).filter(|entry| entry.0 != FIXED))
            };
            ((width as usize) < free.len()).then(|| Matrix::from_rows(free.len(), width as usize, fill))
        })
    }

    /// Finds the values that are not given, which start as zero, by `solve`.
    pub fn complete(
        &self,
        values: &mut [f64],
        mut load: Vec<f64>,
        solve: impl FnOnce(&[f64]) -> Result<Vec<f64>>,
    ) -> Result<()> {
        if values.par_iter().any(|&value| value != 0.0) {
            scatter(&mut load, self.triangles, |triangle| {
                let (places, block) = (self.block)(triangle);
                (places, block.map(|row| -(0..N).map(|j| row[j] * values[places[j] as usize]).sum::<f64>()))
            });
        }
        let load: Vec<f64> = load
            .into_iter()
            .zip(&self.numbers)
            .filter(|entry| *entry.1 != FIXED)
            .map(|entry| entry.0)
            .collect();
        let found = solve(&load)?;
        values
            .iter_mut()
            .zip(&self.numbers)
            .filter(|entry| *entry.1 != FIXED)
            .for_each(|(value, &number)| *value = found[number as usize]);
        Ok(())
    }

    /// A few steps of plain conjugate gradients.
    pub fn iterate(&self, load: &[f64], steps: usize) -> Vec<f64> {
        sparse::iterate(&self.matrix(), load, steps, 0.0).0
    }
}
