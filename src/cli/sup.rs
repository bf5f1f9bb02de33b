//! `errconst sup`

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::common::{Output, Status, note};
use super::files;
use crate::constants::sup::Request;
use crate::constants::table::sweep;
use crate::constants::{Family, Per, sup, sup_resumable};
use crate::{Certificate, Error, Result};

/// Enclose the supremum of a constant over a family of triangles
#[derive(clap::Args)]
#[command(
    after_help = "The triangles are in standard form: h is the middle edge, αh the shortest, and θ the largest angle.
With --certificate, an interrupted run resumes from that file when it is started again.

Examples:
  errconst sup C123 --per diameter
  errconst sup C4 --alpha 0.5..1 --theta 80..120deg --digits 4
  errconst sup CL1 --min-angle 20deg --plot covering.svg --certificate cl1.cert"
)]
pub(super) struct Args {
    /// One of C0, C1, C2, C3, C12, C123, C4, C5, C6, C7, CF, CL0, CL1, B
    constant: String,
    /// The unit of length
    #[arg(long, default_value = "h", value_parser = PossibleValuesParser::new(["h", "diameter"]).map(|name| if name == "h" { Per::H } else { Per::Diameter }))]
    per: Per,
    /// The range of α, or one value
    #[arg(long, value_name = "LOW..HIGH", allow_hyphen_values = true)]
    alpha: Option<String>,
    /// The range of θ, or one value
    #[arg(long, value_name = "LOW..HIGH", allow_hyphen_values = true)]
    theta: Option<String>,
    /// Only triangles with no smaller angle
    #[arg(long, value_name = "ANGLE", allow_hyphen_values = true)]
    min_angle: Option<String>,
    /// Only triangles with no larger angle
    #[arg(long, value_name = "ANGLE", allow_hyphen_values = true)]
    max_angle: Option<String>,
    /// Ask for a relative width of at most 10^-N
    #[arg(long, value_name = "N", default_value_t = 4)]
    digits: u32,
    #[command(flatten)]
    output: Output,
}

fn flag<T>(name: &str, text: &Option<String>, parse: impl Fn(&str) -> Result<T>) -> Result<Option<T>> {
    text.as_deref().map(parse).transpose().map_err(|error| error.at(name))
}

fn ends(text: &str) -> Result<[&str; 2]> {
    if text.contains(':') || text.contains("...") {
        return Err(Error::input("a range has the form low..high"));
    }
    Ok(text.split_once("..").map_or([text; 2], <[&str; 2]>::from))
}

fn family(args: &Args) -> Result<Family> {
    Ok(Family {
        alpha: flag("--alpha", &args.alpha, |text| {
            ends(text).and_then(|[low, high]| Ok([low.parse()?, high.parse()?]))
        })?,
        theta: flag("--theta", &args.theta, |text| {
            sweep::with_units(&ends(text)?).map(|ends| [ends[0].clone(), ends[1].clone()])
        })?,
        min_angle: flag("--min-angle", &args.min_angle, str::parse)?,
        max_angle: flag("--max-angle", &args.max_angle, str::parse)?,
    })
}

pub(super) fn run(args: Args) -> Result<Status> {
    let request = Request {
        constant: args.constant.parse()?,
        family: family(&args)?,
        per: args.per,
        digits: args.digits,
    };
    let Request { constant, ref family, per, digits } = request;
    args.output.prepare(&[], &[])?;
    // A pipe or a device takes only the final certificate.
    let result = match args.output.certificate.as_ref().filter(|path| path.is_file() || !path.exists()) {
        Some(path) => {
            let earlier =
                Certificate::read(path).ok().filter(|earlier| request.partial_witness(earlier).is_some());
            if earlier.is_some() {
                note(&format!("resuming from the partial certificate {}", path.display()));
            }
            sup_resumable(constant, family, per, digits, earlier.as_ref(), |partial| {
                files::write(path, partial.to_json().as_bytes())
            })
        }
        None => sup(constant, family, per, digits),
    }?;
    args.output.emit(&result, || Ok(result.plot()), || result.certificate())
}
