//! What is proved about interpolation, on one element or on a mesh.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::Enclosure;

/// An interpolant, with the theorem that bounds its error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// Linear along each ray from the apex, and in the angle along an arc.
    Krizkova,
    /// The same with her sine basis along the arc.
    KrizkovaSine,
    /// Linear along each ray from the apex, and in the parameter of a curve that is no arc.
    Fan,
    /// The linear function with the values at the vertices.
    Zenisek,
    /// Ženíšek's quadratic cusp element.
    ZenisekQuadratic,
    /// Ženíšek's cubic cusp element.
    ZenisekCubic,
    /// The linear function, by Lemma 3.6 of Hara and Mizumoto.
    HaraMizumoto,
    /// The linear function, by the lemma of Bramble and Zlámal with the triangle's own constant.
    BrambleZlamal,
}

use Kind::*;

impl Kind {
    pub(super) const ALL: [Self; 8] =
        [Krizkova, KrizkovaSine, Fan, Zenisek, ZenisekQuadratic, ZenisekCubic, HaraMizumoto, BrambleZlamal];

    /// Its key in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Krizkova => "krizkova",
            KrizkovaSine => "krizkova_sine",
            Fan => "fan",
            Zenisek => "zenisek",
            ZenisekQuadratic => "zenisek_quadratic",
            ZenisekCubic => "zenisek_cubic",
            HaraMizumoto => "hara_mizumoto",
            BrambleZlamal => "bramble_zlamal",
        }
    }

    pub(super) fn degree(self) -> i32 {
        match self {
            ZenisekQuadratic => 2,
            ZenisekCubic => 3,
            _ => 1,
        }
    }

    /// The orders of the derivatives whose bounds it needs.
    pub(super) fn orders(self) -> std::ops::RangeInclusive<usize> {
        let highest = self.degree() as usize + 1;
        match self {
            KrizkovaSine => 0..=highest,
            Krizkova | Fan => 1..=highest,
            _ => highest..=highest,
        }
    }
}

/// Each enclosure runs from 0 to a proved bound of the error f − If.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The largest |f − If|.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Enclosure>,
    /// The largest size of either partial derivative.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gradient: Option<Enclosure>,
    /// The L² norm.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub l2: Option<Enclosure>,
    /// The L² norm of the gradient.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub h1: Option<Enclosure>,
    /// For a given function.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub true_error: Option<TrueError>,
}

/// The error of a given function, enclosed from both sides.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TrueError {
    /// As [`Estimate::value`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Enclosure>,
    /// As [`Estimate::gradient`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gradient: Option<Enclosure>,
    /// As [`Estimate::h1`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub h1: Option<Enclosure>,
}

/// Whether a condition holds. Over several elements the last in this order counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// There is no element of the kind that it is about.
    Vacuous,
    /// It holds. Numbers that agree to 128 bits count as equal.
    Proved,
    /// The enclosures are too wide to tell.
    Undecided,
    /// It does not hold.
    Failed,
}

impl Verdict {
    pub(super) fn word(self) -> &'static str {
        ["vacuous", "proved", "undecided", "failed"][self as usize]
    }
}

/// One of Křížková's conditions, or a consequence that she draws from them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Condition {
    /// `1` to `5`, then `arc`, `diameter` and `m`.
    pub name: &'static str,
    /// What it asks.
    #[serde(skip)]
    pub statement: &'static str,
    /// Whether every element meets it.
    pub verdict: Verdict,
}

/// Křížková's conditions, for an angle and a radius.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Conditions {
    /// α, in radians.
    pub alpha: Enclosure,
    /// R.
    pub radius: Enclosure,
    /// In her order.
    pub list: Vec<Condition>,
}

/// Which form of a paper's constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Version {
    /// As in the paper.
    Printed,
    /// As its steps give them.
    Corrected,
}

/// The value of a paper's formula, which is a bound only if `proved` says so.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Published {
    /// The interpolant that it is about.
    pub estimate: Kind,
    /// The form of the constants.
    pub version: Version,
    /// Whether both numbers are proved to be bounds here.
    pub proved: bool,
    /// The formula for |f − If|.
    pub value: Enclosure,
    /// The formula for each partial derivative.
    pub gradient: Enclosure,
}

/// The interpolation errors on one element, or on a mesh.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Interpolation {
    /// The longest distance between the vertices of an element.
    pub d: Enclosure,
    /// `M0` to `M4`: the given bounds, or the largest partial derivatives of the given function.
    pub derivatives: BTreeMap<String, Enclosure>,
    /// The sharpest proved bounds, for each interpolant that the shapes allow.
    pub estimates: BTreeMap<Kind, Estimate>,
    /// If the curved sides are arcs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conditions: Option<Conditions>,
    /// The papers' own constants, where their conditions hold.
    pub published: Vec<Published>,
    /// The result that holds this takes both lists over.
    #[serde(skip)]
    pub(crate) hypotheses: Vec<String>,
    #[serde(skip)]
    pub(crate) notes: Vec<String>,
}

impl Interpolation {
    pub(super) fn new(d: Enclosure) -> Self {
        let (derivatives, estimates, published, hypotheses, notes) = Default::default();
        Self { d, derivatives, estimates, conditions: None, published, hypotheses, notes }
    }
}
