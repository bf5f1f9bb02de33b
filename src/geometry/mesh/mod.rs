//! Meshes of straight triangles whose nodes are exact points, known through enclosures.

mod file;
mod layout;
mod refine;
mod square;
mod tiling;

use crate::arith::{Ball, Interval, Real};
pub use file::MeshFile;
pub(crate) use file::Tagged;
pub(crate) use layout::{Layout, local_vertices};
pub(crate) use tiling::{Plan, Recipe, Tiling};

/// Stands for the triangle beyond a boundary edge.
pub(crate) const NONE: u32 = u32::MAX;
/// The largest mesh, which takes about 3 GB.
pub(crate) const MAX_TRIANGLES: usize = 1 << 25;

/// Edges or triangles that share a tag.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub tag: i64,
    pub name: Option<String>,
    /// Ascending.
    pub members: Vec<u32>,
}

impl Group {
    fn new(tag: i64, name: Option<String>, mut members: Vec<u32>) -> Self {
        members.sort_unstable();
        members.dedup();
        Self { tag, name, members }
    }

    /// Whether a user's word is its name or its tag.
    pub fn is_called(&self, word: &str) -> bool {
        self.name.as_deref() == Some(word) || word.parse() == Ok(self.tag)
    }

    /// Its name, or else its tag.
    pub fn label(&self) -> String {
        self.name.clone().unwrap_or_else(|| self.tag.to_string())
    }
}

/// What is proved about a domain, whichever mesh covers it.
#[derive(Clone, Debug)]
struct Shape {
    convex: bool,
    area: Interval,
    notes: Vec<String>,
}

/// Counter-clockwise triangles with their edges. Side and edge `i` are opposite corner `i`.
#[derive(Clone, Debug)]
pub(crate) struct Mesh {
    origin: [f64; 2],
    /// Relative to the origin.
    points: Vec<[Ball; 2]>,
    /// Corner 0 is the newest vertex, which faces the edge to bisect.
    triangles: Vec<[u32; 3]>,
    /// Sorted by the lesser end, then by the greater.
    edges: Vec<[u32; 2]>,
    edge_triangles: Vec<[u32; 2]>,
    triangle_edges: Vec<[u32; 3]>,
    lines: Vec<Group>,
    regions: Vec<Group>,
}

/// A point near a domain that is small beside its distance from zero, and else zero.
fn origin_of(points: impl Iterator<Item = [Interval; 2]>) -> [f64; 2] {
    hull_of(points).map(|range| if range.width() < range.mig() / 16.0 { range.lo() } else { 0.0 })
}

fn hull_of(points: impl Iterator<Item = [Interval; 2]>) -> [Interval; 2] {
    points.reduce(|a, b| [a[0].hull(&b[0]), a[1].hull(&b[1])]).unwrap_or_default()
}

impl Mesh {
    /// A mesh before any refinement, in which each triangle will first bisect its longest side.
    fn first(
        origin: [f64; 2],
        points: Vec<[Ball; 2]>,
        mut triangles: Vec<[u32; 3]>,
    ) -> Result<Self, [u32; 2]> {
        for triangle in &mut triangles {
            let corners = triangle.map(|node| points[node as usize].map(Ball::mid));
            let sides =
                [0, 1, 2].map(|i| [0, 1].map(|axis| corners[(i + 2) % 3][axis] - corners[(i + 1) % 3][axis]));
            // Certificates rely on this choice, so it uses only operations that round alike everywhere.
            let unit = sides.as_flattened().iter().fold(0.0, |unit, x| x.abs().max(unit));
            let [a, b, c] = sides.map(|[x, y]| (x / unit) * (x / unit) + (y / unit) * (y / unit));
            triangle.rotate_left(if a >= b && a >= c { 0 } else { 1 + usize::from(b < c) });
        }
        Self::connect(origin, points, triangles)
    }

    /// Pairs the sides by a counting sort. Fails with two triangles on the same side of one edge.
    fn connect(origin: [f64; 2], points: Vec<[Ball; 2]>, triangles: Vec<[u32; 3]>) -> Result<Self, [u32; 2]> {
        let ends = |side: u32| {
            let (triangle, i) = (&triangles[side as usize / 3], side as usize % 3);
            [triangle[(i + 1) % 3], triangle[(i + 2) % 3]]
        };
        let side_count = 3 * triangles.len() as u32;
        let mut starts = vec![0u32; points.len() + 1];
        (0..side_count).map(ends).for_each(|[a, b]| starts[a.min(b) as usize] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut sides = vec![(0, 0); side_count as usize];
        for side in (0..side_count).rev() {
            let [a, b] = ends(side);
            starts[a.min(b) as usize] -= 1;
            sides[starts[a.min(b) as usize] as usize] = (a.max(b), side);
        }
        let mut edges = Vec::with_capacity(points.len() + triangles.len());
        let mut edge_triangles = Vec::with_capacity(edges.capacity());
        let mut triangle_edges = vec![[NONE; 3]; triangles.len()];
        for range in starts.windows(2) {
            let around = &mut sides[range[0] as usize..range[1] as usize];
            around.sort_unstable();
            for shared in around.chunk_by(|a, b| a.0 == b.0) {
                let first = shared[0].1;
                edge_triangles.push(match *shared {
                    [_] => [first / 3, NONE],
                    [_, (_, second)] if ends(first) != ends(second) => [first / 3, second / 3],
                    [_, (_, second), (_, third), ..] if ends(first) != ends(second) => {
                        return Err([if ends(first) == ends(third) { first } else { second } / 3, third / 3]);
                    }
                    _ => return Err([first / 3, shared[1].1 / 3]),
                });
                for &(_, side) in shared {
                    triangle_edges.as_flattened_mut()[side as usize] = edges.len() as u32;
                }
                edges.push(ends(first));
            }
        }
        let (lines, regions) = (Vec::new(), Vec::new());
        Ok(Self { origin, points, triangles, edges, edge_triangles, triangle_edges, lines, regions })
    }

    pub fn node_count(&self) -> usize {
        self.points.len()
    }

    /// Encloses a node.
    #[inline]
    pub fn point(&self, node: u32) -> [Ball; 2] {
        let [x, y] = self.points[node as usize];
        if self.origin == [0.0; 2] { [x, y] } else { [x + self.origin[0], y + self.origin[1]] }
    }

    /// A node in doubles, for searches and pictures.
    #[inline]
    pub fn position(&self, node: u32) -> [f64; 2] {
        self.point(node).map(Ball::mid)
    }

    /// Encloses the difference of two nodes, as tightly on a far-off domain as on a near one.
    #[inline]
    pub fn vector(&self, from: u32, to: u32) -> [Ball; 2] {
        let (from, to) = (self.points[from as usize], self.points[to as usize]);
        [to[0] - from[0], to[1] - from[1]]
    }

    #[inline]
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    #[inline]
    pub fn corners(&self, triangle: usize) -> [[Ball; 2]; 3] {
        self.triangles[triangle].map(|node| self.point(node))
    }

    /// Side `i` runs from corner `i + 1` to corner `i + 2`.
    #[inline]
    pub fn sides(&self, triangle: usize) -> [[Ball; 2]; 3] {
        let [a, b, c] = self.triangles[triangle];
        [self.vector(b, c), self.vector(c, a), self.vector(a, b)]
    }

    /// Each has its first triangle on the left.
    #[inline]
    pub fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    /// The triangles to the left and right of each edge; on the boundary the right one is [`NONE`].
    #[inline]
    pub fn edge_triangles(&self) -> &[[u32; 2]] {
        &self.edge_triangles
    }

    #[inline]
    pub fn triangle_edges(&self) -> &[[u32; 3]] {
        &self.triangle_edges
    }

    #[inline]
    pub fn is_boundary(&self, edge: u32) -> bool {
        self.edge_triangles[edge as usize][1] == NONE
    }

    pub fn boundary_edges(&self) -> impl Iterator<Item = u32> {
        (0..self.edges.len() as u32).filter(|&edge| self.is_boundary(edge))
    }

    /// The triangle across a side, or [`NONE`].
    #[inline]
    pub fn neighbour(&self, triangle: usize, side: usize) -> u32 {
        let [left, right] = self.edge_triangles[self.triangle_edges[triangle][side] as usize];
        if left as usize == triangle { right } else { left }
    }

    pub fn edge_between(&self, a: u32, b: u32) -> Option<u32> {
        let key = |[a, b]: [u32; 2]| (a.min(b), a.max(b));
        self.edges.binary_search_by_key(&key([a, b]), |&edge| key(edge)).ok().map(|edge| edge as u32)
    }

    /// Groups of edges: the sides of an outline, or the tagged lines of a file, which may be inside.
    pub fn lines(&self) -> &[Group] {
        &self.lines
    }

    /// The tagged groups of triangles of a file.
    pub fn regions(&self) -> &[Group] {
        &self.regions
    }

    pub fn bounding_box(&self) -> [Interval; 2] {
        let starts = self.boundary_edges().map(|edge| self.edges[edge as usize][0]);
        hull_of(starts.map(|node| self.point(node).map(Ball::interval)))
    }
}

#[cfg(test)]
mod tests;
