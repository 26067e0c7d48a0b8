//! Time scales. This crate counts UTC as Unix time does, with 86,400 seconds in every day.

use chrono::{DateTime, Datelike, NaiveDateTime, TimeDelta, Timelike, Utc};

/// A clock that times are read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TimeScale {
    /// Coordinated Universal Time.
    Utc,
    /// International Atomic Time: ahead of UTC by the leap seconds, 37 since 2017.
    Tai,
    /// 19 seconds behind TAI.
    Gps,
    /// Terrestrial Time: 32.184 seconds ahead of TAI.
    Tt,
}

impl TimeScale {
    /// The moment at which this clock shows this reading. A leap second counts as the first of the next day.
    pub fn to_utc(self, reading: NaiveDateTime) -> DateTime<Utc> {
        let atomic = self.to_tai(reading);
        (atomic - leap_seconds_at(atomic)).and_utc()
    }

    pub(crate) fn to_tai(self, reading: NaiveDateTime) -> NaiveDateTime {
        let behind = match self {
            Self::Utc => leap_seconds_on(reading),
            Self::Tai => TimeDelta::zero(),
            Self::Gps => TimeDelta::seconds(19),
            Self::Tt => TimeDelta::milliseconds(-32_184),
        };
        // chrono holds 23:59:60 as a 59th second that has more than a billion nanoseconds.
        let fraction = TimeDelta::nanoseconds(reading.nanosecond().into());
        reading.with_nanosecond(0).unwrap_or(reading).checked_add_signed(fraction + behind).unwrap_or(reading)
    }
}

/// TAI less UTC, at a reading of TAI.
pub(crate) fn leap_seconds_at(atomic: NaiveDateTime) -> TimeDelta {
    leap_seconds_on(atomic.checked_sub_signed(leap_seconds_on(atomic)).unwrap_or(atomic))
}

/// TAI less UTC on a day of UTC. Before 1972 it changed in small steps, and is taken to be what it was then.
fn leap_seconds_on(day: NaiveDateTime) -> TimeDelta {
    let (year, month) = (day.year(), day.month()).clamp((1972, 1), (9999, 12));
    TimeDelta::seconds(sofars::ts::dat(year, month as i32, 1, 0.0).expect("the month is in the table's range") as i64)
}
