//! The curved side of an element, as its apex sees it. See `proofs/element.md`.

use super::fan::{Vector, taxicab};
use super::sign::{Quantity, Sign};
use crate::arith::{BigInterval, Interval, Real, Ring, Series};
use crate::geometry::curve::Curve;
use crate::geometry::curve::plane::{Frame, Precise, angle, cross, length, middle, minus, ranges};
use crate::{Error, Result};

const MAX_STRIPS: usize = 4096;

/// The ray ρ(s) from the apex to the side, for s in [0, 1], in a frame where the element has size one.
pub(super) struct Path {
    curve: Curve,
    apex: Precise,
    rough_apex: Vector,
    /// The parameters of the curve at s = 0 and s = 1.
    ends: [Interval; 2],
    /// The length in the plane of one unit of the frame.
    pub unit: Interval,
    /// ρ(0) and ρ(1).
    pub precise_legs: [Precise; 2],
    pub legs: [Vector; 2],
    /// 1 if the ray turns counter-clockwise, and else −1.
    pub orientation: f64,
}

impl Path {
    pub fn new(apex: &Precise, curve: &Curve, ends: [Interval; 2]) -> Self {
        let parameter = |s: f64| ends[0].mid() + s * (ends[1].mid() - ends[0].mid());
        let samples = [0.0, 0.375, 1.0].map(|s| curve.precise_at(parameter(s)));
        let frame = Frame::around(&[std::slice::from_ref(apex), &samples].concat());
        let (curve, apex) = (curve.placed(&frame), frame.place(apex));
        let [zero, one] = [0, 1].map(|x| frame.place(&[x, 0].map(|x| BigInterval::around(x, 8192))));
        let point = |s: Interval| match s.lo() == s.hi() {
            true => curve.precise_at(s.lo()),
            false => curve.at(&BigInterval::from_interval(s, curve.bits())),
        };
        let precise_legs = ends.map(|s| minus(&point(s), &apex));
        let mut path = Self {
            unit: (&one[0] - &zero[0]).powi(-1).range(),
            legs: precise_legs.each_ref().map(ranges),
            rough_apex: ranges(&apex),
            orientation: 1.0,
            precise_legs,
            curve,
            apex,
            ends,
        };
        let turns = [0.125, 0.375, 0.625, 0.875].map(|s| Quantity::Jacobian.at(&path, s).mid());
        path.orientation = 1f64.copysign(turns.iter().sum());
        path
    }

    /// The series of ρ at every point of `s`, which lies in [0, 1].
    pub fn ray(&self, s: Interval, order: usize) -> [Series; 2] {
        let [from, to] = self.ends;
        let parameter = (from + (to - from) * s).intersect(from.hull(&to));
        let point = self.curve.at(&Series::from_terms(vec![parameter, to - from], order));
        minus(&point, &self.rough_apex.map(|x| Series::constant(x, order)))
    }

    pub fn precise_ray(&self, s: f64, order: usize) -> [Series<BigInterval>; 2] {
        let [from, to] = self.ends.map(|end| BigInterval::from_interval(end, self.curve.bits()));
        let span = &to - &from;
        let parameter = if s == 1.0 { to } else { &span * &span.lift(s) + from };
        let point = self.curve.at(&Series::from_terms(vec![parameter, span], order));
        minus(&point, &self.apex.clone().map(|x| Series::constant(x, order)))
    }

    /// Whether the side is plainly a segment, run at constant speed.
    pub fn is_straight(&self) -> bool {
        self.ray(Interval::new(0.0, 1.0), 2).iter().all(|x| x.coefficient(2) == Interval::ZERO)
    }

    /// About where the side is, in the user's coordinates.
    fn position(&self, apex: Vector, s: f64) -> String {
        let ray = middle(&self.ray(s.into(), 0));
        let offset = ray.map(|x| if x.abs() < 1e-9 { 0.0 } else { x * self.unit.mid() });
        crate::geometry::approximate([0, 1].map(|axis| apex[axis].mid() + offset[axis]))
    }
}

/// Whether a whole curve is proved never to turn right.
pub(crate) fn bends_left(curve: &Curve) -> bool {
    let path = Path { orientation: 1.0, ..Path::new(&curve.start(), curve, [Interval::ZERO, Interval::ONE]) };
    path.is_straight() || Quantity::Bending.sign(&path).is_nonnegative()
}

/// Whether a part of a curve is proved to stay on the side of its chord where `apex` is.
pub(crate) fn lies_behind_chord(apex: &Precise, curve: &Curve, ends: [Interval; 2]) -> bool {
    let path = Path::new(apex, curve, ends);
    let det = cross(&path.precise_legs[0], &path.precise_legs[1]);
    let path = Path { orientation: if det.is_positive() { 1.0 } else { -1.0 }, ..path };
    path.is_straight() || !det.contains_zero() && Quantity::Depth.sign(&path).is_nonnegative()
}

/// Ranges over a short part of the side.
pub(super) struct Strip {
    s: Interval,
    pub ray: Vector,
    pub velocity: Vector,
    acceleration: Vector,
    /// ρ × ρ′ times the orientation.
    pub jacobian: Interval,
    area: Interval,
}

impl Strip {
    fn new(path: &Path, s: Interval) -> Self {
        let series = path.ray(s, 3);
        let [ray, velocity, half] = [0, 1, 2].map(|k| series.each_ref().map(|x| x.coefficient(k)));
        let over = cross(&series, &series.each_ref().map(Series::derivative)).scale(&path.orientation.into());
        let (middle, width) = (Quantity::Jacobian.at(path, s.mid()), Interval::point(s.hi()) - s.lo());
        let narrowed =
            |range: Interval, by: Interval| if by.is_bounded() { range.intersect(by) } else { range };
        let jacobian = narrowed(over.range(), middle + over.coefficient(1) * (s - s.mid())).nonnegative();
        // The midpoint rule, with its remainder.
        let area = narrowed(jacobian, middle + over.coefficient(2) * width.sqr() / 12.0) * width * 0.5;
        Self { s, ray, velocity, acceleration: half.map(|x| x * 2.0), jacobian, area }
    }

    /// Whether the ray stays in a half plane, so that it turns by less than π.
    fn is_clear_of_apex(&self) -> bool {
        self.ray.iter().any(|x| x.is_bounded() && !x.contains(0.0))
    }
}

/// A side that every ray from the apex meets at most once.
pub(super) struct Side {
    pub path: Path,
    pub strips: Vec<Strip>,
    /// Whether the Jacobian is proved positive at the ends too.
    pub is_regular: bool,
    /// Whether the side lies behind its chord, and is monotone along both legs.
    pub is_concave: bool,
    /// Whether a tangency was taken as exact.
    pub is_agreed: bool,
    /// The angle that an arc subtends.
    pub sweep: Option<Interval>,
}

impl Side {
    /// The side is cut into at least `count` strips, which is a power of two.
    pub fn prove(path: Path, apex: Vector, count: usize) -> Result<Self> {
        let sign = Quantity::Jacobian.sign(&path);
        let help = "the first vertex must see all of the side: move it, or split the element";
        match sign {
            Sign::NegativeAt(s) => {
                let place = path.position(apex, s);
                return Err(Error::input("the Jacobian of the element changes sign")
                    .detail(format!(
                        "near {place} the curved side runs backwards, as the first vertex sees it"
                    ))
                    .help(help));
            }
            Sign::UndecidedAt(s) => {
                let place = path.position(apex, s);
                return Err(Error::unproved("the Jacobian of the element may change sign")
                    .detail(format!("near {place} the curved side runs along a ray from the first vertex"))
                    .help(help));
            }
            _ => {}
        }
        let is_regular = sign == Sign::Positive;
        let strips = strips(&path, count, is_regular);
        let turns = strips.iter().scan(path.legs[0], |last, strip| {
            let before = std::mem::replace(last, ranges(&path.ray(strip.s.hi().into(), 0)));
            Some(if strip.is_clear_of_apex() { angle(&before, last).abs() } else { Interval::UNDEFINED })
        });
        let turn: Interval = turns.sum();
        if !(turn.is_bounded() && turn.hi() < 2.0 * Interval::PI.lo()) {
            return Err(Error::input("the element overlaps itself")
                .detail("the curved side winds around the first vertex, or passes through it"));
        }
        let opens =
            (cross(&path.precise_legs[0], &path.precise_legs[1]).range() * path.orientation).lo() > 0.0;
        let mut is_agreed = sign.is_agreed() || path.curve.is_corrected();
        let is_concave = opens
            && [Quantity::Depth, Quantity::Falling, Quantity::Rising].into_iter().all(|quantity| {
                let sign = quantity.sign(&path);
                is_agreed |= sign.is_agreed();
                sign.is_nonnegative()
            });
        let sweep = path.curve.sweep().map(|sweep| (sweep * (path.ends[1] - path.ends[0])).abs());
        Ok(Self { path, strips, is_regular, is_concave, is_agreed, sweep })
    }

    pub fn area(&self) -> Interval {
        self.strips.iter().map(|strip| strip.area).sum()
    }

    /// Encloses the largest value of a function of the strips; undefined if any is.
    pub fn largest(&self, value: impl Fn(&Strip) -> Interval) -> Interval {
        self.strips.iter().map(value).fold(Interval::ZERO, |largest, value| largest.maximum(&value))
    }

    /// The largest |ρ|₁, |ρ′|₁ and |ρ″|₁.
    pub fn sizes(&self) -> [Interval; 3] {
        let reach = self.largest(|strip| taxicab(strip.ray));
        let speed = self.largest(|strip| taxicab(strip.velocity));
        let bend = self.largest(|strip| taxicab(strip.acceleration));
        let Some(sweep) = self.sweep else { return [reach, speed, bend] };
        let diagonal = self.arc_length() * Interval::point(2.0).sqrt();
        [reach, speed.minimum(&diagonal), bend.minimum(&(diagonal * sweep))]
    }

    /// The speed at the start, which is the length if the side is an arc.
    pub fn arc_length(&self) -> Interval {
        length(&self.path.ray(Interval::ZERO, 1).map(|x| x.coefficient(1)))
    }
}

/// Even strips, halved where that narrows a Jacobian that will be divided by.
fn strips(path: &Path, count: usize, is_regular: bool) -> Vec<Strip> {
    let even = (0..count).map(|i| Interval::new(i as f64, i as f64 + 1.0) / count as f64);
    let mut pending: std::collections::VecDeque<Interval> = even.collect();
    let mut strips = Vec::new();
    while let Some(s) = pending.pop_front() {
        let strip = Strip::new(path, s);
        let is_tight = !is_regular || strip.jacobian.hi() <= (1.0 + 4.0 / count as f64) * strip.jacobian.lo();
        if is_tight && strip.is_clear_of_apex()
            || strips.len() + pending.len() > MAX_STRIPS
            || s.width() < 1e-12
        {
            strips.push(strip);
        } else {
            pending.extend([Interval::new(s.lo(), s.mid()), Interval::new(s.mid(), s.hi())]);
        }
    }
    strips.sort_by(|a, b| a.s.lo().total_cmp(&b.s.lo()));
    strips
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_arc_lies_behind_its_chord_from_one_side_only() {
        let [from, through, to] =
            [["1", "0"], ["0.6", "0.8"], ["0", "1"]].map(|pair| pair.map(|x| x.parse().unwrap()));
        let arc = Curve::arc(&from, &through, &to).unwrap();
        for curve in [&arc, &arc.reversed()] {
            let from = |x| {
                lies_behind_chord(
                    &[x; 2].map(|x| BigInterval::around(x, 256)),
                    curve,
                    [Interval::ZERO, Interval::ONE],
                )
            };
            assert!(from(2.0) && !from(0.0) && !from(0.5));
        }
        assert!(bends_left(&arc) && !bends_left(&arc.reversed()));

        let path =
            Path::new(&[0.5; 2].map(|x| BigInterval::around(x, 256)), &arc, [Interval::ZERO, Interval::ONE]);
        let is_clear = |end| Strip::new(&path, Interval::new(0.0, end)).is_clear_of_apex();
        assert!(is_clear(0.1) && !is_clear(1.0));
    }
}
