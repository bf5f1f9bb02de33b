//! The lemmas, and the choice of those that an appendix needs.
//!
//! In the Markdown files beside this one, `## key: Title` starts a lemma. Its statement and its proof follow
//! as two paragraphs, in the markup of [`super::text`]. A lemma refers only to earlier ones.

use super::document::{Block, Label};
use super::text::Span;

const SOURCES: [&str; 5] = [
    include_str!("constants.md"),
    include_str!("meshes.md"),
    include_str!("poisson.md"),
    include_str!("element.md"),
    include_str!("modulus.md"),
];

fn read(section: &str) -> Option<[Block; 2]> {
    let (heading, text) = section.split_once('\n')?;
    let ((key, title), (statement, proof)) = (heading.split_once(": ")?, text.split_once("\nProof. ")?);
    let joined = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let (label, body) = (Label { noun: "Lemma", key: key.into() }, vec![Block::Paragraph(joined(statement))]);
    Some([Block::Statement { label, title: title.trim().into(), body }, Block::Proof(joined(proof))])
}

fn all() -> impl DoubleEndedIterator<Item = [Block; 2]> {
    SOURCES.into_iter().flat_map(|source| source.split("## ").collect::<Vec<_>>()).filter_map(read)
}

/// The lemmas to which these blocks refer, with those on which they rest, each with its proof.
pub(super) fn used_by(blocks: &[Block]) -> Vec<Block> {
    let mut spans: Vec<Span> = blocks.iter().flat_map(Block::spans).collect();
    let mut used = Vec::new();
    for lemma in all().rev() {
        if lemma[0].label().is_some_and(|label| spans.contains(&Span::Reference(label.key.clone()))) {
            spans.extend(lemma.iter().flat_map(Block::spans));
            used.push(lemma);
        }
    }
    used.into_iter().rev().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::appendix::document::Document;
    use crate::appendix::{Format, pages, write};

    #[test]
    fn every_lemma_can_be_set_and_finds_what_it_cites() {
        let blocks: Vec<Block> = all().flatten().collect();
        assert_eq!(blocks.len(), 2 * SOURCES.concat().matches("## ").count());
        let document = Document::new(String::new(), blocks, Vec::new());
        let page = &write::files(&document, Format::Html)[0].1;
        assert!(!page.contains("??") && !page.contains("<mtext>\\"), "{page}");
        let copies = pages::cited(&document);
        for span in document.blocks.iter().flat_map(Block::spans) {
            assert!(
                !matches!(&span, Span::Code(path) if copies.iter().all(|copy| copy.0 != *path)),
                "{span:?}"
            );
        }
    }
}
