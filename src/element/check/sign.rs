//! The sign of a quantity along a curved side, which may vanish at the ends. See `proofs/element.md`.

use super::side::Path;
use crate::arith::{BigInterval, Interval, Real, Ring, Series};
use crate::geometry::curve::plane::{cross, minus, vanishes};

/// The highest order of a zero at an end.
const MAX_ORDER: usize = 12;
const MAX_PIECES: usize = 4000;
const FINEST: f64 = 1.0 / (1u64 << 36) as f64;

/// Functions of the ray ρ from the apex to the side, and of the legs e₁ and e₂.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quantity {
    /// ρ × ρ′.
    Jacobian,
    /// The speed at which the component of ρ along e₁ falls.
    Falling,
    /// The speed at which its component along e₂ rises.
    Rising,
    /// How far the side is behind its chord.
    Depth,
    /// ρ′ × ρ″.
    Bending,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sign {
    Positive,
    /// Not negative. `agreed` says that a value at an end was taken as zero.
    Touching {
        agreed: bool,
    },
    NegativeAt(f64),
    UndecidedAt(f64),
}

impl Sign {
    pub fn is_nonnegative(self) -> bool {
        matches!(self, Self::Positive | Self::Touching { .. })
    }

    pub fn is_agreed(self) -> bool {
        self == Self::Touching { agreed: true }
    }
}

impl Quantity {
    fn derivatives(self) -> usize {
        match self {
            Self::Depth => 0,
            Self::Bending => 2,
            _ => 1,
        }
    }

    fn of<T: Real>(self, ray: &[Series<T>; 2], legs: &[[T; 2]; 2]) -> Series<T> {
        let [first, second] = legs.clone().map(|leg| leg.map(|x| Series::constant(x, ray[0].order())));
        let slope = |vector: &[Series<T>; 2]| vector.each_ref().map(Series::derivative);
        match self {
            Self::Jacobian => cross(ray, &slope(ray)),
            Self::Falling => cross(&second, &slope(ray)),
            Self::Rising => cross(&first, &slope(ray)),
            Self::Depth => cross(&minus(&second, &first), &minus(ray, &first)),
            Self::Bending => cross(&slope(ray), &slope(&slope(ray))),
        }
    }

    /// Its series at every point of `s`, times the orientation of the path.
    fn series(self, path: &Path, s: Interval, order: usize) -> Series {
        self.of(&path.ray(s, order + self.derivatives()), &path.legs).scale(&path.orientation.into())
    }

    /// Its range, narrowed by the mean value theorem where there is a derivative.
    pub fn range(self, path: &Path, s: Interval) -> Interval {
        let over = self.series(path, s, 1);
        let centred = self.at(path, s.mid()) + over.coefficient(1) * (s - s.mid());
        if centred.is_bounded() { centred.intersect(over.range()) } else { over.range() }
    }

    pub fn at(self, path: &Path, s: f64) -> Interval {
        self.series(path, s.into(), 0).range()
    }

    /// How many of its first Taylor coefficients vanish at an end.
    fn zeros(self, path: &Path, end: f64) -> usize {
        let known = usize::from(self == Self::Depth);
        if self.series(path, end.into(), known).coefficient(known).mig() > 1e-9 {
            return known;
        }
        let series = self.of(&path.precise_ray(end, MAX_ORDER + 2), &path.precise_legs);
        let is_zero = |k: usize| vanishes(&(series.coefficient(k) / path.precise_area_scale()));
        (known..MAX_ORDER).find(|&k| !is_zero(k)).unwrap_or(MAX_ORDER)
    }

    pub fn sign(self, path: &Path) -> Sign {
        let zeros = [0.0, 1.0].map(|end| self.zeros(path, end));
        let agreed = zeros.iter().any(|&count| count > usize::from(self == Self::Depth));
        let (mut pending, mut touches) = (vec![(0.5, 1.0), (0.0, 0.5)], zeros != [0, 0]);
        let mut undecided = None;
        for _ in 0..MAX_PIECES {
            let Some((lo, hi)) = pending.pop() else { break };
            let s = Interval::new(lo, hi);
            let (at_end, order) = (lo == 0.0 || hi == 1.0, if lo == 0.0 { zeros[0] } else { zeros[1] });
            // Beside a zero of order k it is a power of the distance times a k-th coefficient.
            let leading = || {
                let sign = if hi == 1.0 && order % 2 == 1 { -1.0 } else { 1.0 };
                self.series(path, s, order).coefficient(order) * sign
            };
            let range = self.range(path, s);
            if range.lo() > 0.0 || at_end && order > 0 && leading().lo() > 0.0 {
                continue;
            }
            if at_end && range.lo() >= 0.0 {
                touches = true;
            } else if self.at(path, s.mid()).hi() < 0.0 {
                return Sign::NegativeAt(s.mid());
            } else if hi - lo <= FINEST {
                undecided = Some(s.mid());
            } else {
                // Breadth first, so that a wrong sign is found before the pieces run out.
                pending.splice(0..0, [(s.mid(), hi), (lo, s.mid())]);
            }
        }
        match undecided.or(pending.pop().map(|(lo, _)| lo)) {
            Some(s) => Sign::UndecidedAt(s),
            None if touches => Sign::Touching { agreed },
            None => Sign::Positive,
        }
    }
}

impl Path {
    /// The size beside which a product of two lengths vanishes: that of the thin element, not of its frame.
    fn precise_area_scale(&self) -> BigInterval {
        let middle = self.precise_ray(0.375, 1);
        let jacobian = Quantity::Jacobian.of(&middle, &self.precise_legs).value().abs();
        if jacobian.is_positive() { jacobian } else { jacobian.lift(1.0) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::Expr;
    use crate::geometry::curve::Curve;

    /// The graph of y(t) over [0, 1], seen from above. Its bending is y″.
    fn graph(y: &str) -> Path {
        let [from, to] = ["0", "1"].map(|t| [t.parse().unwrap(), y.replace('t', t).parse().unwrap()]);
        let xy = ["t", y].map(|text| Expr::parse(text, &["t"]).unwrap());
        let curve = Curve::parametric(&from, &to, &xy, &[0.into(), 1.into()]).unwrap();
        Path::new(&[0.5, 9.0].map(|x| BigInterval::around(x, 256)), &curve, [Interval::ZERO, Interval::ONE])
    }

    #[test]
    fn signs_are_told_at_and_beside_zeros() {
        let bending = |y| Quantity::Bending.sign(&graph(y));
        assert!(bending("t^2") == Sign::Positive && !bending("t^2").is_agreed());
        for y in ["t^3", "(1-t)^3", "(1-t)^4", "t^5*(2+t)"] {
            assert!(bending(y).is_nonnegative() && bending(y).is_agreed(), "{y}");
        }
        for y in ["-(1-t)^3", "-(t^4)", "t^3-1e-12*t^2", "(t-0.3)^4-1e-6*t^2", "t^3-1e3*t^4", "t^3-0.501*t^4"]
        {
            assert!(!bending(y).is_nonnegative() && !bending(y).is_agreed(), "{y}");
        }
        assert_ne!(bending("(t-0.3)^4"), Sign::Positive);
        assert_eq!(Quantity::Depth.sign(&graph("-(t^2)")), Sign::Touching { agreed: false });
    }

    #[test]
    fn a_range_holds_each_value() {
        let path = graph("sin(3*t)+t^2");
        for quantity in [Quantity::Jacobian, Quantity::Falling, Quantity::Depth, Quantity::Bending] {
            for (lo, hi) in [(0.0, 1.0), (0.1, 0.11), (0.5, 0.75), (0.999, 1.0)] {
                let range = quantity.range(&path, Interval::new(lo, hi));
                assert!([lo, hi].into_iter().all(|s| range.intersect(quantity.at(&path, s)).is_defined()));
            }
        }
    }
}
