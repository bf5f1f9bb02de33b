use super::*;

fn prove(loops: &[&str]) -> Result<Polygon> {
    let outline: Outline = loops[0].parse()?;
    Polygon::prove(&loops[1..].iter().fold(outline, |outline, hole| outline.with_hole(hole.parse().unwrap())))
}

const SQUARE: &str = "0,0 4,0 4,4 0,4";

#[test]
fn domains_are_accepted_with_their_area_and_convexity() {
    let cases: [(&[&str], f64, bool, usize); 10] = [
        (&["0,4 4,4 4,0 0,0"], 16.0, true, 0),
        (&["0,0 0.1,0.3 1,3 0,3"], 1.5, true, 0),
        (&["0,0 0.1,0.3+1e-300 1,3 0,3"], 1.5, false, 0),
        (&["0,0 1,0 2,0 2,sqrt(3) 1,sqrt(3) 0,sqrt(3)"], 12f64.sqrt(), true, 0),
        (&["0,0 4,0 4,4 0,4 0,2 2,2 0,2"], 16.0, false, 1),
        (&[SQUARE, "1,1 2,2"], 16.0, false, 1),
        (&[SQUARE, "1,1 2,1 1,2", "3,3 3,2 2,3"], 15.0, false, 0),
        (&[SQUARE, "0,0 2,1 1,2"], 14.5, false, 0),
        (&["0,0 1e-150,0 0,2e-150"], 1e-300, true, 0),
        (&["1e30,0 1e30+1,0 1e30,2"], 1.0, true, 0),
    ];
    for (loops, area, convex, slits) in cases {
        let polygon = prove(loops).unwrap();
        assert!((polygon.area.mid() / area - 1.0).abs() < 1e-15, "{loops:?}");
        assert_eq!((polygon.convex, polygon.slits), (convex, slits), "{loops:?}");
    }
}

#[test]
fn faults_are_named() {
    let cases: [(&[&str], &str); 11] = [
        (&["0,0 1,0 0,1 1,1"], "side 2, from (1, 0) to (0, 1), meets side 4 at about (0.5, 0.5)"),
        (&["0,0 1,1 2,2"], "no area"),
        (&["0,0 2,0 2,2 1,0 0,2"], "touches"),
        (&["0,0 1,1 3,3 3,0 1,1 0,2"], "crosses itself"),
        (&["0,0 1,0 0,1 0,0 1,0 0,1"], "overlaps"),
        (&["0,0 1,0 2,0 1,0 1,1"], "slit lies outside"),
        (&[SQUARE, "5,5 6,5 5,6"], "hole lies outside"),
        (&[SQUARE, "-1,-1 20,-1 -1,20"], "hole lies outside"),
        (&[SQUARE, "1,1 3,1 1,3", "1.1,1.1 2,1.1 1.1,2"], "inside another"),
        (&[SQUARE, "3,3 5,3 3,3.5"], "a hole crosses the outline"),
        (&["0,0 2,2*sqrt(2) -1,3 1,sqrt(8)/2 -1,0"], "may touch"),
    ];
    for (loops, cause) in cases {
        let error = prove(loops).unwrap_err().to_string();
        assert!(error.contains(cause), "{loops:?}: {error}");
    }
}

/// On a small grid every degenerate meeting occurs. Winding numbers are sampled independently.
#[test]
fn accepted_outlines_wind_at_most_once() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut accepted = 0;
    for _ in 0..6000 {
        let corners: Vec<[i32; 2]> =
            (0..random.usize(3..9)).map(|_| [random.i32(0..4), random.i32(0..4)]).collect();
        let text: Vec<String> = corners.iter().map(|[x, y]| format!("{x},{y}")).collect();
        let Ok(polygon) = prove(&[&text.join(" ")]) else { continue };
        accepted += 1;
        for _ in 0..100 {
            let (x, y) = (3.0 * random.f64(), 3.0 * random.f64());
            let angle = |[p, q]: [i32; 2]| (f64::from(q) - y).atan2(f64::from(p) - x) / std::f64::consts::TAU;
            let steps =
                (0..corners.len()).map(|i| angle(corners[(i + 1) % corners.len()]) - angle(corners[i]));
            let winding = steps.map(|step| step - step.round()).sum::<f64>().round();
            assert!(winding == 0.0 || winding == if polygon.forward[0] { 1.0 } else { -1.0 }, "{text:?}");
        }
    }
    assert!(accepted > 1000, "{accepted}");
}
