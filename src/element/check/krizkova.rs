//! Křížková's conditions and her constants. No bound of this crate rests on either.

use super::derivatives::Derivatives;
use super::fan::Fan;
use super::pointwise::Bound;
use super::side::Side;
use crate::arith::{BigInterval, Interval, Real, Ring};
use crate::element::Verdict;
use crate::geometry::curve::plane::{along, cross, dot, length, minus, vanishes};

/// Her five conditions, then the three consequences that she states without proof.
pub(super) const STATEMENTS: [(&str, &str); 8] = [
    ("1", "straight triangles have no angle below α"),
    ("2", "convex: apex in the circle, vertex angles ≥ α, apex angle + either other ≤ π"),
    ("3", "concave: no angle between tangents is below α"),
    ("4", "the radius is at least R"),
    ("5", "for the sine basis, the arc subtends at most π/2"),
    ("arc", "the length of the arc is between d sin α and H d"),
    ("diameter", "the diameter is below 2d/√3"),
    ("m", "m(u) is at least (d/2) sin α"),
];

/// What her conditions ask of an element with a circular side.
pub(super) struct Arc {
    is_convex: bool,
    /// The least of the angles that must not be below α.
    pub angle: BigInterval,
    /// The rest of condition 2.
    apex: Verdict,
    pub radius: BigInterval,
    sweep: BigInterval,
    /// These three are over d.
    length: Interval,
    diameter: Interval,
    least_m: Interval,
}

/// Whether a ≤ b. Numbers that agree to 128 bits are taken as equal.
pub(super) fn at_most(a: &BigInterval, b: &BigInterval) -> Verdict {
    let margin = b - a;
    if *margin.lo() >= 0 || vanishes(&(&margin / &b.abs())) {
        Verdict::Proved
    } else if *margin.hi() < 0 {
        Verdict::Failed
    } else {
        Verdict::Undecided
    }
}

fn below(a: &BigInterval, b: &BigInterval) -> Verdict {
    match at_most(b, a) {
        Verdict::Proved => Verdict::Failed,
        Verdict::Failed => Verdict::Proved,
        other => other,
    }
}

pub(super) fn big(x: Interval) -> BigInterval {
    BigInterval::from_interval(x, 64)
}

/// H = 2π√3/9.
fn arc_ratio() -> Interval {
    Interval::PI * 2.0 * Interval::point(3.0).sqrt() / 9.0
}

/// The smallest angle of the triangle with these legs.
fn least_angle<T: Real>([first, second]: &[[T; 2]; 2]) -> T {
    let (area, chord) = (cross(first, second).abs(), minus(second, first));
    let angles = [dot(first, second), -dot(first, &chord), dot(second, &chord)].map(|x| area.atan2(&x));
    angles[0].minimum(&angles[1]).minimum(&angles[2])
}

impl Arc {
    pub fn new(fan: &Fan, side: &Side) -> Self {
        let (path, d) = (&side.path, fan.span());
        let legs = &path.precise_legs;
        let [start, end] = [0.0, 1.0].map(|s| path.precise_ray(s, 2));
        let [leaving, arriving] = [&start, &end].map(|ray| ray.each_ref().map(|x| x.coefficient(1)));
        let (pi, sign) = (legs[0][0].lift_pi(), legs[0][0].lift(path.orientation));
        // Positive if the arc runs counter-clockwise.
        let turn = cross(&leaving, &start.each_ref().map(|x| x.coefficient(2))) * pi.lift(2.0)
            / dot(&leaving, &leaving);
        let (sweep, is_convex) = (turn.abs(), (&turn * &sign).is_positive());
        let radius = length(&leaving) / sweep.clone();
        let centre = along(&legs[0], &turn.powi(-1), &[-leaving[1].clone(), leaving[0].clone()]);
        let first = cross(&legs[0], &leaving).abs().atan2(&-dot(&legs[0], &leaving));
        let last = cross(&legs[1], &arriving).abs().atan2(&dot(&legs[1], &arriving));
        // The sides turn by 2π in all.
        let at_apex = &pi + &(&turn * &sign) - &first - &last;
        let apex = below(&length(&centre), &radius).max(at_most(&(&at_apex + &first.maximum(&last)), &pi));
        let angle = if is_convex { least_angle(legs) } else { at_apex.minimum(&first).minimum(&last) };
        let width = match at_most(&sweep, &pi) {
            Verdict::Proved => d,
            _ => d.hull(&(radius.range() * 2.0)).maximum(&d),
        };
        let m = side.strips.iter().map(|strip| strip.jacobian).reduce(|a, b| a.minimum(&b));
        Self {
            length: side.arc_length() / d,
            diameter: side.largest(|strip| length(&strip.ray)).maximum(&width) / d,
            least_m: m.unwrap_or_default() / side.arc_length() / d,
            radius: &radius * &big(fan.unit),
            angle: if vanishes(&angle) { angle.lift(0.0) } else { angle },
            is_convex,
            apex,
            sweep,
        }
    }

    pub fn is_short(&self) -> bool {
        (self.sweep.range() * (1.0 + 1e-12)).hi() < Interval::PI.lo()
    }

    /// One for each of [`STATEMENTS`].
    pub fn verdicts(&self, alpha: &BigInterval, least_radius: &BigInterval) -> [Verdict; 8] {
        let wide = match self.angle.hi().is_zero() {
            true => Verdict::Failed,
            false => at_most(alpha, &self.angle),
        };
        let (sine, rough) = (alpha.sin().range(), |a: Interval, b: Interval| at_most(&big(a), &big(b)));
        let quarter = &self.sweep.lift_pi() * &alpha.lift(0.5);
        [
            Verdict::Vacuous,
            if self.is_convex { wide.max(self.apex) } else { Verdict::Vacuous },
            if self.is_convex { Verdict::Vacuous } else { wide },
            at_most(least_radius, &self.radius),
            at_most(&self.sweep, &quarter),
            rough(sine, self.length).max(rough(self.length, arc_ratio())),
            below(&big(self.diameter), &big(2.0 / Interval::point(3.0).sqrt())),
            rough(sine * 0.5, self.least_m),
        ]
    }
}

/// c1 d² and c2 d/sin α, as she prints them and as her steps give them.
pub(super) fn published(
    derivatives: &Derivatives,
    [d, alpha, radius]: [Interval; 3],
    sine_basis: bool,
) -> [Bound; 2] {
    let [m0, m1, m2, ..] = derivatives.in_units(d).sizes;
    let (h, r, sine, root) = (arc_ratio(), radius / d, alpha.sin(), Interval::point(3.0).sqrt());
    let m0 = if sine_basis { m0 } else { Interval::ZERO };
    let c1 =
        |rest: f64| (m2 * (6.0 * h.sqr() + rest) + 3.0 * m1 * h.sqr() / r) / 12.0 + m0 * (h / r).sqr() * 0.5;
    let c2 = |inner: Interval| {
        m2 * (4.0 * h / root + 32.0 / (3.0 * root * inner) + h.sqr() + Interval::ratio(8, 3))
            + m1 * (2.0 * h / root + h.sqr() * 0.5) / r
    };
    // One term of her sine constant lacks a power of R, and so depends on the unit of length.
    let printed = match sine_basis {
        true => 4.0 * (c2(Interval::ONE) + 2.0 * m0 * (2.0 * h / root * d / r + (h / r).sqr())),
        false => c2(sine),
    };
    let corrected = 2.0 * (c2(sine) + m0 * (4.0 * h / root + h.sqr()) / r.sqr());
    [(1.0, printed), (8.0, corrected)].map(|(rest, c2)| Bound { value: c1(rest), gradient: c2 / sine / d })
}
