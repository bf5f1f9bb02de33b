//! Seeded problems with known answers, at extreme scales and far from the origin.

use std::f64::consts::PI;

use fastrand::Rng;

use crate::{assert_modulus, by_cross_ratio, file, half_plane, marked};

/// A random similarity, written out in exact expressions.
struct Similarity {
    scale: &'static str,
    origin: &'static str,
    turn: [i32; 2],
}

impl Similarity {
    fn new(random: &mut Rng) -> Self {
        let scale = ["1", "1", "1e-150", "1e150", "sqrt(2)/7"][random.usize(..5)];
        let origin = ["0", "0", "1", "-1e12", "1e150*pi"][random.usize(..5)];
        Self { scale, origin, turn: [random.i32(1..9), random.i32(-9..9)] }
    }

    fn map(&self, origin: &str, scale: &str, [x, y]: &[String; 2]) -> String {
        let [c, s] = self.turn;
        format!(r#"["{origin}+{scale}*({c}*({x})-({s})*({y}))", "{origin}+{scale}*(({s})*({x})+{c}*({y}))"]"#)
    }

    fn point(&self, x: impl ToString, y: impl ToString) -> String {
        self.map(self.origin, self.scale, &[x.to_string(), y.to_string()])
    }

    fn polar(&self, radius: impl ToString, angle: impl ToString) -> String {
        let (radius, angle) = (radius.to_string(), angle.to_string());
        self.point(format!("{radius}*cos({angle})"), format!("{radius}*sin({angle})"))
    }

    fn direction(&self, angle: impl std::fmt::Display) -> String {
        self.map("0", "1", &[format!("cos({angle})"), format!("sin({angle})")])
    }

    fn circle(&self, centre: f64, radius: f64) -> String {
        let [a, b, c, d] = [(radius, 0.0), (0.0, radius), (-radius, 0.0), (0.0, -radius)]
            .map(|(x, y)| self.point(centre + x, y));
        format!("{a}, {{ arc = {b} }}, {c}, {{ arc = {d} }}")
    }
}

/// A multiple of 2⁻¹⁰, whose decimals are exact.
fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    ((low + (high - low) * random.f64()) * 1024.0).round() / 1024.0
}

/// Increasing numbers in (0, `end`), with gaps of very different sizes.
fn increasing(random: &mut Rng, end: f64) -> [f64; 4] {
    let mut last = 0.0;
    [0; 4].map(|_| {
        last += if random.u8(..4) == 0 { 1.0 / 1024.0 } else { between(random, 0.01, end / 4.1) };
        last
    })
}

type Case = (String, f64);

fn upper_half_plane(random: &mut Rng, map: &Similarity) -> Case {
    let marks = increasing(random, 10.0);
    let (ray, back) = (map.direction(0), map.direction("pi"));
    let outline = format!("{}, {{ infinity = [{ray}, {back}] }}", marks.map(|x| map.point(x, 0)).join(", "));
    (marked(&outline, [1, 2, 3, 4]), half_plane(marks))
}

/// A power takes it to a half plane.
fn wedge(random: &mut Rng, map: &Similarity) -> Case {
    let (angle, [a, b, c]) =
        (between(random, 0.4, 6.2), [0.5, 1.5, 1.0].map(|low| between(random, low, low + 0.9)));
    let (out, back) = (map.direction(0.0), map.direction(angle));
    let vertices = [map.polar(c, angle), map.point(0, 0), map.point(a, 0), map.point(b, 0)].join(", ");
    let power = |x: f64| x.powf(PI / angle);
    (
        marked(&format!("{vertices}, {{ infinity = [{out}, {back}] }}"), [1, 2, 3, 4]),
        half_plane([-power(c), 0.0, power(a), power(b)]),
    )
}

fn disc(random: &mut Rng, map: &Similarity) -> Case {
    let angles = increasing(random, 6.2);
    let is_parametric = random.bool();
    let side = |i: usize| {
        let (from, to) =
            (angles[i], if i == 3 { format!("{}+2*pi", angles[0]) } else { angles[i + 1].to_string() });
        let shape = if is_parametric {
            format!(r#"curve = {}, t = [{from}, "{to}"]"#, map.polar(1, "t"))
        } else {
            format!("arc = {}", map.polar(1, format!("({from}+{to})/2")))
        };
        format!("{}, {{ {shape} }}", map.polar(1, from))
    };
    let text = file(&[0, 1, 2, 3].map(side).join(", "), &format!("exterior = {}", random.bool()));
    (text, by_cross_ratio(angles, |a, b| ((a - b) / 2.0).sin().abs()))
}

fn rectangle(random: &mut Rng, map: &Similarity) -> Case {
    let width = between(random, 0.1, 1.0) * [1.0, 8.0, 512.0][random.usize(..3)];
    let x = format!("{width}*{}", between(random, 0.01, 0.99));
    let vertices =
        [map.point(0, 0), map.point(&x, 0), map.point(width, 0), map.point(width, 1), map.point(0, 1)];
    (marked(&vertices.join(", "), [1, 3, 4, 5]), width)
}

/// √(z² + 1) opens the slit from 0 to i.
fn slit_half_plane(random: &mut Rng, map: &Similarity) -> Case {
    let ([left, right], [a, b]) =
        ([0; 2].map(|_| between(random, 0.01, 0.99)), [0; 2].map(|_| between(random, 0.1, 9.0)));
    let points = [(-a, 0.0), (0.0, 0.0), (0.0, left), (0.0, 1.0), (0.0, right), (0.0, 0.0), (b, 0.0)];
    let vertices = points.map(|(x, y)| map.point(x, y)).join(", ");
    let outline = format!("{vertices}, {{ infinity = [{}, {}] }}", map.direction(0), map.direction("pi"));
    let images = [-a.hypot(1.0), -(1.0 - left * left).sqrt(), (1.0 - right * right).sqrt(), b.hypot(1.0)];
    (marked(&outline, [1, 3, 5, 7]), half_plane(images))
}

/// A reflection swaps the modulus and its conjugate.
fn symmetric_polygon(random: &mut Rng, map: &Similarity) -> Case {
    let count = random.usize(1..8);
    let upper: Vec<_> = (1..=count)
        .map(|i| (between(random, 0.1, 1.0), 3.1 * (i as f64 - 0.5 + 0.4 * random.f64()) / count as f64))
        .collect();
    let mut vertices = vec![map.point(between(random, 0.1, 1.0), 0)];
    vertices.extend(upper.iter().map(|(radius, angle)| map.polar(radius, angle)));
    vertices.push(map.point(-between(random, 0.1, 1.0), 0));
    vertices.extend(upper.iter().rev().map(|(radius, angle)| map.polar(radius, -angle)));
    let mark = random.usize(1..=count);
    let text = marked(&vertices.join(", "), [1, 1 + mark, count + 2, 2 * count + 3 - mark]);
    (text + &format!("exterior = {}", random.bool()), 1.0)
}

fn annular_sector(random: &mut Rng, map: &Similarity) -> Case {
    let (angle, radius) = (between(random, 0.05, 6.2), between(random, 1.01, 6.0));
    let at = |radius: f64, part: f64| map.polar(radius, part * angle);
    let outline = format!(
        "{}, {}, {{ arc = {} }}, {}, {}, {{ arc = {} }}",
        at(1.0, 0.0),
        at(radius, 0.0),
        at(radius, 0.5),
        at(radius, 1.0),
        at(1.0, 1.0),
        at(1.0, 0.5)
    );
    (file(&outline, ""), radius.ln() / angle)
}

fn eccentric_ring(random: &mut Rng, map: &Similarity) -> Case {
    let radius = between(random, 0.01, 0.9);
    let centre = between(random, 0.0, 0.99 - radius);
    let excess = ((1.0 - radius).powi(2) - centre * centre) / (2.0 * radius);
    let text = file(&map.circle(0.0, 1.0), &format!("holes = [[{}]]", map.circle(centre, radius)));
    (text, 2.0 * (excess / 2.0).sqrt().asinh())
}

fn sweep(seeds: std::ops::Range<u64>) {
    let kinds = [
        upper_half_plane,
        wedge,
        disc,
        rectangle,
        slit_half_plane,
        symmetric_polygon,
        annular_sector,
        eccentric_ring,
    ];
    for seed in seeds {
        let mut random = Rng::with_seed(seed);
        let map = Similarity::new(&mut random);
        let (text, value) = kinds[seed as usize % kinds.len()](&mut random, &map);
        assert_modulus(&text, [2, 4, 6, 8, 10][random.usize(..5)], value);
    }
}

#[test]
fn random_domains_hold_their_moduli() {
    sweep(0..24);
}

#[test]
#[ignore = "takes minutes"]
fn thousands_of_random_domains_hold_their_moduli() {
    sweep(24..2400);
}
