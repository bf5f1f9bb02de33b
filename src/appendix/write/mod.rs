//! One file for each format.

mod html;
mod latex;
mod markdown;
mod math;
mod typst;

use super::Format;
use super::document::Document;

/// The path and the text of each file. The first is the one to compile or open.
pub(super) fn files(document: &Document, format: Format) -> Vec<(String, String)> {
    match format {
        Format::Latex => latex::files(document),
        Format::Typst => typst::files(document),
        Format::Markdown => markdown::files(document),
        Format::Html => vec![("appendix.html".into(), html::page(document))],
    }
}

/// The figures as files, for the formats that link to them.
fn figures(document: &Document) -> impl Iterator<Item = (String, String)> {
    document.blocks.iter().filter_map(|block| match block {
        super::document::Block::Figure { label, drawing, .. } => {
            Some((format!("figures/{}.svg", label.key), drawing.svg(&document.name(&label.key)).0))
        }
        _ => None,
    })
}
