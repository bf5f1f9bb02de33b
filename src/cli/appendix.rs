//! `errconst appendix`

use std::path::PathBuf;

use super::common::{Status, print};
use crate::Result;
use crate::appendix::{Format, Options, Source, appendix, folder};
use crate::report::escape;

/// Write the appendix of a paper from certificates, and a folder with which a referee can check it
#[derive(clap::Args)]
#[command(after_help = "Examples:
  errconst table --alpha 1 --theta 90deg --certificate right.cert
  errconst appendix right.cert --format latex --output appendix/
  errconst appendix right.cert --format html --output page/ --title 'Proved constants'")]
pub(super) struct Args {
    /// Files written by `--certificate`; each becomes a proposition
    #[arg(required = true, value_name = "CERTIFICATE")]
    files: Vec<PathBuf>,
    /// The language of the appendix
    #[arg(long, value_enum, default_value = "latex")]
    format: Format,
    /// The folder to make
    #[arg(long, short, value_name = "FOLDER", default_value = "appendix")]
    output: PathBuf,
    /// The heading, as plain text
    #[arg(long, default_value_t = Options::default().title)]
    title: String,
    /// Copy this file to the inputs too, such as the original problem file or mesh; may be repeated
    #[arg(long, value_name = "FILE")]
    input: Vec<PathBuf>,
    /// Write into a folder that is not empty, in place of any earlier appendix
    #[arg(long)]
    force: bool,
}

pub(super) fn run(Args { files, format, output, title, input, force }: Args) -> Result<Status> {
    folder::check(&output, force)?;
    let read = |paths: &[PathBuf]| paths.iter().map(Source::read).collect::<Result<Vec<_>>>();
    let result = appendix(&read(&files)?, &Options { format, title, inputs: read(&input)? })?;
    result.write(&output, force)?;
    let line = |(name, _): (&str, _)| escape::line(&output.join(name).to_string_lossy()) + "\n";
    print(&result.files().map(line).collect::<String>()).map(|()| Status::Proved)
}
