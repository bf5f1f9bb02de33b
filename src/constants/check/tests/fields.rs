//! The identities of `proofs/lifts.md`, in exact rationals.

use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::Rational;

use super::super::derived::{c6_squared, sorted};
use super::super::gap::{self, negative_eigenvalues};
use super::super::*;
use crate::arith::{Interval, Real, Ring};
use crate::constants::witness::Row;

#[derive(Clone, Debug, PartialEq)]
struct Q(Rational);

macro_rules! operators {
    ($($Op:ident $op:ident),*) => {$(
        impl $Op for Q {
            type Output = Self;
            fn $op(self, other: Self) -> Self {
                Self($Op::$op(self.0, other.0))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Q {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Ring for Q {
    fn lift(&self, x: f64) -> Self {
        q(x)
    }
}

impl Scalar for Q {
    fn lift_big(&self, x: &BigInterval) -> Self {
        Self(x.lo().to_rational().unwrap())
    }
    fn to_big(&self) -> BigInterval {
        BigInterval::around(&self.0, 128)
    }
}

fn q(x: f64) -> Q {
    Q(Rational::from_f64(x).unwrap())
}

const SIDES: [Side; 3] = [Side::Left, Side::Right, Side::Base];

fn problems() -> Vec<Problem> {
    let second = [false, true]
        .into_iter()
        .flat_map(|gradient| [Problem::EdgeMeans { gradient }, Problem::Vertices { gradient }]);
    let by_side = SIDES.into_iter().flat_map(|side| [Problem::OneSide(side), Problem::AllBut(side)]);
    [Problem::Mean, Problem::AllSides, Problem::Fortin].into_iter().chain(by_side).chain(second).collect()
}

fn fan(cuts: &[f64]) -> Fan<Q> {
    Fan::new(&Frame::at(-0.375, 0.3125), cuts, q(1.0)).unwrap()
}

fn inner(fan: &Fan<Q>, a: Tensor<Q>, b: Tensor<Q>) -> Q {
    gram(fan, &[a, b])[1][0].clone()
}

fn random_tensor(random: &mut fastrand::Rng, basis: &[Field<Q>], components: usize) -> Tensor<Q> {
    expand(basis, components, &Vec::from_iter((0..components * basis.len()).map(|_| q(random.i8(..).into()))))
}

fn random_admissible(random: &mut fastrand::Rng, problem: Problem, fan: &Fan<Q>) -> Tensor<Q> {
    let rows = [0.25, 1.5].map(|step| Row(problem.order() as f64 - 1.0 + step, 4));
    let basis = fan.trial_basis(problem.order(), 3, &rows).unwrap();
    problem.admissible(fan, random_tensor(random, &basis, problem.trial_components()))
}

#[test]
fn trial_functions_meet_their_constraints() {
    let (fan, mut random) = (fan(&[-0.125, 0.0, 0.25]), fastrand::Rng::with_seed(1));
    for problem in problems() {
        let v = random_admissible(&mut random, problem, &fan);
        let means = |sides: &[Side]| sides.iter().map(|&side| fan.mean_on(&v[0], side)).collect::<Vec<_>>();
        let tangential = |side, [x, y]: [Q; 2]| fan.mean_on(&v[0], side) * x + fan.mean_on(&v[1], side) * y;
        let values = match problem {
            Problem::Mean => vec![fan.mean(&v[0])],
            Problem::OneSide(side) => means(&[side]),
            Problem::AllBut(free) => means(&Vec::from_iter(SIDES.into_iter().filter(|&side| side != free))),
            Problem::AllSides | Problem::EdgeMeans { .. } => means(&SIDES),
            Problem::Vertices { .. } => {
                assert!(v[0].terms.keys().all(|&(_, exponent)| exponent > 0));
                vec![fan.corner_value(&v[0], Side::Left), fan.corner_value(&v[0], Side::Right)]
            }
            Problem::Fortin => vec![
                tangential(Side::Left, fan.vertex(Side::Right)),
                tangential(Side::Right, fan.vertex(Side::Left)),
                tangential(Side::Base, [q(1.0), q(0.0)]),
            ],
        };
        assert!(values.iter().all(|value| *value == q(0.0)), "{problem:?}");
    }
}

#[test]
fn fluxes_balance_their_loads_exactly() {
    let (fan, mut random) = (fan(&[-0.125, 0.0, 0.25]), fastrand::Rng::with_seed(2));
    let streams = fan.stream_basis(&[Row(0.5, 3), Row(2.0, 2)]).unwrap();
    for problem in problems() {
        let rough = fan.trial_basis(1, 2, &[Row(0.125, 2)]).unwrap();
        let load = random_tensor(&mut random, &rough, problem.load_components());
        let null =
            problem.null_flux(&fan, &random_tensor(&mut random, &streams, problem.stream_components()));
        let flux = add_tensor(problem.flux(&fan, &load), &q(1.0), &null);
        let residual = |v: &Tensor<Q>| {
            inner(&fan, flux.clone(), problem.derivative(&fan, v))
                - inner(&fan, load.clone(), problem.value(&fan, v))
        };
        let mut v = random_admissible(&mut random, problem, &fan);
        assert_eq!(residual(&v), q(0.0), "{problem:?}");
        v[0].add(&q(1.0), &fan.homogeneous(1, &[q(1.0), q(1.0)]));
        assert_ne!(residual(&v), q(0.0), "{problem:?} must notice a function that is not admissible");
    }
}

#[test]
fn loads_are_an_orthogonal_basis() {
    let fan = fan(&[]);
    let matrix = gram(&fan, &gap::loads(Problem::Mean, &fan, gap::MAX_GAP_DEGREE));
    assert_eq!(matrix.len(), 66);
    for (i, row) in matrix.iter().enumerate() {
        assert!(row.iter().enumerate().all(|(j, entry)| (entry.0 == 0) == (i != j)));
    }
}

#[test]
fn the_tail_bound_holds_and_is_nearly_attained() {
    let (frame, fan) = (Frame::at(-0.375, 0.3125), fan(&[]));
    for degree in 1..5 {
        let next = &gap::loads(Problem::Mean, &fan, degree + 3)[(degree + 1) * (degree + 2) / 2..];
        let slopes: Vec<_> = next.iter().map(|w| Problem::Mean.derivative(&fan, w)).collect();
        let violations = |factor: f64| {
            let tail = q(factor * gap::tail(Problem::Mean, &frame, degree).range().hi());
            let row =
                |(a, b): (Vec<Q>, Vec<Q>)| a.into_iter().zip(b).map(|(a, b)| a * tail.clone() - b).collect();
            negative_eigenvalues(gram(&fan, &slopes).into_iter().zip(gram(&fan, next)).map(row).collect())
        };
        assert_eq!(violations(1.0), Some(0));
        assert_ne!(violations(0.25), Some(0));
    }
}

#[test]
fn inertia_needs_proved_pivots() {
    let count =
        |rows: [&[f64]; 2]| negative_eigenvalues(rows.map(|row| row.iter().copied().map(q).collect()).into());
    assert_eq!(count([&[2.0], &[1.0, 1.0]]), Some(0));
    assert_eq!(count([&[1.0], &[2.0, 1.0]]), Some(1));
    assert_eq!(count([&[-2.0], &[1.0, -1.0]]), Some(2));
    assert_eq!(count([&[1.0], &[1.0, 1.0]]), None);
}

#[test]
fn c6_is_the_largest_quotient() {
    let (c1, c2, cosine) = (0.7, 0.4, 0.6);
    let quotient =
        |g: f64| (c1 * c1 + c2 * c2 * g * g + 2.0 * cosine * c1 * c2 * g) / (1.0 + g * g - 2.0 * cosine * g);
    let largest = (0..20_000).map(|k| quotient(f64::from(k) * 1e-4)).fold(0.0, f64::max);
    assert!((c6_squared(&c1, &c2, &0.8) / largest - 1.0).abs() < 1e-7);
    let [a, b, c] = [(2.0, 5.0), (1.0, 3.0), (4.0, 4.5)].map(|(lo, hi)| Interval::new(lo, hi));
    assert_eq!(
        sorted(&[a, b, c]),
        [Interval::new(1.0, 3.0), Interval::new(2.0, 4.5), Interval::new(4.0, 5.0)]
    );
}
