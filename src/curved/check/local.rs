//! f and k on each cell: a polynomial in its reference coordinates, and a bound of the rest.

use rayon::prelude::*;

use super::data::Data;
use super::frame::Frame;
use super::poly::{MAX_DEGREE, Poly, count, index};
use super::tiling::Tiling;
use crate::arith::{Ball, Interval, Real};
use crate::expr::Expr;
use crate::poisson::check::patch::{self, Patch};
use crate::poisson::problem::Function;
use crate::{Error, Result};

/// The cells that are handled together, on any number of threads.
const CHUNK: usize = 512;
/// How often a box is halved to show that a function is bounded or positive on it.
const HALVINGS: u32 = 6;

#[derive(Clone)]
pub(super) struct Local {
    pub poly: Poly,
    pub error: f64,
    pub range: Interval,
}

impl Local {
    fn within(range: Interval) -> Self {
        let ball = Ball::from(range);
        Self { poly: Poly::new(&[ball.mid().into()]), error: ball.rad(), range }
    }

    /// Expands a patch about the cell's first vertex, and drops the degrees that are below the tolerance.
    fn from_patch(patch: &Patch, frame: &Frame, bounds: [Interval; 2], tolerance: f64, limit: usize) -> Self {
        let scale = patch.radius.map(|radius| 1.0 / Ball::point(radius));
        let origin = [0, 1].map(|axis| (frame.origin[axis] - patch.centre[axis]) * scale[axis]);
        let reach = [0, 1].map(|axis| (Ball::from(bounds[axis]) - frame.origin[axis]) * scale[axis]);
        let last = patch.terms.iter().rposition(|&term| term != 0.0).unwrap_or(0);
        let top = (0..MAX_DEGREE).find(|&degree| last < count(degree)).unwrap_or(MAX_DEGREE);
        let c = shifted(patch.terms.map(Ball::point), top, origin);

        let mut powers = [[Ball::ONE; MAX_DEGREE + 1]; 2];
        for (powers, reach) in powers.iter_mut().zip(reach) {
            (1..=top).for_each(|n| powers[n] = powers[n - 1] * reach.mag());
        }
        let size =
            |n: usize| (0..=n).map(|b| powers[0][n - b] * powers[1][b] * c[index(n - b, b)].mag()).sum();
        let (mut degree, mut error, mut bend) = (top, Ball::point(patch.error), Ball::point(patch.error));
        for n in (1..=top).rev() {
            let size: Ball = size(n);
            bend += if n > 1 { size } else { Ball::ZERO };
            if degree == n && (n > limit || size.mid() <= tolerance.max(patch.error / 4.0)) {
                (degree, error) = (n - 1, error + size);
            }
        }
        let range = (c[0] + c[1] * reach[0] + c[2] * reach[1]).widen(bend.mag()).interval();
        let forms = [0, 1].map(|axis| frame.legs.map(|leg| leg[axis] * scale[axis]));
        Self { poly: substituted(&c, degree, forms), error: error.mag(), range: range.intersect(patch.range) }
    }
}

/// The coefficients about another point, by Horner's rule in each variable.
fn shifted(mut c: [Ball; count(MAX_DEGREE)], degree: usize, [x, y]: [Ball; 2]) -> [Ball; count(MAX_DEGREE)] {
    for (step, place) in [(x, index as fn(usize, usize) -> usize), (y, |b, a| index(a, b))] {
        for (other, first) in
            (0..degree).flat_map(|other| (0..degree - other).map(move |first| (other, first)))
        {
            for n in (first..degree - other).rev() {
                let higher = c[place(n + 1, other)];
                c[place(n, other)] += step * higher;
            }
        }
    }
    c
}

/// Puts a linear form in (ξ, η) for each variable, up to a degree.
fn substituted(c: &[Ball], degree: usize, forms: [[Ball; 2]; 2]) -> Poly {
    let times = |form: &mut [Ball], [xi, eta]: [Ball; 2]| {
        for b in (1..form.len()).rev() {
            form[b] = form[b] * xi + form[b - 1] * eta;
        }
        form[0] *= xi;
    };
    let mut terms = [Ball::ZERO; count(MAX_DEGREE)];
    let mut power = [Ball::ZERO; MAX_DEGREE + 1];
    power[0] = Ball::ONE;
    for b in 0..=degree {
        if b > 0 {
            times(&mut power[..=b], forms[1]);
        }
        for n in b..=degree {
            let part = &mut terms[index(n, 0)..=index(n - b, b)];
            times(part, forms[0]);
            part.iter_mut().zip(power).for_each(|(term, power)| *term += c[index(n - b, b)] * power);
        }
    }
    Poly::new(&terms[..count(degree)])
}

/// The range on a box, which is halved where it is not yet `good`.
fn range(expr: &Expr, [x, y]: [Interval; 2], good: fn(Interval) -> bool, halvings: u32) -> Interval {
    let whole = expr.eval(&[x, y]);
    if good(whole) || halvings == 0 {
        return whole;
    }
    let halves = |x: Interval| [Interval::new(x.lo(), x.mid()), Interval::new(x.mid(), x.hi())];
    let mut hull: Option<Interval> = None;
    for quarter in halves(x).into_iter().flat_map(|x| halves(y).map(|y| [x, y])) {
        let part = range(expr, quarter, good, halvings - 1);
        if !good(part) {
            return whole;
        }
        hull = Some(hull.map_or(part, |hull| hull.hull(&part)));
    }
    hull.unwrap_or(whole)
}

pub(super) struct Coefficients<'a> {
    pub f: &'a Local,
    pub k: [&'a Local; 2],
}

/// Makes the local polynomials, as accurate as the square of the error of elements of this degree.
pub(super) struct Expander<'a> {
    pub tiling: &'a Tiling<'a>,
    pub data: &'a Data,
    pub degree: usize,
}

impl Expander<'_> {
    /// The results of the ascending `cells`, or the error of the first chunk that fails.
    ///
    /// A straight cell gets no f here: it has its projection.
    pub fn map<T: Send>(
        &self,
        cells: &[u32],
        each: impl Fn(usize, &Coefficients) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let chunks: Vec<_> = cells.par_chunks(CHUNK).map(|chunk| self.chunk(chunk, &each)).collect();
        let mut results = Vec::with_capacity(cells.len());
        for chunk in chunks {
            results.extend(chunk?);
        }
        Ok(results)
    }

    fn chunk<T>(&self, cells: &[u32], each: impl Fn(usize, &Coefficients) -> Result<T>) -> Result<Vec<T>> {
        let bounds = |cell: u32| self.tiling.bounds(cell as usize);
        let kind = |&cell: &u32| (self.tiling.region(cell as usize), self.tiling.is_straight(cell as usize));
        let (mut sorted, mut results) = (cells.to_vec(), Vec::with_capacity(cells.len()));
        sorted.sort_by_key(kind);
        for part in sorted.chunk_by(|a, b| kind(a) == kind(b)) {
            let (region, is_straight) = kind(&part[0]);
            let [k1, k2] = &self.data.material(region).k;
            let f = match is_straight {
                true => vec![Local::within(Interval::ZERO)],
                false => self.expand("f", &self.data.f, part, &bounds, MAX_DEGREE)?,
            };
            let first = self.conductivity(k1, part, &bounds)?;
            let second = (k1.expr != k2.expr).then(|| self.conductivity(k2, part, &bounds)).transpose()?;
            for (i, &cell) in part.iter().enumerate() {
                let [f, k1, k2] =
                    [&f, &first, second.as_ref().unwrap_or(&first)].map(|all| &all[i % all.len()]);
                results.push((cell, each(cell as usize, &Coefficients { f, k: [k1, k2] })?));
            }
        }
        results.sort_by_key(|&(cell, _)| cell);
        Ok(results.into_iter().map(|(_, result)| result).collect())
    }

    fn conductivity(
        &self,
        k: &Function,
        cells: &[u32],
        bounds: &(impl Fn(u32) -> [Interval; 2] + Sync),
    ) -> Result<Vec<Local>> {
        let mut locals = self.expand("k", k, cells, bounds, MAX_DEGREE - 1)?;
        for (local, &cell) in locals.iter_mut().zip(cells) {
            if local.range.lo() < local.range.hi() / 2.0 {
                local.range = local.range.intersect(range(&k.expr, bounds(cell), |k| k.lo() > 0.0, HALVINGS));
            }
            if !(local.range.is_bounded() && local.range.lo() > 0.0) {
                let message = format!("k is not proved positive on {}", self.tiling.name(cell as usize));
                return Err(Error::input(message).at(&k.place));
            }
        }
        Ok(locals)
    }

    /// One for each of the ascending `cells`, or one for all if the function is constant.
    fn expand(
        &self,
        name: &str,
        function: &Function,
        cells: &[u32],
        bounds: &(impl Fn(u32) -> [Interval; 2] + Sync),
        limit: usize,
    ) -> Result<Vec<Local>> {
        let expr = &function.expr;
        let by_range = |cell: u32| {
            let range = range(expr, bounds(cell), Interval::is_bounded, HALVINGS);
            range.is_bounded().then(|| Local::within(range)).ok_or_else(|| {
                let element = self.tiling.name(cell as usize);
                Error::input(format!("{name} is not proved defined and bounded on {element}"))
                    .at(&function.place)
                    .detail("it must be so on the box around each element, which reaches a little outside the domain")
            })
        };
        if expr.is_constant() {
            return Ok(vec![by_range(cells[0])?]);
        }
        let tolerance = self.tolerance(expr);
        let local = |cell: u32, patch: &Patch| {
            Local::from_patch(patch, &self.tiling.frame(cell as usize), bounds(cell), tolerance, limit)
        };
        let mut shared = patch::share(expr, cells, bounds, tolerance, local);
        shared.sort_by_cached_key(|&(cell, _)| cell);
        let alone = |cell| Patch::over(expr, bounds(cell)).map(|patch| local(cell, &patch));
        let finish = |(cell, local): (u32, Option<Local>)| {
            local.or_else(|| alone(cell)).map_or_else(|| by_range(cell), Ok)
        };
        shared.into_iter().map(finish).collect()
    }

    /// This steers the cost, and proves nothing.
    fn tolerance(&self, expr: &Expr) -> f64 {
        let points = self.tiling.points();
        let samples = points.iter().step_by(points.len().div_ceil(16)).map(|point| expr.eval(point).mag());
        let size = samples.filter(|size| size.is_finite()).fold(0.0, f64::max);
        let count = self.tiling.len() as f64;
        size * if self.degree == 1 { 0.01 / count } else { 0.1 / (count * count) }.max(1e-13)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_range_of_a_local_polynomial_is_sharp_at_a_corner() {
        let bounds = [Interval::new(0.0, 1.0); 2];
        let patch = Patch::over(&Expr::parse("x + 2*y + x*y + x^3", &["x", "y"]).unwrap(), bounds).unwrap();
        let frame = Frame::new([[0.0, 0.0], [0.5, 0.0], [0.0, 0.5]].map(|corner| corner.map(Ball::point)));
        let local = Local::from_patch(&patch, &frame, [Interval::new(0.0, 0.5); 2], 0.0, MAX_DEGREE);
        assert!(local.range.contains(0.0) && local.range.contains(1.875) && local.range.hi() < 1.876);
    }

    #[test]
    fn halving_proves_only_what_holds_on_every_part() {
        let least = |text| {
            let (expr, square) = (Expr::parse(text, &["x", "y"]).unwrap(), [Interval::new(0.0, 1.0); 2]);
            range(&expr, square, |k| k.lo() > 0.0, HALVINGS).lo()
        };
        assert!((f64::MIN_POSITIVE..=0.25).contains(&least("x^2 - x + 0.5")));
        assert!(least("x^2 - x + 0.24") <= -0.01);
    }

    #[test]
    fn a_local_polynomial_stays_within_its_error() {
        let expr = Expr::parse("exp(x - y^2) * sin(2*x + y) + x*y^3", &["x", "y"]).unwrap();
        let mut random = fastrand::Rng::with_seed(5);
        for limit in (0..60).map(|trial| trial % (MAX_DEGREE + 1)) {
            let bounds = [Interval::new(0.3, 0.5), Interval::new(-0.4, -0.3)];
            let corners =
                [(); 3].map(|()| bounds.map(|x| Ball::point(x.lo() + random.f64() * 0.999 * x.width())));
            let (frame, patch) = (Frame::new(corners), Patch::over(&expr, bounds).unwrap());
            let local = Local::from_patch(&patch, &frame, bounds, 0.0, limit);
            let [xi, eta] = [(); 2].map(|()| random.f64() / 2.0);
            let point =
                [0, 1].map(|i| (frame.origin[i] + frame.legs[0][i] * xi + frame.legs[1][i] * eta).mid());
            let value = expr.eval(&point);
            assert!(local.poly.at([xi.into(), eta.into()]).widen(local.error).interval().contains(value));
            assert!(local.range.contains(value));
            assert!(
                limit < MAX_DEGREE || local.error <= 1.26 * patch.error,
                "{} {}",
                local.error,
                patch.error
            );
        }
    }
}
