//! Each fault gets an error that names its place.

use crate::common::{Scratch, fails};
use crate::{file, marked};

const SQUARE: &str = "[0, 0], [1, 0], [1, 1], [0, 1]";

#[test]
fn faults_on_the_command_line() {
    let pentagon = "0,0 1,0 2,1 1,2 0,1";
    for (arguments, cause) in [
        (&["0,0 1,0 0,1 1,1"][..], "side 2, from (1, 0) to (0, 1), meets side 4 at about (0.5, 0.5)"),
        (&["0,0 2,0 2,2 1,0 0,2", "--marked", "1,2,3,5"], "crosses itself"),
        (&["0,0 1,0 2,0 3,0"], "encloses no area"),
        (&["0,0 1,0 0,1"], "four must be marked"),
        (&[pentagon, "--marked", "1,2,2,4"], "vertex 2 is marked twice"),
        (&[pentagon, "--marked", "1,3,2,4"], "the marks 1,3,2,4 are not in order"),
        (&[pentagon, "--marked", "1,2,3"], "four vertices must be marked, not 3"),
        (&[pentagon, "--marked", "0,1,2,3"], "there is no vertex 0"),
        (&[pentagon, "--marked", "1,2,3,6"], "there is no vertex 6"),
        (&[pentagon, "--marked", "1,2,3,x"], "`x` is not the number of a vertex"),
        (&[pentagon, "--digits", "0"], "--digits"),
        (&[pentagon, "--hole", "5,5 6,5 5,6"], "hole 1 lies outside the domain"),
        (&[pentagon, "--hole", "0,0 1,0.5 0.5,1"], "crosses itself"),
        (&[pentagon, "--hole", "0.5,0.5 1,0.5 1,1", "--marked", "1,2,3,4"], "its boundary has 2 parts"),
    ] {
        fails(&[&["modulus", "--polygon"], arguments].concat(), 2, cause);
    }
    fails(&["modulus", "--polygon", "0,0 0,2 2,2 -1,1"], 2, "side 1, from (0, 0) to (0, 2), meets side 3");
    fails(&["modulus", "--polygon", "0,0 1,0 1+1e-27,0 1,1"], 1, "vertex 2 is too close");
}

#[test]
fn faults_in_files() {
    let with_top = |side: &str| file(&format!("[0, 0], [1, 0], [1, 1], {{ {side} }}, [0, 1]"), "");
    let sheets = |second: &str, glue: &str| {
        format!(
            "[[sheet]]\nname = 'a'\noutline = [{SQUARE}]\n[[sheet]]\nname = 'b'\noutline = [{second}]\n\
             [modulus]\nglue = [{glue}]\nmarked = ['a:1', 'b:2', 'b:3', 'a:4']"
        )
    };
    let beside = "[1, 0], [2, 0], [2, 1], [1, 1]";
    let slit = "[0, 0], [2, 0], [2, 1], [1, 1], [2, 1], [2, 2], [0, 2]";
    let twice_slit =
        format!("outline = [{SQUARE}]\nholes = [[[0.2, 0.2], [0.8, 0.2]], [[0.2, 0.5], [0.8, 0.5]]]");
    let scratch = Scratch::new();
    for (text, cause) in [
        (with_top("curve = ['1-t', '1.001+t*(1-t)'], t = [0, 1]"), "the curve misses its vertex"),
        (with_top("curve = ['1-t', '1.5-abs(t-0.5)'], t = [0, 1]"), "not smooth near t = 0.5"),
        (with_top("curve = ['1-t', '1-8*t*(1-t)'], t = [0, 1]"), "meets side 3"),
        (with_top("arc = [0.5, 1]"), "this is side 3"),
        (
            marked("[0, 0], [1, 0], [2, 0], { infinity = [[1, 0], [0, 0]] }", [1, 2, 3, 4]),
            "direction of the ray is zero",
        ),
        (file("[0, 0], [1, 0], [1, 1], { infinity = [[-1, -2], [0, -1]] }", ""), "crosses itself"),
        (file(SQUARE, "holes = [[[0.2, 0.2], [0.8, 0.2]], [[0.2, 0.5], [0.8, 0.5]]]"), "has 3 parts"),
        (file(SQUARE, &format!("holes = [{}]", "[[2, 2], [3, 3]],".repeat(33))), "at most 32 holes"),
        (file(SQUARE, "[modulus]\nmarks = [1, 2, 3, 4]"), "did you mean `marked`"),
        (sheets(beside, "['a:2', 'b:2']"), "the glued sides a:2 and b:2 do not match"),
        (sheets(SQUARE, "['a:2', 'b:2']"), "both sheets lie on the same bank"),
        (sheets(beside, "['a:2', 'b:4'], ['b:4', 'a:2']"), "is glued twice"),
        (sheets(beside, "['a:2', 'c:4']"), "unknown sheet `c`"),
        (sheets(beside, ""), "falls into pieces"),
        (
            file(slit, "[modulus]\nglue = [[3, 4]]\nmarked = [1, 2, 4, 6]"),
            "vertex 4 is marked, but lies inside",
        ),
        (
            format!(
                "[[sheet]]\nname = 'a'\n{twice_slit}\n[[sheet]]\nname = 'b'\n{twice_slit}\n[modulus]\n\
                 glue = [['a:5', 'b:6'], ['a:6', 'b:5'], ['a:7', 'b:8'], ['a:8', 'b:7']]"
            ),
            "it has a handle",
        ),
    ] {
        fails(&["modulus", &scratch.file("bad.toml", &text)], 2, cause);
    }
    let far_crossing = file("[0, 1], [0, 0], [1, 0], { infinity = [[1, 0], [1, -1e-35]] }", "");
    fails(&["modulus", &scratch.file("far.toml", far_crossing)], 1, "nearly but not quite parallel");
}
