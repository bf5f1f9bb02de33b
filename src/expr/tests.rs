use rug::Rational;

use super::*;
use crate::arith::{Interval, Series2};

#[test]
fn rational_expressions_are_exact() {
    for (text, expected) in [
        ("0.1", (1, 10)),
        ("1e-3 + 1/3", (1003, 3000)),
        ("-2^2", (-4, 1)),
        ("2^3^2", (512, 1)),
        ("2**-2 * 3", (3, 4)),
        ("1 - 2 - 3", (-4, 1)),
        ("12/2/3", (2, 1)),
        ("sqrt(9/4) + max(1, 2, −3)", (7, 2)),
    ] {
        assert_eq!(text.parse::<Number>().unwrap().rational(), Some(&Rational::from(expected)), "{text}");
    }
}

#[test]
fn bad_expressions_name_the_cause() {
    let deep = "(".repeat(1_000_000);
    let long = "1+".repeat(1_000_000);
    for (text, cause) in [
        ("", "found the end"),
        ("2pi", "product with `*`"),
        ("sinn(1)", "did you mean `sin"),
        ("NaN", "not a finite number"),
        ("1/0", "undefined"),
        ("sqrt(-1)", "undefined"),
        ("9^9^9^9", "not finite"),
        ("1e999999999", "exponent within"),
        ("atan2(1)", "expected `,`"),
        (&deep, "nested more than"),
        (&"-".repeat(1_000_000), "nested more than"),
        (&long, "longer than"),
    ] {
        let error = text.parse::<Number>().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn cancellation_raises_the_precision() {
    let number: Number = "(sqrt(2) + 1e-100) - sqrt(2)".parse().unwrap();
    assert!(number.interval().contains(1e-100) && number.interval().width() < 1e-114);
    assert_eq!("sin(pi)".parse::<Number>().unwrap().sign(), None);
}

#[test]
fn angles_follow_the_unit_rule() {
    for (text, shown) in
        [("120", "120°"), ("3", "3 rad"), ("3deg", "3°"), ("3*pi", "3*pi rad"), ("7 rad", "7 rad")]
    {
        assert_eq!(text.parse::<Angle>().unwrap().to_string(), shown);
    }
    assert_eq!("170+10°".parse::<Angle>().unwrap().radians().interval(), Interval::PI);
}

#[test]
fn symbolic_derivatives_agree_with_series() {
    let text = "sin(x*y)/cos(x) + tan(y)^3*exp(-x) + log(x)*sqrt(y) + atan(x)*atan2(y, x) + x^y \
        + sinh(x)*cosh(y)*tanh(x) + abs(x - y) + min(x, y^2)*max(x^1.5, y)";
    let function = Expr::parse(text, &["x", "y"]).unwrap();
    let at = [0.4, 0.7].map(Interval::point);
    let series = function.eval(&[Series2::x(at[0], 2), Series2::y(at[1], 2)]);
    let mixed = function.derivative(0).derivative(1).eval(&at);
    assert!(mixed.width() < 1e-11 && mixed.intersect(series.coefficient(1, 1)).is_defined());
    let swap = ["y", "x"].map(|text| Expr::parse(text, &["x", "y"]).unwrap());
    assert_eq!(function.substitute(&swap).eval(&[at[1], at[0]]), function.eval(&at));
}
