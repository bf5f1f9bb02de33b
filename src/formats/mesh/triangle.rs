//! Shewchuk's Triangle: `.node` and `.ele`, with the markers of `.edge` or else `.poly`.

use std::path::{Path, PathBuf};

use super::builder::{Builder, Cell, three_dimensional};
use super::scanner::{Scanner, whole};
use crate::formats::text;
use crate::{Error, Result};

/// Whether the name is that of one of the files.
pub(super) fn is_member(path: &Path) -> bool {
    path.extension().is_some_and(|own| {
        ["node", "ele", "edge", "poly"].iter().any(|known| own.eq_ignore_ascii_case(known))
    })
}

/// Reads the files that lie beside any one of them.
pub(super) fn read(member: &Path) -> Result<Builder> {
    let beside = |extension: &str| {
        [extension.into(), extension.to_uppercase()]
            .map(|name| member.with_extension(name))
            .into_iter()
            .find(|path| path.is_file())
    };
    let required = |extension| {
        beside(extension).ok_or_else(|| {
            Error::input(format!("{} is missing", member.with_extension(extension).display()))
                .at(member.display())
                .help("a mesh by Triangle is a .node and a .ele file with one name")
        })
    };
    let mut builder = Builder::default();
    let mut scan = |path: PathBuf, list: List| {
        scan(&path.display().to_string(), &text::read(&path)?, &mut builder, list)
    };
    scan(required("node")?, nodes)?;
    scan(required("ele")?, elements)?;
    match (beside("edge"), beside("poly")) {
        (Some(path), _) => scan(path, edges)?,
        (None, Some(path)) => scan(path, segments)?,
        (None, None) => {}
    }
    Ok(builder)
}

type List = fn(&mut Scanner, &mut Builder) -> Result<()>;

fn scan(name: &str, text: &str, builder: &mut Builder, list: List) -> Result<()> {
    let mut scanner = Scanner::new(name, text.as_bytes());
    scanner.comments = true;
    list(&mut scanner, builder).map_err(|error| error.at(scanner.place()))
}

/// The optional numbers on the rest of a line.
fn optional<const N: usize>(scanner: &mut Scanner) -> Result<[Option<f64>; N]> {
    let mut rest = Scanner::new("", scanner.line());
    rest.comments = true;
    let mut values = [None; N];
    for value in &mut values {
        if rest.peek().is_some() {
            *value = Some(rest.real("a number").map_err(|error| scanner.error(error.message()))?);
        }
    }
    Ok(values)
}

fn end(scanner: &mut Scanner) -> Result<()> {
    scanner
        .next_word()
        .map_or(Ok(()), |_| Err(scanner.error("the file holds more than its first line announces")))
}

fn nodes(scanner: &mut Scanner, builder: &mut Builder) -> Result<()> {
    let count = scanner.count(6, "nodes")?;
    if optional(scanner)? == [Some(3.0)] {
        return Err(three_dimensional("its nodes have three coordinates"));
    }
    for _ in 0..count {
        let number = scanner.integer("a node number")?;
        builder.node(number, [scanner.real("a coordinate")?, scanner.real("a coordinate")?, 0.0])?;
        scanner.line();
    }
    end(scanner)
}

fn elements(scanner: &mut Scanner, builder: &mut Builder) -> Result<()> {
    let count = scanner.count(8, "triangles")?;
    let [order, attributes] = optional(scanner)?;
    let mut nodes = match order {
        Some(3.0) | None => vec![0; 3],
        Some(6.0) => vec![0; 6],
        Some(other) => return Err(scanner.error(format!("a triangle has 3 or 6 nodes, not {other}"))),
    };
    for _ in 0..count {
        let number = scanner.integer("a triangle number")?;
        nodes
            .iter_mut()
            .try_for_each(|node| scanner.integer("a node number").map(|number| *node = number))?;
        builder.cell(number, Cell::Triangle, &nodes)?;
        let [region] = optional(scanner)?;
        if let Some(tag) = region.and_then(whole).filter(|_| attributes >= Some(1.0)) {
            builder.tag(tag);
        }
    }
    end(scanner)
}

fn edges(scanner: &mut Scanner, builder: &mut Builder) -> Result<()> {
    let count = scanner.count(6, "edges")?;
    scanner.line();
    for _ in 0..count {
        let number = scanner.integer("an edge number")?;
        builder.cell(
            number,
            Cell::Line,
            &[scanner.integer("a node number")?, scanner.integer("a node number")?],
        )?;
        let [marker] = optional(scanner)?;
        if let Some(tag) = marker.and_then(whole).filter(|&tag| tag != 0) {
            builder.tag(tag);
        }
    }
    Ok(())
}

fn segments(scanner: &mut Scanner, builder: &mut Builder) -> Result<()> {
    let count = scanner.count(6, "nodes")?;
    scanner.line();
    for _ in 0..count {
        scanner.integer("a node number")?;
        scanner.line();
    }
    edges(scanner, builder)
}
