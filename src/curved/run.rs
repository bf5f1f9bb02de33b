//! Search and check on one curved mesh after another.

use rayon::prelude::*;

use super::check::{self, Data, Projections};
use super::search::{self, Setting};
use super::witness::Witness;
use super::{Layout, Lumping, Mesh, Scheme, Shape};
use crate::poisson::driver::{Artifacts, Discretisation, Step, positive};
use crate::poisson::picture::Picture;
use crate::poisson::search::Known;
use crate::poisson::{Method, Options, Problem, Request};
use crate::{Certificate, Error, Result};

/// How often the element at a cusp is shortened to meet the hypotheses on the data.
const SHORTENINGS: usize = 12;

pub(crate) struct Curved<'a> {
    problem: &'a Problem,
    options: &'a Options,
    known: Option<Known>,
    data: Data,
    mesh: Mesh,
    last: Option<(Mesh, Witness, Vec<f64>)>,
}

struct Solved {
    request: Request,
    data: Data,
    mesh: Mesh,
    witness: Witness,
    indicators: Vec<f64>,
}

/// Refuses the options that only polygons and meshes have.
fn admit(options: &Options, scheme: Scheme) -> Result<()> {
    if !options.methods.contains(&Method::P1) {
        return Err(Error::input("curved sides and regions need conforming elements")
            .at("--method")
            .help("leave out --method, and choose the elements with --scheme"));
    }
    if options.solution.is_some() {
        return Err(Error::input("a given solution needs its mesh, not an outline").at("--solution"));
    }
    if options.lumping.is_some() && !scheme.is_tabata() {
        return Err(Error::input(format!("the scheme {} has no lumping", scheme.name()))
            .at("--lumping")
            .help("add --scheme tabata-p1 or --scheme tabata-p2"));
    }
    Ok(())
}

/// Shortens the elements at cusps until the data meets the hypotheses there, if it ever does.
fn fit_tips(mut mesh: Mesh, data: &Data) -> Result<Mesh> {
    let mut obstacle = None;
    for _ in 0..SHORTENINGS {
        if mesh.shape.cusps.is_empty() {
            return Ok(mesh);
        }
        let tiling = mesh.tiling().map_err(|error| obstacle.take().unwrap_or(error))?;
        let unfit = data.unfit_tips(&tiling);
        let Some(&cell) = unfit.first() else { return Ok(mesh) };
        obstacle = data.on_tip(&tiling, cell).err();
        if mesh.shorten(&unfit).is_err() {
            break;
        }
    }
    obstacle.map_or(Ok(mesh), Err)
}

impl<'a> Curved<'a> {
    pub fn new(problem: &'a Problem, options: &'a Options) -> Result<Self> {
        let outline = check::outline(problem)?;
        admit(options, options.scheme.unwrap_or_default())?;
        let known = options.exact.as_deref().map(Known::parse).transpose()?;
        let shape = Shape::prove(outline)?;
        let scale = search::scale(problem, &shape);
        let shape = shape.scaled(scale)?;
        let data = Data::new(problem, &shape)?;
        let size = positive(&options.size, "--size")?.map(|size| scale.units.length.reduce(size));
        let mut mesh = fit_tips(Mesh::of_shape(shape, size)?, &data)?;
        if options.scheme.unwrap_or_default().degree() == 2 {
            mesh.sharpen()?;
        }
        Ok(Self { problem, options, known, data, mesh, last: None })
    }
}

impl Discretisation for Curved<'_> {
    fn triangles(&self) -> usize {
        self.mesh.len()
    }

    fn refine(&mut self, marked: Option<&[bool]>) -> Result<()> {
        self.mesh.refine(marked)
    }

    fn solve(&mut self) -> Result<Step> {
        let (options, tiling) = (self.options, self.mesh.tiling()?);
        let (scheme, scale) = (options.scheme.unwrap_or_default(), self.mesh.shape.scale);
        let f = Projections::new(
            &tiling,
            &self.data,
            if options.sharp { check::SHARP } else { scheme }.degree(),
        )?;
        let setting = Setting { tiling: &tiling, data: &self.data, f: &f, scheme };
        let lumping = options.lumping.unwrap_or_default();
        let (solution, mut lift) = search::pairs(setting, lumping, options.iterations, !options.sharp)?;
        let mut sharp = None;
        if options.sharp {
            let pairs =
                search::pairs(Setting { scheme: check::SHARP, ..setting }, Lumping::None, None, true)?;
            (sharp, lift) = (Some(pairs.0), pairs.1);
        }
        let witness = Witness { scale, mesh: Layout::clone(&self.mesh.layout), solution, sharp, lift };
        let (mut bounds, indicators) = check::check(&tiling, &self.data, &f, scheme, &witness)?;
        if let Some(known) = &self.known {
            Known::record(
                scale.units,
                &mut bounds,
                &[search::errors(&setting, &witness.solution.values, known)],
            )?;
        }
        if options.methods != [Method::P1] {
            bounds.notes.push(
                "Crouzeix–Raviart and Raviart–Thomas are left out: they need a polygon or a mesh.".into(),
            );
        }
        let h = (0..tiling.len())
            .into_par_iter()
            .map(|cell| self.mesh.edge_lengths(cell)[1])
            .reduce(|| 0.0, f64::max);
        self.last = Some((self.mesh.clone(), witness, indicators.clone()));
        Ok(Step { bounds, h: scale.units.length.expand(h), indicators })
    }

    fn finish(self: Box<Self>) -> Result<Box<dyn Artifacts>> {
        let (mesh, witness, indicators) = self.last.ok_or_else(|| Error::unproved("nothing was solved"))?;
        let request = Request::new(self.problem, self.options);
        Ok(Box::new(Solved { request, data: self.data, mesh, witness, indicators }))
    }
}

impl Artifacts for Solved {
    fn certificate(&self, claims: serde_json::Value) -> Result<Certificate> {
        Certificate::new("curved", &self.request, &claims, &self.witness)
    }

    fn picture(&self) -> Result<Picture> {
        let (tiling, scheme) = (self.mesh.tiling()?, self.request.options.scheme.unwrap_or_default());
        let setting = Setting { tiling: &tiling, data: &self.data, f: &Projections::zero(), scheme };
        Ok(search::picture(&setting, &self.witness.solution.values, &self.indicators))
    }
}
