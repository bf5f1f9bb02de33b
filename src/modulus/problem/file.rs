//! The sections `[domain]`, `[[sheet]]` and `[modulus]` of a problem file.

use super::{Chain, Entry, Label, Problem, Sheet};
use crate::formats::problem::{Item, ProblemFile, Table};
use crate::{Error, Result};

pub(super) fn read(file: &ProblemFile) -> Result<Problem> {
    let root = file.root();
    let mut problem = Problem::of(match (root.get("domain"), root.get("sheet")) {
        (Some(domain), None) => vec![sheet(&domain.table()?, false)?],
        (None, Some(sheets)) => {
            sheets.list().iter().map(|item| sheet(&item.table()?, true)).collect::<Result<_>>()?
        }
        (Some(_), Some(sheets)) => return Err(sheets.error("give either [domain] or [[sheet]], not both")),
        (None, None) => {
            let help = "begin with [domain], and under it outline = [[0, 0], [1, 0], [1, 2], [0, 1]]";
            return Err(Error::input("`domain` is missing").at(root.place()).help(help));
        }
    });
    let Some(section) = root.get("modulus") else { return Ok(problem) };
    let section = section.table()?;
    section.only(&["marked", "exterior", "glue", "digits"])?;
    if let Some(marked) = section.get("marked") {
        problem.marked = marked.array()?.iter().map(label).collect::<Result<_>>()?;
    }
    for pair in section.get("glue").map_or(Ok(Vec::new()), |glue| glue.array())? {
        let help = "`glue` is a list of pairs of sides: [[\"upper:1\", \"lower:4\"]]";
        let [first, second] = pair.pair().map_err(|error| error.help(help))?;
        problem.glue.push([label(&first)?, label(&second)?]);
    }
    if let Some(digits) = section.get("digits") {
        problem.digits = Some(u32::try_from(digits.integer()?).unwrap_or(0));
        problem.wanted_digits().map_err(|error| error.at(digits.place()))?;
    }
    Ok(if flag(&section, "exterior")? { problem.exterior() } else { problem })
}

fn flag(table: &Table, key: &str) -> Result<bool> {
    table.get(key).map_or(Ok(false), |item| item.boolean())
}

fn label(item: &Item) -> Result<Label> {
    Ok(item.text()?.parse::<Label>().map_err(|error| error.at(item.place()))?.at(item.place()))
}

fn sheet(table: &Table, named: bool) -> Result<Sheet> {
    if let Some(other) = ["mesh", "square", "regions"].iter().find_map(|key| table.get(key)) {
        return Err(other.error("a modulus needs a plain `outline`, with no mesh and no regions"));
    }
    table.only(&["name", "outline", "holes", "exterior"][usize::from(!named)..])?;
    let mut holes = Vec::new();
    for hole in table.get("holes").map_or(Ok(Vec::new()), |holes| holes.array())? {
        let help = "`holes` is a list of outlines: [[[0, 1], [1, 1], [0, 2]]]";
        holes.push(chain(&hole).map_err(|error| if is_point(&hole) { error.help(help) } else { error })?);
    }
    let name = if named { table.require("name")?.text()?.trim().into() } else { String::new() };
    Ok(Sheet { name, outline: chain(&table.require("outline")?)?, holes, exterior: flag(table, "exterior")? })
}

fn is_point(item: &Item) -> bool {
    item.is_array() && item.list().iter().all(|part| !part.is_array())
}

fn chain(item: &Item) -> Result<Chain> {
    let infinity = |entry: &Item| entry.table().is_ok_and(|table| table.get("infinity").is_some());
    if !item.list().iter().any(infinity) {
        return Ok((&item.closed_loop()?).into());
    }
    let mut chain = Chain::default();
    for entry in item.array()? {
        if infinity(&entry) {
            let table = entry.table()?;
            table.only(&["infinity"])?;
            let help =
                "give the directions of the rays before and after it: { infinity = [[1, 0], [-1, 0]] }";
            let directions =
                table.require("infinity")?.pair().and_then(|[a, b]| Ok([a.point()?, b.point()?]));
            chain.push(
                Entry::Infinity { infinity: directions.map_err(|error| error.help(help))? },
                &entry.place(),
            );
        } else if entry.is_table() {
            chain.push_side(&entry.side()?, &entry.place());
        } else {
            chain.push(Entry::Vertex(entry.point()?), &entry.place());
        }
    }
    Ok(chain)
}
