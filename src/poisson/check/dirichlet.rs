//! Dirichlet data: its values at the nodes, and the proof that it does not jump there.

use super::units::Unit;
use crate::arith::{Ball, BigInterval, Real};
use crate::geometry::mesh::{NONE, Tiling};
use crate::poisson::problem::{Function, near};
use crate::{Error, Result};

/// The precision at which two formulas are compared where they meet.
pub(crate) const BITS: u32 = 512;

/// The note for data whose continuity intervals cannot decide, such as sin(πx) beside 0 at x = 1.
pub(crate) const MATCHED: &str = "Two Dirichlet formulas meet at a node and agree there to the working precision, which cannot prove them equal. \
    If they differ, the bounds hold for the data made continuous by a linear term on one edge.";

/// Whether the two functions are proved equal at the point. If not, nothing tells them apart there.
///
/// # Errors
/// If they differ, or one is undefined.
pub(crate) fn agree(a: &Function, b: &Function, at: [BigInterval; 2]) -> Result<bool> {
    if a.expr == b.expr {
        return Ok(true);
    }
    let (first, second) = (a.expr.eval(&at), b.expr.eval(&at));
    let values = format!(
        "it is about {:.6} from one side ({}) and {:.6} from the other",
        first.range().mid(),
        a.place,
        second.range().mid()
    );
    let gap = first - second;
    if gap.is_bounded() && gap.contains_zero() {
        return Ok(gap.lo() == gap.hi());
    }
    Err(Error::input(format!("the Dirichlet data jumps at {}", near(at.map(|x| x.range().mid()))))
        .at(&b.place)
        .detail(values)
        .help("a jump has infinite energy; make the data continuous, and mind that u = 0 wherever no condition is given"))
}

/// The data at the ends of the Dirichlet edges.
pub(crate) struct FixedNodes {
    slots: Vec<u32>,
    values: Vec<Ball>,
    /// Whether [`MATCHED`] applies.
    pub matched: bool,
}

impl FixedNodes {
    pub(super) fn enclose<'a>(
        mesh: &Tiling,
        unit: Unit,
        edges: impl Iterator<Item = (u32, &'a Function)>,
    ) -> Result<Self> {
        let mut fixed = Self { slots: vec![NONE; mesh.node_count()], values: Vec::new(), matched: false };
        let mut sources: Vec<&Function> = Vec::new();
        for (edge, function) in edges {
            for node in mesh.edges()[edge as usize] {
                let slot = &mut fixed.slots[node as usize];
                if *slot == NONE {
                    *slot = sources.len() as u32;
                    sources.push(function);
                    fixed
                        .values
                        .push(unit.reduce(function.expr.eval(&mesh.point(node).map(Ball::interval))).into());
                } else if sources[*slot as usize].expr != function.expr {
                    fixed.matched |=
                        !agree(sources[*slot as usize], function, mesh.precise_point(node, BITS))?;
                }
            }
        }
        Ok(fixed)
    }

    #[inline]
    pub fn value(&self, node: u32) -> Option<Ball> {
        self.values.get(self.slots[node as usize] as usize).copied()
    }

    pub fn count(&self) -> usize {
        self.values.len()
    }
}
