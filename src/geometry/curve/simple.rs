//! The proof that loops of sides bound a domain with holes.

use std::ops::Range;

use super::cusp::Parting;
use super::plane::{AGREEMENT, Frame, aligned, ranges, unit};
use super::winding::{is_counterclockwise, surrounds, turning};
use super::{Boundary, Contact, Curve};
use crate::arith::Interval;
use crate::{Error, Result};

/// What is known of an outline that is proved not to cross itself.
#[derive(Clone, Debug)]
pub(crate) struct Simple {
    /// For each loop.
    pub counterclockwise: Vec<bool>,
    pub cusps: Vec<Cusp>,
    /// Whether a loop touches itself from the outside, as at a slit.
    pub touches: bool,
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
    /// Within this parameter length from the tip both sides are graphs over the axis, and their gap grows.
    pub reach: f64,
}

/// The hypothesis behind a curve's end, a tangency or a slit that is given by irrational numbers.
pub(crate) fn agreement_note() -> String {
    format!("Where sides meet, points and derivatives that agree to {AGREEMENT} bits are taken as equal.")
}

/// A frame in which these sides have a size of about one.
pub(super) fn frame_of<'a>(sides: impl IntoIterator<Item = &'a Curve>) -> Frame {
    Frame::around(&sides.into_iter().flat_map(Curve::samples).collect::<Vec<_>>())
}

/// Applies a proof to loops of sides in a frame, of which those that are `turned` run backwards.
fn on_boundary<T>(
    (sides, frame): (&[Curve], &Frame),
    loops: impl Iterator<Item = (Range<usize>, bool)>,
    prove: impl Fn(&Boundary) -> Result<T>,
) -> Result<T> {
    let (mut curves, mut next, mut numbers) = (Vec::new(), Vec::new(), Vec::new());
    for (span, turned) in loops {
        let (first, count) = (next.len(), span.len());
        next.extend((1..=count).map(|i| Some(first + (if turned { i + 2 * count - 2 } else { i }) % count)));
        curves.extend(
            sides[span.clone()].iter().map(|side| if turned { side.reversed() } else { side.clone() }),
        );
        numbers.extend(span.map(|side| (side, turned)));
    }
    prove(&Boundary {
        sides: &curves,
        next: &next,
        frame,
        name: &|side| name(numbers[side].0),
        place: &|_| String::new(),
        is_turned: &|side| numbers[side].1,
    })
}

fn name(side: usize) -> String {
    format!("side {}", side + 1)
}

/// Proves that no loop crosses itself, that they are disjoint, and that all after the first lie inside
/// it and outside one another. Sides are numbered through all loops.
pub(crate) fn prove_simple(loops: &[Vec<Curve>]) -> Result<Simple> {
    let frame = frame_of(loops.iter().flatten());
    let sides: Vec<_> = loops.iter().flatten().map(|side| side.placed(&frame)).collect();
    let spans: Vec<_> = (loops.iter())
        .scan(0, |first, sides| Some(std::mem::replace(first, *first + sides.len())..*first))
        .collect();
    let all = (&sides[..], &frame);
    let contact =
        on_boundary(all, spans.iter().map(|span| (span.clone(), false)), |b| b.prove_disjoint()).err();
    let orient = |(number, span): (usize, &Range<usize>)| {
        // A hole may be a tree of slits. At a fork only one sense keeps the domain on its left.
        let is_tree = |&turned: &bool| {
            let found = on_boundary(all, [(span.clone(), turned)].into_iter(), |b| b.prove_uncrossed());
            number > 0 && found.is_ok_and(|contact| contact == Contact::Everywhere)
        };
        let thin = || Error::unproved(format!("the loop of {} is too thin to orient", name(span.start)));
        is_counterclockwise(&sides[span.clone()])
            .or_else(|| [false, true].into_iter().find(is_tree))
            .ok_or_else(|| contact.clone().unwrap_or_else(thin))
    };
    let counterclockwise: Vec<bool> = spans.iter().enumerate().map(orient).collect::<Result<_>>()?;
    let is_left = |number: usize| counterclockwise[number] == (number == 0);
    if contact.is_some() {
        let turned = spans.iter().enumerate().map(|(number, span)| (span.clone(), !is_left(number)));
        on_boundary(all, turned, |boundary| boundary.prove_uncrossed())?;
    }

    let mut cusps = Vec::new();
    for (number, span) in spans.iter().enumerate() {
        for before in span.clone() {
            let pair = [before, if before + 1 == span.end { span.start } else { before + 1 }];
            cusps.extend(cusp(&sides, pair, is_left(number)));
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
    let touches = contact.is_some();
    let assumes = touches || !cusps.is_empty() || sides.iter().any(Curve::is_corrected);
    Ok(Simple { counterclockwise, cusps, touches, notes: assumes.then(agreement_note).into_iter().collect() })
}

fn cusp(all: &[Curve], sides: [usize; 2], domain_on_left: bool) -> Option<Cusp> {
    let (back, on) = (all[sides[0]].reversed(), &all[sides[1]]);
    let parting = aligned(&back.departure(), &on.departure()).then(|| Parting::prove([on, &back]))??;
    Some(Cusp {
        sides,
        outward: parting.left == domain_on_left,
        axis: ranges(&unit(&on.departure())),
        reach: parting.reach,
    })
}
