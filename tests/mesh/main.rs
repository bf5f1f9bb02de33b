//! `errconst mesh`, as a user runs it.

#[path = "../common/mod.rs"]
mod common;
mod curved;
mod known;

use std::f64::consts::PI;

use common::{Scratch, assert_holds, ends, fails, json, run};
use serde_json::{Value, json};

/// A file in Gmsh's format 2.2, whose elements are numbered from 11.
fn gmsh(scratch: &Scratch, points: &[[f64; 2]], triangles: &[[u32; 3]]) -> String {
    let nodes: String = (1..).zip(points).map(|(n, [x, y])| format!("{n} {x:e} {y:e} 0\n")).collect();
    let cells: String =
        (11..).zip(triangles).map(|(n, [a, b, c])| format!("{n} 2 0 {a} {b} {c}\n")).collect();
    let (nodes, cells) = (format!("{}\n{nodes}", points.len()), format!("{}\n{cells}", triangles.len()));
    scratch.file(
        "m.msh",
        format!(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{nodes}$EndNodes\n$Elements\n{cells}$EndElements\n"
        ),
    )
}

fn sample(name: &str) -> Value {
    json(&["mesh", &format!("tests/mesh/files/{name}"), "--constants", "C0,C7"])
}

#[test]
fn one_mesh_in_nine_forms_gives_one_result() {
    let clean = sample("l-4.1.msh");
    assert_eq!(
        [&clean["triangles"], &clean["vertices"], &clean["convex"]],
        [&json!(32), &json!(25), &json!(false)]
    );
    assert_holds(&clean["area"], 3.0, 0.0);
    for name in [
        "l-2.2.msh",
        "l-2.2-binary.msh",
        "l-2.2-parametric.msh",
        "l-parametric.msh",
        "l-save-all.msh",
        "l-medit.mesh",
        "l-meshio.vtu",
        "l-mixed-orientation.vtk",
    ] {
        let result = sample(name);
        for key in ["triangles", "vertices", "convex", "h", "constants"] {
            assert_eq!(result[key], clean[key], "{name}: {key}");
        }
    }
}

#[test]
fn what_the_reader_changed_is_noted() {
    let unused = sample("unused-node.msh");
    assert_eq!([&unused["triangles"], &unused["vertices"]], [54, 37]);
    assert_holds(&unused["area"], 2.86097084446, 1e-11);
    assert!(sample("quads.msh")["notes"].to_string().contains("quadrilaterals were split"));
    assert!(sample("cubic.msh")["notes"].to_string().contains("taken straight"));
    assert_eq!(sample("groups-4.1.msh")["regions"], json!(["plate", "steel"]));
}

#[test]
fn each_maximum_holds_the_largest_row_of_the_table() {
    let scratch = Scratch::new();
    let points = [[0.0, 0.0], [1.0, 0.0], [0.5, 0.0625], [0.25, -0.75], [1.125, -0.03125]];
    let triangles = [[1, 2, 3], [1, 2, 4], [2, 4, 5]];
    let result = json(&["mesh", &gmsh(&scratch, &points, &triangles)]);
    let listed = triangles
        .map(|nodes| nodes.map(|n| points[n as usize - 1]).map(|[x, y]| format!("{x},{y}")).join(" "));
    let flags = listed.iter().flat_map(|vertices| ["--vertices", vertices]);
    let table = json(&["table", "--digits", "3"].into_iter().chain(flags).collect::<Vec<_>>());
    assert_eq!(result["constants"].as_object().unwrap().len(), 14);
    for (name, largest) in result["constants"].as_object().unwrap() {
        let rows: Vec<_> = (0..3).map(|row| ends(&table["rows"][row]["constants"][name])).collect();
        let (lo, hi) = ends(largest);
        assert!(rows.iter().all(|row| row.0 <= hi) && rows.iter().any(|row| row.1 >= lo), "{name}");
        let worst = result["worst"][name]["element"].as_u64().unwrap() as usize - 11;
        assert!(hi - lo <= 0.02 * hi && rows[worst].1 >= 0.96 * hi, "{name}");
    }
    assert_holds(&result["max_angle"], PI - 2.0 * 0.125f64.atan(), 1e-14);
    assert_holds(&result["h"], 0.75f64.hypot(0.75), 1e-14);
    assert_eq!(result["worst"]["max_angle"]["element"], 11);
}

#[test]
fn a_mesh_that_is_no_tiling_is_refused_by_naming_an_element() {
    let scratch = Scratch::new();
    let points =
        [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0], [2.0, 2.0], [1.0, 1.0], [0.25, 0.25], [0.5, 0.25], [0.25, 0.5]];
    for (triangles, cause) in [
        (&[[1, 2, 3], [1, 2, 4]][..], "element 11 overlaps element 12"),
        (&[[1, 2, 3], [6, 7, 8]], "element 12 overlaps"),
        (&[[1, 2, 3], [2, 4, 5], [5, 4, 3]], "node 5 at (1, 1) lies inside a side of element 11"),
        (&[[1, 2, 3], [2, 5, 3]], "element 12 has zero area"),
    ] {
        fails(&["mesh", &gmsh(&scratch, &points, triangles)], 2, cause);
    }
}

#[test]
fn bad_flags_and_files_name_their_cause() {
    let scratch = Scratch::new();
    for (arguments, cause) in [
        (&["nowhere.msh"][..], "cannot read nowhere.msh"),
        (&[&scratch.file("empty.msh", "")], "empty"),
        (&[&scratch.file("p.toml", "[domain]\noutlin = 1")], "did you mean `outline`"),
        (&["--square", "2", "--constants", "C9"], "unknown constant"),
        (&["--square", "2", "--refine", "40"], "--refine"),
        (&["--square", "2", "--size", "0"], "--size"),
        (&["--square", "100000"], "divisions"),
        (&["--square", "2", "--constants", "C7", "--function", "1/x"], "unbounded"),
        (&["--polygon", "0,0 1,1 1,0 0,1"], "crosses itself"),
    ] {
        fails(&[&["mesh"], arguments].concat(), 2, cause);
    }
}

#[test]
fn every_format_and_any_number_of_threads_give_the_result() {
    let scratch = Scratch::new();
    let flags = ["mesh", "--polygon", "0,0 3,0 1,1 0,2", "--constants", "C0", "--plot"];
    let outputs = ["1", "2"].map(|threads| {
        let (plot, certificate) = (scratch.path("p.svg"), scratch.path("c"));
        let shown = run(&[
            &flags[..],
            &[&plot, "--colour", "C7", "--threads", threads, "--certificate", &certificate],
        ]
        .concat());
        [shown.stdout, std::fs::read_to_string(plot).unwrap(), std::fs::read_to_string(certificate).unwrap()]
    });
    assert!(
        outputs[0] == outputs[1]
            && outputs[0][0].contains("smallest angle")
            && outputs[0][1].contains("largest C7")
    );
    for (format, start) in [
        ("csv", "quantity,value_lo,value_hi,element\ntriangles,8,8,"),
        ("markdown", "8 triangles"),
        ("latex", "\\noindent 8"),
    ] {
        assert!(
            run(&["mesh", "--square", "2", "--constants", "C7", "--format", format])
                .stdout
                .starts_with(start),
            "{format}"
        );
    }
}

#[test]
fn certificates_verify_and_spoiled_ones_do_not() {
    let scratch = Scratch::new();
    let made = scratch.certificate(&[
        "mesh",
        "--polygon",
        "0,0 2,0 2,1 1,1 1,2 0,2",
        "--constants",
        "C0",
        "--refine",
        "1",
    ]);
    scratch.refuses(&made, "constants.C0", |made| {
        made["claims"]["constants"]["C0"] = json!({"lo": "0", "hi": "0.01"})
    });
    scratch.refuses(&made, "convex", |made| made["claims"]["convex"] = json!(true));
    scratch.refuses(&made, "", |made| made["problem"]["domain"]["outline"]["outline"][1] = json!(["3", "0"]));
    scratch.refuses(&made, "more triangles", |made| {
        made["witness"]["mesh"]["straight"]["refinements"] = json!(vec!["uniform"; 9]);
        made["problem"]["options"]["refine"] = json!(9);
    });
    scratch.refuses(&made, "another kind", |made| made["problem"]["domain"] = json!({"square": 2}));
    scratch.certificate(&[
        "mesh",
        "tests/mesh/files/groups-4.1.msh",
        "--constants",
        "C7",
        "--function",
        "x*y",
    ]);
}

#[test]
fn a_witness_cannot_choose_its_own_refinements() {
    let scratch = Scratch::new();
    for flags in ["--square 1 --refine 2", "tests/mesh/files/l-4.1.msh --size 0.5 --refine 1"] {
        let words: Vec<_> = ["mesh", "--constants", "C7"].into_iter().chain(flags.split(' ')).collect();
        let made = scratch.certificate(&words);
        for (key, value) in [("refine", json!(0)), ("refine", json!(3)), ("size", json!("0.001"))] {
            scratch.refuses(&made, "not refined as", |made| made["problem"]["options"][key] = value);
        }
    }
}

#[test]
fn interpolation_on_a_straight_mesh_has_its_known_error() {
    let result = json(&["mesh", "--square", "8", "--constants", "C7", "--function", "x^2"]);
    let estimates = &result["estimates"];
    assert_holds(&estimates["zenisek"]["true_error"]["value"], 1.0 / 256.0, 0.0);
    assert_holds(&estimates["zenisek"]["true_error"]["gradient"], 1.0 / 8.0, 0.0);
    assert_holds(&estimates["zenisek"]["l2"], 1.0 / 64.0 / 30f64.sqrt(), 0.0);
    assert_holds(&estimates["bramble_zlamal"]["h1"], 1.0 / 8.0 / 3f64.sqrt(), 0.0);
    assert!(
        ends(&estimates["bramble_zlamal"]["h1"]).1 < 0.26 && ends(&estimates["zenisek"]["value"]).1 < 0.0157
    );
}
