//! Refuses a witness that does not fit its mesh.

use super::data::Data;
use crate::geometry::mesh::Mesh;
use crate::poisson::witness::{Pair, Potential, Witness};
use crate::{Error, Result};

fn fits(name: &str, values: &[f64], size: usize) -> Result<()> {
    if values.len() != size {
        Err(Error::refused(format!(
            "the witness has {} values for {name}, and the mesh needs {size}",
            values.len()
        )))
    } else if !values.iter().all(|value| value.is_finite()) {
        Err(Error::unproved("no finite bound could be proved: the solution overflows double precision")
            .help("choose units in which the data and the domain are nearer to 1"))
    } else {
        Ok(())
    }
}

pub(super) fn admit(mesh: &Mesh, witness: &Witness) -> Result<()> {
    let (nodes, edges) = (mesh.node_count(), mesh.edges().len());
    let bulges = if witness.pair.potential.bulges.is_empty() { 0 } else { edges };
    for Pair { potential, flux } in std::iter::once(&witness.pair).chain(&witness.lifting) {
        fits("a potential", &potential.nodes, nodes)?;
        fits("the bulges of a potential", &potential.bulges, bulges)?;
        fits("a flux", &flux.edges, edges)?;
        fits("the bulges of a flux", &flux.bulges, bulges)?;
    }
    witness.p1.iter().try_for_each(|values| fits("p1", values, nodes))?;
    witness.cr.iter().try_for_each(|values| fits("cr", values, edges))?;
    witness.rt0.iter().try_for_each(|mixed| {
        fits("the flux of rt0", &mixed.edges, edges)?;
        fits("the Crouzeix–Raviart form of rt0", &mixed.marini, edges)?;
        fits("rt0", &mixed.triangles, mesh.triangles().len())
    })
}

/// Whether values at the nodes are exactly zero on the Dirichlet edges.
pub(super) fn vanishes_at_nodes(data: &Data, nodes: &[f64]) -> bool {
    data.boundary
        .dirichlet()
        .flat_map(|side| data.mesh.edges()[side.edge as usize])
        .all(|node| nodes[node as usize] == 0.0)
}

/// The same for values on the edges, of which there may be none.
pub(super) fn vanishes_on_edges(data: &Data, edges: &[f64]) -> bool {
    data.boundary.dirichlet().all(|side| edges.get(side.edge as usize).is_none_or(|&value| value == 0.0))
}

pub(super) fn require_zero(data: &Data, v: &Potential) -> Result<()> {
    if vanishes_at_nodes(data, &v.nodes) && vanishes_on_edges(data, &v.bulges) {
        Ok(())
    } else {
        Err(Error::refused("the potential of the witness does not vanish on the Dirichlet edges"))
    }
}
