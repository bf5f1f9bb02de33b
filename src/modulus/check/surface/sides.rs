//! From the user's entries to exact sides in one frame.

use super::{Path, Ray, Role, Sheet, Side, Surface, Vertex};
use crate::arith::Interval;
use crate::expr::Expr;
use crate::geometry::curve::plane::{Frame, Precise, length, unit};
use crate::geometry::curve::{BITS, Curve, MAX_EXTRA_BITS, MAX_SIDES, located, precise, shortened};
use crate::geometry::outline::{self, Point};
use crate::modulus::problem::{Chain, Entry, Problem};
use crate::{Error, Result};

/// A vertex with the side that leaves it.
struct Corner<'a> {
    vertex: Site<'a>,
    shape: outline::Side,
    place: &'a str,
}

#[derive(Clone, Copy)]
enum Site<'a> {
    Finite(&'a Point),
    Infinite(&'a [Point; 2]),
}

/// The sides as they are written: not yet turned, glued or marked.
pub(super) fn read(problem: &Problem) -> Result<Surface> {
    let (sheets, vertices, sides, marks) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut surface = Surface { frame: Frame::around(&[]), sheets, vertices, sides, marks };
    for (index, sheet) in problem.sheets.iter().enumerate() {
        if problem.sheets[..index].iter().any(|other| other.name == sheet.name) {
            return Err(Error::input(format!("two sheets are called `{}`", sheet.name)));
        }
        surface.sheets.push(Sheet { name: sheet.name.clone(), loops: Vec::new(), touches: false });
        for chain in [&sheet.outline].into_iter().chain(&sheet.holes) {
            surface.add_loop(index, &corners(chain)?)?;
        }
    }
    if surface.sides.is_empty() {
        return Err(Error::input("the problem has no sheet"));
    }
    // The finite sides tell how many bits the feet of the rays need.
    let bits = |side: &Side| if let Path::Finite(curve) = &side.path { curve.bits() } else { BITS };
    let bits = surface.sides.iter().map(bits).fold(BITS, u32::max);
    for side in &mut surface.sides {
        if let Path::Ray(ray) = &mut side.path {
            ray.foot = ray.foot.each_ref().map(|x| shortened(x, bits));
        }
    }
    let samples = |side: &Side| match &side.path {
        Path::Finite(curve) => curve.samples(),
        Path::Ray(ray) => vec![ray.foot.clone()],
    };
    surface.frame = Frame::around(&surface.sides.iter().flat_map(samples).collect::<Vec<_>>());
    for side in &mut surface.sides {
        let start = match &mut side.path {
            Path::Finite(curve) => {
                **curve = curve.placed(&surface.frame);
                Some(curve.start())
            }
            Path::Ray(ray) => {
                ray.foot = surface.frame.place(&ray.foot);
                ray.outward.then(|| ray.foot.clone())
            }
        };
        let class = side.ends[0];
        surface.vertices.push(Vertex {
            sheet: side.sheet,
            at: start,
            sides: None,
            opening: Interval::ZERO,
            class,
        });
    }
    Ok(surface)
}

fn corners(chain: &Chain) -> Result<Vec<Corner<'_>>> {
    let mut corners: Vec<Corner> = Vec::new();
    for (index, entry) in chain.entries.iter().enumerate() {
        let place = chain.places.get(index).map_or("", String::as_str);
        let corner = |vertex| Corner { vertex, shape: outline::Side::Straight, place };
        let shape = match entry {
            Entry::Vertex(point) => {
                corners.push(corner(Site::Finite(point)));
                continue;
            }
            Entry::Infinity { infinity } => {
                corners.push(corner(Site::Infinite(infinity)));
                continue;
            }
            Entry::Arc { arc } => outline::Side::Arc { through: arc.clone() },
            Entry::Curve { curve: [x, y], t } => {
                outline::Side::Curve { x: Expr::parse(x, &["t"])?, y: Expr::parse(y, &["t"])?, t: t.clone() }
            }
        };
        match corners.last_mut() {
            Some(last) if last.shape == outline::Side::Straight => (last.shape, last.place) = (shape, place),
            _ => {
                return Err(located(
                    Error::input("a curved side must follow the vertex that it leaves"),
                    place,
                ));
            }
        }
    }
    if let [Corner { vertex: Site::Finite(first), .. }, .., Corner { vertex: Site::Finite(last), shape, .. }] =
        &corners[..]
        && first == last
        && *shape == outline::Side::Straight
    {
        corners.pop();
    }
    Ok(corners)
}

impl Surface {
    fn add_loop(&mut self, sheet: usize, corners: &[Corner]) -> Result<()> {
        let (first, count) = (self.sides.len(), corners.len());
        if count == 0 || first + count > MAX_SIDES {
            return Err(Error::input(format!(
                "an outline needs a side, and all may have {MAX_SIDES} together"
            )));
        }
        let start = self.sheets[sheet].loops.first().map_or(first, |outline| outline.start);
        self.sheets[sheet].loops.push(first..first + count);
        for (index, corner) in corners.iter().enumerate() {
            let next = (index + 1) % count;
            let path = path(corner, corners[next].vertex).map_err(|error| {
                let name = &self.sheets[sheet].name;
                let of = if name.is_empty() { String::new() } else { format!(" of the sheet `{name}`") };
                located(error.detail(format!("this is side {}{of}", first + index - start + 1)), corner.place)
            })?;
            let (ends, place) = ([first + index, first + next], corner.place.into());
            self.sides.push(Side { sheet, ends, path, role: Role::Free(0), place });
        }
        Ok(())
    }
}

fn path(corner: &Corner, end: Site) -> Result<Path> {
    let (foot, direction, outward) = match (corner.vertex, end) {
        (Site::Finite(from), Site::Finite(to)) => {
            return Ok(Path::Finite(Curve::new(from, to, &corner.shape)?.into()));
        }
        (Site::Finite(foot), Site::Infinite([direction, _])) => (foot, direction, true),
        (Site::Infinite([_, direction]), Site::Finite(foot)) => (foot, direction, false),
        (Site::Infinite(_), Site::Infinite(_)) => {
            return Err(
                Error::input("a side runs from infinity to infinity").help("put a vertex on the line")
            );
        }
    };
    if corner.shape != outline::Side::Straight {
        return Err(Error::input("a side that reaches infinity must be straight"));
    }
    let direction: Precise = precise(direction, BITS);
    if !length(&direction).is_positive() {
        return Err(Error::input("the direction of the ray is zero"));
    }
    Ok(Path::Ray(
        Ray { foot: precise(foot, BITS + MAX_EXTRA_BITS), direction: unit(&direction), outward }.into(),
    ))
}
