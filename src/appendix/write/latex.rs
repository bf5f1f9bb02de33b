//! A fragment, its wrapper, a BibTeX file and the macros.

use crate::appendix::document::{Block, Document, Label};
use crate::appendix::drawing::{Drawing, Lettering};
use crate::appendix::formula::decimal;
use crate::appendix::text::{Span, spans};
use crate::appendix::works::Work;
use crate::report::escape;

const WRAPPER: &str = r"% Compile with pdflatex, twice.
\documentclass[a4paper]{article}
\usepackage{amsmath,amssymb,amsthm,booktabs,tikz}
\usepackage[hmargin=33mm,vmargin=30mm]{geometry}
\numberwithin{table}{section}
\numberwithin{figure}{section}
\input{bounds}
\begin{document}
\appendix
\input{appendix}
";

// Tables and figures stay where they stand: a long sweep would overrun LaTeX's queue of floats.
const FRAGMENT: &str = r"% To \input after \appendix. It needs amsmath, amssymb, booktabs and tikz, and cites references.bib.
\newtheorem{errconstProposition}{Proposition}[section]
\newtheorem{errconstLemma}{Lemma}[section]
\newenvironment{errconstProof}{\par\noindent\emph{Proof.} \ignorespaces}
  {\unskip\nobreak\hfill\penalty50\hbox{}\nobreak\hfill$\square$\par\medskip}
\newenvironment{errconstPlaced}[1]
  {\par\medskip\noindent\begin{minipage}{\linewidth}\centering\small\expandafter\def\csname @captype\endcsname{#1}}
  {\end{minipage}\par\medskip}
\begingroup\emergencystretch=3em \renewcommand*{\arraystretch}{1.15}
";

const MACROS: &str = r"% To \input in the preamble. Each bound has a key, for
%   \errconstlo{key}, \errconsthi{key} and \errconstrange{key},
% in text or in a formula. An unknown key is an error.
\newcommand*{\errconstdefine}[3]{\expandafter\def\csname errconst@\detokenize{#1}\endcsname##1{##1{#2}{#3}}}
\DeclareRobustCommand*{\errconstuse}[2]{\ifcsname errconst@\detokenize{#1}\endcsname
  \ensuremath{\csname errconst@\detokenize{#1}\endcsname#2}%
  \else\PackageError{errconst}{No bound has the key \detokenize{#1}}{See bounds.tex.}\fi}
\newcommand*{\errconstfirst}[2]{#1}
\newcommand*{\errconstsecond}[2]{#2}
\newcommand*{\errconstboth}[2]{[#1,\,#2]}
\DeclareRobustCommand*{\errconstlo}[1]{\errconstuse{#1}\errconstfirst}
\DeclareRobustCommand*{\errconsthi}[1]{\errconstuse{#1}\errconstsecond}
\DeclareRobustCommand*{\errconstrange}[1]{\errconstuse{#1}\errconstboth}
";

pub(super) fn files(document: &Document) -> Vec<(String, String)> {
    let item = |work: &&Work| {
        let [before, after] = work.around_title().map(|text| escape::latex(&text).replace(". ", ".\\ "));
        format!("\\bibitem{{errconst:{}}} {before}\\emph{{{}}}{after}\n", work.key, escape::latex(work.title))
    };
    let items: String = document.works.iter().map(item).collect();
    let wrapper = format!(
        "{WRAPPER}\\begin{{thebibliography}}{{99}}\n{items}\\end{{thebibliography}}\n\\end{{document}}\n"
    );
    let (title, body) = (escape::latex(&document.title), blocks(document, &document.blocks));
    let mut macros = MACROS.to_owned();
    for bound in &document.bounds {
        macros += &format!(
            "\\errconstdefine{{{}}}{{{}}}{{{}}}\n",
            bound.key,
            decimal(&bound.lo),
            decimal(&bound.hi)
        );
    }
    vec![
        ("main.tex".into(), wrapper),
        (
            "appendix.tex".into(),
            format!(
                "{FRAGMENT}\n\\section{{{title}}}\\label{{errconst:appendix}}\n\n{body}\n\\par\\endgroup\n"
            ),
        ),
        ("bounds.tex".into(), macros),
        ("references.bib".into(), document.works.iter().map(|work| bibtex(work)).collect()),
    ]
}

fn bibtex(work: &Work) -> String {
    // BibTeX abbreviates and sorts by bytes, so accents must be commands.
    const ACCENTS: [(&str, &str); 9] = [
        ("á", "{\\'a}"),
        ("é", "{\\'e}"),
        ("í", "{\\'\\i}"),
        ("è", "{\\`e}"),
        ("ř", "{\\v r}"),
        ("š", "{\\v s}"),
        ("ž", "{\\v z}"),
        ("Ž", "{\\v Z}"),
        ("–", "--"),
    ];
    let (kind, fields) = work.fields();
    let field = |(name, value): (&str, String)| {
        let value =
            ACCENTS.iter().fold(value.replace('’', "'"), |value, (from, to)| value.replace(from, to));
        if name == "title" {
            format!("  title = {{{{{value}}}}},\n")
        } else {
            format!("  {name} = {{{value}}},\n")
        }
    };
    format!("@{kind}{{errconst:{},\n{}}}\n\n", work.key, fields.into_iter().map(field).collect::<String>())
}

/// In a typewriter font, where the usual commands would borrow glyphs from other fonts.
fn code(text: &str) -> String {
    let (mut tex, mut unbroken) = (String::new(), 0);
    for c in text.chars() {
        tex += &match c {
            '\\' | '{' | '}' | '_' | '^' | '~' | '<' | '>' | '|' | '"' | '$' => {
                format!("\\symbol{{{}}}", u32::from(c))
            }
            '\'' => "\\textquotesingle{}".into(),
            ' ' => "\\ ".into(),
            _ => escape::latex(&c.to_string()),
        };
        unbroken = if c == ' ' { 0 } else { unbroken + 1 };
        if c == '/' || unbroken > if "-_".contains(c) { 12 } else { 64 } {
            tex += "\\allowbreak{}";
            unbroken = 0;
        }
    }
    format!("\\texttt{{{tex}}}")
}

fn inline(document: &Document, text: &str) -> String {
    let span = |span| match span {
        Span::Words(words) => escape::latex(&words),
        Span::Code(text) => format!("\\textup{{{}}}", code(&text)),
        Span::Math(tex) => format!("${tex}$"),
        Span::Display(tex) => format!("\n\\[ {tex} \\]\n"),
        Span::Citation(key) => format!("\\cite{{errconst:{key}}}"),
        Span::Reference(key) => format!("{}~\\ref{{errconst:{key}}}", document.noun(&key)),
        Span::Break => "\\newline\n".into(),
    };
    spans(text)
        .into_iter()
        .map(span)
        .collect::<String>()
        .replace("\n\n", "\n")
        .replace("\n \n", "\n")
        .trim_end()
        .into()
}

fn blocks(document: &Document, list: &[Block]) -> String {
    list.iter().map(|it| block(document, it) + "\n").collect::<Vec<_>>().join("\n")
}

fn block(document: &Document, block: &Block) -> String {
    let text = |text: &String| inline(document, text);
    let environment = |name: &str, argument: &str, body: String| {
        format!("\\begin{{{name}}}{argument}\n{body}\\end{{{name}}}")
    };
    let caption =
        |label: &Label, caption| format!("\\caption{{{}}}\\label{{errconst:{}}}\n", text(caption), label.key);
    match block {
        Block::Heading(heading) => format!("\\subsection{{{}}}", text(heading)),
        Block::Paragraph(paragraph) => text(paragraph),
        Block::List(items) => environment(
            "itemize",
            "\\itemsep=0pt",
            items.iter().map(|item| format!("\\item {}\n", text(item))).collect(),
        ),
        Block::Commands(lines) => environment(
            "quote",
            "\\small\\raggedright",
            lines.iter().map(|line| code(line)).collect::<Vec<_>>().join("\\\\\n") + "\n",
        ),
        Block::Statement { label, title, body } => {
            let head = format!("[{{{}}}]\\label{{errconst:{}}}", text(title), label.key);
            environment(
                &format!("errconst{}", label.noun),
                &head,
                blocks(document, body).replace("\n\n\\begin", "\n\\begin"),
            )
        }
        Block::Proof(proof) => environment("errconstProof", "", text(proof) + "\n"),
        Block::Table { label, caption: words, rows } => {
            let mut lines: Vec<String> = rows
                .iter()
                .map(|row| row.iter().map(text).collect::<Vec<_>>().join(" & ") + " \\\\\n")
                .collect();
            lines.insert(1, "\\midrule\n".into());
            let columns = format!("{{@{{}}{}@{{}}}}", "l".repeat(rows[0].len()));
            let table =
                environment("tabular", &columns, format!("\\toprule\n{}\\bottomrule\n", lines.concat()));
            environment(
                "errconstPlaced",
                "{table}",
                format!("{}\\smallskip\n{table}\n", caption(label, words)),
            )
        }
        Block::Figure { label, caption: words, drawing } => {
            let picture = environment(
                "tikzpicture",
                "[x=1pt,y=1pt,line join=round,font=\\footnotesize]",
                tikz(drawing),
            );
            environment("errconstPlaced", "{figure}", format!("{picture}\n{}", caption(label, words)))
        }
    }
}

fn tikz(drawing: &Drawing) -> String {
    let place = |[x, y]: &[f64; 2]| format!("({x:.1},{y:.1})");
    let mut tex = String::new();
    for (pen, points) in &drawing.lines {
        let ((width, black), path) = (pen.style(), points.iter().map(place).collect::<Vec<_>>().join("--"));
        tex += &format!("\\draw[line width={width}pt,black!{black}] {path};\n");
    }
    drawing.dots.iter().for_each(|dot| tex += &format!("\\fill {} circle[radius=1.5];\n", place(dot)));
    for Lettering { at, text, index } in &drawing.labels {
        let name = match text.parse::<char>() {
            Ok(letter) if letter.is_ascii_alphabetic() => format!("${letter}_{{{index}}}$"),
            _ if text == "αh" => "$\\alpha h$".into(),
            _ => escape::latex(text),
        };
        tex += &format!("\\node at {} {{{name}}};\n", place(at));
    }
    tex
}
