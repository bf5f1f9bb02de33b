//! The functions of least energy on a tiling.

use rayon::prelude::*;

use super::element::{Condensed, Reference, apply};
use crate::certificate::Doubles;
use crate::modulus::check::classes::Classes;
use crate::modulus::check::energy::{Potential, parity};
use crate::modulus::check::tiling::{Element, Tiling};
use crate::modulus::witness::Function;
use crate::sparse::{FIXED, Matrix, Solver};
use crate::{Error, Result};

/// The first solve, and corrections for its rounding, which is large in long channels.
const SOLVES: usize = 3;

/// The primal and the conjugate function.
pub(super) fn minimise(tiling: &Tiling, degree: usize) -> Result<[Function; 2]> {
    let reference = Reference::new(degree);
    let elements: Option<Vec<_>> =
        tiling.elements.par_iter().map(|element| reference.condense(&element.shape)).collect();
    let elements = elements.ok_or_else(|| Error::unproved("the domain is too thin for double precision"))?;
    let slots = tiling.elements.iter().map(|element| slots(tiling, element, degree)).collect();
    let system = System { tiling, degree, elements, slots };
    let (primal, conjugate) =
        rayon::join(|| system.solve(Potential::Primal), || system.solve(Potential::Conjugate));
    Ok([primal?, conjugate?])
}

/// A function is a list of the values at the points, and then the coefficients of the edges.
struct System<'a> {
    tiling: &'a Tiling,
    degree: usize,
    elements: Vec<Condensed>,
    /// For each element the place and sign, in that list, of its apex and its outer coefficients.
    slots: Vec<Vec<(usize, f64)>>,
}

fn slots(tiling: &Tiling, element: &Element, p: usize) -> Vec<(usize, f64)> {
    let mut slots = Vec::from(element.points.map(|point| (point, 1.0)));
    for (position, &(edge, backwards)) in element.edges.iter().enumerate() {
        let first = tiling.point_count + edge * (p - 1);
        slots.extend((2..=p).map(|n| (first + n - 2, parity(n, backwards != (position == 2)))));
    }
    slots
}

/// Puts the force on the apex, which balances those on the two other points, before the forces.
fn with_apex(forces: &[f64]) -> impl Iterator<Item = f64> {
    [-forces[0] - forces[1]].into_iter().chain(forces.iter().copied())
}

impl System<'_> {
    fn solve(&self, potential: Potential) -> Result<Function> {
        let (mut list, unknowns, count) = self.boundary_values(potential);
        let solver = Solver::direct(self.matrix(&unknowns, count))?;
        for _ in 0..SOLVES {
            let mut residual = vec![0.0; count];
            for (index, element) in self.elements.iter().enumerate() {
                let forces = apply(&element.stiffness, &self.outer(index, &list, potential));
                for (&(slot, sign), force) in self.slots[index].iter().zip(with_apex(&forces)) {
                    if unknowns[slot] != FIXED {
                        residual[unknowns[slot] as usize] -= sign * force;
                    }
                }
            }
            let step = solver.solve(&residual);
            for (value, &unknown) in list.iter_mut().zip(&unknowns).filter(|(_, unknown)| **unknown != FIXED)
            {
                *value += step[unknown as usize];
            }
        }
        let inner = |(index, element): (usize, &Condensed)| {
            apply(&element.extension, &self.outer(index, &list, potential))
        };
        let cells = Doubles(self.elements.iter().enumerate().flat_map(inner).map(|x| -x).collect());
        let edges = Doubles(list.split_off(self.tiling.point_count));
        Ok(Function { nodes: Doubles(list), edges, cells })
    }

    fn outer(&self, index: usize, list: &[f64], potential: Potential) -> Vec<f64> {
        let (slots, jumps) = (&self.slots[index], potential.jumps(&self.tiling.elements[index]));
        let mut outer: Vec<_> = slots[1..].iter().map(|&(slot, sign)| sign * list[slot]).collect();
        (0..2).for_each(|end| outer[end] = outer[end] - list[slots[0].0] + (jumps[end + 1] - jumps[0]));
        outer
    }

    /// An admissible function, the unknown that may change each entry, and the number of unknowns.
    fn boundary_values(&self, potential: Potential) -> (Vec<f64>, Vec<u32>, usize) {
        let (points, per_edge) = (self.tiling.point_count, self.degree - 1);
        let size = points + self.tiling.edge_count * per_edge;
        // The given entries form one class with an extra entry in front.
        let (mut list, mut classes, mut is_pinned) = (vec![0.0; size], Classes::new(size + 1), false);
        for rail in &self.tiling.rails {
            let value = potential.value_on(rail);
            if value.is_some() || rail.is_tail {
                (0..per_edge).for_each(|n| classes.join(0, 1 + points + rail.edge * per_edge + n));
                classes.join(1 + rail.points[0], 1 + rail.points[1]);
            }
            if let Some(value) = value {
                rail.points.iter().for_each(|&point| list[point] = value);
                classes.join(0, 1 + rail.points[0]);
                is_pinned = true;
            }
        }
        if !is_pinned {
            classes.join(0, 1);
        }
        let (numbers, count) = classes.numbers();
        (
            list,
            numbers[1..].iter().map(|number| number.checked_sub(1).map_or(FIXED, |n| n as u32)).collect(),
            count - 1,
        )
    }

    fn matrix(&self, unknowns: &[u32], count: usize) -> Matrix {
        let mut places = vec![Vec::new(); count];
        for (index, slots) in self.slots.iter().enumerate() {
            for (position, &(slot, _)) in
                slots.iter().enumerate().filter(|(_, slot)| unknowns[slot.0] != FIXED)
            {
                places[unknowns[slot] as usize].push((index, position));
            }
        }
        Matrix::from_rows(count, count, |row, entries| {
            for &(index, position) in &places[row] {
                let (stiffness, slots) = (&self.elements[index].stiffness, &self.slots[index]);
                let apex;
                let forces = match position.checked_sub(1) {
                    Some(column) => stiffness.col_as_slice(column),
                    None => {
                        apex = apply(stiffness, &[-1.0, -1.0]);
                        &apex
                    }
                };
                let own = slots.iter().zip(with_apex(forces)).filter(|(slot, _)| unknowns[slot.0] != FIXED);
                entries.extend(
                    own.map(|(&(slot, sign), force)| (unknowns[slot], sign * slots[position].1 * force)),
                );
            }
        })
    }
}
