//! Finds the boxes that meet a box.

use crate::arith::{Interval, Real};

pub(super) type Rectangle = [Interval; 2];

const LEAF: usize = 8;

/// A balanced tree of bounding boxes, whose node `n` has the children `2n + 1` and `2n + 2`.
pub(super) struct Tree {
    items: Vec<(Rectangle, usize)>,
    hulls: Vec<Rectangle>,
}

pub(super) fn hull(a: Rectangle, b: Rectangle) -> Rectangle {
    [a[0].hull(&b[0]), a[1].hull(&b[1])]
}

fn meet(a: &Rectangle, b: &Rectangle) -> bool {
    !a.iter().zip(b).any(|(a, b)| a.hi() < b.lo() || b.hi() < a.lo())
}

impl Tree {
    pub fn new(boxes: impl Iterator<Item = Rectangle>) -> Self {
        let mut items: Vec<_> = boxes.zip(0..).collect();
        let mut hulls = vec![Rectangle::default(); 2 * items.len().div_ceil(LEAF).next_power_of_two()];
        build(&mut items, &mut hulls, 0);
        Self { items, hulls }
    }

    /// Visits them in a fixed order, until the first error.
    pub fn visit<E>(
        &self,
        query: &Rectangle,
        visit: &mut impl FnMut(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        self.descend(&self.items, 0, query, visit)
    }

    fn descend<E>(
        &self,
        items: &[(Rectangle, usize)],
        node: usize,
        query: &Rectangle,
        visit: &mut impl FnMut(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        if items.len() <= LEAF {
            return items.iter().filter(|item| meet(&item.0, query)).try_for_each(|item| visit(item.1));
        }
        if !meet(&self.hulls[node], query) {
            return Ok(());
        }
        let (left, right) = items.split_at(items.len() / 2);
        self.descend(left, 2 * node + 1, query, visit)?;
        self.descend(right, 2 * node + 2, query, visit)
    }
}

fn build(items: &mut [(Rectangle, usize)], hulls: &mut [Rectangle], node: usize) {
    if items.len() <= LEAF {
        return;
    }
    hulls[node] = items.iter().fold(items[0].0, |whole, item| hull(whole, item.0));
    let spread = |axis: usize| {
        let middles = || items.iter().map(|item| item.0[axis].mid());
        middles().fold(f64::MIN, f64::max) - middles().fold(f64::MAX, f64::min)
    };
    let axis = usize::from(spread(1) > spread(0));
    let half = items.len() / 2;
    items.select_nth_unstable_by(half, |a, b| a.0[axis].mid().total_cmp(&b.0[axis].mid()));
    let (left, right) = items.split_at_mut(half);
    build(left, hulls, 2 * node + 1);
    build(right, hulls, 2 * node + 2);
}
