//! Sums over the triangles that come out the same on any number of threads, and bounds in doubles.

use std::ops::AddAssign;

use rayon::prelude::*;

use crate::arith::{Ball, Interval, Real};

/// The unit roundoff.
pub(super) const U: f64 = f64::EPSILON / 2.0;
const CHUNK: usize = 1 << 10;
const BATCH: usize = 1 << 16;

/// An upper bound of the Euclidean length of a vector, given bounds of its at most 32 entries.
#[inline]
pub(super) fn length(entries: impl IntoIterator<Item = f64>) -> f64 {
    let sum: f64 = entries.into_iter().map(|x| x * x).sum();
    (sum + f64::MIN_POSITIVE).sqrt() * (1.0 + 32.0 * U)
}

/// An upper bound of the sum of two doubles that are not negative.
#[inline]
pub(super) fn plus(a: f64, b: f64) -> f64 {
    (a + b) * (1.0 + 4.0 * U)
}

/// An upper bound of the square root.
#[inline]
pub(super) fn root(square: Ball) -> f64 {
    square.mag().sqrt() * (1.0 + 4.0 * U)
}

/// The larger, or NaN if either is: `f64::max` would forget a failure.
#[inline]
pub(super) fn larger(a: f64, b: f64) -> f64 {
    if a > b || a.is_nan() { a } else { b }
}

/// The root of a sum of squares.
pub(super) fn norm(square: Ball) -> Interval {
    square.interval().nonnegative().sqrt()
}

fn add<const N: usize>(a: [Ball; N], b: [Ball; N]) -> [Ball; N] {
    std::array::from_fn(|i| a[i] + b[i])
}

pub(super) fn total<const N: usize>(count: usize, terms: impl Fn(usize) -> [Ball; N] + Sync) -> [Ball; N] {
    tally(&mut vec![(); count], |index, ()| terms(index))
}

/// Sums the terms, each of which may leave a record.
pub(super) fn tally<T: Send, const N: usize>(
    records: &mut [T],
    terms: impl Fn(usize, &mut T) -> [Ball; N] + Sync,
) -> [Ball; N] {
    let part = |(chunk, records): (usize, &mut [T])| {
        (chunk * CHUNK..).zip(records).map(|(index, record)| terms(index, record)).fold([Ball::ZERO; N], add)
    };
    records
        .par_chunks_mut(CHUNK)
        .enumerate()
        .map(part)
        .collect::<Vec<_>>()
        .into_iter()
        .fold([Ball::ZERO; N], add)
}

/// Adds the values of each of `count` elements to their places.
pub(crate) fn scatter<T: AddAssign + Send, const N: usize>(
    target: &mut [T],
    count: usize,
    element: impl Fn(usize) -> ([u32; N], [T; N]) + Sync,
) {
    let mut batch = Vec::new();
    for first in (0..count).step_by(BATCH) {
        (first..count.min(first + BATCH)).into_par_iter().map(&element).collect_into_vec(&mut batch);
        for (places, values) in batch.drain(..) {
            places.into_iter().zip(values).for_each(|(place, value)| target[place as usize] += value);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_in_doubles_are_above_those_of_intervals() {
        let mut random = fastrand::Rng::with_seed(2);
        for scale in [1e-170, 1.0, 1e100].repeat(200) {
            let [a, b] = [(); 2].map(|()| scale * random.f64());
            let [x, y] = [a, b].map(|value| Interval::point(value) / scale);
            assert!(plus(a, b) >= (Interval::point(a) + b).hi());
            assert!(root(a.into()) >= Interval::point(a).sqrt().hi());
            assert!(length([a, b]) >= ((x * x + y * y).sqrt() * scale).hi());
        }
    }

    #[test]
    fn a_failure_is_not_forgotten() {
        assert!(larger(f64::NAN, 1.0).is_nan() && larger(1.0, f64::NAN).is_nan());
        assert_eq!([larger(1.0, 2.0), larger(2.0, 1.0)], [2.0; 2]);
    }

    #[test]
    fn every_term_counts_once_across_chunks_and_batches() {
        let count = BATCH + CHUNK + 3;
        let [sum] = total(count, |index| [Ball::point(index as f64)]);
        let mut scattered = [0];
        scatter(&mut scattered, count, |index| ([0], [index]));
        assert_eq!([sum.mid() as usize, scattered[0]], [count * (count - 1) / 2; 2]);
    }
}
