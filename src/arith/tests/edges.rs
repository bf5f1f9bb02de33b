//! What random numbers rarely hit: ties, empty sets, infinite ends, and the limits of the formats.

use super::*;

const INFINITY: f64 = f64::INFINITY;

fn big(lo: f64, hi: f64) -> BigInterval {
    BigInterval::new(Float::with_val(64, lo), Float::with_val(64, hi))
}

fn enclosure(lo: &str, hi: &str) -> serde_json::Result<Enclosure> {
    serde_json::from_value(serde_json::json!({"lo": lo, "hi": hi}))
}

#[test]
fn only_sets_of_real_numbers_are_defined() {
    for (lo, hi) in [(2.0, 1.0), (INFINITY, INFINITY), (-INFINITY, -INFINITY), (f64::NAN, 1.0)] {
        assert!(!Interval::new(lo, hi).is_defined() && !big(lo, hi).is_defined());
    }
    for (lo, hi, bounded) in [(1.0, 1.0, true), (-INFINITY, 1.0, false), (1.0, INFINITY, false)] {
        let (x, y) = (Interval::new(lo, hi), big(lo, hi));
        assert!(x.is_defined() && y.is_defined() && Ball::from(x).interval().is_defined() == bounded);
        assert_eq!([x.is_bounded(), y.is_bounded(), Enclosure::new(x, 3).is_ok()], [bounded; 3]);
    }
    assert!(!Ball::new(1.0, INFINITY).interval().is_defined());
    assert!(!(Ball::ONE / Ball::new(INFINITY, 0.0)).interval().is_defined());
    assert!(!(Wide::ONE / Wide::from(&big(0.0, 2.0))).big().is_bounded());
    for (k, (operation, _)) in operations::<BigInterval>().into_iter().enumerate() {
        let [good, bad] = [Interval::ONE, Interval::UNDEFINED];
        for (a, b) in [(good, bad), (bad, good)] {
            let [x, y] = [a, b].map(|x| BigInterval::from_interval(x, 64));
            assert!(!x.hull(&y).is_defined() && !operation(x, y).is_defined());
            assert!(!a.hull(&b).is_defined() && !operations::<Interval>()[k].0(a, b).is_defined());
        }
    }
}

#[test]
fn the_measures_of_an_interval() {
    let (x, y) = (Interval::new(-3.0, 2.0), Interval::new(-7.0, -2.5));
    assert_eq!([x.width(), x.mag(), x.mig(), x.mid(), y.mig()], [5.0, 3.0, 0.0, -0.5, 2.5]);
    assert_eq!(
        [x.plus_minus(), x.intersect(y), x.nonnegative()],
        [(-3.0, 3.0), (-3.0, -2.5), (0.0, 2.0)].map(|(lo, hi)| Interval::new(lo, hi))
    );
    assert_eq!([-3.1, -3.0, 2.0, 2.1].map(|point| x.contains(point)), [false, true, true, false]);
    assert_eq!(Interval::ratio(1, 3), Interval::from(&Rational::from((1, 3))));
    assert_eq!([big(0.0, 1.0), big(0.5, 1.0)].map(|x| x.is_positive()), [false, true]);
    assert_eq!((big(1.0, 4.0).mid().to_f64(), big(-1.0, 4.0).nonnegative()), (2.5, big(0.0, 4.0)));
    assert_eq!(big(-0.0, 0.0).atan2(&big(-1.0, -1.0)).range(), Interval::PI);
    assert_eq!(big(1.0, INFINITY) * big(0.0, 0.0), big(0.0, 0.0));
}

#[test]
fn the_measures_of_a_ball() {
    let mut random = Rng::with_seed(8);
    for _ in 0..2000 {
        let [mid, rad, extra] = [(); 3].map(|()| (random.f64() - 0.5) * 10f64.powi(random.i32(-9..9)));
        let (ball, [mid, rad, extra]) = (Ball::new(mid, rad), [mid, rad, extra].map(exact));
        let (rad, range) = (rad.abs(), ball.interval());
        assert!(exact(range.lo()) <= mid.clone() - &rad && exact(range.hi()) >= mid.clone() + &rad);
        assert_eq!(ball.is_positive(), mid > rad);
        for (found, truth) in
            [(ball.mag(), mid.abs() + &rad), (ball.widen(extra.to_f64()).rad(), extra.abs() + rad)]
        {
            assert!(exact(found) >= truth && found <= truth.to_f64() * (1.0 + 1e-14));
        }
    }
    // This root is nearly half a step from the doubles.
    let root = Ball::point(1f64.next_up()).sqrt();
    assert!((exact(root.mid()) + exact(root.rad())).square() >= exact(1f64.next_up()));
    assert!(!Ball::new(1.0, 1.0).is_positive() && !Ball::point(INFINITY).is_positive());
}

/// Each function of one number type, at points and on short intervals.
fn assert_narrow<T: Real>(make: impl Fn(Interval) -> T) {
    let mut random = Rng::with_seed(9);
    for (k, (function, truth)) in functions::<T>().into_iter().enumerate() {
        for _ in 0..60 {
            let [a, b] = [(); 2].map(|()| (0.1 + random.f64()) * [1.0, 4.0, -1.0][random.usize(..3)]);
            let width = [0.0, 1e-9][random.usize(..2)];
            let range = function(&make(Interval::new(a, a + width)), &make(b.into())).range();
            for a in [a, a + width] {
                let value = truth(Float::with_val(200, a), Float::with_val(200, b));
                let allowed = (1e-12 + 1e3 * width) * (1.0 + value.to_f64().powi(2));
                let holds = value >= range.lo() && value <= range.hi() && range.width() <= allowed;
                assert!(if value.is_nan() { !range.is_defined() } else { holds }, "{k}: {a} {b} {range:?}");
            }
        }
    }
    let (one, third) = (make(Interval::ONE), Exact::new(Rational::from((1, 3))));
    assert!(
        one.lift_pi().sin().range().contains(0.0)
            && one.lift_pi().range().intersect(Interval::PI).is_defined()
    );
    assert!((one.lift_exact(&third) * one.lift(3.0)).range().contains(1.0));
    assert!([1.0, 5.0].into_iter().all(|end| one.hull(&one.lift(5.0)).range().contains(end)));
}

#[test]
fn functions_are_narrow_in_each_type() {
    assert_narrow(|x| x);
    assert_narrow(Ball::from);
    assert_narrow(|x| BigInterval::from_interval(x, 100));
    assert_narrow(|x| Series::variable(x, 2));
}

#[test]
fn the_cut_of_atan2_and_a_zero_base() {
    let angle = |y: [f64; 2], x: [f64; 2]| {
        let [y, x] = [y, x].map(|[lo, hi]| Series::variable(Interval::new(lo, hi), 1));
        (y.atan2(&x).range(), y.atan2(&x).coefficient(1).is_defined())
    };
    assert_eq!(angle([-1.0, 0.0], [-2.0, -1.0]), (Interval::PI.plus_minus(), false));
    for (y, x) in [([0.0, 1.0], [-2.0, -1.0]), ([-2.0, -1.0], [-2.0, -1.0]), ([-1.0, 1.0], [1.0, 2.0])] {
        assert!(angle(y, x).0.width() < 2.0 && angle(y, x).1);
    }
    assert!(angle([0.0, 1.0], [-1.0, 0.0]).0.contains(0.0));
    let base = Interval::new(0.0, 4.0);
    assert_eq!(base.pow(&0.5.into()), Interval::new(0.0, 2.0));
    assert!(!base.pow(&Interval::ZERO).is_defined() && !(base - 1.0).pow(&2.0.into()).is_defined());
    let power = Series::variable(base, 3).pow(&Series::constant(2.5.into(), 3));
    assert!(power.coefficient(2).contains(3.75) && !power.coefficient(3).is_defined());
}

#[test]
fn huge_and_tiny_ends_stay_enclosed() {
    let tiny = big(-1e6, -1e6).exp();
    for x in [tiny.clone(), -tiny] {
        let (lo, hi) = x.rational_ends().unwrap();
        assert!(lo <= *x.lo() && hi >= *x.hi() && hi - lo < 1e-300);
    }
    assert!(big(1e6, 1e6).exp().rational_ends().is_none());
    for (lo, hi, printable) in [(0.0, 1e4, true), (0.0, 2e4, false), (-2e4, 0.0, false)] {
        assert_eq!(Enclosure::of_big(&big(lo, hi).exp(), 3).is_ok(), printable);
    }
}

#[test]
fn decimals_are_read_exactly() {
    for (text, value) in [("-12.5e-3", (-1, 80)), ("+.1E2", (10, 1)), ("0.1", (1, 10)), ("3.", (3, 1))] {
        assert_eq!(decimal::parse(text), Some(value.into()));
    }
    for text in ["", "1e", "--1", "1_0", "1.2.3", "1e5001", "nan", &"1".repeat(5001)] {
        assert_eq!(decimal::parse(text), None);
    }
}

#[test]
fn enclosures_compare_exactly() {
    let x = enclosure("0.999", "1").unwrap();
    assert!(x.has_digits(3) && !x.has_digits(4) && !enclosure("9.98999", "10").unwrap().has_digits(3));
    for (lo, hi, holds) in [("0.999", "1.0", true), ("0.9989", "1", false), ("1", "1.0001", false)] {
        assert_eq!(x.encloses(&enclosure(lo, hi).unwrap()), holds);
    }
    assert!(enclosure("2", "1").is_err() && enclosure("1", "1").is_ok() && enclosure("1", "inf").is_err());
    let y = enclosure("0.1234", "0.3456").unwrap();
    assert!(exact(y.lo()) * 10000 <= 1234 && exact(y.hi()) * 10000 >= 3456 && y.interval().width() < 0.22221);
    assert_eq!(serde_json::to_string(&y.shorten(2)).unwrap(), r#"{"lo":"0.12","hi":"0.35"}"#);
}
