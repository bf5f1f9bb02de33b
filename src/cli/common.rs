//! The flags and the output that all commands share.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use super::files;
use crate::report::Outcome;
use crate::{Certificate, Error, Result};

pub(crate) enum Status {
    Proved,
    Wide,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
    Csv,
    Markdown,
    Latex,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct Output {
    /// The form of the result
    #[arg(long, value_enum, default_value = "text")]
    pub format: Format,
    /// Write the result here, not to standard output
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Draw the result
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    /// Store the problem, the claims and the witness, for `errconst verify`
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
}

static QUIET: AtomicBool = AtomicBool::new(false);

pub(super) fn set_quiet(quiet: bool) {
    QUIET.store(quiet, Ordering::Relaxed);
}

/// A remark on standard error.
pub(crate) fn note(text: &str) {
    if !QUIET.load(Ordering::Relaxed) {
        writeln!(std::io::stderr(), "note: {}", crate::report::escape::line(text)).ok();
    }
}

/// Writes to standard output. A reader that has left is no error.
pub(crate) fn print(text: &str) -> Result<()> {
    let mut out = std::io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::input(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Refuses a file whose name promises another format than the one that is written.
pub(super) fn check_extension(path: Option<&Path>, contents: &str, extension: &str) -> Result<()> {
    match path.filter(|path| path.extension().is_some_and(|own| !own.eq_ignore_ascii_case(extension))) {
        Some(path) => Err(Error::input(format!("{contents} are written as {}", extension.to_uppercase()))
            .at(path.display())
            .help(format!("name the file *.{extension}"))),
        None => Ok(()),
    }
}

impl Output {
    /// Refuses, before any work, files that cannot be written or that would replace one another or
    /// an input. `extra` are the command's own output files.
    pub fn prepare(&self, inputs: &[&Path], extra: &[&Path]) -> Result<()> {
        check_extension(self.plot.as_deref(), "plots", "svg")?;
        let own = [&self.output, &self.plot, &self.certificate].into_iter().flatten().map(PathBuf::as_path);
        files::check_targets(inputs, own.chain(extra.iter().copied()))
    }

    /// Prints the result and writes the files that were asked for.
    pub fn emit(
        &self,
        outcome: &impl Outcome,
        plot: impl FnOnce() -> Result<String>,
        certificate: impl FnOnce() -> Result<Certificate>,
    ) -> Result<Status> {
        let text = match self.format {
            Format::Text => outcome.report().to_text(),
            Format::Json => format!("{:#}\n", crate::certificate::to_value(outcome)?),
            Format::Csv => outcome.report().to_csv(),
            Format::Markdown => outcome.report().to_markdown(),
            Format::Latex => outcome.report().to_latex(),
        };
        if let Some(path) = &self.certificate {
            files::write(path, certificate()?.to_json().as_bytes())?;
        }
        match &self.output {
            Some(path) => files::write(path, text.as_bytes())?,
            None => print(&text)?,
        }
        outcome.notes().iter().for_each(|text| note(text));
        if let Some(path) = &self.plot {
            files::write(path, plot()?.as_bytes())?;
        }
        Ok(if outcome.reached() { Status::Proved } else { Status::Wide })
    }
}
