//! The methods that a user may choose on a curved outline.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

/// How the finite element solution is computed. Every bound is for the true domain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Scheme {
    /// Křížková's exact elements, linear in the parameter of the curve
    #[default]
    Krizkova,
    /// Křížková's exact elements, with her sine basis on arcs
    KrizkovaSine,
    /// Ženíšek's P1 on the polygon through the nodes
    Zenisek,
    /// Ženíšek's P1 on the polygon of the tangents at the nodes
    ZenisekTangents,
    /// Tabata's isoparametric P1, with interpolated data
    TabataP1,
    /// Tabata's isoparametric P2, with interpolated data
    TabataP2,
}

impl Scheme {
    pub(crate) fn degree(self) -> usize {
        if self == Self::TabataP2 { 2 } else { 1 }
    }

    pub(crate) fn is_tabata(self) -> bool {
        matches!(self, Self::TabataP1 | Self::TabataP2)
    }

    /// Whether it is solved on the true domain.
    pub(crate) fn is_exact(self) -> bool {
        matches!(self, Self::Krizkova | Self::KrizkovaSine)
    }

    /// As on the command line.
    pub(crate) fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}

/// What the load is tested against in Tabata's schemes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Lumping {
    /// The basis functions themselves
    #[default]
    None,
    /// The indicator of a cell about each vertex (P1) or edge (P2)
    Cells,
    /// The constant 1/3 for each vertex (P1) or edge (P2)
    Constant,
    /// The linear function with the same moments up to degree 1
    Moments,
}
