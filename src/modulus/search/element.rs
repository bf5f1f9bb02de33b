//! The stiffness of one element, with its inner coefficients eliminated.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::matmul;
use faer::linalg::triangular_solve::{solve_lower_triangular_in_place, solve_upper_triangular_in_place};
use faer::{Accum, Mat, Par};

use crate::arith::Ball;
use crate::modulus::check::basis::Radial;
use crate::modulus::check::shape::Shape;

/// ∫ fᵢ gⱼ by a rule with these weights, for the first `count` functions.
pub(super) fn products(f: &[Vec<Ball>], g: &[Vec<Ball>], weights: &[f64], count: usize) -> Mat<f64> {
    let table = |rows: &[Vec<Ball>], weighted: bool| {
        Mat::from_fn(weights.len(), count, |node, i| {
            rows[i][node].mid() * if weighted { weights[node] } else { 1.0 }
        })
    };
    let mut products = Mat::zeros(count, count);
    matmul(&mut products, Accum::Replace, table(f, true).transpose(), table(g, false), 1.0, Par::Seq);
    products
}

/// What all elements of one degree share.
pub(super) struct Reference {
    degree: usize,
    /// The radial integrals of quotient · quotient, quotient · slope and slope · slope.
    radial: [Mat<f64>; 3],
    /// The (i, j − 1) of the coefficients: the inner ones, the ends of the rim, then the three edges.
    order: Vec<(usize, usize)>,
}

/// Both act on the outer coefficients, in which the two values are taken relative to the apex.
pub(super) struct Condensed {
    pub stiffness: Mat<f64>,
    /// Gives the inner coefficients of least energy, negated.
    pub extension: Mat<f64>,
}

impl Reference {
    pub fn new(p: usize) -> Self {
        let Radial { weights, quotients, slopes, .. } = Radial::new(p);
        let weights: Vec<_> = weights.iter().map(|weight| weight.mid()).collect();
        let pairs = [(&quotients, &quotients), (&quotients, &slopes), (&slopes, &slopes)];
        let mut order: Vec<_> = (2..=p).flat_map(|i| (1..p).map(move |j| (i, j))).collect();
        order.extend([(0, 0), (1, 0)]);
        order.extend((1..p).map(|j| (0, j)).chain((2..=p).map(|i| (i, 0))).chain((1..p).map(|j| (1, j))));
        Self { degree: p, radial: pairs.map(|(f, g)| products(f, g, &weights, p)), order }
    }

    /// None if rounding hides that the matrix is definite.
    pub fn condense(&self, shape: &Shape) -> Option<Condensed> {
        let (rule, samples) = shape.samples(self.degree);
        let (k, size, inner) = (shape.exponent, self.order.len(), (self.degree - 1).pow(2));
        let along = |f, g, first: usize, second: usize| {
            let weights = samples.iter().map(|sample| {
                let vectors = [sample.rim.map(|x| x.mid() * k), sample.tangent.map(|x| -x.mid())];
                let (a, b) = (vectors[first], vectors[second]);
                (a[0] * b[0] + a[1] * b[1]) * sample.weight.mid() / k.abs()
            });
            products(f, g, &weights.collect::<Vec<_>>(), self.degree + 1)
        };
        let (slopes, values) = (&rule.slopes, &rule.values);
        let (a, b, c) =
            (along(slopes, slopes, 0, 0), along(slopes, values, 0, 1), along(values, values, 1, 1));
        let [q, r, s] = &self.radial;
        let [b_transposed, r_transposed] = [&b, r].map(|matrix| matrix.transpose().to_owned());
        let mut matrix = Mat::zeros(size, size);
        for (column, &(m, n)) in self.order.iter().enumerate() {
            let [a, b, bt, c] = [&a, &b, &b_transposed, &c].map(|matrix| matrix.col_as_slice(m));
            let [q, r, rt, s] = [q, r, &r_transposed, s].map(|matrix| matrix.col_as_slice(n));
            let first = if column < inner { column } else { 0 };
            for (entry, &(i, j)) in matrix.col_as_slice_mut(column).iter_mut().zip(&self.order).skip(first) {
                *entry = a[i] * q[j] + b[i] * r[j] + bt[i] * rt[j] + c[i] * s[j];
            }
        }
        let (mut factor, mut coupling, _, mut stiffness) = matrix.split_at_mut(inner, inner);
        let mut memory =
            MemBuffer::new(cholesky_in_place_scratch::<f64>(inner, Par::Seq, Default::default()));
        let stack = MemStack::new(&mut memory);
        cholesky_in_place(factor.as_mut(), Default::default(), Par::Seq, stack, Default::default()).ok()?;
        solve_lower_triangular_in_place(factor.as_ref(), coupling.as_mut(), Par::Seq);
        matmul(
            stiffness.as_mut(),
            Accum::Add,
            coupling.as_ref().transpose(),
            coupling.as_ref(),
            -1.0,
            Par::Seq,
        );
        solve_upper_triangular_in_place(factor.as_ref().transpose(), coupling.as_mut(), Par::Seq);
        Some(Condensed { stiffness: stiffness.to_owned(), extension: coupling.to_owned() })
    }
}

/// The product of a matrix and a vector.
pub(super) fn apply(matrix: &Mat<f64>, x: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; matrix.nrows()];
    for (column, factor) in x.iter().enumerate() {
        product.iter_mut().zip(matrix.col_as_slice(column)).for_each(|(sum, entry)| *sum += factor * entry);
    }
    product
}
