//! The cells with no edge on a side, which are nearly all. See `proofs/curved.md`, section 3.

use super::cell::{Cell, Share, root};
use super::data::Data;
use super::fields::Fields;
use super::poly::Poly;
use super::tiling::Tiling;
use crate::arith::{Ball, Interval, Real, Ring};
use crate::poisson::check::{Aim, POINCARE, Projection, project};
use crate::poisson::problem::near;
use crate::{Error, Result};

/// f on the straight triangle of each cell, or once for all if it is constant.
pub(crate) struct Projections(Vec<Projection>);

impl Projections {
    pub fn zero() -> Self {
        Self(vec![Projection::within(Interval::ZERO)])
    }

    /// As accurate as elements of this degree need.
    pub fn new(tiling: &Tiling, data: &Data, degree: usize) -> Result<Self> {
        if let Some(value) = data.f.expr.constant().filter(|value| value.is_bounded()) {
            return Ok(Self(vec![Projection::within(value)]));
        }
        let count = tiling.len() as f64;
        let relative = if degree == 1 { 1e-3 / count } else { 0.1 / (count * count) }.clamp(1e-14, 1e-7);
        let aim = Aim { relative, oscillation: Some(degree - 1) };
        project(&data.f.expr, tiling.len(), |cell| tiling.corners(cell), aim).map(Self).map_err(|place| {
            let place = near(tiling.shape.scale.restore(place));
            Error::input(format!("f is not proved defined and bounded near {place}")).at(&data.f.place)
        })
    }

    #[inline]
    pub fn at(&self, cell: usize) -> &Projection {
        self.0.get(cell).unwrap_or(&self.0[0])
    }
}

/// An upper bound of the root of a number that is not negative.
#[inline]
fn above_root(square: Ball) -> Ball {
    Ball::point(square.mag().sqrt().next_up())
}

impl Fields<'_> {
    /// The mean of (f − `shift`)·v.
    #[inline]
    fn mean_load(&self, number: usize, shift: Ball) -> Ball {
        let (f, [a, b, c]) = (self.f.at(number), self.at_vertices(number));
        // About the first vertex, so that the widths of the loads meet only differences.
        let (third, mean) = (shift / 3.0, f.mean() - shift);
        let linear = a * mean + (b - a) * (f.load(1) - third) + (c - a) * (f.load(2) - third);
        let bulges = (0..3).filter(|_| self.scheme.degree() == 2);
        bulges.fold(linear, |sum, i| sum + self.at_middle(number, i)[1] * (f.load(3 + i) - third))
    }

    /// The share at any degree, and for any k.
    pub(super) fn straight(&self, number: usize, cell: &Cell, shift: Ball) -> Share {
        let (f, flux, det) = (self.f.at(number), self.flux(number), cell.frame.det);
        let mean = f.mean() - shift;
        let projected = match self.scheme.degree() {
            1 => Poly::new(&[mean]),
            _ => {
                let [a, b, c] = [0, 1, 2].map(|i| f.load(i) * 12.0 - f.mean() * 3.0 - shift);
                Poly::new(&[a, b - a, c - a])
            }
        };
        let divergence = &flux[0].gradient()[0] + &flux[1].gradient()[1];
        let rest = projected.combine(det, &divergence, Ball::ONE);
        let beyond = det * f.beyond(self.scheme.degree() - 1);
        let imbalance = root(cell.moments.inner(&rest, &rest) + beyond.sqr() * 0.5) / root(det);

        let [x, y] = cell.directions(&flux);
        let mismatch = (x.mismatch(x.q_square, Ball::ZERO) + y.mismatch(y.q_square, Ball::ZERO)).sqrt();
        let diameter = Interval::point(cell.frame.diameter_square()).sqrt() * cell.softness;
        Share {
            residual: (mismatch + diameter * POINCARE * imbalance).hi(),
            defect: mean * det * 0.5 + cell.moments.integral(&divergence),
            link: (diameter / (cell.area * 8.0).sqrt()).hi(),
            stiffness: x.stiffness + y.stiffness,
            load: self.mean_load(number, shift) * det * 0.5,
        }
    }

    /// The same in closed form, at degree 1 and for a constant k.
    pub(super) fn plain(&self, number: usize, k: [Ball; 2], shift: Ball) -> Share {
        let (frame, f, [v0, v1, v2]) =
            (self.tiling.frame(number), self.f.at(number), self.at_vertices(number));
        let ([a, b], det) = (frame.legs, frame.det);
        let flow = |i| Ball::point(self.edge_flux(number, i)[0]);
        let (outflow, rises) = (flow(0) + flow(1) + flow(2), [v1 - v0, v2 - v0]);
        // The gradient, and the flux at the centroid, are these over the determinant.
        let gradient = [rises[0] * b[1] - rises[1] * a[1], rises[1] * a[0] - rises[0] * b[0]];
        let (third, spread) = (outflow / 3.0, outflow.sqr() / 18.0);
        let (mut mismatch, mut stiffness) = (Ball::ZERO, Ball::ZERO);
        for axis in 0..2 {
            let (a, b, own) = (a[axis], b[axis], k[axis] * gradient[axis]);
            let gap = own - a * (third - flow(1)) - b * (third - flow(2));
            mismatch += (gap.sqr() + spread * (a * (a - b) + b.sqr())) / k[axis];
            stiffness += own * gradient[axis];
        }
        let (area, weight) = (det * 0.5, 0.5 / det);
        let defect = (f.mean() - shift) * area + outflow;
        let softness = 1.0 / k[0].minimum(&k[1]);
        // The diameter over the roots of the area and of the least k.
        let slimness = above_root(softness * frame.diameter_square() * (weight * 4.0));
        let imbalance = above_root(defect.sqr() + (area * f.beyond(0)).sqr());
        Share {
            residual: (above_root(mismatch * weight) + slimness * POINCARE * imbalance).mag(),
            defect,
            link: (slimness * above_root(Ball::point(0.125))).mag(),
            stiffness: stiffness * weight,
            load: self.mean_load(number, shift) * area,
        }
    }
}
