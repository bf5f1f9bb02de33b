//! The names of the constants, and what each one bounds.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::report::Cell;
use crate::{Error, Result};

/// A constant of a triangle OAB with edges e1 = OA, e2 = OB and e3 = AB.
///
/// Norms are those of L², and |v|₂² counts the mixed derivative twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Constant {
    /// The best C in ‖v‖ ≤ C |v|₁, for v with mean zero.
    C0,
    /// The same, for mean zero on e1.
    C1,
    /// The same, for mean zero on e2.
    C2,
    /// The same, for mean zero on e3.
    C3,
    /// The same, for mean zero on e1 and on e2.
    C12,
    /// The same, for mean zero on every edge.
    C123,
    /// The best C in |v|₁ ≤ C |v|₂, for mean zero on every edge: Crouzeix–Raviart interpolation.
    C4,
    /// The best C in ‖v‖ ≤ C |v|₂, for mean zero on every edge.
    C5,
    /// Liu and Kikuchi's first factor in ‖q − Πq‖ ≤ C6 |q|₁ + C7 ‖div q‖, for the Fortin operator Π.
    C6,
    /// Their second factor.
    C7,
    /// The best C in ‖q − Πq‖ ≤ C |q|₁.
    CF,
    /// The best C in ‖v‖ ≤ C |v|₂, for v that vanishes at the vertices: Lagrange interpolation.
    CL0,
    /// The best C in |v|₁ ≤ C |v|₂, for v that vanishes at the vertices.
    CL1,
    /// Bramble and Zlámal's (CL1 · sin θ / diameter)², with θ the smallest angle.
    B,
}

use Constant::*;

impl Constant {
    /// Every constant, in the order of a table.
    pub const ALL: [Self; 14] = [C0, C1, C2, C3, C12, C123, C4, C5, C6, C7, CF, CL0, CL1, B];

    /// Its key in JSON.
    pub fn name(self) -> &'static str {
        ["C0", "C1", "C2", "C3", "C12", "C123", "C4", "C5", "C6", "C7", "CF", "CL0", "CL1", "B"]
            [self as usize]
    }

    /// The power of the length with which it scales.
    pub(crate) fn power(self) -> i32 {
        match self {
            B => 0,
            C5 | CL0 => 2,
            _ => 1,
        }
    }

    /// The constants that it is computed from, each the root of an eigenvalue.
    pub(crate) fn sources(self) -> Vec<Self> {
        match self {
            C6 => vec![C1, C2],
            C7 => vec![],
            B => vec![CL1],
            _ => vec![self],
        }
    }

    /// The factors of the simpler bound that Liu and Kikuchi use in its place.
    pub(crate) fn simpler(self) -> Option<&'static [Self]> {
        match self {
            C4 => Some(&[C0]),
            C5 => Some(&[C0, C12]),
            _ => None,
        }
    }

    pub(crate) fn tex(self) -> String {
        if self == B { "B".into() } else { format!("C_{{{}}}", &self.name()[1..]) }
    }

    pub(crate) fn symbol(self) -> Cell {
        Cell::math(self.name(), self.tex())
    }

    /// The inequality in which it stands.
    pub(crate) fn inequality(self) -> Cell {
        let (name, tex) = (self.name(), self.tex());
        match self {
            C4 | CL1 => Cell::math(format!("|v|₁ ≤ {name} |v|₂"), format!("|v|_1 \\le {tex} |v|_2")),
            C5 | CL0 => Cell::math(format!("‖v‖ ≤ {name} |v|₂"), format!("\\|v\\| \\le {tex} |v|_2")),
            C6 | C7 => Cell::math(
                "‖q − Πq‖ ≤ C6 |q|₁ + C7 ‖div q‖",
                "\\|q - \\Pi q\\| \\le C_6 |q|_1 + C_7 \\|\\mathrm{div}\\, q\\|",
            ),
            CF => Cell::math("‖q − Πq‖ ≤ CF |q|₁", "\\|q - \\Pi q\\| \\le C_F |q|_1"),
            B => Cell::math(
                "|v|₁² ≤ B (diam/sin θmin)² |v|₂²",
                "|v|_1^2 \\le B (\\mathrm{diam}/\\sin\\theta_{\\min})^2 |v|_2^2",
            ),
            _ => Cell::math(format!("‖v‖ ≤ {name} |v|₁"), format!("\\|v\\| \\le {tex} |v|_1")),
        }
    }

    /// The functions for which the inequality holds.
    pub(crate) fn condition(self) -> &'static str {
        match self {
            C0 => "mean 0 on the triangle",
            C1 => "mean 0 on OA",
            C2 => "mean 0 on OB",
            C3 => "mean 0 on AB",
            C12 => "mean 0 on OA and on OB",
            C123 | C4 | C5 => "mean 0 on each edge",
            C6 | C7 | CF => "Π the Fortin interpolant",
            CL0 | CL1 | B => "0 at each vertex",
        }
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Constant {
    type Err = Error;
    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|constant| constant.name().eq_ignore_ascii_case(name.trim()));
        found.ok_or_else(|| Error::unknown("constant", name, Self::ALL.map(Self::name)))
    }
}
