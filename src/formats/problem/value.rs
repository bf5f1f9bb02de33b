//! Tables and values that know where they stand.

use std::ops::Range;
use std::path::PathBuf;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::ProblemFile;
use crate::error::excerpt;
use crate::expr::Expr;
use crate::{Error, Number, Result};

pub(super) type Entries = Vec<(Spanned<String>, Spanned<Value>)>;

pub(super) enum Value {
    String(String),
    /// The decimal text, which no double has touched.
    Number(String),
    Boolean(bool),
    Date,
    Array(Vec<Spanned<Value>>),
    Table(Entries),
}

/// In the order of the file. The TOML parser limits the depth.
pub(super) fn entries(table: &DeTable) -> Entries {
    let mut entries: Entries = table
        .iter()
        .map(|(key, value)| (Spanned::new(key.span(), key.get_ref().to_string()), owned(value)))
        .collect();
    entries.sort_by_key(|(key, _)| key.span().start);
    entries
}

fn owned(value: &Spanned<DeValue>) -> Spanned<Value> {
    let content = match value.get_ref() {
        DeValue::String(text) => Value::String(text.to_string()),
        DeValue::Integer(whole) => {
            let value = rug::Integer::from_str_radix(whole.as_str(), whole.radix() as i32);
            Value::Number(value.map_or_else(|_| whole.as_str().to_owned(), |value| value.to_string()))
        }
        DeValue::Float(decimal) => Value::Number(decimal.as_str().to_owned()),
        DeValue::Boolean(truth) => Value::Boolean(*truth),
        DeValue::Datetime(_) => Value::Date,
        DeValue::Array(items) => Value::Array(items.iter().map(owned).collect()),
        DeValue::Table(table) => Value::Table(entries(table)),
    };
    Spanned::new(value.span(), content)
}

#[derive(Clone)]
pub(crate) struct Table<'a> {
    file: &'a ProblemFile,
    entries: &'a Entries,
    span: Range<usize>,
}

impl<'a> Table<'a> {
    pub(super) fn root(file: &'a ProblemFile) -> Self {
        Self { file, entries: &file.root, span: 0..0 }
    }

    pub fn place(&self) -> String {
        self.file.place(&self.span)
    }

    /// Refuses every other key, and suggests the nearest.
    pub fn only(&self, known: &[&str]) -> Result<()> {
        match self.entries.iter().find(|(key, _)| !known.contains(&key.get_ref().as_str())) {
            Some((key, _)) => {
                Err(Error::unknown("key", key.get_ref(), known).at(self.file.place(&key.span())))
            }
            None => Ok(()),
        }
    }

    pub fn get(&self, key: &str) -> Option<Item<'a>> {
        self.entries().into_iter().find(|(name, _)| *name == key).map(|(_, item)| item)
    }

    pub fn require(&self, key: &str) -> Result<Item<'a>> {
        self.get(key).ok_or_else(|| Error::input(format!("`{key}` is missing")).at(self.place()))
    }

    pub fn entries(&self) -> Vec<(&'a str, Item<'a>)> {
        self.entries
            .iter()
            .map(|(key, value)| (key.get_ref().as_str(), Item { file: self.file, value }))
            .collect()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    file: &'a ProblemFile,
    value: &'a Spanned<Value>,
}

impl<'a> Item<'a> {
    pub fn place(&self) -> String {
        self.file.place(&self.value.span())
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::input(message).at(self.place())
    }

    fn expected(&self, what: &str) -> Error {
        let found = match self.value.get_ref() {
            Value::String(text) => format!("the text \"{}\"", excerpt(text)),
            Value::Number(text) => format!("the number {}", excerpt(text)),
            Value::Boolean(truth) => format!("`{truth}`"),
            Value::Date => "a date".into(),
            Value::Array(items) => format!("a list of {}", items.len()),
            Value::Table(_) => "a table".into(),
        };
        self.error(format!("expected {what}, found {found}"))
    }

    pub fn is_table(&self) -> bool {
        matches!(self.value.get_ref(), Value::Table(_))
    }

    pub fn is_array(&self) -> bool {
        matches!(self.value.get_ref(), Value::Array(_))
    }

    pub fn is_string(&self) -> bool {
        matches!(self.value.get_ref(), Value::String(_))
    }

    pub fn table(&self) -> Result<Table<'a>> {
        match self.value.get_ref() {
            Value::Table(entries) => Ok(Table { file: self.file, entries, span: self.value.span() }),
            _ => Err(self.expected("a table")),
        }
    }

    pub fn array(&self) -> Result<Vec<Self>> {
        if self.is_array() { Ok(self.list()) } else { Err(self.expected("a list")) }
    }

    /// The items of an array, or this item alone.
    pub fn list(&self) -> Vec<Self> {
        match self.value.get_ref() {
            Value::Array(items) => items.iter().map(|value| Self { file: self.file, value }).collect(),
            _ => vec![*self],
        }
    }

    pub fn pair(&self) -> Result<[Self; 2]> {
        self.list().try_into().map_err(|_| self.expected("a pair, such as [0, 1]"))
    }

    pub fn string(&self) -> Result<&'a str> {
        match self.value.get_ref() {
            Value::String(text) => Ok(text),
            _ => Err(self.expected("text in quotes")),
        }
    }

    pub fn boolean(&self) -> Result<bool> {
        match self.value.get_ref() {
            Value::Boolean(truth) => Ok(*truth),
            _ => Err(self.expected("true or false")),
        }
    }

    /// Like every number it may be an expression, so `2.0` and `"2^6"` serve.
    pub fn integer(&self) -> Result<i64> {
        let number = self.number().ok();
        let whole = number.as_ref().and_then(Number::rational).filter(|value| value.is_integer());
        whole.and_then(|value| value.numer().to_i64()).ok_or_else(|| self.expected("a whole number"))
    }

    /// A string, or the source text of a number.
    pub fn text(&self) -> Result<String> {
        match self.value.get_ref() {
            Value::String(text) | Value::Number(text) => Ok(text.clone()),
            _ => Err(self.expected("a number, or an expression in quotes")),
        }
    }

    pub fn number(&self) -> Result<Number> {
        self.text()?.parse().map_err(|error: Error| error.at(self.place()))
    }

    pub fn expr(&self, variables: &[&str]) -> Result<Expr> {
        Expr::parse(&self.text()?, variables).map_err(|error| error.at(self.place()))
    }

    /// A file name, relative to the problem file. One typed on Windows serves everywhere.
    pub fn path(&self) -> Result<PathBuf> {
        let beside = |name: &str| self.file.path.with_file_name("").join(name);
        let name = self.string()?;
        Ok(if beside(name).exists() { beside(name) } else { beside(&name.replace('\\', "/")) })
    }
}
