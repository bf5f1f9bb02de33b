//! How the cells of a mesh join each other and the sides.

use super::shape::Shape;
use crate::curved::witness::Layout;
use crate::geometry::curve::Cusp;
use crate::geometry::mesh::MAX_TRIANGLES;
use crate::{Error, Result};

pub(crate) const NONE: u32 = u32::MAX;

/// An edge on a side: from node `step` of the side's chain to the next.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub track: usize,
    pub step: usize,
}

/// Edges that match in pairs, except those that make up the outline.
pub(crate) struct Topology {
    /// The lower node and the higher, in lexicographic order.
    pub edges: Vec<[u32; 2]>,
    /// The cells on the left and on the right of each edge.
    pub edge_cells: Vec<[u32; 2]>,
    /// Edge i of a cell faces its vertex i.
    pub cell_edges: Vec<[u32; 3]>,
    /// The node at each vertex of the shape.
    corner_nodes: Vec<u32>,
    edge_links: Vec<u32>,
    links: Vec<Link>,
}

fn refuse<T>(cause: impl Into<String>) -> Result<T> {
    Err(Error::refused("the elements do not tile the domain").detail(cause))
}

/// The ends of the edge that faces vertex i, counter-clockwise.
#[inline]
pub(crate) fn facing(triangle: [u32; 3], i: usize) -> [u32; 2] {
    [triangle[(i + 1) % 3], triangle[(i + 2) % 3]]
}

impl Topology {
    pub fn prove(shape: &Shape, layout: &Layout) -> Result<Self> {
        let (nodes, triangles) = (layout.points().len(), layout.triangles());
        if !(1..=MAX_TRIANGLES).contains(&triangles.len())
            || 3 * triangles.len() != layout.triangles.len()
            || 2 * nodes != layout.points.len()
            || nodes > layout.triangles.len()
            || layout.chains.len() != shape.tracks.len()
        {
            return refuse("an array of the mesh has the wrong length");
        }
        let all = layout.chains.iter().flat_map(|chain| chain.nodes.iter()).chain(layout.triangles.iter());
        if all.into_iter().any(|&node| node as usize >= nodes) {
            return refuse("a node is out of range");
        }
        let mut topology = Self::join(triangles, nodes)?;
        topology.corner_nodes = corner_nodes(shape, layout)?;
        topology.follow_sides(shape, layout)?;
        Ok(topology)
    }

    fn join(triangles: &[[u32; 3]], nodes: usize) -> Result<Self> {
        // A counting sort by the lower node, of the higher node and the place of each edge of each cell.
        let ends = |half: usize| facing(triangles[half / 3], half % 3);
        let mut starts = vec![0u32; nodes + 2];
        (0..3 * triangles.len()).map(ends).for_each(|[a, b]| starts[a.min(b) as usize + 2] += 1);
        (2..nodes + 2).for_each(|node| starts[node] += starts[node - 1]);
        let mut halves = vec![(0, 0); 3 * triangles.len()];
        for half in 0..halves.len() {
            let [a, b] = ends(half);
            let next = &mut starts[a.min(b) as usize + 1];
            halves[*next as usize] = (a.max(b), half as u32);
            *next += 1;
        }
        let (mut edges, mut edge_cells) = (Vec::new(), Vec::new());
        let mut cell_edges = vec![[NONE; 3]; triangles.len()];
        for node in 0..nodes {
            let around = &mut halves[starts[node] as usize..starts[node + 1] as usize];
            around.sort_unstable();
            for group in around.chunk_by(|a, b| a.0 == b.0) {
                let (edge, mut cells) = ([node as u32, group[0].0], [NONE; 2]);
                for half in group.iter().map(|entry| entry.1 as usize) {
                    let bank = &mut cells[usize::from(ends(half) != edge)];
                    if *bank != NONE || edge[0] == edge[1] {
                        return refuse(format!(
                            "element {} overlaps another, or repeats a node",
                            half / 3 + 1
                        ));
                    }
                    *bank = (half / 3) as u32;
                    cell_edges[half / 3][half % 3] = edges.len() as u32;
                }
                edges.push(edge);
                edge_cells.push(cells);
            }
        }
        let edge_links = vec![NONE; edges.len()];
        Ok(Self { edges, edge_cells, cell_edges, corner_nodes: Vec::new(), edge_links, links: Vec::new() })
    }

    fn follow_sides(&mut self, shape: &Shape, layout: &Layout) -> Result<()> {
        for (number, (track, chain)) in shape.tracks.iter().zip(&layout.chains).enumerate() {
            for (step, pair) in chain.nodes.windows(2).enumerate() {
                let forward = pair[0] < pair[1];
                let banks = if forward { track.inside } else { [track.inside[1], track.inside[0]] };
                match self.edge(pair[0], pair[1]) {
                    Some(edge)
                        if self.edge_links[edge] == NONE
                            && self.edge_cells[edge].map(|cell| cell != NONE) == banks =>
                    {
                        self.edge_links[edge] = self.links.len() as u32;
                        self.links.push(Link { track: number, step });
                    }
                    _ => return refuse(format!("the elements do not follow {}", track.name)),
                }
            }
        }
        let open = |edge: &usize| self.edge_cells[*edge].contains(&NONE) && self.edge_links[*edge] == NONE;
        match (0..self.edges.len()).find(open) {
            Some(edge) => refuse(format!("edge {} has one element, and lies on no side", edge + 1)),
            None => Ok(()),
        }
    }

    pub fn edge(&self, a: u32, b: u32) -> Option<usize> {
        self.edges.binary_search(&[a.min(b), a.max(b)]).ok()
    }

    #[inline]
    pub fn link(&self, edge: u32) -> Option<Link> {
        self.links.get(self.edge_links[edge as usize] as usize).copied()
    }

    /// The outward cusp at the first vertex of a cell, if both edges there lie on sides.
    pub fn cusp<'a>(&self, shape: &'a Shape, layout: &Layout, cell: usize) -> Option<&'a Cusp> {
        self.link(self.cell_edges[cell][1]).and(self.link(self.cell_edges[cell][2]))?;
        shape.cusps.iter().find(|cusp| self.corner_nodes[shape.tip(cusp)] == layout.triangles()[cell][0])
    }

    /// The cell across an edge of a cell.
    #[inline]
    pub fn across(&self, cell: usize, edge: u32) -> Option<usize> {
        let [left, right] = self.edge_cells[edge as usize];
        let other = if left as usize == cell { right } else { left };
        (other != NONE).then_some(other as usize)
    }
}

/// Proves that each chain runs once along its side, and meets the others only at their common vertices.
fn corner_nodes(shape: &Shape, layout: &Layout) -> Result<Vec<u32>> {
    let mut corners = vec![NONE; shape.corners.len()];
    let mut taken = vec![false; layout.points().len()];
    for (track, chain) in shape.tracks.iter().zip(&layout.chains) {
        let (nodes, s) = (&chain.nodes[..], &chain.parameters[..]);
        let mut valid = nodes.len() == s.len() && matches!(s, [0.0, .., 1.0]) && s.is_sorted_by(|a, b| a < b);
        for (step, &node) in nodes.iter().enumerate() {
            let end = [0, nodes.len() - 1].into_iter().position(|end| end == step);
            let known = end.map_or(NONE, |end| std::mem::replace(&mut corners[track.corners[end]], node));
            let fresh = !std::mem::replace(&mut taken[node as usize], true);
            valid &= if known == NONE { fresh } else { known == node };
        }
        if !valid {
            return refuse(format!("the nodes of {} do not run along it", track.name));
        }
    }
    Ok(corners)
}
