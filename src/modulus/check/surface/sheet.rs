//! The proof that the sides of one sheet bound a domain of the sphere. See `proofs/curves.md`.

use std::ops::Range;

use super::{Path, Ray, Surface, Vertex};
use crate::arith::{BigInterval, Interval, Real, Ring};
use crate::geometry::curve::plane::{Precise, aligned, along, angle, cross, dot, minus, ranges, vanishes};
use crate::geometry::curve::{Boundary, Contact, Curve, is_counterclockwise, opening, surrounds, turning};
use crate::{Error, Result};

/// Rays are compared as two segments, which end this far from the foot.
const RAY_STOPS: [f64; 2] = [16.0, (1u128 << 100) as f64];

/// Rays at a larger angle can meet only before the last stop, since their feet are less than 4 apart.
const LEAST_SINE: f64 = 4.0 / RAY_STOPS[1];
/// Loops are compared pair by pair.
const MAX_HOLES: usize = 32;

impl Ray {
    fn segments(&self) -> Vec<Curve> {
        let [near, far] = RAY_STOPS.map(|stop| along(&self.foot, &self.foot[0].lift(stop), &self.direction));
        if self.outward {
            vec![Curve::between(self.foot.clone(), near.clone()), Curve::between(near, far)]
        } else {
            vec![Curve::between(far, near.clone()), Curve::between(near, self.foot.clone())]
        }
    }

    /// Whether `other`, which is parallel, runs strictly on its left.
    fn has_on_left(&self, other: &Self) -> bool {
        let offset = cross(&self.direction, &minus(&other.foot, &self.foot));
        offset.is_positive() && !vanishes(&offset)
    }

    /// The angle in [0, 2π] counterclockwise to another ray, far away.
    fn opening(&self, other: &Self) -> BigInterval {
        let pi = BigInterval::pi(self.direction[0].bits());
        if aligned(&self.direction, &other.direction) {
            return &pi * &pi.lift(if self.has_on_left(other) { 0.0 } else { 2.0 });
        }
        angle(&self.direction.clone().map(|x| -x), &other.direction) + pi
    }
}

impl Surface {
    /// Turns the loops so that the sheet is on their left, and proves that they do not cross.
    pub(super) fn prove_sheet(&mut self, sheet: usize, exterior: bool) -> Result<()> {
        let loops = self.sheets[sheet].loops.clone();
        let unbounded = self.rays(loops[0].clone()).next().is_some();
        if let Some(hole) = loops.get(MAX_HOLES + 1) {
            let error =
                Error::input(format!("a sheet may have at most {MAX_HOLES} holes, and a ring has one"));
            return Err(self.locate(error, hole.start));
        }
        for (number, span) in loops.iter().enumerate() {
            if let Some((side, _)) = self.rays(span.clone()).find(|_| number > 0) {
                return Err(
                    self.locate(Error::input("only the outline may reach infinity, not a hole"), side)
                );
            }
            let positive =
                if number == 0 && unbounded { Some(true) } else { is_counterclockwise(&self.curves(span)) };
            let encloses = number == 0 && !exterior;
            match positive {
                Some(positive) => self.orient(span.clone(), positive != encloses),
                None => self.orient_slits(span, encloses)?,
            }
        }
        self.prove_rays_part(&loops[0])?;
        let contact = self.prove_uncrossed(loops[0].start..loops[loops.len() - 1].end)?;
        self.sheets[sheet].touches = contact != Contact::Nowhere;
        for vertex in loops.iter().cloned().flatten() {
            self.vertices[vertex].opening = self.prove_opening(vertex, &loops[0])?.range();
        }
        self.prove_holes_inside(&loops, exterior && !unbounded)?;
        if exterior && !unbounded {
            let class = self.vertices.len();
            self.vertices.push(Vertex { sheet, at: None, sides: None, opening: Interval::PI * 2.0, class });
        }
        Ok(())
    }

    /// Turns a loop whose area has no known sign, which must be a tree of slits.
    fn orient_slits(&mut self, span: &Range<usize>, encloses: bool) -> Result<()> {
        self.orient(span.clone(), false);
        // At a fork only one sense keeps the outside on its left.
        let contact = self.prove_uncrossed(span.clone()).or_else(|error| {
            self.orient(span.clone(), true);
            self.prove_uncrossed(span.clone()).map_err(|_| error)
        })?;
        let error = match contact {
            Contact::Everywhere if !encloses => return Ok(()),
            Contact::Everywhere => {
                Error::input("the outline encloses no area").help("the outside of a slit needs --exterior")
            }
            _ => {
                Error::unproved(format!("the loop of side {} is too thin to orient", self.label(span.start)))
            }
        };
        Err(self.locate(error, span.start))
    }

    /// Proves that no two rays meet beyond the segments that stand for them.
    fn prove_rays_part(&self, outline: &Range<usize>) -> Result<()> {
        let rays: Vec<_> =
            self.rays(outline.clone()).map(|(side, ray)| (side, ray, ranges(&ray.direction))).collect();
        for (index, (side, ray, rough)) in rays.iter().enumerate() {
            for (other, second, _) in rays[..index].iter().filter(|(.., other)| dot(rough, other).hi() > 0.5)
            {
                let sine = cross(&ray.direction, &second.direction).range();
                if sine.mig() < LEAST_SINE && !aligned(&ray.direction, &second.direction) {
                    let [first, second] = [*other, *side].map(|side| self.label(side));
                    let error = Error::unproved(format!(
                        "the rays {first} and {second} are nearly but not quite parallel"
                    ));
                    return Err(self.locate(error, *side));
                }
            }
        }
        Ok(())
    }

    /// Whether two rays of an outline are taken to have one direction.
    pub(super) fn has_parallel_rays(&self, outline: &Range<usize>) -> bool {
        let rays: Vec<_> = self.rays(outline.clone()).map(|(_, ray)| (ray, ranges(&ray.direction))).collect();
        rays.iter().enumerate().any(|(index, (ray, rough))| {
            let mut near = rays[..index].iter().filter(|(_, other)| cross(rough, other).mig() < 1e-30);
            near.any(|(other, _)| aligned(&ray.direction, &other.direction))
        })
    }

    fn rays(&self, span: Range<usize>) -> impl Iterator<Item = (usize, &Ray)> {
        span.filter_map(|side| match &self.sides[side].path {
            Path::Ray(ray) => Some((side, &**ray)),
            Path::Finite(_) => None,
        })
    }

    fn curves(&self, span: &Range<usize>) -> Vec<Curve> {
        let curves = |side: usize| match &self.sides[side].path {
            Path::Finite(curve) => vec![(**curve).clone()],
            Path::Ray(ray) => ray.segments(),
        };
        span.clone().flat_map(curves).collect()
    }

    fn orient(&mut self, span: Range<usize>, reverse: bool) {
        for index in span {
            if reverse {
                self.sides[index].reverse();
            }
            for (end, vertex) in self.sides[index].ends.into_iter().enumerate() {
                self.vertices[vertex].sides.get_or_insert([index; 2])[1 - end] = index;
            }
        }
    }

    /// The side of the same sheet that starts where this one ends.
    pub(super) fn following(&self, side: usize) -> usize {
        self.vertices[self.sides[side].ends[1]].sides.map_or(side, |[_, next]| next)
    }

    fn prove_uncrossed(&self, span: Range<usize>) -> Result<Contact> {
        let parts = |side: usize| if matches!(self.sides[side].path, Path::Ray(_)) { 2 } else { 1 };
        let owners: Vec<_> = span.clone().flat_map(|side| std::iter::repeat_n(side, parts(side))).collect();
        let next = |(part, &side): (usize, &usize)| {
            if owners.get(part + 1) == Some(&side) {
                return Some(part + 1);
            }
            self.vertices[self.sides[side].ends[1]].at.as_ref()?;
            Some(owners.partition_point(|&other| other < self.following(side)))
        };
        let boundary = Boundary {
            sides: &self.curves(&span),
            next: &owners.iter().enumerate().map(next).collect::<Vec<_>>(),
            frame: &self.frame,
            name: &|part| format!("side {}", self.label(owners[part])),
            place: &|part| self.sides[owners[part]].place.clone(),
            is_turned: &|part| self.sides[owners[part]].ends[0] != owners[part],
        };
        boundary.prove_uncrossed()
    }

    /// The angle at a vertex. At infinity no other ray of the outline may run inside it.
    fn prove_opening(&self, vertex: usize, outline: &Range<usize>) -> Result<BigInterval> {
        let [before, after] = self.vertices[vertex].sides.unwrap_or([vertex; 2]);
        let name = self.label(vertex);
        if let (None, Path::Ray(out), Path::Ray(back)) =
            (&self.vertices[vertex].at, &self.sides[before].path, &self.sides[after].path)
        {
            let opening = out.opening(back);
            for (side, ray) in self.rays(outline.clone()).filter(|(side, _)| ![before, after].contains(side))
            {
                let excess = out.opening(ray) - opening.clone();
                if if vanishes(&excess) { ray.has_on_left(back) } else { !excess.is_positive() } {
                    let error = Error::input("the outline crosses itself at infinity")
                        .detail(format!("side {} runs inside the angle of vertex {name}", self.label(side)))
                        .help("an unbounded domain lies on the left of its outline: try the opposite order");
                    return Err(self.locate(error, vertex));
                }
            }
            return Ok(opening);
        }
        let [before, after] = [before, after].map(|side| self.curves(&(side..side + 1)));
        opening(&after[0], &before[before.len() - 1].reversed()).ok_or_else(|| {
            self.locate(
                Error::unproved(format!("the sides at vertex {name} could not be told apart")),
                vertex,
            )
        })
    }

    /// Each loop must have every other on its left. `outside` says that the first runs clockwise.
    fn prove_holes_inside(&self, loops: &[Range<usize>], outside: bool) -> Result<()> {
        for (number, span) in loops.iter().enumerate().skip(usize::from(!outside)) {
            let point = self.curves(span)[0].start();
            for (other, around) in loops.iter().enumerate().filter(|(other, _)| *other != number) {
                if surrounds(self.turning(around, &point)) != Some(other == 0 && !outside) {
                    let name =
                        |index| if index == 0 { "the outline".into() } else { format!("hole {index}") };
                    let message = match (other, outside) {
                        (0, false) => format!("hole {number} lies outside the domain"),
                        _ => format!("{} lies inside {}", name(number), name(other)),
                    };
                    let error = Error::input(message)
                        .detail(format!("it starts with side {}", self.label(span.start)));
                    return Err(self.locate(error, span.start));
                }
            }
        }
        Ok(())
    }

    /// The angle through which a loop, closed by large arcs, turns about a point.
    fn turning(&self, span: &Range<usize>, point: &Precise) -> Interval {
        let side = |side: usize| match &self.sides[side].path {
            Path::Finite(curve) => turning(curve, point),
            Path::Ray(ray) => {
                let seen = angle(&minus(&ray.foot, point), &ray.direction).range();
                if ray.outward { seen + self.vertices[self.sides[side].ends[1]].opening } else { -seen }
            }
        };
        span.clone().map(side).sum()
    }
}
