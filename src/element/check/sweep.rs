//! The bounds of many elements, gathered in an order that does not depend on the threads.

use rayon::prelude::*;

use super::derivatives::Derivatives;
use super::fan::Fan;
use super::krizkova::Arc;
use super::pointwise::{self, Bound};
use crate::Result;
use crate::arith::{Interval, Real, Ring};
use crate::element::Kind;

const CHUNK: usize = 64;

/// The root of a sum of squares, kept clear of overflow.
fn hypot(a: Interval, b: Interval) -> Interval {
    let scale = a.mag().max(b.mag());
    if scale == 0.0 { a + b } else { ((a / scale).sqr() + (b / scale).sqr()).sqrt() * scale }
}

/// One estimate, over the elements so far.
#[derive(Clone, Copy)]
pub(super) struct Total {
    pub bound: Bound,
    /// The elements with the largest bounds of the value and of the gradient.
    pub worst: [usize; 2],
    pub l2: Interval,
    pub h1: Interval,
}

impl Total {
    fn join(self, other: Self) -> Self {
        let ends = |total: &Self| [total.bound.value.hi(), total.bound.gradient.hi()];
        Self {
            bound: self.bound.maximum(other.bound),
            worst: [0, 1]
                .map(|i| if ends(&other)[i] > ends(&self)[i] { other.worst[i] } else { self.worst[i] }),
            l2: hypot(self.l2, other.l2),
            h1: hypot(self.h1, other.h1),
        }
    }
}

pub(super) struct Sweep {
    /// For each of [`Kind::ALL`]; none if some element is not of its shape.
    pub totals: [Option<Total>; Kind::ALL.len()],
    pub zenisek_published: Bound,
    pub derivatives: Derivatives,
    /// Bounds |f|₂.
    pub seminorm: Interval,
    pub area: Interval,
    /// The longest distance between the vertices of an element.
    pub span: Interval,
    /// That of the smallest angle of the straight elements.
    pub least_sine: Option<Interval>,
    pub arcs: Vec<Arc>,
    pub curved: usize,
    pub is_regular: bool,
    pub is_agreed: bool,
}

/// In the unit of the element; none if the estimate is for another shape.
fn bound(fan: &Fan, derivatives: &Derivatives, linear: Option<Bound>, kind: Kind) -> Option<Bound> {
    match (kind, &fan.side) {
        (Kind::Krizkova | Kind::KrizkovaSine | Kind::Fan, None) | (Kind::Zenisek, _) => linear,
        (Kind::Krizkova | Kind::KrizkovaSine, Some(_)) if !fan.is_arc() => None,
        (Kind::Krizkova | Kind::KrizkovaSine | Kind::Fan, Some(side)) => {
            Some(pointwise::exact(side, derivatives, kind == Kind::KrizkovaSine))
        }
        (Kind::ZenisekQuadratic | Kind::ZenisekCubic, _) => {
            linear.map(|_| pointwise::along_legs(&fan.legs, fan.det, derivatives, kind.degree()))
        }
        (Kind::HaraMizumoto, None) => Some(pointwise::hara_mizumoto(fan, derivatives)),
        _ => None,
    }
}

impl Sweep {
    fn of(index: usize, fan: &Fan, derivatives: Derivatives) -> Self {
        let (local, area, side) = (derivatives.in_units(fan.unit), fan.local_area(), fan.side.as_deref());
        let in_plane = |bound: Bound| Bound { gradient: bound.gradient / fan.unit, ..bound };
        let linear = fan.is_straight_or_concave().then(|| pointwise::linear(fan, &local));
        let total = |bound: Bound| Total {
            bound: in_plane(bound),
            worst: [index; 2],
            l2: bound.value * area.sqrt() * fan.unit,
            h1: bound.gradient * (area * 2.0).sqrt(),
        };
        Self {
            totals: Kind::ALL.map(|kind| bound(fan, &local, linear, kind).map(total)),
            zenisek_published: in_plane(pointwise::zenisek_published(fan, &local)),
            seminorm: derivatives.sizes[2] * 2.0 * area.sqrt() * fan.unit,
            derivatives,
            area: area * fan.unit * fan.unit,
            span: fan.span() * fan.unit,
            least_sine: fan.is_straight().then(|| fan.least_sine()),
            arcs: side.filter(|_| fan.is_arc()).map(|side| Arc::new(fan, side)).into_iter().collect(),
            curved: usize::from(side.is_some()),
            is_regular: side.is_none_or(|side| side.is_regular),
            is_agreed: side.is_some_and(|side| side.is_agreed),
        }
    }

    fn join(mut self, other: Self) -> Self {
        self.arcs.extend(other.arcs);
        Self {
            totals: std::array::from_fn(|kind| Some(self.totals[kind]?.join(other.totals[kind]?))),
            zenisek_published: self.zenisek_published.maximum(other.zenisek_published),
            derivatives: self.derivatives.maximum(&other.derivatives),
            seminorm: hypot(self.seminorm, other.seminorm),
            area: self.area + other.area,
            span: self.span.maximum(&other.span),
            least_sine: self.least_sine.into_iter().chain(other.least_sine).reduce(|a, b| a.minimum(&b)),
            arcs: self.arcs,
            curved: self.curved + other.curved,
            is_regular: self.is_regular && other.is_regular,
            is_agreed: self.is_agreed || other.is_agreed,
        }
    }

    /// None if there is no element.
    pub fn over(
        count: usize,
        element: &(impl Fn(usize) -> Result<(Fan, Derivatives)> + Sync),
    ) -> Result<Option<Self>> {
        let gather = |parts: &mut dyn Iterator<Item = Result<Option<Self>>>| {
            let mut whole: Option<Self> = None;
            for part in parts {
                whole = match (whole, part?) {
                    (Some(whole), Some(part)) => Some(whole.join(part)),
                    (whole, part) => whole.or(part),
                };
            }
            Ok(whole)
        };
        let one = |index| element(index).map(|(fan, derivatives)| Some(Self::of(index, &fan, derivatives)));
        let chunks = (0..count.div_ceil(CHUNK)).into_par_iter();
        let parts: Vec<_> =
            chunks.map(|chunk| gather(&mut (chunk * CHUNK..count).take(CHUNK).map(one))).collect();
        gather(&mut parts.into_iter())
    }
}
