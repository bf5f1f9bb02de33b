//! Ties a floating-point triangulation to the exact sides of its polygon.

use std::collections::{HashMap, HashSet};

use super::delaunay::{Quality, Triangles, triangulate};
use crate::arith::Interval;
use crate::certificate::Indices;
use crate::geometry::mesh::{Layout, NONE, local_vertices};
use crate::geometry::outline::Outline;
use crate::geometry::polygon::Polygon;

pub(super) fn find(outline: &Outline, polygon: &Polygon, quality: Quality) -> Option<Layout> {
    let (_, ends) = local_vertices(outline);
    let reach = ends.iter().flat_map(|ends| ends[0]).map(Interval::mag).fold(0.0, f64::max);
    // A power of two, so that scaling is exact.
    let unit = f64::from_bits(reach.to_bits() & f64::INFINITY.to_bits());
    let count = polygon.ends.as_flattened().iter().max()? + 1;
    let (mut points, mut leaving) = (vec![[0.0; 2]; count as usize], vec![0; count as usize]);
    for (side, &[point, _]) in polygon.ends.iter().enumerate() {
        points[point as usize] = ends[side][0].map(|x| x.mid() / unit);
        leaving[point as usize] = side as u32;
    }
    let directed = polygon
        .ends
        .iter()
        .zip(&polygon.forward)
        .map(|(&[a, b], &forward)| if forward { [a, b] } else { [b, a] });
    let mut found = triangulate(&points, &directed.collect::<Vec<_>>(), quality)?;
    let copied_from = open_slits(&mut found)?;

    let mut layout = Layout::default();
    let mut numbers = vec![NONE; copied_from.len()];
    for (side, chain) in found.chains.iter_mut().enumerate() {
        if !polygon.forward[side] {
            chain.reverse();
        }
        let [start, end] = polygon.ends[side].map(|point| points[point as usize]);
        let axis = usize::from((end[1] - start[1]).abs() > (end[0] - start[0]).abs());
        for &node in chain.iter() {
            if numbers[node as usize] == NONE {
                numbers[node as usize] = layout.sides.len() as u32;
                let point = copied_from[node as usize] as usize;
                let fraction = (found.points[point][axis] - start[axis]) / (end[axis] - start[axis]);
                let (side, fraction) =
                    leaving.get(point).map_or((side as u32, fraction), |&side| (side, 0.0));
                layout.sides.0.push(side);
                layout.fractions.0.push(fraction);
            }
        }
        layout.chains.push(Indices(chain.iter().map(|&node| numbers[node as usize]).collect()));
    }
    // Neighbours in the plane become neighbours in memory.
    let cell = |corners: &[u32; 3]| z_order(found.points[copied_from[corners[0] as usize] as usize]);
    found.corners.sort_by_cached_key(cell);
    for &node in found.corners.as_flattened() {
        if numbers[node as usize] == NONE {
            numbers[node as usize] = (layout.sides.len() + layout.points.len() / 2) as u32;
            layout.points.0.extend(found.points[copied_from[node as usize] as usize].map(|x| x * unit));
        }
        layout.triangles.0.push(numbers[node as usize]);
    }
    Some(layout)
}

/// Gives each fan of triangles between two boundary edges its own node. Returns the point of each node.
fn open_slits(found: &mut Triangles) -> Option<Vec<u32>> {
    let boundary: HashSet<[u32; 2]> =
        found.chains.iter().flat_map(|chain| chain.windows(2).map(|pair| [pair[0], pair[1]])).collect();
    let mut on_boundary = vec![false; found.points.len()];
    found.chains.iter().flatten().for_each(|&point| on_boundary[point as usize] = true);
    let before = found.corners.clone();
    let mut corner_of = HashMap::new();
    for (triangle, corners) in before.iter().enumerate() {
        for corner in (0..3).filter(|&corner| on_boundary[corners[corner] as usize]) {
            corner_of.insert([corners[corner], corners[(corner + 1) % 3]], (triangle, corner));
        }
    }
    let mut copied_from: Vec<u32> = (0..found.points.len() as u32).collect();
    for pair in found.chains.iter().flat_map(|chain| chain.windows(2)) {
        let (centre, mut spoke) = (pair[0], pair[1]);
        loop {
            let &(triangle, corner) = corner_of.get(&[centre, spoke])?;
            found.corners[triangle][corner] = copied_from.len() as u32;
            spoke = before[triangle][(corner + 2) % 3];
            if boundary.contains(&[spoke, centre]) || spoke == pair[1] {
                break;
            }
        }
        copied_from.push(centre);
    }
    for chain in &mut found.chains {
        let edges: Vec<(usize, usize)> =
            chain.windows(2).map(|pair| corner_of.get(pair).copied()).collect::<Option<_>>()?;
        let &(triangle, corner) = edges.last()?;
        let starts = edges.iter().map(|&(triangle, corner)| found.corners[triangle][corner]);
        *chain = starts.chain([found.corners[triangle][(corner + 1) % 3]]).collect();
    }
    Some(copied_from)
}

/// The place of a point with coordinates within ±2 along a curve that fills the square.
fn z_order(point: [f64; 2]) -> u64 {
    let [x, y] = point.map(|coordinate| ((coordinate + 2.0) * f64::from(1 << 20)) as u64);
    (0..22).map(|bit| (x >> bit & 1) << (2 * bit) | (y >> bit & 1) << (2 * bit + 1)).sum()
}
