//! Words and numbers of a mesh file, which may switch between text and binary.

use crate::error::excerpt;
use crate::formats::text;
use crate::{Error, Result};

/// How a number is stored in binary, with its size in bytes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Kind {
    pub fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Float(size)) = self;
        size
    }

    /// `bytes` has this kind's size. Integers are exact up to 2⁵³.
    pub fn value(self, bytes: &[u8], order: Order) -> f64 {
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = match order {
            Order::Big => bytes.iter().fold(0, push),
            Order::Little => bytes.iter().rev().fold(0, push),
        };
        match self {
            Self::Signed(size) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
            Self::Unsigned(_) => bits as f64,
            Self::Float(4) => f32::from_bits(bits as u32).into(),
            Self::Float(_) => f64::from_bits(bits),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Order {
    Little,
    Big,
}

/// The nearest double, also to Fortran's `1.5D+00`.
pub(in crate::formats) fn parse_real(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| word.replace(['d', 'D'], "e").replace('−', "-").parse().ok())
}

/// The integer that a double stands for.
pub(super) fn whole(value: f64) -> Option<i64> {
    (value.fract() == 0.0 && value.abs() < 2f64.powi(53)).then_some(value as i64)
}

pub(super) struct Scanner<'a> {
    name: &'a str,
    bytes: &'a [u8],
    position: usize,
    /// Where the last word or number began.
    start: usize,
    /// Whether `#` comments out the rest of a line.
    pub comments: bool,
    /// The byte order of stored numbers, unless they are text.
    pub binary: Option<Order>,
}

impl<'a> Scanner<'a> {
    pub fn new(name: &'a str, bytes: &'a [u8]) -> Self {
        Self { name, bytes, position: 0, start: 0, comments: false, binary: None }
    }

    pub fn place(&self) -> String {
        match (self.binary, str::from_utf8(self.bytes)) {
            (None, Ok(contents)) => text::place(self.name, contents, self.start),
            _ => format!("{}, byte {}", self.name, self.start),
        }
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::input(message).at(self.place())
    }

    fn truncated(&self, what: &str) -> Error {
        self.error(format!("the file is truncated: it ends where {what} should follow"))
    }

    fn unexpected(&self, what: &str, word: &str) -> Error {
        let error = self.error(format!("expected {what}, found `{}`", excerpt(word)));
        match parse_real(&word.replace(',', ".")) {
            Some(_) if word.contains(',') => error.help("save the file with decimal points, not commas"),
            _ if word.starts_with(|c: char| c == '$' || c.is_ascii_uppercase()) => {
                error.help("a count above may be larger than the list that it announces")
            }
            _ => error,
        }
    }

    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.position..]
    }

    fn take_until(&mut self, stop: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().position(|&byte| stop(byte)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    pub fn next_word(&mut self) -> Option<&'a str> {
        self.take_until(|byte| !byte.is_ascii_whitespace());
        while self.comments && self.rest().starts_with(b"#") {
            self.take_until(|byte| byte == b'\n');
            self.take_until(|byte| !byte.is_ascii_whitespace());
        }
        self.start = self.position;
        let comments = self.comments;
        let word = self.take_until(|byte| byte.is_ascii_whitespace() || comments && byte == b'#');
        (!word.is_empty()).then(|| str::from_utf8(word).unwrap_or("\u{fffd}"))
    }

    pub fn peek(&mut self) -> Option<&'a str> {
        let before = (self.position, self.start);
        let word = self.next_word();
        (self.position, self.start) = before;
        word
    }

    pub fn word(&mut self, what: &str) -> Result<&'a str> {
        self.next_word().ok_or_else(|| self.truncated(what))
    }

    pub fn keyword(&mut self, keyword: &str) -> Result<()> {
        let word = self.word(keyword)?;
        if word.eq_ignore_ascii_case(keyword) {
            return Ok(());
        }
        let error = self.error(format!("expected {keyword}, found `{}`", excerpt(word)));
        Err(if parse_real(word).is_some() {
            error.help("a count above may be smaller than its list")
        } else {
            error
        })
    }

    /// The rest of the line, which is then left.
    pub fn line(&mut self) -> &'a [u8] {
        let line = self.take_until(|byte| byte == b'\n');
        self.position = self.bytes.len().min(self.position + 1);
        line.trim_ascii()
    }

    /// Moves past the next occurrence of a text.
    pub fn skip_past(&mut self, marker: &str) -> Result<()> {
        let found = self.rest().windows(marker.len()).position(|window| window == marker.as_bytes());
        self.position += found.ok_or_else(|| self.truncated(&excerpt(marker)))? + marker.len();
        Ok(())
    }

    pub fn take(&mut self, length: usize, what: &str) -> Result<&'a [u8]> {
        self.start = self.position;
        let bytes = self.rest().get(..length).ok_or_else(|| self.truncated(what))?;
        self.position += length;
        Ok(bytes)
    }

    /// A number in text, whatever the mode.
    pub fn real(&mut self, what: &str) -> Result<f64> {
        let word = self.word(what)?;
        parse_real(word).ok_or_else(|| self.unexpected(what, word))
    }

    /// An integer in text, whatever the mode.
    pub fn integer(&mut self, what: &str) -> Result<i64> {
        let word = self.word(what)?;
        word.parse().ok().or_else(|| whole(parse_real(word)?)).ok_or_else(|| self.unexpected(what, word))
    }

    /// A number in the present mode.
    pub fn stored(&mut self, kind: Kind, what: &str) -> Result<f64> {
        match self.binary {
            Some(order) => Ok(kind.value(self.take(kind.size(), what)?, order)),
            None => self.real(what),
        }
    }

    /// An integer in the present mode.
    pub fn stored_integer(&mut self, kind: Kind, what: &str) -> Result<i64> {
        if self.binary.is_none() {
            return self.integer(what);
        }
        let value = self.stored(kind, what)?;
        whole(value).ok_or_else(|| self.error(format!("expected {what}, found {value:e}")))
    }

    /// Refuses a count that the rest of the file cannot hold, if each item takes at least `bytes`.
    pub fn holds(&self, count: i64, bytes: usize, items: &str) -> Result<usize> {
        let left = self.rest().len();
        usize::try_from(count).ok().filter(|&count| count <= left / bytes.max(1)).ok_or_else(|| {
            self.error(format!(
                "the header announces {count} {items}, which the {left} bytes after it cannot hold"
            ))
            .help("the file is truncated, or the count is wrong")
        })
    }

    /// A count in text.
    pub fn count(&mut self, bytes: usize, items: &str) -> Result<usize> {
        let count = self.integer(&format!("the number of {items}"))?;
        self.holds(count, bytes, items)
    }
}
