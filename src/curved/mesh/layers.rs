//! Ženíšek's layers of thin right triangles, which fill an outward cusp.

use super::draft::{Draft, FAIR, Point, distance, sees};
use crate::curved::check::{Piece, Shape};
use crate::geometry::curve::Cusp;
use crate::geometry::curve::plane::{dot, middle, minus};
use crate::{Error, Result};

/// Within the layers, the cosine of the angle between a side and the axis stays above this.
const ALIGNMENT: f64 = 0.8;
/// The most layers that are laid at once.
const MOST_LAYERS: usize = 20_000;

/// The two sides of an outward cusp: the right one, seen from the tip, and then the left.
pub(super) struct Horn<'a> {
    shape: &'a Shape,
    pub tracks: [usize; 2],
    /// Their parameters at the tip.
    pub starts: [f64; 2],
    tip: Point,
    axis: Point,
}

/// A cut square to the axis.
#[derive(Clone, Copy)]
pub(super) struct Section {
    /// The distance from the tip.
    pub level: f64,
    pub parameters: [f64; 2],
    pub points: [Point; 2],
}

impl Section {
    pub fn width(&self) -> f64 {
        distance(self.points[0], self.points[1])
    }
}

impl<'a> Horn<'a> {
    pub fn new(shape: &'a Shape, cusp: &Cusp) -> Self {
        let [before, after] = cusp.sides;
        let (tracks, starts) = match shape.tracks[after].inside[0] {
            true => ([after, before], [0.0, 1.0]),
            false => ([before, after], [1.0, 0.0]),
        };
        Self { shape, tracks, starts, tip: shape.tracks[after].curve.point(0.0), axis: middle(&cusp.axis) }
    }

    fn point(&self, side: usize, s: f64) -> Point {
        self.shape.tracks[self.tracks[side]].curve.point(s)
    }

    fn level(&self, point: Point) -> f64 {
        dot(&self.axis, &minus(&point, &self.tip))
    }

    /// The section at a level, between the tip and these parameters.
    fn section(&self, level: f64, beyond: [f64; 2]) -> Section {
        let parameters = [0, 1].map(|side| {
            let halve = |(near, far): (f64, f64), _| match near.midpoint(far) {
                s if self.level(self.point(side, s)) < level => (s, far),
                s => (near, s),
            };
            (0..64).fold((self.starts[side], beyond[side]), halve).1
        });
        Section { level, parameters, points: [0, 1].map(|side| self.point(side, parameters[side])) }
    }

    /// Where the layers end: before the sides turn away, come near another, or part by more than `width`.
    pub fn mouth(&self, share: f64, width: f64) -> Section {
        let beyond = [0, 1].map(|side| {
            let (curve, start) = (&self.shape.tracks[self.tracks[side]].curve, self.starts[side]);
            let (sign, mut reach) = (1.0 - 2.0 * start, 0.45);
            let is_aligned = |offset: f64| {
                let [x, y] = curve.tangent(start + sign * offset);
                sign * dot(&self.axis, &[x, y]) > ALIGNMENT * x.hypot(y)
            };
            while reach > 1e-9 && !(1..=64).all(|step| is_aligned(reach * f64::from(step) / 64.0)) {
                reach *= 0.8;
            }
            start + sign * reach
        });
        let others = self.shape.tracks.iter().enumerate().filter(|(track, _)| !self.tracks.contains(track));
        let samples =
            others.flat_map(|(_, other)| (0..=32).map(|step| other.curve.point(f64::from(step) / 32.0)));
        let levels = [0, 1].map(|side| self.level(self.point(side, beyond[side])));
        // A side that only touches the tip is not in the way.
        let ahead = samples.filter(|&point| self.level(point) > 1e-12 * levels[0]);
        let reach = ahead.map(|point| 0.7 * distance(point, self.tip)).chain(levels);
        let mut mouth = self.section(share * reach.fold(f64::INFINITY, f64::min), beyond);
        for _ in 0..200 {
            if mouth.width() > width.min(0.5 * mouth.level) {
                mouth = self.section(0.85 * mouth.level, beyond);
            }
        }
        mouth
    }

    /// Which diagonal parts a layer into two fair cells, if one does: 0 if it starts on the right side.
    fn diagonal(&self, near: &Section, far: &Section) -> Option<usize> {
        let piece = |side: usize, from: &Section, to: &Section| {
            Piece::new(&self.shape.tracks[self.tracks[side]], [from.parameters[side], to.parameters[side]])
        };
        let (right, left) = (piece(0, near, far), piece(1, far, near));
        (0..2).find(|&diagonal| {
            let [on_right, on_left] = layer(near.points, far.points, diagonal);
            sees(on_right, &right, FAIR) && sees(on_left, &left, FAIR)
        })
    }

    /// Appends layers from the section `far`, which has these nodes, until the level is at most `goal`.
    /// The first is no longer than `lengths[0]`, and none longer than `lengths[1]`. Returns the last nodes.
    pub fn lay(
        &self,
        draft: &mut Draft,
        (mut far, mut nodes): (Section, [u32; 2]),
        goal: f64,
        [mut longest, limit]: [f64; 2],
    ) -> Result<[u32; 2]> {
        for _ in 0..MOST_LAYERS {
            let lengths =
                std::iter::successors(Some(longest.min(0.5 * far.level)), |length| Some(0.75 * length));
            let fair = lengths.take(40).find_map(|length| {
                let near = self.section(far.level - length, far.parameters);
                Some((near, self.diagonal(&near, &far)?))
            });
            let Some((near, diagonal)) = fair else { break };
            let new = [0, 1].map(|side| draft.add_on(self.tracks[side], near.parameters[side]));
            draft.triangles.extend(layer(new, nodes, diagonal));
            (longest, far, nodes) = (limit.min(2.0 * (far.level - near.level)), near, new);
            if far.level <= goal {
                return Ok(nodes);
            }
        }
        let track = &self.shape.tracks[self.tracks[0]];
        Err(Error::unproved(format!("the cusp at the end of {} is too thin for doubles", track.name))
            .at(&track.place))
    }
}

/// The cells on the right side and on the left, each from the vertex that faces its side.
fn layer<T: Copy>(near: [T; 2], far: [T; 2], diagonal: usize) -> [[T; 3]; 2] {
    let apexes = if diagonal == 0 { [far[1], near[0]] } else { [near[1], far[0]] };
    [[apexes[0], near[0], far[0]], [apexes[1], far[1], near[1]]]
}

/// Replaces the cell at a cusp by one of at most `ratio` times its length, and appends layers.
pub(super) fn shorten(draft: &mut Draft, cell: usize, ratio: f64) -> Result<()> {
    let (shape, [tip, right, left]) = (draft.shape, draft.triangles[cell]);
    let nodes = [right, left];
    let base = |cusp: &Cusp| {
        let horn = Horn::new(shape, cusp);
        let on = |side: usize, node| {
            draft.chains[horn.tracks[side]].iter().find(|pair| pair.1 == node).map(|pair| pair.0)
        };
        let parameters = [on(0, right)?, on(1, left)?];
        let points = nodes.map(|node| draft.points[node as usize]);
        let section = Section { level: horn.level(points[0]), parameters, points };
        draft.chains[cusp.sides[1]].contains(&(0.0, tip)).then_some((horn, section))
    };
    if let Some((horn, base)) = shape.cusps.iter().find_map(base) {
        let [right, left] = horn.lay(draft, (base, nodes), ratio * base.level, [base.level; 2])?;
        draft.triangles[cell] = [tip, right, left];
    }
    Ok(())
}
