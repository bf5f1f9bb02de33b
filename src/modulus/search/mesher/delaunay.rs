//! A constrained Delaunay triangulation that knows only neighbours, so that sheets and banks may overlap.

use std::collections::{BTreeMap, BTreeSet};

use super::point::{Point, area, cotangent, intrusion};

pub(super) type Edge = [usize; 2];
pub(super) type Triangle = [usize; 3];

pub(super) fn edges([a, b, c]: Triangle) -> [Edge; 3] {
    [[a, b], [b, c], [c, a]]
}

/// An edge whose reverse belongs to no triangle is a wall, and is never flipped.
#[derive(Default)]
pub(super) struct Delaunay {
    pub points: Vec<Point>,
    /// The third point of the triangle on the left of each edge.
    apexes: BTreeMap<Edge, usize>,
    /// The triangles that were made since this was last emptied; some are gone again.
    pub fresh: Vec<Triangle>,
}

/// Triangles that make way for a point, which sees all the edges round them.
pub(super) struct Cavity {
    triangles: Vec<Triangle>,
    border: Vec<Edge>,
}

impl Delaunay {
    pub fn left_of(&self, [a, b]: Edge) -> Option<Triangle> {
        self.apexes.get(&[a, b]).map(|&c| [a, b, c])
    }

    pub fn has(&self, triangle: Triangle) -> bool {
        self.left_of([triangle[0], triangle[1]]) == Some(triangle)
    }

    pub fn triangles(&self) -> impl Iterator<Item = Triangle> {
        self.apexes.iter().filter(|([a, b], c)| a < b && a < *c).map(|(&[a, b], &c)| [a, b, c])
    }

    pub fn at<const N: usize>(&self, nodes: [usize; N]) -> [Point; N] {
        nodes.map(|node| self.points[node])
    }

    pub fn is_positive(&self, triangle: Triangle) -> bool {
        let [a, b, c] = self.at(triangle);
        area(a, b, c) > 0.0
    }

    pub fn add(&mut self, triangle @ [a, b, c]: Triangle) {
        self.apexes.extend([([a, b], c), ([b, c], a), ([c, a], b)]);
        self.fresh.push(triangle);
    }

    fn remove(&mut self, triangle: Triangle) {
        for edge in edges(triangle) {
            self.apexes.remove(&edge);
        }
    }

    /// Whether a point on the right of the first edge of a triangle lies inside its circumcircle.
    fn is_crowded(&self, triangle: Triangle, point: Point) -> bool {
        let [a, b, c] = self.at(triangle);
        let (near, far) = (cotangent(a, b, c), cotangent(b, a, point));
        near + far < -1e-6 * (1.0 + near.abs().min(far.abs()))
    }

    /// Flips these edges, and those that follow from it, until all are Delaunay edges.
    pub fn flip(&mut self, mut suspects: Vec<Edge>) {
        while let Some([a, b]) = suspects.pop() {
            if let (Some([_, _, c]), Some([_, _, d])) = (self.left_of([a, b]), self.left_of([b, a]))
                && self.is_crowded([a, b, c], self.points[d])
                && self.is_positive([a, d, c])
                && self.is_positive([d, b, c])
            {
                self.remove([a, b, c]);
                self.remove([b, a, d]);
                self.add([a, d, c]);
                self.add([d, b, c]);
                suspects.extend([[a, d], [d, b], [b, c], [c, a]]);
            }
        }
    }

    /// The triangles round `seed` whose circumcircles hold the point.
    pub fn conflicts(&self, seed: Triangle, point: Point) -> Vec<Triangle> {
        let (mut found, mut next) = (vec![seed], 0);
        while let Some(&triangle) = found.get(next) {
            next += 1;
            for other in edges(triangle).into_iter().filter_map(|[a, b]| self.left_of([b, a])) {
                let [a, b, c] = self.at(other);
                let is_inside = match area(a, b, point) {
                    0.0 => true,
                    ..0.0 => self.is_crowded(other, point),
                    _ => cotangent(a, b, point) < cotangent(a, b, c),
                };
                if is_inside && !found.iter().any(|known| other.iter().all(|node| known.contains(node))) {
                    found.push(other);
                }
            }
        }
        found
    }

    /// Room for a point in or near `seed`. If it `splits`, it replaces the wall that is the seed's first edge.
    pub fn cavity(&self, seed: Triangle, point: Point, splits: bool) -> Option<Cavity> {
        let mut cavity = Cavity { triangles: vec![seed], border: Vec::new() };
        let mut pending = edges(seed)[usize::from(splits)..].to_vec();
        while let Some([a, b]) = pending.pop() {
            if area(self.points[a], self.points[b], point) > 0.0 {
                cavity.border.push([a, b]);
                continue;
            }
            let beyond @ [_, _, c] = self.left_of([b, a])?;
            if cavity.triangles.iter().any(|triangle| triangle.contains(&c)) {
                return None;
            }
            cavity.triangles.push(beyond);
            pending.extend([[a, c], [c, b]]);
        }
        Some(cavity)
    }

    pub fn fill(&mut self, cavity: Cavity, node: usize) {
        cavity.triangles.into_iter().for_each(|triangle| self.remove(triangle));
        cavity.border.iter().for_each(|&[a, b]| self.add([a, b, node]));
        self.flip(cavity.border.into_iter().flat_map(|[a, b]| [[a, b], [b, node]]).collect());
    }

    /// Triangulates what lies on the left of closed chains of walls, by wrapping from each open edge.
    pub fn enclose(&mut self, walls: &[Edge]) -> Option<()> {
        let before: BTreeMap<usize, usize> = walls.iter().map(|&[a, b]| (b, a)).collect();
        let corners: Vec<Triangle> = walls.iter().map(|&[a, b]| [before[&a], a, b]).collect();
        let (mut front, mut made): (BTreeSet<Edge>, Vec<Edge>) =
            (walls.iter().copied().collect(), Vec::new());
        while let Some(base) = front.pop_first() {
            let apex = self.best_apex(base, &corners, &front).filter(|_| made.len() < 4 * walls.len())?;
            self.add([base[0], base[1], apex]);
            for [a, b] in [[base[1], apex], [apex, base[0]]] {
                if !front.remove(&[a, b]) {
                    front.insert([b, a]);
                    made.push([a, b]);
                }
            }
        }
        self.flip(made);
        Some(())
    }

    /// The corner that sees the base under the largest angle, with nothing in between.
    fn best_apex(&self, base: Edge, corners: &[Triangle], front: &BTreeSet<Edge>) -> Option<usize> {
        let [a, b] = self.at(base);
        let candidate = |&corner: &Triangle| {
            let [before, c, after] = self.at(corner);
            if area(a, b, c) <= 0.0 {
                return None;
            }
            // Of two corners at one place on a slit, only one opens towards the base.
            let is_convex = area(before, c, after) >= 0.0;
            let faces = [a, b].into_iter().all(|end| {
                let (first, second) = (area(before, c, end) >= 0.0, area(c, after, end) >= 0.0);
                if is_convex { first && second } else { first || second }
            });
            faces.then(|| (cotangent(a, b, c), corner[1]))
        };
        let mut candidates: Vec<_> = corners.iter().filter_map(candidate).collect();
        while let Some(best) =
            (0..candidates.len()).min_by(|&i, &j| candidates[i].0.total_cmp(&candidates[j].0))
        {
            let apex = candidates.swap_remove(best).1;
            let enters = intrusion([a, b, self.points[apex]]);
            if !front.iter().any(|&edge| enters(self.at(edge))) {
                return Some(apex);
            }
        }
        None
    }
}
