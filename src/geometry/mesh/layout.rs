//! A mesh of a polygon, and the proof that it tiles it. See `proofs/tiling.md`.

use serde::{Deserialize, Serialize};

use super::{Group, MAX_TRIANGLES, Mesh, Shape, origin_of};
use crate::arith::{Ball, BigInterval, Interval, Real};
use crate::certificate::{Doubles, Indices};
use crate::geometry::outline::{Outline, Point};
use crate::geometry::polygon::Polygon;
use crate::{Error, Number, Result};

/// Triangles whose first nodes lie exactly on the sides of a polygon. The others are doubles.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Layout {
    /// The side of each node on the boundary.
    pub sides: Indices,
    /// How far along its side each is: 0 is the first vertex.
    pub fractions: Doubles,
    /// x and y of each other node, relative to the origin of [`local_vertices`].
    pub points: Doubles,
    pub triangles: Indices,
    /// The nodes along each side, with both ends.
    pub chains: Vec<Indices>,
}

/// An origin, and the ends of each side relative to it.
pub(crate) fn local_vertices(outline: &Outline) -> ([f64; 2], Vec<[[Interval; 2]; 2]>) {
    const BITS: u32 = 256;
    let origin = origin_of(outline.sides().map(|side| side.start.each_ref().map(Number::interval)));
    let local = |point: &Point| {
        [0, 1].map(|axis| match origin[axis] {
            0.0 => point[axis].interval(),
            shift => (point[axis].accurate(BITS) - BigInterval::around(shift, BITS)).range(),
        })
    };
    (origin, outline.sides().map(|side| [local(side.start), local(side.end)]).collect())
}

/// The nodes that are vertices of the polygon, ascending.
pub(super) type Vertices = Vec<(u32, Point)>;

fn refused(cause: impl std::fmt::Display) -> Error {
    Error::refused(format!("the mesh does not tile the polygon: {cause}"))
}

impl Layout {
    pub(super) fn tile(&self, outline: &Outline) -> Result<(Mesh, Shape, Vertices)> {
        let polygon = Polygon::prove(outline)?;
        let mut mesh = self.connect(outline)?;
        mesh.lines = self.follow_sides(&mesh, &polygon)?;
        let starts: Vec<&Point> = outline.sides().map(|side| side.start).collect();
        let vertices =
            (0..).zip(self.sides.iter().zip(self.fractions.iter())).filter(|(_, (_, t))| **t == 0.0);
        let vertices = vertices.map(|(node, (&side, _))| (node, starts[side as usize].clone())).collect();
        Ok((mesh, Shape { convex: polygon.convex, area: polygon.area, notes: Vec::new() }, vertices))
    }

    /// Encloses the nodes, and proves that every triangle runs counter-clockwise.
    fn connect(&self, outline: &Outline) -> Result<Mesh> {
        let (origin, ends) = local_vertices(outline);
        let ((inner, []), (triangles, [])) = (self.points.as_chunks::<2>(), self.triangles.as_chunks::<3>())
        else {
            return Err(refused("an array is cut short"));
        };
        if self.sides.len() != self.fractions.len() || triangles.len() > MAX_TRIANGLES {
            return Err(refused("an array has the wrong length"));
        }
        let mut points = Vec::new();
        for (&side, &t) in self.sides.iter().zip(self.fractions.iter()) {
            let [start, end] =
                ends.get(side as usize).ok_or_else(|| refused("a node is on an unknown side"))?;
            points.push([0, 1].map(|axis| Ball::from(start[axis] + (end[axis] - start[axis]) * t)));
        }
        points.extend(inner.iter().map(|point| point.map(Ball::point)));
        let mut used = vec![false; points.len()];
        for &node in self.triangles.iter() {
            *used.get_mut(node as usize).ok_or_else(|| refused("a triangle has an unknown node"))? = true;
        }
        if used.contains(&false) {
            return Err(refused("a node is in no triangle"));
        }
        let mesh = Mesh::first(origin, points, triangles.to_vec())
            .map_err(|[a, b]| refused(format_args!("triangles {} and {} overlap", a + 1, b + 1)))?;
        match (0..triangles.len()).find(|&triangle| !turns_left(mesh.sides(triangle))) {
            Some(triangle) => {
                Err(refused(format_args!("triangle {} has no proved positive area", triangle + 1)))
            }
            None => Ok(mesh),
        }
    }

    /// Proves that the unpaired edges are the sides of the polygon, cut into pieces.
    fn follow_sides(&self, mesh: &Mesh, polygon: &Polygon) -> Result<Vec<Group>> {
        if self.chains.len() != polygon.ends.len() {
            return Err(refused("it has another number of sides"));
        }
        let anchor =
            |node: &u32| Some((*self.sides.get(*node as usize)? as usize, self.fractions[*node as usize]));
        let is_at =
            |node, point| anchor(node).is_some_and(|(side, t)| t == 0.0 && polygon.ends[side][0] == point);
        let mut unclaimed: Vec<bool> =
            (0..mesh.edges.len() as u32).map(|edge| mesh.is_boundary(edge)).collect();
        let mut groups = Vec::new();
        for (side, chain) in self.chains.iter().enumerate() {
            let strays = || refused(format_args!("its boundary does not follow side {}", side + 1));
            let [first, between @ .., last] = &chain[..] else { return Err(strays()) };
            let along =
                between.iter().map(|node| anchor(node).filter(|at| at.0 == side).map_or(f64::NAN, |at| at.1));
            let ascending = [0.0].into_iter().chain(along).chain([1.0]).is_sorted_by(|a, b| a < b);
            if !(ascending && is_at(first, polygon.ends[side][0]) && is_at(last, polygon.ends[side][1])) {
                return Err(strays());
            }
            let mut edges = Vec::new();
            for pair in chain.windows(2) {
                let ends = if polygon.forward[side] { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
                let edge = mesh.edge_between(ends[0], ends[1]).ok_or_else(strays)?;
                if mesh.edges[edge as usize] != ends || !std::mem::take(&mut unclaimed[edge as usize]) {
                    return Err(strays());
                }
                edges.push(edge);
            }
            groups.push(Group::new(side as i64 + 1, None, edges));
        }
        if unclaimed.contains(&true) { Err(refused("it has a gap")) } else { Ok(groups) }
    }
}

fn turns_left([a, b, _]: [[Ball; 2]; 3]) -> bool {
    // Scaling keeps the product clear of underflow.
    let scale = a[0].mid().abs().max(a[1].mid().abs()).recip();
    ((a[0] * scale) * b[1] - (a[1] * scale) * b[0]).is_positive()
}
