//! The proof that two sides meet only at the ends that they share. See `proofs/curves.md`.

use super::Curve;
use super::cusp::Parting;
use super::piece::{Piece, Signed, diverge};
use super::plane::{Precise, aligned, along, cross, dot, middle, minus, unit, vanishes};
use super::simple::frame_of;
use crate::arith::{BigInterval, Interval, Real};

/// The most pairs of pieces that are compared for one pair of sides.
const MAX_STEPS: usize = 400_000;

/// A side, or a part of a straight one, between two numbered points.
#[derive(Clone, Debug)]
pub(super) struct Strand {
    pub curve: Curve,
    pub side: usize,
    pub points: [usize; 2],
}

pub(super) enum Failure {
    /// They meet near this point, as far as doubles can tell.
    Meet([f64; 2]),
    /// They run close together for too long.
    Undecided([f64; 2]),
}

impl Strand {
    /// The strand as it leaves its start (0) or its end (1).
    pub fn leaving(&self, end: usize) -> Curve {
        if end == 0 { self.curve.clone() } else { self.curve.reversed() }
    }

    pub fn bounds(&self) -> [Interval; 2] {
        let count = if self.curve.is_straight() { 1 } else { 8 };
        let part =
            |i: i32| Piece::new(&self.curve, Interval::ratio(i, count).hull(&Interval::ratio(i + 1, count)));
        (1..count).fold(part(0).bounds(), |all, i| {
            let next = part(i).bounds();
            [all[0].hull(&next[0]), all[1].hull(&next[1])]
        })
    }
}

/// Repeats a proof that fails on tiny strands in a frame of their own, where doubles resolve them.
fn magnified<const N: usize>(
    strands: [&Strand; N],
    prove: impl Fn([&Strand; N]) -> Result<(), Failure>,
) -> Result<(), Failure> {
    prove(strands).or_else(|failure| {
        let frame = frame_of(strands.map(|strand| &strand.curve));
        let large = strands.map(|strand| Strand { curve: strand.curve.placed(&frame), ..*strand });
        if *frame.scale.lo() > 1e3 && prove(large.each_ref()).is_ok() { Ok(()) } else { Err(failure) }
    })
}

/// Proves that a strand does not meet itself.
pub(super) fn injective(strand: &Strand) -> Result<(), Failure> {
    if strand.curve.is_straight() { Ok(()) } else { magnified([strand], curve_injective) }
}

fn curve_injective([strand]: [&Strand; 1]) -> Result<(), Failure> {
    let (pair, mut pending) = (Pair::new([strand, strand], true), vec![Piece::whole(&strand.curve)]);
    while let Some(piece) = pending.pop() {
        if !strand.curve.heading(piece.range).iter().any(Signed::is_sign_known) {
            let halves = piece.halves(&strand.curve).ok_or(Failure::Meet(middle(&piece.centre)))?;
            pair.separate(halves)?;
            pending.extend(halves);
        }
    }
    Ok(())
}

/// Proves that two strands meet at most at common ends.
pub(super) fn apart(strands: [&Strand; 2]) -> Result<(), Failure> {
    if strands.iter().all(|strand| strand.curve.is_straight()) {
        return segments_apart(strands);
    }
    magnified(strands, curves_apart)
}

fn curves_apart(strands: [&Strand; 2]) -> Result<(), Failure> {
    let pair = Pair::new(strands, false);
    pair.separate(strands.map(|strand| Piece::whole(&strand.curve))).map_err(|failure| {
        // Sides that are tangent and rough at a common end may well be apart.
        let is_open = |ends: &[usize; 2]| {
            let [a, b] = [0, 1].map(|k| strands[k].leaving(ends[k]));
            aligned(&a.departure(), &b.departure())
                && pair.cusps.iter().all(|cusp| cusp.0 != *ends)
                && !Parting::is_decidable([&a, &b])
        };
        let open = common_ends(strands).find(is_open);
        open.map_or(failure, |ends| Failure::Undecided(middle(&strands[0].leaving(ends[0]).start())))
    })
}

fn common_ends([a, b]: [&Strand; 2]) -> impl Iterator<Item = [usize; 2]> {
    [[0, 0], [0, 1], [1, 0], [1, 1]].into_iter().filter(|&[i, j]| a.points[i] == b.points[j])
}

fn segments_apart([a, b]: [&Strand; 2]) -> Result<(), Failure> {
    if let Some([i, j]) = common_ends([a, b]).next() {
        let (a, b) = (a.leaving(i), b.leaving(j));
        let (p, q) = (unit(&a.departure()), unit(&b.departure()));
        let diverge = !aligned(&p, &q) && (!cross(&p, &q).contains_zero() || (-dot(&p, &q)).is_positive());
        return if diverge { Ok(()) } else { Err(Failure::Meet(middle(&a.start()))) };
    }
    let (a, b) = (&a.curve, &b.curve);
    let positive = |x: BigInterval| x.is_positive() && !vanishes(&x);
    let beside = |a: &Curve, b: &Curve| {
        let direction = unit(&a.departure());
        let all = |measure: &dyn Fn(&Precise) -> BigInterval| {
            positive(measure(&b.start())) && positive(measure(&b.end()))
        };
        let left = |point: &Precise| cross(&direction, &minus(point, &a.start()));
        all(&left)
            || all(&|point| -left(point))
            || all(&|point| dot(&direction, &minus(point, &a.end())))
            || all(&|point| dot(&direction, &minus(&a.start(), point)))
    };
    if beside(a, b) || beside(b, a) {
        return Ok(());
    }
    let s = cross(&minus(&b.start(), &a.start()), &b.departure()) / cross(&a.departure(), &b.departure());
    Err(Failure::Meet(middle(&if s.is_bounded() {
        along(&a.start(), &s, &a.departure())
    } else {
        b.start()
    })))
}

struct Pair<'a> {
    strands: [&'a Strand; 2],
    /// Whether they are one strand.
    same: bool,
    /// The common ends at which they are tangent.
    cusps: Vec<([usize; 2], Parting)>,
}

impl<'a> Pair<'a> {
    fn new(strands: [&'a Strand; 2], same: bool) -> Self {
        let cusps = common_ends(strands).filter(|[i, j]| !same || i != j).filter_map(|ends| {
            let [a, b] = [0, 1].map(|k| strands[k].leaving(ends[k]));
            let parting = aligned(&a.departure(), &b.departure()).then(|| Parting::prove([&a, &b]))??;
            Some((ends, parting))
        });
        Self { strands, same, cusps: cusps.collect() }
    }

    fn separate(&self, pieces: [Piece; 2]) -> Result<(), Failure> {
        let mut pending = vec![pieces];
        for _ in 0..MAX_STEPS {
            let Some(pieces) = pending.pop() else { return Ok(()) };
            if pieces[0].is_apart_from(&pieces[1]) || self.part_at_an_end(&pieces) {
                continue;
            }
            let larger = usize::from(pieces[1].size() > pieces[0].size());
            let halves = pieces[larger].halves(&self.strands[larger].curve);
            for half in halves.ok_or(Failure::Meet(middle(&pieces[0].centre)))? {
                let mut next = pieces;
                next[larger] = half;
                pending.push(next);
            }
        }
        pending.last().map_or(Ok(()), |pieces| Err(Failure::Undecided(middle(&pieces[0].centre))))
    }

    /// Whether the pieces have a common end, and are proved to meet nowhere else.
    fn part_at_an_end(&self, pieces: &[Piece; 2]) -> bool {
        let parameter = |k: usize, end: usize| [pieces[k].range.lo(), pieces[k].range.hi()][end];
        let spread = |ends: [usize; 2]| {
            let [a, b] = [0, 1].map(|k| {
                let heading = self.strands[k].curve.heading(pieces[k].range);
                if ends[k] == 0 { heading } else { heading.map(|x| -x) }
            });
            diverge(&a, &b)
        };
        let within = |ends: [usize; 2], parting: &Parting| {
            (0..2).all(|k| (parameter(k, 1 - ends[k]) - ends[k] as f64).abs() <= parting.reach)
        };
        self.cusps.iter().any(|(ends, parting)| within(*ends, parting))
            || common_ends(self.strands)
                .any(|ends| (0..2).all(|k| parameter(k, ends[k]) == ends[k] as f64) && spread(ends))
            || self.same && parameter(0, 1) == parameter(1, 0) && spread([1, 0])
    }
}
