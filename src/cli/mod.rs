//! The command line: one file for each command, with no mathematics. It is no part of the API.

mod appendix;
mod common;
mod element;
mod files;
mod manual;
mod mesh;
mod modulus;
mod solve;
mod sup;
mod table;
mod verify;

use std::io::{IsTerminal, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::{Error, ErrorKind, Result};
use common::Status;

/// Proved enclosures of finite element error constants, error bounds and conformal moduli
#[derive(Parser)]
#[command(name = "errconst", version, after_help = EPILOGUE)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Use this many threads; results do not depend on it [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print no notes and no progress
    #[arg(long, short, global = true)]
    quiet: bool,
}

const EPILOGUE: &str = "Examples:
  errconst table --alpha 1 --theta 120deg --certificate triangle.cert
  errconst solve --square 64 --f 'sin(pi*x)*sin(pi*y)'
  errconst verify triangle.cert

Exit codes:
  0  proved, to the accuracy asked for
  1  nothing could be proved, or a certificate is refused
  2  bad input
  3  proved and printed, but wider than asked for";

#[derive(Subcommand)]
enum Command {
    Table(table::Args),
    Mesh(Box<mesh::Args>),
    Sup(sup::Args),
    Solve(Box<solve::Args>),
    Modulus(modulus::Args),
    Element(Box<element::Args>),
    Verify(verify::Args),
    Appendix(appendix::Args),
    Completions(manual::Completions),
    Man(manual::Man),
}

fn run(cli: Cli) -> Result<Status> {
    common::set_quiet(cli.quiet);
    crate::progress::show(!cli.quiet && std::io::stderr().is_terminal());
    rayon::ThreadPoolBuilder::new()
        .num_threads(cli.threads.map_or(0, usize::from))
        .build_global()
        .map_err(|error| Error::input(format!("cannot start the threads: {error}")).at("--threads"))?;
    match cli.command {
        Command::Table(args) => table::run(args),
        Command::Mesh(args) => mesh::run(*args),
        Command::Sup(args) => sup::run(args),
        Command::Solve(args) => solve::run(*args),
        Command::Element(args) => element::run(*args),
        Command::Modulus(args) => modulus::run(args),
        Command::Verify(args) => verify::run(args),
        Command::Appendix(args) => appendix::run(args),
        Command::Completions(args) => manual::completions(args),
        Command::Man(_) => manual::man(),
    }
}

fn complain(error: &Error) {
    // With standard error closed there is nobody left to tell.
    writeln!(std::io::stderr(), "error: {error}").ok();
}

/// Runs the program on its arguments.
pub fn main() -> ExitCode {
    ExitCode::from(match run(Cli::parse()) {
        Ok(Status::Proved) => 0,
        Ok(Status::Wide) => 3,
        Err(error) => {
            complain(&error);
            if error.kind() == ErrorKind::Input { 2 } else { 1 }
        }
    })
}
