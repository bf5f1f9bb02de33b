//! A domain in words.

use serde_json::Value;

use super::{Proposition, items, text};
use crate::appendix::formula::{expression, point};
use crate::appendix::text::{code, series};

/// A boundary with more vertices and curves than this is left to the input file.
const MOST_ENTRIES: usize = 32;

pub(super) fn is_vertex(entry: &Value) -> bool {
    entry.is_array() || entry.get("infinity").is_some()
}

impl Proposition<'_> {
    /// A closed chain, whose vertices take the numbers after `count` as subscripts of `letter`.
    pub(super) fn chain(&self, entries: &Value, letter: &str, count: &mut usize) -> String {
        let (entries, first) = (items(entries), *count + 1);
        let name = |number: usize| format!("{letter}_{{{number}}}");
        let (mut vertices, mut curves) = (Vec::new(), Vec::new());
        for entry in entries {
            *count += usize::from(is_vertex(entry));
            let (at, [x, y]) = (name(*count), [0, 1].map(|k| expression(&entry["curve"][k])));
            if entry.is_array() {
                vertices.push(format!("${at} = {}$", point(entry)));
            } else if let Some(rays) = entry.get("infinity") {
                vertices.push(format!("${at} = \\infty$"));
                curves.push(format!("the rays before and after ${at}$ leave their finite ends in the directions ${}$ and ${}$", point(&rays[0]), point(&rays[1])));
            } else if let Some(through) = entry.get("arc") {
                curves
                    .push(format!("the side after ${at}$ is the circular arc through ${}$", point(through)));
            } else {
                let [from, to] = [0, 1].map(|k| expression(&entry["t"][k]));
                curves.push(format!("the side after ${at}$ is $({x}, {y})$ for $t$ from ${from}$ to ${to}$"));
            }
        }
        let noun = if curves.is_empty() { "polygon" } else { "curve" };
        if entries.len() > MOST_ENTRIES {
            return format!("the {noun} ${}, \\dots, {}$ of {}", name(first), name(*count), self.input());
        }
        let is_mixed = entries.iter().filter(|entry| !is_vertex(entry)).count() < vertices.len();
        let rest = if is_mixed { "; other sides are straight" } else { "" };
        let shapes =
            if curves.is_empty() { String::new() } else { format!(" ({}{rest})", curves.join("; ")) };
        format!(
            "the {noun} with the {} {}{shapes}",
            if vertices.len() > 1 { "vertices" } else { "vertex" },
            series(vertices)
        )
    }

    /// Such as `the inside of the polygon …, less the inside of …`.
    pub(super) fn enclosed_by(&self, outline: &Value, letter: &str) -> String {
        let (mut count, holes) = (0, items(&outline["holes"]));
        let side = if outline["exterior"] == true { "outside" } else { "inside" };
        let outer = format!("the {side} of {}", self.chain(&outline["outline"], letter, &mut count));
        if holes.len() > 4 {
            return format!("{outer}, less the {} holes of {}", holes.len(), self.input());
        }
        holes.iter().fold(outer, |text, hole| {
            format!("{text}, less the hole within {}", self.chain(hole, letter, &mut count))
        })
    }

    /// Introduces Ω, from a stored [`crate::Domain`].
    pub(super) fn say_domain(&mut self, domain: &Value) {
        let Some(outline) = domain.get("outline") else {
            return self.say(match domain.get("square") {
                Some(_) => "Let $\\Omega$ be the unit square $(0, 1)^2$.".into(),
                None => format!("Let $\\Omega$ be the union of the triangles in {}, joined where they share nodes. Their coordinates are binary numbers.", self.input()),
            });
        };
        self.say(format!("Let $\\Omega$ be {}.", self.enclosed_by(outline, "P")));
        for region in items(&outline["regions"]) {
            let boundary = self.chain(&region["outline"], "R", &mut 0);
            self.say(format!("Its region {} is the part within {boundary}.", code(text(&region["name"]))));
        }
        match items(&outline["regions"]).len() {
            0 => {}
            1 => self.say("The rest is the region `domain`."),
            _ => self
                .say("A point of several regions belongs to the last, and the rest is the region `domain`."),
        }
    }
}

/// The mesh of a result, as the object of a sentence.
pub(super) fn mesh(domain: &Value, claims: &Value) -> String {
    let count = claims["triangles"].as_u64().unwrap_or(0);
    match domain["square"].as_u64() {
        Some(n) if 2 * n * n == count => {
            format!("the uniform mesh of ${count}$ right triangles with parallel diagonals")
        }
        _ => format!(
            "the mesh of ${count}$ {} in the certificate",
            if count == 1 { "element" } else { "elements" }
        ),
    }
}
