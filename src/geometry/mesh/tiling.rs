//! A mesh that is proved to tile its domain.

use std::ops::Deref;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::layout::Vertices;
use super::{Layout, Mesh, Shape, square};
use crate::arith::{Ball, BigInterval, Interval};
use crate::certificate::Indices;
use crate::geometry::Domain;
use crate::{Error, Result};

/// The most refinements of one mesh.
const MAX_STEPS: usize = 1000;

/// What a certificate needs, beside the domain, to rebuild a mesh.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Recipe {
    /// The first mesh of an outline. A square and a mesh file have their own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    layout: Option<Layout>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    refinements: Vec<Step>,
}

impl From<Layout> for Recipe {
    fn from(layout: Layout) -> Self {
        Self { layout: Some(layout), refinements: Vec::new() }
    }
}

/// What a problem says of its mesh: bisection to a size, then uniform refinements, then perhaps any others.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub size: Option<f64>,
    pub uniform: u32,
    pub is_adaptive: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Step {
    Uniform,
    /// The marked triangles.
    Bisect(Indices),
}

/// How the first mesh relates to the user's input.
#[derive(Debug)]
enum Source {
    Square,
    Polygon { vertices: Vertices },
    File { nodes: Vec<u32>, node_count: usize, element_numbers: Indices },
}

/// Triangles of positive area that cover a domain once, and meet in whole edges or at nodes.
///
/// See `proofs/tiling.md`.
#[derive(Clone, Debug)]
pub(crate) struct Tiling {
    mesh: Mesh,
    shape: Shape,
    source: Arc<Source>,
    recipe: Recipe,
}

impl Deref for Tiling {
    type Target = Mesh;
    #[inline]
    fn deref(&self) -> &Mesh {
        &self.mesh
    }
}

impl Tiling {
    /// As [`Self::prove`], but the refinements must be those of the plan, and no more than `most_triangles` may result.
    pub fn prove_planned(
        domain: &Domain,
        recipe: &Recipe,
        plan: Plan,
        most_triangles: usize,
    ) -> Result<Self> {
        let too_many = || Error::refused("the mesh has more triangles than the witness describes");
        if matches!(domain, Domain::Square(n) if (*n as usize).saturating_pow(2).saturating_mul(2) > most_triangles)
        {
            return Err(too_many());
        }
        let (mut tiling, mut steps) = (Self::unrefined(domain, recipe)?, recipe.refinements.iter());
        let (mut size, mut uniform) = (plan.size, plan.uniform);
        loop {
            let too_long = size.and_then(|size| tiling.halving(size));
            size = size.filter(|_| too_long.is_some());
            let planned = too_long.or_else(|| {
                uniform = uniform.checked_sub(1)?;
                Some(Step::Uniform)
            });
            let step = match (steps.next(), planned) {
                (None, None) => return Ok(tiling),
                (Some(step), Some(planned)) if *step == planned => planned,
                (Some(step), None) if plan.is_adaptive => step.clone(),
                _ => return Err(Error::refused("the mesh is not refined as the options of the problem say")),
            };
            if tiling.triangles.len() * if step == Step::Uniform { 4 } else { 1 } > most_triangles {
                return Err(too_many());
            }
            tiling = tiling.apply(step)?;
        }
    }

    /// Trusts nothing in the recipe.
    pub fn prove(domain: &Domain, recipe: &Recipe) -> Result<Self> {
        let first = Self::unrefined(domain, recipe)?;
        recipe.refinements.iter().try_fold(first, |tiling, step| tiling.apply(step.clone()))
    }

    /// The bisection of the triangles with an edge longer than `size`, by operations that round alike everywhere.
    fn halving(&self, size: f64) -> Option<Step> {
        let square = |part: Ball| (part.mid() / size) * (part.mid() / size);
        let too_long =
            |&triangle: &u32| self.sides(triangle as usize).iter().any(|&[x, y]| square(x) + square(y) > 1.0);
        let marked: Vec<u32> = (0..self.triangles.len() as u32).filter(too_long).collect();
        (!marked.is_empty()).then_some(Step::Bisect(Indices(marked)))
    }

    /// Bisects until no edge is longer than `size`.
    pub fn reduce_to(mut self, size: f64) -> Result<Self> {
        while let Some(step) = self.halving(size) {
            self = self.apply(step)?;
        }
        Ok(self)
    }

    fn unrefined(domain: &Domain, recipe: &Recipe) -> Result<Self> {
        let (mesh, shape, source) = match (domain, &recipe.layout) {
            (Domain::Square(n), None) => {
                square::tile(*n).map(|(mesh, shape)| (mesh, shape, Source::Square))?
            }
            (Domain::Outline(outline), Some(layout)) if outline.is_polygon() => {
                let (mesh, shape, vertices) = layout.tile(outline)?;
                (mesh, shape, Source::Polygon { vertices })
            }
            (Domain::Mesh(file), None) => {
                let (mesh, shape, nodes) = file.tile()?;
                let (node_count, element_numbers) = (file.points.len() / 2, file.element_numbers.clone());
                (mesh, shape, Source::File { nodes, node_count, element_numbers })
            }
            _ => return Err(Error::refused("the mesh is for another kind of domain")),
        };
        let first = Recipe { layout: recipe.layout.clone(), refinements: Vec::new() };
        Ok(Self { mesh, shape, source: Arc::new(source), recipe: first })
    }

    /// Bisects the marked triangles, or quarters all. Old nodes keep their numbers.
    pub fn refine(&self, marked: Option<&[bool]>) -> Result<Self> {
        let numbers =
            |marked: &[bool]| (0..).zip(marked).filter_map(|(index, &mark)| mark.then_some(index)).collect();
        self.apply(marked.map_or(Step::Uniform, |marked| Step::Bisect(Indices(numbers(marked)))))
    }

    fn apply(&self, step: Step) -> Result<Self> {
        if self.recipe.refinements.len() >= MAX_STEPS {
            return Err(Error::input(format!("a mesh can be refined at most {MAX_STEPS} times")));
        }
        let mesh = match &step {
            Step::Uniform => self.mesh.quarter()?,
            Step::Bisect(marked) if marked.iter().all(|&t| (t as usize) < self.triangles.len()) => {
                self.mesh.bisect(marked)?
            }
            Step::Bisect(_) => return Err(Error::refused("a refinement marks an unknown triangle")),
        };
        let mut recipe = self.recipe.clone();
        recipe.refinements.push(step);
        Ok(Self { mesh, shape: self.shape.clone(), source: self.source.clone(), recipe })
    }

    pub fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    /// The triangles come in runs of this many congruent ones, since the four quarters of a triangle are congruent.
    pub fn congruent_run(&self) -> usize {
        let steps = &self.recipe.refinements;
        match steps.iter().rev().take_while(|step| matches!(step, Step::Uniform)).count() {
            all if all == steps.len() && matches!(*self.source, Source::Square) => self.triangles.len(),
            quarterings => 1 << (2 * quarterings),
        }
    }

    /// Whether the domain is proved convex.
    pub fn is_convex(&self) -> bool {
        self.shape.convex
    }

    pub fn area(&self) -> Interval {
        self.shape.area
    }

    /// What the user should know about how the input was read.
    pub fn notes(&self) -> Vec<String> {
        self.shape.notes.clone()
    }

    /// The sentence for a certificate.
    pub fn hypothesis(&self) -> String {
        let domain = match *self.source {
            Source::Square => "the unit square",
            Source::Polygon { .. } => "the polygon",
            Source::File { .. } => "the union of the given triangles",
        };
        format!(
            "The {} triangles tile {domain}, with no overlap, hanging node or zero area.",
            self.triangles.len()
        )
    }

    /// Encloses a node; to any precision if it is a vertex of the outline or a node of the file.
    pub fn precise_point(&self, node: u32, bits: u32) -> [BigInterval; 2] {
        if let Source::Polygon { vertices } = &*self.source
            && let Ok(index) = vertices.binary_search_by_key(&node, |vertex| vertex.0)
        {
            return vertices[index].1.each_ref().map(|coordinate| coordinate.big(bits));
        }
        [0, 1].map(|axis| {
            let local = BigInterval::from_interval(self.points[node as usize][axis].interval(), bits);
            local + BigInterval::around(self.origin[axis], bits)
        })
    }

    /// For an unrefined mesh file: the position of each node in it, and its count of nodes, used or not.
    pub fn file_nodes(&self) -> Option<(&[u32], usize)> {
        match &*self.source {
            Source::File { nodes, node_count, .. } if self.recipe.refinements.is_empty() => {
                Some((nodes, *node_count))
            }
            _ => None,
        }
    }

    /// The number in the user's file, or else counted from 1.
    pub fn element_number(&self, triangle: usize) -> u32 {
        match &*self.source {
            Source::File { element_numbers, .. } if self.recipe.refinements.is_empty() => {
                element_numbers.get(triangle)
            }
            _ => None,
        }
        .map_or(triangle as u32 + 1, |&number| number)
    }
}
