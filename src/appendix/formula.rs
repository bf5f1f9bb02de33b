//! Numbers and the user's expressions, as TeX.

use serde_json::Value;

use crate::report::escape::tex_decimal;

/// A longer expression is left to the input file.
const LONGEST: usize = 300;
const OPERATORS: [&str; 12] =
    ["sin", "cos", "tan", "exp", "log", "ln", "sinh", "cosh", "tanh", "min", "max", "arctan"];

fn tokens(text: &str) -> Vec<String> {
    let mut tokens: Vec<String> = Vec::new();
    for c in text.replace("**", "^").replace(['×', '·'], "*").replace('−', "-").replace('π', "pi").chars()
    {
        let is_word = |c: char| c.is_ascii_alphanumeric() || c == '.';
        let continues = |last: &String| {
            last.starts_with(is_word) && (is_word(c) || is_number(last) && last.ends_with(['e', 'E']))
        };
        match tokens.last_mut() {
            Some(last) if continues(last) => last.push(c),
            _ if is_word(c) || "+-*/^(),".contains(c) => tokens.push(c.into()),
            _ => {}
        }
    }
    tokens
}

fn is_number(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_digit() || c == '.')
}

/// Keeps the user's brackets and order, so that it means what it meant.
struct Printer(std::iter::Peekable<std::vec::IntoIter<String>>);

impl Printer {
    fn take(&mut self, options: &[&str]) -> Option<String> {
        self.0.next_if(|token| options.contains(&token.as_str()))
    }

    /// Up to a closing bracket, which it takes too.
    fn list(&mut self) -> String {
        let mut tex = self.product();
        while let Some(sign) = self.take(&["+", "-", ","]) {
            tex += &format!("{sign} {}", self.product());
        }
        self.take(&[")"]);
        tex
    }

    fn product(&mut self) -> String {
        let (mut tex, mut divided) = (self.power(false), false);
        while let Some(operator) = self.take(&["*", "/"]) {
            divided |= operator == "/";
            let factor = self.power(operator == "/");
            let needs_dot = divided || factor.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
            tex += if operator == "/" {
                "/"
            } else if needs_dot {
                " \\cdot "
            } else {
                " "
            };
            tex += &factor;
        }
        tex
    }

    /// In a `tight` place, a decimal with an exponent needs brackets.
    fn power(&mut self, tight: bool) -> String {
        if let Some(sign) = self.take(&["+", "-"]) {
            return sign + &self.power(tight);
        }
        let base = self.atom(tight);
        if self.take(&["^"]).is_none() {
            return base;
        }
        let exponent =
            if self.take(&["("]).is_some() { self.bracketed_exponent() } else { self.power(false) };
        format!("{base}^{{{exponent}}}")
    }

    fn bracketed_exponent(&mut self) -> String {
        let inner = self.list();
        if self.take(&["^"]).is_some() { format!("({inner})^{{{}}}", self.power(false)) } else { inner }
    }

    fn atom(&mut self, tight: bool) -> String {
        let token = self.0.next().unwrap_or_default();
        if is_number(&token) {
            let tex = decimal(&token);
            let is_base = self.0.peek().is_some_and(|next| next == "^");
            let bracket = tight && tex.contains("cdot") || is_base && tex.contains('^');
            return if bracket { format!("({tex})") } else { tex };
        }
        if token == "(" {
            return format!("({})", self.list());
        }
        let argument = self.take(&["("]).map(|_| self.list());
        match (if token == "atan" { "arctan" } else { &token }, argument) {
            ("sqrt", Some(x)) => format!("\\sqrt{{{x}}}"),
            ("abs", Some(x)) => format!("\\lvert {x} \\rvert "),
            (name, Some(x)) if OPERATORS.contains(&name) => format!("\\{name}({x})"),
            (name, Some(x)) => format!("\\operatorname{{{name}}}({x})"),
            ("pi", None) => "\\pi ".into(),
            ("nx", None) => "n_x".into(),
            ("ny", None) => "n_y".into(),
            (name, None) => name.into(),
        }
    }
}

/// An expression that the parser has accepted.
pub(super) fn expression(value: &Value) -> String {
    let text = value.as_str().unwrap_or_default();
    if text.len() > LONGEST {
        return "\\text{(as in the input file)}".into();
    }
    Printer(tokens(text).into_iter().peekable()).list()
}

/// An angle as a certificate stores it.
pub(super) fn angle(value: &Value) -> String {
    let (text, unit) = crate::expr::Unit::split(value.as_str().unwrap_or_default());
    let tex = expression(&text.into());
    let radians = value.as_str().and_then(|text| text.parse::<crate::Angle>().ok()).map(|angle| angle.unit());
    match unit.or(radians) {
        Some(crate::expr::Unit::Degrees) if tex.chars().all(|c| c.is_ascii_digit() || c == '.') => {
            tex + "^\\circ"
        }
        Some(crate::expr::Unit::Degrees) => format!("({tex})^\\circ"),
        _ => tex,
    }
}

pub(super) fn point(value: &Value) -> String {
    format!("({}, {})", expression(&value[0]), expression(&value[1]))
}

pub(super) fn decimal(text: &str) -> String {
    let tex = tex_decimal(text);
    tex.strip_prefix("1\\cdot ").map_or(tex.clone(), Into::into)
}

/// `lo` or `hi` of an enclosure.
pub(super) fn end(enclosure: &Value, key: &str) -> String {
    decimal(enclosure[key].as_str().unwrap_or_default())
}

pub(super) fn range(enclosure: &Value) -> String {
    format!("[{},\\ {}]", end(enclosure, "lo"), end(enclosure, "hi"))
}

/// The statement that `symbol` lies in an enclosure.
pub(super) fn between(symbol: &str, enclosure: &Value) -> String {
    let (lo, hi) = (end(enclosure, "lo"), end(enclosure, "hi"));
    if lo == hi { format!("{symbol} = {lo}") } else { format!("{lo} \\le {symbol} \\le {hi}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn expressions_keep_their_meaning() {
        for (text, tex) in [
            ("2*pi**2 * sin(π*x)", "2\\pi^{2}\\sin(\\pix)"),
            ("1/2*x", "1/2\\cdotx"),
            ("x/2e-3 + 1e5^2 - 2*3", "x/(2\\cdot10^{-3})+(10^{5})^{2}-2\\cdot3"),
            ("-x^-(y+1)^2", "-x^{-(y+1)^{2}}"),
            ("2^(1/3)^x*-nx", "2^{(1/3)^{x}}\\cdot-n_x"),
            ("abs(atan2(y, sqrt(x)))", "\\lvert\\operatorname{atan2}(y,\\sqrt{x})\\rvert"),
        ] {
            assert_eq!(expression(&text.into()).replace(' ', ""), tex);
        }
        assert_eq!([angle(&"180/7 deg".into()), angle(&"1.5 rad".into())], ["(180/7)^\\circ", "1.5"]);
    }
}
