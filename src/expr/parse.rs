//! The grammar of expressions. Powers bind tightest and to the right, so `-x^2` is `-(x^2)`.

use super::builder::Builder;
use super::{Binary, Expr, Node, Unary};
use crate::arith::decimal;
use crate::error::excerpt;
use crate::{Error, Result};

const MAX_DEPTH: usize = 200;
const MAX_LENGTH: usize = 20_000;

const UNARY: [(&str, Unary); 12] = [
    ("sin", Unary::Sin),
    ("cos", Unary::Cos),
    ("tan", Unary::Tan),
    ("exp", Unary::Exp),
    ("log", Unary::Log),
    ("ln", Unary::Log),
    ("sqrt", Unary::Sqrt),
    ("abs", Unary::Abs),
    ("atan", Unary::Atan),
    ("sinh", Unary::Sinh),
    ("cosh", Unary::Cosh),
    ("tanh", Unary::Tanh),
];
const BINARY: [(&str, Binary); 3] = [("min", Binary::Min), ("max", Binary::Max), ("atan2", Binary::Atan2)];
const MINUS: [&str; 2] = ["-", "−"];

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    variables: &'a [&'a str],
    depth: usize,
    builder: Builder,
}

pub(super) fn parse(text: &str, variables: &[&str]) -> Result<Expr> {
    let text = text.trim();
    let mut parser = Parser { text, rest: text, variables, depth: 0, builder: Builder::default() };
    let root = parser.sum()?;
    parser.finish(&[""], "an operator or the end")?;
    Ok(parser.builder.finish(root, text))
}

impl<'a> Parser<'a> {
    fn locate(&self, error: Error) -> Error {
        let column = self.text[..self.text.len() - self.rest.len()].chars().count() + 1;
        error.detail(format!("at character {column} of `{}`", excerpt(self.text)))
    }

    fn expected(&self, what: &str) -> Error {
        let found = match self.rest.chars().next() {
            Some(c) => format!("`{}`", c.escape_debug()),
            None => "the end".into(),
        };
        self.locate(Error::input(format!("expected {what} in an expression, found {found}")))
    }

    fn take(&mut self, spellings: &[&str]) -> bool {
        self.rest = self.rest.trim_start();
        let after = spellings.iter().find_map(|spelling| self.rest.strip_prefix(spelling));
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn take_while(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !accept(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    /// Takes what must follow a whole expression; the empty spelling stands for the end.
    fn finish(&mut self, spellings: &[&str], what: &str) -> Result<()> {
        if self.take(spellings) && (spellings != [""] || self.rest.is_empty()) {
            return Ok(());
        }
        let error = self.expected(what);
        let juxtaposed = self.rest.starts_with(|c: char| c.is_alphabetic() || c == '(');
        Err(if juxtaposed { error.help("write a product with `*`, as in 2*pi") } else { error })
    }

    fn chain(
        &mut self,
        operators: [(&[&str], Binary); 2],
        operand: fn(&mut Self) -> Result<usize>,
    ) -> Result<usize> {
        let mut left = operand(self)?;
        while let Some(&(_, function)) = operators.iter().find(|(spellings, _)| self.take(spellings)) {
            let right = operand(self)?;
            left = self.builder.binary(function, left, right);
        }
        Ok(left)
    }

    fn sum(&mut self) -> Result<usize> {
        self.chain([(&["+"], Binary::Add), (&MINUS, Binary::Sub)], Self::product)
    }

    fn product(&mut self) -> Result<usize> {
        self.chain([(&["*", "×", "·"], Binary::Mul), (&["/"], Binary::Div)], Self::signed)
    }

    /// Every recursion passes through here, so the limits do too.
    fn signed(&mut self) -> Result<usize> {
        if self.depth >= MAX_DEPTH {
            return Err(
                self.locate(Error::input(format!("an expression is nested more than {MAX_DEPTH} deep")))
            );
        }
        if self.text.len() - self.rest.len() > MAX_LENGTH {
            return Err(
                self.locate(Error::input(format!("an expression is longer than {MAX_LENGTH} characters")))
            );
        }
        self.depth += 1;
        let node = if self.take(&MINUS) {
            let operand = self.signed()?;
            self.builder.unary(Unary::Neg, operand)
        } else if self.take(&["+"]) {
            self.signed()?
        } else {
            self.power()?
        };
        self.depth -= 1;
        Ok(node)
    }

    fn power(&mut self) -> Result<usize> {
        let base = self.atom()?;
        if !self.take(&["^", "**"]) {
            return Ok(base);
        }
        let exponent = self.signed()?;
        Ok(self.builder.binary(Binary::Pow, base, exponent))
    }

    fn atom(&mut self) -> Result<usize> {
        if self.take(&["("]) {
            let inner = self.sum()?;
            self.finish(&[")"], "`)`")?;
            Ok(inner)
        } else if self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            self.number()
        } else if self.rest.starts_with(char::is_alphabetic) {
            self.name()
        } else {
            Err(self.expected("a number, a name or `(`"))
        }
    }

    fn number(&mut self) -> Result<usize> {
        let start = self.rest;
        self.take_while(|c| c.is_ascii_digit() || c == '.');
        let exponent =
            self.rest.strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
        if let Some(digits) = exponent.filter(|digits| digits.starts_with(|c: char| c.is_ascii_digit())) {
            self.rest = digits;
            self.take_while(|c| c.is_ascii_digit());
        }
        let literal = &start[..start.len() - self.rest.len()];
        let Some(value) = decimal::parse(literal) else {
            self.rest = start;
            let limit = decimal::MAX_DIGITS;
            let error = Error::input(format!("`{}` is not a usable number", excerpt(literal))).help(format!(
                "a number has one point, at most {limit} digits, and an exponent within ±{limit}"
            ));
            return Err(self.locate(error));
        };
        Ok(self.builder.constant(value))
    }

    fn name(&mut self) -> Result<usize> {
        let start = self.rest;
        let name = self.take_while(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
        if let Some(index) = self.variables.iter().position(|variable| *variable == name) {
            return Ok(self.builder.node(Node::Variable(index)));
        }
        if matches!(name, "pi" | "π") {
            return Ok(self.builder.node(Node::Pi));
        }
        if let Some(&(_, function)) = UNARY.iter().find(|(known, _)| *known == name) {
            let argument = self.argument("(")?;
            self.finish(&[")"], "`)`")?;
            return Ok(self.builder.unary(function, argument));
        }
        if let Some(&(_, function)) = BINARY.iter().find(|(known, _)| *known == name) {
            let mut result = self.argument("(")?;
            loop {
                let next = self.argument(",")?;
                result = self.builder.binary(function, result, next);
                if function == Binary::Atan2 || !self.rest.trim_start().starts_with(',') {
                    return self.finish(&[")"], "`)`").map(|()| result);
                }
            }
        }
        self.rest = start;
        if ["nan", "inf", "infinity"].contains(&name.to_lowercase().as_str()) {
            return Err(self.locate(Error::input(format!("`{name}` is not a finite number"))));
        }
        let functions = UNARY.iter().map(|entry| entry.0).chain(BINARY.iter().map(|entry| entry.0));
        Err(self.locate(Error::unknown(
            "name",
            name,
            self.variables.iter().copied().chain(["pi"]).chain(functions),
        )))
    }

    fn argument(&mut self, after: &str) -> Result<usize> {
        if self.take(&[after]) { self.sum() } else { Err(self.expected(&format!("`{after}`"))) }
    }
}
