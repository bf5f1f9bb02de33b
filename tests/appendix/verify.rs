//! No false number can stand in a file that `verify` accepts.

use serde_json::json;

use crate::common::{Scratch, fails, json, run};
use crate::{assert_has, certificate};

#[test]
fn a_list_of_names_is_no_enclosure() {
    let disc = certificate("mesh data/curved/disc.toml --size 2 --constants C7");
    assert_eq!(disc["claims"]["boundaries"], json!(["1", "2"]));
    Scratch::new().refuses(&disc, "claims.boundaries", |it| it["claims"]["boundaries"] = json!(["-5", "77"]));
}

#[test]
fn a_claim_cannot_hide_from_the_comparison() {
    let (scratch, square) = (Scratch::new(), certificate("mesh --square 1 --constants C7"));
    let false_area = json!({"area": {"lo": "7", "hi": "8"}});
    scratch.refuses(&square, "unknown field `result`", |it| it["result"] = false_area.clone());
    scratch.refuses(&square, "not a list of sentences", |it| it["claims"]["notes"] = false_area.clone());
    scratch.refuses(&crate::small_table(), "does not prove claims", |it| it["claims"] = json!({"notes": []}));
    for (key, value) in [("area", r#"{"lo": "7", "hi": "8"}"#), ("square", "2"), ("lo", r#""7""#)] {
        let twice = square.to_string().replacen(
            &format!("\"{key}\":"),
            &format!("\"{key}\": {value}, \"{key}\":"),
            1,
        );
        fails(&["verify", &scratch.file("twice.cert", twice)], 1, &format!("the key `{key}` is repeated"));
    }
}

#[test]
fn the_hypotheses_are_those_of_the_check() {
    let (scratch, mut cusp) = (Scratch::new(), certificate("mesh data/curved/zenisek.toml --constants C7"));
    let hypotheses = std::mem::replace(&mut cusp["claims"]["hypotheses"], json!([]));
    let path = scratch.file("cusp.cert", cusp.to_string());
    assert_eq!(json(&["verify", &path])["certificates"][0]["hypotheses"], hypotheses);
    assert_has(&run(&["verify", &path]).stdout, &["verified", "At the tip of a cusp"]);
}
