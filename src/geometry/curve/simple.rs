//! The proof that loops of sides bound a domain with holes.

use super::cusp::Parting;
use super::plane::{AGREEMENT, Frame, aligned, ranges, unit};
use super::winding::{is_counterclockwise, surrounds, turning};
use super::{Boundary, Curve};
use crate::arith::Interval;
use crate::{Error, Result};

/// What is known of an outline that was proved simple.
#[derive(Clone, Debug)]
pub(crate) struct Simple {
    /// For each loop.
    pub counterclockwise: Vec<bool>,
    pub cusps: Vec<Cusp>,
    /// What was taken as equal; it belongs among the hypotheses.
    pub notes: Vec<String>,
}

/// A vertex at which both sides leave in one direction.
#[derive(Clone, Debug)]
pub(crate) struct Cusp {
    /// The side that ends at the tip, and the side that starts there.
    pub sides: [usize; 2],
    /// Whether the angle of the domain is 0, and not 2π.
    pub outward: bool,
    /// The unit tangent, away from the tip.
    pub axis: [Interval; 2],
    /// Parameter lengths from the tip within which both sides are graphs over the axis and their
    /// gap grows; none if a parametrisation stops at the tip.
    pub widening: Option<[f64; 2]>,
}

/// The hypothesis behind a curve's end, a tangency or a slit that is given by irrational numbers.
pub(crate) fn agreement_note() -> String {
    format!("Where sides meet, points and derivatives that agree to {AGREEMENT} bits are taken as equal.")
}

/// A frame in which these sides have a size of about one.
pub(crate) fn frame_of<'a>(sides: impl IntoIterator<Item = &'a Curve>) -> Frame {
    Frame::around(&sides.into_iter().flat_map(Curve::samples).collect::<Vec<_>>())
}

/// Proves that each loop is simple, that they are disjoint, and that all after the first lie inside
/// it and outside one another. Sides are numbered through all loops.
pub(crate) fn prove_simple(loops: &[Vec<Curve>]) -> Result<Simple> {
    let frame = frame_of(loops.iter().flatten());
    let sides: Vec<_> = loops.iter().flatten().map(|side| side.placed(&frame)).collect();
    let (mut next, mut spans) = (Vec::new(), Vec::new());
    for count in loops.iter().map(Vec::len) {
        let first = next.len();
        next.extend((1..=count).map(|i| Some(first + i % count)));
        spans.push(first..first + count);
    }
    let (name, place) = (&|side| format!("side {}", side + 1), &|_| String::new());
    Boundary { sides: &sides, next: &next, frame: &frame, name, place, is_turned: &|_| false }
        .prove_disjoint()?;

    let (mut counterclockwise, mut cusps) = (Vec::new(), Vec::new());
    for (number, span) in spans.iter().enumerate() {
        let positive = is_counterclockwise(&sides[span.clone()]).ok_or_else(|| {
            Error::unproved(format!("the loop of {} is too thin to orient", name(span.start)))
        })?;
        counterclockwise.push(positive);
        for before in span.clone() {
            let pair = [before, next[before].unwrap_or(before)];
            cusps.extend(cusp(&sides, pair, positive == (number == 0)));
        }
        for (other, around) in spans.iter().enumerate().filter(|(other, _)| number > 0 && *other != number) {
            let point = sides[span.start].start();
            let inside = surrounds(sides[around.clone()].iter().map(|side| turning(side, &point)).sum());
            if inside != Some(other == 0) {
                let fault =
                    if other == 0 { "outside the outline".into() } else { format!("inside hole {other}") };
                return Err(Error::input(format!("hole {number} lies {fault}"))
                    .detail(format!("it starts with {}", name(span.start))));
            }
        }
    }
    let assumes = !cusps.is_empty() || sides.iter().any(Curve::is_corrected);
    Ok(Simple { counterclockwise, cusps, notes: assumes.then(agreement_note).into_iter().collect() })
}

fn cusp(all: &[Curve], sides: [usize; 2], domain_on_left: bool) -> Option<Cusp> {
    let (back, on) = (all[sides[0]].reversed(), &all[sides[1]]);
    let parting = aligned(&back.departure(), &on.departure()).then(|| Parting::prove([on, &back]))??;
    Some(Cusp {
        sides,
        outward: parting.left == domain_on_left,
        axis: ranges(&unit(&on.departure())),
        widening: parting.widens.then_some([parting.reach[1], parting.reach[0]]),
    })
}
