//! The markup in which the appendix is composed, whatever its format.
//!
//! `$TeX$` and `$$TeX$$` are formulas, `` `text` `` is code, `[@key]` cites a work, `[#key]` names a
//! lemma, table or figure, and a line feed breaks the line. A backslash makes the next character plain.

use crate::report::escape;

#[derive(Debug, PartialEq)]
pub(super) enum Span {
    Words(String),
    Code(String),
    Math(String),
    Display(String),
    Citation(String),
    Reference(String),
    Break,
}

/// Markup for words that are not ours.
pub(super) fn words(text: &str) -> String {
    let mut plain = String::new();
    for c in escape::line(text).chars() {
        if "\\$`[".contains(c) {
            plain.push('\\');
        }
        plain.push(c);
    }
    plain
}

/// Markup for the name of a file, a command or a key.
pub(super) fn code(text: &str) -> String {
    format!("`{}`", words(text))
}

/// `a`, `a and b`, or `a, b and c`.
pub(super) fn series(items: impl IntoIterator<Item = impl Into<String>>) -> String {
    let mut items: Vec<String> = items.into_iter().map(Into::into).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Takes plain characters up to where `ends` says so.
fn take_plain(rest: &mut &str, ends: impl Fn(&str) -> bool) -> String {
    let mut plain = String::new();
    while !rest.is_empty() && !ends(rest) {
        let mut chars = rest.strip_prefix('\\').unwrap_or(rest).chars();
        plain.extend(chars.next());
        *rest = chars.as_str();
    }
    plain
}

pub(super) fn spans(mut rest: &str) -> Vec<Span> {
    type Make = fn(String) -> Span;
    const BRACKETS: [(&str, &str, Make); 4] = [
        ("$$", "$$", Span::Display),
        ("$", "$", Span::Math),
        ("[@", "]", Span::Citation),
        ("[#", "]", Span::Reference),
    ];
    let bracket = |text: &str| BRACKETS.into_iter().find(|(open, ..)| text.starts_with(open));
    let mut spans = Vec::new();
    while !rest.is_empty() {
        if let Some((open, close, make)) = bracket(rest) {
            let inner = &rest[open.len()..];
            let (inner, after) = inner.split_once(close).unwrap_or((inner, ""));
            spans.push(make(inner.trim().into()));
            rest = after;
        } else if let Some(after) = rest.strip_prefix('`') {
            rest = after;
            spans.push(Span::Code(take_plain(&mut rest, |text| text.starts_with('`'))));
            rest = rest.strip_prefix('`').unwrap_or(rest);
        } else if let Some(after) = rest.strip_prefix('\n') {
            spans.push(Span::Break);
            rest = after;
        } else {
            let ends = |text: &str| text.starts_with(['`', '\n']) || bracket(text).is_some();
            spans.push(Span::Words(take_plain(&mut rest, ends)));
        }
    }
    spans
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn foreign_words_are_never_markup() {
        let foreign = "a$b$ `c` [@d] [#e] \\";
        let markup = format!("{}{} $x$[@f]", words(foreign), code(foreign));
        let expected = [
            Span::Words(foreign.into()),
            Span::Code(foreign.into()),
            Span::Words(" ".into()),
            Span::Math("x".into()),
            Span::Citation("f".into()),
        ];
        assert_eq!(spans(&markup), expected);
    }
}
