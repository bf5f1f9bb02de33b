//! `errconst verify`

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::common::{Format, Output, Status};
use crate::certificate::SCHEMA;
use crate::report::{Outcome, Report, Table};
use crate::{Certificate, Error, Result, kinds};

/// Prove the claims of certificates again, from their witnesses alone
#[derive(clap::Args)]
#[command(after_help = "Examples:
  errconst table --alpha 1 --theta 90deg --certificate right.cert
  errconst verify right.cert
  errconst verify right.cert --recompute")]
pub(super) struct Args {
    /// Files written by `--certificate`
    #[arg(required = true, value_name = "CERTIFICATE")]
    files: Vec<PathBuf>,
    /// Also solve each problem afresh; if a result differs, say where, and exit with 3
    #[arg(long)]
    recompute: bool,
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
    /// Whether the same claims came out again, if that was tried.
    #[serde(skip_serializing_if = "Option::is_none")]
    reproduced: Option<bool>,
    /// As the check states them, whatever the file says.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    hypotheses: Vec<String>,
}

#[derive(Serialize)]
struct Verdicts {
    schema: u32,
    certificates: Vec<Verdict>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
}

impl Outcome for Verdicts {
    fn report(&self) -> Report {
        let mut table = Table::new(["certificate", "kind", "verdict"]);
        for Verdict { file, kind, verified, reproduced, .. } in &self.certificates {
            let verdict = match (verified, reproduced) {
                (false, _) => "refused",
                (true, None) => "verified",
                (true, Some(true)) => "verified and reproduced",
                (true, Some(false)) => "verified, but not reproduced",
            };
            table.row([file.as_str().into(), kind.as_deref().into(), verdict.into()]);
        }
        let mut report = Report::new(table.clone());
        report.table(table);
        for Verdict { file, hypotheses, .. } in
            self.certificates.iter().filter(|it| !it.hypotheses.is_empty())
        {
            let mut table = Table::new([format!("hypotheses of {file}")]);
            for sentence in hypotheses {
                table.row([sentence.as_str().into()]);
            }
            report.table(table);
        }
        report
    }
    fn notes(&self) -> &[String] {
        &self.notes
    }
    fn reached(&self) -> bool {
        self.notes.is_empty()
    }
}

pub(super) fn run(Args { files, recompute, format, output }: Args) -> Result<Status> {
    let output = Output { format, output, plot: None, certificate: None };
    output.prepare(&files.iter().map(PathBuf::as_path).collect::<Vec<_>>(), &[])?;
    let (mut certificates, mut errors, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    for path in &files {
        let certificate = Certificate::read(path);
        let kind = certificate.as_ref().ok().map(|certificate| certificate.kind().to_owned());
        let verdict = certificate.and_then(|certificate| Ok((kinds::proved(&certificate)?, certificate)));
        let hypotheses =
            verdict.as_ref().ok().and_then(|(proved, _)| Vec::deserialize(&proved["hypotheses"]).ok());
        let differences = verdict.as_ref().ok().filter(|_| recompute).map(|(_, certificate)| {
            crate::recompute(certificate)
                .unwrap_or_else(|error| vec![format!("it cannot be recomputed: {}", error.message())])
        });
        let reproduced = differences.as_ref().map(Vec::is_empty);
        notes.extend(
            differences.into_iter().flatten().map(|difference| format!("{}: {difference}", path.display())),
        );
        certificates.push(Verdict {
            file: path.display().to_string(),
            kind,
            verified: verdict.is_ok(),
            reproduced,
            hypotheses: hypotheses.unwrap_or_default(),
        });
        errors.extend(verdict.err().map(|error| error.at(path.display())));
    }
    let none = || Error::input("`verify` writes no plot and no certificate");
    let status =
        output.emit(&Verdicts { schema: SCHEMA, certificates, notes }, || Err(none()), || Err(none()))?;
    let last = errors.pop();
    errors.iter().for_each(super::complain);
    last.map_or(Ok(status), Err)
}
