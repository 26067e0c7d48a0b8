//! A scenario's opportunities as a table.

use std::borrow::Cow;

use chrono::{DurationRound, SecondsFormat, TimeDelta};
use msc_scenario::{Opportunities, Opportunity, Place, Scenario, Seconds};
use rayon::prelude::*;
use serde::{Serialize, Serializer};

use crate::error::ExplainError;
use crate::planned::on_step;
use crate::terms::Moment;

/// The peak of a pass is looked for every so many seconds, within these counts of parts, and then closed in on.
const STRIDE: f64 = 60.0;
const PARTS: [f64; 2] = [4.0, 2000.0];
const PEAK_PRECISION: f64 = 0.001;

/// A time in which two terminals could serve a request. What has no name goes by its number.
///
/// It is serialised as one flat row, in which `start` and `end` are UTC if the scenario has a start.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Window<'a> {
    /// The link.
    pub link: Cow<'a, str>,
    /// Which of its repeats.
    pub repeat: usize,
    /// Which of its options.
    pub option: usize,
    /// The node at its first end.
    pub from: Cow<'a, str>,
    /// Which terminal of that node.
    pub from_terminal: usize,
    /// The node at its second end.
    pub to: Cow<'a, str>,
    /// Which terminal of that node.
    pub to_terminal: usize,
    /// No scan starts earlier. It is rounded up to a millisecond, unless a scan would then not fit.
    #[serde(serialize_with = "utc_or_seconds")]
    pub start: Moment,
    /// No scan ends later. It is rounded down in the same way.
    #[serde(serialize_with = "utc_or_seconds")]
    pub end: Moment,
    /// The seconds between the two.
    pub length: f64,
    /// The least length of a scan.
    pub duration: f64,
    /// The greatest length of a scan.
    pub max_duration: f64,
    /// What a scan of full length is worth.
    pub weight: f64,
    /// The band that both terminals must have.
    pub band: Option<Cow<'a, str>>,
    /// How long the first end is busy before a scan.
    pub from_setup: f64,
    /// How long the second is.
    pub to_setup: f64,
    /// How long the first end is busy after a scan.
    pub from_teardown: f64,
    /// How long the second is.
    pub to_teardown: f64,
    /// For a pass of a satellite over a site: its highest elevation within the window, in degrees.
    pub peak_elevation: Option<f64>,
    /// Its azimuth as the window opens, in degrees clockwise from north.
    pub start_azimuth: Option<f64>,
    /// Its azimuth at the peak.
    pub peak_azimuth: Option<f64>,
    /// Its azimuth as the window closes.
    pub end_azimuth: Option<f64>,
}

/// Every opportunity of a scenario, earliest first.
pub fn windows(scenario: &Scenario) -> Result<Vec<Window<'_>>, ExplainError> {
    let mut rows: Vec<_> = Opportunities::new(scenario)?.all().par_iter().map(|it| Window::new(scenario, it)).collect();
    rows.par_sort_by(|a, b| a.start.get().total_cmp(&b.start.get()));
    Ok(rows)
}

/// The windows as CSV. A name that a spreadsheet would take for a formula gets a leading `'`.
pub fn windows_csv(windows: &[Window<'_>]) -> String {
    const IN_MEMORY: &str = "writing text to memory cannot fail";
    let mut table = csv::WriterBuilder::new().has_headers(false).from_writer(Vec::new());
    table.write_record(Window::COLUMNS).expect(IN_MEMORY);
    for mut row in windows.iter().cloned() {
        for name in [&mut row.link, &mut row.from, &mut row.to].into_iter().chain(&mut row.band) {
            *name = msc_export::cell(name.to_string()).into();
        }
        table.serialize(row).expect(IN_MEMORY);
    }
    String::from_utf8(table.into_inner().expect(IN_MEMORY)).expect(IN_MEMORY)
}

impl<'a> Window<'a> {
    /// The names of the fields, in order.
    #[rustfmt::skip]
    pub const COLUMNS: &'static [&'static str] = &[
        "link", "repeat", "option", "from", "from_terminal", "to", "to_terminal", "start", "end", "length",
        "duration", "max_duration", "weight", "band", "from_setup", "to_setup", "from_teardown", "to_teardown",
        "peak_elevation", "start_azimuth", "peak_azimuth", "end_azimuth",
    ];

    fn new(scenario: &'a Scenario, window: &Opportunity) -> Self {
        let name = |name: Option<&'a str>, index: usize| {
            name.filter(|name| !name.is_empty()).map_or_else(|| index.to_string().into(), Cow::from)
        };
        let (terms, pass) = (scenario.terms(window.link, window.option), pass(scenario, window));
        let [from, to] = window.ends.map(|v| name(scenario.node(v).name(), v.index()));
        let [start, end] = rounded(scenario, window, terms.duration().get()).map(|time| Moment::new(scenario, time));
        let [[from_setup, to_setup], [from_teardown, to_teardown]] =
            [terms.setup(), terms.teardown()].map(|both| both.map(Seconds::get));
        let [peak_elevation, start_azimuth, peak_azimuth, end_azimuth] = [0, 1, 2, 3].map(|index| Some(pass?[index]));
        Self {
            link: name(scenario.demand(window.link).name(), window.link.index()),
            repeat: window.repeat,
            option: window.option,
            from,
            from_terminal: window.terminals[0],
            to,
            to_terminal: window.terminals[1],
            start,
            end,
            length: ((end.get() - start.get()) * 1e6).round() / 1e6,
            duration: terms.duration().get(),
            max_duration: terms.max_duration().get(),
            weight: terms.weight(),
            band: terms.band().map(Cow::from),
            from_setup,
            to_setup,
            from_teardown,
            to_teardown,
            peak_elevation,
            start_azimuth,
            peak_azimuth,
            end_azimuth,
        }
    }
}

/// The window's ends, moved inwards to whole milliseconds of UTC if a scan still fits.
fn rounded(scenario: &Scenario, window: &Opportunity, duration: f64) -> [f64; 2] {
    let whole = scenario.start().and_then(|start| Some(start - start.duration_trunc(TimeDelta::milliseconds(1)).ok()?));
    let (offset, exact) = (whole.unwrap_or_default().as_seconds_f64(), [window.opens.get(), window.closes.get()]);
    let millis = exact.map(|time| (time + offset) * 1e3);
    let [opens, closes] = [(millis[0] - 1e-4).ceil(), (millis[1] + 1e-4).floor()].map(|it| it / 1e3 - offset + 0.0);
    if on_step(scenario, opens) + duration <= closes + 1e-9 { [opens, closes] } else { exact }
}

/// The peak elevation, and the azimuths at the start, the peak and the end, to a thousandth of a degree.
fn pass(scenario: &Scenario, window: &Opportunity) -> Option<[f64; 4]> {
    let [a, b] = window.ends;
    let (v, site, other) = match (scenario.node(a).place(), scenario.node(b).place()) {
        (Place::Site(site), place) if place.flies() => (a, site, b),
        (place, Place::Site(site)) if place.flies() => (b, site, a),
        _ => return None,
    };
    let (opens, closes) = (window.opens.get(), window.closes.get());
    let look = |time: f64| {
        let time = time.clamp(opens, closes);
        let (azimuth, elevation) = site.look_angles(scenario.pointing(v, 0, other, Seconds::new(time))?);
        Some((elevation.get(), azimuth.get(), time))
    };
    let parts = ((closes - opens) / STRIDE).ceil().clamp(PARTS[0], PARTS[1]);
    let mut step = (closes - opens) / parts;
    let higher = |best: (f64, f64, f64), time| look(time).filter(|other| other.0 > best.0).unwrap_or(best);
    let mut peak = (1..=parts as usize).map(|part| opens + step * part as f64).fold(look(opens)?, higher);
    while step > PEAK_PRECISION {
        step /= 2.0;
        peak = [peak.2 - step, peak.2 + step].into_iter().fold(peak, higher);
    }
    let [elevation, first, middle, last] =
        [peak.0, look(opens)?.1, peak.1, look(closes)?.1].map(|it| (it * 1e3).round() / 1e3);
    Some([elevation + 0.0, first % 360.0, middle % 360.0, last % 360.0])
}

fn utc_or_seconds<S: Serializer>(moment: &Moment, serializer: S) -> Result<S::Ok, S::Error> {
    let Some(utc) = moment.utc() else { return serializer.serialize_f64(moment.get()) };
    let digits = if utc.timestamp_subsec_micros() % 1000 == 0 { SecondsFormat::Millis } else { SecondsFormat::Micros };
    serializer.serialize_str(&utc.to_rfc3339_opts(digits, true))
}
