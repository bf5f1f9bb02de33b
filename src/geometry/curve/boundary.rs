//! The proof that chains of sides do not cross, with or without slits. See `proofs/curves.md`.

use super::Curve;
use super::apart::{Failure, Strand, apart, injective};
use super::cusp::Parting;
use super::piece::Signed;
use super::plane::{
    Frame, Precise, aligned, angle, coincide, cross, dot, middle, minus, ranges, unit, vanishes,
};
use crate::arith::{BigInterval, Interval, Ring};
use crate::{Error, Result};

/// Pairs of sides are compared one by one.
pub(crate) const MAX_SIDES: usize = 10_000;

/// Sides in a frame, and how they follow one another.
pub(crate) struct Boundary<'a> {
    pub sides: &'a [Curve],
    /// The side that starts where each one ends; none where a chain is cut off.
    pub next: &'a [Option<usize>],
    pub frame: &'a Frame,
    /// What a message calls a side, such as "side 3".
    pub name: &'a dyn Fn(usize) -> String,
    /// Where the user gave it; may be empty.
    pub place: &'a dyn Fn(usize) -> String,
    /// Whether the user gave it in the opposite direction.
    pub is_turned: &'a dyn Fn(usize) -> bool,
}

/// How far a boundary runs along itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contact {
    Nowhere,
    Somewhere,
    /// It consists of slits, and encloses nothing.
    Everywhere,
}

/// A side as it leaves a point: its strand, and which end of that.
type Germ = (usize, usize);

impl Boundary<'_> {
    /// Proves that the sides meet only where one follows another.
    pub fn prove_disjoint(&self) -> Result<()> {
        self.prove_apart(&self.strands(self.joints()?), false)
    }

    /// Proves that the sides, with the domain on their left, at most touch from the outside, as the
    /// banks of a slit do.
    pub fn prove_uncrossed(&self) -> Result<Contact> {
        let mut ends = self.joints()?;
        let mut points: Vec<(Precise, [Interval; 2])> = Vec::new();
        let mut numbers = vec![None; 2 * ends.len()];
        let mut touch = false;
        for (side, ends) in self.sides.iter().zip(&mut ends) {
            for (end, point) in ends.iter_mut().zip([side.start(), side.end()]) {
                *end = *numbers[*end].get_or_insert_with(|| {
                    let near = ranges(&point);
                    let known =
                        points.iter().position(|(p, range)| overlap(range, &near) && coincide(p, &point));
                    touch |= known.is_some();
                    known.unwrap_or_else(|| {
                        points.push((point, near));
                        points.len() - 1
                    })
                });
            }
        }
        let strands: Vec<_> =
            self.strands(ends).into_iter().flat_map(|strand| split(strand, &points)).collect();
        self.prove_apart(&strands, true)?;
        self.prove_sectors_disjoint(&strands, points.len())?;
        let banks = strands.iter().filter(|a| strands.iter().any(|b| are_banks(a, b))).count();
        Ok(match banks {
            0 if !touch && strands.len() == self.sides.len() => Contact::Nowhere,
            _ if banks == strands.len() => Contact::Everywhere,
            _ => Contact::Somewhere,
        })
    }

    /// Numbers the ends of the sides; only those that follow one another share a number.
    fn joints(&self) -> Result<Vec<[usize; 2]>> {
        let count = self.sides.len();
        if count > MAX_SIDES {
            return Err(Error::input(format!(
                "the outline has {count} sides, and at most {MAX_SIDES} are allowed"
            )));
        }
        Ok((0..count).map(|side| [side, self.next[side].unwrap_or(count + side)]).collect())
    }

    fn strands(&self, ends: Vec<[usize; 2]>) -> Vec<Strand> {
        let strand = |(side, points): (usize, _)| Strand { curve: self.sides[side].clone(), side, points };
        ends.into_iter().enumerate().map(strand).collect()
    }

    fn prove_apart(&self, strands: &[Strand], slits: bool) -> Result<()> {
        let bounds: Vec<_> = strands.iter().map(Strand::bounds).collect();
        for (i, a) in strands.iter().enumerate() {
            injective(a).map_err(|failure| self.crossing(a.side, a.side, failure))?;
            for (_, b) in
                strands.iter().enumerate().skip(i + 1).filter(|(j, _)| overlap(&bounds[i], &bounds[*j]))
            {
                if !(slits && are_banks(a, b)) {
                    apart([a, b]).map_err(|failure| self.crossing(a.side, b.side, failure))?;
                }
            }
        }
        Ok(())
    }

    /// Where the boundary passes a point several times, no side may enter the sector of another pass.
    fn prove_sectors_disjoint(&self, strands: &[Strand], points: usize) -> Result<()> {
        let mut passes: Vec<Vec<[Germ; 2]>> = vec![Vec::new(); points];
        for (index, strand) in strands.iter().enumerate() {
            let following = match strands.get(index + 1) {
                Some(next) if next.side == strand.side => Some(index + 1),
                _ => self.next[strand.side].map(|side| strands.partition_point(|other| other.side < side)),
            };
            passes[strand.points[1]].extend(following.map(|following| [(following, 0), (index, 1)]));
        }
        let leaving = |(strand, end): Germ| strands[strand].leaving(end);
        for passes in passes.iter().filter(|passes| passes.len() > 1) {
            for pass in passes {
                let [first, last] = pass.map(leaving);
                for &germ in passes.iter().filter(|other| *other != pass).flatten() {
                    if is_outside(&first, &last, &leaving(germ)) != Some(true) {
                        let at = Failure::Meet(middle(&first.start()));
                        return Err(self.crossing(strands[pass[0].0].side, strands[germ.0].side, at));
                    }
                }
            }
        }
        Ok(())
    }

    fn crossing(&self, first: usize, second: usize, failure: Failure) -> Error {
        let (first, second) = (first.min(second), first.max(second));
        let other = if first == second { "itself".into() } else { (self.name)(second) };
        let ends = if (self.is_turned)(first) { [1.0, 0.0] } else { [0.0, 1.0] };
        let [from, to] = ends.map(|s| self.frame.describe(middle(&self.sides[first].precise_at(s))));
        let side = format!("{}, from {from} to {to},", (self.name)(first));
        let error = match failure {
            Failure::Meet(at) => Error::input("the outline crosses itself")
                .detail(format!("{side} meets {other} at about {}", self.frame.describe(at)))
                .help("list the vertices in order along the boundary"),
            Failure::Undecided(at) => Error::unproved("the outline could not be proved simple")
                .detail(format!("{side} runs too close to {other} near {}", self.frame.describe(at))),
        };
        located(error, &(self.place)(first))
    }
}

/// Names the place, if there is one.
pub(crate) fn located(error: Error, place: &str) -> Error {
    if place.is_empty() { error } else { error.at(place) }
}

/// Whether two boxes in a frame may hold points that coincide.
pub(super) fn overlap(a: &[Interval; 2], b: &[Interval; 2]) -> bool {
    !(0..2).any(|i| a[i].lo() > b[i].hi() + 1e-30 || b[i].lo() > a[i].hi() + 1e-30)
}

fn are_banks(a: &Strand, b: &Strand) -> bool {
    a.points == [b.points[1], b.points[0]] && a.curve.is_reverse_of(&b.curve)
}

/// Cuts a straight strand at the points that lie on it.
fn split(strand: Strand, points: &[(Precise, [Interval; 2])]) -> Vec<Strand> {
    if !strand.curve.is_straight() {
        return vec![strand];
    }
    let (start, end, direction) = (strand.curve.start(), strand.curve.end(), unit(&strand.curve.departure()));
    let (bounds, rough_start, rough_direction) = (strand.bounds(), ranges(&start), ranges(&direction));
    let noise = Interval::point(1e-30).plus_minus();
    let mut cuts: Vec<(BigInterval, usize)> = Vec::new();
    for (number, (point, near)) in points.iter().enumerate() {
        if overlap(&bounds, near)
            && !strand.points.contains(&number)
            && !(cross(&rough_direction, &minus(near, &rough_start)) + noise).is_sign_known()
        {
            let (offset, rest) = (minus(point, &start), minus(&end, point));
            let distance = dot(&direction, &offset);
            if vanishes(&cross(&direction, &offset))
                && distance.is_positive()
                && dot(&direction, &rest).is_positive()
            {
                cuts.push((distance, number));
            }
        }
    }
    cuts.sort_by(|a, b| a.0.lo().total_cmp(b.0.lo()));
    let stops: Vec<_> = [strand.points[0]]
        .into_iter()
        .chain(cuts.iter().map(|cut| cut.1))
        .chain([strand.points[1]])
        .collect();
    let part = |stops: &[usize]| Strand {
        curve: Curve::between(points[stops[0]].0.clone(), points[stops[1]].0.clone()),
        side: strand.side,
        points: [stops[0], stops[1]],
    };
    stops.windows(2).map(part).collect()
}

/// Whether `second` leaves a common start strictly to the left of `first`, to which it is tangent.
fn is_left(first: &Curve, second: &Curve) -> Option<bool> {
    if first.is_straight() && second.is_straight() || first.is_reverse_of(&second.reversed()) {
        return Some(false);
    }
    Some(Parting::prove([first, second])?.left)
}

/// The angle in [0, 2π] from one side counterclockwise to another with the same start.
///
/// It is 2π if they run together, and none if they are tangent and could not be told apart.
pub(crate) fn opening(first: &Curve, second: &Curve) -> Option<BigInterval> {
    let (a, b) = (first.departure(), second.departure());
    let pi = BigInterval::pi(first.bits());
    if aligned(&a, &b) {
        return Some(&pi * &pi.lift(if is_left(first, second)? { 0.0 } else { 2.0 }));
    }
    // Measuring from the opposite direction keeps the cut of atan2 away.
    Some(angle(&a.map(|x| -x), &b) + pi)
}

/// Whether `other` stays out of the open sector from `first` counterclockwise to `last`.
fn is_outside(first: &Curve, last: &Curve, other: &Curve) -> Option<bool> {
    let excess = opening(first, other)? - opening(first, last)?;
    if vanishes(&excess) { Some(!is_left(other, last)?) } else { Some(excess.is_positive()) }
}
