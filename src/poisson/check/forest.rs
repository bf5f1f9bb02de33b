//! A spanning forest of the triangles, along which what a flux fails to balance drains to the Dirichlet edges.

use super::boundary::Boundary;
use crate::geometry::mesh::{Mesh, NONE};

/// A triangle, and where it drains.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub triangle: u32,
    /// A Dirichlet edge, an edge shared with `parent`, or `NONE` at the root of a part with no Dirichlet edge.
    pub edge: u32,
    pub parent: u32,
}

pub(crate) struct Forest {
    /// Every triangle once, after its parent.
    pub links: Vec<Link>,
    /// The links of each connected part that has no Dirichlet edge.
    pub floating: Vec<std::ops::Range<usize>>,
}

impl Forest {
    pub(super) fn grow(mesh: &Mesh, boundary: &Boundary) -> Self {
        let count = mesh.triangles().len();
        let (mut links, mut seen, mut floating) = (Vec::with_capacity(count), vec![false; count], Vec::new());
        let mut reach = |links: &mut Vec<Link>, link: Link| {
            if link.triangle != NONE && !std::mem::replace(&mut seen[link.triangle as usize], true) {
                links.push(link);
            }
        };
        for side in boundary.dirichlet() {
            reach(
                &mut links,
                Link {
                    triangle: mesh.edge_triangles()[side.edge as usize][0],
                    edge: side.edge,
                    parent: NONE,
                },
            );
        }
        let mut next = 0;
        for root in std::iter::once(NONE).chain(0..count as u32) {
            let start = next;
            reach(&mut links, Link { triangle: root, edge: NONE, parent: NONE });
            while let Some(&Link { triangle: parent, .. }) = links.get(next) {
                for (i, edge) in mesh.triangle_edges()[parent as usize].into_iter().enumerate() {
                    reach(&mut links, Link { triangle: mesh.neighbour(parent as usize, i), edge, parent });
                }
                next += 1;
            }
            if root != NONE && next > start {
                floating.push(start..next);
            }
        }
        Self { links, floating }
    }
}
