//! Builds an expression, folding rational constants and sharing equal parts.

use std::collections::HashMap;

use rug::{Rational, ops::Pow};

use super::{Binary, Expr, Node, Unary};
use crate::arith::Exact;

/// Larger constants stay unfolded, so that `9^9^9` costs no memory.
const MAX_BITS: u64 = 1 << 15;

#[derive(Default)]
pub(super) struct Builder {
    nodes: Vec<Node>,
    constants: Vec<Rational>,
    node_index: HashMap<Node, usize>,
    constant_index: HashMap<Rational, usize>,
}

fn bits(x: &Rational) -> u64 {
    u64::from(x.numer().significant_bits()) + u64::from(x.denom().significant_bits())
}

impl Builder {
    pub fn node(&mut self, node: Node) -> usize {
        *self.node_index.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    pub fn constant(&mut self, value: impl Into<Rational>) -> usize {
        let index = *self.constant_index.entry(value.into()).or_insert_with_key(|value| {
            self.constants.push(value.clone());
            self.constants.len() - 1
        });
        self.node(Node::Constant(index))
    }

    pub fn value(&self, node: usize) -> Option<&Rational> {
        match self.nodes[node] {
            Node::Constant(index) => Some(&self.constants[index]),
            _ => None,
        }
    }

    pub fn unary(&mut self, function: Unary, a: usize) -> usize {
        let folded = self.value(a).and_then(|x| match function {
            Unary::Neg => Some(-x.clone()),
            Unary::Abs => Some(x.clone().abs()),
            Unary::Power(n) if (n >= 0 || *x != 0) && bits(x) * u64::from(n.unsigned_abs()) <= MAX_BITS => {
                Some(x.clone().pow(n))
            }
            Unary::Sqrt if x.numer().is_perfect_square() && x.denom().is_perfect_square() => {
                Some((x.numer().clone().sqrt(), x.denom().clone().sqrt()).into())
            }
            Unary::Sin | Unary::Tan | Unary::Atan | Unary::Sinh | Unary::Tanh if *x == 0 => Some(0.into()),
            Unary::Cos | Unary::Cosh | Unary::Exp if *x == 0 => Some(1.into()),
            _ => None,
        });
        match folded {
            Some(value) => self.constant(value),
            None if function == Unary::Power(1) => a,
            None => self.node(Node::Unary(function, a)),
        }
    }

    pub fn binary(&mut self, function: Binary, a: usize, b: usize) -> usize {
        if let (Binary::Pow, Some(exponent)) = (function, self.value(b)) {
            if let Some(n) = exponent.numer().to_i32().filter(|_| exponent.is_integer()) {
                return self.unary(Unary::Power(n), a);
            }
            if *exponent == 0.5 {
                return self.unary(Unary::Sqrt, a);
            }
        }
        let small = self.value(a).zip(self.value(b)).filter(|(x, y)| bits(x) + bits(y) <= MAX_BITS);
        let folded = small.and_then(|(x, y)| match function {
            Binary::Add => Some((x + y).into()),
            Binary::Sub => Some((x - y).into()),
            Binary::Mul => Some((x * y).into()),
            Binary::Div if *y != 0 => Some((x / y).into()),
            Binary::Min => Some(x.min(y).clone()),
            Binary::Max => Some(x.max(y).clone()),
            _ => None,
        });
        match folded {
            Some(value) => self.constant(value),
            None if function == Binary::Mul && a == b => self.unary(Unary::Power(2), a),
            None => self.node(Node::Binary(function, a, b)),
        }
    }

    /// Copies `source` with each variable replaced by a node, and returns the place of each node.
    pub fn import(&mut self, source: &Expr, variable: impl Fn(&mut Self, usize) -> usize) -> Vec<usize> {
        let mut places: Vec<usize> = Vec::with_capacity(source.nodes.len());
        for node in source.nodes.iter() {
            places.push(match *node {
                Node::Constant(index) => self.constant(source.constants[index].value()),
                Node::Pi => self.node(Node::Pi),
                Node::Variable(index) => variable(self, index),
                Node::Unary(function, a) => self.unary(function, places[a]),
                Node::Binary(function, a, b) => self.binary(function, places[a], places[b]),
            });
        }
        places
    }

    /// The expression of `root`, without the nodes that it does not need.
    pub fn finish(&self, root: usize, text: &str) -> Expr {
        let mut needed = vec![false; root + 1];
        needed[root] = true;
        for index in (0..=root).rev() {
            match self.nodes[index] {
                Node::Unary(_, a) if needed[index] => needed[a] = true,
                Node::Binary(_, a, b) if needed[index] => (needed[a], needed[b]) = (true, true),
                _ => {}
            }
        }
        let (mut nodes, mut constants, mut places) = (Vec::new(), Vec::new(), vec![0; root + 1]);
        for index in (0..=root).filter(|&index| needed[index]) {
            places[index] = nodes.len();
            nodes.push(match self.nodes[index] {
                Node::Constant(index) => {
                    constants.push(Exact::new(self.constants[index].clone()));
                    Node::Constant(constants.len() - 1)
                }
                Node::Unary(function, a) => Node::Unary(function, places[a]),
                Node::Binary(function, a, b) => Node::Binary(function, places[a], places[b]),
                leaf => leaf,
            });
        }
        Expr { text: text.into(), nodes: nodes.into(), constants: constants.into() }
    }
}
