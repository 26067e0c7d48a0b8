//! Scenarios: their own files, and the making of one from any other input.
//!
//! | input | nodes | module |
//! |---|---|---|
//! | a scenario file | its own, with the options that are set | `file`, `change` |
//! | orbits, or a Walker constellation | satellites, and the stations of a second file | `flying`, `stations` |
//! | a graph, a point set or an instance | sites if they have latitude and longitude, else fixed points | `fixed` |
//!
//! `fit` decides first whether each option has something to act on, so that none is ever ignored.

mod change;
pub(crate) mod file;
pub(crate) mod fit;
mod fixed;
pub(crate) mod flying;
mod options;
mod stations;

use chrono::{DateTime, NaiveDate, NaiveTime, Utc};
use msc_scenario::{Node, Place, Scenario};
pub use options::ScenarioOptions;

use crate::import::{self, stem};
use crate::orbit::STALE_DAYS;
use crate::recognise::Content;
use crate::report::{Report, counted, listed, quoted};
use crate::{ImportError, ImportOptions, Problem};

/// All that is asked of one input.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    /// What messages call the input.
    pub(crate) file: &'a str,
    pub(crate) import: &'a ImportOptions,
    pub(crate) options: &'a ScenarioOptions,
}

impl Request<'_> {
    /// The scenario, if the content is one or there is a slew rate, and else the instance.
    pub(crate) fn problem(self, content: Content, report: &mut Report) -> Result<Problem, ImportError> {
        let scenario = match (content, self.options.slew_rate) {
            (Content::Scenario(scenario), _) => {
                let scenario = change::changed(*scenario, self, report)?;
                warn_of_stale(&scenario, report);
                scenario
            }
            (content, None) => return import::instance(self.file, content, self.import, report).map(Problem::Instance),
            (Content::Orbits(sets), Some(rate)) => flying::of_orbits(sets, rate, self, report)?,
            (Content::Network(network), Some(rate)) => fixed::of_network(network, rate, self, report)?,
            (Content::Instance(instance), Some(rate)) => fixed::of_instance(&instance, rate, self)?,
        };
        warn_of_lost(&scenario, report);
        Ok(Problem::Scenario(if scenario.name().is_empty() { scenario.with_name(stem(self.file)) } else { scenario }))
    }
}

/// The start where the input has no epoch. It is fixed, so that the same flags always give the same scenario.
pub(crate) fn default_start() -> DateTime<Utc> {
    const DAY: NaiveDate = NaiveDate::from_ymd_opt(2026, 1, 1).unwrap();
    DAY.and_time(NaiveTime::MIN).and_utc()
}

pub(crate) fn warn_of_lost(scenario: &Scenario, report: &mut Report) {
    let name = |v| scenario.node(v).name().map_or_else(|| format!("node {v}"), quoted);
    let lost =
        scenario.node_ids().filter_map(|v| scenario.lost_at(v).map(|time| format!("{} at {time:.0} s", name(v))));
    let lost: Vec<_> = lost.collect();
    if !lost.is_empty() {
        let (count, names) = (counted(lost.len(), "satellite"), listed(lost.into_iter()));
        report.warn(format!("SGP4 fails on {count} within the horizon, and each is not used from then on: {names}"));
    }
}

fn warn_of_stale(scenario: &Scenario, report: &mut Report) {
    let is_stale = |node: &&Node| match (node.place(), scenario.start()) {
        (Place::Orbit(orbit), Some(start)) => (start - orbit.elements().epoch).num_days().abs() >= STALE_DAYS,
        _ => false,
    };
    let stale = scenario.nodes().iter().filter(is_stale).count();
    if stale > 0 {
        let count = counted(stale, "satellite");
        report.warn(format!(
            "the elements of {count} are {STALE_DAYS} days or more from the start, so positions may be far off"
        ));
    }
}
