//! The appendix, before it has a format. Its strings are in the markup of [`super::text`].

use std::collections::BTreeMap;

use super::drawing::Drawing;
use super::text::{Span, spans};
use super::works::{WORKS, Work};

pub(super) enum Block {
    Heading(String),
    Paragraph(String),
    List(Vec<String>),
    /// Lines to type.
    Commands(Vec<String>),
    /// A proposition or a lemma, of paragraphs and lists.
    Statement {
        label: Label,
        title: String,
        body: Vec<Block>,
    },
    Proof(String),
    /// The first row is the header.
    Table {
        label: Label,
        caption: String,
        rows: Vec<Vec<String>>,
    },
    Figure {
        label: Label,
        caption: String,
        drawing: Drawing,
    },
}

/// What is numbered: `Proposition`, `Lemma`, `Table` or `Figure`, and a key of ASCII letters, digits and dashes.
#[derive(Clone)]
pub(super) struct Label {
    pub noun: &'static str,
    pub key: String,
}

impl Block {
    pub fn label(&self) -> Option<&Label> {
        match self {
            Self::Statement { label, .. } | Self::Table { label, .. } | Self::Figure { label, .. } => {
                Some(label)
            }
            _ => None,
        }
    }

    /// Everything that may cite or refer.
    pub fn spans(&self) -> Vec<Span> {
        match self {
            Self::Paragraph(text) | Self::Proof(text) => spans(text),
            Self::Table { caption, .. } | Self::Figure { caption, .. } => spans(caption),
            Self::List(items) => items.iter().flat_map(|item| spans(item)).collect(),
            Self::Statement { title, body, .. } => {
                spans(title).into_iter().chain(body.iter().flat_map(Self::spans)).collect()
            }
            Self::Heading(_) | Self::Commands(_) => Vec::new(),
        }
    }
}

/// An enclosure that the author can quote by its key.
pub(super) struct Bound {
    pub key: String,
    pub lo: String,
    pub hi: String,
}

pub(super) struct Document {
    /// Plain text.
    pub title: String,
    pub blocks: Vec<Block>,
    pub bounds: Vec<Bound>,
    /// Those that are cited, in the order of the alphabet.
    pub works: Vec<&'static Work>,
    numbers: BTreeMap<String, (&'static str, usize)>,
}

impl Document {
    pub fn new(title: String, blocks: Vec<Block>, bounds: Vec<Bound>) -> Self {
        let (mut counts, mut numbers) = (BTreeMap::new(), BTreeMap::new());
        for Label { noun, key } in blocks.iter().filter_map(Block::label) {
            let count = counts.entry(noun).and_modify(|count| *count += 1).or_insert(1);
            numbers.insert(key.clone(), (*noun, *count));
        }
        let spans: Vec<Span> = blocks.iter().flat_map(Block::spans).collect();
        let works = WORKS.iter().filter(|work| spans.contains(&Span::Citation(work.key.into()))).collect();
        Self { title, blocks, bounds, works, numbers }
    }

    pub fn noun(&self, key: &str) -> &'static str {
        self.numbers.get(key).map_or("??", |(noun, _)| noun)
    }

    /// Such as `Lemma A.2`, for formats that do not count by themselves.
    pub fn name(&self, key: &str) -> String {
        self.numbers.get(key).map_or("??".into(), |(noun, number)| format!("{noun}\u{a0}A.{number}"))
    }

    pub fn citation(&self, key: &str) -> String {
        self.works
            .iter()
            .position(|work| work.key == key)
            .map_or("??".into(), |index| (index + 1).to_string())
    }
}
