//! What one check proves on one mesh.

use serde::Serialize;
use serde_json::Value;

use crate::arith::{BigInterval, Interval, Real};
use crate::certificate::{self, SCHEMA};
use crate::{Enclosure, Result};

/// Enclosures of the true solution's energy, and of the errors of the computed ones.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Bounds {
    schema: u32,
    /// The size of the mesh.
    pub triangles: usize,
    /// The scheme, on a curved domain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scheme: Option<String>,
    /// ∫ k|∇u|² of the true solution.
    pub energy: Enclosure,
    /// With Neumann data only, the constant that is added to f so that a solution exists.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shift: Option<Enclosure>,
    /// The errors of the methods that were asked for.
    pub methods: Methods,
    /// The errors of Crouzeix–Raviart with a quadratic bubble, if all three methods were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub enriched: Option<Errors>,
    /// The error of the mean of the P1 gradient and the Raviart–Thomas field, likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub centre: Option<Errors>,
    /// What was checked on the way.
    pub hypotheses: Vec<String>,
    /// Why a bound is missing or wide.
    pub notes: Vec<String>,
}

/// The bounds of each method.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Methods {
    /// Continuous linear elements.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub p1: Option<MethodBounds>,
    /// Continuous quadratic elements, on a curved domain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub p2: Option<MethodBounds>,
    /// Crouzeix–Raviart.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cr: Option<MethodBounds>,
    /// Raviart–Thomas; its energy error is that of the flux.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rt0: Option<MethodBounds>,
}

/// Each enclosure holds the true error of the computed vector, so its upper end is the guaranteed bound.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MethodBounds {
    /// The size of the linear system.
    pub unknowns: usize,
    /// The error in the energy norm.
    pub energy_error: Enclosure,
    /// The error in L², where its hypotheses hold.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub l2_error: Option<Enclosure>,
    /// The bounds from the data and the mesh alone, where their hypotheses hold.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub a_priori: Option<Errors>,
    /// The errors against the known solution, if one was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<Measured>,
}

/// Enclosures of an error in two norms.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Errors {
    /// In the energy norm.
    pub energy_error: Enclosure,
    /// In L², where its hypotheses hold.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub l2_error: Option<Enclosure>,
}

/// Errors by quadrature in floating point. They are not proved, and no certificate claims them.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Measured {
    /// In the energy norm.
    pub energy_error: f64,
    /// In L².
    pub l2_error: f64,
}

/// Rounds the product with 2^`exponent` outward: to six digits, or to three more than its ends share.
pub(super) fn printed_times(value: Interval, exponent: i32) -> Result<Enclosure> {
    let (mut digits, mut step) = (6, value.mag() / 1e3);
    while digits < 17 && step > value.width() {
        (digits, step) = (digits + 1, step / 10.0);
    }
    let unit = BigInterval::around(2.0, f64::MANTISSA_DIGITS).powi(exponent);
    Enclosure::of_big(&(BigInterval::from_interval(value, f64::MANTISSA_DIGITS) * unit), digits)
}

impl Bounds {
    pub(crate) fn new(triangles: usize, energy: Enclosure) -> Self {
        let (methods, hypotheses, notes) = Default::default();
        Self {
            schema: SCHEMA,
            triangles,
            scheme: None,
            energy,
            shift: None,
            methods,
            enriched: None,
            centre: None,
            hypotheses,
            notes,
        }
    }

    /// The JSON, without what is only measured.
    pub(crate) fn claims(&self) -> Result<Value> {
        let mut proved = self.clone();
        let Methods { p1, p2, cr, rt0 } = &mut proved.methods;
        [p1, p2, cr, rt0].into_iter().flatten().for_each(|method| method.exact = None);
        certificate::to_value(&proved)
    }
}

impl Methods {
    /// The methods that are present, with their keys.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&'static str, &MethodBounds)> {
        let all = [("p1", &self.p1), ("p2", &self.p2), ("cr", &self.cr), ("rt0", &self.rt0)];
        all.into_iter().filter_map(|(name, bounds)| Some((name, bounds.as_ref()?)))
    }
}

impl MethodBounds {
    pub(crate) fn new(unknowns: usize, energy_error: Enclosure) -> Self {
        Self { unknowns, energy_error, l2_error: None, a_priori: None, exact: None }
    }
}
