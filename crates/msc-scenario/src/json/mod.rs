//! The files: scenarios and their solutions as versioned JSON.

mod entry;
mod ephemeris;
mod link;
mod node;
mod omm;
mod parts;
mod scans;
mod scenario;
mod solution;

use chrono::{DateTime, Utc};
use serde::de::DeserializeOwned;
use serde_json::Value;

pub use solution::Solution;

use crate::ScenarioError;

/// The newest version of both formats. A file is written in version 1 if that can hold it.
const VERSION: u64 = 2;

/// Parses a JSON object whose version is under `key`.
fn parse<T: DeserializeOwned>(text: &str, key: &str) -> Result<T, ScenarioError> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    if !text.trim_start().starts_with('{') {
        let cause = if text.trim().is_empty() { "the file is empty" } else { "expected a JSON object" };
        return Err(ScenarioError::new("line 1", cause));
    }
    let error = match serde_json::from_str(text) {
        Ok(parsed) => return Ok(parsed),
        Err(error) => error,
    };
    // A newer format may have another shape, and then its version is the cause to name.
    if let Some(version) = serde_json::from_str::<Value>(text).ok().and_then(|file| file[key].as_u64()) {
        check_version(key, version)?;
    }
    // Tracking the path is slow, so only a text that has failed is read that way.
    let tracked = serde_path_to_error::deserialize::<_, T>(&mut serde_json::Deserializer::from_str(text));
    let path = tracked.err().map(|error| error.path().to_string()).unwrap_or_default();
    let path = path.trim_end_matches(['.', '?']).escape_debug().to_string();
    let (position, message) = (format!("line {} column {}", error.line(), error.column()), error.to_string());
    let cause = message.strip_suffix(&format!(" at {position}")).unwrap_or(&message).replace(char::is_control, "?");
    let cause = if error.is_eof() { "the file is cut off" } else { &cause };
    Err(ScenarioError::new(if path.is_empty() { position } else { format!("{path} ({position})") }, cause))
}

fn check_version(key: &str, version: u64) -> Result<(), ScenarioError> {
    match version {
        0 => Err(ScenarioError::new(key, "versions begin at 1")),
        1..=VERSION => Ok(()),
        newer => Err(ScenarioError::new(
            key,
            format_args!("format version {newer} is newer than version {VERSION}, which this msc reads; upgrade msc"),
        )),
    }
}

/// ISO 8601. Without a zone it is UTC.
fn read_moment(key: &str, text: &str) -> Result<DateTime<Utc>, ScenarioError> {
    let cause = format_args!("{text:?} is not a time such as 2026-04-27T12:00:00Z");
    msc_orbit::parse_moment(text).ok_or_else(|| ScenarioError::new(key, cause))
}
