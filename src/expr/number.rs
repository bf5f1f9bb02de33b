//! Exact real constants.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use rug::Rational;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Expr, builder::Builder, from_text};
use crate::arith::{BigInterval, Enclosure, Interval, Real, decimal};
use crate::error::excerpt;
use crate::{Error, Result};

/// Precisions tried in turn where cancellation hides a value or a sign.
const PRECISIONS: [u32; 4] = [128, 512, 2048, 8192];

/// An exact real number, given by an expression: `0.1` is one tenth.
///
/// ```
/// let side: errconst::Number = "sqrt(3)/2".parse()?;
/// assert_eq!(side.to_string(), "sqrt(3)/2");
/// # Ok::<(), errconst::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Number {
    expr: Expr,
    interval: Interval,
}

impl Number {
    /// The number that a constant expression stands for.
    pub(crate) fn new(expr: Expr) -> Result<Self> {
        if let Some(value) = expr.rational() {
            return Ok(Self { interval: value.into(), expr });
        }
        let mut interval = Interval::UNDEFINED;
        for bits in PRECISIONS {
            let value = expr.eval(&[BigInterval::around(0, bits)]);
            interval = if value.is_bounded() { value.range() } else { Interval::UNDEFINED };
            if interval.hi() <= interval.lo().next_up().next_up() {
                break;
            }
        }
        if !interval.is_defined() {
            return Err(Error::input(format!("`{}` is undefined or not finite", excerpt(expr.text()))));
        }
        Ok(Self { expr, interval })
    }

    /// Its text is a decimal if a short one is exact, and else a fraction.
    pub(crate) fn from_rational(value: &Rational) -> Self {
        let (rounded, text) = decimal::round(value, 40, false);
        let text = if rounded == *value { text } else { value.to_string() };
        let mut builder = Builder::default();
        let root = builder.constant(value);
        Self { expr: builder.finish(root, &text), interval: value.into() }
    }

    pub(crate) fn text(&self) -> &str {
        self.expr.text()
    }

    pub(crate) fn expr(&self) -> &Expr {
        &self.expr
    }

    /// The value, if it is plainly rational.
    pub(crate) fn rational(&self) -> Option<&Rational> {
        self.expr.rational()
    }

    /// Unbounded if the number is beyond the range of doubles.
    pub(crate) fn interval(&self) -> Interval {
        self.interval
    }

    /// An enclosure computed with this many bits; cancellation makes it wider than that.
    pub(crate) fn big(&self, bits: u32) -> BigInterval {
        self.expr.eval(&[BigInterval::around(0, bits)])
    }

    /// An enclosure with about this many correct bits, unless the number may be zero.
    pub(crate) fn accurate(&self, bits: u32) -> BigInterval {
        let mut value = self.big(bits + 16);
        for extra in PRECISIONS {
            // An exact zero has no relative error to measure.
            if value.lo() == value.hi()
                || *((-value.clone() + &value) / &value).abs().hi() <= rug::Float::with_val(2, 1) >> bits
            {
                break;
            }
            value = self.big(bits + extra);
        }
        value
    }

    /// Rounded outward to `significant` digits; exact if it is a decimal that short.
    pub(crate) fn enclosure(&self, significant: u32) -> Result<Enclosure> {
        match self.rational() {
            Some(value) => Ok(Enclosure::between(value, value, significant)),
            None => Enclosure::of_big(&self.accurate(4 * significant + 32), significant),
        }
    }

    /// The proved sign. A zero in disguise, such as `sin(pi)`, has none.
    pub(crate) fn sign(&self) -> Option<Ordering> {
        if let Some(value) = self.rational() {
            return Some(value.cmp0());
        }
        let value = self.accurate(8);
        value.lo().cmp0().filter(|&sign| Some(sign) == value.hi().cmp0())
    }

    /// The proved order of two numbers. Equality shows only for rationals, for rational multiples
    /// of π, and for the same expression.
    pub(crate) fn compare(&self, other: &Self) -> Option<Ordering> {
        if let (Some(a), Some(b)) = (self.rational(), other.rational()) {
            return Some(a.cmp(b));
        }
        if let (Some(a), Some(b)) = (self.expr.multiple_of_pi(), other.expr.multiple_of_pi()) {
            return Some(a.cmp(&b));
        }
        if self == other {
            return Some(Ordering::Equal);
        }
        let differences = PRECISIONS.into_iter().map(|bits| self.big(bits) - other.big(bits));
        differences
            .filter(|difference| !difference.contains_zero())
            .find_map(|difference| difference.lo().cmp0())
    }

    /// π·`numerator`/`denominator`
    pub(crate) fn pi_times(numerator: u32, denominator: u32) -> Result<Self> {
        format!("{numerator}*pi/{denominator}").parse()
    }

    /// `formula` in the variables a, b, c, d, at the given numbers. The text can be read again.
    pub(crate) fn formula(formula: &str, arguments: &[&Self]) -> Result<Self> {
        const NAMES: [&str; 4] = ["a", "b", "c", "d"];
        let mut text = String::new();
        for word in formula.split_inclusive(|c: char| !c.is_ascii_alphanumeric()) {
            let name = word.trim_end_matches(|c: char| !c.is_ascii_alphanumeric());
            match NAMES.iter().position(|known| *known == name).map(|index| arguments[index].text()) {
                Some(plain) if plain.chars().all(|c| c.is_ascii_alphanumeric() || c == '.') => text += plain,
                Some(compound) => text += &format!("({compound})"),
                None => text += name,
            }
            text += &word[name.len()..];
        }
        let number: Self = text.parse()?;
        Ok(number.rational().map_or_else(|| number.clone(), Self::from_rational))
    }
}

impl FromStr for Number {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        Self::new(Expr::parse(text, &[])?)
    }
}

impl From<i32> for Number {
    fn from(value: i32) -> Self {
        Self::from_rational(&value.into())
    }
}

/// Equal numbers have the same value. Unequal ones may have it too, as `sqrt(8)` and `2*sqrt(2)` do.
impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.expr == other.expr
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.text())
    }
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.expr.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        from_text(deserializer, str::parse)
    }
}
