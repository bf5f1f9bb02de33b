//! A fragment, its wrapper and the macros. Nothing needs a package.

use super::math;
use crate::appendix::document::{Block, Document, Label};
use crate::appendix::formula::decimal;
use crate::appendix::text::{Span, spans};

const WRAPPER: &str = r#"// Compile with `typst compile main.typ`.
#set page(paper: "a4", margin: (x: 33mm, y: 30mm), numbering: "1")
#set text(font: "New Computer Modern", size: 10pt)
#set par(justify: true)
#show heading: set block(above: 1.6em, below: 1em)
#include "appendix.typ"
"#;

const FRAGMENT: &str = r#"// To #include in a paper.
#set heading(numbering: none)
#set figure(numbering: none)
#show figure: set block(above: 1.4em, below: 1.4em)
#show figure.where(kind: table): set figure.caption(position: top)
#set table(stroke: none, align: left, inset: (x: 5pt, y: 3.5pt))
#show table: set text(size: 0.9em)
#show table: set par(justify: false)
"#;

const MACROS: &str = r#"// #import "bounds.typ": lo, hi, enclosure
// and then write #hi("key"). An unknown key is an error.
"#;

pub(super) fn files(document: &Document) -> Vec<(String, String)> {
    let mut text = format!("{FRAGMENT}\n= A #h(0.8em) {}\n\n", words(&document.title));
    let mut sections = 0;
    for it in &document.blocks {
        if let Block::Heading(heading) = it {
            sections += 1;
            text += &format!("== A.{sections} #h(0.8em) {}", inline(document, heading));
        }
        text += &(block(document, it) + "\n\n");
    }
    text += "= References\n\n#grid(columns: (auto, 1fr), column-gutter: 0.6em, row-gutter: 1em,\n";
    for (index, work) in document.works.iter().enumerate() {
        let [before, after] = work.around_title().map(|text| words(&text));
        text += &format!(
            "  [\\[{}\\] <errconst:cite-{}>], [{before}#emph[{}];{after}],\n",
            index + 1,
            work.key,
            words(work.title)
        );
    }
    let files =
        [("main.typ", WRAPPER.into()), ("appendix.typ", text + ")\n"), ("bounds.typ", macros(document))];
    files.map(|(name, text)| (name.to_owned(), text)).into_iter().chain(super::figures(document)).collect()
}

fn macros(document: &Document) -> String {
    let mut text = format!("{MACROS}#let bounds = (:\n");
    for bound in &document.bounds {
        let [lo, hi] = [&bound.lo, &bound.hi].map(|end| math::typst(&decimal(end)));
        text += &format!("  \"{}\": (${lo}$, ${hi}$),\n", bound.key);
    }
    text + ")\n#let lo(key) = bounds.at(key).first()\n#let hi(key) = bounds.at(key).last()\n\
            #let enclosure(key) = $[#lo(key), #hi(key)]$\n"
}

fn words(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        // A point is special only after a number that starts a line, or after another point.
        let is_marked =
            c == '.' && (escaped.ends_with('.') || escaped.trim_start().chars().all(|c| c.is_ascii_digit()));
        if is_marked || "\\#$*_`<>@[]~/=-+\"';".contains(c) {
            escaped.push('\\');
        }
        escaped.push(if c.is_whitespace() && c != '\u{a0}' { ' ' } else { c });
    }
    escaped
}

fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

fn inline(document: &Document, text: &str) -> String {
    let span = |span| match span {
        Span::Words(text) => words(&text),
        Span::Code(text) => format!("#text(style: \"normal\", raw({}));", string(&text)),
        Span::Math(tex) => format!("${}$", math::typst(&tex)),
        Span::Display(tex) => format!("$ {} $", math::typst(&tex)),
        Span::Citation(key) => format!("#link(<errconst:cite-{key}>)[\\[{}\\]];", document.citation(&key)),
        Span::Reference(key) => format!("#link(<errconst:{key}>)[{}];", document.name(&key)),
        Span::Break => "#linebreak();".into(),
    };
    spans(text).into_iter().map(span).collect()
}

fn block(document: &Document, it: &Block) -> String {
    let text = |text: &String| inline(document, text);
    let figure = |Label { key, .. }: &Label, caption, body: String| {
        format!("#figure(caption: [{}: {}], {body}) <errconst:{key}>", document.name(key), text(caption))
    };
    match it {
        Block::Heading(_) => String::new(),
        Block::Paragraph(paragraph) => text(paragraph),
        Block::List(items) => format!(
            "#list(indent: 1em,\n{})",
            items.iter().map(|item| format!("  [{}],\n", text(item))).collect::<String>()
        ),
        Block::Commands(lines) => format!("#pad(left: 2em, raw(block: true, {}))", string(&lines.join("\n"))),
        Block::Statement { label: Label { key, .. }, title, body } => {
            let body = body.iter().map(|it| block(document, it)).collect::<Vec<_>>().join("\n\n");
            let head = format!("*{}* ({})*.*", document.name(key), text(title));
            format!(
                "#block(width: 100%, above: 1.5em)[{head} #set text(style: \"italic\")\n{body}] <errconst:{key}>"
            )
        }
        Block::Proof(proof) => format!("_Proof._ {} #h(1fr) $square$", text(proof)),
        Block::Table { label, caption, rows } => {
            let line = |row: &Vec<String>| {
                format!("  {}\n", row.iter().map(|cell| format!("[{}],", text(cell))).collect::<String>())
            };
            let mut lines: Vec<String> = rows.iter().map(line).collect();
            lines.insert(1, "  table.hline(stroke: 0.4pt),\n".into());
            let rule = "table.hline(stroke: 0.8pt)";
            figure(
                label,
                caption,
                format!("table(columns: {}, {rule},\n{}  {rule})", rows[0].len(), lines.concat()),
            )
        }
        Block::Figure { label, caption, drawing } => figure(
            label,
            caption,
            format!("image(\"figures/{}.svg\", width: {:.0}pt)", label.key, drawing.svg("").1),
        ),
    }
}
