//! Gmsh's formats 2.2 and 4.1, in text and binary.

use std::collections::BTreeMap;

use super::builder::{Builder, Cell};
use super::scanner::{Kind, Order, Scanner};
use crate::Result;
use crate::error::excerpt;
use crate::formats::text;

const INT: Kind = Kind::Signed(4);
const DOUBLE: Kind = Kind::Float(8);
/// Each group of an entity gets its own list of the entity's elements.
const MAX_GROUPS: usize = 256;

struct Reader<'a> {
    scanner: Scanner<'a>,
    builder: Builder,
    /// How format 4.1 stores counts and the numbers of nodes and elements.
    size: Kind,
    /// The physical tags of each dimension and part of the mesh.
    physical: BTreeMap<(i64, i64), Vec<i64>>,
    /// The elementary tag of each part, if it is not the part's own number.
    elementary: BTreeMap<(i64, i64), i64>,
    nodes: Vec<i64>,
}

/// The cell and the number of nodes of an element type.
fn element_type(code: i64) -> Option<(Cell, usize)> {
    Some(match code {
        15 => (Cell::Point, 1),
        1 => (Cell::Line, 2),
        8 => (Cell::Line, 3),
        26..=28 => (Cell::Line, code as usize - 22),
        62..=66 => (Cell::Line, code as usize - 55),
        2 => (Cell::Triangle, 3),
        9 => (Cell::Triangle, 6),
        20..=25 => (Cell::Triangle, [9, 10, 12, 15, 15, 21][code as usize - 20]),
        42..=46 => (Cell::Triangle, [28, 36, 45, 55, 66][code as usize - 42]),
        3 => (Cell::Quadrilateral, 4),
        10 => (Cell::Quadrilateral, 9),
        16 => (Cell::Quadrilateral, 8),
        36..=41 => (Cell::Quadrilateral, [16, 25, 36, 12, 16, 20][code as usize - 36]),
        4..=7 | 11..=14 | 17..=19 | 29..=33 | 71..=75 | 90..=137 => (Cell::Solid, 0),
        _ => return None,
    })
}

/// Whether the header, which is text, announces binary numbers.
pub(super) fn is_binary(bytes: &[u8]) -> bool {
    let mut scanner = Scanner::new("", bytes);
    scanner.next_word() == Some("$MeshFormat") && scanner.next_word().and(scanner.next_word()) == Some("1")
}

pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Builder> {
    let mut reader = Reader {
        scanner: Scanner::new(name, bytes),
        builder: Builder::default(),
        size: Kind::Unsigned(8),
        physical: BTreeMap::new(),
        elementary: BTreeMap::new(),
        nodes: Vec::new(),
    };
    reader.sections().map_err(|error| error.at(reader.scanner.place()))?;
    // Without physical groups, the elementary tags are all that users can name.
    let Reader { mut builder, physical, elementary, .. } = reader;
    let grouped =
        [0, 1, 2].map(|wanted| physical.iter().any(|(key, tags)| key.0 == wanted && !tags.is_empty()));
    builder.retag(|dimension, part| match grouped[dimension as usize] {
        true => physical.get(&(dimension, part)).cloned().unwrap_or_default(),
        false => [*elementary.get(&(dimension, part)).unwrap_or(&part)]
            .into_iter()
            .filter(|&tag| tag != 0)
            .collect(),
    });
    Ok(builder)
}

impl Reader<'_> {
    fn sections(&mut self) -> Result<()> {
        let (mut version, mut has_elements) = (0, false);
        while let Some(word) = self.scanner.next_word() {
            let Some(section) = word.strip_prefix('$') else {
                if word.starts_with(['#', '/']) {
                    self.scanner.line();
                    continue;
                }
                return Err(self
                    .scanner
                    .error(format!("expected a section such as $Nodes, found `{}`", excerpt(word))));
            };
            self.scanner.line();
            match (section, version) {
                ("MeshFormat", _) => version = self.format()?,
                ("PhysicalNames", _) => self.names()?,
                ("Entities" | "PartitionedEntities", 4) => self.entities(section != "Entities")?,
                ("Nodes" | "ParametricNodes", 2) => self.old_nodes(section != "Nodes")?,
                ("Elements", 2) => self.old_elements()?,
                ("Nodes", 4) => self.node_blocks()?,
                ("Elements", 4) => self.element_blocks()?,
                ("Nodes" | "NOD", _) => return Err(self.unsupported("1")),
                _ => {
                    self.scanner.skip_past(&format!("$End{section}"))?;
                    continue;
                }
            }
            has_elements |= section == "Elements";
            self.scanner.keyword(&format!("$End{section}"))?;
        }
        if has_elements {
            Ok(())
        } else {
            Err(self.scanner.error("the file is truncated: it has no $Elements"))
        }
    }

    fn unsupported(&self, version: &str) -> crate::Error {
        let message = format!("Gmsh's format {} is not read", excerpt(version));
        self.scanner.error(message).help("save it again, with `gmsh FILE -0 -format msh41`")
    }

    /// Gives the major version.
    fn format(&mut self) -> Result<u8> {
        let version = match self.scanner.word("the version")? {
            "2" | "2.0" | "2.1" | "2.2" => 2,
            "4.1" => 4,
            other => return Err(self.unsupported(other)),
        };
        let binary = self.scanner.integer("0 for text or 1 for binary")? != 0;
        self.size = Kind::Unsigned(if self.scanner.integer("the size of a number")? == 4 { 4 } else { 8 });
        if binary {
            self.scanner.line();
            self.scanner.binary = Some(match self.scanner.take(4, "the mark of the byte order")? {
                [1, 0, 0, 0] => Order::Little,
                [0, 0, 0, 1] => Order::Big,
                _ => return Err(self.scanner.error("the mark of the byte order is damaged")),
            });
        }
        Ok(version)
    }

    fn names(&mut self) -> Result<()> {
        for _ in 0..self.scanner.count(6, "physical names")? {
            let key = (self.scanner.integer("a dimension")?, self.scanner.integer("a physical tag")?);
            self.builder.names.insert(key, text::decode(self.scanner.line()).trim_matches('"').into());
        }
        Ok(())
    }

    fn int(&mut self, what: &str) -> Result<i64> {
        self.scanner.stored_integer(INT, what)
    }

    fn count(&mut self, bytes: usize, items: &str) -> Result<usize> {
        let count = self.scanner.stored_integer(self.size, &format!("the number of {items}"))?;
        self.scanner.holds(count, bytes, items)
    }

    fn tags(&mut self) -> Result<Vec<i64>> {
        (0..self.count(2, "tags")?).map(|_| self.int("a tag").map(i64::saturating_abs)).collect()
    }

    fn skip_reals(&mut self, count: i64) -> Result<()> {
        (0..count).try_for_each(|_| self.scanner.stored(DOUBLE, "a coordinate").map(drop))
    }

    fn node(&mut self, number: i64) -> Result<()> {
        let mut coordinate = || self.scanner.stored(DOUBLE, "a coordinate");
        self.builder.node(number, [coordinate()?, coordinate()?, coordinate()?])
    }

    fn cell(&self, code: i64) -> Result<(Cell, usize)> {
        element_type(code)
            .ok_or_else(|| self.scanner.error(format!("Gmsh's element type {code} is not read")))
    }

    fn read_nodes(&mut self, count: usize, kind: Kind) -> Result<()> {
        self.nodes.clear();
        (0..count).try_for_each(|_| {
            self.scanner.stored_integer(kind, "a node number").map(|node| self.nodes.push(node))
        })
    }

    fn entities(&mut self, partitioned: bool) -> Result<()> {
        if partitioned {
            self.count(0, "partitions")?;
            (0..2 * self.count(4, "ghost entities")?).try_for_each(|_| self.int("a tag").map(drop))?;
        }
        let mut count = || self.count(8, "entities");
        for (dimension, count) in (0..).zip([count()?, count()?, count()?, count()?]) {
            for _ in 0..count {
                let tag = self.int("an entity's tag")?;
                let mut inherited = true;
                if partitioned {
                    inherited = self.int("a dimension")? == dimension;
                    let parent = self.int("an entity's tag")?;
                    self.elementary.insert((dimension, tag), if inherited { parent } else { 0 });
                    self.tags()?;
                }
                self.skip_reals(if dimension == 0 { 3 } else { 6 })?;
                let physical = self.tags()?;
                if physical.len() > MAX_GROUPS {
                    return Err(self
                        .scanner
                        .error(format!("an entity is in more than {MAX_GROUPS} physical groups")));
                }
                // A cut between partitions carries the tags of the surface that it cuts.
                self.physical.insert((dimension, tag), if inherited { physical } else { Vec::new() });
                if dimension > 0 {
                    self.tags()?;
                }
            }
        }
        Ok(())
    }

    /// Reads a section's header, and its blocks by a function that gives their lengths.
    fn blocks(&mut self, items: &str, block: fn(&mut Self) -> Result<usize>) -> Result<()> {
        let (blocks, announced) = (self.count(8, "blocks")?, self.count(4, items)?);
        self.read_nodes(2, self.size)?;
        let found = (0..blocks).map(|_| block(self)).sum::<Result<usize>>()?;
        if found == announced {
            return Ok(());
        }
        Err(self
            .scanner
            .error(format!("the header announces {announced} {items}, and the section has {found}")))
    }

    fn node_blocks(&mut self) -> Result<()> {
        self.blocks("nodes", |reader| {
            let (dimension, _) = (reader.int("a dimension")?, reader.int("an entity's tag")?);
            let parameters = if reader.int("0 or 1")? == 0 { 0 } else { dimension };
            let count = reader.count(8, "nodes")?;
            reader.read_nodes(count, reader.size)?;
            for number in std::mem::take(&mut reader.nodes) {
                reader.node(number)?;
                reader.skip_reals(parameters)?;
            }
            Ok(count)
        })
    }

    fn element_blocks(&mut self) -> Result<()> {
        self.blocks("elements", |reader| {
            let (_, entity, code) =
                (reader.int("a dimension")?, reader.int("an entity's tag")?, reader.int("a type")?);
            let ((cell, nodes), count) = (reader.cell(code)?, reader.count(4, "elements")?);
            for _ in 0..count {
                let number = reader.scanner.stored_integer(reader.size, "an element number")?;
                reader.read_nodes(nodes, reader.size)?;
                reader.builder.cell(number, cell, &reader.nodes)?;
                reader.builder.tag(entity);
            }
            Ok(count)
        })
    }

    fn old_nodes(&mut self, parametric: bool) -> Result<()> {
        let count = self.scanner.count(8, "nodes")?;
        self.scanner.line();
        for _ in 0..count {
            let number = self.int("a node number")?;
            self.node(number)?;
            if parametric {
                let (dimension, _) = (self.int("a dimension")?, self.int("an entity's tag")?);
                self.skip_reals(dimension % 3)?;
            }
        }
        Ok(())
    }

    fn old_elements(&mut self) -> Result<()> {
        let mut left = self.scanner.count(8, "elements")?;
        self.scanner.line();
        let mut parts = BTreeMap::new();
        let (mut previous, mut previous_tag) = (Vec::new(), 0);
        while left > 0 {
            let header = match self.scanner.binary {
                Some(_) => Some([
                    self.int("a type")?,
                    self.int("a number of elements")?,
                    self.int("a number of tags")?,
                ]),
                None => None,
            };
            let run = usize::try_from(header.map_or(1, |header| header[1])).ok().filter(|&run| run <= left);
            let run =
                run.ok_or_else(|| self.scanner.error("a block has more elements than the header announces"))?;
            left -= run;
            for _ in 0..run {
                let number = self.int("an element number")?;
                let (code, tags) = match header {
                    Some([code, _, tags]) => (code, tags),
                    None => (self.int("an element type")?, self.int("a number of tags")?),
                };
                let (cell, nodes) = self.cell(code)?;
                self.read_nodes(self.scanner.holds(tags, 2, "tags")?, INT)?;
                let [physical, entity] =
                    [0, 1].map(|index| self.nodes.get(index).map_or(0, |tag| tag.saturating_abs()));
                self.read_nodes(nodes, INT)?;
                // An element in several physical groups is written once for each, perhaps reversed.
                let again = physical != previous_tag
                    && previous.len() == nodes
                    && nodes > 0
                    && self.nodes.iter().all(|node| previous.contains(node));
                if !again {
                    self.builder.cell(number, cell, &self.nodes)?;
                }
                let dimension =
                    [Cell::Point, Cell::Line].iter().position(|&low| low == cell).unwrap_or(2) as i64;
                let fresh = parts.len() as i64 + 1;
                self.builder.tag(*parts.entry((dimension, physical, entity)).or_insert(fresh));
                previous.clone_from(&self.nodes);
                previous_tag = physical;
            }
        }
        for ((dimension, physical, entity), part) in parts {
            self.physical.insert((dimension, part), [physical].into_iter().filter(|&tag| tag != 0).collect());
            self.elementary.insert((dimension, part), entity);
        }
        Ok(())
    }
}
