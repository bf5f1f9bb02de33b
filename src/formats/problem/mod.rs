//! Problem files: TOML whose numbers are exact and whose errors have a place.

mod domain;
mod value;

use std::ops::Range;
use std::path::{Path, PathBuf};

use toml::de::DeTable;

use super::text;
use crate::{Error, Result};
pub(crate) use value::{Item, Table};

const SCHEMA: i64 = 1;
const TOP_KEYS: [&str; 8] =
    ["schema", "title", "domain", "equation", "boundary", "modulus", "element", "sheet"];

/// A parsed problem file. Each command reads its own sections from [`Self::root`].
pub(crate) struct ProblemFile {
    path: PathBuf,
    text: String,
    line_starts: Vec<usize>,
    root: value::Entries,
}

impl ProblemFile {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(path, text::read(path)?)
    }

    /// `path` names the file in messages, and other files are relative to it.
    pub fn parse(path: &Path, text: String) -> Result<Self> {
        let root = DeTable::parse(&text).map_err(|error| syntax_error(path, &text, &error))?;
        let root = value::entries(root.get_ref());
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(end, _)| end + 1)).collect();
        let file = Self { path: path.to_owned(), text, line_starts, root };
        if let Some(schema) = file.root().get("schema")
            && schema.integer()? != SCHEMA
        {
            return Err(schema.error(format!("this version reads problem files of schema {SCHEMA} only")));
        }
        file.root().only(&TOP_KEYS)?;
        Ok(file)
    }

    pub fn root(&self) -> Table<'_> {
        Table::root(self)
    }

    fn place(&self, span: &Range<usize>) -> String {
        let line = self.line_starts.partition_point(|&start| start <= span.start);
        let column =
            self.text.get(self.line_starts[line - 1]..span.start).map_or(0, |start| start.chars().count());
        format!("{}:{line}:{}", self.path.display(), column + 1)
    }
}

fn syntax_error(path: &Path, text: &str, cause: &toml::de::Error) -> Error {
    let offset = cause.span().map_or(0, |span| span.start);
    let error = Error::input(format!("the file is not valid TOML: {}", cause.message())).at(text::place(
        &path.display().to_string(),
        text,
        offset,
    ));
    let rest = text.get(offset..).and_then(|rest| rest.lines().next()).unwrap_or_default();
    if rest.contains(['“', '”', '„', '‘', '’']) {
        error.help("use straight quotes: \"")
    } else if ["quoted", "number", "float", "integer"].iter().any(|word| cause.message().contains(word)) {
        error.help("put an expression in quotes, as in \"sqrt(3)/2\", and write 0.5 for .5")
    } else {
        error
    }
}

#[cfg(test)]
mod tests;
