//! The cut across a ring, along which the conjugate function jumps by 1.

use std::collections::VecDeque;

use super::tiling::Tiling;
use crate::{Error, Result};

/// An element with the position of one of its edges.
type Slot = (usize, usize);

/// A strip of elements from one boundary of the ring to the other, each with what the conjugate
/// adds to its three points: 1 on the right of a path through the strip, and 0 on its left.
pub(super) fn jumps(tiling: &Tiling) -> Result<Vec<(usize, [f64; 3])>> {
    let mut slots = vec![Vec::new(); tiling.edge_count];
    for (index, element) in tiling.elements.iter().enumerate() {
        (0..3).for_each(|position| slots[element.edges[position].0].push((index, position)));
    }
    let mut parts = vec![None; tiling.edge_count];
    for rail in tiling.rails.iter().filter(|rail| !rail.is_tail) {
        parts[rail.edge] = Some(rail.parts[0]);
    }
    // For each element that is reached: where the path enters it, and the slot that it came from.
    let mut entries: Vec<Option<(usize, Option<Slot>)>> = vec![None; tiling.elements.len()];
    let start = parts.iter().position(|part| *part == Some(0)).map(|edge| (slots[edge][0], None));
    let mut queue: VecDeque<_> = start.into_iter().collect();
    while let Some(((element, entry), from)) = queue.pop_front() {
        if entries[element].is_some() {
            continue;
        }
        entries[element] = Some((entry, from));
        for exit in (0..3).filter(|&exit| exit != entry) {
            let edge = tiling.elements[element].edges[exit].0;
            if parts[edge] == Some(2) {
                let path = std::iter::successors(Some((element, exit)), |&(element, _)| entries[element]?.1);
                let step = |(element, exit): Slot| Some((element, right_of(entries[element]?.0, exit)));
                return Ok(path.filter_map(step).collect());
            }
            let across = slots[edge].iter().filter(|slot| **slot != (element, exit));
            queue.extend(across.map(|&slot| (slot, Some((element, exit)))));
        }
    }
    Err(Error::refused("the elements do not join the two boundaries of the ring"))
}

/// Edge i runs from point i to the next, with the element on its left.
fn right_of(entry: usize, exit: usize) -> [f64; 3] {
    let mut jumps = [0.0; 3];
    (jumps[(entry + 1) % 3], jumps[exit]) = (1.0, 1.0);
    jumps
}
