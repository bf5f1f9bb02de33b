//! Calculus on a triangle in the coordinates x = s·u, y = s·height. See `proofs/lifts.md`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::field::{Field, UNIT, add_multiple, derivative, end_value};
use super::{Frame, Scalar};
use crate::{Error, Result};

const MAX_CUTS: usize = 64;
/// The length of the table of reciprocals, which bounds the degree of a product.
const RECIPROCALS: usize = 2 * super::basis::MAX_DEGREE + 16;

/// An edge, as seen in the [`Frame`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Side {
    Left,
    Right,
    Base,
}

/// The sector in which u = centre + half·t, for t from −1 to 1.
pub(crate) struct Sector<T> {
    pub centre: T,
    pub half: T,
    inverse_half: T,
}

/// A triangle with apex (0, 0) and base from (left, height) to (right, height), right − left = 1.
///
/// Integrals are means, over the triangle or over an edge.
pub(crate) struct Fan<T> {
    pub one: T,
    pub left: T,
    pub right: T,
    pub height: T,
    pub sectors: Vec<Sector<T>>,
    /// The first sector to the right of u = 0, if that is a cut.
    pub foot: Option<usize>,
    /// 1/(n + 1) for each n.
    reciprocals: Vec<T>,
}

impl<T: Scalar> Fan<T> {
    /// `one` sets the precision.
    pub fn new(frame: &Frame, cuts: &[f64], one: T) -> Result<Self> {
        let inside = |&cut: &f64| *frame.left.hi() < cut && *frame.right().lo() > cut;
        if cuts.len() > MAX_CUTS || !cuts.iter().all(inside) || !cuts.is_sorted_by(|a, b| a < b) {
            return Err(Error::refused(format!(
                "the cuts must be at most {MAX_CUTS} increasing points of the base"
            )));
        }
        let left = one.lift_big(&frame.left);
        let right = left.clone() + one.clone();
        let inner = cuts.iter().map(|&cut| one.lift(cut));
        let ends: Vec<T> = [left.clone()].into_iter().chain(inner).chain([right.clone()]).collect();
        let sector = |ends: &[T]| {
            let half = (ends[1].clone() - ends[0].clone()) * one.lift(0.5);
            let centre = (ends[1].clone() + ends[0].clone()) * one.lift(0.5);
            Sector { centre, inverse_half: one.clone() / half.clone(), half }
        };
        Ok(Self {
            sectors: ends.windows(2).map(sector).collect(),
            foot: cuts.iter().position(|&cut| cut == 0.0).map(|index| index + 1),
            reciprocals: (1..=RECIPROCALS).map(|n| one.clone() / one.lift(n as f64)).collect(),
            height: one.lift_big(&frame.height),
            left,
            right,
            one,
        })
    }

    pub fn number(&self, x: f64) -> T {
        self.one.lift(x)
    }

    pub fn exponent(&self, units: i32) -> T {
        self.number(f64::from(units) / f64::from(UNIT))
    }

    /// The vertex opposite a side.
    pub fn vertex(&self, side: Side) -> [T; 2] {
        match side {
            Side::Left => [self.right.clone(), self.height.clone()],
            Side::Right => [self.left.clone(), self.height.clone()],
            Side::Base => [self.number(0.0), self.number(0.0)],
        }
    }

    /// sᵉ times a polynomial in u.
    pub fn homogeneous(&self, e: i32, in_u: &[T]) -> Field<T> {
        let mut field = Field::default();
        for (index, sector) in self.sectors.iter().enumerate() {
            let in_t = in_u.iter().rev().fold(Vec::new(), |horner, coefficient| {
                let mut next = vec![coefficient.clone()];
                sector.add_u_times(&mut next, &self.one, &horner);
                next
            });
            field.add_term(index, e * UNIT, &self.one, &in_t);
        }
        field
    }

    pub fn constant(&self, value: T) -> Field<T> {
        self.homogeneous(0, &[value])
    }

    /// The linear function with this gradient that vanishes at the apex.
    pub fn linear(&self, [x, y]: [T; 2]) -> Field<T> {
        self.homogeneous(1, &[y.times(&self.height), x])
    }

    pub fn dx(&self, f: &Field<T>) -> Field<T> {
        f.lower(|sector, _, polynomial| {
            derivative(polynomial).iter().map(|term| term.times(&self.sectors[sector].inverse_half)).collect()
        })
    }

    /// ∂y (sᵉP) = sᵉ⁻¹ (eP − uP′) / height.
    pub fn dy(&self, f: &Field<T>) -> Field<T> {
        let scale = self.one.clone() / self.height.clone();
        f.lower(|sector, e, polynomial| {
            let (sector, e) = (&self.sectors[sector], self.exponent(e));
            let mut turning = vec![self.number(0.0); polynomial.len()];
            sector.add_u_times(&mut turning, &sector.inverse_half, &derivative(polynomial));
            polynomial
                .iter()
                .zip(turning)
                .map(|(term, turning)| term.times(&e).cancel(turning) * scale.clone())
                .collect()
        })
    }

    pub fn gradient(&self, f: &Field<T>) -> [Field<T>; 2] {
        [self.dx(f), self.dy(f)]
    }

    pub fn curl(&self, f: &Field<T>) -> [Field<T>; 2] {
        [self.dy(f).scaled(&self.number(-1.0)), self.dx(f)]
    }

    /// ∫ tⁱ·P du over a sector.
    pub fn moment(&self, sector: usize, polynomial: &[T], i: usize) -> T {
        let mut sum = self.number(0.0);
        for j in (i % 2..polynomial.len()).step_by(2) {
            sum.add_product(&polynomial[j], &self.reciprocals[i + j]);
        }
        (sum.clone() + sum) * self.sectors[sector].half.clone()
    }

    /// ∫ P du over the base, for each exponent.
    fn integrals(&self, f: &Field<T>) -> BTreeMap<i32, T> {
        let mut sums = BTreeMap::new();
        for (&(sector, e), polynomial) in &f.terms {
            let sum = sums.entry(e).or_insert_with(|| self.number(0.0));
            *sum = sum.clone() + self.moment(sector, polynomial, 0);
        }
        sums
    }

    fn sum(&self, terms: impl Iterator<Item = T>) -> T {
        terms.fold(self.number(0.0), T::add)
    }

    /// The mean of sᵉ over the triangle, 2/(e + 2).
    pub fn radial_mean(&self, e: i32) -> T {
        self.number(2.0) / self.exponent(e + 2 * UNIT)
    }

    pub fn mean(&self, f: &Field<T>) -> T {
        self.sum(self.integrals(f).into_iter().map(|(e, integral)| integral * self.radial_mean(e)))
    }

    /// Each exponent with its coefficient along the left or right side.
    fn along<'a>(&'a self, f: &'a Field<T>, side: Side) -> impl Iterator<Item = (i32, T)> + 'a {
        let sector = if side == Side::Right { self.sectors.len() - 1 } else { 0 };
        let terms = f.terms.range((sector, i32::MIN)..=(sector, i32::MAX));
        terms.map(move |(&(_, e), polynomial)| {
            (e, end_value(polynomial, side == Side::Right, self.number(0.0)))
        })
    }

    pub fn mean_on(&self, f: &Field<T>, side: Side) -> T {
        match side {
            Side::Base => self.sum(self.integrals(f).into_values()),
            _ => self.sum(self.along(f, side).map(|(e, value)| value / self.exponent(e + UNIT))),
        }
    }

    /// The value where the left or right side meets the base.
    pub fn corner_value(&self, f: &Field<T>, side: Side) -> T {
        self.sum(self.along(f, side).map(|(_, value)| value))
    }

    /// A field σ with (σ, ∇w) = (q, w) − mean(q)·mean_on(w, base), for every w in H¹.
    ///
    /// For q = sᵉP with m = ∫P du, it is −sᵉ⁺¹ (∫(P − m) du + u·m/(e + 2), height·m/(e + 2)).
    pub fn lift(&self, q: &Field<T>) -> [Field<T>; 2] {
        let (mut across, mut down) = (Field::default(), Field::default());
        let minus = self.number(-1.0);
        for (e, m) in self.integrals(q) {
            let radial = m.clone() / self.exponent(e + 2 * UNIT);
            let mut reached = self.number(0.0);
            for (index, sector) in self.sectors.iter().enumerate() {
                let mut rest = q.terms.get(&(index, e)).cloned().unwrap_or_default();
                add_multiple(&mut rest, &minus, std::slice::from_ref(&m), 0);
                let powers =
                    rest.iter().zip(&self.reciprocals).map(|(term, r)| term.times(r) * sector.half.clone());
                let mut primitive: Vec<T> = [self.number(0.0)].into_iter().chain(powers).collect();
                primitive[0] = reached.clone() - end_value(&primitive, false, self.number(0.0));
                reached = reached + self.moment(index, &rest, 0);
                sector.add_u_times(&mut primitive, &self.one, std::slice::from_ref(&radial));
                across.add_term(index, e + UNIT, &minus, &primitive);
                down.add_term(index, e + UNIT, &minus, &[radial.times(&self.height)]);
            }
        }
        [across, down]
    }
}

impl<T: Scalar> Sector<T> {
    /// Adds `factor` · u · `polynomial` to `sum`.
    pub fn add_u_times(&self, sum: &mut Vec<T>, factor: &T, polynomial: &[T]) {
        if !polynomial.is_empty() {
            add_multiple(sum, &factor.times(&self.centre), polynomial, 0);
            add_multiple(sum, &factor.times(&self.half), polynomial, 1);
        }
    }
}
