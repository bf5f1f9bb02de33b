//! From the eigenvalues of a triangle's frame to its constants.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::derived::{c6_squared, c7_squared, sorted};
use super::{Measures, Problem, Side, rough_eigenvalue};
use crate::arith::{BigInterval, Real, Ring};
use crate::constants::Constant;
use crate::constants::witness::RowWitness;
use crate::{Error, Result};

/// The eigenvalue of each source, on the frame.
pub(crate) type Eigenvalues = BTreeMap<Constant, BigInterval>;

/// The eigenvalue problems behind these constants and their simpler bounds.
pub(crate) fn problems(constants: &[Constant], edges: [Side; 3]) -> Vec<(Constant, Problem)> {
    let simpler = constants.iter().filter_map(|constant| constant.simpler()).flatten();
    let sources: BTreeSet<_> =
        constants.iter().chain(simpler).flat_map(|constant| constant.sources()).collect();
    sources.into_iter().filter_map(|source| Some((source, Problem::of(source, edges)?))).collect()
}

pub(crate) fn eigenvalues(
    measures: &Measures,
    constants: &[Constant],
    witness: &RowWitness,
    digits: u32,
) -> Result<Eigenvalues> {
    let (frame, _) = measures.frame(witness.edges)?;
    let prove = |(source, problem)| {
        let proved = match witness.constants.get(&source) {
            Some(witness) => super::eigenvalue(problem, &frame, witness, digits),
            None => rough_eigenvalue(problem, &frame),
        };
        Ok((source, proved.map_err(|error: Error| error.detail(format!("in the witness of {source}")))?))
    };
    let results: Vec<_> = problems(constants, witness.edges).into_par_iter().map(prove).collect();
    results.into_iter().collect()
}

/// A constant of the triangle, with its power of h. `base_squared` belongs to the frame.
pub(crate) fn value(
    constant: Constant,
    measures: &Measures,
    base_squared: &BigInterval,
    eigenvalues: &Eigenvalues,
) -> BigInterval {
    let of = |other| value(other, measures, base_squared, eigenvalues);
    let [oa, ob, _] = &measures.squares;
    match constant {
        Constant::C6 => {
            let (c1, c2, sine) = (of(Constant::C1), of(Constant::C2), &measures.cross / &(oa * ob).sqrt());
            let at = |c1, c2| {
                c6_squared(&BigInterval::around(c1, oa.bits()), &BigInterval::around(c2, oa.bits()), &sine)
            };
            at(c1.lo(), c2.lo()).hull(&at(c1.hi(), c2.hi())).sqrt()
        }
        Constant::C7 => c7_squared(oa.clone(), ob.clone(), measures.dot()).sqrt(),
        Constant::B => {
            let [_, middle, longest] = sorted(&measures.squares);
            (of(Constant::CL1) * &measures.cross / longest).sqr() / middle
        }
        _ => match eigenvalues.get(&constant) {
            Some(eigenvalue) => (base_squared.powi(constant.power()) * eigenvalue).sqrt(),
            None => BigInterval::undefined(64),
        },
    }
}
