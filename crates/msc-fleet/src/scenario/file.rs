//! Scenario files and their solutions. `msc-scenario` parses them; this tells them from other JSON, and forgives
//! letter case and numbers in quotes.

use msc_graphs::shared::{self, unquoted};
use msc_scenario::{Scenario, ScenarioError, Solution};
use msc_text::Fault;
use msc_text::json::{Member, Object, Value, edited};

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
        _ if first_has("links", &["ends"]) => true,
        _ if object.has("points") || object.has("features") || is_graph() => false,
        1 => first_has("nodes", &["tle", "omm", "site", "point"]),
        _ => object.has("nodes") || object.has("links"),
    }
}

pub(crate) fn read(text: &str, object: &Object<'_>) -> Result<Scenario, Fault> {
    let parse = |text: &str| Scenario::from_json(text).map_err(|error| fault(&error));
    // Looking at every value is slow, so only a text that has failed is searched for things to forgive.
    parse(text).or_else(|fault| {
        let mut edits = Vec::new();
        forgive(object.value, false, &mut edits);
        if edits.is_empty() { Err(fault) } else { parse(&edited(text, edits)) }
    })
}

pub(crate) fn solution(text: &str, object: &Object<'_>) -> Result<Solution, Fault> {
    shared::solution(text, object, |text| Solution::from_json(text).map_err(|error| fault(&error)))
}

/// Collects what puts keys in their letter case, and makes plain numbers of `"5"` and of the `5.0` for an index.
fn forgive<'a>(value: Value<'a>, in_omm: bool, edits: &mut Vec<(Value<'a>, String)>) {
    if value.is_list() {
        value.list("").into_iter().flatten().for_each(|item| forgive(item, in_omm, edits));
    } else if value.is_object() {
        for Member { key, name, value, .. } in value.object("").into_iter().flat_map(|object| object.members) {
            let spelt = if in_omm { key.raw.to_ascii_uppercase() } else { key.raw.to_ascii_lowercase() };
            edits.extend((spelt != key.raw).then_some((key, spelt)));
            match name.as_str() {
                _ if in_omm => {}
                "name" | "start" | "tle" => {}
                "scenario" | "ends" if value.raw.contains(".0") => {
                    let whole = |piece: &str| match piece.trim_end_matches([',', ']']).trim_end() {
                        number if number.ends_with(".0") && number.matches('.').count() == 1 => {
                            piece.replacen(".0", "  ", 1)
                        }
                        _ => piece.to_owned(),
                    };
                    let new: String = unquoted(value.raw).split_inclusive(',').map(whole).collect();
                    edits.push((value, new));
                }
                name => forgive(value, name == "omm", edits),
            }
        }
    } else if value.raw.starts_with('"') {
        edits.push((value, unquoted(value.raw)));
    }
}

pub(crate) fn fault(error: &ScenarioError) -> Fault {
    Fault::at(error.key(), error.cause())
}
