//! The statement of a boundary value problem, in the user's own words.

use crate::arith::Interval;
use crate::error::excerpt;
use crate::expr::Expr;
use crate::geometry::{Domain, approximate};
use crate::{Error, Result};

/// −div(k ∇u) = f on a domain, with Dirichlet or Neumann data on each part of its boundary.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) domain: Domain,
    pub(crate) f: Function,
    pub(crate) k: Coefficient,
    pub(crate) boundary: Vec<BoundaryCondition>,
}

/// A function of x and y, and of nx and ny in Neumann data, with the place where it was given.
#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub expr: Expr,
    pub place: String,
}

/// The diagonal of k.
#[derive(Clone, Debug)]
pub(crate) enum Coefficient {
    Everywhere([Function; 2]),
    Regions(Vec<(String, [Function; 2])>),
}

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    Dirichlet(Function),
    Neumann(Function),
}

#[derive(Clone, Debug)]
pub(crate) enum Sides {
    /// Whatever no other condition names.
    All,
    /// Numbers of sides, or tags or names of a mesh.
    Named(Vec<String>),
}

#[derive(Clone, Debug)]
pub(crate) struct BoundaryCondition {
    pub on: Sides,
    pub condition: Condition,
    pub place: String,
}

pub(super) const POSITION: &[&str] = &["x", "y"];
pub(super) const WITH_NORMAL: &[&str] = &["x", "y", "nx", "ny"];

/// Where a subdivision ended, for a message: it stops within about 10⁻¹² of a fault on an axis.
pub(crate) fn near(point: [f64; 2]) -> String {
    let size = point[0].abs().max(point[1].abs());
    approximate(point.map(|x| if x.abs() < 1e-9 * size { 0.0 } else { x }))
}

impl Function {
    pub fn parse(text: &str, variables: &[&str], place: &str) -> Result<Self> {
        Ok(Self { expr: Expr::parse(text, variables).map_err(|error| error.at(place))?, place: place.into() })
    }

    /// A value that holds where the user gives none.
    pub fn whole(value: i32) -> Self {
        Self { expr: crate::Number::from_rational(&value.into()).expr().clone(), place: "the default".into() }
    }

    /// The value, if it depends on no variable.
    pub fn constant(&self) -> Option<Interval> {
        self.expr.constant()
    }

    /// Adds the place and the formula to a fault of its values.
    pub fn blame(&self, error: Error, lead: &str) -> Error {
        let error = error.at(&self.place).detail(format!("{lead} {}", self.excerpt()));
        if self.expr.text().contains("sqrt") {
            error.help("if rounding alone takes the argument of a root below zero, write sqrt(abs(…))")
        } else {
            error
        }
    }

    pub fn excerpt(&self) -> String {
        excerpt(self.expr.text())
    }
}

impl Sides {
    pub(super) fn new(names: Vec<String>) -> Self {
        if names.iter().any(|name| name == "all") { Self::All } else { Self::Named(names) }
    }
}

impl BoundaryCondition {
    pub(super) fn parse(is_dirichlet: bool, names: Vec<String>, text: &str, place: &str) -> Result<Self> {
        let condition = if is_dirichlet {
            Condition::Dirichlet(Function::parse(text, POSITION, place)?)
        } else {
            Condition::Neumann(Function::parse(text, WITH_NORMAL, place)?)
        };
        if names.is_empty() {
            return Err(Error::input("this condition names no part of the boundary").at(place));
        }
        Ok(Self { on: Sides::new(names), condition, place: place.into() })
    }

    pub fn clash(&self, name: &str, earlier: &Self) -> Error {
        Error::input(format!("the boundary `{}` has two conditions", excerpt(name)))
            .at(&self.place)
            .detail(format!("the other is at {}", earlier.place))
    }

    /// The index of the one condition on "all".
    pub fn for_the_rest(conditions: &[Self]) -> Result<Option<usize>> {
        let mut found = (0..conditions.len()).filter(|&index| matches!(conditions[index].on, Sides::All));
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => Err(conditions[second].clash("all", &conditions[first])),
            (first, _) => Ok(first),
        }
    }
}

fn owned(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}

impl Problem {
    /// The problem with f = 0, k = 1, and u = 0 on the whole boundary.
    pub fn new(domain: Domain) -> Self {
        let k = Coefficient::Everywhere([Function::whole(1), Function::whole(1)]);
        Self { domain, f: Function::whole(0), k, boundary: Vec::new() }
    }

    /// Sets f, a function of `x` and `y`.
    ///
    /// # Errors
    /// Here and in the other setters, if a function cannot be parsed.
    pub fn with_f(self, f: &str) -> Result<Self> {
        Ok(Self { f: Function::parse(f, POSITION, "f")?, ..self })
    }

    /// Sets k to diag(`k1`, `k2`) everywhere.
    pub fn with_k(mut self, k1: &str, k2: &str) -> Result<Self> {
        self.set_k(None, [k1, k2], "k")?;
        Ok(self)
    }

    /// Sets k on one named region. Every region then needs its own.
    pub fn with_k_on(mut self, region: &str, k1: &str, k2: &str) -> Result<Self> {
        self.set_k(Some(region), [k1, k2], "k")?;
        Ok(self)
    }

    /// Sets u on sides, which are numbers from 1, tags or names of a mesh, or `"all"` for all that nothing else names.
    pub fn with_dirichlet(mut self, on: &[&str], u: &str) -> Result<Self> {
        self.add_condition(true, on, u, "the Dirichlet data")?;
        Ok(self)
    }

    /// Sets the flux k ∂u/∂n on sides. It may use the outward normal `nx`, `ny`.
    pub fn with_neumann(mut self, on: &[&str], flux: &str) -> Result<Self> {
        self.add_condition(false, on, flux, "the Neumann data")?;
        Ok(self)
    }

    pub(crate) fn set_f(&mut self, f: &str, place: &str) -> Result<()> {
        self.f = Function::parse(f, POSITION, place)?;
        Ok(())
    }

    pub(crate) fn set_k(&mut self, region: Option<&str>, [k1, k2]: [&str; 2], place: &str) -> Result<()> {
        let pair = [Function::parse(k1, POSITION, place)?, Function::parse(k2, POSITION, place)?];
        match (region, &mut self.k) {
            (None, k) => *k = Coefficient::Everywhere(pair),
            (Some(name), Coefficient::Regions(table)) => {
                table.retain(|entry| entry.0 != name);
                table.push((name.into(), pair));
            }
            (Some(name), k) => *k = Coefficient::Regions(vec![(name.into(), pair)]),
        }
        Ok(())
    }

    pub(crate) fn add_condition(
        &mut self,
        is_dirichlet: bool,
        on: &[&str],
        text: &str,
        place: &str,
    ) -> Result<()> {
        self.boundary.push(BoundaryCondition::parse(is_dirichlet, owned(on), text, place)?);
        Ok(())
    }

    /// The condition on each side of an outline.
    pub(crate) fn side_conditions(&self, sides: usize) -> Result<Vec<Condition>> {
        let mut chosen: Vec<Option<&BoundaryCondition>> = vec![None; sides];
        for given in &self.boundary {
            let Sides::Named(names) = &given.on else { continue };
            for name in names {
                let known = || (1..=sides).map(|side| side.to_string()).chain(["all".into()]);
                let slot = name.parse::<usize>().ok().and_then(|side| chosen.get_mut(side.checked_sub(1)?));
                let slot = slot.ok_or_else(|| Error::unknown("boundary", name, known()).at(&given.place))?;
                if let Some(earlier) = slot.replace(given).filter(|&earlier| !std::ptr::eq(earlier, given)) {
                    return Err(given.clash(name, earlier));
                }
            }
        }
        let rest = BoundaryCondition::for_the_rest(&self.boundary)?.map(|index| &self.boundary[index]);
        let zero = || Condition::Dirichlet(Function::whole(0));
        Ok(chosen
            .into_iter()
            .map(|given| given.or(rest).map_or_else(zero, |given| given.condition.clone()))
            .collect())
    }

    /// The diagonal of k on each of the named regions.
    pub(crate) fn conductivities(&self, regions: &[&str]) -> Result<Vec<[Function; 2]>> {
        let table = match &self.k {
            Coefficient::Everywhere(pair) => return Ok(vec![pair.clone(); regions.len()]),
            Coefficient::Regions(table) => table,
        };
        if let Some((name, [k, _])) = table.iter().find(|entry| !regions.contains(&entry.0.as_str())) {
            return Err(Error::unknown("region", name, regions).at(&k.place));
        }
        let pair = |region: &&str| table.iter().find(|entry| entry.0 == *region).map(|entry| entry.1.clone());
        regions
            .iter()
            .map(|region| {
                pair(region).ok_or_else(|| self.k.missing(&format!("the region `{}`", excerpt(region))))
            })
            .collect()
    }
}

impl Coefficient {
    pub fn missing(&self, part: &str) -> Error {
        let error = Error::input(format!("k is not given for {part}"));
        match self {
            Self::Regions(table) => table.iter().fold(error, |error, entry| error.at(&entry.1[0].place)),
            Self::Everywhere(_) => error,
        }
    }
}
