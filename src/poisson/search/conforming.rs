//! Galerkin solutions in the continuous elements.

use std::array::from_fn;

use super::space::{self, Role};
use super::system::System;
use crate::Result;
use crate::poisson::check::{Data, Element, Part, scatter};

/// The integrals of f times the shape functions of a triangle.
#[inline(always)]
pub(super) fn source<const N: usize>(data: &Data, part: Part, element: &Element) -> [f64; N] {
    from_fn(
        |i| if part == Part::Lifting { 0.0 } else { data.load(element.index, i).mid() * element.area.mid() },
    )
}

pub(super) fn system<'a, const N: usize>(data: &'a Data) -> System<'a, N> {
    space::system(data, Role::Potential)
}

/// The values at the nodes, then the bulges for N = 6.
pub(super) fn solve<const N: usize>(
    data: &Data,
    part: Part,
    system: &System<N>,
    solve: impl FnOnce(&[f64]) -> Result<Vec<f64>>,
) -> Result<Vec<f64>> {
    let (mesh, size) = (data.mesh, space::size::<N>(data));
    let (mut values, mut load) = (vec![0.0; size], vec![0.0; size]);
    scatter(&mut load, data.count(), |triangle| {
        let element = Element::new(data, triangle);
        (space::places::<N>(data, &element), source::<N>(data, part, &element))
    });
    for side in &data.boundary.sides {
        let [from, to] = mesh.edges()[side.edge as usize];
        let places = [from as usize, to as usize, mesh.node_count() + side.edge as usize];
        if side.is_dirichlet {
            let [first, second] =
                [from, to].map(|node| data.boundary.fixed.value(node).unwrap_or_default().mid());
            // This bulge gives the slope along the edge the linear part of the data's slope.
            let given = [first, second, -1.5 * side.trace.moments[1].mid()];
            places
                .into_iter()
                .zip(given)
                .filter(|entry| entry.0 < size)
                .for_each(|(place, value)| values[place] = value);
        } else if part != Part::Lifting {
            places
                .into_iter()
                .zip(side.loads())
                .filter(|entry| entry.0 < size)
                .for_each(|(place, value)| load[place] += value.mid());
        }
    }
    system.complete(&mut values, load, solve)?;
    // A part that touches a Dirichlet edge at one node must keep its value there.
    let touches = |triangle: u32| {
        mesh.triangles()[triangle as usize].iter().any(|&node| data.boundary.fixed.value(node).is_some())
    };
    if !data
        .forest
        .floating
        .iter()
        .flat_map(|part| &data.forest.links[part.clone()])
        .any(|link| touches(link.triangle))
    {
        super::remove_means(data, &mut values, mesh.triangles());
    }
    Ok(values)
}
