//! Errors against a known solution, by quadrature in floating point. They prove nothing.

use std::array::from_fn;

use rayon::prelude::*;

use crate::arith::Ball;
use crate::expr::Expr;
use crate::poisson::bounds::{Bounds, Measured, Methods};
use crate::poisson::check::approximation::Approximation;
use crate::poisson::check::{Data, Element, Units};
use crate::poisson::problem::{Coefficient, Function, POSITION, Problem};
use crate::poisson::witness::Witness;
use crate::{Error, Result};

/// Gauss's four nodes and weights on [0, 1].
const GAUSS: [[f64; 2]; 4] = [
    [0.069_431_844_202_973_71, 0.173_927_422_568_726_93],
    [0.330_009_478_207_571_87, 0.326_072_577_431_273_07],
    [0.669_990_521_792_428_1, 0.326_072_577_431_273_07],
    [0.930_568_155_797_026_3, 0.173_927_422_568_726_93],
];
/// The splits that the whole mesh may spend where the rule has not settled, and the most for one triangle.
const SPLITS: (usize, usize) = (1 << 17, 40);
const ACCURACY: f64 = 1e-7;

/// The solution and its gradient.
pub(crate) struct Known([Expr; 3]);

/// For each method, the integrals of k|∇e|², e² and e; then the area.
type Sums = [f64; 10];
/// Three points in barycentric coordinates.
type Piece = [[f64; 3]; 3];

fn add(a: Sums, b: Sums) -> Sums {
    from_fn(|i| a[i] + b[i])
}

fn quarters(piece: Piece) -> [Piece; 4] {
    let [a, b, c] = piece;
    let [bc, ca, ab] = [(b, c), (c, a), (a, b)].map(|(p, q)| from_fn(|i| p[i].midpoint(q[i])));
    [[a, ab, ca], [b, bc, ab], [c, ca, bc], [bc, ca, ab]]
}

/// The mean over a triangle, with the piece whose quarters disagree most with it split first.
fn mean(splits: usize, integrand: impl Fn([f64; 3]) -> Sums) -> Sums {
    let rule = |piece: Piece, share: f64| {
        let term = |([s, ws], [t, wt]): ([f64; 2], [f64; 2])| {
            let place =
                from_fn(|i| (1.0 - s) * piece[0][i] + s * ((1.0 - t) * piece[1][i] + t * piece[2][i]));
            integrand(place).map(|value| value * 2.0 * s * ws * wt * share)
        };
        GAUSS.into_iter().flat_map(|s| GAUSS.map(|t| (s, t))).map(term).fold(Sums::default(), add)
    };
    let whole = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let mut pieces = vec![(f64::INFINITY, whole, 1.0, rule(whole, 1.0))];
    let size = pieces[0].3;
    for _ in 0..splits {
        let Some((_, piece, share, rough)) = pieces.pop_if(|worst| worst.0 > ACCURACY) else { break };
        let parts = quarters(piece).map(|part| (part, rule(part, share / 4.0)));
        let fine = parts.iter().map(|part| part.1).fold(Sums::default(), add);
        let change = ((fine[0] - rough[0]) / size[0]).abs().max(((fine[1] - rough[1]) / size[1]).abs());
        pieces.extend(parts.map(|(part, sums)| (change / 16.0, part, share / 4.0, sums)));
        pieces.sort_by(|a, b| (a.0, a.3[0]).partial_cmp(&(b.0, b.3[0])).unwrap_or(std::cmp::Ordering::Equal));
    }
    pieces.into_iter().map(|piece| piece.3).fold(Sums::default(), add)
}

impl Known {
    pub fn parse(text: &str) -> Result<Self> {
        let u = Function::parse(text, POSITION, "--exact")?.expr;
        Ok(Self([u.clone(), u.derivative(0), u.derivative(1)]))
    }

    /// The solution and its gradient at a point.
    pub fn at(&self, point: [f64; 2]) -> [f64; 3] {
        self.0.each_ref().map(|function| function.eval(&point))
    }

    fn on_triangle(
        &self,
        data: &Data,
        k: &[Function; 2],
        methods: &[Approximation],
        triangle: usize,
    ) -> Sums {
        let element = Element::new(data, triangle);
        let corners = element.nodes().map(|node| data.mesh.position(node));
        let computed: Vec<_> = methods
            .iter()
            .map(|method| (method.field(&element), method.function(&element).corners.map(Ball::mid)))
            .collect();
        let integrand = |place: [f64; 3]| {
            let point: [f64; 2] = from_fn(|axis| (0..3).map(|i| place[i] * corners[i][axis]).sum());
            let ([u, dx, dy], slope) = (self.at(point), data.units.gradient());
            let [u, dx, dy] = [data.units.value.reduce(u), slope.reduce(dx), slope.reduce(dy)];
            let k: [f64; 2] = from_fn(|axis| {
                if k[axis].expr.is_constant() {
                    element.k.direct[axis].mean().mid()
                } else {
                    data.units.conductivity.reduce(k[axis].expr.eval(&point))
                }
            });
            let mut sums = [1.0; 10];
            for (sums, (field, values)) in sums.chunks_mut(3).zip(&computed) {
                let (gradient, flux) =
                    (field.gradient.at(place), field.flux.map_or([0.0; 2], |flux| flux.at(place)));
                let energy = (0..2)
                    .map(|axis| k[axis] * ([dx, dy][axis] - gradient[axis] - flux[axis] / k[axis]).powi(2))
                    .sum();
                let error = u - (0..3).map(|i| place[i] * values[i]).sum::<f64>();
                sums.copy_from_slice(&[energy, error * error, error]);
            }
            sums
        };
        mean((SPLITS.0 / data.count()).min(SPLITS.1), integrand).map(|value| value * element.area.mid())
    }

    /// Adds the measured errors to the bounds. With Neumann data only, the L² error is taken up to a constant.
    pub(in crate::poisson) fn measure(
        &self,
        data: &Data,
        problem: &Problem,
        witness: &Witness,
        bounds: &mut Bounds,
    ) -> Result<()> {
        let witness = data.units.reduce(witness)?;
        let methods = Approximation::methods(&witness);
        let k = |triangle: usize| match &problem.k {
            Coefficient::Everywhere(pair) => pair,
            Coefficient::Regions(table) => &table[data.conductivity.material(triangle)].1,
        };
        let each: Vec<Sums> = (0..data.count())
            .into_par_iter()
            .map(|triangle| self.on_triangle(data, k(triangle), &methods, triangle))
            .collect();
        let mut total = each.iter().copied().fold(Sums::default(), add);
        for part in &data.forest.floating {
            let sums = data.forest.links[part.clone()]
                .iter()
                .map(|link| each[link.triangle as usize])
                .fold(Sums::default(), add);
            (0..3).for_each(|method| total[3 * method + 1] -= sums[3 * method + 2].powi(2) / sums[9]);
        }
        Self::record_in(data.units, bounds, &[0, 3, 6].map(|first| [total[first], total[first + 1]]))
    }

    /// Adds the squares of the errors in energy and in L² to the methods that are present.
    pub fn record(bounds: &mut Bounds, squares: &[[f64; 2]]) -> Result<()> {
        Self::record_in(Units::default(), bounds, squares)
    }

    fn record_in(units: Units, bounds: &mut Bounds, squares: &[[f64; 2]]) -> Result<()> {
        if !squares.iter().flatten().all(|sum| sum.is_finite()) {
            return Err(Error::input(
                "the known solution or its gradient is undefined somewhere in the domain",
            )
            .at("--exact"));
        }
        let (Methods { p1, p2, cr, rt0 }, mut is_contradicted) = (&mut bounds.methods, false);
        for (method, squares) in [p1, p2, cr, rt0].into_iter().flatten().zip(squares) {
            let [energy_error, l2_error] = [(squares[0], units.energy_norm()), (squares[1], units.l2_norm())]
                .map(|(square, unit)| unit.expand(square.max(0.0).sqrt()))
                .map(|error| format!("{error:.9e}").parse().unwrap_or(f64::NAN));
            is_contradicted |= energy_error > 1.01 * method.energy_error.hi()
                || energy_error < 0.9 * method.energy_error.lo();
            method.exact = Some(Measured { energy_error, l2_error });
        }
        if is_contradicted {
            bounds.notes.push("Warning: the error against --exact lies outside the proved enclosure. Check that this function solves the problem.".into());
        }
        Ok(())
    }
}
