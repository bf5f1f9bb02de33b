//! Finds witnesses, in floating point. Nothing here is part of a proof.

mod approx;
mod gap;
mod modes;
mod projection;
mod refine;
mod spaces;

pub(crate) use refine::row;
