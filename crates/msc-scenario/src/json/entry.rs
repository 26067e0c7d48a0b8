//! The objects of a scenario file. An unknown key is an error, so that a misspelt limit is never ignored.

use std::fmt;

use chrono::{DateTime, Utc};
use serde::de::{self, Deserializer, SeqAccess, Visitor};
use serde::{Deserialize, Serialize};

use super::ephemeris::Segments;
use super::omm::Omm;
use super::read_moment;
use crate::{ScenarioError, Seconds};

/// A JSON object whose keys are all optional.
macro_rules! entry {
    ($name:ident, $expecting:literal { $($key:ident: $kind:ty),* }) => {
        #[derive(Clone, Default, Serialize, Deserialize)]
        #[serde(deny_unknown_fields, expecting = $expecting)]
        pub(super) struct $name {
            $(#[serde(skip_serializing_if = "Option::is_none")] pub(super) $key: Option<$kind>),*
        }
    };
}

/// An object of shared keys, and others that have those keys between some of their own.
///
/// Serde's `flatten` would do this, but cannot refuse unknown keys.
macro_rules! family {
    ($base:ident, $expecting:literal $keys:tt $(, $name:ident, $what:literal $before:tt $after:tt)*) => {
        entry!($base, $expecting $keys);
        family!(@layers $base $keys);
        $(family!(@member $base $keys $name, $what $before $after);)*
    };
    (@layers $base:ident { $($key:ident: $kind:ty),* }) => {
        impl $base {
            /// These keys, and the other's where these are missing.
            pub(super) fn or(self, other: &Self) -> Self {
                Self { $($key: self.$key.or_else(|| other.$key.clone())),* }
            }

            /// The keys that the other has too, with the same values, and the rest.
            pub(super) fn split(self, other: &Self) -> (Self, Self) {
                let shared = Self { $($key: self.$key.clone().filter(|_| self.$key == other.$key)),* };
                let rest = Self { $($key: self.$key.filter(|_| shared.$key.is_none())),* };
                (shared, rest)
            }
        }
    };
    (@member $base:ident { $($key:ident: $kind:ty),* } $name:ident, $what:literal
        { $($early:ident: $early_kind:ty),* } { $($late:ident: $late_kind:ty),* }) => {
        entry!($name, $what { $($early: $early_kind,)* $($key: $kind),* $(, $late: $late_kind)* });

        impl $name {
            pub(super) fn take_shared(&mut self) -> $base {
                $base { $($key: self.$key.take()),* }
            }

            pub(super) fn from_shared(shared: $base) -> Self {
                Self { $($key: shared.$key,)* ..Self::default() }
            }
        }
    };
}

family!(
    TerminalEntry, "an object that describes a terminal" {
        slew_rate: f64, axis_rates: [f64; 2], axis: Vec<f64>, acceleration: f64, settle: f64, heading: Vec<f64>,
        frame: FrameEntry, field: f64, boresight: Vec<f64>, min_elevation: f64, mask: Vec<[f64; 2]>,
        sun_exclusion: f64, bands: Vec<String>, off: Vec<[Moment; 2]>
    },
    NodeEntry, "an object that describes a node" {
        name: String, groups: Vec<String>, tle: Vec<String>, omm: Omm, site: Vec<f64>, point: Vec<f64>, passive: bool
    } { terminals: Terminals, ephemeris: Segments },
    Defaults, "an object of defaults" {} {
        duration: f64, max_duration: f64, weight: f64, setup: PerEnd, teardown: PerEnd
    }
);

family!(
    OptionEntry, "an object with keys of a link" {
        ends: [EndEntry; 2], band: String, weight: f64, duration: f64, max_duration: f64, setup: PerEnd,
        teardown: PerEnd, windows: Vec<[Moment; 2]>
    },
    LinkEntry, "an object such as {\"ends\": [0, 1]}" { name: String } {
        after: Moment, before: Moment, every: f64, within: f64, options: Vec<OptionEntry>
    }
);

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum FrameEntry {
    Inertial,
    Orbit,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected seconds from the start, or a time such as \"2026-04-27T12:00:00Z\"")]
pub(super) enum Moment {
    Seconds(f64),
    Text(Box<str>),
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected seconds, or a pair of them for the two ends")]
pub(super) enum PerEnd {
    Both(f64),
    Each([f64; 2]),
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected the position of a node, the name of a node or group, or a list of those")]
pub(super) enum EndEntry {
    Node(usize),
    Name(Box<str>),
    Any(Box<[EndEntry]>),
}

#[derive(Clone, Serialize)]
#[serde(untagged)]
pub(super) enum Terminals {
    Count(u64),
    Each(Vec<TerminalEntry>),
}

/// By hand, since an untagged enum would hide what is wrong inside the list.
impl<'de> Deserialize<'de> for Terminals {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;

        impl<'de> Visitor<'de> for Either {
            type Value = Terminals;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a count of terminals, or a list of objects")
            }

            fn visit_u64<E: de::Error>(self, count: u64) -> Result<Terminals, E> {
                Ok(Terminals::Count(count))
            }

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Terminals, A::Error> {
                Vec::deserialize(de::value::SeqAccessDeserializer::new(list)).map(Terminals::Each)
            }
        }

        deserializer.deserialize_any(Either)
    }
}

/// Turns moments into seconds from the scenario's start.
#[derive(Clone, Copy)]
pub(super) struct Clock(pub(super) Option<DateTime<Utc>>);

impl Clock {
    pub(super) fn seconds(self, key: &str, moment: &Moment) -> Result<Seconds, ScenarioError> {
        match (moment, self.0) {
            (Moment::Seconds(seconds), _) => Ok(Seconds::new(*seconds)),
            (Moment::Text(text), Some(start)) => Ok(Seconds::new((read_moment(key, text)? - start).as_seconds_f64())),
            (Moment::Text(text), None) => Err(ScenarioError::new(
                key,
                format_args!("{text:?} is not in seconds, so the scenario needs a \"start\""),
            )),
        }
    }

    pub(super) fn stretches(self, key: &str, given: &[[Moment; 2]]) -> Result<Vec<[Seconds; 2]>, ScenarioError> {
        let stretch = |(index, [from, until]): (usize, &[Moment; 2])| {
            let key = format!("{key}[{index}]");
            Ok([self.seconds(&key, from)?, self.seconds(&key, until)?])
        };
        given.iter().enumerate().map(stretch).collect()
    }
}

impl From<Seconds> for Moment {
    fn from(time: Seconds) -> Self {
        Self::Seconds(time.get())
    }
}

/// The value, unless leaving it out says the same.
pub(super) fn unless<T: PartialEq>(value: T, default: T) -> Option<T> {
    (value != default).then_some(value)
}
