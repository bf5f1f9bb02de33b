//! Users' files: one module per format.

pub(crate) mod problem;
mod sheet;
pub(crate) mod text;
pub(crate) mod vertices;
