//! The polynomials of an element, at the nodes of Gauss rules that are proved here.

use std::sync::OnceLock;

use rug::Float;

use crate::arith::{Ball, BigInterval, Real, Ring};
use crate::modulus::witness::MAX_DEGREE;

/// The nodes that a curved rim needs beyond the degree; see `shape.rs`.
pub(super) const CURVED_NODES: usize = 24;
const BITS: u32 = 192;

/// The rule with n nodes on [−1, 1], exact up to degree 2n − 1.
pub(in crate::modulus) struct Rule {
    pub nodes: Vec<Ball>,
    pub weights: Vec<Ball>,
    /// φᵢ at each node: φ₀ = (1 − x)/2, φ₁ = (1 + x)/2, and φᵢ = Pᵢ − Pᵢ₋₂ with Legendre's P.
    pub values: Vec<Vec<Ball>>,
    /// φᵢ′ at each node.
    pub slopes: Vec<Vec<Ball>>,
}

/// P₀(x) to Pₙ(x).
pub(in crate::modulus) fn legendre<T: Real>(x: &T, n: usize) -> Vec<T> {
    let mut values = vec![x.lift(1.0), x.clone()];
    for k in 1..n {
        let times = |factor: usize, term: &T| x.lift(factor as f64) * term.clone();
        values.push(
            (times(2 * k + 1, x) * values[k].clone() - times(k, &values[k - 1])) / x.lift(k as f64 + 1.0),
        );
    }
    values
}

/// φᵢ(x) from the Legendre polynomials there.
pub(in crate::modulus) fn shape_function<T: Real>(legendre: &[T], i: usize) -> T {
    let half = legendre[0].lift(0.5);
    match i {
        0 => (legendre[0].clone() - legendre[1].clone()) * half,
        1 => (legendre[0].clone() + legendre[1].clone()) * half,
        _ => legendre[i].clone() - legendre[i - 2].clone(),
    }
}

/// Encloses the root of Pₙ near `guess`, by a change of sign; undefined if there is none.
fn root(n: usize, guess: f64) -> BigInterval {
    let mut x = guess;
    for _ in 0..5 {
        let p = legendre(&x, n);
        x -= p[n] * (x * x - 1.0) / (n as f64 * (x * p[n] - p[n - 1]));
    }
    let mut x = BigInterval::around(x, BITS);
    for _ in 0..2 {
        let p = legendre(&x, n);
        let step = &p[n] * &(x.sqr() - x.lift(1.0)) / (x.lift(n as f64) * (&(&x * &p[n]) - &p[n - 1]));
        x = BigInterval::around(&(x - step).mid(), BITS);
    }
    let radius = BigInterval::around(&(Float::with_val(2, 1) >> 120u32), BITS);
    let ends = [&x - &radius, &x + &radius];
    let changes = (-(&legendre(&ends[0], n)[n] * &legendre(&ends[1], n)[n])).is_positive();
    if changes { ends[0].hull(&ends[1]) } else { BigInterval::undefined(BITS) }
}

impl Rule {
    pub fn with(n: usize) -> &'static Self {
        static RULES: [OnceLock<Rule>; MAX_DEGREE + CURVED_NODES + 1] = [const { OnceLock::new() }; _];
        RULES[n].get_or_init(|| Self::prove(n))
    }

    fn prove(n: usize) -> Self {
        let count = n.min(MAX_DEGREE + 1);
        let empty = vec![Vec::new(); count];
        let mut rule = Self { nodes: Vec::new(), weights: Vec::new(), values: empty.clone(), slopes: empty };
        let mut previous = BigInterval::around(-1, BITS);
        for index in 0..n {
            let x = root(n, -(std::f64::consts::PI * (index as f64 + 0.75) / (n as f64 + 0.5)).cos());
            // Since the n enclosures are disjoint, they hold all the roots.
            let x = if (&x - &previous).is_positive() { x } else { BigInterval::undefined(BITS) };
            let (p, ball) = (legendre(&x, n), |x: &BigInterval| Ball::from(x.range()));
            let weight = (x.lift(1.0) - x.sqr()) * x.lift(2.0) / (&x.lift(n as f64) * &p[n - 1]).sqr();
            rule.nodes.push(ball(&x));
            rule.weights.push(ball(&weight));
            for i in 0..count {
                rule.values[i].push(ball(&shape_function(&p, i)));
                rule.slopes[i].push(match i {
                    0 | 1 => Ball::point(i as f64 - 0.5),
                    _ => ball(&(&x.lift((2 * i - 1) as f64) * &p[i - 1])),
                });
            }
            previous = x;
        }
        rule
    }
}

/// The polynomials of one degree in the direction v = (1 + y)/2, from the apex to the rim.
pub(in crate::modulus) struct Radial {
    pub degree: usize,
    /// They integrate against v dv.
    pub weights: Vec<Ball>,
    /// φⱼ/v and dφⱼ/dv at each node, for j from 1.
    pub quotients: Vec<Vec<Ball>>,
    pub slopes: Vec<Vec<Ball>>,
}

impl Radial {
    pub fn new(degree: usize) -> Self {
        let rule = Rule::with(degree + 1);
        let v = &rule.values[1];
        let combine = |row: &Vec<Ball>, f: &dyn Fn(Ball, Ball) -> Ball| -> Vec<_> {
            row.iter().zip(v).map(|(&x, &v)| f(x, v)).collect()
        };
        Self {
            degree,
            weights: combine(&rule.weights, &|weight, v| weight * v * 0.5),
            quotients: rule.values[1..].iter().map(|row| combine(row, &|x, v| x / v)).collect(),
            slopes: rule.slopes[1..].iter().map(|row| combine(row, &|x, _| x * 2.0)).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_integrate_their_highest_power() {
        for n in [2, 3, 11, 25, MAX_DEGREE + CURVED_NODES] {
            let (rule, power) = (Rule::with(n), 2 * n as i32 - 2);
            let sum: Ball =
                rule.nodes.iter().zip(&rule.weights).map(|(x, &weight)| x.powi(power) * weight).sum();
            let error = (sum * f64::from(power + 1) - 2.0).interval();
            assert!(error.contains(0.0) && error.mag() < 1e-12, "{n}: {error:?}");
            assert!(rule.values.iter().chain(&rule.slopes).flatten().all(|x| x.rad() < 1e-14));
        }
    }
}
