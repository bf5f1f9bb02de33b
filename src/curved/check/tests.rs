//! Guards and terms that a good witness never brings into play.

use super::super::witness::{Layout, Pair};
use super::*;
use crate::certificate::Doubles;
use crate::curved::Mesh;
use crate::formats::problem::ProblemFile;

fn read(name: &str) -> (Problem, Mesh) {
    let path = format!("{}/data/curved/{name}.toml", env!("CARGO_MANIFEST_DIR"));
    let problem = Problem::from_file(&ProblemFile::read(path.as_ref()).unwrap()).unwrap();
    let mesh = Mesh::new(outline(&problem).unwrap(), Some(2.0)).unwrap();
    (problem, mesh)
}

/// With every number drawn from `draw`.
fn pair(tiling: &Tiling, degree: usize, mut draw: impl FnMut() -> f64) -> Pair {
    let edges = tiling.topology.edges.len();
    let fans = (0..tiling.len()).filter(|&cell| tiling.side(cell, 0).is_some()).count();
    let mut list = |count: usize| Doubles((0..count).map(|_| draw()).collect());
    let mut pair = Pair { values: list(tiling.points().len() + (degree - 1) * edges), ..Pair::default() };
    (pair.flux.edges, pair.flux.chords) = (list(degree * edges), list(degree * fans));
    pair.flux.interior = list(2 * (degree - 1) * tiling.len());
    pair
}

#[test]
fn the_closed_form_of_a_straight_cell_is_the_general_one() {
    let (problem, mesh) = read("disc");
    let problem = problem.with_f("30*x*y + 9*x").unwrap().with_k("3", "5").unwrap();
    let (tiling, data) = (mesh.tiling().unwrap(), Data::new(&problem, &mesh.shape).unwrap());
    let (f, mut random) = (Projections::new(&tiling, &data, 1).unwrap(), fastrand::Rng::with_seed(3));
    let (pair, shift) = (pair(&tiling, 1, || random.f64() - 0.5), Ball::point(0.7));
    let fields = Fields::new(&tiling, (&data, &f), Scheme::Krizkova, &pair).unwrap();
    let cells: Vec<u32> =
        (0..tiling.len()).filter(|&cell| tiling.is_straight(cell)).map(|cell| cell as u32).collect();
    let expander = Expander { tiling: &tiling, data: &data, degree: 1 };
    let general = expander.map(&cells, |cell, coefficients| fields.share(cell, coefficients, shift)).unwrap();
    assert!(!cells.is_empty());
    for (&cell, general) in cells.iter().zip(general) {
        let numbers = |s: Share| [s.residual, s.link, s.defect.mid(), s.stiffness.mid(), s.load.mid()];
        let plain = fields.plain(cell as usize, [3.0.into(), 5.0.into()], shift);
        for (a, b) in numbers(plain).into_iter().zip(numbers(general)) {
            assert!((a - b).abs() < 1e-9 * (1.0 + b.abs()), "{a} and {b}");
        }
    }
}

#[test]
fn a_tip_takes_only_the_flux_that_its_estimate_allows() {
    let (insulated, mesh) = read("zenisek");
    let (cold, tiling) = (Problem::new(insulated.domain.clone()), mesh.tiling().unwrap());
    let tip = (0..tiling.len()).find(|&cell| tiling.is_tip(cell)).unwrap();
    let base = tiling.topology.cell_edges[tip][0] as usize;
    for (problem, numbers, is_admitted) in [
        (&insulated, [1.0, 0.0], true),
        (&insulated, [0.0, 1.0], false),
        (&cold, [0.0, 0.0], true),
        (&cold, [1.0, 0.0], false),
    ] {
        let (data, f) = (Data::new(problem, &mesh.shape).unwrap(), Projections::zero());
        let mut pair = pair(&tiling, 2, || 0.0);
        pair.flux.edges.0[2 * base..][..2].copy_from_slice(&numbers);
        let fields = Fields::new(&tiling, (&data, &f), SHARP, &pair).unwrap();
        let expander = Expander { tiling: &tiling, data: &data, degree: 2 };
        let share = expander.map(&[tip as u32], |cell, known| fields.share(cell, known, Ball::ZERO));
        assert_eq!(share.is_ok(), is_admitted, "{numbers:?}");
        // Only a tip with a Dirichlet side has no defect to carry away.
        let outside = tiling.len() - forest(&tiling, &data).unwrap().len();
        assert_eq!(outside, usize::from(data.dirichlet(1).is_some()));
    }
}

#[test]
fn each_fault_of_a_layout_is_refused_by_itself() {
    let (_, mesh) = read("zenisek");
    let refuses = |cause: &str, spoil: &dyn Fn(&mut Layout)| {
        let mut layout = Layout::clone(&mesh.layout);
        spoil(&mut layout);
        let error = Tiling::prove(&mesh.shape, &layout).err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    };
    refuses("do not follow", &|layout| layout.triangles.0.chunks_mut(3).for_each(|cell| cell.swap(1, 2)));
    refuses("do not run along", &|layout| layout.chains[1].parameters.0[0] = 1e-9);
    refuses("do not run along", &|layout| layout.chains[1].parameters.0[2] = layout.chains[1].parameters[1]);
    refuses("do not run along", &|layout| layout.chains[1].nodes.0[1] = layout.chains[0].nodes[1]);
    refuses("do not run along", &|layout| layout.chains[1].nodes.0.swap(0, 1));
    refuses("do not run along", &|layout| layout.chains[1].nodes.0.truncate(2));
    for factor in [0.999, 1.001] {
        refuses("no square base", &|layout| layout.chains[2].parameters.0[1] *= factor);
    }
    refuses("wrong length", &|layout| layout.triangles.0.push(0));
    refuses("wrong length", &|layout| layout.points.0.push(0.0));
    refuses("wrong length", &|layout| drop(layout.chains.pop()));
}

#[test]
fn what_lies_in_no_region_needs_a_coefficient() {
    let (problem, mesh) = read("krizkova");
    let problem = Problem::new(problem.domain).with_k_on("core", "2", "2").unwrap();
    let admitted = Data::new(&problem, &mesh.shape).and_then(|data| data.admit(&mesh.tiling()?));
    assert!(admitted.unwrap_err().to_string().contains("no region"));
}

#[test]
fn the_joint_energy_is_attained_by_errors_on_one_line() {
    let part = |square: f64, potential: f64| Proved {
        square: Interval::new(0.0, square),
        potential: Interval::point(potential),
        energy: Interval::new(0.0, 100.0),
        excess: None,
        indicators: Vec::new(),
    };
    // Errors of at most 3 and 5 whose sum is at most 1: the squares differ by −(9 − 4) to 25 − 16.
    let energy = joint_energy(&part(9.0, 20.0), &part(25.0, -10.0), Interval::new(0.0, 1.0));
    assert_eq!(energy, Interval::new(25.0, 39.0));
}
