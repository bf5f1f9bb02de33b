//! `errconst element`

use std::path::PathBuf;
use std::str::FromStr;

use super::common::{Output, Status};
use crate::element::{self, Options};
use crate::{Error, Result};

/// Bound the interpolation error on one triangle, whose third side may be curved
#[derive(clap::Args)]
#[command(after_help = r#"Examples:
  errconst element data/element-arc.toml --function "exp(x)*sin(y)"
  errconst element data/element-cusp.toml --m0 1 --m1 2 --m2 5 --m3 10 --m4 20
  errconst element --vertices "0,0 1,0 0.3,0.1" --m2 1"#)]
pub(super) struct Args {
    /// An outline of three vertices: the first is the apex, and the side opposite may be curved
    #[arg(value_name = "PROBLEM.toml", required_unless_present = "vertices")]
    file: Option<PathBuf>,
    /// A straight triangle, as "x,y x,y x,y"
    #[arg(long, value_name = "VERTICES", allow_hyphen_values = true, conflicts_with = "file")]
    vertices: Option<String>,
    #[command(flatten)]
    function: Function,
    #[command(flatten)]
    output: Output,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Interpolation")]
pub(super) struct Function {
    /// The function of x and y to interpolate; its derivatives and its true errors are enclosed
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    function: Option<String>,
    /// In place of a function: a bound of |f|
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    m0: Option<String>,
    /// A bound of each first partial derivative
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    m1: Option<String>,
    /// A bound of each second partial derivative
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    m2: Option<String>,
    /// A bound of each third partial derivative, for the quadratic cusp element
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    m3: Option<String>,
    /// A bound of each fourth partial derivative, for the cubic cusp element
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    m4: Option<String>,
    /// The angle α of Křížková's conditions [default: the largest that serves]
    #[arg(long, value_name = "ANGLE", allow_hyphen_values = true)]
    min_angle: Option<String>,
    /// The radius R of Křížková's conditions [default: the least radius]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    min_radius: Option<String>,
}

pub(super) fn parsed<T: FromStr<Err = Error>>(text: Option<String>, flag: &str) -> Result<Option<T>> {
    text.map(|text| text.parse().map_err(|error: Error| error.at(flag))).transpose()
}

impl Function {
    pub fn options(self) -> Result<Options> {
        Ok(Options {
            function: self.function,
            m0: parsed(self.m0, "--m0")?,
            m1: parsed(self.m1, "--m1")?,
            m2: parsed(self.m2, "--m2")?,
            m3: parsed(self.m3, "--m3")?,
            m4: parsed(self.m4, "--m4")?,
            min_angle: parsed(self.min_angle, "--min-angle")?,
            min_radius: parsed(self.min_radius, "--min-radius")?,
        })
    }
}

pub(super) fn run(Args { file, vertices, function, output }: Args) -> Result<Status> {
    output.prepare(file.as_deref().as_slice(), &[])?;
    let (outline, stored) = match file {
        Some(path) => element::read(path)?,
        None => (
            vertices.unwrap_or_default().parse().map_err(|error: Error| error.at("--vertices"))?,
            Options::default(),
        ),
    };
    let result = element::estimate(&outline, &function.options()?.or(stored))?;
    output.emit(&result, || result.plot(), || result.certificate())
}
