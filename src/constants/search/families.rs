//! Covers a family of triangles, and looks for its worst member.

use std::f64::consts::PI;

use super::anchors::Anchors;
use super::cover::{Best, Cover, Space};
use crate::constants::Constant;
use crate::constants::check::atlas::Chart;
use crate::constants::check::covering::{self, Cell, MAX_DEPTH, Witness};
use crate::constants::check::shapes::{Limits, Member};
use crate::constants::check::transfer::Region;
use crate::expr::Unit;
use crate::{Angle, Error, Number, Result, progress};

/// How near a member comes to a degenerate limit: in α, and in radians from π.
const NEAREST: f64 = 1e-8;
/// Limits that differ by less may be equal.
const SLACK: f64 = 1e-13;

struct Shapes<'a> {
    limits: &'a Limits,
    /// The α of the members.
    alphas: [f64; 2],
    /// Whether the bound of a thin cell depends on the ratio of its heights.
    minds_height: bool,
}

impl<'a> Shapes<'a> {
    fn new(limits: &'a Limits, constant: Constant) -> Result<Self> {
        let minds_height = constant == Constant::B
            || matches!(constant, Constant::C6 | Constant::CF | Constant::CL1) && !limits.reaches_flat();
        let [low, high] = limits.alpha.map(|limit| limit.mid());
        let mut this = Self { limits, alphas: [low.max(NEAREST * high), high], minds_height };
        // A larger α allows more values of θ.
        let is_possible =
            |this: &Self, alpha| matches!(this.thetas(alpha), [low, high] if low <= high + SLACK && low < PI);
        if !(high > 0.0 && low <= high && is_possible(&this, high)) {
            return Err(Error::input(format!("the family is empty: there is none of {}", limits.family))
                .help("in standard form 0 < α ≤ 1, and θ is the largest angle, at least acos(α/2)"));
        }
        if !is_possible(&this, this.alphas[0]) {
            let bisect = |[low, high]: [f64; 2], _| {
                if is_possible(&this, low.midpoint(high)) {
                    [low, low.midpoint(high)]
                } else {
                    [low.midpoint(high), high]
                }
            };
            this.alphas[0] = ((0..80).fold(this.alphas, bisect)[1] * (1.0 + 1e-9)).min(high);
        }
        Ok(this)
    }

    /// The least and largest θ at one α.
    fn thetas(&self, alpha: f64) -> [f64; 2] {
        let ([low, high], least) = (self.limits.theta.map(|limit| limit.mid()), self.limits.min_angle.mid());
        let sine = least.sin() / alpha;
        let fat = if sine <= 1.0 { PI - least - sine.asin() } else { 0.0 };
        [low.max((alpha / 2.0).acos()), high.min(fat)]
    }

    /// A proved member near a shape: on the exact limits if it can be, and else just inside them.
    fn nearest(&self, alpha: f64, theta: f64) -> Option<(Member, Region)> {
        let family = &self.limits.family;
        let alpha = alpha.min(self.alphas[1]).max(self.alphas[0]);
        let exact = family.alpha.iter().flatten().cloned().chain([Number::from(1)]);
        let exact = exact.filter(|limit| (limit.interval().mid() - alpha).abs() <= SLACK * alpha);
        let rounded = [(6, 1.0), (11, 1.0 + 1e-11), (11, 1.0 - 1e-11)]
            .map(|(places, nudge)| decimal(alpha * nudge, places));
        exact.chain(rounded.into_iter().filter_map(|text| text.parse().ok())).find_map(|alpha: Number| {
            let [low, high] = self.thetas(alpha.interval().mid());
            let theta = theta.min(high).min(PI - NEAREST.min((PI - low) / 2.0)).max(low);
            let isosceles = family.min_angle.iter().filter_map(|least| {
                let formula = if least.unit() == Unit::Degrees { "180-2*a" } else { "pi-2*a" };
                Angle::new(Number::formula(formula, &[least.value()]).ok()?, least.unit()).ok()
            });
            let exact = family
                .theta
                .iter()
                .flatten()
                .chain(&family.max_angle)
                .cloned()
                .chain("60deg".parse())
                .chain(isosceles);
            let exact = exact.filter(|limit| (limit.radians().interval().mid() - theta).abs() <= SLACK);
            let rounded = [(8, 0.0), (13, 2e-11), (13, -2e-11)]
                .map(|(places, nudge)| decimal(theta.to_degrees() + nudge, places) + "deg");
            exact.chain(rounded.into_iter().filter_map(|text| text.parse().ok())).find_map(|theta| {
                let member = Member { alpha: alpha.clone(), theta };
                self.limits.member(&member).ok().map(|region| (member, region))
            })
        })
    }

    /// The corners of the family, where most constants are largest.
    fn corners(&self) -> Result<Vec<(Member, Region)>> {
        let corners: Vec<_> = [(1.0, 0.0), (1.0, PI), (0.0, 0.0), (0.0, PI)]
            .into_iter()
            .filter_map(|(alpha, theta)| self.nearest(alpha, theta))
            .collect();
        if corners.is_empty() {
            return Err(Error::unproved(
                "no triangle could be proved to belong to the family, which may be empty",
            )
            .help("widen a limit a little"));
        }
        Ok(corners)
    }
}

fn decimal(x: f64, places: usize) -> String {
    let short: f64 = format!("{x:.places$e}").parse().unwrap_or(x);
    if short < 1e-4 { format!("{short:e}") } else { short.to_string() }
}

impl Space for Shapes<'_> {
    type Cell = Cell;
    type Member = Member;
    const IS_LATTICE: bool = true;

    fn region(&self, cell: &Cell) -> Option<Region> {
        self.limits.region(cell)
    }

    fn split(&self, cell: &Cell) -> Option<[Cell; 2]> {
        let weight = if self.minds_height { 1.0 } else { (2.0 * cell.height.hi()).min(1.0) };
        let in_height = cell.height.width() * weight > cell.left.width();
        let side = if in_height { cell.height } else { cell.left };
        (cell.path.len() < MAX_DEPTH && side.width() > 1e-14 * side.mag()).then(|| cell.halves(in_height))
    }

    fn member(&self, cell: &Cell) -> Option<(Member, Region)> {
        let (left, height) = (cell.left.mid(), cell.height.mid());
        self.nearest(
            left.hypot(height) / (left + 1.0).hypot(height),
            height.atan2(left * (left + 1.0) + height * height),
        )
    }
}

/// A witness that the family is not empty.
pub(crate) fn any_member(limits: &Limits, constant: Constant) -> Result<Witness> {
    let member = Shapes::new(limits, constant)?.corners()?.swap_remove(0).0;
    Ok(Witness { partial: false, member, anchors: Vec::new(), cells: Vec::new(), atlas: Default::default() })
}

fn witness(cover: &Cover<Shapes>, partial: bool) -> Option<Witness> {
    let Best { member, anchors, .. } = cover.best.as_ref()?;
    let cells = cover.leaves.iter().map(|leaf| (leaf.cell.path.clone(), leaf.rule.clone())).collect();
    Some(Witness {
        partial,
        member: member.clone(),
        anchors: anchors.clone(),
        cells,
        atlas: Default::default(),
    })
}

fn resume<'a>(
    space: &'a Shapes,
    constant: Constant,
    tolerance: f64,
    old: Witness,
) -> Option<(Cover<'a, Shapes<'a>>, Anchors)> {
    let anchors = Anchors::resume(old.atlas)?;
    let cells = covering::cells(old.cells.iter().map(|(path, _)| path.as_str())).ok()?;
    let rules = old.cells.into_iter().map(|(_, rule)| rule);
    let mut cover = Cover::new(space, constant, tolerance, cells.into_iter().zip(rules).collect(), &anchors);
    let value = anchors.chart.lower(constant, &space.limits.member(&old.member).ok()?, &old.anchors).ok()?;
    cover.best = Some(Best { member: old.member, anchors: old.anchors, value });
    Some((cover, anchors))
}

/// A covering, with what the check proved at its anchors. After each round `checkpoint` may ask
/// for a partial witness, from which a later call goes on to the same end.
pub(crate) fn covering(
    limits: &Limits,
    constant: Constant,
    tolerance: f64,
    partial: Option<Witness>,
    mut checkpoint: impl FnMut(&dyn Fn() -> Option<Witness>, &Chart) -> Result<()>,
) -> Result<(Witness, Chart)> {
    let space = Shapes::new(limits, constant)?;
    let (mut cover, mut anchors) = match partial.and_then(|old| resume(&space, constant, tolerance, old)) {
        Some(resumed) => resumed,
        None => {
            let mut anchors = Anchors::default();
            let mut cover = Cover::new(&space, constant, tolerance, vec![(Cell::whole(), None)], &anchors);
            cover.probe(space.corners()?, &mut anchors);
            (cover, anchors)
        }
    };
    let bar = progress::bar(None, "covering the shapes");
    while cover.advance(&mut anchors) {
        let lower = cover.best.as_ref().map_or(0.0, |best| best.value);
        bar.set_message(format!("{} cells, between {lower:.8} and {:.8}", cover.leaves.len(), cover.upper()));
        checkpoint(
            &|| Some(Witness { atlas: anchors.atlas.clone(), ..witness(&cover, true)? }),
            &anchors.chart,
        )?;
    }
    let mut witness = witness(&cover, false)
        .ok_or_else(|| Error::unproved("the triangles of the family are too thin for a lower bound"))?;
    let rules = witness.cells.iter_mut().filter_map(|(_, rule)| rule.as_mut());
    let (atlas, chart) =
        anchors.prune(rules.flat_map(|rule| &mut rule.1).chain(&mut witness.anchors).collect());
    Ok((Witness { atlas, ..witness }, chart))
}
