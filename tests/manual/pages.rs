//! The commands in the README and the docs run, and their links lead somewhere.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{files, root, texts};

fn pages() -> Vec<(PathBuf, String)> {
    let readme = root().join("README.md");
    let text = std::fs::read_to_string(&readme).unwrap();
    [vec![(readme, text)], texts("docs", "md"), texts("proofs", "md")].concat()
}

fn between<'a>(text: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(start).skip(1).filter_map(move |rest| Some(rest.split_once(end)?.0))
}

/// Runs the blocks of this language in each page, in a copy of the data, and counts the pages.
fn run_blocks(language: &str) -> usize {
    let folder = Path::new(env!("CARGO_BIN_EXE_errconst")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let mut count = 0;
    for (page, text) in pages() {
        let script: String = between(&text, &format!("```{language}\n"), "```").collect();
        if script.is_empty() {
            continue;
        }
        let scratch = tempfile::tempdir().unwrap();
        std::fs::create_dir_all(scratch.path().join("docs/figures")).unwrap();
        for file in files("data") {
            let copy = scratch.path().join(file.strip_prefix(root()).unwrap());
            std::fs::create_dir_all(copy.parent().unwrap()).unwrap();
            std::fs::copy(file, copy).unwrap();
        }
        let mut shell = Command::new("bash");
        let output = shell.args(["-exc", &script]).env("PATH", &path).current_dir(&scratch).output().unwrap();
        assert!(output.status.success(), "{}: {}", page.display(), String::from_utf8_lossy(&output.stderr));
        count += 1;
    }
    count
}

#[test]
fn the_commands_of_each_page_run() {
    assert!(run_blocks("sh") >= 8);
}

#[test]
#[ignore = "a minute"]
fn the_slow_commands_run_too() {
    assert!(run_blocks("bash") >= 1);
}

#[test]
fn each_link_leads_to_a_file() {
    for (page, text) in pages() {
        let targets = between(&text, "](", ")").chain(between(&text, "src=\"", "\""));
        // Formulas have such brackets too, but no extension in them.
        let names = targets.filter_map(|target| target.split('#').next());
        for name in names.filter(|name| name.contains('.') && !name.contains([' ', '\\'])) {
            assert!(page.with_file_name(name).exists(), "{}: {name}", page.display());
        }
    }
}
