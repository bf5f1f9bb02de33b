//! The rim of a fan, and the layers that shrink it.

use std::f64::consts::TAU;

use super::corner::RADII;
use super::point::{Vector, angle};
use super::{Mesher, Wall};

impl Mesher<'_> {
    /// Makes the rim at the corner's radius, with nodes at these fractions of its angle.
    pub(super) fn lay_rim(&mut self, vertex: usize, fractions: &[f64]) {
        let (site, corner) = (&self.surface.vertices[vertex], &self.corners[vertex]);
        let (centre, radius, is_tail) = (corner.centre, corner.radius, corner.is_tail);
        let opening = -site.opening.mid() * corner.exponent.signum();
        let ends = match site.sides {
            Some(sides) => {
                let stops = [0, 1].map(|which| corner.stop(&self.courses, sides, which));
                [0, 1].map(|which| self.side_node(sides[which], stops[which]))
            }
            None => [self.inner_node(site.sheet, centre + Vector::from(radius)); 2],
        };
        let [first, last] = self.core.at(ends).map(|end| end - centre);
        let sweep = angle(first, last) + TAU * ((opening - angle(first, last)) / TAU).round();
        let mut rim = vec![ends[0]];
        for fraction in &fractions[1..fractions.len() - 1] {
            rim.push(
                self.inner_node(
                    site.sheet,
                    centre + Vector::from_polar(radius, first.arg() + sweep * fraction),
                ),
            );
        }
        rim.push(ends[1]);
        let wall = if is_tail { Wall::Cut } else { Wall::Rim(vertex) };
        self.walls.extend(rim.windows(2).map(|pair| ([pair[0], pair[1]], wall)));
        self.corners[vertex].rim = rim;
    }

    /// The angle from the start of the rim to each of its nodes.
    fn rim_angles(&self, vertex: usize) -> Vec<f64> {
        let corner = &self.corners[vertex];
        let mut angles = vec![0.0];
        for pair in corner.rim.windows(2) {
            let [a, b] = [pair[0], pair[1]].map(|node| self.core.points[node] - corner.centre);
            angles.push(angles[angles.len() - 1] + angle(a, b).abs());
        }
        angles
    }

    /// Turns the outer layer of a fan, and of those glued to it, into triangles. False if it is too small.
    pub(super) fn shrink(&mut self, vertex: usize) -> bool {
        let vertices = &self.surface.vertices;
        let class: Vec<_> =
            (0..vertices.len()).filter(|&other| vertices[other].class == vertices[vertex].class).collect();
        let angles: Vec<_> = class.iter().map(|&member| self.rim_angles(member)).collect();
        let step = angles.iter().map(|own| own[own.len() - 1] / (own.len() - 1) as f64).fold(TAU, f64::min);
        let corner = &self.corners[vertex];
        let radius = corner.radius / (1.0 + 1.25 * step.max(0.2)).powf(corner.exponent.signum());
        if !(RADII[0]..RADII[1]).contains(&radius) {
            return false;
        }
        for (&member, angles) in class.iter().zip(angles) {
            let old = std::mem::take(&mut self.corners[member].rim);
            self.corners[member].radius = radius;
            self.lay_rim(
                member,
                &angles.iter().map(|angle| angle / angles[angles.len() - 1]).collect::<Vec<_>>(),
            );
            let (new, last) = (self.corners[member].rim.clone(), old.len() - 1);
            if let Some([before, after]) = vertices[member].sides {
                self.walls.extend([
                    ([old[0], new[0]], Wall::Side(before)),
                    ([new[last], old[last]], Wall::Side(after)),
                ]);
            }
            for i in 0..last {
                self.walls.remove(&[old[i], old[i + 1]]);
                self.core.add([old[i + 1], old[i], new[i]]);
                self.core.add([new[i], new[i + 1], old[i + 1]]);
            }
            self.core.flip((0..last).flat_map(|i| [[old[i], old[i + 1]], [old[i + 1], new[i]]]).collect());
        }
        true
    }
}
