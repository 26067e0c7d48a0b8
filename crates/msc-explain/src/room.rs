//! What is in the way of a request in one of its windows.
//!
//! The request gets its shortest scan, and no other scan moves. Each planned scan and each outage then rules out one
//! stretch of starts, so the best start is where the window opens or where one of those stretches ends. All of these
//! are tried. The best has the fewest outages in the way, then the least worth, and then the fewest scans.

use std::collections::BTreeSet;

use msc_scenario::{Booking, Opportunity, Scenario, Seconds};
use serde::Serialize;

use crate::ledger::{Ledger, Seat};
use crate::planned::{Planned, ROUNDING, Side, on_step};
use crate::terms::{Moment, Party, Scan};

/// A window of a request that is not served, whatever its length and the outages, and what is in the way there.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Chance {
    /// Which of the link's options.
    pub option: usize,
    /// The terminals, in the order of its ends.
    pub ends: [Party; 2],
    /// When the window opens.
    pub opens: Moment,
    /// When it closes.
    pub closes: Moment,
    /// What it comes to.
    pub verdict: Verdict,
    /// By how many seconds it is too short, or a terminal too late.
    pub short_by: Option<f64>,
    /// The terminal that is too late.
    pub late: Option<Party>,
    /// The scan that fits once `scans` and `outages` are gone.
    pub room: Option<Scan>,
    /// The scans in the way, earliest first.
    pub scans: Vec<Scan>,
    /// The outages in the way.
    pub outages: Vec<Outage>,
}

/// What a window comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// A scan fits as things are.
    Free,
    /// Scans or outages are in the way.
    Blocked,
    /// It is too short for a scan that starts on the scenario's step.
    TooShort,
    /// A terminal cannot turn there in time, from its initial heading or from a scan that has been flown.
    TooLate,
}

/// A time in which a terminal is off.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Outage {
    /// The terminal.
    pub at: Party,
    /// When it begins.
    pub from: Moment,
    /// When it ends.
    pub until: Moment,
}

impl Chance {
    /// The window's link must be numbered as in the plan's scenario.
    pub(crate) fn new(planned: &Planned<'_>, window: &Opportunity) -> Self {
        let scenario = planned.scenario;
        let (duration, opens) = (scenario.terms(window.link, window.option).duration(), window.opens.get());
        let at = |start: f64| window.booking(Seconds::new(start), Seconds::new(start) + duration);
        let (probe, last) = (at(opens), (window.closes - duration).get());
        let (ends, (short_by, late, room, scans, outages)) = (Party::both(scenario, &probe), Default::default());
        let [opens, closes] = [window.opens, window.closes].map(|time| Moment::new(scenario, time.get()));
        let (option, verdict) = (window.option, Verdict::Free);
        let chance = Self { option, ends, opens, closes, verdict, short_by, late, room, scans, outages };

        let mut first = on_step(scenario, opens.get());
        if first > last + ROUNDING {
            return Self { verdict: Verdict::TooShort, short_by: Some(first - last), ..chance };
        }
        let ready = [0, 1].map(|side| on_step(scenario, ready(planned, Side(&probe, side))));
        let later = usize::from(ready[1] > ready[0]);
        first = first.max(ready[later]);
        if first > last + ROUNDING {
            let late = Some(chance.ends[later].clone());
            return Self { verdict: Verdict::TooLate, short_by: Some(first - last), late, ..chance };
        }

        let clear = [0, 1].into_iter().flat_map(|side| clearings(planned, Side(&probe, side), [first, last]));
        let starts =
            clear.map(|start| on_step(scenario, start)).filter(|&start| first < start && start <= last + ROUNDING);
        let cost = |start: f64| {
            let (scan, worth) =
                (at(start), |scan: &Booking| scenario.terms(scan.link, scan.option).worth(scan.length()));
            let scans = in_the_way(planned, &scan);
            let lost = scans.iter().fold(0.0, |sum, &scan| sum + worth(&planned.scans[scan]));
            (outages_in_the_way(scenario, &scan).len(), lost, scans.len(), start)
        };
        let best = starts.map(cost).fold(cost(first), |best, other| if other < best { other } else { best });
        let room = at(best.3);
        let scans = with_stranded(planned, &room, in_the_way(planned, &room));
        let (scans, outages): (Vec<_>, _) =
            (scans.into_iter().map(|it| planned.scan(it)).collect(), outages_in_the_way(scenario, &room));
        let verdict = if scans.is_empty() && outages.is_empty() { Verdict::Free } else { Verdict::Blocked };
        Self { verdict, room: Some(Scan::new(scenario, &room)), scans, outages, ..chance }
    }
}

/// The outages that meet a scan, its setup or its teardown.
pub(crate) fn outages_in_the_way(scenario: &Scenario, scan: &Booking) -> Vec<Outage> {
    let (terms, mut found) = (scenario.terms(scan.link, scan.option), Vec::new());
    for (side, (v, terminal)) in scan.ends.into_iter().zip(scan.terminals).enumerate() {
        let busy = [scan.start - terms.setup()[side], scan.end + terms.teardown()[side]].map(Seconds::get);
        for [from, until] in scenario.terminal(v, terminal).outages().iter().map(|it| it.map(Seconds::get)) {
            if from < busy[1] - ROUNDING && busy[0] + ROUNDING < until {
                let [from, until] = [from, until].map(|time| Moment::new(scenario, time));
                found.push(Outage { at: Party::new(scenario, v, terminal), from, until });
            }
        }
    }
    found
}

fn lane_of(planned: &Planned<'_>, end: Side<'_>) -> usize {
    planned.scenario.terminal_number(end.node(), end.terminal())
}

/// The earliest start that is left by what cannot be taken away: the heading, and what has been flown.
fn ready(planned: &Planned<'_>, end: Side<'_>) -> f64 {
    let (scenario, lane) = (planned.scenario, lane_of(planned, end));
    let flown = planned.lanes()[lane].visits.partition_point(|visit| planned.is_flown(visit.scan));
    let before = flown.checked_sub(1).map(|index| planned.side(Seat { lane, index }));
    let busy = scenario.previous().into_iter().flat_map(|it| it.busy().iter().filter(|busy| busy.2 > it.now()));
    let busy = busy.filter(|busy| (busy.0, busy.1) == (end.node(), end.terminal()));
    let setup = scenario.terms(end.0.link, end.0.option).setup()[end.1];
    busy.map(|busy| (busy.2 + setup).get()).fold(planned.earliest(before, end), f64::max)
}

/// The starts at which a terminal is just clear of an outage or a scan, at least those within `starts`.
fn clearings(planned: &Planned<'_>, end: Side<'_>, starts: [f64; 2]) -> Vec<f64> {
    let (scenario, lane) = (planned.scenario, lane_of(planned, end));
    let (own, setup) = (&planned.lanes()[lane], scenario.terms(end.0.link, end.0.option).setup()[end.1].get());
    let mut found: Vec<_> = own.outages.iter().map(|outage| outage[1] + setup).collect();
    let begun = own.visits.partition_point(|visit| visit.start <= starts[1]);
    for index in (0..begun).rev() {
        let clear = planned.earliest(Some(planned.side(Seat { lane, index })), end);
        if clear <= starts[0] {
            break;
        }
        found.push(clear);
    }
    found
}

/// The planned scans that leave one of its terminals no time to turn to a scan, or away from it.
fn in_the_way(planned: &Planned<'_>, scan: &Booking) -> BTreeSet<usize> {
    let mut found = BTreeSet::new();
    loop {
        let count = found.len();
        for end in [0, 1].map(|side| Side(scan, side)) {
            let lane = lane_of(planned, end);
            let visits = &planned.lanes()[lane].visits;
            let split = visits.partition_point(|it| (it.start, it.end) <= (scan.start.get(), scan.end.get()));
            let side = |index| planned.side(Seat { lane, index });
            let mut walk = |indices: &mut dyn Iterator<Item = usize>, fits: &dyn Fn(usize) -> bool| {
                for index in indices.take_while(|&index| !planned.is_flown(visits[index].scan)) {
                    if !found.contains(&visits[index].scan) && fits(index) {
                        break;
                    }
                    found.insert(visits[index].scan);
                }
            };
            walk(&mut (0..split).rev(), &|index| planned.fits(Some(side(index)), end));
            walk(&mut (split..visits.len()), &|index| planned.fits(Some(end), side(index)));
        }
        // A scan on both terminals may have gone for the second, and left another neighbour on the first.
        if found.len() == count {
            return found;
        }
    }
}

/// Adds the scans that other terminals no longer reach in time once these are gone. With an acceleration, one long turn
/// can take more time than two short ones with a scan between them.
fn with_stranded(planned: &Planned<'_>, scan: &Booking, mut gone: BTreeSet<usize>) -> BTreeSet<usize> {
    let stranded = |gone: &BTreeSet<usize>, Seat { lane, index }: Seat| {
        let (visits, side) = (&planned.lanes()[lane].visits, |index| planned.side(Seat { lane, index }));
        let stays = |index: &usize| !gone.contains(&visits[*index].scan);
        let (before, after) = ((0..index).rfind(stays), (index..visits.len()).find(stays)?);
        let is_between =
            before.is_none_or(|it| visits[it].start <= scan.start.get()) && scan.end.get() <= visits[after].start;
        let is_bridged = is_between && [0, 1].iter().any(|&end| lane_of(planned, Side(scan, end)) == lane);
        (!is_bridged && !planned.fits(before.map(side), side(after))).then_some(visits[after].scan)
    };
    loop {
        let next = gone.iter().flat_map(|&it| planned.seats(it)).find_map(|seat| stranded(&gone, seat));
        let Some(next) = next else { return gone };
        gone.insert(next);
    }
}
