//! Known solutions on random polygons, with every kind of boundary condition and coefficient.

use std::f64::consts::TAU;

use crate::common::{assert_holds, ends};
use crate::{METHODS, assert_errors_hold, solve, width};

/// u = sin(ax + by) + cxy, with k = diag(p + qx², r + qy²).
struct Case {
    u: [f64; 3],
    k: [f64; 3],
    /// The polygon is star-shaped about the origin.
    vertices: Vec<[f64; 2]>,
}

impl Case {
    fn random(random: &mut fastrand::Rng, varies: bool) -> Self {
        let count = random.usize(4..9);
        let mut number = |low: f64, high: f64| ((low + (high - low) * random.f64()) * 100.0).round() / 100.0;
        let vertex = |i: usize| {
            let (angle, radius) = ((i as f64 + number(0.0, 0.6)) * TAU / count as f64, number(0.4, 1.2));
            [angle.cos(), angle.sin()].map(|x| (x * radius * 1000.0).round() / 1000.0)
        };
        let vertices = (0..count).map(vertex).collect();
        let k = [number(0.3, 3.0), if varies { number(0.5, 2.0) } else { 0.0 }, number(0.3, 3.0)];
        Self { u: [number(-3.0, 3.0), number(1.0, 3.0), number(-1.0, 1.0)], k, vertices }
    }

    /// By Simpson's rule on each triangle of the fan.
    fn energy(&self) -> f64 {
        const STEPS: usize = 400;
        let ([a, b, c], [p, q, r]) = (self.u, self.k);
        let nodes = || {
            (0..=STEPS).map(|i| {
                (
                    i as f64 / STEPS as f64,
                    if i % STEPS == 0 { 1.0 } else { [2.0, 4.0][i % 2] } / (3 * STEPS) as f64,
                )
            })
        };
        let mut total = 0.0;
        for (from, to) in self.vertices.iter().zip(self.vertices.iter().cycle().skip(1)) {
            for ((s, ws), (t, wt)) in nodes().flat_map(|s| nodes().map(move |t| (s, t))) {
                let [x, y] = [0, 1].map(|i| s * (from[i] + t * (to[i] - from[i])));
                let wave = (a * x + b * y).cos();
                let density = (p + q * x * x) * (a * wave + c * y).powi(2)
                    + (r + q * y * y) * (b * wave + c * x).powi(2);
                total += density * s * ws * wt * (from[0] * to[1] - from[1] * to[0]);
            }
        }
        total
    }

    /// The flags of the problem with u given on these sides, and the flux on the others.
    fn flags(&self, dirichlet: &[usize]) -> Vec<String> {
        let ([a, b, c], [p, q, r]) = (self.u.map(|x| format!("({x})")), self.k);
        let (phase, k1, k2) = (format!("({a}*x+{b}*y)"), format!("({p}+{q}*x^2)"), format!("({r}+{q}*y^2)"));
        let (u, ux, uy) = (
            format!("sin{phase}+{c}*x*y"),
            format!("({a}*cos{phase}+{c}*y)"),
            format!("({b}*cos{phase}+{c}*x)"),
        );
        let sides: Vec<_> = dirichlet.iter().map(usize::to_string).collect();
        let mut flags = vec![
            format!(
                "--polygon={}",
                self.vertices.iter().map(|[x, y]| format!("{x},{y} ")).collect::<String>()
            ),
            format!("--f=({k1}*{a}^2+{k2}*{b}^2)*sin{phase}-2*{q}*(x*{ux}+y*{uy})"),
            if q == 0.0 { format!("--k={p},{r}") } else { format!("--k={k1},{k2}") },
            format!("--neumann={k1}*{ux}*nx+{k2}*{uy}*ny"),
            format!("--exact={u}"),
        ];
        flags.extend((!sides.is_empty()).then(|| format!("--dirichlet={}={u}", sides.join(","))));
        flags
    }
}

fn try_cases(seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let case = Case::random(&mut fastrand::Rng::with_seed(seed), seed % 2 == 1);
        let dirichlet = [(1..=case.vertices.len()).collect(), vec![1, 3], vec![]];
        let (flags, energy) = (case.flags(&dirichlet[seed as usize % 3]), case.energy());
        let flags: Vec<_> = flags.iter().map(String::as_str).collect();
        for mode in ["--size 3", "--size 3 --sharp", "--size 0.1", "--size 0.1 --sharp"] {
            let result = solve(&format!("--method all {mode}"), &flags);
            assert_errors_hold(&result);
            assert_holds(&result["energy"], energy, 1e-9 * energy);
            assert_eq!(result["shift"].is_null(), seed % 3 != 2);
            if seed % 3 == 2 {
                assert_holds(&result["shift"], 0.0, 0.0);
            }
            for method in
                METHODS.map(|name| &result["methods"][name]).into_iter().filter(|_| mode.contains("0.1"))
            {
                let ((lo, hi), error) =
                    (ends(&method["energy_error"]), method["exact"]["energy_error"].as_f64().unwrap());
                assert!(
                    if mode.contains("sharp") { hi - lo < 0.25 * error } else { hi < 4.0 * error },
                    "{seed} {mode}: {method}"
                );
                assert!(width(&result["energy"]) < 0.1 * energy, "{seed} {mode}: {}", result["energy"]);
            }
        }
    }
}

#[test]
fn every_enclosure_holds_the_truth() {
    try_cases(0..6);
}

#[test]
#[ignore = "slow"]
fn every_enclosure_holds_the_truth_in_many_cases() {
    try_cases(6..300);
}

#[test]
fn bounds_on_a_convex_domain_scale_with_k() {
    // The product of the three sides' equations vanishes on the boundary.
    let flags = "--f 7*(4*x+2*y) --k 7 --exact x*y*(2-x-2*y) --method all --size 0.2";
    for mode in ["--refine=0", "--sharp"] {
        let result = solve(flags, &["--polygon", "0,0 2,0 0,1", mode]);
        assert_errors_hold(&result);
        assert!(METHODS.iter().all(|name| result["methods"][name]["a_priori"]["l2_error"].is_object()));
    }
}

#[test]
fn harmonic_data_gives_an_energy_of_the_second_order() {
    let energy = (2f64.exp() - 1.0) / 2.0;
    let widths = [8, 32].map(|n| {
        let result =
            solve(&format!("--square {n} --dirichlet exp(x)*sin(y) --exact exp(x)*sin(y) --method all"), &[]);
        assert_errors_hold(&result);
        assert_holds(&result["energy"], energy, 0.0);
        width(&result["energy"])
    });
    assert!(widths[0] > 14.0 * widths[1], "{widths:?}");
}

#[test]
fn incompatible_neumann_data_is_shifted_with_a_warning() {
    let result = solve("--square 8 --f 3+pi^2*cos(pi*x) --neumann 0 --exact cos(pi*x) --method all", &[]);
    assert_holds(&result["shift"], -3.0, 0.0);
    assert_errors_hold(&result);
    assert!(result["notes"].to_string().contains("Warning"));
}
