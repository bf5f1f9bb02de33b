//! The steps from some shapes to others, against quotients that are known everywhere.

use fastrand::Rng;
use nalgebra::Matrix2;

use super::super::bounds::Element;
use super::super::transfer::{Known, Region};
use super::super::{between, needle};
use crate::arith::{Ball, Interval};
use crate::constants::Constant::{self, *};
use crate::constants::{Triangle, table};

/// The quotient of one function, from the means of its derivatives on the frame (0, 1).
struct Quotient {
    constant: Constant,
    gradient: Matrix2<f64>,
    hessian: Matrix2<f64>,
}

impl Quotient {
    fn new(random: &mut Rng) -> Self {
        let constant = [C0, C5, CL1][random.usize(..3)];
        let [gradient, hessian] =
            [(); 2].map(|()| Matrix2::from_fn(|_, _| (2.0 * random.f64() - 1.0).powi(3)));
        Self { constant, gradient, hessian }
    }

    fn at(&self, [left, height]: [f64; 2]) -> Known {
        let back = Matrix2::new(1.0, -left / height, 0.0, 1.0 / height);
        let first = (back.transpose() * self.gradient).norm_squared();
        let second = (back.transpose() * self.hessian * back).norm_squared();
        let t = match self.constant {
            C0 => 1.0 / first,
            C5 => 1.0 / second,
            _ => first / second,
        };
        Known {
            constant: self.constant,
            at: [left, height],
            eigenvalue: Interval::new(1.0 - 1e-12, 1.0 + 1e-12) * t,
        }
    }
}

fn region(left: Interval, height: Interval) -> Region {
    Region { left, height, sine: Interval::ONE, base: Interval::ONE }
}

/// A box, its size as a share of its height, and a frame in it.
fn random_box(random: &mut Rng) -> (Region, f64, [f64; 2]) {
    let (left, height, size) = (-0.5 * random.f64(), 0.01 + random.f64(), 0.01f64.powf(random.f64()));
    let sides =
        [left, height].map(|start| Interval::new(start, start + size * height * (0.01 + random.f64())));
    (region(sides[0], sides[1]), size, sides.map(|side| side.lo() + random.f64() * (side.hi() - side.lo())))
}

#[test]
fn one_anchor_bounds_a_box_from_both_sides() {
    let mut random = Rng::with_seed(1);
    for _ in 0..20_000 {
        let (quotient, (cell, size, inside)) = (Quotient::new(&mut random), random_box(&mut random));
        let [across, up] = [(); 2].map(|()| size * (random.f64() - 0.5));
        let anchor = [quotient.at([inside[0] + across * inside[1], inside[1] * (1.0 + up)])];
        let truth = quotient.at(inside).eigenvalue.mid().sqrt();
        for cell in [cell, region(inside[0].into(), inside[1].into())] {
            let (lower, upper) =
                (cell.lower(quotient.constant, &anchor), cell.upper(quotient.constant, &anchor));
            assert!(lower <= truth && truth <= upper && upper <= lower * (12.0 * size).exp());
        }
    }
}

#[test]
fn four_anchors_lose_the_square_of_their_distance() {
    let mut random = Rng::with_seed(2);
    for _ in 0..20_000 {
        let (quotient, (cell, size, inside)) = (Quotient::new(&mut random), random_box(&mut random));
        let mut corners = between::corners(cell.left, cell.height).map(|at| quotient.at(at));
        let (point, truth) =
            (region(inside[0].into(), inside[1].into()), quotient.at(inside).eigenvalue.mid());
        let [at_point, on_cell] = [point, cell].map(|part| between::eigenvalue(&corners, &part).hi());
        assert!(truth <= at_point && at_point <= on_cell * (1.0 + 1e-12));
        assert!(at_point <= truth * (20.0 * size * size).exp(), "{size} {at_point} {truth}");

        // The lemma, term by term.
        let [[l0, h0], _, _, [l1, h1]] = corners.map(|corner| corner.at);
        let [a, b] =
            [(inside[0] - l0) / (l1 - l0), (inside[1].powi(-2) - h0.powi(-2)) / (h1.powi(-2) - h0.powi(-2))];
        let (mut sum, mut linear) = (0.0, Matrix2::zeros());
        for (Known { at, eigenvalue, .. }, weight) in
            corners.iter().zip([(1.0 - a) * (1.0 - b), a * (1.0 - b), (1.0 - a) * b, a * b])
        {
            let map = Matrix2::new(1.0, (inside[0] - at[0]) / at[1], 0.0, inside[1] / at[1]);
            let strain = map * map.transpose() - Matrix2::identity();
            sum += weight * eigenvalue.hi() * (1.0 + strain.symmetric_eigenvalues().amax().powi(2));
            linear += strain * weight * eigenvalue.hi();
        }
        assert!(sum + 2.0 * linear.symmetric_eigenvalues().amax() <= at_point * (1.0 + 1e-10));

        for outside in [region(cell.left + 1e-9, cell.height), region(cell.left, cell.height - 1e-9)] {
            assert!(!between::eigenvalue(&corners, &outside).is_defined());
        }
        corners.swap(1, 2);
        assert!(!between::eigenvalue(&corners, &point).is_defined());
    }
}

/// The region of a shape with h = 1, and its constant.
fn measured(constant: Constant, alpha: f64, degrees: f64) -> (Region, Interval) {
    let triangle =
        Triangle::new(alpha.to_string().parse().unwrap(), format!("{degrees}deg").parse().unwrap());
    let value = table(&[triangle.unwrap()], &[constant], 5).unwrap().rows[0].constants[&constant].interval();
    let (sine, cosine) = degrees.to_radians().sin_cos();
    (
        Element::new([[0.0, 0.0], [1.0, 0.0], [alpha * cosine, alpha * sine]].map(|at| at.map(Ball::point)))
            .0,
        value,
    )
}

#[test]
fn the_bound_of_a_needle_holds_and_is_sharp_in_the_limit() {
    for constant in [CL1, CF] {
        for (alpha, degrees) in
            [(1e-6, 90.0), (1e-6, 110.0), (1e-6, 170.0), (0.02, 100.0), (0.7, 80.0), (1.0, 150.0)]
        {
            let (region, value) = measured(constant, alpha, degrees);
            let bound = needle::upper(constant, &region).hi();
            assert!(
                value.lo() <= bound && bound <= value.hi() * (1.0 + 1e-5 + 2.5 * alpha),
                "{value:?} {bound}"
            );
        }
    }
    let flat = Region { sine: Interval::new(0.0, 1.0), ..region((-0.1).into(), 0.1.into()) };
    assert!(!needle::upper(CL1, &flat).is_bounded());
}

#[test]
fn c4_is_bounded_under_a_contraction() {
    let (fat, value) = measured(C4, 1.0, 90.0);
    let at = [fat.left.mid(), fat.height.mid()];
    let anchor = Known { constant: C4, at, eigenvalue: (value / fat.base) * (value / fat.base) };
    for degrees in [100.0, 140.0, 179.0] {
        let (thin, value) = measured(C4, 1.0, degrees);
        assert!(value.lo() <= thin.upper(C4, &[anchor]) && thin.upper(C4, &[anchor]) < 0.22 * thin.base.hi());
    }
    // The floor is half the largest C0² of a triangle with the diameter of the frame.
    for (at, diameter_squared) in [(at, 1.0), ([0.0, 1.0], 2.0), ([-2.0, 0.5], 4.25), ([0.5, 0.5], 2.5)] {
        let floor = Known { constant: C4, at, eigenvalue: Interval::ZERO }.contracted().hi();
        assert!((1.0..1.00001).contains(&(floor * 2.0 * 3.831705970207512f64.powi(2) / diameter_squared)));
    }
}
