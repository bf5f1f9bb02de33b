//! Chooses the origin and the units in which a problem is of everyday size.

use crate::arith::{Interval, Real};
use crate::curved::check::Shape;
use crate::curved::witness::Scale;
use crate::poisson::Problem;
use crate::poisson::check::Units;

/// A domain that lies further from the origin than this many times its size is moved there.
const FAR: f64 = 1e3;

pub(in crate::curved) fn scale(problem: &Problem, shape: &Shape) -> Scale {
    let on_sides = shape.tracks.iter().flat_map(|track| [0.0, 0.3, 0.6].map(|s| track.curve.node(s)));
    let first = shape.tracks[0].curve.node(0.0);
    let bounds = on_sides.fold(first, |[x, y], point| [x.hull(&point[0]), y.hull(&point[1])]);
    let inside = |place: [f64; 2]| {
        [0, 1].map(|axis| Interval::point(bounds[axis].lo() + place[axis] * bounds[axis].width()))
    };
    let samples = [[0.47, 0.53], [0.29, 0.37], [0.71, 0.23], [0.61, 0.79], [0.19, 0.67]].map(inside);
    let size = bounds[0].width().max(bounds[1].width());
    Scale {
        origin: first.map(|x| if x.mag() > FAR * size { x.mid() } else { 0.0 }),
        units: Units::guess(problem, bounds, &samples),
    }
}
