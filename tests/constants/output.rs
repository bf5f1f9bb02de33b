//! The formats and the pictures of `table`.

use crate::common::{Scratch, assert_holds, json, run};

#[test]
fn every_format_carries_the_same_decimals() {
    for alphas in ["0.5", "0.5,1"] {
        let command = ["table", "--alpha", alphas, "--theta", "120", "--constants", "C4,C5"];
        let result = json(&command);
        assert_eq!(result["schema"], 1);
        assert_holds(&result["rows"][0]["theta"], 120f64.to_radians(), 1e-15);
        let ends = ["lo", "hi"].map(|end| result["rows"][0]["constants"]["C4"][end].as_str().unwrap());
        for (format, marks) in [
            ("text", ["|v|₁ ≤ C4 |v|₂", "C0·C12", "120°"]),
            ("csv", ["alpha_lo,alpha_hi", "C4_lo,C4_hi", "\n0.5"]),
            ("markdown", ["|---|", "loses", "###"]),
            ("latex", ["\\begin{tabular}", "C_{4}", "\\%"]),
        ] {
            let text = run(&[&command[..], &["--format", format]].concat()).stdout;
            assert!(marks.iter().chain(&ends).all(|mark| text.contains(mark)), "{text}");
        }
    }
}

#[test]
fn a_plot_is_a_triangle_curves_or_a_map() {
    let scratch = Scratch::new();
    let path = scratch.path("plot.svg");
    for (alphas, thetas, mark) in [
        ("1", "90", ">O<"),
        ("0.2,0.5,1", "90,120", "C0, θ = 120°"),
        ("1", "80,90", "α = 1"),
        ("0.2,0.5,1", "80:100:10", "#fde725"),
    ] {
        json(&[
            "table",
            "--alpha",
            alphas,
            "--theta",
            thetas,
            "--constants",
            "C0",
            "--digits",
            "2",
            "--plot",
            &path,
        ]);
        let picture = std::fs::read_to_string(&path).unwrap();
        assert!(
            roxmltree::Document::parse(&picture).is_ok()
                && picture.contains(mark)
                && !picture.contains("NaN"),
            "{mark}"
        );
    }
}
