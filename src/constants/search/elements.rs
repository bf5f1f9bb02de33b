//! Covers the shapes of the elements of a mesh.

use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::anchors::Anchors;
use super::cover::{Cover, Space};
use super::gap::Outline;
use crate::constants::Constant;
use crate::constants::check::atlas::STANDARD;
use crate::constants::check::bounds::{self, Bin, Element, Maximum, Witness};
use crate::constants::check::transfer::Region;
use crate::constants::check::{Frame, Problem};
use crate::{Error, Result};

/// Leaves room for printing within 2%.
const TOLERANCE: f64 = 0.017;

struct Elements<'a> {
    bins: Vec<Bin>,
    element: &'a (dyn Fn(usize) -> Element + Sync),
}

impl Space for Elements<'_> {
    type Cell = Range<usize>;
    type Member = usize;
    const IS_LATTICE: bool = false;

    fn region(&self, cell: &Range<usize>) -> Option<Region> {
        bounds::hull(&self.bins, cell.clone()).map(|bin| bin.region)
    }

    /// At the first bit in which the keys differ.
    fn split(&self, cell: &Range<usize>) -> Option<[Range<usize>; 2]> {
        let bins = &self.bins[cell.clone()];
        let bit = (bins.first()?.key ^ bins.last()?.key).checked_ilog2()?;
        let middle = cell.start + bins.partition_point(|bin| bin.key >> bit & 1 == 0);
        Some([cell.start..middle, middle..cell.end])
    }

    fn member(&self, cell: &Range<usize>) -> Option<(usize, Region)> {
        bounds::hull(&self.bins, cell.clone()).map(|bin| (bin.largest, (self.element)(bin.largest).0))
    }
}

/// A witness from which [`bounds::maxima`] encloses the largest of each wanted constant within 2%.
pub(crate) fn cover(
    count: usize,
    element: &(impl Fn(usize) -> Element + Sync),
    wanted: &[Constant],
) -> Result<Witness> {
    let space = Elements { bins: bounds::bins(count, element), element };
    let search = |&constant: &Constant| {
        let mut anchors = Anchors::default();
        let mut cover = Cover::new(&space, constant, TOLERANCE, vec![(0..space.bins.len(), None)], &anchors);
        while cover.advance(&mut anchors) {}
        cover.tighten(cover.best.as_ref()?.value, &anchors);
        let runs =
            cover.leaves.into_iter().map(|leaf| Some((leaf.cell.end, leaf.rule?))).collect::<Option<_>>()?;
        cover
            .best
            .map(|best| (Maximum { constant, element: best.member, anchors: best.anchors, runs }, anchors))
    };
    let mut witness = Witness::default();
    for (found, constant) in
        wanted.par_iter().with_max_len(1).map(search).collect::<Vec<_>>().into_iter().zip(wanted)
    {
        let (mut maximum, anchors) = found.ok_or_else(|| {
            Error::unproved(format!("{constant} has no finite bound: an element is too flat"))
        })?;
        let (mut atlas, _) = anchors.prune(indices(&mut maximum));
        indices(&mut maximum).into_iter().for_each(|index| *index += witness.atlas.anchors.len());
        atlas.anchors.iter_mut().for_each(|anchor| anchor.gap += witness.atlas.gaps.len());
        witness.atlas.anchors.extend(atlas.anchors);
        witness.atlas.gaps.extend(atlas.gaps);
        witness.maxima.push(maximum);
    }
    Ok(witness)
}

fn indices(maximum: &mut Maximum) -> Vec<&mut usize> {
    maximum.runs.iter_mut().flat_map(|(_, rule)| &mut rule.1).chain(&mut maximum.anchors).collect()
}

/// The constant of each element to about 1%, unproved, from a lattice over α and θ.
pub(crate) fn approx_constants(
    count: usize,
    element: &(impl Fn(usize) -> Element + Sync),
    constant: Constant,
) -> Vec<f64> {
    const STEPS: usize = 12;
    const SPAN: f64 = 2.0 * std::f64::consts::FRAC_PI_3;
    let sources = constant.sources();
    // These eigenvalues stay bounded once they are multiplied by sin²θ.
    let weight =
        |sine: f64| if sources == [Constant::CL1] || constant == Constant::CF { sine * sine } else { 1.0 };
    let lattice: Vec<OnceLock<Vec<f64>>> = vec![OnceLock::new(); (STEPS + 1) * (STEPS + 1)];
    let at = |i: usize, j: usize| {
        lattice[i * (STEPS + 1) + j].get_or_init(|| {
            let alpha = (i as f64 / STEPS as f64).max(1e-3);
            let (sine, cosine) = (SPAN * (0.5 + (j as f64 / STEPS as f64).min(0.999))).sin_cos();
            let base_squared = 1.0 + alpha * (alpha - 2.0 * cosine);
            let frame = Frame::at(alpha * (cosine - alpha) / base_squared, alpha * sine / base_squared);
            let estimate = |&source| {
                Some(Outline::new::<f64>(Problem::of(source, STANDARD)?, &frame, 4).ok()?.pairs.first()?.0)
            };
            sources.iter().map(|source| estimate(source).unwrap_or(f64::NAN) * weight(sine)).collect()
        })
    };
    let value = |index: usize| {
        let region = element(index).0;
        let (left, height, sine) = (region.left.mid(), region.height.mid(), region.sine.mid());
        let (alpha, theta) = (
            left.hypot(height) / (left + 1.0).hypot(height),
            height.atan2(left * (left + 1.0) + height * height),
        );
        let places = [alpha, theta / SPAN - 0.5].map(|x| (x * STEPS as f64).clamp(0.0, STEPS as f64 - 1e-9));
        let ([i, j], [s, t]) = (places.map(|x| x as usize), places.map(f64::fract));
        let corners = [
            (i, j, (1.0 - s) * (1.0 - t)),
            (i + 1, j, s * (1.0 - t)),
            (i, j + 1, (1.0 - s) * t),
            (i + 1, j + 1, s * t),
        ];
        let scale = if constant == Constant::B { height * height } else { 1.0 } / weight(sine);
        let eigenvalue =
            |k: usize| scale * corners.iter().map(|&(i, j, share)| share * at(i, j)[k]).sum::<f64>();
        region.value(constant, &(0..sources.len()).map(eigenvalue).collect::<Vec<_>>(), sine).mid()
    };
    (0..count).into_par_iter().map(value).collect()
}
