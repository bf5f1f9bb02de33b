//! How to solve.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::{Lumping, Scheme};
use crate::formats::solution::NodalValues;
use crate::geometry::mesh::Plan;
use crate::{Error, Number, Result};

/// A finite element method of the lowest order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Continuous linear elements.
    P1,
    /// Crouzeix–Raviart elements.
    Cr,
    /// Raviart–Thomas mixed elements.
    Rt0,
}

/// The choices of [`solve`](super::solve). Start from the default, and change its fields.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// The methods whose errors are bounded; P1 by default.
    pub methods: Vec<Method>,
    /// The longest edge of the first mesh of an outline.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<Number>,
    /// Uniform refinements before the first solve.
    pub refine: u32,
    /// Refine adaptively until every energy error is proved at most this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<Number>,
    /// Refine adaptively until the energy has this many digits. This implies `sharp`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub digits: Option<u32>,
    /// Solve again after each of this many refinements.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub study: Option<u32>,
    /// Adaptive refinement stops before the mesh has more triangles.
    pub max_triangles: usize,
    /// Spend a solve of the second order on tight bounds from both sides.
    pub sharp: bool,
    /// A known solution, against which the errors are measured too.
    #[serde(skip)]
    pub exact: Option<String>,
    /// A P1 solution from elsewhere, whose error is bounded in place of ours.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solution: Option<NodalValues>,
    /// Stop the methods' linear solver after this many steps of plain conjugate gradients.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub iterations: Option<usize>,
    /// The elements along the sides of an outline; Křížková's if it has curves or regions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scheme: Option<Scheme>,
    /// The lumping of the load in Tabata's schemes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lumping: Option<Lumping>,
}

/// A double at or below a number that must be positive.
pub(crate) fn positive(number: &Option<Number>, flag: &str) -> Result<Option<f64>> {
    match number {
        Some(number) if number.sign() != Some(Ordering::Greater) => {
            Err(Error::input(format!("{flag} must be positive")).at(flag))
        }
        _ => Ok(number.as_ref().map(|number| number.interval().lo())),
    }
}

impl Options {
    pub(super) fn is_adaptive(&self) -> bool {
        self.tolerance.is_some() || self.digits.is_some()
    }

    /// How the last mesh comes about.
    pub(super) fn plan(&self) -> Result<Plan> {
        let is_adaptive = self.is_adaptive();
        let uniform = self.refine.saturating_add(self.study.filter(|_| !is_adaptive).unwrap_or(0));
        Ok(Plan { size: positive(&self.size, "--size")?, uniform, is_adaptive })
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            methods: vec![Method::P1],
            size: None,
            refine: 0,
            tolerance: None,
            digits: None,
            study: None,
            max_triangles: 5_000_000,
            sharp: false,
            exact: None,
            solution: None,
            iterations: None,
            scheme: None,
            lumping: None,
        }
    }
}
