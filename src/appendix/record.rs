//! What a referee needs to check the results: the record in the appendix, and the files beside it.

use gmp_mpfr_sys::{gmp, mpfr};
use sha2::{Digest, Sha256};

use super::Verified;
use super::document::Block;
use super::text::{code, series, words};
use crate::arith::Interval;

const SCRIPT: &str = include_str!("check.sh");
const CHECKER: &str = include_str!("../../proofs/check_table.py");

/// A file of the folder that the script checks.
pub(super) struct Exhibit<'a> {
    pub path: String,
    pub bytes: &'a [u8],
    digest: String,
}

impl<'a> Exhibit<'a> {
    pub fn new(path: String, bytes: &'a [u8]) -> Self {
        Self { path, bytes, digest: Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect() }
    }
}

pub(super) fn second_checker(results: &[Verified]) -> Option<Exhibit<'static>> {
    results.iter().any(Verified::is_table).then(|| Exhibit::new("check_table.py".into(), CHECKER.as_bytes()))
}

/// One word for the shell.
fn quoted(text: &str) -> String {
    let is_plain = text.chars().all(|c| c.is_ascii_alphanumeric() || "/._-".contains(c));
    if is_plain { text.into() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

pub(super) fn script(results: &[Verified], exhibits: &[Exhibit]) -> String {
    let digests = exhibits.iter().map(|file| format!("unchanged {} {}\n", file.digest, quoted(&file.path)));
    let checks = results.iter().map(|result| format!("recomputed {}\n", quoted(&result.path())));
    let tables = results
        .iter()
        .filter(|result| result.is_table())
        .map(|result| format!("confirmed {}\n", quoted(&result.path())));
    let steps: String = digests.chain(checks).chain(tables).collect();
    SCRIPT.replace("@VERSION@", env!("CARGO_PKG_VERSION")).replace("@STEPS@\n", &steps)
}

fn software(results: &[Verified]) -> String {
    let version = env!("CARGO_PKG_VERSION");
    let mut others: Vec<&str> = results
        .iter()
        .map(|result| result.certificate.version())
        .filter(|made| ![version, ""].contains(made))
        .collect();
    others.sort_unstable();
    others.dedup();
    let made = if others.is_empty() {
        String::new()
    } else {
        format!(" Some were made by version {}.", series(others.into_iter().map(words)))
    };
    format!(
        "The certificates were verified by errconst {version} [@errconst].{made} Floating point served only to find them. The check uses \
         intervals of IEEE 754 binary64 numbers ({}), balls whose centre is one such number (53 bits) or two (106 bits), exact rationals \
         (GMP {}.{}.{}), and intervals of 64 bits or more, as the problem needs (MPFR {}.{}.{} [@mpfr]). Every operation is enclosed, from the \
         decimals that are read to those that are printed; see `proofs/rounding.md`. Names that start with `proofs/` are pages of [@errconst], \
         of which the folder has copies.",
        if Interval::backend() == "inari" { "the library inari" } else { "errconst’s own" },
        gmp::VERSION,
        gmp::VERSION_MINOR,
        gmp::VERSION_PATCHLEVEL,
        mpfr::VERSION_MAJOR,
        mpfr::VERSION_MINOR,
        mpfr::VERSION_PATCHLEVEL,
    )
}

pub(super) fn blocks(results: &[Verified], exhibits: &[Exhibit]) -> Vec<Block> {
    let mut commands: Vec<String> = results
        .iter()
        .map(|result| format!("errconst verify --recompute {}", quoted(&result.path())))
        .collect();
    let tables = results.iter().filter(|result| result.is_table());
    commands.extend(tables.map(|result| format!("python3 check_table.py {}", quoted(&result.path()))));
    let second = if commands.len() > results.len() {
        " The Python program is a second checker, in exact rational arithmetic, that shares no code with the first."
    } else {
        ""
    };
    vec![
        Block::Heading("Record of the computation".into()),
        Block::Paragraph(software(results)),
        Block::Paragraph(
            "The folder that goes with this appendix holds the following files, with these SHA-256 digests."
                .into(),
        ),
        Block::List(
            exhibits.iter().map(|file| format!("{}\n{}", code(&file.path), code(&file.digest))).collect(),
        ),
        Block::Paragraph(format!(
            "The command `sh check.sh` tests the digests, and then runs the commands below. Each `errconst` command proves the claims of a certificate from its \
             witness, solves its problem afresh, and reports any difference.{second}"
        )),
        Block::Commands(commands),
    ]
}
