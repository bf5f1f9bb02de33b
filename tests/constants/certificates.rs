//! `verify` on certificates of `table`.

use serde_json::{Value, json};

use crate::common::{Scratch, fails, run};

const TABLE: [&str; 7] = ["table", "--alpha", "0.7", "--theta", "110deg", "--constants", "C0,C4,B"];

#[test]
fn spoiled_certificates_are_refused() {
    let scratch = Scratch::new();
    let good = scratch.certificate(&TABLE);
    let claim = &good["claims"]["rows"][0]["constants"]["C4"];
    for (end, other) in [("lo", "hi"), ("hi", "lo")] {
        scratch.refuses(&good, "constants.C4", |c| {
            c["claims"]["rows"][0]["constants"]["C4"][end] = claim[other].clone()
        });
    }
    for (key, value) in [("alpha", "0.7001"), ("theta", "111 deg"), ("h", "2")] {
        scratch.refuses(&good, "does not", |c| c["problem"]["triangles"][0][key] = value.into());
    }
    scratch.refuses(&good, "must be positive", |c| c["problem"]["triangles"][0]["alpha"] = "-0.7".into());
    scratch.refuses(&good, "proves nothing about", |c| {
        c["claims"]["rows"][0]["constants"]["C5"] = claim.clone()
    });
    scratch.refuses(&good, "the edges must be", |c| c["witness"][0]["edges"][0] = "base".into());
    scratch.refuses(&good, "one witness for each", |c| c["witness"] = json!([]));
    scratch.refuses(&good, "does not prove", |c| c["witness"][0]["constants"] = json!({}));
    let changes: [(&str, Value, &str); 11] = [
        ("/gap/bound", json!(0.008), "exceed its gap"),
        ("/gap/bound", json!(-1), "exceed its gap"),
        ("/gap/above", json!(0), "exceed its gap"),
        ("/gap/above", json!(2), "one mode for each"),
        ("/gap/bound", json!(10), "do not reach"),
        ("/gap/degree", json!(1_000_000), "degree of a gap"),
        ("/gap/streams", json!([]), "for each load"),
        ("/modes/functions/0/trial/3", json!(1e3), ""),
        ("/modes/functions/0/stream/0", json!(0.5), ""),
        ("/modes/spaces/trial_rows/0/0", json!(1), "an exponent must"),
        ("/modes/spaces/cuts", json!([0.9]), "the cuts must"),
    ];
    for (path, value, cause) in changes {
        scratch.refuses(&good, cause, |c| {
            *c["witness"][0]["constants"]["C4"].pointer_mut(path).unwrap() = value
        });
    }
    let text = good.to_string();
    fails(&["verify", &scratch.file("cut.cert", &text[..text.len() / 2])], 1, "truncated");
}

#[test]
fn a_wider_claim_still_follows() {
    let scratch = Scratch::new();
    let mut certificate = scratch.certificate(&TABLE);
    certificate["claims"]["rows"][0]["constants"]["C0"] = json!({"lo": "0", "hi": "1"});
    assert_eq!(run(&["verify", &scratch.file("wide.cert", certificate.to_string())]).code, 0);
}

#[test]
fn threads_do_not_change_a_byte() {
    let scratch = Scratch::new();
    for command in [
        &["table", "--alpha", "0.3,1", "--theta", "100deg"][..],
        &["sup", "C4", "--max-angle", "100deg", "--digits", "2"],
    ] {
        let [one, five] = ["1", "5"].map(|threads| {
            let path = scratch.path(threads);
            assert_eq!(run(&[command, &["--threads", threads, "--certificate", &path]].concat()).code, 0);
            std::fs::read(path).unwrap()
        });
        assert!(one == five);
    }
}
