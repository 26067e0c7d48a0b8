//! The flags that make a scenario of other input, or change one.

use std::path::PathBuf;

use clap::Args;
use msc_io::ScenarioOptions;
use msc_model::Degrees;
use msc_scenario::Seconds;

const HEADING: &str = "Scenario options (a TIME is 90, 20m or 3h)";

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
    /// Add ground stations, from any point set with latitude and longitude
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    pub(crate) stations: Option<PathBuf>,
    /// How many degrees a second the stations turn [default: --slew-rate]
    #[arg(long, value_name = "RATE", help_heading = HEADING)]
    station_slew_rate: Option<f64>,
    /// How high above its horizon a station needs a satellite to be [default: 0]
    #[arg(long, value_name = "DEGREES", help_heading = HEADING)]
    min_elevation: Option<f64>,
    /// Link every two satellites that come into sight, not only those in sight at the start
    #[arg(long, help_heading = HEADING)]
    all_pairs: bool,
}

impl Flags {
    pub(crate) fn options(&self) -> ScenarioOptions {
        let options = ScenarioOptions::default().with_all_pairs(self.all_pairs);
        let options = self.slew_rate.into_iter().fold(options, ScenarioOptions::with_slew_rate);
        let options = self.settle.into_iter().fold(options, ScenarioOptions::with_settle);
        let options = self.duration.into_iter().fold(options, ScenarioOptions::with_duration);
        let options = self.horizon.into_iter().fold(options, ScenarioOptions::with_horizon);
        let options =
            self.sun_exclusion.map(Degrees::new).into_iter().fold(options, ScenarioOptions::with_sun_exclusion);
        let options = self.stations.iter().fold(options, ScenarioOptions::with_stations);
        let options = self.station_slew_rate.into_iter().fold(options, ScenarioOptions::with_station_slew_rate);
        self.min_elevation.map(Degrees::new).into_iter().fold(options, ScenarioOptions::with_min_elevation)
    }
}
