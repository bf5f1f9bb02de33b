//! Seeded problems with known solutions: random polygons, coefficients, boundary conditions, scales and origins.

use std::f64::consts::TAU;

use fastrand::Rng;
use serde_json::Value;

use crate::common::{assert_holds, ends};
use crate::{METHODS, assert_errors_hold, solve, width};

/// A problem near the origin and of size about 1. Its formulas are in `X` and `Y`.
struct Case {
    /// The polygon is star-shaped about the origin.
    vertices: Vec<[f64; 2]>,
    u: String,
    f: String,
    k: [String; 2],
    /// The sides with Dirichlet data, and the flux on the others. Without these, u = 0 on all.
    boundary: Option<(Vec<usize>, String)>,
    energy: f64,
}

/// The powers of ten that scale lengths, u and k, and the place of the origin in those lengths.
#[derive(Default)]
struct Frame {
    scales: [i32; 3],
    origin: [i32; 2],
}

fn number(random: &mut Rng, low: f64, high: f64) -> f64 {
    ((low + (high - low) * random.f64()) * 100.0).round() / 100.0
}

fn polygon(random: &mut Rng, count: usize) -> Vec<[f64; 2]> {
    let vertex = |i: usize| {
        let angle = (i as f64 + number(random, 0.0, 0.4)) * TAU / count as f64;
        let radius = number(random, 0.4, 1.2);
        [angle.cos(), angle.sin()].map(|x| (x * radius * 1000.0).round() / 1000.0)
    };
    (0..count).map(vertex).collect()
}

/// By Simpson's rule on each triangle of the fan, to about eight digits.
fn integrate(vertices: &[[f64; 2]], density: impl Fn(f64, f64) -> f64) -> f64 {
    const STEPS: usize = 200;
    let weight = |i: usize| if i.is_multiple_of(STEPS) { 1.0 } else { [2.0, 4.0][i % 2] };
    let nodes = || (0..=STEPS).map(|i| (i as f64 / STEPS as f64, weight(i) / (3 * STEPS) as f64));
    let mut total = 0.0;
    for (from, to) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
        for ((s, ws), (t, wt)) in nodes().flat_map(|s| nodes().map(move |t| (s, t))) {
            let [x, y] = [0, 1].map(|i| s * (from[i] + t * (to[i] - from[i])));
            total += density(x, y) * s * ws * wt * (from[0] * to[1] - from[1] * to[0]);
        }
    }
    total
}

impl Case {
    /// u = sin(aX + bY) + cXY, with k = diag(p + qX², r + qY²), and all, two or no Dirichlet sides.
    fn wave(random: &mut Rng, varies: bool, kind: usize) -> Self {
        let count = random.usize(4..9);
        let vertices = polygon(random, count);
        let ranges = [(-3.0, 3.0), (1.0, 3.0), (-1.0, 1.0), (0.3, 3.0), (0.5, 2.0), (0.3, 3.0)];
        let [a, b, c, p, q, r] = ranges.map(|(low, high)| number(random, low, high));
        let q = if varies { q } else { 0.0 };
        let energy = integrate(&vertices, |x, y| {
            let wave = (a * x + b * y).cos();
            (p + q * x * x) * (a * wave + c * y).powi(2) + (r + q * y * y) * (b * wave + c * x).powi(2)
        });
        let phase = format!("({a}*X+{b}*Y)");
        let [k1, k2] = [(p, "X"), (r, "Y")]
            .map(|(least, axis)| if varies { format!("({least}+{q}*{axis}^2)") } else { least.to_string() });
        let [ux, uy] = [(a, "Y"), (b, "X")].map(|(rate, other)| format!("({rate}*cos{phase}+({c})*{other})"));
        let dirichlet = [(1..=count).collect(), vec![1, 3], vec![]][kind].clone();
        Self {
            vertices,
            u: format!("sin{phase}+({c})*X*Y"),
            f: format!("({k1}*({a})^2+{k2}*{b}^2)*sin{phase}-2*{q}*(X*{ux}+Y*{uy})"),
            boundary: Some((dirichlet, format!("{k1}*{ux}*nx+{k2}*{uy}*ny"))),
            k: [k1, k2],
            energy,
        }
    }

    /// The product of the equations of a triangle's sides, for which the a priori and L² bounds apply.
    fn bubble(random: &mut Rng) -> Self {
        let (vertices, k) = (polygon(random, 3), number(random, 0.3, 9.0));
        let lines = [0, 1, 2].map(|i| {
            let ([x0, y0], [x1, y1]) = (vertices[i], vertices[(i + 1) % 3]);
            [y0 - y1, x1 - x0, x0 * y1 - x1 * y0].map(|term| (term * 1e6).round() / 1e6)
        });
        let energy = integrate(&vertices, |x, y| {
            let value = |i: usize| lines[i % 3][0] * x + lines[i % 3][1] * y + lines[i % 3][2];
            let slope =
                |axis: usize| (0..3).map(|i| lines[i][axis] * value(i + 1) * value(i + 2)).sum::<f64>();
            k * (slope(0).powi(2) + slope(1).powi(2))
        });
        let texts = lines.map(|[a, b, c]| format!("({a}*X+({b})*Y+({c}))"));
        let terms = [0, 1, 2].map(|i| {
            let ([a, b, _], [c, d, _]) = (lines[(i + 1) % 3], lines[(i + 2) % 3]);
            format!("({a}*({c})+({b})*({d}))*{}", texts[i])
        });
        let (u, f) = (texts.join("*"), format!("-2*{k}*({})", terms.join("+")));
        Self { vertices, u, f, k: [k.to_string(), k.to_string()], boundary: None, energy }
    }

    /// Solves it in the frame, and asserts that every enclosure holds the truth.
    fn try_in(&self, Frame { scales: [length, value, k], origin }: Frame, mode: &str) -> Value {
        let scaled = |formula: &str, power: i32| {
            let local = |axis: usize| format!("({}/1e{length}-({}))", ["x", "y"][axis], origin[axis]);
            format!("1e{power}*({})", formula.replace('X', &local(0)).replace('Y', &local(1)))
        };
        let vertex = |point: &[f64; 2]| {
            [0, 1].map(|axis| format!("({}+({}))*1e{length}", origin[axis], point[axis])).join(",") + " "
        };
        let mut flags = vec![
            format!("--polygon={}", self.vertices.iter().map(vertex).collect::<String>()),
            format!("--f={}", scaled(&self.f, value + k - 2 * length)),
            format!("--k={},{}", scaled(&self.k[0], k), scaled(&self.k[1], k)),
            format!("--exact={}", scaled(&self.u, value)),
        ];
        if let Some((sides, flux)) = &self.boundary {
            flags.push(format!("--neumann={}", scaled(flux, value + k - length)));
            flags.extend(sides.iter().map(|side| format!("--dirichlet={side}={}", scaled(&self.u, value))));
        }
        println!("{mode} {flags:?}");
        let result =
            solve(&format!("--method all {mode}"), &flags.iter().map(String::as_str).collect::<Vec<_>>());
        let energy = self.energy * 10f64.powi(2 * value + k);
        assert_holds(&result["energy"], energy, 1e-7 * energy);
        assert_errors_hold(&result);
        match &self.boundary {
            Some((sides, _)) if sides.is_empty() => assert_holds(&result["shift"], 0.0, 0.0),
            Some(_) => assert!(result["shift"].is_null()),
            None => assert!(METHODS.iter().all(|name| result["methods"][name]["a_priori"].is_object())),
        }
        result
    }

    fn numbered(seed: u64, random: &mut Rng) -> Self {
        match seed as usize % 7 {
            6 => Self::bubble(random),
            kind => Self::wave(random, kind % 2 == 1, kind % 3),
        }
    }
}

impl Frame {
    fn random(random: &mut Rng) -> Self {
        let scales = [(); 3].map(|()| [-150, -40, 0, 0, 7, 150][random.usize(..6)]);
        let [length, value, k] = scales;
        let reach = 10i32.pow(random.u32(..7));
        let origin = [(); 2].map(|()| random.i32(-reach..=reach));
        // The data, the flows and the reference values must be doubles.
        let sizes: [i32; 5] =
            [2 * value + k, value + k, value + k - 2 * length, value + length, value - length];
        if sizes.iter().all(|size| size.abs() <= 300) {
            Self { scales, origin }
        } else {
            Self::random(random)
        }
    }
}

fn try_cases(seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let mut random = Rng::with_seed(seed);
        let (case, frame) = (Case::numbered(seed, &mut random), Frame::random(&mut random));
        let size = format!("--size {}e{}", [3.0, 0.6, 0.3][random.usize(..3)], frame.scales[0]);
        let mode = ["", "--sharp", "--iterations 2", "--sharp --iterations 5"][random.usize(..4)];
        case.try_in(frame, &format!("{size} {mode}"));
    }
}

#[test]
fn every_enclosure_holds_the_truth() {
    try_cases(0..14);
}

#[test]
#[ignore = "slow"]
fn every_enclosure_holds_the_truth_in_thousands_of_cases() {
    try_cases(14..2014);
}

#[test]
fn the_enclosures_are_tight_with_every_kind_of_data_and_at_any_scale() {
    for (seed, length) in [(0, 150), (1, 0), (2, -150), (5, 0), (6, -140)] {
        let case = Case::numbered(seed, &mut Rng::with_seed(seed));
        for mode in ["", "--sharp"] {
            let frame = Frame { scales: [length, 0, 0], ..Frame::default() };
            let result = case.try_in(frame, &format!("--size 0.13e{length} {mode}"));
            assert!(width(&result["energy"]) < 0.1 * case.energy, "{seed} {mode}: {}", result["energy"]);
            for method in METHODS.map(|name| &result["methods"][name]) {
                let (lo, hi) = ends(&method["energy_error"]);
                let error = method["exact"]["energy_error"].as_f64().unwrap();
                let is_tight = if mode.is_empty() { hi < 4.0 * error } else { hi - lo < 0.25 * error };
                assert!(is_tight, "{seed} {mode}: {method}");
            }
        }
    }
}

/// u = rᵖ cos(pθ + φ) on a triangle with a vertex at r = 0, where its slope along the sides is unbounded.
fn try_corner(seed: u64) {
    let random = &mut Rng::with_seed(seed);
    let ranges = [(0.55, 1.0), (0.0, 6.0), (0.5, 2.0), (-2.0, -0.1), (0.1, 2.0)];
    let [p, phase, x, low, high] = ranges.map(|(low, high)| number(random, low, high));
    // The integral of p²r^(2p − 2), by the midpoint rule along the far side.
    let along =
        (0..20_000).map(|i| x.hypot(low + (high - low) * (f64::from(i) + 0.5) / 2e4).powf(2.0 * p - 2.0));
    let energy = p / 2.0 * x * (high - low) * along.sum::<f64>() / 2e4;
    let u = format!("(x^2+y^2)^({p}/2)*cos({p}*atan2(y,x)+{phase})");
    let mode = ["", "--sharp"][seed as usize % 2];
    let flags = format!("--dirichlet {u} --exact {u} --size 1 --method all {mode}");
    println!("{flags}");
    let result = solve(&flags, &["--polygon", &format!("0,0 {x},{low} {x},{high}")]);
    assert_holds(&result["energy"], energy, 1e-7 * energy);
    assert_errors_hold(&result);
}

#[test]
fn singular_dirichlet_data_keeps_true_bounds() {
    (0..2).for_each(try_corner);
}

#[test]
#[ignore = "slow"]
fn singular_dirichlet_data_keeps_true_bounds_in_many_cases() {
    (2..100).for_each(try_corner);
}
