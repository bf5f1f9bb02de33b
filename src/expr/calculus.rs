//! Derivatives and compositions of expressions.

use super::builder::Builder;
use super::{Binary, Expr, Node, Unary};

impl Expr {
    /// The partial derivative, where the function is defined. It is undefined at a kink, but does
    /// not notice the jump of `atan2`: Taylor series do.
    pub fn derivative(&self, variable: usize) -> Self {
        let mut builder = Builder::default();
        let values = builder.import(self, |builder, index| builder.node(Node::Variable(index)));
        // `None` is a derivative that vanishes identically.
        let mut slopes: Vec<Option<usize>> = Vec::with_capacity(values.len());
        for (node, &value) in self.nodes.iter().zip(&values) {
            let mut terms = Vec::new();
            match *node {
                Node::Variable(index) if index == variable => terms.push(builder.constant(1)),
                Node::Unary(function, a) => {
                    if let Some(inner) = slopes[a] {
                        let outer = builder.slope(function, values[a], value);
                        terms.push(builder.times(outer, inner));
                    }
                }
                Node::Binary(function, a, b) => {
                    let outer = builder.partials(function, values[a], values[b], value);
                    for (outer, inner) in outer.into_iter().zip([slopes[a], slopes[b]]) {
                        terms.extend(inner.map(|inner| builder.times(outer, inner)));
                    }
                }
                _ => {}
            }
            slopes.push(terms.into_iter().reduce(|a, b| builder.binary(Binary::Add, a, b)));
        }
        let root = slopes.pop().flatten().unwrap_or_else(|| builder.constant(0));
        builder.finish(root, &format!("a derivative of {}", self.text))
    }

    /// This function of the given functions, one for each variable. It keeps its own text.
    pub fn substitute(&self, arguments: &[Self]) -> Self {
        let mut builder = Builder::default();
        let same = |builder: &mut Builder, index| builder.node(Node::Variable(index));
        let roots: Vec<usize> =
            arguments.iter().filter_map(|inner| builder.import(inner, same).pop()).collect();
        let places = builder.import(self, |_, index| roots[index]);
        builder.finish(places[places.len() - 1], &self.text)
    }
}

impl Builder {
    fn times(&mut self, a: usize, b: usize) -> usize {
        let is_one = |node| self.value(node).is_some_and(|value| *value == 1);
        match (is_one(a), is_one(b)) {
            (true, _) => b,
            (_, true) => a,
            _ => self.binary(Binary::Mul, a, b),
        }
    }

    /// The derivative of `value` = function(x).
    fn slope(&mut self, function: Unary, x: usize, value: usize) -> usize {
        let one = self.constant(1);
        let (operation, a, b) = match function {
            Unary::Neg => return self.constant(-1),
            Unary::Exp => return value,
            Unary::Sin => return self.unary(Unary::Cos, x),
            Unary::Sinh => return self.unary(Unary::Cosh, x),
            Unary::Cosh => return self.unary(Unary::Sinh, x),
            Unary::Power(0) => return self.constant(0),
            Unary::Power(n) => {
                let less = self.constant(i64::from(n) - 1);
                (Binary::Mul, self.constant(n), self.binary(Binary::Pow, x, less))
            }
            Unary::Abs => (Binary::Div, x, value),
            Unary::Sqrt => (Binary::Div, self.constant((1, 2)), value),
            Unary::Log => (Binary::Div, one, x),
            Unary::Cos => (Binary::Mul, self.constant(-1), self.unary(Unary::Sin, x)),
            Unary::Tan => (Binary::Add, one, self.unary(Unary::Power(2), value)),
            Unary::Tanh => (Binary::Sub, one, self.unary(Unary::Power(2), value)),
            Unary::Atan => {
                let square = self.unary(Unary::Power(2), x);
                (Binary::Div, one, self.binary(Binary::Add, one, square))
            }
        };
        self.binary(operation, a, b)
    }

    /// Both partial derivatives of `value` = function(a, b).
    fn partials(&mut self, function: Binary, a: usize, b: usize, value: usize) -> [usize; 2] {
        let one = self.constant(1);
        match function {
            Binary::Add => [one, one],
            Binary::Sub => [one, self.constant(-1)],
            Binary::Mul => [b, a],
            Binary::Div => {
                let ratio = self.binary(Binary::Div, value, b);
                [self.binary(Binary::Div, one, b), self.unary(Unary::Neg, ratio)]
            }
            Binary::Pow => {
                let less = self.binary(Binary::Sub, b, one);
                let (power, log) = (self.binary(Binary::Pow, a, less), self.unary(Unary::Log, a));
                [self.times(b, power), self.times(value, log)]
            }
            Binary::Min | Binary::Max => {
                // (value − b)/(a − b) is 1 where the value is a, and 0 where it is b.
                let (part, whole) = (self.binary(Binary::Sub, value, b), self.binary(Binary::Sub, a, b));
                let share = self.binary(Binary::Div, part, whole);
                [share, self.binary(Binary::Sub, one, share)]
            }
            Binary::Atan2 => {
                let [aa, bb] = [a, b].map(|x| self.unary(Unary::Power(2), x));
                let (size, minus_a) = (self.binary(Binary::Add, aa, bb), self.unary(Unary::Neg, a));
                [b, minus_a].map(|x| self.binary(Binary::Div, x, size))
            }
        }
    }
}
