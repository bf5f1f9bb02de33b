//! The certificates that each release stored, in `tests/stored/`.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde_json::Value;

use crate::{Certificate, kinds};

fn entries(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored").join(folder);
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// Those of this release must also come out to the last digit, with either kind of interval. That
/// catches a term dropped from a bound, which a looser true bound would hide.
#[test]
fn stored_certificates_still_verify() {
    let paths: Vec<_> = entries("").iter().filter(|path| path.is_dir()).flat_map(entries).collect();
    assert!(paths.len() >= 30);
    paths.par_iter().for_each(|path| {
        let proved = Certificate::read(path).and_then(|certificate| kinds::proved(&certificate));
        let mut proved = proved.unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        if path.parent().unwrap().ends_with(env!("CARGO_PKG_VERSION")) {
            let mut stored: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
            for result in [&mut proved, &mut stored["claims"]] {
                result.as_object_mut().unwrap().retain(|key, _| key != "notes" && key != "hypotheses");
            }
            assert_eq!(proved, stored["claims"], "{}", path.display());
        }
    });
}
