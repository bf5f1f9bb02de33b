//! What the search hands to the check. Any finite numbers give true bounds; poor ones give wide bounds.

use serde::{Deserialize, Serialize};

use crate::certificate::Doubles;
use crate::constants::bounds;

/// A continuous function, linear or quadratic on each triangle.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Potential {
    pub nodes: Doubles,
    /// For each edge, the value at its middle less the mean of its ends. Empty for a linear function.
    pub bulges: Doubles,
}

/// A Raviart–Thomas field of the lowest order, or of the next.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Flux {
    /// What flows through each edge from its left to its right.
    pub edges: Doubles,
    /// The bulges of a stream function that vanishes at the nodes. Empty for the lowest order.
    pub bulges: Doubles,
}

/// Approximations of u and of k∇u, which span a hypercircle.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Pair {
    pub potential: Potential,
    pub flux: Flux,
}

/// A Raviart–Thomas solution.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Mixed {
    pub edges: Doubles,
    pub triangles: Doubles,
    /// The Crouzeix–Raviart solution for the means of the load, from which it was made.
    pub marini: Doubles,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Witness {
    pub pair: Pair,
    /// A pair for the Dirichlet data alone, where there is a load too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lifting: Option<Pair>,
    /// The values at the nodes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub p1: Option<Doubles>,
    /// The values at the middles of the edges.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cr: Option<Doubles>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rt0: Option<Mixed>,
    /// Bounds the interpolation constants over the mesh, where the a priori bounds apply.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub constants: Option<bounds::Witness>,
}

/// The witness of a certificate: the recipe of the mesh, and the fields on it.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Stored<Recipe, Fields> {
    pub mesh: Recipe,
    pub fields: Fields,
}

impl Witness {
    /// Each array, with `value` if it holds values of u and with `flow` if it holds flows.
    pub fn arrays<T: Copy>(&mut self, value: T, flow: T) -> impl Iterator<Item = (&mut Doubles, T)> {
        let Self { pair, lifting, p1, cr, rt0, constants: _ } = self;
        let pairs = std::iter::once(pair).chain(lifting).flat_map(move |Pair { potential, flux }| {
            [
                (&mut potential.nodes, value),
                (&mut potential.bulges, value),
                (&mut flux.edges, flow),
                (&mut flux.bulges, flow),
            ]
        });
        let mixed = rt0.iter_mut().flat_map(move |Mixed { edges, triangles, marini }| {
            [(edges, flow), (triangles, value), (marini, value)]
        });
        pairs.chain(mixed).chain(p1.iter_mut().chain(cr).map(move |values| (values, value)))
    }
}

impl Pair {
    /// The difference in floating point. It is zero exactly where the true difference is.
    pub fn minus(&self, other: &Self) -> Self {
        let minus = |a: &[f64], b: &[f64]| Doubles(a.iter().zip(b).map(|(x, y)| x - y).collect());
        let ((v, w), (p, q)) = ((&self.potential, &other.potential), (&self.flux, &other.flux));
        Self {
            potential: Potential { nodes: minus(&v.nodes, &w.nodes), bulges: minus(&v.bulges, &w.bulges) },
            flux: Flux { edges: minus(&p.edges, &q.edges), bulges: minus(&p.bulges, &q.bulges) },
        }
    }
}
