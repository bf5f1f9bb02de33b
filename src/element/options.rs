//! What is known of the function that is interpolated.

use serde::{Deserialize, Serialize};

use crate::arith::Interval;
use crate::expr::Expr;
use crate::formats::problem::ProblemFile;
use crate::{Angle, Error, Number, Result};

const BOUNDS: [&str; 5] = ["m0", "m1", "m2", "m3", "m4"];

/// A function or bounds of its derivatives, and the two numbers in Křížková's conditions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// An expression in x and y, from which the bounds are proved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub function: Option<String>,
    /// Bounds |f|.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub m0: Option<Number>,
    /// Bounds each first partial derivative.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub m1: Option<Number>,
    /// Bounds each second partial derivative.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub m2: Option<Number>,
    /// Bounds each third partial derivative.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub m3: Option<Number>,
    /// Bounds each fourth partial derivative.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub m4: Option<Number>,
    /// Her α. By default it is the largest that serves.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_angle: Option<Angle>,
    /// Her R. By default it is the least radius.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_radius: Option<Number>,
}

pub(super) enum Smoothness {
    Function(Expr),
    Bounds([Option<Interval>; 5]),
}

impl Options {
    /// For the function with this expression.
    pub fn for_function(expression: &str) -> Self {
        Self { function: Some(expression.into()), ..Self::default() }
    }

    /// The `[element]` section, which may be missing.
    pub(crate) fn of_file(file: &ProblemFile) -> Result<Self> {
        let Some(section) = file.root().get("element") else { return Ok(Self::default()) };
        let table = section.table()?;
        table.only(&[&["function", "min_angle", "min_radius"], &BOUNDS[..]].concat())?;
        let number = |key| table.get(key).map(|item| item.number()).transpose();
        let angle = |item: crate::formats::problem::Item| {
            item.text()?.parse().map_err(|error: Error| error.at(item.place()))
        };
        let [m0, m1, m2, m3, m4] = BOUNDS.map(number);
        let options = Self {
            function: table
                .get("function")
                .map(|item| item.expr(&["x", "y"]).map(|f| f.to_string()))
                .transpose()?,
            m0: m0?,
            m1: m1?,
            m2: m2?,
            m3: m3?,
            m4: m4?,
            min_angle: table.get("min_angle").map(angle).transpose()?,
            min_radius: number("min_radius")?,
        };
        options.validate(|key| table.get(key).map_or(table.place(), |item| item.place()))?;
        Ok(options)
    }

    /// These options, and of `other` what they neither set nor contradict.
    pub(crate) fn or(self, other: Self) -> Self {
        let function = self.function.clone().or(other.function.filter(|_| !self.has_bounds()));
        let bound = |own: Option<Number>, other: Option<Number>| own.or(other.filter(|_| function.is_none()));
        Self {
            m0: bound(self.m0, other.m0),
            m1: bound(self.m1, other.m1),
            m2: bound(self.m2, other.m2),
            m3: bound(self.m3, other.m3),
            m4: bound(self.m4, other.m4),
            min_angle: self.min_angle.or(other.min_angle),
            min_radius: self.min_radius.or(other.min_radius),
            function,
        }
    }

    pub(super) fn bounds(&self) -> [Option<&Number>; 5] {
        [&self.m0, &self.m1, &self.m2, &self.m3, &self.m4].map(Option::as_ref)
    }

    fn has_bounds(&self) -> bool {
        self.bounds().iter().any(Option::is_some)
    }

    pub(crate) fn describes_function(&self) -> bool {
        self.function.is_some() || self.has_bounds()
    }

    fn validate(&self, place: impl Fn(&str) -> String) -> Result<()> {
        let refuse = |key: &str, cause: &str| Err(Error::input(cause).at(place(key)));
        for (key, bound) in BOUNDS.into_iter().zip(self.bounds()) {
            match bound.map(Number::interval) {
                Some(_) if self.function.is_some() => {
                    return refuse(key, "give a function or bounds of its derivatives, not both");
                }
                Some(size) if size.lo() < 0.0 => {
                    return refuse(key, "a bound of a derivative cannot be negative");
                }
                Some(size) if !size.is_bounded() => {
                    return refuse(key, "the bound is beyond the range of doubles");
                }
                _ => {}
            }
        }
        let angle = self.min_angle.as_ref().map(|angle| angle.radians().interval());
        if angle.is_some_and(|angle| angle.lo() <= 0.0 || angle.lo() > Interval::PI.hi() / 2.0) {
            return refuse("min_angle", "α is above 0 and at most π/2; write degrees as in 5deg");
        }
        if self.min_radius.as_ref().map(Number::interval).is_some_and(|r| r.lo() <= 0.0 || !r.is_bounded()) {
            return refuse("min_radius", "R is positive, and within the range of doubles");
        }
        Ok(())
    }

    pub(crate) fn validate_flags(&self) -> Result<()> {
        self.validate(|key| format!("--{}", key.replace('_', "-")))
    }

    pub(super) fn smoothness(&self) -> Result<Smoothness> {
        self.validate_flags()?;
        match &self.function {
            Some(text) => Expr::parse(text, &["x", "y"])
                .map(Smoothness::Function)
                .map_err(|error| error.at("--function")),
            None if self.has_bounds() => {
                Ok(Smoothness::Bounds(self.bounds().map(|bound| bound.map(Number::interval))))
            }
            None => Err(Error::input("nothing is known of the function to interpolate")
                .help("give --function, or bounds of its derivatives such as --m0 1 --m1 2 --m2 5")),
        }
    }
}
