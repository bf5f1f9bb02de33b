//! The supremum of a constant over a family of triangles.

mod plot;
mod report;

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Constant;
use super::check::atlas::Chart;
use super::check::covering::{self, Cell, Witness};
use super::check::shapes::{Family, Limits, Per};
use super::search::families;
use super::table::check_digits;
use crate::certificate::{SCHEMA, to_value};
use crate::{Certificate, Enclosure, Result};

/// The covering works in doubles, which hold no more.
const TOP_DIGITS: u32 = 10;

/// The result of [`sup`]. It serialises to the JSON of `errconst sup`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Supremum {
    schema: u32,
    /// The constant.
    pub constant: Constant,
    /// The length that is one.
    pub per: Per,
    /// Whether the supremum is proved to be infinite. Then the next two are missing.
    pub infinite: bool,
    /// The supremum.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub supremum: Option<Enclosure>,
    /// A triangle of the family whose constant lies in the same enclosure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub near: Option<Shape>,
    /// Why the supremum is infinite, or wider than asked for.
    pub notes: Vec<String>,
    /// Whether it has the digits that were asked for.
    #[serde(skip)]
    pub reached: bool,
    #[serde(skip)]
    request: Request,
    #[serde(skip)]
    witness: Witness,
    #[serde(skip)]
    cells: Vec<(Cell, f64)>,
}

/// The shape of a triangle in standard form.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Shape {
    /// OB/OA.
    pub alpha: Enclosure,
    /// The angle at O, in radians.
    pub theta: Enclosure,
}

/// The `problem` of a certificate.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Request {
    pub constant: Constant,
    pub family: Family,
    pub per: Per,
    pub digits: u32,
}

/// Encloses the supremum of a constant over a family, to a relative width of 10^−`digits` if it can.
///
/// ```
/// use errconst::constants::{Constant, Family, Per, sup};
///
/// let mut family = Family::default();
/// family.min_angle = Some("45deg".parse()?);
/// let largest = sup(Constant::C0, &family, Per::H, 3)?.supremum.unwrap();
/// assert!(largest.lo() <= 0.31831 && 0.31830 <= largest.hi());
/// # Ok::<(), errconst::Error>(())
/// ```
///
/// # Errors
/// [`ErrorKind::Input`](crate::ErrorKind) if a range is reversed or the family is empty.
pub fn sup(constant: Constant, family: &Family, per: Per, digits: u32) -> Result<Supremum> {
    Request { constant, family: family.clone(), per, digits }.search(None, None)
}

/// As [`sup`], but hands `save` a partial certificate now and then: a true one, with a wider claim.
/// If `earlier` is one for the same arguments, the search goes on from it, to the same result.
///
/// # Errors
/// Those of [`sup`] and of `save`.
pub fn sup_resumable(
    constant: Constant,
    family: &Family,
    per: Per,
    digits: u32,
    earlier: Option<&Certificate>,
    mut save: impl FnMut(&Certificate) -> Result<()>,
) -> Result<Supremum> {
    let request = Request { constant, family: family.clone(), per, digits };
    request.search(earlier.and_then(|earlier| request.partial_witness(earlier)), Some(&mut save))
}

pub(crate) fn recheck(certificate: &Certificate) -> Result<Value> {
    let (request, witness): (Request, Witness) = (certificate.problem()?, certificate.witness()?);
    let chart = Chart::prove(&witness.atlas)?;
    to_value(&request.prove(&request.limits()?, witness, &chart)?)
}

pub(crate) fn recompute(certificate: &Certificate) -> Result<Certificate> {
    certificate.problem::<Request>()?.search(None, None)?.certificate()
}

type Save<'a> = &'a mut dyn FnMut(&Certificate) -> Result<()>;

impl Request {
    fn limits(&self) -> Result<Limits> {
        check_digits(self.digits)?;
        Limits::new(&self.family, self.per)
    }

    pub(crate) fn partial_witness(&self, earlier: &Certificate) -> Option<Witness> {
        let same = earlier.kind() == "sup" && earlier.problem::<Self>().ok()? == *self;
        same.then(|| earlier.witness::<Witness>().ok())?.filter(|witness| witness.partial)
    }

    /// See "Infinite suprema" in `proofs/shapes.md`.
    fn is_infinite(&self, limits: &Limits) -> bool {
        matches!(self.constant, Constant::C6 | Constant::CF | Constant::CL1) && limits.reaches_flat()
    }

    fn search(&self, partial: Option<Witness>, mut save: Option<Save>) -> Result<Supremum> {
        let limits = self.limits()?;
        if self.is_infinite(&limits) {
            return self.prove(&limits, families::any_member(&limits, self.constant)?, &Chart(Vec::new()));
        }
        let mut due = Instant::now();
        let checkpoint = |witness: &dyn Fn() -> Option<Witness>, chart: &Chart| {
            let start = Instant::now();
            if let Some(save) = save.as_mut().filter(|_| start >= due)
                && let Some(Ok(partial)) = witness().map(|witness| self.prove(&limits, witness, chart))
            {
                save(&partial.certificate()?)?;
                due = start + (20 * start.elapsed()).max(Duration::from_millis(200));
            }
            Ok(())
        };
        // Printing may add a fifth.
        let tolerance = 0.78 * 10f64.powi(-(self.digits.min(TOP_DIGITS) as i32));
        let (witness, chart) = families::covering(&limits, self.constant, tolerance, partial, checkpoint)?;
        self.prove(&limits, witness, &chart)
    }

    fn prove(&self, limits: &Limits, witness: Witness, chart: &Chart) -> Result<Supremum> {
        let (constant, infinite) = (self.constant, self.is_infinite(limits));
        let (mut supremum, mut near, mut cells, mut notes) = (None, None, Vec::new(), Vec::new());
        if infinite {
            limits.member(&witness.member)?;
            notes.push(format!(
                "the supremum is infinite: the family lets θ approach π, where {constant} grows like 1/sin θ; \
                 limit the angles with --max-angle or --min-angle"
            ));
        } else {
            let range;
            (range, cells) = covering::supremum(constant, limits, chart, &witness)?;
            supremum = Some(Enclosure::new(range, self.digits.min(TOP_DIGITS) + 2)?);
            near = Some(Shape {
                alpha: witness.member.alpha.enclosure(17)?,
                theta: witness.member.theta.radians().enclosure(17)?,
            });
        }
        let reached = supremum.as_ref().is_none_or(|supremum| supremum.has_digits(self.digits));
        if !reached {
            notes.push(format!("fewer than {} digits are proved, with {} cells", self.digits, cells.len()));
        }
        Ok(Supremum {
            schema: SCHEMA,
            constant,
            per: self.per,
            infinite,
            supremum,
            near,
            notes,
            reached,
            request: self.clone(),
            witness,
            cells,
        })
    }
}

impl Supremum {
    /// The problem, the claims and the covering, for [`verify`](crate::verify).
    ///
    /// # Errors
    /// If a part cannot be written as JSON.
    pub fn certificate(&self) -> Result<Certificate> {
        Certificate::new("sup", &self.request, self, &self.witness)
    }
}
