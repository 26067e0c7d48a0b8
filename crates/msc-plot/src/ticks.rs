//! Round times for the axis of the still picture. The page, which zooms, has its own in `player/axis.js`.

use chrono::{DateTime, Datelike, TimeDelta, Timelike, Utc};

const DAY: f64 = 86_400.0;
/// The round steps of a clock, in seconds. Longer ones are whole days.
const CLOCK_STEPS: [u16; 17] = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];
const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
/// The width of a label's letter, in pixels.
const LETTER: f64 = 7.0;

/// Round times with their labels, no more than nine or than fit into `width` pixels: in UTC, if there is a `start`.
pub(crate) fn ticks([from, to]: [f64; 2], start: Option<DateTime<Utc>>, unit: &str, width: f64) -> Vec<(f64, String)> {
    let longest = if start.is_some() { "00:00:00".to_owned() } else { format!("{to:.0}{unit}") };
    let least = (to - from) / (width / (LETTER * (longest.chars().count() + 1) as f64)).clamp(2.0, 8.0);
    let step = match start {
        Some(_) => CLOCK_STEPS.map(f64::from).into_iter().find(|&step| step >= least),
        None => Some(decimal_step(least)),
    };
    let step = step.unwrap_or_else(|| DAY * decimal_step((least / DAY).max(1.0)));
    let since_midnight = start.map_or(0.0, |start| (start.timestamp_millis() as f64 / 1000.0).rem_euclid(DAY));
    let first = ((from + since_midnight) / step).ceil();
    let times = (0..=8).map(|i| (first + f64::from(i)) * step - since_midnight);
    let label = |time: f64| match start {
        Some(start) => clock(start + TimeDelta::milliseconds((1000.0 * time).round() as i64), step),
        None => format!("{:.*}{unit}", (-step.log10()).ceil().max(0.0) as usize, time + 0.0),
    };
    times.filter(|&time| time <= to + 1e-9 * step).map(|time| (time, label(time))).collect()
}

fn decimal_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].map(|times| times * power).into_iter().find(|&step| step >= least).unwrap_or(10.0 * power)
}

/// Midnight is given as its day.
fn clock(moment: DateTime<Utc>, step: f64) -> String {
    match (moment.hour(), moment.minute()) {
        (hour, minute) if step < 60.0 => format!("{hour:02}:{minute:02}:{:02}", moment.second()),
        (0, 0) => format!("{} {}", moment.day(), MONTHS[moment.month0() as usize]),
        (hour, minute) => format!("{hour:02}:{minute:02}"),
    }
}
