//! What is settled before a search begins: the initial headings, and the scans that have been flown.

use glam::DVec3;
use msc_model::{Degrees, Heading};

use crate::verify::Path;
use crate::{Booking, Plan, Scenario, Seconds, Sight, Timeline, Tracks, Values};

/// How a terminal is before its first scan that is still to be planned.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outset {
    /// When it can begin to turn. Without a heading or a flown scan, it needs no turn and no settling.
    pub free_at: Option<Seconds>,
    /// Where it then points. If that is not known, it is free only after the longest turn, and needs no more.
    pub facing: Option<Heading>,
    /// How far it has turned.
    pub energy: Degrees,
}

#[derive(Debug)]
pub(super) struct Past {
    pub(super) flown: Plan,
    /// For each terminal.
    pub(super) outsets: Vec<Outset>,
}

impl Past {
    pub(super) fn new(scenario: &Scenario) -> Self {
        let flown = Plan::new(scenario.previous().into_iter().flat_map(|previous| previous.flown()).copied());
        let outset = |timeline: &Timeline| {
            let (v, index, energy) = (timeline.node(), timeline.terminal(), timeline.energy());
            let Some(stop) = timeline.stops().last() else {
                let facing = scenario.terminal(v, index).heading().and_then(|it| Heading::new(it.coordinates()));
                return Outset { free_at: facing.map(|_| Seconds::ZERO), facing, energy };
            };
            let blind = if stop.last.is_some() { Seconds::ZERO } else { scenario.mount(v, index).longest_slew() };
            Outset { free_at: Some(stop.booking.end + stop.teardown + blind), facing: stop.last, energy }
        };
        let timelines = Timeline::all(scenario, &flown).expect("no rule is checked on flown scans");
        Self { outsets: timelines.iter().map(outset).collect(), flown }
    }

    /// A plan with the flown scans, in place of any that it has for their requests.
    pub(super) fn before(&self, scenario: &Scenario, plan: Plan) -> Plan {
        if self.flown.bookings().is_empty() {
            return plan;
        }
        let planned = plan.bookings().iter().filter(|scan| scenario.flown(scan.request()).is_none());
        Plan::new(self.flown.bookings().iter().chain(planned).copied())
    }

    /// The values of such a plan. Whether it is valid is left to the verifier.
    pub(super) fn measure(&self, scenario: &Scenario, tracks: &Tracks, plan: &Plan) -> Values {
        let mut facings: Vec<_> = self.outsets.iter().map(|it| it.facing.map(|it| DVec3::from(it.unit()))).collect();
        let mut energies = vec![0.0; scenario.nodes().len()];
        for ((v, _), outset) in scenario.terminal_ids().zip(&self.outsets) {
            energies[v.index()] += outset.energy.get();
        }
        for scan in plan.bookings().iter().filter(|scan| scenario.flown(scan.request()).is_none()) {
            let (Booking { ends, terminals, .. }, path) = (*scan, path(scenario, tracks, scan));
            let Some((firsts, lasts)) = path.first.zip(path.last) else { continue };
            for side in (0..2).filter(|&side| scenario.node(ends[side]).turns()) {
                let facing = &mut facings[scenario.terminal_number(ends[side], terminals[side])];
                let (from, to) = (facing.replace(lasts[side]).unwrap_or(firsts[side]), firsts[side]);
                let turn = from.cross(to).length().atan2(from.dot(to)).to_degrees();
                energies[ends[side].index()] += turn + path.lengths[side];
            }
        }
        Values::new(scenario, plan.bookings().iter(), &energies)
    }
}

/// Along the tracks if those are small. Otherwise the few positions that a scan needs are computed afresh, which takes
/// no memory.
fn path(scenario: &Scenario, tracks: &Tracks, scan: &Booking) -> Path {
    if !tracks.are_small() {
        return Path::of(scenario, scan, false);
    }
    let sight = Sight::new(scenario, scan.ends, scan.terminals);
    let [first, last] = [scan.start, scan.end].map(|time| Some(tracks.facing(&sight, time).map(DVec3::from)));
    Path { first, last, lengths: tracks.sweep(&sight, scan.start, scan.end).map(Degrees::get), flown: false }
}
