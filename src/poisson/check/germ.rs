//! Functions that start like a power of t, as r^(2/3) does at a corner. See `proofs/quadrature.md`.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::arith::{Exact, Interval, Real, Ring, Series2};

/// A function g on [0, 1]: a constant, and for t > 0 a term. Unless the term has the power 0, g(0) is the constant.
#[derive(Clone, Copy)]
pub(super) struct Germ {
    start: Interval,
    rest: Option<Term>,
}

/// A function p with p(t) in `size`·t^`power`, and t p′(t) in `slope`·t^`power`.
#[derive(Clone, Copy)]
struct Term {
    power: f64,
    size: Interval,
    slope: Interval,
}

impl Term {
    /// For a power that is only enclosed.
    fn new(power: Interval, size: Interval, slope: Interval) -> Self {
        Self { power: power.hi(), size, slope }.lowered(power.lo())
    }

    fn times(self, factor: Interval) -> Self {
        Self { power: self.power, size: self.size * factor, slope: self.slope * factor }
    }

    fn product(self, other: Self) -> Self {
        let slope = self.size * other.slope + self.slope * other.size;
        Self::new(Interval::point(self.power) + other.power, self.size * other.size, slope)
    }

    /// The same function, with a power that is no higher.
    fn lowered(self, power: f64) -> Self {
        if power == self.power { self } else { Self { power, ..self.times(Interval::new(0.0, 1.0)) } }
    }
}

fn sum(a: Option<Term>, b: Option<Term>) -> Option<Term> {
    let (Some(a), Some(b)) = (a, b) else { return a.or(b) };
    let [a, b] = [a, b].map(|term| term.lowered(a.power.min(b.power)));
    Some(Term { power: a.power, size: a.size + b.size, slope: a.slope + b.slope })
}

impl Germ {
    /// `start` + `step`·t.
    pub fn line(start: Interval, step: Interval) -> Self {
        Self { start, rest: (step != Interval::ZERO).then_some(Term { power: 1.0, size: step, slope: step }) }
    }

    pub fn constant(start: Interval) -> Self {
        Self { start, rest: None }
    }

    /// Bounds the L² norm of g′. Where that is bounded, g is continuous at 0 too.
    pub fn steepness(&self) -> Interval {
        match self.rest {
            _ if !self.range().is_bounded() => Interval::UNDEFINED,
            Some(Term { power, slope, .. }) => slope.abs() / (Interval::point(power) * 2.0 - 1.0).sqrt(),
            None => Interval::ZERO,
        }
    }

    fn vanishes(&self) -> bool {
        self.start == Interval::ZERO
    }

    /// φ(self, other), by the mean value theorem.
    fn smooth(&self, other: &Self, rule: impl Fn(&Series2, &Series2) -> Series2) -> Self {
        let fixed = |germ: &Self| Series2::constant(germ.start, 1);
        let x = self.rest.map_or_else(|| fixed(self), |_| Series2::x(self.range(), 1));
        let y = other.rest.map_or_else(|| fixed(other), |_| Series2::y(other.range(), 1));
        let over = rule(&x, &y);
        Self {
            start: rule(&fixed(self), &fixed(other)).range(),
            rest: sum(
                self.rest.map(|term| term.times(over.coefficient(1, 0))),
                other.rest.map(|term| term.times(over.coefficient(0, 1))),
            ),
        }
    }

    fn through(&self, rule: impl Fn(&Series2) -> Series2) -> Self {
        self.smooth(&self.lift(0.0), |x, _| rule(x))
    }

    /// φ(self), for a φ with φ(sx) = s^`degree` φ(x) at every s ≥ 0.
    fn homogeneous(&self, degree: Interval, rule: impl Fn(&Series2) -> Series2) -> Self {
        match self.rest {
            Some(Term { power, size, slope }) if self.vanishes() && degree.lo() > 0.0 => {
                let over = rule(&Series2::x(size, 1));
                let rest = Term::new(degree * power, over.range(), over.coefficient(1, 0) * slope);
                Self { start: Interval::ZERO, rest: Some(rest) }
            }
            _ => self.through(rule),
        }
    }
}

impl Neg for Germ {
    type Output = Self;
    fn neg(self) -> Self {
        Self { start: -self.start, rest: self.rest.map(|term| term.times(-Interval::ONE)) }
    }
}

impl Add for Germ {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { start: self.start + other.start, rest: sum(self.rest, other.rest) }
    }
}

impl Sub for Germ {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Germ {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let both = self.rest.zip(other.rest).map(|(p, q)| p.product(q));
        // A term with the factor zero would only lower the power.
        let single = |a: Self, b: Self| {
            b.rest.filter(|_| !(a.vanishes() && both.is_some())).map(|term| term.times(a.start))
        };
        Self {
            start: self.start * other.start,
            rest: sum(both, sum(single(self, other), single(other, self))),
        }
    }
}

impl Div for Germ {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        self.mul(other.powi(-1))
    }
}

impl Ring for Germ {
    fn lift(&self, x: f64) -> Self {
        Self::constant(x.into())
    }
}

macro_rules! through_series {
    ($($name:ident)*) => {
        $(fn $name(&self) -> Self { self.through(Series2::$name) })*
    };
}

impl Real for Germ {
    through_series!(abs exp ln sin cos tan atan sinh cosh tanh);

    fn lift_exact(&self, x: &Exact) -> Self {
        Self::constant(x.interval())
    }
    fn lift_pi(&self) -> Self {
        Self::constant(Interval::PI)
    }
    /// Holds the constant too.
    fn range(&self) -> Interval {
        self.start + self.rest.map_or(Interval::ZERO, |term| term.size.hull(&Interval::ZERO))
    }
    fn hull(&self, other: &Self) -> Self {
        self.smooth(other, Series2::hull)
    }
    fn minimum(&self, other: &Self) -> Self {
        self.smooth(other, Series2::minimum)
    }
    fn maximum(&self, other: &Self) -> Self {
        self.smooth(other, Series2::maximum)
    }
    fn sqrt(&self) -> Self {
        self.homogeneous(0.5.into(), Series2::sqrt)
    }
    fn powi(&self, n: i32) -> Self {
        self.homogeneous(f64::from(n).into(), |x| x.powi(n))
    }
    fn pow(&self, exponent: &Self) -> Self {
        match exponent.rest {
            None => self.homogeneous(exponent.start, |x| x.pow(&Series2::constant(exponent.start, 1))),
            Some(_) => self.smooth(exponent, Series2::pow),
        }
    }
    /// From the origin, the angle is that of the sizes.
    fn atan2(&self, x: &Self) -> Self {
        let Some(Term { power, .. }) = sum(self.rest, x.rest).filter(|_| self.vanishes() && x.vanishes())
        else {
            return self.smooth(x, Series2::atan2);
        };
        let zero = Term { power, size: Interval::ZERO, slope: Interval::ZERO };
        let [y, x] = [self, x].map(|germ| germ.rest.map_or(zero, |term| term.lowered(power)));
        let angle = Series2::x(y.size, 1).atan2(&Series2::y(x.size, 1));
        let start = Interval::point(angle.range().mid());
        let slope = angle.coefficient(1, 0) * y.slope + angle.coefficient(0, 1) * x.slope;
        Self { start, rest: Some(Term { power: 0.0, size: angle.range() - start, slope }) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Series;
    use crate::expr::Expr;

    const STEP: [f64; 2] = [0.25, -0.125];

    fn from_origin(text: &str) -> (Expr, Germ) {
        let function = Expr::parse(text, &["x", "y"]).unwrap();
        let germ = function.eval(&STEP.map(|step| Germ::line(Interval::ZERO, step.into())));
        (function, germ)
    }

    #[test]
    fn the_term_holds_the_values_and_the_slopes() {
        for text in [
            "(x^2 + y^2)^(1/3)*sin(2/3*atan2(y, x))",
            "sqrt(x^2 + y^2)*cos(3*x) - 2",
            "exp(x^(2/3))/(1 - y) + abs(y)^0.6",
            "x^0.3*(-y)^0.3*(2 + x)^y",
            "max(x^0.7, 2*x) - min(y, x^3)",
            "x*atan2(x^2, y - x^2) + atan2(y, 1 + x)",
        ] {
            let (function, germ) = from_origin(text);
            let Term { power, size, slope } = germ.rest.unwrap();
            assert!(germ.steepness().is_bounded(), "{text}");
            assert!(function.eval(&[Interval::ZERO; 2]).intersect(germ.start).is_defined(), "{text}");
            for t in [1.0, 0.7, 0.1, 1e-3, 1e-9].map(Interval::point) {
                let at = function.eval(&STEP.map(|step| Series::from_terms(vec![t * step; 2], 1)));
                let scale = t.pow(&power.into());
                assert!(at.coefficient(0).intersect(germ.start + size * scale).is_defined(), "{text} {t:?}");
                assert!(at.coefficient(1).intersect(slope * scale).is_defined(), "{text} {t:?}");
            }
        }
    }

    #[test]
    fn the_steepness_of_a_power_is_sharp() {
        // The square of the slope of t^(3/4) has the integral 9/8.
        let square = from_origin("(4*x)^(3/4)").1.steepness().sqr();
        assert!(square.contains(1.125) && square.width() < 1e-14);
    }

    #[test]
    fn a_jump_or_a_slope_with_no_finite_norm_is_refused() {
        for text in
            ["sqrt(x)", "x^0.4", "atan2(y, x)", "max(atan2(y, x), -0.1)", "y/x", "x*log(x)", "y^(2/3)", "x^x"]
        {
            assert!(!from_origin(text).1.steepness().is_bounded(), "{text}");
        }
    }
}
