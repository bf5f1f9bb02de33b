//! What a search hands to the check.
//!
//! `docs/certificates.md` gives the order of the coefficients.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Constant;
use super::check::Side;

/// A double, or the exact sum of two.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Coefficient {
    One(f64),
    Two([f64; 2]),
}

/// The functions sᵉ·P(u) with this exponent e, and P a spline of this degree.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Row(pub f64, pub usize);

/// Shows that at most `above` eigenvalues exceed `bound`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Gap {
    pub above: usize,
    pub bound: f64,
    /// The loads are the polynomials of this degree.
    pub degree: usize,
    /// For each load, the coefficients of a stream function.
    pub streams: Vec<Vec<Coefficient>>,
}

/// The spaces of the trial functions and of their stream functions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Spaces {
    /// Where the base is cut, measured from the foot of the altitude.
    pub cuts: Vec<f64>,
    /// The degree of the polynomial part of a trial function.
    pub degree: usize,
    pub trial_rows: Vec<Row>,
    pub stream_rows: Vec<Row>,
}

/// An approximate eigenfunction, and the stream function that corrects its flux.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Mode {
    pub trial: Vec<Coefficient>,
    pub stream: Vec<Coefficient>,
}

/// One mode for each eigenvalue above the gap, and at least one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Modes {
    pub spaces: Spaces,
    pub functions: Vec<Mode>,
}

/// For one eigenvalue problem on one triangle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Witness {
    pub gap: Gap,
    pub modes: Modes,
}

/// For one row of a table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RowWitness {
    /// Where OA, OB and AB lie in the frame.
    pub edges: [Side; 3],
    /// A constant that is missing here gets its rough bounds.
    pub constants: BTreeMap<Constant, Witness>,
}

/// Eigenvalue bounds at chosen shapes, from which those of other shapes follow.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Atlas {
    pub gaps: Vec<PlacedGap>,
    pub anchors: Vec<Anchor>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PlacedGap {
    pub constant: Constant,
    /// The left end and the height of a frame.
    pub at: [f64; 2],
    pub gap: Gap,
}

/// Modes at one shape. They borrow the constant and the gap of a shape nearby.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Anchor {
    pub gap: usize,
    pub at: [f64; 2],
    pub modes: Modes,
}

/// Bounds a constant by this one, which may be itself. It names an anchor for each source, or four
/// at the corners of a box, or none for the bound of a needle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rule(pub Constant, pub Vec<usize>);
