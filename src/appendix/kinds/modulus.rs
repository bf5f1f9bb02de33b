//! Conformal moduli and capacities.

use serde_json::Value;

use super::{Proposition, items, sketch, text};
use crate::appendix::formula::between;
use crate::appendix::text::{code, series};

/// Such as `$P_3$`, with its sheet if it has one.
fn vertex(label: &Value) -> String {
    let (sheet, number) = text(label).rsplit_once(':').unwrap_or(("", text(label)));
    let point = format!("$P_{{{}}}$", number.trim().parse().unwrap_or(0usize));
    if sheet.is_empty() { point } else { format!("{point} of {}", code(sheet)) }
}

fn say_surface(proposition: &mut Proposition, problem: &Value) {
    let (sheets, glue) = (items(&problem["sheets"]), items(&problem["glue"]));
    if let [sheet] = sheets {
        proposition.say(format!("Let $\\Omega$ be {}.", region(proposition, sheet)));
    } else {
        proposition.say("Let $\\Omega$ be the surface made of the following sheets.");
        proposition.list(
            sheets
                .iter()
                .map(|sheet| format!("{} is {}.", code(text(&sheet["name"])), region(proposition, sheet)))
                .collect(),
        );
    }
    let pairs = glue
        .iter()
        .map(|pair| format!("the side after {} to that after {}", vertex(&pair[0]), vertex(&pair[1])));
    if !glue.is_empty() {
        proposition.say(format!("Glue {}.", series(pairs)));
    }
}

fn region(proposition: &Proposition, sheet: &Value) -> String {
    let words = proposition.enclosed_by(sheet, "P");
    if items(&sheet["outline"]).iter().any(|entry| entry.get("infinity").is_some()) {
        // A curve through infinity has no inside.
        return words.replacen("inside", "left side", 1).replacen("the outside", "the right side", 1);
    }
    if sheet["exterior"] == true { words + ", with the point at infinity" } else { words }
}

pub(super) fn describe(proposition: &mut Proposition, problem: &Value, claims: &Value) {
    say_surface(proposition, problem);
    let least = r"the least value of $\int_\Omega |\nabla v|^2$ over the functions that are";
    let marks = items(&claims["marked"]);
    if let [a, b, c, d] = &marks.iter().map(vertex).collect::<Vec<_>>()[..] {
        proposition.say(format!(
            "The points {a}, {b}, {c} and {d} cut its boundary into four arcs. Let the modulus $M$ be {least} $0$ on the arc between \
             the first two points, and $1$ on the arc between the last two. Then $${},$$ $${}.$$",
            between("M", &claims["modulus"]),
            between("1/M", &claims["conjugate"]),
        ));
    } else {
        proposition.say(format!(
            "Let the capacity $c$ of this ring be {least} $0$ on one boundary and $1$ on the other. Then $${},$$ and its modulus has $${}.$$",
            between("c", &claims["capacity"]),
            between("2\\pi/c", &claims["modulus"]),
        ));
    }
    proposition.argue(format!(
        "The certificate holds two functions of degree ${}$ on ${}$ elements, which cover $\\Omega$ by [#curves], \
         apart from any tail of a cusp or channel on which both are constant. \
         Bound their energies by [#fan], and apply [#{}].",
        claims["degree"],
        claims["elements"],
        if marks.is_empty() { "ring" } else { "duality" },
    ));
    if let ([sheet], []) = (items(&problem["sheets"]), items(&problem["glue"])) {
        let numbers: Vec<usize> =
            marks.iter().filter_map(|mark| text(mark).rsplit(':').next()?.parse().ok()).collect();
        let caption = if marks.is_empty() {
            "The ring of {}."
        } else {
            "The quadrilateral of {}. Its values are given on the bold arcs."
        };
        let outside = if sheet["exterior"] == true { " It lies outside the drawn boundary." } else { "" };
        proposition.figure(
            &format!("{caption}{outside}"),
            sketch::domain(sheet, &[], |side| has_values(&numbers, side)),
        );
    }
}

/// Whether a side lies between the first two marks or the last two, whichever way they run.
fn has_values(marks: &[usize], side: usize) -> bool {
    let behind = (0..marks.len()).min_by_key(|&k| side.wrapping_sub(marks[k]));
    let ahead = (0..marks.len()).min_by_key(|&k| marks[k].wrapping_sub(side + 1));
    behind.zip(ahead).is_some_and(|(behind, ahead)| behind / 2 == ahead / 2)
}
