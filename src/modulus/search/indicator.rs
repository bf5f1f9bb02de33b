//! Each element's share of the relative width of the enclosure.

use rayon::prelude::*;

use super::element::{apply, products};
use crate::arith::Ball;
use crate::modulus::check::Energies;
use crate::modulus::check::basis::Rule;
use crate::modulus::check::energy::{Potential, coefficients};
use crate::modulus::check::tiling::Tiling;
use crate::modulus::witness::Witness;

/// D(u)/M + M D(ũ) − 2 ∮ u dũ on each element. It vanishes where u + iMũ is conformal.
pub(super) fn shares(tiling: &Tiling, witness: &Witness, energies: &Energies) -> Vec<f64> {
    let (p, rule) = (witness.degree, Rule::with(witness.degree + 1));
    let weights: Vec<_> = rule.weights.iter().map(|weight| weight.mid()).collect();
    let pairing = products(&rule.values, &rule.slopes, &weights, p + 1);
    let circulation = |index: usize| {
        let [u, conjugate] =
            [(&witness.primal, Potential::Primal), (&witness.conjugate, Potential::Conjugate)]
                .map(|(function, potential)| traces(&coefficients(tiling, index, function, potential, p), p));
        let along = |edge: usize| -> f64 {
            apply(&pairing, &conjugate[edge]).iter().zip(&u[edge]).map(|(a, b)| a * b).sum()
        };
        along(0) + along(1) - along(2)
    };
    let circulations: Vec<f64> = (0..tiling.elements.len()).into_par_iter().map(circulation).collect();
    let sign = circulations.iter().sum::<f64>().signum();
    let modulus = (energies.primal.iter().sum::<f64>() / energies.conjugate.iter().sum::<f64>()).sqrt();
    let share = |i: usize| {
        energies.primal[i] / modulus + energies.conjugate[i] * modulus - 2.0 * sign * circulations[i]
    };
    (0..circulations.len()).map(share).collect()
}

/// The coefficients on the first spoke, the rim and the second spoke.
fn traces(coefficients: &[Ball], p: usize) -> [Vec<f64>; 3] {
    let spoke =
        |i: usize| [0.0].into_iter().chain(coefficients[i * p..][..p].iter().map(|x| x.mid())).collect();
    [spoke(0), coefficients.iter().step_by(p).map(|x| x.mid()).collect(), spoke(1)]
}
