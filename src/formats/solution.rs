//! Values at the nodes of a mesh, from another program.

use std::collections::HashMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::mesh::{Contents, Grid, parse_real};
use super::sheet::{Row, Sheet, plain};
use super::text;
use crate::certificate::Doubles;
use crate::error::excerpt;
use crate::geometry::approximate;
use crate::geometry::mesh::Tiling;
use crate::{Error, Result};

/// Points saved in single precision or to six digits are within this part of the coordinates' size.
const SAVED_PRECISION: f64 = 1e-5;

/// One value for each node: from point data in VTK, from a column of numbers, or from a vector.
///
/// ```
/// let values = errconst::NodalValues::from(vec![0.0, 0.25, 0.0]);
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NodalValues {
    values: Doubles,
    /// x and y of each value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    points: Option<Doubles>,
    #[serde(skip)]
    name: Option<String>,
}

impl From<Vec<f64>> for NodalValues {
    fn from(values: Vec<f64>) -> Self {
        Self::new(values, None)
    }
}

impl NodalValues {
    fn new(values: Vec<f64>, points: Option<Vec<[f64; 2]>>) -> Self {
        Self {
            values: Doubles(values),
            points: points.map(|points| Doubles(points.into_flattened())),
            name: None,
        }
    }

    /// The same function on this mesh, with nothing but one finite value for each node of its file.
    pub(crate) fn tidy(&self, tiling: &Tiling) -> Result<Self> {
        let values = self.on(tiling)?;
        let Some((nodes, count)) = tiling.file_nodes() else { return Ok(values.into()) };
        let mut listed = vec![0.0; count];
        nodes.iter().zip(values).for_each(|(&node, value)| listed[node as usize] = value);
        Ok(listed.into())
    }

    /// Reads the array or column called `field`; without one, that called `u`, or the only one.
    ///
    /// # Errors
    /// If the file is damaged, or the choice is not clear.
    pub fn read(path: impl AsRef<Path>, field: Option<&str>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let bytes = text::bytes(path.as_ref())?;
        let contents = Contents::new(path.as_ref(), &bytes);
        let read = match contents.grid() {
            Some(grid) => Self::from_grid(grid?, field),
            None => Self::from_sheet(&Sheet::parse(&name, &contents.text())?, field),
        };
        Ok(Self { name: Some(name.clone()), ..read.map_err(|error| error.at(name))? })
    }

    fn from_grid(mut grid: Grid, field: Option<&str>) -> Result<Self> {
        grid.point_data.retain(|array| array.components == 1 && array.values.len() == grid.points.len());
        if grid.point_data.is_empty() {
            return Err(Error::input("the file has no scalar point data"));
        }
        let names: Vec<&str> = grid.point_data.iter().map(|array| array.name.as_str()).collect();
        let chosen = choose(&names, field)?;
        let points = grid.points.iter().map(|&[x, y, _]| [x, y]).collect();
        Ok(Self::new(grid.point_data.swap_remove(chosen).values, Some(points)))
    }

    fn from_sheet(sheet: &Sheet, field: Option<&str>) -> Result<Self> {
        let has_number = |row: &Row| row.cells.iter().any(|cell| parse_real(&plain(cell)).is_some());
        let (heading, rows) = sheet.rows.split_at(sheet.rows.iter().position(has_number).unwrap_or(0));
        let number = |row: &Row, column: usize| {
            let cell = sheet.number(row, column)?;
            let wrong = || {
                Error::input(format!("expected a number, found `{}`", excerpt(&cell))).at(sheet.place(row))
            };
            parse_real(&cell).ok_or_else(wrong)
        };
        let column = |column| rows.iter().map(|row| number(row, column)).collect::<Result<Vec<f64>>>();
        let width = rows.first().map_or(0, |row| row.cells.len());
        if let [row] = rows {
            return (0..width)
                .map(|column| number(row, column))
                .collect::<Result<Vec<f64>>>()
                .map(Self::from);
        }
        if let Some(row) = rows.iter().find(|row| row.cells.len() != width) {
            return Err(Error::input(format!(
                "the row has {} cells, and the first has {width}",
                row.cells.len()
            ))
            .at(sheet.place(row))
            .help("give one value on each line, with a decimal point"));
        }
        let counts = |first: f64| {
            column(0).is_ok_and(|cells| cells.iter().zip(0..).all(|(&cell, n)| cell == first + f64::from(n)))
        };
        // A row of units may follow the names.
        let is_names = |row: &&Row| row.cells.iter().any(|cell| cell == field.unwrap_or("u"));
        let mut names: Vec<&str> = heading
            .iter()
            .rfind(is_names)
            .or(heading.last())
            .map_or(Vec::new(), |row| row.cells.iter().map(String::as_str).collect());
        if names.len() != width || width == 1 {
            names = match width {
                1 => return column(0).map(Self::from),
                2 if counts(0.0) || counts(1.0) => return column(1).map(Self::from),
                3 => vec!["x", "y", "u"],
                _ => {
                    return Err(Error::input(format!(
                        "expected one column of values, or x, y and u, not {width} columns"
                    )));
                }
            };
        }
        let axes = ["x", "y"].map(|axis| names.iter().position(|name| name.eq_ignore_ascii_case(axis)));
        let is_value =
            |&index: &usize| !(axes.contains(&Some(index)) || index == 0 && (counts(0.0) || counts(1.0)));
        let candidates: Vec<usize> = (0..width).filter(is_value).collect();
        let chosen = choose(&candidates.iter().map(|&index| names[index]).collect::<Vec<_>>(), field)?;
        let points = match axes {
            [Some(x), Some(y)] => {
                Some(column(x)?.into_iter().zip(column(y)?).map(<[f64; 2]>::from).collect())
            }
            _ => None,
        };
        Ok(Self::new(column(candidates[chosen])?, points))
    }

    /// The value at each node. Any values give a true bound, so the tolerances here only guard against a mix-up.
    pub(crate) fn on(&self, tiling: &Tiling) -> Result<Vec<f64>> {
        let values = || {
            let sources = match (self.by_order(tiling), &self.points) {
                (_, Some(points)) if points.len() != 2 * self.values.len() => {
                    return Err(Error::input("the values and their points differ in number"));
                }
                (by_order, Some(points)) => by_position(tiling, points.as_chunks().0, by_order)?,
                (Some(by_order), None) => by_order,
                (None, None) => {
                    let (values, nodes) = (self.values.len(), tiling.node_count());
                    return Err(Error::input(format!("there are {values} values for {nodes} nodes")));
                }
            };
            match sources.iter().find(|&&source| !self.values[source].is_finite()) {
                Some(source) => Err(Error::input(format!("value {} is not finite", source + 1))),
                None => Ok(sources.iter().map(|&source| self.values[source]).collect()),
            }
        };
        values().map_err(|error| self.name.iter().fold(error, Error::at))
    }

    fn by_order(&self, tiling: &Tiling) -> Option<Vec<usize>> {
        match tiling.file_nodes() {
            Some((nodes, count)) if count == self.values.len() => {
                Some(nodes.iter().map(|&node| node as usize).collect())
            }
            _ => (self.values.len() == tiling.node_count()).then(|| (0..self.values.len()).collect()),
        }
    }
}

fn choose(names: &[&str], field: Option<&str>) -> Result<usize> {
    match (names.iter().position(|&name| name == field.unwrap_or("u")), field) {
        (Some(index), _) => Ok(index),
        (None, Some(field)) => Err(Error::unknown("array", field, names)),
        (None, None) if names.len() == 1 => Ok(0),
        (None, None) => Err(Error::input("it is not clear which array is the solution")
            .detail(format!("known: {}", excerpt(&names.join(", "))))
            .help("call it `u`, or choose it by name")),
    }
}

/// The point at each node. The order serves if it fits, since the two nodes of a slit have one position.
fn by_position(tiling: &Tiling, points: &[[f64; 2]], by_order: Option<Vec<usize>>) -> Result<Vec<usize>> {
    let reach =
        SAVED_PRECISION * tiling.bounding_box().map(|range| range.mag()).into_iter().fold(0.0, f64::max);
    let mut allowed = vec![reach; tiling.node_count()];
    for &[a, b] in tiling.edges() {
        let [x, y] = tiling.vector(a, b).map(|component| component.mid());
        [a, b].iter().for_each(|&node| allowed[node as usize] = allowed[node as usize].min(x.hypot(y) / 4.0));
    }
    let distance = |node: usize, point: usize| {
        let [x, y] = tiling.position(node as u32);
        (x - points[point][0]).hypot(y - points[point][1])
    };
    let fits = |(node, &point): (usize, &usize)| distance(node, point) <= allowed[node];
    if let Some(order) = by_order.filter(|order| order.iter().enumerate().all(fits)) {
        return Ok(order);
    }
    let width = allowed.iter().copied().fold(0.0, f64::max);
    let cell = |point: [f64; 2]| point.map(|x| (x / width).floor() as i64);
    let mut cells: HashMap<[i64; 2], Vec<usize>> = HashMap::new();
    points.iter().enumerate().for_each(|(index, &point)| cells.entry(cell(point)).or_default().push(index));
    let mut taken = vec![false; points.len()];
    let nearest = |node: usize| {
        let position = tiling.position(node as u32);
        let [i, j] = cell(position);
        let around =
            (0..9).filter_map(|k| cells.get(&[i.saturating_add(k / 3 - 1), j.saturating_add(k % 3 - 1)]));
        let found = around.flatten().filter(|&point| fits((node, point)));
        match found.min_by(|&&p, &&q| distance(node, p).total_cmp(&distance(node, q))) {
            Some(&point) if !std::mem::replace(&mut taken[point], true) => Ok(point),
            Some(_) => Err(Error::input(format!(
                "two nodes lie at {}, so the values must be in the mesh's order",
                approximate(position)
            ))),
            None => Err(Error::input(format!("there is no value at the node {}", approximate(position)))
                .help("the solution must be on the same mesh")),
        }
    };
    (0..tiling.node_count()).map(nearest).collect()
}
