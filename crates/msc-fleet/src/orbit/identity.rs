//! Which element sets describe the same object.
//!
//! A set may carry a catalogue number, an international designator and a name, and none can simply be believed:
//! invented and newly launched satellites share a placeholder number, debris shares a name, and objects are renamed.
//! So a value first has to *identify*: it is no known placeholder, and no two sets under it contradict each other.
//! Sets that share such a value are one object. Where their names differ, or nothing identifies them, the elements
//! must also put them in the same place.

use std::collections::{HashMap, HashSet};

use msc_text::{Report, Timestamp, counted, listed, quoted};

use super::elements::Elements;

/// A catalogue number, designator or name, with its place in that order.
type Mark = (usize, String);

/// How many of the objects under one placeholder a set is compared with, which keeps the work linear.
const MOST_RIVALS: usize = 100;

/// The Earth's oblateness, as SGP4 has it.
const J2: f64 = 0.001_082_616;

/// Sets closer in time than this many days leave no room for a manoeuvre.
const SOON: f64 = 0.05;

/// Keeps, of each object's sets, the usable one whose epoch is nearest to `at`, in the file's order.
pub(super) fn one_per_object(sets: Vec<Elements>, at: Timestamp, report: &mut Report) -> Vec<Elements> {
    let (mut keep, mut repeated) = (vec![false; sets.len()], Vec::new());
    for object in objects(&sets) {
        let rank = |&index: &usize| (sets[index].mean.is_err(), (at.utc() - sets[index].epoch.utc()).abs());
        let nearest = object.iter().copied().min_by_key(rank).expect("an object has a set");
        keep[nearest] = true;
        repeated.extend((object.len() > 1).then_some(nearest));
    }
    if !repeated.is_empty() {
        repeated.sort_unstable();
        report.warn(format!(
            "dropped {} for the same objects, keeping the one nearest in time: {}",
            counted(keep.iter().filter(|&&kept| !kept).count(), "further element set"),
            listed(repeated.iter().map(|&index| sets[index].describe()))
        ));
    }
    let kept: Vec<_> = sets.into_iter().zip(keep).filter_map(|(set, kept)| kept.then_some(set)).collect();
    let mut uses = HashMap::new();
    let numbers = kept.iter().filter_map(|set| set.catalogue_number.as_deref());
    let is_second = |number: &&str| *uses.entry(number.to_string()).and_modify(|count| *count += 1).or_insert(1) == 2;
    let shared = listed(numbers.filter(is_second).map(quoted));
    if !shared.is_empty() {
        report.warn(format!("different objects share a catalogue number, and all are kept: {shared}"));
    }
    kept
}

/// The sets of each object, by epoch.
fn objects(sets: &[Elements]) -> Vec<Vec<usize>> {
    let marks: Vec<_> = sets.iter().map(marks).collect();
    let differ = |a: usize, b: usize, kind: usize| {
        marks[a][kind].as_ref().zip(marks[b][kind].as_ref()).is_some_and(|(a, b)| a != b)
    };
    let mut order: Vec<_> = (0..sets.len()).collect();
    order.sort_by_key(|&index| sets[index].epoch);

    let (mut shared, mut latest) = (HashSet::new(), HashMap::new());
    for &b in &order {
        for mark in marks[b].iter().flatten() {
            let contradicts = |a: usize| {
                let (days, degrees) = separation(&sets[a], &sets[b]);
                differ(a, b, 0) || (degrees > drift(days) && (days < SOON || differ(a, b, 2)))
            };
            if is_placeholder(mark) || latest.insert(mark, b).is_some_and(contradicts) {
                shared.insert(mark);
            }
        }
    }
    let same = |a: usize, b: usize| {
        let identifies = |kind: usize| {
            marks[a][kind] == marks[b][kind] && marks[a][kind].as_ref().is_some_and(|mark| !shared.contains(mark))
        };
        let (days, degrees) = separation(&sets[a], &sets[b]);
        // The designator beside a placeholder number is made up too.
        let has_placeholder = marks[a][0].is_some() && marks[b][0].is_some() && !identifies(0);
        match (identifies(0) || identifies(2) || (identifies(1) && !has_placeholder), differ(a, b, 2)) {
            _ if differ(a, b, 0) || (differ(a, b, 1) && !identifies(0)) => false,
            (true, _) => true,
            (false, false) => degrees <= drift(days.min(1.0)),
            // Satellites of one launch may be a kilometre apart.
            (false, true) => degrees <= 0.001 + 0.1 * days.min(1.0),
        }
    };
    let (mut objects, mut holders) = (Vec::<Vec<usize>>::new(), HashMap::<_, Vec<usize>>::new());
    for &b in &order {
        // The elements are a mark too: they find a copy however many objects share its placeholder.
        let angles = sets[b].mean.as_ref().ok().map(|mean| (mean.ascending_node, mean.mean_anomaly));
        let copy = (3, format!("{} {angles:?}", sets[b].epoch));
        let keys: Vec<_> = marks[b].iter().flatten().cloned().chain([copy]).collect();
        let mut rivals =
            keys.iter().filter_map(|key| holders.get(key)).flat_map(|all| all.iter().rev().take(MOST_RIVALS));
        let is_it = |&&object: &&usize| objects[object].last().is_some_and(|&a| same(a, b));
        let fits = |object: &&usize| is_it(object) && !differ(objects[**object][0], b, 0);
        let object = rivals.find(fits).copied().unwrap_or(objects.len());
        objects.resize_with(objects.len().max(object + 1), Vec::new);
        objects[object].push(b);
        for key in keys {
            holders.entry(key).or_default().push(object);
        }
    }
    objects
}

fn marks(set: &Elements) -> [Option<Mark>; 3] {
    // A set without a name may go by its designator.
    let name = set.name.as_ref().filter(|_| set.name != set.designator);
    let values = [set.catalogue_number.as_ref(), set.designator.as_ref(), name];
    std::array::from_fn(|kind| values[kind].map(|value| (kind, value.to_uppercase())))
}

fn is_placeholder((kind, value): &Mark) -> bool {
    match kind {
        0 => value == "0" || (value.len() >= 5 && value.starts_with("99")),
        _ => value.split_whitespace().any(|word| ["DEB", "R/B", "TBA", "UNKNOWN"].contains(&word)),
    }
}

/// How many degrees two sets of one object may disagree by after this many days, with drag and orbit raising.
fn drift(days: f64) -> f64 {
    if days < 1e-5 { 0.1 } else { 1.0 + 0.5 * days + 3.0 * days * days }
}

/// The days from one set's epoch to a later one's, and the degrees by which they then disagree, along the orbit or
/// in its plane. Only the Earth's oblateness is modelled, which is good to a few km a day.
fn separation(a: &Elements, b: &Elements) -> (f64, f64) {
    let days = (b.epoch.utc() - a.epoch.utc()).as_seconds_f64() / 86_400.0;
    let (Ok(a), Ok(b)) = (&a.mean, &b.mean) else { return (days, 0.0) };
    let (sin, cos) = libm::sincos(a.inclination.to_radians());
    // In Earth radii: an orbit of that size would make 17.0436 revolutions a day.
    let semilatus = libm::cbrt((17.0436 / a.mean_motion).powi(2)) * (1.0 - a.eccentricity.powi(2));
    let turn = 360.0 * a.mean_motion * days;
    let precession = 0.75 * J2 * turn / semilatus.powi(2);
    let node = b.ascending_node - a.ascending_node + 2.0 * precession * cos;
    let along = b.argument_of_perigee + b.mean_anomaly
        - a.argument_of_perigee
        - a.mean_anomaly
        - turn
        - precession * (5.0 * cos * cos - 1.0);
    let wrapped = |angle: f64| (angle + 180.0).rem_euclid(360.0) - 180.0;
    // Turning the node moves a satellite across its track, and on a flat orbit along it.
    let gaps = [wrapped(node) * sin, along + wrapped(node) * cos, b.inclination - a.inclination];
    let gaps = gaps.map(wrapped).into_iter().chain([b.mean_motion - a.mean_motion]);
    (days, gaps.map(f64::abs).fold(0.0, f64::max))
}
