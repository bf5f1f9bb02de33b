//! A mesh of a curved outline.

use super::{Elements, Facts};
use crate::arith::{Ball, BigInterval, Real, Ring};
use crate::curved::check::{Piece, Tiling};
use crate::element::check::{Fan, bends_left, lies_behind_chord};
use crate::geometry::curve::plane::{Precise, minus, vanishes};
use crate::geometry::curve::{Curve, agreement_note, opening};
use crate::{Error, Outline, Result};

const STRIPS: usize = 4;
const SAMPLES: u32 = 8;

pub(in crate::survey) struct Curved<'a> {
    tiling: Tiling<'a>,
    outline: &'a Outline,
}

impl<'a> Curved<'a> {
    pub fn new(tiling: Tiling<'a>, outline: &'a Outline) -> Self {
        Self { tiling, outline }
    }

    /// The edge that faces a corner, if it is curved.
    fn bent(&self, index: usize, corner: usize) -> Option<Piece<'a>> {
        self.tiling.piece(index, corner).filter(|piece| !piece.track.curve.is_straight())
    }

    fn precise_corner(&self, index: usize, corner: usize) -> Precise {
        self.corners(index)[corner].map(|x| BigInterval::from_interval(x.interval(), 128))
    }

    fn is_convex(&self) -> bool {
        let tracks = &self.tiling.shape.tracks[..self.outline.boundary.len()];
        let mut sides: Vec<Curve> = tracks.iter().map(|track| track.curve.clone()).collect();
        if !tracks[0].inside[0] {
            sides = sides.iter().rev().map(Curve::reversed).collect();
        }
        let turns_left = |(before, after): (&Curve, &Curve)| {
            let excess = opening(after, &before.reversed()).map(|angle| &angle - &angle.lift_pi());
            excess.is_some_and(|excess| *excess.hi() <= 0 || vanishes(&excess))
        };
        self.outline.holes.is_empty()
            && sides.iter().zip(sides.iter().cycle().skip(1)).all(turns_left)
            && sides.iter().all(bends_left)
    }
}

impl Elements for Curved<'_> {
    fn len(&self) -> usize {
        self.tiling.len()
    }

    fn facts(&self) -> Facts {
        let (shape, convex) = (self.tiling.shape, self.is_convex());
        let mut hypotheses =
            vec![format!("The {} elements tile the domain, and follow its sides exactly.", self.len())];
        hypotheses.extend(shape.hypotheses.iter().cloned());
        hypotheses.extend((convex && !hypotheses.contains(&agreement_note())).then(agreement_note));
        let mut notes = Vec::new();
        if self.is_curved() {
            notes.push("the constants, edges and angles are those of the straight triangles of the elements' vertices".into());
        }
        if (0..self.len()).any(|index| self.tiling.is_tip(index)) {
            hypotheses.push("At the tip of a cusp, the bounds of derivatives hold on the straight triangle around the element.".into());
        }
        Facts {
            vertices: self.tiling.points().len(),
            area: self.tiling.area(),
            convex,
            boundaries: (1..=shape.side_count()).map(|side| side.to_string()).collect(),
            regions: self.outline.regions.iter().map(|region| region.name.clone()).collect(),
            hypotheses,
            notes,
        }
    }

    fn corners(&self, index: usize) -> [[Ball; 2]; 3] {
        self.tiling.corners(index)
    }

    fn legs(&self, index: usize) -> [[Ball; 2]; 2] {
        let [apex, first, second] = self.corners(index);
        [minus(&first, &apex), minus(&second, &apex)]
    }

    fn is_curved(&self) -> bool {
        self.tiling.shape.tracks.iter().any(|track| !track.curve.is_straight())
    }

    fn fan(&self, index: usize) -> Result<Fan> {
        if self.tiling.is_tip(index) {
            let is_inside = |corner| {
                let piece = self.bent(index, corner);
                piece.is_none_or(|piece| {
                    lies_behind_chord(&self.precise_corner(index, corner), &piece.track.curve, piece.ends)
                })
            };
            if !(is_inside(1) && is_inside(2)) {
                let name = self.tiling.name(index);
                return Err(Error::unproved(format!(
                    "{name}, at a cusp, is not proved to lie in the triangle of its vertices"
                )));
            }
            return Ok(self.straight_fan(index).into_cover());
        }
        let Some(piece) = self.bent(index, 0) else { return Ok(self.straight_fan(index)) };
        Fan::prove(&self.precise_corner(index, 0), &piece.track.curve, piece.ends, STRIPS)
            .map_err(|error| error.detail(format!("this is {}", self.tiling.name(index))))
    }

    fn outline(&self, index: usize) -> Vec<[f64; 2]> {
        let from = |corner: usize| match self.bent(index, (corner + 2) % 3) {
            Some(piece) => (0..SAMPLES).map(|k| piece.sample(f64::from(k) / f64::from(SAMPLES)).0).collect(),
            None => vec![self.corners(index)[corner].map(Ball::mid)],
        };
        (0..3).flat_map(from).collect()
    }
}
