//! What belongs to each kind of certificate.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::certificate::to_value;
use crate::constants::{sup, table};
use crate::{Certificate, Error, ErrorKind, Result, curved, element, modulus, poisson, survey};

type Step<T> = fn(&Certificate) -> Result<T>;

struct Kind {
    name: &'static str,
    restate: Step<Value>,
    /// Proves a result from the problem and the witness alone.
    recheck: Step<Value>,
    /// Searches again, from the problem alone.
    recompute: Step<Certificate>,
}

const fn kind<Problem: Serialize + DeserializeOwned>(
    name: &'static str,
    recheck: Step<Value>,
    recompute: Step<Certificate>,
) -> Kind {
    Kind { name, restate: |certificate| to_value(&certificate.problem::<Problem>()?), recheck, recompute }
}

const KINDS: &[Kind] = &[
    kind::<table::Request>("table", table::recheck, table::recompute),
    kind::<sup::Request>("sup", sup::recheck, sup::recompute),
    kind::<survey::Problem>("mesh", survey::recheck, survey::recompute),
    kind::<element::Problem>("element", element::recheck, element::recompute),
    kind::<poisson::Request>("solve", poisson::recheck, poisson::recompute),
    kind::<poisson::Request>("curved", curved::recheck, poisson::recompute),
    kind::<modulus::Problem>("modulus", modulus::recheck, modulus::recompute),
];

fn kind_of(certificate: &Certificate) -> Result<&'static Kind> {
    let (name, known) = (certificate.kind(), KINDS.iter().map(|kind| kind.name));
    let unknown = || Error::unknown("kind of certificate", name, known).with_kind(ErrorKind::Refused);
    KINDS.iter().find(|kind| kind.name == name).ok_or_else(unknown)
}

/// The problem as the check reads it. A file may spell it otherwise, with a list for an object, say.
pub(crate) fn problem(certificate: &Certificate) -> Result<Value> {
    (kind_of(certificate)?.restate)(certificate)
}

/// The result that the witness proves, if the claims follow from it.
pub(crate) fn proved(certificate: &Certificate) -> Result<Value> {
    let recheck = kind_of(certificate)?.recheck;
    let proved = recheck(certificate).map_err(|error| error.with_kind(ErrorKind::Refused))?;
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
    Ok(certificate.differences(&(kind_of(certificate)?.recompute)(certificate)?))
}
