//! A domain as its user describes it: exact vertices, joined by straight or curved sides.

mod stored;

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::excerpt;
use crate::expr::Expr;
use crate::{Error, Number, Result};

pub(crate) type Point = [Number; 2];

/// The way from one vertex to the next.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Side {
    Straight,
    Arc {
        through: Point,
    },
    /// `x` and `y` are functions of one variable, which runs from `t[0]` to `t[1]`.
    Curve {
        x: Expr,
        y: Expr,
        t: [Number; 2],
    },
}

/// A closed chain of sides. Side `i` leaves vertex `i`.
#[derive(Clone, Debug)]
pub(crate) struct Loop {
    pub vertices: Vec<Point>,
    pub sides: Vec<Side>,
    /// Where each side was written.
    pub places: Vec<String>,
}

impl Loop {
    /// From each vertex with the side that leaves it and its place. A repeated closing vertex is dropped.
    pub fn new(mut corners: Vec<(Point, Side, String)>) -> Result<Self> {
        if let [(first, ..), .., (last, Side::Straight, _)] = &corners[..]
            && first == last
        {
            corners.pop();
        }
        if corners.len() < 2 && corners.iter().all(|(_, side, _)| *side == Side::Straight) {
            return Err(Error::input("an outline needs at least three vertices, or a curved side"));
        }
        for (index, (vertex, side, place)) in corners.iter().enumerate() {
            let next = (index + 1) % corners.len();
            let at = |error: Error| if place.is_empty() { error } else { error.at(place) };
            if !vertex.iter().all(|coordinate| coordinate.interval().is_bounded()) {
                return Err(at(Error::input(format!("vertex {} is beyond the range of doubles", index + 1))));
            }
            if *side == Side::Straight && *vertex == corners[next].0 {
                let message = format!("vertices {} and {} are both {}", index + 1, next + 1, show(vertex));
                return Err(at(Error::input(message).help("list each vertex once")));
            }
        }
        let (vertices, sides, places) = corners.into_iter().collect();
        Ok(Self { vertices, sides, places })
    }

    /// Reads `0,0 1,0 0,1`. Vertices may also be bracketed, or parted by semicolons.
    pub fn parse(text: &str) -> Result<Self> {
        let mut corners = Vec::new();
        for (index, word) in words(text).iter().enumerate() {
            let name = format!("vertex {} is `{}`", index + 1, excerpt(word));
            let inner = word.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
            let Some((x, y)) = coordinates(word).or(inner.and_then(coordinates)) else {
                return Err(Error::input(format!("{name}, not a pair x,y")).help(
                    "part the vertices by spaces and the coordinates by a comma: \"0,0 1,0 1/2,sqrt(3)/2\"",
                ));
            };
            let number = |text: &str| text.parse().map_err(|error: Error| error.detail(&name));
            corners.push(([number(x)?, number(y)?], Side::Straight, String::new()));
        }
        Self::new(corners)
    }

    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    pub fn is_polygon(&self) -> bool {
        self.sides.iter().all(|side| *side == Side::Straight)
    }

    /// Where a side was written, for messages.
    pub fn place(&self, side: usize) -> &str {
        self.places.get(side).map(String::as_str).filter(|place| !place.is_empty()).unwrap_or("the outline")
    }
}

/// Each character with the depth of the brackets around it.
fn depths(text: &str) -> impl Iterator<Item = (usize, char, i32)> {
    text.char_indices().scan(0, |depth, (index, c)| {
        *depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        Some((index, c, *depth))
    })
}

/// The texts of the vertices. A word ends only once it has both coordinates.
fn words(text: &str) -> Vec<&str> {
    let (mut words, mut start) = (Vec::new(), 0);
    let (mut bare_pair, mut bracketed_pair) = (false, false);
    for (index, c, depth) in depths(text) {
        let word = text[start..index].trim();
        let after_pair = c.is_whitespace() && (bare_pair || bracketed_pair) && !word.ends_with(',');
        if depth == 0 && (c == ';' || after_pair || c == ',' && bracketed_pair) {
            words.push(word);
            (start, bare_pair, bracketed_pair) = (index + c.len_utf8(), false, false);
        } else if c == ',' {
            bare_pair |= depth == 0;
            bracketed_pair |= depth == 1 && word.starts_with(['(', '[']);
        }
    }
    words.push(text[start..].trim());
    words.retain(|word| !word.is_empty());
    words
}

/// The two sides of the only comma outside brackets.
fn coordinates(word: &str) -> Option<(&str, &str)> {
    let mut commas = depths(word).filter(|&(_, c, depth)| c == ',' && depth == 0);
    let (index, ..) = commas.next()?;
    commas.next().is_none().then(|| (&word[..index], &word[index + 1..]))
}

/// A point as its user wrote it.
pub(crate) fn show(point: &Point) -> String {
    format!("({}, {})", excerpt(point[0].text()), excerpt(point[1].text()))
}

/// A named part of a domain.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Region {
    pub name: String,
    #[serde(rename = "outline")]
    pub boundary: Loop,
}

/// A side with its ends.
#[derive(Clone, Copy)]
pub(crate) struct SideRef<'a> {
    pub start: &'a Point,
    pub end: &'a Point,
    pub place: &'a str,
}

/// The boundary of a domain, with its holes. It runs either way round, and its numbers are exact.
///
/// ```
/// let triangle: errconst::Outline = "0,0 1,0 1/2,sqrt(3)/2".parse()?;
/// assert_eq!(triangle.side_count(), 3);
/// # Ok::<(), errconst::Error>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Outline {
    #[serde(rename = "outline")]
    pub(crate) boundary: Loop,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) holes: Vec<Loop>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) regions: Vec<Region>,
}

impl Outline {
    pub(crate) fn new(boundary: Loop) -> Self {
        Self { boundary, holes: Vec::new(), regions: Vec::new() }
    }

    /// Cuts out the inside of another outline. Its sides are numbered after those so far.
    #[must_use]
    pub fn with_hole(mut self, hole: Self) -> Self {
        self.holes.push(hole.boundary);
        self
    }

    /// The number of sides, with those of the holes.
    pub fn side_count(&self) -> usize {
        self.loops().map(Loop::len).sum()
    }

    /// The outer loop, then the holes.
    pub(crate) fn loops(&self) -> impl Iterator<Item = &Loop> {
        [&self.boundary].into_iter().chain(&self.holes)
    }

    /// Whether all sides are straight and there is no region.
    pub(crate) fn is_polygon(&self) -> bool {
        self.regions.is_empty() && self.loops().all(Loop::is_polygon)
    }

    /// In the order of their numbers.
    pub(crate) fn sides(&self) -> impl Iterator<Item = SideRef<'_>> {
        self.loops().flat_map(|chain| {
            (0..chain.len()).map(move |side| SideRef {
                start: &chain.vertices[side],
                end: &chain.vertices[(side + 1) % chain.len()],
                place: chain.place(side),
            })
        })
    }
}

impl FromStr for Outline {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        Loop::parse(text).map(Self::new)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_are_read_as_people_type_them() {
        let clean = Loop::parse("0,0 1,0 1/2,max(1,2)").unwrap().vertices;
        for text in [
            "  0,0\n1,0   0.5,2 0,0 ",
            "0, 0  1 ,0 (1)/(2), 2",
            "(0,0) (1, 0) (1 / 2, 2)",
            "[0, 0], [1, 0], [0.5, max(1, 2)]",
            "0,0;1,0; min(1,2)/2,2",
        ] {
            assert_eq!(Loop::parse(text).unwrap().vertices, clean, "{text}");
        }
        for text in
            ["", "0,0", "0 0 1 0 0 1", "0,0,1,0,0,1", "0,0 1,0 1", "0,0 1,0 1,0 0,1", "0,0 1e999,0 0,1"]
        {
            assert!(Loop::parse(text).is_err(), "{text}");
        }
    }
}
