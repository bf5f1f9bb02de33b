//! The exact change of coordinates and units that brings a problem to everyday size.

use rug::Rational;

use crate::arith::{BigInterval, Real};
use crate::curved::witness::Scale;
use crate::expr::Expr;
use crate::geometry::curve::plane::Frame;
use crate::poisson::check::Unit;
use crate::poisson::problem::Function;
use crate::{Error, Number, Result};

impl Scale {
    /// Takes the user's coordinates to these.
    pub(super) fn frame(&self) -> Result<Frame> {
        if !self.units.are_admissible() {
            return Err(Error::refused("the units are not admissible"));
        }
        let two = BigInterval::around(2.0, f64::MANTISSA_DIGITS);
        let origin = self.origin.map(|x| BigInterval::around(x, f64::MANTISSA_DIGITS));
        Ok(Frame::new(origin, two.powi(-self.units.length.exponent())))
    }

    /// A function of the user's coordinates as one of these, with its values in `unit`.
    pub(super) fn reduce(&self, function: &Function, unit: Unit) -> Result<Function> {
        if *self == Self::default() || function.expr.is_zero() {
            return Ok(function.clone());
        }
        let [x, y, nx, ny] = ["x", "y", "nx", "ny"].map(|name| Expr::parse(name, &["x", "y", "nx", "ny"]));
        let (sum, exact) =
            (Expr::parse("a + b", &["a", "b"])?, |x| Rational::from_f64(x).unwrap_or_default());
        let restored = |variable: Expr, origin: f64| -> Result<Expr> {
            let length = self.units.length.inverse().reduce_function(&variable)?;
            Ok(sum.substitute(&[Number::from_rational(&exact(origin)).expr().clone(), length]))
        };
        let arguments = [restored(x?, self.origin[0])?, restored(y?, self.origin[1])?, nx?, ny?];
        Ok(Function {
            expr: unit.reduce_function(&function.expr.substitute(&arguments))?,
            ..function.clone()
        })
    }

    /// About a point in the user's coordinates.
    pub fn restore(&self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.origin[axis] + self.units.length.expand(point[axis]))
    }
}
