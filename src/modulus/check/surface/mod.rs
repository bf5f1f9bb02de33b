//! The proof that a problem describes a disc with four marks, or a ring.

mod gluing;
mod sheet;
mod sides;

use std::ops::Range;

use crate::Result;
use crate::arith::{BigInterval, Interval};
use crate::geometry::curve::plane::{Frame, Precise, along};
use crate::geometry::curve::{Curve, located};
use crate::modulus::problem::Problem;
use crate::modulus::witness::{Fixed, Node};

/// Sheets in one frame, each on the left of its sides, and glued to a disc or a ring.
///
/// Vertices and sides keep the user's order, sheet after sheet.
#[derive(Clone, Debug)]
pub(in crate::modulus) struct Surface {
    pub frame: Frame,
    pub sheets: Vec<Sheet>,
    /// After the user's come the points at infinity of exteriors.
    pub vertices: Vec<Vertex>,
    pub sides: Vec<Side>,
    /// Four vertices, or none for a ring.
    pub marks: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(in crate::modulus) struct Sheet {
    pub name: String,
    /// The sides of the outline, then of each hole.
    pub loops: Vec<Range<usize>>,
    /// Whether its boundary touches itself from outside, as along a slit.
    pub touches: bool,
}

#[derive(Clone, Debug)]
pub(in crate::modulus) struct Vertex {
    pub sheet: usize,
    /// None at infinity.
    pub at: Option<Precise>,
    /// The side that ends here and the side that starts here; none at the infinity of an exterior.
    pub sides: Option<[usize; 2]>,
    /// The angle of the sheet.
    pub opening: Interval,
    /// The first of the vertices that are glued to this one.
    pub class: usize,
}

#[derive(Clone, Debug)]
pub(in crate::modulus) struct Side {
    pub sheet: usize,
    /// The vertices at its start and end.
    pub ends: [usize; 2],
    pub path: Path,
    pub role: Role,
    place: String,
}

#[derive(Clone, Debug)]
pub(in crate::modulus) enum Path {
    Finite(Box<Curve>),
    Ray(Box<Ray>),
}

#[derive(Clone, Debug)]
pub(in crate::modulus) struct Ray {
    pub foot: Precise,
    /// Of length one, towards infinity.
    pub direction: Precise,
    /// Whether the side starts at the foot.
    pub outward: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::modulus) enum Role {
    /// On the part of the boundary that follows mark 0, 1, 2 or 3. A ring has parts 0 and 2.
    Free(usize),
    Glued(usize),
}

impl Surface {
    /// # Errors
    /// Bad input, naming the side or vertex.
    pub fn prove(problem: &Problem) -> Result<Self> {
        let mut surface = sides::read(problem)?;
        for (index, sheet) in problem.sheets.iter().enumerate() {
            surface.prove_sheet(index, sheet.exterior)?;
        }
        surface.glue(problem)?;
        surface.mark(problem)?;
        Ok(surface)
    }

    pub fn is_ring(&self) -> bool {
        self.marks.is_empty()
    }

    /// Whether points or directions were taken as equal because they agree closely.
    pub fn assumes_agreement(&self) -> bool {
        let is_special = |side: &Side| {
            matches!(side.role, Role::Glued(_)) || side.curved().is_some_and(Curve::is_corrected)
        };
        let is_cusp =
            |vertex: &Vertex| vertex.opening.contains(0.0) || vertex.opening.hi() >= std::f64::consts::TAU;
        self.sheets.iter().any(|sheet| sheet.touches || self.has_parallel_rays(&sheet.loops[0]))
            || self.sides.iter().any(is_special)
            || self.vertices.iter().any(|vertex| vertex.sides.is_some() && is_cusp(vertex))
    }

    /// The node must be one of this surface.
    pub fn sheet_of(&self, node: Node) -> usize {
        match node {
            Node::Vertex(vertex) => self.vertices[vertex].sheet,
            Node::Side(side, _) => self.sides[side].sheet,
            Node::Inner(sheet, ..) => sheet,
        }
    }

    /// The precision of its points.
    pub fn bits(&self) -> u32 {
        self.frame.bits()
    }

    /// The user's name for a side, or for the vertex that it leaves: `3` or `upper:3`.
    pub fn label(&self, index: usize) -> String {
        let sheet = &self.sheets[self.sides[index].sheet];
        let number = index - sheet.loops[0].start + 1;
        if sheet.name.is_empty() { number.to_string() } else { format!("{}:{number}", sheet.name) }
    }

    /// Adds where a side, or the vertex that it leaves, was written.
    pub fn locate(&self, error: crate::Error, index: usize) -> crate::Error {
        located(error, &self.sides[index].place)
    }
}

impl Side {
    /// Its curve, unless it is straight.
    pub fn curved(&self) -> Option<&Curve> {
        match &self.path {
            Path::Finite(curve) if !curve.is_straight() => Some(curve),
            _ => None,
        }
    }

    /// The parameters of its start and end; those of infinity are beyond all others.
    pub fn span(&self) -> [Fixed; 2] {
        match &self.path {
            Path::Finite(_) => [Fixed::ZERO, Fixed::ONE],
            Path::Ray(ray) if ray.outward => [Fixed::ZERO, Fixed(i128::MAX)],
            Path::Ray(_) => [Fixed(-i128::MAX), Fixed::ZERO],
        }
    }

    /// The parameter of the same point on the side run backwards.
    pub fn mirrored(&self, s: Fixed) -> Fixed {
        match self.path {
            Path::Finite(_) => Fixed(Fixed::ONE.0 - s.0),
            Path::Ray(_) => Fixed(-s.0),
        }
    }

    pub fn at(&self, s: Fixed, bits: u32) -> Precise {
        let s: BigInterval = s.exact(bits);
        match &self.path {
            Path::Finite(curve) => curve.at(&s),
            Path::Ray(ray) => along(&ray.foot, &if ray.outward { s } else { -s }, &ray.direction),
        }
    }

    fn reverse(&mut self) {
        self.ends.reverse();
        match &mut self.path {
            Path::Finite(curve) => **curve = curve.reversed(),
            Path::Ray(ray) => ray.outward = !ray.outward,
        }
    }
}
