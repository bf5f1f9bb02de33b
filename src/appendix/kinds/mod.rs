//! One file for each kind of certificate, which turns it into a proposition.

mod constants;
mod domain;
mod element;
mod mesh;
mod modulus;
mod sketch;
mod solve;
mod sup;
mod table;

use serde_json::Value;

use super::Verified;
use super::document::{Block, Label};
use super::drawing::Drawing;
use super::formula::end;
use super::text::{code, words};
use crate::constants::Constant;
use crate::{Error, Result};
pub(super) use constants::notation;

/// What has been said of one certificate so far.
pub(super) struct Proposition<'a> {
    result: &'a Verified<'a>,
    body: Vec<Block>,
    proof: Vec<String>,
    /// Its tables and figures.
    exhibits: Vec<Block>,
    /// The constants of a triangle that it, or its lemmas, mention.
    pub constants: Vec<Constant>,
}

/// The marks of a hypothesis that no check can prove, which so belongs in the statement.
const ASSUMED: [&str; 4] = [" taken ", " assumed ", "cannot prove", "At the tip of a cusp"];
/// The marks of a hypothesis that the statement has already.
const SAID: [&str; 3] = ["each given Mk", "is the least Dirichlet energy", "f is shifted by"];
/// The marks of a note for the program's user, or of one that the statement has already.
const NOISE: [&str; 8] = [
    " left out",
    " --",
    " has no bound of ",
    " is incomplete",
    "digits are proved",
    "wider than",
    "plus a shift",
    "the straight triangles of",
];
/// A table has at most this many rows, so that it fits a page.
const ROWS: usize = 32;
/// Two ends that are longer than this together go on two lines.
const LONGEST_ENDS: usize = 56;

impl<'a> Proposition<'a> {
    pub fn of(result: &'a Verified<'a>) -> Result<Self> {
        let (body, proof, exhibits, constants) = Default::default();
        let mut proposition = Self { result, body, proof, exhibits, constants };
        let describe = match result.certificate.kind() {
            "table" => table::describe,
            "sup" => sup::describe,
            "mesh" => mesh::describe,
            "element" => element::describe,
            "solve" | "curved" => solve::describe,
            "modulus" => modulus::describe,
            other => {
                return Err(Error::input(format!("the appendix cannot describe a certificate of `{other}`")));
            }
        };
        describe(&mut proposition, &result.problem, &result.claims);
        Ok(proposition)
    }

    pub fn blocks(mut self) -> Vec<Block> {
        let [hypotheses, notes] = ["hypotheses", "notes"].map(|key| items(&self.result.claims[key]));
        let sentences = |list: Vec<&Value>| list.into_iter().map(sentence).collect::<Vec<_>>().join(" ");
        let has = |sentence: &Value, parts: &[&str]| parts.iter().any(|part| text(sentence).contains(part));
        let (assumed, checked): (Vec<_>, Vec<_>) =
            hypotheses.iter().filter(|it| !has(it, &SAID)).partition(|it| has(it, &ASSUMED));
        if !assumed.is_empty() {
            self.say(sentences(assumed));
        }
        if !checked.is_empty() {
            self.proof.insert(0, format!("The check proves the hypotheses first. {}", sentences(checked)));
        }
        let label = Label { noun: "Proposition", key: self.result.label() };
        let statement = Block::Statement { label, title: code(&self.result.name), body: self.body };
        let matters = |note: &&Value| !hypotheses.contains(note) && !has(note, &NOISE);
        let remarks: Vec<&Value> = notes.iter().filter(matters).take(8).collect();
        let remark =
            (!remarks.is_empty()).then(|| Block::Paragraph(format!("Remark. {}", sentences(remarks))));
        [statement, Block::Proof(self.proof.join(" "))]
            .into_iter()
            .chain(remark)
            .chain(self.exhibits)
            .collect()
    }

    /// Goes on with the statement.
    fn say(&mut self, text: impl AsRef<str>) {
        match self.body.last_mut() {
            Some(Block::Paragraph(paragraph)) => *paragraph += &format!(" {}", text.as_ref()),
            _ => self.body.push(Block::Paragraph(text.as_ref().into())),
        }
    }

    fn list(&mut self, items: Vec<String>) {
        self.body.push(Block::List(items));
    }

    fn argue(&mut self, text: impl Into<String>) {
        self.proof.push(text.into());
    }

    fn next_label(&self, noun: &'static str) -> Label {
        Label {
            noun,
            key: format!("{}-{}-{}", noun.to_lowercase(), self.result.key, self.exhibits.len() + 1),
        }
    }

    /// Adds a table, in parts if it is long, and returns a reference to it.
    fn table(&mut self, caption: &str, header: &[String], rows: &[Vec<String>]) -> String {
        let first = self.next_label("Table").key;
        for (part, rows) in
            rows.chunks(rows.len().div_ceil(rows.len().div_ceil(ROWS).max(1)).max(1)).enumerate()
        {
            let caption = format!(
                "{caption} of [#{}]{}.",
                self.result.label(),
                if part > 0 { ", continued" } else { "" }
            );
            let (label, rows) = (self.next_label("Table"), [&[header.to_vec()], rows].concat());
            self.exhibits.push(Block::Table { label, caption, rows });
        }
        if rows.len() > ROWS { format!("[#{first}] and its continuation") } else { format!("[#{first}]") }
    }

    /// A table of named enclosures.
    fn bounds(&mut self, caption: &str, named: &[(String, &Value)]) -> String {
        let ends = |enclosure: &Value| ["lo", "hi"].map(|key| format!("${}$", end(enclosure, key)));
        if named.iter().all(|(_, enclosure)| width(enclosure) <= LONGEST_ENDS) {
            let rows: Vec<_> = named
                .iter()
                .map(|(name, enclosure)| [vec![name.clone()], ends(enclosure).into()].concat())
                .collect();
            return self.table(caption, &["", "lower bound", "upper bound"].map(String::from), &rows);
        }
        let two_rows = |(name, enclosure): &(String, &Value)| {
            let [lo, hi] = ends(enclosure);
            [vec![name.clone(), "lower".into(), lo], vec![String::new(), "upper".into(), hi]]
        };
        self.table(
            caption,
            &["", "", "bound"].map(String::from),
            &named.iter().flat_map(two_rows).collect::<Vec<_>>(),
        )
    }

    fn figure(&mut self, caption: &str, drawing: Option<Drawing>) {
        if let Some(drawing) = drawing.filter(Drawing::is_printable) {
            let caption = caption.replacen("{}", &format!("[#{}]", self.result.label()), 1);
            self.exhibits.push(Block::Figure { label: self.next_label("Figure"), caption, drawing });
        }
    }

    /// Where the reader finds what is too long to print.
    fn input(&self) -> String {
        code(&self.result.input_path())
    }
}

/// The members of an array, and none of anything else.
fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn entries(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// About how many characters the two ends of an enclosure take.
fn width(enclosure: &Value) -> usize {
    ["lo", "hi"]
        .map(|key| text(&enclosure[key]))
        .iter()
        .map(|end| end.len() + 2 * end.matches('e').count())
        .sum()
}

/// A note or a hypothesis, with a full stop, and a capital unless it starts with a symbol or a key.
fn sentence(value: &Value) -> String {
    let text = text(value).trim_end_matches('.');
    let starts_with_word = text
        .split(' ')
        .next()
        .is_some_and(|word| word.len() > 1 && word.bytes().all(|c| c.is_ascii_lowercase()));
    let (first, rest) = text.split_at(usize::from(starts_with_word));
    let word = |word: &str| if matches!(word, "f" | "k" | "u") { format!("${word}$") } else { words(word) };
    let sentence =
        format!("{}{rest}.", first.to_uppercase()).split(' ').map(word).collect::<Vec<_>>().join(" ");
    sentence.replace("$u$ = 0", "$u = 0$").replace("$f$ and", "The load $f$ and")
}
