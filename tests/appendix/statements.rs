//! The appendix says what was proved, and nothing else.

use std::collections::BTreeSet;

use errconst::appendix::Format;
use serde_json::{Value, json};

use crate::{AWKWARD, FORMATS, assert_has, certificate, files, markdown, small_table};

/// What stands between each `open` and the next `close`.
fn between<'a>(text: &'a str, open: &str, close: &str) -> Vec<&'a str> {
    text.split(open).skip(1).map(|rest| rest.split_once(close).unwrap().0).collect()
}

fn lemmas(text: &str) -> Vec<&str> {
    between(text, "**Lemma", "). ").iter().map(|head| head.split_once(" (").unwrap().1).collect()
}

fn statement(text: &str) -> &str {
    between(text, "**Proposition", "*Proof.*")[0]
}

/// A command, the place of one of its bounds, the key of that bound, and the lemmas that it needs.
#[rustfmt::skip]
const KINDS: [(&str, &str, &str, &[&str]); 8] = [
    ("table --theta 90deg --constants C0 --digits 3", "/rows/0/constants/C0", "C0",
        &["Polynomial approximation", "Rough bounds of eigenvalues", "Lehmann and Goerisch"]),
    ("sup C0 --min-angle 45deg --digits 2", "/supremum", "supremum",
        &["Polynomial approximation", "Rough bounds of eigenvalues", "Lehmann and Goerisch", "Change of shape"]),
    ("mesh --square 2 --constants C7", "/constants/C7", "C7", &["Fortin interpolation", "Tiling"]),
    ("element data/element-arc.toml --m1 2 --m2 5", "/estimates/krizkova/value", "krizkova.value",
        &["Exact curved elements"]),
    ("solve data/solve/wall.toml", "/energy", "energy",
        &["Tiling", "Poincaré and trace inequalities", "Hypercircle", "The energy"]),
    ("solve data/curved/disc.toml --size 1", "/methods/p1/energy_error", "p1.energy_error",
        &["Tiling of a curved domain", "Error bound on a curved domain"]),
    ("modulus data/modulus/gaier.toml --digits 2", "/modulus", "modulus",
        &["Tiling of a curved domain", "Conjugate quadrilaterals", "Energy on a fan element"]),
    ("modulus data/modulus/square-ring.toml --digits 2", "/capacity", "capacity",
        &["Tiling of a curved domain", "Rings", "Energy on a fan element"]),
];

#[test]
fn each_kind_has_its_bounds_its_macros_and_only_its_lemmas() {
    for (command, place, key, needed) in KINDS {
        let made = certificate(command);
        let [lo, hi] = ["lo", "hi"].map(|end| made["claims"].pointer(place).unwrap()[end].as_str().unwrap());
        assert_eq!(lemmas(&markdown(&made)), needed, "{command}");
        let [latex, typst, markdown, html] = FORMATS.map(|format| files(&[("it.cert", &made)], format, ""));
        for text in
            [&latex["appendix.tex"], &typst["appendix.typ"], &markdown["appendix.md"], &html["appendix.html"]]
        {
            assert_has(text, &[hi, "Proposition", "SHA", "MPFR"]);
            assert!(!text.contains("??"), "{text}");
        }
        assert_has(&latex["bounds.tex"], &[&format!("\\errconstdefine{{it.{key}}}{{{lo}}}{{{hi}}}")]);
        assert_has(&typst["bounds.typ"], &[&format!("\"it.{key}\": (${lo}$, ${hi}$)")]);
        let cited: BTreeSet<_> = between(&latex["appendix.tex"], "\\cite{", "}").into_iter().collect();
        let entries = latex["references.bib"].lines().filter(|line| line.starts_with('@'));
        assert_eq!(cited, entries.map(|line| between(line, "{", ",")[0]).collect());
        for page in between(&markdown["appendix.md"], "`proofs/", "`").iter().filter(|page| !page.is_empty())
        {
            assert!(markdown.contains_key(&format!("proofs/{page}")), "{page}");
        }
        let made = errconst::Certificate::from_json(&made.to_string()).unwrap();
        assert_eq!(errconst::recompute(&made).unwrap(), [""; 0], "{command}");
    }
}

#[test]
fn a_supremum_cites_the_rules_that_its_witness_uses() {
    let made = certificate("sup CL1 --max-angle 120deg --digits 3");
    let text = markdown(&made);
    let rules = || {
        made["witness"]["cells"]
            .as_array()
            .unwrap()
            .iter()
            .map(|cell| &cell[1])
            .filter(|rule| rule.is_array())
    };
    let with_anchors = |count| rules().any(|rule| rule[1].as_array().unwrap().len() == count);
    for (lemma, is_used) in [
        ("Needles", with_anchors(0)),
        ("Between four shapes", with_anchors(4)),
        ("Comparison of constants", rules().any(|rule| rule[0] == "C6")),
        ("Contraction", false),
    ] {
        assert_eq!(lemmas(&text).contains(&lemma), is_used, "{lemma}");
    }
    assert!(with_anchors(0) || with_anchors(4));
}

#[test]
fn every_link_has_one_target() {
    let sweep = certificate("table --alpha 0.5:1:0.25 --constants C7");
    // A lemma and a work have the name of Bramble and Zlámal.
    let element = certificate("element --vertices 0,0_1,0_0,1 --m2 1");
    let all = [("a.cert", &sweep), ("a.cert", &sweep), ("A-1.cert", &element), ("a-2-1", &element)];
    let page = &files(&all, Format::Html, "")["appendix.html"];
    let targets = between(page, " id=\"", "\"");
    assert_eq!(targets.len(), targets.iter().collect::<BTreeSet<_>>().len(), "{targets:?}");
    assert!(between(page, "href=\"#", "\"").iter().all(|link| targets.contains(link)));
    assert!(!page.contains("<mtext>\\"));
}

#[test]
fn the_problem_is_stated_exactly() {
    let made =
        certificate("solve --polygon 0,0_1/3,0_0,sqrt(2) --f 2*x^2 --k 1+y --neumann 2=nx --dirichlet 0.1");
    assert_has(
        statement(&markdown(&made)),
        &[
            "$P_{2} = (1/3, 0)$ and $P_{3} = (0, \\sqrt{2})$",
            "$f = 2 x^{2}$, $k = 1+ y$",
            "$n \\cdot k \\nabla u = n_x$ on the side 2; $u = 0.1$ on the rest",
        ],
    );
}

#[test]
fn a_problem_in_another_spelling_is_stated_as_it_was_checked() {
    let mut made = certificate("sup C7 --per diameter --min-angle 30deg --digits 1");
    let expected = statement(&markdown(&made)).to_owned();
    assert_has(&expected, &["$AB = 1$ and no angle below $30^\\circ$"]);
    made["problem"] = json!(["C7", [null, null, "30 deg", null], {"diameter": null}, 1]);
    assert_eq!(statement(&markdown(&made)), expected);
}

#[test]
fn a_wider_claim_is_printed_but_widens_no_hypothesis() {
    let mut made = certificate("mesh data/curved/disc.toml --size 2 --constants C7");
    made["claims"]["derivatives"]["M2"]["hi"] = "1000".into();
    made["claims"]["area"]["hi"] = "3.25".into();
    let text = markdown(&made);
    assert_has(&text, &["$M_2 = 1$", "$3.25$"]);
}

#[test]
fn what_the_check_assumes_is_in_the_statement() {
    for (command, assumed) in [
        ("solve --square 2 --dirichlet top=sin(pi*x)", "made continuous by a linear term"),
        ("mesh data/curved/zenisek.toml --constants C7", "on the straight triangle around the element"),
        ("modulus data/modulus/tangent-circles.toml --digits 1", "are taken as equal"),
    ] {
        let mut made = certificate(command);
        // The certificate's own sentences prove nothing.
        made["claims"]["hypotheses"] = json!(["The moon is cheese."]);
        let text = markdown(&made);
        assert_has(statement(&text), &[assumed]);
        assert!(!text.contains("cheese"));
    }
}

#[test]
fn names_and_titles_stay_text() {
    let scratch = crate::common::Scratch::new();
    let name = Value::from(AWKWARD);
    let problem = format!(
        "[domain]\noutline = [[0, 0], [3, 0], [0, 3]]\n\
         regions = [{{ name = {name}, outline = [[0.5, 0.5], [1.5, 0.5], [0.5, 1.5]] }}]\n\
         [equation]\nf = 1\nk = {{ {name} = 2, domain = 1 }}"
    );
    let regions = scratch.certificate(&["solve", &scratch.file("p.toml", problem), "--size", "2"]);
    let [latex, typst, markdown, html] =
        FORMATS.map(|format| files(&[(AWKWARD, &regions), ("\n..", &small_table())], format, AWKWARD));
    let tex = &latex["appendix.tex"];
    assert_has(tex, &["\\section{a\\_b 5\\% \\$(x) {`}y{`} \\textbackslash{}z $<$b$>$ \\& \\#1 "]);
    assert!(["a_b", "5% ", "\\z", " #1 '"].iter().all(|raw| !tex.contains(raw)), "{tex}");
    assert_has(
        &typst["appendix.typ"],
        &["a\\_b 5% \\$(x) \\`y\\` \\\\z \\<b\\> & \\#1", &format!("raw({name})")],
    );
    assert_has(
        &markdown["appendix.md"],
        &["# a\\_b 5% \\$(x) \\`y\\` \\\\z \\<b\\>", &format!("`` {AWKWARD} ``")],
    );
    let page = &html["appendix.html"];
    assert!(page.matches("\\z &lt;b&gt; &amp; #1").count() >= 5 && !page.contains("\\z <b>"));
    assert!(html.keys().all(|path| !path.contains('\n') && !path.split('/').any(|step| step == "..")));
}
