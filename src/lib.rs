//! Proved enclosures of the constants in finite element error estimates.
//!
//! Floating point searches for a witness, and interval or exact arithmetic proves each
//! [`Enclosure`] from it. Each command of the `errconst` program is a function here, whose result
//! serialises to the command's JSON and gives a [`Certificate`].
//!
//! | command | function |
//! |---|---|
//! | `table`, `sup` | [`constants::table()`], [`constants::sup()`] |
//! | `mesh` | [`survey::survey`] |
//! | `solve` | [`poisson::solve`] |
//! | `element` | [`element::estimate`] |
//! | `modulus` | [`modulus::modulus`] |
//! | `verify` | [`verify`], [`recompute`] |
//! | `appendix` | [`appendix::appendix`] |
//!
//! Inputs are exact, so a [`Number`], an [`Angle`] or an [`Outline`] is parsed from text. The page of
//! each module has an example. Build with `--release`: without optimisation the proofs are very slow.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

pub mod appendix;
mod arith;
mod certificate;
pub mod constants;
mod curved;
mod error;
mod expr;
mod formats;
mod geometry;
mod kinds;
mod mesher;
mod progress;
mod report;
mod sparse;

#[doc(hidden)]
pub mod cli;
pub mod element;
pub mod modulus;
pub mod poisson;
pub mod survey;

pub use arith::Enclosure;
pub use certificate::Certificate;
pub use error::{Error, ErrorKind, Result};
pub use expr::{Angle, Number};
pub use formats::solution::NodalValues;
pub use geometry::{Domain, mesh::MeshFile, outline::Outline};
pub use kinds::{recompute, verify};

#[cfg(test)]
mod tests;
