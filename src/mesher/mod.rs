//! Finds a mesh of a polygon in floating point. [`Tiling`] then proves that it is one.

pub(crate) mod delaunay;
mod layout;

use crate::geometry::Domain;
use crate::geometry::mesh::{MAX_TRIANGLES, Recipe, Tiling};
use crate::geometry::outline::Outline;
use crate::geometry::polygon::Polygon;
use crate::{Error, Result};
use delaunay::Quality;

/// Without a size, no triangle covers more than this part of the polygon.
pub(crate) const COARSE: f64 = 1.0 / 128.0;
/// The largest area, in squares of the size, that leaves few edges longer than the size.
const AREA_PER_SIZE: f64 = 0.25;

/// A proved mesh of a domain with straight sides, with no edge longer than `size`.
pub(crate) fn mesh(domain: &Domain, size: Option<f64>) -> Result<Tiling> {
    if size.is_some_and(|size| !(size > 0.0 && size.is_finite())) {
        return Err(Error::input("the size of the elements must be positive"));
    }
    let tiling = match domain {
        Domain::Outline(outline) => mesh_polygon(domain, outline, size)?,
        _ => Tiling::prove(domain, &Recipe::default())?,
    };
    let Some(size) = size else { return Ok(tiling) };
    part_of_area(tiling.area().mid(), size)?;
    tiling.reduce_to(size)
}

/// Refuses uniform refinements that would pass the limit, before any is made.
pub(crate) fn check_refinements(triangles: usize, refinements: u32) -> Result<()> {
    if triangles.saturating_mul(4usize.saturating_pow(refinements)) <= MAX_TRIANGLES {
        return Ok(());
    }
    Err(Error::input(format!("the refined mesh would have more than {MAX_TRIANGLES} triangles"))
        .at("--refine"))
}

/// The part of the domain that one triangle may cover.
pub(crate) fn part_of_area(area: f64, size: f64) -> Result<f64> {
    let part = AREA_PER_SIZE * (size / area.sqrt()).powi(2);
    if part * (MAX_TRIANGLES as f64) < 2.0 {
        return Err(Error::input(format!(
            "elements of size {size:e} would number more than {MAX_TRIANGLES}"
        )));
    }
    Ok(part)
}

fn mesh_polygon(domain: &Domain, outline: &Outline, size: Option<f64>) -> Result<Tiling> {
    if !outline.is_polygon() {
        return Err(Error::input("this needs an outline with straight sides and no regions"));
    }
    let polygon = Polygon::prove(outline)?;
    let part = size.map_or(Ok(COARSE), |size| part_of_area(polygon.area.mid(), size))?;
    // New nodes may come too close to a feature near the resolution of doubles. Then do without them.
    let attempt = |quality| Tiling::prove(domain, &layout::find(outline, &polygon, quality)?.into()).ok();
    [Quality::Angles { part }, Quality::Areas { part }, Quality::Any]
        .into_iter()
        .find_map(attempt)
        .ok_or_else(|| {
            Error::unproved("no mesh of the polygon was found").detail(
                "its smallest features are too fine for doubles, which resolve about 1e-15 of its size",
            )
        })
}

#[cfg(test)]
mod tests;
