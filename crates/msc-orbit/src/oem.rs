//! One segment of an Orbit Ephemeris Message (CCSDS 502.0), whichever syntax it came in.

use chrono::{Datelike, NaiveDateTime, NaiveTime, TimeDelta};

use crate::omm::letters;
use crate::scale::leap_seconds_at;
use crate::segment::DEGREE;
use crate::{EphemerisError, Frame, Interpolation, Segment, State, TimeScale, parse_moment};

impl Segment {
    /// Reads one segment of an OEM. `field` gives the text under a keyword such as `REF_FRAME`, if there is one, and
    /// the rows are as the message has them.
    ///
    /// It becomes one segment, and another after each leap second, since UTC jumps there.
    pub fn from_oem(
        field: impl Fn(&str) -> Option<String>,
        rows: &[(NaiveDateTime, State)],
    ) -> Result<Vec<Self>, EphemerisError> {
        let metadata = Metadata(&field);
        metadata.choice("CENTER_NAME", "EARTH", |name| (name == "EARTH" || name == "399").then_some(()))?;
        let (frame, scale, (method, degree)) = (metadata.frame()?, metadata.scale()?, metadata.interpolation()?);
        if let Some(row) = rows.iter().position(|row| !(1901..=2099).contains(&row.0.year())) {
            return Err(EphemerisError::new(Some(row), "the year must be from 1901 to 2099"));
        }
        let rows: Vec<_> = rows.iter().map(|&(reading, state)| (scale.to_tai(reading), state)).collect();
        let in_utc = |leap: TimeDelta| {
            let rows = rows.iter().map(|&(atomic, state)| ((atomic - leap).and_utc(), state));
            Self::new(rows.map(|(at, state)| (at, frame.to_teme(state, at))).collect())?
                .with_interpolation(method, degree)
        };
        let [(first, _), .., (last, _)] = rows[..] else { return in_utc(TimeDelta::zero()).map(|one| vec![one]) };
        let useable = |key, all| Ok(metadata.time(key)?.map_or(all, |reading| scale.to_tai(reading)));
        let (from, until) = (useable("USEABLE_START_TIME", first)?, useable("USEABLE_STOP_TIME", last)?);

        let (mut segments, mut from) = (Vec::new(), from.max(first));
        loop {
            let leap = leap_seconds_at(from);
            let end = next_leap(from, until.min(last));
            let [begins, ends] = [from, end.unwrap_or(until)].map(|atomic| (atomic - leap).and_utc());
            segments.push(in_utc(leap)?.with_span(begins, ends)?);
            let Some(end) = end else { return Ok(segments) };
            from = end;
        }
    }
}

/// Where the first leap second between two readings of TAI ends. That is always as a month of UTC begins.
fn next_leap(from: NaiveDateTime, until: NaiveDateTime) -> Option<NaiveDateTime> {
    let leap = leap_seconds_at(from);
    let days = (from - leap).date().iter_days().skip(1).map(|day| TimeScale::Utc.to_tai(day.and_time(NaiveTime::MIN)));
    days.take_while(|&midnight| midnight < until).find(|&midnight| leap_seconds_at(midnight) != leap)
}

struct Metadata<'a>(&'a dyn Fn(&str) -> Option<String>);

impl Metadata<'_> {
    fn frame(&self) -> Result<Frame, EphemerisError> {
        let frame = self.choice("REF_FRAME", "TEME, EME2000, ICRF, GCRF or ITRF", |name| {
            // A number says which realisation it is. They differ by centimetres.
            match (name, name.trim_end_matches(|c: char| c.is_ascii_digit())) {
                ("TEME" | "TEMEOFDATE", _) => Some(Frame::Teme),
                ("EME2000" | "J2000", _) => Some(Frame::Eme2000),
                (_, "ICRF" | "GCRF") => Some(Frame::Gcrf),
                (_, "ITRF") => Some(Frame::Itrf),
                _ => None,
            }
        })?;
        if frame == Frame::Teme && self.get("REF_FRAME_EPOCH").is_some() {
            return Err(EphemerisError::of("REF_FRAME_EPOCH", "fixes TEME at one epoch, but it must be TEME of date"));
        }
        Ok(frame)
    }

    fn scale(&self) -> Result<TimeScale, EphemerisError> {
        self.choice("TIME_SYSTEM", "UTC, TAI, GPS or TT", |name| match name {
            "UTC" => Some(TimeScale::Utc),
            "TAI" => Some(TimeScale::Tai),
            "GPS" => Some(TimeScale::Gps),
            "TT" => Some(TimeScale::Tt),
            _ => None,
        })
    }

    fn interpolation(&self) -> Result<(Interpolation, usize), EphemerisError> {
        let key = "INTERPOLATION_DEGREE";
        let degree = self.get(key).map_or(Ok(DEGREE), |text| {
            text.parse().map_err(|_| EphemerisError::of(key, format_args!("is {text:?}, but must be a whole number")))
        })?;
        if self.get("INTERPOLATION").is_none() {
            return Ok((Interpolation::Lagrange, degree));
        }
        self.choice("INTERPOLATION", "LAGRANGE, HERMITE or LINEAR", |name| match name {
            "LAGRANGE" | "LAGRANGIAN" => Some((Interpolation::Lagrange, degree)),
            "HERMITE" | "HERMITIAN" => Some((Interpolation::Hermite, degree)),
            "LINEAR" => Some((Interpolation::Lagrange, 1)),
            _ => None,
        })
    }

    fn time(&self, key: &'static str) -> Result<Option<NaiveDateTime>, EphemerisError> {
        let Some(text) = self.get(key) else { return Ok(None) };
        let time = parse_moment(&text).filter(|time| (1901..=2099).contains(&time.year()));
        let wrong = || EphemerisError::of(key, format_args!("is {text:?}, not a time such as 2026-04-27T12:00:00"));
        Ok(Some(time.ok_or_else(wrong)?.naive_utc()))
    }

    /// What `read` makes of a field's letters and digits.
    fn choice<T>(&self, key: &'static str, known: &str, read: impl Fn(&str) -> Option<T>) -> Result<T, EphemerisError> {
        let text = self.get(key).ok_or_else(|| EphemerisError::of(key, "is missing"))?;
        read(&letters(&text)).ok_or_else(|| EphemerisError::of(key, format_args!("is {text:?}, but must be {known}")))
    }

    fn get(&self, key: &str) -> Option<String> {
        self.0(key).map(|text| text.trim().to_owned()).filter(|text| !text.is_empty())
    }
}
