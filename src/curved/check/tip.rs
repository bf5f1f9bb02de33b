//! The element at an outward cusp: two sides, and a base that is square to their common tangent.
//! See `proofs/curved.md`, section 5.

use super::fan::{Fan, Integrals};
use super::frame::Frame;
use super::piece::Piece;
use super::poly::{Moments, Poly};
use super::shape::Shape;
use crate::arith::{Ball, Interval, Real, Ring, Series2};
use crate::curved::witness::Layout;
use crate::expr::Expr;
use crate::geometry::curve::Cusp;
use crate::{Error, Result};

pub(super) struct Tip {
    /// From the cusp to the second vertex, and to the third.
    pub sides: [Fan; 2],
    axis: [Interval; 2],
    /// Along the axis.
    length: Interval,
    /// Bounds the slopes of the sides against the axis.
    slope: Interval,
    /// Bounds the gap between the sides.
    width: Interval,
    /// Whether the gap is proved to grow from the cusp to the base.
    pub widens: bool,
}

/// The components along an axis and across it.
fn resolve(axis: [Interval; 2], [x, y]: [Interval; 2]) -> [Interval; 2] {
    [axis[0] * x + axis[1] * y, axis[0] * y - axis[1] * x]
}

/// The exact parameters of the nodes of each chain. They are those of the witness, except that the
/// node after each cusp moves until it is level with the node before.
pub(super) fn square_off(shape: &Shape, layout: &Layout) -> Result<Vec<Vec<Interval>>> {
    let exact = |parameters: &[f64]| parameters.iter().copied().map(Interval::point).collect::<Vec<_>>();
    let mut parameters: Vec<_> = layout.chains.iter().map(|chain| exact(&chain.parameters)).collect();
    for cusp in &shape.cusps {
        let [before, after] = cusp.sides;
        let level = |side: usize, s: f64| resolve(cusp.axis, shape.tracks[side].curve.node(s))[0];
        // With three edges on each side, no node serves two cusps.
        let moved = match (&layout.chains[before].parameters[..], &layout.chains[after].parameters[..]) {
            (&[_, _, .., last, _], &[_, first, next, _, ..]) => {
                let target = level(before, last);
                let brackets =
                    (0..30).map(|k| f64::EPSILON * f64::from(1 << k)).map(|d| (first - d, first + d));
                brackets.take_while(|&(lo, hi)| 0.0 < lo && hi < next).find(|&(lo, hi)| {
                    level(after, lo).hi() < target.lo() && target.hi() < level(after, hi).lo()
                })
            }
            _ => None,
        };
        let Some((lo, hi)) = moved else {
            let message =
                format!("the element at the cusp at vertex {} has no square base", shape.tip(cusp) + 1);
            return Err(Error::refused(message).at(&shape.tracks[after].place));
        };
        parameters[after][1] = Interval::new(lo, hi);
    }
    Ok(parameters)
}

impl Tip {
    /// Proves that both pieces, which start at the cusp, are graphs over its axis.
    pub fn prove(frame: &Frame, cusp: &Cusp, pieces: &[Piece; 2]) -> Option<Self> {
        let sides = pieces.each_ref().map(|piece| Fan::new(frame, piece));
        let [a, b] = cusp.axis.map(Ball::from);
        let mut slope = Interval::ZERO;
        for side in &sides {
            let [x, y] = side.velocity;
            let (along, across) = ((x * a + y * b).range(), (y * a - x * b).range());
            slope = slope.maximum(&(across / along).abs());
            if !(along.lo() > 0.0 && slope.is_bounded()) {
                return None;
            }
        }
        let widens = pieces.iter().all(|Piece { ends: [tip, base], .. }| (*base - *tip).mag() <= cusp.reach);
        let [first, second] = frame.legs.map(|leg| resolve(cusp.axis, leg.map(Ball::interval)));
        let [lower, upper] = sides.each_ref().map(|side| (side.ray[1] * a - side.ray[0] * b).range());
        let width = if widens { second[1] - first[1] } else { upper - lower }.abs();
        Some(Self { sides, axis: cusp.axis, length: first[0], slope, width, widens })
    }

    /// By Green's formula: the triangle, and the two signed fans.
    pub fn moments(&self, degree: usize) -> Moments {
        let [out, back] = self.sides.each_ref().map(|side| Integrals::new(side, degree).moments.0);
        let terms = Moments::straight().0.iter().zip(out).zip(back);
        Moments(terms.map(|((&triangle, out), back)| triangle + out - back).collect())
    }

    /// The C in ‖w‖ ≤ C ‖∇w‖, for w that vanishes on a side.
    pub fn friedrichs(&self) -> Interval {
        self.width * 2.0 / Interval::PI
    }

    /// The C in ‖w − (the mean of w on the base)‖ ≤ C ‖∇w‖, if the tip widens.
    pub fn hardy(&self) -> Interval {
        self.width / Interval::PI + self.length * ((self.slope.sqr() + 1.0) / 2.0).sqrt()
    }

    /// Bounds the length of a side, and the C in ∫|w| ≤ C ‖∇w‖ along it for w that vanishes on the other.
    pub fn side_constants(&self) -> [Interval; 2] {
        let secant = (self.slope.sqr() + 1.0).sqrt();
        [secant * self.length, secant * (self.length * self.width).nonnegative().sqrt()]
    }

    pub fn range_of(&self, p: &Poly) -> Interval {
        let hull =
            |axis: usize| self.sides[0].rho[axis].range().hull(&self.sides[1].rho[axis].range()).into();
        p.at([hull(0), hull(1)]).interval()
    }

    /// Bounds |z| and |∇z| for the z that takes a polynomial to the Dirichlet data g on the sides.
    pub fn lift(&self, gradient: &[Poly; 2], g: &Expr, [x, y]: [Interval; 2]) -> [Interval; 2] {
        let jet = g.eval(&[Series2::x(x, 1), Series2::y(y, 1)]);
        let of_g = [jet.coefficient(1, 0), jet.coefficient(0, 1)];
        let gap = [0, 1].map(|axis| of_g[axis] - self.range_of(&gradient[axis]));
        let [along, across] = resolve(self.axis, gap).map(|part| part.abs());
        let on_side = along + self.slope * across;
        [self.length * on_side, on_side + (self.slope + 1.0) * across]
    }
}
