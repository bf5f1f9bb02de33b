//! Finds and refines meshes of curved outlines in floating point. [`Tiling`] proves that they are ones.

mod draft;
mod first;
mod layers;
mod refine;

use std::sync::Arc;

use super::check::{Shape, Tiling, Topology};
use super::witness::Layout;
use crate::geometry::outline::Outline;
use crate::{Error, Result};
use draft::{Draft, distance};
use refine::Cut;

/// What is left of the element at a cusp after a refinement. Its error falls slower than that of the others.
const TIP_RATIO: f64 = 0.4;

/// A mesh with the sides that it follows.
#[derive(Clone)]
pub(crate) struct Mesh {
    pub shape: Arc<Shape>,
    pub layout: Arc<Layout>,
}

impl Mesh {
    /// With no chord longer than `size`.
    pub fn new(outline: &Outline, size: Option<f64>) -> Result<Self> {
        Self::of_shape(Shape::prove(outline)?, size)
    }

    /// The same, with `size` in the coordinates of the shape.
    pub fn of_shape(shape: Shape, size: Option<f64>) -> Result<Self> {
        if size.is_some_and(|size| !(size > 0.0 && size.is_finite())) {
            return Err(Error::input("the size of the elements must be positive"));
        }
        let mut mesh = Self { layout: Arc::new(first::find(&shape, size)?), shape: Arc::new(shape) };
        loop {
            let too_long = |cell| size.is_some_and(|size| mesh.edge_lengths(cell)[2] > size);
            let marked: Vec<bool> = (0..mesh.len()).map(too_long).collect();
            if !marked.contains(&true) {
                return Ok(mesh);
            }
            mesh.cut(&marked, Cut::Longest)?;
        }
    }

    pub fn len(&self) -> usize {
        self.layout.triangles().len()
    }

    /// The chords of a cell, from the shortest to the longest.
    pub fn edge_lengths(&self, cell: usize) -> [f64; 3] {
        let [a, b, c] = self.layout.triangles()[cell].map(|node| self.layout.points()[node as usize]);
        let mut lengths = [distance(a, b), distance(b, c), distance(c, a)];
        lengths.sort_by(f64::total_cmp);
        lengths
    }

    /// Cuts the marked cells, or all, into four. New nodes of a side lie on it.
    pub fn refine(&mut self, marked: Option<&[bool]>) -> Result<()> {
        match marked {
            Some(marked) => self.cut(marked, Cut::Bisections),
            None => self.cut(&vec![true; self.len()], Cut::Similar),
        }
    }

    fn cut(&mut self, marked: &[bool], cut: Cut) -> Result<()> {
        if !self.shape.cusps.is_empty() {
            // The edges of a tip are never cut, so it also gives way when its neighbour is marked.
            let topology = Topology::prove(&self.shape, &self.layout)?;
            let is_due = |&cell: &usize| {
                let neighbour = topology.across(cell, topology.cell_edges[cell][0]);
                marked[cell] || neighbour.is_some_and(|other| marked[other])
            };
            let tips =
                (0..self.len()).filter(|&cell| topology.cusp(&self.shape, &self.layout, cell).is_some());
            self.shorten(&tips.filter(is_due).collect::<Vec<_>>())?;
        }
        let is_marked = |cell: usize| marked.get(cell).copied().unwrap_or(cut == Cut::Similar);
        self.layout = Arc::new(refine::refine(&self.shape, &self.layout, is_marked, cut)?);
        Ok(())
    }

    /// Shortens the cells at cusps for quadratic elements, whose accuracy they lack, as far as doubles allow.
    pub fn sharpen(&mut self) -> Result<()> {
        if !self.shape.cusps.is_empty() {
            let topology = Topology::prove(&self.shape, &self.layout)?;
            let is_tip = |&cell: &usize| topology.cusp(&self.shape, &self.layout, cell).is_some();
            let (tips, mut finer): (Vec<_>, _) = ((0..self.len()).filter(is_tip).collect(), self.clone());
            if finer.shorten(&tips).is_ok() && finer.shorten(&tips).is_ok() && finer.tiling().is_ok() {
                *self = finer;
            }
        }
        Ok(())
    }

    /// Replaces the given cells at cusps by shorter ones, and appends the layers in between.
    pub fn shorten(&mut self, tips: &[usize]) -> Result<()> {
        let mut draft = Draft::from_layout(&self.shape, &self.layout);
        for &cell in tips {
            layers::shorten(&mut draft, cell, TIP_RATIO)?;
        }
        self.layout = Arc::new(draft.finish());
        Ok(())
    }

    pub fn tiling(&self) -> Result<Tiling<'_>> {
        Tiling::prove(&self.shape, &self.layout).map_err(|error| error.with_kind(crate::ErrorKind::Unproved))
    }
}
