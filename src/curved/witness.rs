//! What a search hands to the check. `docs/curved.md` describes it as a part of the certificate.

use serde::{Deserialize, Serialize};

use crate::certificate::{Doubles, Indices};
use crate::poisson::check::Units;

/// Lengths count from `origin`, in `units`. Any choice gives true bounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Scale {
    pub origin: [f64; 2],
    pub units: Units,
}

/// The nodes along one side, from its parameter 0 to 1.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Chain {
    pub nodes: Indices,
    pub parameters: Doubles,
}

/// A mesh that claims to tile a curved domain.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Layout {
    /// x and y of each node. A node of a chain lies on its side, whatever stands here.
    pub points: Doubles,
    /// Three nodes each, counter-clockwise. The first is the cusp, or faces the edge on a side.
    pub triangles: Indices,
    /// For each side of the domain, then each other side of a region.
    pub chains: Vec<Chain>,
}

impl Layout {
    #[inline]
    pub fn points(&self) -> &[[f64; 2]] {
        self.points.as_chunks().0
    }

    #[inline]
    pub fn triangles(&self) -> &[[u32; 3]] {
        self.triangles.as_chunks().0
    }
}

/// A Raviart–Thomas field. Each edge has as many numbers as the degree of the scheme: the flux
/// through it to the right, going from its lower node to its higher, and the slope of that flux.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Flux {
    pub edges: Doubles,
    /// For each cell with an edge on a side, its own outward numbers for the chord of that edge.
    pub chords: Doubles,
    /// Two for each cell, at degree 2.
    pub interior: Doubles,
}

/// A function and a flux for one set of data.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Pair {
    /// At the nodes and, at degree 2, then at the middles of the edges.
    pub values: Doubles,
    pub flux: Flux,
}

impl Pair {
    /// The difference, with each number rounded to the nearest.
    pub fn minus(&self, other: &Self) -> Self {
        let minus = |a: &Doubles, b: &Doubles| Doubles(a.iter().zip(b.iter()).map(|(a, b)| a - b).collect());
        Self {
            values: minus(&self.values, &other.values),
            flux: Flux {
                edges: minus(&self.flux.edges, &other.flux.edges),
                chords: minus(&self.flux.chords, &other.flux.chords),
                interior: minus(&self.flux.interior, &other.flux.interior),
            },
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Witness {
    /// Everything else is in these coordinates and units.
    pub scale: Scale,
    pub mesh: Layout,
    pub solution: Pair,
    /// A pair of the second order, which encloses the error from both sides.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sharp: Option<Pair>,
    /// The pair for the Dirichlet data alone, which narrows the energy when there is a load too.
    /// It has the order of `sharp`, if that is present.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lift: Option<Pair>,
}
