//! Users' files: one module per format.

mod domain;
mod mesh;
pub(crate) mod problem;
mod sheet;
pub(crate) mod solution;
pub(crate) mod text;
pub(crate) mod vertices;
pub(crate) mod vtu;
