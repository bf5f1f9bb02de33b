//! The little TeX that the appendix uses, as MathML and as Typst.

use crate::report::escape;

/// Each symbol is followed by its command.
const LETTERS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta κkappa λlambda μmu ξxi πpi ρrho \
    σsigma τtau φvarphi ψpsi ωomega ΓGamma ΔDelta ΠPi ΦPhi ΩOmega ∞infty ∇nabla ∂partial ℓell …dots";
const OPERATORS: &str = "≤le ≥ge ≠ne ∈in ⋅cdot ×times ±pm →to ↦mapsto ⊂subset ∫int ∑sum ∖setminus";
const FUNCTIONS: [&str; 15] = [
    "sin", "cos", "tan", "cot", "exp", "log", "ln", "sinh", "cosh", "tanh", "min", "max", "arctan", "sup",
    "inf",
];

enum Node {
    Letter(char),
    Number(String),
    Operator(char),
    /// A bracket, bar or slash, with no space around it.
    Tight(char),
    Function(String),
    Text(String),
    /// In eighteenths of an em.
    Space(u32),
    Row(Vec<Node>),
    Scripts(Box<Node>, [Option<Box<Node>>; 2]),
    Fraction(Box<[Node; 2]>),
    Root(Box<Node>),
    Accent(Box<Node>, &'static str),
}

use Node::*;

struct Parser<'a>(&'a str);

impl Parser<'_> {
    fn take_while(&mut self, accept: impl Fn(char) -> bool) -> String {
        let (taken, rest) = self.0.split_at(self.0.find(|c| !accept(c)).unwrap_or(self.0.len()));
        self.0 = rest;
        taken.into()
    }

    fn next(&mut self) -> Option<char> {
        let mut chars = self.0.chars();
        let c = chars.next();
        self.0 = chars.as_str();
        c
    }

    fn row(&mut self) -> Node {
        let mut row = Vec::new();
        loop {
            self.0 = self.0.trim_start();
            let place = match self.0.chars().next() {
                None | Some('}') => break,
                Some('_') => 0,
                Some('^') => 1,
                Some('0'..='9') => {
                    let length =
                        self.0.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(self.0.len());
                    let digits = self.0[..length].trim_end_matches('.');
                    self.0 = &self.0[digits.len()..];
                    row.push(Number(digits.into()));
                    continue;
                }
                Some(_) => {
                    row.push(self.atom());
                    continue;
                }
            };
            self.next();
            let (base, mut scripts) = match row.pop() {
                Some(Scripts(base, scripts)) => (base, scripts),
                other => (Box::new(other.unwrap_or(Row(Vec::new()))), [None, None]),
            };
            scripts[place] = Some(Box::new(self.atom()));
            row.push(Scripts(base, scripts));
        }
        self.next();
        Row(row)
    }

    fn atom(&mut self) -> Node {
        self.0 = self.0.trim_start();
        match self.next().unwrap_or(' ') {
            '{' => self.row(),
            '\\' => self.command(),
            '-' => Operator('−'),
            '\'' => Tight('′'),
            c if "()[]|/.".contains(c) => Tight(c),
            c if c.is_ascii_digit() => Number(c.into()),
            c if c.is_alphabetic() => Letter(c),
            c => Operator(c),
        }
    }

    fn braced(&mut self) -> String {
        self.next();
        let text = self.take_while(|c| c != '}');
        self.next();
        text
    }

    fn command(&mut self) -> Node {
        let name = self.take_while(|c| c.is_ascii_alphabetic());
        let symbol = |table: &str| {
            table
                .split(' ')
                .find_map(|entry| entry.strip_suffix(&name).and_then(|symbol| symbol.parse().ok()))
        };
        match name.as_str() {
            "" => match self.next().unwrap_or(' ') {
                '|' => Tight('‖'),
                ',' => Space(3),
                ' ' => Space(4),
                c => Tight(c),
            },
            "quad" => Space(18),
            "qquad" => Space(36),
            "lvert" | "rvert" => Tight('|'),
            "circ" => Tight('∘'),
            "frac" => Fraction(Box::new([self.atom(), self.atom()])),
            "sqrt" => Root(Box::new(self.atom())),
            "bar" => Accent(Box::new(self.atom()), "macron"),
            "tilde" => Accent(Box::new(self.atom()), "tilde"),
            "text" => Text(self.braced()),
            "operatorname" => Function(self.braced()),
            _ if FUNCTIONS.contains(&name.as_str()) => Function(name),
            _ => symbol(LETTERS)
                .map(Letter)
                .or(symbol(OPERATORS).map(Operator))
                .unwrap_or(Text(format!("\\{name}"))),
        }
    }
}

impl Node {
    fn is_function(&self) -> bool {
        matches!(self, Function(_)) || matches!(self, Scripts(base, _) if base.is_function())
    }

    fn ends_an_operand(&self) -> bool {
        !matches!(self, Operator(_) | Space(_) | Tight('(' | '[' | '/'))
    }

    fn mathml(&self) -> String {
        let thin = "<mspace width=\"0.17em\"/>";
        match self {
            Letter(c) if "ΓΔΠΦΩ∇".contains(*c) => format!("<mi mathvariant=\"normal\">{c}</mi>"),
            Letter(c) => format!("<mi>{c}</mi>"),
            Number(digits) => format!("<mn>{digits}</mn>"),
            Operator(c) => format!("<mo>{}</mo>", escape::xml(&c.to_string())),
            Tight(c) => format!("<mo stretchy=\"false\" lspace=\"0\" rspace=\"0\">{c}</mo>"),
            Function(name) => format!("<mi>{name}</mi>"),
            Text(text) => format!("<mtext>{}</mtext>", escape::xml(text).replace(' ', "&#160;")),
            Space(width) => format!("<mspace width=\"{:.2}em\"/>", f64::from(*width) / 18.0),
            Row(row) => {
                let mut xml = String::new();
                for (index, node) in row.iter().enumerate() {
                    let before = index.checked_sub(1).map(|index| &row[index]);
                    let follows_operand = before.is_some_and(Self::ends_an_operand);
                    let follows_function = before.is_some_and(Self::is_function) && node.ends_an_operand();
                    xml += if node.is_function() && follows_operand || follows_function { thin } else { "" };
                    xml += &match node {
                        Operator(sign @ ('+' | '−')) if !follows_operand => Tight(*sign).mathml(),
                        _ => node.mathml(),
                    };
                }
                format!("<mrow>{xml}</mrow>")
            }
            Scripts(base, scripts) => {
                let tag = match scripts {
                    [Some(_), Some(_)] => "msubsup",
                    [Some(_), None] => "msub",
                    _ => "msup",
                };
                let scripts: String = scripts.iter().flatten().map(|script| script.mathml()).collect();
                format!("<{tag}>{}{scripts}</{tag}>", base.mathml())
            }
            Fraction(parts) => format!("<mfrac>{}{}</mfrac>", parts[0].mathml(), parts[1].mathml()),
            Root(inner) => format!("<msqrt>{}</msqrt>", inner.mathml()),
            Accent(inner, accent) => {
                let mark = if *accent == "tilde" { '˜' } else { '‾' };
                format!("<mover accent=\"true\">{}<mo stretchy=\"false\">{mark}</mo></mover>", inner.mathml())
            }
        }
    }

    fn typst(&self) -> String {
        match self {
            Letter(c) => c.to_string(),
            Number(digits) => digits.clone(),
            Tight(c @ ('|' | '‖' | '/' | '.' | '∘')) => format!("class(\"normal\", \\{c})"),
            Tight('′') => "'".into(),
            Operator(c) | Tight(c) if c.is_ascii() => format!("\\{c}"),
            Operator(c) | Tight(c) => c.to_string(),
            Function(name) => format!("op(\"{name}\")"),
            Text(text) => format!("{text:?}"),
            Space(width) => format!("#h({:.2}em)", f64::from(*width) / 18.0),
            Row(row) if row.is_empty() => "\"\"".into(),
            Row(row) => row.iter().map(Self::typst).collect::<Vec<_>>().join(" ").replace(" '", "'"),
            Scripts(base, scripts) => {
                let script = |(mark, script): (char, &Option<Box<Self>>)| {
                    Some(format!("{mark}({})", script.as_ref()?.typst()))
                };
                base.typst() + &['_', '^'].into_iter().zip(scripts).filter_map(script).collect::<String>()
            }
            Fraction(parts) => format!("frac({}, {})", parts[0].typst(), parts[1].typst()),
            Root(inner) => format!("sqrt({})", inner.typst()),
            Accent(inner, accent) => format!("{accent}({})", inner.typst()),
        }
    }
}

/// The content of a `<math>` element.
pub(super) fn mathml(tex: &str) -> String {
    Parser(tex).row().mathml()
}

/// What goes between Typst's dollar signs.
pub(super) fn typst(tex: &str) -> String {
    Parser(tex).row().typst()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scripts_bind_as_in_tex() {
        assert_eq!(
            typst("C_12^{-3} \\le \\frac\\pi{1.5}."),
            "C_(1) 2^(− 3) ≤ frac(π, 1.5) class(\"normal\", \\.)"
        );
        assert_eq!(
            mathml("x_1^2<y"),
            "<mrow><msubsup><mi>x</mi><mn>1</mn><mn>2</mn></msubsup><mo>&lt;</mo><mi>y</mi></mrow>"
        );
    }
}
