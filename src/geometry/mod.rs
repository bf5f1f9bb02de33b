//! Domains and meshes, and the proofs that a mesh tiles a domain.

pub(crate) mod curve;
mod domain;
pub(crate) mod mesh;
pub(crate) mod outline;
pub(crate) mod polygon;

pub use domain::Domain;

/// A point to six digits, for messages.
pub(crate) fn approximate(point: [f64; 2]) -> String {
    let [x, y] = point.map(|x| {
        let rounded: f64 = format!("{:.5e}", x + 0.0).parse().unwrap_or(x);
        if x == 0.0 || (1e-4..1e6).contains(&x.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
    });
    format!("({x}, {y})")
}
