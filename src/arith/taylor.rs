//! Truncated Taylor series in one or two variables.
//!
//! Evaluated on a box, each coefficient encloses that Taylor coefficient at every point of the box,
//! which is what a Lagrange remainder needs. At a kink the first derivatives still enclose every
//! slope, and the higher ones are undefined. See `proofs/rounding.md`.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Exact, Interval, Real, Ring};

/// Coefficients up to total degree `order`, stored by degree. Degrees that are not stored vanish.
#[derive(Clone, Debug)]
pub(crate) struct Taylor<T, const VARIABLES: usize> {
    order: usize,
    degree: usize,
    terms: Vec<T>,
}

pub(crate) type Series<T = Interval> = Taylor<T, 1>;
pub(crate) type Series2<T = Interval> = Taylor<T, 2>;

impl<T: Real> Series<T> {
    /// The variable t about `at`.
    pub fn variable(at: T, order: usize) -> Self {
        let one = at.lift(1.0);
        Self::from_terms(vec![at, one], order)
    }

    /// The k-th derivative over k!, for k up to the order.
    pub fn coefficient(&self, k: usize) -> T {
        self.term(k, 0)
    }

    /// The derivative, whose order is one less. The order must be positive.
    pub fn derivative(&self) -> Self {
        let terms = (1..=self.degree.max(1)).map(|k| self.term(k, 0) * self.value().lift(k as f64));
        Self::from_terms(terms.collect(), self.order.saturating_sub(1))
    }
}

impl<T: Real> Series2<T> {
    pub fn x(at: T, order: usize) -> Self {
        let (zero, one) = (at.lift(0.0), at.lift(1.0));
        Self::from_terms(vec![at, one, zero], order)
    }

    pub fn y(at: T, order: usize) -> Self {
        let (zero, one) = (at.lift(0.0), at.lift(1.0));
        Self::from_terms(vec![at, zero, one], order)
    }

    /// The coefficient of xⁱ yʲ, for i + j up to the order.
    pub fn coefficient(&self, i: usize, j: usize) -> T {
        self.term(i + j, j)
    }
}

impl<T: Real, const VARIABLES: usize> Taylor<T, VARIABLES> {
    pub fn constant(value: T, order: usize) -> Self {
        Self { order, degree: 0, terms: vec![value] }
    }

    /// From at least one coefficient, in the order 1, t, t², … or 1, x, y, x², xy, y², ….
    pub fn from_terms(mut terms: Vec<T>, order: usize) -> Self {
        let degree = (0..order).find(|&k| Self::start(k + 1) >= terms.len()).unwrap_or(order);
        let zero = terms[0].lift(0.0);
        terms.resize(Self::start(degree + 1), zero);
        Self { order, degree, terms }
    }

    pub fn order(&self) -> usize {
        self.order
    }

    pub fn value(&self) -> &T {
        &self.terms[0]
    }

    pub fn scale(&self, factor: &T) -> Self {
        self.map(|term| term.clone() * factor.clone())
    }

    const fn start(degree: usize) -> usize {
        if VARIABLES == 1 { degree } else { degree * (degree + 1) / 2 }
    }

    fn part(&self, degree: usize) -> &[T] {
        &self.terms[Self::start(degree)..Self::start(degree + 1)]
    }

    fn term(&self, degree: usize, j: usize) -> T {
        if degree > self.order || !self.value().range().is_defined() {
            self.value().lift(f64::NAN)
        } else if degree > self.degree {
            self.value().lift(0.0)
        } else {
            self.part(degree)[j].clone()
        }
    }

    fn zeros(&self, degree: usize) -> Vec<T> {
        vec![self.value().lift(0.0); Self::start(degree + 1) - Self::start(degree)]
    }

    fn map(&self, f: impl Fn(&T) -> T) -> Self {
        Self { order: self.order, degree: self.degree, terms: self.terms.iter().map(f).collect() }
    }

    fn like(&self, value: T) -> Self {
        Self::constant(value, self.order)
    }

    fn push(&mut self, part: impl IntoIterator<Item = T>) {
        self.terms.extend(part);
        self.degree += 1;
    }

    /// The part of degree k of a product, leaving out the parts of `self` below degree `from`.
    fn product_part(&self, other: &Self, k: usize, from: usize) -> Vec<T> {
        let mut sum = self.zeros(k);
        for m in from.max(k.saturating_sub(other.degree))..=k.min(self.degree) {
            for (i, a) in self.part(m).iter().enumerate() {
                for (total, b) in sum[i..].iter_mut().zip(other.part(k - m)) {
                    *total = total.clone() + a.clone() * b.clone();
                }
            }
        }
        sum
    }

    /// Each part times its degree: Euler's operator E, which obeys the chain rule.
    fn euler(&self) -> Self {
        let mut result = self.like(self.value().lift(0.0));
        for k in 1..=self.degree {
            result.push(self.part(k).iter().map(|term| term.clone() * term.lift(k as f64)));
        }
        result
    }

    /// The part of degree k of the f with Ef = self · slope.
    fn chain_part(&self, slope: &Self, k: usize) -> impl Iterator<Item = T> + use<T, VARIABLES> {
        self.product_part(slope, k, 1).into_iter().map(move |term| term.clone() / term.lift(k as f64))
    }

    /// The highest degree that a function of `self` can have.
    fn reach(&self) -> usize {
        if self.degree == 0 { 0 } else { self.order }
    }

    /// φ(self), from φ(value) and φ′(self).
    fn integrate(&self, value: T, slope: &Self) -> Self {
        let (euler, mut result) = (self.euler(), self.like(value));
        (1..=self.reach()).for_each(|k| result.push(euler.chain_part(slope, k)));
        result
    }

    /// (s, c) with s′ = c and c′ = ±s.
    fn pair(&self, s: T, c: T, circular: bool) -> (Self, Self) {
        let (euler, mut s, mut c) = (self.euler(), self.like(s), self.like(c));
        for k in 1..=self.reach() {
            s.push(euler.chain_part(&c, k));
            c.push(euler.chain_part(&s, k).map(|term| if circular { -term } else { term }));
        }
        (s, c)
    }

    pub fn sin_cos(&self) -> (Self, Self) {
        self.pair(self.value().sin(), self.value().cos(), true)
    }

    /// The t with t′ = 1 ± t².
    fn tangent(&self, value: T, sign: f64) -> Self {
        let (euler, mut result) = (self.euler(), self.like(value));
        for k in 1..=self.reach() {
            let slope = result.sqr() * self.lift(sign) + self.lift(1.0);
            result.push(euler.chain_part(&slope, k));
        }
        result
    }

    /// φ(self) from the Taylor coefficients of φ at the value, by Horner's rule.
    fn compose(&self, coefficients: Vec<T>) -> Self {
        let mut rest = coefficients.into_iter().rev();
        let mut result = self.like(rest.next().unwrap_or_else(|| self.value().lift(0.0)));
        for coefficient in rest {
            let mut next = self.like(coefficient);
            for k in 1..=self.order.min(result.degree + self.degree) {
                next.push(self.product_part(&result, k, 1));
            }
            result = next;
        }
        result
    }

    /// Σ binomial(exponent, k) · power(k) · (self − value)ᵏ, up to k = `last`.
    fn binomial(&self, exponent: &T, last: usize, power: impl Fn(usize) -> T) -> Self {
        let mut factor = exponent.lift(1.0);
        let coefficients = (0..=last.min(self.reach())).map(|k| {
            let coefficient = factor.clone() * power(k);
            factor =
                factor.clone() * (exponent.clone() - exponent.lift(k as f64)) / exponent.lift(k as f64 + 1.0);
            coefficient
        });
        self.compose(coefficients.collect())
    }

    /// A function with this value and no derivative.
    fn rough(&self, value: T) -> Self {
        let mut terms = vec![value.lift(f64::NAN); Self::start(self.order + 1)];
        terms[0] = value;
        Self::from_terms(terms, self.order)
    }

    fn zip(&self, other: &Self, f: impl Fn(T, T) -> T) -> Self {
        let at = |x: &Self, i: usize| x.terms.get(i).cloned().unwrap_or_else(|| x.value().lift(0.0));
        let terms = (0..self.terms.len().max(other.terms.len())).map(|i| f(at(self, i), at(other, i)));
        Self::from_terms(terms.collect(), self.order.min(other.order))
    }

    /// The larger of two functions, whose value is known.
    fn larger(&self, other: &Self, value: T) -> Self {
        let lead = (self.value().clone() - other.value().clone()).range();
        // A lead of exactly zero at a point does not tell which function is larger nearby.
        if lead.lo() >= 0.0 && lead.hi() > 0.0 {
            return self.clone();
        }
        if lead.hi() <= 0.0 && lead.lo() < 0.0 {
            return other.clone();
        }
        let either = self.hull(other);
        if either.degree == 0 {
            return either.like(value);
        }
        let mut kink = either.rough(value);
        kink.terms[1..Self::start(2)].clone_from_slice(either.part(1));
        kink
    }
}

impl<T: Real, const V: usize> Neg for Taylor<T, V> {
    type Output = Self;
    fn neg(self) -> Self {
        self.map(|term| -term.clone())
    }
}

impl<T: Real, const V: usize> Add for &Taylor<T, V> {
    type Output = Taylor<T, V>;
    fn add(self, other: Self) -> Taylor<T, V> {
        self.zip(other, T::add)
    }
}

impl<T: Real, const V: usize> Sub for &Taylor<T, V> {
    type Output = Taylor<T, V>;
    fn sub(self, other: Self) -> Taylor<T, V> {
        self.zip(other, T::sub)
    }
}

impl<T: Real, const V: usize> Mul for &Taylor<T, V> {
    type Output = Taylor<T, V>;
    fn mul(self, other: Self) -> Taylor<T, V> {
        let order = self.order.min(other.order);
        let mut result = Taylor::constant(self.value().clone() * other.value().clone(), order);
        (1..=order.min(self.degree + other.degree)).for_each(|k| result.push(self.product_part(other, k, 0)));
        result
    }
}

impl<T: Real, const V: usize> Div for &Taylor<T, V> {
    type Output = Taylor<T, V>;
    fn div(self, other: Self) -> Taylor<T, V> {
        let order = self.order.min(other.order);
        let mut result = Taylor::constant(self.value().clone() / other.value().clone(), order);
        for k in 1..=order.min(self.degree.max(other.reach())) {
            let known = other.product_part(&result, k, 1).into_iter().enumerate();
            result.push(known.map(|(j, known)| self.term(k, j).sub(known) / other.value().clone()));
        }
        result
    }
}

macro_rules! by_value {
    ($($Op:ident $op:ident),*) => {$(
        impl<T: Real, const V: usize> $Op for Taylor<T, V> {
            type Output = Self;
            fn $op(self, other: Self) -> Self {
                $Op::$op(&self, &other)
            }
        }
    )*};
}
by_value!(Add add, Sub sub, Mul mul, Div div);

impl<T: Real, const V: usize> Ring for Taylor<T, V> {
    fn lift(&self, x: f64) -> Self {
        self.like(self.value().lift(x))
    }
    fn sqr(&self) -> Self {
        let mut square = self * self;
        square.terms[0] = self.value().sqr();
        square
    }
}

impl<T: Real, const V: usize> Real for Taylor<T, V> {
    fn lift_exact(&self, x: &Exact) -> Self {
        self.like(self.value().lift_exact(x))
    }
    fn lift_pi(&self) -> Self {
        self.like(self.value().lift_pi())
    }
    fn range(&self) -> Interval {
        self.value().range()
    }
    fn hull(&self, other: &Self) -> Self {
        self.zip(other, |a, b| a.hull(&b))
    }
    fn abs(&self) -> Self {
        self.larger(&-self.clone(), self.value().abs())
    }
    fn minimum(&self, other: &Self) -> Self {
        -(-self.clone()).maximum(&-other.clone())
    }
    fn maximum(&self, other: &Self) -> Self {
        self.larger(other, self.value().maximum(other.value()))
    }
    fn sqrt(&self) -> Self {
        let mut root = self.like(self.value().sqrt());
        let twice = root.value().clone() + root.value().clone();
        for k in 1..=self.reach() {
            let known = root.product_part(&root, k, 1).into_iter().enumerate();
            root.push(known.map(|(j, known)| (self.term(k, j) - known) / twice.clone()));
        }
        root
    }
    fn exp(&self) -> Self {
        let (euler, mut result) = (self.euler(), self.like(self.value().exp()));
        for k in 1..=self.reach() {
            result.push(euler.chain_part(&result, k));
        }
        result
    }
    fn ln(&self) -> Self {
        self.integrate(self.value().ln(), &(&self.lift(1.0) / self))
    }
    fn sin(&self) -> Self {
        if self.degree == 0 { self.map(T::sin) } else { self.sin_cos().0 }
    }
    fn cos(&self) -> Self {
        if self.degree == 0 { self.map(T::cos) } else { self.sin_cos().1 }
    }
    fn tan(&self) -> Self {
        self.tangent(self.value().tan(), 1.0)
    }
    fn atan(&self) -> Self {
        self.integrate(self.value().atan(), &(self.lift(1.0) / (self.sqr() + self.lift(1.0))))
    }
    fn atan2(&self, x: &Self) -> Self {
        let (value, size) = (self.value().atan2(x.value()), self.sqr() + x.sqr());
        let y = self.range();
        if y.lo() < 0.0 && y.hi() >= 0.0 && x.range().lo() < 0.0 {
            return size.rough(value);
        }
        let by_x = x.integrate(value.lift(0.0), &(self / &size));
        self.integrate(value, &(x / &size)) - by_x
    }
    fn sinh(&self) -> Self {
        self.pair(self.value().sinh(), self.value().cosh(), false).0
    }
    fn cosh(&self) -> Self {
        self.pair(self.value().sinh(), self.value().cosh(), false).1
    }
    fn tanh(&self) -> Self {
        self.tangent(self.value().tanh(), -1.0)
    }
    fn powi(&self, n: i32) -> Self {
        if n == 2 {
            return self.sqr();
        }
        let last = usize::try_from(n).unwrap_or(usize::MAX);
        let power = |k: usize| match n.checked_sub(k as i32) {
            Some(exponent) => self.value().powi(exponent),
            None => self.value().lift(f64::NAN),
        };
        self.binomial(&self.value().lift(n.into()), last, power)
    }
    fn pow(&self, exponent: &Self) -> Self {
        let p = exponent.value();
        if exponent.degree == 0 {
            // MPFR's powers are slow, and on a narrow base one serves for all.
            let base = self.range();
            if base.lo() > 1e-20 && base.hi() < (1.05 * base.lo()).min(1e20) {
                let power = self.value().pow(p);
                return self.binomial(p, usize::MAX, |k| power.clone() / self.value().powi(k as i32));
            }
            // This keeps the derivatives of x^(5/2) that exist at zero.
            return self.binomial(p, usize::MAX, |k| self.value().pow(&(p.clone() - p.lift(k as f64))));
        }
        if self.range().lo() > 0.0 { (exponent * &self.ln()).exp() } else { self.rough(self.value().pow(p)) }
    }
}
