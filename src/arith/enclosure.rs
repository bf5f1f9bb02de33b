//! The interval that users see.

use std::fmt;

use rug::Rational;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser::SerializeStruct};

use super::{BigInterval, Interval, decimal};
use crate::{Error, Result};

/// Two decimals with a true value between them.
///
/// In JSON it is `{"lo": "0.3183098", "hi": "0.3183099"}`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enclosure {
    lo: (Rational, String),
    hi: (Rational, String),
}

impl Enclosure {
    /// Rounds outward to `significant` digits. An accuracy of N digits needs N + 2 of them.
    ///
    /// # Errors
    /// Unproved, if the interval is unbounded or undefined.
    pub(crate) fn new(x: Interval, significant: u32) -> Result<Self> {
        Self::of_big(&BigInterval::from_interval(x, f64::MANTISSA_DIGITS), significant)
    }

    pub(crate) fn of_big(x: &BigInterval, significant: u32) -> Result<Self> {
        let printable = |end: &Rational| {
            let bits = end.numer().significant_bits().abs_diff(end.denom().significant_bits());
            bits as usize <= 3 * decimal::MAX_DIGITS
        };
        match x.rational_ends() {
            Some((lo, hi)) if printable(&lo) && printable(&hi) => Ok(Self::between(&lo, &hi, significant)),
            _ => Err(Error::unproved("no finite bound could be proved: a value overflowed or is undefined")),
        }
    }

    pub(crate) fn between(lo: &Rational, hi: &Rational, significant: u32) -> Self {
        Self { lo: decimal::round(lo, significant, false), hi: decimal::round(hi, significant, true) }
    }

    /// The same, rounded outward to fewer digits.
    pub(crate) fn shorten(&self, significant: u32) -> Self {
        Self::between(&self.lo.0, &self.hi.0, significant)
    }

    pub(crate) fn interval(&self) -> Interval {
        Interval::new(self.lo(), self.hi())
    }

    /// A double at or below the lower end.
    pub fn lo(&self) -> f64 {
        Interval::from(&self.lo.0).lo()
    }

    /// A double at or above the upper end.
    pub fn hi(&self) -> f64 {
        Interval::from(&self.hi.0).hi()
    }

    /// The lower end as it is printed.
    pub fn lo_decimal(&self) -> &str {
        &self.lo.1
    }

    /// The upper end as it is printed.
    pub fn hi_decimal(&self) -> &str {
        &self.hi.1
    }

    /// Whether all of `other` lies in this enclosure.
    pub fn encloses(&self, other: &Self) -> bool {
        self.lo.0 <= other.lo.0 && other.hi.0 <= self.hi.0
    }

    /// Whether (hi − lo)/|hi| ≤ 10^−`digits`, exactly.
    pub fn has_digits(&self, digits: u32) -> bool {
        let scale = decimal::power_of_ten(digits.min(decimal::MAX_DIGITS as u32) as i32);
        Rational::from(&self.hi.0 - &self.lo.0) * scale <= self.hi.0.clone().abs()
    }
}

impl fmt::Display for Enclosure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "[{}, {}]", self.lo.1, self.hi.1)
    }
}

impl Serialize for Enclosure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut ends = serializer.serialize_struct("Enclosure", 2)?;
        ends.serialize_field("lo", &self.lo.1)?;
        ends.serialize_field("hi", &self.hi.1)?;
        ends.end()
    }
}

impl<'de> Deserialize<'de> for Enclosure {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Ends {
            lo: String,
            hi: String,
        }
        let end = |text: String| match decimal::parse(&text) {
            Some(value) => Ok((value, text)),
            None => Err(de::Error::custom("an end of an enclosure is not a decimal number")),
        };
        let Ends { lo, hi } = Ends::deserialize(deserializer)?;
        let (lo, hi) = (end(lo)?, end(hi)?);
        if lo.0 > hi.0 {
            return Err(de::Error::custom("the ends of an enclosure are reversed"));
        }
        Ok(Self { lo, hi })
    }
}
