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

/// The result that the witness proves, if the claims follow from it.
pub(crate) fn proved(certificate: &Certificate) -> Result<Value> {
    let kind = certificate.kind();
    let proved = match KINDS.iter().find(|(name, _)| *name == kind) {
        Some((_, recheck)) => recheck(certificate),
        None => Err(Error::unknown("kind of certificate", kind, KINDS.iter().map(|(name, _)| name))),
    };
    let proved = proved.map_err(|error| error.with_kind(ErrorKind::Refused))?;
    certificate.follows_from(&proved).map(|()| proved)
}

/// Proves the claims of a certificate again, by the check that made them, with no search.
///
/// # Errors
/// [`ErrorKind::Refused`] unless every claim follows.
pub fn verify(certificate: &Certificate) -> Result<()> {
    proved(certificate).map(drop)
}

/// Solves the problem of a certificate afresh, and says which claims come out differently.
///
/// It ignores the witness, and so proves nothing about the claims: [`verify`] does that.
///
/// # Errors
/// Those of the command that made the certificate.
pub fn recompute(certificate: &Certificate) -> Result<Vec<String>> {
    let fresh = match certificate.kind() {
        "table" => crate::constants::table::recompute(certificate),
        "sup" => crate::constants::sup::recompute(certificate),
        "solve" | "curved" => crate::poisson::recompute(certificate),
        "modulus" => crate::modulus::recompute(certificate),
        "element" => crate::element::recompute(certificate),
        kind => Err(Error::unknown("kind of certificate", kind, KINDS.iter().map(|(name, _)| name))),
    };
    Ok(certificate.differences(&fresh?))
}
