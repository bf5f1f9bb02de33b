//! The bounds M0 to M4 of a function and its partial derivatives on an element.

use super::fan::{Fan, in_both};
use super::range::{Cell, Effort, supremum};
use crate::arith::{Interval, Real, Series2};
use crate::expr::Expr;
use crate::geometry::approximate;
use crate::{Error, Result};

pub(super) const ORDERS: usize = 5;

/// Each is undefined if there is no bound.
#[derive(Clone, Copy)]
pub(super) struct Derivatives {
    /// Encloses the largest size of a partial derivative of each order.
    pub sizes: [Interval; ORDERS],
    /// The same for |f_xx| + 2|f_xy| + |f_yy|.
    pub hessian: Interval,
}

/// The derivative ∂xⁱ ∂yʲ of a series.
pub(super) fn partial(series: &Series2, i: usize, j: usize) -> Interval {
    series.coefficient(i, j) * ((1..=i).product::<usize>() * (1..=j).product::<usize>()) as f64
}

/// The series of f in x and y, and the point as a series in s and v, on a box of parameters.
fn expand(fan: &Fan, f: &Expr, [s, v]: [Interval; 2], order: usize) -> (Series2, [Series2; 2]) {
    let point = fan.place(&fan.ray(s, 1).map(|ray| in_both(&ray) * Series2::y(v, 1)));
    (f.eval(&[Series2::x(point[0].range(), order), Series2::y(point[1].range(), order)]), point)
}

/// The partial derivatives of one order, as series of order 1 in s and v.
fn partials(fan: &Fan, f: &Expr, cell: [Interval; 2], order: usize) -> Vec<Series2> {
    let (series, [x, y]) = expand(fan, f, cell, order + 1);
    let chain = |j: usize| {
        let [by_x, by_y] = [partial(&series, order - j + 1, j), partial(&series, order - j, j + 1)];
        let slope = |a, b| by_x * x.coefficient(a, b) + by_y * y.coefficient(a, b);
        Series2::from_terms(vec![partial(&series, order - j, j), slope(1, 0), slope(0, 1)], 1)
    };
    (0..=order).map(chain).collect()
}

impl Derivatives {
    pub fn given(bounds: [Option<Interval>; ORDERS]) -> Self {
        let sizes = bounds.map(|bound| bound.unwrap_or(Interval::UNDEFINED));
        Self { sizes, hessian: sizes[2] * 4.0 }
    }

    /// By subdivision. The function must be proved twice differentiable.
    pub fn enclose(fan: &Fan, f: &Expr, effort: Effort) -> Result<Self> {
        let mut sizes = [Interval::UNDEFINED; ORDERS];
        for order in 0..ORDERS {
            let (size, place) = supremum(&|s, v| partials(fan, f, [s, v], order), effort);
            let place = approximate(fan.position(place));
            match order {
                _ if size.is_bounded() => sizes[order] = size,
                0 => {
                    return Err(Error::input(format!("the function is undefined or unbounded near {place}")));
                }
                1 | 2 => {
                    let which = ["first", "second"][order - 1];
                    let cause = format!("a {which} derivative of the function has no bound near {place}");
                    return Err(
                        Error::unproved(cause).detail("every estimate needs M2, and so no kink or pole")
                    );
                }
                _ => break,
            }
        }
        let signed = |s, v| {
            let second = partials(fan, f, [s, v], 2);
            let mixed = second[1].scale(&2.0.into());
            [&second[0] + &second[2], &second[0] - &second[2]]
                .iter()
                .flat_map(|x| [x + &mixed, x - &mixed])
                .collect()
        };
        Ok(Self { sizes, hessian: super::fan::least(supremum(&signed, effort).0, sizes[2] * 4.0) })
    }

    /// From the ranges on 4^`depth` even cells, which is enough on a small element.
    pub fn enclose_quickly(fan: &Fan, f: &Expr, depth: usize) -> Result<Self> {
        let cells = (0..depth)
            .fold(vec![Cell::WHOLE], |cells, _| cells.iter().flat_map(|cell| cell.quarters()).collect());
        let mut found = Self { sizes: [Interval::ZERO; ORDERS], hessian: Interval::ZERO };
        for cell in cells {
            let (series, _) = expand(fan, f, cell.ranges(), ORDERS - 1);
            let size = |i, j| partial(&series, i, j).abs();
            for (order, largest) in found.sizes.iter_mut().enumerate() {
                *largest = (0..=order).fold(*largest, |largest, j| largest.maximum(&size(order - j, j)));
            }
            found.hessian = found.hessian.maximum(&(size(2, 0) + size(1, 1) * 2.0 + size(0, 2)));
        }
        match found.sizes.iter().position(|size| !size.is_bounded()) {
            Some(0..=2) => return Self::enclose(fan, f, Effort { tolerance: 0.1, cuts: 200 }),
            Some(order) => found.sizes[order..].fill(Interval::UNDEFINED),
            None => {}
        }
        Ok(found)
    }

    /// Upper bounds for an element whose unit of length is `unit`.
    pub fn in_units(&self, unit: Interval) -> Self {
        let scaled =
            |size: Interval, order| (0..order).fold(Interval::point(size.hi()), |size, _| size * unit);
        let sizes = std::array::from_fn(|order| scaled(self.sizes[order], order));
        Self { sizes, hessian: scaled(self.hessian, 2) }
    }

    /// What follows for a part of the element.
    pub fn upper_ends(&self) -> Self {
        let upper = |size: Interval| size.hull(&Interval::ZERO);
        Self { sizes: self.sizes.map(upper), hessian: upper(self.hessian) }
    }

    pub fn maximum(&self, other: &Self) -> Self {
        let sizes = std::array::from_fn(|order| self.sizes[order].maximum(&other.sizes[order]));
        Self { sizes, hessian: self.hessian.maximum(&other.hessian) }
    }
}
