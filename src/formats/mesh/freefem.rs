//! FreeFem's `.msh` format: three counts, then vertices, triangles and edges, each with a label.

use super::builder::{Builder, Cell, three_dimensional};
use super::medit::cells;
use super::scanner::Scanner;
use crate::Result;

pub(super) fn read(name: &str, text: &str) -> Result<Builder> {
    let mut scanner = Scanner::new(name, text.as_bytes());
    scanner.comments = true;
    let mut rows = text.lines().map(|line| line.split('#').next().unwrap_or("").split_whitespace().count());
    if rows.find(|&width| width > 0).and(rows.find(|&width| width > 0)) == Some(4) {
        return Err(three_dimensional("its first vertex has three coordinates and a label").at(name));
    }
    lists(&mut scanner).map_err(|error| error.at(scanner.place()))
}

fn lists(scanner: &mut Scanner) -> Result<Builder> {
    let mut builder = Builder::default();
    let vertices = scanner.count(6, "vertices")?;
    let (triangles, edges) = (scanner.count(8, "triangles")?, scanner.count(6, "edges")?);
    for number in 1..=vertices as i64 {
        builder.node(number, [scanner.real("a coordinate")?, scanner.real("a coordinate")?, 0.0])?;
        scanner.integer("a vertex's label")?;
    }
    cells(scanner, &mut builder, triangles, Cell::Triangle, 3)?;
    cells(scanner, &mut builder, edges, Cell::Line, 2)?;
    match scanner.next_word() {
        Some(_) => Err(scanner.error("the file holds more than its first line announces")),
        None => Ok(builder),
    }
}
