//! A polynomial that is proved close to a function on a box. See `proofs/quadrature.md`.

use crate::arith::{Ball, Interval, Real, Series2};
use crate::expr::Expr;

pub(crate) const DEGREE: usize = 5;
pub(crate) const TERMS: usize = (DEGREE + 1) * (DEGREE + 2) / 2;

/// On the box, the function is within `error` of the polynomial.
#[derive(Clone, Debug)]
pub(crate) struct Patch {
    pub centre: [f64; 2],
    pub radius: [f64; 2],
    /// The coefficients of 1, X, Y, X², XY, Y², …, where (X, Y) = ((x, y) − centre)/radius lies in [−1, 1]².
    pub terms: [f64; TERMS],
    pub error: f64,
    /// The part of the error that comes from rounding, and stays on a smaller box.
    pub noise: f64,
    pub range: Interval,
    /// Bound the polynomial, and the sum of the sizes of its two derivatives, on [−1.01, 1.01]².
    pub size: f64,
    pub slope: f64,
}

/// Taylor's theorem at the degree that leaves the least error.
///
/// `at_centre` and `on_box` list the coefficients by degree, and `start(d)` is the place of the first of degree d.
/// Returns the coefficients, the error on the unit box, and the noise.
pub(super) fn best_degree<const N: usize>(
    at_centre: [Ball; N],
    on_box: [Ball; N],
    start: fn(usize) -> usize,
) -> ([f64; N], f64, f64) {
    let spread = |terms: &[Ball]| terms.iter().map(|term| Ball::point(term.rad())).sum::<Ball>();
    let (mut best, mut error, mut noise) = (0, on_box[0].rad(), 0.0);
    for degree in (1..).take_while(|&degree| start(degree) < N) {
        let rounding = spread(&at_centre[..start(degree)]);
        let total = (rounding + spread(&on_box[start(degree)..start(degree + 1)])).mag();
        if total < error {
            (best, error, noise) = (degree, total, rounding.mag());
        }
    }
    let term = |i: usize| match i {
        _ if i < start(best) => at_centre[i].mid(),
        _ if i < start(best + 1) => on_box[i].mid(),
        _ => 0.0,
    };
    (std::array::from_fn(term), error, if at_centre[0].rad() > noise { at_centre[0].rad() } else { noise })
}

impl Patch {
    /// `None` unless the function is proved defined and bounded on the box.
    pub fn over(function: &Expr, bounds: [Interval; 2]) -> Option<Self> {
        let balls = bounds.map(Ball::from);
        let (centre, radius) = (balls.map(Ball::mid), balls.map(|ball| ball.rad().max(f64::MIN_POSITIVE)));
        let expand = |[x, y]: [Interval; 2], order: usize| {
            let x = Series2::from_terms(vec![x, radius[0].into(), Interval::ZERO], order);
            let y = Series2::from_terms(vec![y, Interval::ZERO, radius[1].into()], order);
            function.eval(&[x, y])
        };
        let listed = |series: &Series2| {
            let mut all = (0..=DEGREE)
                .flat_map(|degree| (0..=degree).map(move |j| series.coefficient(degree - j, j).into()));
            std::array::from_fn::<Ball, TERMS, _>(|_| all.next().unwrap_or_default())
        };
        let on_box = expand(bounds, DEGREE);
        let range = on_box.range();
        if !range.is_bounded() {
            return None;
        }
        let at_centre = expand(centre.map(Interval::point), DEGREE - 1);
        let (terms, error, noise) =
            best_degree(listed(&at_centre), listed(&on_box), |degree| degree * (degree + 1) / 2);
        // The factor 1.25 exceeds 1.01⁵ and the rounding of these sums.
        let degrees = (0..=DEGREE).flat_map(|degree| std::iter::repeat_n(degree as f64, degree + 1));
        let size = 1.25 * terms.iter().map(|term| term.abs()).sum::<f64>();
        let slope = 1.25 * terms.iter().zip(degrees).map(|(term, degree)| term.abs() * degree).sum::<f64>();
        error.is_finite().then_some(Self { centre, radius, terms, error, noise, range, size, slope })
    }

    /// The part of the error that a smaller box would remove.
    pub fn excess(&self) -> f64 {
        (self.error - 4.0 * self.noise).max(0.0)
    }

    /// The polynomial at points (X, Y), by Horner's rule: no term meets more than 4·DEGREE roundings.
    #[inline]
    pub fn values<const N: usize>(&self, x: &[f64; N], y: &[f64; N]) -> [f64; N] {
        let mut total = [0.0; N];
        for j in (0..=DEGREE).rev() {
            let mut factor = [0.0; N];
            for degree in (j..=DEGREE).rev() {
                let term = self.terms[degree * (degree + 1) / 2 + j];
                (0..N).for_each(|n| factor[n] = factor[n] * x[n] + term);
            }
            (0..N).for_each(|n| total[n] = total[n] * y[n] + factor[n]);
        }
        total
    }
}

/// Applies `each` to every cell, with a patch that holds its box and is shared with its neighbours.
///
/// A cell gets `None` if even its own patch misses the tolerance. The order is not that of `cells`.
pub(crate) fn share<T: Send>(
    function: &Expr,
    cells: &[u32],
    bounds: impl Fn(u32) -> [Interval; 2] + Sync,
    tolerance: f64,
    each: impl Fn(u32, &Patch) -> T + Sync,
) -> Vec<(u32, Option<T>)> {
    use rayon::prelude::*;
    let mut boxes: Vec<_> = cells.par_iter().map(|&cell| (cell, bounds(cell))).collect();
    let mut results: Vec<_> = cells.par_iter().map(|&cell| (cell, None)).collect();
    descend(function, &mut boxes, &mut results, tolerance, &each, 0);
    results
}

/// `skip` counts the splits to make before a patch is worth trying again.
fn descend<T: Send>(
    function: &Expr,
    boxes: &mut [(u32, [Interval; 2])],
    results: &mut [(u32, Option<T>)],
    tolerance: f64,
    each: &(impl Fn(u32, &Patch) -> T + Sync),
    mut skip: u32,
) {
    use rayon::prelude::*;
    let Some(hull) = boxes.iter().map(|cell| cell.1).reduce(|a, b| [a[0].hull(&b[0]), a[1].hull(&b[1])])
    else {
        return;
    };
    if skip == 0 || boxes.len() == 1 {
        let patch = Patch::over(function, hull);
        skip = patch.as_ref().map_or(0, |patch| u32::from(patch.excess() > 1e3 * tolerance) + 1);
        let patch = patch.filter(|patch| patch.excess() <= tolerance);
        if patch.is_some() || boxes.len() == 1 {
            let cells = results.par_iter_mut().zip(&*boxes).with_min_len(1 << 12);
            return cells.for_each(|(result, &(cell, _))| {
                *result = (cell, patch.as_ref().map(|patch| each(cell, patch)))
            });
        }
    }
    let axis = usize::from(hull[1].width() > hull[0].width());
    let half = boxes.len() / 2;
    boxes.select_nth_unstable_by(half, |a, b| a.1[axis].lo().total_cmp(&b.1[axis].lo()).then(a.0.cmp(&b.0)));
    let ((left, right), (first, second)) = (boxes.split_at_mut(half), results.split_at_mut(half));
    let skip = skip.saturating_sub(1);
    rayon::join(
        || descend(function, left, first, tolerance, each, skip),
        || descend(function, right, second, tolerance, each, skip),
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_polynomial_is_within_its_error_of_the_function() {
        let mut random = fastrand::Rng::with_seed(5);
        for text in [
            "sin(3*x)*exp(y)",
            "abs(x - y)",
            "sqrt(x)",
            "max(x, y^2)^3",
            "1/(1 + x*y)",
            "x^5 - y^4*x",
            "x^(3/2)",
        ] {
            let function = Expr::parse(text, &["x", "y"]).unwrap();
            for size in [1.0, 0.1, 1e-3] {
                let corner = [0.0, size * random.f64() / 2.0];
                let patch = Patch::over(&function, corner.map(|low| Interval::new(low, low + size))).unwrap();
                for _ in 0..200 {
                    let point = corner.map(|low| low + size * random.f64());
                    let [x, y] = [0, 1].map(|i| [(point[i] - patch.centre[i]) / patch.radius[i]]);
                    assert!(
                        (patch.values(&x, &y)[0] - function.eval(&point)).abs() <= patch.error + 1e-14,
                        "{text}"
                    );
                }
            }
        }
    }

    #[test]
    fn a_pole_or_a_gap_in_the_domain_gives_no_patch() {
        for text in ["1/x", "log(x)", "sqrt(x - 1/2)", "tan(2*x)"] {
            assert!(
                Patch::over(&Expr::parse(text, &["x", "y"]).unwrap(), [Interval::new(0.0, 1.0); 2]).is_none(),
                "{text}"
            );
        }
    }
}
