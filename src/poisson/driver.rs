//! The loop of solving and refining, for straight and curved meshes alike.

use rayon::prelude::*;

use super::Solution;
use super::bounds::Bounds;
use super::options::Options;
pub(crate) use super::options::positive;
use super::picture::Picture;
use super::study::Row;
use crate::geometry::mesh::{MAX_TRIANGLES, Plan};
use crate::{Certificate, Error, Result, progress};

/// Dörfler's marking takes the worst triangles that together hold this share of the squared bound.
const BULK: f64 = 0.5;
/// The share once the tolerance is plainly out of reach, which gets to the largest mesh in fewer steps.
const HASTY_BULK: f64 = 0.85;
/// The last step takes a smaller share, this many times what the tolerance seems to need.
const MARGIN: f64 = 1.25;
/// After this many steps and triangles, the rate tells whether the tolerance is in reach.
const SETTLED: (usize, usize) = (6, 100_000);
/// Refinement that only ever touches a few triangles ends here.
const MOST_STEPS: usize = 200;

/// A mesh on which a problem can be solved.
pub(crate) trait Discretisation {
    fn triangles(&self) -> usize;
    /// Refines the marked triangles, or all.
    fn refine(&mut self, marked: Option<&[bool]>) -> Result<()>;
    /// Searches and checks on the present mesh.
    fn solve(&mut self) -> Result<Step>;
    /// Adds to the bounds of the last solve what was too costly to prove at every step.
    fn complete(&mut self, bounds: Bounds) -> Result<Bounds> {
        Ok(bounds)
    }
    /// What belongs to the last solve that succeeded, even if the mesh has been refined since.
    fn finish(self: Box<Self>) -> Result<Box<dyn Artifacts>>;
}

pub(crate) struct Step {
    pub bounds: Bounds,
    /// The mesh size.
    pub h: f64,
    /// Each triangle's share of the error bound, not squared.
    pub indicators: Vec<f64>,
}

pub(crate) trait Artifacts: Send + Sync {
    fn certificate(&self, claims: serde_json::Value) -> Result<Certificate>;
    fn picture(&self) -> Result<Picture>;
}

fn mark(indicators: &[f64], bulk: f64) -> Vec<bool> {
    let mut sorted = indicators.to_vec();
    sorted.par_sort_unstable_by(|a, b| b.total_cmp(a));
    let square = |x: f64| (x / sorted[0]).powi(2);
    let mut left = bulk * sorted.iter().map(|&x| square(x)).sum::<f64>();
    let last = sorted.iter().find(|&&x| {
        left -= square(x);
        left <= 0.0
    });
    let threshold = last.copied().unwrap_or(0.0);
    indicators.iter().map(|&x| x >= threshold).collect()
}

fn worst(bounds: &Bounds) -> f64 {
    bounds.methods.iter().map(|(_, method)| method.energy_error.hi()).fold(0.0, f64::max)
}

/// Where adaptive refinement ends.
struct Goal {
    tolerance: Option<f64>,
    digits: Option<u32>,
}

impl Goal {
    fn is_met(&self, bounds: &Bounds) -> bool {
        self.tolerance.is_none_or(|tolerance| worst(bounds) <= tolerance)
            && self.digits.is_none_or(|digits| bounds.energy.has_digits(digits))
    }

    /// The share of the squared error that may stay. The width of the energy is of that order.
    fn share(&self, bounds: &Bounds) -> f64 {
        let width = 1.0 - bounds.energy.lo() / bounds.energy.hi();
        let of_energy = self.digits.map_or(f64::INFINITY, |digits| 0.1f64.powf(digits.into()) / width);
        let of_error = self.tolerance.map_or(f64::INFINITY, |tolerance| (tolerance / worst(bounds)).powi(2));
        of_energy.min(of_error)
    }
}

pub(super) fn run(mut mesh: Box<dyn Discretisation + '_>, options: &Options) -> Result<Solution> {
    let goal = Goal { tolerance: positive(&options.tolerance, "--tol")?, digits: options.digits };
    let Plan { uniform, is_adaptive, .. } = options.plan()?;
    if mesh.triangles().saturating_mul(4usize.saturating_pow(uniform)) > MAX_TRIANGLES {
        let error = Error::input(format!(
            "{uniform} refinements of {} triangles exceed the limit of {MAX_TRIANGLES}",
            mesh.triangles()
        ));
        return Err(error.at(if uniform > options.refine { "--study" } else { "--refine" }));
    }
    let bar = progress::bar(None, "refining");
    (0..options.refine).try_for_each(|_| mesh.refine(None))?;
    let solve = |mesh: &mut Box<dyn Discretisation + '_>| {
        bar.set_message(format!("solving on {} triangles", mesh.triangles()));
        mesh.solve()
    };
    let mut step = solve(&mut mesh)?;
    let mut study = vec![Row::new(&step, None)];
    let steps = options.study.map_or(if is_adaptive { MOST_STEPS } else { 0 }, |steps| steps as usize);
    let limit = options.max_triangles.min(MAX_TRIANGLES);
    let mut obstacle = format!("the limit of {steps} refinements");
    // The share of the squared bound that the last step removed, for each share that it marked.
    let mut gain = 0.5;
    while study.len() <= steps && !(is_adaptive && goal.is_met(&step.bounds)) {
        if is_adaptive {
            let kept = goal.share(&step.bounds);
            // Steady progress at twice the order of linear elements would not get there.
            let is_hopeless = gain < 1.0 && mesh.triangles() as f64 > limit as f64 * kept.sqrt();
            if is_hopeless && study.len() > SETTLED.0 && mesh.triangles() >= SETTLED.1 {
                obstacle = format!("a rate that needs far more than the limit of {limit} (--max-triangles)");
                break;
            }
            let bulk = if mesh.triangles() as f64 > 1e3 * limit as f64 * kept {
                HASTY_BULK
            } else {
                (MARGIN * (1.0 - kept.min(1.0)) / gain).clamp(BULK / 8.0, BULK)
            };
            // What has been proved stands, even if the next mesh cannot be made or solved on.
            let refined = mesh.refine(Some(&mark(&step.indicators, bulk)));
            match refined.and_then(|()| (mesh.triangles() <= limit).then(|| solve(&mut mesh)).transpose()) {
                Ok(Some(next)) => {
                    gain = ((1.0 - kept / goal.share(&next.bounds)) / bulk).max(0.1);
                    step = next;
                }
                stop => {
                    obstacle = stop.map_or_else(
                        |error| format!("an obstacle: {}", error.message()),
                        |_| format!("the limit of {limit} (--max-triangles)"),
                    );
                    break;
                }
            }
        } else {
            mesh.refine(None)?;
            step = solve(&mut mesh)?;
        }
        study.push(Row::new(&step, study.last()));
    }
    let mut bounds = mesh.complete(step.bounds)?;
    let reached = goal.is_met(&bounds);
    if !reached {
        bounds.notes.push(format!(
            "The tolerance is not reached: refinement ended with {} triangles, at {obstacle}.",
            bounds.triangles
        ));
    }
    if options.study.is_none() && !is_adaptive {
        study.clear();
    }
    Ok(Solution { bounds, study, reached, shows_study: options.study.is_some(), artifacts: mesh.finish()? })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_the_fewest_triangles_that_hold_the_bulk() {
        assert_eq!(mark(&[1.0, 3.0, 2.0, 2.5], 0.5), [false, true, false, true]);
        assert_eq!(mark(&[0.0, 0.0], 0.5), [true, true]);
    }
}
