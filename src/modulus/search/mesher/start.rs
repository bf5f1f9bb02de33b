//! The first mesh: fans at the vertices, chords between them, and triangles inside.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::PI;

use super::corner::corners;
use super::course::{BEND, Piece, courses};
use super::delaunay::{Delaunay, Edge};
use super::point::{Point, Vector, angle, intrusion};
use super::{Mesher, Wall, too_intricate};
use crate::Result;
use crate::modulus::check::surface::Surface;
use crate::modulus::witness::Fixed;

/// The widest element of a first fan.
const SECTOR: f64 = PI / 4.0;
/// The first triangulation takes a time that grows with the square of this.
const MAX_WALLS: usize = 30_000;

impl<'a> Mesher<'a> {
    /// The mesh is graded for about this many digits.
    pub fn new(surface: &'a Surface, digits: f64) -> Result<Self> {
        let courses = courses(surface);
        let corners = corners(surface, &courses, digits)?;
        let (core, nodes, walls, stops) = (Delaunay::default(), Vec::new(), BTreeMap::new(), BTreeMap::new());
        let mut mesher = Self { surface, courses, corners, core, nodes, walls, stops };
        for (index, vertex) in surface.vertices.iter().enumerate() {
            let sectors = if mesher.corners[index].is_tail {
                1.0
            } else {
                (vertex.opening.mid() / SECTOR - 0.2).ceil().max(1.0)
            };
            let fractions: Vec<_> = (0..=sectors as u32).map(|step| f64::from(step) / sectors).collect();
            mesher.lay_rim(index, &fractions);
        }
        mesher.lay_sides()?;
        for sheet in 0..surface.sheets.len() {
            let walls: Vec<Edge> =
                mesher.walls.keys().copied().filter(|wall| mesher.sheet(wall[0]) == sheet).collect();
            mesher.core.enclose(&walls).ok_or_else(too_intricate)?;
        }
        mesher.grade_bent_fans(0.1f64.powf(digits));
        mesher.improve();
        Ok(mesher)
    }

    /// Halves the chords of curves until they are flat, and no other wall comes between them and their curves.
    fn lay_sides(&mut self) -> Result<()> {
        let ranges: Vec<[Fixed; 2]> = (0..self.courses.len()).map(|side| self.extent(side)).collect();
        let mut shared = vec![BTreeSet::new(); self.courses.len()];
        for (course, range) in self.courses.iter().zip(&ranges) {
            shared[course.leader].extend(range.map(|s| course.shared(s)));
        }
        loop {
            self.walls.retain(|_, wall| !matches!(wall, Wall::Side(_)));
            let mut pieces = Vec::new();
            for (side, &[from, to]) in ranges.iter().enumerate() {
                let course = &self.courses[side];
                let own = shared[course.leader].iter().map(|&s| course.shared(s));
                let stops = Vec::from_iter(own.filter(|s| (from..=to).contains(s)).collect::<BTreeSet<_>>());
                for range in stops.windows(2).map(|pair| [pair[0], pair[1]]) {
                    let wall = range.map(|s| self.side_node(side, s));
                    self.walls.insert(wall, Wall::Side(side));
                    pieces.push((side, self.courses[side].piece(range, self.core.at(wall))));
                }
            }
            if self.walls.len() > MAX_WALLS {
                return Err(too_intricate());
            }
            let mut is_done = true;
            let is_flat = pieces.iter().all(|(_, piece)| piece.bend <= BEND);
            let walls: Vec<_> =
                self.walls.keys().map(|&wall| (self.sheet(wall[0]), self.core.at(wall))).collect();
            for (side, piece) in pieces.iter().filter(|(_, piece)| piece.bend > 0.0) {
                let course = &self.courses[*side];
                let is_hit = |lens| {
                    let enters = intrusion(lens);
                    walls.iter().any(|&(sheet, wall)| sheet == course.side.sheet && enters(wall))
                };
                if piece.bend > BEND || is_flat && lenses(piece).into_iter().any(is_hit) {
                    is_done &= !shared[course.leader].insert(course.shared(piece.middle()));
                }
            }
            if is_done {
                return Ok(());
            }
        }
    }

    /// The parameters between which a side lies outside the fans.
    fn extent(&self, side: usize) -> [Fixed; 2] {
        let [start, end] = self.surface.sides[side].ends.map(|vertex| &self.corners[vertex].rim);
        [start[start.len() - 1], end[0]].map(|node| self.parameter(node))
    }

    /// Shrinks the fans whose spokes are not the boundary, until bending them costs little.
    fn grade_bent_fans(&mut self, tolerance: f64) {
        let is_bent = |&vertex: &usize| !self.corners[vertex].is_tail && self.slant(vertex) > 1e-14;
        let bent: Vec<_> = (0..self.corners.len()).filter(is_bent).collect();
        let first_radii: Vec<_> = self.corners.iter().map(|corner| corner.radius).collect();
        for vertex in bent {
            let loss = |mesher: &Self| {
                let corner = &mesher.corners[vertex];
                mesher.slant(vertex)
                    * (0.2f64.powf(corner.exponent.signum()) * corner.radius / first_radii[vertex])
                        .powf(2.0 / corner.exponent)
            };
            while (loss(self) > 0.1 * tolerance || self.slant(vertex) > 0.05) && self.shrink(vertex) {}
        }
    }

    /// The larger angle between the outer spokes of a fan and their sides.
    fn slant(&self, vertex: usize) -> f64 {
        let (corner, rim) = (&self.corners[vertex], &self.corners[vertex].rim);
        let slant = |node: usize| {
            let turn = angle(self.core.points[node] - corner.centre, self.nodes[node].tangent);
            turn.sin().abs()
        };
        slant(rim[0]).max(slant(rim[rim.len() - 1]))
    }
}

/// The two triangles on a chord that hold its curve.
fn lenses(piece: &Piece) -> [[Point; 3]; 2] {
    let [a, b] = piece.ends;
    let lift = Vector::i() * piece.bulge() / (b - a).norm();
    [[a, b, a + (b - a) * (0.5 + lift)], [b, a, a + (b - a) * (0.5 - lift)]]
}
