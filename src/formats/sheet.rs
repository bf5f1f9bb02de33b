//! Rows of cells, as a spreadsheet or a script saves them.

use crate::error::excerpt;
use crate::{Error, Result};

/// A row that is neither empty nor a comment, without its trailing empty cells.
pub(super) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

pub(super) struct Sheet<'a> {
    name: &'a str,
    pub rows: Vec<Row>,
    /// The line of a number whose comma can only be a decimal mark.
    decimal_comma: Option<usize>,
    /// The line of a number whose point can only be a decimal mark.
    decimal_point: Option<usize>,
    semicolons: bool,
}

impl<'a> Sheet<'a> {
    pub fn parse(name: &'a str, text: &str) -> Result<Self> {
        let lines = || text.lines().map(str::trim).enumerate().filter(|(_, line)| is_data(line));
        // Titles are at the top, so the last rows show the separator.
        let sample: Vec<&str> =
            text.lines().rev().map(str::trim).filter(|line| is_data(line)).take(3).collect();
        let splits = |separator: &u8| {
            let count = sample.iter().filter(|line| split(line, *separator).len() > 1).count();
            2 * count > sample.len()
        };
        let separator = b";\t|,".iter().copied().find(splits).unwrap_or(b' ');
        let mut rows = Vec::new();
        for (index, line) in text.lines().enumerate().filter(|(_, line)| is_data(line.trim())) {
            let mut cells = split(line, separator);
            cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
            if !cells.is_empty() {
                rows.push(Row { line: index + 1, cells });
            }
        }
        if lines().next().is_none() {
            return Err(Error::input("the file is empty").at(name));
        }
        let proof = |mark| {
            let decimal = |cell: &String| marks(cell) == Some(mark) && !may_be_thousands(cell, mark);
            rows.iter().find(|row| row.cells.iter().any(decimal)).map(|row| row.line)
        };
        Ok(Self {
            name,
            decimal_comma: proof(','),
            decimal_point: proof('.'),
            semicolons: separator == b';',
            rows,
        })
    }

    pub fn place(&self, row: &Row) -> String {
        format!("{}:{}", self.name, row.line)
    }

    /// The text of a cell, with a point for its decimal mark.
    pub fn number(&self, row: &Row, column: usize) -> Result<String> {
        let Some(cell) = row.cells.get(column).filter(|cell| !cell.is_empty()) else {
            return Err(Error::input(format!("column {} has no value", column + 1)).at(self.place(row)));
        };
        let bracketed = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        if bracketed.is_some_and(|inner| inner.chars().all(|c| c.is_ascii_digit() || ",. ".contains(c))) {
            return Err(Error::input(format!("`{}` may be an accountant's negative number", excerpt(cell)))
                .at(self.place(row))
                .help("write it with a minus sign, or without the brackets"));
        }
        let ambiguous = match marks(cell) {
            Some(',') if may_be_thousands(cell, ',') => {
                self.decimal_comma.is_none() && (self.decimal_point.is_some() || !self.semicolons)
            }
            Some('.') if may_be_thousands(cell, '.') => {
                self.decimal_comma.is_some() && self.decimal_point.is_none()
            }
            _ => false,
        };
        if ambiguous {
            return Err(Error::input(format!(
                "`{}` may have a decimal mark or a thousands separator",
                excerpt(cell)
            ))
            .at(self.place(row))
            .help("save the numbers with a decimal point and without thousands separators"));
        }
        Ok(plain(cell))
    }
}

/// A spreadsheet's error, such as `#N/A`, starts like a comment, and must not drop its row.
fn is_data(line: &str) -> bool {
    let Some(comment) = line.strip_prefix('#') else {
        return !(line.is_empty() || ["%", "sep=", "```"].iter().any(|start| line.starts_with(start)));
    };
    let (cell, rest) = comment.split_once([',', ';', '\t', '|', ' ']).unwrap_or((comment, ""));
    let is_error = cell.starts_with(char::is_uppercase)
        && !cell.contains(char::is_lowercase)
        && (cell.ends_with(['!', '?']) || ["N/A", "NV", "N/D", "N/B"].contains(&cell));
    is_error
        || cell.len() > 1
            && cell.chars().all(|c| c == '#')
            && rest.starts_with(|c: char| c.is_ascii_digit() || c == '-')
}

/// A number without thousands separators, where a different decimal mark shows what they are.
fn ungrouped(cell: &str) -> Option<String> {
    let (whole, fraction) = cell.rsplit_once([',', '.'])?;
    let mark = cell[whole.len()..].chars().next()?;
    let separator = whole.chars().find(|&c| ",. '’".contains(c) && c != mark)?;
    let mut groups = whole.trim_start_matches(['+', '-']).split(separator);
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let leads = groups.next().is_some_and(|head| (1..=3).contains(&head.len()) && is_digits(head));
    (leads && groups.all(|group| group.len() == 3 && is_digits(group)) && is_digits(fraction))
        .then(|| format!("{}.{fraction}", whole.replace(separator, "")))
}

/// A cell without thousands separators, a decimal comma, a typographic minus or a spreadsheet's prefix.
pub(super) fn plain(cell: &str) -> String {
    let cell = cell.trim_start_matches(['\'', '=']).trim_matches('"').replace('−', "-");
    if marks(&cell) == Some(',') { cell.replace(',', ".") } else { ungrouped(&cell).unwrap_or(cell) }
}

fn split(line: &str, separator: u8) -> Vec<String> {
    let tidy = |cell: &str| cell.trim().trim_matches('"').trim().to_owned();
    if separator == b' ' {
        return line.split_whitespace().map(tidy).collect();
    }
    if !line.contains('"') {
        return line.split(char::from(separator)).map(tidy).collect();
    }
    let mut format = csv::ReaderBuilder::new();
    let mut reader = format.has_headers(false).delimiter(separator).from_reader(line.as_bytes());
    reader.records().flatten().next().map(|record| record.iter().map(tidy).collect()).unwrap_or_default()
}

/// The only comma or point of a plain number.
fn marks(cell: &str) -> Option<char> {
    let mut others = cell.chars().filter(|c| !c.is_ascii_digit() && !"+-−eE".contains(*c));
    others.next().filter(|mark| ",.".contains(*mark) && others.next().is_none())
}

fn may_be_thousands(cell: &str, mark: char) -> bool {
    cell.trim_start_matches(['+', '-', '−']).split_once(mark).is_some_and(|(head, tail)| {
        (1..=3).contains(&head.len())
            && !head.starts_with('0')
            && tail.len() == 3
            && tail.parse::<u16>().is_ok()
    })
}
