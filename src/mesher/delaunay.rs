//! Constrained Delaunay triangulation and Ruppert's refinement, by `spade`.

use spade::handles::{DirectedEdgeHandle, FixedVertexHandle};
use spade::{
    AngleLimit, CdtEdge, ConstrainedDelaunayTriangulation, Point2, RefinementParameters, Triangulation,
};

type Cdt = ConstrainedDelaunayTriangulation<Point2<f64>>;
type Edge<'a> = DirectedEdgeHandle<'a, Point2<f64>, (), CdtEdge<()>, ()>;

const LEAST_ANGLE_DEGREES: f64 = 28.0;
/// Nodes that may be spent on good angles. A very thin domain keeps some thin triangles.
const SPARE_NODES: usize = 100_000;
/// In a domain of size 1, triangles below this are near the resolution of doubles.
const LEAST_AREA: f64 = 1e-27;

/// What refinement aims at. `part` is the most of the domain that one triangle may cover.
#[derive(Clone, Copy)]
pub(crate) enum Quality {
    Angles { part: f64 },
    Areas { part: f64 },
    Any,
}

/// Triangles of a domain. The given points come first, and some points belong to no triangle.
pub(crate) struct Triangles {
    pub points: Vec<[f64; 2]>,
    pub corners: Vec<[u32; 3]>,
    /// The points along each segment, with both ends.
    pub chains: Vec<Vec<u32>>,
}

/// Meshes what lies to the left of the segments. No coordinate is beyond ±2.
pub(crate) fn triangulate(points: &[[f64; 2]], segments: &[[u32; 2]], quality: Quality) -> Option<Triangles> {
    // A frame keeps the sides off the convex hull, which rounded nodes on them would dent.
    let [[left, right], [bottom, top]] = [0, 1].map(|axis| {
        let coordinates = || points.iter().map(|point| point[axis]);
        let (low, high) = (coordinates().fold(2.0, f64::min), coordinates().fold(-2.0, f64::max));
        [low - (high - low) / 4.0, high + (high - low) / 4.0]
    });
    let frame = [[left, bottom], [right, bottom], [right, top], [left, top]];
    let vertices = points.iter().chain(&frame).map(|&[x, y]| spade::mitigate_underflow(Point2::new(x, y)));
    let mut edges: Vec<[usize; 2]> =
        segments.iter().map(|&[a, b]| [a.min(b) as usize, a.max(b) as usize]).collect();
    edges.sort_unstable();
    edges.dedup();
    // `spade` takes the far face of a slit for the outside, so then it refines the whole frame.
    let slit = edges.len() < segments.len();
    let mut crossed = false;
    let mut cdt = Cdt::try_bulk_load_cdt(vertices.collect(), edges, |_| crossed = true).ok()?;
    if crossed || cdt.num_vertices() != points.len() + frame.len() {
        return None;
    }
    let area = |&[a, b]: &[u32; 2]| {
        let [o, p, q] = [0, a, b].map(|point| points[point as usize]);
        ((p[0] - o[0]) * (q[1] - o[1]) - (p[1] - o[1]) * (q[0] - o[0])) / 2.0
    };
    if let Quality::Angles { part } | Quality::Areas { part } = quality {
        let angle = if matches!(quality, Quality::Angles { .. }) { LEAST_ANGLE_DEGREES } else { 0.0 };
        cdt.refine(
            RefinementParameters::new()
                .exclude_outer_faces(!slit)
                .with_angle_limit(AngleLimit::from_deg(angle))
                .with_max_allowed_area(part * segments.iter().map(area).sum::<f64>())
                .with_min_required_area(LEAST_AREA)
                .with_max_additional_vertices(SPARE_NODES + 20 * points.len() + (8.0 / part) as usize),
        );
    }
    let paths: Vec<Vec<Edge>> =
        segments.iter().map(|&ends| path(&cdt, ends, points.len())).collect::<Option<_>>()?;
    let chain = |path: &Vec<Edge>| {
        [path[0].from()]
            .into_iter()
            .chain(path.iter().map(Edge::to))
            .map(|vertex| vertex.index() as u32)
            .collect()
    };
    Some(Triangles {
        points: cdt.vertices().map(|vertex| vertex.position().into()).collect(),
        corners: fill(&cdt, paths.concat())?,
        chains: paths.iter().map(chain).collect(),
    })
}

/// The pieces into which refinement has cut a segment.
fn path(cdt: &Cdt, [from, to]: [u32; 2], given: usize) -> Option<Vec<Edge<'_>>> {
    let start = cdt.vertex(FixedVertexHandle::from_index(from as usize));
    start.out_edges().filter(|edge| edge.is_constraint_edge()).find_map(|mut edge| {
        let mut path = vec![edge];
        while edge.to().index() >= given {
            edge = edge.to().out_edges().find(|next| next.is_constraint_edge() && *next != edge.rev())?;
            path.push(edge);
        }
        (edge.to().index() == to as usize).then_some(path)
    })
}

/// The faces that can be reached from the left of the boundary without crossing it.
fn fill(cdt: &Cdt, mut waiting: Vec<Edge>) -> Option<Vec<[u32; 3]>> {
    let mut inside = vec![false; cdt.num_all_faces()];
    while let Some(edge) = waiting.pop() {
        let face = edge.face().as_inner()?;
        if !std::mem::replace(&mut inside[face.index()], true) {
            waiting.extend(
                face.adjacent_edges().iter().filter(|edge| !edge.is_constraint_edge()).map(|edge| edge.rev()),
            );
        }
    }
    let faces = cdt.inner_faces().filter(|face| inside[face.index()]);
    Some(faces.map(|face| face.vertices().map(|vertex| vertex.index() as u32)).collect())
}
