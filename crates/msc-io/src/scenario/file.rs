//! Scenario files and their solutions. `msc-scenario` parses them; this tells them from other JSON.

use msc_scenario::{Scenario, ScenarioError, Solution};

use crate::error::Fault;
use crate::syntax::json::Object;

pub(crate) const FORMAT: &str = "msc scenario";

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

pub(crate) fn read(text: &str) -> Result<Scenario, Fault> {
    Ok(Scenario::from_json(text)?)
}

pub(crate) fn solution(text: &str) -> Result<Solution, Fault> {
    Ok(Solution::from_json(text)?)
}

impl From<ScenarioError> for Fault {
    fn from(error: ScenarioError) -> Self {
        Self::at(error.key(), error.cause())
    }
}
