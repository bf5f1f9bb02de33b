//! Markdown with `$` formulas and pipe tables, as GitHub and Pandoc read it.

use crate::appendix::document::{Block, Document};
use crate::appendix::text::{Span, spans};
use crate::report::escape;

pub(super) fn files(document: &Document) -> Vec<(String, String)> {
    let mut text = format!(
        "# {}\n\n{}\n\n## References\n\n",
        escape::markdown(&document.title),
        blocks(document, &document.blocks)
    );
    for (index, work) in document.works.iter().enumerate() {
        let [before, after] = work.around_title();
        text += &format!("{}. {before}*{}*{after}\n", index + 1, work.title);
    }
    [("appendix.md".to_owned(), text)].into_iter().chain(super::figures(document)).collect()
}

/// A bar would end a cell, and some readers take a backslash before punctuation for their own.
fn math(tex: &str) -> String {
    let pairs = [
        ("\\|", "\\Vert "),
        ("|", "\\vert "),
        ("\\,", "\\thinspace "),
        ("\\{", "\\lbrace "),
        ("\\}", "\\rbrace "),
        ("<", "\\lt "),
        (">", "\\gt "),
    ];
    pairs.iter().fold(tex.to_owned(), |tex, (from, to)| tex.replace(from, to)).trim_end().into()
}

fn code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, pad) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{pad}{text}{pad}{fence}")
}

fn inline(document: &Document, text: &str) -> String {
    let span = |span| match span {
        Span::Words(words) => escape::markdown(&words),
        Span::Code(text) => code(&text),
        Span::Math(tex) => format!("${}$", math(&tex)),
        Span::Display(tex) => format!("\n\n$${}$$\n\n", math(&tex)),
        Span::Citation(key) => format!("\\[{}\\]", document.citation(&key)),
        Span::Reference(key) => document.name(&key),
        Span::Break => "\\\n  ".into(),
    };
    let text: String = spans(text).into_iter().map(span).collect();
    text.split("\n\n").map(str::trim).filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
}

fn blocks(document: &Document, list: &[Block]) -> String {
    list.iter().map(|it| block(document, it)).collect::<Vec<_>>().join("\n\n")
}

fn block(document: &Document, block: &Block) -> String {
    let text = |text: &String| inline(document, text);
    match block {
        Block::Heading(heading) => format!("## {}", text(heading)),
        Block::Paragraph(paragraph) => text(paragraph),
        Block::List(items) => {
            items.iter().map(|item| format!("- {}", text(item))).collect::<Vec<_>>().join("\n")
        }
        Block::Commands(lines) => format!("```sh\n{}\n```", lines.join("\n")),
        Block::Statement { label, title, body } => {
            format!("**{}** ({}). {}", document.name(&label.key), text(title), blocks(document, body))
        }
        Block::Proof(proof) => format!("*Proof.* {} ∎", text(proof)),
        Block::Table { label, caption, rows } => {
            let mut lines: Vec<String> = rows
                .iter()
                .map(|row| format!("| {} |", row.iter().map(text).collect::<Vec<_>>().join(" | ")))
                .collect();
            lines.insert(1, format!("|{}", "---|".repeat(rows[0].len())));
            format!("**{}.** {}\n\n{}", document.name(&label.key), text(caption), lines.join("\n"))
        }
        Block::Figure { label, caption, .. } => {
            let name = document.name(&label.key);
            format!("![{name}](figures/{}.svg)\n\n**{name}.** {}", label.key, text(caption))
        }
    }
}
