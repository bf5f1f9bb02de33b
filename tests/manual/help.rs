//! Help, completions and the man page.

use crate::common::run;

const COMMANDS: [&str; 10] =
    ["table", "sup", "mesh", "solve", "modulus", "element", "verify", "appendix", "completions", "man"];

#[test]
fn each_command_has_examples() {
    for command in COMMANDS {
        let help = run(&[command, "--help"]).stdout;
        let examples = help.split_once("Example").unwrap_or_else(|| panic!("{help}")).1;
        assert!(examples.contains(&format!("errconst {command}")), "{help}");
    }
}

#[test]
fn completions_and_the_man_page_know_each_command() {
    for arguments in
        [&["completions", "bash"][..], &["completions", "zsh"], &["completions", "fish"], &["man"]]
    {
        let text = run(arguments).stdout.replace("\\-", "-");
        for word in COMMANDS.into_iter().chain(["min-angle", "sharp", "marked"]) {
            assert!(text.contains(word), "{arguments:?} lacks {word}");
        }
    }
}
