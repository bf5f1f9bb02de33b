//! The unit square in 2N² right triangles.

use super::{Group, MAX_TRIANGLES, Mesh, Shape};
use crate::arith::{Ball, Interval};
use crate::{Error, Result};

pub(super) fn tile(n: u32) -> Result<(Mesh, Shape)> {
    let most = (MAX_TRIANGLES / 2).isqrt();
    if !(1..=most).contains(&(n as usize)) {
        return Err(Error::input(format!("the square has from 1 to {most} divisions, not {n}")));
    }
    let ticks: Vec<Ball> = (0..=n).map(|i| Interval::ratio(i as i32, n as i32).into()).collect();
    let points = ticks.iter().flat_map(|&y| ticks.iter().map(move |&x| [x, y])).collect();
    let node = |i: u32, j: u32| j * (n + 1) + i;
    let mut triangles = Vec::with_capacity(2 * (n * n) as usize);
    for (i, j) in (0..n).flat_map(|j| (0..n).map(move |i| (i, j))) {
        let (low, high) = (node(i, j), node(i + 1, j + 1));
        triangles.extend([[node(i + 1, j), high, low], [node(i, j + 1), low, high]]);
    }
    let mut mesh = Mesh::connect([0.0; 2], points, triangles)
        .map_err(|_| Error::unproved("the square overlaps itself"))?;
    let sides = [("bottom", 0, 1), ("right", n, n + 1), ("top", node(0, n), 1), ("left", 0, n + 1)];
    for (tag, (name, first, step)) in (1..).zip(sides) {
        let edges = (0..n).filter_map(|k| mesh.edge_between(first + k * step, first + (k + 1) * step));
        mesh.lines.push(Group::new(tag, Some(name.into()), edges.collect()));
    }
    Ok((mesh, Shape { convex: true, area: Interval::ONE, notes: Vec::new() }))
}
