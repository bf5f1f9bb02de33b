//! The constants of given triangles.

mod plot;
mod report;
pub(crate) mod sweep;

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::check::closed::closed_form;
use super::check::row::{self, Eigenvalues};
use super::check::{Given, Measures, Triangle};
use super::witness::RowWitness;
use super::{Constant, search};
use crate::arith::{Real, Ring};
use crate::certificate::{SCHEMA, to_value};
use crate::{Certificate, Enclosure, Error, Result, progress};

pub(crate) const MAX_ROWS: usize = 10_000;
const MAX_DIGITS: u32 = 1000;

/// The result of [`table`]. It serialises to the JSON of `errconst table`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Table {
    schema: u32,
    /// One for each triangle, in their order.
    pub rows: Vec<Row>,
    /// Which enclosures are wider than asked for.
    pub notes: Vec<String>,
    /// Whether every constant has the digits that were asked for.
    #[serde(skip)]
    pub reached: bool,
    #[serde(skip)]
    request: Request,
    #[serde(skip)]
    witness: Vec<RowWitness>,
}

/// The constants of one triangle.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Row {
    /// OB/OA.
    pub alpha: Enclosure,
    /// The angle at O, in radians.
    pub theta: Enclosure,
    /// The length of OA.
    pub h: Enclosure,
    /// For a triangle given by vertices, which of them are O, A and B, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub labels: Option<[usize; 3]>,
    /// Each constant, with its power of h.
    pub constants: BTreeMap<Constant, Enclosure>,
    /// The simpler bounds of Liu and Kikuchi: C0 for C4, and C0·C12 for C5.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub simpler: BTreeMap<Constant, Enclosure>,
    /// The constants that have a closed form for this shape, enclosed from it.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub closed_forms: BTreeMap<Constant, Enclosure>,
}

/// The `problem` of a certificate.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Request {
    pub triangles: Vec<Triangle>,
    pub constants: Vec<Constant>,
    pub digits: u32,
}

/// Encloses constants of triangles, each to a relative width of 10^−`digits` if it can.
///
/// # Errors
/// [`ErrorKind::Input`](crate::ErrorKind) unless there are 1 to 10 000 triangles, a constant,
/// and 1 to 1000 digits.
pub fn table(triangles: &[Triangle], constants: &[Constant], digits: u32) -> Result<Table> {
    let constants = Constant::ALL.into_iter().filter(|constant| constants.contains(constant)).collect();
    let request = Request { triangles: triangles.to_vec(), constants, digits };
    let search = |_, measures: &Measures| search::row(measures, &request.constants, digits);
    request.clone().prove(search)
}

pub(crate) fn recheck(certificate: &Certificate) -> Result<Value> {
    let (request, witness): (Request, Vec<RowWitness>) = (certificate.problem()?, certificate.witness()?);
    if witness.len() != request.triangles.len() {
        return Err(Error::refused("there must be one witness for each triangle"));
    }
    let check = |index: usize, measures: &Measures| {
        let eigenvalues = row::eigenvalues(measures, &request.constants, &witness[index], request.digits)?;
        Ok((witness[index].clone(), eigenvalues))
    };
    to_value(&request.clone().prove(check)?)
}

pub(crate) fn recompute(certificate: &Certificate) -> Result<Certificate> {
    let request: Request = certificate.problem()?;
    table(&request.triangles, &request.constants, request.digits)?.certificate()
}

pub(super) fn check_digits(digits: u32) -> Result<()> {
    if (1..=MAX_DIGITS).contains(&digits) {
        return Ok(());
    }
    Err(Error::input(format!("the digits must lie between 1 and {MAX_DIGITS}")).at("--digits"))
}

impl Request {
    fn validate(&self) -> Result<()> {
        if !(1..=MAX_ROWS).contains(&self.triangles.len()) {
            return Err(Error::input(format!(
                "a table has 1 to {MAX_ROWS} rows, not {}",
                self.triangles.len()
            )));
        }
        if !(1..=Constant::ALL.len()).contains(&self.constants.len()) {
            return Err(Error::input("choose at least one constant, and each once").at("--constants"));
        }
        check_digits(self.digits)
    }

    /// `eigenvalues` gives the witness of a row, and what the check proves from it.
    fn prove(
        self,
        eigenvalues: impl Fn(usize, &Measures) -> Result<(RowWitness, Eigenvalues)> + Sync,
    ) -> Result<Table> {
        self.validate()?;
        let bar = progress::bar(Some(self.triangles.len()), "triangles");
        let prove = |(index, triangle): (usize, &Triangle)| {
            let measures = triangle.measures()?;
            let (witness, eigenvalues) = eigenvalues(index, &measures)?;
            bar.inc(1);
            Ok((self.row(triangle, &measures, &witness, &eigenvalues)?, witness))
        };
        let results: Vec<Result<_>> =
            self.triangles.par_iter().enumerate().with_max_len(1).map(prove).collect();
        let (rows, witness): (Vec<Row>, _) = results.into_iter().collect::<Result<_>>()?;
        let notes = self.shortfalls(&rows);
        Ok(Table { schema: SCHEMA, rows, reached: notes.is_empty(), notes, request: self, witness })
    }

    fn row(
        &self,
        triangle: &Triangle,
        measures: &Measures,
        witness: &RowWitness,
        eigenvalues: &Eigenvalues,
    ) -> Result<Row> {
        let significant = self.digits.min(50) + 2;
        let (_, base_squared) = measures.frame(witness.edges)?;
        let value = |constant| row::value(constant, measures, &base_squared, eigenvalues);
        let each = |interval: &dyn Fn(Constant) -> Option<_>| -> Result<_> {
            let printed = |&constant| {
                Some(Enclosure::of_big(&interval(constant)?, significant).map(|found| (constant, found)))
            };
            self.constants.iter().filter_map(printed).collect()
        };
        let shape_digits = significant.max(17);
        let [alpha, theta, h] = match triangle.given() {
            Given::Polar { alpha, theta, h } => {
                [alpha, theta.radians(), h].map(|number| number.enclosure(shape_digits))
            }
            Given::Vertices { .. } => {
                let [oa, ob, _] = &measures.squares;
                [(ob / oa).sqrt(), measures.cross.atan2(&measures.dot()), oa.sqrt()]
                    .map(|x| Enclosure::of_big(&x, shape_digits))
            }
        };
        let product = |factors: &[Constant]| {
            factors.iter().fold(base_squared.lift(1.0), |product, &factor| product * value(factor))
        };
        Ok(Row {
            alpha: alpha?,
            theta: theta?,
            h: h?,
            labels: matches!(triangle.given(), Given::Vertices { .. })
                .then(|| measures.labels.map(|index| index + 1)),
            constants: each(&|constant| Some(value(constant)))?,
            simpler: each(&|constant| constant.simpler().map(product))?,
            closed_forms: each(&|constant| closed_form(constant, triangle))?,
        })
    }

    fn shortfalls(&self, rows: &[Row]) -> Vec<String> {
        let note = |(row, triangle): (&Row, &Triangle)| {
            let wide = row.constants.iter().filter(|(_, value)| !value.has_digits(self.digits));
            let names: Vec<&str> = wide.map(|(constant, _)| constant.name()).collect();
            (!names.is_empty()).then(|| {
                format!("fewer than {} digits are proved for {} at {triangle}", self.digits, names.join(", "))
            })
        };
        rows.iter().zip(&self.triangles).filter_map(note).collect()
    }
}

impl Table {
    /// The problem, the claims and the witness, for [`verify`](crate::verify).
    ///
    /// # Errors
    /// If a part cannot be written as JSON.
    pub fn certificate(&self) -> Result<Certificate> {
        Certificate::new("table", &self.request, self, &self.witness)
    }
}
