//! The `omm` of a node: the fields of OMM JSON, as CelesTrak and Space-Track write them. Other fields are ignored.

use serde_json::{Map, Value};

use super::{read_moment, write_moment};
use crate::orbit::EXTENDED;
use crate::{Elements, ScenarioError};

pub(super) type Omm = Map<String, Value>;

const NUMBERS: [&str; 7] =
    ["MEAN_MOTION", "ECCENTRICITY", "INCLINATION", "RA_OF_ASC_NODE", "ARG_OF_PERICENTER", "MEAN_ANOMALY", "BSTAR"];

pub(super) fn read(omm: &Omm) -> Result<Elements, ScenarioError> {
    let field = |key| omm.get(key).ok_or_else(|| ScenarioError::new(key, "it is missing"));
    let number = |key| {
        let value = field(key)?;
        let number = value.as_f64().or_else(|| value.as_str()?.trim().parse().ok());
        number.ok_or_else(|| ScenarioError::new(key, format_args!("{value} is not a number")))
    };
    for (key, needed) in
        [("MEAN_ELEMENT_THEORY", &["SGP4", "SGP/SGP4"][..]), ("REF_FRAME", &["TEME"]), ("TIME_SYSTEM", &["UTC"])]
    {
        if let Some(given) = omm.get(key).and_then(Value::as_str)
            && !needed.iter().any(|needed| needed.eq_ignore_ascii_case(given.trim()))
        {
            return Err(ScenarioError::new(key, format_args!("it is {given:?}, but must be {}", needed[0])));
        }
    }
    if number("EPHEMERIS_TYPE") == Ok(EXTENDED.into()) {
        return Err(ScenarioError::new("EPHEMERIS_TYPE", "these elements are for SGP4-XP, not for SGP4"));
    }
    let epoch = field("EPOCH")?;
    let mut epoch = read_moment("EPOCH", &epoch.as_str().map_or_else(|| epoch.to_string(), str::to_owned))?;
    if omm.contains_key("EPOCH_MICROSECONDS") && epoch.timestamp_subsec_nanos() == 0 {
        epoch += chrono::TimeDelta::microseconds(number("EPOCH_MICROSECONDS")?.clamp(0.0, 999_999.0) as i64);
    }
    let [mean_motion, eccentricity, inclination, ascending_node, argument_of_perigee, mean_anomaly, drag] =
        NUMBERS.map(number);
    Ok(Elements {
        epoch,
        mean_motion: mean_motion?,
        eccentricity: eccentricity?,
        inclination: inclination?,
        ascending_node: ascending_node?,
        argument_of_perigee: argument_of_perigee?,
        mean_anomaly: mean_anomaly?,
        drag: drag?,
    })
}

pub(super) fn write(set: &Elements) -> Omm {
    let Elements { mean_motion, eccentricity, inclination, ascending_node, argument_of_perigee, .. } = *set;
    let numbers =
        [mean_motion, eccentricity, inclination, ascending_node, argument_of_perigee, set.mean_anomaly, set.drag];
    let mut omm: Omm = NUMBERS.into_iter().map(str::to_owned).zip(numbers.map(Value::from)).collect();
    omm.insert("EPOCH".to_owned(), write_moment(set.epoch).trim_end_matches('Z').into());
    omm
}
