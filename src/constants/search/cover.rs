//! Branch and bound: splits a set of shapes until anchors bound each part near the largest value.

use rayon::prelude::*;

use super::anchors::{Anchors, Wish};
use crate::arith::Interval;
use crate::constants::Constant::{self, B, C0, C4, CF, CL1};
use crate::constants::check::between;
use crate::constants::check::bounds::POINCARE;
use crate::constants::check::transfer::{Known, Region, growth, is_directed, majorants};
use crate::constants::witness::Rule;

const MAX_LEAVES: usize = 100_000;
/// In the units of [`Anchors::work`]: about a minute of one core.
const MAX_WORK: usize = 1_000_000_000;
const THINNEST: f64 = 1e-40;
/// Below this size, as a share of its height, a cell is bounded between corners where it can be.
const SMALL: f64 = 0.06;

/// A set of triangles that can be cut into cells.
pub(crate) trait Space: Sync {
    type Cell: Send + Sync;
    type Member: Send + Sync;
    /// Whether each side of a region is a multiple of its width, so that neighbours share corners.
    const IS_LATTICE: bool;

    /// `None` for a cell with no triangle.
    fn region(&self, cell: &Self::Cell) -> Option<Region>;
    fn split(&self, cell: &Self::Cell) -> Option<[Self::Cell; 2]>;
    /// A triangle in the cell or near it.
    fn member(&self, cell: &Self::Cell) -> Option<(Self::Member, Region)>;
}

pub(crate) struct Leaf<C> {
    pub cell: C,
    region: Option<Region>,
    pub rule: Option<Rule>,
    bound: f64,
}

/// The triangle with the largest lower bound so far.
pub(crate) struct Best<M> {
    pub member: M,
    pub anchors: Vec<usize>,
    pub value: f64,
}

pub(crate) struct Cover<'a, S: Space> {
    space: &'a S,
    constant: Constant,
    /// The relative width to reach.
    tolerance: f64,
    pub leaves: Vec<Leaf<S::Cell>>,
    pub best: Option<Best<S::Member>>,
}

fn approx_growth(law: Constant, at: [f64; 2], region: &Region) -> f64 {
    let shear = (region.left.hi() - at[0]).max(at[0] - region.left.lo()) / at[1];
    growth(law, &shear, [&(region.height.lo() / at[1]), &(region.height.hi() / at[1])])
}

/// The quantity that grows by the law.
fn weighted(law: Constant, known: &Known) -> f64 {
    known.eigenvalue.hi() * if law == B { known.at[1].powi(2) } else { 1.0 }
}

/// Where an anchor serves a region best. A fatter shape reaches further sideways.
fn ideal(law: Constant, region: &Region) -> [f64; 2] {
    let (reach, top) = (region.left.width() / 2.0, region.height.hi());
    let height = match law {
        B => (top * top + 2.0 * reach * region.squares()[1].hi().sqrt()).sqrt(),
        _ if is_directed(law) => top - 0.3 * region.height.width(),
        _ => (top * top + 0.7 * reach).sqrt(),
    };
    [region.left.mid(), height.max(THINNEST)]
}

/// The corners of a box around a small cell of a lattice. Its size is near the root of the cell's,
/// so that both lose about the same, and at most `longest`.
fn lattice_corners(region: &Region, longest: f64) -> Option<[[f64; 2]; 4]> {
    let size = region.left.width().max(region.height.width()) / region.height.lo();
    let grow = |side: Interval| {
        let doublings =
            (longest.min(1.2 * size.sqrt() * region.height.lo()) / side.width()).log2().floor().max(0.0);
        let width = side.width() * doublings.exp2();
        let start = (side.mid() / width).floor() * width;
        Interval::new(start, start + width)
    };
    (size < SMALL).then(|| between::corners(grow(region.left), grow(region.height)))
}

/// The anchor of a source with the least score.
fn least(anchors: &Anchors, source: Constant, score: impl Fn(&Known) -> f64) -> Option<(usize, &Known, f64)> {
    let candidates = anchors.chart.0.iter().enumerate().filter(|(_, known)| known.constant == source);
    candidates
        .map(|(index, known)| (index, known, score(known)))
        .filter(|found| found.2.is_finite())
        .min_by(|a, b| a.2.total_cmp(&b.2))
}

impl<'a, S: Space> Cover<'a, S> {
    /// Starts from cells that make up the space, each with the rule that it has, if any.
    pub fn new(
        space: &'a S,
        constant: Constant,
        tolerance: f64,
        cells: Vec<(S::Cell, Option<Rule>)>,
        anchors: &Anchors,
    ) -> Self {
        let mut this = Self { space, constant, tolerance, leaves: Vec::new(), best: None };
        this.leaves = cells.into_iter().map(|(cell, rule)| this.leaf(cell, rule, anchors)).collect();
        this
    }

    fn leaf(&self, cell: S::Cell, rule: Option<Rule>, anchors: &Anchors) -> Leaf<S::Cell> {
        let Some(region) = self.space.region(&cell) else {
            return Leaf { cell, region: None, rule: None, bound: 0.0 };
        };
        let bound = rule.as_ref().and_then(|rule| anchors.chart.upper(self.constant, &region, rule).ok());
        // A rule from a damaged file may name anchors that are not there.
        let rule = rule.filter(|_| bound.is_some());
        Leaf { cell, region: Some(region), rule, bound: bound.unwrap_or(f64::INFINITY) }
    }

    fn target(&self) -> f64 {
        self.best.as_ref().map_or(0.0, |best| best.value * (1.0 + self.tolerance))
    }

    /// The law by which the eigenvalue of a source grows, within a constant.
    fn law(&self, constant: Constant, source: Constant, region: &Region) -> Constant {
        match constant {
            B => B,
            C4 if self.target() > 0.71 * POINCARE * region.base.hi() => C0,
            _ => source,
        }
    }

    /// The anchors for a leaf on which the first-order laws lose too much.
    fn corners(&self, leaf: &Leaf<S::Cell>, anchors: &Anchors) -> Option<[[f64; 2]; 4]> {
        let region = leaf.region.as_ref()?;
        let law = self.law(self.constant, self.constant, region);
        if !(S::IS_LATTICE && (law == B || is_directed(law))) {
            return None;
        }
        let Some(rule @ Rule(_, held)) = leaf.rule.as_ref().filter(|rule| rule.1.len() == 4) else {
            return lattice_corners(region, f64::INFINITY);
        };
        let [low, high] = [0, 3].map(|corner| anchors.chart.0[held[corner]].at);
        // Where two eigenvalues cross, no smaller cell helps, but only a smaller box.
        let mut points = between::corners(region.left, region.height).into_iter();
        let is_stuck = points.all(|at| self.bound_at(at, region, rule, anchors) > self.target());
        lattice_corners(region, (high[0] - low[0]).max(high[1] - low[1]) * if is_stuck { 0.5 } else { 1.0 })
    }

    fn bound_at(&self, [left, height]: [f64; 2], region: &Region, rule: &Rule, anchors: &Anchors) -> f64 {
        let point = Region { left: left.into(), height: height.into(), ..*region };
        anchors.chart.upper(self.constant, &point, rule).unwrap_or(0.0)
    }

    /// The rules that are worth trying.
    fn rules(&self, leaf: &Leaf<S::Cell>, region: &Region, anchors: &Anchors) -> Vec<Rule> {
        let constant = self.constant;
        if let Some(corners) = self.corners(leaf, anchors) {
            let found = corners.iter().map(|&at| anchors.find(constant.sources()[0], at));
            return found.collect::<Option<_>>().map(|found| Rule(constant, found)).into_iter().collect();
        }
        let nearest = |by: Constant| {
            let score = |known: &Known| {
                let growth = |law| approx_growth(law, known.at, region);
                match by {
                    B => weighted(B, known) * growth(B),
                    C4 => (weighted(C4, known) * growth(C4)).min(known.contracted().hi() * growth(C0)),
                    _ => weighted(by, known) * growth(known.constant),
                }
            };
            let found = by.sources().into_iter().map(|source| Some(least(anchors, source, score)?.0));
            Some(Rule(by, found.collect::<Option<_>>()?))
        };
        let is_needle = matches!(constant, CL1 | CF) && region.squares()[1].hi() < 0.1;
        let needle = is_needle.then(|| Rule(constant, Vec::new()));
        majorants(constant).into_iter().filter_map(nearest).chain(needle).collect()
    }

    fn open(&self) -> impl Iterator<Item = (&Leaf<S::Cell>, &Region)> {
        let target = self.target();
        self.leaves
            .iter()
            .filter(move |leaf| leaf.bound > target)
            .filter_map(|leaf| Some((leaf, leaf.region.as_ref()?)))
    }

    pub fn upper(&self) -> f64 {
        self.leaves.iter().fold(0.0, |largest, leaf| leaf.bound.max(largest))
    }

    /// Bounds these triangles from below, and keeps the best. Says whether that is a new one.
    pub fn probe(&mut self, members: Vec<(S::Member, Region)>, anchors: &mut Anchors) -> bool {
        let place = |region: &Region| [region.left.mid(), region.height.mid().max(THINNEST)];
        let width = (0.1 * self.tolerance).min(1e-5);
        let mut wishes: Vec<Wish> = Vec::new();
        for (constant, at) in members
            .iter()
            .flat_map(|(_, region)| self.constant.sources().into_iter().map(|source| (source, place(region))))
        {
            if anchors.find(constant, at).is_none()
                && !wishes.iter().any(|wish| (wish.constant, wish.at) == (constant, at))
            {
                wishes.push(Wish { constant, at, width });
            }
        }
        anchors.grant(&wishes);
        let mut improved = false;
        for (member, region) in members {
            let found: Vec<usize> = self
                .constant
                .sources()
                .into_iter()
                .filter_map(|source| anchors.find(source, place(&region)))
                .collect();
            if let Ok(value) = anchors.chart.lower(self.constant, &region, &found)
                && self.best.as_ref().is_none_or(|best| value > best.value)
            {
                (self.best, improved) = (Some(Best { member, anchors: found, value }), true);
            }
        }
        improved
    }

    /// Gives each leaf whose bound exceeds `floor` the best rule that the anchors allow.
    pub fn tighten(&mut self, floor: f64, anchors: &Anchors) {
        let mut leaves = std::mem::take(&mut self.leaves);
        leaves.par_iter_mut().filter(|leaf| leaf.bound > floor).for_each(|leaf| {
            let Some(region) = leaf.region else { return };
            for rule in self.rules(leaf, &region, anchors) {
                let bound = anchors.chart.upper(self.constant, &region, &rule).unwrap_or(f64::INFINITY);
                if bound < leaf.bound {
                    (leaf.rule, leaf.bound) = (Some(rule), bound);
                }
            }
        });
        self.leaves = leaves;
    }

    /// What the nearest anchors suggest for a region: the bound that ideal anchors would give at
    /// best, and the constant itself. Without anchors, anything is possible.
    fn forecast(&self, by: Constant, region: &Region, anchors: &Anchors) -> [f64; 2] {
        let forecasts = by.sources().into_iter().map(|source| {
            let law = self.law(by, source, region);
            let ideal = ideal(law, region);
            let loss = approx_growth(law, ideal, region);
            let distance = |known: &Known| {
                approx_growth(law, known.at, region) + (known.at[1].powi(2) - ideal[1].powi(2)).abs()
            };
            match least(anchors, source, distance) {
                Some((_, known, distance)) => {
                    let doubt = if distance - 1.0 <= 3.0 * (loss - 1.0) { 1.0 } else { distance.powi(2) };
                    [weighted(law, known) * loss / doubt, weighted(law, known)]
                }
                None => [if loss.is_finite() { 0.0 } else { f64::MAX }, 0.0],
            }
        });
        let (hopes, values): (Vec<f64>, Vec<f64>) = forecasts.map(|[hope, value]| (hope, value)).unzip();
        [hopes, values].map(|eigenvalues| region.value(by, &eigenvalues, region.sine.lo()).hi())
    }

    /// The anchors that may close open leaves, without those that others nearly duplicate.
    fn wishes(&self, anchors: &Anchors) -> Vec<Wish> {
        let target = self.target();
        let hopeful = |&(leaf, region): &(&Leaf<S::Cell>, &Region)| {
            let mut routes = majorants(self.constant).into_iter();
            let fresh = |by: &Constant| {
                by.sources().into_iter().any(|source| {
                    anchors.find(source, ideal(self.law(*by, source, region), region)).is_none()
                })
            };
            let by = if leaf.rule.is_none() {
                routes.next()
            } else {
                routes.filter(fresh).find(|&by| self.forecast(by, region, anchors)[0] <= target)
            };
            by.map(|by| (by, *region))
        };
        let (mut corners, mut large) = (Vec::new(), Vec::new());
        for (leaf, region) in self.open() {
            match self.corners(leaf, anchors) {
                Some(four) => corners.extend(four),
                None => large.push((leaf, region)),
            }
        }
        let plans: Vec<_> = large.par_iter().filter_map(hopeful).collect();
        let mut wishes: Vec<Wish> = Vec::new();
        for at in corners {
            let constant = self.constant.sources()[0];
            if anchors.find(constant, at).is_none() && !wishes.iter().any(|wish| wish.at == at) {
                wishes.push(Wish { constant, at, width: 0.3 * self.tolerance });
            }
        }
        for (by, region) in plans {
            for constant in by.sources() {
                let law = self.law(by, constant, &region);
                let at = ideal(law, &region);
                let loss = approx_growth(law, at, &region) - 1.0;
                let serves = |wish: &Wish| {
                    wish.constant == constant
                        && approx_growth(law, wish.at, &region) - 1.0
                            + (wish.at[1].powi(2) - at[1].powi(2)).abs()
                            <= 1.5 * loss
                };
                if anchors.find(constant, at).is_none() && !wishes.iter().any(serves) {
                    wishes.push(Wish {
                        constant,
                        at,
                        width: (0.15 * loss).max(0.1 * self.tolerance).min(0.01),
                    });
                }
            }
        }
        wishes
    }

    /// One round of probing, new anchors and splitting. Says whether another one can help.
    pub fn advance(&mut self, anchors: &mut Anchors) -> bool {
        let (known, count) = (anchors.chart.0.len(), self.leaves.len());
        self.tighten(self.target(), anchors);
        if count > MAX_LEAVES || anchors.work() > MAX_WORK {
            return false;
        }
        let open: Vec<_> = self.open().collect();
        let promise = open
            .par_iter()
            .map(|(leaf, region)| match &leaf.rule {
                Some(rule) if rule.1.len() == 4 => {
                    self.bound_at([region.left.mid(), region.height.mid()], region, rule, anchors)
                }
                _ => self.forecast(self.constant, region, anchors)[1],
            })
            .collect::<Vec<_>>();
        let likeliest = open.iter().zip(promise).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(open, _)| open.0);
        let last = open
            .iter()
            .map(|open| open.0)
            .filter(|leaf| self.space.split(&leaf.cell).is_none())
            .max_by(|a, b| a.bound.total_cmp(&b.bound));
        let members = [likeliest, last]
            .into_iter()
            .flatten()
            .filter_map(|leaf| self.space.member(&leaf.cell))
            .collect();
        let improved = self.probe(members, anchors);

        anchors.grant(&self.wishes(anchors));
        let target = self.target();
        self.tighten(target, anchors);
        let leaves = std::mem::take(&mut self.leaves);
        let split =
            |leaf: Leaf<S::Cell>| match (leaf.bound > target).then(|| self.space.split(&leaf.cell)).flatten()
            {
                Some(halves) => halves.map(|half| self.leaf(half, leaf.rule.clone(), anchors)).into(),
                None => vec![leaf],
            };
        self.leaves = leaves.into_par_iter().flat_map_iter(split).collect();
        self.open().next().is_some()
            && (improved || anchors.chart.0.len() > known || self.leaves.len() > count)
    }
}
