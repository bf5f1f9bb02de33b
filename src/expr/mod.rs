//! Expressions: parse, evaluate, differentiate. Their numbers are exact.

mod angle;
mod builder;
mod calculus;
mod number;
mod parse;

pub use angle::Angle;
pub(crate) use angle::Unit;
pub use number::Number;

use std::fmt;
use std::sync::Arc;

use rug::Rational;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::Result;
use crate::arith::{Exact, Interval, Real};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Unary {
    Neg,
    Power(i32),
    Abs,
    Sqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Atan,
    Sinh,
    Cosh,
    Tanh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Min,
    Max,
    Atan2,
}

/// Arguments are earlier nodes, so nothing here recurses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Node {
    Constant(usize),
    Pi,
    Variable(usize),
    Unary(Unary, usize),
    Binary(Binary, usize, usize),
}

/// A function of named variables, which keeps the user's text.
#[derive(Clone, Debug)]
pub(crate) struct Expr {
    text: Arc<str>,
    /// The last node is the result.
    nodes: Arc<[Node]>,
    constants: Arc<[Exact]>,
}

impl Expr {
    /// Reads a function of `variables`, which [`Self::eval`] takes in the same order.
    pub fn parse(text: &str, variables: &[&str]) -> Result<Self> {
        parse::parse(text, variables)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_constant(&self) -> bool {
        !self.nodes.iter().any(|node| matches!(node, Node::Variable(_)))
    }

    /// Encloses the value, if it depends on no variable.
    pub fn constant(&self) -> Option<Interval> {
        self.is_constant().then(|| self.eval(&[Interval::ZERO]))
    }

    /// The value, if it is plainly a rational constant.
    pub fn rational(&self) -> Option<&Rational> {
        match self.nodes.last() {
            Some(&Node::Constant(index)) => Some(self.constants[index].value()),
            _ => None,
        }
    }

    /// The rational q, if the value is plainly q·π.
    pub fn multiple_of_pi(&self) -> Option<Rational> {
        // Each node as a + b·π.
        let mut values: Vec<[Rational; 2]> = Vec::new();
        for node in self.nodes.iter() {
            let next = match *node {
                Node::Constant(index) => [self.constants[index].value().clone(), 0.into()],
                Node::Pi => [0.into(), 1.into()],
                Node::Unary(Unary::Neg, x) => values[x].clone().map(|part| -part),
                Node::Binary(function, x, y) => match (function, values[x].clone(), &values[y]) {
                    (Binary::Add, [a, b], [c, d]) => [a + c, b + d],
                    (Binary::Sub, [a, b], [c, d]) => [a - c, b - d],
                    (Binary::Mul, [a, b], [c, d]) if b == 0 || *d == 0 => [a.clone() * c, a * d + b * c],
                    (Binary::Div, [a, b], [c, d]) if *c != 0 && *d == 0 => [a / c, b / c],
                    _ => return None,
                },
                _ => return None,
            };
            let short =
                |part: &Rational| part.numer().significant_bits() + part.denom().significant_bits() < 40_000;
            values.push(Some(next).filter(|parts| parts.iter().all(short))?);
        }
        values.pop().and_then(|[a, b]| (a == 0).then_some(b))
    }

    pub fn is_zero(&self) -> bool {
        self.rational().is_some_and(|value| *value == 0)
    }

    /// The value at one or more arguments. A variable without an argument is undefined.
    pub fn eval<T: Real>(&self, arguments: &[T]) -> T {
        let like = &arguments[0];
        let mut values: Vec<T> = Vec::with_capacity(self.nodes.len());
        for node in self.nodes.iter() {
            values.push(match *node {
                Node::Constant(index) => like.lift_exact(&self.constants[index]),
                Node::Pi => like.lift_pi(),
                Node::Variable(index) => arguments.get(index).cloned().unwrap_or_else(|| like.lift(f64::NAN)),
                Node::Unary(function, a) => function.apply(&values[a]),
                Node::Binary(function, a, b) => function.apply(&values[a], &values[b]),
            });
        }
        values.pop().unwrap_or_else(|| like.lift(f64::NAN))
    }
}

impl Unary {
    fn apply<T: Real>(self, x: &T) -> T {
        match self {
            Self::Neg => -x.clone(),
            Self::Power(2) => x.sqr(),
            Self::Power(n) => x.powi(n),
            Self::Abs => x.abs(),
            Self::Sqrt => x.sqrt(),
            Self::Exp => x.exp(),
            Self::Log => x.ln(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Atan => x.atan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => x.tanh(),
        }
    }
}

impl Binary {
    fn apply<T: Real>(self, a: &T, b: &T) -> T {
        match self {
            Self::Add => a.clone() + b.clone(),
            Self::Sub => a.clone() - b.clone(),
            Self::Mul => a.clone() * b.clone(),
            Self::Div => a.clone() / b.clone(),
            Self::Pow => a.pow(b),
            Self::Min => a.minimum(b),
            Self::Max => a.maximum(b),
            Self::Atan2 => a.atan2(b),
        }
    }
}

/// Equal expressions are the same function; unequal ones may be too.
impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        let values = |x: &Self| x.constants.iter().map(|c| c.value().clone()).collect::<Vec<_>>();
        self.nodes == other.nodes && values(self) == values(other)
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// An expression is stored as its text, and read back by [`Expr::parse`], which needs its variables.
impl Serialize for Expr {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text)
    }
}

/// Reads a value from its text in a certificate.
fn from_text<'de, D: Deserializer<'de>, T>(
    deserializer: D,
    parse: fn(&str) -> Result<T>,
) -> Result<T, D::Error> {
    parse(&String::deserialize(deserializer)?).map_err(|error| de::Error::custom(error.message()))
}

#[cfg(test)]
mod tests;
