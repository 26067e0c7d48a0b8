//! Scenarios of satellites, and of the stations under them.
//!
//! The links of the snapshot, or of a list, are kept whatever becomes of them. The other pairs (a station with a
//! satellite, or any two satellites under `--all-pairs`) are *candidates*: they go into a trial scenario, and those
//! with a window stay. That trial must keep the limits of a scenario, which is checked before any work.

use std::collections::BTreeMap;

use chrono::{DateTime, Utc};
use msc_model::Point;
use msc_scenario::{Link, Place, Scenario, Tracks, Windows};
use msc_text::{Fault, ImportError, Report, counted, quoted};

use super::file::fault;
use super::job::Job;
use super::stations;
use crate::orbit::objects::{Objects, Orbits};
use crate::sky;

/// Satellites at the start of a scenario.
pub(crate) struct Fleet {
    pub(crate) start: DateTime<Utc>,
    pub(crate) satellites: Vec<(String, Place)>,
    /// `None` for every pair that has a window.
    pub(crate) links: Option<Vec<[usize; 2]>>,
}

/// The scenario of the objects that have a position at the start.
pub(crate) fn of_orbits(
    orbits: Orbits,
    slew_rate: f64,
    job: Job<'_>,
    report: &mut Report,
) -> Result<Scenario, ImportError> {
    let Job { file, import, .. } = job;
    let objects = Objects::flying(orbits, import.at, report).map_err(|fault| fault.in_file(file))?;
    let links = match objects.listed_links(import, report)? {
        Some(listed) => Some(listed),
        None => job.snapshot_links(objects.placed(), report).map_err(|fault| fault.in_file(file))?,
    };
    Fleet { start: objects.at.utc(), satellites: objects.satellites(), links }.scenario(slew_rate, job, report)
}

impl Job<'_> {
    /// The links between these named positions that an instance would have, unless all pairs are asked for.
    pub(crate) fn snapshot_links(
        self,
        positions: Vec<(String, Point)>,
        report: &mut Report,
    ) -> Result<Option<Vec<[usize; 2]>>, Fault> {
        if positions.len() > Scenario::MAX_NODES {
            return Err(Fault::new(format_args!("a scenario takes at most {} satellites", Scenario::MAX_NODES)));
        }
        if self.options.all_pairs {
            return Ok(None);
        }
        let (names, points): (Vec<_>, Vec<_>) = positions.into_iter().unzip();
        let linker = sky::linker(self.import, Scenario::MAX_LINKS).without_links(
            "no two satellites are linked at the start; --all-pairs links those that come into sight later",
        );
        let links = linker.link(&points, |v| quoted(&names[v]), report)?;
        Ok(Some(links.collect()))
    }
}

impl Fleet {
    pub(crate) fn scenario(self, slew_rate: f64, job: Job<'_>, report: &mut Report) -> Result<Scenario, ImportError> {
        let (options, flying) = (job.options, self.satellites.len());
        let satellite = |(name, place): (String, Place)| options.node(place, slew_rate).with_name(name);
        let mut nodes: Vec<_> = self.satellites.into_iter().map(satellite).collect();
        nodes.extend(stations::read(slew_rate, job, report)?);
        let (all, paired) = (nodes.len(), if self.links.is_some() { 0 } else { flying });
        let builder = options.limits(options.builder().start(self.start), job.import).nodes(nodes);
        // Without links it is sound, so whatever is then wrong is their number.
        builder.clone().build().map_err(|error| fault(&error).in_file(job.file))?;
        let build = |links: &mut dyn Iterator<Item = Link>, remark: &str| {
            let too_many =
                |cause: &str| Fault::new(format_args!("too many links: {cause}; {remark}")).in_file(job.file);
            builder.clone().links(links).build().map_err(|error| too_many(error.cause()))
        };
        let thin = "--nearest K and --max-range R thin out the links between satellites";
        let mut links: Vec<_> = self.links.into_iter().flatten().map(|ends| options.link(ends)).collect();
        let scenario = build(&mut links.iter().copied(), thin)?;

        let between = (0..paired).flat_map(|a| (a + 1..paired).map(move |b| [a, b]));
        let down = (flying..all).flat_map(|station| (0..flying).map(move |satellite| [satellite, station]));
        let mut candidates = between.chain(down).map(|ends| options.link(ends)).peekable();
        if candidates.peek().is_none() {
            return Ok(scenario);
        }
        let trial = build(&mut candidates, "every pair that --all-pairs or --stations has to try counts as a link")?;
        links.extend(usable(&trial, report));
        build(&mut links.into_iter(), thin)
    }
}

/// The links that have a window, and a note on the others.
fn usable(trial: &Scenario, report: &mut Report) -> Vec<Link> {
    let windows = Windows::new(trial, &Tracks::new(trial));
    let mut left_out = BTreeMap::<_, usize>::new();
    trial.link_ids().filter_map(|e| windows.never_usable(e)).for_each(|cause| *left_out.entry(cause).or_default() += 1);
    let kept: Vec<_> = trial.link_ids().filter(|&e| !windows.of(e).is_empty()).map(|e| *trial.link(e)).collect();
    if !left_out.is_empty() {
        let causes: Vec<_> = left_out.iter().map(|(cause, count)| format!("{cause} ({count})")).collect();
        let (kept, tried) = (kept.len(), counted(trial.links().len(), "pair"));
        report.note(format!("linked {kept} of {tried} tried; the others have no window: {}", causes.join(", ")));
    }
    kept
}
