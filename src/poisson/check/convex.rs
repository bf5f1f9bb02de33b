//! The bounds that need |u|₂ ≤ ‖Δu‖: all a priori bounds, and those in L². See `proofs/convex.md`.
//!
//! Everything here is for −Δu = f/k, with unweighted norms, until [`Convex::weighted`].

use std::array::from_fn;

use super::approximation::Approximation;
use super::circle::up_to;
use super::data::Data;
use super::element::{Element, Field, Linear, Quadratic, sum};
use super::sums::{norm, scatter, total};
use crate::arith::{Ball, Interval, Real, Ring};
use crate::constants::{Constant, bounds};
use crate::poisson::witness::{Mixed, Potential, Witness};

/// The proof that the domain is convex, u = 0 on its boundary and k is one number.
pub(crate) struct Setting<'a> {
    data: &'a Data<'a>,
    k: Interval,
}

/// What the bounds in that setting are made of.
pub(super) struct Convex<'a> {
    data: &'a Data<'a>,
    k: Interval,
    /// ‖f‖/k and ‖f − f̄‖/k.
    load: Interval,
    oscillation: Interval,
    /// The Friedrichs constant of the bounding box.
    friedrichs: Interval,
    /// The largest values over the mesh. Those that no method needs are undefined.
    cl1: Interval,
    c0: Interval,
    cf: Interval,
    c4: Interval,
    c5: Interval,
}

/// A priori bounds in the energy norm and in L².
pub(super) type Priori = [Interval; 2];

/// A residual, and the diagonal of a matrix below the mass matrix.
#[derive(Clone, Copy, Default)]
struct Residual(Ball, Ball);

impl std::ops::AddAssign for Residual {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = Self(self.0 + other.0, self.1 + other.1);
    }
}

impl<'a> Setting<'a> {
    /// # Errors
    /// The hypothesis that fails.
    pub fn prove(data: &'a Data) -> Result<Self, &'static str> {
        if !data.mesh.is_convex() {
            return Err("the domain is not proved convex");
        }
        if data.boundary.has_values || data.boundary.neumann().next().is_some() {
            return Err("they need u = 0 on the whole boundary");
        }
        Ok(Self { data, k: data.conductivity.uniform.ok_or("they need one constant k")? })
    }

    /// The constants that the methods of a witness need, in the order of the fields of [`Convex`].
    pub fn wanted(witness: &Witness) -> &'static [Constant] {
        const ALL: [Constant; 5] = [Constant::CL1, Constant::C0, Constant::CF, Constant::C4, Constant::C5];
        match (&witness.cr, &witness.rt0) {
            (Some(_), _) => &ALL,
            (None, Some(_)) => &ALL[..3],
            (None, None) => &ALL[..1],
        }
    }

    /// A count of triangles, and those triangles. Each triangle of the mesh is congruent to one of them.
    pub fn shapes(&self) -> (usize, impl Fn(usize) -> bounds::Element + Sync) {
        let run = self.data.mesh.congruent_run();
        (self.data.count() / run, move |index| {
            let [_, from_last, to_next] = self.data.sides(index * run);
            bounds::Element::new([[Ball::ZERO; 2], to_next, from_last.map(|part| -part)])
        })
    }
}

impl<'a> Convex<'a> {
    /// # Errors
    /// The hypothesis that fails.
    pub fn prove(data: &'a Data, witness: &Witness) -> Result<Self, &'static str> {
        let setting = Setting::prove(data)?;
        let (k, (count, shape)) = (setting.k, setting.shapes());
        let maxima = |constants| bounds::maxima(count, &shape, Setting::wanted(witness), constants).ok();
        let largest = witness.constants.as_ref().and_then(maxima);
        let largest = largest
            .filter(|largest| largest.iter().all(|found| found.0.is_bounded()))
            .ok_or("a triangle is too flat for its constants to be bounded")?;
        let [cl1, c0, cf, c4, c5] = from_fn(|i| largest.get(i).map_or(Interval::UNDEFINED, |found| found.0));
        let [load, oscillation] = total(data.count(), |triangle| {
            let (f, area) = (data.f(triangle), Element::new(data, triangle).area);
            [f.norm(), f.beyond(0)].map(|size| Ball::point(size).sqr() * area)
        })
        .map(|square| norm(square) / k);
        let [width, height] =
            data.mesh.bounding_box().map(|range| data.units.length.reduce(Interval::point(range.width())));
        let friedrichs = ((width.recip().sqr() + height.recip().sqr()).sqrt() * Interval::PI).recip();
        Ok(Self { data, k, load, oscillation, friedrichs, cl1, c0, c4, c5, cf })
    }

    fn weighted(&self, energy: Interval, l2: Interval) -> Priori {
        [up_to(energy * self.k.sqrt()), up_to(l2)]
    }

    /// Bounds ‖r‖, where r represents the residual on the unknowns that are `free`.
    fn residual(
        &self,
        size: usize,
        free: impl Fn(u32) -> bool + Sync,
        local: impl Fn(&Element) -> ([u32; 3], [Residual; 3]) + Sync,
    ) -> Interval {
        let mut residuals = vec![Residual::default(); size];
        scatter(&mut residuals, self.data.count(), |triangle| local(&Element::new(self.data, triangle)));
        let [square] = total(size, |i| {
            [if free(i as u32) { residuals[i].0.sqr() / residuals[i].1 } else { Ball::ZERO }]
        });
        norm(square) / self.k
    }

    /// For each corner i, the mean over the triangle of fλᵢ − k∇v·∇λᵢ, where `load` is the mean of fλᵢ.
    fn corner_residuals(&self, element: &Element, v: &Quadratic, load: impl Fn(usize) -> Ball) -> [Ball; 3] {
        let (gradient, k) = (element.gradient(v).0, Ball::from(self.k));
        let [x, y] =
            gradient.map(|values| k * if v.bulges.is_some() { sum(values) / 3.0 } else { values[0] });
        from_fn(|i| load(i) - (x * element.slope(i)[0] + y * element.slope(i)[1]))
    }

    /// Bounds the distance of the Ritz projection of v, which vanishes on the boundary, from the exact P1 solution.
    fn conforming_gap(&self, nodes: &[f64], bulges: &[f64]) -> Interval {
        let local = |element: &Element| {
            let means = self.corner_residuals(element, &element.continuous(nodes, bulges), |i| {
                self.data.load(element.index, i)
            });
            let mass = element.area / 12.0;
            (element.nodes(), means.map(|mean| Residual(mean * element.area, mass)))
        };
        self.friedrichs
            * self.residual(nodes.len(), |node| self.data.boundary.fixed.value(node).is_none(), local)
    }

    /// The Friedrichs constant of the Crouzeix–Raviart space.
    fn broken_friedrichs(&self) -> Interval {
        self.friedrichs + self.cf + self.c0
    }

    /// Bounds the distance from the exact Crouzeix–Raviart solution, for the load f or for its means.
    fn nonconforming_gap(&self, middles: &[f64], of_means: bool) -> Interval {
        let local = |element: &Element| {
            let mean = self.data.mean(element.index);
            let load = |i: usize| if of_means { mean / 3.0 } else { self.data.load(element.index, i) };
            let (means, mass) =
                (self.corner_residuals(element, &element.nonconforming(middles), load), element.area / 3.0);
            (element.edges(), means.map(|corner| Residual((mean - corner * 2.0) * element.area, mass)))
        };
        self.broken_friedrichs()
            * self.residual(middles.len(), |edge| !self.data.mesh.is_boundary(edge), local)
    }

    /// Bounds ‖u − v‖, given the energy error of v, which vanishes on the boundary. Also returns the gap of v.
    pub fn l2_radius(&self, v: &Potential, error: Interval) -> (Interval, Interval) {
        let gap = self.conforming_gap(&v.nodes, &v.bulges);
        ((self.cl1 * error / self.k.sqrt() + self.friedrichs * gap).plus_minus(), gap)
    }

    /// The L² distance between an approximation and v.
    pub fn distance(&self, approximation: Approximation, v: &Potential) -> Interval {
        let [square] = total(self.data.count(), |triangle| {
            let element = Element::new(self.data, triangle);
            [approximation.function(&element).squared_distance(&element.continuous(&v.nodes, &v.bulges))
                * element.area]
        });
        norm(square)
    }

    /// The a priori bounds of a P1 function that vanishes on the boundary, and the L² bound from its energy error.
    pub fn conforming(&self, nodes: &[f64], gap: Option<Interval>, error: Interval) -> (Priori, Interval) {
        let gap = gap.unwrap_or_else(|| self.conforming_gap(nodes, &[]));
        let (exact, l2) =
            (self.cl1 * self.load, |energy: Interval| self.cl1 * energy + self.friedrichs * gap);
        (self.weighted((exact.sqr() + gap.sqr()).sqrt(), l2(exact)), up_to(l2(error / self.k.sqrt())))
    }

    /// The same for Crouzeix–Raviart: Liu and Kikuchi's (8) and (13).
    pub fn nonconforming(&self, middles: &[f64], error: Interval) -> (Priori, Interval) {
        let gap = self.nonconforming_gap(middles, false);
        let exact =
            ((self.c4 * self.load).sqr() + (self.cf * self.load + self.c0 * self.oscillation).sqr()).sqrt();
        let l2 = |energy: Interval| {
            let linear =
                (self.c4 + self.cf) * energy + self.c4 * self.cf * self.load + self.c5 * self.oscillation;
            (linear + (linear.sqr() + (self.c0 * energy).sqr() * 4.0).sqrt()) * 0.5
                + self.broken_friedrichs() * gap
        };
        (self.weighted(exact + gap, l2(exact)), up_to(l2(error / self.k.sqrt() + gap)))
    }

    /// The a priori bounds for Raviart–Thomas, through the distance from Marini's formulas.
    pub fn mixed(&self, mixed: &Mixed) -> Priori {
        let gap = self.nonconforming_gap(&mixed.marini, true);
        let [of_flux, of_means] = total(self.data.count(), |triangle| {
            let element = Element::new(self.data, triangle);
            let (star, mean) = (element.nonconforming(&mixed.marini), self.data.mean(triangle));
            let bubble = element.field(Linear::from_fn(|axis, i| element.spoke(i)[axis] * mean * -0.5));
            let flux =
                Field::from(element.gradient(&star)) + bubble - Approximation::Mixed(mixed).field(&element);
            [
                element.energy(&flux),
                (element.marini_mean(&star, mean) - mixed.triangles[triangle]).sqr() * element.area,
            ]
        })
        .map(norm);
        let exact = self.cf * self.load;
        let (from_means, of_exact_means) = (
            self.c0 * self.friedrichs * self.load,
            self.cf * exact + self.c0 * self.friedrichs * self.oscillation,
        );
        let l2 =
            (from_means.sqr() + (of_exact_means + self.broken_friedrichs() * gap + of_means).sqr()).sqrt();
        self.weighted(exact + gap + of_flux / self.k.sqrt(), l2)
    }
}
