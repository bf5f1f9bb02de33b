//! What the search hands to the check. `docs/modulus.md` gives its stored form.

use serde::{Deserialize, Serialize};

use crate::arith::{BigInterval, Ring};
use crate::certificate::{Doubles, Indices};

/// The highest degree of the polynomials.
pub(super) const MAX_DEGREE: usize = 24;

/// Two functions on one mesh.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Witness {
    pub mesh: Mesh,
    pub degree: usize,
    pub primal: Function,
    pub conjugate: Function,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Mesh {
    pub nodes: Vec<Node>,
    /// Three nodes for each element, counterclockwise from its apex.
    pub triangles: Indices,
    /// One for each vertex of the surface.
    pub fans: Vec<Fan>,
}

/// Sides run with the domain on their left, and coordinates are those of the surface's frame.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Node {
    Vertex(usize),
    /// A side and a parameter: between 0 and 1, or on a ray the distance from its foot, which is
    /// negative if the ray comes from infinity.
    Side(usize, Fixed),
    /// A sheet and a point.
    Inner(usize, Fixed, Fixed),
}

/// The elements at a vertex are centre + v^±exponent · ρ(u), with the minus sign at infinity.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Fan {
    pub exponent: f64,
    /// Only for a vertex at infinity; any other is its own centre.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub centre: Option<[Fixed; 2]>,
}

/// The coefficients of a continuous function.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Function {
    /// One for each node, counting glued nodes once.
    pub nodes: Doubles,
    /// degree − 1 for each edge.
    pub edges: Doubles,
    /// (degree − 1)² for each element.
    pub cells: Doubles,
}

/// A multiple of 2⁻⁹⁶. Layers round a corner get far finer than doubles could place them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(super) struct Fixed(pub i128);

impl Fixed {
    const BITS: u32 = 96;
    const UNIT: f64 = (1u128 << Self::BITS) as f64;
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1 << Self::BITS);

    pub fn near(x: f64) -> Self {
        Self((x * Self::UNIT) as i128)
    }

    pub fn near_big(x: &BigInterval) -> Self {
        Self((x.mid() << Self::BITS).to_integer().and_then(|whole| whole.to_i128()).unwrap_or(0))
    }

    pub fn approx(self) -> f64 {
        self.0 as f64 / Self::UNIT
    }

    pub fn exact(self, bits: u32) -> BigInterval {
        let whole = BigInterval::around(self.0, bits);
        &whole * &whole.lift(1.0 / Self::UNIT)
    }

    pub fn halfway(self, other: Self) -> Self {
        Self(self.0.midpoint(other.0))
    }

    /// About this fraction of the way to `other`.
    pub fn towards(self, other: Self, fraction: f64) -> Self {
        Self(self.0 + ((other.0 - self.0) as f64 * fraction) as i128)
    }
}

impl From<Fixed> for String {
    fn from(x: Fixed) -> Self {
        x.0.to_string()
    }
}

impl TryFrom<String> for Fixed {
    type Error = &'static str;
    fn try_from(text: String) -> Result<Self, Self::Error> {
        // The bound keeps sums and differences from overflowing.
        let whole = text.parse().ok().filter(|whole: &i128| whole.unsigned_abs() < 1 << 126);
        whole.map(Self).ok_or("a coordinate is not a whole number below 2^126")
    }
}
