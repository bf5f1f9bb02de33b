//! Powers of two that bring a very large or very small problem near 1, so that squares stay within doubles.
//!
//! Any choice gives true bounds, so samples may guide it. See `proofs/hypercircle.md`.

use std::borrow::Cow;

use rug::Rational;
use serde::{Deserialize, Serialize};

use crate::arith::{Ball, Interval};
use crate::expr::Expr;
use crate::geometry::mesh::Mesh;
use crate::poisson::bounds::printed_times;
use crate::poisson::problem::{Coefficient, Condition, Function, Problem};
use crate::poisson::witness::Witness;
use crate::{Enclosure, Error, Number, Result};

/// Exponents are multiples of this, so an everyday problem keeps its own units.
const STEP: f64 = 64.0;
/// Stands for the exponent of zero, and of infinity.
const BEYOND: f64 = 1e5;

/// A power of two, by its exponent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Unit(i32);

/// The units of lengths, of u and of k, in which the search and the check work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Units {
    pub length: Unit,
    pub value: Unit,
    pub conductivity: Unit,
}

impl Unit {
    pub fn exponent(self) -> i32 {
        self.0
    }

    pub fn inverse(self) -> Self {
        Self(-self.0)
    }

    /// The same unit, as a product of doubles that are not subnormal.
    #[inline]
    fn factors(self) -> impl Iterator<Item = f64> {
        let mut left = self.0;
        std::iter::from_fn(move || {
            let part = left.clamp(-1000, 1000);
            left -= part;
            (part != 0).then(|| f64::from_bits(((1023 + part) as u64) << 52))
        })
    }

    /// A number of these units, in the user's.
    pub fn expand(self, x: f64) -> f64 {
        self.factors().fold(x, |x, factor| x * factor)
    }

    /// A user's number in these units.
    #[inline]
    pub fn reduce<T: std::ops::Mul<f64, Output = T>>(self, x: T) -> T {
        Self(-self.0).factors().fold(x, |x, factor| x * factor)
    }

    pub fn reduce_function(self, function: &Expr) -> Result<Expr> {
        let product = Expr::parse("a*b", &["a", "b"])?;
        Ok(Self(-self.0).factors().fold(function.clone(), |function, factor| {
            let factor = Number::from_rational(&Rational::from_f64(factor).unwrap_or_default());
            product.substitute(&[function, factor.expr().clone()])
        }))
    }

    /// Encloses a number of these units, in the user's.
    pub fn print(self, value: Interval) -> Result<Enclosure> {
        printed_times(value, self.0)
    }
}

/// The whole binary logarithm of a size, which is the same on every machine.
fn exponent(size: f64) -> f64 {
    match size {
        0.0 => -BEYOND,
        _ if size.is_finite() => (size.abs().to_bits() >> 52) as f64 - 1023.0,
        _ => BEYOND,
    }
}

/// The unit nearest to 1 that may be the size of the largest of several things, each with a least and a most exponent.
fn nearest(spans: impl Iterator<Item = [f64; 2]>) -> Unit {
    let [least, most] = spans.fold([-BEYOND; 2], |a, b| [a[0].max(b[0]), a[1].max(b[1])]);
    let exponent = least.max(most.min(0.0));
    Unit(if exponent < -BEYOND / 2.0 { 0 } else { ((exponent / STEP).round() * STEP) as i32 })
}

impl Units {
    pub(super) fn choose(problem: &Problem, mesh: &Mesh) -> Self {
        let count = mesh.triangles().len();
        let centroid = |triangle: usize| {
            [0, 1].map(|axis| {
                (mesh.corners(triangle).iter().map(|corner| corner[axis]).sum::<Ball>() / 3.0).interval()
            })
        };
        let samples: Vec<_> = (0..count).step_by(count / 7 + 1).map(centroid).collect();
        Self::guess(problem, mesh.bounding_box(), &samples)
    }

    /// From the box around the domain, and a few points in it.
    pub fn guess(problem: &Problem, [x, y]: [Interval; 2], samples: &[[Interval; 2]]) -> Self {
        let span = |function: &Function, offset: i32| {
            let sample = |&[x, y]: &[Interval; 2]| {
                let value = function.expr.eval(&[x, y, Interval::point(0.6), Interval::point(0.8)]);
                if value.is_bounded() { value.mig() } else { 0.0 }
            };
            let least = samples.iter().map(sample).fold(0.0, f64::max);
            let normal = Interval::ONE.plus_minus();
            let most = function.expr.eval(&[x, y, normal, normal]).mag();
            [least, most].map(|size| exponent(size) + f64::from(offset))
        };
        let length = nearest([x, y].into_iter().map(|range| [exponent(range.width()); 2]));
        let conductivity = match &problem.k {
            Coefficient::Everywhere(pair) => nearest(pair.iter().map(|k| span(k, 0))),
            Coefficient::Regions(table) => {
                nearest(table.iter().flat_map(|entry| &entry.1).map(|k| span(k, 0)))
            }
        };
        let on_boundary = problem.boundary.iter().map(|given| match &given.condition {
            Condition::Dirichlet(u) => span(u, 0),
            Condition::Neumann(flux) => span(flux, length.0 - conductivity.0),
        });
        let value = nearest(on_boundary.chain([span(&problem.f, 2 * length.0 - conductivity.0)]));
        Self { length, value, conductivity }
    }

    /// Whether units from a witness are of moderate size, and that of the energy has a root.
    pub fn are_admissible(self) -> bool {
        let units = [self.length, self.value, self.conductivity];
        units.iter().all(|unit| unit.0.unsigned_abs() <= 1 << 13) && self.conductivity.0 % 2 == 0
    }

    /// Of the integral of a flux along an edge.
    pub fn flow(self) -> Unit {
        Unit(self.value.0 + self.conductivity.0)
    }

    pub fn gradient(self) -> Unit {
        Unit(self.value.0 - self.length.0)
    }

    pub fn flux(self) -> Unit {
        Unit(self.flow().0 - self.length.0)
    }

    pub fn load(self) -> Unit {
        Unit(self.flux().0 - self.length.0)
    }

    pub fn energy(self) -> Unit {
        Unit(self.flow().0 + self.value.0)
    }

    pub fn energy_norm(self) -> Unit {
        Unit(self.energy().0 / 2)
    }

    pub fn l2_norm(self) -> Unit {
        Unit(self.value.0 + self.length.0)
    }

    /// Takes a witness from these units to the user's.
    pub fn expand(self, mut witness: Witness) -> Witness {
        for (values, unit) in witness.arrays(self.value, self.flow()).filter(|array| array.1 != Unit(0)) {
            values.0.iter_mut().for_each(|value| *value = unit.expand(*value));
        }
        witness
    }

    /// The very same functions in these units.
    ///
    /// # Errors
    /// If a value would be rounded.
    pub fn reduce(self, witness: &Witness) -> Result<Cow<'_, Witness>> {
        let mut reduced = Cow::Borrowed(witness);
        if [self.value, self.flow()] == [Unit(0); 2] {
            return Ok(reduced);
        }
        for (values, unit) in reduced.to_mut().arrays(self.value, self.flow()) {
            for value in &mut values.0 {
                let given = std::mem::replace(value, unit.reduce(*value));
                if unit.expand(*value) != given {
                    return Err(Error::unproved(format!(
                        "no finite bound could be proved: the value {given:e} is out of scale with the data"
                    )));
                }
            }
        }
        Ok(reduced)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn units([length, value, conductivity]: [i32; 3]) -> Units {
        Units { length: Unit(length), value: Unit(value), conductivity: Unit(conductivity) }
    }

    #[test]
    fn derived_units_have_their_dimensions() {
        let of = units([3, 50, 700]);
        let derived =
            [of.flow(), of.gradient(), of.flux(), of.load(), of.energy(), of.energy_norm(), of.l2_norm()];
        assert_eq!(derived.map(Unit::exponent), [750, 47, 747, 744, 800, 400, 53]);
        let (unit, small) = (Unit(1500), 2f64.powi(-900));
        assert_eq!([unit.expand(small), unit.inverse().reduce(small)], [2f64.powi(600); 2]);
    }

    #[test]
    fn an_energy_with_no_root_or_a_huge_unit_is_not_admitted() {
        assert!(units([-3, 8192, 2]).are_admissible());
        assert!(
            [[0, 0, 1], [0, 0, -3], [8193, 0, 0]].into_iter().all(|given| !units(given).are_admissible())
        );
    }
}
