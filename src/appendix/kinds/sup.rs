//! The supremum of a constant over a family of triangles.

use serde_json::{Value, json};

use super::Proposition;
use super::constants::named;
use crate::appendix::formula::{angle, between, expression};
use crate::appendix::text::series;
use crate::constants::Constant::*;
use crate::constants::check::covering::Witness;

fn limits(family: &Value) -> Vec<String> {
    let span = |key: &str, show: fn(&Value) -> String| {
        family.get(key).map(|ends| format!("${} \\le \\{key} \\le {}$", show(&ends[0]), show(&ends[1])))
    };
    let angles =
        |key: &str, word: &str| family.get(key).map(|limit| format!("no angle {word} ${}$", angle(limit)));
    [
        span("alpha", expression),
        span("theta", angle),
        angles("min_angle", "below"),
        angles("max_angle", "above"),
    ]
    .into_iter()
    .flatten()
    .collect()
}

pub(super) fn describe(proposition: &mut Proposition, problem: &Value, claims: &Value) {
    let Some(constant) = named(&problem["constant"]) else { return };
    let unit = if problem["per"] == "diameter" { "$AB = 1$" } else { "$h = 1$" };
    let family = series([vec![unit.to_owned()], limits(&problem["family"])].concat());
    proposition.say(format!("Let $F$ be the family of all triangles in standard form with {family}."));
    let supremum = format!("\\sup_{{T \\in F}} {}(T)", constant.tex());
    if claims["infinite"] == true {
        proposition.say(format!("Then $${supremum} = \\infty.$$"));
        proposition
            .argue(r"The family holds triangles with $\theta$ as near to $\pi$ as we like. Apply [#flat].");
        proposition.constants.extend([CF, CL1]);
        return proposition.argue_formulas(&[C6]);
    }
    proposition.say(format!("Then $${}.$$", between(&supremum, &claims["supremum"])));
    let Ok(Witness { member, cells, .. }) = proposition.result.certificate.witness() else { return };
    let member = json!(member);
    proposition.argue(format!(
        "The lower bound is that of the triangle with $\\alpha = {}$ and $\\theta = {}$. For the upper bound, the certificate divides \
         the set of all shapes into {} cells. Each cell lies outside $F$, or has a bound that holds on all of it.",
        expression(&member["alpha"]),
        angle(&member["theta"]),
        cells.len(),
    ));
    let rules = cells.iter().filter_map(|(_, rule)| rule.as_ref());
    let steps: Vec<_> = rules.map(|rule| (constant, rule.0, rule.1.len())).collect();
    proposition.argue_transfer(&[constant], &steps, "whole cells");
}
