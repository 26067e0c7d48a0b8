//! The plan of a scenario as a ledger, and the rule between two scans of a terminal.

use std::collections::HashMap;

use msc_model::Heading;
use msc_scenario::{Booking, OPTIMALITY_GAP, Opportunities, Plan, Request, Scenario, Seconds, Timeline, VertexId};

use crate::error::ExplainError;
use crate::ledger::{Lane, Ledger, Pin, Seat, Visit};
use crate::terms::{Party, Scan};

/// Times that differ by less are the same.
pub(crate) const ROUNDING: f64 = 1e-6;

/// Scans are numbered as in the plan.
pub(crate) struct Planned<'a> {
    pub(crate) scenario: &'a Scenario,
    pub(crate) scans: &'a [Booking],
    pub(crate) opportunities: Opportunities,
    terminals: Vec<(VertexId, usize)>,
    lanes: Vec<Lane>,
    seats: Vec<[Seat; 2]>,
    numbers: HashMap<Request, usize>,
}

/// One end of a scan.
#[derive(Clone, Copy)]
pub(crate) struct Side<'a>(pub(crate) &'a Booking, pub(crate) usize);

impl<'a> Planned<'a> {
    pub(crate) fn new(scenario: &'a Scenario, plan: &'a Plan) -> Result<Self, ExplainError> {
        let timelines =
            Timeline::all(scenario, plan).map_err(|fault| ExplainError::Invalid(fault.explain(scenario)))?;
        let scans = plan.bookings();
        let numbers: HashMap<_, _> = scans.iter().map(Booking::request).zip(0..).collect();
        let (mut lanes, mut seats) = (Vec::new(), vec![[Seat::default(); 2]; scans.len()]);
        for (lane, timeline) in timelines.iter().enumerate() {
            let mut visits = Vec::new();
            for (index, stop) in timeline.stops().iter().enumerate() {
                let scan = numbers[&stop.booking.request()];
                seats[scan][stop.side] = Seat { lane, index };
                let [start, end, turn_time, setup, teardown] =
                    [stop.booking.start, stop.booking.end, stop.turn_time, stop.setup, stop.teardown].map(Seconds::get);
                let (turn, sweep) = (stop.turn.get(), stop.sweep.get());
                visits.push(Visit { scan, start, end, turn, sweep, turn_time, setup, teardown });
            }
            let outages = scenario.terminal(timeline.node(), timeline.terminal()).outages();
            let outages = outages.iter().map(|outage| outage.map(Seconds::get)).collect();
            lanes.push(Lane { node: timeline.node().index(), visits, outages });
        }
        let (opportunities, terminals) = (Opportunities::new(scenario)?, scenario.terminal_ids().collect());
        Ok(Self { scenario, scans, opportunities, terminals, lanes, seats, numbers })
    }

    /// The scan that serves a request.
    pub(crate) fn serving(&self, request: Request) -> Option<usize> {
        self.numbers.get(&request).copied()
    }

    pub(crate) fn unserved(&self) -> impl Iterator<Item = Request> {
        self.scenario.requests().filter(|&request| self.serving(request).is_none())
    }

    pub(crate) fn is_flown(&self, scan: usize) -> bool {
        self.scenario.flown(self.scans[scan].request()).is_some()
    }

    /// The end of a scan that is on this seat.
    pub(crate) fn side(&self, seat: Seat) -> Side<'a> {
        let scan = self.visit(seat).scan;
        Side(&self.scans[scan], usize::from(self.seats[scan][1].lane == seat.lane))
    }

    /// Whether a terminal has the time between two scans, or between its initial heading and a scan.
    pub(crate) fn fits(&self, before: Option<Side<'_>>, after: Side<'_>) -> bool {
        let Some(free) = self.free_from(before, after) else { return true };
        let (spare, mount) =
            (after.0.start.get() - free + ROUNDING, self.scenario.mount(after.node(), after.terminal()));
        spare >= 0.0 && (spare >= mount.longest_slew().get() || spare >= self.slew(before, after, after.0.start.get()))
    }

    /// The first time at which it has, whenever `after` is said to start.
    pub(crate) fn earliest(&self, before: Option<Side<'_>>, after: Side<'_>) -> f64 {
        let Some(free) = self.free_from(before, after) else { return f64::NEG_INFINITY };
        let arrival = |start: f64| free + self.slew(before, after, start);
        // That settles it unless the partner moves.
        let guess = arrival(free);
        if (arrival(guess) - guess).abs() < ROUNDING / 2.0 {
            return guess;
        }
        let (mut early, mut late) =
            (free, free + self.scenario.mount(after.node(), after.terminal()).longest_slew().get());
        for _ in 0..64 {
            if late - early < 1e-4 {
                break;
            }
            let middle = f64::midpoint(early, late);
            *(if arrival(middle) <= middle { &mut late } else { &mut early }) = middle;
        }
        late
    }

    /// When the scan could start if the turn itself took no time. It is `None` if nothing has to come before.
    fn free_from(&self, before: Option<Side<'_>>, after: Side<'_>) -> Option<f64> {
        let (scenario, terminal) = (self.scenario, self.scenario.terminal(after.node(), after.terminal()));
        let ended = match before {
            _ if scenario.node(after.node()).is_passive() => return None,
            Some(Side(scan, side)) => scan.end + scenario.terms(scan.link, scan.option).teardown()[side],
            None => terminal.heading().map(|_| Seconds::ZERO)?,
        };
        Some((ended + terminal.settle() + scenario.terms(after.0.link, after.0.option).setup()[after.1]).get())
    }

    /// Where a direction is not known, that is the longest turn.
    fn slew(&self, before: Option<Side<'_>>, after: Side<'_>, start: f64) -> f64 {
        let (scenario, v, terminal) = (self.scenario, after.node(), after.terminal());
        let from = match before {
            Some(before) => scenario.pointing(v, terminal, before.partner(), before.0.end),
            None => {
                scenario.terminal(v, terminal).heading().and_then(|it| Some(Heading::new(it.coordinates())?.unit()))
            }
        };
        let (to, mount) =
            (scenario.pointing(v, terminal, after.partner(), Seconds::new(start)), scenario.mount(v, terminal));
        from.zip(to).map_or(mount.longest_slew(), |(from, to)| mount.slew_time(from, to)).get()
    }

    /// The scan at the next earlier start that counts as another.
    fn earlier(&self, scan: usize) -> Booking {
        let (mut scan, shift) = (self.scans[scan], self.scenario.step().unwrap_or(Seconds::new(OPTIMALITY_GAP)));
        (scan.start, scan.end) = (scan.start - shift, scan.end - shift);
        scan
    }
}

impl Ledger for Planned<'_> {
    fn lanes(&self) -> &[Lane] {
        &self.lanes
    }

    fn party(&self, lane: usize) -> Party {
        Party::new(self.scenario, self.terminals[lane].0, self.terminals[lane].1)
    }

    fn scan(&self, scan: usize) -> Scan {
        Scan::new(self.scenario, &self.scans[scan])
    }

    fn seats(&self, scan: usize) -> [Seat; 2] {
        self.seats[scan]
    }

    fn is_tight(&self, seat: Seat) -> bool {
        let before = seat.index.checked_sub(1).map(|index| self.side(Seat { index, ..seat }));
        !self.fits(before, Side(&self.earlier(self.visit(seat).scan), self.side(seat).1))
    }

    fn pin(&self, scan: usize) -> Option<Pin> {
        let earlier = self.earlier(scan);
        let mut windows = self.opportunities.of(earlier.request()).iter().filter(|window| {
            (window.option, window.ends, window.terminals) == (earlier.option, earlier.ends, earlier.terminals)
        });
        if self.is_flown(scan) {
            Some(Pin::Flown)
        } else if earlier.start.get() < now(self.scenario) - ROUNDING {
            Some(Pin::Start)
        } else {
            let rounding = Seconds::new(ROUNDING);
            let has_room =
                windows.any(|it| it.opens - rounding <= earlier.start && earlier.end <= it.closes + rounding);
            (!has_room).then_some(Pin::Window)
        }
    }
}

impl Side<'_> {
    pub(crate) fn node(self) -> VertexId {
        self.0.ends[self.1]
    }

    pub(crate) fn terminal(self) -> usize {
        self.0.terminals[self.1]
    }

    pub(crate) fn partner(self) -> VertexId {
        self.0.ends[1 - self.1]
    }
}

/// The time before which no further scan starts.
pub(crate) fn now(scenario: &Scenario) -> f64 {
    scenario.previous().map_or(0.0, |previous| previous.now().get().max(0.0))
}

/// The first start that the scenario's step allows from this time on.
pub(crate) fn on_step(scenario: &Scenario, time: f64) -> f64 {
    scenario.step().map_or(time, |step| ((time - 1e-9) / step.get()).ceil() * step.get() + 0.0)
}
