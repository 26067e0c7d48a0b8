//! The native instance and solution files. `msc-model` parses them; this forgives letter case and numbers in quotes.

use std::borrow::Cow;
use std::collections::HashSet;

use msc_model::{Instance, JsonError};

use crate::error::Fault;
use crate::report::{Report, listed, quoted};
use crate::syntax::fold;
use crate::syntax::json::{Member, Object, Value};
use crate::syntax::number::Numbers;

const NUMERIC: [&str; 5] = ["version", "points", "edges", "headings", "obstacles"];
const TEXTUAL: [&str; 2] = ["name", "labels"];

pub(crate) fn instance(text: &str, object: &Object<'_>, report: &mut Report) -> Result<Instance, Fault> {
    let instance = parse(text, object.members.iter().flat_map(|member| edits(member, &NUMERIC)), |text| {
        Instance::from_json(text).map_err(explained)
    })?;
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
pub(crate) fn solution<T>(text: &str, object: &Object<'_>, read: fn(&str) -> Result<T, Fault>) -> Result<T, Fault> {
    let numeric = [
        "version",
        "times",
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
        if ["times", "version"].contains(&key.as_str()) || (fits() && seen.insert(key)) {
            edits
        } else {
            // A blank key is unknown, and leaves the rest of the file in its place.
            vec![(member.key, format!("\"{}\"", " ".repeat(member.key.raw.len() - 2)))]
        }
    });
    parse(text, edits, read)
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

/// Parses the text with these values replaced, which are in its order.
pub(crate) fn parse<'a, T>(
    text: &str,
    edits: impl Iterator<Item = (Value<'a>, String)>,
    parse: fn(&str) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let edits: Vec<_> = edits.collect();
    if edits.is_empty() {
        return parse(text);
    }
    let (mut edited, mut copied) = (String::with_capacity(text.len()), 0);
    for (value, replacement) in edits {
        edited.extend([&text[copied..value.offset()], &replacement]);
        copied = value.offset() + value.raw.len();
    }
    parse(&(edited + &text[copied..]))
}

/// `NaN` and `Infinity` reach the parser as strings, which is not how the file has them.
pub(crate) fn explained(error: JsonError) -> Fault {
    if let JsonError::Malformed { place, cause, .. } = &error
        && let Some(word) =
            cause.split('"').nth(1).filter(|word| word.parse().is_ok_and(|value: f64| !value.is_finite()))
    {
        return Fault::at(place, format_args!("the number {word} is not finite"));
    }
    error.into()
}

pub(crate) fn unquoted(raw: &str) -> String {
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
