//! −div(k ∇u) = f by finite elements, with proved bounds of their errors.
//!
//! ```
//! use errconst::Domain;
//! use errconst::poisson::{Options, Problem, solve};
//!
//! let problem = Problem::new(Domain::Square(16)).with_f("1")?;
//! let solution = solve(&problem, &Options::default())?;
//! let energy = &solution.bounds.energy;
//! assert!(energy.lo() < 0.035144 && 0.035145 < energy.hi());
//! errconst::verify(&solution.certificate()?)?;
//! # Ok::<(), errconst::Error>(())
//! ```

pub(crate) mod bounds;
pub(crate) mod check;
pub(crate) mod driver;
mod options;
pub(crate) mod picture;
mod polygonal;
pub(crate) mod problem;
mod report;
pub(crate) mod search;
mod stored;
mod study;
mod witness;

pub use bounds::{Bounds, Errors, Measured, MethodBounds, Methods};
pub use options::{Method, Options};
pub use problem::Problem;
pub use study::Row;

pub use crate::curved::{Lumping, Scheme};

pub(crate) use check::recheck;
pub(crate) use stored::Request;

use serde::Serialize;

use crate::{Certificate, Error, Result};
use driver::Artifacts;

/// The result of [`solve`]. It serialises to the JSON of `errconst solve`.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Solution {
    /// What is proved on the last mesh.
    #[serde(flatten)]
    pub bounds: Bounds,
    /// Every mesh of a study, or of an adaptive run.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub study: Vec<Row>,
    /// Whether the tolerance and the digits were met, if any were asked for.
    #[serde(skip)]
    pub reached: bool,
    #[serde(skip)]
    shows_study: bool,
    #[serde(skip)]
    artifacts: Box<dyn Artifacts>,
}

/// Solves the problem, and proves bounds of the errors of the very numbers that it computed.
///
/// # Errors
/// [`ErrorKind::Input`](crate::ErrorKind) if the domain or the data is not admissible, and
/// [`ErrorKind::Unproved`](crate::ErrorKind) if no finite bound results.
pub fn solve(problem: &Problem, options: &Options) -> Result<Solution> {
    if options.methods.is_empty() {
        return Err(Error::input("no method is chosen").at("--method"));
    }
    if options.solution.is_some()
        && (options.is_adaptive() || options.study.is_some() || !options.methods.contains(&Method::P1))
    {
        return Err(Error::input("a given solution is a P1 function on one mesh")
            .at("--solution")
            .help("leave out --tol, --digits, --study and --method"));
    }
    if options.digits.is_some() && !options.sharp {
        return solve(problem, &Options { sharp: true, ..options.clone() });
    }
    let is_curved = matches!(&problem.domain, crate::Domain::Outline(outline) if !outline.is_polygon());
    if is_curved || options.scheme.is_some() || options.lumping.is_some() {
        return driver::run(Box::new(crate::curved::Curved::new(problem, options)?), options);
    }
    driver::run(Box::new(polygonal::Polygonal::new(problem, options)?), options)
}

/// Searches again, from the problem of a certificate alone.
pub(crate) fn recompute(certificate: &Certificate) -> Result<Certificate> {
    let Request { problem, options } = certificate.problem()?;
    solve(&problem, &options)?.certificate()
}

impl Solution {
    /// The problem, the bounds on the last mesh, and their witness.
    pub fn certificate(&self) -> Result<Certificate> {
        self.artifacts.certificate(self.bounds.claims()?)
    }

    /// An SVG of the study if one was asked for, and otherwise of the solution, the flux and the indicators.
    pub fn plot(&self) -> Result<String> {
        Ok(if self.shows_study { study::plot(&self.study) } else { self.artifacts.picture()?.svg() })
    }

    /// A VTU file of the mesh, the solutions, the flux and the indicators.
    pub fn vtu(&self) -> Result<String> {
        Ok(self.artifacts.picture()?.vtu())
    }
}

impl std::fmt::Debug for Solution {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Solution")
            .field("bounds", &self.bounds)
            .field("study", &self.study)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests;
