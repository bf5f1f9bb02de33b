use super::check::{self, Data};
use super::witness::Pair;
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
