//! The names of files in the folder, and the keys by which an author quotes bounds.

use std::collections::BTreeSet;

use serde_json::Value;

use super::document::Bound;

/// Names that are in use, without their case, which some file systems ignore.
#[derive(Default)]
pub(super) struct Taken(BTreeSet<String>);

fn stem_and_extension(name: &str) -> (&str, &str) {
    name.split_at(name.rfind('.').filter(|&dot| dot > 0).unwrap_or(name.len()))
}

impl Taken {
    fn first_free(&mut self, stem: &str, extension: &str) -> String {
        let candidate = |number| {
            if number == 1 { format!("{stem}{extension}") } else { format!("{stem}-{number}{extension}") }
        };
        (1..).map(candidate).find(|name| self.0.insert(name.to_lowercase())).unwrap_or_default()
    }

    /// The name itself, as long as it is new, on one line, and no path.
    pub fn file(&mut self, name: &str) -> String {
        let name = crate::report::escape::line(name).replace('/', "_");
        let (stem, extension) =
            stem_and_extension(if name.trim_matches('.').is_empty() { "file" } else { &name });
        self.first_free(stem, extension)
    }

    /// The ASCII letters and digits of the stem, with dashes between their runs.
    pub fn key(&mut self, name: &str) -> String {
        let runs = stem_and_extension(name)
            .0
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|run| !run.is_empty());
        let key: String = runs.collect::<Vec<_>>().join("-").chars().take(60).collect();
        self.first_free(if key.is_empty() { "result" } else { &key }, "")
    }
}

/// Each enclosure of a result, under its path in the JSON, without the steps that say nothing.
pub(super) fn bounds(key: &str, claims: &Value) -> Vec<Bound> {
    match claims {
        Value::Object(members) => match (claims["lo"].as_str(), claims["hi"].as_str()) {
            (Some(lo), Some(hi)) => vec![Bound { key: key.into(), lo: lo.into(), hi: hi.into() }],
            _ => {
                let member = |(name, value): (&String, &Value)| match name.as_str() {
                    // The values of a paper's formulas need not be bounds.
                    "published" => Vec::new(),
                    "rows" | "constants" | "methods" | "estimates" => bounds(key, value),
                    _ => bounds(&format!("{key}.{name}"), value),
                };
                members.iter().flat_map(member).collect()
            }
        },
        Value::Array(rows) if rows.len() == 1 => bounds(key, &rows[0]),
        Value::Array(rows) => {
            (1..).zip(rows).flat_map(|(number, row)| bounds(&format!("{key}.{number}"), row)).collect()
        }
        _ => Vec::new(),
    }
}
