//! Keeps text as text in each format.

use crate::Enclosure;

/// On one line, with no control character.
pub(crate) fn line(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c })
        .collect()
}

/// For SVG, VTU and HTML, in text or in an attribute.
pub(crate) fn xml(text: &str) -> String {
    [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;"), ("'", "&#39;")]
        .iter()
        .fold(line(text), |text, (from, to)| text.replace(from, to))
}

pub(crate) fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for c in line(text).chars() {
        if "\\`*_[]<>|#$&~".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// A spreadsheet would run a field that starts like a formula.
pub(crate) fn csv(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
    if is_formula { format!("'{text}") } else { text.into() }
}

/// A decimal such as `1.5e-7`, for TeX's math mode.
pub(crate) fn tex_decimal(decimal: &str) -> String {
    match decimal.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => format!("{mantissa}\\cdot 10^{{{exponent}}}"),
        None => decimal.into(),
    }
}

pub(crate) fn tex_range(range: &Enclosure) -> String {
    format!("[{},\\ {}]", tex_decimal(range.lo_decimal()), tex_decimal(range.hi_decimal()))
}

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta κkappa λlambda μmu νnu ξxi πpi \
    ρrho σsigma τtau φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";
const OPERATORS: &str = "≤le ≥ge ≠ne ≈approx ∈in ∞infty ∇nabla ∂partial ∫int √surd ·cdot ×times ±pm →to ‖Vert \
    ↦mapsto ⊂subset ∪cup ∩cap";
/// Latin letters that pdflatex sets without a package.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĀāĂăĆćČčĎďĒēĚěĞğĪīİıŁłŃńŇňŌōŐő\
    ŒœŘřŚśŞşŠšŤťŪūŮůŰűŹźŻżŽž–—‘’“”…§";

fn tex_symbol(c: char) -> Option<String> {
    let digit = |digits: &str| digits.chars().position(|digit| digit == c);
    let named = GREEK.split(' ').chain(OPERATORS.split(' ')).find_map(|entry| entry.strip_prefix(c));
    let formula = match c {
        '°' => "^\\circ".into(),
        '′' => "'".into(),
        '−' => "-".into(),
        '⁻' => "^-".into(),
        '½' => "\\frac12".into(),
        '<' | '>' | '|' => c.into(),
        _ => (named.map(|name| format!("\\{name}")))
            .or_else(|| digit("₀₁₂₃₄₅₆₇₈₉").map(|digit| format!("_{digit}")))
            .or_else(|| digit("⁰¹²³⁴⁵⁶⁷⁸⁹").map(|digit| format!("^{digit}")))?,
    };
    Some(format!("${formula}$"))
}

/// For pdflatex's text mode. A character that it cannot set shows as its code point.
pub(crate) fn latex(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '"' => "\\texttt{\\char34}".into(),
        // Braces stop ligatures, and optional arguments after a line break.
        '[' | ']' | '*' | '`' | '-' => format!("{{{c}}}"),
        _ if c.is_ascii() && !"<>|".contains(c) || ACCENTED.contains(c) => c.into(),
        _ => tex_symbol(c).unwrap_or_else(|| format!("{{[}}U+{:04X}{{]}}", u32::from(c))),
    };
    line(text).chars().map(escape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn special_characters_stay_text() {
        assert_eq!(latex("a_1 % \\ θ≤é 語"), "a\\_1 \\% \\textbackslash{} $\\theta$$\\le$é {[}U+8A9E{]}");
        assert_eq!(xml("<a b='&'>\n"), "&lt;a b=&#39;&amp;&#39;&gt; ");
        assert_eq!(markdown("a|*b*"), "a\\|\\*b\\*");
        assert_eq!([csv("=1+1"), csv("-1.5"), csv("-1+1")], ["'=1+1", "-1.5", "'-1+1"]);
    }
}
