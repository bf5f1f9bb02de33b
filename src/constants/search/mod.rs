//! Finds witnesses, in floating point. Nothing here is part of a proof.

mod anchors;
mod approx;
mod cover;
mod elements;
pub(crate) mod families;
mod gap;
mod modes;
mod projection;
mod refine;
mod spaces;

pub(crate) use elements::{approx_constants, cover};
pub(crate) use refine::row;
