//! `errconst modulus`

use std::path::{Path, PathBuf};

use super::common::{Output, Status};
use crate::Result;
use crate::formats::vertices;
use crate::modulus::{Label, Problem, modulus};

/// Enclose the conformal modulus of a quadrilateral, or the capacity of a ring
#[derive(clap::Args)]
#[command(after_help = r#"Examples:
  errconst modulus --polygon "0,0 1,0 1,2 0,1" --marked 1,2,3,4 --digits 12
  errconst modulus --polygon "0,0 2,0 2,1 0,1" --exterior --plot outside.svg
  errconst modulus --polygon "-2,-2 2,-2 2,2 -2,2" --hole "-1,-1 1,-1 1,1 -1,1"
  errconst modulus vertices.csv --marked 6,2,4,5
  errconst modulus quadrilateral.toml --certificate q.cert"#)]
pub(super) struct Args {
    #[command(flatten)]
    source: Source,
    /// Four vertices, from 1: the potential is 0 between the first two and 1 between the last two
    #[arg(long, value_name = "A,B,C,D", value_delimiter = ',', allow_hyphen_values = true)]
    marked: Vec<String>,
    /// Cut out this polygon, which makes a ring
    #[arg(long, value_name = "VERTICES", allow_hyphen_values = true)]
    hole: Option<String>,
    /// Take the outside of the outline
    #[arg(long)]
    exterior: bool,
    /// Prove (hi − lo)/hi ≤ 10^−N [default: 10 for straight sides, else 8]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100))]
    digits: Option<u32>,
    #[command(flatten)]
    output: Output,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Source {
    /// A problem file, or the vertices of a polygon in a .csv file; flags replace what it says
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// The vertices of a polygon, as "x,y x,y …" or the name of a CSV file
    #[arg(long, value_name = "VERTICES", allow_hyphen_values = true)]
    polygon: Option<String>,
}

impl Args {
    fn problem(&self) -> Result<Problem> {
        let polygon = |text: &str, flag| vertices::outline(text).map_err(|error| error.at(flag));
        let mut problem = match &self.source.file {
            Some(path) => Problem::read(path)?,
            None => Problem::new(&polygon(self.source.polygon.as_deref().unwrap_or_default(), "--polygon")?),
        };
        if let Some(hole) = &self.hole {
            problem = problem.with_hole(&polygon(hole, "--hole")?);
        }
        if !self.marked.is_empty() {
            let label = |text: &String| {
                Ok(text.parse::<Label>().map_err(|error| error.at("--marked"))?.at("--marked"))
            };
            problem = problem.with_labels(self.marked.iter().map(label).collect::<Result<_>>()?);
        }
        if let Some(digits) = self.digits {
            problem = problem.digits(digits);
        }
        Ok(if self.exterior { problem.exterior() } else { problem })
    }
}

pub(super) fn run(args: Args) -> Result<Status> {
    let lists = [&args.source.polygon, &args.hole].into_iter().flatten().map(Path::new);
    let inputs: Vec<_> =
        args.source.file.as_deref().into_iter().chain(lists.filter(|path| path.is_file())).collect();
    args.output.prepare(&inputs, &[])?;
    let result = modulus(&args.problem()?)?;
    args.output.emit(&result, || Ok(result.plot()), || result.certificate())
}
