//! What is shown of a solution without proof: its errors against a known one, and its picture.

use std::array::from_fn;

use rayon::prelude::*;

use super::Setting;
use super::cell::{Border, Cell, Rule, Sample};
use crate::poisson::check::Unit;
use crate::poisson::picture::{Array, Picture};
use crate::poisson::search::Known;

/// The integrals over each cell of a function of the sample, of k, and of the solution with its gradient.
fn integrals<const M: usize>(
    setting: &Setting,
    values: &[f64],
    rule: Rule,
    integrand: impl Fn(&Sample, [f64; 2], [f64; 3]) -> [f64; M] + Sync,
) -> Vec<[f64; M]> {
    let integral = |cell: usize| {
        let cell = Cell::new(setting.tiling, cell);
        let v = match setting.scheme.degree() {
            1 => setting.function::<3>(&cell, values),
            _ => setting.function::<6>(&cell, values),
        };
        cell.samples(rule, Border::Curve).iter().fold([0.0; M], |sums, sample| {
            let terms = integrand(sample, setting.k(&cell, sample.point), v.at(sample));
            from_fn(|i| sums[i] + sample.weight * terms[i])
        })
    };
    (0..setting.tiling.len()).into_par_iter().map(integral).collect()
}

/// The squares of the errors in energy and in L², the second up to a constant if there is no Dirichlet side.
pub(in crate::curved) fn errors(setting: &Setting, values: &[f64], known: &Known) -> [f64; 2] {
    let scale = setting.tiling.shape.scale;
    let units = [scale.units.value, scale.units.gradient(), scale.units.gradient()];
    let sums = |offset: f64| {
        let each = integrals(setting, values, Rule::Fine, |sample, k, v| {
            let u = known.at(scale.restore(sample.point));
            let [error, x, y] = from_fn(|i| units[i].reduce(u[i]) - v[i]);
            [k[0] * x * x + k[1] * y * y, (error - offset).powi(2), error, 1.0]
        });
        each.into_iter().fold([0.0; 4], |sums, terms| from_fn(|i| sums[i] + terms[i]))
    };
    let [energy, square, integral, area] = sums(0.0);
    [energy, if setting.data.is_pure_neumann() { sums(integral / area)[1] } else { square }]
}

/// The cells by their vertices, with the mean of k∇v on each.
pub(in crate::curved) fn picture(setting: &Setting, values: &[f64], indicators: &[f64]) -> Picture {
    let (tiling, scale) = (setting.tiling, setting.tiling.shape.scale);
    let (units, expanded) =
        (scale.units, |values: &[f64], unit: Unit| values.iter().map(|&x| unit.expand(x)).collect());
    let fluxes = integrals(setting, values, Rule::Centroid, |_, k, [_, x, y]| [k[0] * x, k[1] * y, 1.0]);
    let (at_nodes, at_middles) = values.split_at(tiling.points().len());
    let mut cell_data = vec![
        Array {
            name: "flux",
            components: 2,
            values: fluxes
                .iter()
                .flat_map(|[x, y, area]| [x, y].map(|x| units.flux().expand(x / area)))
                .collect(),
        },
        Array { name: "indicator", components: 1, values: expanded(indicators, units.energy_norm()) },
    ];
    if !at_middles.is_empty() {
        let values = tiling
            .topology
            .cell_edges
            .iter()
            .flatten()
            .map(|&edge| units.value.expand(at_middles[edge as usize]))
            .collect();
        cell_data.push(Array { name: "p2_midpoints", components: 3, values });
    }
    Picture {
        points: tiling.points().iter().map(|point| scale.restore(point.map(|x| x.mid()))).collect(),
        triangles: tiling.layout.triangles().to_vec(),
        point_data: vec![Array { name: "u", components: 1, values: expanded(at_nodes, units.value) }],
        cell_data,
    }
}
