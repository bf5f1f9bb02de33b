//! Every reader, on damaged input: it gives a result or an error, without a panic, a hang or much memory.

mod meter;
mod spoil;

use std::path::{Path, PathBuf};

use errconst::survey::{Options, survey};
use errconst::{Angle, Domain, NodalValues, Number, Result, element, modulus, poisson};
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
    fn new(seed: u64, rounds: usize) -> Self {
        Self {
            meter: Meter::new(),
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
            let outcome = self.meter.watch(name, &bytes, || read(&path));
            assert!(
                outcome
                    .as_ref()
                    .err()
                    .is_none_or(|error| !error.message().is_empty() && error.to_string().len() < 20_000),
                "{name}"
            );
            counts[usize::from(outcome.is_err())] += 1;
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

/// One test, since the count of memory is that of the process.
fn everything(seed: u64, rounds: usize) {
    for part in [meshes, solutions, problem_files, vertices, expressions] {
        part(&mut Fuzzer::new(seed, rounds));
    }
}

#[test]
fn damaged_input_gives_a_result_or_an_error() {
    everything(1, 40);
}

#[test]
#[ignore = "takes minutes"]
fn a_million_damaged_inputs_give_a_result_or_an_error() {
    let setting = |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    everything(setting("FUZZ_SEED", 2) as u64, setting("FUZZ_ROUNDS", 10_000));
}
