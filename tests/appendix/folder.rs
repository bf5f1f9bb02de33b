//! The folder is written whole or not at all, and its script tells the truth.

use std::fs;
use std::path::Path;

use crate::common::{Scratch, fails, run};
use crate::{AWKWARD, assert_has, contents, small_table};

#[track_caller]
fn write(arguments: &[&str]) {
    let run = run(&[&["appendix"], arguments].concat());
    assert_eq!(run.code, 0, "{}", run.stderr);
}

#[test]
fn the_same_certificates_give_the_same_bytes() {
    let table = small_table().to_string();
    for format in ["latex", "typst", "markdown", "html"] {
        let [first, second] = ["1", "2"].map(|threads| {
            let scratch = Scratch::new();
            let (path, folder) = (scratch.file("a.cert", &table), scratch.path(threads));
            write(&[&path, "--format", format, "--output", &folder, "--threads", threads]);
            contents(folder)
        });
        assert!(first == second && first["certificates/a.cert"] == table.as_bytes());
    }
}

#[test]
fn a_refused_certificate_or_a_failure_writes_nothing() {
    let (scratch, mut table) = (Scratch::new(), small_table());
    let (good, folder) = (scratch.file("good.cert", table.to_string()), scratch.path("out"));
    // The second copy of this needs a longer name, which the file system refuses.
    let long = scratch.file(&"n".repeat(255), table.to_string());
    table["claims"]["rows"][0]["constants"]["C0"]["hi"] =
        table["claims"]["rows"][0]["constants"]["C0"]["lo"].clone();
    let bad = scratch.file("bad.cert", table.to_string());
    for is_there in [false, true] {
        if is_there {
            write(&[&good, "-o", &folder]);
        }
        let before = contents(scratch.path(""));
        fails(&["appendix", &good, &bad, "-o", &folder, "--force"], 1, "bad.cert");
        fails(&["appendix", &good, "missing.cert", "-o", &folder, "--force"], 2, "missing.cert");
        fails(&["appendix", &long, &long, "-o", &folder, "--force"], 2, "cannot write the folder");
        fails(&["appendix", &good, "-o", &bad, "--force"], 2, "cannot write the folder");
        assert!(contents(scratch.path("")) == before);
    }
}

#[test]
fn only_an_earlier_appendix_is_replaced_and_only_with_the_flag() {
    let scratch = Scratch::new();
    let (table, folder) = (scratch.file("a.cert", small_table().to_string()), scratch.path("out"));
    write(&[&table, "-o", &folder, "--format", "typst"]);
    scratch.file("out/figures/mine.png", "mine");
    let paper = scratch.file("out/main.tex", "my paper");
    let before = contents(&folder);
    fails(&["appendix", &table, "-o", &folder, "--format", "html"], 2, "--force");
    fails(&["appendix", &table, "-o", &folder, "--force"], 2, "main.tex");
    assert!(contents(&folder) == before);

    write(&[&table, "-o", &folder, "--format", "html", "--force"]);
    assert_eq!(contents(scratch.path("out/figures")).keys().collect::<Vec<_>>(), ["mine.png"]);
    assert_eq!(fs::read_to_string(paper).unwrap(), "my paper");
    assert!(!Path::new(&scratch.path("out/main.typ")).exists());
}

#[cfg(unix)]
#[test]
fn the_list_of_an_earlier_appendix_cannot_reach_outside_its_folder() {
    let scratch = Scratch::new();
    let (table, folder) = (scratch.file("a.cert", small_table().to_string()), scratch.path("out"));
    fs::create_dir(&folder).unwrap();
    std::os::unix::fs::symlink("..", scratch.path("out/up")).unwrap();
    let names = ["check.sh", "../a.cert", &table, "up/a.cert"];
    scratch.file("out/check.sh", names.map(|name| format!("# errconst wrote {name}\n")).concat());
    write(&[&table, "-o", &folder, "--force"]);
    assert!(Path::new(&table).exists());
}

#[cfg(unix)]
#[test]
fn the_script_works_after_a_move_and_reports_each_difference() {
    let scratch = Scratch::new();
    let mut mesh = crate::certificate("mesh --square 2 --constants C7");
    let (path, moved) = (scratch.file(AWKWARD, mesh.to_string()), scratch.path(&format!("{AWKWARD} moved")));
    write(&[&path, "--input", "data/solve/wall.toml", "-o", &scratch.path("out")]);
    fs::rename(scratch.path("out"), &moved).unwrap();
    let check = |code, verdicts: &[&str]| {
        let mut script = std::process::Command::new(format!("{moved}/check.sh"));
        let output =
            script.env("ERRCONST", env!("CARGO_BIN_EXE_errconst")).current_dir("/").output().unwrap();
        assert_has(&String::from_utf8([output.stdout, output.stderr].concat()).unwrap(), verdicts);
        assert_eq!(output.status.code(), Some(code));
    };
    check(0, &[&format!("ok      verified, recomputed    certificates/{AWKWARD}\n"), "inputs/wall.toml"]);

    for (hi, verdicts) in [
        ("2", ["FAILED  SHA-256", "FAILED  recomputed", "claims.area is [0.5, 2]"]),
        ("0.75", ["FAILED  SHA-256", "FAILED  verified", "does not prove claims.area"]),
    ] {
        mesh["claims"]["area"] = serde_json::json!({"lo": "0.5", "hi": hi});
        fs::write(format!("{moved}/certificates/{AWKWARD}"), mesh.to_string()).unwrap();
        check(1, &verdicts);
    }
}
