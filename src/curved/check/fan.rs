//! The region that the rays from a cell's first vertex sweep along a piece of a side.
//!
//! In reference coordinates its points are v·ρ(u), with the area element v·J(u). Everything that
//! is a polynomial in v is integrated in v exactly, and in u by Taylor models.

use super::frame::Frame;
use super::model::Model;
use super::piece::{Jets, Piece};
use super::poly::{Moments, Poly, exponents};
use crate::arith::{Ball, Interval, Ring};

pub(super) struct Fan {
    pub jets: Jets,
    /// The piece less the first vertex, and its derivative, in x and y.
    pub ray: [Model; 2],
    pub velocity: [Model; 2],
    /// The same in reference coordinates.
    pub rho: [Model; 2],
    pub rho_slope: [Model; 2],
    /// J = ρ × ρ′, which is 1 along a chord.
    pub jacobian: Model,
}

/// The function vᵖᵒʷᵉʳ · numerator(u) / J(u).
#[derive(Clone, Copy)]
pub(super) struct Radial {
    pub power: usize,
    pub numerator: Model,
}

impl Fan {
    pub fn new(frame: &Frame, piece: &Piece) -> Self {
        let jets = piece.jets();
        let [x, y] = [0, 1].map(|axis| jets.with_slope(|jet| jet.point[axis].clone()));
        let ray = [x[0] - Model::constant(frame.origin[0]), y[0] - Model::constant(frame.origin[1])];
        let velocity = [x[1], y[1]];
        let reference = |[x, y]: [Model; 2]| frame.inverse().map(|row| x * row[0] + y * row[1]);
        let (rho, rho_slope) = (reference(ray), reference(velocity));
        let jacobian = rho[0] * rho_slope[1] - rho[1] * rho_slope[0];
        Self { jets, ray, velocity, rho, rho_slope, jacobian }
    }

    /// The gradient in x and y of vᵖᵒʷᵉʳ · d(u), from d and its derivative.
    pub fn gradient(&self, frame: &Frame, power: usize, [d, slope]: [Model; 2]) -> [Radial; 2] {
        let d = d * Ball::point(power as f64);
        let by_xi = d * self.rho_slope[1] - slope * self.rho[1];
        let by_eta = slope * self.rho[0] - d * self.rho_slope[0];
        let [xi, eta] = frame.inverse();
        [0, 1].map(|axis| Radial { power: power - 1, numerator: by_xi * xi[axis] + by_eta * eta[axis] })
    }

    /// An upper bound of ‖DF‖² / det DF, for the map F of the reference triangle onto the cell.
    pub fn stretch(&self, frame: &Frame) -> Interval {
        let u = Model::linear(0.5.into(), 0.5.into());
        let entries = (0..2).flat_map(|axis| {
            let first = self.ray[axis] - u * self.velocity[axis];
            [first, first + self.velocity[axis]]
        });
        let square = |entry: Model| entry.range().sqr();
        entries.map(square).sum::<Interval>() / (frame.det.interval() * self.jacobian.range())
    }
}

/// A fan with the monomials of ρ, for the integrals of polynomials up to a degree.
pub(super) struct Integrals {
    monomials: Vec<Model>,
    reciprocal: Model,
    /// Up to twice the degree. They are signed, as J is.
    pub moments: Moments,
}

impl Integrals {
    pub fn new(fan: &Fan, degree: usize) -> Self {
        let powers = |first: Model, factor: Model, last: usize| -> Vec<Model> {
            std::iter::successors(Some(first), |&power| Some(power * factor)).take(last + 1).collect()
        };
        let one = Model::constant(Ball::ONE);
        let (xi, eta) = (powers(one, fan.rho[0], 2 * degree), powers(one, fan.rho[1], degree));
        let weighted = powers(fan.jacobian, fan.rho[1], 2 * degree);
        let moment = |(a, b): (usize, usize)| xi[a].inner(&weighted[b]) / (a + b + 2) as f64;
        Self {
            monomials: exponents(degree).map(|(a, b)| xi[a] * eta[b]).collect(),
            reciprocal: fan.jacobian.reciprocal(),
            moments: Moments(exponents(2 * degree).map(moment).collect()),
        }
    }

    /// A polynomial along the piece.
    pub fn trace(&self, p: &Poly) -> Model {
        self.weighted(p, |_| 1.0)
    }

    fn weighted(&self, p: &Poly, divisor: impl Fn(usize) -> f64) -> Model {
        let terms = exponents(p.degree()).zip(p.terms()).enumerate();
        terms.fold(Model::ZERO, |sum, (i, ((a, b), &c))| sum + self.monomials[i] * (c / divisor(a + b)))
    }

    /// The integral of a polynomial times a radial function.
    pub fn mixed(&self, p: &Poly, radial: &Radial) -> Ball {
        self.weighted(p, |degree| (degree + radial.power + 2) as f64).inner(&radial.numerator)
    }

    /// The integral of the product of two radial functions. J must be positive.
    pub fn inner(&self, a: &Radial, b: &Radial) -> Ball {
        (a.numerator * b.numerator).inner(&self.reciprocal) / (a.power + b.power + 2) as f64
    }
}
