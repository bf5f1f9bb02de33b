//! The functions that a witness combines. Each has the smoothness and boundary values it needs,
//! whatever the witness says. See `proofs/lifts.md`.

use super::field::{Field, UNIT, product};
use super::{Fan, Scalar};
use crate::constants::witness::Row;
use crate::{Error, Result};

pub(crate) const MAX_DEGREE: usize = 40;
const MAX_ROWS: usize = 48;
const MAX_EXPONENT: f64 = 4096.0;

/// A function of u: a polynomial in t on each of some sectors.
type Spline<T> = Vec<(usize, Vec<T>)>;

impl<T: Scalar> Fan<T> {
    fn polynomial(&self, coefficients: &[f64]) -> Vec<T> {
        coefficients.iter().map(|&c| self.number(c)).collect()
    }

    /// The splines with `order` − 1 continuous derivatives: the value (and slope) functions of each
    /// knot, then the bubbles (1 − t²)^order·tⁱ of each sector.
    fn splines(&self, order: usize, degree: usize, with_ends: bool) -> Vec<Spline<T>> {
        // On the sector before the knot, and on the one after it.
        let shapes: &[[&[f64]; 2]] = match order {
            1 => &[[&[0.5, 0.5], &[0.5, -0.5]]],
            _ => &[
                [&[0.5, 0.75, 0.0, -0.25], &[0.5, -0.75, 0.0, 0.25]],
                [&[-0.25, -0.25, 0.25, 0.25], &[0.25, -0.25, -0.25, 0.25]],
            ],
        };
        let (count, mut splines) = (self.sectors.len(), Vec::new());
        for knot in (0..=count).filter(|knot| with_ends || (1..count).contains(knot)) {
            for (slope, halves) in shapes.iter().enumerate() {
                let around = [knot.wrapping_sub(1), knot]
                    .into_iter()
                    .zip(halves)
                    .filter(|(sector, _)| *sector < count);
                splines.push(Vec::from_iter(around.map(|(sector, shape)| {
                    let scale = if slope == 1 { &self.sectors[sector].half } else { &self.one };
                    (sector, shape.iter().map(|&c| self.number(c).times(scale)).collect())
                })));
            }
        }
        let bubble: &[f64] = if order == 1 { &[1.0, 0.0, -1.0] } else { &[1.0, 0.0, -2.0, 0.0, 1.0] };
        for sector in 0..count {
            for i in 0..(degree + 1).saturating_sub(2 * order) {
                splines.push(vec![(sector, self.polynomial(&[&vec![0.0; i], bubble].concat()))]);
            }
        }
        splines
    }

    /// Σ sign·sᵉ over `radial`, times a spline.
    fn separated(&self, radial: &[(i32, f64)], spline: &[(usize, Vec<T>)]) -> Field<T> {
        let mut field = Field::default();
        for (sector, polynomial) in spline {
            radial.iter().for_each(|&(e, sign)| field.add_term(*sector, e, &self.number(sign), polynomial));
        }
        field
    }

    /// Functions of H^order that vanish at the apex: the monomials sᵉuⁱ of degree e ≥ order, each
    /// in two halves if the foot is a cut and i ≥ order, and then the rows.
    pub fn trial_basis(&self, order: usize, degree: usize, rows: &[Row]) -> Result<Vec<Field<T>>> {
        let exponents = exponents(rows, degree, order - 1)?;
        let mut powers: Vec<Spline<T>> =
            vec![(0..self.sectors.len()).map(|k| (k, vec![self.one.clone()])).collect()];
        for i in 0..degree {
            let times_u = |(k, polynomial): &(usize, Vec<T>)| {
                let mut next = Vec::new();
                self.sectors[*k].add_u_times(&mut next, &self.one, polynomial);
                (*k, next)
            };
            powers.push(powers[i].iter().map(times_u).collect());
        }
        let mut basis = Vec::new();
        for e in order..=degree {
            for (i, power) in powers[..=e].iter().enumerate() {
                let (before, after) = power.split_at(self.foot.filter(|_| i >= order).unwrap_or(0));
                let halves = [before, after].into_iter().filter(|half| !half.is_empty());
                basis.extend(halves.map(|half| self.separated(&[(e as i32 * UNIT, 1.0)], half)));
            }
        }
        for (e, row) in exponents.into_iter().zip(rows) {
            basis.extend(
                self.splines(order, row.1, true).iter().map(|spline| self.separated(&[(e, 1.0)], spline)),
            );
        }
        Ok(basis)
    }

    /// Functions of H¹ that vanish on the boundary: (sᵉ − sᶠ)·P(u), where f is the exponent of the
    /// next row, or e + 1 for the last.
    pub fn stream_basis(&self, rows: &[Row]) -> Result<Vec<Field<T>>> {
        let exponents = exponents(rows, 0, 0)?;
        let mut basis = Vec::new();
        for (index, (&e, row)) in exponents.iter().zip(rows).enumerate() {
            let radial = [(e, 1.0), (exponents.get(index + 1).copied().unwrap_or(e + UNIT), -1.0)];
            basis.extend(self.splines(1, row.1, false).iter().map(|spline| self.separated(&radial, spline)));
        }
        Ok(basis)
    }

    /// Dubiner's orthogonal basis of the polynomials of a degree, on a fan of one sector:
    /// sⁱ·Pᵢ(t)·Pⱼ^(0, 2i+1)(2s − 1), by total degree and then by i.
    pub fn load_basis(&self, degree: usize) -> Vec<Field<T>> {
        // For the degrees that a gap may have, these integers are exact in doubles.
        let binomial =
            |n: usize, k: usize| (0..k).fold(1.0, |value, j| value * (n - j) as f64 / (j + 1) as f64);
        let jacobi = |j: usize, beta: usize| {
            let sign = move |k: usize| if (j + k).is_multiple_of(2) { 1.0 } else { -1.0 };
            (0..=j).map(move |k| sign(k) * binomial(j, k) * binomial(j + k + beta, j))
        };
        let legendre = |i: usize| {
            jacobi(i, 0).rev().fold(Vec::new(), |horner: Vec<T>, coefficient| {
                let mut next = product(&horner, &self.polynomial(&[0.5, 0.5]));
                super::field::add_multiple(&mut next, &self.one, &[self.number(coefficient)], 0);
                next
            })
        };
        let load = |i: usize, j: usize| {
            let radial: Vec<_> =
                jacobi(j, 2 * i + 1).enumerate().map(|(k, c)| ((i + k) as i32 * UNIT, c)).collect();
            self.separated(&radial, &[(0, legendre(i))])
        };
        (0..=degree).flat_map(|n| (0..=n).map(move |i| (i, n - i))).map(|(i, j)| load(i, j)).collect()
    }
}

/// The exponents in units. A function has finite energy only if they exceed `floor`.
fn exponents(rows: &[Row], degree: usize, floor: usize) -> Result<Vec<i32>> {
    if rows.len() > MAX_ROWS || degree > MAX_DEGREE || rows.iter().any(|row| row.1 > MAX_DEGREE) {
        return Err(Error::refused(format!(
            "a space has at most {MAX_ROWS} rows and the degree {MAX_DEGREE}"
        )));
    }
    let units = |&Row(exponent, _): &Row| {
        let units = exponent * f64::from(UNIT);
        let valid = exponent > floor as f64 && exponent <= MAX_EXPONENT && units.fract() == 0.0;
        valid.then_some(units as i32).ok_or_else(|| {
            Error::refused(format!("an exponent must be a multiple of 1/{UNIT} in ({floor}, {MAX_EXPONENT}]"))
        })
    };
    rows.iter().map(units).collect()
}
