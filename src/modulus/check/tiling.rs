//! The proof that the elements tile the surface. See `proofs/modulus.md`.

use rayon::prelude::*;

use super::period::jumps;
use super::shape::Shape;
use super::surface::{Path, Role, Surface};
use super::topology::{Border, Topology, sides_of};
use crate::arith::{Interval, Real};
use crate::geometry::curve::plane::{Precise, along, angle, cross, dot, length, middle, minus, ranges, unit};
use crate::modulus::witness::{Fixed, Mesh, Node};
use crate::{Error, Result};

/// Elements that tile a surface, except for tails at cusps.
#[derive(Clone, Debug)]
pub(in crate::modulus) struct Tiling {
    pub elements: Vec<Element>,
    pub point_count: usize,
    pub edge_count: usize,
    pub rails: Vec<Rail>,
}

#[derive(Clone, Debug)]
pub(in crate::modulus) struct Element {
    /// The apex, and the two ends of the rim.
    pub points: [usize; 3],
    /// The edge that leaves each of them, and whether its coefficients run the other way.
    pub edges: [(usize, bool); 3],
    /// What the conjugate of a ring adds to its values at the points.
    pub jumps: [f64; 3],
    pub shape: Shape,
    /// About where it lies, for pictures.
    pub sheet: usize,
    pub centre: [f64; 2],
}

/// An edge on which a function may have to be constant.
#[derive(Clone, Debug)]
pub(in crate::modulus) struct Rail {
    pub edge: usize,
    pub points: [usize; 2],
    /// The parts of the boundary that it lies on or, as the cut before a tail, stands for.
    pub parts: [usize; 2],
    pub is_tail: bool,
}

pub(in crate::modulus) enum Flaw {
    /// The Jacobians of these elements are not proved positive.
    Elements(Vec<usize>),
    Other(Error),
}

impl From<Error> for Flaw {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

impl Flaw {
    pub fn refusal(self) -> Error {
        match self {
            Flaw::Elements(list) => Error::refused("the elements do not tile the domain")
                .detail(format!("the Jacobian of element {} is not proved positive", list[0])),
            Flaw::Other(error) => error,
        }
    }
}

struct Geometry<'a> {
    surface: &'a Surface,
    mesh: &'a Mesh,
    topology: Topology,
    /// Each node; for one at infinity, the centre of its fan.
    places: Vec<Precise>,
}

impl Tiling {
    pub fn prove(surface: &Surface, mesh: &Mesh) -> Result<Self, Flaw> {
        check_fans(surface, mesh)?;
        let (topology, bits) = (Topology::prove(surface, mesh)?, surface.bits());
        let place = |node: &Node| match *node {
            Node::Vertex(vertex) => surface.vertices[vertex].at.clone().unwrap_or_else(|| {
                mesh.fans[vertex].centre.unwrap_or([Fixed::ZERO; 2]).map(|x| x.exact(bits))
            }),
            Node::Side(side, s) => surface.sides[side].at(s, bits),
            Node::Inner(_, x, y) => [x.exact(bits), y.exact(bits)],
        };
        let geometry =
            Geometry { surface, mesh, topology, places: mesh.nodes.par_iter().map(place).collect() };
        let topology = &geometry.topology;
        let elements: Vec<_> = topology.triangles.par_iter().map(|&nodes| geometry.element(nodes)).collect();
        let flawed: Vec<_> = (0..elements.len()).filter(|&index| elements[index].is_none()).collect();
        if !flawed.is_empty() {
            return Err(Flaw::Elements(flawed));
        }
        geometry.check_infinity()?;
        let (point_count, edge_count) = (topology.point_count, topology.edge_count);
        let mut tiling = Self {
            elements: elements.into_iter().flatten().collect(),
            point_count,
            edge_count,
            rails: geometry.rails()?,
        };
        if surface.is_ring() {
            for (element, jumps) in jumps(&tiling)? {
                tiling.elements[element].jumps = jumps;
            }
        }
        Ok(tiling)
    }
}

/// Glued vertices have one fan, so that their elements parametrise common edges alike.
fn check_fans(surface: &Surface, mesh: &Mesh) -> Result<()> {
    let proper = mesh.fans.len() == surface.vertices.len()
        && surface.vertices.iter().zip(&mesh.fans).all(|(vertex, fan)| {
            fan.exponent.is_normal()
                && fan.exponent > 0.0
                && fan.centre.is_some() == vertex.at.is_none()
                && *fan == mesh.fans[vertex.class]
        });
    if proper { Ok(()) } else { Err(Error::refused("the fans do not fit the vertices")) }
}

fn parameters(range: [Fixed; 2]) -> Interval {
    range[0].exact(128).hull(&range[1].exact(128)).range()
}

impl Geometry<'_> {
    fn element(&self, nodes: [usize; 3]) -> Option<Element> {
        Some(Element {
            points: nodes.map(|node| self.topology.points[node]),
            edges: sides_of(nodes).map(|edge| self.topology.edges[&edge]),
            jumps: [0.0; 3],
            shape: self.shape(nodes)?,
            sheet: self.surface.sheet_of(self.mesh.nodes[nodes[0]]),
            centre: middle(&self.places[nodes[0]]),
        })
    }

    fn side(&self, edge: [usize; 2]) -> Option<(usize, [Fixed; 2])> {
        match self.topology.borders.get(&edge)? {
            Border::Side(side, range) => Some((*side, *range)),
            Border::Tail(..) => None,
        }
    }

    fn shape(&self, [apex, a, b]: [usize; 3]) -> Option<Shape> {
        let (exponent, at_vertex) = match self.mesh.nodes[apex] {
            Node::Vertex(vertex) if self.surface.vertices[vertex].at.is_some() => {
                (self.mesh.fans[vertex].exponent, true)
            }
            Node::Vertex(vertex) => (-self.mesh.fans[vertex].exponent, true),
            _ => (1.0, false),
        };
        let spokes = [a, b].map(|node| minus(&self.places[node], &self.places[apex]));
        let slopes =
            [self.slope([apex, a], &spokes[0], exponent), self.slope([b, apex], &spokes[1], exponent)];
        let slope = slopes.into_iter().flatten().reduce(|a, b| a + b);
        let rim =
            self.side([a, b]).and_then(|(side, range)| Some((self.surface.sides[side].curved()?, range)));
        match (rim, slope) {
            (None, None) => Shape::straight(&spokes[0], &spokes[1], exponent),
            (None, Some(slope)) if at_vertex => {
                Shape::straight(&spokes[0], &spokes[1], exponent)?.bent([&spokes[0], &spokes[1]], slope)
            }
            (Some((curve, range)), None) => Shape::curved(
                curve,
                range.map(|s| s.exact(self.surface.bits())),
                &self.places[apex],
                exponent,
            ),
            _ => None,
        }
    }

    /// Bounds |δ′|, where δ(r) leads from r · `spoke` to the boundary; none if the spoke is the edge itself.
    fn slope(&self, edge: [usize; 2], spoke: &Precise, exponent: f64) -> Option<Interval> {
        let (side, range) = self.side(edge)?;
        let side = &self.surface.sides[side];
        if let Path::Ray(ray) = &side.path {
            return (exponent < 0.0).then(|| length(&along(spoke, &-length(spoke), &ray.direction)).range());
        }
        // The curve is a graph over the spoke, with at most the slope of its headings.
        let (heading, axis) = (side.curved()?.heading(parameters(range)), ranges(&unit(spoke)));
        Some((cross(&axis, &heading) / dot(&axis, &heading)).abs() * length(spoke).range())
    }

    /// The elements at each infinite vertex fill its angle once.
    fn check_infinity(&self) -> Result<()> {
        let mut unfilled: Vec<_> = self.surface.vertices.iter().map(|vertex| vertex.opening).collect();
        for &[apex, a, b] in &self.topology.triangles {
            if let Node::Vertex(vertex) = self.mesh.nodes[apex]
                && self.surface.vertices[vertex].at.is_none()
            {
                let [a, b] = [a, b].map(|node| minus(&self.places[node], &self.places[apex]));
                unfilled[vertex] -= angle(&b, &a).range();
            }
        }
        let mut vertices = self.surface.vertices.iter().zip(unfilled);
        if vertices.all(|(vertex, rest)| vertex.at.is_some() || rest.is_bounded() && rest.mag() < 3.0) {
            return Ok(());
        }
        Err(Error::refused("the elements do not tile the domain").detail("they do not cover infinity once"))
    }

    fn rails(&self) -> Result<Vec<Rail>> {
        let mut rails = Vec::new();
        for (&nodes, border) in &self.topology.borders {
            let (sides, is_tail) = match *border {
                Border::Side(side, _) => ([side; 2], false),
                Border::Tail(vertex, range) => (self.check_tail(vertex, nodes, range)?, true),
            };
            if let [Role::Free(first), Role::Free(second)] = sides.map(|side| self.surface.sides[side].role) {
                let (edge, points) =
                    (self.topology.edges[&nodes].0, nodes.map(|node| self.topology.points[node]));
                rails.push(Rail { edge, points, parts: [first, second], is_tail });
            }
        }
        Ok(rails)
    }

    /// Proves that both sides move away from the cut, on its right, all the way to the vertex; returns them.
    fn check_tail(&self, vertex: usize, [a, b]: [usize; 2], range: [Fixed; 2]) -> Result<[usize; 2]> {
        const PIECES: i32 = 16;
        let sides = self.surface.vertices[vertex].sides.unwrap_or([vertex; 2]);
        let cut = ranges(&unit(&minus(&self.places[b], &self.places[a])));
        let leaves = |end: usize| {
            let sign = [-1.0, 1.0][end];
            match &self.surface.sides[sides[end]].path {
                Path::Ray(ray) => {
                    (cross(&cut, &ranges(&ray.direction)) * if ray.outward { sign } else { -sign }).lo() > 0.0
                }
                Path::Finite(curve) => {
                    let whole = parameters([range[end], [Fixed::ONE, Fixed::ZERO][end]]);
                    let stop = |i| {
                        whole.lo() + (Interval::point(whole.hi()) - whole.lo()) * Interval::ratio(i, PIECES)
                    };
                    (0..PIECES).all(|i| {
                        let heading = curve.heading(stop(i).hull(&stop(i + 1)).intersect(whole));
                        (cross(&cut, &heading) * sign).lo() > 0.0
                    })
                }
            }
        };
        if leaves(0) && leaves(1) {
            return Ok(sides);
        }
        Err(Error::refused("the elements do not tile the domain")
            .detail(format!("what they leave out at vertex {} is not a tail", self.surface.label(vertex))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::BigInterval;
    use crate::modulus::{Problem, search};

    fn meshed(problem: &Problem) -> (Surface, Mesh) {
        let surface = Surface::prove(problem).unwrap();
        let mesh = search::find(&surface, 1).unwrap().mesh;
        (surface, mesh)
    }

    fn half_plane() -> (Surface, Mesh) {
        meshed(&Problem::read(concat!(env!("CARGO_MANIFEST_DIR"), "/data/modulus/half-plane.toml")).unwrap())
    }

    #[test]
    fn the_elements_at_infinity_must_fill_its_angle() {
        let (mut surface, mesh) = half_plane();
        surface.vertices[4].opening += Interval::PI * 2.0;
        let error = Tiling::prove(&surface, &mesh).err().unwrap().refusal();
        assert!(error.to_string().contains("infinity once"));
    }

    #[test]
    fn both_sides_of_a_tail_must_leave_its_cut() {
        let is_tail = |(surface, mesh): &(Surface, Mesh), vertex, cut: [i32; 2]| {
            let places = [[0, 0], cut].map(|point| point.map(|x| BigInterval::around(x, 64))).into();
            let geometry =
                Geometry { surface, mesh, topology: Topology::prove(surface, mesh).unwrap(), places };
            geometry.check_tail(vertex, [0, 1], [Fixed::near(0.5); 2]).is_ok()
        };
        let square = meshed(&Problem::new(&"0,0 1,0 1,1 0,1".parse().unwrap()));
        let cuts = [[1, -1], [1, 1], [-1, -1], [-1, 1], [1, 0]];
        assert_eq!(cuts.map(|cut| is_tail(&square, 0, cut)), [true, false, false, false, false]);
        // The rays of a half plane run in opposite directions, so one of them approaches any cut.
        let mut plane = half_plane();
        assert!(cuts.iter().all(|&cut| !is_tail(&plane, 4, cut)));
        if let Path::Ray(ray) = &mut plane.0.sides[4].path {
            ray.direction = ray.direction.clone().map(|x| -x);
        }
        assert_eq!([[0, 1], [0, -1]].map(|cut| is_tail(&plane, 4, cut)), [true, false]);
    }
}
