//! The constants that are formulas. See `proofs/fortin.md`.

use crate::arith::Real;

/// C6², from C1, C2 and sin θ. It grows with C1 and C2, and falls with sin θ.
pub(crate) fn c6_squared<T: Real>(c1: &T, c2: &T, sine: &T) -> T {
    let two = c1.lift(2.0);
    let mixed = two.clone() * c1.clone() * c2.clone() * (c1.lift(1.0) - sine.sqr()).abs();
    let root = ((c1.clone() - c2.clone()).sqr() + two.clone() * mixed.clone()).sqrt();
    (c1.sqr() + c2.sqr() + mixed + (c1.clone() + c2.clone()) * root) / (two * sine.sqr())
}

/// C7², from OA², OB² and OA · OB.
pub(crate) fn c7_squared<T: Real>(oa_squared: T, ob_squared: T, dot: T) -> T {
    let divisor = dot.lift(24.0);
    (oa_squared + ob_squared + dot) / divisor
}

/// The least, the middle and the largest of three numbers, even if their order is unknown.
pub(crate) fn sorted<T: Real>([a, b, c]: &[T; 3]) -> [T; 3] {
    let (low, high) = (a.minimum(b), a.maximum(b));
    [low.minimum(c), low.maximum(&high.minimum(c)), high.maximum(c)]
}
