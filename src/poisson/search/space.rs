//! Continuous elements of degree one (N = 3) and two (N = 6). Values are listed by node, then by edge.

use std::array::from_fn;

use super::system::{Block, System};
use crate::Result;
use crate::arith::Ball;
use crate::poisson::check::{Data, Element, Field, Quadratic};
use crate::sparse::Solver;

/// Whether a function is a potential, whose gradient counts, or a stream function, whose curl is a flux.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Potential,
    Stream,
}

pub(super) fn size<const N: usize>(data: &Data) -> usize {
    data.mesh.node_count() + if N == 6 { data.mesh.edges().len() } else { 0 }
}

pub(super) fn places<const N: usize>(data: &Data, element: &Element) -> [u32; N] {
    from_fn(
        |i| if i < 3 { element.nodes()[i] } else { data.mesh.node_count() as u32 + element.edges()[i - 3] },
    )
}

/// The gradients of the shape functions, or k⁻¹ times their curls.
pub(super) fn shapes<const N: usize>(element: &Element, role: Role) -> [Field; N] {
    from_fn(|i| {
        let unit = |first: usize| from_fn(|j| Ball::point(f64::from(first + j == i)));
        let gradient = element.gradient(&Quadratic { corners: unit(0), bulges: (i >= 3).then(|| unit(3)) });
        if role == Role::Potential { gradient.into() } else { element.field(gradient.turned()) }
    })
}

/// The matrix of the three hat functions, for the coefficient diag(k).
#[inline(always)]
pub(super) fn linear_block(element: &Element, k: [f64; 2]) -> [[f64; 3]; 3] {
    let (sides, scale) = (element.sides.map(|side| side.map(Ball::mid)), 0.25 / element.area.mid());
    sides.map(|a| sides.map(|b| (a[1] * b[1] * scale) * k[0] + (a[0] * b[0] * scale) * k[1]))
}

#[inline(always)]
pub(super) fn block<const N: usize>(data: &Data, element: &Element, role: Role) -> Block<N> {
    let mut matrix = [[0.0; N]; N];
    if N == 3 {
        let [x, y] = if role == Role::Potential { element.k.direct } else { element.k.inverse }
            .map(|weight| weight.mean().mid());
        let linear = linear_block(element, if role == Role::Potential { [x, y] } else { [y, x] });
        matrix = from_fn(|i| from_fn(|j| linear[i][j]));
    } else {
        let shapes = shapes::<N>(element, role);
        for (i, j) in (0..N).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            matrix[i][j] = element.product(&shapes[i], &shapes[j]).mid();
            matrix[j][i] = matrix[i][j];
        }
    }
    (places(data, element), matrix)
}

/// A potential is given on the Dirichlet edges, and a stream function on the Neumann edges.
pub(super) fn system<'a, const N: usize>(data: &'a Data, role: Role) -> System<'a, N> {
    let mut fixed = vec![false; size::<N>(data)];
    for side in data.boundary.sides.iter().filter(|side| side.is_dirichlet == (role == Role::Potential)) {
        data.mesh.edges()[side.edge as usize].into_iter().for_each(|node| fixed[node as usize] = true);
        if N == 6 {
            fixed[data.mesh.node_count() + side.edge as usize] = true;
        }
    }
    System::new(fixed, data.mesh.triangles(), move |triangle| {
        block(data, &Element::new(data, triangle), role)
    })
}

pub(super) fn solver<const N: usize>(data: &Data, system: &System<N>) -> Result<Solver> {
    let nodes = data.mesh.node_count();
    if N == 3 {
        Solver::new(system.matrix())
    } else {
        system.solver(nodes, |place| (place < nodes).then_some([place as u32; 2]))
    }
}
