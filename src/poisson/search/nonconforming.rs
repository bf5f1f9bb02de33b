//! Crouzeix–Raviart solutions, and Raviart–Thomas solutions from them by Marini's formulas.

use std::array::from_fn;

use rayon::prelude::*;

use super::space::linear_block;
use super::system::System;
use crate::Result;
use crate::certificate::Doubles;
use crate::poisson::check::{Data, Element, outward, scatter};
use crate::poisson::witness::Mixed;
use crate::sparse::Solver;

/// The mixed method has the harmonic mean of k on each triangle, and the means of the data.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Primal,
    Mixed,
}

/// The shape function of edge i is 1 − 2λᵢ.
fn block(element: &Element, form: Form) -> [[f64; 3]; 3] {
    let k = from_fn(|axis| match form {
        Form::Primal => 4.0 * element.k.direct[axis].mean().mid(),
        Form::Mixed => 4.0 / element.k.inverse[axis].mean().mid(),
    });
    linear_block(element, k)
}

pub(super) struct Nonconforming<'a> {
    data: &'a Data<'a>,
    system: System<'a, 3>,
    /// The solver, or the number of plain steps to take.
    solver: Result<Solver, usize>,
}

impl<'a> Nonconforming<'a> {
    pub fn new(data: &'a Data, form: Form, iterations: Option<usize>) -> Result<Self> {
        let mesh = data.mesh;
        let mut fixed = vec![false; mesh.edges().len()];
        data.boundary.dirichlet().for_each(|side| fixed[side.edge as usize] = true);
        let system = System::new(fixed, mesh.triangle_edges(), move |triangle| {
            (mesh.triangle_edges()[triangle], block(&Element::new(data, triangle), form))
        });
        let solver = match iterations {
            Some(steps) => Err(steps),
            None => Ok(system.solver(mesh.node_count(), |edge| Some(mesh.edges()[edge]))?),
        };
        Ok(Self { data, system, solver })
    }

    /// The values at the middles of the edges; on a Dirichlet edge, the mean of the data.
    pub fn solve(&self, form: Form) -> Result<Vec<f64>> {
        let (data, mesh) = (self.data, self.data.mesh);
        let (mut values, mut load) = (vec![0.0; mesh.edges().len()], vec![0.0; mesh.edges().len()]);
        scatter(&mut load, data.count(), |triangle| {
            let (element, mean) = (Element::new(data, triangle), data.mean(triangle).mid());
            let mut local = from_fn(|i| {
                element.area.mid()
                    * if form == Form::Mixed { mean / 3.0 } else { mean - 2.0 * data.load(triangle, i).mid() }
            });
            for (i, edge) in element.edges().into_iter().enumerate() {
                let Some(side) = data.boundary.side(edge).filter(|side| !side.is_dirichlet) else { continue };
                let tilt =
                    if form == Form::Mixed { 0.0 } else { (side.trace.moments[1] * side.length).mid() };
                local[i] += side.flow().mid();
                local[(i + 1) % 3] += tilt;
                local[(i + 2) % 3] -= tilt;
            }
            (element.edges(), local)
        });
        for side in data.boundary.dirichlet() {
            let [first, second] = mesh.edges()[side.edge as usize]
                .map(|node| data.boundary.fixed.value(node).unwrap_or_default().mid());
            values[side.edge as usize] = first.midpoint(second) - side.trace.moments[1].mid();
        }
        self.system.complete(&mut values, load, |load| {
            Ok(self
                .solver
                .as_ref()
                .map_or_else(|&steps| self.system.iterate(load, steps), |solver| solver.solve(load)))
        })?;
        super::remove_means(data, &mut values, mesh.triangle_edges());
        Ok(values)
    }

    pub fn mixed(&self) -> Result<Mixed> {
        let (data, mesh, star) = (self.data, self.data.mesh, self.solve(Form::Mixed)?);
        let mut flows = vec![0.0; star.len()];
        scatter(&mut flows, data.count(), |triangle| {
            let element = Element::new(data, triangle);
            let (edges, block, source) = (
                element.edges(),
                block(&element, Form::Mixed),
                (data.mean(triangle) * element.area).mid() / 3.0,
            );
            let values = edges.map(|edge| star[edge as usize] - star[edges[0] as usize]);
            let outflow = |i: usize| (0..3).map(|j| block[i][j] * values[j]).sum::<f64>() - source;
            (
                edges,
                from_fn(|i| {
                    outflow(i)
                        * outward(mesh, triangle, edges[i])
                        * if mesh.is_boundary(edges[i]) { 1.0 } else { 0.5 }
                }),
            )
        });
        let mean = |triangle: usize| {
            let element = Element::new(data, triangle);
            element.marini_mean(&element.nonconforming(&star), data.mean(triangle)).mid()
        };
        let mut means: Vec<f64> = (0..data.count()).into_par_iter().map(mean).collect();
        if !data.forest.floating.is_empty() {
            super::remove_means(
                data,
                &mut means,
                &(0..data.count() as u32).map(|triangle| [triangle; 3]).collect::<Vec<_>>(),
            );
        }
        Ok(Mixed { edges: Doubles(flows), triangles: Doubles(means), marini: Doubles(star) })
    }
}
