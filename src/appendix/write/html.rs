//! One page that loads nothing: formulas are MathML, and figures inline SVG.

use super::math;
use crate::appendix::document::{Block, Document};
use crate::appendix::text::{Span, spans};
use crate::report::escape::xml;

const STYLE: &str =
    "body { font: 17px/1.45 'Latin Modern Roman', 'STIX Two Text', Cambria, Georgia, serif; color: #111;
  background: white; max-width: 42em; margin: 3em auto; padding: 0 1em; }
h1 { font-size: 1.5em; } h2 { font-size: 1.2em; margin-top: 1.8em; }
math { font-family: 'Latin Modern Math', 'STIX Two Math', 'Cambria Math', math; font-style: normal; }
math[display=block] { margin: 0.6em 0; padding: 0.2em 0; overflow: auto hidden; }
code { font-size: 0.82em; font-style: normal; overflow-wrap: anywhere; }
.whole { white-space: nowrap; }
pre { margin-left: 2em; overflow-x: auto; }
a { color: #14468c; text-decoration: none; }
.statement { font-style: italic; margin-top: 1.4em; } .head { font-style: normal; }
.proof::after { content: '□'; float: right; }
figure { margin: 1.5em 0; text-align: center; font-size: 0.92em; overflow-x: auto; break-inside: avoid; }
figcaption { margin: 0.4em 0; } svg { max-width: 100%; height: auto; }
table { margin: auto; border-collapse: collapse; border-block: 1.5px solid; text-align: left; }
th { border-bottom: 0.5px solid; font-weight: normal; } th, td { padding: 0.15em 0.6em; }
";

pub(super) fn page(document: &Document) -> String {
    let title = xml(&document.title);
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>\n"
    );
    document.blocks.iter().for_each(|it| page += &(block(document, it) + "\n"));
    page += "<h2>References</h2>\n<ol>\n";
    for work in &document.works {
        let [before, after] = work.around_title().map(|text| xml(&text));
        page +=
            &format!("<li id=\"cite-{}\">{before}<cite>{}</cite>{after}</li>\n", work.key, xml(work.title));
    }
    page + "</ol>\n</body>\n</html>\n"
}

fn inline(document: &Document, text: &str) -> String {
    let span = |span| match span {
        Span::Words(words) => xml(&words),
        Span::Code(text) => format!("<code>{}</code>", xml(&text)),
        Span::Math(tex) => format!("<math>{}</math>", math::mathml(&tex)),
        Span::Display(tex) => format!("<math display=\"block\">{}</math>", math::mathml(&tex)),
        Span::Citation(key) => format!("[<a href=\"#cite-{key}\">{}</a>]", document.citation(&key)),
        Span::Reference(key) => format!("<a href=\"#{key}\">{}</a>", document.name(&key)),
        Span::Break => "<br>".into(),
    };
    let mut html = String::new();
    for mut part in spans(text).into_iter().map(span) {
        // A browser would break the line between a formula and its comma.
        let is_inline = |start: &usize| html.ends_with("</math>") && html[*start..].starts_with("<math>");
        if let Some(start) =
            html.rfind("<math").filter(is_inline).filter(|_| part.starts_with([',', '.', ';', ')']))
        {
            html.insert_str(start, "<span class=\"whole\">");
            part.insert_str(1, "</span>");
        }
        html += &part;
    }
    html
}

fn block(document: &Document, it: &Block) -> String {
    let text = |text: &String| inline(document, text);
    let each = |tag: &str, items: &[String]| {
        items.iter().map(|item| format!("<{tag}>{}</{tag}>", text(item))).collect::<String>()
    };
    let caption =
        |key: &str, caption| format!("<figcaption>{}: {}</figcaption>", document.name(key), text(caption));
    match it {
        Block::Heading(heading) => format!("<h2>{}</h2>", text(heading)),
        Block::Paragraph(paragraph) => format!("<p>{}</p>", text(paragraph)),
        Block::List(items) => format!("<ul>{}</ul>", each("li", items)),
        Block::Commands(lines) => format!(
            "<pre><code>{}</code></pre>",
            lines.iter().map(|line| xml(line) + "\n").collect::<String>()
        ),
        Block::Statement { label, title, body } => {
            let head = format!(
                "<p><span class=\"head\"><b>{}</b> ({}).</span> ",
                document.name(&label.key),
                text(title)
            );
            let body: String = body.iter().map(|it| block(document, it) + "\n").collect();
            format!("<div class=\"statement\" id=\"{}\">{}</div>", label.key, body.replacen("<p>", &head, 1))
        }
        Block::Proof(proof) => format!("<p class=\"proof\"><i>Proof.</i> {}</p>", text(proof)),
        Block::Table { label, caption: words, rows } => {
            let row = |(index, row): (usize, &Vec<String>)| {
                format!("<tr>{}</tr>\n", each(if index == 0 { "th" } else { "td" }, row))
            };
            let rows: String = rows.iter().enumerate().map(row).collect();
            format!(
                "<figure id=\"{}\">{}\n<table>\n{rows}</table></figure>",
                label.key,
                caption(&label.key, words)
            )
        }
        Block::Figure { label, caption: words, drawing } => {
            let svg = drawing.svg(&document.name(&label.key)).0;
            format!("<figure id=\"{}\">{svg}{}</figure>", label.key, caption(&label.key, words))
        }
    }
}
