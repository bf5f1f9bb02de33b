//! Seeded damage to files, and random expressions.

use fastrand::Rng;

pub const NUMBERS: [&str; 22] = [
    "0",
    "1",
    "2",
    "3",
    "-1",
    "0.5",
    "-0",
    "1e308",
    "1e-320",
    "1e4999",
    "1e-4999",
    "nan",
    "inf",
    "255",
    "65536",
    "2147483647",
    "4294967295",
    "4294967296",
    "9223372036854775807",
    "-9223372036854775808",
    "18446744073709551615",
    "9^9^9",
];
const MARKS: [&str; 24] = [
    "\n", "\r", " ", "\t", ",", ";", "\"", "'", "[", "]", "{", "}", "(", ")", "<", ">", "=", "#", "$", "é",
    "\u{feff}", "\0", "−", "°",
];

pub fn pick<'a>(random: &mut Rng, words: &[&'a str]) -> &'a str {
    words[random.usize(..words.len())]
}

/// The run around a place of the bytes that `belongs` accepts.
fn around(bytes: &[u8], place: usize, belongs: impl Fn(u8) -> bool) -> std::ops::Range<usize> {
    let start = bytes[..place].iter().rposition(|&byte| !belongs(byte)).map_or(0, |before| before + 1);
    start..bytes[place..].iter().position(|&byte| !belongs(byte)).map_or(bytes.len(), |after| place + after)
}

pub fn spoil(bytes: &[u8], random: &mut Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..[1, 1, 2, 4][random.usize(..4)] {
        let [place, other] = [0; 2].map(|_| random.usize(..=bytes.len()));
        let short = place..bytes.len().min(place + random.usize(..5));
        let number = |place: usize| {
            let digit = place + bytes[place..].iter().position(u8::is_ascii_digit).unwrap_or(0);
            around(&bytes, digit, |byte| b"0123456789.-e".contains(&byte))
        };
        let line = |place| around(&bytes, place, |byte| byte != b'\n');
        let (range, replacement): (_, Vec<u8>) = match random.u8(..12) {
            0..=2 => (number(place), pick(random, &NUMBERS).into()),
            3 => (number(place), bytes[number(other)].into()),
            4 => (short, pick(random, &MARKS).into()),
            5 => (short.clone(), short.map(|_| random.u8(..)).collect()),
            6 => (short.clone(), vec![[0xff, 0x7f, 0][random.usize(..3)]; short.len()]),
            7 => (line(place), bytes[line(other)].into()),
            8 => (place..place, bytes[short].repeat(random.usize(..400))),
            9 => (place..place.max(other), Vec::new()),
            10 => (number(place), expression(random, 2, &["pi"]).into()),
            _ => (short, Vec::new()),
        };
        bytes.splice(range, replacement);
    }
    bytes
}

pub fn expression(random: &mut Rng, depth: usize, names: &[&str]) -> String {
    const FUNCTIONS: [&str; 12] =
        ["sin", "cos", "tan", "exp", "log", "sqrt", "abs", "atan", "sinh", "cosh", "tanh", "-"];
    let inner = |random: &mut Rng| expression(random, depth - 1, names);
    match random.u8(..if depth == 0 { 2 } else { 7 }) {
        0 => pick(random, &NUMBERS).replace("nan", "20").replace("inf", "1e8"),
        1 => pick(random, names).into(),
        2 | 3 => format!("{}({})", pick(random, &FUNCTIONS), inner(random)),
        4 => format!("{}({}, {})", pick(random, &["min", "max", "atan2"]), inner(random), inner(random)),
        _ => format!(
            "({}){}({})",
            inner(random),
            pick(random, &["+", "-", "*", "/", "^", "**"]),
            inner(random)
        ),
    }
}
