//! Vector fields on one triangle, and their energy.

use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

use super::conductivity::{Weight, Weights};
use super::data::Data;
use super::sums::{U, larger, root};
use crate::arith::{Ball, Ring};
use crate::geometry::mesh::Mesh;

const TWELFTH: Ball = Ball::new(1.0 / 12.0, U / 8.0);

/// A linear vector field: for each axis, its values at the three corners.
#[derive(Clone, Copy, Default)]
pub(crate) struct Linear(pub [[Ball; 3]; 2]);

/// The field `gradient` + k⁻¹ `flux`, which stands for ∇u. Where k is constant there is no second part.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub gradient: Linear,
    pub flux: Option<Linear>,
}

/// A quadratic: the coefficients of λ₀, λ₁, λ₂, and those of 4λ₁λ₂, 4λ₂λ₀, 4λ₀λ₁ unless it is linear.
#[derive(Clone, Copy)]
pub(crate) struct Quadratic {
    pub corners: [Ball; 3],
    pub bulges: Option<[Ball; 3]>,
}

pub(crate) struct Element<'a> {
    mesh: &'a Mesh,
    pub index: usize,
    /// Side i runs from corner i + 1 to corner i + 2.
    pub sides: [[Ball; 2]; 3],
    pub area: Ball,
    /// 1/(2·area).
    scale: Ball,
    pub k: Weights<'a>,
}

#[inline]
pub(crate) fn sum([a, b, c]: [Ball; 3]) -> Ball {
    a + b + c
}

#[inline]
pub(super) fn dot(a: [Ball; 3], b: [Ball; 3]) -> Ball {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

impl Linear {
    #[inline]
    pub fn from_fn(value: impl Fn(usize, usize) -> Ball) -> Self {
        Self([[value(0, 0), value(0, 1), value(0, 2)], [value(1, 0), value(1, 1), value(1, 2)]])
    }

    /// (∂ψ/∂y, −∂ψ/∂x) from ∇ψ.
    pub fn turned(self) -> Self {
        Self([self.0[1], self.0[0].map(|value| -value)])
    }

    /// The value at barycentric coordinates, roughly.
    pub fn at(&self, place: [f64; 3]) -> [f64; 2] {
        self.0.map(|values| (0..3).map(|i| values[i].mid() * place[i]).sum())
    }
}

impl Add for Linear {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::from_fn(|axis, i| self.0[axis][i] + other.0[axis][i])
    }
}

impl From<Linear> for Field {
    #[inline]
    fn from(gradient: Linear) -> Self {
        Self { gradient, flux: None }
    }
}

impl Add for Field {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let flux = self.flux.zip(other.flux).map(|(a, b)| a + b).or(self.flux).or(other.flux);
        Self { gradient: self.gradient + other.gradient, flux }
    }
}

impl Sub for Field {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(other.map(|value| -value))
    }
}

impl Mul<f64> for Field {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        self.map(|value| value * factor)
    }
}

impl Field {
    #[inline]
    fn map(self, f: impl Fn(Ball) -> Ball) -> Self {
        let map = |part: Linear| Linear::from_fn(|axis, i| f(part.0[axis][i]));
        Self { gradient: map(self.gradient), flux: self.flux.map(map) }
    }
}

impl Quadratic {
    pub fn linear(corners: [Ball; 3]) -> Self {
        Self { corners, bulges: None }
    }

    pub fn minus(&self, other: &Self) -> Self {
        let bulge = |i: usize| self.bulges.unwrap_or_default()[i] - other.bulges.unwrap_or_default()[i];
        Self {
            corners: from_fn(|i| self.corners[i] - other.corners[i]),
            bulges: self.bulges.or(other.bulges).map(|_| from_fn(bulge)),
        }
    }

    /// The mean of the square of the difference.
    pub fn squared_distance(&self, other: &Self) -> Ball {
        let Self { corners: d, bulges } = self.minus(other);
        let linear = (dot(d, d) + sum(d).sqr()) / 12.0;
        let Some(b) = bulges else { return linear };
        linear + (sum(d) * sum(b) * 2.0 - dot(d, b)) * 2.0 / 15.0 + (dot(b, b) + sum(b).sqr()) * 4.0 / 45.0
    }
}

#[inline]
fn gather(values: &[f64], places: [u32; 3]) -> [Ball; 3] {
    places.map(|place| Ball::point(values[place as usize]))
}

impl<'a> Element<'a> {
    // Inlined, the searches pay nothing for the radii that they do not read.
    #[inline(always)]
    pub fn new(data: &'a Data, index: usize) -> Self {
        let sides = data.sides(index);
        let twice = sides[0][0] * sides[1][1] - sides[0][1] * sides[1][0];
        Self {
            mesh: data.mesh,
            index,
            sides,
            area: twice * 0.5,
            scale: Ball::ONE / twice,
            k: data.conductivity.on(index),
        }
    }

    #[inline]
    pub fn nodes(&self) -> [u32; 3] {
        self.mesh.triangles()[self.index]
    }

    #[inline]
    pub fn edges(&self) -> [u32; 3] {
        self.mesh.triangle_edges()[self.index]
    }

    /// The continuous function with these values at the nodes, and these bulges if there are any.
    #[inline]
    pub fn continuous(&self, nodes: &[f64], bulges: &[f64]) -> Quadratic {
        Quadratic {
            corners: gather(nodes, self.nodes()),
            bulges: (!bulges.is_empty()).then(|| gather(bulges, self.edges())),
        }
    }

    /// The linear function with these values at the middles of the edges.
    pub fn nonconforming(&self, middles: &[f64]) -> Quadratic {
        let m = gather(middles, self.edges());
        Quadratic::linear(from_fn(|i| m[(i + 1) % 3] + (m[(i + 2) % 3] - m[i])))
    }

    /// ∇λᵢ.
    #[inline]
    pub fn slope(&self, i: usize) -> [Ball; 2] {
        [-self.sides[i][1] * self.scale, self.sides[i][0] * self.scale]
    }

    #[inline]
    pub fn gradient(&self, function: &Quadratic) -> Linear {
        // Differences first: the slopes sum to zero, and a large common value would only add rounding.
        let ([a, b, c], first, second) = (function.corners, self.slope(1), self.slope(2));
        let constant = [0, 1].map(|axis| (b - a) * first[axis] + (c - a) * second[axis]);
        let linear = Linear::from_fn(|axis, _| constant[axis]);
        function.bulges.map_or(linear, |bulges| linear + self.bulge_gradient(bulges))
    }

    fn bulge_gradient(&self, bulges: [Ball; 3]) -> Linear {
        let slopes: [_; 3] = from_fn(|i| self.slope(i));
        Linear::from_fn(|axis, i| {
            let (j, k) = ((i + 1) % 3, (i + 2) % 3);
            (bulges[j] * slopes[k][axis] + bulges[k] * slopes[j][axis]) * 4.0
        })
    }

    /// The Raviart–Thomas field of the lowest order with these flows through the edges of the mesh.
    #[inline(always)]
    pub fn lowest_flux(&self, flows: &[f64]) -> Linear {
        let out = outflows(self.mesh, self.index, flows).map(|flow| self.scale * flow);
        Linear::from_fn(|axis, i| {
            let (j, k) = ((i + 1) % 3, (i + 2) % 3);
            out[k] * self.sides[j][axis] - out[j] * self.sides[k][axis]
        })
    }

    /// The curl of the stream function with these bulges on the edges of the mesh.
    pub fn curl(&self, bulges: &[f64]) -> Linear {
        self.bulge_gradient(gather(bulges, self.edges())).turned()
    }

    /// From the centroid to corner i.
    pub fn spoke(&self, i: usize) -> [Ball; 2] {
        from_fn(|axis| (self.sides[(i + 1) % 3][axis] - self.sides[(i + 2) % 3][axis]) / 3.0)
    }

    /// The Raviart–Thomas value of u by Marini's formula, from the Crouzeix–Raviart solution and the mean of f.
    pub fn marini_mean(&self, star: &Quadratic, mean: Ball) -> Ball {
        let spread = |axis: usize| sum(from_fn(|i| self.spoke(i)[axis].sqr())) * self.k.inverse[axis].mean();
        sum(star.corners) / 3.0 + mean * (spread(0) + spread(1)) / 48.0
    }

    /// k⁻¹ `flux`.
    #[inline]
    pub fn field(&self, flux: Linear) -> Field {
        match self.k.inverse {
            [Weight::Constant(x), Weight::Constant(y)] => {
                Linear::from_fn(|axis, i| flux.0[axis][i] * [x, y][axis]).into()
            }
            _ => Field { gradient: Linear::default(), flux: Some(flux) },
        }
    }

    /// ∫ k a·b.
    #[inline]
    pub fn product(&self, a: &Field, b: &Field) -> Ball {
        let weighted = |weights: &[Weight; 2], p: &Linear, q: &Linear| {
            weights[0].form(p.0[0], q.0[0]) + weights[1].form(p.0[1], q.0[1])
        };
        let mut total = weighted(&self.k.direct, &a.gradient, &b.gradient);
        for (gradient, flux) in [(&a.gradient, &b.flux), (&b.gradient, &a.flux)] {
            if let Some(flux) = flux {
                total += weighted(&[Weight::Constant(Ball::ONE); 2], gradient, flux);
            }
        }
        if let (Some(p), Some(q)) = (&a.flux, &b.flux) {
            total += weighted(&self.k.inverse, p, q);
        }
        total * self.area * TWELFTH
    }

    /// ∫ k |field|².
    #[inline]
    pub fn energy(&self, field: &Field) -> Ball {
        match (self.k.direct, &field.flux) {
            ([Weight::Constant(x), Weight::Constant(y)], None) => {
                let ([p, q], twelfth) = (field.gradient.0, self.area * TWELFTH);
                (x * (dot(p, p) + sum(p).sqr()) + y * (dot(q, q) + sum(q).sqr())) * twelfth
            }
            _ => self.product(field, field),
        }
    }

    /// Bounds the diameter in the metric of the largest k⁻¹.
    #[inline]
    pub fn diameter(&self) -> f64 {
        let [x, y] = self.k.inverse.map(|weight| weight.most());
        let square = |[dx, dy]: [Ball; 2]| (dx.sqr() * x + dy.sqr() * y).mag();
        root(larger(larger(square(self.sides[0]), square(self.sides[1])), square(self.sides[2])).into())
    }
}

/// What flows out of a triangle through each of its sides.
#[inline]
pub(crate) fn outflows(mesh: &Mesh, triangle: usize, flows: &[f64]) -> [f64; 3] {
    mesh.triangle_edges()[triangle].map(|edge| flows[edge as usize] * outward(mesh, triangle, edge))
}

/// 1 if the triangle is on the left of its edge, and −1 otherwise.
#[inline]
pub(crate) fn outward(mesh: &Mesh, triangle: usize, edge: u32) -> f64 {
    if mesh.edge_triangles()[edge as usize][0] as usize == triangle { 1.0 } else { -1.0 }
}
