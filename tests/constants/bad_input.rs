//! Each gets exit code 2, and its cause.

use std::process::{Command, Stdio};

use crate::common::fails;

#[test]
fn a_bad_table_names_its_cause() {
    let nested = format!("{}1{}", "(".repeat(50_000), ")".repeat(50_000));
    for (flag, value, cause) in [
        ("--alpha", "0", "alpha must be positive"),
        ("--alpha", "-1", "alpha must be positive"),
        ("--alpha", "nan", "--alpha"),
        ("--alpha", "0/0", "--alpha"),
        ("--alpha", "1e-9:1:1e-9", "too many rows"),
        ("--alpha", &nested, "nested"),
        ("--h", "0", "h must be positive"),
        ("--theta", "0", "between 0 and π"),
        ("--theta", "pi", "between 0 and π"),
        ("--theta", "180deg", "between 0 and π"),
        ("--theta", "4*atan(1)", "between 0 and π"),
        ("--theta", "5", "`5deg`"),
        ("--vertices", "0,0 1,1 2,2", "collinear"),
        ("--vertices", "0,0 1,sqrt(2) sqrt(2),2", "collinear"),
        ("--vertices", "0,0 1,0 1,1 0,1", "3 vertices"),
        ("--constants", "C0,C9", "unknown constant `C9`"),
        ("--digits", "0", "digits"),
    ] {
        fails(&["table", flag, value], 2, cause);
    }
    fails(&["table", "--alpha", "0.001:1:0.001", "--theta", "1:179:1"], 2, "too many rows");
}

#[test]
fn a_million_brackets_are_an_error() {
    let error = "(".repeat(1_000_000).parse::<errconst::Number>().unwrap_err();
    assert!(error.message().contains("nested"));
}

#[test]
fn a_bad_family_names_its_cause() {
    for (limits, cause) in [
        ("--alpha 1..0.5", "reversed"),
        ("--theta 120..80deg", "reversed"),
        ("--alpha -1..1", "negative"),
        ("--alpha 0.1:1", "low..high"),
        ("--alpha 2..3", "empty"),
        ("--alpha 0", "empty"),
        ("--theta 10..50deg", "empty"),
        ("--theta 180deg", "empty"),
        ("--min-angle 61deg", "empty"),
        ("--min-angle 170deg", "empty"),
        ("--max-angle 59deg", "empty"),
        ("--alpha 0..0.1 --min-angle 30deg", "empty"),
        ("--alpha 0..0.5 --max-angle 70deg", "empty"),
        ("--min-angle 5", "`5deg`"),
    ] {
        fails(&[vec!["sup", "C0"], limits.split(' ').collect()].concat(), 2, cause);
    }
    fails(&["sup", "C8"], 2, "unknown constant");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_errconst"));
    let mut child = command
        .args(["table", "--constants", "C0"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
