//! Tabata's isoparametric elements, with interpolated data and a lumped load.

use std::array::from_fn;

use super::Setting;
use super::cell::{Cell, GAUSS, Point, QUINTIC, barycentric};
use super::function::{bulges, quadratic};
use super::primal::{Load, add_products, unit};
use crate::curved::Lumping;
use crate::curved::check::Piece;
use crate::geometry::curve::plane::{along, cross, dot, minus};

/// The nodes of the reference triangle: its vertices, and the middles of the edges that face them.
const NODES: [Point; 6] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [0.5, 0.5], [0.0, 0.5], [0.5, 0.0]];

/// The values and the derivatives by ξ and η of the nodal basis.
fn basis<const N: usize>(local: Point) -> [[f64; 3]; N] {
    from_fn(|i| {
        let values = unit::<N>(i);
        quadratic([values[0], values[1], values[2]], bulges(&values), local)
    })
}

/// A node of quadrature on the reference triangle, with the basis and the lumped basis there.
pub(super) struct Node<const N: usize> {
    local: Point,
    weight: f64,
    basis: [[f64; 3]; N],
    lumped: [f64; N],
}

/// A rule that follows the jumps of the lumped basis.
pub(super) fn rule<const N: usize>(lumping: Lumping) -> Vec<Node<N>> {
    let centroid = [1.0 / 3.0; 2];
    // The six triangles between the centroid, a vertex and the middle of an edge.
    let sixths = (0..3).flat_map(|vertex| [1, 2].map(|step| (vertex, 3 + (vertex + step) % 3)));
    let parts: Vec<_> = match lumping {
        Lumping::Cells => sixths
            .map(|(vertex, edge)| {
                ([centroid, NODES[vertex], NODES[edge]], if N == 3 { vertex } else { edge })
            })
            .collect(),
        _ => vec![([NODES[0], NODES[1], NODES[2]], 0)],
    };
    let node = |(&(corners, owner), [xi, eta, weight]): (&([Point; 3], usize), [f64; 3])| {
        let local = from_fn(|axis| (0..3).map(|i| barycentric([xi, eta])[i] * corners[i][axis]).sum());
        let (basis, lambda) = (basis::<N>(local), barycentric(local));
        let lumped = from_fn(|i| match lumping {
            Lumping::Cells => f64::from(i == owner),
            Lumping::Constant => f64::from(i + 3 >= N) / 3.0,
            Lumping::Moments if N == 6 && i < 3 => (3.0 * lambda[i] - 1.0) / 5.0,
            Lumping::Moments if N == 6 => (3.0 - 4.0 * lambda[i - 3]) / 5.0,
            _ => basis[i][0],
        });
        Node { local, weight: weight / parts.len() as f64, basis, lumped }
    };
    parts.iter().flat_map(|part| QUINTIC.map(|point| (part, point))).map(node).collect()
}

/// The u at which a piece crosses the perpendicular bisector of its chord.
fn bisector(piece: &Piece) -> f64 {
    (0..5).fold(0.5, |u, _| {
        let (share, slope) = foot(piece, u);
        (u - (share - 0.5) / slope).clamp(0.05, 0.95)
    })
}

/// The share of the chord at the foot of a point of a piece, and its derivative by u.
pub(super) fn foot(piece: &Piece, u: f64) -> (f64, f64) {
    let [from, to] = piece.ends.map(|s| piece.track.curve.point(s.mid()));
    let (chord, (point, velocity)) = (minus(&to, &from), piece.sample(u));
    (dot(&minus(&point, &from), &chord) / dot(&chord, &chord), dot(&velocity, &chord) / dot(&chord, &chord))
}

/// The point of a side that is the middle node of an edge.
pub(super) fn middle_node(piece: &Piece) -> Point {
    piece.sample(bisector(piece)).0
}

/// The image of the reference triangle under x = origin + ξ·legs[0] + η·legs[1] + 4ξη·bend.
pub(super) struct Element<'a, const N: usize> {
    cell: &'a Cell<'a>,
    bend: Point,
}

impl<'a, const N: usize> Element<'a, N> {
    pub fn new(cell: &'a Cell<'a>) -> Self {
        let bend = |(_, piece)| minus(&minus(&middle_node(&piece), &cell.origin), &cell.vector(NODES[3]));
        Self { cell, bend: cell.side(0).filter(|_| N == 6).map_or([0.0; 2], bend) }
    }

    fn point(&self, local: Point) -> Point {
        let straight = along(&self.cell.origin, &1.0, &self.cell.vector(local));
        along(&straight, &(4.0 * local[0] * local[1]), &self.bend)
    }

    /// The derivatives of the map by ξ and η.
    fn tangents(&self, [xi, eta]: Point) -> [Point; 2] {
        [
            along(&self.cell.legs[0], &(4.0 * eta), &self.bend),
            along(&self.cell.legs[1], &(4.0 * xi), &self.bend),
        ]
    }

    pub fn stiffness(&self, setting: &Setting, rule: &[Node<N>]) -> [[f64; N]; N] {
        let mut matrix = [[0.0; N]; N];
        for node in rule {
            let [a, b] = self.tangents(node.local);
            let det = cross(&a, &b);
            let gradients = node
                .basis
                .map(|[_, xi, eta]| [(xi * b[1] - eta * a[1]) / det, (eta * a[0] - xi * b[0]) / det]);
            let k = setting.k(self.cell, self.point(node.local));
            add_products(&mut matrix, &gradients, node.weight * det, k);
        }
        matrix
    }

    pub fn load(&self, setting: &Setting, rule: &[Node<N>]) -> Load<N> {
        let f: [f64; N] = from_fn(|i| setting.f(self.point(NODES[i])));
        let mut load = Load::ZERO;
        for node in rule {
            let [a, b] = self.tangents(node.local);
            load.add(node.weight * cross(&a, &b), (0..N).map(|i| f[i] * node.basis[i][0]).sum(), node.lumped);
        }
        for edge in 0..3 {
            let Some((side, piece)) = self.cell.side(edge) else { continue };
            let Some(g) = setting.data.neumann(side) else { continue };
            let (from, to) = ((edge + 1) % 3, (edge + 2) % 3);
            let mut values = [0.0; N];
            for (i, u) in [(from, 1e-12), (to, 1.0 - 1e-12), (3 + edge, bisector(&piece))]
                .into_iter()
                .filter(|node| node.0 < N)
            {
                let (point, velocity) = piece.sample(u);
                values[i] = super::neumann(g, point, velocity);
            }
            let step = minus(&NODES[to], &NODES[from]);
            for [u, weight] in GAUSS {
                let local = along(&NODES[from], &u, &step);
                let ([a, b], basis) = (self.tangents(local), basis::<N>(local));
                let [x, y] = along(&a.map(|x| x * step[0]), &step[1], &b);
                let flow = weight * x.hypot(y) * (0..N).map(|i| values[i] * basis[i][0]).sum::<f64>();
                (0..N).for_each(|i| load.source[i] += flow * basis[i][0]);
            }
        }
        load
    }
}
