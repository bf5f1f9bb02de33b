//! The true error of each interpolant of a given function.

use super::derivatives::partial;
use super::fan::{Fan, in_both};
use super::range::{Effort, Field, integral, supremum};
use crate::arith::{Interval, Real, Ring, Series, Series2};
use crate::element::Kind;
use crate::expr::Expr;
use crate::geometry::curve::plane::cross;

/// If, on an element.
enum Form {
    /// The terms c ξⁱ ηʲ, in the coordinates along the legs.
    Polynomial(Vec<(Interval, [i32; 2])>),
    /// The values at the apex and at both ends of the side, and the angle of the sine basis.
    Exact { values: [Interval; 3], sweep: Option<Interval> },
}

/// f − If, as a function of the parameters s and v of an element.
pub(super) struct Difference<'a> {
    fan: &'a Fan,
    f: &'a Expr,
    slopes: [Expr; 2],
    form: Form,
    /// That of the series, which must exceed the order of the error for the terms to cancel.
    order: usize,
}

/// The polynomial of a degree with the values of `f` at equal steps of [0, 1].
fn lagrange(degree: i32, f: impl Fn(Interval) -> Interval) -> Series {
    let t = Series::variable(Interval::ZERO, degree as usize).scale(&f64::from(degree).into());
    let basis = |k: i32| {
        let factors = (0..=degree).filter(|&other| other != k);
        factors.fold(t.lift(1.0), |product, other| {
            product * (&t - &t.lift(other.into())) / t.lift((k - other).into())
        })
    };
    (0..=degree).fold(t.lift(0.0), |sum, k| sum + basis(k).scale(&f(Interval::ratio(k, degree))))
}

impl<'a> Difference<'a> {
    pub fn new(fan: &'a Fan, f: &'a Expr, kind: Kind) -> Self {
        let on_leg =
            |leg: usize, t: Interval| f.eval(&[0, 1].map(|i| fan.apex[i] + fan.legs[leg][i] * t * fan.unit));
        let (degree, at_apex) = (kind.degree(), f.eval(&fan.apex));
        let form = match (&fan.side, kind) {
            (Some(side), Kind::Krizkova | Kind::KrizkovaSine | Kind::Fan) => Form::Exact {
                values: [at_apex, on_leg(0, Interval::ONE), on_leg(1, Interval::ONE)],
                sweep: side.sweep.filter(|_| kind == Kind::KrizkovaSine),
            },
            _ => {
                let [first, second] = [0, 1].map(|leg| lagrange(degree, |t| on_leg(leg, t)));
                let legs = |i: usize| vec![fan.apex[i], fan.legs[0][i] * fan.unit, fan.legs[1][i] * fan.unit];
                let mixed = f.eval(&[0, 1].map(|i| Series2::from_terms(legs(i), degree as usize)));
                let coefficient = |i: i32, j: i32| match (i as usize, j as usize) {
                    (i, 0) => first.coefficient(i),
                    (0, j) => second.coefficient(j),
                    (i, j) => mixed.coefficient(i, j),
                };
                let powers = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| [i, j]));
                Form::Polynomial(powers.map(|[i, j]| (coefficient(i, j), [i, j])).collect())
            }
        };
        Self { fan, f, slopes: [0, 1].map(|axis| f.derivative(axis)), form, order: degree as usize + 2 }
    }

    /// The point of the plane, If there, and the gradient of If in units.
    fn interpolant(&self, s: Interval, v: Interval, order: usize) -> ([Series2; 2], Series2, [Series2; 2]) {
        let (fan, ray, v) = (self.fan, self.fan.ray(s, order + 1), Series2::y(v, order));
        let local = ray.each_ref().map(|x| &in_both(x) * &v);
        let (value, gradient) = match &self.form {
            Form::Exact { values: [apex, first, last], sweep } => {
                let (s, constant) =
                    (Series::variable(s, order + 1), |x: Interval| Series::constant(x, order + 1));
                let weights = [s.lift(1.0) - s.clone(), s].map(|t| match sweep {
                    Some(sweep) => t.scale(sweep).sin().scale(&sweep.sin().recip()),
                    None => t,
                });
                let rise = weights[0].scale(first) + weights[1].scale(last) - constant(*apex);
                let velocity = ray.each_ref().map(Series::derivative);
                let (slope, jacobian) = (rise.derivative(), cross(&ray, &velocity));
                let [x, y] = [1, 0].map(|i| (&rise * &velocity[i] - &slope * &ray[i]) / jacobian.clone());
                (&in_both(&rise) * &v + Series2::constant(*apex, order), [in_both(&x), in_both(&-y)])
            }
            Form::Polynomial(terms) => {
                let [a, b] = fan.legs.map(|leg| leg.map(|x| x / fan.det));
                let rows = [[b[1], -b[0]], [-a[1], a[0]]];
                let along = rows.map(|[x, y]| &in_both(&(ray[0].scale(&x) + ray[1].scale(&y))) * &v);
                let powers = along.map(|x| {
                    let square = &x * &x;
                    [x.lift(1.0), x.clone(), square.clone(), square * x]
                });
                let [mut value, mut by_first, mut by_second] = [0; 3].map(|_| v.lift(0.0));
                for &(c, [i, j]) in terms {
                    let term = |i: i32, j: i32, factor: i32| match (
                        powers[0].get(i as usize),
                        powers[1].get(j as usize),
                    ) {
                        (Some(xi), Some(eta)) => (xi * eta).scale(&(c * f64::from(factor))),
                        _ => v.lift(0.0),
                    };
                    value = value + term(i, j, 1);
                    by_first = by_first + term(i - 1, j, i);
                    by_second = by_second + term(i, j - 1, j);
                }
                (value, [0, 1].map(|axis| by_first.scale(&rows[0][axis]) + by_second.scale(&rows[1][axis])))
            }
        };
        (fan.place(&local), value, gradient)
    }

    /// The gradient of the error, in units.
    fn gradient(&self, s: Interval, v: Interval) -> Vec<Series2> {
        let (point, _, gradient) = self.interpolant(s, v, self.order);
        self.slopes
            .iter()
            .zip(gradient)
            .map(|(slope, own)| slope.eval(&point).scale(&self.fan.unit) - own)
            .collect()
    }

    fn largest(&self, field: Field, effort: Effort) -> Interval {
        if self.fan.is_cover { Interval::UNDEFINED } else { supremum(field, effort).0 }
    }

    /// The largest |f − If|; it may be unbounded above.
    pub fn largest_value(&self, effort: Effort) -> Interval {
        let field = |s, v| {
            let (point, value, _) = self.interpolant(s, v, self.order);
            vec![self.f.eval(&point) - value]
        };
        self.largest(&field, effort)
    }

    /// The largest partial derivative of f − If; it may be unbounded above.
    pub fn largest_gradient(&self, effort: Effort) -> Interval {
        self.largest(&|s, v| self.gradient(s, v), effort) / self.fan.unit
    }

    /// |f − If|₁ on a straight triangle.
    pub fn seminorm(&self, effort: Effort) -> Interval {
        let field = |s, v| {
            let jacobian = Series2::y(v, self.order).scale(&self.fan.det.abs());
            self.gradient(s, v).iter().map(|slope| &slope.sqr() * &jacobian).collect()
        };
        integral(&field, effort).nonnegative().sqrt()
    }
}
