//! The eigenvalue problems: C² = sup ‖value(v)‖² / ‖derivative(v)‖² over admissible v.
//!
//! `proofs/lifts.md` proves each flux.

use super::family::Tensor;
use super::field::Field;
use super::{Fan, Scalar, Side};
use crate::constants::Constant;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Problem {
    /// Mean zero on the triangle.
    Mean,
    /// Mean zero on one side.
    OneSide(Side),
    /// Mean zero on both sides other than this one.
    AllBut(Side),
    AllSides,
    /// C5, or C4 if the gradient is measured.
    EdgeMeans {
        gradient: bool,
    },
    /// CL0, or CL1 if the gradient is measured.
    Vertices {
        gradient: bool,
    },
    /// Vector fields whose tangential part has mean zero on each side.
    Fortin,
}

use Problem::*;

impl Problem {
    /// The problem of a source constant, where `edges` says which sides e1, e2 and e3 are.
    pub fn of(constant: Constant, edges: [Side; 3]) -> Option<Self> {
        Some(match constant {
            Constant::C0 => Mean,
            Constant::C1 => OneSide(edges[0]),
            Constant::C2 => OneSide(edges[1]),
            Constant::C3 => OneSide(edges[2]),
            Constant::C12 => AllBut(edges[2]),
            Constant::C123 => AllSides,
            Constant::C4 => EdgeMeans { gradient: true },
            Constant::C5 => EdgeMeans { gradient: false },
            Constant::CF => Fortin,
            Constant::CL0 => Vertices { gradient: false },
            Constant::CL1 => Vertices { gradient: true },
            Constant::C6 | Constant::C7 | Constant::B => return None,
        })
    }

    /// The number of derivatives in the denominator.
    pub fn order(self) -> usize {
        if matches!(self, EdgeMeans { .. } | Vertices { .. }) { 2 } else { 1 }
    }

    pub fn trial_components(self) -> usize {
        if self == Fortin { 2 } else { 1 }
    }

    /// The components of a value, and of a load.
    pub fn load_components(self) -> usize {
        if matches!(self, Fortin | EdgeMeans { gradient: true } | Vertices { gradient: true }) {
            2
        } else {
            1
        }
    }

    pub fn stream_components(self) -> usize {
        self.order().max(self.trial_components())
    }

    /// Whether two derivatives lie between numerator and denominator, as for C5 and CL0.
    pub fn skips_a_derivative(self) -> bool {
        self.order() > self.load_components()
    }

    pub fn value<T: Scalar>(self, fan: &Fan<T>, v: &Tensor<T>) -> Tensor<T> {
        if self.load_components() > v.len() { fan.gradient(&v[0]).into() } else { v.clone() }
    }

    pub fn derivative<T: Scalar>(self, fan: &Fan<T>, v: &Tensor<T>) -> Tensor<T> {
        let first: Tensor<T> = v.iter().flat_map(|field| fan.gradient(field)).collect();
        if self.order() == 1 { first } else { vec![fan.dx(&first[0]), fan.dy(&first[0]), fan.dy(&first[1])] }
    }

    /// Orthogonal constant fields c with (c, derivative(v)) = 0 for every admissible v.
    fn constant_null_fields<T: Scalar>(self, fan: &Fan<T>) -> Vec<Vec<T>> {
        let numbers = |values: &[f64]| values.iter().map(|&x| fan.number(x)).collect();
        match self {
            AllBut(Side::Left) => vec![fan.vertex(Side::Right).into()],
            AllBut(Side::Right) => vec![fan.vertex(Side::Left).into()],
            AllBut(Side::Base) => vec![numbers(&[1.0, 0.0])],
            AllSides => vec![numbers(&[1.0, 0.0]), numbers(&[0.0, 1.0])],
            Fortin => vec![numbers(&[0.0, 1.0, -1.0, 0.0])],
            _ => Vec::new(),
        }
    }

    /// The orthogonal projection of a tensor on those fields.
    fn null_part<T: Scalar>(self, fan: &Fan<T>, tensor: &Tensor<T>) -> Vec<T> {
        let dot = |a: &[T], b: &[T]| a.iter().zip(b).fold(fan.number(0.0), |sum, (a, b)| sum + a.times(b));
        let means: Vec<T> = tensor.iter().map(|field| fan.mean(field)).collect();
        let mut part = Vec::new();
        for c in self.constant_null_fields(fan) {
            super::field::add_multiple(&mut part, &(dot(&c, &means) / dot(&c, &c)), &c, 0);
        }
        part
    }

    /// A side on which admissible scalar functions have mean zero.
    fn anchor_side(self) -> Side {
        match self {
            OneSide(side) => side,
            AllBut(Side::Base) => Side::Left,
            _ => Side::Base,
        }
    }

    /// Subtracts a linear function to meet the constraints. `v` must vanish at the apex.
    pub fn admissible<T: Scalar>(self, fan: &Fan<T>, mut v: Tensor<T>) -> Tensor<T> {
        let minus = fan.number(-1.0);
        let slopes = match self {
            Mean | OneSide(_) => Vec::new(),
            EdgeMeans { .. } => AllSides.null_part(fan, &fan.gradient(&v[0]).into()),
            Vertices { .. } => {
                let [left, right] = [Side::Left, Side::Right].map(|side| fan.corner_value(&v[0], side));
                let x = right - left.clone();
                vec![x.clone(), (left - x * fan.left.clone()) / fan.height.clone()]
            }
            _ => self.null_part(fan, &self.derivative(fan, &v)),
        };
        for (field, slope) in v.iter_mut().zip(slopes.chunks(2)) {
            field.add(&minus, &fan.linear([slope[0].clone(), slope[1].clone()]));
        }
        let offsets = match self {
            Vertices { .. } => Vec::new(),
            Mean => vec![fan.mean(&v[0])],
            Fortin => {
                let x = fan.mean_on(&v[0], Side::Base);
                let [along_x, along_y] = [0, 1].map(|k| fan.mean_on(&v[k], Side::Left));
                vec![x.clone(), along_y + (along_x - x) * fan.left.clone() / fan.height.clone()]
            }
            _ => vec![fan.mean_on(&v[0], self.anchor_side())],
        };
        v.iter_mut().zip(offsets).for_each(|(field, offset)| field.add(&minus, &fan.constant(offset)));
        v
    }

    /// A flux σ with (σ, derivative(v)) = (load, value(v)) for every admissible v.
    pub fn flux<T: Scalar>(self, fan: &Fan<T>, load: &Tensor<T>) -> Tensor<T> {
        let rows = match self {
            Mean => mean_free_lift(fan, &load[0]).into(),
            OneSide(_) | AllBut(_) | AllSides => {
                let mut flux: Tensor<T> = fan.lift(&load[0]).into();
                add_constant(
                    fan,
                    &mut flux,
                    &(fan.mean(&load[0]) * fan.number(0.5)),
                    fan.vertex(self.anchor_side()),
                );
                flux
            }
            EdgeMeans { gradient } => {
                let vector = if gradient { load.clone() } else { fan.lift(&load[0]).into() };
                vector.iter().flat_map(|q| mean_free_lift(fan, q)).collect()
            }
            Fortin | Vertices { gradient: true } => tangential_lift(fan, load),
            Vertices { gradient: false } => {
                let mut rows = tangential_lift(fan, &fan.lift(&load[0]));
                let (left, right) = (fan.left.clone(), fan.right.clone());
                let arch = fan.homogeneous(2, &[-left.times(&right), left + right, fan.number(-1.0)]);
                let factor = fan.mean(&load[0]) * fan.height.clone() * fan.number(0.25);
                rows.iter_mut().zip(fan.curl(&arch)).for_each(|(row, curl)| row.add(&factor, &curl));
                rows
            }
        };
        let mut flux = self.symmetric_part(fan, rows);
        let part = self.null_part(fan, &flux);
        add_constant(fan, &mut flux, &fan.number(-1.0), part);
        flux
    }

    /// A flux of the zero load, from stream functions that vanish on the boundary.
    pub fn null_flux<T: Scalar>(self, fan: &Fan<T>, streams: &Tensor<T>) -> Tensor<T> {
        self.symmetric_part(fan, streams.iter().flat_map(|stream| fan.curl(stream)).collect())
    }

    /// A Hessian meets only the symmetric part of a matrix.
    fn symmetric_part<T: Scalar>(self, fan: &Fan<T>, mut rows: Tensor<T>) -> Tensor<T> {
        if self.order() == 2 {
            let lower = rows.remove(2);
            rows[1] = rows[1].scaled(&fan.number(0.5));
            rows[1].add(&fan.number(0.5), &lower);
        }
        rows
    }
}

fn add_constant<T: Scalar>(
    fan: &Fan<T>,
    tensor: &mut [Field<T>],
    factor: &T,
    values: impl IntoIterator<Item = T>,
) {
    tensor.iter_mut().zip(values).for_each(|(field, value)| field.add(factor, &fan.constant(value)));
}

/// (σ, ∇w) = (q, w) for every w of mean zero.
fn mean_free_lift<T: Scalar>(fan: &Fan<T>, q: &Field<T>) -> [Field<T>; 2] {
    let mut centred = q.clone();
    centred.add(&-fan.mean(q), &fan.constant(fan.one.clone()));
    fan.lift(&centred)
}

/// (M, ∇w) = (load, w) for every field w whose tangential part has mean zero on each side.
fn tangential_lift<T: Scalar>(fan: &Fan<T>, load: &[Field<T>]) -> Tensor<T> {
    let mut rows: Tensor<T> = load.iter().flat_map(|q| fan.lift(q)).collect();
    let factor = fan.mean(&load[1]) * fan.number(0.5);
    let slant = fan.left.clone() / fan.height.clone();
    add_constant(fan, &mut rows[..2], &factor.times(&slant), fan.vertex(Side::Left));
    add_constant(fan, &mut rows[2..], &factor, fan.vertex(Side::Left));
    rows
}
