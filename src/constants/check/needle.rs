//! CL1 and CF of a needle, from their limits as α → 0. See `proofs/needle.md`.

use std::sync::LazyLock;

use rug::Rational;

use super::bounds::POINCARE;
use super::transfer::Region;
use crate::arith::{Interval, Real, Ring};
use crate::constants::Constant;

const TERMS: i32 = 40;

/// (1, Mⁿ1), (1, Mⁿr) and (r, Mⁿr), for each n below [`TERMS`].
static MOMENTS: LazyLock<Vec<[Interval; 3]>> = LazyLock::new(|| {
    let apply = |p: &Vec<Rational>| {
        let terms = p.iter().enumerate().map(|(k, c)| c.clone() / ((k + 1) * (k + 3)));
        let sum = terms.clone().sum();
        [Rational::new(), sum].into_iter().chain(terms.map(|term| -term)).collect()
    };
    let moment = |p: &[Rational], power: usize| {
        Interval::from(
            &p.iter().enumerate().map(|(k, c)| c.clone() * 2u8 / (k + power + 2)).sum::<Rational>(),
        )
    };
    let start = [vec![Rational::from(1)], vec![Rational::new(), Rational::from(1)]];
    let powers = std::iter::successors(Some(start), |pair| Some(pair.each_ref().map(apply)));
    powers.take(TERMS as usize).map(|[one, r]| [moment(&one, 0), moment(&r, 0), moment(&r, 1)]).collect()
});

/// The same three products with (t − M)⁻¹ in the middle, for t above the norm of M.
fn resolvent(t: Interval) -> [Interval; 3] {
    let norm = Interval::point(POINCARE).sqr();
    let tail = ((norm / t).powi(TERMS) / (t - norm)).plus_minus();
    [0, 1, 2].map(|k| MOMENTS.iter().rev().fold(Interval::ZERO, |sum, moments| (sum + moments[k]) / t) + tail)
}

/// Whether t is proved to be at least the square of the limit.
fn bounds_limit(constant: Constant, cotangent_squared: Interval, t: Interval) -> bool {
    let [ones, mixed, rs] = resolvent(t);
    let across = match constant {
        Constant::CL1 => resolvent(t * 2.0)[2],
        _ => rs - t * mixed.sqr() / (1.0 + t * ones),
    };
    let (first, last) = (4.0 - (ones - 2.0 * mixed + rs), 4.0 - (cotangent_squared * ones + across));
    first.lo() > 0.0 && (first * last - cotangent_squared * (ones - mixed).sqr()).lo() > 0.0
}

/// Its upper end bounds CL1 or CF on the region.
pub(super) fn upper(constant: Constant, region: &Region) -> Interval {
    let sine = Interval::point(region.sine.lo().max(0.0));
    let cotangent_squared = sine.sqr().recip() - 1.0;
    let holds = |t: f64| bounds_limit(constant, cotangent_squared, t.into());
    let (mut low, mut high) = (0.1, 1.0 + cotangent_squared.hi());
    if !holds(high) {
        return Interval::UNDEFINED;
    }
    for _ in 0..24 {
        let middle = (low * high).sqrt();
        *(if holds(middle) { &mut high } else { &mut low }) = middle;
    }
    let [oa, ob] = region.squares().map(|square| square.sqrt());
    region.base * (oa * Interval::point(high).sqrt() + ob * Interval::ratio(2, 3) / sine)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_resolvent_holds_its_closed_form() {
        // With x = 1/√t, (r, (t − M)⁻¹ r) = 2x J₂(x)/J₁(x). Near the norm of M the tail is large.
        for t in [0.0685, 0.07, 0.08, 0.2f64] {
            let x = t.sqrt().recip();
            let bessel = |n: f64| {
                let first = (x / 2.0).powf(n) / n;
                let next = |&(term, k): &(f64, f64)| Some((-term * x * x / (4.0 * k * (k + n)), k + 1.0));
                std::iter::successors(Some((first, 1.0)), next).take(30).map(|(term, _)| term).sum::<f64>()
            };
            let (found, truth) = (resolvent(t.into())[2], 2.0 * x * bessel(2.0) / bessel(1.0));
            assert!(found.lo() - 1e-10 <= truth && truth <= found.hi() + 1e-10, "{t}: {found:?} {truth}");
        }
    }
}
