//! The proof that a closed chain of segments winds at most once around every point.
//!
//! See `proofs/tiling.md`.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::points::{Points, cross, sign};
use super::tree::{Rectangle, Tree, hull};
use crate::arith::{Interval, Ring};

/// Where along a segment its ray starts. No symmetry puts a vertex level with this.
const RAY_START: f64 = 0.381_966_011_250_105_1;

/// Why a chain bounds no domain. The numbers are those of its segments.
#[derive(Clone, Copy, Debug)]
pub(in crate::geometry) enum Fault {
    Cross(usize, usize),
    /// They coincide, in the same direction.
    Repeat(usize, usize),
    /// `point`, an end of the segment `end_of`, lies inside the segment `inside`.
    Touch {
        point: u32,
        end_of: usize,
        inside: usize,
    },
    /// The winding number beside it is neither 0 nor 1.
    Winding(usize),
    Undecided(usize, usize),
}

/// Directed segments that have a domain on their left, and nothing on their right but other parts of it.
pub(in crate::geometry) struct Border<'a> {
    points: &'a Points<'a>,
    segments: &'a [[u32; 2]],
    tree: Tree,
    /// Whether another segment retraces it.
    slit: Vec<bool>,
    /// For each point, the segment that leaves it, if there is just one outside the slits.
    onward: Vec<Option<usize>>,
}

impl<'a> Border<'a> {
    /// The chain must be closed and not empty.
    pub fn prove(points: &'a Points<'a>, segments: &'a [[u32; 2]]) -> Result<Self, Fault> {
        let tree = Tree::new(segments.iter().map(|&segment| bounds(points, segment)));
        let mut border =
            Self { points, segments, tree, slit: vec![false; segments.len()], onward: Vec::new() };
        border.slit = border.meet_only_at_ends()?;
        border.onward = border.successors();
        border.wind_once()?;
        Ok(border)
    }

    /// The number of pairs of segments that retrace each other.
    pub fn slits(&self) -> usize {
        self.slit.iter().filter(|&&slit| slit).count() / 2
    }

    /// Proves that the domain lies on both sides of each slit.
    pub fn prove_slits_inside(&self) -> Result<(), Fault> {
        (0..self.segments.len())
            .filter(|&segment| self.slit[segment])
            .try_for_each(|slit| self.cast_ray(slit))
    }

    pub fn area(&self) -> Interval {
        self.points.area(self.segments).interval()
    }

    /// Whether the chain is proved to be one simple loop that never turns right.
    pub fn is_convex(&self) -> bool {
        let mut segment = 0;
        for count in 1..=self.segments.len() {
            let [a, b] = self.segments[segment];
            let Some(next) = self.onward[b as usize] else { return false };
            if self.slit[segment]
                || !matches!(self.points.turn(a, b, self.segments[next][1]), Some(Greater | Equal))
            {
                return false;
            }
            if next == 0 {
                return count == self.segments.len();
            }
            segment = next;
        }
        false
    }

    /// Gives the slits.
    fn meet_only_at_ends(&self) -> Result<Vec<bool>, Fault> {
        let mut slit = vec![false; self.segments.len()];
        for (first, &[a, b]) in self.segments.iter().enumerate() {
            self.tree.visit(&bounds(self.points, [a, b]), &mut |second| {
                if self.segments[second] == [b, a] {
                    slit[first] = true;
                } else if second > first {
                    self.separate(first, second)?;
                }
                Ok(())
            })?;
        }
        Ok(slit)
    }

    /// Proves that two segments share at most one end.
    fn separate(&self, first: usize, second: usize) -> Result<(), Fault> {
        let ([a, b], [c, d]) = (self.segments[first], self.segments[second]);
        if [a, b] == [c, d] {
            return Err(Fault::Repeat(first, second));
        }
        let ends = [(c, second, first), (d, second, first), (a, first, second), (b, first, second)];
        if a != c && a != d && b != c && b != d {
            let turns = ends.map(|(point, _, line)| {
                self.points.turn(self.segments[line][0], self.segments[line][1], point)
            });
            match turns {
                [Some(p), Some(q), ..] | [.., Some(p), Some(q)] if p == q && p != Equal => return Ok(()),
                _ if turns.contains(&None) => return Err(Fault::Undecided(first, second)),
                _ if !turns.contains(&Some(Equal)) => return Err(Fault::Cross(first, second)),
                _ => {}
            }
        }
        // Now they meet elsewhere only if an end of one lies on the other.
        for (point, end_of, inside) in ends {
            let [from, to] = self.segments[inside];
            if point == from || point == to {
                continue;
            }
            let angle = self.points.acute(point, from, to);
            if angle != Some(Greater) {
                match (self.points.turn(from, to, point), angle) {
                    (Some(Less | Greater), _) => {}
                    (Some(Equal), Some(Less)) => return Err(Fault::Touch { point, end_of, inside }),
                    _ => return Err(Fault::Undecided(first, second)),
                }
            }
        }
        Ok(())
    }

    fn successors(&self) -> Vec<Option<usize>> {
        let mut onward = vec![None; self.points.len()];
        let mut seen = vec![false; self.points.len()];
        for (segment, &[from, _]) in
            self.segments.iter().enumerate().filter(|&(segment, _)| !self.slit[segment])
        {
            let again = std::mem::replace(&mut seen[from as usize], true);
            onward[from as usize] = (!again).then_some(segment);
        }
        onward
    }

    /// The winding numbers beside a segment carry over to its only successor, so one ray serves a whole run.
    fn wind_once(&self) -> Result<(), Fault> {
        let mut done = self.slit.clone();
        for first in 0..self.segments.len() {
            if !done[first] {
                self.cast_ray(first)?;
            }
            let mut next = Some(first);
            while let Some(segment) = next.filter(|&segment| !done[segment]) {
                done[segment] = true;
                next = self.onward[self.segments[segment][1] as usize];
            }
        }
        Ok(())
    }

    /// Proves the winding number 1 on the left of a segment, by counting crossings along an axis.
    fn cast_ray(&self, segment: usize) -> Result<(), Fault> {
        let ([a, b], points) = (self.segments[segment], self.points);
        let direction = points.exact(a, b).map(|component| component.interval());
        let across = usize::from(direction[1].mag() >= direction[0].mag());
        // With the ray as the first axis of a right-handed frame, the second is `across`.
        let ray_sign = if across == 1 { Greater } else { Less };
        let rises = sign!(points, |d| component(d(a, b), across))
            .ok_or(Fault::Undecided(segment, segment))?
            == Greater;
        let mut ray = [0, 1].map(|axis| points.bounds(a)[axis] + points.rough(a, b)[axis] * RAY_START);
        ray[1 - across] += if ray_sign == Greater {
            Interval::new(0.0, f64::INFINITY)
        } else {
            Interval::new(f64::NEG_INFINITY, 0.0)
        };
        let mut winding = i32::from(rises && !self.slit[segment]);
        self.tree.visit(&ray, &mut |other| {
            if other == segment || self.slit[other] {
                return Ok(());
            }
            let undecided = Fault::Undecided(segment, other);
            let [p, q] = self.segments[other];
            let above = |end| {
                sign!(points, |d| component(towards_start(d(end, a), d(a, b)), across))
                    .map(|sign| sign == Less)
            };
            let (p_above, q_above) = (above(p).ok_or(undecided)?, above(q).ok_or(undecided)?);
            if p_above != q_above {
                let side =
                    sign!(points, |d| cross(d(p, q), towards_start(d(p, a), d(a, b)))).ok_or(undecided)?;
                winding += i32::from(q_above && side == Greater) - i32::from(p_above && side == Less);
            }
            Ok(())
        })?;
        if winding == 1 { Ok(()) } else { Err(Fault::Winding(segment)) }
    }
}

/// The vector to the start of a ray, from those to its segment's first end and along that segment.
fn towards_start<T: Ring>([x, y]: [T; 2], [dx, dy]: [T; 2]) -> [T; 2] {
    let fraction = x.lift(RAY_START);
    [x + dx * fraction.clone(), y + dy * fraction]
}

fn component<T>([x, y]: [T; 2], axis: usize) -> T {
    if axis == 0 { x } else { y }
}

fn bounds(points: &Points, [a, b]: [u32; 2]) -> Rectangle {
    hull(points.bounds(a), points.bounds(b))
}
