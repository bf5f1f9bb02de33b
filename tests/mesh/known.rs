//! Meshes of triangles whose constants have closed forms, turned, scaled and moved at random.

use std::f64::consts::PI;

use errconst::constants::Constant;
use errconst::survey::{Options, survey};
use errconst::{Domain, Enclosure, MeshFile};
use fastrand::Rng;

fn check(seed: u64) {
    let mut random = Rng::with_seed(seed);
    let is_right = random.bool();
    let (columns, rows) = (random.u32(1..6), random.u32(1..6));
    let (scale, shift) = [(1.0, 0.0), (1e-150, 0.0), (1e150, 0.0), (1.0, 1e6)][seed as usize % 4];
    let (h, turn) = (scale * (0.5 + random.f64()), 7.0 * random.f64());
    let opening = if is_right { PI / 2.0 } else { PI / 3.0 };
    let point = |i: u32, j: u32| {
        [f64::cos, f64::sin]
            .map(|part| shift + h * (f64::from(i) * part(turn) + f64::from(j) * part(turn + opening)))
    };
    let points: Vec<_> = (0..=rows).flat_map(|j| (0..=columns).map(move |i| point(i, j))).collect();
    let mut triangles = Vec::new();
    for (i, j) in (0..rows).flat_map(|j| (0..columns).map(move |i| (i, j))) {
        let (low, high) = (j * (columns + 1) + i, (j + 1) * (columns + 1) + i);
        triangles.extend([[low, low + 1, high], [low + 1, high + 1, high]]);
    }
    triangles.iter_mut().for_each(|triangle| random.shuffle(triangle));
    let mut options = Options::default();
    (options.constants, options.refine) = (vec![Constant::C0, Constant::C7], random.u32(..2));
    let result = survey(&Domain::Mesh(MeshFile::new(&points, &triangles)), &options)
        .unwrap_or_else(|error| panic!("{seed}: {error}"));
    // The nodes are rounded, so the shapes are only nearly exact.
    let holds = |x: &Enclosure, value: f64| {
        assert!(
            x.lo() <= value * (1.0 + 1e-8) && value * (1.0 - 1e-8) <= x.hi(),
            "{seed}: {value} is outside {x}"
        )
    };
    holds(&result.area, f64::from(columns * rows) * h * h * opening.sin());
    let h = h / f64::from(1 << options.refine);
    holds(&result.h, h);
    holds(&result.max_angle, opening);
    holds(&result.min_angle, (PI - opening) / 2.0);
    holds(&result.constants[&Constant::C0], h * if is_right { 1.0 } else { 0.75 } / PI);
    holds(&result.constants[&Constant::C7], h * ((2.0 + opening.cos()) / 24.0).sqrt());
    assert!(result.reached, "{seed}");
}

#[test]
fn closed_forms_lie_in_the_enclosures() {
    (0..12).for_each(check);
}

#[test]
#[ignore = "takes minutes"]
fn closed_forms_lie_in_the_enclosures_of_thousands_of_meshes() {
    (12..3000).for_each(check);
}
