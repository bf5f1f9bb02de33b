//! The largest constants of a mesh.

use serde_json::Value;

use super::constants::enclosed;
use super::{Proposition, domain, element, items};

const MEASURES: [(&str, &str); 5] = [
    ("area", "area of $\\Omega$"),
    ("h", "largest $h$"),
    ("diameter", "longest edge"),
    ("min_angle", "smallest angle, in radians"),
    ("max_angle", "largest angle, in radians"),
];

fn is_curved(outline: &Value) -> bool {
    let mut chains = [&outline["outline"]].into_iter().chain(items(&outline["holes"]));
    outline.get("regions").is_some() || chains.any(|chain| items(chain).iter().any(Value::is_object))
}

pub(super) fn describe(proposition: &mut Proposition, problem: &Value, claims: &Value) {
    let (stored, constants) = (&problem["domain"], enclosed(&claims["constants"]));
    let curved = is_curved(&stored["outline"]);
    proposition.say_domain(stored);
    let measures = MEASURES.iter().filter_map(|(key, name)| Some((name.to_string(), claims.get(key)?)));
    let largest =
        constants.iter().map(|(constant, enclosure)| (format!("largest ${}$", constant.tex()), *enclosure));
    let table = proposition.bounds("The mesh", &measures.chain(largest).collect::<Vec<_>>());
    proposition.say(format!(
        "Then {}{} covers $\\Omega$ exactly once. With {} in standard form, it obeys the bounds of {table}.",
        if claims["convex"] == true { "$\\Omega$ is convex, and " } else { "" },
        domain::mesh(stored, claims),
        if curved { "the straight triangle of the vertices of each element" } else { "each triangle" },
    ));
    proposition.argue(if curved {
        "The covering is that of [#curves]."
    } else {
        "The covering is that of [#tiling]."
    });
    proposition.argue_transfer(
        &constants.iter().map(|(constant, _)| *constant).collect::<Vec<_>>(),
        &proposition.mesh_steps(),
        "each triangle",
    );
    if claims.get("estimates").is_some() {
        proposition.say("The apex of an element is its first vertex.");
        element::interpolation(proposition, &problem["options"]["element"], claims, "each element");
    }
    proposition.draw_domain(stored, "/mesh/straight");
}
