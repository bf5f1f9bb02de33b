//! A mesh under construction, and the judgement of its cells.

use crate::certificate::{Doubles, Indices};
use crate::curved::check::{NONE, Piece, Shape};
use crate::curved::witness::{Chain, Layout};
use crate::geometry::curve::plane::{cross, length, minus};

pub(super) type Point = [f64; 2];

/// The range of a cell's Jacobian, beside that of its straight triangle, that a new mesh aims at.
pub(super) const FAIR: [f64; 2] = [0.65, 1.45];
/// The range that refinement keeps. A cut into similar cells halves the distance from 1.
pub(super) const TOLERABLE: [f64; 2] = [0.45, 1.8];

pub(super) fn distance(a: Point, b: Point) -> f64 {
    length(&minus(&a, &b))
}

/// Twice the signed area.
pub(super) fn det([a, b, c]: [Point; 3]) -> f64 {
    cross(&minus(&b, &a), &minus(&c, &a))
}

/// Whether the first corner sees the piece that joins the others with a Jacobian in this range.
pub(super) fn sees(corners: [Point; 3], piece: &Piece, [least, most]: [f64; 2]) -> bool {
    let det = det(corners);
    let jacobian = |u| {
        let (point, velocity) = piece.sample(u);
        cross(&minus(&point, &corners[0]), &velocity) / det
    };
    det > 0.0 && [0.001, 0.25, 0.5, 0.75, 0.999].into_iter().all(|u| (least..=most).contains(&jacobian(u)))
}

pub(super) struct Draft<'a> {
    pub shape: &'a Shape,
    pub points: Vec<Point>,
    pub triangles: Vec<[u32; 3]>,
    /// The parameters and nodes of each track, in any order.
    pub chains: Vec<Vec<(f64, u32)>>,
}

impl<'a> Draft<'a> {
    /// The vertices of the shape are its first nodes.
    pub fn new(shape: &'a Shape) -> Self {
        let mut points = vec![[0.0; 2]; shape.corners.len()];
        for (track, end) in shape.tracks.iter().flat_map(|track| [(track, 0), (track, 1)]) {
            points[track.corners[end]] = track.curve.node(end as f64).map(|x| x.mid());
        }
        let ends = |corners: [usize; 2]| vec![(0.0, corners[0] as u32), (1.0, corners[1] as u32)];
        let chains = shape.tracks.iter().map(|track| ends(track.corners)).collect();
        Self { shape, points, triangles: Vec::new(), chains }
    }

    pub fn from_layout(shape: &'a Shape, layout: &Layout) -> Self {
        let pairs =
            |chain: &Chain| chain.parameters.iter().copied().zip(chain.nodes.iter().copied()).collect();
        let chains = layout.chains.iter().map(pairs).collect();
        Self { shape, points: layout.points().to_vec(), triangles: layout.triangles().to_vec(), chains }
    }

    pub fn add(&mut self, point: Point) -> u32 {
        self.points.push(point);
        self.points.len() as u32 - 1
    }

    pub fn add_on(&mut self, track: usize, s: f64) -> u32 {
        let node = self.add(self.shape.tracks[track].curve.point(s));
        self.chains[track].push((s, node));
        node
    }

    /// Puts neighbours near each other in memory, and drops unused nodes.
    pub fn renumber(&mut self) {
        gather(&mut self.triangles, &self.points);
        let (mut numbers, old) = (vec![NONE; self.points.len()], std::mem::take(&mut self.points));
        let on_chains = self.chains.iter_mut().flatten().map(|(_, node)| node);
        for node in self.triangles.as_flattened_mut().iter_mut().chain(on_chains) {
            if numbers[*node as usize] == NONE {
                numbers[*node as usize] = self.points.len() as u32;
                self.points.push(old[*node as usize]);
            }
            *node = numbers[*node as usize];
        }
    }

    pub fn finish(self) -> Layout {
        let chain = |mut pairs: Vec<(f64, u32)>| {
            pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (parameters, nodes) = pairs.into_iter().unzip();
            Chain { nodes: Indices(nodes), parameters: Doubles(parameters) }
        };
        Layout {
            points: Doubles(self.points.into_flattened()),
            triangles: Indices(self.triangles.into_flattened()),
            chains: self.chains.into_iter().map(chain).collect(),
        }
    }
}

/// Sorts by halving across the longer extent.
fn gather(triangles: &mut [[u32; 3]], points: &[Point]) {
    if triangles.len() > 8 {
        let place = |triangle: &[u32; 3], axis: usize| points[triangle[0] as usize][axis];
        let [width, height] = [0, 1].map(|axis| {
            let places = || triangles.iter().map(|triangle| place(triangle, axis));
            places().fold(f64::MIN, f64::max) - places().fold(f64::MAX, f64::min)
        });
        let (axis, half) = (usize::from(height > width), triangles.len() / 2);
        triangles.select_nth_unstable_by(half, |a, b| place(a, axis).total_cmp(&place(b, axis)));
        let (first, second) = triangles.split_at_mut(half);
        gather(first, points);
        gather(second, points);
    }
}
