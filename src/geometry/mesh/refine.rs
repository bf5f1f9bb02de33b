//! Refinement at exact midpoints, which turns a tiling into a tiling. See `proofs/tiling.md`.
//!
//! Certificates replay it, so the numbering of new nodes and triangles is part of their format.

use super::{Group, MAX_TRIANGLES, Mesh, NONE};
use crate::arith::Ball;
use crate::{Error, Result};

impl Mesh {
    /// Cuts each triangle into four similar ones.
    pub(super) fn quarter(&self) -> Result<Self> {
        self.split(&vec![true; self.edges.len()], |[a, b, c], [p, q, r], children| {
            children.extend([[a, r, q], [r, b, p], [q, p, c], [p, q, r]]);
        })
    }

    /// Newest-vertex bisection of the marked triangles, and of as many others as keep the mesh conforming.
    pub(super) fn bisect(&self, marked: &[u32]) -> Result<Self> {
        let mut cut = vec![false; self.edges.len()];
        let mut waiting = marked.to_vec();
        while let Some(triangle) = waiting.pop() {
            let edge = self.triangle_edges[triangle as usize][0] as usize;
            if !std::mem::replace(&mut cut[edge], true) {
                waiting.extend(self.edge_triangles[edge].into_iter().filter(|&beside| beside != NONE));
            }
        }
        self.split(&cut, |[a, b, c], [p, q, r], children| {
            if p == NONE {
                return children.push([a, b, c]);
            }
            for ([newest, from, to], middle) in [([p, a, b], r), ([p, c, a], q)] {
                if middle == NONE {
                    children.push([newest, from, to]);
                } else {
                    children.extend([[middle, newest, from], [middle, to, newest]]);
                }
            }
        })
    }

    /// `divide` gets the corners of a triangle and the middles of its cut edges, and lists its children.
    fn split(&self, cut: &[bool], divide: impl Fn([u32; 3], [u32; 3], &mut Vec<[u32; 3]>)) -> Result<Self> {
        let cut_sides = self.triangle_edges.as_flattened().iter().filter(|&&edge| cut[edge as usize]).count();
        let count = self.triangles.len() + cut_sides;
        if count > MAX_TRIANGLES {
            return Err(Error::input(format!(
                "the refined mesh has {count} triangles, and the limit is {MAX_TRIANGLES}"
            )));
        }
        let mut points = self.points.clone();
        points.reserve_exact(cut.iter().filter(|&&cut| cut).count());
        let mut middles = vec![NONE; self.edges.len()];
        for (edge, ends) in self.edges.iter().enumerate().filter(|&(edge, _)| cut[edge]) {
            let [a, b] = ends.map(|node| self.points[node as usize]);
            middles[edge] = points.len() as u32;
            points.push([midpoint(a[0], b[0]), midpoint(a[1], b[1])]);
        }
        let (mut triangles, mut first_child) = (Vec::with_capacity(count), vec![0]);
        for (&corners, edges) in self.triangles.iter().zip(&self.triangle_edges) {
            divide(corners, edges.map(|edge| middles[edge as usize]), &mut triangles);
            first_child.push(triangles.len() as u32);
        }
        let mut finer = Self::connect(self.origin, points, triangles)
            .map_err(|_| Error::unproved("the refined mesh overlaps itself"))?;
        let halves = |&edge: &u32| {
            let ([a, b], middle) = (self.edges[edge as usize], middles[edge as usize]);
            let pieces = [[a, b], [a, middle], [middle, b]];
            pieces.into_iter().filter_map(|[from, to]| finer.edge_between(from, to))
        };
        let children = |&parent: &u32| first_child[parent as usize]..first_child[parent as usize + 1];
        let lines = self.lines.iter().map(|line| line.with_members(line.members.iter().flat_map(halves)));
        finer.lines = lines.collect();
        finer.regions = self
            .regions
            .iter()
            .map(|region| region.with_members(region.members.iter().flat_map(children)))
            .collect();
        Ok(finer)
    }
}

impl Group {
    fn with_members(&self, members: impl Iterator<Item = u32>) -> Self {
        Self::new(self.tag, self.name.clone(), members.collect())
    }
}

/// Has no radius where the midpoint is a double.
fn midpoint(a: Ball, b: Ball) -> Ball {
    let (sum, half) = (a.mid() + b.mid(), 0.5 * (a.mid() + b.mid()));
    let exact = a.rad() == 0.0 && b.rad() == 0.0 && sum - a.mid() == b.mid() && sum - b.mid() == a.mid();
    if exact && half + half == sum { Ball::point(half) } else { (a + b) * 0.5 }
}
