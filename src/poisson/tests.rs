use super::check::{self, Data};
use super::witness::{Pair, Witness};
use super::*;
use crate::arith::Interval;
use crate::{Domain, mesher};

/// The theorem asks nothing of a witness, so a spoiled one may only widen the bounds.
#[test]
fn a_disturbed_witness_gives_true_bounds() -> Result<()> {
    let square = || Problem::new(Domain::Square(3));
    let floating = square().with_f("-2*y")?.with_neumann(&["all"], "2*x*y*nx + x^2*ny")?;
    let cases = [
        (square().with_dirichlet(&["all"], "x^2 - y^2")?, "x^2 - y^2", 8.0 / 3.0),
        (square().with_f("-2*y")?.with_dirichlet(&["all"], "x^2*y")?, "x^2*y", 29.0 / 45.0),
        (floating.clone(), "x^2*y", 29.0 / 45.0),
        (floating.with_dirichlet(&["top"], "x^2")?, "x^2*y", 29.0 / 45.0),
    ];
    let mut random = fastrand::Rng::with_seed(8);
    for ((problem, u, energy), sharp) in cases.iter().flat_map(|case| [(case, false), (case, true)]) {
        let options =
            Options { methods: vec![Method::P1, Method::Cr, Method::Rt0], sharp, ..Options::default() };
        let mesh = mesher::mesh(&problem.domain, None)?;
        let data = Data::enclose(problem, &mesh, sharp)?;
        let found = search::witness(&data, &options, None)?;
        for _ in 0..40 {
            let mut witness = found.clone();
            for (values, ()) in witness.arrays((), ()) {
                let size = [0.0, 0.0, 1e-3, 0.1, 10.0][random.usize(..5)];
                values.0.iter_mut().for_each(|value| *value += size * (random.f64() - 0.5));
            }
            // The two pairs must agree on the Dirichlet edges.
            if let Some(Pair { potential: part, .. }) = &mut witness.lifting {
                let whole = &witness.pair.potential;
                for edge in data.boundary.dirichlet().map(|side| side.edge as usize) {
                    for node in mesh.edges()[edge].map(|node| node as usize) {
                        part.nodes.0[node] = whole.nodes[node];
                    }
                    if sharp {
                        part.bulges.0[edge] = whole.bulges[edge];
                    }
                }
            }
            let (mut bounds, _) = check::check(&data, &witness)?;
            assert!(bounds.energy.interval().contains(*energy), "{u}: {}", bounds.energy);
            search::Known::parse(u)?.measure(&data, problem, &witness, &mut bounds)?;
            for (name, method) in bounds.methods.iter() {
                let error =
                    Interval::point(method.exact.unwrap().energy_error) * Interval::new(0.999_999, 1.000_001);
                assert!(
                    error.intersect(method.energy_error.interval()).is_defined(),
                    "{u} {name}: {method:?}"
                );
            }
        }
    }
    Ok(())
}

#[test]
fn the_problem_of_a_certificate_gives_it_again() -> Result<()> {
    let problem =
        Problem::new(Domain::polygon("0,0 2,0 1,1/3 1,1")?).with_f("x")?.with_neumann(&["2"], "y")?;
    let adaptive =
        Options { methods: vec![Method::Cr], tolerance: Some("0.05".parse()?), ..Options::default() };
    let given = Options { solution: Some(vec![0.5; 9].into()), sharp: true, ..Options::default() };
    for (problem, options) in [(problem, adaptive), (Problem::new(Domain::Square(2)).with_f("1")?, given)] {
        let certificate = solve(&problem, &options)?.certificate()?;
        assert_eq!(recompute(&certificate)?.to_json(), certificate.to_json());
    }
    Ok(())
}

/// Checks the witness of all three methods after a change.
fn check_changed(problem: &Problem, change: impl FnOnce(&mut Witness)) -> Result<Bounds> {
    let options = Options { methods: vec![Method::P1, Method::Cr, Method::Rt0], ..Options::default() };
    let mesh = mesher::mesh(&problem.domain, None)?;
    let data = Data::enclose(problem, &mesh, false)?;
    let mut witness = search::witness(&data, &options, None)?;
    search::add_constants(&data, &mut witness);
    change(&mut witness);
    Ok(check::check(&data, &witness)?.0)
}

#[test]
fn a_witness_of_zeros_has_the_whole_solution_as_its_error() -> Result<()> {
    let insulated = |n| Problem::new(Domain::Square(n)).with_neumann(&["all"], "0");
    for (problem, energy) in [
        (insulated(1)?.with_dirichlet(&["bottom"], "0")?.with_neumann(&["top"], "1")?, 1.0),
        (insulated(4)?.with_dirichlet(&["bottom"], "0")?.with_f("1")?, 1.0 / 3.0),
        // The shift is −2, and u = x²/2 + y²/2.
        (insulated(3)?.with_neumann(&["top", "right"], "1")?, 2.0 / 3.0),
    ] {
        let bounds = check_changed(&problem, |witness| {
            witness.arrays((), ()).for_each(|(values, ())| values.0.fill(0.0));
        })?;
        assert!(bounds.energy.interval().contains(energy), "{}", bounds.energy);
        assert!(bounds.methods.iter().all(|entry| entry.1.energy_error.interval().contains(energy.sqrt())));
        assert!(bounds.shift.is_none_or(|shift| shift.interval().contains(-2.0)));
    }
    Ok(())
}

#[test]
fn the_corrections_balance_every_triangle() -> Result<()> {
    let floating = Problem::new(Domain::Square(3)).with_f("1 + x")?.with_neumann(&["all"], "2 + y")?;
    for problem in [floating.clone().with_dirichlet(&["left"], "0")?, floating] {
        let mesh = mesher::mesh(&problem.domain, None)?;
        let data = Data::enclose(&problem, &mesh, false)?;
        let mut flows: Vec<f64> = (0..mesh.edges().len()).map(|edge| (edge as f64).sin()).collect();
        let defects = data.defects(check::Part::Whole, &flows);
        data.boundary.neumann().for_each(|side| flows[side.edge as usize] = side.flow().mid());
        for link in data.forest.links.iter().filter(|link| link.edge != u32::MAX) {
            let triangle = link.triangle as usize;
            flows[link.edge as usize] -= check::outward(&mesh, triangle, link.edge) * defects[triangle].mid();
        }
        for triangle in 0..data.count() {
            let out: f64 = check::outflows(&mesh, triangle, &flows).iter().sum();
            assert!((out + data.mean(triangle).mid() / 18.0).abs() < 1e-12, "{triangle}");
            let loads: f64 = (0..3).map(|i| data.load(triangle, i).mid()).sum();
            assert!((loads - data.mean(triangle).mid()).abs() < 1e-12, "{triangle}");
        }
    }
    Ok(())
}

#[test]
fn the_a_priori_bounds_need_every_hypothesis() -> Result<()> {
    let square = Problem::new(Domain::Square(2)).with_f("1")?;
    let count = |bounds: Bounds| bounds.methods.iter().filter(|entry| entry.1.a_priori.is_some()).count();
    assert_eq!(count(check_changed(&square, |_| ())?), 3);
    let off_the_boundary = check_changed(&square, |witness| {
        let marini = witness.rt0.iter_mut().map(|mixed| &mut mixed.marini);
        witness.p1.iter_mut().chain(&mut witness.cr).chain(marini).for_each(|values| values.0[0] = 1e-9);
    })?;
    assert_eq!(count(off_the_boundary), 0);
    for problem in [
        Problem::new(Domain::polygon("0,0 2,0 1,0.999 0,2")?).with_f("1")?,
        square.clone().with_dirichlet(&["all"], "x")?,
        square.clone().with_neumann(&["top"], "0")?,
        square.clone().with_k("1", "2")?,
        square.with_k("1 + x", "1 + x")?,
    ] {
        let bounds = check_changed(&problem, |_| ())?;
        assert!(bounds.methods.iter().all(|entry| entry.1.l2_error.is_none() && entry.1.a_priori.is_none()));
    }
    Ok(())
}

#[test]
fn each_triangle_has_the_k_of_its_region() -> Result<()> {
    let wall = Problem::read(concat!(env!("CARGO_MANIFEST_DIR"), "/data/solve/wall.toml"))?;
    let problem = wall.with_k_on("brick", "4 + y", "1")?.with_k_on("wool", "9 + y", "1")?;
    let mesh = mesher::mesh(&problem.domain, None)?;
    let data = Data::enclose(&problem, &mesh, false)?;
    for triangle in 0..data.count() {
        let corners = mesh.corners(triangle);
        let [x, y] = [0, 1].map(|axis| corners.iter().map(|corner| corner[axis].mid()).sum::<f64>() / 3.0);
        let mean = data.conductivity.on(triangle).direct[0].mean().mid();
        assert!((mean - y - if x < 1.0 { 4.0 } else { 9.0 }).abs() < 1e-9, "{triangle}");
    }
    Ok(())
}

#[test]
fn data_that_may_jump_by_a_rounding_error_says_so() -> Result<()> {
    for (top, is_open) in [("sin(pi*x)", true), ("x*(1 - x)", false)] {
        let bounds = check_changed(&Problem::new(Domain::Square(1)).with_dirichlet(&["top"], top)?, |_| ())?;
        assert_eq!(bounds.notes.iter().any(|note| note == check::dirichlet::MATCHED), is_open, "{top}");
    }
    Ok(())
}

#[test]
fn a_value_that_the_units_would_round_is_refused() -> Result<()> {
    let problem = Problem::new(Domain::Square(2)).with_f("1e100")?.with_k("1 + x", "1")?;
    assert!(check_changed(&problem, |_| ()).is_ok());
    let error = check_changed(&problem, |witness| witness.pair.flux.edges.0[0] = 1e-300).unwrap_err();
    assert!(error.message().contains("out of scale"), "{error}");
    Ok(())
}
