use serde_json::json;

use super::*;
use crate::certificate::{Doubles, Indices};
use crate::geometry::Domain;
use crate::{ErrorKind, Result};

fn file(points: &[[f64; 2]], triangles: &[[u32; 3]]) -> Result<Tiling> {
    Tiling::prove(&Domain::Mesh(MeshFile::new(points, triangles)), &Recipe::default())
}

const SQUARE: [[f64; 2]; 4] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];

#[test]
fn mixed_orientation_and_unused_nodes_are_fine_at_every_scale() {
    for (scale, shift) in [(1.0, 0.0), (1e-150, 0.0), (1e150, 0.0), (1.0, 1e15)] {
        let points: Vec<_> =
            [[f64::NAN; 2]].iter().chain(&SQUARE).map(|p| p.map(|x| x * scale + shift)).collect();
        let tiling = file(&points, &[[1, 2, 3], [1, 4, 3]]).unwrap().refine(None).unwrap();
        assert!(tiling.is_convex() && tiling.area().contains(scale * scale));
        assert_eq!((tiling.node_count(), tiling.edges().len(), tiling.boundary_edges().count()), (9, 16, 8));
        assert!(tiling.sides(0).as_flattened().iter().all(|x| x.rad() < 1e-15 * scale));
    }
}

#[test]
fn a_slit_has_doubled_nodes() {
    let points = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0], [1.0, 0.0]];
    let tiling = file(&points, &[[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 5]]).unwrap();
    assert!(!tiling.is_convex() && tiling.notes()[0].contains("slit"));
}

#[test]
fn faults_name_the_element() {
    let with =
        |extra: &[[f64; 2]], triangles: &[[u32; 3]]| file(&[&SQUARE, extra].concat(), triangles).unwrap_err();
    let hanging = [[0, 1, 2], [0, 4, 3], [4, 2, 3]];
    let wrapped: Vec<[f64; 2]> = (0..7)
        .map(|k| 2.0 * std::f64::consts::TAU * f64::from(k) / 7.0)
        .map(|a| [a.cos(), a.sin()])
        .collect();
    let twice: Vec<[u32; 3]> = (0..7).map(|k| [0, 4 + k, 4 + (k + 1) % 7]).collect();
    for (error, cause) in [
        (with(&[[0.5, 0.5]], &[[0, 1, 2], [0, 4, 2]]), "element 2 has zero area"),
        (with(&[], &[[0, 1, 2], [0, 1, 3]]), "element 1 overlaps element 2"),
        (with(&[], &[[0, 1, 2], [2, 1, 0]]), "element 1 overlaps element 2"),
        (with(&[], &[[0, 1, 9]]), "element 1 has an unknown node"),
        (with(&[[0.5, 0.5]], &hanging), "hanging node: node 5 at (0.5, 0.5) lies inside a side of element 1"),
        (with(&[[0.3, 0.300001]], &hanging), "hanging node: node 5"),
        (with(&[[0.3, 0.299999]], &hanging), "hanging node: node 5"),
        (with(&[[0.6, 0.1], [0.9, 0.1], [0.9, 0.4]], &[[0, 1, 2], [4, 5, 6]]), "element 2 overlaps"),
        (with(&[[0.6, 0.1], [0.9, 0.4]], &[[0, 1, 2], [0, 4, 5]]), "element 2 overlaps"),
        (with(&wrapped, &twice), "overlaps"),
    ] {
        assert!(error.message().contains(cause), "{cause}: {error}");
    }
}

/// With dyadic nodes the refined mesh can be proved afresh, as a file.
#[test]
fn refinement_tiles_and_keeps_tags() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut tiling = Tiling::prove(&Domain::Square(2), &Recipe::default()).unwrap();
    for step in 0..14 {
        let marked: Vec<bool> = tiling.triangles().iter().map(|_| random.f64() < 0.15).collect();
        tiling = tiling.refine((step != 3).then_some(&marked)).unwrap();
    }
    let points: Vec<[f64; 2]> = (0..tiling.node_count() as u32).map(|node| tiling.position(node)).collect();
    let afresh = file(&points, tiling.triangles()).unwrap();
    assert!(afresh.is_convex() && afresh.area() == Interval::ONE && tiling.triangles().len() > 500);
    for triangle in 0..tiling.triangles().len() {
        let [_, [a, b], [c, d]] = tiling.sides(triangle).map(|side| side.map(Ball::mid));
        assert_eq!((a * c + b * d, a * a + b * b), (0.0, c * c + d * d), "right and isosceles");
    }
    let top = tiling.lines()[2]
        .members
        .iter()
        .map(|&edge| tiling.edges()[edge as usize].map(|node| points[node as usize]));
    assert_eq!(top.map(|[from, to]| (from[0] - to[0]) * from[1]).sum::<f64>(), 1.0);
    let stored = serde_json::from_value(json!(tiling.recipe())).unwrap();
    assert_eq!(Tiling::prove(&Domain::Square(2), &stored).unwrap().triangles(), tiling.triangles());
}

#[test]
fn a_layout_that_misses_the_polygon_is_refused() {
    let domain = Domain::Outline("0,0 1,0 0.1,1".parse().unwrap());
    let good = Layout {
        sides: Indices(vec![0, 1, 2, 1]),
        fractions: Doubles(vec![0.0, 0.0, 0.0, 0.3]),
        points: Doubles(vec![0.3, 0.3]),
        triangles: Indices(vec![0, 1, 4, 1, 3, 4, 3, 2, 4, 2, 0, 4]),
        chains: vec![Indices(vec![0, 1]), Indices(vec![1, 3, 2]), Indices(vec![2, 0])],
    };
    assert!(Tiling::prove(&domain, &good.clone().into()).is_ok());
    let changes: [fn(&mut Layout); 9] = [
        |layout| layout.points.0[0] = 2.0,
        |layout| layout.fractions.0[0] = 0.01,
        |layout| layout.fractions.0[3] = 1.1,
        |layout| layout.sides.0[3] = 7,
        |layout| layout.triangles.0.truncate(9),
        |layout| layout.triangles.0.extend([0, 1, 4]),
        |layout| layout.triangles.0[0] = 99,
        |layout| layout.chains[1].0.retain(|&node| node != 3),
        |layout| {
            layout.points.0.extend([0.2, 0.1, 0.3, 0.1, 0.2, 0.2]);
            layout.triangles.0.extend([5, 6, 7]);
        },
    ];
    for change in changes {
        let mut layout = good.clone();
        change(&mut layout);
        assert_eq!(Tiling::prove(&domain, &layout.into()).unwrap_err().kind(), ErrorKind::Refused);
    }
}
