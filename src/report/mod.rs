//! Results for people: one model of a page, and a writer for each format.

pub(crate) mod escape;
mod render;
pub(crate) mod svg;

use crate::Enclosure;

/// One entry of a table.
#[derive(Clone, Debug)]
pub(crate) enum Cell {
    /// Words, which may be a user's: every format escapes them.
    Text(String),
    /// A number or a number's expression, set flush right and never taken for a formula in CSV.
    Number(String),
    /// Two columns in CSV, `name_lo` and `name_hi`.
    Range(Enclosure),
    /// Our own formula, in plain text and in TeX.
    Math {
        text: String,
        tex: String,
    },
    Empty,
}

impl Cell {
    pub fn number(value: impl ToString) -> Self {
        Self::Number(value.to_string())
    }

    pub fn math(text: impl Into<String>, tex: impl Into<String>) -> Self {
        Self::Math { text: text.into(), tex: tex.into() }
    }

    pub fn plain(&self) -> String {
        match self {
            Self::Text(text) | Self::Number(text) | Self::Math { text, .. } => escape::line(text),
            Self::Range(range) => range.to_string(),
            Self::Empty => String::new(),
        }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&Enclosure> for Cell {
    fn from(range: &Enclosure) -> Self {
        Self::Range(range.clone())
    }
}

impl<T: Into<Self>> From<Option<T>> for Cell {
    fn from(cell: Option<T>) -> Self {
        cell.map_or(Self::Empty, T::into)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    header: Vec<Cell>,
    rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new<C: Into<Cell>>(header: impl IntoIterator<Item = C>) -> Self {
        Self { header: header.into_iter().map(C::into).collect(), rows: Vec::new() }
    }

    /// Adds a row, filled up with empty cells.
    pub fn row(&mut self, cells: impl IntoIterator<Item = Cell>) -> &mut Self {
        let filled = cells.into_iter().chain(std::iter::repeat(Cell::Empty));
        self.rows.push(filled.take(self.header.len()).collect());
        self
    }

    fn column(&self, index: usize) -> impl Iterator<Item = &Cell> {
        self.rows.iter().map(move |row| &row[index])
    }

    fn is_numeric(&self, index: usize) -> bool {
        self.column(index).any(|cell| matches!(cell, Cell::Number(_)))
    }
}

#[derive(Clone, Debug)]
enum Block {
    Heading(String),
    Paragraph(String),
    Table(Table),
}

/// What a command has to say.
#[derive(Clone, Debug, Default)]
pub(crate) struct Report {
    blocks: Vec<Block>,
    data: Table,
}

impl Report {
    /// `data` is the whole of the CSV output; the other formats show the blocks added later.
    pub fn new(data: Table) -> Self {
        Self { blocks: Vec::new(), data }
    }

    pub fn heading(&mut self, text: impl Into<String>) -> &mut Self {
        self.blocks.push(Block::Heading(text.into()));
        self
    }

    pub fn paragraph(&mut self, text: impl Into<String>) -> &mut Self {
        self.blocks.push(Block::Paragraph(text.into()));
        self
    }

    pub fn table(&mut self, table: Table) -> &mut Self {
        self.blocks.push(Block::Table(table));
        self
    }
}

/// The result of a command. Its JSON starts with `"schema": 1`.
pub(crate) trait Outcome: serde::Serialize {
    fn report(&self) -> Report;
    /// Why a bound is missing or wide. They are part of the JSON, and go to standard error too.
    fn notes(&self) -> &[String];
    /// Whether the accuracy asked for was reached; if not, the exit code is 3.
    fn reached(&self) -> bool;
}
