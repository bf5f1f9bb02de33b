//! The proof of an enclosure from a witness. See `proofs/modulus.md`.

pub(super) mod basis;
pub(super) mod classes;
pub(super) mod energy;
mod period;
pub(super) mod shape;
pub(super) mod surface;
pub(super) mod tiling;
mod topology;

use super::witness::{MAX_DEGREE, Witness};
use crate::arith::{BigInterval, Ring};
use crate::{Error, Result};
use basis::Radial;
use energy::{Potential, energies};
use tiling::Tiling;

/// Upper bounds of the energies of the two functions, on each element.
#[derive(Clone, Debug)]
pub(super) struct Energies {
    pub primal: Vec<f64>,
    pub conjugate: Vec<f64>,
}

impl Energies {
    /// `tiling` is that of the witness's mesh.
    ///
    /// # Errors
    /// Refused if either function misses its boundary values.
    pub fn prove(tiling: &Tiling, witness: &Witness) -> Result<Self> {
        if !(1..=MAX_DEGREE).contains(&witness.degree) {
            return Err(Error::refused(format!("the degree must be from 1 to {MAX_DEGREE}")));
        }
        let radial = Radial::new(witness.degree);
        Ok(Self {
            primal: energies(tiling, &witness.primal, Potential::Primal, &radial)?,
            conjugate: energies(tiling, &witness.conjugate, Potential::Conjugate, &radial)?,
        })
    }

    /// Encloses the least energy: any admissible pair proves 1/D(conjugate) ≤ M ≤ D(primal).
    pub fn least(&self) -> BigInterval {
        let zero = BigInterval::around(0, 128);
        let total = |parts: &[f64]| parts.iter().fold(zero.clone(), |sum, &part| sum + zero.lift(part));
        // Ends in the wrong order would be a contradiction, and give no interval.
        let lower = zero.lift(1.0) / total(&self.conjugate);
        BigInterval::new(lower.lo().clone(), total(&self.primal).hi().clone())
    }
}
