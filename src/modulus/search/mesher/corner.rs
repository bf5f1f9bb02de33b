//! The neighbourhood of each vertex: a fan, or at a cusp a tail that no element reaches.

use std::f64::consts::{LN_10, PI};

use super::course::{Course, vector};
use super::point::{Point, Vector, cross, dot};
use crate::geometry::curve::plane::middle;
use crate::modulus::check::surface::{Path, Role, Surface};
use crate::modulus::witness::Fixed;
use crate::{Error, Result};

/// A fan reaches this part of the way to the next feature.
const REACH: f64 = 0.4;
/// A sharper corner ends in a tail, unless a fan fits it exactly.
const TAIL_ANGLE: f64 = 0.2;
/// [`Fixed`] coordinates serve between these radii.
pub(super) const RADII: [f64; 2] = [1e-25, 4e8];

pub(super) struct Corner {
    pub centre: Point,
    /// Negative at infinity.
    pub exponent: f64,
    pub radius: f64,
    pub is_tail: bool,
    /// The nodes round it, with the rest of the mesh on their left.
    pub rim: Vec<usize>,
}

impl Corner {
    pub fn is_infinite(&self) -> bool {
        self.exponent < 0.0
    }

    /// Where the rim meets the side that arrives (0) or leaves (1). Glued sides agree on it.
    pub fn stop(&self, courses: &[Course], sides: [usize; 2], which: usize) -> Fixed {
        let (course, tolerance) = (&courses[sides[which]], if self.is_tail { 1e-13 } else { 1e-3 });
        let end = course.shared_end(1 - which);
        course.shared(courses[course.leader].stop(end, self.centre, self.radius, tolerance))
    }

    /// Moves the cut along a channel until the solution has decayed by `lengths` widths.
    fn move_cut(&mut self, courses: &[Course], sides: [usize; 2], mut lengths: f64) {
        while lengths > 0.0 && (RADII[0]..RADII[1]).contains(&self.radius) {
            let [a, b] = [0, 1].map(|which| courses[sides[which]].at(self.stop(courses, sides, which)));
            let width = (a - b).norm();
            let step = width.min(0.1 * self.radius);
            self.radius += if self.is_infinite() { width } else { -step };
            lengths -= if self.is_infinite() || step == width { 1.0 } else { step / width };
        }
    }
}

pub(super) fn corners(surface: &Surface, courses: &[Course], digits: f64) -> Result<Vec<Corner>> {
    let mut members = vec![Vec::new(); surface.vertices.len()];
    surface.vertices.iter().enumerate().for_each(|(index, vertex)| members[vertex.class].push(index));
    let mut corners: Vec<Corner> = Vec::new();
    for (index, vertex) in surface.vertices.iter().enumerate() {
        corners.push(match corners.get(vertex.class) {
            Some(first) => Corner { rim: Vec::new(), ..*first },
            None => corner(surface, courses, &members[index], digits)?,
        });
    }
    Ok(corners)
}

/// `class` holds the vertices that are one point of the surface.
fn corner(surface: &Surface, courses: &[Course], class: &[usize], digits: f64) -> Result<Corner> {
    let first = &surface.vertices[class[0]];
    let openings = || class.iter().map(|&vertex| surface.vertices[vertex].opening.mid());
    let sides: Vec<_> = class.iter().filter_map(|&vertex| surface.vertices[vertex].sides).flatten().collect();
    let is_free = |&side: &usize| matches!(surface.sides[side].role, Role::Free(_));
    let is_curved = sides.iter().any(|&side| surface.sides[side].curved().is_some());
    let is_marked = surface.marks.iter().any(|mark| class.contains(mark));
    let sharpest = openings().fold(PI, f64::min);
    let is_tail = sharpest < TAIL_ANGLE && sides.iter().all(is_free) && (is_curved || first.at.is_none());
    let fail = |cause: &str| {
        surface.locate(Error::unproved(format!("vertex {} {cause}", surface.label(class[0]))), class[0])
    };
    if sharpest == 0.0 && !is_tail {
        return Err(fail("is a cusp at a glued side").help("cut the surface into sheets elsewhere"));
    }
    // In the power 1/exponent of the distance, the solution is a power series.
    let half_turn = if is_marked {
        0.5 * PI
    } else if sides.iter().any(is_free) {
        PI
    } else {
        2.0 * PI
    };
    let exponent = if is_tail { 1.0 } else { openings().sum::<f64>() / half_turn };
    let (centre, exponent, radius) = match &first.at {
        Some(at) => {
            let (centre, bend) =
                (Point::near_big(at), if is_tail { 0.15 } else { (sharpest / 6.0).min(0.15) });
            let is_near = |course: &&Course| {
                class.iter().any(|&vertex| surface.vertices[vertex].sheet == course.side.sheet)
            };
            let room = courses.iter().filter(is_near).fold(2.0, |room, course| {
                course.room(centre, bend, room, surface.sheets[course.side.sheet].touches)
            });
            if room.is_nan() || room < RADII[0] {
                return Err(fail("is too close to another part of the boundary"));
            }
            // Powers of two keep the nodes on the banks of a curved slit equal, or well apart.
            (centre, exponent, if is_curved { (REACH * room).log2().floor().exp2() } else { REACH * room })
        }
        None => {
            let (centre, extent) = far_field(courses, if is_tail { &[] } else { &sides });
            (centre, -exponent, extent / REACH)
        }
    };
    let mut corner = Corner { centre, exponent, radius, is_tail, rim: Vec::new() };
    if let (true, Some(sides)) = (is_tail, first.sides) {
        // Per width the energy falls by exp(−π) between unlike conditions, and twice as fast between like ones.
        corner.move_cut(courses, sides, (digits + 1.5) * LN_10 / if is_marked { PI } else { 2.0 * PI });
    }
    Ok(corner)
}

/// A centre that lies on the lines of these rays if it can, and the distance of all finite sides from it.
fn far_field(courses: &[Course], rays: &[usize]) -> (Point, f64) {
    let mut points: Vec<Vector> = Vec::new();
    for course in courses {
        match &course.side.path {
            Path::Ray(ray) => points.push(vector(middle(&ray.foot))),
            Path::Finite(_) => {
                points.extend(course.pieces.iter().flat_map(|piece| piece.ends).map(|end| end.rough))
            }
        }
    }
    let middle_of = |axis: fn(&Vector) -> f64| {
        let values = || points.iter().map(axis);
        values().fold(f64::INFINITY, f64::min).midpoint(values().fold(f64::NEG_INFINITY, f64::max))
    };
    let mut centre = Vector::new(middle_of(|z| z.re), middle_of(|z| z.im));
    let lines: Vec<_> = rays
        .iter()
        .filter_map(|&side| match &courses[side].side.path {
            Path::Ray(ray) => Some((vector(middle(&ray.foot)), vector(middle(&ray.direction)))),
            Path::Finite(_) => None,
        })
        .collect();
    if let Some(&(foot, direction)) = lines.first() {
        let crossings =
            lines.iter().map(|&(other, heading)| cross(other - foot, heading) / cross(direction, heading));
        let crossing =
            crossings.zip(&lines).find(|(s, line)| s.abs() < 50.0 && cross(direction, line.1).abs() > 1e-6);
        centre = foot + direction * crossing.map_or(dot(centre - foot, direction), |(s, _)| s);
    }
    let offset = lines.iter().map(|&(foot, heading)| cross(centre - foot, heading).abs()).fold(0.0, f64::max);
    (Point::near(centre), points.iter().map(|z| (z - centre).norm()).fold(4.0 * offset, f64::max))
}
