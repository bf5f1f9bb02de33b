//! Proves the eigenvalues of an atlas, and applies rules to them. See `proofs/shapes.md`.

use rayon::prelude::*;

use super::transfer::{Known, Region, growth_to, majorants, or_infinity};
use super::{Frame, Problem, Separation, Side, between, needle};
use crate::arith::{Interval, Real, Ring};
use crate::constants::Constant::{self, B, CF, CL1};
use crate::constants::witness::{Atlas, Modes, PlacedGap, Rule};
use crate::{Error, Result};

/// Where OA, OB and AB lie for a triangle in standard form.
pub(crate) const STANDARD: [Side; 3] = [Side::Right, Side::Left, Side::Base];

fn place(constant: Constant, [left, height]: [f64; 2]) -> Result<(Problem, Frame)> {
    match Problem::of(constant, STANDARD) {
        Some(problem) if left.abs() <= 2.0 && (1e-60..=2.0).contains(&height) => {
            Ok((problem, Frame::at(left, height)))
        }
        _ => Err(Error::refused("an anchor must be an eigenvalue problem on a frame of moderate size")),
    }
}

pub(crate) fn separation(gap: &PlacedGap) -> Result<Separation> {
    let (problem, frame) = place(gap.constant, gap.at)?;
    super::separation(problem, &frame, &gap.gap)
}

/// The eigenvalue at a frame, from its modes and the `separation` that was proved for `gap`.
pub(crate) fn anchor(gap: &PlacedGap, separation: Separation, at: [f64; 2], modes: &Modes) -> Result<Known> {
    let (problem, frame) = place(gap.constant, at)?;
    let bound = (growth_to(gap.constant, gap.at, at[0].into(), at[1].into()) * separation.bound).hi();
    let eigenvalue =
        super::eigenvalue_beyond(problem, &frame, modes, Separation { bound, ..separation }, 0)?.range();
    if !eigenvalue.is_bounded() {
        return Err(Error::refused("an anchor has no finite bound"));
    }
    Ok(Known { constant: gap.constant, at, eigenvalue })
}

/// What is known at each anchor.
pub(crate) struct Chart(pub Vec<Known>);

impl Chart {
    pub fn prove(atlas: &Atlas) -> Result<Self> {
        let separations: Vec<_> = atlas.gaps.par_iter().map(separation).collect();
        let separations: Vec<_> = separations.into_iter().collect::<Result<_>>()?;
        let known = atlas.anchors.par_iter().map(|it| match atlas.gaps.get(it.gap) {
            Some(gap) => anchor(gap, separations[it.gap], it.at, &it.modes),
            None => Err(Error::refused("an anchor names a gap that is not there")),
        });
        known.collect::<Vec<_>>().into_iter().collect::<Result<_>>().map(Self)
    }

    fn sources(&self, constant: Constant, anchors: &[usize]) -> Result<Vec<Known>> {
        let known: Vec<Known> = anchors.iter().filter_map(|&index| self.0.get(index).copied()).collect();
        if known.len() == anchors.len() && known.iter().map(|known| known.constant).eq(constant.sources()) {
            return Ok(known);
        }
        Err(Error::refused(format!("a rule does not name the anchors that {constant} needs")))
    }

    pub fn upper(&self, constant: Constant, region: &Region, Rule(by, anchors): &Rule) -> Result<f64> {
        if !majorants(constant).contains(by) {
            return Err(Error::refused(format!("{by} is no bound of {constant}")));
        }
        Ok(match (*by, <[usize; 4]>::try_from(&anchors[..])) {
            (CL1 | CF, _) if anchors.is_empty() => or_infinity(needle::upper(*by, region)),
            (_, Ok(corners)) => {
                let [a, b, c, d] = corners.map(|corner| self.sources(*by, &[corner]).map(|known| known[0]));
                let weight = if *by == B { region.height.sqr() } else { Interval::ONE };
                let eigenvalue = or_infinity(between::eigenvalue(&[a?, b?, c?, d?], region) * weight);
                or_infinity(region.value(*by, &[eigenvalue], region.sine.lo()))
            }
            _ => region.upper(*by, &self.sources(*by, anchors)?),
        })
    }

    pub fn lower(&self, constant: Constant, region: &Region, anchors: &[usize]) -> Result<f64> {
        Ok(region.lower(constant, &self.sources(constant, anchors)?))
    }
}
