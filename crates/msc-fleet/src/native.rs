//! Scenario files and their solutions. `msc-scenario` parses them; this tells them from other JSON, and forgives
//! letter case and numbers in quotes.

use msc_graphs::shared::{self, unquoted};
use msc_scenario::{Scenario, ScenarioError, Solution};
use msc_text::json::{Member, Object, Value, edited};
use msc_text::number::{is_number, whole};
use msc_text::{Fault, Timestamp};

/// A graph may have an attribute called `scenario` or `horizon`, and a scenario may lack either by mistake. So the
/// first node and link have a say as well.
pub(crate) fn is_recognised(object: &Object<'_>) -> bool {
    let keys = ["scenario", "horizon"].into_iter().filter(|key| object.has(key)).count();
    let first_has = |list, keys: &[&str]| {
        let first = object.list(list).ok().and_then(|items| items.first()?.object("").ok());
        first.is_some_and(|first| keys.iter().any(|key| first.has(key)))
    };
    let is_graph = || first_has("links", &["source", "from"]) || first_has("nodes", &["x", "pos", "lat", "latitude"]);
    match keys {
        0 => false,
        _ if first_has("links", &["ends", "options"]) => true,
        _ if object.has("points") || object.has("features") || is_graph() => false,
        1 => first_has("nodes", &["tle", "omm", "ephemeris", "site", "point"]),
        _ => object.has("nodes") || object.has("links"),
    }
}

/// The scenario, from another start if one is given.
pub(crate) fn read(text: &str, object: &Object<'_>, start: Option<Timestamp>) -> Result<Scenario, Fault> {
    let parse = |text: &str| {
        let scenario =
            start.map_or_else(|| Scenario::from_json(text), |start| Scenario::from_json_starting(text, start.utc()));
        scenario.map_err(|error| fault(&error))
    };
    // Looking at every value is slow, so only a text that has failed is searched for things to forgive.
    parse(text).or_else(|fault| {
        let mut edits = Vec::new();
        let has_names = object.text("scenario").and_then(|version| whole(&version)).is_some_and(|version| version > 1);
        forgive(object.value, false, has_names, &mut edits);
        if edits.is_empty() { Err(fault) } else { parse(&edited(text, edits)) }
    })
}

pub(crate) fn solution(text: &str, object: &Object<'_>) -> Result<Solution, Fault> {
    shared::solution(text, object, |text| Solution::from_json(text).map_err(|error| fault(&error)))
}

/// Collects what puts keys in their letter case, and makes plain numbers of `"5"` and of the `5.0` for an index.
/// If the format `has_names` for the ends of links, `"5"` may be one.
fn forgive<'a>(value: Value<'a>, in_omm: bool, has_names: bool, edits: &mut Vec<(Value<'a>, String)>) {
    if value.is_list() {
        value.list("").into_iter().flatten().for_each(|item| forgive(item, in_omm, has_names, edits));
    } else if value.is_object() {
        for Member { key, name, value, .. } in value.object("").into_iter().flat_map(|object| object.members) {
            let spelt = if in_omm { key.raw.to_ascii_uppercase() } else { key.raw.to_ascii_lowercase() };
            edits.extend((spelt != key.raw).then_some((key, spelt)));
            match name.as_str() {
                _ if in_omm => {}
                "name" | "tle" | "groups" | "band" | "bands" | "nodes" if !value.raw.contains('{') => {}
                "start" if !is_number(&value.text()) => {}
                "ends" if has_names && value.raw.contains('"') => {}
                "scenario" | "ends" | "terminals" | "link" | "repeat" | "option"
                    if value.raw.contains(".0") && !value.raw.contains('{') =>
                {
                    let plain = |piece: &str| match piece.trim_end_matches([',', ']']).trim_end() {
                        number if number.ends_with(".0") && number.matches('.').count() == 1 => {
                            piece.replacen(".0", "  ", 1)
                        }
                        _ => piece.to_owned(),
                    };
                    let new: String = unquoted(value.raw).split_inclusive(',').map(plain).collect();
                    edits.push((value, new));
                }
                name => forgive(value, name == "omm", has_names, edits),
            }
        }
    } else if value.raw.starts_with('"') {
        edits.push((value, unquoted(value.raw)));
    }
}

pub(crate) fn fault(error: &ScenarioError) -> Fault {
    Fault::at(error.key(), error.cause())
}
