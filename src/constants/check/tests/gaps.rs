//! The conditions on gaps, spaces and anchors, each at its edge.

use super::super::atlas::Chart;
use super::super::closed::closed_form;
use super::super::transfer::{Known, Region};
use super::super::*;
use crate::arith::{Interval, Real};
use crate::constants::Constant::*;
use crate::constants::witness::{Atlas, PlacedGap, Row, Rule};

/// A gap of the first degree, with no stream functions.
fn plain_gap(above: usize, bound: f64) -> Gap {
    let fan = Fan::new(&Frame::at(-0.5, 0.5), &[], Wide::ONE).unwrap();
    let streams = fan.stream_basis(&gap::stream_rows(1)).unwrap().len();
    let loads = gap::loads(Problem::Mean, &fan, 1).len();
    Gap { above, bound, degree: 1, streams: vec![vec![Coefficient::One(0.0); streams]; loads] }
}

#[test]
fn the_tail_follows_the_diameter() {
    for (left, height, diameter_squared) in [(-0.5, 0.25, 1.0), (0.5, 1.0, 3.25), (-2.0, 0.5, 4.25)] {
        let tail = |constant| {
            gap::tail(Problem::of(constant, atlas::STANDARD).unwrap(), &Frame::at(left, height), 3).range()
        };
        let first = Interval::point(diameter_squared) / 96.0;
        for (constant, truth) in [(C0, first), (C4, first), (C5, first * diameter_squared / 12.0)] {
            assert!(tail(constant).intersect(truth).is_defined(), "{constant}");
        }
    }
}

#[test]
fn a_gap_must_clear_the_tail() {
    let holds =
        |above, bound| separation(Problem::Mean, &Frame::at(-0.5, 0.5), &plain_gap(above, bound)).is_ok();
    // With every load above the gap, only the tail 1/32 is left.
    assert_eq!([-1.0, 0.0312, 0.0313].map(|bound| holds(9, bound)), [false, false, true]);
    // The first eigenvalue is 1/(2π²) = 0.05066.
    assert_eq!([0.05, 0.0506 + 0.0312, 0.2].map(|bound| holds(0, bound)), [false, false, true]);
    let unbounded = BigInterval::from_interval(Interval::new(1.0, f64::INFINITY), 64);
    assert_eq!(gap::negative_eigenvalues(vec![vec![unbounded]]), None);
}

#[test]
fn spaces_have_finite_energy_and_size() {
    let fan = Fan::new(&Frame::at(-0.5, 0.5), &[], Wide::ONE).unwrap();
    let is_space = |order, degree, rows: &[Row]| fan.trial_basis(order, degree, rows).is_ok();
    assert!(is_space(2, 3, &[Row(1.25, 3)]) && is_space(1, 3, &[Row(0.25, 3)]));
    for row in [Row(1.0, 3), Row(0.5, 3), Row(1.3, 3), Row(4097.0, 3), Row(2.0, 41), Row(2.0, 99)] {
        assert!(!is_space(2, 3, &[row]), "{row:?}");
    }
    assert!(!is_space(1, 41, &[]) && !is_space(1, 99, &[]) && !is_space(1, 3, &[Row(2.0, 3); 60]));
    let sum = Wide::ONE.lift_coefficient(Coefficient::Two([3.0, 0.5]));
    assert!(sum.big().range().contains(3.5));
}

#[test]
fn rules_name_the_right_anchors() {
    let chart =
        Chart([C1, C2].map(|constant| Known { constant, at: [-0.5, 0.5], eigenvalue: Interval::ONE }).into());
    let region = Region { left: (-0.5).into(), height: 0.5.into(), sine: Interval::ONE, base: Interval::ONE };
    let serves =
        |constant, anchors: &[usize]| chart.upper(constant, &region, &Rule(constant, anchors.into())).is_ok();
    assert!(serves(C1, &[0]) && serves(C6, &[0, 1]));
    assert!(
        !serves(C1, &[1])
            && !serves(C1, &[0, 7])
            && !serves(C6, &[1, 0])
            && !serves(C6, &[0; 4])
            && !serves(C1, &[])
    );
    for (at, is_moderate) in [([-0.5, 0.5], true), ([-3.0, 0.5], false), ([-0.5, -0.5], false)] {
        let gaps = vec![PlacedGap { constant: C0, at, gap: plain_gap(0, 1e3) }];
        assert_eq!(Chart::prove(&Atlas { gaps, anchors: Vec::new() }).is_ok(), is_moderate);
    }
}

#[test]
fn closed_forms_belong_to_two_shapes() {
    let form = |constant, theta: &str| {
        let triangle = Triangle::with_size(1.into(), theta.parse().unwrap(), 2.into()).unwrap();
        closed_form(constant, &triangle).map(|value| value.range().mid())
    };
    assert!((form(C0, "60deg").unwrap() * std::f64::consts::PI - 1.5).abs() < 1e-15);
    assert_eq!([form(C0, "120deg"), form(C1, "60deg"), form(C12, "60deg")], [None; 3]);
}
