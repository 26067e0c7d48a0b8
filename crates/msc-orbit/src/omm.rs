//! The fields of an Orbit Mean-Elements Message (CCSDS 502.0), whichever syntax they came in.

use chrono::TimeDelta;

use crate::orbit::EXTENDED;
use crate::{Elements, format_moment, parse_moment};

const NUMBERS: [&str; 7] =
    ["MEAN_MOTION", "ECCENTRICITY", "INCLINATION", "RA_OF_ASC_NODE", "ARG_OF_PERICENTER", "MEAN_ANOMALY", "BSTAR"];

/// What SGP4 takes for granted, and a message may state. Only letters and digits are compared.
const ASSUMED: [(&str, &[&str]); 4] = [
    ("MEAN_ELEMENT_THEORY", &["SGP4", "SGPSGP4", "SGP", "SDP4", "SGP4SDP4", "TLE"]),
    ("CENTER_NAME", &["EARTH"]),
    ("REF_FRAME", &["TEME", "TEMEOFDATE"]),
    ("TIME_SYSTEM", &["UTC"]),
];

/// How programs write that there is no value.
const ABSENT: [&str; 7] = ["", "NULL", "NONE", "NIL", "NAN", "NA", "UNKNOWN"];

/// A field of an OMM that is missing or wrong.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{key}: {cause}")]
pub struct OmmError {
    key: &'static str,
    cause: String,
    unfit: bool,
}

impl OmmError {
    /// The field, such as `EPOCH`.
    pub fn key(&self) -> &str {
        self.key
    }

    /// What is wrong with it.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// Whether the message may be sound, but says that it is not for SGP4 around the Earth.
    pub fn is_unfit(&self) -> bool {
        self.unfit
    }
}

impl Elements {
    /// Reads an OMM. `field` gives the text under a keyword such as `MEAN_MOTION`, if there is one.
    pub fn from_omm(field: impl Fn(&str) -> Option<String>) -> Result<Self, OmmError> {
        let optional = |key| field(key).filter(|text| !ABSENT.contains(&letters(text).as_str()));
        let unfit = |key, cause| Err(OmmError { key, cause, unfit: true });
        match optional("EPHEMERIS_TYPE").and_then(|text| text.trim().parse::<f64>().ok()) {
            Some(kind) if kind == f64::from(EXTENDED) => {
                return unfit("EPHEMERIS_TYPE", "these elements are for SGP4-XP, not for SGP4".to_owned());
            }
            Some(kind) if kind > f64::from(EXTENDED) => {
                return unfit("EPHEMERIS_TYPE", format!("these elements are of type {kind}, not for SGP4"));
            }
            _ => {}
        }
        for (key, allowed) in ASSUMED {
            if let Some(given) = optional(key).filter(|given| !allowed.contains(&letters(given).as_str())) {
                return unfit(key, format!("it is {:?}, but must be {}", given.trim(), allowed[0]));
            }
        }

        let wrong = |key, cause| OmmError { key, cause, unfit: false };
        let required = |key| field(key).ok_or_else(|| wrong(key, "it is missing".to_owned()));
        let number = |key| {
            let text = required(key)?;
            let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
            number.ok_or_else(|| wrong(key, format!("{text:?} is not a number")))
        };
        let text = required("EPOCH")?;
        let mut epoch = parse_moment(&text)
            .ok_or_else(|| wrong("EPOCH", format!("{text:?} is not a time such as 2026-04-27T12:00:00Z")))?;
        // An epoch with a fraction of its own already holds them.
        if optional("EPOCH_MICROSECONDS").is_some() && epoch.timestamp_subsec_nanos() == 0 {
            let count = number("EPOCH_MICROSECONDS")?;
            if !(0.0..1e6).contains(&count) {
                return Err(wrong("EPOCH_MICROSECONDS", format!("it is {count}, but must be from 0 to 999999")));
            }
            epoch += TimeDelta::microseconds(count as i64);
        }
        let [mean_motion, eccentricity, inclination, ascending_node, argument_of_perigee, mean_anomaly, drag] =
            NUMBERS.map(number);
        Ok(Self {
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

    /// The text of `EPOCH`, and the seven numbers under their keywords.
    pub fn to_omm(&self) -> (String, [(&'static str, f64); 7]) {
        let Self { mean_motion, eccentricity, inclination, ascending_node, argument_of_perigee, .. } = *self;
        let numbers =
            [mean_motion, eccentricity, inclination, ascending_node, argument_of_perigee, self.mean_anomaly, self.drag];
        let epoch = format_moment(self.epoch).trim_end_matches('Z').to_owned();
        (epoch, std::array::from_fn(|index| (NUMBERS[index], numbers[index])))
    }
}

pub(crate) fn letters(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_uppercase()).collect()
}
