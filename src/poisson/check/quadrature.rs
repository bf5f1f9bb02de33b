//! Projects a function on every triangle of a mesh, and subdivides where it is rough.

use std::array::from_fn;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::patch::{self, Patch};
use super::projection::Projection;
use crate::arith::{Ball, Interval, Real};
use crate::expr::Expr;

/// A triangle that misses the tolerance is cut into this many pieces, then the worst ones into more.
const ROUNDS: [usize; 5] = [1, 16, 128, 1024, 8192];
/// The pieces that each later round may spend in all.
const ROUND_PIECES: [usize; 4] = [1 << 17, 1 << 14, 1 << 14, 1 << 14];
/// The most halvings of a triangle, which keep the corners of its pieces exact.
const DEPTH: i32 = 40;
/// The most pieces spent on one triangle to show that a function is bounded, or positive.
const PATIENCE: usize = 1 << 14;

/// A rough function's integrals need only be known to this share of its oscillation, which is in the bound anyway.
const SLACK: f64 = 3e-4;

/// When to stop subdividing. It has no bearing on what is proved.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    /// The accuracy, as a share of the function's size.
    pub relative: f64,
    /// The bound has a term for the distance from the polynomials of this degree.
    pub oscillation: Option<usize>,
}

/// A point near which the proof failed.
pub(crate) type Near = [f64; 2];

/// A point of a small box, on an axis if it can be.
pub(super) fn inside(bounds: [Interval; 2]) -> Near {
    bounds.map(|range| if range.contains(0.0) { 0.0 } else { range.mid() })
}

/// A part of a triangle.
#[derive(Clone, Copy)]
struct Piece {
    /// The corners as (λ₁, λ₂).
    place: [[f64; 2]; 3],
    corners: [[Interval; 2]; 3],
    depth: i32,
}

fn bounds(corners: [[Interval; 2]; 3]) -> [Interval; 2] {
    from_fn(|axis| corners[0][axis].hull(&corners[1][axis]).hull(&corners[2][axis]))
}

impl Piece {
    fn whole(corners: [[Ball; 2]; 3]) -> Self {
        Self {
            place: [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]],
            corners: corners.map(|c| c.map(Ball::interval)),
            depth: 0,
        }
    }

    fn quarters(&self) -> [Self; 4] {
        [
            [(0, 0), (0, 1), (0, 2)],
            [(0, 1), (1, 1), (1, 2)],
            [(0, 2), (1, 2), (2, 2)],
            [(1, 2), (0, 2), (0, 1)],
        ]
        .map(|ends| Self {
            place: ends.map(|(a, b)| from_fn(|axis| (self.place[a][axis] + self.place[b][axis]) / 2.0)),
            corners: ends.map(|(a, b)| from_fn(|axis| (self.corners[a][axis] + self.corners[b][axis]) * 0.5)),
            depth: self.depth + 1,
        })
    }

    /// Exactly its share of the area.
    fn share(&self) -> f64 {
        1.0 / (1u128 << (2 * self.depth)) as f64
    }

    fn middle(&self) -> Near {
        from_fn(|axis| self.corners.iter().map(|corner| corner[axis].mid()).sum::<f64>() / 3.0)
    }
}

/// The projections on `count` triangles.
///
/// # Errors
/// Where the function is not proved defined and bounded.
pub(crate) fn project(
    function: &Expr,
    count: usize,
    corners: impl Fn(usize) -> [[Ball; 2]; 3] + Sync,
    Aim { relative, oscillation }: Aim,
) -> Result<Vec<Projection>, Near> {
    let corners = |index: u32| corners(index as usize);
    if count == 0 {
        return Ok(Vec::new());
    }
    let indices: Vec<u32> = (0..count as u32).collect();
    // Samples only set the aim, and find gross faults early.
    let mut scale = f64::MIN_POSITIVE.sqrt();
    for &index in indices.iter().step_by(count / 509 + 1) {
        let triangle = Piece::whole(corners(index));
        let value = function.eval(&triangle.middle().map(Interval::point));
        scale = scale.max(if value.is_bounded() {
            value.mag()
        } else {
            subdivide(function, triangle, 1, 0.0, 0.0)?.0.norm()
        });
    }
    let tolerance = relative * scale;
    let each = |index: u32, patch: &Patch| Projection::of(patch, corners(index));
    let shared = patch::share(
        function,
        &indices,
        |index| bounds(corners(index).map(|corner| corner.map(Ball::interval))),
        tolerance,
        each,
    );
    let (mut all, mut rough) = (vec![Projection::default(); count], Vec::new());
    for (index, projection) in shared {
        match projection {
            Some(projection) => all[index as usize] = projection,
            None => rough.push((index, 0.0)),
        }
    }
    rough.sort_by_key(|cell| cell.0);
    let unit = bounds(Piece::whole(corners(0)).corners)[0].width();
    let area = |index: u32| {
        let [a, b, c] = corners(index).map(|corner| corner.map(|x| x.mid() / unit));
        ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs()
    };
    for (round, pieces) in ROUNDS.into_iter().enumerate() {
        let allowance = oscillation.filter(|_| !rough.is_empty()).map_or(0.0, |degree| {
            let parts = (0..).zip(&all).map(|(index, found)| found.approx_beyond(degree) * area(index));
            SLACK * parts.map(|part| part * part).sum::<f64>().sqrt() / rough.len() as f64
        });
        // Batches keep the first fault the same on any number of threads.
        for batch in rough.chunks_mut(256) {
            let refine = |&(index, _): &(u32, f64)| {
                let tolerance = tolerance.max(allowance / area(index));
                subdivide(function, Piece::whole(corners(index)), pieces, tolerance, relative)
            };
            let found: Vec<_> = batch.par_iter().map(refine).collect();
            for ((index, weight), found) in batch.iter_mut().zip(found) {
                let (projection, excess) = found?;
                (all[*index as usize], *weight) = (projection, excess * area(*index));
            }
        }
        rough.retain(|cell| cell.1 > 0.0);
        rough.sort_by(|a, b| b.1.total_cmp(&a.1));
        rough.truncate(ROUNDS.get(round + 1).map_or(0, |next| ROUND_PIECES[round] / next));
    }
    Ok(all)
}

/// Quarters the worst piece until there are `most`. Also returns the mean error that is left, or 0 within the tolerance.
fn subdivide(
    function: &Expr,
    triangle: Piece,
    most: usize,
    tolerance: f64,
    relative: f64,
) -> Result<(Projection, f64), Near> {
    // A piece that has been quartered leaves `None`.
    let mut leaves: Vec<Option<(Piece, Projection)>> = Vec::new();
    let (mut worst, mut pending, mut failures) = (BinaryHeap::new(), vec![triangle], 0);
    let (mut excess, mut size) = (0.0, 0.0);
    loop {
        while let Some(piece) = pending.pop() {
            let Some(patch) = Patch::over(function, bounds(piece.corners)) else {
                failures += 1;
                if piece.depth == DEPTH || failures > PATIENCE {
                    return Err(inside(bounds(piece.corners)));
                }
                pending.extend(piece.quarters());
                continue;
            };
            let (projection, weight) = (
                Projection::of(&patch, piece.corners.map(|c| c.map(Ball::from))),
                patch.excess() * piece.share(),
            );
            size += projection.range.mig() * piece.share();
            if piece.depth < DEPTH {
                excess += weight;
                // Doubles that are not negative are ordered as their bits are.
                worst.push((weight.to_bits(), leaves.len()));
            }
            leaves.push(Some((piece, projection)));
        }
        if leaves.len() % 64 == 1 || excess <= tolerance.max(relative * size) {
            // A running sum loses the small errors behind the large ones that have left it.
            excess = worst.iter().map(|entry| f64::from_bits(entry.0)).sum();
        }
        if excess <= tolerance.max(relative * size) {
            excess = 0.0;
        }
        let Some((weight, index)) = worst.pop().filter(|_| excess > 0.0 && leaves.len() < most) else {
            break;
        };
        if let Some((piece, projection)) = leaves[index].take() {
            excess -= f64::from_bits(weight);
            size -= projection.range.mig() * piece.share();
            pending.extend(piece.quarters());
        }
    }
    let pieces: Vec<_> = leaves
        .into_iter()
        .flatten()
        .map(|(piece, projection)| (piece.place, piece.share(), projection))
        .collect();
    Ok((if let [only] = pieces[..] { only.2 } else { Projection::join(&pieces) }, excess))
}

/// A positive interval that holds the values on the triangle, with a lower end near the least where that is cheap.
///
/// # Errors
/// Where the function is not proved positive.
pub(super) fn positive_range(function: &Expr, corners: [[Ball; 2]; 3]) -> Result<Interval, Near> {
    let (mut pending, mut hull, mut spent) = (vec![Piece::whole(corners)], None::<Interval>, 0);
    while let Some(piece) = pending.pop() {
        let mut range = function.eval(&bounds(piece.corners));
        if !(range.lo() > 0.0 && range.is_bounded()) {
            let patch = Patch::over(function, bounds(piece.corners));
            range = patch.map_or(range, |patch| {
                Projection::of(&patch, piece.corners.map(|c| c.map(Ball::from))).range
            });
        }
        spent += 1;
        if range.lo() > 0.0 && range.is_bounded() && (piece.depth >= 2 || range.hi() < 2.0 * range.lo()) {
            hull = Some(hull.map_or(range, |hull| hull.hull(&range)));
        } else if piece.depth == DEPTH || spent > PATIENCE || range.hi() <= 0.0 {
            return Err(inside(bounds(piece.corners)));
        } else {
            pending.extend(piece.quarters());
        }
    }
    Ok(hull.unwrap_or(Interval::UNDEFINED))
}

#[cfg(test)]
mod tests {
    use super::*;

    const UNIT: [[f64; 2]; 3] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];

    fn on_unit_triangle(text: &str) -> Result<Projection, Near> {
        let function = Expr::parse(text, &["x", "y"]).unwrap();
        project(
            &function,
            1,
            |_| UNIT.map(|corner| corner.map(Ball::point)),
            Aim { relative: 1e-8, oscillation: None },
        )
        .map(|all| all[0])
    }

    #[test]
    fn means_and_oscillations_match_closed_forms() {
        let (e, pi) = (std::f64::consts::E, std::f64::consts::PI);
        // The function, its mean, the mean of its square, and the accuracy to expect.
        for (text, mean, square, accuracy) in [
            ("x^3*y", 1.0 / 60.0, 1.0 / 1260.0, 1e-13),
            ("exp(x)", 2.0 * (e - 2.0), (e * e - 3.0) / 2.0, 1e-7),
            ("sqrt(x)", 8.0 / 15.0, 1.0 / 3.0, 1e-4),
            ("abs(x - y)", 1.0 / 3.0, 1.0 / 6.0, 1e-4),
            ("1e8*exp(-1e8*((x - 0.3)^2 + (y - 0.2)^2))", 2.0 * pi, 1e8 * pi, 1e-3),
        ] {
            let found = on_unit_triangle(text).unwrap();
            assert!(
                found.mean().interval().contains(mean) && found.mean().rad() < accuracy,
                "{text}: {found:?}"
            );
            let oscillation = f64::sqrt(square - mean * mean);
            assert!((oscillation..1.01 * oscillation).contains(&found.beyond(0)), "{text}: {found:?}");
        }
    }

    #[test]
    fn loads_match_closed_forms() {
        let found = on_unit_triangle("sqrt(x)").unwrap();
        assert!(found.load(1).interval().contains(8.0 / 35.0));
        assert!(found.load(3).interval().contains(64.0 / 315.0));
    }

    #[test]
    fn a_fault_is_located() {
        let near = on_unit_triangle("1/((x - 0.3)^2 + (y - 0.2)^2)").unwrap_err();
        assert!((near[0] - 0.3).abs() < 1e-6 && (near[1] - 0.2).abs() < 1e-6);
        let range = |text: &str| {
            positive_range(&Expr::parse(text, &["x", "y"]).unwrap(), UNIT.map(|c| c.map(Ball::point)))
        };
        assert!(range("x^2 - x + 0.26").unwrap().lo() <= 0.01);
        assert!(range("x^2 - x + 0.25").is_err());
    }
}
