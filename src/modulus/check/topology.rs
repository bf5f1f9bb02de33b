//! The proof that triangles fit together, and that their boundary is the surface's.

use std::collections::BTreeMap;

use super::classes::Classes;
use super::surface::{Role, Surface};
use crate::modulus::witness::{Fixed, Mesh, Node};
use crate::{Error, Result};

/// An edge that has a triangle on its left only, within its sheet.
#[derive(Clone, Copy, Debug)]
pub(super) enum Border {
    /// A side, between two parameters.
    Side(usize, [Fixed; 2]),
    /// The cut in front of a vertex that no element reaches, with the parameters on its two sides.
    Tail(usize, [Fixed; 2]),
}

/// The directed edges of a mesh whose boundary runs once along every side.
pub(super) struct Topology {
    pub triangles: Vec<[usize; 3]>,
    pub borders: BTreeMap<[usize; 2], Border>,
    /// For each directed edge of a triangle: the number of the edge, and whether it runs backwards.
    pub edges: BTreeMap<[usize; 2], (usize, bool)>,
    pub edge_count: usize,
    /// The number of each node, counting glued nodes once.
    pub points: Vec<usize>,
    pub point_count: usize,
}

pub(super) fn sides_of([a, b, c]: [usize; 3]) -> [[usize; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

fn gap(detail: String) -> Error {
    Error::refused("the elements do not tile the domain").detail(detail)
}

impl Topology {
    pub fn prove(surface: &Surface, mesh: &Mesh) -> Result<Self> {
        let triangles = triangles(surface, mesh)?;
        let (borders, glued) = borders(surface, mesh)?;
        let mut nodes = Classes::new(mesh.nodes.len());
        for (edge, other) in &glued {
            (0..2).for_each(|end| nodes.join(edge[end], other[1 - end]));
        }
        let (mut edges, mut edge_count) = (BTreeMap::new(), 0);
        for [a, b] in triangles.iter().copied().flat_map(sides_of) {
            let twin = if borders.contains_key(&[a, b]) { glued.get(&[a, b]).copied() } else { Some([b, a]) };
            let number = match twin.and_then(|twin| edges.get(&twin)) {
                Some(&(number, _)) => (number, true),
                None => (edge_count, false),
            };
            edge_count += usize::from(!number.1);
            if edges.insert([a, b], number).is_some() {
                return Err(gap(format!("two elements overlap along the edge from node {a} to {b}")));
            }
        }
        if let Some([a, b]) =
            borders.keys().find(|&&[a, b]| !edges.contains_key(&[a, b]) || edges.contains_key(&[b, a]))
        {
            return Err(gap(format!(
                "the boundary from node {a} to {b} does not have an element on its left only"
            )));
        }
        if let Some([a, b]) =
            edges.keys().find(|&&[a, b]| !edges.contains_key(&[b, a]) && !borders.contains_key(&[a, b]))
        {
            return Err(gap(format!("there is a gap beside the edge from node {a} to {b}")));
        }
        let (points, point_count) = nodes.numbers();
        Ok(Self { triangles, borders, edges, edge_count, points, point_count })
    }
}

/// Each triangle lies in one sheet, and has a vertex of the surface at most as its apex.
fn triangles(surface: &Surface, mesh: &Mesh) -> Result<Vec<[usize; 3]>> {
    let sheet = |(index, node): (usize, &Node)| {
        let sheet = match *node {
            Node::Vertex(vertex) => surface.vertices.get(vertex).map(|vertex| vertex.sheet),
            Node::Side(side, s) => surface
                .sides
                .get(side)
                .filter(|side| side.span()[0] < s && s < side.span()[1])
                .map(|side| side.sheet),
            Node::Inner(sheet, ..) => (sheet < surface.sheets.len()).then_some(sheet),
        };
        sheet.ok_or_else(|| gap(format!("node {index} is not on the surface")))
    };
    let sheets = mesh.nodes.iter().enumerate().map(sheet).collect::<Result<Vec<_>>>()?;
    let (triangles, []) = mesh.triangles.as_chunks::<3>() else {
        return Err(gap("an element is cut short".into()));
    };
    let triangle = |(index, nodes): (usize, &[u32; 3])| {
        let [apex, a, b] = nodes.map(|node| node as usize);
        let fits = |node: usize| {
            sheets.get(node).is_some_and(|sheet| Some(sheet) == sheets.get(apex))
                && !matches!(mesh.nodes[node], Node::Vertex(_))
        };
        let proper = fits(a) && fits(b) && a != b && a != apex && b != apex;
        proper.then_some([apex, a, b]).ok_or_else(|| gap(format!("element {index} has improper nodes")))
    };
    triangles.iter().enumerate().map(triangle).collect()
}

type Edges<T> = BTreeMap<[usize; 2], T>;

/// The edges that the boundary must consist of, and the partner of each glued one.
fn borders(surface: &Surface, mesh: &Mesh) -> Result<(Edges<Border>, Edges<[usize; 2]>)> {
    let mut stops: Vec<Vec<(Fixed, usize)>> = vec![Vec::new(); surface.sides.len()];
    let mut meshed = vec![false; surface.vertices.len()];
    for (index, node) in mesh.nodes.iter().enumerate() {
        match *node {
            Node::Vertex(vertex) if std::mem::replace(&mut meshed[vertex], true) => {
                return Err(gap(format!("node {index} repeats a vertex")));
            }
            Node::Vertex(vertex) => {
                for (end, side) in surface.vertices[vertex].sides.into_iter().flatten().enumerate() {
                    stops[side].push((surface.sides[side].span()[1 - end], index));
                }
            }
            Node::Side(side, s) => stops[side].push((s, index)),
            Node::Inner(..) => {}
        }
    }
    stops.iter_mut().for_each(|stops| stops.sort_unstable());
    let (mut borders, mut glued) = (Edges::new(), Edges::new());
    let mut add = |[(s, a), (t, b)]: [(Fixed, usize); 2], border: &dyn Fn([Fixed; 2]) -> Border| {
        let repeated = borders.insert([a, b], border([s, t])).is_some();
        if repeated { Err(gap(format!("the boundary runs twice from node {a} to {b}"))) } else { Ok(()) }
    };
    for (index, (side, own)) in surface.sides.iter().zip(&stops).enumerate() {
        if own.len() < 2 || !own.is_sorted_by(|a, b| a.0 < b.0) {
            return Err(gap(format!("the nodes of side {} are too few or repeated", surface.label(index))));
        }
        own.windows(2).try_for_each(|pair| add([pair[0], pair[1]], &|range| Border::Side(index, range)))?;
        if let Role::Glued(partner) = side.role {
            let other: Vec<_> = stops[partner].iter().rev().collect();
            let whole = side.ends.iter().all(|&vertex| meshed[vertex]);
            if !whole || !own.iter().map(|stop| side.mirrored(stop.0)).eq(other.iter().map(|stop| stop.0)) {
                return Err(gap(format!(
                    "the nodes of side {} do not match those glued to it",
                    surface.label(index)
                )));
            }
            glued.extend((1..own.len()).map(|i| ([own[i - 1].1, own[i].1], [other[i].1, other[i - 1].1])));
        }
    }
    for (index, vertex) in surface.vertices.iter().enumerate().filter(|(index, _)| !meshed[*index]) {
        let [before, after] = vertex.sides.ok_or_else(|| gap("no element reaches infinity".into()))?;
        add([stops[before][stops[before].len() - 1], stops[after][0]], &|range| Border::Tail(index, range))?;
    }
    Ok((borders, glued))
}
