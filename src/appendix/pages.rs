//! The pages of `proofs/`, of which the folder has those that the appendix cites.

use super::document::{Block, Document};
use super::text::Span;

macro_rules! pages {
    ($($name:literal)*) => {
        &[$((concat!($name, ".md"), include_str!(concat!("../../proofs/", $name, ".md")))),*]
    };
}

const PAGES: &[(&str, &str)] = pages!(
    "convex" "curved" "curves" "eigenvalues" "element" "fortin" "hypercircle" "lifts" "modulus" "needle"
    "quadrature" "rounding" "shapes" "tiling"
);

/// The path and the text of each page that is cited, or that a cited one links to.
pub(super) fn cited(document: &Document) -> Vec<(String, String)> {
    let spans: Vec<Span> = document.blocks.iter().flat_map(Block::spans).collect();
    let (mut wanted, mut rest): (Vec<_>, Vec<_>) =
        PAGES.iter().partition(|(name, _)| spans.contains(&Span::Code(format!("proofs/{name}"))));
    let mut files = Vec::new();
    while let Some((name, text)) = wanted.pop() {
        files.push((format!("proofs/{name}"), text.to_string()));
        wanted.extend(rest.extract_if(.., |(other, _)| text.contains(&format!("]({other}"))));
    }
    files.sort();
    files
}
