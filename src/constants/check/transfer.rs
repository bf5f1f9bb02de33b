//! From the eigenvalues of one shape to those of others. See `proofs/shapes.md`.

use super::bounds::POINCARE;
use super::derived::{c6_squared, c7_squared};
use crate::arith::{Interval, Real, Ring};
use crate::constants::Constant::{self, *};

/// Holds some triangles in standard form: O is the apex of their frames, and OB the left side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    pub left: Interval,
    pub height: Interval,
    /// sin θ
    pub sine: Interval,
    /// The length of AB.
    pub base: Interval,
}

/// The eigenvalue of a constant on the frame `at`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Known {
    pub constant: Constant,
    pub at: [f64; 2],
    pub eigenvalue: Interval,
}

impl Known {
    /// For C4: no triangle into which the frame can be contracted has a larger eigenvalue.
    pub fn contracted(&self) -> Interval {
        let [left, height] = self.at.map(Interval::point);
        let longest = (left.sqr().maximum(&(left + 1.0).sqr()) + height.sqr()).maximum(&Interval::ONE);
        self.eigenvalue.maximum(&(longest * POINCARE * POINCARE / 2.0))
    }
}

/// Whether a constant measures gradients or vectors, and so may grow as the triangle shrinks.
pub(crate) fn is_directed(constant: Constant) -> bool {
    matches!(constant, C4 | CL1 | CF)
}

/// The constants that are known to be at least as large, with the constant itself last.
pub(crate) fn majorants(constant: Constant) -> Vec<Constant> {
    match constant {
        C4 => vec![C0, C4],
        CL1 | CF => vec![C6, constant],
        _ => vec![constant],
    }
}

/// The norm of the matrix [[1, shear], [0, ratio]].
fn stretch<T: Real>(shear: &T, ratio: &T) -> T {
    let one = shear.lift(1.0);
    let hypot = |x: T| (x.sqr() + shear.sqr()).abs().sqrt();
    (hypot(one.clone() + ratio.clone()) + hypot(one - ratio.clone())) * shear.lift(0.5)
}

/// How much an eigenvalue can grow under that matrix, for a ratio between two ends. For B, it is
/// the eigenvalue times the square of the height that grows.
pub(crate) fn growth<T: Real>(constant: Constant, shear: &T, [low, high]: [&T; 2]) -> T {
    let cubed = |ratio: &T| {
        let square = stretch(shear, ratio).sqr();
        square.sqr() * square
    };
    match constant {
        B => cubed(high),
        C5 | CL0 => stretch(shear, high).sqr().sqr(),
        _ if is_directed(constant) => (cubed(low) / low.sqr()).maximum(&(cubed(high) / high.sqr())),
        _ => stretch(shear, high).sqr(),
    }
}

/// The growth from the frame `at` to any frame in a box.
pub(super) fn growth_to(constant: Constant, at: [f64; 2], left: Interval, height: Interval) -> Interval {
    let (shear, ratio) = ((left - at[0]) / at[1], height / at[1]);
    growth(constant, &shear.mag().into(), [&ratio.nonnegative().lo().into(), &ratio.hi().into()])
}

pub(super) fn or_infinity(bound: Interval) -> f64 {
    if bound.is_bounded() { bound.hi() } else { f64::INFINITY }
}

impl Region {
    pub fn hull(&self, other: &Self) -> Self {
        Self {
            left: self.left.hull(&other.left),
            height: self.height.hull(&other.height),
            sine: self.sine.hull(&other.sine),
            base: self.base.hull(&other.base),
        }
    }

    /// OA² and OB², in the frame.
    pub fn squares(&self) -> [Interval; 2] {
        [self.left + 1.0, self.left].map(|end| end.sqr() + self.height.sqr())
    }

    /// A constant from the eigenvalues of its sources; for B, from that of CL1 times the height².
    pub fn value(&self, constant: Constant, eigenvalues: &[f64], sine: f64) -> Interval {
        let root =
            |index: usize| eigenvalues.get(index).map_or(Interval::UNDEFINED, |&t| Interval::point(t).sqrt());
        let in_frame = match constant {
            B => root(0).sqr() / self.squares()[0],
            C6 => c6_squared(&root(0), &root(1), &sine.into()).sqrt(),
            C7 => {
                let [oa, ob] = self.squares();
                c7_squared(oa, ob, self.left * (self.left + 1.0) + self.height.sqr()).nonnegative().sqrt()
            }
            _ => root(0),
        };
        (0..constant.power()).fold(in_frame, |value, _| value * self.base)
    }

    /// No triangle of the region has a larger constant. `known` holds one frame for each source.
    pub fn upper(&self, constant: Constant, known: &[Known]) -> f64 {
        let eigenvalue = |known: &Known| {
            let weight = if constant == B { Interval::point(known.at[1]).sqr() } else { Interval::ONE };
            let law = if constant == B { B } else { known.constant };
            let grown =
                |law, t: Interval| or_infinity(growth_to(law, known.at, self.left, self.height) * t.hi());
            let contracted = if law == C4 { grown(C0, known.contracted()) } else { f64::INFINITY };
            grown(law, known.eigenvalue * weight).min(contracted)
        };
        or_infinity(self.value(constant, &known.iter().map(eigenvalue).collect::<Vec<_>>(), self.sine.lo()))
    }

    /// No triangle of the region has a smaller constant.
    pub fn lower(&self, constant: Constant, known: &[Known]) -> f64 {
        let or_zero = |bound: Interval| if bound.is_defined() { bound.lo().max(0.0) } else { 0.0 };
        let eigenvalue = |known: &Known| {
            let (shear, ratio) = ((self.left - known.at[0]) / self.height, known.at[1] / self.height);
            let back: Interval =
                growth(known.constant, &shear.mag().into(), [&ratio.lo().into(), &ratio.hi().into()]);
            let weight = if constant == B { self.height.sqr() } else { Interval::ONE };
            or_zero(known.eigenvalue.lo() * weight / back)
        };
        or_zero(self.value(
            constant,
            &known.iter().map(eigenvalue).collect::<Vec<_>>(),
            self.sine.hi().min(1.0),
        ))
    }
}
