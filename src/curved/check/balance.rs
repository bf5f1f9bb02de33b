//! Carries each cell's defect along a tree to a Dirichlet edge. See `proofs/curved.md`, section 4.

use super::cell::Share;
use super::data::Data;
use super::tiling::Tiling;
use super::topology::NONE;
use crate::arith::Ball;
use crate::{Error, Result};

/// A cell, and the number in it of the edge through which it drains: to its parent, or over a Dirichlet side.
#[derive(Clone, Copy)]
pub(crate) struct Branch {
    pub cell: u32,
    /// `NONE` at the one root of a pure Neumann problem.
    pub edge: u32,
}

/// Each cell after its parent, but for the tips with a Dirichlet side, which have no defect.
pub(crate) fn forest(tiling: &Tiling, data: &Data) -> Result<Vec<Branch>> {
    let (cells, topology) = (0..tiling.len(), &tiling.topology);
    let is_dirichlet = |cell, i| tiling.side(cell, i).is_some_and(|side| data.dirichlet(side).is_some());
    let mut seen: Vec<bool> =
        cells.clone().map(|cell| tiling.is_tip(cell) && (1..3).any(|i| is_dirichlet(cell, i))).collect();
    let mut order: Vec<Branch> = if data.is_pure_neumann() {
        let areas = cells
            .filter(|&cell| !tiling.is_tip(cell))
            .map(|cell| (tiling.frame(cell).det.mid(), cell as u32));
        areas
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, cell)| Branch { cell, edge: NONE })
            .into_iter()
            .collect()
    } else {
        cells
            .filter(|&cell| is_dirichlet(cell, 0))
            .map(|cell| Branch { cell: cell as u32, edge: 0 })
            .collect()
    };
    order.iter().for_each(|root| seen[root.cell as usize] = true);
    let mut next = 0;
    while let Some(&Branch { cell, .. }) = order.get(next) {
        for edge in topology.cell_edges[cell as usize] {
            if let Some(other) = topology.across(cell as usize, edge).filter(|&other| !seen[other]) {
                seen[other] = true;
                let back = (0..3).find(|&i| topology.cell_edges[other][i as usize] == edge);
                order.extend(back.map(|edge| Branch { cell: other as u32, edge }));
            }
        }
        next += 1;
    }
    if seen.contains(&false) {
        return Err(Error::refused("the elements are not connected to a Dirichlet edge or to each other"));
    }
    Ok(order)
}

/// Bounds η of the cells, such that the residual at any w is at most Σ η·‖w‖ over them.
pub(super) fn indicators(tiling: &Tiling, data: &Data, shares: &[Share]) -> Result<Vec<f64>> {
    let mut carried: Vec<Ball> = shares.iter().map(|share| share.defect).collect();
    let mut bounds: Vec<f64> = shares.iter().map(|share| share.residual).collect();
    // Without Dirichlet data the shift makes the sum at the root vanish.
    for branch in forest(tiling, data)?.into_iter().rev().filter(|branch| branch.edge != NONE) {
        let cell = branch.cell as usize;
        let (defect, parent) = (
            carried[cell],
            tiling.topology.across(cell, tiling.topology.cell_edges[cell][branch.edge as usize]),
        );
        for cell in [cell].into_iter().chain(parent) {
            bounds[cell] = (Ball::point(shares[cell].link) * defect.mag() + bounds[cell]).mag();
        }
        if let Some(parent) = parent {
            carried[parent] += defect;
        }
    }
    Ok(bounds)
}
