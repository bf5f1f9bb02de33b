//! Medit's `.mesh` format, in text.

use super::builder::{Builder, Cell};
use super::scanner::{Scanner, parse_real};
use crate::Result;
use crate::error::excerpt;

pub(super) fn read(name: &str, text: &str) -> Result<Builder> {
    let mut scanner = Scanner::new(name, text.as_bytes());
    scanner.comments = true;
    sections(&mut scanner).map_err(|error| error.at(scanner.place()))
}

fn sections(scanner: &mut Scanner) -> Result<Builder> {
    let (mut builder, mut dimension) = (Builder::default(), 2);
    loop {
        let word = scanner.word("`End`")?;
        let (cell, nodes) = match word.to_ascii_lowercase().as_str() {
            "end" => return Ok(builder),
            "dimension" => {
                dimension = scanner.integer("the dimension")?;
                if !(2..=3).contains(&dimension) {
                    return Err(scanner.error(format!("the dimension is {dimension}, not 2 or 3")));
                }
                continue;
            }
            "vertices" => {
                for number in 1..=scanner.count(6, "vertices")? as i64 {
                    let mut coordinate = || scanner.real("a coordinate");
                    builder.node(
                        number,
                        [coordinate()?, coordinate()?, if dimension == 3 { coordinate()? } else { 0.0 }],
                    )?;
                    scanner.integer("a vertex's reference")?;
                }
                continue;
            }
            "edges" => (Cell::Line, 2),
            "edgesp2" => (Cell::Line, 3),
            "triangles" => (Cell::Triangle, 3),
            "trianglesp2" => (Cell::Triangle, 6),
            "trianglesp3" => (Cell::Triangle, 10),
            "quadrilaterals" => (Cell::Quadrilateral, 4),
            "quadrilateralsq2" => (Cell::Quadrilateral, 9),
            "tetrahedra" | "tetrahedrap2" | "hexahedra" | "hexahedraq2" | "prisms" | "pyramids" => {
                (Cell::Solid, 0)
            }
            _ if parse_real(word).is_some() => {
                let error = scanner.error(format!("expected a keyword, found `{}`", excerpt(word)));
                return Err(error.help("a count above may be smaller than its list"));
            }
            other if other.starts_with("tri") || other.starts_with("quad") => {
                return Err(scanner.error(format!("elements of the kind `{}` are not read", excerpt(word))));
            }
            _ => {
                while scanner.peek().is_some_and(|word| parse_real(word).is_some()) {
                    scanner.next_word();
                }
                continue;
            }
        };
        let count = scanner.count(2 * nodes + 2, "elements")?;
        cells(scanner, &mut builder, count, cell, nodes)?;
    }
}

/// Reads cells that are node numbers followed by a tag.
pub(super) fn cells(
    scanner: &mut Scanner,
    builder: &mut Builder,
    count: usize,
    cell: Cell,
    nodes: usize,
) -> Result<()> {
    let mut nodes = vec![0; nodes];
    for number in 1..=count as i64 {
        nodes
            .iter_mut()
            .try_for_each(|node| scanner.integer("a node number").map(|number| *node = number))?;
        builder.cell(number, cell, &nodes)?;
        builder.tag(scanner.integer("a tag")?);
    }
    Ok(())
}
