//! The appendix of a paper, from certificates, with the folder from which a referee checks it.
//!
//! ```
//! use errconst::appendix::{Format, Options, Source, appendix};
//! use errconst::constants::{Constant, Triangle, table};
//!
//! let right = Triangle::new("1".parse()?, "90deg".parse()?)?;
//! let certificate = table(&[right], &[Constant::C0], 6)?.certificate()?;
//! let mut options = Options::default();
//! options.format = Format::Markdown;
//! let folder = appendix(&[Source::new("right.cert", certificate.to_json())], &options)?;
//! let (name, text) = folder.files().next().unwrap();
//! assert!(name == "appendix.md" && String::from_utf8_lossy(text).contains("0.31830"));
//! # Ok::<(), errconst::Error>(())
//! ```

mod document;
mod drawing;
pub(crate) mod folder;
mod formula;
mod kinds;
mod lemmas;
mod names;
mod pages;
mod record;
mod text;
mod works;
mod write;

use std::path::Path;

use serde_json::Value;

use crate::certificate::PROSE;
use crate::{Certificate, Error, Result};
use document::{Block, Document};
use kinds::Proposition;
use record::Exhibit;

const SCRIPT: &str = "check.sh";

const INTRODUCTION: &str = "The propositions below were proved by computer. Each has a certificate: a file that holds the exact problem, \
    the bounds, and a witness. The proof evaluates inequalities on that witness, in interval or exact arithmetic, and does not depend \
    on how the witness was found. Every decimal below is exact, and every bound is rounded outward.";

/// The language of the appendix.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// A fragment to \input, a wrapper, a BibTeX file and a macro for each bound
    #[default]
    Latex,
    /// A fragment to #include, a wrapper and a function for the bounds
    Typst,
    /// With formulas between dollar signs
    Markdown,
    /// One page that loads nothing else
    Html,
}

/// A file, with the name that it gets in the folder.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    place: String,
    bytes: Vec<u8>,
}

impl Source {
    /// A file in memory, such as [`Certificate::to_json`].
    pub fn new(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), place: name.into(), bytes: bytes.into() }
    }

    /// Only the last part of the path shows in the appendix.
    ///
    /// # Errors
    /// If the file cannot be read.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let (path, place) = (path.as_ref(), path.as_ref().display().to_string());
        let bytes = std::fs::read(path)
            .map_err(|error| Error::input(format!("cannot read the file: {error}")).at(&place))?;
        Ok(Self { name: path.file_name().unwrap_or_default().to_string_lossy().into(), place, bytes })
    }
}

/// The choices of [`appendix`]. Start from the default, and change its fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// LaTeX by default.
    pub format: Format,
    /// Plain text.
    pub title: String,
    /// Files to copy and list beside the exact problems, such as the original problem files. Nothing checks what they hold.
    pub inputs: Vec<Source>,
}

impl Default for Options {
    fn default() -> Self {
        Self { format: Format::default(), title: "Computer-assisted results".into(), inputs: Vec::new() }
    }
}

/// The result of [`appendix`]: the files of a folder.
#[derive(Clone, Debug)]
pub struct Appendix {
    files: Vec<(String, Vec<u8>)>,
}

impl Appendix {
    /// The relative path and the content of each file. The first is the one to compile or open.
    pub fn files(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.files.iter().map(|(path, bytes)| (path.as_str(), bytes.as_slice()))
    }

    /// Writes the folder, whole or not at all.
    ///
    /// # Errors
    /// If it cannot be written, or holds anything. With `replace` it may: the files of an earlier
    /// appendix are removed, and any other file stays, or is an error if it is in the way.
    pub fn write(&self, folder: impl AsRef<Path>, replace: bool) -> Result<()> {
        folder::write(folder.as_ref(), &self.files, replace)
    }
}

/// A certificate whose claims are proved.
struct Verified<'a> {
    /// Its file's name, and the start of the keys of its bounds. No two have the same.
    name: String,
    key: String,
    bytes: &'a [u8],
    certificate: Certificate,
    problem: Value,
    /// The claims, with whatever else the check proved, and the check's own hypotheses and notes.
    claims: Value,
}

impl Verified<'_> {
    fn label(&self) -> String {
        format!("result-{}", self.key)
    }

    fn path(&self) -> String {
        format!("certificates/{}", self.name)
    }

    fn input_path(&self) -> String {
        format!("inputs/{}.json", self.key)
    }

    fn is_table(&self) -> bool {
        self.certificate.kind() == "table"
    }
}

/// Puts verified claims in place of what was proved, so that the paper has the certificate's numbers.
fn overlay(proved: &mut Value, claim: &Value) {
    match (proved, claim) {
        (Value::Object(proved), Value::Object(claim)) => {
            // Bounds of derivatives may be hypotheses, and a wider one would make the statement stronger.
            let is_result = |key: &str| key != "derivatives" && !PROSE.contains(&key);
            for (key, proved) in proved.iter_mut().filter(|(key, _)| is_result(key)) {
                claim.get(key).into_iter().for_each(|claim| overlay(proved, claim));
            }
        }
        (Value::Array(proved), Value::Array(claim)) => {
            proved.iter_mut().zip(claim).for_each(|(proved, claim)| overlay(proved, claim))
        }
        (Value::String(proved), Value::String(claim)) => proved.clone_from(claim),
        _ => {}
    }
}

fn verify(source: &Source, name: String, key: String) -> Result<Verified<'_>> {
    let certificate = Certificate::from_bytes(&source.bytes)?;
    let mut claims = crate::kinds::proved(&certificate)?;
    overlay(&mut claims, certificate.claims());
    let problem = crate::kinds::problem(&certificate)?;
    Ok(Verified { name, key, bytes: &source.bytes, problem, certificate, claims })
}

fn compose(results: &[Verified], exhibits: &[Exhibit]) -> Result<Vec<Block>> {
    let propositions: Vec<Proposition> = results.iter().map(Proposition::of).collect::<Result<_>>()?;
    let constants: Vec<_> =
        propositions.iter().flat_map(|proposition| proposition.constants.clone()).collect();
    let stated: Vec<Block> = propositions.into_iter().flat_map(Proposition::blocks).collect();
    let lemmas = lemmas::used_by(&stated);
    let mut blocks = vec![Block::Paragraph(INTRODUCTION.into())];
    blocks.extend(kinds::notation(&constants));
    blocks.extend([Block::Heading("Results".into())].into_iter().chain(stated));
    blocks.extend([Block::Heading("Lemmas".into())].into_iter().chain(lemmas));
    blocks.extend(record::blocks(results, exhibits));
    Ok(blocks)
}

/// Verifies the certificates, and composes the appendix that states them, in their order.
///
/// The same names, contents and options give the same bytes.
///
/// # Errors
/// [`ErrorKind::Refused`](crate::ErrorKind) if a certificate is refused, and
/// [`ErrorKind::Input`](crate::ErrorKind) if there is none.
pub fn appendix(certificates: &[Source], options: &Options) -> Result<Appendix> {
    if certificates.is_empty() {
        return Err(Error::input("an appendix needs at least one certificate"));
    }
    let (mut files, mut keys) = (names::Taken::default(), names::Taken::default());
    let mut results = Vec::new();
    for source in certificates {
        let (name, key) = (files.file(&source.name), keys.key(&source.name));
        results.push(verify(source, name, key).map_err(|error| error.at(&source.place))?);
    }
    let problems: Vec<String> = results.iter().map(|result| format!("{:#}\n", result.problem)).collect();
    let (mut exhibits, mut inputs) = (Vec::new(), names::Taken::default());
    for (result, problem) in results.iter().zip(&problems) {
        inputs.file(&format!("{}.json", result.key));
        exhibits.extend([
            Exhibit::new(result.input_path(), problem.as_bytes()),
            Exhibit::new(result.path(), result.bytes),
        ]);
    }
    exhibits.extend(
        options
            .inputs
            .iter()
            .map(|input| Exhibit::new(format!("inputs/{}", inputs.file(&input.name)), &input.bytes)),
    );
    exhibits.extend(record::second_checker(&results));

    let bounds = results.iter().flat_map(|result| names::bounds(&result.key, &result.claims)).collect();
    let document =
        Document::new(crate::report::escape::line(&options.title), compose(&results, &exhibits)?, bounds);
    let texts = write::files(&document, options.format).into_iter().chain(pages::cited(&document));
    let copies = exhibits.iter().map(|exhibit| (exhibit.path.clone(), exhibit.bytes.to_vec()));
    let mut files: Vec<_> = texts.map(|(path, text)| (path, text.into_bytes())).chain(copies).collect();
    let listing = folder::listing(files.iter().map(|(path, _)| path.as_str()).chain([SCRIPT]));
    files.push((SCRIPT.into(), format!("{}\n{listing}", record::script(&results, &exhibits)).into_bytes()));
    Ok(Appendix { files })
}
