//! The condition on each boundary edge, with its data enclosed.

use super::dirichlet::FixedNodes;
use super::trace::{self, Along, Trace};
use super::units::Units;
use crate::arith::{Ball, Real, Ring};
use crate::geometry::mesh::{NONE, Tiling};
use crate::poisson::problem::{BoundaryCondition, Condition, Function, Sides, near};
use crate::{Error, Result};

pub(crate) struct Side {
    pub edge: u32,
    pub is_dirichlet: bool,
    pub length: Ball,
    /// Of the Neumann data, or of the derivative of the Dirichlet data by τ.
    pub trace: Trace,
}

pub(crate) struct Boundary {
    pub sides: Vec<Side>,
    slots: Vec<u32>,
    pub fixed: FixedNodes,
    /// Whether some Dirichlet data, or some Neumann data, is not plainly zero.
    pub has_values: bool,
    pub has_flux: bool,
}

/// For each edge, the index of its condition, or `NONE`. A condition on "all" takes what the others leave.
fn assign(conditions: &[BoundaryCondition], mesh: &Tiling) -> Result<Vec<u32>> {
    let mut chosen = vec![NONE; mesh.edges().len()];
    let labels = || mesh.lines().iter().map(|line| line.label()).chain(["all".to_owned()]);
    for (index, condition) in conditions.iter().enumerate() {
        let Sides::Named(names) = &condition.on else { continue };
        for name in names {
            let lines: Vec<_> = mesh.lines().iter().filter(|line| line.is_called(name)).collect();
            if lines.is_empty() {
                return Err(Error::unknown("boundary", name, labels()).at(&condition.place));
            }
            for &edge in lines.iter().flat_map(|line| &line.members) {
                let place = || near(mesh.position(mesh.edges()[edge as usize][0]));
                if !mesh.is_boundary(edge) {
                    return Err(Error::input(format!(
                        "`{name}` runs inside the domain near {}, so it takes no boundary condition",
                        place()
                    ))
                    .at(&condition.place));
                }
                let earlier = std::mem::replace(&mut chosen[edge as usize], index as u32);
                if earlier != NONE && earlier != index as u32 {
                    return Err(condition.clash(name, &conditions[earlier as usize]));
                }
            }
        }
    }
    if let Some(rest) = BoundaryCondition::for_the_rest(conditions)? {
        mesh.boundary_edges().for_each(|edge| {
            chosen[edge as usize] =
                if chosen[edge as usize] == NONE { rest as u32 } else { chosen[edge as usize] }
        });
    }
    Ok(chosen)
}

impl Boundary {
    pub(super) fn enclose(
        conditions: &[BoundaryCondition],
        mesh: &Tiling,
        units: Units,
        relative: f64,
    ) -> Result<Self> {
        let (chosen, zero) = (assign(conditions, mesh)?, Condition::Dirichlet(Function::whole(0)));
        let edges: Vec<(u32, bool, &Function)> = mesh
            .boundary_edges()
            .map(|edge| {
                match conditions.get(chosen[edge as usize] as usize).map_or(&zero, |given| &given.condition) {
                    Condition::Dirichlet(function) => (edge, true, function),
                    Condition::Neumann(function) => (edge, false, function),
                }
            })
            .collect();
        let (mut slots, mut sides) = (vec![NONE; chosen.len()], Vec::new());
        for &(edge, is_dirichlet, _) in &edges {
            let [from, to] = mesh.edges()[edge as usize];
            let [x, y] = mesh.vector(from, to).map(|step| units.length.reduce(step.interval()));
            slots[edge as usize] = sides.len() as u32;
            sides.push(Side {
                edge,
                is_dirichlet,
                length: (x.sqr() + y.sqr()).sqrt().into(),
                trace: Trace::default(),
            });
        }
        let mut present = [false; 2];
        for derivative in [false, true] {
            let given: Vec<_> =
                edges.iter().filter(|edge| edge.1 == derivative && !edge.2.expr.is_zero()).collect();
            let unit = if derivative { units.value } else { units.flux() };
            let along = |index: usize| {
                let (edge, _, function) = *given[index];
                let [from, to] = mesh.edges()[edge as usize];
                let (ends, step) = ([mesh.point(from), mesh.point(to)], mesh.vector(from, to));
                let length = sides[slots[edge as usize] as usize].length;
                let normal = [step[1], -step[0]].map(|part| units.length.reduce(part) / length);
                Along { function: &function.expr, unit, ends, step, normal, derivative }
            };
            let traces = trace::traces(&(0..given.len()).map(along).collect::<Vec<_>>(), relative);
            let traces =
                traces.map_err(|(index, place)| failure(given[index].2, derivative, &near(place)))?;
            given
                .iter()
                .zip(traces)
                .for_each(|(edge, trace)| sides[slots[edge.0 as usize] as usize].trace = trace);
            present[usize::from(derivative)] = !given.is_empty();
        }
        let fixed = FixedNodes::enclose(
            mesh,
            units.value,
            edges.iter().filter(|edge| edge.1).map(|edge| (edge.0, edge.2)),
        )?;
        Ok(Self { sides, slots, fixed, has_values: present[1], has_flux: present[0] })
    }

    #[inline]
    pub fn side(&self, edge: u32) -> Option<&Side> {
        self.sides.get(self.slots[edge as usize] as usize)
    }

    pub fn dirichlet(&self) -> impl Iterator<Item = &Side> {
        self.sides.iter().filter(|side| side.is_dirichlet)
    }

    pub fn neumann(&self) -> impl Iterator<Item = &Side> {
        self.sides.iter().filter(|side| !side.is_dirichlet)
    }
}

fn failure(function: &Function, is_dirichlet: bool, place: &str) -> Error {
    if is_dirichlet {
        let cause = format!("the Dirichlet data jumps, is undefined or is too steep near {place}");
        function
            .blame(Error::input(cause), "u =")
            .help("it needs a bounded slope, but may start like a power above 1/2 at a node whose coordinates are doubles")
    } else {
        let cause = format!("the Neumann data is not proved defined and bounded near {place}");
        function.blame(Error::input(cause), "the flux is")
    }
}

impl Side {
    /// The integrals of the Neumann data times the hat functions of the first end and the second, and times 1 − τ².
    pub fn loads(&self) -> [Ball; 3] {
        let [m0, m1, m2] = self.trace.moments;
        [(m0 - m1) * 0.5, (m0 + m1) * 0.5, m0 - m2].map(|mean| mean * self.length)
    }

    /// The integral of the Neumann data.
    pub fn flow(&self) -> Ball {
        self.trace.moments[0] * self.length
    }
}
