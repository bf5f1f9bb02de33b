//! The hypercircle of a potential and a flux. See `proofs/hypercircle.md`.

use std::array::from_fn;

use super::data::{Data, Part};
use super::element::{Element, Field, Linear, Quadratic, dot, sum};
use super::sums::{larger, norm, plus, root, tally};
use crate::arith::{Ball, Interval, Real, Ring};
use crate::constants::bounds::POINCARE;
use crate::geometry::mesh::NONE;
use crate::poisson::witness::{Flux, Potential};

/// Exceeds 1/π.
const WIRTINGER: f64 = std::f64::consts::FRAC_1_PI.next_up();

/// A flux, with a bound of what it lacks to be in equilibrium.
pub(super) struct Equilibrium<'a> {
    data: &'a Data<'a>,
    part: Part,
    flux: &'a Flux,
    /// For each triangle, the sum of the sizes of the corrections on its edges.
    corrections: Vec<f64>,
}

/// The sums of the theorem, for a potential v and a flux σ. The names are those of the proof.
pub(super) struct Circle {
    /// D, the distance of ∇v from k⁻¹σ.
    diameter: Interval,
    rho: Interval,
    eta: Interval,
    zeta: Interval,
    /// a(v, v) and ℓ(v).
    stiffness: Interval,
    work: Interval,
    /// Bounds a(v, z), where z extends the error of the Dirichlet values.
    coupling: Interval,
    /// The norm of the centre.
    centre: Interval,
    /// Each triangle's share of the bound of the error of v.
    pub indicators: Vec<f64>,
}

/// k⁻¹σ up to its linear part, and a bound of the norm of the rest.
///
/// A flux of the second order includes the bubbles whose divergence cancels the linear part of f.
#[inline]
pub(crate) fn flux_field(
    data: &Data,
    part: Part,
    element: &Element,
    flows: &[f64],
    bulges: &[f64],
) -> (Field, f64) {
    let lowest = element.lowest_flux(flows);
    if bulges.is_empty() {
        return (element.field(lowest), 0.0);
    }
    let linear = lowest + element.curl(bulges);
    if part == Part::Lifting {
        return (element.field(linear), 0.0);
    }
    let loads: [Ball; 3] = from_fn(|i| data.f(element.index).load(i));
    let t: [[Ball; 3]; 2] =
        from_fn(|axis| from_fn(|i| (loads[(i + 2) % 3] - loads[(i + 1) % 3]) * element.sides[i][axis] * 4.0));
    let bubbles = Linear::from_fn(|axis, i| (sum(t[axis]) * 3.0 - t[axis][i] * 4.0) / 20.0);
    let rest =
        |axis: usize| (dot(t[axis], t[axis]) * 8.0 - sum(t[axis]).sqr()) * element.k.inverse[axis].most();
    (element.field(linear + bubbles), root((rest(0) + rest(1)) * element.area / 3600.0))
}

impl<'a> Equilibrium<'a> {
    pub fn new(data: &'a Data, part: Part, flux: &'a Flux) -> Self {
        let defects = data.defects(part, &flux.edges);
        let mut corrections: Vec<f64> = defects.iter().map(|defect| defect.mag()).collect();
        let mut add = |triangle: u32, size: Ball| {
            corrections[triangle as usize] = plus(corrections[triangle as usize], size.mag())
        };
        for link in data.forest.links.iter().filter(|link| link.parent != NONE) {
            add(link.parent, defects[link.triangle as usize]);
        }
        for side in &data.boundary.sides {
            if let Some(leak) = data.leak(part, side.edge, &flux.edges) {
                add(data.mesh.edge_triangles()[side.edge as usize][0], leak);
            }
        }
        Self { data, part, flux, corrections }
    }

    #[inline]
    pub fn field(&self, element: &Element) -> (Field, f64) {
        flux_field(self.data, self.part, element, &self.flux.edges, &self.flux.bulges)
    }

    /// ρ on one triangle, but for the quadratic part of the flux.
    #[inline]
    fn residual(&self, element: &Element) -> f64 {
        let (diameter, size) = (Ball::point(element.diameter()), element.area.sqrt());
        let mut rho = diameter * self.corrections[element.index] / (size * 2.0);
        if self.part != Part::Lifting {
            rho += diameter
                * POINCARE
                * size
                * self.data.f(element.index).beyond(usize::from(!self.flux.bulges.is_empty()));
        }
        for side in element
            .edges()
            .iter()
            .filter_map(|&edge| self.data.boundary.side(edge))
            .filter(|side| !side.is_dirichlet)
        {
            let slope = self
                .flux
                .bulges
                .get(side.edge as usize)
                .map_or(Ball::ZERO, |&bulge| Ball::point(bulge) * -4.0 / side.length);
            let gap =
                if self.part == Part::Lifting { Default::default() } else { side.trace }.distance(slope);
            rho += side.length * gap * diameter / size * root(Ball::point(POINCARE) * (Ball::ONE + POINCARE));
        }
        rho.mag()
    }

    /// ζ on one triangle: bounds the energy norm of an extension of the Dirichlet data less v.
    #[inline]
    fn extension(&self, element: &Element, v: &Quadratic) -> f64 {
        let (boundary, is_zero) = (&self.data.boundary, self.part == Part::Load);
        let fixed = element.nodes().map(|node| boundary.fixed.value(node));
        if fixed.iter().all(Option::is_none) {
            return 0.0;
        }
        let misses = from_fn(|i| {
            fixed[i].map_or(Ball::ZERO, |value| if is_zero { Ball::ZERO } else { value } - v.corners[i])
        });
        let mut zeta =
            Ball::point(root(element.energy(&element.gradient(&Quadratic::linear(misses)).into())));
        let steepness = |i: usize| {
            let [x, y] = element.slope(i % 3);
            root((x.sqr() * element.k.direct[0].most() + y.sqr() * element.k.direct[1].most()) * element.area)
        };
        for (i, edge) in element.edges().into_iter().enumerate() {
            if let Some(side) = boundary.side(edge).filter(|side| side.is_dirichlet) {
                let slope = v.bulges.map_or(Ball::ZERO, |bulges| bulges[i] * -2.0);
                let gap = if is_zero { Default::default() } else { side.trace }.distance(slope);
                zeta += (Ball::point(steepness(i)) * WIRTINGER + larger(steepness(i + 1), steepness(i + 2)))
                    * gap
                    * 2.0;
            }
        }
        zeta.mag()
    }

    /// ℓ(v) on one triangle and its Neumann edges.
    #[inline]
    fn work(&self, element: &Element, v: &Quadratic) -> Ball {
        let loads = |first: usize| from_fn(|i| self.data.load(element.index, first + i));
        let inside = dot(loads(0), v.corners);
        let mut work = v.bulges.map_or(inside, |bulges| inside + dot(loads(3), bulges)) * element.area;
        for (i, edge) in element.edges().into_iter().enumerate() {
            if let Some(side) = self.data.boundary.side(edge).filter(|side| !side.is_dirichlet) {
                work += dot(
                    side.loads(),
                    [v.corners[(i + 1) % 3], v.corners[(i + 2) % 3], v.bulges.unwrap_or_default()[i]],
                );
            }
        }
        work
    }

    /// The circle of this flux and the potential with these values at the nodes, and these bulges if there are any.
    pub fn circle(&self, nodes: &[f64], bulges: &[f64]) -> Circle {
        self.circle_of(|element| element.continuous(nodes, bulges))
    }

    /// The same for the exact difference of two potentials.
    pub fn circle_of_difference(&self, v: &Potential, w: &Potential) -> Circle {
        self.circle_of(|element| {
            element.continuous(&v.nodes, &v.bulges).minus(&element.continuous(&w.nodes, &w.bulges))
        })
    }

    fn circle_of(&self, potential: impl Fn(&Element) -> Quadratic + Sync) -> Circle {
        let mut indicators = vec![0.0; self.data.count()];
        let [diameter, rho, eta, zeta, stiffness, work, coupling, centre] =
            tally(&mut indicators, |triangle, indicator| {
                let element = Element::new(self.data, triangle);
                let v = potential(&element);
                let (gradient, (flux, rest)) = (Field::from(element.gradient(&v)), self.field(&element));
                let (gap, stiffness) = (element.energy(&(gradient - flux)), element.energy(&gradient));
                let (rho, zeta) = (
                    Ball::point(plus(self.residual(&element), rest)),
                    Ball::point(self.extension(&element, &v)),
                );
                let (eta, centre) = (rho + root(gap), element.energy(&(gradient + flux)) * 0.25);
                *indicator = (eta.mid() * eta.mid() + zeta.mid() * zeta.mid()).sqrt();
                [
                    gap,
                    rho.sqr(),
                    eta.sqr(),
                    zeta.sqr(),
                    stiffness,
                    self.work(&element, &v),
                    zeta * root(stiffness),
                    centre,
                ]
            });
        let [diameter, rho, eta, zeta, centre] = [diameter, rho, eta, zeta, centre].map(norm);
        let [stiffness, work, coupling] = [stiffness, work, coupling].map(Ball::interval);
        Circle { diameter, rho, eta, zeta, stiffness, work, coupling, centre, indicators }
    }
}

/// From zero to the upper end.
pub(super) fn up_to(bound: Interval) -> Interval {
    Interval::new(0.0, bound.hi())
}

impl Circle {
    /// Bounds the distance of ∇u from the centre.
    pub fn radius(&self) -> Interval {
        ((self.diameter * 0.5 + self.zeta).sqr() + self.rho * self.eta).sqrt()
    }

    /// The error of a field at this distance from the centre.
    pub fn error_at(&self, distance: Interval) -> Interval {
        (distance + self.radius().plus_minus()).nonnegative()
    }

    /// The error of v.
    pub fn error(&self) -> Interval {
        up_to((self.eta.sqr() + self.zeta.sqr()).sqrt()).intersect(self.error_at(self.diameter * 0.5))
    }

    /// The energy of u, to the first order in the error.
    pub fn energy(&self) -> Interval {
        self.error_at(self.centre).sqr()
    }

    /// The energy of u, if the Dirichlet data vanishes and v has exactly that data.
    pub fn energy_of_load(&self) -> Interval {
        self.work * 2.0 - self.stiffness + self.error().sqr()
    }

    /// The energy of u, if f and the Neumann data vanish.
    pub fn energy_of_lifting(&self) -> Interval {
        self.stiffness + self.coupling.plus_minus() * 2.0 + up_to(self.zeta.sqr())
            - up_to(self.eta * (self.eta + self.zeta * 2.0))
    }

    /// The energy of u, from the circles of its two parts, whose potentials add up to that of this one.
    pub fn energy_of_parts(&self, load: &Self, lifting: &Self) -> Interval {
        // How far the squared error of one part can exceed that of the other.
        let excess = |part: &Self| {
            let [own, whole] = [part.eta, self.eta].map(|eta| Interval::point(eta.hi()));
            let step = whole.minimum(&own);
            up_to(step * (own * 2.0 - step))
        };
        let of_data =
            (lifting.coupling + lifting.eta * lifting.zeta).plus_minus() * 2.0 + up_to(lifting.zeta.sqr());
        let joint =
            lifting.stiffness + of_data + load.work * 2.0 - load.stiffness + excess(load) - excess(lifting);
        joint.intersect(load.energy_of_load().nonnegative() + lifting.energy_of_lifting().nonnegative())
    }
}
