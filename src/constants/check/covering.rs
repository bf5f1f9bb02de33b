//! The supremum of a constant over a family, from cells that cover it. See `proofs/shapes.md`.

use serde::{Deserialize, Serialize};

use super::atlas::Chart;
use super::shapes::{Limits, Member};
use crate::arith::Interval;
use crate::constants::Constant;
use crate::constants::witness::{Atlas, Rule};
use crate::{Error, Result};

pub(crate) const MAX_DEPTH: usize = 160;

/// A box of frames. Its path halves the whole: `l` and `r` the left end, `d` and `u` the height.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub path: String,
    pub left: Interval,
    pub height: Interval,
}

impl Cell {
    /// Holds the frame of every triangle in standard form.
    pub fn whole() -> Self {
        Self { path: String::new(), left: Interval::new(-0.5, 0.0), height: Interval::new(0.0, 0.875) }
    }

    pub fn halves(&self, in_height: bool) -> [Self; 2] {
        let split = |x: Interval| [Interval::new(x.lo(), x.mid()), Interval::new(x.mid(), x.hi())];
        let (lefts, heights) = if in_height {
            ([self.left; 2], split(self.height))
        } else {
            (split(self.left), [self.height; 2])
        };
        let steps = if in_height { ["d", "u"] } else { ["l", "r"] };
        [0, 1].map(|k| Self { path: self.path.clone() + steps[k], left: lefts[k], height: heights[k] })
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Witness {
    /// Set while the search goes on. The claims hold all the same.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub partial: bool,
    pub member: Member,
    /// The anchors that bound the member's constant from below.
    pub anchors: Vec<usize>,
    /// The path of each cell, in order, with its rule; a cell outside the family has none.
    pub cells: Vec<(String, Option<Rule>)>,
    pub atlas: Atlas,
}

/// The cells with these paths, if they are exactly the leaves of a tree of halves.
pub(crate) fn cells<'a>(paths: impl Iterator<Item = &'a str>) -> Result<Vec<Cell>> {
    let uncovered =
        |cell: &Cell| Error::refused(format!("the covering has a hole in the cell `{}`", cell.path));
    let (mut cells, mut waiting) = (Vec::new(), vec![Cell::whole()]);
    for path in paths {
        let mut cell = waiting.pop().ok_or_else(|| Error::refused("the covering has cells left over"))?;
        while cell.path != path {
            let step = path
                .strip_prefix(&cell.path)
                .filter(|_| path.len() <= MAX_DEPTH)
                .ok_or_else(|| uncovered(&cell))?;
            let [first, second] = cell.halves(step.starts_with(['d', 'u']));
            waiting.push(second);
            cell = first;
        }
        cells.push(cell);
    }
    waiting.last().map_or(Ok(cells), |cell| Err(uncovered(cell)))
}

/// Each cell that meets the family, with its upper bound.
fn cell_bounds(
    constant: Constant,
    limits: &Limits,
    chart: &Chart,
    witness: &Witness,
) -> Result<Vec<(Cell, f64)>> {
    let mut bounds = Vec::new();
    for (cell, (_, rule)) in
        cells(witness.cells.iter().map(|(path, _)| path.as_str()))?.into_iter().zip(&witness.cells)
    {
        match (limits.region(&cell), rule) {
            (None, _) => {}
            (Some(region), Some(rule)) => bounds.push((cell, chart.upper(constant, &region, rule)?)),
            (Some(_), None) => {
                return Err(Error::refused(format!(
                    "the cell `{}` meets the family, and has no bound",
                    cell.path
                )));
            }
        }
    }
    Ok(bounds)
}

/// The supremum, and the bounds of the cells. `chart` must be proved from the atlas of the witness.
pub(crate) fn supremum(
    constant: Constant,
    limits: &Limits,
    chart: &Chart,
    witness: &Witness,
) -> Result<(Interval, Vec<(Cell, f64)>)> {
    let lower = chart.lower(constant, &limits.member(&witness.member)?, &witness.anchors)?;
    let bounds = cell_bounds(constant, limits, chart, witness)?;
    let upper = bounds.iter().fold(0.0, |largest, (_, bound)| bound.max(largest));
    Ok((Interval::new(lower, upper), bounds))
}
