//! The Legendre coefficients of boundary data along an edge, with a bound of the rest.
//!
//! The edge has the parameter τ in [−1, 1], and norms are root mean squares. See `proofs/quadrature.md`.

use std::array::from_fn;

use rayon::prelude::*;

use super::germ::Germ;
use super::patch::best_degree;
use super::quadrature::{Near, inside};
use super::sums::length;
use super::units::Unit;
use crate::arith::{Ball, Interval, Real, Ring, Series};
use crate::expr::Expr;

const TERMS: usize = 7;
const DEPTH: u32 = 45;
/// The pieces that one edge may spend, and that all share.
const PIECES: std::ops::RangeInclusive<usize> = 64..=1024;
const ALL_PIECES: usize = 1 << 17;
/// The piece at a singular end stays above this share of the size of its coordinates, so that doubles keep the next piece off that end.
const RESOLUTION: f64 = 1e-11;

/// A function on a boundary edge, which has the domain on its left.
pub(super) struct Along<'a> {
    pub function: &'a Expr,
    pub unit: Unit,
    pub ends: [[Ball; 2]; 2],
    /// From the first end to the second.
    pub step: [Ball; 2],
    pub normal: [Ball; 2],
    /// Whether to take the derivative by τ in place of the function.
    pub derivative: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Trace {
    /// The means of the products with 1, τ and τ².
    pub moments: [Ball; 3],
    /// Bounds the distance from the linear functions.
    pub rest: f64,
}

/// A polynomial in (τ − centre)/half whose distance from the function is at most `error`.
struct Piece {
    centre: f64,
    half: f64,
    terms: [f64; TERMS],
    error: f64,
    excess: f64,
}

/// The mean of the n-th power on [−1, 1].
fn power_mean(n: usize) -> Ball {
    if n % 2 == 1 { Ball::ZERO } else { Ball::ONE / (n + 1) as f64 }
}

impl Along<'_> {
    fn point(&self, at: Interval) -> [Interval; 2] {
        from_fn(|axis| {
            let [a, b] = self.ends.map(|end| end[axis].interval());
            (a + (b - a) * ((at + 1.0) * 0.5)).intersect(a.hull(&b))
        })
    }

    fn piece(&self, centre: f64, half: f64) -> Option<Piece> {
        let step = self.step.map(Ball::interval);
        let expand = |at: Interval| {
            let point = self.point(at);
            // A coordinate that stays fixed may be one by which the function has no derivative.
            let [x, y] = from_fn(|axis| match step[axis] {
                Interval::ZERO => Series::constant(point[axis], TERMS),
                step => Series::from_terms(vec![point[axis], step * (half / 2.0)], TERMS),
            });
            let [nx, ny] = self.normal.map(|part| Series::constant(part.interval(), TERMS));
            let series = self.function.eval(&[x, y, nx, ny]);
            let bounded = series.range().is_bounded();
            let series =
                if self.derivative { series.derivative().scale(&half.recip().into()) } else { series };
            from_fn::<Ball, TERMS, _>(|k| {
                if bounded { self.unit.reduce(series.coefficient(k)) } else { Interval::UNDEFINED }.into()
            })
        };
        let (terms, error, noise) = best_degree(
            expand(centre.into()),
            expand(Interval::new(centre - half, centre + half)),
            |degree| degree,
        );
        error.is_finite().then_some(Piece {
            centre,
            half,
            terms,
            error,
            excess: (error - 4.0 * noise).max(0.0) * half,
        })
    }

    /// The slope on a piece at an end of the edge, where it may be unbounded.
    fn last_piece(&self, centre: f64, half: f64) -> Option<Piece> {
        if !self.derivative || centre == 0.0 || centre.abs() + half != 1.0 {
            return None;
        }
        let (end, step) = (self.ends[usize::from(centre > 0.0)], self.step.map(Ball::interval));
        let inwards = |axis: usize| Germ::line(end[axis].interval(), step[axis] * half.copysign(-centre));
        let steepness = self.function.eval(&[inwards(0), inwards(1)]).steepness();
        let error = (self.unit.reduce(steepness) / (2.0 * half)).hi();
        let [reach, size] = [self.step, end].map(|[x, y]| x.mag().max(y.mag()));
        let excess = if reach * half > RESOLUTION * size.max(reach) { error * half } else { 0.0 };
        error.is_finite().then_some(Piece { centre, half, terms: [0.0; TERMS], error, excess })
    }

    fn trace(&self, most: usize, tolerance: f64, relative: f64) -> Result<Trace, Near> {
        let shortest = 1.0 / (1u64 << DEPTH) as f64;
        let (mut pieces, mut pending) = (Vec::<Piece>::new(), vec![(0.0, 1.0)]);
        let halves =
            |centre: f64, half: f64| [(centre - half / 2.0, half / 2.0), (centre + half / 2.0, half / 2.0)];
        loop {
            while let Some((centre, half)) = pending.pop() {
                match self.piece(centre, half).or_else(|| self.last_piece(centre, half)) {
                    Some(piece) => pieces.push(piece),
                    None if half > shortest && pieces.len() < 4 * PIECES.end() => {
                        pending.extend(halves(centre, half))
                    }
                    None => return Err(inside(self.point(Interval::new(centre - half, centre + half)))),
                }
            }
            let size: f64 =
                pieces.iter().map(|piece| (piece.terms[0].abs() - piece.error).max(0.0) * piece.half).sum();
            let excess: f64 = pieces.iter().map(|piece| piece.excess).sum();
            let worst =
                (0..pieces.len()).max_by(|&a, &b| pieces[a].excess.total_cmp(&pieces[b].excess)).unwrap_or(0);
            if excess <= tolerance.max(relative * size)
                || pieces.len() >= most
                || pieces[worst].half <= shortest
            {
                return Ok(Trace::join(&pieces));
            }
            let worst = pieces.swap_remove(worst);
            pending.extend(halves(worst.centre, worst.half));
        }
    }
}

impl Trace {
    fn join(pieces: &[Piece]) -> Self {
        let mut moments = [Ball::ZERO; 3];
        for piece in pieces {
            let [m0, m1, m2] =
                from_fn(|n| (0..TERMS).map(|k| power_mean(k + n) * piece.terms[k]).sum::<Ball>());
            let (c, h) = (Ball::point(piece.centre), Ball::point(piece.half));
            let local = [m0, c * m0 + h * m1, c * (c * m0 + h * m1 * 2.0) + h * h * m2];
            (0..3).for_each(|n| moments[n] += local[n].widen(piece.error) * h);
        }
        // Any linear function bounds the distance from them all.
        let (mean, slope) = (moments[0].mid(), Ball::point(3.0 * moments[1].mid()));
        let squares = pieces.iter().map(|piece| {
            let mut gap = piece.terms.map(Ball::point);
            gap[0] -= slope * piece.centre + mean;
            gap[1] -= slope * piece.half;
            let square: Ball =
                (0..TERMS).flat_map(|i| (0..TERMS).map(move |j| gap[i] * gap[j] * power_mean(i + j))).sum();
            (Interval::point(square.mag()).sqrt() + piece.error).sqr() * piece.half
        });
        Self { moments, rest: squares.sum::<Interval>().sqrt().hi() }
    }

    /// Bounds the distance from `slope`·τ plus the mean.
    pub fn distance(&self, slope: Ball) -> f64 {
        // The mean of τ² is 1/3, and 0.57736 exceeds its root.
        length([((self.moments[1] * 3.0 - slope) * 0.57736).mag(), self.rest])
    }
}

/// The traces on all edges, aiming at the `relative` accuracy.
///
/// # Errors
/// The first edge on which the function is not proved defined and bounded, and where.
pub(super) fn traces(edges: &[Along], relative: f64) -> Result<Vec<Trace>, (usize, Near)> {
    let sample = |edge: &Along| edge.piece(0.0, 1.0 / 1024.0).map_or(0.0, |piece| piece.terms[0].abs());
    let scale =
        edges.iter().step_by(edges.len() / 61 + 1).map(sample).fold(f64::MIN_POSITIVE.sqrt(), f64::max);
    let most = (ALL_PIECES / edges.len().max(1)).clamp(*PIECES.start(), *PIECES.end());
    let mut all = Vec::with_capacity(edges.len());
    for batch in edges.chunks(256) {
        for found in
            batch.par_iter().map(|edge| edge.trace(most, relative * scale, relative)).collect::<Vec<_>>()
        {
            all.push(found.map_err(|near| (all.len(), near))?);
        }
    }
    Ok(all)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on_bottom(text: &str, derivative: bool) -> Result<Trace, (usize, Near)> {
        let function = Expr::parse(text, &["x", "y", "nx", "ny"]).unwrap();
        let ends = [[-1.0, 0.0], [1.0, 0.0]].map(|end| end.map(Ball::point));
        let [step, normal] = [[2.0, 0.0], [0.0, -1.0]].map(|vector| vector.map(Ball::point));
        traces(&[Along { function: &function, unit: Unit::default(), ends, step, normal, derivative }], 1e-10)
            .map(|all| all[0])
    }

    #[test]
    fn moments_and_distances_match_closed_forms() {
        for (text, derivative, moments, square) in [
            ("x^3 - ny", false, [1.0, 0.2, 1.0 / 3.0], 1.0 / 7.0),
            ("abs(x)", false, [0.5, 0.0, 0.25], 1.0 / 12.0),
            ("max(x, 1/3)", true, [1.0 / 3.0, 2.0 / 9.0, 13.0 / 81.0], 2.0 / 9.0),
        ] {
            let trace = on_bottom(text, derivative).unwrap();
            assert!(
                (0..3).all(
                    |n| trace.moments[n].interval().contains(moments[n]) && trace.moments[n].rad() < 1e-8
                ),
                "{text}"
            );
            assert!((1.0..1.001).contains(&(trace.distance(Ball::ZERO) / f64::sqrt(square))), "{text}");
        }
    }

    #[test]
    fn a_slope_may_be_unbounded_at_either_end() {
        // The slope of (1 ± τ)^(3/4) has the mean ±2^(−1/4), and the mean square 9√2/16.
        for (text, sign) in [("(1 + x)^(3/4)", 1.0), ("(1 - x)^(3/4) + sqrt(y)", -1.0)] {
            let (trace, mean) = (on_bottom(text, true).unwrap(), sign * 2f64.powf(-0.25));
            assert!(trace.moments[0].interval().contains(mean) && trace.moments[0].rad() < 1e-7, "{text}");
            let distance = (9.0 * 2f64.sqrt() / 16.0 - mean * mean).sqrt();
            assert!((1.0..1.01).contains(&(trace.distance(Ball::ZERO) / distance)), "{text}");
        }
    }

    #[test]
    fn a_slope_with_no_finite_norm_is_refused() {
        assert!(on_bottom("sqrt(x + 1)", false).is_ok());
        assert!(on_bottom("sqrt(x + 1)", true).is_err());
    }
}
