//! The constants of the papers, beside ours. One counts as proved where it is no less than a proved bound.

use super::krizkova::{self, STATEMENTS, at_most, big};
use super::pointwise::Bound;
use super::sweep::Sweep;
use super::{DIGITS, applies};
use crate::Result;
use crate::arith::{BigInterval, Enclosure, Real, Ring};
use crate::element::{Condition, Conditions, Interpolation, Kind, Options, Published, Verdict, Version};

const BITS: u32 = 256;

pub(super) fn add(result: &mut Interpolation, sweep: &Sweep, options: &Options) -> Result<()> {
    if applies(sweep, Kind::Krizkova).is_some() {
        let straight = sweep.least_sine.map(|sine| big((sine / (1.0 - sine.sqr()).sqrt()).atan()));
        add_krizkova(result, sweep, straight, options)?;
    }
    result.published.extend(entry(sweep, Kind::Zenisek, Version::Printed, sweep.zenisek_published));
    Ok(())
}

fn entry(sweep: &Sweep, estimate: Kind, version: Version, theirs: Bound) -> Option<Published> {
    let ours = applies(sweep, estimate)?.bound;
    let is_misprinted = version == Version::Printed && estimate != Kind::Zenisek;
    let follows = ours.value.hi() <= theirs.value.lo() && ours.gradient.hi() <= theirs.gradient.lo();
    let [value, gradient] = [theirs.value, theirs.gradient].map(|x| Enclosure::new(x, DIGITS).ok());
    Some(Published {
        estimate,
        version,
        proved: follows && !is_misprinted,
        value: value?,
        gradient: gradient?,
    })
}

fn add_krizkova(
    result: &mut Interpolation,
    sweep: &Sweep,
    straight: Option<BigInterval>,
    options: &Options,
) -> Result<()> {
    // Without a choice, α and R are the largest that are proved to serve.
    let least = |values: &mut dyn Iterator<Item = &BigInterval>| {
        let least = values.cloned().reduce(|a, b| a.minimum(&b)).unwrap_or(BigInterval::undefined(BITS));
        BigInterval::new(least.lo().clone(), least.lo().clone())
    };
    let alpha = options.min_angle.as_ref().map(|angle| angle.radians().accurate(BITS));
    let alpha = alpha.unwrap_or_else(|| {
        least(&mut sweep.arcs.iter().map(|arc| &arc.angle).chain(&straight)).nonnegative()
    });
    let radius = options.min_radius.as_ref().map(|radius| radius.accurate(BITS));
    let radius = radius.unwrap_or_else(|| least(&mut sweep.arcs.iter().map(|arc| &arc.radius)));
    let mut verdicts = [Verdict::Vacuous; STATEMENTS.len()];
    verdicts[0] = straight.map_or(Verdict::Vacuous, |angle| at_most(&alpha, &angle));
    for arc in &sweep.arcs {
        let own = arc.verdicts(&alpha, &radius);
        verdicts = std::array::from_fn(|i| verdicts[i].max(own[i]));
    }
    let listed = STATEMENTS.iter().zip(verdicts).map(|(&(name, statement), verdict)| Condition {
        name,
        statement,
        verdict,
    });
    let [Ok(alpha_shown), Ok(radius_shown)] = [&alpha, &radius].map(|x| Enclosure::of_big(x, DIGITS + 2))
    else {
        return Ok(());
    };
    result.conditions = Some(Conditions { alpha: alpha_shown, radius: radius_shown, list: listed.collect() });
    for (kind, needed) in [(Kind::Krizkova, 4), (Kind::KrizkovaSine, 5)] {
        if let Some(open) = verdicts[..needed].iter().position(|verdict| *verdict > Verdict::Proved) {
            let (name, number, verdict) = (kind.key(), open + 1, verdicts[open].word());
            result.notes.push(format!(
                "Křížková's constants for {name} are left out: condition {number} ({verdict})"
            ));
            continue;
        }
        let sizes = [sweep.span, alpha.range(), radius.range()];
        let both = krizkova::published(&sweep.derivatives, sizes, kind == Kind::KrizkovaSine);
        let versions = [Version::Printed, Version::Corrected].into_iter().zip(both);
        result.published.extend(versions.filter_map(|(version, bound)| entry(sweep, kind, version, bound)));
    }
    Ok(())
}
