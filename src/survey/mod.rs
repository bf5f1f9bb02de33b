//! The largest interpolation constants, the angles and the worst elements of a mesh.
//!
//! ```
//! use errconst::Domain;
//! use errconst::constants::Constant;
//! use errconst::survey::{Options, survey};
//!
//! let mut options = Options::default();
//! options.constants = vec![Constant::C0];
//! let result = survey(&Domain::Square(4), &options)?;
//! let (c0, exact) = (&result.constants[&Constant::C0], 0.25 / std::f64::consts::PI);
//! assert!(c0.lo() <= exact && exact <= c0.hi());
//! errconst::verify(&result.certificate()?)?;
//! # Ok::<(), errconst::Error>(())
//! ```

mod check;
mod plot;
mod report;

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::certificate::to_value;
use crate::constants::{Constant, bounds, search};
use crate::element::{self, Interpolation};
use crate::geometry::mesh::{Plan, Recipe};
use crate::poisson::driver::positive;
use crate::{Certificate, Domain, Enclosure, Number, Result, curved, mesher};
use check::Elements;

/// The choices of [`survey`]. Start from the default, and change its fields.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// The constants to enclose; all by default.
    pub constants: Vec<Constant>,
    /// The longest edge. An outline is meshed to it, and a mesh is bisected to it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<Number>,
    /// Uniform refinements after that.
    pub refine: u32,
    /// A function, or bounds of its derivatives, whose interpolation errors are bounded too.
    pub element: element::Options,
}

impl Options {
    fn plan(&self) -> Result<Plan> {
        Ok(Plan { size: positive(&self.size, "--size")?, uniform: self.refine, is_adaptive: false })
    }
}

impl Default for Options {
    fn default() -> Self {
        Self { constants: Constant::ALL.into(), size: None, refine: 0, element: element::Options::default() }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Problem {
    domain: Domain,
    options: Options,
}

/// What rebuilds the mesh.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Mesh {
    Straight(Recipe),
    Curved(curved::Layout),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Witness {
    mesh: Mesh,
    constants: bounds::Witness,
}

/// An element that attains a largest or a least value, within the width of its enclosure.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Worst {
    /// Its number in the user's file, or else counted from 1.
    pub element: u32,
    /// About where its centre is.
    pub near: String,
    #[serde(skip)]
    index: usize,
}

/// The result of [`survey`]. It serialises to the JSON of `errconst mesh`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Survey {
    schema: u32,
    /// The number of elements.
    pub triangles: usize,
    /// The number of nodes that belong to an element.
    pub vertices: usize,
    /// The area of the domain.
    pub area: Enclosure,
    /// Whether the domain is proved convex.
    pub convex: bool,
    /// The largest middle edge.
    pub h: Enclosure,
    /// The longest edge.
    pub diameter: Enclosure,
    /// The smallest angle, in radians.
    pub min_angle: Enclosure,
    /// The largest angle, in radians.
    pub max_angle: Enclosure,
    /// The largest value of each over the elements, with its power of h.
    pub constants: BTreeMap<Constant, Enclosure>,
    /// By the key of the quantity: a constant's name, `h`, `diameter`, `min_angle` or `max_angle`.
    pub worst: BTreeMap<String, Worst>,
    /// The names or tags of the groups of edges, for boundary conditions.
    pub boundaries: Vec<String>,
    /// The names or tags of the groups of elements.
    pub regions: Vec<String>,
    /// On a curved mesh, or if the options describe a function.
    #[serde(flatten)]
    pub interpolation: Option<Interpolation>,
    /// What was proved or assumed on the way.
    pub hypotheses: Vec<String>,
    /// How the input was read, and why a bound is missing or wide.
    pub notes: Vec<String>,
    /// Whether each constant is enclosed within 2%.
    #[serde(skip)]
    pub reached: bool,
    #[serde(skip)]
    problem: Arc<Problem>,
    #[serde(skip)]
    witness: Arc<Witness>,
}

/// Proves that a mesh tiles its domain, and encloses the largest constants of its elements.
///
/// An outline is meshed first.
///
/// # Errors
/// [`ErrorKind::Input`](crate::ErrorKind) if elements overlap, have a hanging node or have no area.
pub fn survey(domain: &Domain, options: &Options) -> Result<Survey> {
    let size = options.plan()?.size;
    let finish = |elements: &dyn Elements, mesh| {
        let wanted = check::wanted(options, elements);
        let constants = search::cover(elements.len(), &|index| elements.shape(index), &wanted)?;
        check::prove(
            elements,
            Arc::new(Problem { domain: domain.clone(), options: options.clone() }),
            Arc::new(Witness { mesh, constants }),
        )
    };
    match domain {
        Domain::Outline(outline) if !outline.is_polygon() => {
            let mut mesh = curved::Mesh::new(outline, size)?;
            mesher::check_refinements(mesh.layout.triangles().len(), options.refine)?;
            (0..options.refine).try_for_each(|_| mesh.refine(None))?;
            finish(&check::Curved::new(mesh.tiling()?, outline), Mesh::Curved((*mesh.layout).clone()))
        }
        _ => {
            let first = mesher::mesh(domain, size)?;
            mesher::check_refinements(first.triangles().len(), options.refine)?;
            let tiling = (0..options.refine).try_fold(first, |tiling, _| tiling.refine(None))?;
            finish(&tiling, Mesh::Straight(tiling.recipe().clone()))
        }
    }
}

impl Survey {
    /// The domain, the claims and their witness, for [`verify`](crate::verify).
    pub fn certificate(&self) -> Result<Certificate> {
        Certificate::new("mesh", &*self.problem, self, &*self.witness)
    }

    /// An SVG of the mesh, with each element coloured by an unproved value of one of the constants.
    ///
    /// # Errors
    /// If the constant is not among [`Self::constants`].
    pub fn plot(&self, colour: Constant) -> Result<String> {
        check::with_elements(&self.problem, &self.witness.mesh, self.triangles, |elements| {
            plot::plot(self, elements, colour)
        })
    }
}

pub(crate) fn recheck(certificate: &Certificate) -> Result<Value> {
    let problem = Arc::new(certificate.problem::<Problem>()?);
    let witness = Arc::new(certificate.witness::<Witness>()?);
    let claimed = certificate.claims()["triangles"].as_u64().unwrap_or(0) as usize;
    check::with_elements(&problem, &witness.mesh, claimed, |elements| {
        to_value(&check::prove(elements, problem.clone(), witness.clone())?)
    })
}

pub(crate) fn recompute(certificate: &Certificate) -> Result<Certificate> {
    let Problem { domain, options } = certificate.problem()?;
    survey(&domain, &options)?.certificate()
}
