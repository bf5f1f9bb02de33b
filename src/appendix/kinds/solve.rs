//! The errors of finite element solutions, on polygons and on curved domains.

use serde_json::Value;

use super::{Proposition, domain, entries, items, text};
use crate::appendix::formula::{between, expression};
use crate::appendix::text::{code, series};
use crate::constants::Constant::*;

/// A computed solution: its key, what it is, and its errors in the energy norm and in L².
struct Solution(&'static str, &'static str, &'static str, &'static str);

#[rustfmt::skip]
const SOLUTIONS: [Solution; 6] = [
    Solution("/methods/p1", "the continuous piecewise linear function $u_h$", r"\|k^{1/2} \nabla (u - u_h)\|", r"\|u - u_h\|"),
    Solution("/methods/p2", "", r"\|k^{1/2} \nabla (u - u_h)\|", r"\|u - u_h\|"),
    Solution("/methods/cr", "the Crouzeix–Raviart function $w_h$", r"\|k^{1/2} \nabla_h (u - w_h)\|", r"\|u - w_h\|"),
    Solution("/methods/rt0", r"the Raviart–Thomas flux $p_h$ with its piecewise constant $\bar u_h$",
        r"\|k^{1/2} \nabla u - k^{-1/2} p_h\|", r"\|u - \bar u_h\|"),
    Solution("/enriched", "", r"\|k^{1/2} \nabla_h (u - \tilde u_h)\|", r"\|u - \tilde u_h\|"),
    Solution("/centre", "", r"\|k^{1/2} (\nabla u - c_h)\|", ""),
];

fn coefficient(k: &Value) -> String {
    match k {
        Value::Array(pair) => {
            format!("$k = \\operatorname{{diag}}({}, {})$", expression(&pair[0]), expression(&pair[1]))
        }
        Value::Object(_) => {
            series(entries(k).map(|(region, k)| format!("{} on the region {}", coefficient(k), code(region))))
        }
        _ => format!("$k = {}$", expression(k)),
    }
}

fn conditions(problem: &Value) -> String {
    let given = items(&problem["boundary"]);
    let equation = |condition: &Value| match condition.get("neumann") {
        Some(data) => format!("$n \\cdot k \\nabla u = {}$", expression(data)),
        None => format!("$u = {}$", condition.get("dirichlet").map_or("0".into(), expression)),
    };
    let (rest, named): (Vec<_>, Vec<_>) = given.iter().partition(|condition| condition["on"][0] == "all");
    let is_outline = problem["domain"].get("outline").is_some();
    let on = |condition: &&Value| {
        let names = items(&condition["on"])
            .iter()
            .map(|name| if is_outline { crate::appendix::text::words(text(name)) } else { code(text(name)) });
        let noun = if is_outline { "side" } else { "part" };
        format!(
            "{} on the {noun}{} {}",
            equation(condition),
            if names.len() > 1 { "s" } else { "" },
            series(names)
        )
    };
    let elsewhere =
        if named.is_empty() { "on $\\partial\\Omega$" } else { "on the rest of $\\partial\\Omega$, if any" };
    let last = format!("{} {elsewhere}", equation(rest.first().unwrap_or(&&Value::Null)));
    let mut sentence = named.iter().map(on).chain([last]).collect::<Vec<_>>().join("; ") + ".";
    if is_outline && !named.is_empty() {
        sentence += " Side $i$ is the one after $P_i$.";
    }
    if given.iter().any(|condition| condition.get("neumann").is_some()) {
        sentence += " The outward normal is $n = (n_x, n_y)$.";
    }
    sentence
}

fn scheme(name: &str) -> &'static str {
    match name {
        "krizkova" => "the exact curved elements of [@krizkova]",
        "krizkova-sine" => "the exact curved elements of [@krizkova], with the sine basis",
        "zenisek" => "linear elements on the inscribed polygon [@zenisek]",
        "zenisek-tangents" => "linear elements on the polygon of tangents [@zenisek]",
        "tabata-p1" => "the linear isoparametric elements of [@tabata]",
        "tabata-p2" => "the quadratic isoparametric elements of [@tabata]",
        _ => "curved elements",
    }
}

fn say_solutions(proposition: &mut Proposition, problem: &Value, claims: &Value) {
    let mesh = domain::mesh(&problem["domain"], claims);
    if let Some(name) = claims["scheme"].as_str() {
        proposition.argue(format!("The nodal values were computed with {}.", scheme(name)));
        return proposition.say(format!(
            "On {mesh}, let $u_h \\in H^1(\\Omega)$ have the stored nodal values and the exact Dirichlet data, \
             as `proofs/curved.md` defines it."
        ));
    }
    let stored =
        SOLUTIONS.iter().filter(|it| !it.1.is_empty() && claims.pointer(it.0).is_some()).map(|it| it.1);
    proposition.say(format!("On {mesh}, take {}, with the stored coefficients.", series(stored)));
    if claims.get("enriched").is_some() {
        proposition.say(r"Let $\tilde u_h$ be piecewise quadratic, with the gradient $k^{-1} p_h$ and the means $\bar u_h$.");
    }
    if claims.get("centre").is_some() {
        proposition.say(r"Let $c_h = (\nabla u_h + k^{-1} p_h)/2$.");
    }
}

pub(super) fn describe(proposition: &mut Proposition, problem: &Value, claims: &Value) {
    let equation = &problem["equation"];
    proposition.say_domain(&problem["domain"]);
    proposition.say(format!(
        "Let $u$ be the weak solution of $$-\\operatorname{{div}}(k \\nabla u) = f{} \\quad \\text{{in }} \\Omega,$$ with $f = {}$, {}, and {}",
        if claims.get("shift").is_some() { " + s" } else { "" },
        expression(&equation["f"]),
        coefficient(&equation["k"]),
        conditions(problem),
    ));
    if let Some(shift) = claims.get("shift") {
        proposition.say(format!(
            "On a connected part with no Dirichlet boundary, $s$ is the constant for which a solution exists, and ${}$; elsewhere $s = 0$.",
            between("s", shift)
        ));
    }
    say_solutions(proposition, problem, claims);
    let mut named = Vec::new();
    for Solution(pointer, _, energy, l2) in SOLUTIONS {
        for (part, remark) in [("", ""), ("/a_priori", ", a priori")] {
            let error = |(key, norm)| {
                Some((format!("${norm}${remark}"), claims.pointer(&format!("{pointer}{part}/{key}"))?))
            };
            named.extend([("energy_error", energy), ("l2_error", l2)].into_iter().filter_map(error));
        }
    }
    let energy = between(r"\int_\Omega \nabla u \cdot k \nabla u", &claims["energy"]);
    let errors = match &named[..] {
        [(norm, error)] => format!("$${}.$$", between(norm.trim_matches('$'), error)),
        _ => format!("the errors obey the bounds of {}.", proposition.bounds("The errors", &named)),
    };
    proposition.say(format!("Then $${energy},$$ and, with the norm of $L^2(\\Omega)$, {errors}"));
    proposition
        .draw_domain(&problem["domain"], if claims.get("scheme").is_some() { "/none" } else { "/mesh" });
    argue(proposition, claims);
}

fn argue(proposition: &mut Proposition, claims: &Value) {
    if claims.get("scheme").is_some() {
        return proposition.argue("The elements cover $\\Omega$ by [#curves]. Apply [#curved] to the functions and fluxes of the certificate.");
    }
    proposition.argue(
        "The triangles form a mesh of $\\Omega$ by [#tiling]. The certificate holds a function $v$ and a flux $\\sigma$. \
         For them, [#hypercircle] and the triangle inequality give the errors in the energy norm, and [#energy] gives the energy.",
    );
    if !entries(&claims["methods"])
        .any(|(_, method)| method.get("l2_error").or(method.get("a_priori")).is_some())
    {
        return;
    }
    let (mut lemmas, mut constants) = (vec!["[#conforming]"], vec![CL1]);
    for (key, lemma, needs) in
        [("cr", "[#nonconforming]", &[C0, C4, C5, CF][..]), ("rt0", "[#mixed]", &[C0, CF])]
    {
        if claims["methods"].get(key).is_some() {
            lemmas.push(lemma);
            constants.extend(needs);
        }
    }
    proposition.argue(format!(
        "The a priori and $L^2$ bounds follow from {}, after division by $k$.",
        series(lemmas)
    ));
    proposition.argue_transfer(&constants, &proposition.mesh_steps(), "each triangle");
}
