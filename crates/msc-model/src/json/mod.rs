//! The native files: instances and solutions as versioned JSON.

mod instance;
mod solution;

use serde::Deserialize;
use serde::de::DeserializeOwned;

pub use solution::Solution;

use crate::InstanceError;

/// The version of both formats that this release writes, and the newest that it reads.
const VERSION: u64 = 1;

/// Why a text is not an instance or solution file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant and fields")]
pub enum JsonError {
    #[error("{place}: {cause}")]
    #[non_exhaustive]
    Malformed { place: String, cause: String },
    #[error("format version {0} is newer than version {VERSION}, which this msc reads; upgrade msc")]
    NewerVersion(u64),
    #[error(transparent)]
    Instance(#[from] InstanceError),
}

fn check_version(version: Option<u64>) -> Result<(), JsonError> {
    match version.unwrap_or(1) {
        0 => Err(JsonError::Malformed { place: "version".to_owned(), cause: "versions begin at 1".to_owned() }),
        1..=VERSION => Ok(()),
        newer => Err(JsonError::NewerVersion(newer)),
    }
}

#[derive(Deserialize)]
struct Versioned {
    version: Option<u64>,
}

/// Parses a JSON object of another format whose `version` is 1, with errors that name the place.
pub fn parse_versioned<T: DeserializeOwned>(text: &str) -> Result<T, JsonError> {
    check_version(parse::<Versioned>(text)?.version)?;
    parse(text)
}

/// Parses a JSON object. Tracking the path is slow, so only a text that has failed is read that way.
fn parse<T: DeserializeOwned>(text: &str) -> Result<T, JsonError> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    if !text.trim_start().starts_with('{') {
        let cause = if text.trim().is_empty() { "the file is empty" } else { "expected a JSON object" };
        return Err(JsonError::Malformed { place: "line 1".to_owned(), cause: cause.to_owned() });
    }
    let error = match serde_json::from_str(text) {
        Ok(parsed) => return Ok(parsed),
        Err(error) => error,
    };
    // A newer format may have another shape, and then its version is the cause to name.
    if let Ok(versioned) = serde_json::from_str::<Versioned>(text) {
        check_version(versioned.version)?;
    }
    let position = format!("line {} column {}", error.line(), error.column());
    let tracked = serde_path_to_error::deserialize::<_, T>(&mut serde_json::Deserializer::from_str(text));
    let path = tracked.err().map(|error| error.path().to_string()).unwrap_or_default();
    let path = path.trim_end_matches(['.', '?']);
    let message = error.to_string();
    let cause = message.strip_suffix(&format!(" at {position}")).unwrap_or(&message);
    let cause = if error.is_eof() { "the file is cut off" } else { cause };
    let place = if path.is_empty() { position } else { format!("{path} ({position})") };
    Err(JsonError::Malformed { place, cause: cause.to_owned() })
}
