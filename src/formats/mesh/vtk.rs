//! Legacy VTK up to version 5, in text and binary: unstructured grids and polygonal data.

use super::grid::{Array, Grid};
use super::scanner::{Kind, Order, Scanner, whole};
use crate::Result;
use crate::error::excerpt;

const INT: Kind = Kind::Signed(4);

/// Whether the third line announces binary numbers.
pub(super) fn is_binary(bytes: &[u8]) -> bool {
    let third = bytes.split(|&byte| byte == b'\n').nth(2);
    is_legacy(bytes) && third.is_some_and(|line| line.trim_ascii().eq_ignore_ascii_case(b"BINARY"))
}

pub(super) fn is_legacy(bytes: &[u8]) -> bool {
    bytes.trim_ascii_start().get(..5).is_some_and(|start| start.eq_ignore_ascii_case(b"# vtk"))
}

pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Grid> {
    let mut scanner = Scanner::new(name, bytes);
    header(&mut scanner)?;
    let mut grid = Grid::default();
    // Whether arrays belong to points or to cells, and how many there are.
    let mut owner: Option<(bool, usize)> = None;
    while let Some(word) = scanner.next_word() {
        let keyword = word.to_ascii_uppercase();
        match (keyword.as_str(), owner) {
            ("POINTS", _) => {
                let (count, kind) = (scanner.count(6, "points")?, kind(&mut scanner)?);
                grid.points = values(&mut scanner, 3 * count, kind)?.as_chunks().0.to_vec();
            }
            ("CELLS", _) => cells(&mut scanner, &mut grid)?,
            ("VERTICES" | "LINES" | "POLYGONS" | "TRIANGLE_STRIPS", _) => {
                cells(&mut scanner, &mut grid)?;
                let codes = [("VERTICES", 2.0), ("LINES", 4.0), ("TRIANGLE_STRIPS", 6.0)];
                grid.types.resize(
                    grid.ends.len(),
                    codes.iter().find(|entry| entry.0 == keyword).map_or(7.0, |entry| entry.1),
                );
            }
            ("CELL_TYPES", _) => {
                let count = scanner.count(2, "cell types")?;
                grid.types = values(&mut scanner, count, INT)?;
            }
            ("POINT_DATA", _) => owner = Some((true, scanner.count(0, "values")?)),
            ("CELL_DATA", _) => owner = Some((false, scanner.count(0, "values")?)),
            ("METADATA", _) => skip_metadata(&mut scanner),
            ("FIELD", _) => {
                let arrays = field(&mut scanner)?;
                if let Some((points, _)) = owner {
                    if points { &mut grid.point_data } else { &mut grid.cell_data }.extend(arrays);
                }
            }
            (_, Some((points, count))) => {
                let array = attribute(&mut scanner, &keyword, count)?;
                if points { &mut grid.point_data } else { &mut grid.cell_data }.push(array);
            }
            (_, None) => return Err(unknown(&scanner, word)),
        }
    }
    if grid.types.len() < grid.ends.len() {
        return Err(scanner.error("the file is truncated: some cells have no CELL_TYPES"));
    }
    Ok(grid)
}

fn unknown(scanner: &Scanner, word: &str) -> crate::Error {
    let error = scanner.error(format!("expected a keyword of VTK, found `{}`", excerpt(word)));
    error.help("a count above may be smaller than its list")
}

fn header(scanner: &mut Scanner) -> Result<()> {
    scanner.next_word();
    scanner.line();
    scanner.line();
    let mode = scanner.word("ASCII or BINARY")?;
    if mode.eq_ignore_ascii_case("BINARY") {
        scanner.binary = Some(Order::Big);
    } else if !mode.eq_ignore_ascii_case("ASCII") {
        scanner.keyword("ASCII")?;
    }
    scanner.keyword("DATASET")?;
    match scanner.word("the kind of data set")?.to_ascii_uppercase().as_str() {
        "UNSTRUCTURED_GRID" | "POLYDATA" => Ok(()),
        other => Err(scanner
            .error(format!("a data set of the kind {} is not read", excerpt(other)))
            .help("save an unstructured grid")),
    }
}

fn kind(scanner: &mut Scanner) -> Result<Kind> {
    Ok(match scanner.word("a type of number")?.to_ascii_lowercase().as_str() {
        "float" | "vtktypefloat32" => Kind::Float(4),
        "double" | "vtktypefloat64" => Kind::Float(8),
        "char" | "signed_char" | "vtktypeint8" => Kind::Signed(1),
        "short" | "vtktypeint16" => Kind::Signed(2),
        "int" | "vtkidtype" | "vtktypeint32" => INT,
        "long" | "vtktypeint64" => Kind::Signed(8),
        "unsigned_char" | "vtktypeuint8" => Kind::Unsigned(1),
        "unsigned_short" | "vtktypeuint16" => Kind::Unsigned(2),
        "unsigned_int" | "vtktypeuint32" => Kind::Unsigned(4),
        "unsigned_long" | "vtktypeuint64" => Kind::Unsigned(8),
        other => return Err(scanner.error(format!("numbers of the type `{}` are not read", excerpt(other)))),
    })
}

/// The numbers after a header whose line is not yet left.
fn values(scanner: &mut Scanner, count: usize, kind: Kind) -> Result<Vec<f64>> {
    let size = if scanner.binary.is_some() { kind.size() } else { 1 };
    scanner.holds(count.try_into().unwrap_or(i64::MAX), size, "numbers")?;
    if scanner.binary.is_some() {
        scanner.line();
    }
    (0..count).map(|_| scanner.stored(kind, "a number")).collect()
}

fn cells(scanner: &mut Scanner, grid: &mut Grid) -> Result<()> {
    let (count, size) = (scanner.count(2, "cells")?, scanner.count(2, "entries")?);
    let base = grid.connectivity.len() as f64;
    if scanner.peek().is_some_and(|word| word.eq_ignore_ascii_case("OFFSETS")) {
        for (keyword, length) in [("OFFSETS", count), ("CONNECTIVITY", size)] {
            scanner.keyword(keyword)?;
            let kind = kind(scanner)?;
            let list = values(scanner, length, kind)?;
            match keyword {
                "OFFSETS" => grid.ends.extend(list.iter().skip(1).map(|end| base + end)),
                _ => grid.connectivity.extend(list),
            }
        }
        return Ok(());
    }
    let list = values(scanner, size, INT)?;
    let mismatch = || scanner.error(format!("the list of {size} numbers does not hold {count} cells"));
    let mut rest = &list[..];
    for _ in 0..count {
        let (&length, after) = rest.split_first().ok_or_else(mismatch)?;
        let split = whole(length).and_then(|length| after.split_at_checked(length.try_into().ok()?));
        let (nodes, after) = split.ok_or_else(mismatch)?;
        grid.connectivity.extend(nodes);
        grid.ends.push(grid.connectivity.len() as f64);
        rest = after;
    }
    if rest.is_empty() { Ok(()) } else { Err(mismatch()) }
}

fn skip_metadata(scanner: &mut Scanner) {
    scanner.line();
    while !scanner.line().is_empty() {}
}

fn field(scanner: &mut Scanner) -> Result<Vec<Array>> {
    scanner.word("the name of a field")?;
    let mut arrays = Vec::new();
    for _ in 0..scanner.count(2, "arrays")? {
        let name = scanner.word("the name of an array")?.replace("%20", " ");
        let (components, tuples) = (scanner.count(0, "components")?, scanner.count(0, "values")?);
        let kind = kind(scanner)?;
        arrays.push(Array {
            name,
            components,
            values: values(scanner, components.saturating_mul(tuples), kind)?,
        });
        if scanner.peek() == Some("METADATA") {
            scanner.next_word();
            skip_metadata(scanner);
        }
    }
    Ok(arrays)
}

fn attribute(scanner: &mut Scanner, keyword: &str, mut count: usize) -> Result<Array> {
    const KEYWORDS: [&str; 10] = [
        "SCALARS",
        "VECTORS",
        "NORMALS",
        "TENSORS",
        "TENSORS6",
        "GLOBAL_IDS",
        "PEDIGREE_IDS",
        "TEXTURE_COORDINATES",
        "COLOR_SCALARS",
        "LOOKUP_TABLE",
    ];
    if !KEYWORDS.contains(&keyword) {
        return Err(unknown(scanner, keyword));
    }
    let name = scanner.word("the name of an array")?.replace("%20", " ");
    let (components, kind) = match keyword {
        "SCALARS" => {
            let kind = kind(scanner)?;
            let has_table = |scanner: &mut Scanner| {
                scanner.peek().is_some_and(|word| word.eq_ignore_ascii_case("LOOKUP_TABLE"))
            };
            let components = if has_table(scanner) { 1 } else { scanner.count(0, "components")? };
            if has_table(scanner) {
                scanner.next_word();
                scanner.word("the name of a table")?;
            }
            (components, kind)
        }
        "VECTORS" | "NORMALS" => (3, kind(scanner)?),
        "TENSORS" => (9, kind(scanner)?),
        "TENSORS6" => (6, kind(scanner)?),
        "TEXTURE_COORDINATES" => (scanner.count(0, "components")?, kind(scanner)?),
        "COLOR_SCALARS" => (scanner.count(0, "components")?, Kind::Unsigned(1)),
        "LOOKUP_TABLE" => {
            count = scanner.count(4, "colours")?;
            (4, Kind::Unsigned(1))
        }
        _ => (1, kind(scanner)?),
    };
    Ok(Array { name, components, values: values(scanner, components.saturating_mul(count), kind)? })
}
