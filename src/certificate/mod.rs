//! The file that holds a problem, its claims and their witness. See `docs/certificates.md`.

mod claims;
mod packed;
mod strict;

pub(crate) use claims::PROSE;
pub(crate) use packed::{Doubles, Indices};

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, value::RawValue};

use crate::{Error, Result};

/// The version of the certificate format and of every JSON result.
pub(crate) const SCHEMA: u32 = 1;

/// A problem, claims about it, and the witness from which [`verify`](crate::verify) proves them.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    schema: u32,
    kind: String,
    /// The release that wrote it.
    #[serde(default)]
    version: String,
    #[serde(deserialize_with = "strict::raw")]
    problem: Box<RawValue>,
    #[serde(deserialize_with = "strict::value")]
    claims: Value,
    witness: Box<RawValue>,
}

/// The JSON of a result.
pub(crate) fn to_value(result: &impl Serialize) -> Result<Value> {
    serde_json::to_value(result).map_err(unwritable)
}

fn unwritable(error: serde_json::Error) -> Error {
    Error::unproved(format!("the result cannot be written as JSON: {error}"))
}

fn part<T: DeserializeOwned>(name: &str, json: &RawValue) -> Result<T> {
    serde_json::from_str(json.get())
        .map_err(|error| Error::refused(format!("the {name} is malformed: {error}")))
}

impl Certificate {
    pub(crate) fn new(
        kind: &str,
        problem: &impl Serialize,
        claims: &impl Serialize,
        witness: &impl Serialize,
    ) -> Result<Self> {
        Ok(Self {
            schema: SCHEMA,
            kind: kind.into(),
            version: env!("CARGO_PKG_VERSION").into(),
            problem: serde_json::value::to_raw_value(problem).map_err(unwritable)?,
            claims: to_value(claims)?,
            witness: serde_json::value::to_raw_value(witness).map_err(unwritable)?,
        })
    }

    /// Reads a certificate, and proves nothing.
    ///
    /// # Errors
    /// [`ErrorKind::Refused`](crate::ErrorKind) if it is not a whole certificate of a known schema.
    pub fn from_json(json: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            schema: u32,
        }
        let json = json.trim_start_matches('\u{feff}');
        let newer = |schema| {
            Error::refused(format!("the certificate has schema {schema}, and this release reads {SCHEMA}"))
                .help("install a newer errconst")
        };
        match serde_json::from_str::<Self>(json) {
            Ok(certificate) if certificate.schema == SCHEMA => Ok(certificate),
            Ok(certificate) => Err(newer(certificate.schema)),
            Err(error) => Err(match serde_json::from_str::<Header>(json) {
                Ok(Header { schema }) if schema != SCHEMA => newer(schema),
                _ if error.is_eof() => Error::refused(format!("the certificate is truncated: {error}")),
                _ => Error::refused(format!("this is not a certificate: {error}")),
            }),
        }
    }

    /// Reads a certificate from a file, and proves nothing.
    ///
    /// # Errors
    /// As [`Self::from_json`], and [`ErrorKind::Input`](crate::ErrorKind) if the file cannot be read.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let place = path.as_ref().display();
        let bytes = std::fs::read(&path)
            .map_err(|error| Error::input(format!("cannot read the certificate: {error}")).at(&place))?;
        Self::from_bytes(&bytes).map_err(|error| error.at(place))
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::from_json(&encoding_rs::UTF_8.decode(bytes).0)
    }

    /// The text of the file. The same input gives the same text.
    pub fn to_json(&self) -> String {
        // Strings, numbers and JSON values cannot fail to serialise.
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    /// The command that made it, such as `table`.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    pub(crate) fn version(&self) -> &str {
        &self.version
    }

    pub(crate) fn claims(&self) -> &Value {
        &self.claims
    }

    pub(crate) fn problem<T: DeserializeOwned>(&self) -> Result<T> {
        part("problem", &self.problem)
    }

    pub(crate) fn witness<T: DeserializeOwned>(&self) -> Result<T> {
        part("witness", &self.witness)
    }

    /// Refuses unless each claim is the same as, or weaker than, the result that was `proved`.
    pub(crate) fn follows_from(&self, proved: &Value) -> Result<()> {
        claims::compare(&self.claims, proved, "claims")
    }

    /// A sentence for each claim that is not the same in a `fresh` certificate.
    pub(crate) fn differences(&self, fresh: &Self) -> Vec<String> {
        claims::differences(&self.claims, &fresh.claims, "claims")
    }
}
