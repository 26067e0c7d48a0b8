//! Orbit files: element sets in, a snapshot of the satellites out.

pub(crate) mod omm;
mod propagate;
pub(crate) mod tle;

use std::collections::HashMap;

use msc_model::Instance;

use crate::error::Fault;
use crate::report::{Report, counted, listed, quoted};
use crate::{ImportOptions, Timestamp, sky};

/// After this many days, an element set no longer says where along its orbit a satellite is.
const STALE_DAYS: i64 = 30;

/// One set of SGP4 mean elements. Angles are in degrees.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Elements {
    name: Option<String>,
    catalogue_number: Option<String>,
    epoch: Timestamp,
    /// Revolutions per day.
    mean_motion: f64,
    eccentricity: f64,
    inclination: f64,
    ascending_node: f64,
    perigee: f64,
    mean_anomaly: f64,
    /// B*, per Earth radius.
    drag: f64,
    /// Whether the set was fitted for SGP4-XP, whose fields mean something else.
    extended: bool,
}

/// The instance of the objects at one moment.
pub(crate) fn snapshot(sets: Vec<Elements>, options: &ImportOptions, report: &mut Report) -> Result<Instance, Fault> {
    let newest = sets.iter().map(|set| set.epoch).max().ok_or_else(|| Fault::new("there are no element sets"))?;
    let at = options.at.unwrap_or(newest);
    let (mut satellites, mut lost, mut stale) = (Vec::new(), Vec::new(), 0);
    for (index, set) in one_per_object(sets, at, report).into_iter().enumerate() {
        match propagate::position(&set, at) {
            Ok(point) => {
                stale += usize::from((at.0 - set.epoch.0).num_days().abs() >= STALE_DAYS);
                satellites.push((set.name.or(set.catalogue_number).unwrap_or_else(|| index.to_string()), point));
            }
            Err(reason) => lost.push(format!("{} ({reason})", set.describe())),
        }
    }
    if satellites.is_empty() {
        let names = listed(lost.into_iter());
        return Err(Fault::new(format_args!(
            "no object has a position at {at}, and the newest epoch is {newest}: {names}"
        )));
    }
    if !lost.is_empty() {
        report.warn(format!(
            "left out {} with no position at {at}: {}",
            counted(lost.len(), "object"),
            lost.join(", ")
        ));
    }
    if stale > 0 {
        report.warn(format!(
            "the elements of {} are {STALE_DAYS} days or more from {at}, so positions may be far off",
            counted(stale, "object")
        ));
    }
    let source = if options.at.is_some() { "" } else { ", the newest epoch in the file" };
    report.note(format!("a snapshot at {at}{source}; the satellites do not move during the schedule"));
    sky::instance(satellites, options, report)
}

impl Elements {
    fn describe(&self) -> String {
        match (&self.name, &self.catalogue_number) {
            (Some(name), Some(number)) => format!("{} no. {}", quoted(name), number.escape_debug()),
            (Some(name), None) | (None, Some(name)) => quoted(name),
            (None, None) => format!("the object of epoch {}", self.epoch),
        }
    }

    /// Whether two sets put their objects in different places at the same moment.
    fn contradicts(&self, other: &Self) -> bool {
        let apart = |a: f64, b: f64| ((a - b + 180.0).rem_euclid(360.0) - 180.0).abs() > 0.1;
        let along = |set: &Self| set.perigee + set.mean_anomaly;
        self.epoch == other.epoch
            && (apart(along(self), along(other))
                || apart(self.ascending_node, other.ascending_node)
                || apart(self.inclination, other.inclination)
                || apart(self.mean_motion, other.mean_motion))
    }
}

/// Keeps, of the sets with one catalogue number, the one whose epoch is nearest to `at`.
///
/// Invented constellations often give all satellites one number. That shows as sets that contradict each other.
fn one_per_object(sets: Vec<Elements>, at: Timestamp, report: &mut Report) -> Vec<Elements> {
    let mut groups: HashMap<&str, Vec<usize>> = HashMap::new();
    for (index, set) in sets.iter().enumerate() {
        if let Some(number) = &set.catalogue_number {
            groups.entry(number).or_default().push(index);
        }
    }
    let mut groups: Vec<_> = groups.into_values().filter(|group| group.len() > 1).collect();
    groups.sort_unstable();
    let (mut keep, mut repeated, mut shared) = (vec![true; sets.len()], Vec::new(), Vec::new());
    for mut group in groups {
        group.sort_by_key(|&index| ((at.0 - sets[index].epoch.0).abs(), sets[index].epoch));
        if group.windows(2).any(|pair| sets[pair[0]].contradicts(&sets[pair[1]])) {
            shared.extend(sets[group[0]].catalogue_number.as_deref().map(quoted));
        } else {
            group[1..].iter().for_each(|&index| keep[index] = false);
            repeated.push(sets[group[0]].describe());
        }
    }
    if !shared.is_empty() {
        report.warn(format!(
            "different objects share a catalogue number, and all are kept: {}",
            listed(shared.into_iter())
        ));
    }
    if !repeated.is_empty() {
        let count = counted(keep.iter().filter(|&&kept| !kept).count(), "further element set");
        report.warn(format!(
            "dropped {count} for the same objects, keeping the one nearest in time: {}",
            listed(repeated.into_iter())
        ));
    }
    sets.into_iter().zip(keep).filter_map(|(set, kept)| kept.then_some(set)).collect()
}
