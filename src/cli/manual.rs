//! `errconst completions` and `errconst man`

use clap::CommandFactory;
use clap_mangen::roff::{Roff, roman};

use super::Cli;
use super::common::{Status, print};
use crate::{Error, Result};

/// Print the completions for a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  source <(errconst completions bash)
  errconst completions fish > ~/.config/fish/completions/errconst.fish")]
pub(super) struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

/// Print the man page of all commands
#[derive(clap::Args)]
#[command(after_help = "Examples:
  errconst man | man -l -
  errconst man > ~/.local/share/man/man1/errconst.1")]
pub(super) struct Man {}

pub(super) fn completions(Completions { shell }: Completions) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "errconst", &mut script);
    print(&String::from_utf8_lossy(&script)).map(|()| Status::Proved)
}

fn page() -> std::io::Result<Vec<u8>> {
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    let (mut page, top) = (Vec::new(), clap_mangen::Man::new(program.clone()));
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_options_section(&mut page)?;
    let mut sections = Roff::new();
    let mut section = |title: &str, text: String| {
        sections.control("SH", [title]).control("nf", []).text([roman(text.trim_end())]).control("fi", []);
    };
    section("USAGE", super::EPILOGUE.into());
    for command in program.get_subcommands() {
        let title = format!("ERRCONST {}", command.get_name().to_uppercase());
        section(&title, command.clone().term_width(72).render_long_help().to_string());
    }
    sections.to_writer(&mut page).map(|()| page)
}

pub(super) fn man() -> Result<Status> {
    let page = page().map_err(|error| Error::input(format!("cannot write the page: {error}")))?;
    print(&String::from_utf8_lossy(&page)).map(|()| Status::Proved)
}
