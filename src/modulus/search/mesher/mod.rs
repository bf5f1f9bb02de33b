//! A mesh of a surface: a fan at each vertex, and a Delaunay triangulation of the rest, the core.

mod corner;
mod course;
mod delaunay;
mod fan;
mod point;
mod quality;
mod start;

use std::collections::{BTreeMap, BTreeSet};

use crate::Error;
use crate::certificate::Indices;
use crate::modulus::check::surface::{Role, Surface};
use crate::modulus::witness::{Fan, Fixed, Mesh, Node};
use corner::Corner;
use course::Course;
use delaunay::{Delaunay, Edge, Triangle, edges};
use point::{Point, Vector};

pub(super) struct Mesher<'a> {
    surface: &'a Surface,
    courses: Vec<Course<'a>>,
    corners: Vec<Corner>,
    core: Delaunay,
    /// One for each point of the core.
    nodes: Vec<Site>,
    /// The boundary of the core, which lies on its left.
    walls: BTreeMap<Edge, Wall>,
    /// The node at a parameter of a side.
    stops: BTreeMap<(usize, Fixed), usize>,
}

struct Site {
    node: Node,
    /// Zero away from the sides.
    tangent: Vector,
}

#[derive(Clone, Copy)]
enum Wall {
    Side(usize),
    /// Of the fan at this vertex.
    Rim(usize),
    /// In front of a tail; it must stay one edge.
    Cut,
}

/// What an element needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    /// To be smaller.
    Resolution,
    /// To be straighter.
    Shape,
}

pub(super) fn too_intricate() -> Error {
    Error::unproved("the domain could not be meshed")
        .detail("its boundary has too many bends, or runs too close to itself")
}

impl Mesher<'_> {
    fn node(&mut self, node: Node, point: Point, tangent: Vector) -> usize {
        self.nodes.push(Site { node, tangent });
        self.core.points.push(point);
        self.nodes.len() - 1
    }

    fn inner_node(&mut self, sheet: usize, point: Point) -> usize {
        self.node(Node::Inner(sheet, point.exact[0], point.exact[1]), point, Vector::ZERO)
    }

    fn side_node(&mut self, side: usize, s: Fixed) -> usize {
        if let Some(&known) = self.stops.get(&(side, s)) {
            return known;
        }
        let node = self.node(Node::Side(side, s), self.courses[side].at(s), self.courses[side].tangent(s));
        self.stops.insert((side, s), node);
        node
    }

    fn sheet(&self, node: usize) -> usize {
        self.surface.sheet_of(self.nodes[node].node)
    }

    fn parameter(&self, node: usize) -> Fixed {
        if let Node::Side(_, s) = self.nodes[node].node { s } else { Fixed::ZERO }
    }

    fn is_curved(&self, edge: Edge) -> bool {
        matches!(self.walls.get(&edge), Some(&Wall::Side(side)) if self.surface.sides[side].curved().is_some())
    }

    /// Halves a wall, and the one that is glued to it. False if the triangles beside it leave no room.
    fn split(&mut self, wall: Edge) -> bool {
        match self.walls[&wall] {
            Wall::Cut => false,
            Wall::Rim(vertex) => {
                let centre = self.corners[vertex].centre;
                let [a, b] = self.core.at(wall).map(|end| end - centre);
                let point = centre + (a + b) * (a.norm().midpoint(b.norm()) / (a + b).norm());
                let made =
                    self.replace(wall, point, |mesher| mesher.inner_node(mesher.sheet(wall[0]), point));
                let rim = &mut self.corners[vertex].rim;
                if let (Some(node), Some(place)) = (made, rim.iter().position(|&node| node == wall[0])) {
                    rim.insert(place + 1, node);
                }
                made.is_some()
            }
            Wall::Side(side) => {
                let [from, to] = wall.map(|node| self.parameter(node));
                let mut banks = vec![(side, wall, from.halfway(to))];
                if let Role::Glued(partner) = self.surface.sides[side].role {
                    let mirrored = |s| self.surface.sides[side].mirrored(s);
                    let [Some(&a), Some(&b)] = [to, from].map(|s| self.stops.get(&(partner, mirrored(s))))
                    else {
                        return false;
                    };
                    banks.push((partner, [a, b], mirrored(from.halfway(to))));
                }
                let point = self.courses[side].at(from.halfway(to));
                let fits = |wall| {
                    self.core.left_of(wall).and_then(|seed| self.core.cavity(seed, point, true)).is_some()
                };
                banks.iter().all(|bank| fits(bank.1))
                    && banks.into_iter().all(|(side, wall, s)| {
                        self.replace(wall, point, |mesher| mesher.side_node(side, s)).is_some()
                    })
            }
        }
    }

    /// Leads a wall through a point, if there is room, and returns the node that was made there.
    fn replace(&mut self, wall: Edge, point: Point, make: impl FnOnce(&mut Self) -> usize) -> Option<usize> {
        let cavity = self.core.cavity(self.core.left_of(wall)?, point, true)?;
        let (kind, node) = (self.walls.remove(&wall)?, make(self));
        self.walls.extend([([wall[0], node], kind), ([node, wall[1]], kind)]);
        self.core.fill(cavity, node);
        Some(node)
    }

    /// The nodes of the vertices follow those of the core.
    pub fn mesh(&self) -> Mesh {
        let mut nodes: Vec<_> = self.nodes.iter().map(|site| site.node).collect();
        let mut triangles: Vec<_> = self.core.triangles().map(|triangle| self.apex_first(triangle)).collect();
        for (vertex, corner) in self.corners.iter().enumerate().filter(|(_, corner)| !corner.is_tail) {
            triangles.extend(corner.rim.windows(2).map(|pair| [nodes.len(), pair[1], pair[0]]));
            nodes.push(Node::Vertex(vertex));
        }
        let fan = |corner: &Corner| Fan {
            exponent: corner.exponent.abs(),
            centre: corner.is_infinite().then_some(corner.centre.exact),
        };
        let triangles = Indices(triangles.into_iter().flatten().map(|node| node as u32).collect());
        Mesh { nodes, triangles, fans: self.corners.iter().map(fan).collect() }
    }

    /// The rim of an element is its curved edge, or else its shortest.
    fn apex_first(&self, triangle: Triangle) -> Triangle {
        let mut triangle = self.shortest_first(triangle);
        let rim = edges(triangle).into_iter().position(|edge| self.is_curved(edge)).unwrap_or(0);
        triangle.rotate_left((rim + 2) % 3);
        triangle
    }

    /// Refines these elements of the latest `mesh`. False if none of them could be.
    pub fn refine(&mut self, mesh: &Mesh, elements: impl IntoIterator<Item = (usize, Need)>) -> bool {
        let (count, mut fans) = (self.nodes.len(), BTreeSet::new());
        for (element, need) in elements {
            let triangle = [0, 1, 2].map(|i| mesh.triangles[3 * element + i] as usize);
            let rim = [triangle[1], triangle[2]];
            if let Node::Vertex(vertex) = mesh.nodes[triangle[0]] {
                fans.insert(self.surface.vertices[vertex].class);
            } else if !(need == Need::Shape && self.is_curved(rim) && self.split(rim))
                && self.core.has(triangle)
            {
                self.divide(triangle, 0.0);
            }
        }
        for vertex in fans {
            self.shrink(vertex);
        }
        self.improve();
        self.nodes.len() > count
    }
}
