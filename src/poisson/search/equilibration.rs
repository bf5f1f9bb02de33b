//! A balanced flux from a Galerkin solution: one walk round each node, then the best stream function.

use std::array::from_fn;

use rayon::prelude::*;

use super::conforming;
use super::space::{self, Role};
use crate::Result;
use crate::certificate::Doubles;
use crate::geometry::mesh::NONE;
use crate::poisson::check::{Data, Element, Part, flux_field, outward, scatter};
use crate::poisson::witness::Flux;
use crate::sparse::{self, Solver};

/// On a larger mesh the stream function is only smoothed, if that gains this much within these steps.
/// What the walks leave undone varies from node to node, so little is lost.
const SMOOTHED_FROM: usize = 20_000;
const SMOOTHING: (usize, f64) = (25, 0.03);
/// The share of its first error that the stream function may keep, for the first order and the second.
const ACCURACY: [f64; 2] = [1e-6, 1e-9];

/// What a triangle asks of the edges at each corner i.
struct Demand {
    /// What must flow out through the two edges together, weighted by λᵢ.
    residuals: [f64; 3],
    /// Half of what the solution's own flux lets out through the opposite edge.
    halves: [f64; 3],
    /// 1/k.
    weight: f64,
}

/// One triangle of the fan round a node, which is its corner `corner`.
#[derive(Clone, Copy)]
struct Blade {
    triangle: usize,
    corner: usize,
}

impl Blade {
    /// The sides through which a walk against the clock enters and leaves.
    fn sides(self) -> [usize; 2] {
        [(self.corner + 2) % 3, (self.corner + 1) % 3]
    }
}

/// `values` must be a Galerkin solution with N shape functions on each triangle.
pub(super) fn flux<const N: usize>(data: &Data, part: Part, values: &[f64]) -> Result<Flux> {
    let mut flows = walk(data, part, &demands::<N>(data, part, values));
    let bulges = improve::<N>(data, part, &mut flows)?;
    // What the linear solver left unbalanced drains along the forest.
    let defects = data.defects(part, &flows);
    for link in data.forest.links.iter().filter(|link| link.edge != NONE) {
        flows[link.edge as usize] -=
            outward(data.mesh, link.triangle as usize, link.edge) * defects[link.triangle as usize].mid();
    }
    Ok(Flux { edges: Doubles(flows), bulges: Doubles(bulges) })
}

fn demands<const N: usize>(data: &Data, part: Part, values: &[f64]) -> Vec<Demand> {
    let demand = |triangle: usize| {
        let element = Element::new(data, triangle);
        let ((places, block), source) = (
            space::block::<N>(data, &element, Role::Potential),
            conforming::source::<3>(data, part, &element),
        );
        let value =
            |j: usize| values[places[j] as usize] - if j < 3 { values[places[0] as usize] } else { 0.0 };
        let forces: [f64; 3] = from_fn(|i| (0..N).map(|j| block[i][j] * value(j)).sum());
        let weight = element.k.inverse.iter().map(|weight| weight.mean().mid()).sum();
        Demand { residuals: from_fn(|i| forces[i] - source[i]), halves: forces.map(|force| -force), weight }
    };
    (0..data.count()).into_par_iter().map(demand).collect()
}

/// Each node fixes its share of the flows through its edges up to a constant, which is chosen to follow the solution's own flux.
fn walk(data: &Data, part: Part, demands: &[Demand]) -> Vec<f64> {
    let mesh = data.mesh;
    let (mut flows, mut done, mut fan) =
        (vec![0.0; mesh.edges().len()], vec![[false; 3]; data.count()], Vec::new());
    let blade = |triangle: u32, node: u32| {
        let corner = mesh.triangles().get(triangle as usize)?.iter().position(|&other| other == node)?;
        Some(Blade { triangle: triangle as usize, corner })
    };
    let edge = |blade: Blade, end: usize| mesh.triangle_edges()[blade.triangle][blade.sides()[end]];
    let given = |edge: u32, end: usize| {
        let side = data.boundary.side(edge).filter(|side| !side.is_dirichlet)?;
        Some(if part == Part::Lifting { 0.0 } else { side.loads()[end].mid() })
    };
    // Open fans first, each from its first edge; what is left then is closed.
    let open = data.boundary.sides.iter().filter_map(|side| {
        blade(mesh.edge_triangles()[side.edge as usize][0], mesh.edges()[side.edge as usize][0])
    });
    for first in open
        .chain((0..data.count()).flat_map(|triangle| (0..3).map(move |corner| Blade { triangle, corner })))
    {
        let node = mesh.triangles()[first.triangle][first.corner];
        let (mut next, mut carried, mut pull, mut weight) = (Some(first), 0.0, 0.0, 0.0);
        fan.clear();
        while let Some(at) = next.filter(|at| !std::mem::replace(&mut done[at.triangle][at.corner], true)) {
            let (demand, [entry, exit]) = (&demands[at.triangle], at.sides());
            fan.push((at, carried));
            pull += demand.weight
                * (demand.halves[exit] - demand.halves[entry] - 2.0 * carried - demand.residuals[at.corner]);
            weight += 2.0 * demand.weight;
            carried += demand.residuals[at.corner];
            next = blade(mesh.neighbour(at.triangle, exit), node);
        }
        let Some(&(last, _)) = fan.last() else { continue };
        let (inflow, outflow) = (given(edge(first, 0), 0).map(|out| -out), given(edge(last, 1), 1));
        let constant = inflow.or(outflow.map(|out| out - carried)).unwrap_or(pull / weight);
        for &(at, carried) in &fan {
            flows[edge(at, 0) as usize] -= outward(mesh, at.triangle, edge(at, 0)) * (constant + carried);
        }
        if next.is_none() {
            flows[edge(last, 1) as usize] += outflow.unwrap_or(constant + carried);
        }
    }
    flows
}

/// Adds the curl that brings the flux nearest to k∇u, and returns the bulges of its stream function for N = 6.
fn improve<const N: usize>(data: &Data, part: Part, flows: &mut [f64]) -> Result<Vec<f64>> {
    let (mesh, size) = (data.mesh, space::size::<N>(data));
    let (mut stream, mut load) = (vec![0.0; size], vec![0.0; size]);
    let is_frozen = data.conductivity.is_constant_on_triangles();
    let no_bulges = vec![0.0; size - mesh.node_count()];
    scatter(&mut load, data.count(), |triangle| {
        let element = Element::new(data, triangle);
        let local = if N == 3 && is_frozen {
            let [x, y] = element.lowest_flux(flows).at([1.0 / 3.0; 3]);
            let [x, y] = [x * element.k.inverse[0].mean().mid(), y * element.k.inverse[1].mean().mid()];
            from_fn(|i| -0.5 * (x * element.sides[i][0].mid() + y * element.sides[i][1].mid()))
        } else {
            let flux = flux_field(data, part, &element, flows, &no_bulges).0;
            space::shapes::<N>(&element, Role::Stream).map(|shape| -element.product(&flux, &shape).mid())
        };
        (space::places::<N>(data, &element), local)
    });
    for side in &data.boundary.sides {
        let [from, to] = mesh.edges()[side.edge as usize].map(|node| node as usize);
        let (bulge, [m0, m1, m2]) =
            (mesh.node_count() + side.edge as usize, side.trace.moments.map(|moment| moment.mid()));
        if side.is_dirichlet {
            // ∫ ∇u·curl ψ is the boundary integral of u dψ.
            let [first, second] =
                [from, to].map(|node| data.boundary.fixed.value(node as u32).unwrap_or_default().mid());
            let mean = first.midpoint(second) - m1;
            load[from] -= mean;
            load[to] += mean;
            if N == 6 {
                load[bulge] -= 2.0 * (m0 - m2);
            }
        } else if N == 6 && part != Part::Lifting {
            stream[bulge] = -0.75 * m1 * side.length.mid();
        }
    }
    let system = space::system::<N>(data, Role::Stream);
    system.complete(&mut stream, load, |load| {
        if N == 6 {
            return Ok(space::solver(data, &system)?.solve_within(load, ACCURACY[1]));
        }
        let matrix = system.matrix();
        let smoothed = (load.len() > SMOOTHED_FROM && data.conductivity.uniform.is_some())
            .then(|| sparse::iterate(&matrix, load, SMOOTHING.0, SMOOTHING.1));
        match smoothed {
            Some((stream, true)) => Ok(stream),
            _ => Ok(Solver::new(matrix)?.solve_within(load, ACCURACY[0])),
        }
    })?;
    flows
        .par_iter_mut()
        .zip(mesh.edges())
        .for_each(|(flow, &[from, to])| *flow += stream[to as usize] - stream[from as usize]);
    Ok(stream.split_off(mesh.node_count()))
}
