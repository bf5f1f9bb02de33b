//! A quadrilateral or a ring, as its user describes it.

mod file;

use std::ffi::OsStr;
use std::fmt;
use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::excerpt;
use crate::formats::problem::ProblemFile;
use crate::formats::vertices;
use crate::geometry::outline::{Loop, Outline, Point, Side};
use crate::{Error, Result};

/// A domain with four marked points on its boundary, or a ring.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Problem {
    pub(super) sheets: Vec<Sheet>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) glue: Vec<[Label; 2]>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) marked: Vec<Label>,
    /// If absent, ten for straight sides and eight otherwise.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) digits: Option<u32>,
}

/// A plane domain. A problem without gluing has one, with no name.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Sheet {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
    pub outline: Chain,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub holes: Vec<Chain>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub exterior: bool,
}

/// A closed chain of sides, which may pass through infinity.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct Chain {
    pub entries: Vec<Entry>,
    /// Where each entry was written.
    #[serde(skip)]
    pub places: Vec<String>,
}

/// A vertex, or the shape of the side that leaves the vertex before it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, deny_unknown_fields, expecting = "a vertex, an arc, a curve or infinity")]
pub(super) enum Entry {
    Vertex(Point),
    /// The directions, towards infinity, of the ray before and of the ray after it.
    Infinity {
        infinity: [Point; 2],
    },
    Arc {
        arc: Point,
    },
    Curve {
        curve: [String; 2],
        t: Point,
    },
}

impl Chain {
    fn push(&mut self, entry: Entry, place: &str) {
        self.entries.push(entry);
        self.places.push(place.into());
    }

    fn push_side(&mut self, side: &Side, place: &str) {
        match side {
            Side::Straight => {}
            Side::Arc { through } => self.push(Entry::Arc { arc: through.clone() }, place),
            Side::Curve { x, y, t } => {
                self.push(Entry::Curve { curve: [x.to_string(), y.to_string()], t: t.clone() }, place);
            }
        }
    }
}

impl From<&Loop> for Chain {
    fn from(boundary: &Loop) -> Self {
        let mut chain = Self::default();
        for (index, (vertex, side)) in boundary.vertices.iter().zip(&boundary.sides).enumerate() {
            let place = boundary.places.get(index).map_or("", String::as_str);
            chain.push(Entry::Vertex(vertex.clone()), place);
            chain.push_side(side, place);
        }
        chain
    }
}

/// A vertex or a side: its number from 1, after the name of its sheet, as in `3` or `upper:3`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(crate) struct Label {
    pub(super) sheet: String,
    pub(super) number: usize,
    pub(super) place: String,
}

impl FromStr for Label {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let (sheet, number) = text.rsplit_once(':').unwrap_or(("", text));
        let number = number.trim().parse().map_err(|_| {
            Error::input(format!("`{}` is not the number of a vertex or side", excerpt(text)))
                .help("count from 1, as in 3; on a sheet, put its name first, as in \"upper:3\"")
        })?;
        Ok(Self { sheet: sheet.trim().into(), number, place: String::new() })
    }
}

impl Label {
    pub(crate) fn at(self, place: impl Into<String>) -> Self {
        Self { place: place.into(), ..self }
    }
}

impl TryFrom<String> for Label {
    type Error = Error;
    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.sheet.is_empty() {
            write!(f, "{}", self.number)
        } else {
            write!(f, "{}:{}", self.sheet, self.number)
        }
    }
}

impl From<Label> for String {
    fn from(label: Label) -> Self {
        label.to_string()
    }
}

impl Problem {
    /// The inside of an outline. With one hole and no marks it is a ring; with four vertices they are marked.
    pub fn new(outline: &Outline) -> Self {
        let (boundary, holes) = ((&outline.boundary).into(), outline.holes.iter().map(Chain::from).collect());
        Self::of(vec![Sheet { name: String::new(), outline: boundary, holes, exterior: false }])
    }

    fn of(sheets: Vec<Sheet>) -> Self {
        Self { sheets, glue: Vec::new(), marked: Vec::new(), digits: None }
    }

    /// Reads a problem file, which may hold curves, vertices at infinity and glued sheets;
    /// or the vertices of a polygon from a `.csv` file.
    ///
    /// # Errors
    /// [`ErrorKind::Input`](crate::ErrorKind), with the place, if it cannot be read.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let is_list =
            |extension: &OsStr| ["csv", "tsv"].iter().any(|known| extension.eq_ignore_ascii_case(known));
        if path.extension().is_some_and(is_list) {
            return Ok(Self::new(&Outline::new(vertices::read(path)?)));
        }
        file::read(&ProblemFile::read(path)?)
    }

    /// Cuts out the inside of another outline, which makes a ring.
    #[must_use]
    pub fn with_hole(mut self, hole: &Outline) -> Self {
        self.sheets.iter_mut().take(1).for_each(|sheet| sheet.holes.push((&hole.boundary).into()));
        self
    }

    /// Marks four vertices, numbered from 1. The potential is 0 between the first two and 1 between the last two.
    #[must_use]
    pub fn marked(self, vertices: [usize; 4]) -> Self {
        self.with_labels(
            vertices.map(|number| Label { sheet: String::new(), number, place: String::new() }).into(),
        )
    }

    pub(crate) fn with_labels(self, marked: Vec<Label>) -> Self {
        Self { marked, ..self }
    }

    /// Takes the other side of the outline, with the point at infinity.
    #[must_use]
    pub fn exterior(mut self) -> Self {
        self.sheets.iter_mut().for_each(|sheet| sheet.exterior = true);
        self
    }

    /// Asks for (hi − lo)/hi ≤ 10^−`digits`. The default is ten for straight sides, and else eight.
    #[must_use]
    pub fn digits(self, digits: u32) -> Self {
        Self { digits: Some(digits), ..self }
    }

    pub(super) fn wanted_digits(&self) -> Result<u32> {
        const MAX_DIGITS: u32 = 100;
        let chains = self.sheets.iter().flat_map(|sheet| [&sheet.outline].into_iter().chain(&sheet.holes));
        let is_curved = |entry: &Entry| matches!(entry, Entry::Arc { .. } | Entry::Curve { .. });
        match self.digits {
            Some(digits @ 1..=MAX_DIGITS) => Ok(digits),
            Some(digits) => {
                Err(Error::input(format!("the digits must be from 1 to {MAX_DIGITS}, not {digits}")))
            }
            None => Ok(if chains.flat_map(|chain| &chain.entries).any(is_curved) { 8 } else { 10 }),
        }
    }
}
