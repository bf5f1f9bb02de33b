//! An exact triangle, and enclosures of its measures.

use std::cmp::Ordering::{Greater, Less};
use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Frame, Side};
use crate::arith::{BigInterval, Real, Ring};
use crate::error::excerpt;
use crate::{Angle, Error, Number, Result};

/// Tried in turn, until the shape is known to [`ACCURACY`] bits.
const PRECISIONS: [u32; 5] = [256, 1024, 4096, 16384, 65536];
const ACCURACY: u32 = 200;

/// A triangle OAB, with OA = h, OB = αh and the angle θ at O.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Given", into = "Given")]
pub struct Triangle(Given);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, deny_unknown_fields, expecting = "a triangle has alpha, theta and h, or three vertices")]
pub(crate) enum Given {
    Polar { alpha: Number, theta: Box<Angle>, h: Number },
    Vertices { vertices: Box<[[Number; 2]; 3]> },
}

/// The size and shape of a triangle.
pub(crate) struct Measures {
    /// OA², OB² and AB².
    pub squares: [BigInterval; 3],
    /// Twice the area.
    pub cross: BigInterval,
    /// Which of the given vertices are O, A and B.
    pub labels: [usize; 3],
}

fn positive(name: &str, number: &Number) -> Result<()> {
    if number.sign() == Some(Greater) {
        return Ok(());
    }
    Err(Error::input(format!("{name} must be positive, and is {}", excerpt(number.text())))
        .at(format!("--{name}")))
}

impl Triangle {
    /// The triangle with h = 1. It need not be in standard form.
    ///
    /// # Errors
    /// Unless α > 0 and 0 < θ < π.
    pub fn new(alpha: Number, theta: Angle) -> Result<Self> {
        Self::with_size(alpha, theta, 1.into())
    }

    /// As [`Self::new`], with OA = `h`.
    ///
    /// # Errors
    /// Unless α > 0, 0 < θ < π and h > 0.
    pub fn with_size(alpha: Number, theta: Angle, h: Number) -> Result<Self> {
        positive("alpha", &alpha)?;
        positive("h", &h)?;
        let radians = theta.radians();
        if radians.sign() != Some(Greater) || radians.compare(&Number::pi_times(1, 1)?) != Some(Less) {
            let message = format!(
                "theta must lie strictly between 0 and π (180°), and is {}",
                excerpt(&theta.to_string())
            );
            return Err(Error::input(message).at("--theta").help("give the unit, as in `5deg` or `1.5rad`"));
        }
        Ok(Self(Given::Polar { alpha, theta: theta.into(), h }))
    }

    /// The triangle with these vertices, in standard form: AB is its longest edge, OB its shortest.
    ///
    /// # Errors
    /// If they are collinear.
    pub fn from_vertices(vertices: [[Number; 2]; 3]) -> Result<Self> {
        let triangle = Self(Given::Vertices { vertices: vertices.into() });
        match triangle.measures() {
            Ok(_) => Ok(triangle),
            Err(_) => Err(Error::input("the vertices are collinear").at("--vertices")),
        }
    }

    pub(crate) fn given(&self) -> &Given {
        &self.0
    }

    pub(crate) fn measures(&self) -> Result<Measures> {
        let found = PRECISIONS.into_iter().map(|bits| self.measures_at(bits)).find(Measures::is_accurate);
        found.ok_or_else(|| Error::unproved("the triangle cannot be told from a degenerate one"))
    }

    fn measures_at(&self, bits: u32) -> Measures {
        match &self.0 {
            Given::Polar { alpha, theta, h } => {
                let (a, theta) = (h.big(bits), theta.radians().big(bits));
                let b = alpha.big(bits) * &a;
                let (x, y) = (theta.cos() * &b, theta.sin() * &b);
                Measures {
                    squares: [a.sqr(), b.sqr(), (x - &a).sqr() + y.sqr()],
                    cross: a * y,
                    labels: [0, 1, 2],
                }
            }
            Given::Vertices { vertices } => {
                let points = vertices.each_ref().map(|vertex| vertex.each_ref().map(|x| x.big(bits)));
                let edge = |from: usize, to: usize| [0, 1].map(|k| &points[to % 3][k] - &points[from % 3][k]);
                let opposite = [0, 1, 2].map(|k| edge(k + 1, k + 2)).map(|[x, y]| x.sqr() + y.sqr());
                // Edges that may be equal keep their order. The result names the labels, so it holds either way.
                let mut labels = [0, 1, 2];
                for k in [0, 1, 0] {
                    if opposite[labels[k]].hi() < opposite[labels[k + 1]].lo() {
                        labels.swap(k, k + 1);
                    }
                }
                let [o, b, a] = labels;
                let labels = if opposite[a].hi() < opposite[b].lo() { [o, a, b] } else { [o, b, a] };
                let ([ax, ay], [bx, by]) = (edge(0, 1), edge(0, 2));
                let squares = [2, 1, 0].map(|k| opposite[labels[k]].clone());
                Measures { squares, cross: (ax * by - ay * bx).abs(), labels }
            }
        }
    }
}

impl Measures {
    fn is_accurate(&self) -> bool {
        let narrow =
            |x: &BigInterval| *((-x.clone() + x) / &self.cross).hi() < rug::Float::with_val(2, 1) >> ACCURACY;
        self.cross.is_positive() && narrow(&self.cross) && self.squares.iter().all(narrow)
    }

    /// OA · OB
    pub fn dot(&self) -> BigInterval {
        let [a, b, c] = &self.squares;
        (a + b - c) * a.lift(0.5)
    }

    /// The frame in which OA, OB and AB are these sides, and the square of its base.
    pub fn frame(&self, edges: [Side; 3]) -> Result<(Frame, BigInterval)> {
        let square = |side| match edges.iter().position(|&edge| edge == side) {
            Some(index) => Ok(&self.squares[index]),
            None => Err(Error::refused("the edges must be the left, the right and the base")),
        };
        let base = square(Side::Base)?;
        let left = (square(Side::Right)? - square(Side::Left)? - base) / (base + base);
        Ok((Frame { left, height: &self.cross / base }, base.clone()))
    }
}

impl TryFrom<Given> for Triangle {
    type Error = Error;
    fn try_from(given: Given) -> Result<Self> {
        match given {
            Given::Polar { alpha, theta, h } => Self::with_size(alpha, *theta, h),
            Given::Vertices { vertices } => Self::from_vertices(*vertices),
        }
    }
}

impl From<Triangle> for Given {
    fn from(triangle: Triangle) -> Self {
        triangle.0
    }
}

impl fmt::Display for Triangle {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Given::Polar { alpha, theta, h } => write!(f, "α = {alpha}, θ = {theta}, h = {h}"),
            Given::Vertices { vertices } => {
                f.write_str(&vertices.each_ref().map(|[x, y]| format!("({x}, {y})")).join(", "))
            }
        }
    }
}
