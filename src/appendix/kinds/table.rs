//! The constants of given triangles.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;

use super::constants::enclosed;
use super::{Proposition, items, sketch, text, width};
use crate::appendix::formula::{angle, between, expression, point, range};
use crate::appendix::text::series;
use crate::constants::Constant;

/// The characters in a line of a table.
const LINE: usize = 84;
const MEASURES: [(&str, &str); 3] = [("alpha", "\\alpha"), ("theta", "\\theta"), ("h", "h")];

fn measure(triangle: &Value, key: &str) -> String {
    if key == "theta" { angle(&triangle[key]) } else { expression(&triangle[key]) }
}

fn shape(triangle: &Value, row: &Value) -> String {
    if triangle["vertices"].is_null() {
        return series(MEASURES.map(|(key, symbol)| format!("${symbol} = {}$", measure(triangle, key))));
    }
    let vertex = |label: &Value| point(&triangle["vertices"][label.as_u64().unwrap_or(1) as usize - 1]);
    series(
        ["O", "A", "B"]
            .iter()
            .zip(items(&row["labels"]))
            .map(|(name, label)| format!("${name} = {}$", vertex(label))),
    )
}

pub(super) fn describe(proposition: &mut Proposition, problem: &Value, claims: &Value) {
    let (triangles, rows) = (items(&problem["triangles"]), items(&claims["rows"]));
    let first = enclosed(&claims["rows"][0]["constants"]);
    let constants: Vec<Constant> = first.iter().map(|(constant, _)| *constant).collect();
    if let ([triangle], [row]) = (triangles, rows) {
        proposition.say(format!("Let $T$ be the triangle with {}.", shape(triangle, row)));
        if let [(constant, enclosure)] = first[..]
            && width(enclosure) < 60
        {
            proposition.say(format!("Then $${}.$$", between(&constant.tex(), enclosure)));
        } else {
            let named: Vec<_> = first
                .iter()
                .map(|(constant, enclosure)| (format!("${}$", constant.tex()), *enclosure))
                .collect();
            let table = proposition.bounds("The constants", &named);
            proposition.say(format!("Then its constants obey the bounds of {table}."));
        }
    } else {
        sweep(proposition, triangles, rows, &constants);
    }
    argue(proposition, &constants);
}

fn argue(proposition: &mut Proposition, constants: &[Constant]) {
    #[derive(Deserialize)]
    struct Row {
        constants: BTreeMap<Constant, IgnoredAny>,
    }
    let witness: Vec<Row> = proposition.result.certificate.witness().unwrap_or_default();
    let sources: Vec<Constant> = constants.iter().flat_map(|constant| constant.sources()).collect();
    let with_witness = |wanted| {
        witness.iter().any(|row| sources.iter().any(|source| row.constants.contains_key(source) == wanted))
    };
    if with_witness(true) {
        proposition.argue(
            "For each eigenvalue problem, the certificate holds fluxes for [#gap], which isolate the largest \
             eigenvalues, and functions and fluxes for [#lehmann], which enclose the first.",
        );
    }
    if with_witness(false) {
        proposition.argue("Where the certificate holds no functions, the bounds are a Rayleigh quotient and [#gap] with $n = 1$.");
    }
    proposition.argue_formulas(constants);
}

fn sweep(proposition: &mut Proposition, triangles: &[Value], rows: &[Value], constants: &[Constant]) {
    let is_short =
        |triangle: &Value| MEASURES.iter().all(|(key, _)| (1..=14).contains(&text(&triangle[key]).len()));
    let varies = |key: &str| triangles.iter().any(|triangle| triangle[key] != triangles[0][key]);
    let (varying, fixed): (Vec<_>, Vec<_>) = MEASURES.into_iter().partition(|(key, _)| varies(key));
    let widest = rows
        .iter()
        .flat_map(|row| enclosed(&row["constants"]))
        .map(|(_, enclosure)| width(enclosure))
        .max()
        .unwrap_or(0);
    let longest = |key: &str| triangles.iter().map(|triangle| text(&triangle[key]).len()).max().unwrap_or(0);
    let room = LINE - varying.iter().map(|(key, _)| longest(key).min(14) + 2).sum::<usize>();
    let per_table = room / (widest + 6);
    if varying.is_empty() || per_table == 0 || !triangles.iter().all(is_short) {
        return listed(proposition, triangles, rows);
    }
    let mut tables = Vec::new();
    for group in constants.chunks(per_table) {
        let symbols = varying
            .iter()
            .map(|(_, symbol)| symbol.to_string())
            .chain(group.iter().map(|constant| constant.tex()));
        let line = |(triangle, row): (&Value, &Value)| {
            let ranges = group.iter().map(|constant| range(&row["constants"][constant.name()]));
            varying
                .iter()
                .map(|(key, _)| measure(triangle, key))
                .chain(ranges)
                .map(|tex| format!("${tex}$"))
                .collect()
        };
        let header: Vec<String> = symbols.map(|tex| format!("${tex}$")).collect();
        tables.push(proposition.table(
            "The constants",
            &header,
            &triangles.iter().zip(rows).map(line).collect::<Vec<_>>(),
        ));
    }
    let given = fixed.iter().map(|(key, symbol)| format!("${symbol} = {}$", measure(&triangles[0], key)));
    let listed = format!(
        "{} as in a row of {}",
        series(varying.iter().map(|(_, symbol)| format!("${symbol}$"))),
        series(tables)
    );
    proposition.say(format!(
        "Let $T$ be a triangle with {}. Then its constants lie in the intervals of that row.",
        given.map(|given| given + ", ").collect::<String>()
            + if fixed.is_empty() { "" } else { "and " }
            + &listed
    ));
    if let [(key, _)] = varying[..] {
        proposition.figure(
            "The constants of {}. The lines between the points are not proved.",
            sketch::chart(key, rows),
        );
    }
}

/// For shapes or numbers that are too long for columns.
fn listed(proposition: &mut Proposition, triangles: &[Value], rows: &[Value]) {
    let (mut shapes, mut named) = (Vec::new(), Vec::new());
    for (number, (triangle, row)) in (1..).zip(triangles.iter().zip(rows)) {
        shapes.push(format!("$T_{{{number}}}$, with {}.", shape(triangle, row)));
        let name = |constant: Constant| format!("${}(T_{{{number}}})$", constant.tex());
        named.extend(
            enclosed(&row["constants"]).into_iter().map(|(constant, enclosure)| (name(constant), enclosure)),
        );
    }
    let table = proposition.bounds("The constants", &named);
    proposition.say(format!("The constants of the following triangles obey the bounds of {table}."));
    proposition.list(shapes);
}
