//! Search and check on a mesh of straight triangles.

use std::borrow::Cow;
use std::sync::Arc;

use rayon::prelude::*;

use super::check::approximation::Approximation;
use super::check::{self, Data, Element, Setting};
use super::driver::{Artifacts, Discretisation, Step};
use super::picture::{Array, Picture};
use super::search::{self, Known};
use super::witness::{Stored, Witness};
use super::{Bounds, Options, Problem, Request};
use crate::arith::Ball;
use crate::geometry::mesh::Tiling;
use crate::{Certificate, Error, Result, mesher};

pub(super) struct Polygonal<'a> {
    problem: &'a Problem,
    options: &'a Options,
    known: Option<Known>,
    mesh: Arc<Tiling>,
    last: Option<Solved>,
    /// The steps of an adaptive run leave out the a priori and L² bounds, which only the last one shows.
    lacks_constants: bool,
}

struct Solved {
    request: Request,
    mesh: Arc<Tiling>,
    witness: Witness,
    indicators: Vec<f64>,
}

impl<'a> Polygonal<'a> {
    pub fn new(problem: &'a Problem, options: &'a Options) -> Result<Self> {
        let known = options.exact.as_deref().map(Known::parse).transpose()?;
        let mesh = mesher::mesh(&problem.domain, options.plan()?.size)?;
        Ok(Self { problem, options, known, mesh: Arc::new(mesh), last: None, lacks_constants: false })
    }

    fn check(&self, data: &Data, witness: &Witness) -> Result<(Bounds, Vec<f64>)> {
        let (mut bounds, indicators) = check::check(data, witness)?;
        if let Some(known) = &self.known {
            known.measure(data, self.problem, witness, &mut bounds)?;
        }
        Ok((bounds, indicators))
    }
}

fn middle_edge(data: &Data, triangle: usize) -> f64 {
    let [a, b, c] = data.sides(triangle).map(|[x, y]| x.mid() * x.mid() + y.mid() * y.mid());
    data.units.length.expand(a.max(b).min(a.min(b).max(c)).sqrt())
}

impl Discretisation for Polygonal<'_> {
    fn triangles(&self) -> usize {
        self.mesh.triangles().len()
    }

    fn refine(&mut self, marked: Option<&[bool]>) -> Result<()> {
        self.mesh = Arc::new(self.mesh.refine(marked)?);
        Ok(())
    }

    fn solve(&mut self) -> Result<Step> {
        let given = self.options.solution.as_ref().map(|values| values.on(&self.mesh)).transpose()?;
        let data = Data::enclose(self.problem, &self.mesh, self.options.sharp)?;
        let mut witness = search::witness(&data, self.options, given)?;
        let is_passing = self.options.is_adaptive() && self.options.study.is_none();
        if !is_passing {
            search::add_constants(&data, &mut witness);
        }
        let (bounds, indicators) = self.check(&data, &witness)?;
        self.lacks_constants = is_passing && Setting::prove(&data).is_ok();
        let h = (0..data.count())
            .into_par_iter()
            .map(|triangle| middle_edge(&data, triangle))
            .reduce(|| 0.0, f64::max);
        let request =
            self.last.take().map_or_else(|| Request::new(self.problem, self.options), |last| last.request);
        self.last =
            Some(Solved { request, mesh: self.mesh.clone(), witness, indicators: indicators.clone() });
        Ok(Step { bounds, h, indicators })
    }

    fn complete(&mut self, bounds: Bounds) -> Result<Bounds> {
        let Some(mut last) = self.last.take_if(|_| self.lacks_constants) else { return Ok(bounds) };
        let data = Data::enclose(self.problem, &last.mesh, self.options.sharp)?;
        search::add_constants(&data, &mut last.witness);
        let (bounds, _) = self.check(&data, &last.witness)?;
        self.last = Some(last);
        Ok(bounds)
    }

    fn finish(self: Box<Self>) -> Result<Box<dyn Artifacts>> {
        let mut last = self.last.ok_or_else(|| Error::unproved("nothing was solved"))?;
        let given = &mut last.request.options.solution;
        *given = given.as_ref().map(|values| values.tidy(&last.mesh)).transpose()?;
        Ok(Box::new(last))
    }
}

impl Artifacts for Solved {
    fn certificate(&self, claims: serde_json::Value) -> Result<Certificate> {
        // A given solution is what the claims are about, so it belongs to the problem.
        let mut fields = Cow::Borrowed(&self.witness);
        if self.request.options.solution.is_some() {
            fields.to_mut().p1 = None;
        }
        Certificate::new("solve", &self.request, &claims, &Stored { mesh: self.mesh.recipe(), fields })
    }

    /// `u` and `flux` belong to the first method; the others carry their method's name.
    fn picture(&self) -> Result<Picture> {
        let (data, mesh) = (Data::enclose(&self.request.problem, &self.mesh, false)?, &*self.mesh);
        let (units, reduced) = (data.units, data.units.reduce(&self.witness)?);
        let per_cell = |name, components, values: &(dyn Fn(&Element) -> Vec<f64> + Sync)| {
            let values = (0..data.count())
                .into_par_iter()
                .flat_map_iter(|triangle| values(&Element::new(&data, triangle)))
                .collect();
            Array { name, components, values }
        };
        let (mut point_data, mut cell_data) = (Vec::new(), Vec::new());
        let methods = Approximation::methods(&self.witness).into_iter().zip(Approximation::methods(&reduced));
        for (index, (method, reduced)) in methods.enumerate() {
            let (u, flux) = match method {
                _ if index == 0 => ("u", "flux"),
                Approximation::Nonconforming(_) => ("u_cr", "flux_cr"),
                _ => ("u_rt0", "flux_rt0"),
            };
            cell_data.push(per_cell(flux, 2, &|element| {
                let flux = match reduced {
                    Approximation::Mixed(mixed) => element.lowest_flux(&mixed.edges).at([1.0 / 3.0; 3]),
                    _ => [0, 1].map(|axis| {
                        reduced.field(element).gradient.0[axis][0].mid() * element.k.direct[axis].mean().mid()
                    }),
                };
                flux.map(|part| units.flux().expand(part)).to_vec()
            }));
            let on_edges = |name, values: &(dyn Fn(usize) -> [f64; 3] + Sync)| {
                per_cell(name, 3, &|element| values(element.index).to_vec())
            };
            match method {
                Approximation::Conforming(nodes) => {
                    point_data.push(Array { name: u, components: 1, values: nodes.to_vec() })
                }
                Approximation::Mixed(mixed) => {
                    cell_data.push(Array { name: u, components: 1, values: mixed.triangles.to_vec() });
                    cell_data.push(on_edges("rt0_outflows", &|triangle| {
                        check::outflows(mesh, triangle, &mixed.edges)
                    }));
                }
                Approximation::Nonconforming(middles) => {
                    cell_data.push(per_cell(u, 1, &|element| {
                        vec![element.nonconforming(middles).corners.map(Ball::mid).iter().sum::<f64>() / 3.0]
                    }));
                    cell_data.push(on_edges("cr_midpoints", &|triangle| {
                        mesh.triangle_edges()[triangle].map(|edge| middles[edge as usize])
                    }));
                }
                _ => {}
            }
        }
        let values = self.indicators.iter().map(|&share| units.energy_norm().expand(share)).collect();
        cell_data.push(Array { name: "indicator", components: 1, values });
        let points = (0..mesh.node_count() as u32).map(|node| mesh.position(node)).collect();
        Ok(Picture { points, triangles: mesh.triangles().to_vec(), point_data, cell_data })
    }
}
