//! Seeded problems with known answers, at extreme scales and far from the origin too.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;

use super::common::{Scratch, ends};
use super::*;

/// The domain is that of the coordinates X and Y, moved by `origin` and magnified by 10^`length`. u is magnified by 10^`value`.
struct Placement {
    origin: [i64; 2],
    length: i32,
    value: i32,
}

impl Placement {
    fn new(random: &mut Rng) -> Self {
        let mut exponent = || [0, 0, 0, 3, -7, 150, -150][random.usize(..7)];
        let (length, value) = (exponent(), exponent());
        // Constants must stay within doubles, and f has the dimension of u over an area.
        let value = if i32::abs(value - 2 * length) > 300 { 0 } else { value };
        Self { origin: [(); 2].map(|()| [0, 0, 3, -100_000][random.usize(..4)]), length, value }
    }

    fn point(&self, [x, y]: [&str; 2]) -> String {
        format!("['({x} + {})*1e{2}', '({y} + {})*1e{2}']", self.origin[0], self.origin[1], self.length)
    }

    fn at(&self, [x, y]: [f64; 2]) -> String {
        self.point([&x.to_string(), &y.to_string()])
    }

    /// A function of X and Y with the dimension of u over a power of the length.
    fn function(&self, text: &str, power: i32) -> String {
        let [x, y] = [("x", 0), ("y", 1)]
            .map(|(name, axis)| format!("({name}/1e{}-({}))", self.length, self.origin[axis]));
        format!("({})*1e{}", text.replace('X', &x).replace('Y', &y), self.value - power * self.length)
    }
}

/// An outline with its number of sides and its area.
struct Shape(String, usize, f64);

fn short(random: &mut Rng, low: f64, high: f64) -> f64 {
    ((low + (high - low) * random.f64()) * 1000.0).round() / 1000.0
}

/// A polygon round the origin, some of whose sides bulge out or in.
fn with_arcs(random: &mut Rng, place: &Placement) -> Shape {
    let (count, turn) = (random.usize(4..8), if random.bool() { TAU } else { -TAU });
    let vertex = |i: usize| {
        let (angle, radius) =
            (turn * (i as f64 + 0.3 * random.f64()) / count as f64, 0.8 + 0.4 * random.f64());
        [angle.cos(), angle.sin()].map(|x| (x * radius * 1000.0).round() / 1000.0)
    };
    let vertices: Vec<_> = (0..count).map(vertex).collect();
    let (mut entries, mut area) = (Vec::new(), 0.0);
    for (i, &a) in vertices.iter().enumerate() {
        let (b, sagitta) = (vertices[(i + 1) % count], short(random, -0.1, 0.2) * turn.signum());
        entries.push(place.at(a));
        area += (a[0] * b[1] - a[1] * b[0]) / 2.0;
        if sagitta.abs() > 0.02 {
            let middle = [
                a[0].midpoint(b[0]) + sagitta * (b[1] - a[1]),
                a[1].midpoint(b[1]) - sagitta * (b[0] - a[0]),
            ];
            entries.push(format!("{{ arc = {} }}", place.at(middle)));
            let (half, chord) = (2.0 * (2.0 * sagitta).atan(), (b[0] - a[0]).hypot(b[1] - a[1]));
            area += (chord / 2.0 / half.sin()).powi(2) * (half - half.sin() * half.cos());
        }
    }
    Shape(entries.join(", "), count, area.abs())
}

/// r = 1 + a·cos(n·t), in two halves.
fn flower(random: &mut Rng, place: &Placement) -> Shape {
    let (a, n) = (short(random, 0.0, 0.25), 2 * random.usize(1..3));
    let curve =
        place.point([&format!("(1 + {a}*cos({n}*t))*cos(t)"), &format!("(1 + {a}*cos({n}*t))*sin(t)")]);
    let half = |sign, t| {
        format!("{}, {{ curve = {curve}, t = {t} }}", place.point([&format!("{sign}(1 + {a})"), "0"]))
    };
    Shape(format!("{}, {}", half("", "[0, 'pi']"), half("-", "['pi', '2*pi']")), 2, PI * (1.0 + a * a / 2.0))
}

/// −a·Yᵐ < X < b·Yⁿ. Its first side is the one that must have Dirichlet data.
fn cusp(random: &mut Rng, place: &Placement) -> Shape {
    let [(a, m), (b, n)] = [(); 2].map(|()| (short(random, 0.2, 1.0), random.i32(2..5)));
    let side = |factor: f64, power, t| {
        format!("{{ curve = {}, t = {t} }}", place.point([&format!("{factor}*t^{power}"), "t"]))
    };
    let entries = [
        place.at([0.0; 2]),
        side(b, n, "[0, 1]"),
        place.at([b, 1.0]),
        place.at([-a, 1.0]),
        side(-a, m, "[1, 0]"),
    ];
    Shape(entries.join(", "), 3, a / f64::from(m + 1) + b / f64::from(n + 1))
}

/// Whether an enclosure holds `value`·10^`exponent`, which may lie beyond doubles.
fn holds(enclosure: &Value, value: f64, exponent: i32) -> bool {
    let [lo, hi] = ["lo", "hi"].map(|end| {
        let text = enclosure[end].as_str().unwrap();
        let (digits, power) = text.split_once('e').unwrap_or((text, "0"));
        format!("{digits}e{}", power.parse::<i32>().unwrap() - exponent).parse::<f64>().unwrap()
    });
    lo <= value * (1.0 + 1e-12) && value * (1.0 - 1e-12) <= hi && hi < 1.5 * value
}

fn trial(seed: u64) {
    let (random, scratch) = (&mut Rng::with_seed(seed), Scratch::new());
    let (place, family) = (Placement::new(random), random.usize(..4));
    let Shape(outline, sides, area) = [with_arcs, with_arcs, flower, cusp][family](random, &place);
    let [a, b, c, k1, k2] = [(0.5, 2.0), (-2.0, 2.0), (-1.0, 1.0), (0.5, 3.0), (0.5, 3.0)]
        .map(|(low, high)| short(random, low, high));
    let is_linear = random.bool();
    // u, k1 and k2, the flux, and f.
    let (u, k, flux, f) = if is_linear {
        (format!("{a}*X+{b}*Y+{c}"), format!("{k1},{k2}"), format!("{k1}*{a}*nx+{k2}*{b}*ny"), "0".into())
    } else {
        let ([s, t], k) =
            (["sin", "cos"].map(|name| format!("{name}({a}*X+{b})*exp({c}*Y)")), format!("({k1}+X^2)"));
        let unscaled = Placement { value: 0, ..place }.function(&k, 0);
        let (flux, f) =
            (format!("{k}*{a}*{t}*nx+{k2}*{c}*{s}*ny"), format!("({k}*{a}^2-{k2}*({c})^2)*{s}-2*X*{a}*{t}"));
        (s, format!("{unscaled},{k2}"), flux, f)
    };
    let (u, scheme) = (place.function(&u, 0), SCHEMES[random.usize(..SCHEMES.len())]);
    let mut flags = format!(
        "--scheme {scheme} --k {k} --f {} --neumann {}",
        place.function(&f, 2),
        place.function(&flux, 1)
    );
    for side in (1..=sides).filter(|&side| random.bool() || family == 3 && side == 1) {
        flags += &format!(" --dirichlet {side}={u}");
    }
    flags += ["", "", " --refine 1", " --sharp", " --iterations 40"]
        [random.usize(..if is_linear { 4 } else { 5 })];
    let result = solve(&domain(&scratch, &format!("outline = [{outline}]")), &format!("{flags} --exact {u}"));
    let ((lo, hi), error) = (ends(&method(&result)["energy_error"]), measured(&result, "energy_error"));
    let noise = 1e-6 * error + 1e-9 * 10f64.powi(place.value);
    let case = format!("seed {seed}, [{outline}] {flags}");
    assert!(lo <= error + noise && error - noise <= hi, "{case}: {error} is outside [{lo}, {hi}]");
    if is_linear {
        let energy = (k1 * a * a + k2 * b * b) * area;
        assert!(
            holds(&result["energy"], energy, 2 * place.value),
            "{case}: {energy} and {}",
            result["energy"]
        );
    }
}

#[test]
fn known_answers_are_enclosed() {
    (0..24).for_each(trial);
}

#[test]
#[ignore = "takes minutes"]
fn thousands_of_known_answers_are_enclosed() {
    (24..2024).for_each(trial);
}
