//! The check that belongs to each kind of certificate.

use serde_json::Value;

use crate::{Certificate, Error, ErrorKind, Result};

/// Proves a result from the problem and the witness alone.
type Recheck = fn(&Certificate) -> Result<Value>;

const KINDS: &[(&str, Recheck)] = &[
    // one line for each command
    ("table", crate::constants::table::recheck),
    ("mesh", crate::survey::recheck),
    ("sup", crate::constants::sup::recheck),
    ("solve", crate::poisson::recheck),
    ("modulus", crate::modulus::recheck),
    ("curved", crate::curved::recheck),
    ("element", crate::element::recheck),
];

/// Proves the claims of a certificate again, by the check that made them, with no search.
///
/// # Errors
/// [`ErrorKind::Refused`] unless every claim follows.
pub fn verify(certificate: &Certificate) -> Result<()> {
    let kind = certificate.kind();
    let proved = match KINDS.iter().find(|(name, _)| *name == kind) {
        Some((_, recheck)) => recheck(certificate),
        None => Err(Error::unknown("kind of certificate", kind, KINDS.iter().map(|(name, _)| name))),
    };
    certificate.follows_from(&proved.map_err(|error| error.with_kind(ErrorKind::Refused))?)
}
