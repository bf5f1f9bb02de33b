//! The function and the flux that a pair describes. See `proofs/curved.md`, section 2.

use std::collections::BTreeMap;

use super::data::Data;
use super::fan::{Fan, Integrals};
use super::frame::Frame;
use super::model::Model;
use super::piece::{Jet, Piece, slope};
use super::poly::Poly;
use super::straight::Projections;
use super::tiling::{Kind, Tiling};
use crate::arith::{Ball, Interval, Real, Ring, Series};
use crate::curved::Scheme;
use crate::curved::witness::Pair;
use crate::poisson::problem::Function;
use crate::{Error, Result};

/// These steer the cost. What is unknown of the total flow through an edge adds up over the whole boundary.
const MODEL_ACCURACY: f64 = 1e-4;
const FLOW_ACCURACY: f64 = 1e-5;

/// The values of the function along an edge on a side.
#[derive(Clone, Copy)]
pub(crate) enum Trace<'a> {
    /// Those of the cell's polynomial, which is cut off at the side.
    Cut,
    /// A polynomial in u through the nodal values.
    Nodal,
    /// Křížková's sines, on an arc that subtends this angle.
    Sine(Interval),
    Dirichlet(&'a Function),
}

impl<'a> Trace<'a> {
    /// The same for both cells at an interface.
    pub fn of(scheme: Scheme, data: &'a Data, side: usize, piece: &Piece) -> Self {
        match (data.dirichlet(side), piece.sweep()) {
            (Some(g), _) => Self::Dirichlet(g),
            (None, Some(sweep)) if scheme == Scheme::KrizkovaSine => Self::Sine(sweep),
            _ if scheme.is_exact() || piece.track.is_interface() => Self::Nodal,
            _ => Self::Cut,
        }
    }
}

pub(super) struct Fields<'a> {
    pub tiling: &'a Tiling<'a>,
    pub data: &'a Data,
    pub f: &'a Projections,
    pub scheme: Scheme,
    pair: &'a Pair,
    /// Those of the pair, with the Dirichlet data at the nodes that have it.
    values: Vec<Ball>,
}

/// The linear function with these values at the vertices.
fn linear([a, b, c]: [Ball; 3]) -> Poly {
    Poly::new(&[a, b - a, c - a])
}

/// 4 λⱼ λₖ, which is 1 at the middle of the edge that faces vertex i.
fn bubble(i: usize) -> Poly {
    const TERMS: [[f64; 6]; 3] =
        [[0.0, 0.0, 0.0, 0.0, 4.0, 0.0], [0.0, 0.0, 4.0, 0.0, -4.0, -4.0], [0.0, 4.0, 0.0, -4.0, -4.0, 0.0]];
    Poly::new(&TERMS[i].map(Ball::point))
}

impl<'a> Fields<'a> {
    pub fn new(
        tiling: &'a Tiling<'a>,
        (data, f): (&'a Data, &'a Projections),
        scheme: Scheme,
        pair: &'a Pair,
    ) -> Result<Self> {
        let (degree, edges, flux) = (scheme.degree(), tiling.topology.edges.len(), &pair.flux);
        let fans = tiling.kinds.iter().filter(|kind| matches!(kind, Kind::Fan { .. })).count();
        let lengths = [pair.values.len(), flux.edges.len(), flux.chords.len(), flux.interior.len()];
        let nodes = tiling.points().len() + (degree - 1) * edges;
        if lengths != [nodes, degree * edges, degree * fans, 2 * (degree - 1) * tiling.len()] {
            return Err(Error::refused("the function or the flux has the wrong number of values"));
        }
        let mut values: Vec<Ball> = pair.values.iter().copied().map(Ball::point).collect();
        let mut at_ends = BTreeMap::<u32, Interval>::new();
        for (side, chain) in tiling.layout.chains.iter().enumerate() {
            let Some(g) = data.dirichlet(side) else { continue };
            for (step, &node) in chain.nodes.iter().enumerate() {
                let point = tiling.points()[node as usize].map(Ball::interval);
                let value = g.expr.eval(&point);
                if !value.is_bounded() {
                    let message = format!(
                        "the Dirichlet data is undefined at {}",
                        tiling.shape.describe(point.map(Interval::mid))
                    );
                    return Err(Error::input(message).at(&g.place));
                }
                // Two formulas that meet at a vertex may differ by less than can be told.
                let is_end = step == 0 || step + 1 == chain.nodes.len();
                let value = if is_end {
                    *at_ends.entry(node).and_modify(|other| *other = other.hull(&value)).or_insert(value)
                } else {
                    value
                };
                values[node as usize] = value.into();
            }
        }
        Ok(Self { tiling, data, f, scheme, pair, values })
    }

    /// Encloses also the exact differences that the values of the pair were rounded from.
    pub fn unrounded(mut self) -> Self {
        self.values.iter_mut().for_each(|value| *value = value.widen(value.mid() * f64::EPSILON));
        self
    }

    #[inline]
    pub fn at_vertices(&self, cell: usize) -> [Ball; 3] {
        self.tiling.layout.triangles()[cell].map(|node| self.values[node as usize])
    }

    /// The value at the middle of an edge, and its excess over the mean of the ends.
    pub fn at_middle(&self, cell: usize, i: usize) -> [Ball; 2] {
        let edge = self.tiling.topology.cell_edges[cell][i] as usize;
        let (middle, ends) = (self.values[self.tiling.points().len() + edge], self.at_vertices(cell));
        [middle, middle - (ends[(i + 1) % 3] + ends[(i + 2) % 3]) * 0.5]
    }

    /// The polynomial through the nodal values of a cell.
    pub fn polynomial(&self, cell: usize, frame: &Frame) -> Poly {
        let p = linear(self.at_vertices(cell));
        if self.scheme.degree() == 1 {
            return p;
        }
        let add = |p: Poly, i: usize| p.combine(Ball::ONE, &bubble(i), self.at_middle(cell, i)[1]);
        match &self.tiling.kinds[cell] {
            Kind::Straight => (0..3).fold(p, add),
            Kind::Tip(_) => add(p, 0),
            Kind::Fan { fan, .. } => {
                let ray =
                    [0, 1].map(|axis| Ball::from(*fan.jets.0[0].point[axis].value()) - frame.origin[axis]);
                let (node, p) =
                    (frame.inverse().map(|row| row[0] * ray[0] + row[1] * ray[1]), (1..3).fold(p, add));
                p.combine(
                    Ball::ONE,
                    &bubble(0),
                    (self.at_middle(cell, 0)[0] - p.at(node)) / bubble(0).at(node),
                )
            }
        }
    }

    /// The trace on the edge that faces the first vertex, and its derivative, unless it is cut.
    pub fn trace(&self, cell: usize, fan: &Fan, trace: Trace) -> Result<Option<[Model; 2]>> {
        let [_, from, to] = self.at_vertices(cell);
        Ok(match trace {
            Trace::Cut => None,
            Trace::Nodal => {
                let bulge = if self.scheme.degree() == 2 { self.at_middle(cell, 0)[1] } else { Ball::ZERO };
                let arch = Model::linear(bulge, bulge) * Model::linear(Ball::ONE, -Ball::ONE);
                let line = Model::linear((from + to) * 0.5, (to - from) * 0.5);
                Some([line + arch, Model::linear(to - from, bulge * -4.0)])
            }
            Trace::Sine(sweep) => Some(fan.jets.with_slope(|Jet { u, .. }| {
                let part =
                    |u: &Series, value: Ball| u.scale(&sweep).sin().scale(&(value.interval() / sweep.sin()));
                part(&(&u.lift(1.0) - u), from) + part(u, to)
            })),
            Trace::Dirichlet(g) if g.expr.is_zero() => Some([Model::ZERO; 2]),
            Trace::Dirichlet(g) => {
                let models = fan.jets.with_slope(|jet| g.expr.eval(&jet.point));
                if !models.iter().all(|model| model.range().is_bounded()) {
                    let element = self.tiling.name(cell);
                    let message = format!("the Dirichlet data jumps or has no bounded slope along {element}");
                    return Err(Error::input(message).at(&g.place));
                }
                Some(models)
            }
        })
    }

    /// The outward flux through an edge, and its slope.
    #[inline]
    pub fn edge_flux(&self, cell: usize, i: usize) -> [f64; 2] {
        let degree = self.scheme.degree();
        let numbers = &self.pair.flux.edges[degree * self.tiling.topology.cell_edges[cell][i] as usize..];
        [numbers[0] * self.tiling.sign(cell, i), if degree == 2 { numbers[1] } else { 0.0 }]
    }

    /// The polynomial flux in reference coordinates: Σ (x̂ − vertex i)·mᵢ, with mᵢ constant or linear.
    pub fn flux(&self, cell: usize) -> [Poly; 2] {
        let degree = self.scheme.degree();
        let mut edges = [0, 1, 2].map(|i| self.edge_flux(cell, i));
        if let Kind::Fan { rank, .. } = self.tiling.kinds[cell] {
            edges[0][..degree].copy_from_slice(&self.pair.flux.chords[degree * rank..][..degree]);
        }
        if degree == 1 {
            let [a, b, c] = edges.map(|[flux, _]| Ball::point(flux));
            return [Poly::new(&[-b, a + b + c, Ball::ZERO]), Poly::new(&[-c, Ball::ZERO, a + b + c])];
        }
        let m = [0, 1, 2].map(|i| {
            let [flux, slope] = edges[i];
            let interior = if i == 0 { 0.0 } else { self.pair.flux.interior[2 * cell + i - 1] };
            linear([0, 1, 2].map(|j| Ball::point(flux) + [interior, -slope, slope][(j + 3 - i) % 3]))
        });
        let (sum, coordinate) =
            (&(&m[0] + &m[1]) + &m[2], |i| linear([0, 1, 2].map(|j| f64::from(i == j).into())));
        [1, 2].map(|i| &(&coordinate(i) * &sum) - &m[i])
    }

    /// The flux that must leave through the edge on a side, for each unit of u and in all, unless it is free.
    pub fn outflow(&self, cell: usize, fan: &Fan, side: usize) -> Result<Option<(Model, Ball)>> {
        if self.tiling.shape.tracks[side].is_interface() {
            let [flux, slope] = self.edge_flux(cell, 0);
            return Ok(Some((Model::linear(flux.into(), slope.into()), flux.into())));
        }
        let Some((g, piece)) = self.data.neumann(side).zip(self.tiling.piece(cell, 0)) else {
            return Ok(None);
        };
        if g.expr.is_zero() {
            return Ok(Some((Model::ZERO, Ball::ZERO)));
        }
        let mut model = fan.jets.model(|jet| flow(g, jet));
        let is_close = model.integral().rad() < MODEL_ACCURACY * model.range().mag();
        if !is_close && let Some(over) = piece.closely(|jet| flow(g, jet)) {
            model = Model::fit(&flow(g, &fan.jets.0[0]), &over);
        }
        if !model.range().is_bounded() {
            let element = self.tiling.name(cell);
            let message = format!("the Neumann data is not proved defined and bounded along {element}");
            return Err(Error::input(message).at(&g.place));
        }
        Ok(Some((model, total_flow(g, &piece, model.integral(), FLOW_ACCURACY * model.range().mag()))))
    }
}

/// g·|γ′| along a piece.
fn flow(g: &Function, Jet { point: [x, y], .. }: &Jet) -> Series {
    let (dx, dy) = (slope(x), slope(y));
    let speed = (dx.sqr() + dy.sqr()).sqrt();
    g.expr.eval(&[x.clone(), y.clone(), &dy / &speed, -(&dx / &speed)]) * speed
}

/// Narrows the integral of g over a piece by halving it, for as long as that pays.
fn total_flow(g: &Function, piece: &Piece, known: Ball, tolerance: f64) -> Ball {
    let ([from, to], middle) = (piece.ends, Interval::point(piece.middle()));
    if known.rad() <= tolerance || ((middle - from) * (to - middle)).lo() <= 0.0 {
        return known;
    }
    let halves = [[from, middle], [middle, to]].map(|ends| Piece { ends, ..*piece });
    let parts = halves.map(|half| half.jets().model(|jet| flow(g, jet)).integral());
    match (parts[0] + parts[1]).rad() < 0.8 * known.rad() {
        true => (0..2).map(|i| total_flow(g, &halves[i], parts[i], tolerance)).sum(),
        false => known,
    }
}

/// A polynomial along a fan's piece, and its derivative by u.
pub(super) fn along(fan: &Fan, integrals: &Integrals, p: &Poly) -> [Model; 2] {
    let [by_xi, by_eta] = p.gradient().map(|part| integrals.trace(&part));
    [integrals.trace(p), by_xi * fan.rho_slope[0] + by_eta * fan.rho_slope[1]]
}
