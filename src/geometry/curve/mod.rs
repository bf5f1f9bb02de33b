//! Exact curved sides, and the proof that they bound a domain. See `proofs/curves.md`.

mod apart;
mod boundary;
mod cusp;
mod piece;
pub(crate) mod plane;
mod side;
mod simple;
mod winding;

pub(crate) use boundary::{Boundary, Contact, MAX_SIDES, located, opening};
pub(crate) use side::{BITS, Curve, MAX_EXTRA_BITS, precise, shortened};
pub(crate) use simple::{Cusp, agreement_note, prove_simple};
pub(crate) use winding::{is_counterclockwise, surrounds, turning};

use super::outline::{Loop, Point, Side};
use crate::Result;

impl Curve {
    pub fn new(from: &Point, to: &Point, shape: &Side) -> Result<Self> {
        match shape {
            Side::Straight => Self::segment(from, to),
            Side::Arc { through } => Self::arc(from, through, to),
            Side::Curve { x, y, t } => Self::parametric(from, to, &[x.clone(), y.clone()], t),
        }
    }
}

/// The sides of a loop. An error names the side, counting on from `first_side` earlier ones.
pub(crate) fn sides(boundary: &Loop, first_side: usize) -> Result<Vec<Curve>> {
    let side = |i: usize| {
        let (from, to) = (&boundary.vertices[i], &boundary.vertices[(i + 1) % boundary.len()]);
        Curve::new(from, to, &boundary.sides[i]).map_err(|error| {
            located(error.detail(format!("this is side {}", first_side + i + 1)), boundary.place(i))
        })
    };
    (0..boundary.len()).map(side).collect()
}

#[cfg(test)]
mod tests;
