//! An upper bound of the Dirichlet energy of an admissible function. See `proofs/modulus.md`.

use rayon::prelude::*;

use super::basis::Radial;
use super::shape::Shape;
use super::tiling::{Element, Rail, Tiling};
use crate::arith::{Ball, Interval, Real, Ring};
use crate::modulus::witness::Function;
use crate::{Error, Result};

/// Which of the two problems a function belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::modulus) enum Potential {
    Primal,
    Conjugate,
}

impl Potential {
    /// The value that it must have on a rail, if any.
    pub fn value_on(self, rail: &Rail) -> Option<f64> {
        let own = |part: &&usize| **part % 2 == usize::from(self == Self::Conjugate);
        rail.parts.iter().find(own).map(|part| (part / 2) as f64)
    }

    pub fn jumps(self, element: &Element) -> [f64; 3] {
        if self == Self::Conjugate { element.jumps } else { [0.0; 3] }
    }
}

/// The sign of φᵢ when its edge is run backwards.
pub(in crate::modulus) fn parity(i: usize, backwards: bool) -> f64 {
    if backwards && i % 2 == 1 { -1.0 } else { 1.0 }
}

/// The cᵢⱼ of w = w(apex) + Σ cᵢⱼ φᵢ(x) φⱼ(2v − 1), with 0 ≤ i ≤ p and 1 ≤ j ≤ p, at i·p + j − 1.
pub(in crate::modulus) fn coefficients(
    tiling: &Tiling,
    index: usize,
    function: &Function,
    potential: Potential,
    p: usize,
) -> Vec<Ball> {
    let element = &tiling.elements[index];
    let (values, jumps) = (element.points.map(|point| function.nodes[point]), potential.jumps(element));
    let on_edge = |position: usize, n: usize| {
        // The third edge runs towards the apex, against v.
        let (edge, backwards) = element.edges[position];
        function.edges[edge * (p - 1) + n - 2] * parity(n, backwards != (position == 2))
    };
    let coefficient = |i: usize, j: usize| match (i, j) {
        (0 | 1, 1) => (Interval::point(values[i + 1]) + (jumps[i + 1] - jumps[0]) - values[0]).into(),
        (0 | 1, _) => on_edge(2 * i, j).into(),
        (_, 1) => on_edge(1, i).into(),
        _ => function.cells[(index * (p - 1) + i - 2) * (p - 1) + j - 2].into(),
    };
    (0..=p).flat_map(|i| (1..=p).map(move |j| (i, j))).map(|(i, j)| coefficient(i, j)).collect()
}

/// Bounds the energy on each element, after proving that the function is admissible.
pub(super) fn energies(
    tiling: &Tiling,
    function: &Function,
    potential: Potential,
    radial: &Radial,
) -> Result<Vec<f64>> {
    let (p, name) = (radial.degree, if potential == Potential::Primal { "primal" } else { "conjugate" });
    let sizes = [tiling.point_count, tiling.edge_count * (p - 1), tiling.elements.len() * (p - 1) * (p - 1)];
    if [function.nodes.len(), function.edges.len(), function.cells.len()] != sizes {
        return Err(Error::refused(format!("the {name} function does not fit the mesh")));
    }
    for rail in &tiling.rails {
        let ends = rail.points.map(|point| function.nodes[point]);
        if let Some(value) = potential.value_on(rail).or(rail.is_tail.then_some(ends[0]))
            && !(ends == [value; 2]
                && function.edges[rail.edge * (p - 1)..][..p - 1].iter().all(|&x| x == 0.0))
        {
            return Err(Error::refused(format!("the {name} function misses its boundary value"))
                .detail(format!("it is not {value} all along edge {}", rail.edge)));
        }
    }
    let bound = |(index, element): (usize, &Element)| {
        energy(&element.shape, &coefficients(tiling, index, function, potential, p), radial).hi()
    };
    Ok(tiling.elements.par_iter().enumerate().map(bound).collect())
}

/// Σ factorᵢ · rowᵢ.
fn combine<'a>(
    factors: impl Iterator<Item = Ball>,
    rows: impl IntoIterator<Item = &'a Vec<Ball>>,
) -> Vec<Ball> {
    // The small terms of high degree come first, which keeps the rounding of the sums small.
    let terms: Vec<_> = factors.zip(rows).collect();
    let mut sum = vec![Ball::ZERO; terms[0].1.len()];
    for (factor, row) in terms.into_iter().rev() {
        sum.iter_mut().zip(row).for_each(|(sum, &x)| *sum += factor * x);
    }
    sum
}

/// Its upper end bounds ∫∫ |ρ a − ρ′ b|² / |k ρ × ρ′| v dv dx, with a = k wₓ / v and b = w_v.
fn energy(shape: &Shape, coefficients: &[Ball], radial: &Radial) -> Interval {
    let (rule, samples) = shape.samples(radial.degree);
    let along = |table| -> Vec<_> {
        coefficients.chunks(radial.degree).map(|row| combine(row.iter().copied(), table)).collect()
    };
    let (quotients, slopes) = (along(&radial.quotients), along(&radial.slopes));
    let is_curved = shape.remainders != [0.0; 2];
    let mut sums = [Ball::ZERO; 3];
    for (node, sample) in samples.iter().enumerate() {
        let a = combine(rule.slopes.iter().map(|row| row[node]), &quotients);
        let b = combine(rule.values.iter().map(|row| row[node]), &slopes);
        let (rim, mut line) = (sample.rim.map(|x| x * shape.exponent), [Ball::ZERO; 3]);
        for ((&a, &b), &weight) in a.iter().zip(&b).zip(&radial.weights) {
            let [x, y] = [0, 1].map(|i| rim[i] * a - sample.tangent[i] * b);
            line[0] += (x.sqr() + y.sqr()) * weight;
            if is_curved {
                line[1] += a.sqr() * weight;
                line[2] += b.sqr() * weight;
            }
        }
        (0..3).for_each(|i| sums[i] += line[i] * sample.weight);
    }
    let [main, a, b] = sums.map(|sum| sum.interval().nonnegative());
    let unseen = a.sqrt() * shape.exponent.abs() * shape.remainders[0] + b.sqrt() * shape.remainders[1];
    (main + unseen * (main.sqrt() * 2.0 + unseen)) * shape.excess / shape.exponent.abs()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::BigInterval;

    #[test]
    fn the_remainders_and_the_excess_enter_as_the_proof_says() {
        let [a, b] = [[1, 0], [0, 1]].map(|point| point.map(|x| BigInterval::around(x, 64)));
        let mut shape = Shape::straight(&a, &b, 2.0).unwrap();
        (shape.remainders, shape.excess) = ([0.1, 0.3], Interval::point(1.5));
        // For w = v(1 + x)/2 the three squares are 4/3, 1/2 and 2/3.
        let norm = (4.0f64 / 3.0).sqrt() + 2.0 * 0.1 * 0.5f64.sqrt() + 0.3 * (2.0f64 / 3.0).sqrt();
        let bound = energy(&shape, &[Ball::ZERO, Ball::ONE], &Radial::new(1));
        assert!((bound.hi() - norm * norm * 1.5 / 2.0).abs() < 1e-13);
    }
}
