//! Which spaces to try. Nothing here affects what is proved, only how tight it is.

use crate::constants::check::{Frame, Problem};
use crate::constants::witness::{Row, Spaces};

/// Whether polynomials are worth a try: first derivatives on a fat triangle that is not obtuse.
pub(super) fn may_be_smooth(problem: Problem, frame: &Frame) -> bool {
    let (left, height) = (frame.left.mid().to_f64(), frame.height.mid().to_f64());
    problem.load_components() == 1
        && problem.order() == 1
        && height > 0.3
        && left * (left + 1.0) + height * height > -1e-9
}

/// Polynomials, which are best where the eigenfunction is smooth.
pub(super) fn polynomial(problem: Problem, degree: usize) -> Spaces {
    let top = degree + usize::from(problem.skips_a_derivative());
    Spaces { degree, stream_rows: (2..=top).map(|e| Row(e as f64, e)).collect(), ..Spaces::default() }
}

fn short(x: f64) -> f64 {
    format!("{x:.1e}").parse().unwrap_or(x)
}

/// Cuts from the foot to the end `reach`: graded towards the foot on the scale of the height, and
/// `layers` times towards the end if the corner there is wide enough to be singular.
fn cuts(reach: f64, height: f64, layers: usize) -> Vec<f64> {
    let graded = std::iter::successors(Some(height), |cut| Some(cut * 4.0));
    let mut cuts: Vec<f64> = graded.take_while(|cut| *cut < 0.55 * reach).map(short).take(24).collect();
    let mut rest = (reach - cuts.last().unwrap_or(&0.0)).min(height);
    for _ in 0..if reach < 1.5 * height { layers } else { 0 } {
        rest *= 0.2;
        cuts.push(reach - rest);
    }
    cuts
}

/// Polynomials on each side of the altitude, and a ladder of exponents for the corners. Small
/// exponents resolve the apex, and large ones the base. `level` is about the digits reached.
pub(super) fn graded(problem: Problem, frame: &Frame, level: f64) -> Spaces {
    let (near, far, height) =
        (-frame.left.mid().to_f64(), frame.right().mid().to_f64(), frame.height.mid().to_f64());
    let order = problem.order();
    let layers = ((level - 7.0) / 3.0).max(0.0).ceil() as usize;
    let mut all: Vec<f64> = cuts(near, height, layers).into_iter().rev().map(|cut| -cut).collect();
    if near > 0.2 * height {
        all.push(0.0);
        all.extend(cuts(far, height, layers));
    } else {
        all = (1..=layers).rev().map(|k| height * 0.2f64.powi(k as i32) - near).collect();
        all.extend(cuts(far, height, layers));
    }
    let ratio = (3.4 / level).exp();
    // The corners at the base of a fat triangle begin to show at about nine digits.
    let top = level * level * if level >= 9.0 && height > 0.2 { 2.0 } else { 0.5 };
    let degree = (level + 1.5).round() as usize + order;
    let rung = |e: f64| (e * 64.0).round() / 64.0;
    let ladder = std::iter::successors(Some(0.8), |step| Some(step * ratio)).take_while(|step| *step < top);
    let angular = (0.8 * level).round() as usize + order;
    let whole = degree as f64;
    let next =
        |&e: &f64| Some(if e < whole { rung(e * ratio).min(e.floor() + 1.0) } else { rung(e * ratio) });
    let streams = std::iter::successors(Some(1.0), next).take_while(|e| *e < top);
    let stream_degree =
        |e: f64| if e.fract() == 0.0 && e <= whole { (e as usize).max(angular) } else { angular };
    // On a very thin triangle the corners hold too little energy to matter.
    if height < 10f64.powf(-level / 2.5) {
        all.retain(|c| *c == 0.0);
    }
    Spaces {
        cuts: all,
        degree,
        trial_rows: ladder.map(|e| Row(order as f64 - 1.0 + rung(e), angular)).collect(),
        stream_rows: streams.map(|e| Row(e, stream_degree(e))).collect(),
    }
}
