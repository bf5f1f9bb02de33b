//! Proves the estimates of one element, or of many. See `proofs/element.md`.

mod derivatives;
mod fan;
mod interpolant;
mod krizkova;
mod pointwise;
mod published;
mod range;
mod side;
mod sign;
mod sweep;

pub(crate) use fan::Fan;
pub(crate) use side::{bends_left, lies_behind_chord};

use rayon::prelude::*;

use super::options::Smoothness;
use super::{Estimate, Interpolation, Kind, Options, TrueError};
use crate::arith::{Enclosure, Interval};
use crate::constants::{Constant, bounds};
use crate::expr::Expr;
use crate::geometry::curve::{self, agreement_note, precise};
use crate::geometry::outline::Side;
use crate::{Error, Outline, Result};
use derivatives::Derivatives;
use interpolant::Difference;
use range::Effort;
use sweep::{Sweep, Total};

pub(crate) const DIGITS: u32 = 6;
/// What the estimate of Bramble and Zlámal needs.
pub(super) const LAGRANGE: [Constant; 2] = [Constant::CL1, Constant::B];
const STRIPS: usize = 128;
const DERIVATIVES: Effort = Effort { tolerance: 1e-4, cuts: 500 };
const ERRORS: Effort = Effort { tolerance: 2e-3, cuts: 120 };
/// The cells on which the function is enclosed, over all elements of a small mesh.
const MESH_CELLS: usize = 1 << 12;

/// The element of an outline, whose first vertex is the apex.
pub(super) fn fan_of(outline: &Outline) -> Result<Fan> {
    let chain = &outline.boundary;
    let help = "list the apex first, as in [[0, 0], [1, 0], { arc = [0.6, 0.6] }, [0, 1]]";
    if chain.len() != 3 || !outline.holes.is_empty() || !outline.regions.is_empty() {
        let cause = match chain.len() {
            3 => "an element has no holes and no regions".into(),
            count => format!("an element has three vertices, not {count}"),
        };
        return Err(Error::input(cause).at(chain.place(0)).help("`errconst mesh` takes a whole domain"));
    }
    if let Some(side) = [0, 2].into_iter().find(|&side| chain.sides[side] != Side::Straight) {
        let cause =
            format!("side {} is curved, and only the side opposite the first vertex may be", side + 1);
        return Err(Error::input(cause).at(chain.place(side)).help(help));
    }
    let side = &curve::sides(chain, 0)?[1];
    Fan::prove(&precise(&chain.vertices[0], side.bits()), side, [Interval::ZERO, Interval::ONE], STRIPS)
        .map_err(|error| error.at(chain.place(1)))
}

/// The constants of [`LAGRANGE`], if the element is straight.
pub(super) fn lagrange(fan: &Fan, witness: &bounds::Witness) -> Result<Option<[Interval; 2]>> {
    let Some(corners) = fan.triangle() else { return Ok(None) };
    let maxima = bounds::maxima(1, &|_| bounds::Element::new(corners), &LAGRANGE, witness)?;
    Ok(Some([maxima[0].0 * fan.unit, maxima[1].0]))
}

/// From zero to the upper end, if that is finite.
fn up_to(bound: Interval) -> Option<Enclosure> {
    Enclosure::new(Interval::new(0.0, bound.hi()), DIGITS).ok()
}

/// The estimates over `count` elements, and their area.
///
/// `lagrange` encloses the largest CL1 of straight elements.
pub(crate) fn assess(
    count: usize,
    element: &(impl Fn(usize) -> Result<Fan> + Sync),
    options: &Options,
    lagrange: Option<Interval>,
) -> Result<(Interpolation, Interval)> {
    let smoothness = options.smoothness()?;
    let depth = ((MESH_CELLS / count.max(1)).max(1).ilog(4) as usize).min(4);
    let with_derivatives = |index| {
        let fan = element(index)?;
        let derivatives = match &smoothness {
            Smoothness::Bounds(bounds) => Derivatives::given(*bounds),
            Smoothness::Function(f) if fan.is_cover => {
                Derivatives::enclose_quickly(&fan, f, depth)?.upper_ends()
            }
            Smoothness::Function(f) if count == 1 => Derivatives::enclose(&fan, f, DERIVATIVES)?,
            Smoothness::Function(f) => Derivatives::enclose_quickly(&fan, f, depth)?,
        };
        Ok((fan, derivatives))
    };
    let mut sweep =
        Sweep::over(count, &with_derivatives)?.ok_or_else(|| Error::unproved("there is no element"))?;
    sweep.totals[Kind::BrambleZlamal as usize] = lagrange.map(|constant| Total {
        bound: pointwise::Bound::NONE,
        worst: [0; 2],
        l2: Interval::UNDEFINED,
        h1: constant * sweep.seminorm,
    });
    let mut result = Interpolation::new(Enclosure::new(sweep.span, DIGITS + 2)?);
    for (order, size) in sweep.derivatives.sizes.into_iter().enumerate() {
        let given = options.bounds()[order].map(|bound| bound.enclosure(DIGITS));
        result.derivatives.extend(
            given
                .unwrap_or_else(|| Enclosure::new(size, DIGITS))
                .ok()
                .map(|size| (format!("M{order}"), size)),
        );
    }
    let kinds: Vec<(Kind, Total)> =
        Kind::ALL.into_iter().filter_map(|kind| Some((kind, applies(&sweep, kind)?))).collect();
    let estimate = |&(kind, total): &(Kind, Total)| {
        let true_error = match &smoothness {
            Smoothness::Function(f) => Some(true_error(element, count == 1, f, kind, &total)?),
            Smoothness::Bounds(_) => None,
        };
        let [value, gradient, l2, h1] =
            [total.bound.value, total.bound.gradient, total.l2, total.h1].map(up_to);
        Ok((kind, Estimate { value, gradient, l2, h1, true_error }))
    };
    for (kind, estimate) in
        kinds.par_iter().map(estimate).collect::<Vec<Result<_>>>().into_iter().collect::<Result<Vec<_>>>()?
    {
        result.notes.extend(shortfall(&sweep, &smoothness, kind, &estimate));
        if [&estimate.value, &estimate.gradient, &estimate.h1].iter().any(|part| part.is_some()) {
            result.estimates.insert(kind, estimate);
        }
    }
    if result.estimates.is_empty() {
        let kind = if matches!(smoothness, Smoothness::Bounds(_)) { Error::input } else { Error::unproved };
        return Err(result.notes.iter().fold(kind("no estimate can be proved"), Error::detail));
    }
    result.notes.extend(other_shapes(&sweep));
    published::add(&mut result, &sweep, options)?;
    result.hypotheses.push(match &smoothness {
        Smoothness::Function(_) => "The function has the stated bounded derivatives on each element.".into(),
        Smoothness::Bounds(_) => "It is assumed that each given Mk bounds the continuous partial derivatives of order k on each element.".into(),
    });
    result.hypotheses.extend((sweep.curved > 0).then(|| "The Jacobian of no element changes sign.".into()));
    result.hypotheses.extend(sweep.is_agreed.then(agreement_note));
    Ok((result, sweep.area))
}

/// The exact elements go by her name where all curved sides are arcs.
fn applies(sweep: &Sweep, kind: Kind) -> Option<Total> {
    sweep.totals[kind as usize].filter(|_| match kind {
        Kind::Krizkova | Kind::KrizkovaSine => sweep.curved > 0,
        Kind::Fan => sweep.curved > sweep.arcs.len(),
        _ => true,
    })
}

/// Why a part of an estimate is missing.
fn shortfall(sweep: &Sweep, smoothness: &Smoothness, kind: Kind, estimate: &Estimate) -> Option<String> {
    let name = kind.key();
    if let Some(order) = kind.orders().find(|&order| !sweep.derivatives.sizes[order].is_bounded()) {
        return Some(match smoothness {
            Smoothness::Bounds(_) => format!("{name} is left out: it needs --m{order}"),
            Smoothness::Function(_) => {
                format!("{name} is left out: no bound M{order} of the function is proved")
            }
        });
    }
    let is_exact = matches!(kind, Kind::Krizkova | Kind::KrizkovaSine | Kind::Fan);
    let is_whole = match kind {
        Kind::BrambleZlamal => estimate.h1.is_some(),
        Kind::HaraMizumoto => estimate.gradient.is_some(),
        _ => estimate.value.is_some() && estimate.gradient.is_some(),
    };
    (!is_whole).then(|| match kind {
        _ if is_exact && estimate.value.is_some() && !sweep.is_regular => {
            format!("{name} has no bound of the gradient: the Jacobian vanishes at an end of the curved side")
        }
        Kind::KrizkovaSine if sweep.arcs.iter().any(|arc| !arc.is_short()) => {
            format!("{name} is left out: its basis needs an arc of less than π")
        }
        Kind::Fan => format!("{name} is incomplete: it overflows, or the curvature of the side has no bound"),
        _ => format!("{name} is incomplete: it is beyond the range of doubles"),
    })
}

fn other_shapes(sweep: &Sweep) -> Vec<String> {
    let lacks = |kind| applies(sweep, kind).is_none();
    let reasons = [
        (Kind::Krizkova, "krizkova and krizkova_sine are left out: they are for curved sides that are arcs"),
        (
            Kind::Zenisek,
            "Ženíšek's estimates are left out: they are for sides that are straight, or proved concave",
        ),
        (
            Kind::HaraMizumoto,
            "hara_mizumoto and bramble_zlamal are left out: they are for straight triangles",
        ),
    ];
    reasons.into_iter().filter(|(kind, _)| lacks(*kind)).map(|(_, reason)| reason.into()).collect()
}

/// On a mesh the lower end is the error on the element with the largest bound.
fn true_error(
    element: &impl Fn(usize) -> Result<Fan>,
    alone: bool,
    f: &Expr,
    kind: Kind,
    total: &Total,
) -> Result<TrueError> {
    let within = |bound: Interval, error: &dyn Fn() -> Interval| {
        let error = if bound.is_bounded() { error() } else { return Ok(None) };
        let lo = if error.is_defined() { error.lo() } else { 0.0 };
        let hi = if alone && error.is_bounded() { error.hi().min(bound.hi()) } else { bound.hi() };
        if lo > hi {
            return Err(Error::unproved(format!("the error of {} contradicts its bound", kind.key())));
        }
        Enclosure::new(Interval::new(lo, hi), DIGITS - 2).map(Some)
    };
    let [first, second] = [element(total.worst[0])?, element(total.worst[1])?];
    let [at_value, at_gradient] = [&first, &second].map(|fan| Difference::new(fan, f, kind));
    Ok(TrueError {
        value: within(total.bound.value, &|| at_value.largest_value(ERRORS))?,
        gradient: within(total.bound.gradient, &|| at_gradient.largest_gradient(ERRORS))?,
        h1: (alone && kind == Kind::BrambleZlamal)
            .then(|| within(total.h1, &|| at_value.seminorm(ERRORS)))
            .transpose()?
            .flatten(),
    })
}
