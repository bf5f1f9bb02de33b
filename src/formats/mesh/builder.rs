//! Turns the nodes and cells of any format into a plane mesh of triangles.

use std::collections::{BTreeMap, HashMap};

use crate::certificate::{Doubles, Indices};
use crate::geometry::mesh::{MeshFile, Tagged};
use crate::{Error, Result};

/// Heights that differ by less than this part of the mesh's size are rounding.
const FLAT: f64 = 1e-12;

/// The kind of a cell. Its corners come first among its nodes, and any others are those of a higher order.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cell {
    Point,
    Line,
    Triangle,
    Quadrilateral,
    Solid,
}

#[derive(Default)]
pub(super) struct Builder {
    points: Vec<[f64; 3]>,
    numbers: Vec<i64>,
    /// The position of each node whose number does not follow from that of the first.
    out_of_sequence: HashMap<i64, u32>,
    triangles: Vec<[u32; 3]>,
    element_numbers: Vec<i64>,
    /// By dimension and tag. Lines have two entries each.
    groups: BTreeMap<(i64, i64), Vec<u32>>,
    /// The dimension and the entries of the last cell.
    last: (i64, Vec<u32>),
    pub names: BTreeMap<(i64, i64), String>,
    quadrilaterals: usize,
    higher_order: usize,
}

pub(super) fn three_dimensional(cause: impl Into<String>) -> Error {
    Error::input("the mesh is three-dimensional")
        .detail(cause)
        .help("give a mesh of triangles in the x-y plane")
}

impl Builder {
    fn find(&self, number: i64) -> Option<u32> {
        let guess = usize::try_from(number.checked_sub(*self.numbers.first()?)?).ok();
        let in_sequence = guess.filter(|&guess| self.numbers.get(guess) == Some(&number));
        in_sequence.map(|position| position as u32).or_else(|| self.out_of_sequence.get(&number).copied())
    }

    pub fn node(&mut self, number: i64, point: [f64; 3]) -> Result<()> {
        if self.find(number).is_some() {
            return Err(Error::input(format!("node {number} is given twice")));
        }
        if !point.iter().all(|x| x.is_finite()) {
            return Err(Error::input(format!("node {number} has a coordinate that is not finite")));
        }
        self.numbers.push(number);
        if self.find(number).is_none() {
            self.out_of_sequence.insert(number, self.points.len() as u32);
        }
        self.points.push(point);
        Ok(())
    }

    pub fn cell(&mut self, number: i64, cell: Cell, nodes: &[i64]) -> Result<()> {
        self.last.1.clear();
        let count = match cell {
            Cell::Point => return Ok(()),
            Cell::Line => 2,
            Cell::Triangle => 3,
            Cell::Quadrilateral => 4,
            Cell::Solid => return Err(three_dimensional(format!("element {number} is a solid"))),
        };
        if nodes.len() < count {
            return Err(Error::input(format!("element {number} has {} nodes, not {count}", nodes.len())));
        }
        let mut corners = [0; 4];
        for (corner, &node) in corners[..count].iter_mut().zip(nodes) {
            let missing =
                || Error::input(format!("element {number} has node {node}, which the file does not list"));
            *corner = self.find(node).ok_or_else(missing)?;
        }
        if cell == Cell::Line {
            self.last.0 = 1;
            self.last.1.extend(&corners[..2]);
            return Ok(());
        }
        let first = self.triangles.len();
        match corners {
            [a, b, c, _] if cell == Cell::Triangle => self.triangles.push([a, b, c]),
            _ => self.split(number, corners)?,
        }
        self.higher_order += usize::from(nodes.len() > count);
        self.element_numbers.resize(self.triangles.len(), number);
        self.last.0 = 2;
        self.last.1.extend(first as u32..self.triangles.len() as u32);
        Ok(())
    }

    /// Cuts a quadrilateral along its shorter inner diagonal.
    fn split(&mut self, number: i64, [a, b, c, d]: [u32; 4]) -> Result<()> {
        // Some writers store a triangle as a quadrilateral with a repeated node.
        let mut distinct = vec![a, b, c, d, a];
        distinct.dedup();
        if let [a, b, c, _] = distinct[..] {
            self.triangles.push([a, b, c]);
            return Ok(());
        }
        let at =
            |node: u32| robust::Coord { x: self.points[node as usize][0], y: self.points[node as usize][1] };
        let length = |p, q| (at(p).x - at(q).x).hypot(at(p).y - at(q).y);
        let turn = |[p, q, r]: [u32; 3]| robust::orient2d(at(p), at(q), at(r)).partial_cmp(&0.0);
        let mut cuts = [[[a, b, c], [a, c, d]], [[a, b, d], [b, c, d]]];
        cuts.rotate_left(usize::from(length(b, d) < length(a, c)));
        let inner = |&[p, q]: &[[u32; 3]; 2]| turn(p) == turn(q) && turn(p).is_some_and(|turn| turn.is_ne());
        let twisted =
            || Error::input(format!("element {number} is a quadrilateral that is twisted or has zero area"));
        let halves = cuts.into_iter().find(inner).ok_or_else(twisted)?;
        self.triangles.extend(halves);
        self.quadrilaterals += 1;
        Ok(())
    }

    /// Puts the last cell in a group.
    pub fn tag(&mut self, tag: i64) {
        if !self.last.1.is_empty() {
            self.groups.entry((self.last.0, tag)).or_default().extend(&self.last.1);
        }
    }

    /// Keeps only the groups whose dimension and tag get a new tag.
    pub fn retag(&mut self, new_tags: impl Fn(i64, i64) -> Vec<i64>) {
        for ((dimension, tag), members) in std::mem::take(&mut self.groups) {
            for new in new_tags(dimension, tag) {
                self.groups.entry((dimension, new)).or_default().extend(&members);
            }
        }
    }

    pub fn finish(mut self, name: &str) -> Result<MeshFile> {
        if self.triangles.is_empty() {
            return Err(Error::input("the file has no triangles").help(
                "mesh the surface; Gmsh saves it only if it is in a physical group, or if there is none",
            ));
        }
        let mut notes = Vec::new();
        if self.heights_differ()? {
            notes.push("the z coordinates differ by rounding errors, and were dropped".into());
        }
        if self.quadrilaterals > 0 {
            notes.push(format!("quadrilaterals were split into two triangles each: {}", self.quadrilaterals));
        }
        if self.higher_order > 0 {
            let count = self.higher_order;
            notes.push(format!("elements of higher order were read by their corner nodes, with the sides taken straight: {count}"));
        }
        let (mut lines, mut regions) = (Vec::new(), Vec::new());
        for (key, members) in self.groups {
            let group = Tagged { tag: key.1, name: self.names.remove(&key), members: Indices(members) };
            if key.0 == 1 { &mut lines } else { &mut regions }.push(group);
        }
        let counted = self.element_numbers.iter().copied().eq(1..=self.triangles.len() as i64);
        let numbers: Option<Vec<u32>> =
            self.element_numbers.iter().map(|&number| number.try_into().ok()).collect();
        Ok(MeshFile {
            points: Doubles(self.points.iter().flat_map(|&[x, y, _]| [x, y]).collect()),
            triangles: Indices(self.triangles.into_flattened()),
            lines,
            regions,
            element_numbers: Indices(numbers.filter(|_| !counted).unwrap_or_default()),
            node_numbers: self.numbers,
            notes,
            name: Some(name.into()),
        })
    }

    /// Fails unless the triangles lie in one level plane.
    fn heights_differ(&self) -> Result<bool> {
        let first = self.triangles[0][0] as usize;
        let offset =
            |node: &u32, axis: usize| (self.points[*node as usize][axis] - self.points[first][axis]).abs();
        let nodes = || self.triangles.as_flattened().iter();
        let size = nodes().map(|node| offset(node, 0).max(offset(node, 1))).fold(0.0, f64::max);
        if let Some(&node) = nodes().find(|node| offset(node, 2) > FLAT * size) {
            let [a, b] = [first, node as usize]
                .map(|node| format!("node {} has z = {:?}", self.numbers[node], self.points[node][2]));
            return Err(three_dimensional(format!("{a}, and {b}")));
        }
        Ok(nodes().any(|node| offset(node, 2) > 0.0))
    }
}
