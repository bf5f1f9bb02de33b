//! Whether claims follow from a result that was just proved.

use serde::Deserialize;
use serde_json::Value;

use crate::error::excerpt;
use crate::{Enclosure, Error, Result};

/// Sentences for the reader. A later release may word them otherwise, so they claim nothing.
pub(crate) const PROSE: [&str; 2] = ["notes", "hypotheses"];

/// Serde would take a list of two names, such as the sides `["1", "2"]`, for an enclosure too.
fn enclosure(value: &Value) -> Option<Enclosure> {
    Enclosure::deserialize(value.is_object().then_some(value)?).ok()
}

fn is_prose(key: &str) -> bool {
    PROSE.contains(&key)
}

/// Each claimed enclosure must contain the proved one, and every other value must be equal.
/// The result may have more keys than the claims, since later releases add some.
pub(super) fn compare(claim: &Value, proved: &Value, path: &str) -> Result<()> {
    if let Some(proved) = enclosure(proved) {
        let malformed = || {
            Error::refused(format!("{path} is not an enclosure"))
                .detail("an enclosure has the decimal strings `lo` and `hi`, in order, and nothing else")
        };
        let claim = enclosure(claim).ok_or_else(malformed)?;
        if claim.encloses(&proved) {
            return Ok(());
        }
        return Err(unproved(path, &claim.to_string(), &proved.to_string()));
    }
    match (claim, proved) {
        (Value::Object(claim), Value::Object(proved)) if !claim.keys().all(|key| is_prose(key)) => {
            claim.iter().try_for_each(|(key, claim)| {
                let path = format!("{path}.{}", excerpt(key));
                let are_sentences = || claim.as_array().is_some_and(|list| list.iter().all(Value::is_string));
                match proved.get(key) {
                    _ if is_prose(key) && are_sentences() => Ok(()),
                    _ if is_prose(key) => Err(Error::refused(format!("{path} is not a list of sentences"))),
                    Some(proved) => compare(claim, proved, &path),
                    None => Err(Error::refused(format!("the witness proves nothing about {path}"))),
                }
            })
        }
        (Value::Array(claim), Value::Array(proved)) if claim.len() == proved.len() => claim
            .iter()
            .zip(proved)
            .enumerate()
            .try_for_each(|(index, (claim, proved))| compare(claim, proved, &format!("{path}[{index}]"))),
        _ if claim == proved => Ok(()),
        _ => Err(unproved(path, &claim.to_string(), &proved.to_string())),
    }
}

/// Says where two results differ, if only in a digit. As above, the second may have more keys.
pub(super) fn differences(claim: &Value, fresh: &Value, path: &str) -> Vec<String> {
    let shown = |value: &Value| {
        excerpt(&enclosure(value).map_or_else(|| value.to_string(), |range| range.to_string()))
    };
    match (claim, fresh) {
        _ if claim == fresh => Vec::new(),
        (Value::Object(members), Value::Object(_)) if enclosure(claim).is_none() => {
            let members = members.iter().filter(|(key, _)| !is_prose(key));
            members
                .flat_map(|(key, claim)| differences(claim, &fresh[key], &format!("{path}.{key}")))
                .collect()
        }
        (Value::Array(claim), Value::Array(fresh)) if claim.len() == fresh.len() => (0..claim.len())
            .flat_map(|index| differences(&claim[index], &fresh[index], &format!("{path}[{index}]")))
            .collect(),
        _ => vec![format!(
            "{path} is {} in the certificate, and {} when recomputed",
            shown(claim),
            shown(fresh)
        )],
    }
}

fn unproved(path: &str, claim: &str, proved: &str) -> Error {
    Error::refused(format!("the witness does not prove {path}"))
        .detail(format!("claimed {}", excerpt(claim)))
        .detail(format!("proved  {}", excerpt(proved)))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn only_weaker_claims_follow() {
        let proved = json!({"a": [{"lo": "1", "hi": "2"}], "n": 3, "sides": ["1", "2"], "notes": []});
        let follows = |claim| compare(&claim, &proved, "claims").is_ok();
        assert!(follows(json!({"a": [{"lo": "0.5", "hi": "2.0"}], "notes": ["other words"]})));
        for claim in [
            json!({"a": [{"lo": "1.001", "hi": "2"}]}),
            json!({"a": [{"lo": "1", "hi": "1.999"}]}),
            json!({"a": [{"lo": "1"}]}),
            json!({"a": []}),
            json!({"n": 4}),
            json!({"b": {"lo": "1", "hi": "2"}}),
            json!({}),
            json!({"sides": ["-5", "77"]}),
            json!({"a": [["1", "2"]]}),
            json!({"notes": ["nothing else"]}),
            json!({"n": 3, "notes": {"n": 4}}),
        ] {
            assert!(!follows(claim.clone()), "{claim}");
        }
    }
}
