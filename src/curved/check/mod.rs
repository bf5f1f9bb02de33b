//! One check for every scheme: from any conforming function and any flux, a bound of the energy
//! error and an enclosure of the energy on the true domain. See `proofs/curved.md`.

mod balance;
mod cell;
mod data;
mod fan;
mod fields;
mod frame;
mod local;
mod model;
mod piece;
mod poly;
mod scale;
mod shape;
mod straight;
mod tiling;
mod tip;
mod topology;

pub(super) use balance::forest;
pub(super) use data::Data;
pub(super) use fields::Trace;
pub(crate) use piece::Piece;
pub(crate) use shape::{Shape, Track};
pub(super) use straight::Projections;
pub(crate) use tiling::Tiling;
pub(super) use topology::{NONE, Topology};

use rayon::prelude::*;

use super::Scheme;
use super::witness::Witness;
use crate::arith::{Ball, Interval, Real, Ring};
use crate::geometry::outline::Outline;
use crate::poisson::{Bounds, MethodBounds, Problem, Request};
use crate::{Certificate, Domain, Error, Result};
use cell::Share;
use fields::Fields;
use local::Expander;

/// How the values of a witness's `sharp` pair are read.
pub(super) const SHARP: Scheme = Scheme::TabataP2;

pub(super) fn outline(problem: &Problem) -> Result<&Outline> {
    match &problem.domain {
        Domain::Outline(outline) => Ok(outline),
        _ => Err(Error::input("the schemes for curved sides need an outline")
            .at("--scheme")
            .help("give the domain by --polygon, or as an `outline` in a problem file")),
    }
}

/// Proves the bounds of a certificate again.
pub(crate) fn recheck(certificate: &Certificate) -> Result<serde_json::Value> {
    let Request { problem, options } = certificate.problem()?;
    let witness: Witness = certificate.witness()?;
    let shape = Shape::prove(outline(&problem)?)?.scaled(witness.scale)?;
    let (tiling, data) = (Tiling::prove(&shape, &witness.mesh)?, Data::new(&problem, &shape)?);
    let scheme = options.scheme.unwrap_or_default();
    let f = Projections::new(&tiling, &data, if witness.sharp.is_some() { SHARP } else { scheme }.degree())?;
    check(&tiling, &data, &f, scheme, &witness)?.0.claims()
}

/// What one pair proves.
struct Proved {
    /// The square of the energy norm of u − v.
    square: Interval,
    /// a(v, v) − 2ℓ(v), which differs from that square by a number that is the same for each v.
    potential: Interval,
    /// ∫ k|∇u|².
    energy: Interval,
    /// The constant that is taken from f to make a pure Neumann problem solvable.
    excess: Option<Interval>,
    /// The squares of these add up to the upper end of `square`.
    indicators: Vec<f64>,
}

/// Encloses the error of the witness's solution, and the energy. Also returns the indicators.
///
/// Any pairs give true bounds; poor ones only widen them.
pub(super) fn check(
    tiling: &Tiling,
    data: &Data,
    f: &Projections,
    scheme: Scheme,
    witness: &Witness,
) -> Result<(Bounds, Vec<f64>)> {
    data.admit(tiling)?;
    let (best_scheme, best) =
        witness.sharp.as_ref().map_or((scheme, &witness.solution), |pair| (SHARP, pair));
    let (units, zero) = (tiling.shape.scale.units, Projections::zero());
    let fields = |data, scheme, pair| Fields::new(tiling, data, scheme, pair);
    let prove = |fields: Fields| check_pair(fields, best_scheme.degree());
    let Proved { mut square, potential, mut energy, excess, indicators } =
        prove(fields((data, f), scheme, &witness.solution)?)?;
    let mut best_square = square;
    if let Some(pair) = &witness.sharp {
        let sharp = prove(fields((data, f), SHARP, pair)?)?;
        square = square.intersect(potential - sharp.potential + sharp.square);
        (energy, best_square) = (energy.intersect(sharp.energy), sharp.square);
    }
    if let Some(lift) = &witness.lift {
        let ([of_lift, of_load], rest) = (&data.split(), best.minus(lift));
        let first = prove(Fields::new(tiling, (of_lift, &zero), best_scheme, lift)?)?;
        let second = prove(Fields::new(tiling, (of_load, f), best_scheme, &rest)?.unrounded())?;
        energy = energy.intersect(joint_energy(&first, &second, best_square));
    }
    let mut bounds = Bounds::new(tiling.len(), units.energy().print(energy)?);
    let method =
        Some(MethodBounds::new(data.unknowns(tiling, scheme), units.energy_norm().print(square.sqrt())?));
    *if scheme.degree() == 1 { &mut bounds.methods.p1 } else { &mut bounds.methods.p2 } = method;
    bounds.scheme = Some(scheme.name());
    describe(tiling, data, scheme, excess.map(|excess| -excess), &mut bounds)?;
    Ok((bounds, indicators))
}

/// From the pairs for the Dirichlet data and for the load, and the squared error of their sum.
fn joint_energy(lift: &Proved, load: &Proved, square: Interval) -> Interval {
    // How far the square of one error can exceed that of the other, if they differ by the error of the sum.
    let excess = |part: &Proved| {
        let [own, step] = [part.square, square].map(|square| Interval::point(square.hi()).sqrt());
        let step = step.minimum(&own);
        (step * (own * 2.0 - step)).hi()
    };
    let by_errors = lift.potential - load.potential + Interval::new(-excess(lift), excess(load));
    (lift.energy + load.energy).intersect(by_errors)
}

/// The data is expanded as accurately as elements of this `degree` need.
fn check_pair(fields: Fields, degree: usize) -> Result<Proved> {
    let (tiling, data) = (fields.tiling, fields.data);
    let expander = Expander { tiling, data, degree };
    let all_but = |is_done: &dyn Fn(usize) -> bool| {
        (0..tiling.len() as u32).filter(|&cell| !is_done(cell as usize)).collect::<Vec<_>>()
    };
    let excess = if data.is_pure_neumann() {
        let straight =
            |cell| [fields.f.at(cell).mean(), Ball::ONE].map(|mean| mean * tiling.frame(cell).det * 0.5);
        let mut supplies =
            expander.map(&all_but(&|cell| tiling.is_straight(cell)), |cell, f| fields.supply(cell, f))?;
        supplies.par_extend(
            (0..tiling.len()).into_par_iter().filter(|&cell| tiling.is_straight(cell)).map(straight),
        );
        Some(sum(&supplies, |[supply, _]| *supply) / sum(&supplies, |[_, area]| *area))
    } else {
        None
    };
    let taken = excess.map_or(Ball::ZERO, Ball::from);
    let plain = |cell| {
        data.material(tiling.region(cell))
            .constant
            .filter(|_| fields.scheme.degree() == 1 && tiling.is_straight(cell))
    };
    let mut shares: Vec<Share> = (0..tiling.len())
        .into_par_iter()
        .map(|cell| plain(cell).map_or(Share::UNDEFINED, |k| fields.plain(cell, k, taken)))
        .collect();
    let others = all_but(&|cell| plain(cell).is_some());
    for (&cell, share) in others
        .iter()
        .zip(expander.map(&others, |cell, coefficients| fields.share(cell, coefficients, taken))?)
    {
        shares[cell as usize] = share;
    }
    let indicators = balance::indicators(tiling, data, &shares)?;

    let square = Interval::new(0.0, sum(&indicators, |&bound| Ball::point(bound).sqr()).hi());
    let stiffness = sum(&shares, |share| share.stiffness);
    let potential = stiffness - sum(&shares, |share| share.load) * 2.0;
    let mut energy = (stiffness.nonnegative().sqrt() + square.sqrt().plus_minus()).nonnegative().sqr();
    if !data.has_lift() {
        energy = energy.intersect(square - potential);
    } else if !data.has_load() {
        energy = energy.intersect(stiffness - square);
    }
    if !(square.is_bounded() && energy.is_bounded()) {
        return Err(
            Error::unproved("the bound is beyond the range of doubles").help("scale the data or the domain")
        );
    }
    Ok(Proved { square, potential, energy, excess, indicators })
}

/// Lists what was checked, and says which function the bound is about.
fn describe(
    tiling: &Tiling,
    data: &Data,
    scheme: Scheme,
    shift: Option<Interval>,
    bounds: &mut Bounds,
) -> Result<()> {
    bounds.hypotheses.extend([
        "The outline does not cross itself, and elements with positive Jacobians tile the domain that it bounds.".into(),
        "f and the Neumann data are defined and bounded, and k lies between positive bounds.".into(),
    ]);
    if data.has_lift() {
        bounds.hypotheses.push("The Dirichlet data is continuous, with a bounded slope.".into());
    }
    bounds.hypotheses.extend(tiling.shape.hypotheses.iter().chain(&data.hypotheses).cloned());
    bounds.notes.extend(data.hypotheses.iter().cloned());
    if !scheme.is_exact() {
        bounds.notes.push(
            "The scheme solves on an approximate domain. The bounds are for its nodal values on the true one: each element's polynomial \
            is cut off at a Neumann side, and blended to the data along a Dirichlet side."
                .into(),
        );
    }
    if let Some(shift) = shift {
        let printed = tiling.shape.scale.units.load().print(shift)?;
        bounds.hypotheses.push("f is shifted by the constant that makes ∫f + ∫g vanish.".into());
        if !shift.contains(0.0) {
            bounds.notes.push(format!(
                "Warning: with Neumann data only, a solution needs ∫f + ∫g = 0, which fails. The bounds are for f plus a shift in {printed}."
            ));
        }
        bounds.shift = Some(printed);
    }
    bounds.notes.push("The a priori and L² bounds are left out: they need a convex polygon.".into());
    Ok(())
}

/// In two levels, which keeps the rounding small.
fn sum<T>(items: &[T], term: impl Fn(&T) -> Ball) -> Interval {
    items.chunks(512).map(|chunk| chunk.iter().map(&term).sum::<Ball>()).sum::<Ball>().interval()
}

#[cfg(test)]
mod tests;
