//! What the command prints and draws, and the files that it reads.

use crate::common::{Scratch, json, run};

const GAIER: &str = "data/modulus/gaier.toml";

#[test]
fn the_convention_is_spelled_out() {
    let text = run(&["modulus", GAIER]).stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        text.contains("0 from vertex 6 to 2 (sides 1, 6, 7) and 1 from vertex 4 to 5 (side 4)"),
        "{text}"
    );
    let csv = run(&["modulus", "data/modulus/square-ring.toml", "--format", "csv"]).stdout;
    assert!(
        csv.starts_with("quantity,enclosure_lo,enclosure_hi") && csv.contains("capacity,10.2340925"),
        "{csv}"
    );
}

#[test]
fn too_many_digits_give_the_best_enclosure_and_exit_3() {
    let run = run(&["modulus", "--polygon", "0,0 2,0 2,1 0,1", "--digits", "30"]);
    assert_eq!(run.code, 3);
    assert!(run.stdout.contains("[1.9999999999999") && run.stderr.contains("not 30"), "{}", run.stdout);
}

#[test]
fn a_spreadsheet_and_a_closing_vertex_give_the_same_result() {
    let scratch = Scratch::new();
    let clean = json(&["modulus", "--polygon", "0,0 1,0 1,1.5 0,0.5"]);
    let csv = scratch.file("v.csv", "\u{feff}x;y\r\n0;0\r\n1;0\r\n1;1,5\r\n0;0,5\r\n0;0\r\n");
    for source in [&[csv.as_str()][..], &["--polygon", &csv], &["--polygon", "0,0 1,0 1,1.5 0,0.5 0,0"]] {
        assert_eq!(json(&[&["modulus"], source].concat()), clean);
    }
}

#[test]
fn threads_do_not_change_a_byte() {
    let scratch = Scratch::new();
    let [one, three] = ["1", "3"].map(|threads| {
        scratch.certificate(&["modulus", "data/modulus/half-ellipse.toml", "--threads", threads])
    });
    assert_eq!(one, three);
}

/// On a rectangle both families are straight, and as many as make squares.
#[test]
fn the_plot_has_the_marks_and_both_families_of_lines() {
    let scratch = Scratch::new();
    let path = scratch.path("plot.svg");
    json(&["modulus", "--polygon", "0,0 4,0 4,1 0,1", "--plot", &path]);
    let text = std::fs::read_to_string(path).unwrap();
    let svg = roxmltree::Document::parse(&text).unwrap();
    assert_eq!(svg.descendants().filter(|node| node.has_tag_name("circle")).count(), 4);
    let families = svg.descendants().filter_map(|node| node.attribute("d"));
    for (family, (axis, count)) in families.zip([(1, 6), (0, 27)]) {
        let coordinate = |point: &str| point.split(' ').nth(axis).unwrap().parse::<f64>().unwrap();
        let mut places: Vec<_> = family.split(['M', 'L']).skip(1).map(coordinate).collect();
        places.sort_by(f64::total_cmp);
        places.dedup_by(|a, b| *a - *b < 1.0);
        assert_eq!(places.len(), count, "{places:?}");
    }
}

#[test]
fn what_is_taken_as_equal_is_said() {
    let scratch = Scratch::new();
    let rays = |slope| {
        format!(
            "[0, 0], [0, 1], {{ infinity = [[1, {slope}], [0, 1]] }}, [-1, 1], [-1, 0], {{ infinity = [[0, -1], [1, 0]] }}"
        )
    };
    for (outline, marks, is_said) in [
        (rays("-1e-40"), [1, 2, 4, 5], true),
        (rays("1"), [1, 2, 4, 5], false),
        (
            "[0, 0], { curve = ['t+2^-200', 't*(t-1)'], t = [0, 1] }, [1, 0], [1, 1], [0, 1]".into(),
            [1, 2, 3, 4],
            true,
        ),
    ] {
        let result =
            json(&["modulus", &scratch.file("p.toml", crate::marked(&outline, marks)), "--digits", "2"]);
        assert_eq!(result["hypotheses"].to_string().contains("128 bits"), is_said, "{outline}");
    }
}
