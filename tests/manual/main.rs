//! Holds the repository to what it says of itself.

#[path = "../common/mod.rs"]
mod common;
mod help;
mod layers;
mod pages;

use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files below a folder of the repository, in order.
fn files(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        entries.flat_map(|path| if path.is_dir() { files(path) } else { vec![path] }).collect();
    paths.sort();
    paths
}

/// Those with this extension, and their texts.
fn texts(folder: &str, extension: &str) -> Vec<(PathBuf, String)> {
    let paths = files(folder).into_iter().filter(|path| path.extension().is_some_and(|own| own == extension));
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}
