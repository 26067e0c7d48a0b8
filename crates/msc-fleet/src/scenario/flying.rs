//! Scenarios of satellites, and of the stations under them.
//!
//! The links of the snapshot, or of a list, are kept whatever becomes of them. The other pairs (a station with a
//! satellite, or any two satellites under `--all-pairs`) are *candidates*: those with a window stay. The scenario keeps
//! the windows that this finds, so that solving does not look for them again.

use std::collections::BTreeMap;
use std::ops::Range;

use chrono::{DateTime, Utc};
use msc_model::{Budget, EdgeId, Point};
use msc_scenario::{Condition, Node, Opportunities, Place, Request, Scenario, ScenarioError};
use msc_text::{Fault, ImportError, Report, counted, quoted};

use super::draft::{link, tell_apart, with_tables};
use super::job::Job;
use super::stations;
use crate::native::fault;
use crate::options::equip::{GROUND, SATELLITES};
use crate::orbit::objects::{Objects, Orbits};
use crate::sky;
use crate::tables::directory::Directory;

/// Satellites at the start of a scenario.
pub(crate) struct Fleet {
    pub(crate) start: DateTime<Utc>,
    pub(crate) satellites: Vec<(String, Place)>,
    /// Their catalogue numbers, if they have any.
    pub(crate) numbers: Vec<Option<String>>,
    /// The links that are no candidates.
    pub(crate) links: Vec<[usize; 2]>,
}

/// The scenario of the objects that have a position at the start.
pub(crate) fn of_orbits(orbits: Orbits, job: Job<'_>, report: &mut Report) -> Result<Scenario, ImportError> {
    let Job { file, import, .. } = job;
    let objects = Objects::flying(orbits, import.at, report).map_err(|fault| fault.in_file(file))?;
    let links = match objects.listed_links(import, report)? {
        Some(listed) => listed,
        None => job.snapshot_links(objects.placed(), report).map_err(|fault| fault.in_file(file))?,
    };
    Fleet { start: objects.at.utc(), satellites: objects.satellites(), numbers: objects.numbers(), links }
        .scenario(job, report)
}

impl Job<'_> {
    /// The links between these named positions that an instance would have, unless others are asked for.
    pub(crate) fn snapshot_links(
        self,
        positions: Vec<(String, Point)>,
        report: &mut Report,
    ) -> Result<Vec<[usize; 2]>, Fault> {
        if positions.len() > Scenario::MAX_NODES {
            return Err(Fault::new(format_args!("a scenario takes at most {} satellites", Scenario::MAX_NODES)));
        }
        if self.options.all_pairs || self.options.ground_only || self.tables_link() {
            return Ok(Vec::new());
        }
        let (names, points): (Vec<_>, Vec<_>) = positions.into_iter().unzip();
        let linker = sky::linker(self.import, Scenario::MAX_LINKS).without_links(
            "no two satellites are linked at the start; --all-pairs links those that come into sight later",
        );
        let links = linker.link(&points, |v| quoted(&names[v]), report)?;
        Ok(links.collect())
    }
}

impl Fleet {
    pub(crate) fn scenario(self, job: Job<'_>, report: &mut Report) -> Result<Scenario, ImportError> {
        let (options, flying, is_plain) = (job.options, self.satellites.len(), job.options.is_plain());
        let group = (!is_plain).then_some(SATELLITES);
        let satellite =
            |(name, place)| group.into_iter().fold(options.node(Node::at(place).with_name(name)), Node::with_group);
        let mut nodes: Vec<_> = self.satellites.into_iter().map(satellite).collect();
        if let Some(source) = &options.stations {
            nodes.extend(stations::read(source, job.import, options, !is_plain, report)?);
        }
        let nodes = if is_plain { nodes } else { tell_apart(nodes, &self.numbers) };
        let builder = options.settings(options.builder().start(self.start), job.import).nodes(nodes.iter().cloned());
        // Without links it is sound, so whatever is then wrong is their number.
        builder.clone().build().map_err(|error| fault(&error).in_file(job.file))?;

        let directory = Directory::new(&nodes, &self.numbers);
        let link = |ends| link(&directory, ends, job, is_plain);
        let mut links: Vec<_> = self.links.into_iter().map(link).collect();
        if options.ground_only {
            let pass =
                |v| options.new_link(directory.end(v), GROUND).with_name(format!("{} - {GROUND}", directory.label(v)));
            links.extend((0..flying).map(pass));
        }
        let paired = if options.all_pairs { flying } else { 0 };
        let stations = if options.ground_only || job.tables_link() { 0..0 } else { flying..nodes.len() };
        let between = (0..paired).flat_map(|a| (a + 1..paired).map(move |b| [a, b]));
        let down = stations.flat_map(|station| (0..flying).map(move |satellite| [satellite, station]));
        let first = links.len();
        links.extend(between.chain(down).take(Scenario::MAX_LINKS + 1).map(link));
        let candidates = first..links.len();

        let links = with_tables(links, &directory, Some(self.start), job, report)?;
        let too_many = |error: ScenarioError| {
            let remark = match (candidates.is_empty(), options.ground_only || job.has_tables()) {
                (true, true) => return fault(&error),
                (true, false) => "--nearest K and --max-range R thin out the links between satellites",
                (false, _) => "every pair that --all-pairs or --stations has to try counts as a link",
            };
            Fault::new(format_args!("too many links: {}; {remark}", error.cause()))
        };
        let scenario =
            builder.demands(links).build().and_then(|scenario| match candidates.is_empty() || options.no_prune {
                true => Ok(scenario),
                false => pruned(scenario, candidates.clone(), job, report),
            });
        scenario.map_err(|error| too_many(error).in_file(job.file))
    }
}

/// The scenario without the candidates that have no window, and a note on those.
///
/// If the search is cut short, all stay: which links there are must not depend on how far it came.
fn pruned(
    trial: Scenario,
    candidates: Range<usize>,
    job: Job<'_>,
    report: &mut Report,
) -> Result<Scenario, ScenarioError> {
    let found = Opportunities::within(&trial, &Budget::new(&job.options.limits))?;
    if !found.is_complete() {
        report.warn(
            "the search for windows was cut short, so every pair is kept as a link; give --no-prune to any command that \
             is to read this solution",
        );
        return trial.retain_links(&found, |_| true);
    }
    let requests = |e: EdgeId| (0..trial.repeats(e)).map(move |repeat| Request::new(e, repeat));
    let is_kept =
        |e: EdgeId| !candidates.contains(&e.index()) || requests(e).any(|request| !found.of(request).is_empty());
    let kept: Vec<_> = trial.link_ids().map(is_kept).collect();
    let mut left_out = BTreeMap::<_, usize>::new();
    for e in trial.link_ids().filter(|&e| !kept[e.index()]) {
        let blamed = requests(e).filter_map(|request| found.why_none(request)?.condition());
        let last = blamed.max_by_key(|blamed| Condition::IN_ORDER.iter().position(|it| it == blamed));
        last.into_iter().for_each(|condition| *left_out.entry(condition).or_default() += 1);
    }
    if !left_out.is_empty() {
        let causes: Vec<_> = left_out.iter().map(|(cause, count)| format!("{cause} ({count})")).collect();
        let (kept, tried) = (candidates.len() - left_out.values().sum::<usize>(), counted(candidates.len(), "pair"));
        report.note(format!("linked {kept} of {tried} tried; the others have no window: {}", causes.join(", ")));
    }
    trial.retain_links(&found, |e| kept[e.index()])
}
