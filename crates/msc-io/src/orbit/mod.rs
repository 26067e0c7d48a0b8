//! Orbit files: element sets in, a snapshot of the satellites out.

mod identity;
mod line;
mod message;
pub(crate) mod omm;
pub(crate) mod tle;

use msc_model::{Instance, Point};
use msc_scenario::Orbit;

use crate::error::Fault;
use crate::graph::names::{Key, Names, Positions, Standing};
use crate::graph::{edge_list, simple};
use crate::report::{Report, counted, listed, quoted};
use crate::syntax::records::Records;
use crate::syntax::split::Row;
use crate::syntax::table::Table;
use crate::{ImportError, ImportOptions, Timestamp, sky};

/// After this many days, an element set no longer says where along its orbit a satellite is.
pub(crate) const STALE_DAYS: i64 = 30;

/// One set of SGP4 mean elements. Angles are in degrees.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Elements {
    pub(crate) name: Option<String>,
    pub(crate) catalogue_number: Option<String>,
    /// The launch and piece, such as `2024-001A`.
    pub(crate) designator: Option<String>,
    pub(crate) epoch: Timestamp,
    /// Revolutions per day.
    pub(crate) mean_motion: f64,
    pub(crate) eccentricity: f64,
    pub(crate) inclination: f64,
    pub(crate) ascending_node: f64,
    pub(crate) perigee: f64,
    pub(crate) mean_anomaly: f64,
    /// B*, per Earth radius.
    pub(crate) drag: f64,
    /// Why the set is not for SGP4. Its numbers then mean nothing.
    pub(crate) unfit: Option<String>,
    /// The set as two lines of 69 columns with right checksums, if it was read from a TLE.
    pub(crate) lines: Option<[String; 2]>,
}

/// The objects of a file at one moment, each once and in the file's order.
pub(crate) struct Objects {
    pub(crate) at: Timestamp,
    pub(crate) sets: Vec<Elements>,
    /// In km in the TEME frame. An object without one is left out of the instance.
    pub(crate) positions: Vec<Option<Point>>,
}

/// Whether records hold element sets, as OMM keywords or as TLE lines.
pub(crate) fn is_in(records: &Records<'_>) -> bool {
    omm::is_header(records.columns.iter().map(|column| column.folded.as_str())) || tle::is_in(records)
}

/// The element sets of such records, and which of the two they were read from. Space-Track gives both.
pub(crate) fn read(
    records: &Records<'_>,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<(bool, Vec<Elements>), Fault> {
    let is_omm = message::is_complete(records) || !tle::is_in(records);
    Ok((is_omm, if is_omm { message::read(records, options, report)? } else { tle::read_records(records, report)? }))
}

/// The table of element sets in a text.
pub(crate) fn find_table(text: &str) -> Option<Table<'_>> {
    let has_lines = |row: &Row<'_>| tle::is_among(row.cells.iter().map(AsRef::as_ref));
    omm::find_table(text).or_else(|| Table::by_value(text, has_lines))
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
        let (mut positions, mut lost, mut stale) = (Vec::new(), Vec::new(), 0);
        for set in &sets {
            let position =
                set.orbit().and_then(|orbit| orbit.position(at.0.and_utc()).map_err(|error| error.to_string()));
            match &position {
                Ok(_) => stale += usize::from((at.0 - set.epoch.0).num_days().abs() >= STALE_DAYS),
                Err(reason) => lost.push(format!("{} ({reason})", set.describe())),
            }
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
        if stale > 0 {
            report.warn(format!(
                "the elements of {} are {STALE_DAYS} days or more from {at}, so positions may be far off",
                counted(stale, "object")
            ));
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
        let Some(list) = &options.edge_list else { return Ok(None) };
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
        let edges = edge_list::load(list, &names, Positions::BesideNumbers, options, report)?.edges;
        Ok(Some(simple(&edges, &self.positions, |v| self.sets[v].describe(), report)))
    }
}

impl Elements {
    /// The orbit of these elements, or why there is none.
    pub(crate) fn orbit(&self) -> Result<Orbit, String> {
        if let Some(reason) = &self.unfit {
            return Err(reason.clone());
        }
        let elements = msc_scenario::Elements {
            epoch: self.epoch.0.and_utc(),
            mean_motion: self.mean_motion,
            eccentricity: self.eccentricity,
            inclination: self.inclination,
            ascending_node: self.ascending_node,
            argument_of_perigee: self.perigee,
            mean_anomaly: self.mean_anomaly,
            drag: self.drag,
        };
        Orbit::from_elements(elements).map_err(|error| error.to_string())
    }

    fn describe(&self) -> String {
        match (&self.name, &self.catalogue_number) {
            (Some(name), Some(number)) => format!("{} no. {}", quoted(name), number.escape_debug()),
            (Some(name), None) | (None, Some(name)) => quoted(name),
            (None, None) => format!("the object of epoch {}", self.epoch),
        }
    }
}

/// Why a set of this ephemeris type is not for SGP4. Types 0 to 3 are: the default, SGP, SGP4 and SDP4.
fn unfit_type(kind: &str) -> Option<String> {
    match crate::syntax::number::whole(kind)? {
        0..=3 => None,
        4 => Some("its elements are for SGP4-XP".to_owned()),
        other => Some(format!("its elements are of ephemeris type {other}, not for SGP4")),
    }
}
