//! `errconst table`

use super::common::{Output, Status};
use crate::constants::table::{MAX_ROWS, sweep};
use crate::constants::{Constant, Triangle, table};
use crate::geometry::outline::Loop;
use crate::{Error, Result};

/// Enclose the interpolation constants of triangles
#[derive(clap::Args)]
#[command(
    after_help = r#"The triangle OAB has OA = h, OB = αh and the angle θ at O. Each of the three may be a number, an
expression, a list `a,b,c` or a range `first:last:step`.

Examples:
  errconst table --alpha 1 --theta pi/2
  errconst table --alpha 0.1:1:0.1 --theta 90,120deg --constants C0,C4 --plot c4.svg
  errconst table --vertices "0,0 2,0 0.3,1" --digits 8 --certificate triangle.cert"#
)]
pub(super) struct Args {
    /// The ratio OB/OA
    #[arg(long, value_name = "VALUES", default_value = "1", allow_hyphen_values = true)]
    alpha: String,
    /// The angle at O, with `deg` or `rad`
    #[arg(long, value_name = "ANGLES", default_value = "90deg", allow_hyphen_values = true)]
    theta: String,
    /// The length of OA
    #[arg(long, value_name = "VALUES", default_value = "1", allow_hyphen_values = true)]
    h: String,
    /// Three vertices, as "x,y x,y x,y"; they are put in standard form
    #[arg(long, allow_hyphen_values = true, conflicts_with_all = ["alpha", "theta", "h"])]
    vertices: Vec<String>,
    /// Some of C0,C1,C2,C3,C12,C123,C4,C5,C6,C7,CF,CL0,CL1,B [default: all]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    constants: Vec<String>,
    /// Ask for a relative width of at most 10^-N
    #[arg(long, value_name = "N", default_value_t = 6)]
    digits: u32,
    #[command(flatten)]
    output: Output,
}

fn from_vertices(text: &str) -> Result<Triangle> {
    match Loop::parse(text)?.vertices.try_into() {
        Ok(vertices) => Triangle::from_vertices(vertices),
        Err(vertices) => Err(Error::input(format!("a triangle has 3 vertices, not {}", Vec::len(&vertices)))),
    }
}

fn triangles(args: &Args) -> Result<Vec<Triangle>> {
    if !args.vertices.is_empty() {
        return args
            .vertices
            .iter()
            .map(|text| from_vertices(text).map_err(|error| error.at("--vertices")))
            .collect();
    }
    let alphas = sweep::numbers(&args.alpha).map_err(|error| error.at("--alpha"))?;
    let thetas = sweep::angles(&args.theta).map_err(|error| error.at("--theta"))?;
    let sizes = sweep::numbers(&args.h).map_err(|error| error.at("--h"))?;
    if alphas.len().saturating_mul(thetas.len()).saturating_mul(sizes.len()) > MAX_ROWS {
        return Err(sweep::too_many());
    }
    let mut triangles = Vec::new();
    for alpha in &alphas {
        for theta in &thetas {
            for h in &sizes {
                triangles.push(Triangle::with_size(alpha.clone(), theta.clone(), h.clone())?);
            }
        }
    }
    Ok(triangles)
}

/// The named constants, or all.
pub(super) fn constants(names: &[String]) -> Result<Vec<Constant>> {
    if names.is_empty() || names == ["all"] {
        return Ok(Constant::ALL.into());
    }
    names.iter().map(|name| name.parse().map_err(|error: Error| error.at("--constants"))).collect()
}

pub(super) fn run(args: Args) -> Result<Status> {
    let (triangles, constants) = (triangles(&args)?, constants(&args.constants)?);
    args.output.prepare(&[], &[])?;
    let table = table(&triangles, &constants, args.digits)?;
    args.output.emit(&table, || Ok(table.plot()), || table.certificate())
}
