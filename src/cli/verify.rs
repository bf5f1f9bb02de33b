//! `errconst verify`

use std::path::PathBuf;

use serde::Serialize;

use super::common::{Format, Output, Status};
use crate::certificate::SCHEMA;
use crate::report::{Outcome, Report, Table};
use crate::{Certificate, Error, Result};

/// Prove the claims of certificates again, from their witnesses alone
#[derive(clap::Args)]
#[command(after_help = "Examples:
  errconst table --alpha 1 --theta 90deg --certificate right.cert
  errconst verify right.cert")]
pub(super) struct Args {
    /// Files written by `--certificate`
    #[arg(required = true, value_name = "CERTIFICATE")]
    files: Vec<PathBuf>,
    /// The form of the result
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Write the result here, not to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Serialize)]
struct Verdict {
    file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<String>,
    verified: bool,
}

#[derive(Serialize)]
struct Verdicts {
    schema: u32,
    certificates: Vec<Verdict>,
}

impl Outcome for Verdicts {
    fn report(&self) -> Report {
        let mut table = Table::new(["certificate", "kind", "verdict"]);
        for Verdict { file, kind, verified } in &self.certificates {
            table.row([
                file.as_str().into(),
                kind.as_deref().into(),
                if *verified { "verified" } else { "refused" }.into(),
            ]);
        }
        let mut report = Report::new(table.clone());
        report.table(table);
        report
    }
    fn notes(&self) -> &[String] {
        &[]
    }
    fn reached(&self) -> bool {
        true
    }
}

pub(super) fn run(Args { files, format, output }: Args) -> Result<Status> {
    let output = Output { format, output, plot: None, certificate: None };
    output.prepare(&files.iter().map(PathBuf::as_path).collect::<Vec<_>>(), &[])?;
    let (mut certificates, mut errors) = (Vec::new(), Vec::new());
    for path in &files {
        let certificate = Certificate::read(path);
        let kind = certificate.as_ref().ok().map(|certificate| certificate.kind().to_owned());
        let verdict = certificate.and_then(|certificate| crate::verify(&certificate));
        certificates.push(Verdict { file: path.display().to_string(), kind, verified: verdict.is_ok() });
        errors.extend(verdict.err().map(|error| error.at(path.display())));
    }
    let none = || Error::input("`verify` writes no plot and no certificate");
    let status = output.emit(&Verdicts { schema: SCHEMA, certificates }, || Err(none()), || Err(none()))?;
    let last = errors.pop();
    errors.iter().for_each(super::complain);
    last.map_or(Ok(status), Err)
}
