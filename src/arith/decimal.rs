//! Decimal text to exact rationals, and back with directed rounding.

use rug::ops::Pow;
use rug::{Integer, Rational};

/// The most digits, and the largest decimal exponent, that a number may have.
pub(crate) const MAX_DIGITS: usize = 5000;

pub(crate) fn power_of_ten(exponent: i32) -> Rational {
    Rational::from(10).pow(exponent)
}

/// The exact value of text such as `-12.5e-3`.
pub(crate) fn parse(text: &str) -> Option<Rational> {
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, exponent.parse::<i32>().ok()?),
        None => (text, 0),
    };
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    let fits = digits.len() <= MAX_DIGITS && exponent.unsigned_abs() as usize <= MAX_DIGITS;
    if !fits || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let size = digits.parse::<Integer>().ok()? * power_of_ten(exponent - fraction.len() as i32);
    Some(if mantissa.starts_with('-') { -size } else { size })
}

/// The e with 10ᵉ ≤ |x| < 10ᵉ⁺¹, for x ≠ 0.
fn magnitude(x: &Rational) -> i32 {
    let size = x.clone().abs();
    let bits = f64::from(x.numer().significant_bits()) - f64::from(x.denom().significant_bits());
    let mut exponent = (bits * std::f64::consts::LOG10_2) as i32 + 2;
    while power_of_ten(exponent) > size {
        exponent -= 1;
    }
    exponent
}

/// `x` rounded up or down to `significant` digits, as a value and as text.
pub(crate) fn round(x: &Rational, significant: u32, up: bool) -> (Rational, String) {
    if *x == 0 {
        return (Rational::new(), "0".into());
    }
    let unit = magnitude(x) + 1 - significant.max(1) as i32;
    let scaled = x * power_of_ten(-unit);
    let exact = scaled.is_integer();
    let count = if up { scaled.ceil() } else { scaled.floor() }.into_numer_denom().0;
    let all = count.clone().abs().to_string();
    let exponent = unit + all.len() as i32 - 1;
    let digits = if exact { all.trim_end_matches('0') } else { &all };
    let sign = if count < 0 { "-" } else { "" };
    (count * power_of_ten(unit), format!("{sign}{}", place_point(digits, exponent)))
}

/// The text of d.ddd × 10^exponent.
fn place_point(digits: &str, exponent: i32) -> String {
    let split = |at: usize| match digits.split_at(at) {
        (whole, "") => whole.to_owned(),
        (whole, fraction) => format!("{whole}.{fraction}"),
    };
    match exponent {
        -4..0 => format!("0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
        0..9 if digits.len() > exponent as usize => split(exponent as usize + 1),
        0..9 => format!("{digits:0<width$}", width = exponent as usize + 1),
        _ => format!("{}e{exponent}", split(1)),
    }
}
