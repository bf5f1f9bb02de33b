//! An atlas that grows on demand.

use rayon::prelude::*;

use super::gap::Outline;
use super::refine::sharpen;
use crate::Result;
use crate::arith::{BigInterval, Real};
use crate::constants::Constant;
use crate::constants::check::atlas::{self, Chart, STANDARD};
use crate::constants::check::transfer::{Known, growth, is_directed};
use crate::constants::check::{Frame, Problem, Separation};
use crate::constants::witness::{Anchor, Atlas, PlacedGap};

/// An anchor to be made, with the relative width of its eigenvalue.
#[derive(Clone, Copy)]
pub(super) struct Wish {
    pub constant: Constant,
    pub at: [f64; 2],
    pub width: f64,
}

pub(crate) struct Anchors {
    pub atlas: Atlas,
    pub chart: Chart,
    /// For each gap, its outline and what the check proved.
    gaps: Vec<(Outline, Separation)>,
}

fn approx_growth(constant: Constant, from: [f64; 2], to: [f64; 2]) -> f64 {
    growth(constant, &((to[0] - from[0]) / from[1]).abs(), [&(to[1] / from[1]); 2])
}

fn outline(constant: Constant, at: [f64; 2]) -> Option<(Outline, usize)> {
    Outline::with_gap(Problem::of(constant, STANDARD)?, &Frame::at(at[0], at[1]))
}

impl Default for Anchors {
    fn default() -> Self {
        Self { atlas: Atlas::default(), chart: Chart(Vec::new()), gaps: Vec::new() }
    }
}

impl Anchors {
    /// Goes on with an atlas that an earlier search left.
    pub fn resume(atlas: Atlas) -> Option<Self> {
        let again = |gap: &PlacedGap| {
            Some((atlas::separation(gap).ok()?, outline(gap.constant, gap.at)?))
                .map(|(proved, (outline, _))| (outline, proved))
        };
        let gaps = atlas.gaps.par_iter().map(again).collect::<Option<_>>()?;
        Some(Self { chart: Chart::prove(&atlas).ok()?, atlas, gaps })
    }

    pub fn find(&self, constant: Constant, at: [f64; 2]) -> Option<usize> {
        self.chart.0.iter().position(|known| known.constant == constant && known.at == at)
    }

    /// A measure of the time spent so far.
    pub fn work(&self) -> usize {
        let size = |anchor: &Anchor| {
            anchor.modes.functions.iter().map(|mode| mode.trial.len() + mode.stream.len()).max()
        };
        self.atlas.anchors.iter().map(|anchor| (size(anchor).unwrap_or(0) + 100).pow(2)).sum()
    }

    /// The gap that should stay clearest at a wish, if it stays clear enough.
    fn nearby_gap(&self, wish: &Wish) -> Option<usize> {
        let closing = |(index, placed): (usize, &PlacedGap)| {
            let (from, to) = (placed.at, wish.at);
            let back = approx_growth(wish.constant, to, from);
            let drift = 1.0 + 2.0 * ((to[0] - from[0]).abs() + (to[1].powi(2) - from[1].powi(2)).abs());
            let fall =
                if is_directed(wish.constant) { back } else { back.min(drift.powi(wish.constant.power())) };
            let own = placed.gap.bound / self.gaps[index].0.pairs.get(placed.gap.above.checked_sub(1)?)?.0;
            let ratio = own * approx_growth(wish.constant, from, to) * fall;
            (ratio <= own.midpoint(1.0).max(0.88)).then_some((index, ratio))
        };
        let candidates =
            self.atlas.gaps.iter().enumerate().filter(|(_, placed)| placed.constant == wish.constant);
        candidates.filter_map(closing).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }

    fn add_gap(&mut self, &Wish { constant, at, .. }: &Wish) -> Option<usize> {
        let (outline, count) = outline(constant, at)?;
        let placed = PlacedGap { constant, at, gap: outline.gap(count) };
        self.gaps.push((outline, atlas::separation(&placed).ok()?));
        self.atlas.gaps.push(placed);
        Some(self.gaps.len() - 1)
    }

    /// Makes the anchors that it can.
    pub fn grant(&mut self, wishes: &[Wish]) {
        let with_gap = |wish: &Wish| Some((*wish, self.nearby_gap(wish).or_else(|| self.add_gap(wish))?));
        let planned: Vec<(Wish, usize)> = wishes.iter().filter_map(with_gap).collect();
        let make = |&(Wish { constant, at, width }, gap): &(Wish, usize)| {
            let (placed, (outline, separation)) = (&self.atlas.gaps[gap], &self.gaps[gap]);
            let known = |modes: &_| atlas::anchor(placed, *separation, at, modes);
            let prove =
                |modes: &_| -> Result<_> { Ok(BigInterval::from_interval(known(modes)?.eigenvalue, 64)) };
            let frame = Frame::at(at[0], at[1]);
            let (modes, proved) =
                sharpen(Problem::of(constant, STANDARD)?, &frame, (outline, placed.gap.above), prove, width)?;
            Some((Anchor { gap, at, modes }, Known { constant, at, eigenvalue: proved.range() }))
        };
        let (anchors, known): (Vec<_>, Vec<_>) = planned.par_iter().with_max_len(1).filter_map(make).unzip();
        self.atlas.anchors.extend(anchors);
        self.chart.0.extend(known);
    }

    /// The atlas and chart without the anchors that no index names, renumbering the indices.
    pub fn prune(self, mut indices: Vec<&mut usize>) -> (Atlas, Chart) {
        let Atlas { gaps, anchors } = self.atlas;
        let (mut anchors, known): (Vec<Anchor>, _) =
            keep(anchors.into_iter().zip(self.chart.0), &mut indices).into_iter().unzip();
        let gaps =
            keep(gaps.into_iter(), &mut anchors.iter_mut().map(|anchor| &mut anchor.gap).collect::<Vec<_>>());
        (Atlas { gaps, anchors }, Chart(known))
    }
}

fn keep<T>(items: impl Iterator<Item = T>, indices: &mut [&mut usize]) -> Vec<T> {
    let mut used: Vec<usize> = indices.iter().map(|index| **index).collect();
    used.sort_unstable();
    used.dedup();
    indices.iter_mut().for_each(|index| **index = used.partition_point(|other| *other < **index));
    items.enumerate().filter(|(index, _)| used.binary_search(index).is_ok()).map(|(_, item)| item).collect()
}
