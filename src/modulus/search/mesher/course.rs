//! The sides of a surface, as the mesher measures them.

use std::f64::consts::PI;

use super::point::{GRAIN, Point, Vector, angle, distance_to_segment, dot};
use crate::geometry::curve::Curve;
use crate::geometry::curve::plane::middle;
use crate::modulus::check::classes::Classes;
use crate::modulus::check::surface::{Path, Role, Side, Surface};
use crate::modulus::witness::Fixed;

/// The largest angle between a chord of the first mesh and its curve.
pub(super) const BEND: f64 = 0.3;
/// No other feature is as far along a ray.
const RAY_LENGTH: f64 = 1e6;
/// A side is cut into no more pieces for its bends alone.
const MAX_PIECES: usize = 5000;

pub(super) struct Course<'a> {
    pub side: &'a Side,
    bits: u32,
    /// The first of the sides that are glued to this one or are its other bank.
    pub leader: usize,
    against_leader: bool,
    /// Nearly straight, and covering the side.
    pub pieces: Vec<Piece>,
}

#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub range: [Fixed; 2],
    pub ends: [Point; 2],
    /// About the largest angle between the chord and the side.
    pub bend: f64,
}

impl Piece {
    pub fn middle(&self) -> Fixed {
        self.range[0].halfway(self.range[1])
    }

    /// A generous estimate of how far the side leaves the chord.
    pub fn bulge(&self) -> f64 {
        0.6 * (self.ends[1] - self.ends[0]).norm() * self.bend
    }

    fn is_divisible(&self) -> bool {
        self.range[1].0 - self.range[0].0 > 1 << 10
    }
}

pub(super) fn vector([x, y]: [f64; 2]) -> Vector {
    Vector::new(x, y)
}

pub(super) fn courses(surface: &Surface) -> Vec<Course<'_>> {
    let mut groups = Classes::new(surface.sides.len());
    for (index, side) in surface.sides.iter().enumerate() {
        if let Role::Glued(partner) = side.role {
            groups.join(index, partner);
        }
        if side.curved().is_some() && surface.sheets[side.sheet].touches {
            let is_bank =
                |&other: &usize| surface.sides[other].sheet == side.sheet && surface.are_banks(index, other);
            (0..index).filter(is_bank).for_each(|other| groups.join(index, other));
        }
    }
    let course = |(index, side)| {
        let leader = groups.first(index);
        let against_leader = leader != index && surface.are_banks(index, leader);
        let mut course = Course { side, bits: surface.bits(), leader, against_leader, pieces: Vec::new() };
        let range = side.span().map(|s| s.clamp(Fixed::near(-RAY_LENGTH), Fixed::near(RAY_LENGTH)));
        let mut pending = vec![course.piece(range, range.map(|s| course.at(s)))];
        while let Some(piece) = pending.pop() {
            if piece.bend > BEND && piece.is_divisible() && course.pieces.len() < MAX_PIECES {
                pending.extend(course.halves(&piece));
            } else {
                course.pieces.push(piece);
            }
        }
        course
    };
    surface.sides.iter().enumerate().map(course).collect()
}

impl Course<'_> {
    pub fn at(&self, s: Fixed) -> Point {
        Point::near_big(&self.side.at(s, self.bits))
    }

    pub fn tangent(&self, s: Fixed) -> Vector {
        match &self.side.path {
            Path::Finite(curve) => vector(curve.tangent(s.approx())),
            Path::Ray(ray) => vector(middle(&ray.direction)) * if ray.outward { 1.0 } else { -1.0 },
        }
    }

    /// Turns a parameter into the leader's, or back.
    pub fn shared(&self, s: Fixed) -> Fixed {
        if self.against_leader { self.side.mirrored(s) } else { s }
    }

    /// The leader's end that is this end.
    pub fn shared_end(&self, end: usize) -> usize {
        end ^ usize::from(self.against_leader)
    }

    pub fn piece(&self, range: [Fixed; 2], ends: [Point; 2]) -> Piece {
        // Uneven, so that they do not fall in step with a wave.
        const SAMPLES: [f64; 7] = [0.01, 0.17, 0.38, 0.53, 0.71, 0.86, 0.99];
        let chord = ends[1] - ends[0];
        let bend = |&part: &f64| angle(chord, self.tangent(range[0].towards(range[1], part))).abs();
        let bend = match self.side.curved() {
            None => 0.0,
            Some(_) if chord.norm() < GRAIN => PI,
            Some(_) => SAMPLES.iter().map(bend).fold(0.0, f64::max),
        };
        Piece { range, ends, bend }
    }

    fn halves(&self, piece: &Piece) -> [Piece; 2] {
        let (s, [from, to], [start, end]) = (piece.middle(), piece.range, piece.ends);
        let point = self.at(s);
        [self.piece([from, s], [start, point]), self.piece([s, to], [point, end])]
    }

    /// The radius, at most `room`, within which this side is absent or leaves `point` with at most this bend.
    pub fn room(&self, point: Point, bend: f64, mut room: f64, may_touch: bool) -> f64 {
        let mut pending = self.pieces.clone();
        while let Some(piece) = pending.pop() {
            let distance = distance_to_segment(point, piece.ends);
            let reach = piece.ends.map(|end| (end - point).norm());
            if reach[0].min(reach[1]) < GRAIN && piece.bend <= bend {
                room = room.min(reach[0].max(reach[1]));
            } else if distance == 0.0 && piece.bend == 0.0 && may_touch {
                room = room.min(reach[0].min(reach[1]));
            } else if distance >= 4.0 * piece.bulge() || !piece.is_divisible() {
                room = room.min(distance - piece.bulge());
            } else if distance - piece.bulge() < room {
                pending.extend(self.halves(&piece));
            }
        }
        room
    }

    /// The parameter near an end at which the side is about `radius` from `centre`.
    pub fn stop(&self, end: usize, centre: Point, radius: f64, tolerance: f64) -> Fixed {
        match &self.side.path {
            Path::Ray(ray) => {
                let foot = Point::near_big(&ray.foot) - centre;
                let lead = dot(foot, vector(middle(&ray.direction)));
                let length = (lead * lead - foot.norm_sqr() + radius * radius).sqrt() - lead;
                Fixed::near(if ray.outward { length } else { -length })
            }
            Path::Finite(curve) => {
                let from_end = |t| if end == 0 { Fixed::near(t) } else { self.side.mirrored(Fixed::near(t)) };
                if curve.is_straight() {
                    return from_end(radius / vector(curve.tangent(0.0)).norm());
                }
                let leaving = if end == 0 { (**curve).clone() } else { curve.reversed() };
                let excess = |t| (self.at(from_end(t)) - centre).norm() / radius - 1.0;
                from_end(first_root(excess, first_guess(&leaving, radius), tolerance))
            }
        }
    }
}

fn first_guess(leaving: &Curve, radius: f64) -> f64 {
    let speed = vector(middle(&leaving.departure())).norm();
    (radius / speed).powf(1.0 / leaving.starting_order() as f64).min(0.25)
}

/// The root in (0, 1) of a function that rises from −1, by secants kept inside a bracket.
fn first_root(f: impl Fn(f64) -> f64, guess: f64, tolerance: f64) -> f64 {
    let (mut low, mut high, mut last, mut t) = (0.0, 1.0, (0.0, -1.0), guess);
    for _ in 0..100 {
        let value = f(t);
        if value.abs() <= tolerance {
            break;
        }
        *(if value < 0.0 { &mut low } else { &mut high }) = t;
        let secant = (t - value * (t - last.0) / (value - last.1)).min(2.0 * t);
        last = (t, value);
        t = if low < secant && secant < high { secant } else { f64::midpoint(low, high).min(2.0 * t) };
    }
    t
}
