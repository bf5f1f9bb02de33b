use super::plane::{cross, minus};
use super::simple::Simple;
use super::*;
use crate::arith::Interval;
use crate::expr::Expr;

fn point(text: &str) -> Point {
    let (x, y) = text.split_once(',').unwrap();
    [x.parse().unwrap(), y.parse().unwrap()]
}

/// Vertices `x,y`, each followed by nothing, by `~x,y` for an arc, or by `x;y;t0,t1` for a curve.
fn closed(text: &str) -> Result<Vec<Curve>> {
    let mut items: Vec<(Point, Side)> = Vec::new();
    for word in text.split_whitespace() {
        let function = |text| Expr::parse(text, &["t"]).unwrap();
        match (word.strip_prefix('~'), &word.split(';').collect::<Vec<_>>()[..]) {
            (Some(through), _) => items.last_mut().unwrap().1 = Side::Arc { through: point(through) },
            (_, [x, y, t]) => {
                items.last_mut().unwrap().1 = Side::Curve { x: function(x), y: function(y), t: point(t) }
            }
            _ => items.push((point(word), Side::Straight)),
        }
    }
    (0..items.len()).map(|i| Curve::new(&items[i].0, &items[(i + 1) % items.len()].0, &items[i].1)).collect()
}

fn simple(loops: &[&str]) -> Result<Simple> {
    prove_simple(&loops.iter().map(|text| closed(text)).collect::<Result<Vec<_>>>()?)
}

#[track_caller]
fn refused(loops: &[&str], cause: &str) {
    let error = simple(loops).unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

const DISC: &str = "1,0 ~0,1 -1,0 ~0,-1";

#[test]
fn sides_run_from_vertex_to_vertex_in_both_directions() {
    for side in closed("2,0 ~1,3 -2,0 2*cos(t);sin(t);pi,3*pi/2 0,-1").unwrap() {
        let back = side.reversed();
        assert!(back.is_reverse_of(&side) && !side.is_reverse_of(&side));
        let meets = |a: [Interval; 2], b: [Interval; 2]| {
            minus(&a, &b).iter().all(|x| x.contains(0.0) && x.mag() < 1e-13)
        };
        for s in [0.0, 0.25, 1.0] {
            assert!(meets(side.at(&Interval::point(s)), side.node(s)));
            assert!(meets(back.at(&Interval::point(1.0 - s)), side.node(s)));
        }
    }
}

#[test]
fn an_arc_knows_its_angle() {
    let sweep = closed("3,1 ~1,-1 1,3").unwrap()[0].sweep().unwrap();
    assert!((sweep + Interval::PI * 1.5).contains(0.0));
}

#[test]
fn tangents_are_near_the_enclosed_derivatives() {
    for side in closed("2,0 ~1,3 -2,0 2*cos(t);sin(t);pi,3*pi/2 0,-1").unwrap() {
        let exact = side.series(Interval::point(0.3), 1).map(|x| x.coefficient(1));
        assert!((0..2).all(|i| (exact[i] - side.tangent(0.3)[i]).mag() < 1e-13));
    }
}

#[test]
fn equal_gaps_at_both_ends_count_as_a_correction() {
    assert!(closed("0,0 t+2^-200;t*(t-1);0,1 1,0 1,1").unwrap()[0].is_corrected());
    assert!(!closed("0,0 t;t*(t-1);0,1 1,0 1,1").unwrap()[0].is_corrected());
}

#[test]
fn an_outline_may_touch_itself_only_from_outside() {
    let crescent = "0,0 ~1,-1 2,0 ~1,1 0,0 ~0.5,0.5 1,0 ~0.5,-0.5";
    for loops in [
        &["0,0 1,0 ~0,1 -1,0 ~0,-1 1,0"][..],
        &["0,0 1,0 ~0,-1 -1,0 ~0,1 1,0"],
        &[crescent],
        &[DISC, "0,0 0.5,0 0,0 0,0.5 0,0 -0.5,0"],
        &[DISC, "0,0 -0.5,0 0,0 0,0.5 0,0 0.5,0"],
    ] {
        assert!(simple(loops).unwrap().touches, "{loops:?}");
    }
    assert_eq!(simple(&[crescent]).unwrap().cusps.len(), 2);
    refused(&["2,0 1,0 ~0,1 -1,0 ~0,-1 1,0"], "crosses itself");
    refused(&["0,0 ~1,-1 2,0 ~1,1 0,0 ~0.5,-0.5 1,0 ~0.5,0.5"], "crosses itself");
    refused(
        &["0,0 ~1,-1 2,0 ~1,1 0,0 ~-1,1 -2,0 ~-1,-1 0,0 ~-0.5,-0.5 -1,0 ~-0.5,0.5 0,0 -3,-3"],
        "crosses itself",
    );
    refused(&[DISC, "1,0 ~0.5,0.5 0,0 ~0.5,-0.5"], "crosses itself");
    refused(&[DISC, "2,0 3,0"], "outside the outline");
    refused(&["0,0 ~1,1 2,0 ~1,1"], "crosses itself");
}

#[test]
fn the_heading_survives_a_stop() {
    let side = &closed("1,0 cos(t)^3;sin(t)^3;0,pi/2 0,1 0,0").unwrap()[0];
    for (range, s) in [(Interval::new(0.0, 0.01), 0.005), (Interval::new(0.99, 1.0), 0.995)] {
        let (heading, tangent) = (side.heading(range), side.tangent(s).map(Interval::point));
        assert!(cross(&heading, &tangent).contains(0.0) && plane::dot(&heading, &tangent).lo() > 0.0);
    }
}

#[test]
fn bad_sides_are_refused() {
    refused(&["0,0 ~1,1 2,2 0,3"], "collinear");
    refused(&["1,0 cos(t);sin(t);0,3.14159 -1,0"], "misses its vertex");
    refused(&["-1,1 t;abs(t);-1,1 1,1"], "not smooth");
    refused(&["-1,1 t^3;t^2;-1,1 1,1"], "velocity vanishes");
    refused(&["-1,0 t;sqrt(1-t^2);-1,1 1,0"], "not smooth");
}

#[test]
fn orientations_are_proved() {
    let proved = simple(&["3,0 3*cos(t);-2*sin(t);0,2*pi", DISC]).unwrap();
    assert_eq!(proved.counterclockwise, [false, true]);
    assert!(proved.cusps.is_empty());
    assert_eq!(simple(&["1e150,0 ~1e150+1,1 1e150+2,0"]).unwrap().counterclockwise, [false]);
    assert_eq!(simple(&["0,0 ~1e-150,-1e-151 2e-150,0"]).unwrap().counterclockwise, [true]);
}

#[test]
fn crossings_and_misplaced_holes_are_refused() {
    refused(&["0,0 1,0 0,1 1,1"], "meets side 4 at about (0.5, 0.5)");
    refused(&["0,0 ~1,1.001 2,0 2,1 0,1"], "crosses itself");
    refused(&["0,0 ~1,1 2,0 3,1 -1,1"], "crosses itself");
    refused(&["1,0 cos(t);sin(2*t);0,2*pi"], "meets itself at about (0, 0)");
    refused(&["0,0 2,0 1,0 1,1"], "crosses itself");
    refused(&[DISC, "2,0 3,0 3,1"], "outside the outline");
    refused(&["-5,-5 5,-5 0,9", DISC, "0,0 0.1,0 0,0.1"], "inside hole 1");
    assert!(simple(&["0,0 ~1,0.999999 2,0 3,1 -1,1"]).is_ok());
}

#[test]
fn cusps_are_told_apart() {
    let outward = |text| simple(&[text]).unwrap().cusps.iter().map(|cusp| cusp.outward).collect::<Vec<_>>();
    assert_eq!(outward("-1,0 1,0 (1-t)^2;t;0,1 0,1 -(1-t)^2;t;1,0"), [true]);
    assert_eq!(outward("0,0 1,0 1,1 t;t^5;1,0"), [true]);
    assert_eq!(outward("-1,0 1,0 (1-t)^2.5;t;0,1 0,1 -(1-t)^1.5;t;1,0"), [true]);
    assert_eq!(outward("0,0 0.3,0 0.3,0.3^1.5 t;t^1.5;0.3,0"), [true]);
    assert_eq!(outward("0,0 t;t^1.5;0,1 1,1 -1,0 1,-1 t;-t^1.5;1,0"), [false]);
    refused(&["0,0 t;t^1.5;0,1 1,1 1,2 t;2*t^1.5;1,0"], "could not be proved simple");
    assert_eq!(outward("0,0 ~1,1 2,0 4,0 ~2,2"), [true]);
    assert_eq!(outward("0,0 ~1,1 2,0 ~0,-2 -2,0 ~-1,1"), [false]);
    assert_eq!(outward("0,0 ~1,1 2,0 3,3 -3,3 -2,0 ~-1,1"), [true]);
    assert_eq!(outward("0,0 ~1,1 2,0 3,-3 -3,-3 -2,0 ~-1,1"), [false]);
    assert_eq!(outward("1,0 cos(t)^3;sin(t)^3;0,pi/2 0,1 cos(t)^3;sin(t)^3;pi/2,pi -1,0"), [true; 3]);
    assert_eq!(outward("0,0 (1-cos(t))*cos(t);(1-cos(t))*sin(t);0,2*pi"), [false]);
}
