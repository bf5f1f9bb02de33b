//! A problem in a TOML file, and in the same shape in a certificate.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Options;
use super::problem::{BoundaryCondition, Coefficient, Condition, Function, POSITION, Problem, Sides};
use crate::formats::problem::{Item, ProblemFile};
use crate::geometry::Domain;
use crate::{Error, Result};

fn function(item: &Item) -> Result<Function> {
    Ok(Function { expr: item.expr(POSITION)?, place: item.place() })
}

fn diagonal(item: &Item) -> Result<[Function; 2]> {
    if item.is_array() {
        let [k1, k2] = item.pair()?;
        Ok([function(&k1)?, function(&k2)?])
    } else {
        function(item).map(|k| [k.clone(), k])
    }
}

fn coefficient(item: &Item) -> Result<Coefficient> {
    if !item.is_table() {
        return diagonal(item).map(Coefficient::Everywhere);
    }
    let entries = item
        .table()?
        .entries()
        .into_iter()
        .map(|(name, item)| Ok((name.to_owned(), diagonal(&item)?)))
        .collect::<Result<Vec<_>>>()?;
    if entries.is_empty() {
        Err(item.error("the table of k names no region"))
    } else {
        Ok(Coefficient::Regions(entries))
    }
}

fn condition(item: &Item) -> Result<BoundaryCondition> {
    let table = item.table()?;
    table.only(&["on", "dirichlet", "neumann"])?;
    let on = table.require("on")?;
    let names = on.list().iter().map(Item::text).collect::<Result<Vec<_>>>()?;
    if names.is_empty() {
        return Err(on.error("`on` names no part of the boundary"));
    }
    let (is_dirichlet, data) = match (table.get("dirichlet"), table.get("neumann")) {
        (Some(data), None) => (true, data),
        (None, Some(data)) => (false, data),
        _ => return Err(on.error("a boundary condition needs either `dirichlet` or `neumann`")),
    };
    Ok(BoundaryCondition {
        place: on.place(),
        ..BoundaryCondition::parse(is_dirichlet, names, &data.text()?, &data.place())?
    })
}

impl Problem {
    /// Reads the tables `[domain]`, `[equation]` and `[[boundary]]` of a problem file.
    ///
    /// # Errors
    /// If the file cannot be read, or holds a key or a value that means nothing here.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_file(&ProblemFile::read(path.as_ref())?)
    }

    pub(crate) fn from_file(file: &ProblemFile) -> Result<Self> {
        let (root, mut problem) = (file.root(), Self::new(file.domain()?));
        if let Some(equation) = root.get("equation") {
            let equation = equation.table()?;
            equation.only(&["f", "k"])?;
            if let Some(f) = equation.get("f") {
                problem.f = function(&f)?;
            }
            if let Some(k) = equation.get("k") {
                problem.k = coefficient(&k)?;
            }
        }
        if let Some(conditions) = root.get("boundary") {
            problem.boundary = conditions.list().iter().map(condition).collect::<Result<_>>()?;
        }
        Ok(problem)
    }
}

/// The `problem` of a certificate.
pub(crate) struct Request {
    pub problem: Problem,
    pub options: Options,
}

impl Request {
    pub fn new(problem: &Problem, options: &Options) -> Self {
        Self { problem: problem.clone(), options: options.clone() }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored<D, O> {
    domain: D,
    equation: Equation,
    boundary: Vec<StoredCondition>,
    options: O,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Equation {
    f: String,
    k: StoredCoefficient,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum StoredCoefficient {
    Everywhere(Diagonal),
    Regions(BTreeMap<String, Diagonal>),
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Diagonal {
    Scalar(String),
    Pair([String; 2]),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredCondition {
    on: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    dirichlet: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    neumann: Option<String>,
}

impl Diagonal {
    fn new(pair: &[Function; 2]) -> Self {
        let [k1, k2] = pair.each_ref().map(|k| k.expr.text().to_owned());
        if k1 == k2 { Self::Scalar(k1) } else { Self::Pair([k1, k2]) }
    }

    fn texts(&self) -> [&str; 2] {
        match self {
            Self::Scalar(k) => [k, k],
            Self::Pair([k1, k2]) => [k1, k2],
        }
    }
}

impl StoredCondition {
    fn new(given: &BoundaryCondition) -> Self {
        let on = match &given.on {
            Sides::All => vec!["all".into()],
            Sides::Named(names) => names.clone(),
        };
        match &given.condition {
            Condition::Dirichlet(data) => {
                Self { on, dirichlet: Some(data.expr.text().into()), neumann: None }
            }
            Condition::Neumann(data) => Self { on, dirichlet: None, neumann: Some(data.expr.text().into()) },
        }
    }
}

impl Stored<Domain, Options> {
    fn request(self) -> Result<Request> {
        let mut problem = Problem::new(self.domain).with_f(&self.equation.f)?;
        match &self.equation.k {
            StoredCoefficient::Everywhere(k) => problem.set_k(None, k.texts(), "k")?,
            StoredCoefficient::Regions(table) if table.is_empty() => {
                return Err(Error::input("k names no region"));
            }
            StoredCoefficient::Regions(table) => {
                table.iter().try_for_each(|(name, k)| problem.set_k(Some(name), k.texts(), "k"))?
            }
        }
        for (index, StoredCondition { on, dirichlet, neumann }) in self.boundary.into_iter().enumerate() {
            let is_dirichlet = dirichlet.is_some();
            let text = dirichlet
                .xor(neumann)
                .ok_or_else(|| Error::input("a condition needs either `dirichlet` or `neumann`"))?;
            problem.boundary.push(BoundaryCondition::parse(
                is_dirichlet,
                on,
                &text,
                &format!("boundary[{index}]"),
            )?);
        }
        Ok(Request { problem, options: self.options })
    }
}

impl Serialize for Request {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { problem, options } = self;
        let k = match &problem.k {
            Coefficient::Everywhere(pair) => StoredCoefficient::Everywhere(Diagonal::new(pair)),
            Coefficient::Regions(table) => StoredCoefficient::Regions(
                table.iter().map(|(name, pair)| (name.clone(), Diagonal::new(pair))).collect(),
            ),
        };
        let (equation, boundary) = (
            Equation { f: problem.f.expr.text().into(), k },
            problem.boundary.iter().map(StoredCondition::new).collect(),
        );
        Stored { domain: &problem.domain, equation, boundary, options }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Request {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Stored::deserialize(deserializer)?.request().map_err(|error| de::Error::custom(error.message()))
    }
}
