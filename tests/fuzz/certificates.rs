//! Mutants of certificates of every kind. Each is refused, or all that it proves is true.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_1_PI, LN_2, PI, TAU};

use errconst::appendix::{Options, Source, appendix};
use errconst::{Certificate, ErrorKind, verify};
use serde_json::{Value, json};

use crate::common::Scratch;
use crate::meter::Meter;
use crate::mutate::{Mutator, extremes};
use crate::spoil::spoil;

/// Problems of one kind, which lend each other their witnesses.
struct Family {
    kind: &'static str,
    /// The parts of a witness that say which mesh, function or triangle the other claims are about.
    subjects: &'static [&'static str],
    /// The arguments, parted by spaces with `_` for a space, and the true value of one bound.
    members: &'static [(&'static str, &'static str, f64)],
}

/// The torsion of the unit square, from its Fourier series.
const TORSION: f64 = 0.035_144_253_738_788_43;
/// The least positive root of x + tan x, and that of the Bessel function J₁.
const ROOTS: [f64; 2] = [2.028_757_838_110_434, 3.831_705_970_207_512];

#[rustfmt::skip]
const FAMILIES: [Family; 7] = [
    Family { kind: "table", subjects: &[], members: &[
        ("table --theta 90deg --constants C0 --digits 4", "C0", FRAC_1_PI),
        ("table --theta 60deg --constants C0 --digits 18", "C0", 0.75 * FRAC_1_PI),
        ("table --theta 90deg --h 2 --constants C0,C12,C6,C7 --digits 2", "C12", 1.0 / ROOTS[0]),
        ("table --vertices 3,0_0,3_0,0 --constants C0,C4,C5 --digits 2", "C0", 3.0 * FRAC_1_PI),
        ("table --theta 90,150deg --constants C0,CF,CL0,B --digits 2", "1.C0", FRAC_1_PI),
    ] },
    Family { kind: "sup", subjects: &["/member"], members: &[
        ("sup C0 --min-angle 45deg --digits 2", "supremum", FRAC_1_PI),
        ("sup C0 --per diameter --digits 1", "supremum", 1.0 / ROOTS[1]),
        ("sup C0 --alpha 0.5..1 --theta 60..90deg --digits 1", "supremum", FRAC_1_PI),
        // The value at (1, 120°), which the covering cannot tell from the supremum.
        ("sup CL1 --max-angle 120deg --digits 2", "supremum", 0.845_674_245),
        ("sup C7 --digits 2", "supremum", 0.322_748_612_183_951_4),
    ] },
    Family { kind: "mesh", subjects: &["/mesh"], members: &[
        ("mesh --square 2 --constants C0,C6,B", "area", 1.0),
        ("mesh --polygon 0,0_2,0_2,1_1,1_1,2_0,2 --size 0.8 --constants C0,C4,CL1", "area", 3.0),
        ("mesh --polygon 0,0_2,0_2,1_1,1.5_1,2_0,2 --refine 1 --constants C7", "area", 3.25),
        ("mesh data/solve/wall.msh --size 0.3 --constants C7 --m2 1", "area", 1.5),
        ("mesh data/curved/disc.toml --size 2 --constants C7", "area", PI),
        ("mesh data/curved/zenisek.toml --constants C7", "area", 2.0 / 3.0),
    ] },
    Family { kind: "element", subjects: &[], members: &[
        ("element --vertices 0,0_1,0_0,1 --m2 1", "area", 0.5),
        ("element --vertices 0,0_2,0_0,1 --function x*y", "zenisek.true_error.value", 0.5),
        ("element data/element-arc.toml --m0 1 --m1 2 --m2 5", "derivatives.M2", 5.0),
        ("element data/element-cusp.toml --m1 2 --m2 5 --m3 10", "derivatives.M3", 10.0),
    ] },
    Family { kind: "solve", subjects: &["/mesh", "/fields/p1", "/fields/cr", "/fields/rt0"], members: &[
        ("solve --square 4 --f 1 --method all", "energy", TORSION),
        ("solve --square 4 --f sin(pi*x)*sin(pi*y) --sharp", "energy", 0.125 / (PI * PI)),
        ("solve --square 4 --f -2 --dirichlet x^2 --method all --sharp", "energy", 4.0 / 3.0),
        ("solve --square 4 --k 1+x --dirichlet left=0 --dirichlet right=1 --neumann 0 --sharp", "energy", 1.0 / LN_2),
        ("solve --square 4 --neumann y*nx+x*ny --method all", "energy", 2.0 / 3.0),
        ("solve --polygon 0,0_1,0_1,1_0,1 --f 1 --tol 0.08", "energy", TORSION),
        ("solve data/solve/wall.toml", "energy", 320.0 / 11.0),
    ] },
    Family { kind: "curved", subjects: &["/mesh", "/scale", "/solution/values"], members: &[
        ("solve data/curved/disc.toml --size 1", "energy", PI / 8.0),
        ("solve data/curved/disc.toml --size 1 --f 0 --neumann y*nx+x*ny --scheme tabata-p2", "energy", PI / 2.0),
        ("solve data/curved/disc.toml --size 1 --dirichlet x --sharp", "energy", 1.125 * PI),
        ("solve data/curved/zenisek.toml", "energy", 0.053_892_675_981_09),
    ] },
    Family { kind: "modulus", subjects: &[], members: &[
        ("modulus --polygon 0,0_1,0_1,2_0,2 --digits 3", "modulus", 0.5),
        ("modulus data/modulus/gaier.toml --digits 2", "modulus", 1.279_261_571_171),
        ("modulus --polygon 0,0_1,0_1,1_0,1 --exterior --digits 2", "modulus", 1.0),
        ("modulus data/modulus/square-ring.toml --digits 2", "modulus", TAU / 10.234_092_569_368),
        ("modulus data/modulus/half-plane.toml --digits 2", "modulus", 0.781_700_961_348),
        ("modulus data/modulus/tangent-circles.toml --digits 2", "modulus", 1.0),
        ("modulus data/modulus/two-sheets.toml --digits 2", "modulus", 1.0),
    ] },
];

type Bounds = BTreeMap<String, [f64; 2]>;

/// Every bound that the appendix states for a certificate, unless that is refused.
fn stated(json: &[u8]) -> Option<Bounds> {
    let folder = match appendix(&[Source::new("c", json)], &Options::default()) {
        Ok(folder) => folder,
        Err(error) => {
            assert!(error.kind() == ErrorKind::Refused && error.to_string().len() < 20_000, "{error}");
            return None;
        }
    };
    let macros = folder.files().find(|file| file.0 == "bounds.tex").unwrap().1;
    let bound = |line: &str| {
        let line =
            line.strip_prefix("\\errconstdefine{c.")?.replace("\\cdot 10^{", "e").replace("10^{", "1e");
        let parts: Vec<&str> = line.split(['{', '}']).filter(|part| !part.is_empty()).collect();
        Some((parts[0].to_owned(), [1, 2].map(|end| parts[end].parse().unwrap())))
    };
    Some(str::from_utf8(macros).unwrap().lines().filter_map(bound).collect())
}

struct Member {
    certificate: Value,
    bounds: Bounds,
    key: &'static str,
    truth: f64,
}

impl Member {
    fn assert_true(&self, bounds: &Bounds) {
        if let Some([lo, hi]) = bounds.get(self.key) {
            let slack = 1e-12 * self.truth;
            assert!(lo - slack <= self.truth && self.truth <= hi + slack, "{} in [{lo}, {hi}]", self.key);
        }
    }

    /// Two enclosures of one value meet.
    fn assert_agrees(&self, bounds: &Bounds) {
        for (key, [lo, hi]) in bounds {
            let known = self.bounds.get(key);
            assert!(known.is_none_or(|known| *lo <= known[1] && known[0] <= *hi), "{key} in [{lo}, {hi}]");
        }
    }
}

/// With no claims to refuse, the appendix states all that a witness proves.
fn drop_claims(certificate: &mut Value) {
    let triangles = certificate["claims"].get("triangles").cloned();
    certificate["claims"] = triangles.map_or(json!({"schema": 1}), |count| json!({"triangles": count}));
}

fn mutant(mutator: &mut Mutator, member: &Member, relative: &Member) -> Value {
    let mut certificate = member.certificate.clone();
    let (parts, changes) = match mutator.random.u8(..10) {
        0..=4 => (&["witness"][..], 1..=2),
        5 | 6 => (&["problem", "problem", "witness"][..], 1..=2),
        7 => (&["claims"][..], 1..=1),
        8 => (&["claims", "problem", "witness", "witness", "kind", "version"][..], 2..=4),
        _ => {
            certificate = relative.certificate.clone();
            certificate["problem"] = member.certificate["problem"].clone();
            (&["witness"][..], 0..=1)
        }
    };
    if !parts.contains(&"claims") {
        drop_claims(&mut certificate);
    }
    for _ in 0..mutator.random.usize(changes) {
        let part = mutator.random.choice(parts).unwrap();
        mutator.mutate(part, &mut certificate[part]);
    }
    certificate
}

fn members(family: &Family) -> Vec<Member> {
    let member = |&(command, key, truth): &(&str, &'static str, f64)| {
        let words: Vec<String> = command.split(' ').map(|word| word.replace('_', " ")).collect();
        let certificate = Scratch::new().certificate(&words.iter().map(String::as_str).collect::<Vec<_>>());
        let bounds = stated(certificate.to_string().as_bytes()).unwrap();
        assert!(certificate["kind"] == family.kind && bounds.contains_key(key), "{command}: {bounds:?}");
        let member = Member { certificate, bounds, key, truth };
        member.assert_true(&member.bounds);
        member
    };
    family.members.iter().map(member).collect()
}

/// Whether the mutant is accepted.
fn attempt(meter: &mut Meter, family: &Family, member: &Member, mutant: &Value) -> bool {
    let (json, original) = (mutant.to_string().into_bytes(), &member.certificate);
    let is_kept = |at: &&str| mutant["witness"].pointer(at) == original["witness"].pointer(at);
    let check = |bounds: &Bounds| {
        if mutant["problem"] == original["problem"] {
            member.assert_true(bounds);
            if family.subjects.iter().all(is_kept) {
                member.assert_agrees(bounds);
            }
        }
    };
    meter.watch(family.kind, &json, || stated(&json).inspect(check)).flatten().is_some()
}

/// Runs `trial`, which says of each mutant whether it was accepted, on the kinds that are chosen.
fn each_family(is_chosen: fn(&str) -> bool, trial: impl Fn(&mut Meter, &Family, &[Member]) -> Vec<bool>) {
    for family in FAMILIES.iter().filter(|family| is_chosen(family.kind)) {
        let verdicts = trial(&mut Meter::new(family.kind), family, &members(family));
        let accepted = verdicts.iter().filter(|&&accepted| accepted).count();
        println!("{}: {accepted} of {} mutants accepted", family.kind, verdicts.len());
        assert!((1..verdicts.len()).contains(&accepted));
    }
}

/// Tries this many random mutants of each certificate.
pub fn at_random(seed: u64, rounds: usize, is_chosen: fn(&str) -> bool) {
    each_family(is_chosen, |meter, family, members| {
        let mut mutator = Mutator::new(seed);
        members.iter().for_each(|member| mutator.learn("", &member.certificate));
        let trial = |member| {
            let relative = mutator.random.choice(members).unwrap();
            let mutant = mutant(&mut mutator, member, relative);
            if mutator.random.u8(..8) == 0 {
                let bytes = spoil(mutant.to_string().as_bytes(), &mut mutator.random);
                let text = String::from_utf8_lossy(&bytes);
                meter.watch(family.kind, &bytes, || Certificate::from_json(&text).and_then(|it| verify(&it)));
            }
            attempt(meter, family, member, &mutant)
        };
        members.iter().cycle().take(rounds * members.len()).map(trial).collect()
    });
}

/// Tries each extreme value in each field.
pub fn at_extremes(is_chosen: fn(&str) -> bool) {
    each_family(is_chosen, |meter, family, members| {
        let mut verdicts = Vec::new();
        for member in members {
            let mut bare = member.certificate.clone();
            drop_claims(&mut bare);
            for (place, value) in extremes("", &bare) {
                let mut mutant = bare.clone();
                *mutant.pointer_mut(&place).unwrap() = value;
                verdicts.push(attempt(meter, family, member, &mutant));
            }
        }
        verdicts
    });
}
