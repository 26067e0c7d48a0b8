//! The judge of every plan.
//!
//! It shares no logic with the solvers, and uses neither their tracks, mounts nor opportunities: it runs SGP4 afresh
//! along each scan and tests the rules as they are stated.
//!
//! Two SGP4 codes differ by metres, so each rule has a little slack. The slack in time is per terminal, not per turn:
//! what a turn lacks is carried to the next one, and cannot add up.

mod line;
mod path;
mod sight;
mod terms;
mod turns;
mod violation;

use glam::DVec3;
use msc_model::VertexId;
use rayon::prelude::*;

use crate::{Booking, Condition, Plan, Scenario, Seconds, Stop, Values};
use line::Line;
pub(crate) use path::Path;
use turns::Antenna;
pub use violation::Violation;

const SLACK_SECONDS: f64 = 0.01;
const SLACK_KM: f64 = 0.05;
const SLACK_DEGREES: f64 = 0.02;
const SLACK_RATE: f64 = 1.005;
/// The scans that are followed at a time, on all threads. It bounds memory, and the work after a violation.
const BATCH: usize = 1 << 14;

impl Plan {
    /// The values of a valid plan, or a violation in it.
    pub fn verify(&self, scenario: &Scenario) -> Result<Values, Violation> {
        judge(scenario, self, Err, |_, _| {})
    }
}

/// Goes through a plan in the order of time, and gives `accept` both ends of each scan with their terminals' numbers.
///
/// A scan that breaks a rule goes to `reject`. Unless that ends the trial, the scan is left out and the trial goes on.
pub(crate) fn judge(
    scenario: &Scenario,
    plan: &Plan,
    mut reject: impl FnMut(Violation) -> Result<(), Violation>,
    mut accept: impl FnMut(usize, Stop),
) -> Result<Values, Violation> {
    let mut antennas: Vec<_> = scenario.terminal_ids().map(|(v, index)| Antenna::new(scenario, v, index)).collect();
    let (mut energies, mut served) = (vec![0.0; scenario.nodes().len()], vec![None; scenario.request_count()]);
    for batch in plan.bookings().chunks(BATCH) {
        let paths: Vec<_> = batch.par_iter().with_min_len(16).map(|scan| follow(scenario, scan)).collect();
        for (scan, path) in batch.iter().zip(paths) {
            let turned = path.and_then(|path| {
                if served[scenario.request_number(scan.request())].is_some() {
                    return Err(terms::broken(scenario, scan, "two scans serve it"));
                }
                let turn = |side: usize| {
                    let number = scenario.terminal_number(scan.ends[side], scan.terminals[side]);
                    Ok((number, antennas[number].turn_to(scenario, scan, &path, side)?))
                };
                Ok([turn(0)?, turn(1)?])
            });
            match turned {
                Ok(turned) => {
                    served[scenario.request_number(scan.request())] = Some(scan);
                    for (number, (antenna, stop)) in turned {
                        energies[scan.ends[stop.side].index()] += (stop.turn + stop.sweep).get();
                        antennas[number] = antenna;
                        accept(number, stop);
                    }
                }
                Err(violation) => reject(violation)?,
            }
        }
    }
    for flown in scenario.previous().into_iter().flat_map(|previous| previous.flown()) {
        if served[scenario.request_number(flown.request())].is_none() {
            reject(terms::broken(scenario, flown, terms::FLOWN))?;
        }
    }
    Ok(Values::new(scenario, served.into_iter().flatten(), &energies))
}

/// Tests all rules that do not depend on other scans.
fn follow(scenario: &Scenario, scan: &Booking) -> Result<Path, Violation> {
    scenario.check_ids(scan).map_err(|rule| Violation::Terms { link: scan.link, repeat: None, rule })?;
    if let Some(flown) = scenario.flown(scan.request()) {
        return terms::check_flown(scenario, scan, flown).map(|()| Path::of(scenario, scan, true));
    }
    terms::check(scenario, scan)?;
    let line = Line::new(scenario, scan);
    let limits = line.limits();
    sight::check(&line, &limits)?;
    Ok(Path::between(&line, &limits, false))
}

/// `side` is the end whose condition it is, if it is one's.
fn unusable(scenario: &Scenario, scan: &Booking, time: f64, condition: Condition, side: Option<usize>) -> Violation {
    let at = side.map(|side| (scan.ends[side], among_several(scenario, scan.ends[side], scan.terminals[side])));
    let (link, repeat, time) = (scan.link, repeat_of(scenario, scan), Seconds::new(time));
    Violation::Unusable { link, time, condition, repeat, ends: scan.ends, at }
}

fn repeat_of(scenario: &Scenario, scan: &Booking) -> Option<usize> {
    scenario.demand(scan.link).every().map(|_| scan.repeat)
}

fn among_several(scenario: &Scenario, v: VertexId, terminal: usize) -> Option<usize> {
    (scenario.node(v).terminals().len() > 1).then_some(terminal)
}

/// In degrees.
fn angle(a: DVec3, b: DVec3) -> f64 {
    a.cross(b).length().atan2(a.dot(b)).to_degrees()
}
