//! The objects of an orbit file at one moment, and the snapshot of them.

use msc_graphs::shared::{Key, Names, Positions, Standing, load_edges, simple};
use msc_model::{Instance, Point};
use msc_text::{Fault, ImportError, Report, Timestamp, counted, listed};

use super::elements::Elements;
use super::identity;
use crate::options::ImportOptions;
use crate::sky;

/// After this many days, an element set no longer says where along its orbit a satellite is.
pub(crate) const STALE_DAYS: i64 = 14;

/// The objects of a file at one moment, each once and in the file's order.
pub(crate) struct Objects {
    pub(crate) at: Timestamp,
    pub(crate) sets: Vec<Elements>,
    /// In km in the TEME frame. An object without one is left out of the instance.
    pub(crate) positions: Vec<Option<Point>>,
}

/// The instance of the objects at one moment. Messages call their file `file`.
pub(crate) fn snapshot(
    file: &str,
    sets: Vec<Elements>,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Instance, ImportError> {
    let objects = Objects::new(sets, options.at, report).map_err(|fault| fault.in_file(file))?;
    let source = if options.at.is_some() { "" } else { ", the newest epoch in the file" };
    report.note(format!(
        "a snapshot at {}{source}; the satellites do not move during the schedule, unless you give --slew-rate",
        objects.at
    ));
    let is_stale = |set: &Elements| (objects.at.utc() - set.epoch.utc()).num_days().abs() >= STALE_DAYS;
    let stale = objects.sets.iter().zip(&objects.positions).filter(|(set, at)| at.is_some() && is_stale(set)).count();
    if stale > 0 {
        let (count, at) = (counted(stale, "object"), objects.at);
        report.warn(format!(
            "the elements of {count} are {STALE_DAYS} days or more from {at}, so positions may be far off"
        ));
    }
    let links = objects.listed_links(options, report)?;
    let satellites = objects.positions.iter().enumerate().filter_map(|(v, point)| Some((objects.label(v), (*point)?)));
    sky::instance(satellites.collect(), links, options, report).map_err(|fault| fault.in_file(file))
}

impl Objects {
    /// The objects at a moment, which is the newest epoch unless one is given.
    pub(crate) fn new(sets: Vec<Elements>, at: Option<Timestamp>, report: &mut Report) -> Result<Self, Fault> {
        let newest = sets.iter().map(|set| set.epoch).max().ok_or_else(|| Fault::new("there are no element sets"))?;
        let at = at.unwrap_or(newest);
        let sets = identity::one_per_object(sets, at, report);
        let (mut positions, mut lost) = (Vec::new(), Vec::new());
        for set in &sets {
            let position = set.orbit().and_then(|orbit| orbit.position(at.utc()).map_err(|error| error.to_string()));
            lost.extend(position.as_ref().err().map(|reason| format!("{} ({reason})", set.describe())));
            positions.push(position.ok());
        }
        if lost.len() == sets.len() {
            let names = listed(lost.into_iter());
            return Err(Fault::new(format_args!(
                "no object has a position at {at}, and the newest epoch is {newest}: {names}"
            )));
        }
        if !lost.is_empty() {
            let count = counted(lost.len(), "object");
            report.warn(format!("left out {count} with no position at {at}: {}", lost.join(", ")));
        }
        Ok(Self { at, sets, positions })
    }

    /// An object's name, or else its catalogue number, or else its index.
    pub(crate) fn label(&self, index: usize) -> String {
        let set = &self.sets[index];
        set.name.clone().or_else(|| set.catalogue_number.clone()).unwrap_or_else(|| index.to_string())
    }

    /// The links that `--edges` lists, between the objects that have a position and counted among those.
    pub(crate) fn listed_links(
        &self,
        options: &ImportOptions,
        report: &mut Report,
    ) -> Result<Option<Vec<[usize; 2]>>, ImportError> {
        let Some(list) = &options.graph.edge_list else { return Ok(None) };
        let key = |name: &str, standing, value: fn(&Elements) -> &Option<String>| Key {
            name: name.to_owned(),
            standing,
            values: self.sets.iter().map(|set| value(set).clone()).collect(),
        };
        let keys = [
            key("catalogue number", Standing::Id, |set| &set.catalogue_number),
            key("name", Standing::Label, |set| &set.name),
            key("designator", Standing::Other, |set| &set.designator),
        ];
        let names = Names { count: self.sets.len(), keys: &keys };
        let edges = load_edges(list, &names, Positions::BesideNumbers, &options.graph, report)?.edges;
        Ok(Some(simple(&edges, &self.positions, |v| self.sets[v].describe(), report)))
    }
}
