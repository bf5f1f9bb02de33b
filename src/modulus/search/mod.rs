//! Finds a mesh, a degree and two functions. Nothing here is part of the proof.

mod element;
mod indicator;
mod mesher;
mod system;

use super::check::Energies;
use super::check::surface::Surface;
use super::check::tiling::{Flaw, Tiling};
use super::witness::{Mesh, Witness};
use crate::{Error, Result, progress};
use mesher::{Mesher, Need};

/// Rounding in the check hides what more digits would gain.
const MOST_DIGITS: u32 = 13;
const HIGHEST_DEGREE: usize = 16;
/// The most elements times the cube of the degree, which is about 2 GB.
const BUDGET: usize = 20_000_000;
const ROUNDS: usize = 60;
/// The search ends after this many rounds in a row that gain little.
const PATIENCE: usize = 4;

/// The best witness that was found on the way to this many digits.
pub(super) fn find(surface: &Surface, digits: u32) -> Result<Witness> {
    let _spinner = progress::bar(None, "refining the mesh");
    let digits = f64::from(digits.min(MOST_DIGITS));
    // The rest is for rounding the printed ends outward.
    let target = 0.95 * 0.1f64.powf(digits);
    let mut mesher = Mesher::new(surface, digits)?;
    let mut degree = (0.85 * digits).ceil().max(2.0) as usize;
    let (mut best, mut idle): (Option<(f64, Witness)>, usize) = (None, 0);
    for _ in 0..ROUNDS {
        let round = match Round::run(surface, &mut mesher, degree) {
            Ok(round) => round,
            Err(error) => return best.map(|(_, witness)| witness).ok_or(error),
        };
        let least = best.as_ref().map_or(f64::INFINITY, |best| best.0);
        idle = if round.width < 0.8 * least { 0 } else { idle + 1 };
        let is_over =
            round.width <= target || idle == PATIENCE || !round.adapt(&mut mesher, &mut degree, target);
        if round.width < least {
            best = Some((round.width, round.witness));
        }
        if is_over {
            break;
        }
    }
    best.map(|(_, witness)| witness).ok_or_else(|| Error::unproved("no finite bound could be proved"))
}

struct Round {
    witness: Witness,
    tiling: Tiling,
    energies: Energies,
    /// Of the enclosure, relative to its upper end.
    width: f64,
}

impl Round {
    fn run(surface: &Surface, mesher: &mut Mesher, degree: usize) -> Result<Self> {
        let (mesh, tiling) = tile(surface, mesher)?;
        let degree = (2..=degree).rev().find(|p| tiling.elements.len() * p.pow(3) <= BUDGET).unwrap_or(2);
        let [primal, conjugate] = system::minimise(&tiling, degree)?;
        let witness = Witness { mesh, degree, primal, conjugate };
        let energies = Energies::prove(&tiling, &witness)?;
        let least = energies.least();
        let width = ((least.hi().clone() - least.lo()) / least.hi()).to_f64();
        Ok(Self { witness, tiling, energies, width })
    }

    /// Refines where the width comes from, or raises the degree if that is everywhere. False if neither can be done.
    fn adapt(&self, mesher: &mut Mesher, degree: &mut usize, target: f64) -> bool {
        let shares = indicator::shares(&self.tiling, &self.witness, &self.energies);
        let mut order: Vec<_> = (0..shares.len()).collect();
        order.sort_by(|&a, &b| shares[b].total_cmp(&shares[a]));
        let (mut rest, goal) = (self.width, (0.4 * target).max(1e-3 * self.width));
        let is_needed = |&element: &usize| {
            rest -= shares[element];
            rest + shares[element] > goal
        };
        let marked: Vec<_> = order
            .into_iter()
            .take_while(is_needed)
            .map(|element| (element, self.need(element, shares[element])))
            .collect();
        let (bent, coarse): (Vec<_>, Vec<_>) = marked.iter().partition(|(_, need)| *need == Need::Shape);
        let affordable = |p: usize| shares.len() * p.pow(3) <= BUDGET;
        let can_rise = *degree < HIGHEST_DEGREE && affordable(*degree + 1);
        if can_rise && 5 * coarse.len() > shares.len() {
            *degree += if self.width > 10.0 * target && *degree + 2 <= HIGHEST_DEGREE { 2 } else { 1 };
            mesher.refine(&self.witness.mesh, bent);
            return true;
        }
        if affordable(*degree) && mesher.refine(&self.witness.mesh, marked) {
            return true;
        }
        *degree += 1;
        can_rise
    }

    fn need(&self, element: usize, share: f64) -> Need {
        let area = (self.energies.primal[element] * self.energies.conjugate[element]).sqrt();
        if 8.0 * area * self.tiling.elements[element].shape.approx_loss() > share {
            Need::Shape
        } else {
            Need::Resolution
        }
    }
}

/// Refines until the Jacobians of all elements are proved positive.
fn tile(surface: &Surface, mesher: &mut Mesher) -> Result<(Mesh, Tiling)> {
    for _ in 0..ROUNDS {
        let mesh = mesher.mesh();
        match Tiling::prove(surface, &mesh) {
            Ok(tiling) => return Ok((mesh, tiling)),
            Err(Flaw::Elements(flawed))
                if mesh.nodes.len() < BUDGET / 200
                    && mesher.refine(&mesh, flawed.iter().map(|&element| (element, Need::Shape))) => {}
            Err(flaw) => return Err(mesher::too_intricate().detail(flaw.refusal().to_string())),
        }
    }
    Err(mesher::too_intricate())
}
