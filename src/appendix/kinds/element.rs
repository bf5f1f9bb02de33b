//! Interpolation errors on one element, or on each element of a mesh.

use serde_json::Value;

use super::{Proposition, entries, sketch};
use crate::appendix::formula::{between, end, expression};
use crate::appendix::text::series;
use crate::constants::Constant;

/// The key of an estimate, its interpolant, and the lemma that bounds its error.
#[rustfmt::skip]
const ESTIMATES: [(&str, &str, &str); 8] = [
    ("krizkova", "I_A", "[#exact]"),
    ("krizkova_sine", "I_S", "[#exact]"),
    ("fan", "I_R", "[#exact]"),
    ("zenisek", "I_1", "[#legs]"),
    ("zenisek_quadratic", "I_2", "[#legs]"),
    ("zenisek_cubic", "I_3", "[#legs]"),
    ("hara_mizumoto", "I_1", "[#smallest-angle]"),
    ("bramble_zlamal", "I_1", "[#bramble-zlamal]"),
];

const INTERPOLANTS: [(&str, &str); 6] = [
    ("I_A", "linear along each ray from the apex and in the angle of the arc"),
    ("I_S", "linear along each ray from the apex, with the sine basis on the arc"),
    ("I_R", "linear along each ray from the apex and in the parameter of the curve"),
    ("I_1", "linear"),
    ("I_2", "the quadratic of [#legs]"),
    ("I_3", "the cubic of [#legs]"),
];

const NORMS: [(&str, &str); 4] = [
    ("value", "$\\max |g|$"),
    ("gradient", "$\\max(|g_x|, |g_y|)$"),
    ("l2", "$\\|g\\|$"),
    ("h1", "$\\|\\nabla g\\|$"),
];

pub(super) fn describe(proposition: &mut Proposition, problem: &Value, claims: &Value) {
    let element = proposition.enclosed_by(&problem["domain"], "P");
    proposition.say(format!("Let $K$ be {element}, with the apex $P_1$."));
    interpolation(proposition, &problem["element"], claims, "$K$");
    if let Some(constant) = claims.get("bramble_zlamal_constant") {
        proposition.say(format!("The constant $B$ of $K$ has ${}$.", between("B", constant)));
        proposition.constants.push(Constant::B);
    }
    if claims["estimates"].get("bramble_zlamal").is_some() {
        proposition.argue_transfer(&[Constant::CL1], &proposition.mesh_steps(), "$K$");
    }
    proposition.figure("The element of {}.", sketch::domain(&problem["domain"], &[], |_| false));
}

fn say_function(proposition: &mut Proposition, options: &Value, claims: &Value, place: &str) {
    let bound = |(name, enclosure): (&String, &Value)| {
        let value = options.get(name.to_lowercase()).map_or_else(|| end(enclosure, "hi"), expression);
        format!("$M_{} = {value}$", &name[1..])
    };
    let bounds = series(entries(&claims["derivatives"]).map(bound));
    match options.get("function") {
        Some(function) => {
            proposition.say(format!("Let $f = {}$.", expression(function)));
            proposition.argue(format!("Taylor’s formula, enclosed on small cells, bounds the partial derivatives of $f$ by {bounds}."));
        }
        None => proposition.say(format!(
            "On {place}, let $f$ have continuous partial derivatives of order $k$ whose sizes are at most $M_k$, for {bounds}."
        )),
    }
}

/// States the estimates of a result, for a function on `place`.
pub(super) fn interpolation(proposition: &mut Proposition, options: &Value, claims: &Value, place: &str) {
    say_function(proposition, options, claims, place);
    let present: Vec<_> =
        ESTIMATES.into_iter().filter(|(key, ..)| claims["estimates"].get(key).is_some()).collect();
    let (mut rows, mut errors, mut meanings) = (Vec::new(), Vec::new(), Vec::new());
    for (key, symbol, lemma) in &present {
        let estimate = &claims["estimates"][key];
        let bound = |(norm, _): &(&str, _)| {
            estimate.get(norm).map_or("–".into(), |bound| format!("${}$", end(bound, "hi")))
        };
        rows.push(
            [format!("${symbol}$"), lemma.to_string()].into_iter().chain(NORMS.iter().map(bound)).collect(),
        );
        for (norm, name) in NORMS {
            let name = format!("{name} for ${symbol}$");
            if let Some(error) =
                estimate["true_error"].get(norm).filter(|_| errors.iter().all(|(known, _)| *known != name))
            {
                errors.push((name, error));
            }
        }
    }
    for (symbol, meaning) in
        INTERPOLANTS.iter().filter(|(symbol, _)| present.iter().any(|it| it.1 == *symbol))
    {
        meanings.push(format!("${symbol} f$ is {meaning}"));
    }
    let header: Vec<String> =
        ["$I$", "by"].into_iter().chain(NORMS.map(|norm| norm.1)).map(String::from).collect();
    let table = proposition.table("Upper bounds for the interpolation errors", &header, &rows);
    proposition.say(format!(
        "Let $g = f - If$, where $If$ has the values of $f$ at the vertices of {place}; {}. Then $g$ obeys the upper bounds of {table}, \
         in the maximum and $L^2$ norms.",
        meanings.join("; ")
    ));
    let mut lemmas: Vec<&str> = present.iter().map(|it| it.2).collect();
    // The bound for the linear interpolant is the least of several.
    lemmas.splice(..0, claims["estimates"].get("zenisek").map(|_| "[#exact]"));
    lemmas.dedup();
    proposition.argue(format!("Evaluate the bounds of {}, with enclosures of the geometry.", series(lemmas)));
    if !errors.is_empty() {
        let table = proposition.bounds("The true interpolation errors", &errors);
        proposition.say(format!("{table} encloses these errors from both sides."));
        proposition.argue("The true errors are enclosed by Taylor’s formula too.");
    }
}
