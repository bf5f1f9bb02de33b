//! The side that proves never names the side that searches.

use crate::{root, texts};

const SEARCHES: [&str; 4] = ["search", "mesher", "sparse", "faer"];

/// The first line of code, before the tests, that names a search.
fn offence(source: &str) -> Option<&str> {
    let code = source.split("#[cfg(test)]\nmod ").next()?.lines();
    code.filter(|line| !line.trim_start().starts_with("//")).find(|line| {
        SEARCHES.iter().any(|name| line.contains(&format!("{name}::")) || line.contains(&format!("::{name}")))
            || line.contains("curved::mesh")
    })
}

#[test]
fn no_check_names_a_search() {
    let mut read = 0;
    for (path, source) in texts("src", "rs") {
        let path = path.strip_prefix(root()).unwrap();
        let proves = path.iter().any(|part| {
            ["arith", "expr", "geometry", "certificate", "check"].iter().any(|name| part == *name)
        });
        if proves && !path.iter().any(|part| part == "tests" || part == "tests.rs") {
            assert_eq!(offence(&source), None, "in {}", path.display());
            read += 1;
        }
    }
    assert!(read > 100);
    assert!(offence("use super::super::search::Guess;").is_some());
}
