//! The proof that an outline of straight sides bounds a domain. See `proofs/tiling.md`.

mod border;
mod points;
mod tree;

use std::cmp::Ordering;
use std::collections::HashMap;

use super::approximate;
use super::outline::{Outline, Point, SideRef, show};
use crate::arith::Interval;
use crate::{Error, Result};
pub(super) use border::{Border, Fault};
pub(super) use points::Points;

/// A polygon whose sides meet only at vertices, or in pairs as slits, and whose holes are inside it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub(crate) struct Polygon {
    /// For each side, whether the domain is on its left.
    pub forward: Vec<bool>,
    /// For each side, the numbers of its first and last point. Equal vertices have one number.
    pub ends: Vec<[u32; 2]>,
    /// Whether it is proved convex.
    pub convex: bool,
    /// The number of pairs of sides that retrace each other.
    #[cfg(test)]
    pub slits: usize,
    pub area: Interval,
}

impl Polygon {
    pub fn prove(outline: &Outline) -> Result<Self> {
        let sides: Vec<SideRef> = outline.sides().collect();
        if !outline.loops().all(|chain| chain.is_polygon()) {
            return Err(Error::input("the outline has a curved side, and is no polygon"));
        }
        let (points, ends) = number_points(&sides);
        let mut forward = Vec::new();
        for (index, chain) in outline.loops().enumerate() {
            let own = &ends[forward.len()..][..chain.len()];
            let flat =
                || own.iter().all(|end| points.turn(own[0][0], own[0][1], end[1]) == Some(Ordering::Equal));
            if index == 0 && flat() {
                let message = "the outline encloses no area: its vertices lie on one line";
                return Err(Error::input(message).at(chain.place(0)));
            }
            let clockwise = points.area(own).sign() == Some(Ordering::Less);
            forward.extend(std::iter::repeat_n(clockwise == (index > 0), chain.len()));
        }
        let directed =
            ends.iter().zip(&forward).map(|(&[a, b], &forward)| if forward { [a, b] } else { [b, a] });
        let segments: Vec<[u32; 2]> = directed.collect();
        let explain = |fault| explain(fault, &sides, outline.boundary.len(), &points);
        let border = Border::prove(&points, &segments).map_err(explain)?;
        if let Err(Fault::Winding(side) | Fault::Undecided(side, _)) = border.prove_slits_inside() {
            return Err(Error::input("a slit lies outside the domain").at(sides[side].place).detail(
                format!("{} is retraced by another side, with no area between them", name(&sides, side)),
            ));
        }
        Ok(Self {
            convex: border.is_convex(),
            #[cfg(test)]
            slits: border.slits(),
            area: border.area(),
            forward,
            ends,
        })
    }
}

fn number_points<'a>(sides: &[SideRef<'a>]) -> (Points<'a>, Vec<[u32; 2]>) {
    let mut points: Vec<&Point> = Vec::new();
    let mut alike: HashMap<[u64; 2], Vec<u32>> = HashMap::new();
    let mut number = |point: &'a Point| {
        let candidates = alike.entry(point.each_ref().map(|x| x.interval().lo().to_bits())).or_default();
        candidates.iter().copied().find(|&known| points[known as usize] == point).unwrap_or_else(|| {
            candidates.push(points.len() as u32);
            points.push(point);
            points.len() as u32 - 1
        })
    };
    let ends = sides.iter().map(|side| [number(side.start), number(side.end)]).collect();
    (Points::Numbers(points), ends)
}

fn name(sides: &[SideRef], side: usize) -> String {
    format!("side {}, from {} to {},", side + 1, show(sides[side].start), show(sides[side].end))
}

fn explain(fault: Fault, sides: &[SideRef], outer_sides: usize, points: &Points) -> Error {
    let (Fault::Cross(first, second)
    | Fault::Repeat(first, second)
    | Fault::Undecided(first, second)
    | Fault::Touch { inside: first, end_of: second, .. }
    | Fault::Winding(first @ second)) = fault;
    let (subject, other) = (name(sides, first), second + 1);
    let trouble = |verb: &str| match (first < outer_sides, second < outer_sides) {
        (true, true) => Error::input(format!("the outline {verb} itself")),
        (false, false) => Error::input(format!("a hole {verb} itself or another hole")),
        _ => Error::input(format!("a hole {verb} the outline")),
    };
    let order = "list the vertices in order along the boundary";
    match fault {
        Fault::Cross(..) => {
            let point = approximate(crossing(&sides[first], &sides[second]));
            trouble("crosses").detail(format!("{subject} meets side {other} at about {point}")).help(order)
        }
        Fault::Repeat(..) => {
            trouble("overlaps").detail(format!("{subject} coincides with side {other}")).help(order)
        }
        Fault::Touch { point, .. } => {
            let point = approximate(points.bounds(point).map(Interval::mid));
            trouble("touches or crosses")
                .detail(format!("{subject} passes through an end of side {other}, at about {point}"))
                .help(
                    "sides may meet only at vertices of both, and the faces of a slit need the same vertices",
                )
        }
        Fault::Winding(_) if first < outer_sides && outer_sides == sides.len() => trouble("crosses")
            .detail(format!("{subject} is on a loop that passes through a repeated vertex"))
            .help(order),
        Fault::Winding(_) => Error::input("a hole lies outside the outline, or inside another hole")
            .detail(format!("{subject} does not part the domain from its outside")),
        Fault::Undecided(..) => trouble("may touch")
            .detail(format!("{subject} cannot be proved to stay clear of side {other}"))
            .help("write a point that occurs twice in the same way both times"),
    }
    .at(sides[first].place)
}

fn crossing(first: &SideRef, second: &SideRef) -> [f64; 2] {
    let [a, b, c, d] =
        [first.start, first.end, second.start, second.end].map(|p| p.each_ref().map(|x| x.interval().mid()));
    let length = (d[0] - c[0]).hypot(d[1] - c[1]);
    let height =
        |p: [f64; 2]| (d[0] - c[0]) / length * (p[1] - c[1]) - (d[1] - c[1]) / length * (p[0] - c[0]);
    let fraction = height(a) / (height(a) - height(b));
    [0, 1].map(|axis| a[axis] + fraction * (b[axis] - a[axis]))
}

#[cfg(test)]
mod tests;
