//! The data of a problem, enclosed on one mesh.

use rayon::prelude::*;

use super::boundary::Boundary;
use super::conductivity::Conductivity;
use super::element::{Element, outflows};
use super::forest::Forest;
use super::projection::Projection;
use super::quadrature;
use super::sums::total;
use super::units::Units;
use crate::arith::Ball;
use crate::geometry::mesh::{NONE, Tiling};
use crate::poisson::problem::{Problem, near};
use crate::{Error, Result};

/// Which of the data count; the rest is taken as zero. The solution is the sum of those of the last two.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Whole,
    /// f and the Neumann data.
    Load,
    /// The Dirichlet data.
    Lifting,
}

/// Everything but the mesh is in `units`.
pub(crate) struct Data<'a> {
    pub mesh: &'a Tiling,
    pub units: Units,
    pub conductivity: Conductivity,
    pub boundary: Boundary,
    pub forest: Forest,
    /// f on each triangle, or once for all if it is constant.
    f: Vec<Projection>,
    /// Whether f or the Neumann data is not plainly zero.
    pub has_load: bool,
    /// What is added to f on each floating part of the forest, so that a solution exists.
    pub shifts: Vec<Ball>,
    /// The same for each triangle. Empty if no part floats.
    shift_by_triangle: Vec<Ball>,
}

impl<'a> Data<'a> {
    /// `sharp` asks for the accuracy that a pair of the second order can use.
    pub fn enclose(problem: &Problem, mesh: &'a Tiling, sharp: bool) -> Result<Self> {
        let count = mesh.triangles().len() as f64;
        let relative = if sharp { 0.1 / (count * count) } else { 1e-3 / count }.clamp(1e-14, 1e-7);
        let units = Units::choose(problem, mesh);
        let boundary = Boundary::enclose(&problem.boundary, mesh, units, relative)?;
        let conductivity = Conductivity::enclose(&problem.k, mesh, units.conductivity, relative)?;
        let load = units.load().reduce_function(&problem.f.expr)?;
        let project = || match load.constant().filter(|value| value.is_bounded()) {
            Some(value) => Ok(vec![Projection::within(value)]),
            None => quadrature::project(&load, mesh.triangles().len(), |cell| mesh.corners(cell), relative),
        };
        let (f, forest) = rayon::join(project, || Forest::grow(mesh, &boundary));
        let f = f.map_err(|place| {
            let error = Error::input(format!("f is not proved defined and bounded near {}", near(place)));
            problem.f.blame(error, "f =")
        })?;
        let has_load = boundary.has_flux || !problem.f.expr.is_zero();
        let mut data = Self {
            mesh,
            units,
            conductivity,
            boundary,
            forest,
            f,
            has_load,
            shifts: Vec::new(),
            shift_by_triangle: Vec::new(),
        };
        data.shift();
        Ok(data)
    }

    fn shift(&mut self) {
        let mut by_triangle =
            vec![Ball::ZERO; if self.forest.floating.is_empty() { 0 } else { self.count() }];
        for part in self.forest.floating.clone() {
            let links = &self.forest.links[part];
            let [source, area] = total(links.len(), |index| {
                let element = Element::new(self, links[index].triangle as usize);
                let inflow: Ball = element
                    .edges()
                    .iter()
                    .filter_map(|&edge| self.boundary.side(edge))
                    .map(|side| side.flow())
                    .sum();
                [self.f(element.index).mean() * element.area + inflow, element.area]
            });
            self.shifts.push(-source / area);
            links.iter().for_each(|link| by_triangle[link.triangle as usize] = -source / area);
        }
        self.shift_by_triangle = by_triangle;
    }

    pub fn count(&self) -> usize {
        self.mesh.triangles().len()
    }

    /// Side i runs from corner i + 1 to corner i + 2.
    #[inline(always)]
    pub fn sides(&self, triangle: usize) -> [[Ball; 2]; 3] {
        let [a, b, c] = self.mesh.triangles()[triangle];
        let side = |from, to| {
            let [x, y] = self.mesh.vector(from, to);
            [self.units.length.reduce(x), self.units.length.reduce(y)]
        };
        [side(b, c), side(c, a), side(a, b)]
    }

    /// f before the shift.
    #[inline]
    pub fn f(&self, triangle: usize) -> &Projection {
        self.f.get(triangle).unwrap_or(&self.f[0])
    }

    /// The mean of f after the shift.
    #[inline]
    pub fn mean(&self, triangle: usize) -> Ball {
        let mean = self.f(triangle).mean();
        self.shift_by_triangle.get(triangle).map_or(mean, |&shift| mean + shift)
    }

    /// [`Projection::load`] after the shift; each of the six shapes has the mean 1/3.
    #[inline(always)]
    pub fn load(&self, triangle: usize, shape: usize) -> Ball {
        let load = self.f(triangle).load(shape);
        self.shift_by_triangle.get(triangle).map_or(load, |&shift| load + shift / 3.0)
    }

    /// What a Neumann edge should let out, less what it does.
    pub fn leak(&self, part: Part, edge: u32, flows: &[f64]) -> Option<Ball> {
        let side = self.boundary.side(edge).filter(|side| !side.is_dirichlet)?;
        Some(if part == Part::Lifting { Ball::ZERO } else { side.flow() } - flows[edge as usize])
    }

    /// For each triangle, what must flow in through the edge of its link, beyond `flows`, for every triangle to balance exactly.
    pub fn defects(&self, part: Part, flows: &[f64]) -> Vec<Ball> {
        let own = |triangle: usize| {
            let [a, b, c] = outflows(self.mesh, triangle, flows);
            let source = if part == Part::Lifting {
                Ball::ZERO
            } else {
                self.mean(triangle) * Element::new(self, triangle).area
            };
            let leaks = self.mesh.triangle_edges()[triangle]
                .into_iter()
                .filter_map(|edge| self.leak(part, edge, flows));
            leaks.fold(source + a + b + c, |sum, leak| sum + leak)
        };
        let mut defects: Vec<Ball> = (0..self.count()).into_par_iter().map(own).collect();
        for link in self.forest.links.iter().rev() {
            if link.parent != NONE {
                let defect = defects[link.triangle as usize];
                defects[link.parent as usize] += defect;
            } else if link.edge == NONE {
                // The shift is defined by this sum being zero.
                defects[link.triangle as usize] = Ball::ZERO;
            }
        }
        defects
    }
}
