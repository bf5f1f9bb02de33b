//! The coefficient k = diag(k₁, k₂) on each triangle, proved positive.

use std::sync::Arc;

use rayon::prelude::*;

use super::element::{dot, sum};
use super::projection::Projection;
use super::quadrature::{self, Near};
use super::units::Unit;
use crate::arith::{Ball, Interval};
use crate::expr::Expr;
use crate::geometry::mesh::{Mesh, NONE};
use crate::poisson::problem::{Coefficient, Function, near};
use crate::{Error, Result};

/// One entry of k or of k⁻¹ on one triangle.
#[derive(Clone, Copy)]
pub(crate) enum Weight<'a> {
    Constant(Ball),
    Varying(&'a Projection),
}

pub(crate) struct Weights<'a> {
    pub direct: [Weight<'a>; 2],
    pub inverse: [Weight<'a>; 2],
}

/// One entry of k, then its reciprocal, on one region.
#[derive(Clone)]
enum Entry {
    Constant([Ball; 2]),
    Varying(Arc<[Vec<Projection>; 2]>),
}

pub(crate) struct Conductivity {
    materials: Vec<[Entry; 2]>,
    /// For each triangle, its material and its place among the triangles of that. Empty if there is one material.
    places: Vec<[u32; 2]>,
    /// The value of k, if it is one number everywhere and in both directions.
    pub uniform: Option<Interval>,
}

impl Weight<'_> {
    #[inline]
    pub fn mean(self) -> Ball {
        match self {
            Self::Constant(value) => value,
            Self::Varying(projection) => projection.mean(),
        }
    }

    /// An upper bound of the values.
    #[inline]
    pub fn most(self) -> f64 {
        match self {
            Self::Constant(value) => value.mag(),
            Self::Varying(projection) => projection.range.hi(),
        }
    }

    /// Twelve times the mean of the product with two linear functions, given at the corners.
    #[inline]
    pub fn form(self, p: [Ball; 3], q: [Ball; 3]) -> Ball {
        match self {
            Self::Constant(value) => value * (dot(p, q) + sum(p) * sum(q)),
            Self::Varying(projection) => Self::varying_form(projection, p, q),
        }
    }

    /// pq = Σ pᵢqᵢ λᵢ − Σ (pⱼ − pₖ)(qⱼ − qₖ) λⱼλₖ.
    fn varying_form(projection: &Projection, p: [Ball; 3], q: [Ball; 3]) -> Ball {
        let term = |i: usize| {
            let (j, k) = ((i + 1) % 3, (i + 2) % 3);
            p[i] * q[i] * projection.load(i) * 12.0
                - (p[j] - p[k]) * (q[j] - q[k]) * projection.load(3 + i) * 3.0
        };
        term(0) + term(1) + term(2)
    }
}

impl Entry {
    fn enclose(k: &Function, mesh: &Mesh, cells: &[u32], unit: Unit, relative: f64) -> Result<Self> {
        let failure = |place: Near| {
            k.blame(Error::input(format!("k is not proved positive and bounded near {}", near(place))), "k =")
        };
        let function = unit.reduce_function(&k.expr)?;
        if let Some(value) = function.constant() {
            return if value.lo() > 0.0 && value.is_bounded() && value.recip().is_bounded() {
                Ok(Self::Constant([value.into(), value.recip().into()]))
            } else {
                Err(Error::input(format!("k must be positive, and {} is not proved to be", k.excerpt()))
                    .at(&k.place))
            };
        }
        let corners = |cell: u32| mesh.corners(cell as usize);
        let project = |function: &Expr| {
            quadrature::project(function, cells.len(), |index| corners(cells[index]), relative)
                .map_err(failure)
        };
        let mut direct = project(&function)?;
        for (projections, cells) in direct.chunks_mut(1 << 10).zip(cells.chunks(1 << 10)) {
            let narrow = |(projection, &cell): (&mut Projection, &u32)| {
                let is_narrow = projection.range.hi() < 1.25 * projection.range.lo();
                if !is_narrow {
                    projection.range =
                        projection.range.intersect(quadrature::positive_range(&function, corners(cell))?);
                }
                Ok(())
            };
            let found: Vec<Result<(), Near>> = projections.par_iter_mut().zip(cells).map(narrow).collect();
            found.into_iter().collect::<Result<(), Near>>().map_err(failure)?;
        }
        let reciprocal = Expr::parse("1/k", &["k"])?.substitute(std::slice::from_ref(&function));
        let mut inverse = project(&reciprocal)?;
        inverse.iter_mut().zip(&direct).for_each(|(inverse, direct)| inverse.range = direct.range.recip());
        Ok(Self::Varying(Arc::new([direct, inverse])))
    }
}

impl Conductivity {
    pub(super) fn enclose(k: &Coefficient, mesh: &Mesh, unit: Unit, relative: f64) -> Result<Self> {
        let count = mesh.triangles().len();
        let (functions, places) = match k {
            Coefficient::Everywhere(pair) => (vec![pair], Vec::new()),
            Coefficient::Regions(table) => {
                (table.iter().map(|(_, pair)| pair).collect(), Self::locate(k, table, mesh)?)
            }
        };
        let mut cells = vec![Vec::new(); functions.len()];
        (0..count)
            .for_each(|cell| cells[places.get(cell).map_or(0, |place| place[0] as usize)].push(cell as u32));
        let material = |(pair, cells): (&&[Function; 2], &Vec<u32>)| {
            let first = Entry::enclose(&pair[0], mesh, cells, unit, relative)?;
            let second = if pair[0].expr == pair[1].expr {
                first.clone()
            } else {
                Entry::enclose(&pair[1], mesh, cells, unit, relative)?
            };
            Ok([first, second])
        };
        let materials = functions.iter().zip(&cells).map(material).collect::<Result<_>>()?;
        let first = functions.first().map(|pair| &pair[0]);
        let uniform = first
            .filter(|first| functions.iter().copied().flatten().all(|k| k.expr == first.expr))
            .and_then(Function::constant)
            .map(|value| unit.reduce(value));
        Ok(Self { materials, places, uniform })
    }

    /// Gives each triangle the one entry of the table that names a region of it.
    fn locate(whole: &Coefficient, table: &[(String, [Function; 2])], mesh: &Mesh) -> Result<Vec<[u32; 2]>> {
        let labels = || mesh.regions().iter().map(|region| region.label());
        let mut places = vec![[NONE, 0]; mesh.triangles().len()];
        for (material, (name, [k, _])) in table.iter().enumerate() {
            let named: Vec<_> = mesh.regions().iter().filter(|region| region.is_called(name)).collect();
            if mesh.regions().is_empty() {
                return Err(Error::input("k is given by region, but the domain has no regions").at(&k.place));
            } else if named.is_empty() {
                return Err(Error::unknown("region", name, labels()).at(&k.place));
            }
            for &cell in named.iter().flat_map(|region| &region.members) {
                let earlier = std::mem::replace(&mut places[cell as usize][0], material as u32);
                if earlier != NONE && earlier != material as u32 {
                    return Err(Error::input(format!(
                        "the regions `{}` and `{name}` overlap, and both give k",
                        table[earlier as usize].0
                    ))
                    .at(&k.place));
                }
            }
        }
        let mut counts = vec![0; table.len()];
        for (cell, place) in places.iter_mut().enumerate() {
            let Some(count) = counts.get_mut(place[0] as usize) else {
                let region = mesh.regions().iter().find(|region| region.members.contains(&(cell as u32)));
                let part = region.map_or("triangles outside every region".into(), |region| {
                    format!("the region `{}`", region.label())
                });
                return Err(whole.missing(&part));
            };
            place[1] = *count;
            *count += 1;
        }
        Ok(places)
    }

    #[inline(always)]
    pub fn on(&self, triangle: usize) -> Weights<'_> {
        let [material, place] =
            self.places.get(triangle).map_or([0, triangle], |place| place.map(|index| index as usize));
        let weight = |axis: usize, which: usize| match &self.materials[material][axis] {
            Entry::Constant(values) => Weight::Constant(values[which]),
            Entry::Varying(projections) => Weight::Varying(&projections[which][place]),
        };
        Weights { direct: [weight(0, 0), weight(1, 0)], inverse: [weight(0, 1), weight(1, 1)] }
    }

    /// The place of a triangle's region in the table of k.
    pub fn material(&self, triangle: usize) -> usize {
        self.places.get(triangle).map_or(0, |place| place[0] as usize)
    }

    pub fn is_constant_on_triangles(&self) -> bool {
        self.materials.iter().flatten().all(|entry| matches!(entry, Entry::Constant(_)))
    }
}
