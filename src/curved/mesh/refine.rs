//! Refinement that stays on the sides, and keeps each curved cell's Jacobian away from zero.

use std::array::from_fn;

use rayon::prelude::*;

use super::draft::{Draft, Point, TOLERABLE, det, distance, sees};
use crate::curved::check::{NONE, Piece, Shape, Topology};
use crate::curved::witness::Layout;
use crate::geometry::mesh::MAX_TRIANGLES;
use crate::{Error, Result};

/// What happens to a marked cell.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cut {
    /// Its longest edge is halved.
    Longest,
    /// Its longest edge is halved, and then the others: Rivara's partition, which improves obtuse cells.
    Bisections,
    /// It becomes four similar cells.
    Similar,
}

/// A child, by the labels 0 to 2 of its parent's vertices and 3 to 5 of the middles of the edges that face them.
type Child = [usize; 3];

const SIMILAR: [Child; 4] = [[0, 5, 4], [5, 1, 3], [4, 3, 2], [3, 4, 5]];

/// The children when edge i is halved first.
fn bisections(i: usize, cut: [bool; 3]) -> Vec<Child> {
    let (j, k) = ((i + 1) % 3, (i + 2) % 3);
    let mut children = Vec::with_capacity(4);
    for (from, to, edge) in [(i, j, k), (k, i, j)] {
        match cut[edge] {
            true => children.extend([[3 + i, from, 3 + edge], [3 + i, 3 + edge, to]]),
            false => children.push([3 + i, from, to]),
        }
    }
    children
}

/// A cell with the middles of its edges.
struct Parent<'a> {
    points: [Point; 6],
    /// The edges that lie on sides, counter-clockwise.
    pieces: [Option<Piece<'a>>; 3],
}

impl Parent<'_> {
    /// The edges from the longest to the shortest.
    fn by_length(&self) -> [usize; 3] {
        let lengths: [f64; 3] = from_fn(|i| distance(self.points[(i + 1) % 3], self.points[(i + 2) % 3]));
        let mut edges = [0, 1, 2];
        edges.sort_by(|&a, &b| lengths[b].total_cmp(&lengths[a]));
        edges
    }

    /// A child from the vertex that faces a side, with its piece of that side, if it has one.
    fn turn(&self, child: Child) -> (Child, Option<Piece<'_>>) {
        for (i, piece) in self.pieces.iter().enumerate().filter_map(|(i, piece)| Some((i, piece.as_ref()?))) {
            let [from, to] = piece.ends.map(|end| end.mid());
            let stations = [((i + 1) % 3, from), (3 + i, piece.middle()), ((i + 2) % 3, to)];
            let parameter =
                |label| stations.iter().find(|station| station.0 == label).map(|station| station.1);
            for turned in [0, 1, 2].map(|first| from_fn(|j| child[(first + j) % 3])) {
                if let (Some(from), Some(to)) = (parameter(turned[1]), parameter(turned[2])) {
                    return (turned, Some(Piece::new(piece.track, [from, to])));
                }
            }
        }
        (child, None)
    }

    fn is_tolerable(&self, children: &[Child]) -> bool {
        let least = det([0, 1, 2].map(|label| self.points[label])) / 16.0;
        children.iter().map(|&child| self.turn(child)).all(|(child, piece)| {
            let corners = child.map(|label| self.points[label]);
            det(corners) > least && piece.is_none_or(|piece| sees(corners, &piece, TOLERABLE))
        })
    }

    /// The best children for these cut edges, and whether they are tolerable.
    fn divide(&self, cut: [bool; 3], style: Cut) -> (Vec<Child>, bool) {
        let is_whole = cut == [true; 3];
        if cut == [false; 3] {
            return (vec![[0, 1, 2]], true);
        }
        let similar = || is_whole.then(|| SIMILAR.to_vec());
        let firsts = self.by_length().into_iter().filter(|&i| cut[i] && !(is_whole && style == Cut::Similar));
        let mut choices = firsts
            .take(if is_whole { 1 } else { 2 })
            .map(|i| bisections(i, cut))
            .chain(std::iter::once_with(similar).flatten());
        if self.pieces.iter().all(Option::is_none) {
            return (choices.next().unwrap_or_default(), true);
        }
        let mut choices: Vec<_> = choices.collect();
        match choices.iter().position(|children| self.is_tolerable(children)) {
            Some(best) => (choices.swap_remove(best), true),
            None => (choices.pop().unwrap_or_default(), false),
        }
    }
}

pub(super) struct Cutter<'a> {
    shape: &'a Shape,
    layout: &'a Layout,
    pub topology: Topology,
}

impl<'a> Cutter<'a> {
    pub fn new(shape: &'a Shape, layout: &'a Layout) -> Result<Self> {
        Ok(Self { shape, layout, topology: Topology::prove(shape, layout)? })
    }

    pub fn is_tip(&self, cell: usize) -> bool {
        self.topology.cusp(self.shape, self.layout, cell).is_some()
    }

    /// An edge that lies on a side, from the given node on.
    pub fn piece(&self, edge: u32, from: u32) -> Option<Piece<'a>> {
        let link = self.topology.link(edge)?;
        let chain = &self.layout.chains[link.track];
        let [first, second] = [0, 1].map(|end| chain.parameters[link.step + end]);
        let ends = if chain.nodes[link.step] == from { [first, second] } else { [second, first] };
        Some(Piece::new(&self.shape.tracks[link.track], ends))
    }

    fn parent(&self, cell: usize) -> Parent<'a> {
        let nodes = self.layout.triangles()[cell];
        let corners = nodes.map(|node| self.layout.points()[node as usize]);
        let pieces = from_fn(|i| self.piece(self.topology.cell_edges[cell][i], nodes[(i + 1) % 3]));
        let middle = |i: usize| match &pieces[i] {
            Some::<Piece>(piece) => piece.track.curve.point(piece.middle()),
            None => from_fn(|axis| corners[(i + 1) % 3][axis].midpoint(corners[(i + 2) % 3][axis])),
        };
        Parent { points: from_fn(|label| if label < 3 { corners[label] } else { middle(label - 3) }), pieces }
    }

    /// Halves the given edges.
    pub fn split(&self, cut: &[bool], style: Cut) -> Result<Layout> {
        let (topology, cells) = (&self.topology, self.layout.triangles());
        let count = cells.len()
            + topology.cell_edges.as_flattened().iter().filter(|&&edge| cut[edge as usize]).count();
        if count > MAX_TRIANGLES {
            return Err(Error::input(format!(
                "the refined mesh has {count} triangles, and the limit is {MAX_TRIANGLES}"
            )));
        }
        let (mut draft, mut middles) = (Draft::from_layout(self.shape, self.layout), vec![NONE; cut.len()]);
        for &edge in topology.cell_edges.as_flattened() {
            if cut[edge as usize] && middles[edge as usize] == NONE {
                let ends = topology.edges[edge as usize];
                let [a, b] = ends.map(|node| draft.points[node as usize]);
                middles[edge as usize] = match topology.link(edge).zip(self.piece(edge, ends[0])) {
                    Some((link, piece)) => draft.add_on(link.track, piece.middle()),
                    None => draft.add(from_fn(|axis| a[axis].midpoint(b[axis]))),
                };
            }
        }
        let children = |cell: usize| {
            let (parent, edges) = (self.parent(cell), topology.cell_edges[cell]);
            let nodes = [cells[cell], edges.map(|edge| middles[edge as usize])];
            let (children, is_tip) =
                (parent.divide(edges.map(|edge| cut[edge as usize]), style).0, self.is_tip(cell));
            children.into_iter().map(move |child| {
                if is_tip { child } else { parent.turn(child).0 }.map(|label| nodes.as_flattened()[label])
            })
        };
        draft.triangles = (0..cells.len()).into_par_iter().flat_map_iter(children).collect();
        Ok(draft.finish())
    }
}

/// Cuts the marked cells, and as many others as keep the mesh conforming and its cells in shape.
pub(super) fn refine(
    shape: &Shape,
    layout: &Layout,
    is_marked: impl Fn(usize) -> bool,
    style: Cut,
) -> Result<Layout> {
    let cutter = Cutter::new(shape, layout)?;
    let (topology, cells) = (&cutter.topology, 0..layout.triangles().len());
    let (mut cut, mut frozen) = (vec![false; topology.edges.len()], vec![false; topology.edges.len()]);
    for tip in cells.clone().filter(|&cell| cutter.is_tip(cell)) {
        topology.cell_edges[tip].into_iter().for_each(|edge| frozen[edge as usize] = true);
    }
    let longest = |cell: usize| topology.cell_edges[cell][cutter.parent(cell).by_length()[0]];
    if style == Cut::Similar {
        return cutter.split(&frozen.iter().map(|frozen| !frozen).collect::<Vec<_>>(), style);
    }
    let mut waiting: Vec<u32> = Vec::new();
    for cell in cells.filter(|&cell| is_marked(cell)) {
        match style {
            Cut::Longest if !frozen[longest(cell) as usize] => waiting.push(longest(cell)),
            _ => waiting.extend(topology.cell_edges[cell]),
        }
    }
    while !waiting.is_empty() {
        let mut on_sides = Vec::new();
        while let Some(edge) = waiting.pop() {
            if !frozen[edge as usize] && !std::mem::replace(&mut cut[edge as usize], true) {
                for cell in topology.edge_cells[edge as usize].into_iter().filter(|&cell| cell != NONE) {
                    waiting.push(longest(cell as usize));
                    on_sides
                        .extend(topology.link(topology.cell_edges[cell as usize][0]).map(|_| cell as usize));
                }
            }
        }
        for cell in on_sides {
            let edges = topology.cell_edges[cell];
            if !cutter.parent(cell).divide(edges.map(|edge| cut[edge as usize]), style).1 {
                waiting.extend(edges);
            }
        }
    }
    cutter.split(&cut, style)
}
