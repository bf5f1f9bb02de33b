//! Certificates, and the other files that a run writes.

use base64::{Engine, engine::general_purpose::STANDARD};
use serde_json::json;

use super::common::{Scratch, run};
use super::*;

/// Changes a packed array of items of N bytes.
fn edit<const N: usize>(array: &mut Value, change: impl FnOnce(&mut Vec<[u8; N]>)) {
    let mut items = STANDARD.decode(array.as_str().unwrap()).unwrap().as_chunks::<N>().0.to_vec();
    change(&mut items);
    *array = STANDARD.encode(items.as_flattened()).into();
}

fn nudge(array: &mut Value, index: usize, step: f64) {
    edit(array, |items| items[index] = (f64::from_le_bytes(items[index]) + step).to_le_bytes());
}

#[test]
fn every_scheme_writes_a_certificate_that_verifies() {
    let scratch = Scratch::new();
    for (scheme, file) in SCHEMES.into_iter().zip([DISC, CORE, CUSP, CUSP, ELLIPSE, ELLIPSE]) {
        let certificate = scratch.certificate(&words(file, &format!("--scheme {scheme}")));
        assert_eq!(certificate["claims"]["scheme"], scheme);
    }
    let certificate = scratch.certificate(&words(DISC, "--dirichlet x*y --sharp --tol 0.1"));
    assert!(certificate["witness"]["sharp"].is_object() && certificate["witness"]["lift"].is_object());
}

#[test]
fn a_spoiled_claim_problem_or_field_is_refused() {
    let scratch = Scratch::new();
    let good = scratch.certificate(&words(CUSP, ""));
    let refuses = |cause: &str, spoil: &dyn Fn(&mut Value)| scratch.refuses(&good, cause, spoil);
    refuses("energy_error", &|c| c["claims"]["methods"]["p1"]["energy_error"]["hi"] = "0.01".into());
    refuses("claims.energy", &|c| c["problem"]["equation"]["f"] = "1.01".into());
    refuses("range of doubles", &|c| c["problem"]["equation"]["k"] = json!(["2^-1025", "1"]));
    refuses("not proved to vanish", &|c| c["problem"]["boundary"][0]["neumann"] = "1e-9".into());
    refuses("wrong number", &|c| c["problem"]["options"]["scheme"] = "tabata-p2".into());
    refuses("claims.energy", &|c| {
        (60..70).for_each(|node| nudge(&mut c["witness"]["solution"]["values"], node, 0.01))
    });
    refuses("claims.energy", &|c| {
        (60..70).for_each(|edge| nudge(&mut c["witness"]["solution"]["flux"]["edges"], edge, 0.01))
    });
    refuses("claims.energy", &|c| nudge(&mut c["witness"]["solution"]["flux"]["chords"], 5, 0.01));
    refuses("wrong number", &|c| {
        edit::<8>(&mut c["witness"]["solution"]["values"], |items| items.truncate(9))
    });
    refuses("units", &|c| c["witness"]["scale"]["units"]["conductivity"] = 1.into());
    refuses("units", &|c| c["witness"]["scale"]["units"]["value"] = i32::MIN.into());
    refuses("element", &|c| c["witness"]["scale"]["origin"] = json!([0.5, 0.0]));
}

#[test]
fn a_mesh_that_does_not_tile_the_domain_is_refused() {
    let scratch = Scratch::new();
    let good = scratch.certificate(&words(DISC, ""));
    let refuses = |cause: &str, spoil: &dyn Fn(&mut Value)| {
        scratch.refuses(&good, cause, |c| spoil(&mut c["witness"]["mesh"]))
    };
    refuses("do not tile", &|mesh| {
        edit::<12>(&mut mesh["triangles"], |cells| cells.truncate(cells.len() - 1))
    });
    refuses("overlaps", &|mesh| edit::<12>(&mut mesh["triangles"], |cells| cells.push(cells[0])));
    refuses("out of range", &|mesh| edit::<4>(&mut mesh["triangles"], |nodes| nodes[0] = [255; 4]));
    refuses("do not run along", &|mesh| nudge(&mut mesh["chains"][0]["parameters"], 1, 0.5));
    refuses("wrong length", &|mesh| mesh["chains"] = json!([]));
    refuses("positive area", &|mesh| (0..40).for_each(|node| nudge(&mut mesh["points"], 2 * node, 3.0)));
    refuses("does not face", &|mesh| {
        edit::<12>(&mut mesh["triangles"], |cells| cells.iter_mut().for_each(|cell| cell.rotate_left(4)))
    });
}

#[test]
fn an_element_whose_jacobian_changes_sign_is_named() {
    let scratch = Scratch::new();
    let file = domain(&scratch, "outline = [[0, 0], { curve = ['t', '0*t'], t = [0, 1] }, [1, 0], [0, 1]]");
    let good = scratch.certificate(&words(&file, "--f 1"));
    scratch.refuses(&good, "the Jacobian of element", |c| {
        c["problem"]["domain"]["outline"]["outline"][1]["curve"][1] = "-sin(16*pi*t)^2/10".into();
    });
}

#[test]
fn the_files_are_the_same_on_any_number_of_threads() {
    let scratch = Scratch::new();
    let files = |threads: &str| {
        let paths = ["u.cert", "u.vtu", "u.svg"].map(|name| scratch.path(&format!("{threads}{name}")));
        let flags =
            ["--threads", threads, "--certificate", &paths[0], "--save", &paths[1], "--plot", &paths[2]];
        assert_eq!(
            run(&[&words(ELLIPSE, "--scheme tabata-p2 --k 3+x --tol 0.003")[..], &flags].concat()).code,
            0
        );
        paths.map(|path| std::fs::read_to_string(path).unwrap())
    };
    let [certificate, vtu, svg] = files("1");
    assert!(vtu.contains("p2_midpoints") && vtu.contains("indicator") && svg.contains("<path"));
    assert!([certificate, vtu, svg] == files("3"));
}
