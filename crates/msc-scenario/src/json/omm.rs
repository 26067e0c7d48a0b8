//! The `omm` of a node: the fields of OMM JSON, as CelesTrak and Space-Track write them. Other fields are ignored.

use serde_json::{Map, Value};

use crate::{Elements, Orbit, ScenarioError};

pub(super) type Omm = Map<String, Value>;

pub(super) fn read(omm: &Omm) -> Result<Orbit, ScenarioError> {
    let field = |key: &str| omm.get(key).map(|value| value.as_str().map_or_else(|| value.to_string(), str::to_owned));
    let elements =
        Elements::from_omm(field).map_err(|error| ScenarioError::new(error.key(), error.cause()).within("omm"))?;
    Orbit::from_elements(elements).map_err(|error| ScenarioError::new("omm", error))
}

pub(super) fn write(orbit: &Orbit) -> Omm {
    let (epoch, numbers) = orbit.elements().to_omm();
    numbers
        .map(|(key, number)| (key.to_owned(), number.into()))
        .into_iter()
        .chain([("EPOCH".into(), epoch.into())])
        .collect()
}
