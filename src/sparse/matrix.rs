//! A matrix in compressed rows.

use rayon::prelude::*;

use super::CHUNK;

/// In place of the number of an unknown: a value that is given, and has no row.
pub(crate) const FIXED: u32 = u32::MAX;

/// The columns of each row increase.
#[derive(Clone)]
pub(crate) struct Matrix {
    width: usize,
    starts: Vec<usize>,
    columns: Vec<u32>,
    values: Vec<f64>,
}

impl Matrix {
    fn with_capacity(rows: usize, width: usize, entries: usize) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        starts.push(0);
        Self { width, starts, columns: Vec::with_capacity(entries), values: Vec::with_capacity(entries) }
    }

    /// `fill` pushes the entries of a row in any order; those of one column are summed.
    pub fn from_rows(rows: usize, width: usize, fill: impl Fn(usize, &mut Vec<(u32, f64)>) + Sync) -> Self {
        let piece = |first: usize| {
            let (mut ends, mut columns, mut values, mut entries) =
                (Vec::new(), Vec::new(), Vec::new(), Vec::new());
            for row in first..rows.min(first + CHUNK) {
                entries.clear();
                fill(row, &mut entries);
                entries.sort_by_key(|entry| entry.0);
                for same in entries.chunk_by(|a, b| a.0 == b.0) {
                    let sum: f64 = same.iter().map(|entry| entry.1).sum();
                    if sum != 0.0 {
                        columns.push(same[0].0);
                        values.push(sum);
                    }
                }
                ends.push(columns.len());
            }
            (ends, columns, values)
        };
        let pieces: Vec<_> = (0..rows).into_par_iter().step_by(CHUNK).map(piece).collect();
        let count = pieces.iter().map(|piece| piece.1.len()).sum();
        let mut matrix = Self::with_capacity(rows, width, count);
        for (ends, columns, values) in pieces {
            matrix.starts.extend(ends.iter().map(|end| end + matrix.columns.len()));
            matrix.columns.extend(columns);
            matrix.values.extend(values);
        }
        matrix
    }

    /// Sums element matrices, each given with the numbers of its unknowns.
    pub fn assemble<const N: usize>(
        size: usize,
        elements: usize,
        element: impl Fn(usize) -> ([u32; N], [[f64; N]; N]) + Sync,
    ) -> Self {
        let local: Vec<_> = (0..elements).into_par_iter().map(&element).collect();
        let places = || {
            let of_element = |(index, (unknowns, _)): (usize, &([u32; N], _))| {
                let unknowns = *unknowns;
                (0..N)
                    .filter(move |&i| unknowns[i] != FIXED)
                    .map(move |i| (unknowns[i], (index * N + i) as u32))
            };
            local.iter().enumerate().flat_map(of_element)
        };
        let (starts, places) = group(size, places);
        Self::from_rows(size, size, |row, entries| {
            for &place in &places[starts[row]..starts[row + 1]] {
                let (unknowns, block) = &local[place as usize / N];
                entries.extend(
                    unknowns.iter().copied().zip(block[place as usize % N]).filter(|entry| entry.0 != FIXED),
                );
            }
        })
    }

    /// A square matrix from (row, column, value), with repeats summed.
    pub fn from_triplets(size: usize, triplets: &[(u32, u32, f64)]) -> Self {
        let (starts, entries) =
            group(size, || triplets.iter().map(|&(row, column, value)| (row, (column, value))));
        Self::from_rows(size, size, |row, found| found.extend(&entries[starts[row]..starts[row + 1]]))
    }

    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    #[inline]
    pub(super) fn row(&self, row: usize) -> impl DoubleEndedIterator<Item = (usize, f64)> + '_ {
        let range = self.starts[row]..self.starts[row + 1];
        self.columns[range.clone()]
            .iter()
            .zip(&self.values[range])
            .map(|(&column, &value)| (column as usize, value))
    }

    #[inline]
    pub(super) fn row_times(&self, row: usize, x: &[f64]) -> f64 {
        self.row(row).map(|(column, value)| value * x[column]).sum()
    }

    pub(super) fn diagonal(&self) -> Vec<f64> {
        (0..self.rows())
            .map(|i| self.row(i).find(|entry| entry.0 == i).map_or(1.0, |entry| entry.1))
            .collect()
    }

    pub fn apply(&self, x: &[f64], result: &mut [f64]) {
        self.update(x, result, |_, _, product| product);
    }

    /// Replaces each entry of `result` by `rule(row, entry, that entry of the product with x)`.
    pub(super) fn update(&self, x: &[f64], result: &mut [f64], rule: impl Fn(usize, f64, f64) -> f64 + Sync) {
        result.par_chunks_mut(CHUNK).enumerate().for_each(|(piece, entries)| {
            for (row, entry) in (piece * CHUNK..).zip(entries) {
                *entry = rule(row, *entry, self.row_times(row, x));
            }
        });
    }

    /// The parts below and above the diagonal, with each row divided by its entry there.
    pub(super) fn triangles(&self, diagonal: &[f64]) -> [Self; 2] {
        let count = self.values.len().saturating_sub(self.rows()) / 2;
        let mut parts = [(); 2].map(|()| Self::with_capacity(self.rows(), self.width, count));
        for (row, diagonal) in diagonal.iter().enumerate() {
            for (column, value) in self.row(row).filter(|entry| entry.0 != row) {
                let part = &mut parts[usize::from(column > row)];
                part.columns.push(column as u32);
                part.values.push(value / diagonal);
            }
            parts.iter_mut().for_each(|part| part.starts.push(part.columns.len()));
        }
        parts
    }

    pub(super) fn transpose(&self) -> Self {
        let all = || {
            (0..self.rows()).flat_map(|i| self.row(i).map(move |(j, value)| (j as u32, (i as u32, value))))
        };
        let (starts, entries) = group(self.width, all);
        let (columns, values) = entries.into_iter().unzip();
        Self { width: self.rows(), starts, columns, values }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        Self::from_rows(self.rows(), other.width, |row, entries| {
            for (middle, a) in self.row(row) {
                for (column, b) in other.row(middle) {
                    // Rows are short, and most products repeat a column.
                    match entries.iter_mut().rev().take(32).find(|entry| entry.0 == column as u32) {
                        Some(entry) => entry.1 += a * b,
                        None => entries.push((column as u32, a * b)),
                    }
                }
            }
        })
    }
}

/// A counting sort: where the items of each key start, and the items.
fn group<T: Copy + Default, I: Iterator<Item = (u32, T)>>(
    keys: usize,
    items: impl Fn() -> I,
) -> (Vec<usize>, Vec<T>) {
    let mut starts = vec![0; keys + 2];
    items().for_each(|(key, _)| starts[key as usize + 2] += 1);
    (2..keys + 2).for_each(|key| starts[key] += starts[key - 1]);
    let mut sorted = vec![T::default(); starts[keys + 1]];
    items().for_each(|(key, item)| {
        sorted[starts[key as usize + 1]] = item;
        starts[key as usize + 1] += 1;
    });
    starts.pop();
    (starts, sorted)
}
