//! What one cell adds to the residual and to the energy. See `proofs/curved.md`, sections 3 and 5.

use super::fan::{Fan, Integrals, Radial};
use super::fields::{Fields, Trace, along};
use super::frame::Frame;
use super::local::{Coefficients, Local};
use super::model::Model;
use super::poly::{Moments, Poly};
use super::tiling::Kind;
use super::tip::Tip;
use crate::arith::{Ball, Interval, Real, Ring};
use crate::{Error, Result};

/// On this cell the residual at w is within `residual`·‖w‖ of `defect` times the cell's mean of w.
#[derive(Clone, Copy)]
pub(super) struct Share {
    pub residual: f64,
    pub defect: Ball,
    /// Times ‖w‖, it bounds the distance of that mean from the mean on any edge.
    pub link: f64,
    /// a(v, v).
    pub stiffness: Ball,
    /// ℓ(v).
    pub load: Ball,
}

impl Share {
    pub const UNDEFINED: Self = Self {
        residual: f64::NAN,
        defect: Ball::ZERO,
        link: f64::NAN,
        stiffness: Ball::ZERO,
        load: Ball::ZERO,
    };
}

/// The norm from an enclosure of its square.
pub(super) fn root(square: Ball) -> Interval {
    square.interval().nonnegative().sqrt()
}

/// The sums over one cell, with what they are made from.
pub(super) struct Cell<'a> {
    pub frame: Frame,
    pub moments: &'a Moments,
    coefficients: &'a Coefficients<'a>,
    /// The polynomial part of f, less the shift.
    f: Poly,
    p: Poly,
    pub area: Interval,
    /// 1/√(the least k).
    pub softness: Interval,
}

/// The terms of one direction, x or y, with P the derivative of the polynomial and Q = kP − σ.
pub(super) struct Direction<'a> {
    k: &'a Local,
    kp: Poly,
    q: Poly,
    /// ∫P², ∫Q² and ∫kP².
    p_square: Ball,
    pub q_square: Ball,
    pub stiffness: Ball,
}

impl Direction<'_> {
    /// The square of ‖k∂v − σ‖ with weight 1/k, from ∫Q² and the terms that have no weight.
    pub fn mismatch(&self, weighted: Ball, unweighted: Ball) -> Interval {
        let least = self.k.range.lo();
        let main = weighted / least + unweighted;
        if self.k.error == 0.0 {
            return main.interval().nonnegative();
        }
        (root(main) + root(self.p_square / least) * self.k.error).sqr()
    }
}

impl<'a> Cell<'a> {
    fn inner(&self, p: &Poly, q: &Poly) -> Ball {
        self.moments.inner(p, q) * self.frame.det
    }

    pub fn directions(&self, flux: &[Poly; 2]) -> [Direction<'a>; 2] {
        let (gradient, flux) = (self.frame.gradient(&self.p), self.frame.piola(flux));
        [0, 1].map(|axis| {
            let (k, p) = (self.coefficients.k[axis], &gradient[axis]);
            let kp = &k.poly * p;
            let (q, p_square) = (&kp - &flux[axis], self.inner(p, p));
            let stiffness = self.inner(&kp, p).widen((p_square * k.error).mag());
            Direction { k, p_square, q_square: self.inner(&q, &q), stiffness, kp, q }
        })
    }

    /// The L² norm and the integral of f + div σ, given the integral of f `beyond` its polynomial.
    fn imbalance(&self, flux: &[Poly; 2], beyond: Ball) -> (Interval, Ball) {
        let divergence = &flux[0].gradient()[0] + &flux[1].gradient()[1];
        let (rest, error) =
            (self.f.combine(self.frame.det, &divergence, Ball::ONE), self.coefficients.f.error);
        let integral = self.moments.integral(&rest) + beyond;
        let norm = root(self.moments.inner(&rest, &rest)) / root(self.frame.det);
        (norm + self.area.sqrt() * error, integral)
    }

    /// ∫ f p.
    fn load(&self) -> Ball {
        let (load, error) = (self.inner(&self.f, &self.p), self.coefficients.f.error);
        load.widen((self.area.sqrt() * root(self.inner(&self.p, &self.p)) * error).mag())
    }
}

impl Fields<'_> {
    /// The integral of f less its polynomial, over a cell at a side that has this area.
    fn beyond(&self, cell: usize, f: &Local, area: Interval) -> Ball {
        let plain = Ball::ZERO.widen((area * f.error).mag());
        let Kind::Fan { fan, .. } = &self.tiling.kinds[cell] else { return plain };
        // On the straight triangle the projection knows it, which leaves the sliver along the chord.
        let inside = self.f.at(cell).mean() * 0.5 - Moments::straight().integral(&f.poly);
        let sliver = area * (1.0 - (fan.rho[0] + fan.rho[1]).range().sqr().recip());
        let close = (inside * self.tiling.frame(cell).det).widen((sliver * f.error).mag());
        if close.rad() < plain.rad() { close } else { plain }
    }

    /// ∫f + ∫g and the area, of a cell at a side, which give the shift of a pure Neumann problem.
    pub(super) fn supply(&self, cell: usize, Coefficients { f, .. }: &Coefficients) -> Result<[Ball; 2]> {
        let det = self.tiling.frame(cell).det;
        let over = |moments: &Moments, inflow: Ball| {
            let area = moments.area() * det;
            [moments.integral(&f.poly) * det + self.beyond(cell, f, area.interval()) + inflow, area]
        };
        let degree = f.poly.degree().div_ceil(2);
        Ok(match (&self.tiling.kinds[cell], self.tiling.side(cell, 0)) {
            (Kind::Fan { fan, .. }, Some(side)) => {
                let inflow = self.outflow(cell, fan, side)?.filter(|_| self.data.neumann(side).is_some());
                over(&Integrals::new(fan, degree).moments, inflow.map_or(Ball::ZERO, |(_, total)| total))
            }
            (Kind::Tip(tip), _) => over(&tip.moments(degree), Ball::ZERO),
            _ => return Err(Error::refused("a curved element has no side")),
        })
    }

    /// The share of a cell, for the load f − `shift`.
    pub(super) fn share(&self, cell: usize, coefficients: &Coefficients, shift: Ball) -> Result<Share> {
        let frame = self.tiling.frame(cell);
        let Coefficients { f, k: [k1, k2] } = coefficients;
        let degree =
            f.poly.degree().max(self.scheme.degree() + k1.poly.degree().max(k2.poly.degree()).max(1) - 1);
        let on = |moments| Cell {
            frame,
            moments,
            coefficients,
            f: &f.poly - &Poly::new(&[shift]),
            p: self.polynomial(cell, &frame),
            area: (Moments::area(moments) * frame.det).interval().nonnegative(),
            softness: Interval::point(k1.range.lo().min(k2.range.lo())).sqrt().recip(),
        };
        let (integrals, moments);
        match &self.tiling.kinds[cell] {
            Kind::Straight => Ok(self.straight(cell, &on(Moments::straight()), shift)),
            Kind::Fan { fan, .. } => {
                integrals = Integrals::new(fan, degree);
                self.fan(cell, &on(&integrals.moments), fan, &integrals)
            }
            Kind::Tip(tip) => {
                moments = tip.moments(degree);
                self.tip(cell, &on(&moments), tip)
            }
        }
    }

    /// Here v = p + r·d(u) and σ is a polynomial plus curl(r²·S(u)), where r is the fan's radius.
    fn fan(&self, number: usize, cell: &Cell, fan: &Fan, integrals: &Integrals) -> Result<Share> {
        let (Some(side), Some(piece)) = (self.tiling.side(number, 0), self.tiling.piece(number, 0)) else {
            return Err(Error::refused("a curved element has no side"));
        };
        let (det, flux) = (cell.frame.det, self.flux(number));
        let of_p = along(fan, integrals, &cell.p);
        let trace = self.trace(number, fan, Trace::of(self.scheme, self.data, side, &piece))?;
        let d = trace.map_or([Model::ZERO; 2], |trace| [trace[0] - of_p[0], trace[1] - of_p[1]]);
        let blend = fan.gradient(&cell.frame, 1, d);

        let outflow = self.outflow(number, fan, side)?;
        let (missing, leak) = outflow.map_or((Model::ZERO, Ball::ZERO), |(wanted, total)| {
            let own =
                integrals.trace(&flux[0]) * fan.rho_slope[1] - integrals.trace(&flux[1]) * fan.rho_slope[0];
            (wanted - own, total - own.integral())
        });
        let swirl = missing - Model::constant(leak);
        let [by_x, by_y] = fan.gradient(&cell.frame, 2, [swirl.antiderivative(), swirl]);
        let curl = [by_y, Radial { numerator: -by_x.numerator, ..by_x }];

        let (mut mismatch, mut stiffness) = (Interval::ZERO, Ball::ZERO);
        for ((direction, b), c) in cell.directions(&flux).iter().zip(&blend).zip(&curl) {
            let (k, b_square) = (direction.k, integrals.inner(b, b) * det);
            let weighted = (integrals.inner(c, c) - integrals.mixed(&direction.q, c) * 2.0) * det;
            let cross = (integrals.mixed(&direction.q, b) - integrals.inner(c, b)) * 2.0 * det;
            mismatch += direction.mismatch(direction.q_square + weighted, cross + b_square * k.range.hi());
            let rest = root(direction.p_square) * root(b_square) * k.error;
            let cross = (integrals.mixed(&direction.kp, b) * det).widen(rest.mag());
            stiffness += direction.stiffness + cross * 2.0 + b_square * Ball::from(k.range);
        }

        let blended = integrals.mixed(&cell.f, &Radial { power: 1, numerator: d[0] * fan.jacobian }) * det;
        let mut load =
            (cell.load() + blended).widen((cell.area * d[0].range() * cell.coefficients.f.error).mag());
        if let (Some((g, _)), Some(_)) = (outflow, self.data.neumann(side)) {
            load += g.inner(&trace.unwrap_or(of_p)[0]);
        }

        let stretch = fan.stretch(&cell.frame).sqrt() * cell.softness;
        let poincare = (det.interval() * fan.jacobian.range()).sqrt() * stretch / Interval::PI;
        let link = stretch / Interval::point(3.0).sqrt();
        let (imbalance, defect) = cell.imbalance(&flux, self.beyond(number, cell.coefficients.f, cell.area));
        let residual = mismatch.sqrt() + poincare * imbalance + link * leak.mag();
        Ok(Share { residual: residual.hi(), defect: defect + leak, link: link.hi(), stiffness, load })
    }

    /// Here σ = 0, and v = p + z takes the Dirichlet data.
    fn tip(&self, number: usize, cell: &Cell, tip: &Tip) -> Result<Share> {
        let data = self.data.on_tip(self.tiling, number)?;
        let [through_base, slope] = self.edge_flux(number, 0);
        if slope != 0.0 || data.dirichlet.is_some() && through_base != 0.0 {
            return Err(Error::refused(format!(
                "the flux into {} is not admissible",
                self.tiling.name(number)
            )));
        }
        let zero = [Poly::new(&[Ball::ZERO]), Poly::new(&[Ball::ZERO])];
        let of_p = root(cell.directions(&zero).iter().map(|direction| direction.stiffness).sum());
        let (f_norm, supply) = cell.imbalance(&zero, self.beyond(number, cell.coefficients.f, cell.area));
        let Some(g) = data.dirichlet else {
            let residual = (of_p + f_norm * tip.hardy() * cell.softness).hi();
            let stiffness = of_p.sqr().into();
            return Ok(Share {
                residual,
                defect: supply + through_base,
                link: 0.0,
                stiffness,
                load: cell.load(),
            });
        };
        let [height, steepness] =
            tip.lift(&cell.frame.gradient(&cell.p), &g.expr, self.tiling.bounds(number));
        if !steepness.is_bounded() {
            let message =
                format!("the Dirichlet data has no bounded slope around {}", self.tiling.name(number));
            return Err(Error::input(message).at(&g.place));
        }
        let [k1, k2] = cell.coefficients.k;
        let of_z = (cell.area * k1.range.maximum(&k2.range)).sqrt() * steepness;
        let norm = (of_p + of_z.plus_minus()).nonnegative();
        let [perimeter, trace] = tip.side_constants();
        let on_side = data.flux * perimeter * (tip.range_of(&cell.p).abs() + height);
        let load = cell.load().widen((f_norm * cell.area.sqrt() * height + on_side.abs()).mag());
        let residual = norm + (f_norm * tip.friedrichs() + data.flux.abs() * trace) * cell.softness;
        Ok(Share {
            residual: residual.hi(),
            defect: Ball::ZERO,
            link: 0.0,
            stiffness: norm.sqr().into(),
            load,
        })
    }
}
