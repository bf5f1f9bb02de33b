use super::*;

fn domain(loops: &[&str]) -> Domain {
    let outline: Outline = loops[0].parse().unwrap();
    Domain::Outline(loops[1..].iter().fold(outline, |outline, hole| outline.with_hole(hole.parse().unwrap())))
}

/// The areas of the triangles must add up to that of the polygon.
fn check_area(tiling: &Tiling) {
    let unit = tiling.area().mid().sqrt();
    let area = |[a, b, _]: [[crate::arith::Ball; 2]; 3]| {
        (a[0] / unit) * (b[1] / unit) - (a[1] / unit) * (b[0] / unit)
    };
    let twice: crate::arith::Ball =
        (0..tiling.triangles().len()).map(|triangle| area(tiling.sides(triangle))).sum();
    assert!((twice.mid() - 2.0).abs() <= twice.rad() + 1e-14 && twice.rad() < 1e-4, "{twice:?}");
}

#[test]
fn hard_polygons_are_meshed() {
    let square = "0,0 4,0 4,4 0,4";
    let cases: [&[&str]; 13] = [
        &["0,0 1,0 1/2,sqrt(3)/2"],
        &["0,2 1,2 1,1 2,1 2,0 0,0"],
        &["0,0 0.1,0.3 0.7,2.1 1,3 0,3"],
        &["0,0 4,0 4,4 0,4 0,2 1,2.1 2,2 1,2.1 0,2"],
        &[square, "1,1 2,2.3", "3,3 3,2 2.5,3"],
        &[square, "0,0 2,1 1,2"],
        &["0,0 1e-150,0 0,2e-150"],
        &["0,0 1e150,0 0,2e150"],
        &["1e15,1e15 1e15+0.1,1e15 1e15,1e15+0.1"],
        &["0,0 1000,0 1000,1 0,1"],
        &["0,0 1,0 1,1e-4"],
        &["0,0 1,0 1,1 1e-12,1 0,1-1e-12"],
        &[square, "1,1e-9 2,1 1,2"],
    ];
    for loops in cases {
        let tiling = mesh(&domain(loops), None).unwrap_or_else(|error| panic!("{loops:?}: {error}"));
        assert!(
            (100..100_000).contains(&tiling.triangles().len()),
            "{loops:?}: {}",
            tiling.triangles().len()
        );
        check_area(&tiling);
    }
}

#[test]
fn random_stars_are_meshed_to_size() {
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..60 {
        let count = random.u32(4..30);
        let vertex = |k| {
            let radius = random.u32(1..20);
            format!("{radius}/10*cos(2*pi*{k}/{count}),{radius}/10*sin(2*pi*{k}/{count})")
        };
        let text = (0..count).map(vertex).collect::<Vec<_>>().join(" ");
        let tiling = mesh(&domain(&[&text]), Some(0.2)).unwrap_or_else(|error| panic!("{text}: {error}"));
        check_area(&tiling);
        let lengths =
            tiling.edges().iter().map(|&[a, b]| tiling.vector(a, b)).map(|[x, y]| x.mid().hypot(y.mid()));
        assert!(lengths.fold(0.0, f64::max) <= 0.2);
    }
}

#[test]
fn refinement_stays_on_a_slanted_side() {
    let tiling =
        mesh(&domain(&["0,0 0.1,0.3 0,1"]), None).unwrap().refine(None).unwrap().refine(None).unwrap();
    assert!(tiling.is_convex());
    for &edge in &tiling.lines()[0].members {
        let [x, y] = tiling.point(tiling.edges()[edge as usize][0]);
        assert!((x * 3.0 - y).interval().contains(0.0) && y.rad() < 1e-15);
    }
}
