//! The flags that make a scenario of other input, or change one.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use msc_io::ScenarioOptions;
use msc_model::Degrees;
use msc_scenario::{Frame, Seconds};

use crate::numbers::whole;

const HEADING: &str = "Scenario options (a TIME is 90, 20m or 3h)";
const STATIONS: &str = "Ground stations (a list's own antennas and rates go first)";
const LINKS: &str = "Links of a scenario";

#[derive(Args)]
pub(crate) struct Flags {
    /// Make a scenario, in which satellites fly and times are seconds: nodes turn this many degrees a second
    #[arg(long, value_name = "RATE", help_heading = HEADING)]
    slew_rate: Option<f64>,
    /// Add this time to every turn [default: 0]
    #[arg(long, value_name = "TIME", help_heading = HEADING)]
    settle: Option<Seconds>,
    /// How long each scan takes [default: 0]
    #[arg(long, value_name = "TIME", help_heading = HEADING)]
    duration: Option<Seconds>,
    /// The time by which every scan must end [default: 3h]
    #[arg(long, value_name = "TIME", help_heading = HEADING)]
    horizon: Option<Seconds>,
    /// Never scan nearer to the Sun than this
    #[arg(long, value_name = "DEGREES", help_heading = HEADING)]
    sun_exclusion: Option<f64>,
    /// Give each satellite this many terminals; with --field, two or more are spread round its horizon [default: 1]
    #[arg(long, value_name = "N", help_heading = HEADING, value_parser = whole::<usize>)]
    terminals: Option<usize>,
    /// How far from its boresight a satellite's terminal can scan; a single one looks straight down
    #[arg(long, value_name = "DEGREES", help_heading = HEADING)]
    field: Option<f64>,
    /// Where a satellite's turns are measured [default: inertial, or orbit with --axis-rates]
    #[arg(long, value_enum, ignore_case = true, help_heading = HEADING)]
    frame: Option<FrameName>,
    /// Make a scenario of gimbals, which turn this many degrees a second in azimuth and in elevation
    #[arg(long, value_name = "AZ,EL", help_heading = HEADING, value_parser = two_rates)]
    axis_rates: Option<[f64; 2]>,
    /// How every turn speeds up and brakes, in degrees per square second [default: at once]
    #[arg(long, value_name = "A", help_heading = HEADING)]
    acceleration: Option<f64>,
    /// Add ground stations, from any list with latitude and longitude
    #[arg(long, value_name = "FILE", help_heading = STATIONS)]
    stations: Option<PathBuf>,
    /// How many degrees a second the stations turn [default: --slew-rate]
    #[arg(long, value_name = "RATE", help_heading = STATIONS)]
    station_slew_rate: Option<f64>,
    /// How high above its horizon a station needs a satellite to be [default: 0]
    #[arg(long, value_name = "DEGREES", help_heading = STATIONS)]
    min_elevation: Option<f64>,
    /// Give each station this many antennas [default: 1]
    #[arg(long, value_name = "N", help_heading = STATIONS, value_parser = whole::<usize>)]
    station_terminals: Option<usize>,
    /// How many degrees a second the stations turn in azimuth and in elevation, in place of a slew rate
    #[arg(long, value_name = "AZ,EL", help_heading = STATIONS, value_parser = two_rates)]
    station_axis_rates: Option<[f64; 2]>,
    /// How the stations speed up and brake, in degrees per square second [default: --acceleration]
    #[arg(long, value_name = "A", help_heading = STATIONS)]
    station_acceleration: Option<f64>,
    /// Add this time to every turn of a station [default: --settle]
    #[arg(long, value_name = "TIME", help_heading = STATIONS)]
    station_settle: Option<Seconds>,
    /// Link every two satellites that come into sight, not only those in sight at the start
    #[arg(long, help_heading = LINKS)]
    all_pairs: bool,
    /// Let each satellite ask for any one station, and link no two satellites
    #[arg(long, help_heading = LINKS)]
    ground_only: bool,
    /// Keep the pairs of --stations and --all-pairs that have no window
    #[arg(long, help_heading = LINKS)]
    no_prune: bool,
    /// Take the links from a table with columns such as name,from,to,duration,every,weight
    #[arg(long, value_name = "CSV", help_heading = LINKS)]
    requests: Option<PathBuf>,
    /// Scan only within the windows of a table with the columns from,to,start,end
    #[arg(long, value_name = "CSV", help_heading = LINKS)]
    windows: Option<PathBuf>,
    /// Let a scan be up to this long; a shorter one earns its share [default: --duration]
    #[arg(long, value_name = "TIME", help_heading = LINKS)]
    max_duration: Option<Seconds>,
    /// Ask for every link again this often [default: once]
    #[arg(long, value_name = "TIME", help_heading = LINKS)]
    every: Option<Seconds>,
    /// Start every scan on a multiple of this
    #[arg(long, value_name = "TIME", help_heading = LINKS)]
    step: Option<Seconds>,
}

#[derive(Clone, Copy, ValueEnum)]
enum FrameName {
    /// The whole body turns
    Inertial,
    /// A gimbal turns on a body that faces the Earth
    Orbit,
}

impl Flags {
    /// The files that the flags name.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        [&self.stations, &self.requests, &self.windows].into_iter().filter_map(Option::as_deref)
    }

    /// Whether making the scenario may have to find windows.
    pub(crate) fn finds_windows(&self) -> bool {
        (self.all_pairs || self.stations.is_some()) && !self.ground_only && !self.no_prune
    }

    pub(crate) fn options(&self) -> ScenarioOptions {
        type Options = ScenarioOptions;
        let frame = self.frame.map(|frame| match frame {
            FrameName::Inertial => Frame::Inertial,
            FrameName::Orbit => Frame::Orbit,
        });
        let mut options = Options::default()
            .with_all_pairs(self.all_pairs)
            .with_ground_only(self.ground_only)
            .with_prune(!self.no_prune);
        options = self.slew_rate.into_iter().fold(options, Options::with_slew_rate);
        options = self.settle.into_iter().fold(options, Options::with_settle);
        options = self.duration.into_iter().fold(options, Options::with_duration);
        options = self.horizon.into_iter().fold(options, Options::with_horizon);
        options = self.terminals.into_iter().fold(options, Options::with_terminals);
        options = self.acceleration.into_iter().fold(options, Options::with_acceleration);
        options = self.station_slew_rate.into_iter().fold(options, Options::with_station_slew_rate);
        options = self.station_terminals.into_iter().fold(options, Options::with_station_terminals);
        options = self.station_acceleration.into_iter().fold(options, Options::with_station_acceleration);
        options = self.station_settle.into_iter().fold(options, Options::with_station_settle);
        options = self.max_duration.into_iter().fold(options, Options::with_max_duration);
        options = self.every.into_iter().fold(options, Options::with_every);
        options = self.step.into_iter().fold(options, Options::with_step);
        options = self.sun_exclusion.map(Degrees::new).into_iter().fold(options, Options::with_sun_exclusion);
        options = self.min_elevation.map(Degrees::new).into_iter().fold(options, Options::with_min_elevation);
        options = self.field.map(Degrees::new).into_iter().fold(options, Options::with_field);
        options = self.stations.iter().fold(options, Options::with_stations);
        options = self.requests.iter().fold(options, Options::with_requests);
        options = self.windows.iter().fold(options, Options::with_windows);
        options = self.axis_rates.into_iter().fold(options, |options, [a, b]| options.with_axis_rates(a, b));
        options =
            self.station_axis_rates.into_iter().fold(options, |options, [a, b]| options.with_station_axis_rates(a, b));
        frame.into_iter().fold(options, Options::with_frame)
    }
}

fn two_rates(text: &str) -> Result<[f64; 2], &'static str> {
    let rates = text.split_once(',').and_then(|(a, b)| Some([a.trim().parse().ok()?, b.trim().parse().ok()?]));
    rates.ok_or("expected the rates of azimuth and elevation, such as 5,3")
}
