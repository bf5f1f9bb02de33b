//! Taylor models of functions along an edge, whose parameter u runs from 0 to 1.

use std::ops::{Add, Mul, Neg, Sub};

use crate::arith::{Ball, Interval, Series};

pub(super) const DEGREE: usize = 8;

/// A function within `error` of a polynomial in τ = 2u − 1, whose coefficients are enclosed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Model {
    terms: [Ball; DEGREE + 1],
    error: f64,
}

/// An upper bound of a sum of products of numbers that are not negative.
fn bound(products: impl IntoIterator<Item = (f64, f64)>) -> f64 {
    products.into_iter().map(|(a, b)| Ball::point(a) * b).sum::<Ball>().mag()
}

impl Model {
    pub const ZERO: Self = Self { terms: [Ball::ZERO; DEGREE + 1], error: 0.0 };

    /// a + bτ.
    pub fn linear(a: Ball, b: Ball) -> Self {
        let mut model = Self::ZERO;
        (model.terms[0], model.terms[1]) = (a, b);
        model
    }

    pub fn constant(value: Ball) -> Self {
        Self::linear(value, Ball::ZERO)
    }

    /// Any function with values in `range`.
    pub fn within(range: Interval) -> Self {
        let range = Ball::from(range);
        Self { error: range.rad(), ..Self::constant(range.mid().into()) }
    }

    /// From the series in τ at the `middle` and `over` the whole edge, by Lagrange's remainder of
    /// the order that leaves least.
    pub fn fit(middle: &Series, over: &Series) -> Self {
        let orders = (0..=DEGREE)
            .take_while(|&n| over.coefficient(n).is_bounded())
            .take_while(|&n| n == 0 || middle.coefficient(n - 1).is_bounded());
        let width = |n: &usize| over.coefficient(*n).width();
        let order = orders.min_by(|a, b| width(a).total_cmp(&width(b))).unwrap_or(0);
        let last = Ball::from(over.coefficient(order));
        let mut model = Self { error: last.rad(), ..Self::ZERO };
        (0..order).for_each(|n| model.terms[n] = middle.coefficient(n).into());
        model.terms[order] = last.mid().into();
        model
    }

    pub fn range(&self) -> Interval {
        let term = |(n, term): (usize, &Ball)| match n {
            0 => term.interval(),
            _ if n % 2 == 0 => term.interval() * Interval::new(0.0, 1.0),
            _ => term.interval().plus_minus(),
        };
        self.terms.iter().enumerate().map(term).sum::<Interval>() + Interval::point(self.error).plus_minus()
    }

    /// An upper bound of the polynomial's absolute value.
    fn size(&self) -> f64 {
        bound(self.terms.iter().map(|term| (term.mag(), 1.0)))
    }

    /// The integral over u.
    pub fn integral(&self) -> Ball {
        (0..=DEGREE).step_by(2).map(|n| self.terms[n] / (n + 1) as f64).sum::<Ball>().widen(self.error)
    }

    /// The integral of the product.
    pub fn inner(&self, other: &Self) -> Ball {
        let coefficient = |n: usize| -> Ball {
            (n.saturating_sub(DEGREE)..=n.min(DEGREE)).map(|i| self.terms[i] * other.terms[n - i]).sum()
        };
        let exact: Ball = (0..=2 * DEGREE).step_by(2).map(|n| coefficient(n) / (n + 1) as f64).sum();
        exact.widen(self.product_error(other))
    }

    fn product_error(&self, other: &Self) -> f64 {
        bound([(self.size(), other.error), (self.error, other.size()), (self.error, other.error)])
    }

    /// The integral from 0 to u.
    pub fn antiderivative(&self) -> Self {
        let mut result =
            Self { error: bound([(self.error, 1.0), (self.terms[DEGREE].mag(), 1.0)]), ..Self::ZERO };
        for n in 0..DEGREE {
            let term = self.terms[n] / (2 * n + 2) as f64;
            result.terms[n + 1] = term;
            result.terms[0] += if n % 2 == 0 { term } else { -term };
        }
        result
    }

    /// 1/J = 1 + d + d² + d³ + d⁴/J with d = 1 − J, for a positive J near 1.
    pub fn reciprocal(&self) -> Self {
        let one = Self::constant(Ball::ONE);
        let d = one - *self;
        (0..4).fold(Self::within(self.range().recip()), |sum, _| one + d * sum)
    }
}

impl Neg for Model {
    type Output = Self;
    fn neg(self) -> Self {
        Self { terms: self.terms.map(Ball::neg), error: self.error }
    }
}

impl Add for Model {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let terms = std::array::from_fn(|n| self.terms[n] + other.terms[n]);
        Self { terms, error: (Ball::point(self.error) + other.error).mag() }
    }
}

impl Sub for Model {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul<Ball> for Model {
    type Output = Self;
    fn mul(self, factor: Ball) -> Self {
        Self { terms: self.terms.map(|term| term * factor), error: (factor * self.error).mag() }
    }
}

impl Mul for Model {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let mut full = [Ball::ZERO; 2 * DEGREE + 1];
        for (i, &a) in self.terms.iter().enumerate() {
            for (sum, &b) in full[i..].iter_mut().zip(&other.terms) {
                *sum += a * b;
            }
        }
        let dropped = full[DEGREE + 1..].iter().map(|term| (term.mag(), 1.0));
        let error = bound(dropped.chain([(self.product_error(&other), 1.0)]));
        Self { terms: std::array::from_fn(|n| full[n]), error }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Real;
    use crate::expr::Expr;

    fn model(text: &str) -> Model {
        let expr = Expr::parse(text, &["u"]).unwrap();
        let series = |u| expr.eval(&[Series::from_terms(vec![u, Interval::point(0.5)], DEGREE)]);
        Model::fit(&series(Interval::point(0.5)), &series(Interval::new(0.0, 1.0)))
    }

    #[track_caller]
    fn assert_holds(enclosure: Ball, value: f64, radius: f64) {
        assert!(enclosure.interval().contains(value) && enclosure.rad() < radius, "{enclosure:?} {value}");
    }

    #[test]
    fn products_of_high_degree_are_integrated_exactly() {
        let power = model("(2*u - 1)^7");
        assert_holds(power.inner(&power), 1.0 / 15.0, 1e-13);
    }

    #[test]
    fn integrals_hold_their_closed_forms() {
        let e = std::f64::consts::E;
        let exp = model("exp(u)");
        assert_holds(exp.integral(), e - 1.0, 1e-6);
        assert_holds(exp.inner(&exp), (e * e - 1.0) / 2.0, 1e-5);
        assert_holds((exp * exp * exp).integral(), (e.powi(3) - 1.0) / 3.0, 1e-3);
        assert_holds(exp.antiderivative().integral(), e - 2.0, 1e-6);
        assert_holds(model("0.7 + u/2").reciprocal().integral(), 2.0 * (1.2f64 / 0.7).ln(), 5e-3);
        assert_holds(model("abs(u - 1/3)").integral(), 5.0 / 18.0, 0.6);
        assert_holds(model("sqrt(u)").integral(), 2.0 / 3.0, 0.6);
        assert!(!model("1/u").range().is_bounded());
        assert!(exp.range().contains(1.0) && exp.range().contains(e) && exp.range().abs().hi() < 2.72);
    }
}
