//! Every reader, and `verify`, on damaged input: each gives a result or an error, without a panic, a hang or much memory.

mod certificates;
#[path = "../common/mod.rs"]
mod common;
mod meter;
mod mutate;
mod spoil;

use std::path::{Path, PathBuf};

use errconst::survey::{Options, survey};
use errconst::{Angle, Domain, Error, NodalValues, Number, Result, element, modulus, poisson};
use fastrand::Rng;
use meter::Meter;
use spoil::{expression, spoil};

const SHEETS: [&str; 3] = [
    "Part\nn;x;y\n1;0;0\n2;\"1,5\";0\n3;2;2\n4;0;2\n",
    "# x y\n0.0e0 0\n3/2 0\n1 1\n0 2\n",
    "sep=,\nA,0,0\nB,1.5,0\nC,\"0\",-2\n",
];
const COLUMNS: [&str; 3] =
    ["0\n0.25\n1e-3\n0\n", "x,y,u\n0,0,0\n1,0,0.5\n0,1,1\n1,1,2\n", ";u\n0;0,5\n1;1\n2;2\n3;3\n"];

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut found: Vec<_> =
        paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect();
    found.sort();
    found
}

fn has_extension(path: &Path, known: &[&str]) -> bool {
    path.extension().is_some_and(|extension| known.iter().any(|name| extension == *name))
}

/// Proves the tiling too, which is where a damaged mesh does its harm.
fn tile(domain: Result<Domain>) -> Result<()> {
    let mut options = Options::default();
    options.constants.clear();
    survey(&domain?, &options).map(drop)
}

struct Fuzzer {
    meter: Meter,
    random: Rng,
    folder: tempfile::TempDir,
    rounds: usize,
}

impl Fuzzer {
    fn new(name: &str, seed: u64, rounds: usize) -> Self {
        Self {
            meter: Meter::new(name),
            random: Rng::with_seed(seed),
            folder: tempfile::tempdir().unwrap(),
            rounds,
        }
    }

    /// Counts the damaged copies that were accepted, and those that were refused.
    fn file(&mut self, name: &str, clean: &[u8], read: &dyn Fn(&Path) -> Result<()>) -> [usize; 2] {
        let (path, mut counts) = (self.folder.path().join(name), [0; 2]);
        for _ in 0..self.rounds {
            let bytes = spoil(clean, &mut self.random);
            std::fs::write(&path, &bytes).unwrap();
            let is_clear = |error: &Error| !error.message().is_empty() && error.to_string().len() < 20_000;
            let outcome =
                self.meter.watch(name, &bytes, || read(&path).map_err(|error| assert!(is_clear(&error))));
            counts[usize::from(outcome != Some(Ok(())))] += 1;
        }
        std::fs::write(path, clean).unwrap();
        counts
    }

    /// The samples of a folder with these extensions. The others are there too, for files that name them.
    fn folder(&mut self, folder: &str, extensions: &[&str], read: &dyn Fn(&Path) -> Result<()>) {
        let paths = files(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder));
        let name = |path: &PathBuf| path.file_name().unwrap().to_str().unwrap().to_owned();
        for path in &paths {
            std::fs::copy(path, self.folder.path().join(name(path))).unwrap();
        }
        let chosen = paths.iter().filter(|path| has_extension(path, extensions));
        both_occur(chosen.map(|path| self.file(&name(path), &std::fs::read(path).unwrap(), read)));
    }

    fn texts(&mut self, name: &str, samples: &[&str], read: &dyn Fn(&Path) -> Result<()>) {
        both_occur(samples.iter().map(|sample| self.file(name, sample.as_bytes(), read)));
    }
}

/// A reader that refuses everything would pass unnoticed otherwise.
fn both_occur(counts: impl Iterator<Item = [usize; 2]>) {
    let [accepted, refused] = counts.fold([0; 2], |sum, counts| [sum[0] + counts[0], sum[1] + counts[1]]);
    assert!(accepted > 0 && refused > 0, "{accepted} accepted, {refused} refused");
}

fn text(path: &Path) -> String {
    String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned()
}

fn meshes(fuzzer: &mut Fuzzer) {
    fuzzer.folder("tests/mesh/files", &["msh", "mesh", "vtk", "vtu", "node", "ele", "poly"], &|path| {
        tile(Domain::read(path))
    });
}

fn solutions(fuzzer: &mut Fuzzer) {
    fuzzer.folder("tests/mesh/files", &["vtk", "vtu"], &|path| NodalValues::read(path, None).map(drop));
    fuzzer.texts("u.csv", &COLUMNS, &|path| {
        let mut options = poisson::Options::default();
        options.solution = Some(NodalValues::read(path, None)?);
        poisson::solve(&poisson::Problem::new(Domain::Square(1)).with_neumann(&["all"], "0")?, &options)
            .map(drop)
    });
}

fn problem_files(fuzzer: &mut Fuzzer) {
    fuzzer.folder("data", &["toml"], &|path| {
        let outcomes = [
            Domain::read(path).map(drop),
            poisson::Problem::read(path).map(drop),
            element::read(path).map(drop),
            modulus::Problem::read(path).map(drop),
        ];
        outcomes.into_iter().reduce(Result::or).unwrap()
    });
}

fn vertices(fuzzer: &mut Fuzzer) {
    // Each polygon that is read is meshed too, which is slow for a thin one.
    fuzzer.rounds = fuzzer.rounds.div_ceil(2);
    fuzzer.texts("v.csv", &SHEETS, &|path| tile(Domain::read(path)));
    let marked = format!("\u{feff}{}", SHEETS[0]);
    let wide: [Vec<u8>; 2] = [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
    ];
    both_occur(wide.iter().map(|bytes| fuzzer.file("v.csv", bytes, &|path| Domain::read(path).map(drop))));
    let lists = ["0,0 2,0 2,1 1,1 1,2 0,2", "(0,0) [1, 0]; 1/2, max(1,sqrt(3))"];
    fuzzer.texts("list", &lists, &|path| tile(text(path).parse().map(Domain::Outline)));
}

fn expressions(fuzzer: &mut Fuzzer) {
    fuzzer.texts("number", &["-sqrt(3)/2 + 1e-3*atan2(1, 2)**2", "min(pi, 2^-3, .5)"], &|path| {
        text(path).parse::<Number>().map(drop)
    });
    fuzzer.texts("angle", &["120deg", "2*pi/3 rad", "45°"], &|path| text(path).parse::<Angle>().map(drop));
    let triangle = "0,0 1,0 0,1".parse().unwrap();
    for round in 0..4 * fuzzer.rounds {
        let constant = expression(&mut fuzzer.random, 4, &["pi"]);
        fuzzer.meter.watch("number", constant.as_bytes(), || constant.parse::<Number>().is_ok());
        if round % 32 == 0 {
            let f = expression(&mut fuzzer.random, 3, &["x", "y"]);
            fuzzer.meter.watch("function", f.as_bytes(), || {
                element::estimate(&triangle, &element::Options::for_function(&f)).is_ok()
            });
        }
    }
}

/// The parsers that only the command line reaches. `table` and `sup` stop at the output, which has no folder.
fn flags(fuzzer: &mut Fuzzer) {
    let output = fuzzer.folder.path().join("missing/out");
    let (table, sup) =
        (["table", "-o", output.to_str().unwrap()], ["sup", "C0", "-o", output.to_str().unwrap()]);
    let (solve, modulus) =
        (["solve", "--square", "1"], ["modulus", "--polygon", "0,0 1,0 1,1 0,1", "--digits", "1"]);
    let samples: [(&[&str], _, _); 9] = [
        (&table, "--alpha", "0.1:1:0.3,max(1,2)"),
        (&table, "--theta", "pi/3:2*pi/3:pi/6,90,120deg"),
        (&table, "--vertices", "0,0 2,0 0.3,1"),
        (&table, "--constants", "C0,C123,b"),
        (&sup, "--alpha", "0.5..1"),
        (&sup, "--theta", "80..120deg"),
        (&solve, "--k", "[2 + x, max(1, y)]"),
        (&solve, "--neumann", "left,top=2*nx + 1"),
        (&modulus, "--marked", "1,2,3,4"),
    ];
    let mut counts = [0; 2];
    for (command, flag, sample) in samples.repeat(fuzzer.rounds.div_ceil(4)) {
        let value = String::from_utf8_lossy(&spoil(sample.as_bytes(), &mut fuzzer.random)).replace('\0', "");
        let argument = format!("{flag}={value}");
        let accepted = fuzzer.meter.watch(flag, argument.as_bytes(), || {
            let run = common::run(&[command, &[&argument]].concat());
            assert!((0..=3).contains(&run.code) && !run.stderr.contains("panicked"), "{}", run.stderr);
            run.code != 2 || run.stderr.contains("missing/out")
        });
        counts[usize::from(accepted != Some(true))] += 1;
    }
    both_occur([counts].into_iter());
}

type Part = fn(&mut Fuzzer);

const READERS: [(&str, Part); 6] = [
    ("meshes", meshes),
    ("solutions", solutions),
    ("problems", problem_files),
    ("vertices", vertices),
    ("expressions", expressions),
    ("flags", flags),
];

fn readers(seed: u64, rounds: usize, is_chosen: impl Fn(&str) -> bool) {
    for (name, part) in READERS.into_iter().filter(|(name, _)| is_chosen(name)) {
        part(&mut Fuzzer::new(name, seed, rounds));
    }
}

#[test]
fn damaged_input_gives_a_result_or_an_error() {
    readers(1, 40, |_| true);
}

#[test]
fn no_mutant_of_a_certificate_proves_anything_false() {
    certificates::at_random(1, 25, |_| true);
}

/// `FUZZ_SEED` and `FUZZ_ROUNDS` change a long run, and `FUZZ_ONLY` picks one reader or kind.
fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn is_chosen(name: &str) -> bool {
    std::env::var("FUZZ_ONLY").ok().is_none_or(|only| only == name)
}

#[test]
#[ignore = "takes minutes"]
fn a_million_damaged_inputs_give_a_result_or_an_error() {
    readers(setting("FUZZ_SEED", 2) as u64, setting("FUZZ_ROUNDS", 10_000), is_chosen);
}

#[test]
#[ignore = "takes minutes"]
fn thousands_of_mutants_prove_nothing_false() {
    certificates::at_random(setting("FUZZ_SEED", 2) as u64, setting("FUZZ_ROUNDS", 1000), is_chosen);
}

#[test]
#[ignore = "takes minutes"]
fn no_extreme_value_in_a_certificate_proves_anything_false() {
    certificates::at_extremes(is_chosen);
}
