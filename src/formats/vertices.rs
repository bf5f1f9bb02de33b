//! The vertices of a polygon, from a CSV file.

use std::path::Path;

use super::sheet::{Row, Sheet, plain};
use super::text;
use crate::geometry::outline::{Loop, Outline, Side};
use crate::{Error, Number, Result};

/// The polygon of a command-line argument: a list such as `0,0 1,0 0,1`, or the name of a CSV file.
pub(crate) fn outline(argument: &str) -> Result<Outline> {
    let path = Path::new(argument);
    if path.is_file() || !argument.contains(',') && argument.contains(char::is_alphabetic) {
        read(path).map(Outline::new)
    } else {
        argument.parse()
    }
}

pub(crate) fn read(path: &Path) -> Result<Loop> {
    parse(&path.display().to_string(), &text::read(path)?)
}

pub(crate) fn parse(name: &str, text: &str) -> Result<Loop> {
    let sheet = Sheet::parse(name, text)?;
    let (rows, columns) =
        match sheet.rows.iter().enumerate().find_map(|(index, row)| Some((index, header(row)?))) {
            Some((index, columns)) => {
                let units =
                    sheet.rows.get(index + 1).is_some_and(|row| row.cells.iter().all(|cell| is_unit(cell)));
                (&sheet.rows[index + 1 + usize::from(units)..], columns)
            }
            None => {
                let has_number = |row: &Row| row.cells.iter().any(|cell| is_number(cell));
                let rows = &sheet.rows[sheet.rows.iter().position(has_number).unwrap_or(sheet.rows.len())..];
                (rows, unnamed_columns(&sheet, rows)?)
            }
        };
    let mut corners = Vec::new();
    for row in rows {
        let place = sheet.place(row);
        let [x, y] =
            columns.map(|column| sheet.number(row, column)?.parse().map_err(|e: Error| e.at(&place)));
        corners.push(([x?, y?], Side::Straight, place));
    }
    // Nothing tells `0,5,1` with a decimal comma from three cells, except the rows around it.
    let named = sheet.rows[..sheet.rows.len() - rows.len()].last().map_or(0, |row| row.cells.len());
    let width = named.max(rows.iter().map(|row| row.cells.len()).min().unwrap_or(0));
    if let Some(row) = rows.iter().find(|row| row.cells.iter().skip(width).any(|cell| is_number(cell))) {
        return Err(Error::input(format!(
            "the row has {} cells, where others have {width}",
            row.cells.len()
        ))
        .at(sheet.place(row))
        .help("with decimal commas, separate the cells by semicolons"));
    }
    Loop::new(corners).map_err(|error| error.at(name))
}

fn is_number(cell: &str) -> bool {
    plain(cell).parse::<Number>().is_ok()
}

fn is_unit(cell: &str) -> bool {
    ["", "-", "nm", "um", "µm", "mm", "cm", "m", "km", "in", "ft"]
        .contains(&cell.trim_matches(['(', ')', '[', ']']))
}

/// The columns headed `x` and `y`, perhaps with a unit as in `X (mm)`.
fn header(row: &Row) -> Option<[usize; 2]> {
    let column = |axis: &str| {
        let names =
            |cell: &String| cell.split(|c: char| !c.is_alphanumeric()).any(|w| w.eq_ignore_ascii_case(axis));
        row.cells.iter().position(names)
    };
    Some([column("x")?, column("y")?]).filter(|[x, y]| x != y)
}

/// The two columns that are left without empty ones and a leading one of labels or row numbers.
fn unnamed_columns(sheet: &Sheet, rows: &[Row]) -> Result<[usize; 2]> {
    let cells = |column: usize| rows.iter().map(move |row| row.cells.get(column).map_or("", String::as_str));
    let first = rows.first().map_or(&[][..], |row| &row.cells);
    let used: Vec<usize> = (0..first.len()).filter(|&column| !first[column].is_empty()).collect();
    let counts = |column, from: usize| cells(column).zip(from..).all(|(cell, n)| cell.parse() == Ok(n));
    match used[..] {
        [] => Ok([0, 1]),
        [x, y] => Ok([x, y]),
        [label, x, y] if counts(label, 0) || counts(label, 1) || !cells(label).any(is_number) => Ok([x, y]),
        _ => Err(Error::input(format!("expected two numbers in a row, found {} cells", used.len()))
            .at(sheet.place(&rows[0]))
            .help("head the columns of the coordinates with x and y")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spreadsheets_give_the_clean_polygon() {
        let clean = "0,0 1.5,0 0,-2".parse::<Outline>().unwrap().boundary.vertices;
        for text in [
            "0,0\n1.5,0\n0,-2\n0,0\n",
            "sep=;\nMy part;;\n\nNo;Y (mm);X (mm)\n1;0;0\n2;0;1,5\n3;−2;0\n;;\n",
            "east,north\n\"0\",\"0\"\n\"1,5\",\"0\"\n\"0\",\"-2\"",
            "# saved by a script\n0.0e0  0\n3/2 0\n0 -2",
            "A\t0\t0\nB\t1.50\t0\nC\t0\t-2\n",
            "```\nx,y\n[mm],[mm]\n0,0\n#1,1\n1.5,0\n0,-2\n```",
            ",0,0,\n,1.5,0,\n,0,-2,\n",
        ] {
            assert_eq!(parse("v.csv", text).unwrap().vertices, clean, "{text}");
        }
    }

    #[test]
    fn thousands_are_read_beside_a_decimal_mark() {
        let clean = "0,0 2500.5,0 0,-1250000.25".parse::<Outline>().unwrap().boundary.vertices;
        for text in ["0,0\n\"2,500.5\",0\n0,\"-1,250,000.25\"", "0;0\n2.500,5;0\n0;-1 250 000,25"] {
            assert_eq!(parse("v.csv", text).unwrap().vertices, clean, "{text}");
        }
    }

    #[test]
    fn doubtful_rows_are_named() {
        for (text, line) in [
            ("0,O\n1,0\n1,1\n0,1", 1),
            ("x,y\n0,0\n1,5,0\n0,1", 3),
            ("x,y\n0,0\n\"1,500\",0\n0,1", 3),
            ("x;y\n0;0,5\n1.500;0\n0;1", 3),
            ("x,y\n0,0\n1,\n0,1", 3),
            ("0,0\n#N/A,0\n1,1\n0,1", 2),
            ("#DIV/0!,0\n1,0\n1,1\n0,1", 1),
            ("0,0\n####,0\n1,1\n0,1", 2),
            ("0,0\n1,0\n(0.5),1", 3),
            ("5,0,0\n7,1,0\n2,0,1", 1),
        ] {
            let error = parse("v.csv", text).unwrap_err().to_string();
            assert!(error.contains(&format!("v.csv:{line}")), "{text}: {error}");
        }
    }
}
