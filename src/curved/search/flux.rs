//! A balanced flux near k∇v: one walk round each node, then the best stream function.
//!
//! Here the numbers of an edge on a side are those of the curve. The check gets those of its chord.

use std::array::from_fn;

use nalgebra::{Matrix3, Vector3};
use rayon::prelude::*;

use super::cell::{Border, Cell, Point, Rule, barycentric};
use super::primal::{Demand, add_products};
use super::{Setting, Sources};
use crate::Result;
use crate::certificate::Doubles;
use crate::curved::check::{NONE, forest};
use crate::curved::witness::Flux;
use crate::geometry::curve::plane::cross;
use crate::poisson::check::scatter;
use crate::poisson::search::System;
use crate::sparse::{self, Solver};

/// On a larger mesh the stream function is only smoothed, if that gains this much within these steps.
const SMOOTHED_FROM: usize = 20_000;
const SMOOTHING: (usize, f64) = (25, 0.03);

/// The outward flow through each edge, and its slope.
type Numbers = [[f64; 2]; 3];

/// A Raviart–Thomas field, in the form that the check reads.
#[derive(Clone, Copy)]
struct Field {
    edges: Numbers,
    interior: [f64; 3],
}

impl Field {
    /// With this divergence by (ξ, η) at the vertices. It settles the flow through the first chord.
    fn new(mut edges: Numbers, divergence: [f64; 3]) -> Self {
        edges[0][0] = divergence.iter().sum::<f64>() / 6.0 - edges[1][0] - edges[2][0];
        let part = |j: usize| divergence[j] / 3.0 - edges[(j + 1) % 3][1] + edges[(j + 2) % 3][1];
        Self { edges, interior: from_fn(|j| part(j) - part(0)) }
    }

    /// At degree 2, the slope on the first chord is the one that gives the wanted slope on the curve.
    fn fitted<const N: usize>(cell: &Cell, edges: Numbers, divergence: [f64; 3]) -> Self {
        if N == 3 || cell.is_straight() {
            return Self::new(edges, divergence);
        }
        let rim = cell.rim(0, Border::Curve);
        let slope = |field: Self| -> f64 {
            let flow = |ray, velocity| cross(&field.at(cell, cell.local(ray)), &velocity);
            rim.iter()
                .map(|spoke| 3.0 * spoke.weight * (2.0 * spoke.u - 1.0) * flow(spoke.ray, spoke.velocity))
                .sum()
        };
        let response = slope(Self::new([[0.0, 1.0], [0.0; 2], [0.0; 2]], [0.0; 3]));
        let change = (edges[0][1] - slope(Self::new(edges, divergence))) / response;
        Self::new([[0.0, edges[0][1] + change], edges[1], edges[2]], divergence)
    }

    #[inline]
    fn at(&self, cell: &Cell, local: Point) -> Point {
        let lambda = barycentric(local);
        let m: [f64; 3] = from_fn(|i| {
            let [flow, slope] = self.edges[i];
            flow + self.interior[i] * lambda[i] + slope * (lambda[(i + 2) % 3] - lambda[(i + 1) % 3])
        });
        let sum = m[0] + m[1] + m[2];
        cell.vector([local[0] * sum - m[1], local[1] * sum - m[2]]).map(|x| x / cell.det)
    }
}

/// The curls of the hats, and of the bulges 4 λⱼ λₖ.
fn curls<const N: usize>(cell: &Cell) -> [Field; N] {
    from_fn(|j| {
        let edge = |i: usize| {
            [f64::from(j == (i + 2) % 3) - f64::from(j == (i + 1) % 3), -4.0 * f64::from(j == 3 + i)]
        };
        Field::fitted::<N>(cell, from_fn(edge), [0.0; 3])
    })
}

struct Balance<'a, const N: usize> {
    setting: &'a Setting<'a>,
    sources: &'a Sources,
    /// The flow through each edge to the right, and its slope.
    edges: Vec<[f64; 2]>,
}

/// `is_galerkin` tells that the demands are those of the true cells and data, up to the solver's accuracy.
pub(super) fn find<const N: usize>(
    setting: &Setting,
    sources: &Sources,
    (values, demands): (&[f64], Vec<Demand>),
    is_galerkin: bool,
) -> Result<Flux> {
    let mut balance = Balance::<N> { setting, sources, edges: walk(setting, &demands) };
    drop(demands);
    balance.meet_sides();
    balance.drain()?;
    balance.improve(values, is_galerkin)?;
    Ok(balance.finish())
}

/// Each node fixes its share of the flows through its edges up to a constant, which follows the solution's own flux.
fn walk(setting: &Setting, demands: &[Demand]) -> Vec<[f64; 2]> {
    let (tiling, topology) = (setting.tiling, &setting.tiling.topology);
    let (mut edges, mut done) = (vec![[0.0; 2]; topology.edges.len()], vec![[false; 3]; tiling.len()]);
    let across = |cell: usize, i: usize| topology.across(cell, topology.cell_edges[cell][i]);
    let is_neumann = |cell, i| tiling.side(cell, i).is_some_and(|side| setting.data.neumann(side).is_some());
    // Against the clock, a walk round corner i enters through edge i + 2 and leaves through edge i + 1.
    let open = setting.side_edges().filter(|(cell, i, ..)| across(cell.index, *i).is_none());
    let closed = (0..tiling.len()).flat_map(|cell| (0..3).map(move |corner| (cell, corner)));
    let mut fan = Vec::new();
    for first in open.map(|(cell, i, ..)| (cell.index, (i + 1) % 3)).chain(closed) {
        let node = tiling.layout.triangles()[first.0][first.1];
        let (mut next, mut carried, mut pull) = (Some(first), 0.0, 0.0);
        fan.clear();
        while let Some((cell, i)) = next.filter(|&(cell, i)| !std::mem::replace(&mut done[cell][i], true)) {
            let (Demand { residuals, halves }, entry, exit) = (&demands[cell], (i + 2) % 3, (i + 1) % 3);
            fan.push((cell, entry, carried));
            pull += (halves[exit] - halves[entry] - residuals[i]) / 2.0 - carried;
            carried += residuals[i];
            let corner = |cell: usize| {
                Some((cell, tiling.layout.triangles()[cell].iter().position(|&other| other == node)?))
            };
            next = across(cell, exit).and_then(corner);
        }
        let (Some(&(cell, entry, _)), Some(&(last, before, _))) = (fan.first(), fan.last()) else { continue };
        let exit = (before + 2) % 3;
        let constant = match (is_neumann(cell, entry), is_neumann(last, exit)) {
            (true, _) => 0.0,
            (_, true) => -carried,
            _ => pull / fan.len() as f64,
        };
        let mut let_out = |cell: usize, i: usize, flow: f64| {
            edges[topology.cell_edges[cell][i] as usize][0] += tiling.sign(cell, i) * flow
        };
        fan.iter().for_each(|&(cell, entry, carried)| let_out(cell, entry, -constant - carried));
        if next.is_none() {
            let_out(last, exit, constant + carried);
        }
    }
    edges
}

impl<const N: usize> Balance<'_, N> {
    fn numbers(&self, cell: &Cell) -> Numbers {
        from_fn(|i| {
            let [flow, slope] = self.edges[cell.edges[i] as usize];
            [flow * self.setting.tiling.sign(cell.index, i), slope]
        })
    }

    fn meet_sides(&mut self) {
        let setting = self.setting;
        for (cell, i, side, _) in setting.side_edges() {
            if setting.data.neumann(side).is_some() {
                let add = |[total, slope]: Point, (spoke, flow): (super::cell::Spoke, f64)| {
                    [total + flow, slope + 3.0 * flow * (2.0 * spoke.u - 1.0) * f64::from(N == 6)]
                };
                let [flow, slope] = setting.inflows(&cell, i).into_iter().fold([0.0; 2], add);
                self.edges[cell.edges[i] as usize] = [flow * setting.tiling.sign(cell.index, i), slope];
            } else if cell.is_tip {
                self.edges[cell.edges[0] as usize] = [0.0; 2];
            }
        }
    }

    /// Sends what each cell lacks along the tree that the check uses.
    fn drain(&mut self) -> Result<()> {
        let (tiling, sources) = (self.setting.tiling, self.sources);
        for branch in
            forest(tiling, self.setting.data)?.into_iter().rev().filter(|branch| branch.edge != NONE)
        {
            let (cell, i) = (branch.cell as usize, branch.edge as usize);
            let outflow =
                |i: usize| self.edges[tiling.topology.cell_edges[cell][i] as usize][0] * tiling.sign(cell, i);
            let defect = sources.supply(cell) + outflow(0) + outflow(1) + outflow(2);
            self.edges[tiling.topology.cell_edges[cell][i] as usize][0] -= tiling.sign(cell, i) * defect;
        }
        Ok(())
    }

    /// The field whose divergence is the projection of −f.
    fn field(&self, cell: &Cell) -> Field {
        let (sources, mut divergence) =
            (self.sources, [self.sources.supply(cell.index) / self.sources.areas[cell.index]; 3]);
        if N == 6 {
            let gram: Matrix3<f64> = (cell.samples(Rule::Quintic, Border::Curve).iter())
                .map(|sample| (Vector3::from(barycentric(sample.local)), sample.weight / cell.det))
                .map(|(lambda, weight)| lambda * lambda.transpose() * weight)
                .sum();
            let moments = Vector3::from(sources.moments[cell.index]) / cell.det;
            divergence = gram
                .cholesky()
                .map_or(divergence, |gram| gram.solve(&moments).add_scalar(sources.shift).into());
        }
        Field::fitted::<N>(cell, self.numbers(cell), divergence.map(|f| -f * cell.det))
    }

    /// The products of ∇v − σ/k with the curls of the hats on a straight cell, at degree 1.
    #[inline]
    fn linear_load(&self, cell: &Cell, values: &[f64]) -> [f64; 3] {
        let flow = |i: usize| self.edges[cell.edges[i] as usize][0] * self.setting.tiling.sign(cell.index, i);
        let rise = |i: usize| values[cell.nodes[i] as usize] - values[cell.nodes[0] as usize];
        let (third, k, hats) = ((flow(0) + flow(1) + flow(2)) / 3.0, self.setting.mean_k(cell), cell.hats());
        let (flux, gradient) =
            (cell.vector([third - flow(1), third - flow(2)]), cell.gradient([rise(1), rise(2)]));
        let gap = |axis: usize| (gradient[axis] * cell.det - flux[axis] / k[axis]) / 2.0;
        let gap = [gap(0), gap(1)];
        [cross(&gap, &hats[0]), cross(&gap, &hats[1]), cross(&gap, &hats[2])]
    }

    /// Adds the curl that brings the flux nearest to k∇v.
    fn improve(&mut self, values: &[f64], is_galerkin: bool) -> Result<()> {
        let (setting, tiling) = (self.setting, self.setting.tiling);
        let samples =
            |cell: &Cell| if cell.is_tip { Vec::new() } else { cell.samples(Rule::Quintic, Border::Curve) };
        let (size, nodes) = (setting.size::<N>(), tiling.points().len());
        let (mut stream, mut load, mut fixed) = (vec![0.0; size], vec![0.0; size], vec![false; size]);
        for (cell, i, side, _) in setting.side_edges() {
            let labels = (0..N).filter(|&label| {
                cell.is_tip || setting.data.neumann(side).is_some() && (label < 3) == (label % 3 != i)
            });
            labels.for_each(|label| fixed[setting.places::<N>(&cell)[label] as usize] = true);
        }
        scatter(&mut load, tiling.len(), |cell| {
            let (cell, mut load) = (Cell::new(tiling, cell), [0.0; N]);
            if N == 3 && cell.is_straight() {
                load[..3].copy_from_slice(&self.linear_load(&cell, values));
                return (setting.places::<N>(&cell), load);
            }
            let (field, curls, v) =
                (self.field(&cell), curls::<N>(&cell), setting.function::<N>(&cell, values));
            for sample in samples(&cell) {
                let ([_, x, y], k, flux) =
                    (v.at(&sample), setting.k(&cell, sample.point), field.at(&cell, sample.local));
                let gap = [(x - flux[0] / k[0]) * sample.weight, (y - flux[1] / k[1]) * sample.weight];
                for (sum, curl) in load.iter_mut().zip(curls.map(|curl| curl.at(&cell, sample.local))) {
                    *sum += gap[0] * curl[0] + gap[1] * curl[1];
                }
            }
            (setting.places::<N>(&cell), load)
        });
        let system = System::new(fixed, tiling.layout.triangles(), |cell| {
            let (cell, mut matrix) = (Cell::new(tiling, cell), [[0.0; N]; N]);
            if N == 3 && cell.is_straight() {
                let [k1, k2] = setting.mean_k(&cell);
                return (setting.places::<N>(&cell), cell.linear_block([k2.recip(), k1.recip()]));
            }
            let curls = curls::<N>(&cell);
            for sample in samples(&cell) {
                let softness = setting.k(&cell, sample.point).map(f64::recip);
                add_products(
                    &mut matrix,
                    &curls.map(|curl| curl.at(&cell, sample.local)),
                    sample.weight,
                    softness,
                );
            }
            (setting.places::<N>(&cell), matrix)
        });
        system.complete(&mut stream, load, |load| {
            if N == 6 {
                return Ok(system
                    .solver(nodes, |place| (place < nodes).then_some([place as u32; 2]))?
                    .solve(load));
            }
            // After a Galerkin solution on round cells, what the walks leave undone varies from node to node.
            let is_rough = is_galerkin && tiling.shape.cusps.is_empty() && setting.data.is_uniform();
            let matrix = system.matrix();
            match (is_rough && load.len() > SMOOTHED_FROM)
                .then(|| sparse::iterate(&matrix, load, SMOOTHING.0, SMOOTHING.1))
            {
                Some((stream, true)) => Ok(stream),
                _ => Ok(Solver::new(matrix)?.solve(load)),
            }
        })?;
        for (edge, ([flow, slope], &[from, to])) in
            self.edges.iter_mut().zip(&tiling.topology.edges).enumerate()
        {
            *flow += stream[to as usize] - stream[from as usize];
            *slope -= 4.0 * stream.get(nodes + edge).unwrap_or(&0.0);
        }
        Ok(())
    }

    fn finish(self) -> Flux {
        let (tiling, degree) = (self.setting.tiling, N / 3);
        let field = |cell: usize| self.field(&Cell::new(tiling, cell));
        let cells = || (0..tiling.len()).into_par_iter();
        let chords = cells().filter(|&cell| tiling.side(cell, 0).is_some());
        let interior = cells()
            .filter(|_| N == 6)
            .map(|cell| if tiling.is_tip(cell) { [0.0; 3] } else { field(cell).interior });
        Flux {
            edges: Doubles(self.edges.iter().flat_map(|numbers| &numbers[..degree]).copied().collect()),
            chords: Doubles(
                chords.flat_map_iter(|cell| field(cell).edges[0].into_iter().take(degree)).collect(),
            ),
            interior: Doubles(interior.flat_map_iter(|[_, a, b]| [a, b]).collect()),
        }
    }
}
