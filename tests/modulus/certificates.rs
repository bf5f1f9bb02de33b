//! `verify` accepts what `modulus` writes, and refuses each kind of false witness.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use crate::common::Scratch;

fn change_bytes(packed: &mut Value, change: impl FnOnce(&mut Vec<u8>)) {
    let mut bytes = STANDARD.decode(packed.as_str().unwrap()).unwrap();
    change(&mut bytes);
    *packed = STANDARD.encode(bytes).into();
}

fn change_doubles(packed: &mut Value, change: impl Fn(f64) -> f64) {
    change_bytes(packed, |bytes| {
        for chunk in bytes.as_chunks_mut().0 {
            *chunk = change(f64::from_le_bytes(*chunk)).to_le_bytes();
        }
    });
}

fn change_triangles(certificate: &mut Value, change: impl FnOnce(&mut Vec<[u32; 3]>)) {
    change_bytes(&mut certificate["witness"]["mesh"]["triangles"], |bytes| {
        let nodes: Vec<_> = bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
        let mut triangles = nodes.as_chunks().0.to_vec();
        change(&mut triangles);
        *bytes = triangles.iter().flatten().flat_map(|node| node.to_le_bytes()).collect();
    });
}

fn first_node<'a>(certificate: &'a mut Value, kind: &str) -> &'a mut Value {
    let nodes = certificate["witness"]["mesh"]["nodes"].as_array_mut().unwrap();
    nodes.iter_mut().find_map(|node| node.get_mut(kind)).unwrap()
}

fn certificate(scratch: &Scratch, name: &str) -> Value {
    scratch.certificate(&["modulus", &format!("data/modulus/{name}.toml"), "--digits", "4"])
}

#[test]
fn false_functions_are_refused() {
    let scratch = Scratch::new();
    let good = certificate(&scratch, "gaier");
    for name in ["primal", "conjugate"] {
        let cause = format!("the {name} function misses its boundary value");
        let shrink = |x| if x == 1.0 { 1f64.next_down() } else { x };
        scratch.refuses(&good, &cause, |c| change_doubles(&mut c["witness"][name]["nodes"], shrink));
        scratch.refuses(&good, &cause, |c| change_doubles(&mut c["witness"][name]["edges"], |x| x + 1e-300));
        scratch
            .refuses(&good, "does not prove", |c| change_doubles(&mut c["witness"][name]["cells"], |_| 0.0));
        scratch.refuses(&good, "does not fit", |c| c["witness"][name]["cells"] = "".into());
    }
    scratch.refuses(&good, "no finite bound", |c| {
        change_doubles(&mut c["witness"]["primal"]["cells"], |_| 1e300)
    });
    scratch.refuses(&good, "the degree", |c| c["witness"]["degree"] = 0.into());
    scratch.refuses(&good, "misses its boundary value", |c| {
        c["problem"]["marked"] = json!(["7", "2", "4", "5"])
    });
    scratch.refuses(&good, "does not prove", |c| c["claims"]["modulus"]["hi"] = "1.2792615".into());
}

#[test]
fn false_tilings_are_refused() {
    let scratch = Scratch::new();
    let good = certificate(&scratch, "gaier");
    let tile = "do not tile the domain";
    for index in [0, 7, 30] {
        scratch.refuses(&good, tile, |c| change_triangles(c, |all| drop(all.drain(index..=index))));
        scratch.refuses(&good, tile, |c| change_triangles(c, |all| all.push(all[index])));
        scratch.refuses(&good, tile, |c| change_triangles(c, |all| all[index].swap(1, 2)));
    }
    scratch.refuses(&good, "improper nodes", |c| {
        change_triangles(c, |all| all.last_mut().unwrap().rotate_left(1))
    });
    scratch.refuses(&good, "improper nodes", |c| change_triangles(c, |all| all[0][0] = u32::MAX));
    scratch.refuses(&good, "Jacobian", |c| first_node(c, "inner")[1] = (1i128 << 100).to_string().into());
    scratch.refuses(&good, "not on the surface", |c| {
        first_node(c, "side")[1] = (1i128 << 97).to_string().into()
    });
    scratch.refuses(&good, "fans do not fit", |c| c["witness"]["mesh"]["fans"][0]["exponent"] = (-1).into());
    scratch.refuses(&good, "does not prove", |c| c["witness"]["mesh"]["fans"][4]["exponent"] = 1.into());
    scratch.refuses(&good, "does not prove", |c| c["problem"]["sheets"][0]["outline"][2][0] = "1.01".into());
}

#[test]
fn every_kind_of_domain_is_checked_again() {
    let scratch = Scratch::new();
    let sheets = certificate(&scratch, "two-sheets");
    scratch.refuses(&sheets, "fans do not fit", |c| c["witness"]["mesh"]["fans"][0]["exponent"] = 1.into());
    scratch.refuses(&sheets, "do not match those glued", |c| {
        let stop = &mut first_node(c, "side")[1];
        *stop = (stop.as_str().unwrap().parse::<i128>().unwrap() + 1).to_string().into();
    });
    let plane = certificate(&scratch, "half-plane");
    let far = (1i128 << 110).to_string();
    scratch.refuses(&plane, "Jacobian", |c| c["witness"]["mesh"]["fans"][4]["centre"] = json!([far, far]));
    let ring = certificate(&scratch, "square-ring");
    scratch.refuses(&ring, "does not prove", |c| {
        change_doubles(&mut c["witness"]["conjugate"]["nodes"], |_| 0.0)
    });
    let cusps = certificate(&scratch, "tangent-circles");
    scratch.refuses(&cusps, "misses its boundary value", |c| {
        change_doubles(&mut c["witness"]["primal"]["edges"], |x| x + 1e-300)
    });
    let ellipse = certificate(&scratch, "half-ellipse");
    scratch.refuses(&ellipse, "does not prove", |c| {
        c["problem"]["sheets"][0]["outline"][5]["curve"][1] = "3.9*sin(t)".into()
    });
}
