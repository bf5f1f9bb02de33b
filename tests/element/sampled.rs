//! Errors of random functions on random elements, computed here from the definitions.

use std::f64::consts::PI;

use errconst::Enclosure;
use errconst::element::{Kind, Options, estimate, read};
use fastrand::Rng;

use crate::common::Scratch;

type Point = [f64; 2];

/// A sum of waves a·sin(p x + q y + c).
struct Waves(Vec<[f64; 4]>);

impl Waves {
    /// The derivative along each of the directions in turn.
    fn at(&self, [x, y]: Point, directions: &[Point]) -> f64 {
        let wave = |&[a, p, q, c]: &[f64; 4]| {
            let factor: f64 = directions.iter().map(|[u, v]| p * u + q * v).product();
            a * factor * (p * x + q * y + c + directions.len() as f64 * PI / 2.0).sin()
        };
        self.0.iter().map(wave).sum()
    }

    fn text(&self, [x, y]: &[String; 2]) -> String {
        self.0
            .iter()
            .map(|[a, p, q, c]| format!("{a}*sin({p}*{x} + {q}*{y} + {c})"))
            .collect::<Vec<_>>()
            .join(" + ")
    }
}

/// The apex is the origin.
enum Side {
    Arc {
        centre: Point,
        radius: f64,
        from: f64,
        sweep: f64,
    },
    /// (1 − s)ⁿ times the first leg, plus s times the second.
    Power {
        legs: [Point; 2],
        n: i32,
    },
}

fn between(random: &mut Rng, lo: f64, hi: f64) -> f64 {
    ((lo + (hi - lo) * random.f64()) * 1e6).round() / 1e6
}

impl Side {
    fn random(random: &mut Rng) -> Self {
        let from = between(random, 0.0, 2.0 * PI);
        let polar = |r: f64, u: f64| [r * u.cos(), r * u.sin()];
        let (radius, sense) = (between(random, 0.3, 2.0), if random.bool() { 1.0 } else { -1.0 });
        match random.u8(..4) {
            0 => {
                let centre = polar(between(random, 0.0, 0.95) * radius, between(random, 0.0, 7.0));
                Self::Arc { centre, radius, from, sweep: sense * between(random, 0.05, 3.0) }
            }
            1 => {
                let ratio = between(random, 1.05, 3.0);
                let visible = sense * ratio.recip().acos();
                let (before, after) =
                    (between(random, 0.05, 0.98) * visible, between(random, 0.05, 0.98) * visible);
                Self::Arc {
                    centre: polar(-ratio * radius, from),
                    radius,
                    from: from - before,
                    sweep: before + after,
                }
            }
            _ => {
                let second =
                    polar(10f64.powf(between(random, -2.0, 0.3)), from + sense * between(random, 0.1, 3.0));
                Self::Power { legs: [polar(radius, from), second], n: random.i32(1..4) }
            }
        }
    }

    fn at(&self, s: f64) -> Point {
        match *self {
            Self::Arc { centre: [x, y], radius, from, sweep } => {
                [x + radius * (from + s * sweep).cos(), y + radius * (from + s * sweep).sin()]
            }
            Self::Power { legs: [a, b], n } => [0, 1].map(|i| (1.0 - s).powi(n) * a[i] + s * b[i]),
        }
    }

    /// `place` turns a coordinate of the plane into its text in the file.
    fn outline(&self, place: impl Fn(String) -> String) -> String {
        let point =
            |point: Point| format!("[{}, {}]", place(point[0].to_string()), place(point[1].to_string()));
        let side = match *self {
            Self::Arc { .. } => format!("{{ arc = {} }},", point(self.at(0.5))),
            Self::Power { n: 1, .. } => String::new(),
            Self::Power { legs: [a, b], n } => {
                let [x, y] = [0, 1].map(|i| place(format!("(1 - t)^{n}*{} + t*{}", a[i], b[i])));
                format!("{{ curve = [{x}, {y}], t = [0, 1] }},")
            }
        };
        format!("[{}, {}, {side} {}]", point([0.0; 2]), point(self.at(0.0)), point(self.at(1.0)))
    }
}

/// f − If at the point v·ρ(s).
fn error(side: &Side, f: &Waves, kind: Kind, s: f64, v: f64) -> f64 {
    let (point, a, b, origin) = (side.at(s).map(|x| v * x), side.at(0.0), side.at(1.0), [0.0; 2]);
    let degree = match kind {
        Kind::ZenisekQuadratic => 2,
        Kind::ZenisekCubic => 3,
        Kind::Krizkova | Kind::KrizkovaSine | Kind::Fan => {
            let weight = |t: f64| match *side {
                Side::Arc { sweep, .. } if kind == Kind::KrizkovaSine => (t * sweep).sin() / sweep.sin(),
                _ => t,
            };
            let rim = weight(1.0 - s) * f.at(a, &[]) + weight(s) * f.at(b, &[]);
            return f.at(point, &[]) - (1.0 - v) * f.at(origin, &[]) - v * rim;
        }
        _ => 1,
    };
    let (xi, eta) = (cross(point, b) / cross(a, b), cross(a, point) / cross(a, b));
    let on_leg = |leg: Point, t: f64| -> f64 {
        let node = |k: i32| f64::from(k) / f64::from(degree);
        let basis = |k| {
            (0..=degree).filter(|&j| j != k).map(|j| (t - node(j)) / (node(k) - node(j))).product::<f64>()
        };
        (0..=degree).map(|k| basis(k) * f.at(leg.map(|x| x * node(k)), &[])).sum()
    };
    let mixed =
        [0.0, f.at(origin, &[a, b]), (xi * f.at(origin, &[a, a, b]) + eta * f.at(origin, &[a, b, b])) / 2.0];
    let mixed = xi * eta * mixed[..degree as usize].iter().sum::<f64>();
    f.at(point, &[]) - on_leg(a, xi) - on_leg(b, eta) + f.at(origin, &[]) - mixed
}

fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

/// The largest sampled value and partial derivative, the latter by differences in s and v.
fn sample(side: &Side, f: &Waves, kind: Kind) -> [f64; 2] {
    const STEP: f64 = 1e-5;
    let mut largest = [0.0f64; 2];
    for (s, v) in (0..=24).flat_map(|i| (0..=12).map(move |j| (f64::from(i) / 24.0, f64::from(j) / 12.0))) {
        largest[0] = largest[0].max(error(side, f, kind, s, v).abs());
        // At the end of a power the Jacobian vanishes, and differences would be noise.
        let (s, v) = (if matches!(side, Side::Arc { .. }) { s } else { s.clamp(0.02, 0.98) }, v.max(0.02));
        let g = |ds: f64, dv: f64| error(side, f, kind, s + ds, v + dv);
        let (by_s, by_v) =
            ((g(STEP, 0.0) - g(-STEP, 0.0)) / 2.0 / STEP, (g(0.0, STEP) - g(0.0, -STEP)) / 2.0 / STEP);
        let (ray, tangent) =
            (side.at(s), [0, 1].map(|i| (side.at(s + STEP)[i] - side.at(s - STEP)[i]) / 2.0 / STEP));
        for i in 0..2 {
            largest[1] =
                largest[1].max(((by_v * tangent[i] - by_s / v * ray[i]) / cross(ray, tangent)).abs());
        }
    }
    largest
}

fn check(seed: u64) {
    let random = &mut Rng::with_seed(seed);
    let side = Side::random(random);
    let f = Waves((0..2).map(|_| [2.0, 3.0, 3.0, 3.0].map(|size| between(random, -size, size))).collect());
    let (scale, shift) = [(1.0, 0.0), (1.0, 0.0), (1e-150, 0.0), (1e150, 0.0), (1.0, 1e6)][seed as usize % 5];
    let outline = side.outline(|x| format!("\"{shift} + {scale:e}*({x})\""));
    let function = f.text(&["x", "y"].map(|x| format!("(({x} - {shift})/{scale:e})")));
    let (outline, _) =
        read(Scratch::new().file("element.toml", format!("[domain]\noutline = {outline}"))).unwrap();
    let result = estimate(&outline, &Options::for_function(&function))
        .unwrap_or_else(|error| panic!("{seed}: {error}"));
    let estimates = &result.interpolation.estimates;
    assert!(
        estimates.contains_key(if matches!(side, Side::Arc { .. }) {
            &Kind::Krizkova
        } else {
            &Kind::Zenisek
        }),
        "{seed}"
    );
    let hi = |bound: Option<&Enclosure>| bound.map_or(f64::INFINITY, Enclosure::hi);
    for (&kind, estimate) in estimates {
        let ([value, gradient], error) = (sample(&side, &f, kind), estimate.true_error.as_ref().unwrap());
        let norms = [
            (value, 1.0, &estimate.value, &error.value),
            (gradient, scale, &estimate.gradient, &error.gradient),
        ];
        for (sampled, unit, bound, error) in norms {
            let (least, context) =
                (sampled * (1.0 - 1e-6) - 1e-7, format!("{seed} {kind:?}: {sampled} {bound:?} {error:?}"));
            assert!(least <= hi(bound.as_ref()) * unit && least <= hi(error.as_ref()) * unit, "{context}");
            assert!(
                error.as_ref().is_none_or(|error| error.lo() * unit <= 2.0 * sampled + 1e-7),
                "{context}"
            );
        }
    }
    let failed =
        result.interpolation.published.iter().find(|entry| entry.estimate == Kind::Zenisek && !entry.proved);
    assert!(failed.is_none(), "{seed}");
}

#[test]
fn sampled_errors_stay_below_every_estimate() {
    (0..10).for_each(check);
}

#[test]
#[ignore = "takes minutes"]
fn sampled_errors_stay_below_every_estimate_in_thousands_of_cases() {
    (10..2010).for_each(check);
}
