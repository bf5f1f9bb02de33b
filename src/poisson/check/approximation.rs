//! The computed functions whose errors are bounded.

use std::array::from_fn;

use super::element::{Element, Field, Quadratic, sum};
use crate::arith::Ball;
use crate::poisson::witness::{Mixed, Witness};

#[derive(Clone, Copy)]
pub(crate) enum Approximation<'a> {
    /// P1, from its values at the nodes.
    Conforming(&'a [f64]),
    /// Crouzeix–Raviart, from its values at the middles of the edges.
    Nonconforming(&'a [f64]),
    Mixed(&'a Mixed),
    /// The piecewise quadratic with the flux and the means of the mixed solution, for a k that is constant on each triangle.
    Enriched(&'a Mixed),
    /// The mean of the P1 gradient and the mixed field. It is the gradient of no function.
    Centre(&'a [f64], &'a Mixed),
}

impl<'a> Approximation<'a> {
    /// The solutions of the three methods, as far as they are present.
    pub fn methods(witness: &'a Witness) -> Vec<Self> {
        let all = [
            witness.p1.as_deref().map(Self::Conforming),
            witness.cr.as_deref().map(Self::Nonconforming),
            witness.rt0.as_ref().map(Self::Mixed),
        ];
        all.into_iter().flatten().collect()
    }

    /// What stands for ∇u.
    #[inline]
    pub fn field(self, element: &Element) -> Field {
        match self {
            Self::Conforming(nodes) => element.gradient(&element.continuous(nodes, &[])).into(),
            Self::Nonconforming(middles) => element.gradient(&element.nonconforming(middles)).into(),
            Self::Mixed(mixed) | Self::Enriched(mixed) => element.field(element.lowest_flux(&mixed.edges)),
            Self::Centre(nodes, mixed) => {
                (Self::Conforming(nodes).field(element) + Self::Mixed(mixed).field(element)) * 0.5
            }
        }
    }

    /// What stands for u. For the centre it is the P1 solution.
    pub fn function(self, element: &Element) -> Quadratic {
        match self {
            Self::Conforming(nodes) | Self::Centre(nodes, _) => element.continuous(nodes, &[]),
            Self::Nonconforming(middles) => element.nonconforming(middles),
            Self::Mixed(mixed) => Quadratic::linear([mixed.triangles[element.index].into(); 3]),
            Self::Enriched(mixed) => {
                let gradient = self.field(element).gradient.0;
                // The derivative along side i, at the corner `at`.
                let along = |i: usize, at: usize| {
                    gradient[0][at % 3] * element.sides[i][0] + gradient[1][at % 3] * element.sides[i][1]
                };
                let rise = |i: usize| (along(i, i + 1) + along(i, i + 2)) * 0.5;
                let (corners, bulges) =
                    ([Ball::ZERO, rise(2), -rise(1)], from_fn(|i| (along(i, i + 1) - along(i, i + 2)) / 8.0));
                let offset = mixed.triangles[element.index] - (sum(corners) + sum(bulges)) / 3.0;
                Quadratic { corners: corners.map(|value| value + offset), bulges: Some(bulges) }
            }
        }
    }
}
