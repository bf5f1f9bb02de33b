//! A mesh of straight triangles.

use super::{Elements, Facts};
use crate::arith::Ball;
use crate::geometry::mesh::{Group, Mesh, Tiling};

impl Elements for Tiling {
    fn len(&self) -> usize {
        self.triangles().len()
    }

    fn facts(&self) -> Facts {
        Facts {
            vertices: self.node_count(),
            area: self.area(),
            convex: self.is_convex(),
            boundaries: self.lines().iter().map(Group::label).collect(),
            regions: self.regions().iter().map(Group::label).collect(),
            hypotheses: vec![self.hypothesis()],
            notes: self.notes(),
        }
    }

    fn corners(&self, index: usize) -> [[Ball; 2]; 3] {
        Mesh::corners(self, index)
    }

    fn legs(&self, index: usize) -> [[Ball; 2]; 2] {
        let [a, b, c] = self.triangles()[index];
        [self.vector(a, b), self.vector(a, c)]
    }

    fn number(&self, index: usize) -> u32 {
        self.element_number(index)
    }
}
