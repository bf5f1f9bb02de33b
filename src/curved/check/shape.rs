//! The sides of a domain and of its regions, proved to bound it.

use crate::arith::{BigInterval, Real, Series};
use crate::curved::witness::Scale;
use crate::geometry::curve::{self, Curve, Cusp};
use crate::geometry::outline::{Outline, Point};
use crate::poisson::problem::near;
use crate::{Error, Result};

/// The name of what lies in no region.
const REST: &str = "domain";
const MAX_REGIONS: usize = u128::BITS as usize;

/// A side that the mesh must follow.
pub(crate) struct Track {
    pub curve: Curve,
    /// The vertices at its parameters 0 and 1.
    pub corners: [usize; 2],
    /// Whether the domain lies on its left and on its right. Both hold for an interface.
    pub inside: [bool; 2],
    /// A bit for each region that it bounds.
    pub regions: u128,
    /// Whether its parametrisation comes to rest at each end.
    pub stops: [bool; 2],
    pub name: String,
    pub place: String,
}

impl Track {
    pub fn is_interface(&self) -> bool {
        self.inside == [true; 2]
    }
}

pub(crate) struct Shape {
    /// The sides of the domain in their order, then the other sides of the regions.
    pub tracks: Vec<Track>,
    pub corners: Vec<Point>,
    /// The outward cusps.
    pub cusps: Vec<Cusp>,
    /// Whether the outline touches itself from the outside, as at a slit.
    pub touches: bool,
    /// What lies in no region, then the regions.
    pub region_names: Vec<String>,
    pub hypotheses: Vec<String>,
    /// The tracks are in these coordinates, and the corners in the user's.
    pub scale: Scale,
}

/// Whether the derivative vanishes to 128 bits, the precision to which tangents are compared.
fn stops(curve: &Curve, end: f64) -> bool {
    let jet = curve.at(&Series::variable(BigInterval::around(end, 256), 2));
    let size = |order| jet[0].coefficient(order).range().mag().max(jet[1].coefficient(order).range().mag());
    let defined = jet.iter().all(|x| (1..=2).all(|order| x.coefficient(order).range().is_bounded()));
    defined && size(1) < size(2) * 0.5f64.powi(128)
}

impl Shape {
    pub fn prove(outline: &Outline) -> Result<Self> {
        let mut loops: Vec<Vec<Curve>> = Vec::new();
        for chain in outline.loops() {
            loops.push(curve::sides(chain, loops.iter().map(Vec::len).sum())?);
        }
        let simple = curve::prove_simple(&loops)?;
        let mut shape = Self {
            tracks: Vec::new(),
            corners: Vec::new(),
            cusps: simple.cusps.into_iter().filter(|cusp| cusp.outward).collect(),
            touches: simple.touches,
            region_names: vec![REST.into()],
            hypotheses: simple.notes,
            scale: Scale::default(),
        };
        for (number, (chain, curves)) in outline.loops().zip(loops).enumerate() {
            let (first, left) = (shape.corners.len(), simple.counterclockwise[number] == (number == 0));
            shape.corners.extend(chain.vertices.iter().cloned());
            for (side, curve) in curves.into_iter().enumerate() {
                let corners = [first + side, first + (side + 1) % chain.len()];
                shape.add(
                    curve,
                    corners,
                    [left, !left],
                    format!("side {}", first + side + 1),
                    chain.place(side),
                );
            }
        }
        shape.add_regions(outline)?;
        Ok(shape)
    }

    /// The same shape in other coordinates.
    pub fn scaled(mut self, scale: Scale) -> Result<Self> {
        if scale != Scale::default() {
            let frame = scale.frame()?;
            self.tracks.iter_mut().for_each(|track| track.curve = track.curve.placed(&frame));
        }
        Ok(Self { scale, ..self })
    }

    /// A point in the user's coordinates, for a message.
    pub fn describe(&self, point: [f64; 2]) -> String {
        near(self.scale.restore(point))
    }

    fn add(&mut self, curve: Curve, corners: [usize; 2], inside: [bool; 2], name: String, place: &str) {
        let stops = [0.0, 1.0].map(|end| stops(&curve, end));
        if stops.contains(&true) {
            self.hypotheses.push(format!(
                "The derivative of {name} vanishes at a vertex to 128 bits, and is taken to vanish exactly."
            ));
        }
        self.tracks.push(Track { curve, corners, inside, regions: 0, stops, name, place: place.into() });
    }

    fn add_regions(&mut self, outline: &Outline) -> Result<()> {
        if outline.regions.len() > MAX_REGIONS {
            return Err(Error::input(format!("a domain may have at most {MAX_REGIONS} regions")));
        }
        for (number, region) in outline.regions.iter().enumerate() {
            let chain = &region.boundary;
            let within = |error: Error| error.detail(format!("in the region `{}`", region.name));
            let curves = curve::sides(chain, 0).map_err(within)?;
            curve::prove_simple(std::slice::from_ref(&curves)).map_err(within)?;
            let corners: Vec<usize> = chain.vertices.iter().map(|vertex| self.corner(vertex)).collect();
            for (side, curve) in curves.into_iter().enumerate() {
                let ends = [corners[side], corners[(side + 1) % chain.len()]];
                let reversed = curve.reversed();
                let known = self.tracks.iter().position(|track| {
                    track.corners == ends && track.curve.is_reverse_of(&reversed)
                        || track.corners == [ends[1], ends[0]] && track.curve.is_reverse_of(&curve)
                });
                let track = known.unwrap_or(self.tracks.len());
                if known.is_none() {
                    let name = format!("side {} of the region `{}`", side + 1, region.name);
                    self.add(curve, ends, [true; 2], name, chain.place(side));
                } else if !curve.is_straight() && !self.hypotheses.contains(&curve::agreement_note()) {
                    self.hypotheses.push(curve::agreement_note());
                }
                self.tracks[track].regions ^= 1 << number;
            }
            self.region_names.push(region.name.clone());
        }
        Ok(())
    }

    /// The number of a vertex, which is added if it is new.
    fn corner(&mut self, vertex: &Point) -> usize {
        self.corners.iter().position(|known| known == vertex).unwrap_or_else(|| {
            self.corners.push(vertex.clone());
            self.corners.len() - 1
        })
    }

    /// The number of sides of the domain, with those of its holes.
    pub fn side_count(&self) -> usize {
        self.tracks.iter().take_while(|track| !track.is_interface()).count()
    }

    /// The vertex at the tip of a cusp.
    pub fn tip(&self, cusp: &Cusp) -> usize {
        self.tracks[cusp.sides[1]].corners[0]
    }
}
