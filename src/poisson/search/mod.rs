//! Finds a witness in floating point. Nothing here is trusted.

mod conforming;
mod equilibration;
mod known;
mod nonconforming;
mod space;
mod system;

pub(crate) use known::Known;
pub(crate) use system::System;

use super::check::{Data, Element, Part, Setting};
use super::witness::{Pair, Potential, Witness};
use super::{Method, Options};
use crate::Result;
use crate::certificate::Doubles;
use crate::constants::search::cover;
use nonconforming::{Form, Nonconforming};

/// Solves by each method, and finds the pairs that bound their errors. A `given` P1 solution replaces ours.
///
/// The witness is in the user's units.
pub(super) fn witness(data: &Data, options: &Options, given: Option<Vec<f64>>) -> Result<Witness> {
    let (pair, lifting) = if options.sharp { pairs::<6>(data)? } else { pairs::<3>(data)? };
    let wants = |method| options.methods.contains(&method);
    let p1 = if given.is_some() || !wants(Method::P1) {
        None
    } else if options.sharp || options.iterations.is_some() {
        let system = conforming::system::<3>(data);
        Some(conforming::solve(data, Part::Whole, &system, |load| match options.iterations {
            Some(steps) => Ok(system.iterate(load, steps)),
            None => Ok(space::solver(data, &system)?.solve(load)),
        })?)
    } else {
        Some(pair.potential.nodes.to_vec())
    };
    let primal =
        wants(Method::Cr).then(|| Nonconforming::new(data, Form::Primal, options.iterations)).transpose()?;
    let cr = primal.as_ref().map(|primal| primal.solve(Form::Primal)).transpose()?;
    let rt0 = match primal.filter(|_| data.conductivity.is_constant_on_triangles()) {
        _ if !wants(Method::Rt0) => None,
        Some(same_matrix) => Some(same_matrix.mixed()?),
        None => Some(Nonconforming::new(data, Form::Mixed, options.iterations)?.mixed()?),
    };
    let [p1, cr] = [p1, cr].map(|values| values.map(Doubles));
    let found = data.units.expand(Witness { pair, lifting, p1, cr, rt0, constants: None });
    let constants = Setting::prove(data).ok().and_then(|setting| {
        let (count, shape) = setting.shapes();
        cover(count, &shape, Setting::wanted(&found)).ok()
    });
    Ok(Witness { p1: given.map(Doubles).or(found.p1), constants, ..found })
}

/// The pair of the whole problem, and that of the Dirichlet data if the energy needs it.
fn pairs<const N: usize>(data: &Data) -> Result<(Pair, Option<Pair>)> {
    let (whole, lifting) = {
        let system = conforming::system::<N>(data);
        let solver = space::solver(data, &system)?;
        let solve = |part| conforming::solve(data, part, &system, |load| Ok(solver.solve(load)));
        (
            solve(Part::Whole)?,
            (data.has_load && data.boundary.has_values).then(|| solve(Part::Lifting)).transpose()?,
        )
    };
    let pair = |part, mut values: Vec<f64>| {
        let flux = equilibration::flux::<N>(data, part, &values)?;
        let bulges = Doubles(values.split_off(data.mesh.node_count()));
        Ok(Pair { potential: Potential { nodes: Doubles(values), bulges }, flux })
    };
    Ok((pair(Part::Whole, whole)?, lifting.map(|values| pair(Part::Lifting, values)).transpose()?))
}

/// Gives a linear function the mean zero on each part with no Dirichlet edge. `places` lists each triangle's values.
fn remove_means(data: &Data, values: &mut [f64], places: &[[u32; 3]]) {
    let mut offsets = vec![0.0; if data.forest.floating.is_empty() { 0 } else { values.len() }];
    for part in &data.forest.floating {
        let triangles = || data.forest.links[part.clone()].iter().map(|link| link.triangle as usize);
        let (mut integral, mut area) = (0.0, 0.0);
        for triangle in triangles() {
            let size = Element::new(data, triangle).area.mid();
            integral +=
                size * places[triangle].iter().map(|&place| values[place as usize]).sum::<f64>() / 3.0;
            area += size;
        }
        triangles()
            .flat_map(|triangle| places[triangle])
            .for_each(|place| offsets[place as usize] = integral / area);
    }
    values.iter_mut().zip(offsets).for_each(|(value, offset)| *value -= offset);
}
