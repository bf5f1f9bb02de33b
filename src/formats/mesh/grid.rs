//! What the two VTK formats share: points, typed cells and named arrays.

use super::builder::{Builder, Cell};
use super::scanner::whole;
use crate::{Error, Result};

/// Names under which writers store the tags of cells, best first, in lower case.
const TAG_ARRAYS: [&str; 14] = [
    "gmsh:physical",
    "cellentityids",
    "medit:ref",
    "material",
    "materialids",
    "attribute",
    "region",
    "regionid",
    "subdomain",
    "label",
    "tag",
    "marker",
    "cell_tags",
    "gmsh:geometrical",
];

pub(in crate::formats) struct Array {
    pub name: String,
    pub components: usize,
    pub values: Vec<f64>,
}

/// Integers are held in doubles, as VTK allows any type for them.
#[derive(Default)]
pub(in crate::formats) struct Grid {
    pub points: Vec<[f64; 3]>,
    pub(super) connectivity: Vec<f64>,
    /// Where each cell ends in `connectivity`.
    pub(super) ends: Vec<f64>,
    pub(super) types: Vec<f64>,
    pub point_data: Vec<Array>,
    pub(super) cell_data: Vec<Array>,
}

impl Grid {
    pub(super) fn build(&self) -> Result<Builder> {
        let mut builder = Builder::default();
        (0..).zip(&self.points).try_for_each(|(number, &point)| builder.node(number, point))?;
        if self.ends.len() != self.types.len() {
            return Err(Error::input(format!(
                "there are {} cells and {} cell types",
                self.ends.len(),
                self.types.len()
            )));
        }
        let fits = |array: &&Array| {
            array.values.len() == self.types.len() && array.values.iter().any(|&tag| tag != 0.0)
        };
        let named =
            |name| self.cell_data.iter().filter(fits).find(|array| array.name.eq_ignore_ascii_case(name));
        let tags = TAG_ARRAYS.into_iter().find_map(named);
        let (mut start, mut nodes) = (0, Vec::new());
        for (number, (&end, &code)) in (0..).zip(self.ends.iter().zip(&self.types)) {
            let damaged = || Error::input(format!("element {number} has a damaged list of nodes"));
            let end = whole(end).and_then(|end| usize::try_from(end).ok()).ok_or_else(damaged)?;
            nodes.clear();
            for &node in self.connectivity.get(start..end).ok_or_else(damaged)? {
                nodes.push(whole(node).ok_or_else(damaged)?);
            }
            start = end;
            let (cell, run) = shape(number, code, &mut nodes)?;
            for part in nodes.windows(run.max(1)) {
                builder.cell(number, cell, part)?;
                if let Some(tag) = tags.and_then(|tags| whole(tags.values[number as usize])) {
                    builder.tag(tag);
                }
            }
        }
        Ok(builder)
    }
}

/// The kind of a cell, and how many successive nodes make one part of it.
fn shape(number: i64, code: f64, nodes: &mut [i64]) -> Result<(Cell, usize)> {
    let count = nodes.len();
    Ok(match (whole(code).unwrap_or(-1), count) {
        (0..=2, _) => (Cell::Point, count),
        (3, 2) | (4, _) => (Cell::Line, 2),
        (21 | 35 | 68 | 75, 2..) => (Cell::Line, count),
        (5 | 7, 3) | (6, 3..) => (Cell::Triangle, 3),
        (22 | 34 | 69 | 76, 3..) => (Cell::Triangle, count),
        (7 | 9, 4) | (23 | 28 | 30 | 70 | 77, 4..) => (Cell::Quadrilateral, count),
        (8, 4) => {
            nodes.swap(2, 3);
            (Cell::Quadrilateral, 4)
        }
        (10..=16 | 24..=27 | 29 | 31..=33 | 37 | 41 | 42 | 71..=74 | 78..=81, 1..) => (Cell::Solid, count),
        _ => {
            return Err(Error::input(format!(
                "element {number} has VTK type {code} with {count} nodes, which is not read"
            ))
            .help("give triangles or quadrilaterals"));
        }
    })
}
