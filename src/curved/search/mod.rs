//! Finds a witness in floating point. Nothing here is trusted.

mod cell;
mod flux;
mod function;
mod primal;
mod scale;
mod survey;
mod tabata;

pub(super) use scale::scale;
pub(super) use survey::{errors, picture};

use std::array::from_fn;

use rayon::prelude::*;

use super::check::{Data, Piece, Projections, Tiling, Trace};
use super::witness::Pair;
use super::{Lumping, Scheme};
use crate::Result;
use crate::certificate::Doubles;
use crate::geometry::curve::plane::along;
use crate::poisson::problem::Function as Formula;
use crate::sparse::Solver;
use cell::{Border, Cell, Point, Rule, Spoke, barycentric};
use function::Function;
use primal::Primal;

/// A scheme for a problem on a mesh.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub tiling: &'a Tiling<'a>,
    pub data: &'a Data,
    pub f: &'a Projections,
    pub scheme: Scheme,
}

/// The search must get to the check, which names a place where the data is undefined.
fn value(formula: &Formula, arguments: &[f64]) -> f64 {
    Some(formula.expr.eval(arguments)).filter(|value| value.is_finite()).unwrap_or(0.0)
}

/// The Neumann data at a point of an edge that runs counter-clockwise.
fn neumann(g: &Formula, [x, y]: Point, velocity: Point) -> f64 {
    let speed = velocity[0].hypot(velocity[1]);
    value(g, &[x, y, velocity[1] / speed, -velocity[0] / speed])
}

impl<'a> Setting<'a> {
    fn f(&self, point: Point) -> f64 {
        value(&self.data.f, &point)
    }

    #[inline]
    fn k(&self, cell: &Cell, point: Point) -> Point {
        let material = self.data.material(self.tiling.region(cell.index));
        let k = |k: &Formula| Some(value(k, &point)).filter(|&k| k > 0.0).unwrap_or(1.0);
        material.constant.map_or_else(|| material.k.each_ref().map(k), |[k1, k2]| [k1.mid(), k2.mid()])
    }

    /// On a straight cell.
    #[inline]
    fn mean_k(&self, cell: &Cell) -> Point {
        if let Some([k1, k2]) = self.data.material(self.tiling.region(cell.index)).constant {
            return [k1.mid(), k2.mid()];
        }
        cell.samples(Rule::Quintic, Border::Chord).iter().fold([0.0; 2], |sum, sample| {
            along(&sum, &(2.0 * sample.weight / cell.det), &self.k(cell, sample.point))
        })
    }

    /// The nodes of quadrature on a Neumann edge, each with its share of ∫g.
    fn inflows(&self, cell: &Cell, i: usize) -> Vec<(Spoke, f64)> {
        let Some(g) = cell.side(i).and_then(|(side, _)| self.data.neumann(side)) else { return Vec::new() };
        let flow = |spoke: Spoke| {
            let length = spoke.weight * spoke.velocity[0].hypot(spoke.velocity[1]);
            (spoke, length * neumann(g, cell.on_ray(1.0, spoke).point, spoke.velocity))
        };
        cell.rim(i, Border::Curve).into_iter().map(flow).collect()
    }

    /// Each cell with an edge on a side: the number of the edge in the cell, the track and the piece.
    fn side_edges(&self) -> impl Iterator<Item = (Cell<'a>, usize, usize, Piece<'a>)> {
        let tiling = self.tiling;
        let edges = (0..tiling.len())
            .filter(|&cell| !tiling.is_straight(cell))
            .flat_map(|cell| (0..3).map(move |i| (cell, i)));
        edges.filter_map(move |(cell, i)| {
            Some((Cell::new(tiling, cell), i, tiling.side(cell, i)?, tiling.piece(cell, i)?))
        })
    }

    fn size<const N: usize>(&self) -> usize {
        self.tiling.points().len() + if N == 6 { self.tiling.topology.edges.len() } else { 0 }
    }

    #[inline]
    fn places<const N: usize>(&self, cell: &Cell) -> [u32; N] {
        from_fn(|i| if i < 3 { cell.nodes[i] } else { self.tiling.points().len() as u32 + cell.edges[i - 3] })
    }

    fn trace(&self, cell: &Cell) -> Trace<'a> {
        cell.side(0).map_or(Trace::Cut, |(side, piece)| Trace::of(self.scheme, self.data, side, &piece))
    }

    fn function<'b, const N: usize>(&'b self, cell: &'b Cell<'b>, values: &[f64]) -> Function<'b> {
        Function::new(cell, &self.places::<N>(cell).map(|place| values[place as usize]), self.trace(cell))
    }
}

/// The integrals of f over the true cells.
struct Sources {
    /// Against the barycentric coordinates.
    moments: Vec<[f64; 3]>,
    areas: Vec<f64>,
    /// What is added to f if there is no Dirichlet side.
    shift: f64,
}

impl Sources {
    fn new(setting: &Setting) -> Self {
        let integrals = |cell: usize| {
            let cell = Cell::new(setting.tiling, cell);
            if cell.is_straight() {
                let (f, area) = (setting.f.at(cell.index), cell.det / 2.0);
                return ([f.load(0).mid() * area, f.load(1).mid() * area, f.load(2).mid() * area], area);
            }
            cell.samples(Rule::Quintic, Border::Curve).iter().fold(
                ([0.0; 3], 0.0),
                |(moments, area), sample| {
                    let (f, lambda) = (setting.f(sample.point) * sample.weight, barycentric(sample.local));
                    (from_fn(|i| moments[i] + f * lambda[i]), area + sample.weight)
                },
            )
        };
        let (moments, areas) = (0..setting.tiling.len()).into_par_iter().map(integrals).unzip();
        let mut sources = Self { moments, areas, shift: 0.0 };
        if setting.data.is_pure_neumann() {
            let inflows = setting
                .side_edges()
                .flat_map(|(cell, i, ..)| setting.inflows(&cell, i))
                .map(|(_, flow)| flow);
            let supply: f64 = sources.moments.iter().flatten().copied().chain(inflows).sum();
            sources.shift = -supply / sources.areas.iter().sum::<f64>();
        }
        sources
    }

    fn supply(&self, cell: usize) -> f64 {
        self.moments[cell].iter().sum::<f64>() + self.shift * self.areas[cell]
    }
}

/// The pair of the problem, and that of its Dirichlet data if `splits` and the energy needs it.
///
/// With a number of `iterations`, the linear solver stops after as many plain steps.
pub(super) fn pairs(
    setting: Setting,
    lumping: Lumping,
    iterations: Option<usize>,
    splits: bool,
) -> Result<(Pair, Option<Pair>)> {
    let lift = (splits && setting.data.has_lift() && setting.data.has_load()).then(|| setting.data.split());
    let zero = Projections::zero();
    let of_lift = lift.iter().map(|[data, _]| Setting { data, f: &zero, ..setting });
    let parts: Vec<Setting> = [setting].into_iter().chain(of_lift).collect();
    let mut pairs = match setting.scheme.degree() {
        1 => solve::<3>(&parts, lumping, iterations),
        _ => solve::<6>(&parts, lumping, iterations),
    }?;
    Ok((pairs.remove(0), pairs.pop()))
}

/// The parts differ only in their loads.
fn solve<const N: usize>(
    parts: &[Setting],
    lumping: Lumping,
    iterations: Option<usize>,
) -> Result<Vec<Pair>> {
    let (primal, tiling) = (Primal::<N>::new(parts[0], lumping), parts[0].tiling);
    let solved = {
        let (system, nodes) = (primal.system(), tiling.points().len());
        let ends = |place: usize| {
            Some(place.checked_sub(nodes).map_or([place as u32; 2], |edge| tiling.topology.edges[edge]))
        };
        let solver = match iterations {
            Some(steps) => Err(steps),
            None if N == 3 => Ok(Solver::new(system.matrix())?),
            None => Ok(system.solver(nodes, ends)?),
        };
        let solve = |load: &[f64]| {
            Ok(solver.as_ref().map_or_else(|&steps| system.iterate(load, steps), |solver| solver.solve(load)))
        };
        let part = |part: &Setting| {
            let sources = Sources::new(part);
            Ok((primal.solve(part, &sources, &system, solve)?, sources))
        };
        parts.iter().map(part).collect::<Result<Vec<_>>>()?
    };
    let is_galerkin = iterations.is_none() && parts[0].scheme == Scheme::Krizkova;
    let pair = |(part, ((values, demands), sources)): (&Setting, ((Vec<f64>, _), _))| {
        Ok(Pair {
            flux: flux::find::<N>(part, &sources, (&values, demands), is_galerkin)?,
            values: Doubles(values),
        })
    };
    parts.iter().zip(solved).map(pair).collect()
}
