//! A cell in floating point, and quadrature on it.

use crate::curved::check::{Piece, Tiling};
use crate::geometry::curve::plane::{along, cross, minus};

pub(super) type Point = [f64; 2];

/// Gauss's six nodes and weights on [0, 1].
pub(super) const GAUSS: [[f64; 2]; 6] = [
    [0.033_765_242_898_423_99, 0.085_662_246_189_585_17],
    [0.169_395_306_766_867_74, 0.180_380_786_524_069_3],
    [0.380_690_406_958_401_55, 0.233_956_967_286_345_52],
    [0.619_309_593_041_598_5, 0.233_956_967_286_345_52],
    [0.830_604_693_233_132_3, 0.180_380_786_524_069_3],
    [0.966_234_757_101_576, 0.085_662_246_189_585_17],
];

/// Radon's rule of degree 5 on the reference triangle: ξ, η and the weight.
pub(super) const QUINTIC: [[f64; 3]; 7] = {
    let (a, b) = (0.101_286_507_323_456_34, 0.470_142_064_105_115_1);
    let (c, d, v, w) = (1.0 - 2.0 * a, 1.0 - 2.0 * b, 0.062_969_590_272_413_58, 0.066_197_076_394_253_1);
    [[1.0 / 3.0, 1.0 / 3.0, 0.1125], [a, a, v], [a, c, v], [c, a, v], [b, b, w], [b, d, w], [d, b, w]]
};

/// The quadrature on a straight cell. One at a side always gets the finest.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rule {
    Centroid,
    Quintic,
    Fine,
}

/// What stands for a side.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Border {
    Curve,
    Chord,
    /// The tangents at its nodes, up to where they meet.
    Tangents,
}

/// A node of quadrature along an edge, which runs counter-clockwise.
#[derive(Clone, Copy)]
pub(super) struct Spoke {
    pub u: f64,
    pub weight: f64,
    /// From the first vertex of the cell.
    pub ray: Point,
    pub velocity: Point,
}

#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub weight: f64,
    pub point: Point,
    /// (ξ, η).
    pub local: Point,
    /// In a fan: the share of the ray, and the ray.
    pub polar: Option<(f64, Spoke)>,
}

pub(super) struct Cell<'a> {
    pub index: usize,
    pub nodes: [u32; 3],
    pub edges: [u32; 3],
    pub origin: Point,
    pub legs: [Point; 2],
    /// Twice the area of the straight triangle.
    pub det: f64,
    pub is_tip: bool,
    tiling: &'a Tiling<'a>,
}

impl<'a> Cell<'a> {
    #[inline]
    pub fn new(tiling: &'a Tiling<'a>, index: usize) -> Self {
        let corners = tiling.corners(index);
        let corner = |i: usize| [corners[i][0].mid(), corners[i][1].mid()];
        let (origin, a, b) = (corner(0), corner(1), corner(2));
        let legs = [minus(&a, &origin), minus(&b, &origin)];
        let (nodes, edges) = (tiling.layout.triangles()[index], tiling.topology.cell_edges[index]);
        Self {
            index,
            nodes,
            edges,
            origin,
            legs,
            det: cross(&legs[0], &legs[1]),
            is_tip: tiling.is_tip(index),
            tiling,
        }
    }

    /// The edge that faces vertex i, with the number of its track, if it lies on a side.
    pub fn side(&self, i: usize) -> Option<(usize, Piece<'a>)> {
        self.tiling.side(self.index, i).zip(self.tiling.piece(self.index, i))
    }

    #[inline]
    pub fn is_straight(&self) -> bool {
        self.tiling.is_straight(self.index)
    }

    /// (ξ, η) of a vector.
    pub fn local(&self, vector: Point) -> Point {
        [cross(&vector, &self.legs[1]) / self.det, cross(&self.legs[0], &vector) / self.det]
    }

    /// The vector with these (ξ, η).
    #[inline]
    pub fn vector(&self, [xi, eta]: Point) -> Point {
        let [a, b] = self.legs;
        [xi * a[0] + eta * b[0], xi * a[1] + eta * b[1]]
    }

    /// The derivatives by x and y, from those by ξ and η.
    #[inline]
    pub fn gradient(&self, [by_xi, by_eta]: Point) -> Point {
        let [a, b] = self.legs;
        [(by_xi * b[1] - by_eta * a[1]) / self.det, (by_eta * a[0] - by_xi * b[0]) / self.det]
    }

    /// The gradients of the barycentric coordinates.
    #[inline]
    pub fn hats(&self) -> [Point; 3] {
        let ([a, b], scale) = (self.legs, self.det.recip());
        [
            [(a[1] - b[1]) * scale, (b[0] - a[0]) * scale],
            [b[1] * scale, -b[0] * scale],
            [-a[1] * scale, a[0] * scale],
        ]
    }

    /// The matrix of the barycentric coordinates on the straight triangle, for the coefficient diag(k).
    #[inline]
    pub fn linear_block<const N: usize>(&self, k: Point) -> [[f64; N]; N] {
        let (hats, mut matrix) = (self.hats(), [[0.0; N]; N]);
        for (row, a) in matrix.iter_mut().zip(&hats) {
            for (entry, b) in row.iter_mut().zip(&hats) {
                *entry = 0.5 * self.det * (k[0] * (a[0] * b[0]) + k[1] * (a[1] * b[1]));
            }
        }
        matrix
    }

    /// The point at a share of a ray, with no weight yet.
    pub fn on_ray(&self, share: f64, spoke: Spoke) -> Sample {
        let point = along(&self.origin, &share, &spoke.ray);
        let polar = (!self.is_tip).then_some((share, spoke));
        Sample { weight: 0.0, point, local: self.local(spoke.ray).map(|x| share * x), polar }
    }

    /// Quadrature along the edge that faces vertex i.
    pub fn rim(&self, i: usize, border: Border) -> Vec<Spoke> {
        let [from, to] = [1, 2].map(|step| [[0.0; 2], self.legs[0], self.legs[1]][(i + step) % 3]);
        let line = |from: Point, to: Point| {
            let velocity = minus(&to, &from);
            GAUSS.map(|[u, weight]| Spoke { u, weight, ray: along(&from, &u, &velocity), velocity })
        };
        match (self.side(i), border) {
            (Some((_, piece)), Border::Curve) => (GAUSS.iter())
                .map(|&[u, weight]| {
                    let (point, velocity) = piece.sample(u);
                    Spoke { u, weight, ray: minus(&point, &self.origin), velocity }
                })
                .collect(),
            (Some((_, piece)), Border::Tangents) => {
                let [first, last] = [1e-12, 1.0 - 1e-12].map(|u| piece.sample(u).1);
                let reach = cross(&minus(&to, &from), &last) / cross(&first, &last);
                // Where the side is straight or has an inflection, the tangents need not meet beside it.
                let knee = match (0.05..0.95).contains(&reach) {
                    true => along(&from, &reach, &first),
                    false => minus(&piece.sample(0.5).0, &self.origin),
                };
                [line(from, knee), line(knee, to)].concat()
            }
            _ => line(from, to).to_vec(),
        }
    }

    /// A tip is the sum of three signed fans from its first vertex; any other cell is one fan.
    pub fn samples(&self, rule: Rule, border: Border) -> Vec<Sample> {
        let plain = |&[xi, eta, weight]: &[f64; 3]| {
            let point = along(&self.origin, &1.0, &self.vector([xi, eta]));
            Sample { weight: weight * self.det, point, local: [xi, eta], polar: None }
        };
        match rule {
            Rule::Centroid if self.is_straight() => return vec![plain(&[1.0 / 3.0, 1.0 / 3.0, 0.5])],
            Rule::Quintic if self.is_straight() => return QUINTIC.iter().map(plain).collect(),
            _ => {}
        }
        let spokes = (0..if self.is_tip { 3 } else { 1 }).flat_map(|i| self.rim(i, border));
        let ray = |spoke: Spoke| {
            let jacobian = cross(&spoke.ray, &spoke.velocity) * spoke.weight;
            GAUSS.map(|[share, weight]| Sample {
                weight: weight * share * jacobian,
                ..self.on_ray(share, spoke)
            })
        };
        let samples: Vec<Sample> = spokes.flat_map(ray).collect();
        let is_inverted = samples.iter().map(|sample| sample.weight).sum::<f64>() <= 0.0;
        if is_inverted && border == Border::Tangents { self.samples(rule, Border::Chord) } else { samples }
    }
}

pub(super) fn barycentric([xi, eta]: Point) -> [f64; 3] {
    [1.0 - xi - eta, xi, eta]
}
