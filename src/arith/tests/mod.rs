//! Each number type against exact rationals, or MPFR at a far higher precision.

mod edges;

use fastrand::Rng;
use rug::{Float, Rational, ops::Pow};

use super::*;

fn random_double(random: &mut Rng, infinite: bool) -> f64 {
    let size = match random.u8(0..12) {
        0 => 0.0,
        1 => f64::from(random.u8(1..9)),
        2 => f64::from_bits(random.u64(..f64::INFINITY.to_bits())),
        3 => f64::from_bits(random.u64(..1 << 54) >> random.u8(0..54)),
        4 if infinite => [f64::INFINITY, f64::MAX][random.usize(..2)],
        _ => random.f64() * 10f64.powi(random.i32(-3..3)),
    };
    if random.bool() { size } else { -size }
}

pub fn random_interval(random: &mut Rng, infinite: bool) -> Interval {
    let a = random_double(random, infinite);
    let b = [a, a.next_up(), random_double(random, infinite)][random.usize(..3)];
    let x = Interval::new(a.min(b), a.max(b));
    if x.is_defined() { x } else { Interval::ONE }
}

fn exact(x: f64) -> Rational {
    Rational::from_f64(x).unwrap()
}

pub fn corners(a: [Rational; 2], b: [Rational; 2], f: fn(&Rational, &Rational) -> Rational) -> [Rational; 2] {
    let mut values: Vec<_> = a.iter().flat_map(|a| b.iter().map(move |b| f(a, b))).collect();
    values.sort();
    [values[0].clone(), values[3].clone()]
}

type Operation<T> = (fn(T, T) -> T, fn(&Rational, &Rational) -> Rational);

pub fn operations<T: Ring + std::ops::Div<Output = T>>() -> [Operation<T>; 4] {
    [
        (|a, b| a + b, |a, b| (a + b).into()),
        (|a, b| a - b, |a, b| (a - b).into()),
        (|a, b| a * b, |a, b| (a * b).into()),
        (|a, b| a / b, |a, b| (a / b).into()),
    ]
}

#[test]
fn interval_operations_are_the_exact_ones_rounded_outward() {
    let mut random = Rng::with_seed(2);
    for _ in 0..10_000 {
        let (a, b) = (random_interval(&mut random, false), random_interval(&mut random, false));
        let ends = |x: Interval| [exact(x.lo()), exact(x.hi())];
        let big = |x| BigInterval::from_interval(x, 53);
        for (k, (operation, truth)) in operations::<Interval>().into_iter().enumerate() {
            let in_mpfr = operations::<BigInterval>()[k].0(big(a), big(b)).range();
            if k == 3 && b.contains(0.0) {
                assert!(!operation(a, b).is_defined() && !in_mpfr.is_defined());
                continue;
            }
            let [lo, hi] = corners(ends(a), ends(b), truth);
            let expected = Interval::from(&lo).hull(&Interval::from(&hi));
            assert!(expected.lo() == f64::NEG_INFINITY || exact(expected.lo()) <= lo);
            assert!(expected.hi() == f64::INFINITY || exact(expected.hi()) >= hi);
            assert_eq!((operation(a, b), in_mpfr), (expected, expected), "{a:?} {k} {b:?}");
        }
    }
}

#[test]
fn balls_contain_the_exact_results() {
    let mut random = Rng::with_seed(3);
    let ends = |x: Ball| [exact(x.mid()) - exact(x.rad()), exact(x.mid()) + exact(x.rad())];
    let defined = |x: Ball| x.interval().is_defined();
    let mut checked = 0;
    for _ in 0..20_000 {
        let source = random_interval(&mut random, false);
        let (a, b) = (Ball::from(source), Ball::from(random_interval(&mut random, false)));
        if !defined(a) || !defined(b) {
            continue;
        }
        assert!(ends(a)[0] <= exact(source.lo()) && exact(source.hi()) <= ends(a)[1]);
        for (operation, truth) in operations::<Ball>() {
            if defined(operation(a, b)) {
                let ([lo, hi], found) = (corners(ends(a), ends(b), truth), ends(operation(a, b)));
                assert!(found[0] <= lo && hi <= found[1], "{a:?} {b:?}");
                checked += 1;
            }
        }
        if defined(a.sqrt()) {
            let [lo, hi] = ends(a.sqrt());
            assert!((lo <= 0 || lo.square() <= ends(a)[0]) && hi.square() >= ends(a)[1], "{a:?}");
        }
    }
    assert!(checked > 50_000);
}

type Function<T> = (fn(&T, &T) -> T, fn(Float, Float) -> Float);

fn functions<T: Real>() -> Vec<Function<T>> {
    vec![
        (|x, _| x.sin(), |x, _| x.sin()),
        (|x, _| x.cos(), |x, _| x.cos()),
        (|x, _| x.tan(), |x, _| x.tan()),
        (|x, _| x.exp(), |x, _| x.exp()),
        (|x, _| x.ln(), |x, _| x.ln()),
        (|x, _| x.sqrt(), |x, _| x.sqrt()),
        (|x, _| x.atan(), |x, _| x.atan()),
        (|x, _| x.sinh(), |x, _| x.sinh()),
        (|x, _| x.cosh(), |x, _| x.cosh()),
        (|x, _| x.tanh(), |x, _| x.tanh()),
        (|x, _| x.abs(), |x, _| x.abs()),
        (|x, _| x.sqr(), |x, _| x.square()),
        (|x, _| x.powi(5), |x, _| x.pow(5)),
        (|x, _| x.powi(4), |x, _| x.pow(4)),
        (|x, _| x.powi(-3), |x, _| x.pow(-3)),
        (|x, _| x.pow(&x.lift(2.5)), |x, _| x.pow(2.5)),
        (|x, y| x.pow(y), |x, y| x.pow(y)),
        (|x, y| x.atan2(y), |x, y| x.atan2(&y)),
        (|x, y| x.minimum(y), |x, y| x.min(&y)),
        (|x, y| x.maximum(y), |x, y| x.max(&y)),
        (|x, y| x.clone() / y.clone(), |x, y| x / y),
    ]
}

#[test]
fn functions_contain_their_values() {
    let mut random = Rng::with_seed(4);
    for (k, (function, truth)) in functions::<Interval>().into_iter().enumerate() {
        let mut defined = 0;
        for _ in 0..400 {
            let (a, b) = (random_interval(&mut random, false), random_interval(&mut random, false));
            let range = function(&a, &b);
            defined += usize::from(range.is_defined());
            for _ in 0..6 * usize::from(range.is_defined()) {
                let mut member = |x: Interval| {
                    let t = [0.0, 1.0, random.f64()][random.usize(..3)];
                    let inside = (x.lo() * (1.0 - t) + x.hi() * t).clamp(x.lo(), x.hi());
                    Float::with_val(
                        200,
                        if random.u8(..5) == 0 && x.contains(0.0) { 0.0 } else { inside + 0.0 },
                    )
                };
                let value = truth(member(a), member(b));
                assert!(value >= range.lo() && value <= range.hi(), "{k}: {a:?} {b:?} {range:?}");
            }
        }
        assert!(defined > 80, "{k}");
    }
}

#[test]
fn undefined_values_stay_undefined() {
    let bad = Interval::new(-1.0, 1.0).sqrt();
    for (function, _) in functions::<Interval>() {
        assert!(!function(&bad, &Interval::ONE).is_defined());
    }
    assert!(!(bad * 0.0).is_defined() && !bad.powi(0).is_defined() && !bad.nonnegative().is_defined());
    assert!(!Interval::new(0.0, 1.0).ln().is_defined() && !Interval::new(1.0, 2.0).tan().is_defined());
    assert!(!(Ball::ONE / Ball::new(1.0, 1.0) * 0.0).interval().is_defined());
    assert!(!Series::variable(Interval::point(-1.0), 2).ln().coefficient(1).is_defined());
}

#[test]
fn taylor_polynomials_with_remainders_contain_the_function() {
    let mut random = Rng::with_seed(5);
    for (k, (function, truth)) in functions::<Series2>().into_iter().enumerate() {
        let mut narrow = 0;
        for _ in 0..60 {
            let order = random.usize(1..6);
            let centre = [(); 2].map(|()| random.f64() * 2.0 - 0.7);
            let step = [(); 2].map(|()| (random.f64() - 0.5) * 10f64.powi(random.i32(-3..1)));
            let expand = |reach: Interval| {
                let x = Series2::x(centre[0] + reach * step[0], order);
                let y = Series2::y(centre[1] + reach * step[1], order);
                function(&(&x + &(&x * &y)), &(&y - &x.sqr()))
            };
            let (at_centre, on_box) = (expand(Interval::ZERO), expand(Interval::new(0.0, 1.0)));
            let sum: Interval = (0..=order)
                .flat_map(|n| (0..=n).map(move |j| (n - j, j)))
                .map(|(i, j)| {
                    let power = |axis: usize, n: usize| Interval::point(step[axis]).powi(n as i32);
                    let series = if i + j < order { &at_centre } else { &on_box };
                    series.coefficient(i, j) * power(0, i) * power(1, j)
                })
                .sum();
            if sum.is_defined() {
                let [x, y] = [0, 1].map(|axis| Float::with_val(200, centre[axis]) + step[axis]);
                let value = truth(x.clone() * &y + &x, y - x.square());
                assert!(value >= sum.lo() && value <= sum.hi(), "{k}: {centre:?} {step:?} {order}");
                narrow += usize::from(sum.width() < 1e-8);
            }
        }
        assert!(narrow > 3, "{k}");
    }
}

#[test]
fn a_kink_has_slopes_but_no_curvature() {
    let kink = Series::variable(Interval::new(-1.0, 2.0), 2).abs();
    assert_eq!(kink.coefficient(1), Interval::new(-1.0, 1.0));
    assert!(!kink.coefficient(2).is_defined());
    let touching = (-Series::variable(Interval::ZERO, 2).sqr()).abs();
    assert_ne!(touching.coefficient(2), -Interval::ONE);
    let rising = Series::variable(Interval::ZERO, 2).sqr();
    assert_ne!(rising.abs().coefficient(2), -Interval::ONE);
    let cube = Series::variable(Interval::point(2.0), 3).powi(3).derivative();
    assert_eq!([0, 1, 2].map(|k| cube.coefficient(k)), [12.0, 12.0, 3.0].map(Interval::point));
    assert_eq!((cube.order(), cube.scale(&3.0.into()).coefficient(1)), (2, Interval::point(36.0)));
}

#[test]
fn printed_decimals_contain_the_binary_interval() {
    let mut random = Rng::with_seed(6);
    for _ in 0..5000 {
        let (x, digits) = (random_interval(&mut random, false), random.u32(1..20));
        let printed = Enclosure::new(x, digits).unwrap();
        let [lo, hi] = [printed.lo_decimal(), printed.hi_decimal()].map(|end| decimal::parse(end).unwrap());
        assert!(lo <= exact(x.lo()) && exact(x.hi()) <= hi, "{x:?} {printed}");
        assert!(exact(x.lo()) - lo <= exact(x.lo().abs()) * decimal::power_of_ten(1 - digits as i32));
        let stored = serde_json::from_value(serde_json::to_value(&printed).unwrap());
        assert_eq!(stored.ok().as_ref(), Some(&printed));
        assert_eq!(printed.interval().hull(&x), printed.interval());
        assert!(printed.lo_decimal().parse::<f64>().unwrap() <= x.lo());
    }
    assert_eq!(Enclosure::new(Interval::PI.recip(), 7).unwrap().to_string(), "[0.3183098, 0.3183099]");
    assert_eq!(Enclosure::new(Interval::new(-1200.0, 1e-7), 3).unwrap().to_string(), "[-1200, 1.000e-7]");
    assert!(Enclosure::new(Interval::UNDEFINED, 7).is_err());
}
