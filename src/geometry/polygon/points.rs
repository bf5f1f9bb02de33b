//! Signs of polynomials in the differences of exact points.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use rug::Rational;

use crate::Number;
use crate::arith::{BigInterval, Interval, Real, Ring};
use crate::geometry::outline::Point;

/// The precision for irrational coordinates.
const BITS: u32 = 1024;

/// A sign, or `None` where irrational numbers cancel beyond [`BITS`].
pub(super) type Sign = Option<Ordering>;

/// Points, of which no two are known to coincide.
pub(in crate::geometry) enum Points<'a> {
    Doubles(Vec<[f64; 2]>),
    Numbers(Vec<&'a Point>),
}

/// The sign of a formula in `$d(from, to)`: in doubles if they decide it, and else exactly.
macro_rules! sign {
    ($points:expr, |$d:ident| $formula:expr) => {{
        let $d = |from, to| $points.rough(from, to);
        let rough: $crate::arith::Interval = $formula;
        rough.lo().partial_cmp(&0.0).filter(|&sign| Some(sign) == rough.hi().partial_cmp(&0.0)).or_else(
            || {
                let $d = |from, to| $points.exact(from, to);
                $formula.sign()
            },
        )
    }};
}
pub(super) use sign;

pub(super) fn cross<T: Ring>([ax, ay]: [T; 2], [bx, by]: [T; 2]) -> T {
    ax * by - ay * bx
}

fn dot<T: Ring>([ax, ay]: [T; 2], [bx, by]: [T; 2]) -> T {
    ax * bx + ay * by
}

impl Points<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::Doubles(points) => points.len(),
            Self::Numbers(points) => points.len(),
        }
    }

    pub fn bounds(&self, point: u32) -> [Interval; 2] {
        match self {
            Self::Doubles(points) => points[point as usize].map(Interval::point),
            Self::Numbers(points) => points[point as usize].each_ref().map(Number::interval),
        }
    }

    pub(super) fn rough(&self, from: u32, to: u32) -> [Interval; 2] {
        let (from, to) = (self.bounds(from), self.bounds(to));
        [to[0] - from[0], to[1] - from[1]]
    }

    pub(super) fn exact(&self, from: u32, to: u32) -> [Value; 2] {
        let (from, to) = (from as usize, to as usize);
        [0, 1].map(|axis| match self {
            Self::Doubles(points) => Value::from(points[to][axis]) - Value::from(points[from][axis]),
            Self::Numbers(points) if points[to][axis] == points[from][axis] => Value::from(0.0),
            Self::Numbers(points) => Value::from(&points[to][axis]) - Value::from(&points[from][axis]),
        })
    }

    /// Positive if `a`, `b`, `c` run counter-clockwise.
    pub fn turn(&self, a: u32, b: u32, c: u32) -> Sign {
        sign!(self, |d| cross(d(a, b), d(a, c)))
    }

    /// Positive if the angle at `a` between `b` and `c` is acute.
    pub fn acute(&self, a: u32, b: u32, c: u32) -> Sign {
        sign!(self, |d| dot(d(a, b), d(a, c)))
    }

    /// The signed area inside a closed chain, by the shoelace formula.
    pub(super) fn area(&self, chain: &[[u32; 2]]) -> Value {
        const SHORT: usize = 10_000;
        let base = chain[0][0];
        if chain.len() > SHORT {
            let terms = chain.iter().map(|&[a, b]| cross(self.rough(base, a), self.rough(a, b)));
            let area = terms.sum::<Interval>() * 0.5;
            if area.width() < 1e-9 * area.mig() {
                return Value::Enclosed(BigInterval::from_interval(area, BITS));
            }
        }
        let terms = chain.iter().map(|&[a, b]| cross(self.exact(base, a), self.exact(a, b)));
        terms.fold(Value::from(0.0), Add::add) * Value::from(0.5)
    }
}

/// A real number, exact for as long as it is rational.
#[derive(Clone)]
pub(super) enum Value {
    Exact(Rational),
    Enclosed(BigInterval),
}

impl Value {
    pub fn sign(&self) -> Sign {
        match self {
            Self::Exact(value) => Some(value.cmp0()),
            Self::Enclosed(value) => value.lo().cmp0().filter(|&sign| Some(sign) == value.hi().cmp0()),
        }
    }

    pub fn interval(&self) -> Interval {
        match self {
            Self::Exact(value) => value.into(),
            Self::Enclosed(value) => value.range(),
        }
    }

    fn enclosed(self) -> BigInterval {
        match self {
            Self::Exact(value) => BigInterval::around(&value, BITS),
            Self::Enclosed(value) => value,
        }
    }
}

impl From<f64> for Value {
    fn from(x: f64) -> Self {
        Rational::from_f64(x).map_or_else(|| Self::Enclosed(BigInterval::undefined(BITS)), Self::Exact)
    }
}

impl From<&Number> for Value {
    fn from(x: &Number) -> Self {
        x.rational().cloned().map_or_else(|| Self::Enclosed(x.big(BITS)), Self::Exact)
    }
}

macro_rules! operator {
    ($($Op:ident $op:ident),*) => {$(
        impl $Op for Value {
            type Output = Self;
            fn $op(self, other: Self) -> Self {
                match (self, other) {
                    (Self::Exact(a), Self::Exact(b)) => Self::Exact(a.$op(b)),
                    (a, b) => Self::Enclosed(a.enclosed().$op(b.enclosed())),
                }
            }
        }
    )*};
}
operator!(Add add, Sub sub, Mul mul);

impl Neg for Value {
    type Output = Self;
    fn neg(self) -> Self {
        Self::from(0.0) - self
    }
}

impl Ring for Value {
    fn lift(&self, x: f64) -> Self {
        x.into()
    }
}
