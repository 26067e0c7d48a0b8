//! Colours. The time scale gets steadily lighter, so it also reads in grey and to the colour-blind.

use crate::markup::put;
use crate::subject::{Planning, Subject};

pub(crate) const INK: &str = "#1c2333";
pub(crate) const MUTED: &str = "#667085";
pub(crate) const RULE: &str = "#e4e7ec";
pub(crate) const TURNING: &str = "#c9cfdb";
pub(crate) const PLAIN_EDGE: &str = "#4763b8";
pub(crate) const UNSCANNED: &str = "#9aa4b8";
pub(crate) const SITE: &str = "#c2410c";
pub(crate) const FLOWN: &str = "#7c879c";
pub(crate) const SETUP: &str = "#4d5870";
pub(crate) const OUTAGE: &str = "#f6c9c4";
pub(crate) const FONT: &str = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";

const STOPS: [[f64; 3]; 5] =
    [[27.0, 45.0, 138.0], [112.0, 44.0, 165.0], [192.0, 56.0, 134.0], [238.0, 108.0, 76.0], [245.0, 180.0, 36.0]];

/// The colour of a time, given as a share of the time axis.
pub(crate) fn colour(share: f64) -> String {
    let position = share.clamp(0.0, 1.0) * (STOPS.len() - 1) as f64;
    let stop = (position as usize).min(STOPS.len() - 2);
    let mix = |i: usize| STOPS[stop][i] + (position - stop as f64) * (STOPS[stop + 1][i] - STOPS[stop][i]);
    let [red, green, blue] = [0, 1, 2].map(|i| mix(i).round() as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The colour of a scan that starts at this time.
pub(crate) fn scan_colour(subject: &dyn Subject, start: f64) -> String {
    let [from, to] = subject.span().unwrap_or([0.0, 1.0]);
    if is_flown(subject, start) { FLOWN.to_owned() } else { colour((start - from) / (to - from)) }
}

pub(crate) fn is_flown(subject: &dyn Subject, start: f64) -> bool {
    subject.planning().and_then(Planning::now).is_some_and(|now| start < now)
}

/// Defines the time scale as a paint that runs from `left` to `right`.
pub(crate) fn gradient(out: &mut String, id: &str, left: f64, right: f64) {
    put!(out, r#"<linearGradient id="{id}" gradientUnits="userSpaceOnUse" x1="{left}" x2="{right}" y1="0" y2="0">"#);
    for share in (0..STOPS.len()).map(|stop| stop as f64 / (STOPS.len() - 1) as f64) {
        put!(out, r#"<stop offset="{share}" stop-color="{}"/>"#, colour(share));
    }
    out.push_str("</linearGradient>\n");
}
