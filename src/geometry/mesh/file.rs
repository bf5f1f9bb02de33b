//! A mesh as its file gives it, and the proof that its triangles tile their union.

use std::cmp::Ordering;
use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{Group, MAX_TRIANGLES, Mesh, NONE, Shape, origin_of};
use crate::arith::{Ball, Interval};
use crate::certificate::{Doubles, Indices};
use crate::geometry::approximate;
use crate::geometry::polygon::{Border, Fault, Points};
use crate::{Error, Result};

/// Nodes and triangles in doubles, with their tags. Nothing about them is proved yet.
///
/// ```
/// let points = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
/// let mesh = errconst::MeshFile::new(&points, &[[0, 1, 2], [0, 2, 3]]);
/// let domain = errconst::Domain::Mesh(mesh);
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MeshFile {
    /// x and y of each node.
    pub(crate) points: Doubles,
    /// Three nodes for each, counted from 0.
    pub(crate) triangles: Indices,
    /// Their members are pairs of nodes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) lines: Vec<Tagged>,
    /// Their members are triangles.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) regions: Vec<Tagged>,
    /// The file's number for each triangle, unless they count from 1.
    #[serde(default, skip_serializing_if = "<[u32]>::is_empty")]
    pub(crate) element_numbers: Indices,
    #[serde(skip)]
    pub(crate) node_numbers: Vec<i64>,
    /// What the reader changed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) notes: Vec<String>,
    #[serde(skip)]
    pub(crate) name: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Tagged {
    pub tag: i64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub members: Indices,
}

impl MeshFile {
    /// Triangles name their nodes from 0, and run either way round.
    pub fn new(points: &[[f64; 2]], triangles: &[[u32; 3]]) -> Self {
        Self {
            points: Doubles(points.as_flattened().to_vec()),
            triangles: Indices(triangles.as_flattened().to_vec()),
            ..Self::default()
        }
    }

    fn nodes(&self) -> &[[f64; 2]] {
        self.points.as_chunks().0
    }

    fn corners(&self) -> &[[u32; 3]] {
        self.triangles.as_chunks().0
    }

    fn element(&self, triangle: u32) -> String {
        format!("element {}", self.element_numbers.get(triangle as usize).unwrap_or(&(triangle + 1)))
    }

    fn node(&self, node: u32) -> String {
        let number = self.node_numbers.get(node as usize).copied().unwrap_or(i64::from(node) + 1);
        format!("node {number} at {}", approximate(self.nodes()[node as usize]))
    }

    fn outline_of(&self, triangle: u32) -> String {
        let [a, b, c] = self.corners()[triangle as usize].map(|node| self.node(node));
        format!("{} has {a}, {b} and {c}", self.element(triangle))
    }

    fn overlap(&self, first: u32, second: u32) -> Error {
        Error::input(format!("{} overlaps {}", self.element(first), self.element(second)))
            .detail(self.outline_of(first))
            .detail(self.outline_of(second))
    }

    /// The mesh, and for each of its nodes the position in the file.
    pub(super) fn tile(&self) -> Result<(Mesh, Shape, Vec<u32>)> {
        let tile = || {
            let used = self.used_nodes()?;
            let mut mesh = self.connect(&used)?;
            let mut shape = self.prove_border(&mesh, &used)?;
            self.tag(&mut mesh, &used, &mut shape.notes)?;
            Ok((mesh, shape, used))
        };
        tile().map_err(|error: Error| self.name.iter().fold(error, Error::at))
    }

    fn used_nodes(&self) -> Result<Vec<u32>> {
        let count = self.corners().len();
        if !(1..=MAX_TRIANGLES).contains(&count) || !self.triangles.len().is_multiple_of(3) {
            return Err(Error::input(format!("a mesh has from 1 to {MAX_TRIANGLES} triangles, not {count}")));
        }
        let mut used = vec![false; self.nodes().len()];
        for (corner, &node) in (0..).zip(self.triangles.iter()) {
            match self.nodes().get(node as usize) {
                Some([x, y]) if x.is_finite() && y.is_finite() => used[node as usize] = true,
                Some(_) => return Err(Error::input(format!("{} is not finite", self.node(node)))),
                None => {
                    return Err(Error::input(format!("{} has an unknown node", self.element(corner / 3))));
                }
            }
        }
        Ok((0..).zip(used).filter_map(|(node, used)| used.then_some(node)).collect())
    }

    /// Turns each triangle counter-clockwise, and pairs their sides.
    fn connect(&self, used: &[u32]) -> Result<Mesh> {
        let mut renumbered = vec![NONE; self.nodes().len()];
        (0..).zip(used).for_each(|(new, &old)| renumbered[old as usize] = new);
        let points = Points::Doubles(used.iter().map(|&node| self.nodes()[node as usize]).collect());
        let mut triangles = Vec::with_capacity(self.corners().len());
        for (triangle, corners) in (0..).zip(self.corners()) {
            let [a, b, c] = corners.map(|node| renumbered[node as usize]);
            triangles.push(match points.turn(a, b, c) {
                Some(Ordering::Greater) => [a, b, c],
                Some(Ordering::Less) => [a, c, b],
                _ => {
                    let message = format!("{} has zero area", self.element(triangle));
                    return Err(Error::input(message).detail(self.outline_of(triangle)));
                }
            });
        }
        let bounds = || (0..used.len() as u32).map(|node| points.bounds(node));
        let origin = origin_of(bounds());
        let local = bounds().map(|point| [0, 1].map(|axis| Ball::from(point[axis] - origin[axis])));
        Mesh::first(origin, local.collect(), triangles).map_err(|[first, second]| self.overlap(first, second))
    }

    fn prove_border(&self, mesh: &Mesh, used: &[u32]) -> Result<Shape> {
        let edges: Vec<u32> = mesh.boundary_edges().collect();
        let (mut places, mut nodes, mut numbers) = (Vec::new(), Vec::new(), HashMap::new());
        let mut number = |node: u32| {
            let place = self.nodes()[used[node as usize] as usize];
            *numbers.entry(place.map(|x| (x + 0.0).to_bits())).or_insert_with(|| {
                places.push(place);
                nodes.push(used[node as usize]);
                nodes.len() as u32 - 1
            })
        };
        let segments: Vec<[u32; 2]> =
            edges.iter().map(|&edge| mesh.edges()[edge as usize].map(&mut number)).collect();
        let points = Points::Doubles(places);
        let owner = |segment: usize| mesh.edge_triangles()[edges[segment] as usize][0];
        let border = Border::prove(&points, &segments);
        let hanging = match border {
            Err(Fault::Touch { point, end_of, inside }) => Some((point, end_of, inside)),
            _ => nearly_hanging(&points, &segments, border.is_err()),
        };
        if let Some((point, end_of, inside)) = hanging {
            let (node, element) = (self.node(nodes[point as usize]), self.element(owner(inside)));
            return Err(Error::input(format!("hanging node: {node} lies inside a side of {element}"))
                .detail(self.outline_of(owner(inside)))
                .detail(self.outline_of(owner(end_of)))
                .help("neighbours must share a whole side"));
        }
        match border {
            Ok(border) => {
                let mut notes = self.notes.clone();
                if border.slits() > 0 {
                    notes.push(format!(
                        "the mesh is slit along {} of its edges, where neighbours have separate nodes at one point; \
                         merge duplicate nodes if no slit is meant",
                        border.slits()
                    ));
                }
                Ok(Shape { convex: border.is_convex(), area: border.area(), notes })
            }
            Err(Fault::Cross(first, second) | Fault::Repeat(first, second)) => {
                Err(self.overlap(owner(first), owner(second)))
            }
            Err(
                Fault::Winding(segment) | Fault::Undecided(segment, _) | Fault::Touch { inside: segment, .. },
            ) => {
                let message = format!("{} overlaps another part of the mesh", self.element(owner(segment)));
                Err(Error::input(message).detail(self.outline_of(owner(segment))))
            }
        }
    }

    fn tag(&self, mesh: &mut Mesh, used: &[u32], notes: &mut Vec<String>) -> Result<()> {
        let renumbered = |node| used.binary_search(node).ok().map(|new| new as u32);
        for line in &self.lines {
            let pairs = line.members.as_chunks().0;
            let edges = pairs.iter().filter_map(|[a, b]| mesh.edge_between(renumbered(a)?, renumbered(b)?));
            let members: Vec<u32> = edges.collect();
            let strays = pairs.len() - members.len();
            let group = Group::new(line.tag, line.name.clone(), members);
            if strays > 0 {
                notes.push(format!(
                    "left out: {strays} of the lines tagged {}, as no triangle has them",
                    group.label()
                ));
            }
            mesh.lines.extend((!group.members.is_empty()).then_some(group));
        }
        for region in &self.regions {
            if region.members.iter().any(|&triangle| triangle as usize >= mesh.triangles.len()) {
                return Err(Error::input(format!("region {} has an unknown triangle", region.tag)));
            }
            mesh.regions.push(Group::new(region.tag, region.name.clone(), region.members.to_vec()));
        }
        Ok(())
    }
}

/// A node that only the rounding of its coordinates keeps off a side: its point, its segment and that side.
///
/// Just outside the side it leaves a crack, which is a domain but hardly the one meant. Just inside it
/// makes an overlap, so look there only to explain one.
fn nearly_hanging(points: &Points, segments: &[[u32; 2]], overlaps: bool) -> Option<(u32, usize, usize)> {
    const CRACK: f64 = 1e-7;
    const THREE_SIDED_CRACK: f64 = 1e-3;
    let mut sorted: Vec<([u32; 2], usize)> = segments.iter().copied().zip(0..).collect();
    sorted.sort_unstable();
    let from = |ends: [u32; 2]| &sorted[sorted.partition_point(|entry| entry.0 < ends)..];
    for (first, &[a, b]) in segments.iter().enumerate() {
        for &([_, c], second) in
            from([b, 0]).iter().take_while(|entry| entry.0[0] == b).filter(|entry| entry.0[1] != a)
        {
            let [(back, p), (on, q)] = [a, c].map(|end| {
                let [x, y] =
                    [0, 1].map(|axis| Interval::mid(points.bounds(end)[axis] - points.bounds(b)[axis]));
                (x.hypot(y), [x / x.hypot(y), y / x.hypot(y)])
            });
            let (opening, cosine) = (p[0] * q[1] - p[1] * q[0], p[0] * q[0] + p[1] * q[1]);
            let closes = || from([c, a]).first().is_some_and(|entry| entry.0 == [c, a]);
            let narrow = opening.abs() < CRACK || opening.abs() < THREE_SIDED_CRACK && closes();
            if cosine > 0.0 && narrow && (overlaps || points.turn(a, b, c) == Some(Ordering::Less)) {
                if on < 0.999 * back {
                    return Some((c, second, first));
                } else if back < 0.999 * on {
                    return Some((a, first, second));
                }
            }
        }
    }
    None
}
