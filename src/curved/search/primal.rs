//! The finite element solution of each scheme, with N nodal values on a cell.

use std::array::from_fn;

use rayon::prelude::*;

use super::cell::{Border, Cell, Point, Rule, Sample};
use super::function::{Function, bulges, quadratic};
use super::{Setting, Sources, tabata};
use crate::Result;
use crate::curved::check::Trace;
use crate::curved::{Lumping, Scheme};
use crate::poisson::check::scatter;
use crate::poisson::search::System;

pub(super) fn unit<const N: usize>(i: usize) -> [f64; N] {
    from_fn(|j| f64::from(i == j))
}

/// Adds the products of vectors with a diagonal metric and a weight.
#[inline]
pub(super) fn add_products<const N: usize>(
    matrix: &mut [[f64; N]; N],
    vectors: &[Point; N],
    weight: f64,
    metric: Point,
) {
    for (row, a) in matrix.iter_mut().zip(vectors) {
        let [x, y] = [a[0] * weight * metric[0], a[1] * weight * metric[1]];
        row.iter_mut().zip(vectors).for_each(|(entry, b)| *entry += x * b[0] + y * b[1]);
    }
}

/// The load of a cell, and what it would be for f = 1 and g = 0.
#[derive(Clone, Copy)]
pub(super) struct Load<const N: usize> {
    pub source: [f64; N],
    mass: [f64; N],
}

impl<const N: usize> Load<N> {
    pub const ZERO: Self = Self { source: [0.0; N], mass: [0.0; N] };

    pub fn add(&mut self, weight: f64, f: f64, tests: [f64; N]) {
        for (i, test) in tests.into_iter().enumerate() {
            self.source[i] += weight * f * test;
            self.mass[i] += weight * test;
        }
    }
}

/// What a solution asks of the two edges at each corner of a cell.
pub(super) struct Demand {
    /// What must flow out through them together, unless they are Neumann edges.
    pub residuals: [f64; 3],
    /// Half of what the solution's own flux lets out through the opposite edge.
    pub halves: [f64; 3],
}

/// On a tip, the middle values of the two sides are the means of their ends.
fn fold<const N: usize>(cell: &Cell, mut row: [f64; N]) -> [f64; N] {
    for i in (1..3).filter(|_| N == 6 && cell.is_tip) {
        let half = std::mem::take(&mut row[3 + i]) / 2.0;
        row[(i + 1) % 3] += half;
        row[(i + 2) % 3] += half;
    }
    row
}

pub(super) struct Primal<'a, const N: usize> {
    setting: Setting<'a>,
    /// Tabata's quadrature for the matrix, and for the load.
    rules: [Vec<tabata::Node<N>>; 2],
}

impl<'a, const N: usize> Primal<'a, N> {
    pub fn new(setting: Setting<'a>, lumping: Lumping) -> Self {
        Self { setting, rules: [Lumping::None, lumping].map(tabata::rule) }
    }

    fn samples(&self, cell: &Cell, rule: Rule) -> Vec<Sample> {
        let border = match self.setting.scheme {
            Scheme::Zenisek => Border::Chord,
            Scheme::ZenisekTangents => Border::Tangents,
            _ => Border::Curve,
        };
        cell.samples(rule, border)
    }

    /// The schemes see the Dirichlet data at the nodes alone.
    fn basis<'b>(&'b self, cell: &'b Cell<'b>) -> [Function<'b>; N] {
        let trace = match self.setting.trace(cell) {
            _ if !self.setting.scheme.is_exact() => Trace::Cut,
            Trace::Dirichlet(_) => Trace::Nodal,
            trace => trace,
        };
        from_fn(|i| Function::new(cell, &unit::<N>(i), trace))
    }

    fn stiffness(&self, cell: &Cell) -> [[f64; N]; N] {
        let (setting, mut matrix) = (&self.setting, [[0.0; N]; N]);
        if N == 3 && cell.is_straight() {
            return cell.linear_block(setting.mean_k(cell));
        }
        if setting.scheme.is_tabata() {
            let rows =
                tabata::Element::new(cell).stiffness(setting, &self.rules[0]).map(|row| fold(cell, row));
            matrix = from_fn(|j| fold(cell, rows.map(|row| row[j])));
        } else {
            let basis = self.basis(cell);
            for sample in self.samples(cell, Rule::Fine) {
                let gradients = basis.each_ref().map(|function| function.at(&sample)).map(|[_, x, y]| [x, y]);
                add_products(&mut matrix, &gradients, sample.weight, setting.k(cell, sample.point));
            }
        }
        matrix
    }

    fn load(&self, setting: &Setting, sources: &Sources, cell: &Cell) -> Load<N> {
        if setting.scheme.is_tabata() {
            let Load { source, mass } = tabata::Element::new(cell).load(setting, &self.rules[1]);
            return Load { source: fold(cell, source), mass: fold(cell, mass) };
        }
        if cell.is_straight() {
            return Load { source: from_fn(|i| sources.moments[cell.index][i]), mass: [cell.det / 6.0; N] };
        }
        let (basis, mut load) = (self.basis(cell), Load::ZERO);
        let tests = |sample: &Sample| basis.each_ref().map(|function| function.at(sample)[0]);
        for sample in self.samples(cell, Rule::Fine) {
            load.add(sample.weight, setting.f(sample.point), tests(&sample));
        }
        for (spoke, flow) in (0..3).flat_map(|i| setting.inflows(cell, i)) {
            load.source
                .iter_mut()
                .zip(tests(&cell.on_ray(1.0, spoke)))
                .for_each(|(sum, test)| *sum += flow * test);
        }
        load
    }

    /// The Dirichlet values, and which values are not unknowns.
    fn given(&self, setting: &Setting) -> (Vec<f64>, Vec<bool>) {
        let size = setting.size::<N>();
        let (mut values, mut fixed) = (vec![0.0; size], vec![false; size]);
        for (cell, i, side, piece) in setting.side_edges() {
            let (places, g) = (setting.places::<N>(&cell), setting.data.dirichlet(side));
            for label in [(i + 1) % 3, (i + 2) % 3, 3 + i].into_iter().filter(|&label| label < N) {
                let place = places[label] as usize;
                fixed[place] |= g.is_some() || label > 3;
                if let Some(g) = g.filter(|_| label <= 3) {
                    let node = || setting.tiling.points()[place].map(|x| x.mid());
                    values[place] =
                        g.expr.eval(&if label == 3 { tabata::middle_node(&piece) } else { node() });
                }
            }
        }
        (values, fixed)
    }

    pub fn system(&self) -> System<'_, N> {
        let tiling = self.setting.tiling;
        System::new(self.given(&self.setting).1, tiling.layout.triangles(), move |cell| {
            let cell = Cell::new(tiling, cell);
            (self.setting.places(&cell), self.stiffness(&cell))
        })
    }

    /// The nodal values for the data of `setting`, and what they ask of a flux.
    pub fn solve(
        &self,
        setting: &Setting,
        sources: &Sources,
        system: &System<N>,
        solve: impl FnOnce(&[f64]) -> Result<Vec<f64>>,
    ) -> Result<(Vec<f64>, Vec<Demand>)> {
        let cells = || (0..setting.tiling.len()).into_par_iter().map(|cell| Cell::new(setting.tiling, cell));
        let mut loads: Vec<Load<N>> = cells().map(|cell| self.load(setting, sources, &cell)).collect();
        let total =
            |loads: &[Load<N>], part: fn(&Load<N>) -> [f64; N]| loads.iter().flat_map(part).sum::<f64>();
        let (is_floating, area) = (setting.data.is_pure_neumann(), total(&loads, |load| load.mass));
        if is_floating {
            // Tabata's shift makes the discrete problem solvable.
            let shift = total(&loads, |load| load.source) / area;
            loads.iter_mut().for_each(|load| (0..N).for_each(|i| load.source[i] -= shift * load.mass[i]));
        }
        let places = |cell: usize| setting.places::<N>(&Cell::new(setting.tiling, cell));
        let (mut values, mut load) = (self.given(setting).0, vec![0.0; setting.size::<N>()]);
        scatter(&mut load, loads.len(), |cell| (places(cell), loads[cell].source));
        system.complete(&mut values, load, solve)?;
        let demands = cells().map(|cell| self.demand(&cell, &values, &loads[cell.index])).collect();
        self.transfer(setting, &mut values);
        if is_floating {
            let weighted = |(cell, load): (usize, &Load<N>)| {
                (0..N).map(|i| load.mass[i] * values[places(cell)[i] as usize]).sum::<f64>()
            };
            let mean = loads.iter().enumerate().map(weighted).sum::<f64>() / area;
            values.iter_mut().for_each(|value| *value -= mean);
        }
        Ok((values, demands))
    }

    fn demand(&self, cell: &Cell, values: &[f64], load: &Load<N>) -> Demand {
        let local = self.setting.places::<N>(cell).map(|place| values[place as usize]);
        let forces = self.stiffness(cell).map(|row| (0..N).map(|j| row[j] * local[j]).sum::<f64>());
        let by_hat = |row: [f64; N]| -> [f64; 3] {
            from_fn(|i| {
                row[i] + [1, 2].iter().filter_map(|step| row.get(3 + (i + step) % 3)).sum::<f64>() / 2.0
            })
        };
        let (forces, source) = (by_hat(forces), by_hat(load.source));
        Demand { residuals: from_fn(|i| forces[i] - source[i]), halves: forces.map(|force| -force) }
    }

    /// Moves the middle value of each edge on a side from Tabata's node to the middle of its parameters.
    fn transfer(&self, setting: &Setting, values: &mut [f64]) {
        let moved = |(cell, i, side, piece): (Cell, usize, usize, _)| {
            let places = setting.places::<N>(&cell);
            let local = places.map(|place| values[place as usize]);
            let (share, _) = tabata::foot(&piece, 0.5);
            let value = match setting.data.dirichlet(side) {
                _ if cell.is_tip => local[(i + 1) % 3].midpoint(local[(i + 2) % 3]),
                Some(g) => g.expr.eval(&piece.sample(0.5).0),
                None => quadratic([local[0], local[1], local[2]], bulges(&local), [1.0 - share, share])[0],
            };
            (places[3 + i] as usize, value)
        };
        let moved: Vec<_> = setting.side_edges().filter(|_| N == 6).map(moved).collect();
        moved.into_iter().for_each(|(place, value)| values[place] = value);
    }
}
