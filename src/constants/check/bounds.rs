//! The largest constants over the elements of a mesh. See `proofs/shapes.md`.

use std::ops::Range;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::atlas::Chart;
use super::derived::sorted;
use super::transfer::Region;
use crate::arith::{Ball, BigInterval, Interval, Real};
use crate::constants::Constant;
use crate::constants::witness::{Atlas, Rule};
use crate::{Error, Result};

/// At least 1/j₁,₁, the largest C0 of a triangle of diameter one (Laugesen and Siudeja).
pub(crate) const POINCARE: f64 = 0.260_981;

/// Shapes that agree in this many bits of their height share a bin.
const BIN_BITS: u32 = 11;

/// The standard form of one triangle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Element(pub Region);

/// The left end and the height of the frame, sin θ and the base, from the three edges in turn.
/// Sorting intervals needs no decision, so edges of nearly equal length do no harm.
fn standard_form<T: Real>(edges: [[T; 2]; 3], sort: impl Fn(&[T; 3]) -> [Interval; 3]) -> [Interval; 4] {
    let product = |[a, b]: &[T; 2], [c, d]: [T; 2]| a.clone() * c + b.clone() * d;
    let squares = edges.each_ref().map(|edge| product(edge, edge.clone()));
    let longest =
        (0..3).max_by(|&i, &j| squares[i].range().hi().total_cmp(&squares[j].range().hi())).unwrap_or(0);
    let [x, y] = edges[(longest + 2) % 3].clone();
    let cross = product(&edges[(longest + 1) % 3], [y, -x]).range().abs();
    let [dot, ..] = sort(&[0, 1, 2].map(|k| -product(&edges[k], edges[(k + 1) % 3].clone())));
    let [short, middle, long] = sort(&squares).map(Interval::nonnegative);
    [(dot - short) / long, cross / long, cross / (short * middle).sqrt(), long.sqrt()]
}

fn sort<T: Real>(numbers: &[T; 3]) -> [Interval; 3] {
    sorted(&numbers.each_ref().map(T::range))
}

impl Element {
    pub fn new(vertices: [[Ball; 2]; 3]) -> Self {
        fn edges<T: Real>(vertices: [[T; 2]; 3], scale: f64) -> [[T; 2]; 3] {
            let along =
                |k: usize, axis: usize| vertices[(k + 1) % 3][axis].clone() - vertices[k][axis].clone();
            [0, 1, 2].map(|k| [0, 1].map(|axis| along(k, axis) * vertices[0][0].lift(scale)))
        }
        // Scaling keeps the squares within the range of doubles.
        let extent = (0..4).map(|k| (vertices[1 + k / 2][k % 2].mid() - vertices[0][k % 2].mid()).abs());
        let scale = 1.0 / extent.fold(f64::MIN_POSITIVE, f64::max);
        let mut form = standard_form(edges(vertices, scale), sort);
        // Doubles lose the area of a very flat triangle.
        if form[1].width() > 1e-7 * form[1].lo() {
            let big = |x: Ball| {
                BigInterval::around(x.mid(), 256)
                    + BigInterval::from_interval(Interval::point(x.rad()).plus_minus(), 64)
            };
            form = standard_form(edges(vertices.map(|vertex| vertex.map(big)), scale), sort);
        }
        let [left, height, sine, base] = form;
        let sine = if sine.is_defined() { sine } else { Interval::new(0.0, 1.0) };
        Self(Region { left, height, sine, base: base / scale })
    }

    /// The bits of the place of the shape, interleaved. It orders the bins, and proves nothing.
    fn key(&self) -> u128 {
        let [across, up] = [-self.0.left.mid(), self.0.height.mid()].map(|x| (x * 2f64.powi(63)) as u64);
        let coarse = (64 - up.leading_zeros()).saturating_sub(BIN_BITS);
        let spread = |x: u64| {
            let shifts = [32, 16, 8, 4, 2, 1].into_iter();
            shifts.fold(u128::from(x >> coarse << coarse), |x, shift| {
                (x | x << shift) & (u128::MAX / ((1 << shift) + 1))
            })
        };
        spread(across) | spread(up) << 1
    }
}

/// Elements of nearly one shape.
#[derive(Clone, Copy)]
pub(crate) struct Bin {
    pub key: u128,
    pub region: Region,
    /// The first of the largest among them.
    pub largest: usize,
}

impl Bin {
    pub fn merge(&self, other: &Self) -> Self {
        let is_larger = (other.region.base.hi(), self.largest) > (self.region.base.hi(), other.largest);
        Self {
            key: self.key,
            region: self.region.hull(&other.region),
            largest: if is_larger { other } else { self }.largest,
        }
    }
}

fn merge_neighbours(bins: &mut Vec<Bin>) {
    bins.dedup_by(|next, kept| {
        let same = next.key == kept.key;
        if same {
            *kept = kept.merge(next);
        }
        same
    });
}

/// Every element in one of the bins, which come in the order of their keys.
pub(crate) fn bins(count: usize, element: &(impl Fn(usize) -> Element + Sync)) -> Vec<Bin> {
    const CHUNK: usize = 1 << 12;
    let of_chunk = |chunk: usize| {
        let bin = |index| Some(element(index)).map(|it| Bin { key: it.key(), region: it.0, largest: index });
        let mut bins: Vec<Bin> = (chunk * CHUNK..count.min((chunk + 1) * CHUNK)).filter_map(bin).collect();
        bins.sort_unstable_by_key(|bin| bin.key);
        merge_neighbours(&mut bins);
        bins
    };
    let mut bins: Vec<Bin> = (0..count.div_ceil(CHUNK)).into_par_iter().flat_map_iter(of_chunk).collect();
    bins.par_sort_unstable_by_key(|bin| bin.key);
    merge_neighbours(&mut bins);
    bins
}

pub(crate) fn hull(bins: &[Bin], range: Range<usize>) -> Option<Bin> {
    bins.get(range)?.iter().copied().reduce(|hull, bin| hull.merge(&bin))
}

/// For the largest value of one constant.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Maximum {
    pub constant: Constant,
    /// An element that nearly attains it, and the anchors that bound it from below.
    pub element: usize,
    pub anchors: Vec<usize>,
    /// Where each run of bins ends, and the rule that bounds it.
    pub runs: Vec<(usize, Rule)>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Witness {
    pub atlas: Atlas,
    pub maxima: Vec<Maximum>,
}

/// The largest value of each wanted constant, with an element that nearly attains it.
pub(crate) fn maxima(
    count: usize,
    element: &(impl Fn(usize) -> Element + Sync),
    wanted: &[Constant],
    witness: &Witness,
) -> Result<Vec<(Interval, usize)>> {
    let (chart, bins) = (Chart::prove(&witness.atlas)?, bins(count, element));
    let maximum = |&constant: &Constant| {
        let incomplete = || Error::refused(format!("the witness does not bound {constant} on every element"));
        let found = witness
            .maxima
            .iter()
            .find(|it| it.constant == constant && it.element < count)
            .ok_or_else(incomplete)?;
        let (mut start, mut upper) = (0, 0.0f64);
        for (end, rule) in &found.runs {
            let run = hull(&bins, start..*end).ok_or_else(incomplete)?;
            (start, upper) = (*end, upper.max(chart.upper(constant, &run.region, rule)?));
        }
        if start != bins.len() {
            return Err(incomplete());
        }
        Ok((
            Interval::new(chart.lower(constant, &element(found.element).0, &found.anchors)?, upper),
            found.element,
        ))
    };
    wanted.par_iter().map(maximum).collect::<Vec<_>>().into_iter().collect()
}
