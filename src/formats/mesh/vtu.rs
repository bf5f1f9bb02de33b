//! VTK's XML format for unstructured grids.

use std::collections::HashMap;

use roxmltree::{Document, Node};

use super::grid::{Array, Grid};
use super::vtu_data::{Storage, kind};
use crate::error::excerpt;
use crate::formats::text;
use crate::{Error, Result};

/// The XML parser recurses, and VTK needs about eight levels.
const MAX_DEPTH: usize = 64;

fn find(bytes: &[u8], text: &str) -> Option<usize> {
    bytes.windows(text.len()).position(|window| window == text.as_bytes())
}

/// The XML, and the appended data, which may be bytes that XML forbids.
fn separate(bytes: &[u8]) -> (String, &[u8]) {
    let underscore = find(bytes, "<AppendedData").and_then(|start| {
        let opened = start + find(&bytes[start..], ">")?;
        Some(opened + find(&bytes[opened..], "_")?)
    });
    match underscore {
        Some(at) => (text::decode(&bytes[..at]) + "</AppendedData></VTKFile>", &bytes[at + 1..]),
        None => (text::decode(bytes), &[]),
    }
}

pub(super) fn has_appended_data(bytes: &[u8]) -> bool {
    find(&bytes[..bytes.len().min(1000)], "<VTKFile").is_some() && find(bytes, "<AppendedData").is_some()
}

/// Follows the tags as the XML parser will, past comments and quotes.
fn is_shallow(xml: &str) -> bool {
    let (mut depth, mut rest) = (0usize, xml);
    while let Some((_, tag)) = rest.split_once('<') {
        let hidden = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
        if let Some((inside, end)) =
            hidden.iter().find_map(|(start, end)| Some((tag.strip_prefix(start)?, end)))
        {
            rest = inside.split_once(end).map_or("", |(_, after)| after);
            continue;
        }
        let mut quote = None;
        let closes = |c: char| {
            quote = if quote == Some(c) { None } else { quote.or("\"'".contains(c).then_some(c)) };
            c == '>' && quote.is_none()
        };
        let (inside, after) = tag.split_once(closes).unwrap_or((tag, ""));
        depth = if inside.starts_with('/') {
            depth.saturating_sub(1)
        } else {
            depth + usize::from(!inside.ends_with('/'))
        };
        if depth > MAX_DEPTH {
            return false;
        }
        rest = after;
    }
    true
}

fn children<'a>(node: Node<'a, 'a>, tag: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Grid> {
    let (xml, appended) = separate(bytes);
    if !is_shallow(&xml) {
        return Err(Error::input(format!("the XML is nested more than {MAX_DEPTH} deep")));
    }
    let document = Document::parse(xml.trim_start()).map_err(|error| {
        let cause = if xml.contains("</VTKFile>") { "is not valid XML" } else { "is truncated" };
        Error::input(format!("the file {cause}: {error}"))
    })?;
    let root = document.root_element();
    let Some(grid) = children(root, "UnstructuredGrid").next() else {
        let kind = excerpt(root.attribute("type").unwrap_or(root.tag_name().name()));
        return Err(Error::input(format!("the file holds `{kind}`, not a VTK unstructured grid"))
            .help("save it as one .vtu file"));
    };
    let reader = Reader { name, storage: Storage::new(root, appended, bytes.len())? };
    let mut pieces = children(grid, "Piece").map(|piece| reader.piece(piece));
    let mut whole = pieces.next().unwrap_or_else(|| Ok(Grid::default()))?;
    let mut known = HashMap::new();
    for piece in pieces {
        join(&mut whole, &piece?, &mut known);
    }
    Ok(whole)
}

struct Reader<'a> {
    name: &'a str,
    storage: Storage<'a>,
}

impl Reader<'_> {
    fn place(&self, node: Node) -> String {
        text::place(self.name, node.document().input_text(), node.range().start)
    }

    fn number(&self, node: Node, attribute: &str, default: usize) -> Result<usize> {
        node.attribute(attribute).map_or(Ok(default), |text| {
            let error = || {
                Error::input(format!("{attribute} is `{}`, not a count", excerpt(text))).at(self.place(node))
            };
            text.trim().parse().map_err(|_| error())
        })
    }

    /// `tuples` is how many the header announces, if it does.
    fn array(&self, node: Node, tuples: Option<usize>) -> Result<Array> {
        let name = node.attribute("Name").unwrap_or("").to_owned();
        let components = self.number(node, "NumberOfComponents", 1)?;
        let values = self.storage.values(node).map_err(|error| error.at(self.place(node)))?;
        match tuples {
            Some(tuples) if tuples.checked_mul(components) != Some(values.len()) => {
                let message = format!(
                    "the array `{}` holds {} numbers, and the header announces {tuples} times {components}",
                    excerpt(&name),
                    values.len()
                );
                Err(Error::input(message).at(self.place(node)))
            }
            _ => Ok(Array { name, components, values }),
        }
    }

    fn piece(&self, piece: Node) -> Result<Grid> {
        let (points, cells) =
            (self.number(piece, "NumberOfPoints", 0)?, self.number(piece, "NumberOfCells", 0)?);
        let arrays = |section| children(piece, section).flat_map(|section| children(section, "DataArray"));
        let missing = |what| Error::input(format!("the piece has no array of {what}")).at(self.place(piece));
        let of_cells = |name, tuples| {
            let node = arrays("Cells")
                .find(|node| node.attribute("Name").is_some_and(|own| own.eq_ignore_ascii_case(name)));
            self.array(node.ok_or_else(|| missing(name))?, tuples).map(|array| array.values)
        };
        let data = |section, tuples| -> Result<Vec<Array>> {
            arrays(section)
                .filter(|&node| kind(node).is_ok())
                .map(|node| self.array(node, Some(tuples)))
                .collect()
        };
        let coordinates =
            self.array(arrays("Points").next().ok_or_else(|| missing("points"))?, Some(points))?;
        Ok(Grid {
            points: match coordinates.components {
                2 => coordinates.values.as_chunks().0.iter().map(|&[x, y]| [x, y, 0.0]).collect(),
                3 => coordinates.values.as_chunks().0.to_vec(),
                _ => return Err(missing("points with two or three components")),
            },
            connectivity: of_cells("connectivity", None)?,
            ends: of_cells("offsets", Some(cells))?,
            types: of_cells("types", Some(cells))?,
            point_data: data("PointData", points)?,
            cell_data: data("CellData", cells)?,
        })
    }
}

/// Appends a piece. Where pieces meet, each has a copy of the nodes, and the first copy serves.
fn join(whole: &mut Grid, piece: &Grid, known: &mut HashMap<[u64; 3], usize>) {
    let key = |point: &[f64; 3]| point.map(|x| (x + 0.0).to_bits());
    let (first_point, first_entry) = (whole.points.len(), whole.connectivity.len() as f64);
    if known.is_empty() {
        known.extend(whole.points.iter().map(key).zip(0..));
    }
    let renumbered = |&node: &f64| match piece.points.get(node as usize).filter(|_| node >= 0.0) {
        Some(point) => known.get(&key(point)).map_or(first_point as f64 + node, |&earlier| earlier as f64),
        None => -1.0,
    };
    whole.connectivity.extend(piece.connectivity.iter().map(renumbered));
    for (point, index) in piece.points.iter().zip(first_point..) {
        known.entry(key(point)).or_insert(index);
    }
    whole.points.extend(&piece.points);
    whole.ends.extend(piece.ends.iter().map(|end| first_entry + end));
    whole.types.extend(&piece.types);
    for (arrays, more) in
        [(&mut whole.point_data, &piece.point_data), (&mut whole.cell_data, &piece.cell_data)]
    {
        arrays.retain_mut(|array| {
            let rest =
                more.iter().find(|other| other.name == array.name && other.components == array.components);
            rest.map(|rest| array.values.extend(&rest.values)).is_some()
        });
    }
}
