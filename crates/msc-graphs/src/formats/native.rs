//! The native instance and solution files. `msc-model` parses them; this forgives letter case and numbers in quotes.

use std::borrow::Cow;
use std::collections::HashSet;

use msc_model::{Instance, JsonError};
use msc_text::json::{Member, Object, Value, edited};
use msc_text::number::Numbers;
use msc_text::{Fault, Report, fold, listed, quoted};

const NUMERIC: [&str; 5] = ["version", "points", "edges", "headings", "obstacles"];
const TEXTUAL: [&str; 2] = ["name", "labels"];

pub(crate) fn instance(text: &str, object: &Object<'_>, report: &mut Report) -> Result<Instance, Fault> {
    let text = edited(text, object.members.iter().flat_map(|member| edits(member, &NUMERIC)));
    let instance = Instance::from_json(&text).map_err(|error| explained(fault(error), object, &NUMERIC))?;
    let keys = object.members.iter().map(|member| member.key.text());
    let unknown = keys.filter(|key| !NUMERIC.iter().chain(&TEXTUAL).any(|known| key.eq_ignore_ascii_case(known)));
    let unknown = listed(unknown.map(|key| quoted(&key)));
    if !unknown.is_empty() {
        let known = [TEXTUAL.join(", "), NUMERIC.join(", ")].join(", ");
        report.warn(format!("unknown keys are ignored: {unknown}; an instance file has {known}"));
    }
    Ok(instance)
}

/// Other programs use the same keys for other things, so a claim that is not of our kind is passed over.
pub fn solution<T>(text: &str, object: &Object<'_>, read: fn(&str) -> Result<T, Fault>) -> Result<T, Fault> {
    let numeric = [
        "version",
        "times",
        "order",
        "value",
        "lowerbound",
        "makespan",
        "totalenergy",
        "bottleneckenergy",
        "seconds",
        "seed",
        "scanned",
        "scannedbound",
        "statistics",
    ];
    let mut seen = HashSet::new();
    let edits = object.members.iter().flat_map(|member| {
        let (key, edits) = (member.key.text().to_ascii_lowercase(), edits(member, &numeric));
        let fits = || {
            let edited = edits.iter().find(|(old, _)| old.offset() == member.value.offset());
            let value = edited.map_or(member.value.raw, |(_, new)| new);
            read(&format!("{{\"times\":[],{}:{value}}}", member.key.raw.to_ascii_lowercase())).is_ok()
        };
        if ["times", "order", "scans", "previous", "version"].contains(&key.as_str()) || (fits() && seen.insert(key)) {
            edits
        } else {
            // A blank key is unknown, and leaves the rest of the file in its place.
            vec![(member.key, format!("\"{}\"", " ".repeat(member.key.raw.len() - 2)))]
        }
    });
    read(&edited(text, edits)).map_err(|fault| explained(fault, object, &["times"]))
}

/// What puts a key in lower case, and takes the quotes off the numbers under the `numeric` keys.
fn edits<'a>(member: &Member<'a>, numeric: &[&str]) -> Vec<(Value<'a>, String)> {
    let (key, value, mut edits) = (member.key, member.value, Vec::new());
    if key.raw.contains(|c: char| c.is_ascii_uppercase()) {
        edits.push((key, key.raw.to_ascii_lowercase()));
    }
    if ["version", "seed"].contains(&member.name.as_str()) && value.raw.ends_with(".0") {
        edits.push((value, format!("{}  ", &value.raw[..value.raw.len() - 2])));
    } else if numeric.contains(&member.name.as_str()) && value.raw.contains('"') {
        edits.push((value, unquoted(value.raw)));
    }
    edits
}

pub(crate) fn fault(error: JsonError) -> Fault {
    match error {
        JsonError::Malformed { place, cause, .. } => Fault::at(place, cause),
        other => Fault::new(other),
    }
}

/// The first `NaN` or `Infinity` in a value. The parser sees them as strings, which is not how the file has them.
fn not_finite(value: Value<'_>, path: &str) -> Option<Fault> {
    if !value.raw.contains('"') {
        return None;
    } else if let Ok(items) = value.list(path) {
        return items.into_iter().enumerate().find_map(|(index, item)| not_finite(item, &format!("{path}[{index}]")));
    } else if let Ok(object) = value.object(path) {
        return object.members.iter().find_map(|member| not_finite(member.value, &format!("{path}.{}", member.name)));
    }
    let word = value.text();
    let is_infinite = word.parse().is_ok_and(|number: f64| !number.is_finite());
    is_infinite.then(|| value.fault(format_args!("{path} is {word}, which is not finite")))
}

fn explained(fault: Fault, object: &Object<'_>, keys: &[&str]) -> Fault {
    let mut numeric = object.members.iter().filter(|member| keys.contains(&member.name.as_str()));
    numeric.find_map(|member| not_finite(member.value, &member.name)).unwrap_or(fault)
}

/// A JSON value with the quotes taken off its numbers.
pub fn unquoted(raw: &str) -> String {
    let piece = |(index, piece): (usize, _)| -> Cow<'_, str> {
        match Numbers::default().read(piece) {
            _ if index % 2 == 0 => Cow::Borrowed(piece),
            Ok(number) => format!("{number:<width$}", width = (piece.len() + 2).min(100)).into(),
            Err(_) if ["centre", "center", "radius"].contains(&fold(piece).as_str()) => {
                format!("\"{}\"", fold(piece)).into()
            }
            Err(_) => format!("\"{piece}\"").into(),
        }
    };
    raw.split('"').enumerate().map(piece).collect()
}
