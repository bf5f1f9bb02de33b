//! Exact angles, and the rule that tells degrees from radians.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Number, from_text};
use crate::arith::Interval;
use crate::{Error, Result};

/// An exact angle, such as `120deg`, `120°`, `2*pi/3` or `1.5rad`.
///
/// Without a unit it is in radians, unless it has no `pi` and is above 2π.
#[derive(Clone, Debug, PartialEq)]
pub struct Angle {
    value: Number,
    unit: Unit,
    radians: Number,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Degrees,
    Radians,
}

impl Unit {
    /// The text without its unit, and the unit if it has one.
    pub(crate) fn split(text: &str) -> (&str, Option<Self>) {
        let text = text.trim();
        let units = [
            ("degrees", Self::Degrees),
            ("deg", Self::Degrees),
            ("°", Self::Degrees),
            ("radians", Self::Radians),
            ("rad", Self::Radians),
        ];
        let found = units.iter().find_map(|&(name, unit)| Some((text.strip_suffix(name)?, Some(unit))));
        found.unwrap_or((text, None))
    }

    /// The unit of an argument whose values have none.
    pub(crate) fn guess<'a>(values: impl IntoIterator<Item = &'a Number> + Clone) -> Self {
        let has_pi =
            values.clone().into_iter().any(|value| value.text().contains("pi") || value.text().contains('π'));
        let large = values.into_iter().any(|value| value.interval().lo() > (Interval::PI * 2.0).lo());
        if large && !has_pi { Self::Degrees } else { Self::Radians }
    }
}

impl Angle {
    pub(crate) fn new(value: Number, unit: Unit) -> Result<Self> {
        let radians = match unit {
            Unit::Degrees => Number::formula("a*pi/180", &[&value])?,
            Unit::Radians => value.clone(),
        };
        Ok(Self { value, unit, radians })
    }

    pub(crate) fn radians(&self) -> &Number {
        &self.radians
    }

    /// The number before the unit.
    pub(crate) fn value(&self) -> &Number {
        &self.value
    }

    pub(crate) fn unit(&self) -> Unit {
        self.unit
    }
}

impl FromStr for Angle {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        let (text, unit) = Unit::split(text);
        let value: Number = text.parse()?;
        let unit = unit.unwrap_or_else(|| Unit::guess([&value]));
        Self::new(value, unit)
    }
}

impl fmt::Display for Angle {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.unit {
            Unit::Degrees => write!(f, "{}°", self.value),
            Unit::Radians => write!(f, "{} rad", self.value),
        }
    }
}

impl Serialize for Angle {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.to_string().replace('°', " deg"))
    }
}

impl<'de> Deserialize<'de> for Angle {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        from_text(deserializer, str::parse)
    }
}
