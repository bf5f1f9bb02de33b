//! Lists and ranges of values, as in `0.1:1:0.1` and `90,120deg`.

use super::MAX_ROWS;
use crate::arith::Ring;
use crate::error::excerpt;
use crate::expr::Unit;
use crate::{Angle, Error, Number, Result};

/// The parts between commas that are not inside brackets.
fn items(text: &str) -> Result<Vec<&str>> {
    let mut depth = 0i64;
    let items: Vec<&str> = text
        .split(|c| {
            depth += i64::from(c == '(') - i64::from(c == ')');
            c == ',' && depth == 0
        })
        .collect();
    if items.len() > MAX_ROWS { Err(too_many()) } else { Ok(items) }
}

pub(crate) fn too_many() -> Error {
    Error::input(format!("the sweep has too many rows: the limit is {MAX_ROWS}")).help("take a larger step")
}

/// One value, or `first`, `first + step` and so on, up to `last`.
fn expand(parts: &[Number], room: usize) -> Result<Vec<Number>> {
    let [first, last, step] = match parts {
        [value] if room > 0 => return Ok(vec![value.clone()]),
        [_] => return Err(too_many()),
        [first, last, step] => [first, last, step],
        _ => return Err(Error::input("a range has the form first:last:step")),
    };
    let steps = (last.big(256) - first.big(256)) / step.big(256);
    if !steps.is_bounded() {
        return Err(Error::input("the step of a range must not be zero"));
    }
    // The upper end keeps `last` in a range whose step divides it exactly.
    let count = steps.hi().clone().floor();
    if count < 0 {
        return Err(Error::input(format!(
            "the range from {} to {} is empty",
            excerpt(first.text()),
            excerpt(last.text())
        ))
        .help("the step must lead from the first value to the last"));
    }
    if count >= room {
        return Err(too_many());
    }
    let value = |k: i32| match k {
        0 => Ok(first.clone()),
        _ if (&steps - &steps.lift(k.into())).contains_zero() => Ok(last.clone()),
        _ => Number::formula("a+b*c", &[first, &k.into(), step]),
    };
    (0..=count.to_f64() as i32).map(value).collect()
}

pub(crate) fn numbers(text: &str) -> Result<Vec<Number>> {
    let mut values = Vec::new();
    for item in items(text)? {
        let parts: Vec<Number> = item.split(':').take(4).map(str::parse).collect::<Result<_>>()?;
        values.extend(expand(&parts, MAX_ROWS - values.len())?);
    }
    Ok(values)
}

/// Each part as an angle. One without a unit or `pi` takes the next unit that is written.
pub(crate) fn with_units(parts: &[&str]) -> Result<Vec<Angle>> {
    let split =
        parts.iter().map(|part| Unit::split(part)).map(|(text, unit)| Ok((text.parse::<Number>()?, unit)));
    let parts: Vec<_> = split.collect::<Result<_>>()?;
    let mut next = Unit::guess(parts.iter().filter(|(_, unit)| unit.is_none()).map(|(value, _)| value));
    let mut angles = Vec::new();
    for (value, unit) in parts.into_iter().rev() {
        next = unit.unwrap_or(next);
        let has_pi = value.text().contains("pi") || value.text().contains('π');
        angles.push(Angle::new(value, if has_pi && unit.is_none() { Unit::Radians } else { next })?);
    }
    angles.reverse();
    Ok(angles)
}

pub(crate) fn angles(text: &str) -> Result<Vec<Angle>> {
    let items: Vec<Vec<&str>> =
        items(text)?.into_iter().map(|item| item.split(':').take(4).collect()).collect();
    let mut parsed = with_units(&items.concat())?.into_iter();
    let mut values = Vec::new();
    for item in &items {
        let mut parts: Vec<Angle> = parsed.by_ref().take(item.len()).collect();
        // In `60deg:120deg:5`, the step has the unit of the ends.
        if let ([_, last, step], Some((_, None))) =
            (&mut parts[..], item.last().map(|text| Unit::split(text)))
            && !step.value().text().contains(['p', 'π'])
        {
            *step = Angle::new(step.value().clone(), last.unit())?;
        }
        let unit =
            if parts.iter().all(|part| part.unit() == Unit::Degrees) { Unit::Degrees } else { Unit::Radians };
        let in_unit =
            |part: &Angle| if unit == Unit::Degrees { part.value() } else { part.radians() }.clone();
        for value in expand(&parts.iter().map(in_unit).collect::<Vec<_>>(), MAX_ROWS - values.len())? {
            values.push(Angle::new(value, unit)?);
        }
    }
    Ok(values)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts<T: ToString>(values: Result<Vec<T>>) -> String {
        values.unwrap().iter().map(T::to_string).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ranges_are_exact_and_keep_their_ends() {
        assert_eq!(texts(numbers("0.1:0.3:0.1,max(1,2)")), "0.1 0.2 0.3 max(1,2)");
        assert_eq!(texts(numbers("1:0.4:-0.25")), "1 0.75 0.5");
        assert_eq!(texts(numbers("1/3:1:1/3")), "1/3 2/3 1");
        for bad in ["1:2", "1:2:0", "2:1:1", "0:1:1e-9", "1,,2", "1:2:3:4"] {
            assert!(numbers(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn units_reach_over_a_list() {
        for same in ["90,120deg", "90,120", "90°,120°", "90:120:30", "90deg:120deg:30"] {
            assert_eq!(texts(angles(same)), "90° 120°");
        }
        assert_eq!(texts(angles("5,120")), "5° 120°");
        assert_eq!(texts(angles("60deg:62deg:2")), "60° 62°");
        assert_eq!(texts(angles("pi/2,120deg,1")), "pi/2 rad 120° 1 rad");
        assert_eq!(angles("pi/3:2*pi/3:pi/6").unwrap()[2].to_string(), "2*pi/3 rad");
    }
}
