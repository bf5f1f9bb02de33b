//! Pointwise bounds of the interpolation error on one triangle, whose third side may be curved.
//!
//! ```
//! use errconst::element::{Kind, Options, estimate};
//!
//! let triangle = "0,0 1,0 0,1".parse()?;
//! let result = estimate(&triangle, &Options::for_function("x*y"))?;
//! let bound = result.interpolation.estimates[&Kind::Zenisek].value.as_ref().unwrap();
//! assert!(0.25 <= bound.hi() && bound.hi() < 0.51);
//! errconst::verify(&result.certificate()?)?;
//! # Ok::<(), errconst::Error>(())
//! ```

pub(crate) mod check;
mod options;
mod plot;
mod report;
mod result;

pub use options::Options;
pub use result::{
    Condition, Conditions, Estimate, Interpolation, Kind, Published, TrueError, Verdict, Version,
};

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::certificate::{SCHEMA, to_value};
use crate::constants::{bounds, search};
use crate::formats::problem::ProblemFile;
use crate::{Certificate, Enclosure, Outline, Result};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Problem {
    domain: Outline,
    element: Options,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Witness {
    constants: bounds::Witness,
}

/// The result of [`estimate`]. It serialises to the JSON of `errconst element`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Estimates {
    schema: u32,
    /// The area of the element.
    pub area: Enclosure,
    /// The bounds.
    #[serde(flatten)]
    pub interpolation: Interpolation,
    /// The least B for which the lemma holds on this triangle, if it is straight.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bramble_zlamal_constant: Option<Enclosure>,
    /// What was proved or assumed on the way.
    pub hypotheses: Vec<String>,
    /// Why an estimate is missing.
    pub notes: Vec<String>,
    #[serde(skip)]
    problem: Problem,
    #[serde(skip)]
    witness: Witness,
}

/// Reads the outline of a problem file, and its `[element]` section if it has one.
///
/// # Errors
/// If the file cannot be read, or has no outline.
pub fn read(path: impl AsRef<Path>) -> Result<(Outline, Options)> {
    let file = ProblemFile::read(path.as_ref())?;
    Ok((file.outline(&[])?, Options::of_file(&file)?))
}

/// Proves every estimate that applies to an outline of three vertices.
///
/// The first vertex is the apex, and the side opposite may be curved.
///
/// # Errors
/// [`ErrorKind::Input`](crate::ErrorKind) if the outline is no such element, its Jacobian changes sign or the
/// function is undefined on it, and [`ErrorKind::Unproved`](crate::ErrorKind) if the function has no bound M2.
pub fn estimate(outline: &Outline, options: &Options) -> Result<Estimates> {
    options.smoothness()?;
    let fan = check::fan_of(outline)?;
    let constants = match fan.triangle() {
        Some(corners) => search::cover(1, &|_| bounds::Element::new(corners), &check::LAGRANGE)?,
        None => bounds::Witness::default(),
    };
    prove(&fan, Problem { domain: outline.clone(), element: options.clone() }, Witness { constants })
}

fn prove(fan: &check::Fan, problem: Problem, witness: Witness) -> Result<Estimates> {
    let constants = check::lagrange(fan, &witness.constants)?;
    let (mut interpolation, area) =
        check::assess(1, &|_| Ok(fan.clone()), &problem.element, constants.map(|both| both[0]))?;
    Ok(Estimates {
        schema: SCHEMA,
        area: Enclosure::new(area, check::DIGITS + 2)?,
        bramble_zlamal_constant: constants.and_then(|both| Enclosure::new(both[1], 4).ok()),
        hypotheses: std::mem::take(&mut interpolation.hypotheses),
        notes: std::mem::take(&mut interpolation.notes),
        interpolation,
        problem,
        witness,
    })
}

impl Estimates {
    /// The problem and the estimates, for [`verify`](crate::verify).
    pub fn certificate(&self) -> Result<Certificate> {
        Certificate::new("element", &self.problem, self, &self.witness)
    }

    /// An SVG of the element, its bounds and its true errors.
    pub fn plot(&self) -> Result<String> {
        Ok(plot::plot(&check::fan_of(&self.problem.domain)?, self))
    }
}

pub(crate) fn recheck(certificate: &Certificate) -> Result<Value> {
    let problem: Problem = certificate.problem()?;
    to_value(&prove(&check::fan_of(&problem.domain)?, problem, certificate.witness()?)?)
}

pub(crate) fn recompute(certificate: &Certificate) -> Result<Certificate> {
    let Problem { domain, element } = certificate.problem()?;
    estimate(&domain, &element)?.certificate()
}
