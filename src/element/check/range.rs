//! Suprema and integrals of functions of s and v on the unit square. See `proofs/element.md`.

use std::collections::BinaryHeap;

use crate::arith::{Interval, Real, Ring, Series2};

/// Cells are not halved beyond this width.
const FINEST: f64 = 1.0 / (1u64 << 30) as f64;

/// Functions of s and v, as series at every point of a box.
pub(super) type Field<'a> = &'a dyn Fn(Interval, Interval) -> Vec<Series2>;

/// When to stop cutting. It decides the width of a result, never its truth.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub tolerance: f64,
    pub cuts: usize,
}

/// A square whose corners are dyadic.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub centre: [f64; 2],
    pub half: f64,
}

impl Cell {
    pub const WHOLE: Self = Self { centre: [0.5; 2], half: 0.5 };

    pub fn quarters(self) -> [Self; 4] {
        let ([s, v], half) = (self.centre, self.half / 2.0);
        [[s - half, v - half], [s + half, v - half], [s - half, v + half], [s + half, v + half]]
            .map(|centre| Self { centre, half })
    }

    /// Boxes overlap, so that a kink cannot hide between two of them.
    pub fn ranges(self) -> [Interval; 2] {
        let reach = self.half * 1.0625;
        self.centre.map(|x| Interval::new((x - reach).max(0.0), (x + reach).min(1.0)))
    }

    fn models(self, field: Field) -> Vec<Model> {
        let [s, v] = self.ranges();
        let middles = field(self.centre[0].into(), self.centre[1].into());
        middles.iter().zip(field(s, v)).map(|(middle, over)| Model::new(middle, &over, self.half)).collect()
    }
}

/// At each point (a, b) of the cell, scaled to [−1, 1]², the function is Σ c aⁱ bʲ for some members c.
struct Model(Vec<(Interval, [usize; 2])>);

impl Model {
    /// Taylor's formula, with Lagrange's remainder at the degree where that is narrowest.
    fn new(middle: &Series2, over: &Series2, half: f64) -> Self {
        let part = |series: &Series2, k: usize| {
            let scale = Interval::point(half).powi(k as i32);
            (0..=k).map(|j| (series.coefficient(k - j, j) * scale, [k - j, j])).collect::<Vec<_>>()
        };
        let width = |terms: &[(Interval, [usize; 2])]| terms.iter().map(|term| term.0.width()).sum::<f64>();
        let (mut best, mut lower) = (part(over, 0), Vec::new());
        for k in 1..=over.order() {
            lower.extend(part(middle, k - 1));
            let terms = [lower.clone(), part(over, k)].concat();
            if !(width(&best).is_finite() && width(&terms).is_finite()) {
                break;
            }
            if width(&terms) < width(&best) {
                best = terms;
            }
        }
        Self(best)
    }

    /// `power` stands for aⁱ bʲ.
    fn sum(&self, power: impl Fn(usize, usize) -> Interval) -> Interval {
        self.0.iter().map(|&(c, [i, j])| c * power(i, j)).sum()
    }

    fn range(&self) -> Interval {
        self.sum(|i, j| match (i + j, i % 2 + j % 2) {
            (0, _) => Interval::ONE,
            (_, 0) => Interval::new(0.0, 1.0),
            _ => Interval::new(-1.0, 1.0),
        })
    }

    /// A size that the function reaches at the centre or at a corner.
    fn attained(&self) -> f64 {
        let sign = |x: f64, k: usize| {
            if k == 0 {
                1.0
            } else if k.is_multiple_of(2) {
                x * x
            } else {
                x
            }
        };
        let points = [[0.0, 0.0], [-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]];
        points
            .iter()
            .fold(0.0, |most, &[a, b]| self.sum(|i, j| (sign(a, i) * sign(b, j)).into()).mig().max(most))
    }

    /// The mean over the cell. Members vary from point to point, so only midpoints may cancel.
    fn mean(&self) -> Interval {
        let term = |&(c, [i, j]): &(Interval, [usize; 2])| {
            let mean = if i % 2 + j % 2 == 0 { c } else { (c - c.mid()).plus_minus() };
            mean / ((i + 1) * (j + 1)) as f64
        };
        self.0.iter().map(term).sum()
    }

    /// The part of the width that no cut removes.
    fn noise(&self) -> f64 {
        if self.0.len() > 1 { self.0[0].0.width() } else { 0.0 }
    }
}

/// Cells by falling priority. An undefined priority comes first, and of those the latest cell.
struct Queue<T> {
    order: BinaryHeap<(u64, usize)>,
    cells: Vec<(Cell, T)>,
}

impl<T: Copy> Queue<T> {
    fn new() -> Self {
        Self { order: BinaryHeap::new(), cells: Vec::new() }
    }

    fn push(&mut self, priority: f64, cell: Cell, value: T) {
        let priority = if priority.is_finite() { priority.abs() } else { f64::INFINITY };
        self.order.push((priority.to_bits(), self.cells.len()));
        self.cells.push((cell, value));
    }

    /// There is always a cell.
    fn top(&self) -> (Cell, T) {
        self.cells[self.order.peek().map_or(0, |entry| entry.1)]
    }
}

/// The largest size of any of the functions, and about where it is. It may be unbounded above.
pub(super) fn supremum(field: Field, effort: Effort) -> (Interval, [f64; 2]) {
    let (mut queue, mut attained) = (Queue::new(), 0.0f64);
    let (mut fresh, mut cuts) = (vec![Cell::WHOLE], 0);
    loop {
        for cell in fresh {
            let models = cell.models(field);
            let size = models.iter().fold(Interval::ZERO, |size, model| size.maximum(&model.range().abs()));
            let upper = if size.is_bounded() { size.hi() } else { f64::INFINITY };
            attained = models.iter().map(Model::attained).filter(|x| x.is_finite()).fold(attained, f64::max);
            queue.push(upper, cell, (upper, models.iter().map(Model::noise).fold(0.0, f64::max)));
        }
        let (cell, (upper, noise)) = queue.top();
        let is_tight = upper <= attained * (1.0 + effort.tolerance) + 8.0 * noise;
        if is_tight && upper.is_finite() || cuts == effort.cuts || cell.half <= FINEST {
            return (Interval::new(attained, upper), cell.centre);
        }
        queue.order.pop();
        (fresh, cuts) = (cell.quarters().into(), cuts + 1);
    }
}

/// The integral of the sum of the functions.
pub(super) fn integral(field: Field, effort: Effort) -> Interval {
    let (mut queue, mut fresh, mut cuts) = (Queue::new(), vec![Cell::WHOLE], 0);
    loop {
        for cell in fresh {
            let part = cell.models(field).iter().map(Model::mean).sum::<Interval>() * (2.0 * cell.half).sqr();
            queue.push(part.width(), cell, part);
        }
        let total: Interval = queue.order.iter().map(|entry| queue.cells[entry.1].1).sum();
        let (cell, _) = queue.top();
        if total.width() <= effort.tolerance * total.mig() || cuts == effort.cuts || cell.half <= FINEST {
            return total;
        }
        queue.order.pop();
        (fresh, cuts) = (cell.quarters().into(), cuts + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integrals_and_suprema_hold_their_closed_forms() {
        let field = |s, v| vec![(Series2::x(s, 3) * Series2::y(v, 3).lift(2.0) - Series2::y(v, 3)).exp()];
        let (e, effort) = (std::f64::consts::E, Effort { tolerance: 1e-4, cuts: 60 });
        for (found, value) in [
            (integral(&field, effort), (e * e - 1.0) / 2.0 * (1.0 - 1.0 / e)),
            (supremum(&field, effort).0, e * e),
        ] {
            assert!(found.contains(value) && found.width() < 1e-3 * value, "{found:?}");
        }
    }
}
