//! Proves bounds from a problem, a mesh that tiles its domain, and a witness.

pub(crate) mod approximation;
mod basis;
mod boundary;
mod circle;
mod conductivity;
mod convex;
mod data;
pub(crate) mod dirichlet;
mod element;
mod errors;
mod forest;
mod germ;
pub(crate) mod patch;
mod projection;
mod quadrature;
mod shape;
mod sums;
mod trace;
mod units;

pub(crate) use crate::constants::bounds::POINCARE;
pub(super) use circle::flux_field;
pub(super) use convex::Setting;
pub(super) use data::{Data, Part};
pub(super) use element::{Element, Field, Quadratic, outflows, outward};
pub(crate) use projection::Projection;
pub(crate) use quadrature::{Aim, project};
pub(crate) use sums::scatter;
pub(crate) use units::{Unit, Units};

use super::bounds::Bounds;
use super::stored::Request;
use super::witness::{Pair, Stored, Witness};
use crate::arith::{Interval, Real};
use crate::certificate::Doubles;
use crate::geometry::mesh::{Recipe, Tiling};
use crate::{Certificate, Result};
use approximation::Approximation;
use circle::{Circle, Equilibrium};
use convex::Convex;
use errors::Gauge;

/// Proves the bounds of a certificate again.
pub(crate) fn recheck(certificate: &Certificate) -> Result<serde_json::Value> {
    let Request { problem, options } = certificate.problem()?;
    let Stored::<Recipe, Witness> { mesh, mut fields } = certificate.witness()?;
    // A mesh has more edges than triangles.
    let mesh = Tiling::prove_planned(&problem.domain, &mesh, options.plan()?, fields.pair.flux.edges.len())?;
    if let Some(given) = options.solution {
        fields.p1 = Some(Doubles(given.on(&mesh)?));
    }
    shape::admit(&mesh, &fields)?;
    let data = Data::enclose(&problem, &mesh, !fields.pair.potential.bulges.is_empty())?;
    check(&data, &fields)?.0.claims()
}

/// Encloses the energy of the true solution and the error of each method. Also returns the indicators.
///
/// Any witness of the right shape gives true bounds. See `proofs/hypercircle.md` and `proofs/convex.md`.
pub(super) fn check(data: &Data, witness: &Witness) -> Result<(Bounds, Vec<f64>)> {
    shape::admit(data.mesh, witness)?;
    let witness = &*data.units.reduce(witness)?;
    let v = &witness.pair.potential;
    if !data.boundary.has_values {
        shape::require_zero(data, v)?;
    }
    let flux = Equilibrium::new(data, Part::Whole, &witness.pair.flux);
    let circle = flux.circle(&v.nodes, &v.bulges);
    let mut bounds = Bounds::new(data.count(), data.units.energy().print(energy(data, witness, &circle)?)?);
    let convex = Convex::prove(data, witness);
    describe(data, convex.as_ref().err().copied(), &mut bounds)?;

    let mut gauge = Gauge::new(data, v, &flux, &circle, convex.ok());
    let (mesh, boundary) = (data.mesh, &data.boundary);
    if let Some(nodes) = &witness.p1 {
        let method =
            gauge.method(Approximation::Conforming(nodes), mesh.node_count() - boundary.fixed.count())?;
        if method.l2_error.is_some() && method.a_priori.is_none() {
            bounds.notes.push(
                "P1 has no a priori bounds: the given solution is not exactly zero on the boundary.".into(),
            );
        }
        bounds.methods.p1 = Some(method);
    }
    if let Some(middles) = &witness.cr {
        bounds.methods.cr = Some(gauge.method(
            Approximation::Nonconforming(middles),
            mesh.edges().len() - boundary.dirichlet().count(),
        )?);
    }
    if let Some(mixed) = &witness.rt0 {
        let unknowns = mesh.edges().len() - boundary.neumann().count() + data.count();
        bounds.methods.rt0 = Some(gauge.method(Approximation::Mixed(mixed), unknowns)?);
    }
    if let (Some(nodes), Some(_), Some(mixed)) = (&witness.p1, &witness.cr, &witness.rt0) {
        bounds.centre = Some(gauge.derived(Approximation::Centre(nodes, mixed))?);
        if data.conductivity.is_constant_on_triangles() {
            bounds.enriched = Some(gauge.derived(Approximation::Enriched(mixed))?);
        } else {
            bounds.notes.push(
                "The enriched solution is left out: it needs a k that is constant on each triangle.".into(),
            );
        }
    }
    Ok((bounds, gauge.indicators))
}

/// ∫ k|∇u|², to the second order in the error: the parts of u for the load and for the Dirichlet data are orthogonal.
fn energy(data: &Data, witness: &Witness, whole: &Circle) -> Result<Interval> {
    let second_order = match &witness.lifting {
        _ if !data.boundary.has_values => whole.energy_of_load(),
        _ if !data.has_load => whole.energy_of_lifting(),
        Some(lifting @ Pair { potential, flux }) => {
            let rest = witness.pair.minus(lifting);
            shape::require_zero(data, &rest.potential)?;
            whole.energy_of_parts(
                &Equilibrium::new(data, Part::Load, &rest.flux)
                    .circle_of_difference(&witness.pair.potential, potential),
                &Equilibrium::new(data, Part::Lifting, flux).circle(&potential.nodes, &potential.bulges),
            )
        }
        None => whole.energy(),
    };
    Ok(second_order.intersect(whole.energy()))
}

/// Lists what was checked, and what could not be.
fn describe(data: &Data, obstacle: Option<&str>, bounds: &mut Bounds) -> Result<()> {
    bounds.notes.extend(data.mesh.notes());
    bounds.hypotheses.push(data.mesh.hypothesis());
    bounds
        .hypotheses
        .push("f and the Neumann data are defined and bounded, and k lies between positive bounds.".into());
    if !(data.has_load || data.boundary.has_values) {
        bounds.notes.push("f and the boundary data are all zero, and so is the solution.".into());
    }
    if data.boundary.fixed.matched {
        bounds.notes.push(dirichlet::MATCHED.into());
        bounds
            .hypotheses
            .push(format!("The slope of the Dirichlet data is in L² on each edge. {}", dirichlet::MATCHED));
    } else if data.boundary.has_values {
        bounds.hypotheses.push("The Dirichlet data is continuous, with a slope in L².".into());
    }
    if let Some(shift) = data.shifts.iter().map(|shift| shift.interval()).reduce(|a, b| a.hull(&b)) {
        let shift = bounds.shift.insert(data.units.load().print(shift)?);
        bounds.hypotheses.push("On each connected part with no Dirichlet edge, f is shifted by the constant that makes ∫f + ∫g vanish.".into());
        if data.shifts.iter().any(|shift| !shift.interval().contains(0.0)) {
            bounds.notes.push(format!("Warning: with Neumann data only, a solution needs ∫f + ∫g = 0, which fails. The bounds are for f plus a shift in {shift}."));
        }
    }
    match obstacle {
        None => {
            bounds.hypotheses.push("The domain is convex, u = 0 on its boundary, and k is constant.".into())
        }
        Some(reason) => bounds.notes.push(format!("The a priori and L² bounds are left out: {reason}.")),
    }
    Ok(())
}
