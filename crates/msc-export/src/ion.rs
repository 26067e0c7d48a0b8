//! The contact plan of ION, NASA's delay-tolerant network software: commands for its `ionadmin`.
//!
//! ION counts whole seconds, so a contact is the whole seconds within a scan and never promises more than the scan
//! gives. Its nodes are numbers from 1, and names can only stand in comments.

use chrono::Timelike;
use msc_scenario::{EdgeId, Place, Scenario, Seconds, Timetable, verify};

use crate::error::ExportError;
use crate::text::{name, range};

/// In km a second.
const SPEED_OF_LIGHT: f64 = 299_792.458;
/// A time this near to a whole second counts as that second.
const ROUNDING: f64 = 1e-6;
/// In bytes. `ionadmin` reads at most 255 at a time, and would take the rest of a longer line for a command.
const LONGEST_COMMENT: usize = 200;

/// Whether any timetable of this scenario could have a contact: some link must last a second.
pub fn check_ion_contact_plan(scenario: &Scenario) -> Result<(), ExportError> {
    let links = scenario.links();
    let can_last = links.is_empty() || links.iter().any(|link| link.duration().get() >= 1.0);
    can_last.then_some(()).ok_or(ExportError::NoWholeSecond)
}

/// A timetable as an ION contact plan (`.ionrc`), with a contact and a range for each scan in each direction.
///
/// Node `n` of the scenario is ION's node `n + 1`. Times count from the scenario's start, which the plan sets as ION's
/// reference time. Light times are rounded up; fixed points have no unit, and get one second. A scan that holds no
/// whole second becomes a comment: tell your users of these [`ion_omissions`].
pub fn ion_contact_plan(
    scenario: &Scenario,
    timetable: &Timetable,
    bytes_per_second: u64,
) -> Result<String, ExportError> {
    check_ion_contact_plan(scenario)?;
    if bytes_per_second == 0 {
        return Err(ExportError::NoDataRate);
    }
    let (scanned, omitted) = (verify(scenario, timetable)?.scanned(), ion_omissions(scenario, timetable).len());
    let mut plan = comment(&format!("ION contact plan {}", scenario.name()));
    plan += &comment(&format!("Scans: {scanned}. Left out, as they hold no whole second: {omitted}."));
    plan.extend(scenario.node_ids().map(|v| comment(&format!("node {}: {}", v.index() + 1, name(scenario, v)))));
    plan.extend(scenario.start().map(|start| format!("@ {}\n", start.format("%Y/%m/%d-%H:%M:%S"))));
    for (e, start) in timetable.scans() {
        let (link, [a, b]) = (scenario.link(e), scenario.link(e).ends().map(|v| v.index() + 1));
        let end = start + link.duration();
        let Some([from, to]) = whole_seconds(scenario, e, start) else {
            plan += &comment(&format!("left out: link {e} between nodes {a} and {b}, from {start:.3} to {end:.3} s"));
            continue;
        };
        let light = light_seconds(scenario, e, [start, end]);
        for (command, figure) in [("contact", bytes_per_second), ("range", light)] {
            plan.extend([(a, b), (b, a)].map(|(a, b)| format!("a {command} +{from} +{to} {a} {b} {figure}\n")));
        }
    }
    Ok(plan)
}

/// The scanned links that get no contact in an [`ion_contact_plan`], because their scan holds no whole second.
///
/// A scan of two seconds or more always holds one.
pub fn ion_omissions(scenario: &Scenario, timetable: &Timetable) -> Vec<EdgeId> {
    let scans = scenario.link_ids().zip(timetable.times()).filter_map(|(e, start)| Some((e, (*start)?)));
    scans.filter(|&(e, start)| whole_seconds(scenario, e, start).is_none()).map(|(e, _)| e).collect()
}

/// The contact within a scan. It counts from the last whole second of UTC at or before the scenario's start.
fn whole_seconds(scenario: &Scenario, e: EdgeId, start: Seconds) -> Option<[u64; 2]> {
    let start = start.get() + scenario.start().map_or(0.0, |moment| f64::from(moment.nanosecond()) * 1e-9);
    let end = start + scenario.link(e).duration().get();
    let (from, to) = ((start - ROUNDING).ceil() as u64, (end + ROUNDING).floor() as u64);
    (from < to).then_some([from, to])
}

fn light_seconds(scenario: &Scenario, e: EdgeId, times: [Seconds; 2]) -> u64 {
    let ends = scenario.link(e).ends();
    if matches!(scenario.node(ends[0]).place(), Place::Point(_)) {
        return 1;
    }
    let farthest = times.into_iter().filter_map(|time| range(scenario, ends, time)).fold(0.0, f64::max);
    (farthest / SPEED_OF_LIGHT).ceil() as u64
}

/// One line, whatever the text holds.
fn comment(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || c.is_whitespace(), " ");
    let fits = |&(at, c): &(usize, char)| at + c.len_utf8() <= LONGEST_COMMENT;
    let kept: String = text.char_indices().take_while(fits).map(|(_, c)| c).collect();
    format!("# {}\n", kept.trim_end())
}
