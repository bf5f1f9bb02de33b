//! Proves what is reported of a mesh. See `proofs/tiling.md`.

mod curved;
mod extremes;
mod straight;

pub(super) use curved::Curved;

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Mesh, Options, Problem, Survey, Witness, Worst};
use crate::arith::{Ball, Enclosure, Interval};
use crate::certificate::SCHEMA;
use crate::constants::{Constant, bounds};
use crate::element::check::{Fan, assess};
use crate::element::{self, Interpolation};
use crate::geometry::approximate;
use crate::geometry::mesh::Tiling;
use crate::{Domain, Error, Number, Result};

const CONSTANT_DIGITS: u32 = 5;
const LENGTH_DIGITS: u32 = 10;
const AREA_DIGITS: u32 = 12;
/// The relative width that is promised for a constant.
const WIDTH: f64 = 0.02;

/// What is proved of the whole domain.
pub(super) struct Facts {
    vertices: usize,
    area: Interval,
    convex: bool,
    boundaries: Vec<String>,
    regions: Vec<String>,
    hypotheses: Vec<String>,
    notes: Vec<String>,
}

/// Elements that are proved to tile a domain.
pub(super) trait Elements: Sync {
    fn len(&self) -> usize;
    fn facts(&self) -> Facts;
    /// Counter-clockwise.
    fn corners(&self, index: usize) -> [[Ball; 2]; 3];
    /// From the first corner to the others.
    fn legs(&self, index: usize) -> [[Ball; 2]; 2];

    fn number(&self, index: usize) -> u32 {
        index as u32 + 1
    }

    fn is_curved(&self) -> bool {
        false
    }

    /// The element itself.
    fn fan(&self, index: usize) -> Result<Fan> {
        Ok(self.straight_fan(index))
    }

    /// Points around the element, for pictures.
    fn outline(&self, index: usize) -> Vec<[f64; 2]> {
        self.corners(index).map(|corner| corner.map(Ball::mid)).into()
    }

    /// The straight triangle of its vertices.
    fn shape(&self, index: usize) -> bounds::Element {
        let [first, second] = self.legs(index);
        bounds::Element::new([[Ball::ZERO; 2], first, second])
    }

    fn straight_fan(&self, index: usize) -> Fan {
        Fan::straight(
            self.corners(index)[0].map(Ball::interval),
            self.legs(index).map(|leg| leg.map(Ball::interval)),
        )
    }

    fn centre(&self, index: usize) -> [f64; 2] {
        [0, 1].map(|axis| self.corners(index).iter().map(|corner| corner[axis].mid() / 3.0).sum())
    }
}

/// Proves the tiling again, unless it has more than about `most` elements.
pub(super) fn with_elements<T>(
    Problem { domain, options }: &Problem,
    mesh: &Mesh,
    most: usize,
    then: impl FnOnce(&dyn Elements) -> Result<T>,
) -> Result<T> {
    match (mesh, domain) {
        (Mesh::Straight(recipe), _) => then(&Tiling::prove_planned(domain, recipe, options.plan()?, most)?),
        (Mesh::Curved(layout), Domain::Outline(outline)) => {
            let shape = crate::curved::Shape::prove(outline)?;
            then(&Curved::new(crate::curved::Tiling::prove(&shape, layout)?, outline))
        }
        _ => Err(Error::refused("the mesh is for another kind of domain")),
    }
}

/// The constants that were asked for, and the one that Bramble and Zlámal's estimate needs.
pub(super) fn wanted(options: &Options, elements: &dyn Elements) -> Vec<Constant> {
    let needed = (options.element.describes_function() && !elements.is_curved()).then_some(Constant::CL1);
    Constant::ALL
        .into_iter()
        .filter(|&constant| options.constants.contains(&constant) || needed == Some(constant))
        .collect()
}

pub(super) fn prove(elements: &dyn Elements, problem: Arc<Problem>, witness: Arc<Witness>) -> Result<Survey> {
    let Facts { vertices, area, convex, boundaries, regions, mut hypotheses, mut notes } = elements.facts();
    let wanted = wanted(&problem.options, elements);
    let maxima = bounds::maxima(elements.len(), &|index| elements.shape(index), &wanted, &witness.constants)?;
    let mut worst = BTreeMap::new();
    let mut record = |key: &str, (value, index): (Interval, usize), digits| {
        let enclosure =
            Enclosure::new(value, digits).map_err(|error| error.detail(format!("this is {key}")))?;
        worst.insert(
            key.to_owned(),
            Worst { element: elements.number(index), near: approximate(elements.centre(index)), index },
        );
        Ok::<_, Error>(enclosure)
    };
    let mut constants = BTreeMap::new();
    for (&constant, &maximum) in wanted.iter().zip(&maxima) {
        constants.insert(constant, record(constant.name(), maximum, CONSTANT_DIGITS)?);
    }
    let [h, diameter, min_angle, max_angle] = extremes::of(elements);
    let wide: Vec<_> = constants
        .iter()
        .filter(|(_, x)| x.hi() - x.lo() > WIDTH * x.hi())
        .map(|(name, _)| name.name())
        .collect();
    if !wide.is_empty() {
        notes.push(format!("wider than 2%: {}", wide.join(", ")));
    }
    let lagrange = wanted.iter().position(|&constant| constant == Constant::CL1).map(|place| maxima[place].0);
    let mut interpolation = interpolation(elements, &problem.options.element, lagrange, &mut notes)?;
    if let Some(interpolation) = &mut interpolation {
        notes.append(&mut interpolation.notes);
        interpolation.hypotheses.retain(|sentence| !hypotheses.contains(sentence));
        hypotheses.append(&mut interpolation.hypotheses);
    }
    Ok(Survey {
        schema: SCHEMA,
        triangles: elements.len(),
        vertices,
        area: Enclosure::new(area, AREA_DIGITS).map_err(|error| error.detail("this is the area"))?,
        convex,
        h: record("h", h, LENGTH_DIGITS)?,
        diameter: record("diameter", diameter, LENGTH_DIGITS)?,
        min_angle: record("min_angle", min_angle, LENGTH_DIGITS)?,
        max_angle: record("max_angle", max_angle, LENGTH_DIGITS)?,
        reached: wide.is_empty(),
        constants,
        worst,
        boundaries,
        regions,
        interpolation,
        hypotheses,
        notes,
        problem,
        witness,
    })
}

/// A curved mesh gets its estimates unasked, for derivatives of size one.
fn interpolation(
    elements: &dyn Elements,
    options: &element::Options,
    lagrange: Option<Interval>,
    notes: &mut Vec<String>,
) -> Result<Option<Interpolation>> {
    let assess = |options: &element::Options| {
        let lagrange = lagrange.filter(|_| !elements.is_curved());
        assess(elements.len(), &|index| elements.fan(index), options, lagrange).map(|(result, _)| result)
    };
    if options.describes_function() {
        return assess(options).map(Some);
    }
    options.validate_flags()?;
    if !elements.is_curved() {
        return Ok(None);
    }
    let one = || Some(Number::from(1));
    let result = assess(&element::Options {
        m0: one(),
        m1: one(),
        m2: one(),
        m3: one(),
        m4: one(),
        ..options.clone()
    });
    notes.push(match &result {
        Ok(_) => {
            "the interpolation estimates are for M0 = … = M4 = 1; give --function, or --m0 to --m4".into()
        }
        Err(error) => format!("the interpolation estimates are left out: {}", error.message()),
    });
    Ok(result.ok())
}
