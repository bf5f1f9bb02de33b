//! The conformal modulus of a quadrilateral, and the capacity of a ring.
//!
//! ```
//! use errconst::modulus::{Problem, modulus};
//!
//! let rectangle = "0,0 1,0 1,2 0,2".parse()?;
//! let result = modulus(&Problem::new(&rectangle).marked([1, 2, 3, 4]).digits(12))?;
//! assert!(result.modulus.lo() <= 0.5 && 0.5 <= result.modulus.hi());
//! errconst::verify(&result.certificate()?)?;
//! # Ok::<(), errconst::Error>(())
//! ```

mod check;
mod plot;
mod problem;
mod report;
mod search;
mod witness;

pub(crate) use problem::Label;
pub use problem::Problem;

use std::fmt;

use serde::Serialize;
use serde_json::Value;

use crate::arith::{BigInterval, Ring};
use crate::certificate::{SCHEMA, to_value};
use crate::{Certificate, Enclosure, Result};
use check::Energies;
use check::surface::Surface;
use check::tiling::{Flaw, Tiling};
use witness::Witness;

/// The result of [`modulus`]. It serialises to the JSON of `errconst modulus`.
#[derive(Clone, Serialize)]
#[non_exhaustive]
pub struct Modulus {
    schema: u32,
    /// Of a ring: the least energy of a function that is 0 on one boundary and 1 on the other.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacity: Option<Enclosure>,
    /// Of a quadrilateral: the least energy of a function that is 0 from the first mark to the second,
    /// and 1 from the third to the fourth. Of a ring: 2π/capacity.
    pub modulus: Enclosure,
    /// Of a quadrilateral: the modulus for the other two sides, which is the reciprocal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conjugate: Option<Enclosure>,
    /// The marked vertices; none for a ring.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub marked: Vec<String>,
    /// The number of elements of the witness.
    pub elements: usize,
    /// The degree of its polynomials.
    pub degree: usize,
    /// What the numbers mean, and what was taken as given.
    pub hypotheses: Vec<String>,
    /// Why an enclosure is wider than asked for.
    pub notes: Vec<String>,
    /// Whether the digits that were asked for are reached.
    #[serde(skip)]
    pub reached: bool,
    #[serde(skip)]
    proof: Box<Proof>,
}

#[derive(Clone)]
struct Proof {
    problem: Problem,
    surface: Surface,
    tiling: Tiling,
    witness: Witness,
}

/// Encloses the modulus. The mesh and the degree adapt until the problem's digits are proved.
///
/// # Errors
/// [`ErrorKind::Input`](crate::ErrorKind), naming the side or vertex, unless the problem is a quadrilateral
/// or a ring; [`ErrorKind::Unproved`](crate::ErrorKind) if it cannot be meshed.
pub fn modulus(problem: &Problem) -> Result<Modulus> {
    let digits = problem.wanted_digits()?;
    let surface = Surface::prove(problem)?;
    let witness = search::find(&surface, digits)?;
    Modulus::prove(problem.clone(), surface, witness)
}

pub(crate) fn recheck(certificate: &Certificate) -> Result<Value> {
    let problem = certificate.problem()?;
    let surface = Surface::prove(&problem)?;
    to_value(&Modulus::prove(problem, surface, certificate.witness()?)?)
}

pub(crate) fn recompute(certificate: &Certificate) -> Result<Certificate> {
    modulus(&certificate.problem()?)?.certificate()
}

impl Modulus {
    fn prove(problem: Problem, surface: Surface, witness: Witness) -> Result<Self> {
        let digits = problem.wanted_digits()?;
        let tiling = Tiling::prove(&surface, &witness.mesh).map_err(Flaw::refusal)?;
        let energy = Energies::prove(&tiling, &witness)?.least();
        let print = |x: &BigInterval| Enclosure::of_big(x, digits.clamp(4, 14) + 3);
        let (capacity, modulus, conjugate) = if surface.is_ring() {
            let turn = BigInterval::pi(energy.bits()) * energy.lift(2.0);
            (Some(print(&energy)?), print(&(turn / energy))?, None)
        } else {
            (None, print(&energy)?, Some(print(&(energy.lift(1.0) / energy))?))
        };
        let all = || capacity.iter().chain([&modulus]).chain(&conjugate);
        let proved = (0..=digits).rev().find(|&digits| all().all(|x| x.has_digits(digits))).unwrap_or(0);
        Ok(Self {
            schema: SCHEMA,
            capacity,
            modulus,
            conjugate,
            marked: surface.marks.iter().map(|&mark| surface.label(mark)).collect(),
            elements: tiling.elements.len(),
            degree: witness.degree,
            hypotheses: report::hypotheses(&surface),
            notes: (proved < digits).then(|| report::shortfall(proved, digits)).into_iter().collect(),
            reached: proved == digits,
            proof: Box::new(Proof { problem, surface, tiling, witness }),
        })
    }

    /// The problem, the enclosures and their witness.
    pub fn certificate(&self) -> Result<Certificate> {
        Certificate::new("modulus", &self.proof.problem, self, &self.proof.witness)
    }

    /// An SVG of the domain, its marks and the two families of level lines.
    pub fn plot(&self) -> String {
        let energy = self.capacity.as_ref().unwrap_or(&self.modulus).hi();
        plot::draw(&self.proof, energy, &report::headline(self))
    }
}

impl fmt::Debug for Modulus {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Modulus")
            .field("capacity", &self.capacity)
            .field("modulus", &self.modulus)
            .field("conjugate", &self.conjugate)
            .finish_non_exhaustive()
    }
}
