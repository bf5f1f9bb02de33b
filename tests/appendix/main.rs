//! `errconst appendix` and `errconst verify`. `scripts/check-documents` compiles the appendix.

#[path = "../common/mod.rs"]
mod common;
mod folder;
mod statements;
mod verify;

use std::collections::BTreeMap;
use std::path::Path;

use common::Scratch;
use errconst::appendix::{Format, Options, Source, appendix};
use serde_json::Value;

const FORMATS: [Format; 4] = [Format::Latex, Format::Typst, Format::Markdown, Format::Html];
const AWKWARD: &str = "a_b 5% $(x) `y` \\z <b> & #1 'q' \"r\" é";

/// The certificate of a command whose arguments are parted by spaces, with `_` for a space.
fn certificate(command: &str) -> Value {
    let words: Vec<String> = command.split(' ').map(|word| word.replace('_', " ")).collect();
    Scratch::new().certificate(&words.iter().map(String::as_str).collect::<Vec<_>>())
}

fn small_table() -> Value {
    certificate("table --theta 90deg --constants C0 --digits 3")
}

fn files(certificates: &[(&str, &Value)], format: Format, title: &str) -> BTreeMap<String, String> {
    let sources: Vec<_> = certificates.iter().map(|(name, it)| Source::new(name, it.to_string())).collect();
    let mut options = Options::default();
    (options.format, options.title) = (format, title.into());
    let text = |(name, bytes): (&str, &[u8])| (name.to_owned(), str::from_utf8(bytes).unwrap().to_owned());
    appendix(&sources, &options).unwrap().files().map(text).collect()
}

fn markdown(certificate: &Value) -> String {
    files(&[("it.cert", certificate)], Format::Markdown, "Results").remove("appendix.md").unwrap()
}

/// Every file under a folder, by its relative path.
fn contents(folder: impl AsRef<Path>) -> BTreeMap<String, Vec<u8>> {
    let mut found = BTreeMap::new();
    for entry in folder.as_ref().read_dir().unwrap().map(Result::unwrap) {
        let (name, path) = (entry.file_name().into_string().unwrap(), entry.path());
        if path.is_dir() {
            found.insert(format!("{name}/"), Vec::new());
            found.extend(contents(path).into_iter().map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)));
        } else {
            found.insert(name, std::fs::read(path).unwrap());
        }
    }
    found
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in:\n{text}"));
}
