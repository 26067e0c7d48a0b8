//! A Walker constellation in flight: its circles as SGP4 elements.

use std::f64::consts::TAU;

use chrono::{DateTime, Utc};
use msc_scenario::{EARTH_RADIUS, Orbit, OrbitError, Place, Scenario};
use msc_text::{Fault, Report, Timestamp};

use super::pattern::{Walker, WalkerError};
use crate::imported::{Imported, Problem};
use crate::options::equip::default_start;
use crate::options::import::ImportOptions;
use crate::options::scenario::ScenarioOptions;
use crate::orbit::elements::circle;
use crate::scenario::fit::Has;
use crate::scenario::flying::Fleet;
use crate::scenario::job::Job;
use crate::scenario::warnings;

/// The Earth's gravitational parameter in km³/s², as SGP4 has it.
const GRAVITY: f64 = 398_600.8;

impl Walker {
    /// A scenario if the options have a rate, and else the instance.
    ///
    /// In a scenario the satellites fly by SGP4, without drag, from where the snapshot has them. The `start` is
    /// 2026-01-01T00:00:00Z unless one is given.
    pub fn generate_problem(
        &self,
        start: Option<Timestamp>,
        options: &ScenarioOptions,
    ) -> Result<Imported<Problem>, WalkerError> {
        let import = ImportOptions { at: start, ..self.links.clone() };
        let (job, mut report) = (Job { file: &self.name(), import: &import, options }, Report::default());
        job.check_scenario_options(Has::orbits(job)).map_err(WalkerError)?;
        let content = match options.has_rate() {
            true => Problem::Scenario(self.scenario(job, &mut report).map_err(WalkerError)?),
            false if start.is_some() => {
                return Err(WalkerError(Fault::new("--at is the start of a scenario; give --slew-rate as well")));
            }
            false => {
                let instance;
                (instance, report.warnings) = self.generate_with_warnings()?;
                Problem::Instance(instance)
            }
        };
        Ok(Imported { content, format: "Walker", report })
    }

    fn scenario(&self, job: Job<'_>, report: &mut Report) -> Result<Scenario, Fault> {
        self.check().map_err(Fault::new)?;
        let start = job.import.at.map_or_else(default_start, |at| at.utc());
        let links = job.snapshot_links(self.snapshot(), report)?;
        let satellite = |(name, angles)| Ok((name, Place::Orbit(self.orbit(angles, start)?)));
        let satellites = self.slots().map(satellite).collect::<Result<_, OrbitError>>().map_err(Fault::new)?;
        let scenario =
            Fleet { start, satellites, numbers: Vec::new(), links }.scenario(job, report).map_err(Fault::new)?;
        warnings::of_lost(&scenario, report);
        Ok(scenario.with_name(job.file))
    }

    /// With eight decimals, so that they are the same on every platform.
    fn orbit(&self, angles: [f64; 2], epoch: DateTime<Utc>) -> Result<Orbit, OrbitError> {
        let rounded = |number: f64| (number * 1e8).round() / 1e8;
        let [ascending_node, mean_anomaly] = angles.map(|angle| rounded(angle.to_degrees()));
        let mean_motion = rounded((GRAVITY / (EARTH_RADIUS + self.altitude).powi(3)).sqrt() * 86_400.0 / TAU);
        circle(epoch, mean_motion, [self.inclination, ascending_node, mean_anomaly])
    }
}
