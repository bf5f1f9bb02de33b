//! The proof that curved elements tile the domain. See `proofs/curved.md`, section 1.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::fan::Fan;
use super::frame::{Frame, Vector};
use super::piece::Piece;
use super::shape::Shape;
use super::tip::{Tip, square_off};
use super::topology::{NONE, Topology, facing};
use crate::arith::{Ball, Interval, Real};
use crate::curved::witness::Layout;
use crate::{Error, Result};

/// What bounds a cell.
pub(super) enum Kind {
    Straight,
    /// The edge that faces the first vertex lies on a side. `rank` counts such cells.
    Fan {
        fan: Box<Fan>,
        rank: usize,
    },
    /// The first vertex is an outward cusp.
    Tip(Box<Tip>),
}

/// A mesh that is proved to tile a curved domain, with each element the image of a triangle.
pub(crate) struct Tiling<'a> {
    pub shape: &'a Shape,
    pub layout: &'a Layout,
    pub topology: Topology,
    points: Vec<Vector>,
    /// The exact parameters of the nodes of each chain.
    parameters: Vec<Vec<Interval>>,
    pub(super) kinds: Vec<Kind>,
    regions: Vec<u8>,
}

/// Why a mesh is no tiling, with the cells that a finer one might mend.
pub(crate) struct Flaw {
    pub error: Error,
    pub cells: Vec<usize>,
}

impl From<Error> for Flaw {
    fn from(error: Error) -> Self {
        Self { error, cells: Vec::new() }
    }
}

impl<'a> Tiling<'a> {
    pub fn prove(shape: &'a Shape, layout: &'a Layout) -> Result<Self> {
        Self::attempt(shape, layout).map_err(|flaw| flaw.error)
    }

    pub fn attempt(shape: &'a Shape, layout: &'a Layout) -> Result<Self, Flaw> {
        let topology = Topology::prove(shape, layout)?;
        let parameters = square_off(shape, layout)?;
        let mut points: Vec<Vector> = layout.points().iter().map(|point| point.map(Ball::point)).collect();
        for ((track, chain), parameters) in shape.tracks.iter().zip(&layout.chains).zip(&parameters) {
            let place = |s: &Interval| match [s.lo(), s.hi()] {
                [0.0, 0.0] | [1.0, 1.0] => track.curve.node(s.lo()),
                _ => track.curve.at(s),
            };
            let places: Vec<_> = parameters.par_iter().map(place).collect();
            for (&node, place) in chain.nodes.iter().zip(places) {
                points[node as usize] = place.map(Ball::from);
            }
        }
        let mut tiling =
            Self { shape, layout, topology, points, parameters, kinds: Vec::new(), regions: Vec::new() };
        let kinds: Vec<Result<Kind>> =
            (0..tiling.len()).into_par_iter().map(|cell| tiling.prove_cell(cell)).collect();
        let cells = (0..kinds.len()).filter(|&cell| kinds[cell].is_err()).collect();
        tiling.kinds = kinds.into_iter().collect::<Result<_>>().map_err(|error| Flaw { error, cells })?;
        let ranks = tiling.kinds.iter_mut().filter_map(|kind| match kind {
            Kind::Fan { rank, .. } => Some(rank),
            _ => None,
        });
        ranks.enumerate().for_each(|(count, rank)| *rank = count);
        tiling.regions = tiling.find_regions();
        Ok(tiling)
    }

    fn prove_cell(&self, cell: usize) -> Result<Kind> {
        let frame = self.frame(cell);
        let fail = |cause: &str| Err(Error::refused(format!("{} {cause}", self.name(cell))));
        if !frame.det.is_positive() {
            return fail("is not proved to have a positive area");
        }
        if self.topology.cell_edges[cell].iter().all(|&edge| self.topology.link(edge).is_none()) {
            return Ok(Kind::Straight);
        }
        let cusp = self.topology.cusp(self.shape, self.layout, cell);
        match ([0, 1, 2].map(|i| self.piece(cell, i)), cusp) {
            ([Some(piece), None, None], _) => {
                let fan = Fan::new(&frame, &piece);
                if !(fan.jacobian.range().lo() > 0.0 && fan.jacobian.range().is_bounded()) {
                    let error =
                        Error::refused(format!("the Jacobian of {} may change sign", self.name(cell)));
                    let detail = format!(
                        "its first vertex is not proved to see all of its part of {}",
                        piece.track.name
                    );
                    return Err(error.detail(detail).at(&piece.track.place));
                }
                Ok(Kind::Fan { fan: Box::new(fan), rank: 0 })
            }
            ([None, Some(back), Some(out)], Some(cusp))
                if !back.track.is_interface() && !out.track.is_interface() =>
            {
                let pieces = [out, Piece { ends: [back.ends[1], back.ends[0]], ..back }];
                match Tip::prove(&frame, cusp, &pieces) {
                    Some(tip) => Ok(Kind::Tip(Box::new(tip))),
                    None => fail("is not proved to lie between two graphs over the tangent of its cusp"),
                }
            }
            _ => fail("has an edge on a side that does not face its first vertex"),
        }
    }

    /// Crossing a side of a region enters or leaves it, and outside the outline there is none.
    fn find_regions(&self) -> Vec<u8> {
        let topology = &self.topology;
        if self.shape.region_names.len() == 1 {
            return vec![0; self.len()];
        }
        let toggle = |edge| topology.link(edge).map_or(0, |link| self.shape.tracks[link.track].regions);
        let outer = &self.layout.chains[0].nodes;
        let mut inside: Vec<Option<u128>> = vec![None; self.len()];
        let mut queue = VecDeque::new();
        if let Some(edge) = topology.edge(outer[0], outer[1]) {
            let [left, right] = topology.edge_cells[edge];
            queue.push_back((if left == NONE { right } else { left } as usize, toggle(edge as u32)));
        }
        while let Some((cell, regions)) = queue.pop_front() {
            if inside[cell].is_none() {
                inside[cell] = Some(regions);
                let next = |edge| Some((topology.across(cell, edge)?, regions ^ toggle(edge)));
                queue.extend(topology.cell_edges[cell].into_iter().filter_map(next));
            }
        }
        inside.into_iter().map(|regions| (u128::BITS - regions.unwrap_or(0).leading_zeros()) as u8).collect()
    }

    pub fn len(&self) -> usize {
        self.layout.triangles().len()
    }

    /// Enclosures of the nodes. Those of a chain lie exactly on its side.
    pub fn points(&self) -> &[Vector] {
        &self.points
    }

    /// The last region that holds a cell, as an index of [`Shape::region_names`].
    pub fn region(&self, cell: usize) -> usize {
        self.regions[cell].into()
    }

    #[inline]
    pub fn corners(&self, cell: usize) -> [Vector; 3] {
        let [a, b, c] = self.layout.triangles()[cell];
        [self.points[a as usize], self.points[b as usize], self.points[c as usize]]
    }

    /// Of the true domain.
    pub fn area(&self) -> Interval {
        let area = |cell: usize| {
            self.frame(cell).det
                * match &self.kinds[cell] {
                    Kind::Straight => Ball::point(0.5),
                    Kind::Fan { fan, .. } => fan.jacobian.integral() * 0.5,
                    Kind::Tip(tip) => tip.moments(0).area(),
                }
        };
        super::sum(&(0..self.len()).map(area).collect::<Vec<_>>(), |&area| area)
    }

    /// Whether no edge of a cell lies on a side.
    #[inline]
    pub fn is_straight(&self, cell: usize) -> bool {
        matches!(self.kinds[cell], Kind::Straight)
    }

    pub fn is_tip(&self, cell: usize) -> bool {
        matches!(self.kinds[cell], Kind::Tip(_))
    }

    /// The side on which the edge that faces vertex i lies.
    pub fn side(&self, cell: usize, i: usize) -> Option<usize> {
        self.topology.link(self.topology.cell_edges[cell][i]).map(|link| link.track)
    }

    /// The edge that faces vertex i, counter-clockwise, if it lies on a side.
    pub fn piece(&self, cell: usize, i: usize) -> Option<Piece<'a>> {
        let link = self.topology.link(self.topology.cell_edges[cell][i])?;
        let [from, to] = [0, 1].map(|end| self.parameters[link.track][link.step + end]);
        let forward =
            self.layout.chains[link.track].nodes[link.step] == facing(self.layout.triangles()[cell], i)[0];
        Some(Piece {
            track: &self.shape.tracks[link.track],
            ends: if forward { [from, to] } else { [to, from] },
        })
    }

    /// 1 if the cell lies on the left of the edge that faces its vertex i, and −1 if on the right.
    #[inline]
    pub fn sign(&self, cell: usize, i: usize) -> f64 {
        let [from, to] = facing(self.layout.triangles()[cell], i);
        if from < to { 1.0 } else { -1.0 }
    }

    #[inline]
    pub(super) fn frame(&self, cell: usize) -> Frame {
        Frame::new(self.corners(cell))
    }

    /// The ranges of x and y on a cell, which lies in the convex hull of its boundary.
    pub(super) fn bounds(&self, cell: usize) -> [Interval; 2] {
        let [a, b, c] = self.corners(cell);
        let fans = match &self.kinds[cell] {
            Kind::Straight => &[],
            Kind::Fan { fan, .. } => std::slice::from_ref(&**fan),
            Kind::Tip(tip) => &tip.sides[..],
        };
        [0, 1].map(|axis| {
            let corners = a[axis].interval().hull(&b[axis].interval()).hull(&c[axis].interval());
            fans.iter().fold(corners, |range, fan| {
                let along = (fan.ray[axis].range() + a[axis].interval())
                    .intersect(*fan.jets.0[1].point[axis].value());
                range.hull(&along)
            })
        })
    }

    /// A cell with its position, for messages.
    pub fn name(&self, cell: usize) -> String {
        let corners = self.corners(cell);
        let centre = [0, 1].map(|axis| corners.iter().map(|corner| corner[axis].mid()).sum::<f64>() / 3.0);
        format!("element {} near {}", cell + 1, self.shape.describe(centre))
    }
}
