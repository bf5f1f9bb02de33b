//! One exact side as a map of [0, 1].

use super::plane::{
    Constant, Frame, Precise, Scalar, along, angle, cross, describe, dot, length, middle, minus, negligible,
    ranges,
};
use crate::arith::{BigInterval, Interval, Real, Ring, Series};
use crate::expr::Expr;
use crate::{Error, Number, Result};

/// The precision of a side, beyond what its distance from the origin takes.
pub(crate) const BITS: u32 = 256;
/// The most bits that a distance from the origin may take.
pub(crate) const MAX_EXTRA_BITS: u32 = 4096;
/// The highest order to which a parametrisation may stop at an end.
const MAX_STOP: usize = 6;

/// A segment, a circular arc or a parametric curve γ, with γ(0) and γ(1) exactly at its vertices.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    from: [Constant; 2],
    to: [Constant; 2],
    shape: Shape,
    /// At each end, the order of the first derivative that does not vanish.
    orders: [usize; 2],
}

#[derive(Clone, Debug)]
enum Shape {
    Segment {
        chord: [Constant; 2],
    },
    /// `spoke` runs from the centre to the start.
    Arc {
        spoke: [Constant; 2],
        sweep: Constant,
    },
    Parametric(Box<Formula>),
}

/// γ(s) = scale · xy(start + s · span) + shift + s · drift. The last two close the gaps at the ends.
#[derive(Clone, Debug)]
struct Formula {
    xy: [Expr; 2],
    t: [Number; 2],
    start: Constant,
    span: Constant,
    scale: Constant,
    shift: [Constant; 2],
    drift: [Constant; 2],
    /// Whether both gaps are proved to vanish.
    is_exact: bool,
}

fn constants(point: Precise) -> [Constant; 2] {
    point.map(Constant::from)
}

fn bigs(point: &[Constant; 2]) -> Precise {
    [point[0].big.clone(), point[1].big.clone()]
}

pub(crate) fn precise(point: &[Number; 2], bits: u32) -> Precise {
    point.each_ref().map(|x| shortened(&x.accurate(bits), bits))
}

/// A zero comes back from [`Number::accurate`] with thousands of bits, which would slow all that follows.
pub(crate) fn shortened(x: &BigInterval, bits: u32) -> BigInterval {
    BigInterval::around(x.lo(), bits).hull(&BigInterval::around(x.hi(), bits))
}

/// The precision at which the vector that `span` computes keeps [`BITS`] bits beside `from`.
fn precision(from: &[Number; 2], span: impl Fn(u32) -> Precise) -> Option<u32> {
    [BITS, BITS + MAX_EXTRA_BITS].into_iter().find_map(|bits| {
        let size = length(&span(bits)).lo().get_exp()?;
        let distance = length(&precise(from, 32)).hi().get_exp().unwrap_or(size);
        Some(BITS + (distance - size).clamp(0, MAX_EXTRA_BITS as i32) as u32)
    })
}

fn distance_precision(from: &[Number; 2], to: &[Number; 2]) -> Option<u32> {
    precision(from, |bits| minus(&precise(to, bits), &precise(from, bits)))
}

impl Curve {
    pub fn segment(from: &[Number; 2], to: &[Number; 2]) -> Result<Self> {
        let bits = distance_precision(from, to).ok_or_else(|| Error::input("the side has no length"))?;
        Ok(Self::between(precise(from, bits), precise(to, bits)))
    }

    /// The segment between two different points.
    pub fn between(from: Precise, to: Precise) -> Self {
        let shape = Shape::Segment { chord: constants(minus(&to, &from)) };
        Self { from: constants(from), to: constants(to), shape, orders: [1, 1] }
    }

    /// The arc is parametrised in proportion to its angle.
    pub fn arc(from: &[Number; 2], through: &[Number; 2], to: &[Number; 2]) -> Result<Self> {
        let bits = distance_precision(from, to).ok_or_else(|| {
            Error::input("the arc ends where it starts").help("give a whole circle as two arcs")
        })?;
        let [a, m, b] = [from, through, to].map(|point| precise(point, bits));
        let (first, second, chord) = (minus(&m, &a), minus(&b, &m), minus(&b, &a));
        let area = cross(&first, &second);
        if area.contains_zero() || negligible(&area, &(length(&first) * length(&second))) {
            return Err(Error::input("the arc passes through three collinear points")
                .help("leave the arc out for a straight side, or move its point off the chord"));
        }
        // The chord turns by half the sweep between the two parts of the arc.
        let sweep = angle(&first, &second) * area.lift(2.0);
        let (half, lean) = (area.lift(-0.5), dot(&first, &second) / area);
        let spoke = along(&chord, &lean, &[-chord[1].clone(), chord[0].clone()]).map(|x| &x * &half);
        let shape = Shape::Arc { spoke: constants(spoke), sweep: sweep.into() };
        Ok(Self { from: constants(a), to: constants(b), shape, orders: [1, 1] })
    }

    /// The curve `xy` of t. It must be smooth, and may stop (γ′ = 0) only at its ends.
    pub fn parametric(from: &[Number; 2], to: &[Number; 2], xy: &[Expr; 2], t: &[Number; 2]) -> Result<Self> {
        let value = |s: f64, bits| {
            let [start, end] = precise(t, bits);
            let t = if s == 1.0 { end } else { &(&end - &start) * &start.lift(s) + start };
            [0, 1].map(|i| xy[i].eval(std::slice::from_ref(&t)))
        };
        if let Some(s) = [0.0, 1.0, 0.375].into_iter().find(|&s| !length(&value(s, BITS)).is_bounded()) {
            return Err(not_smooth(t, s, "it is undefined there"));
        }
        let span = |bits| minus(&value(0.375, bits), &value(0.0, bits));
        let bits = precision(from, span)
            .ok_or_else(|| Error::input("the curve does not move, or returns to its start too soon"))?;
        let (ends, size) = ([precise(from, bits), precise(to, bits)], length(&span(bits)));
        let gaps = [0, 1].map(|end| minus(&ends[end], &value(end as f64, bits)));
        if let Some(end) = (0..2).find(|&end| !negligible(&length(&gaps[end]), &size)) {
            let [at, vertex] = [&value(end as f64, bits), &ends[end]].map(|point| describe(middle(point)));
            let (gap, verb) = (length(&gaps[end]).range().mid(), ["starts", "ends"][end]);
            return Err(Error::input("the curve misses its vertex")
                .detail(format!("it {verb} at {at}, where t = {}: {gap:.1e} away from {vertex}", t[end]))
                .help("numbers are exact: give the vertex and t as expressions, such as sqrt(3)/2 or pi"));
        }
        let [start, end] = precise(t, bits);
        let formula = Formula {
            xy: xy.clone(),
            t: t.clone(),
            span: (&end - &start).into(),
            scale: start.lift(1.0).into(),
            start: start.into(),
            shift: constants(gaps[0].clone()),
            drift: constants(minus(&gaps[1], &gaps[0])),
            is_exact: gaps.as_flattened().iter().all(|x| x.abs().hi().is_zero()),
        };
        let [from, to] = ends.map(constants);
        let mut curve = Self { from, to, shape: Shape::Parametric(Box::new(formula)), orders: [1, 1] };
        for end in 0..2 {
            let series = curve.precise_series(end as f64, MAX_STOP);
            let term = |k| length(&[0, 1].map(|i| series[i].coefficient(k)));
            curve.orders[end] = (1..=MAX_STOP)
                .find(|&k| !negligible(&term(k), &size))
                .ok_or_else(|| not_smooth(t, end as f64, "its parametrisation stands still there"))?;
        }
        curve.prove_smooth(t)?;
        Ok(curve)
    }

    /// Proves that γ has a second derivative and γ′ ≠ 0 inside, and a direction at each end.
    fn prove_smooth(&self, t: &[Number; 2]) -> Result<()> {
        const FINEST: f64 = 1.0 / (1u64 << 40) as f64;
        let mut pending = vec![(0.0, 1.0)];
        for _ in 0..200_000 {
            let Some((lo, hi)) = pending.pop() else { return Ok(()) };
            // Ranges overlap, so that a kink cannot hide between two of them.
            let margin = (hi - lo) / 16.0;
            let range = Interval::new(f64::max(lo - margin, 0.0), f64::min(hi + margin, 1.0));
            let heading = self.heading(range);
            let moves = heading.iter().all(|x| x.is_bounded()) && heading.iter().any(|x| !x.contains(0.0));
            let bends = self.series(range, 2).iter().all(|x| x.coefficient(2).is_bounded());
            let finest = hi - lo <= FINEST;
            if moves && (bends || finest && (lo == 0.0 || hi == 1.0)) {
                continue;
            }
            let half = f64::midpoint(lo, hi);
            if finest {
                let cause = if bends { "its velocity vanishes" } else { "a derivative is infinite or jumps" };
                return Err(not_smooth(t, half, cause));
            }
            pending.extend([(half, hi), (lo, half)]);
        }
        Err(Error::unproved("the curve winds too much to be proved smooth")
            .help("split it into several sides"))
    }

    /// The same side, run backwards.
    pub fn reversed(&self) -> Self {
        let negated = |point: &[Constant; 2]| constants(bigs(point).map(|x| -x));
        let shape = match &self.shape {
            Shape::Segment { chord } => Shape::Segment { chord: negated(chord) },
            Shape::Arc { spoke, sweep } => Shape::Arc {
                spoke: constants(minus(&bigs(spoke), &minus(&self.start(), &self.end()))),
                sweep: (-sweep.big.clone()).into(),
            },
            Shape::Parametric(formula) => Shape::Parametric(Box::new(Formula {
                t: [formula.t[1].clone(), formula.t[0].clone()],
                start: precise(&formula.t, self.bits())[1].clone().into(),
                span: (-formula.span.big.clone()).into(),
                shift: constants(minus(&bigs(&formula.shift), &bigs(&negated(&formula.drift)))),
                drift: negated(&formula.drift),
                ..(**formula).clone()
            })),
        };
        Self { from: self.to.clone(), to: self.from.clone(), shape, orders: [self.orders[1], self.orders[0]] }
    }

    /// The same side in the coordinates of a frame.
    pub fn placed(&self, frame: &Frame) -> Self {
        let point = |point: &[Constant; 2]| constants(frame.place(&bigs(point)));
        let vector = |vector: &[Constant; 2]| constants(bigs(vector).map(|x| &x * &frame.scale));
        let shape = match &self.shape {
            Shape::Segment { chord } => Shape::Segment { chord: vector(chord) },
            Shape::Arc { spoke, sweep } => Shape::Arc { spoke: vector(spoke), sweep: sweep.clone() },
            Shape::Parametric(formula) => Shape::Parametric(Box::new(Formula {
                scale: (&formula.scale.big * &frame.scale).into(),
                shift: point(&formula.shift),
                drift: vector(&formula.drift),
                ..(**formula).clone()
            })),
        };
        Self { from: point(&self.from), to: point(&self.to), shape, orders: self.orders }
    }

    pub fn is_straight(&self) -> bool {
        matches!(self.shape, Shape::Segment { .. })
    }

    /// The angle of an arc, positive if it runs counterclockwise.
    pub fn sweep(&self) -> Option<Interval> {
        let Shape::Arc { sweep, .. } = &self.shape else { return None };
        Some(Interval::ZERO.embed(sweep))
    }

    /// Whether `other` is this side with s replaced by 1 − s.
    pub fn is_reverse_of(&self, other: &Self) -> bool {
        let size = length(&minus(&self.precise_at(0.375), &self.start()));
        let same = |a: &Precise, b: &Precise| negligible(&length(&minus(a, b)), &size);
        same(&self.start(), &other.end())
            && same(&self.end(), &other.start())
            && match (&self.shape, &other.shape) {
                (Shape::Segment { .. }, Shape::Segment { .. }) => true,
                (Shape::Arc { .. }, Shape::Arc { .. }) => same(&self.precise_at(0.5), &other.precise_at(0.5)),
                (Shape::Parametric(a), Shape::Parametric(b)) => {
                    a.xy == b.xy && a.t[0] == b.t[1] && a.t[1] == b.t[0]
                }
                _ => false,
            }
    }

    /// Whether an end was moved onto its vertex, or a derivative there was taken as zero.
    pub fn is_corrected(&self) -> bool {
        let Shape::Parametric(formula) = &self.shape else { return false };
        self.orders != [1, 1] || !formula.is_exact
    }

    /// The side as it is if its formula meets both vertices exactly, which it does to 128 bits.
    pub(super) fn without_drift(&self) -> Self {
        let mut curve = self.clone();
        if let Shape::Parametric(formula) = &mut curve.shape {
            formula.drift = constants(bigs(&formula.drift).map(|x| x.lift(0.0)));
        }
        curve
    }

    pub fn bits(&self) -> u32 {
        self.from[0].big.bits().max(BITS)
    }

    pub fn start(&self) -> Precise {
        bigs(&self.from)
    }

    pub fn end(&self) -> Precise {
        bigs(&self.to)
    }

    /// The order of the first derivative that does not vanish at the start.
    pub fn starting_order(&self) -> usize {
        self.orders[0]
    }

    pub fn at<T: Scalar>(&self, s: &T) -> [T; 2] {
        let lift = |point: &[Constant; 2]| [s.embed(&point[0]), s.embed(&point[1])];
        match &self.shape {
            Shape::Segment { chord } => along(&lift(&self.from), s, &lift(chord)),
            Shape::Arc { spoke, sweep } => {
                // Half angles keep flat arcs accurate.
                let (turn, [x, y]) = (s.clone() * s.embed(sweep), lift(spoke));
                let fall = (turn.clone() * s.lift(0.5)).sin().sqr() * s.lift(-2.0);
                along(&along(&lift(&self.from), &fall, &[x.clone(), y.clone()]), &turn.sin(), &[-y, x])
            }
            Shape::Parametric(formula) => {
                // Counting from an end at t = 0 keeps a root of t defined there.
                let t = [match formula.t[1].expr().is_zero() {
                    true => (s.clone() - s.lift(1.0)) * s.embed(&formula.span),
                    false => s.embed(&formula.start) + s.clone() * s.embed(&formula.span),
                }];
                let correction = along(&lift(&formula.shift), s, &lift(&formula.drift));
                along(&correction, &s.embed(&formula.scale), &[0, 1].map(|i| formula.xy[i].eval(&t)))
            }
        }
    }

    pub fn precise_at(&self, s: f64) -> Precise {
        match s {
            0.0 => self.start(),
            1.0 => self.end(),
            _ => self.at(&BigInterval::around(s, self.bits())),
        }
    }

    /// A few points that show its size.
    pub fn samples(&self) -> Vec<Precise> {
        let parameters: &[f64] =
            if self.is_straight() { &[0.0, 1.0] } else { &[0.0, 0.25, 0.375, 0.75, 1.0] };
        parameters.iter().map(|&s| self.precise_at(s)).collect()
    }

    /// A tight enclosure of γ(s).
    pub fn node(&self, s: f64) -> [Interval; 2] {
        ranges(&self.precise_at(s))
    }

    /// About γ(s).
    pub fn point(&self, s: f64) -> [f64; 2] {
        self.at(&s)
    }

    /// About γ′(s).
    pub fn tangent(&self, s: f64) -> [f64; 2] {
        let rough = |vector: &[Constant; 2]| vector.each_ref().map(|x| s.embed(x));
        match &self.shape {
            Shape::Segment { chord } => rough(chord),
            Shape::Arc { spoke, sweep } => {
                let ([x, y], sweep) = (rough(spoke), s.embed(sweep));
                let (sin, cos) = (s * sweep).sin_cos();
                [-sweep * (sin * x + cos * y), sweep * (cos * x - sin * y)]
            }
            Shape::Parametric(formula) => {
                let span = s.embed(&formula.span);
                let t = [Series::from_terms(vec![s.embed(&formula.start) + s * span, span], 1)];
                let slopes = formula.xy.each_ref().map(|x| x.eval(&t).coefficient(1));
                along(&rough(&formula.drift), &s.embed(&formula.scale), &slopes)
            }
        }
    }

    /// Encloses the Taylor coefficients at every point of `s`.
    pub fn series(&self, s: Interval, order: usize) -> [Series; 2] {
        self.at(&Series::variable(s, order))
    }

    pub fn precise_series(&self, s: f64, order: usize) -> [Series<BigInterval>; 2] {
        self.at(&Series::variable(BigInterval::around(s, self.bits()), order))
    }

    /// A box that holds a positive multiple of γ′ at each point of `s`, other than an end that stops.
    pub fn heading(&self, s: Interval) -> [Interval; 2] {
        let (order, sign) = match self.orders {
            [order, _] if order > 1 && s.lo() == 0.0 => (order, 1.0),
            [_, order] if order > 1 && s.hi() == 1.0 => (order, if order % 2 == 0 { -1.0 } else { 1.0 }),
            _ => (1, 1.0),
        };
        self.series(s, order).map(|x| x.coefficient(order) * sign)
    }

    /// The direction in which the side leaves its start.
    pub fn departure(&self) -> Precise {
        match &self.shape {
            Shape::Segment { chord } => bigs(chord),
            _ => self.precise_series(0.0, self.orders[0]).map(|x| x.coefficient(self.orders[0])),
        }
    }
}

fn not_smooth(t: &[Number; 2], s: f64, cause: &str) -> Error {
    let t = t[0].interval().mid() * (1.0 - s) + t[1].interval().mid() * s;
    Error::input(format!("the curve is not smooth near t = {t:.6}: {cause}"))
        .help("put a vertex at a corner, and choose a parameter with finite derivatives")
}
