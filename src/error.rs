//! Why a call gave no result.

use std::fmt;

/// The result of every call of this library.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is wrong, or a file cannot be read or written.
    Input,
    /// The input is right, but no bound could be proved.
    Unproved,
    /// A certificate or witness does not prove its claims.
    Refused,
}

/// A cause, with its place and a way out where they are known.
#[derive(Clone, Debug)]
pub struct Error(Box<Parts>);

#[derive(Clone, Debug)]
struct Parts {
    kind: ErrorKind,
    message: String,
    place: Option<String>,
    details: Vec<String>,
    help: Option<String>,
}

impl Error {
    fn new(kind: ErrorKind, message: String) -> Self {
        Self(Box::new(Parts { kind, message, place: None, details: Vec::new(), help: None }))
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message.into())
    }

    pub(crate) fn unproved(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unproved, message.into())
    }

    pub(crate) fn refused(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Refused, message.into())
    }

    /// Names the place, such as `part.toml:4:32` or `--alpha`, unless a closer one is known.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.place.get_or_insert_with(|| place.to_string());
        self
    }

    pub(crate) fn detail(mut self, line: impl Into<String>) -> Self {
        self.0.details.push(line.into());
        self
    }

    pub(crate) fn help(mut self, advice: impl Into<String>) -> Self {
        self.0.help = Some(advice.into());
        self
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// An unknown `what`, with the known names and the nearest of them.
    pub(crate) fn unknown<S: AsRef<str>>(what: &str, name: &str, known: impl IntoIterator<Item = S>) -> Self {
        let known: Vec<String> = known.into_iter().map(|name| name.as_ref().to_owned()).collect();
        let name = excerpt(name);
        let distance =
            |other: &&String| strsim::damerau_levenshtein(&name.to_lowercase(), &other.to_lowercase());
        let error =
            Self::input(format!("unknown {what} `{name}`")).detail(format!("known: {}", known.join(", ")));
        match known.iter().min_by_key(distance) {
            Some(nearest) if distance(&nearest) <= name.len().div_ceil(4) && name.len() > 1 => {
                error.help(format!("did you mean `{nearest}`?"))
            }
            _ => error,
        }
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }
}

/// The start of a user's text, short and printable enough for a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 60;
    let start: String = text.chars().take(LENGTH).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(LENGTH).is_some() { start + "…" } else { start }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.message)?;
        self.0.place.iter().try_for_each(|place| write!(f, "\n  --> {place}"))?;
        self.0.details.iter().try_for_each(|line| write!(f, "\n  {line}"))?;
        self.0.help.iter().try_for_each(|help| write!(f, "\n  help: {help}"))
    }
}

impl std::error::Error for Error {}
