//! Delaunay refinement, after Ruppert and Üngör.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::delaunay::{Edge, Triangle, edges};
use super::point::{Point, Vector, area, cotangent, cross, dot};
use super::{Mesher, Wall};
use crate::modulus::witness::{Fixed, Node};

/// The cotangent of the least angle, 24°.
const THINNEST: f64 = 2.25;
/// Over the shortest edge of a thin triangle, a new one is at most this many times as high.
const TALLEST: f64 = 2.0;
/// How much the Jacobian of a curved element may vary.
const WARP: f64 = 1.5;
const MAX_NODES: usize = 100_000;

impl Mesher<'_> {
    /// Replaces the new triangles that are thin or warped, the smallest first.
    pub fn improve(&mut self) {
        let mut queue = BinaryHeap::new();
        while self.nodes.len() < MAX_NODES {
            for triangle in std::mem::take(&mut self.core.fresh) {
                if self.core.has(triangle) {
                    let triangle = self.shortest_first(triangle);
                    queue.push(Reverse((self.length([triangle[0], triangle[1]]).to_bits(), triangle)));
                }
            }
            let Some(Reverse((_, triangle))) = queue.pop() else { return };
            if self.core.has(triangle) && self.mend(triangle) {
                self.core.fresh.push(triangle);
            }
        }
    }

    /// Whether it was bad, and something was done about it.
    fn mend(&mut self, triangle: Triangle) -> bool {
        let [a, b, c] = self.core.at(triangle);
        let curved: Vec<_> = edges(triangle).into_iter().filter(|&edge| self.is_curved(edge)).collect();
        if curved.len() > 1 {
            return self.divide(triangle, 0.0) || self.insert(triangle, a + ((b - a) + (c - a)) / 3.0);
        }
        let is_thin = cotangent(a, b, c) > THINNEST && !self.spans_channel(triangle);
        is_thin && self.divide(triangle, (b - a).norm())
            || curved.first().is_some_and(|&wall| self.is_warped(wall) && self.split(wall))
    }

    fn length(&self, edge: Edge) -> f64 {
        let [a, b] = self.core.at(edge);
        (b - a).norm()
    }

    pub(super) fn shortest_first(&self, mut triangle: Triangle) -> Triangle {
        let lengths = edges(triangle).map(|edge| self.length(edge));
        triangle.rotate_left((0..3).min_by(|&i, &j| lengths[i].total_cmp(&lengths[j])).unwrap_or(0));
        triangle
    }

    /// Far from all vertices the solution is nearly constant across a channel, and thin triangles serve.
    fn spans_channel(&self, triangle: Triangle) -> bool {
        let crosses = |wall: Edge| {
            let apex = self.core.left_of(wall).map_or(wall[0], |triangle| triangle[2]);
            matches!(self.walls.get(&wall), Some(Wall::Side(_)))
                && dot(self.nodes[apex].tangent, self.nodes[wall[0]].tangent) < 0.0
        };
        if !triangle.iter().all(|&node| matches!(self.nodes[node].node, Node::Side(..)))
            || !edges(triangle).into_iter().any(crosses)
        {
            return false;
        }
        let longest = edges(triangle).map(|edge| self.length(edge)).into_iter().fold(0.0, f64::max);
        let is_far =
            |centre| self.core.at(triangle).iter().all(|&point| 1.2 * (point - centre).norm() > longest);
        self.corners.iter().all(|corner| corner.is_infinite() || is_far(corner.centre))
    }

    fn is_warped(&self, wall: Edge) -> bool {
        let Some(triangle) = self.core.left_of(wall) else { return false };
        let [a, b, c] = self.core.at(triangle);
        let step = Fixed(self.parameter(wall[1]).0 - self.parameter(wall[0]).0).approx();
        let jacobian = |point: Point, node: usize| cross(point - c, self.nodes[node].tangent) * step;
        let values = [jacobian(a, wall[0]), jacobian(b, wall[1]), area(a, b, c)];
        // Below this step the tangents in doubles may be noise.
        step > 1e-13 && values.iter().any(|x| values.iter().any(|y| *x > WARP * y))
    }

    /// Inserts a point near the circumcentre, or splits the wall in its way if that is longer than `least`.
    pub(super) fn divide(&mut self, triangle: Triangle, least: f64) -> bool {
        let triangle = self.shortest_first(triangle);
        let [a, b, c] = self.core.at(triangle);
        let point = a + (b - a) * Vector::new(0.5, (0.5 * cotangent(a, b, c)).min(TALLEST));
        let conflicts = self.core.conflicts(triangle, point);
        let is_in_way = |wall: &Edge| {
            let [p, q] = self.core.at(*wall);
            let (p_side, q_side) = (p - point, q - point);
            self.walls.contains_key(wall)
                && (area(p, q, point) <= 0.0 || dot(p_side, q_side) < -0.2 * p_side.norm() * q_side.norm())
        };
        let walls = conflicts.iter().flat_map(|&triangle| edges(triangle)).filter(is_in_way);
        if let Some(wall) = walls.max_by(|&a, &b| self.length(a).total_cmp(&self.length(b))) {
            return self.length(wall) > least && self.split(wall);
        }
        let holds = |&&triangle: &&Triangle| {
            edges(triangle).map(|edge| self.core.at(edge)).iter().all(|&[p, q]| area(p, q, point) >= 0.0)
        };
        conflicts.iter().find(holds).is_some_and(|&seed| self.insert(seed, point))
    }

    fn insert(&mut self, seed: Triangle, point: Point) -> bool {
        let Some(cavity) = self.core.cavity(seed, point, false) else { return false };
        let node = self.inner_node(self.sheet(seed[0]), point);
        self.core.fill(cavity, node);
        true
    }
}
