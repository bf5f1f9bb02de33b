//! The longest edges and the extreme angles of a mesh.

use rayon::prelude::*;

use super::Elements;
use crate::arith::{Ball, Interval, Real, Ring};
use crate::geometry::curve::plane::{cross, dot, minus};

/// For one triangle: the middle and the longest edge, and numbers that rise with the smallest angle falling
/// and with the largest one rising.
fn keys(legs: [[Ball; 2]; 2]) -> [Interval; 4] {
    let unit = legs.as_flattened().iter().fold(0.0, |size, x| x.mid().abs().max(size));
    let [a, b] = legs.map(|leg| leg.map(|x| x / unit));
    let c = minus(&b, &a);
    let [p, q, r] = [a, b, c].map(|side| dot(&side, &side).interval().nonnegative());
    let (longer, shorter) = (p.maximum(&q), p.minimum(&q));
    let products = [dot(&a, &b), -dot(&a, &c), dot(&b, &c)].map(Ball::interval);
    let most = products[0].maximum(&products[1]).maximum(&products[2]);
    let least = products[0].minimum(&products[1]).minimum(&products[2]);
    let area = cross(&a, &b).interval().abs();
    let (leaning, all) = (-least / (least.abs() + area), Interval::new(-1.0, 1.0));
    [
        longer.minimum(&r).maximum(&shorter).sqrt() * unit,
        longer.maximum(&r).sqrt() * unit,
        -area / most,
        if leaning.is_defined() { leaning.intersect(all) } else { all },
    ]
}

/// The largest middle edge, the longest edge, and the least and the largest angle, each with its element.
pub(super) fn of(elements: &dyn Elements) -> [(Interval, usize); 4] {
    // Each part of this maximum is exact, so the order of the threads does not matter.
    let join = |a: [(Interval, usize); 4], b: [(Interval, usize); 4]| {
        [0, 1, 2, 3]
            .map(|i| (a[i].0.maximum(&b[i].0), if b[i].0.hi() > a[i].0.hi() { b[i].1 } else { a[i].1 }))
    };
    let each =
        (0..elements.len()).into_par_iter().map(|index| keys(elements.legs(index)).map(|key| (key, index)));
    let [h, diameter, (tangent, sharpest), (leaning, bluntest)] =
        each.reduce_with(join).unwrap_or([(Interval::UNDEFINED, 0); 4]);
    let angle = |t: f64| (1.0 - Interval::point(t.abs())).atan2(&(-t).into());
    [h, diameter, ((-tangent).atan(), sharpest), (angle(leaning.lo()).hull(&angle(leaning.hi())), bluntest)]
}
