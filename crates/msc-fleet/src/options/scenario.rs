//! What a caller can say about a scenario.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;

use msc_model::{Degrees, Options};
use msc_scenario::{Frame, Seconds};
use msc_text::Source;

/// How to make a scenario of an input that is none, or what to change in one that is.
///
/// A slew rate or axis rates turn orbits, a graph, a point set or an instance into a scenario; without either, the other
/// options are errors there. On a scenario file, each option that is set replaces the file's values. The start, the
/// longest range and the grazing altitude are those of the [`ImportOptions`](crate::ImportOptions).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ScenarioOptions {
    /// Of satellites, and of the nodes of a scenario in which nothing flies.
    pub(crate) mount: MountOptions,
    pub(crate) station: MountOptions,
    pub(crate) frame: Option<Frame>,
    pub(crate) field: Option<Degrees>,
    pub(crate) min_elevation: Option<Degrees>,
    pub(crate) sun_exclusion: Option<Degrees>,
    pub(crate) duration: Option<Seconds>,
    pub(crate) max_duration: Option<Seconds>,
    pub(crate) every: Option<Seconds>,
    pub(crate) step: Option<Seconds>,
    pub(crate) horizon: Option<Seconds>,
    pub(crate) stations: Option<Source>,
    pub(crate) requests: Option<Source>,
    pub(crate) windows: Option<Source>,
    pub(crate) all_pairs: bool,
    pub(crate) ground_only: bool,
    pub(crate) no_prune: bool,
    pub(crate) limits: Options,
}

// The callback of the limits is only handed on, so a panic leaves nothing here half changed.
impl UnwindSafe for ScenarioOptions {}
impl RefUnwindSafe for ScenarioOptions {}

/// What satellites and stations each have an option for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct MountOptions {
    pub(crate) terminals: Option<usize>,
    pub(crate) slew_rate: Option<f64>,
    pub(crate) axis_rates: Option<[f64; 2]>,
    pub(crate) acceleration: Option<f64>,
    pub(crate) settle: Option<Seconds>,
}

impl ScenarioOptions {
    /// Sets how fast the nodes turn, in degrees a second. The stations of a scenario file keep their own rates.
    pub fn with_slew_rate(mut self, rate: f64) -> Self {
        self.mount.slew_rate = Some(rate);
        self
    }

    /// Adds this time to every turn.
    pub fn with_settle(mut self, settle: Seconds) -> Self {
        self.mount.settle = Some(settle);
        self
    }

    /// Sets how long every scan takes.
    pub fn with_duration(self, duration: Seconds) -> Self {
        Self { duration: Some(duration), ..self }
    }

    /// Sets the time by which every scan must end, instead of three hours.
    pub fn with_horizon(self, horizon: Seconds) -> Self {
        Self { horizon: Some(horizon), ..self }
    }

    /// Keeps every satellite and station from scanning nearer to the Sun than this.
    pub fn with_sun_exclusion(self, angle: Degrees) -> Self {
        Self { sun_exclusion: Some(angle), ..self }
    }

    /// Adds the places in this file as stations, each linked with every satellite that passes over it.
    pub fn with_stations(self, path: impl Into<PathBuf>) -> Self {
        Self { stations: Some(Source::Path(path.into())), ..self }
    }

    /// Adds stations from the content of a file, which messages call `name`.
    pub fn with_stations_bytes(self, name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { stations: Some(Source::Bytes(name.into(), bytes.into())), ..self }
    }

    /// Gives the stations another slew rate than the satellites.
    pub fn with_station_slew_rate(mut self, rate: f64) -> Self {
        self.station.slew_rate = Some(rate);
        self
    }

    /// Sets how high above its horizon a station needs a satellite to be.
    pub fn with_min_elevation(self, angle: Degrees) -> Self {
        Self { min_elevation: Some(angle), ..self }
    }

    /// Links every two satellites that can scan each other within the horizon, instead of those of the snapshot.
    pub fn with_all_pairs(self, all_pairs: bool) -> Self {
        Self { all_pairs, ..self }
    }

    /// Gives each satellite this many terminals. With a field, two or more are spread evenly round its horizon.
    pub fn with_terminals(mut self, count: usize) -> Self {
        self.mount.terminals = Some(count);
        self
    }

    /// Lets a satellite's terminal scan only within this angle of its boresight, which for a single one is straight down.
    pub fn with_field(self, field: Degrees) -> Self {
        Self { field: Some(field), ..self }
    }

    /// Sets the frame in which the satellites' terminals turn.
    pub fn with_frame(self, frame: Frame) -> Self {
        Self { frame: Some(frame), ..self }
    }

    /// Gives the terminals two axes with these degrees a second, in place of a slew rate. It implies the orbit frame.
    pub fn with_axis_rates(mut self, azimuth: f64, elevation: f64) -> Self {
        self.mount.axis_rates = Some([azimuth, elevation]);
        self
    }

    /// Makes every turn speed up and brake, at this many degrees per square second.
    pub fn with_acceleration(mut self, acceleration: f64) -> Self {
        self.mount.acceleration = Some(acceleration);
        self
    }

    /// Gives each station this many antennas, unless its list has a number.
    pub fn with_station_terminals(mut self, count: usize) -> Self {
        self.station.terminals = Some(count);
        self
    }

    /// Gives the stations two axes with these degrees a second, unless their list has rates.
    pub fn with_station_axis_rates(mut self, azimuth: f64, elevation: f64) -> Self {
        self.station.axis_rates = Some([azimuth, elevation]);
        self
    }

    /// Gives the stations another acceleration than the satellites.
    pub fn with_station_acceleration(mut self, acceleration: f64) -> Self {
        self.station.acceleration = Some(acceleration);
        self
    }

    /// Gives the stations another settling time than the satellites.
    pub fn with_station_settle(mut self, settle: Seconds) -> Self {
        self.station.settle = Some(settle);
        self
    }

    /// Lets every scan be up to this long. A shorter one earns its share.
    pub fn with_max_duration(self, longest: Seconds) -> Self {
        Self { max_duration: Some(longest), ..self }
    }

    /// Asks for every link again this often.
    pub fn with_every(self, period: Seconds) -> Self {
        Self { every: Some(period), ..self }
    }

    /// Makes every scan start on a multiple of this.
    pub fn with_step(self, step: Seconds) -> Self {
        Self { step: Some(step), ..self }
    }

    /// Makes each satellite ask for any one station, and links no two satellites.
    pub fn with_ground_only(self, ground_only: bool) -> Self {
        Self { ground_only, ..self }
    }

    /// Takes the links from this table of requests.
    pub fn with_requests(self, path: impl Into<PathBuf>) -> Self {
        Self { requests: Some(Source::Path(path.into())), ..self }
    }

    /// The same, from the content of a file, which messages call `name`.
    pub fn with_requests_bytes(self, name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { requests: Some(Source::Bytes(name.into(), bytes.into())), ..self }
    }

    /// Keeps the scans within the windows in this table. Without other links, its rows make them.
    pub fn with_windows(self, path: impl Into<PathBuf>) -> Self {
        Self { windows: Some(Source::Path(path.into())), ..self }
    }

    /// The same, from the content of a file, which messages call `name`.
    pub fn with_windows_bytes(self, name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { windows: Some(Source::Bytes(name.into(), bytes.into())), ..self }
    }

    /// Whether the pairs that stations or all pairs add are left out if they have no window, as they are by default.
    pub fn with_prune(self, prune: bool) -> Self {
        Self { no_prune: !prune, ..self }
    }

    /// Holds the search for those pairs' windows to the time limit and cancel handle of these options, and reports to
    /// their callback. If it is cut short, no pair is left out, and the scenario keeps the windows that were found.
    pub fn with_limits(self, limits: Options) -> Self {
        Self { limits, ..self }
    }

    /// Whether the nodes get a rate, which makes a scenario of any input.
    pub(crate) fn has_rate(&self) -> bool {
        self.mount.slew_rate.is_some() || self.mount.axis_rates.is_some()
    }
}
