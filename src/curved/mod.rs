//! `solve` on outlines with arcs, curves, cusps and regions. See `docs/curved.md`.

pub(crate) mod check;
mod mesh;
mod run;
mod scheme;
mod search;
mod witness;

pub(crate) use check::{Shape, Tiling, recheck};
pub(crate) use mesh::Mesh;
pub(crate) use run::Curved;
pub use scheme::{Lumping, Scheme};
pub(crate) use witness::Layout;
