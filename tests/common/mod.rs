//! Runs the command as a user would.

// Each test program uses a part of this.
#![allow(dead_code)]

use std::process::Command;

use serde_json::Value;

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs `errconst` in the root of the repository.
pub fn run(arguments: &[&str]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_errconst"));
    let output = command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().unwrap_or(-1), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// The JSON result of a run that must succeed.
#[track_caller]
pub fn json(arguments: &[&str]) -> Value {
    let run = run(&[arguments, &["--format", "json"]].concat());
    assert_eq!(run.code, 0, "{arguments:?}: {}", run.stderr);
    serde_json::from_str(&run.stdout).unwrap()
}

/// Asserts the exit code, and that standard error names the cause.
#[track_caller]
pub fn fails(arguments: &[&str], code: i32, cause: &str) {
    let run = run(arguments);
    assert!(
        run.code == code && run.stderr.contains(cause),
        "exit {}, wanted `{cause}`: {}",
        run.code,
        run.stderr
    );
}

/// The ends of an enclosure, to the nearest doubles.
#[track_caller]
pub fn ends(enclosure: &Value) -> (f64, f64) {
    let end =
        |key| enclosure[key].as_str().unwrap_or_else(|| panic!("no enclosure: {enclosure}")).parse().unwrap();
    (end("lo"), end("hi"))
}

/// Asserts that the enclosure meets a reference value that is known within `uncertainty`.
#[track_caller]
pub fn assert_holds(enclosure: &Value, value: f64, uncertainty: f64) {
    let (lo, hi) = ends(enclosure);
    assert!(lo <= value + uncertainty && value - uncertainty <= hi, "{value} is outside {enclosure}");
}

/// A folder that is removed when dropped.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().into()
    }

    /// Writes a file, and returns its path.
    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    /// The certificate of a run, which `verify` must accept.
    #[track_caller]
    pub fn certificate(&self, arguments: &[&str]) -> Value {
        let path = self.path("made.cert");
        let made = run(&[arguments, &["--certificate", &path]].concat());
        assert!(matches!(made.code, 0 | 3), "{arguments:?}: {}", made.stderr);
        let verdict = run(&["verify", &path]);
        assert_eq!(verdict.code, 0, "{}", verdict.stderr);
        serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
    }

    /// Asserts that `verify` refuses the certificate after a change, for the given cause.
    #[track_caller]
    pub fn refuses(&self, certificate: &Value, cause: &str, spoil: impl FnOnce(&mut Value)) {
        let mut spoiled = certificate.clone();
        spoil(&mut spoiled);
        fails(&["verify", &self.file("spoiled.cert", spoiled.to_string())], 1, cause);
    }
}
