//! The function that the check makes of nodal values, in floating point.

use super::cell::{Cell, Point, Sample, Spoke, barycentric};
use crate::arith::Series;
use crate::curved::check::Trace;
use crate::geometry::curve::plane::{cross, dot, minus};

pub(super) struct Function<'a> {
    cell: &'a Cell<'a>,
    corners: [f64; 3],
    /// The factors of 4 λⱼ λₖ.
    bulges: [f64; 3],
    /// The excess at the middle of the first edge over the mean of its ends.
    arch: f64,
    trace: Trace<'a>,
}

/// The value and the derivatives by ξ and η of a quadratic.
pub(super) fn quadratic([a, b, c]: [f64; 3], bulges: [f64; 3], local: Point) -> [f64; 3] {
    let ([rest, xi, eta], [p, q, r]) = (barycentric(local), bulges.map(|bulge| 4.0 * bulge));
    [
        a + (b - a) * xi + (c - a) * eta + p * xi * eta + (q * eta + r * xi) * rest,
        b - a + (p - q) * eta + r * (rest - xi),
        c - a + (p - r) * xi + q * (rest - eta),
    ]
}

/// The excess of each middle value over the mean of its edge's ends.
pub(super) fn bulges(values: &[f64]) -> [f64; 3] {
    std::array::from_fn(|i| {
        values.get(3 + i).map_or(0.0, |middle| middle - values[(i + 1) % 3].midpoint(values[(i + 2) % 3]))
    })
}

impl<'a> Function<'a> {
    /// From the values at the vertices and, at degree 2, at the middles of the edges.
    pub fn new(cell: &'a Cell<'a>, values: &[f64], trace: Trace<'a>) -> Self {
        let (corners, mut bulges) = ([values[0], values[1], values[2]], bulges(values));
        let arch = bulges[0];
        if let (Some(middle), Some((_, piece))) = (values.get(3), cell.side(0)) {
            let node = cell.local(minus(&piece.sample(0.5).0, &cell.origin));
            bulges[0] += (middle - quadratic(corners, bulges, node)[0]) / (4.0 * node[0] * node[1]);
        }
        Self { cell, corners, bulges, arch, trace }
    }

    /// The trace and its derivative by u, unless the polynomial is cut.
    fn along(&self, Spoke { u, ray, velocity, .. }: Spoke) -> Option<Point> {
        let [_, from, to] = self.corners;
        match self.trace {
            Trace::Cut => None,
            Trace::Nodal => {
                let arch = 4.0 * self.arch;
                Some([from + (to - from + arch * (1.0 - u)) * u, to - from + arch * (1.0 - 2.0 * u)])
            }
            Trace::Sine(sweep) => {
                let sweep = sweep.mid();
                let [(falling, down), (rising, up)] = [1.0 - u, u].map(|u| (u * sweep).sin_cos());
                Some([from * falling + to * rising, (to * up - from * down) * sweep].map(|x| x / sweep.sin()))
            }
            Trace::Dirichlet(g) => {
                let line = |axis: usize| {
                    Series::from_terms(vec![self.cell.origin[axis] + ray[axis], velocity[axis]], 1)
                };
                let series = g.expr.eval(&[line(0), line(1)]);
                Some([series.coefficient(0), series.coefficient(1)])
            }
        }
    }

    /// The value, and the derivatives by x and y.
    pub fn at(&self, sample: &Sample) -> [f64; 3] {
        let [mut value, mut by_xi, mut by_eta] = quadratic(self.corners, self.bulges, sample.local);
        if let Some((share, spoke)) = sample.polar
            && let Some([trace, trace_slope]) = self.along(spoke)
        {
            let (rho, slope) = (self.cell.local(spoke.ray), self.cell.local(spoke.velocity));
            let [p, p_xi, p_eta] = quadratic(self.corners, self.bulges, rho);
            let (gap, gap_slope, jacobian) =
                (trace - p, trace_slope - dot(&[p_xi, p_eta], &slope), cross(&rho, &slope));
            value += share * gap;
            by_xi += (gap * slope[1] - gap_slope * rho[1]) / jacobian;
            by_eta += (gap_slope * rho[0] - gap * slope[0]) / jacobian;
        }
        let [by_x, by_y] = self.cell.gradient([by_xi, by_eta]);
        [value, by_x, by_y]
    }
}
