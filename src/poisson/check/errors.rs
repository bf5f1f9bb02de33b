//! The errors of the approximations, from one hypercircle.

use super::approximation::Approximation;
use super::circle::{Circle, Equilibrium};
use super::convex::{Convex, Priori};
use super::data::Data;
use super::element::{Element, Field};
use super::shape::{vanishes_at_nodes, vanishes_on_edges};
use super::sums::{larger, norm, root, tally};
use crate::Result;
use crate::arith::Interval;
use crate::poisson::bounds::{Errors, MethodBounds};
use crate::poisson::witness::Potential;

/// The hypercircle of the witness, and where they apply the bounds of a convex domain.
pub(super) struct Gauge<'a> {
    data: &'a Data<'a>,
    v: &'a Potential,
    flux: &'a Equilibrium<'a>,
    circle: &'a Circle,
    /// With a bound of u − v in L², and the gap of v.
    convex: Option<(Convex<'a>, Interval, Interval)>,
    /// For each triangle, its largest share in the bound of a method.
    pub indicators: Vec<f64>,
}

impl<'a> Gauge<'a> {
    pub fn new(
        data: &'a Data,
        v: &'a Potential,
        flux: &'a Equilibrium,
        circle: &'a Circle,
        convex: Option<Convex<'a>>,
    ) -> Self {
        let convex = convex.map(|convex| {
            let (radius, gap) = convex.l2_radius(v, circle.error());
            (convex, radius, gap)
        });
        Self { data, v, flux, circle, convex, indicators: vec![0.0; data.count()] }
    }

    fn is_potential(&self, approximation: Approximation) -> bool {
        matches!(approximation, Approximation::Conforming(nodes) if self.v.bulges.is_empty() && *nodes == *self.v.nodes)
    }

    /// The error in the energy norm, and each triangle's share of its bound.
    fn energy_error(&self, approximation: Approximation) -> (Interval, Vec<f64>) {
        if self.is_potential(approximation) {
            return (self.circle.error(), self.circle.indicators.clone());
        }
        let mut shares = vec![0.0; self.data.count()];
        let [from_centre, from_potential] = tally(&mut shares, |triangle, share| {
            let element = Element::new(self.data, triangle);
            let (w, gradient) = (
                approximation.field(&element),
                Field::from(element.gradient(&element.continuous(&self.v.nodes, &self.v.bulges))),
            );
            let from_centre = element.energy(&(w - (gradient + self.flux.field(&element).0) * 0.5));
            *share = root(from_centre) + 0.5 * self.circle.indicators[triangle];
            [from_centre, element.energy(&(w - gradient))]
        })
        .map(norm);
        let error =
            self.circle.error_at(from_centre).intersect(from_potential + self.circle.error().plus_minus());
        match approximation {
            // A continuous function is a potential itself.
            Approximation::Conforming(nodes) => {
                (error.intersect(self.flux.circle(nodes, &[]).error()), shares)
            }
            _ => (error, shares),
        }
    }

    fn l2_error(&self, approximation: Approximation) -> Option<Interval> {
        let (convex, radius, _) = self.convex.as_ref()?;
        let distance = if self.is_potential(approximation) {
            Interval::ZERO
        } else {
            convex.distance(approximation, self.v)
        };
        Some((distance + *radius).nonnegative())
    }

    /// The a priori bounds, and the L² bound that the same argument gives a posteriori.
    fn a_priori(&self, approximation: Approximation, error: Interval) -> Option<(Priori, Interval)> {
        let (convex, _, gap) = self.convex.as_ref()?;
        match approximation {
            Approximation::Conforming(nodes) if vanishes_at_nodes(self.data, nodes) => {
                Some(convex.conforming(nodes, self.is_potential(approximation).then_some(*gap), error))
            }
            Approximation::Nonconforming(middles) if vanishes_on_edges(self.data, middles) => {
                Some(convex.nonconforming(middles, error))
            }
            Approximation::Mixed(mixed) if vanishes_on_edges(self.data, &mixed.marini) => {
                Some(convex.mixed(mixed)).map(|priori| (priori, priori[1]))
            }
            _ => None,
        }
    }

    fn print(&self, energy: Interval, l2: Option<Interval>) -> Result<Errors> {
        let units = self.data.units;
        let l2_error = l2.map(|l2| units.l2_norm().print(l2)).transpose()?;
        Ok(Errors { energy_error: units.energy_norm().print(energy)?, l2_error })
    }

    pub fn method(&mut self, approximation: Approximation, unknowns: usize) -> Result<MethodBounds> {
        let ((mut energy, shares), mut l2) = (self.energy_error(approximation), self.l2_error(approximation));
        self.indicators
            .iter_mut()
            .zip(shares)
            .for_each(|(indicator, share)| *indicator = larger(*indicator, share));
        let priori = self.a_priori(approximation, energy);
        if let Some(([prior_energy, prior_l2], direct)) = priori {
            energy = energy.intersect(prior_energy);
            l2 = l2.map(|l2| l2.intersect(prior_l2).intersect(direct));
        }
        let Errors { energy_error, l2_error } = self.print(energy, l2)?;
        let a_priori = priori.map(|([energy, l2], _)| self.print(energy, Some(l2))).transpose()?;
        Ok(MethodBounds { l2_error, a_priori, ..MethodBounds::new(unknowns, energy_error) })
    }

    /// The errors of the enriched solution or of the centre.
    pub fn derived(&self, approximation: Approximation) -> Result<Errors> {
        let l2 = if matches!(approximation, Approximation::Centre(..)) {
            None
        } else {
            self.l2_error(approximation)
        };
        self.print(self.energy_error(approximation).0, l2)
    }
}
