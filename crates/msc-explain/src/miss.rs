//! How near a request without a window comes to having one.
//!
//! Each condition has a *shortfall* at each moment: how far its limit is overstepped. A scan's is the largest during
//! it. The search looks for the scan that keeps the conditions before the one to blame, and has the least shortfall in
//! that one. It samples all of the request's time coarsely, and then closes in on the few best starts, and on both ends
//! of the window that is least short. So what it reports is enough to make a scan usable, but a nearer miss may hide
//! between its samples.

use msc_scenario::{Booking, Condition, Request, Scenario, Seconds, Tracks, VertexId};
use serde::Serialize;

use crate::planned::{Planned, ROUNDING, now, on_step};
use crate::readings::{Line, Reading, rank, read};
use crate::room::{Chance, Outage, outages_in_the_way};
use crate::terms::{Party, SECONDS, Scan};

/// The seconds between coarse samples: the least, and the most that is still safe for a low orbit.
const STRIDES: [f64; 2] = [20.0, 120.0];
/// How many coarse samples a request usually gets, and the most.
const SAMPLES: [f64; 2] = [4e3, 4e5];
/// How many starts are closed in on, how often the step is halved for each, and into how many parts a scan is cut then.
const FINALISTS: usize = 3;
const HALVINGS: usize = 10;
const PARTS: f64 = 12.0;
/// For the answer, a scan is looked at every so many seconds, where readings can peak sharply and where not, but in at
/// most so many parts.
const FINE: f64 = 0.1;
const SMOOTH: f64 = 1.0;
const FINE_PARTS: f64 = 4000.0;
/// A rate whose means stay below so many degrees a second has no sharp peak.
const FAST: f64 = 1.0;
/// How much more a condition weighs than the next.
const PRECEDENCE: f64 = 1e4;

/// The scan that comes nearest to being usable, and what it lacks.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NearMiss {
    /// The scan. There is none if the request has too little time for it, or too little with a position.
    pub scan: Option<Scan>,
    /// Each limit that it oversteps. With all of them widened that far, and without the outages, it is usable.
    pub misses: Vec<Miss>,
    /// The outages that it meets.
    pub outages: Vec<Outage>,
}

/// A limit that a scan oversteps, at the moment when it does so most.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Miss {
    /// The condition, by its name in solution files.
    pub condition: &'static str,
    /// What is measured, such as `elevation` or `azimuth rate`.
    pub quantity: &'static str,
    /// The terminal whose limit it is, unless it is one on both ends.
    pub at: Option<Party>,
    /// The limit.
    pub limit: f64,
    /// What the quantity comes to.
    pub value: f64,
    /// How far apart the two are.
    pub by: f64,
    /// The unit of all three.
    pub unit: &'static str,
}

/// Two terminals on one option, and the starts that the request's time leaves them.
struct Try<'a> {
    line: Line<'a>,
    duration: f64,
    starts: [f64; 2],
}

impl NearMiss {
    /// `blamed` is the condition that leaves the request no window. Some conditions have no measure.
    pub(crate) fn find(planned: &Planned<'_>, request: Request, blamed: Condition, windows: &[Chance]) -> Option<Self> {
        match blamed {
            Condition::AllowedTime | Condition::Orbit => Self::of_time(planned.scenario, request, blamed),
            Condition::Band | Condition::Apart | Condition::Outage => None,
            _ => Self::of_geometry(planned, request, blamed, windows),
        }
    }

    /// The longest time that the request has, or that it has with a position for both ends.
    fn of_time(scenario: &Scenario, request: Request, blamed: Condition) -> Option<Self> {
        let mut lengths = Vec::new();
        for (option, terms) in scenario.demand(request.link).options().iter().enumerate() {
            let mut left = stretches(scenario, request, option);
            if blamed == Condition::Orbit {
                left = scenario.pairs(terms).flat_map(|ends| covered(scenario, ends, &left)).collect();
            }
            lengths.extend(left.into_iter().map(|[from, until]| (terms.duration().get(), until - from)));
        }
        let (limit, value) = lengths.into_iter().min_by(|a, b| (a.0 - a.1).total_cmp(&(b.0 - b.1)))?;
        let quantity = if blamed == Condition::Orbit { "time left with a position" } else { "time left" };
        let miss =
            Miss { condition: blamed.name(), quantity, at: None, limit, value, by: limit - value, unit: SECONDS };
        Some(Self { scan: None, misses: vec![miss], outages: Vec::new() })
    }

    fn of_geometry(planned: &Planned<'_>, request: Request, blamed: Condition, windows: &[Chance]) -> Option<Self> {
        let scenario = planned.scenario;
        let [from, until] = scenario.allowed_time(request);
        let tracks = planned.opportunities.tracks().during(from, until);
        let tries = tries(scenario, &tracks, request);
        let total: f64 = tries.iter().map(|it| it.starts[1] - it.starts[0] + it.duration).sum();
        let stride = (total / SAMPLES[0]).clamp(STRIDES[0], STRIDES[1]).max(total / SAMPLES[1]);
        let mut best: Vec<_> = tries.iter().flat_map(|it| it.dips(blamed, stride)).collect();
        best.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut best: Vec<_> = best.into_iter().take(FINALISTS).map(|(_, attempt, start)| (attempt, start)).collect();
        let short = windows.iter().filter_map(|window| Some((window.short_by?, window)));
        if let Some((_, window)) = short.min_by(|a, b| a.0.total_cmp(&b.0)) {
            let (opens, closes) = (window.opens.get(), window.closes.get());
            let nodes = window.ends.each_ref().map(|end| VertexId::new(end.node));
            let same = tries.iter().filter(|it| (it.line.scan.option, it.line.scan.ends) == (window.option, nodes));
            let around = same.filter(|it| it.starts[0] <= closes && opens <= it.starts[1] + it.duration);
            let has_terminal = |it: &&Try<'_>, side: usize| {
                let terminal = |index| scenario.terminal(nodes[side], index);
                terminal(it.line.scan.terminals[side]) == terminal(window.ends[side].terminal)
            };
            best.extend(
                around
                    .filter(|it| has_terminal(it, 0) && has_terminal(it, 1))
                    .take(1)
                    .flat_map(|it| [(it, opens), (it, closes - it.duration)]),
            );
        }
        let finalists = best.into_iter().map(|(attempt, start)| (attempt.close_in(blamed, start, stride), attempt));
        let ((_, start), attempt) = finalists.min_by(|a, b| a.0.0.total_cmp(&b.0.0))?;

        let mut scan = attempt.line.scan;
        let mut terminals = scan.ends.into_iter().zip(scan.terminals).map(|(v, index)| scenario.terminal(v, index));
        let every =
            |step: f64| attempt.worst(start, (attempt.duration / step).clamp(PARTS, FINE_PARTS), Condition::Tracking);
        let mut readings = every(SMOOTH)?;
        let is_fast = |it: &Reading| it.condition == Condition::Tracking && it.value > it.limit.min(FAST);
        if terminals.any(|it| !it.mask().is_empty()) || blamed == Condition::Tracking || readings.iter().any(is_fast) {
            readings = every(FINE)?;
        }
        [scan.start, scan.end] = [start, start + attempt.duration].map(Seconds::new);
        let miss = |Reading { condition, quantity, side, limit, value, shortfall, unit }| {
            let at = side.map(|side| Party::new(scenario, scan.ends[side], scan.terminals[side]));
            Miss { condition: condition.name(), quantity, at, limit, value, by: shortfall, unit }
        };
        let misses = readings.into_iter().filter(|reading| reading.shortfall > 0.0).map(miss).collect();
        Some(Self { scan: Some(Scan::new(scenario, &scan)), misses, outages: outages_in_the_way(scenario, &scan) })
    }
}

/// From the first start to the last end that each given window of an option leaves. That may be less than no time.
fn stretches(scenario: &Scenario, request: Request, option: usize) -> Vec<[f64; 2]> {
    let allowed = [scenario.allowed_time(request)];
    let [[first, last]] = allowed.map(|time| time.map(Seconds::get));
    let within = |[from, until]: &[Seconds; 2]| {
        [on_step(scenario, from.get().max(first).max(now(scenario))), until.get().min(last)]
    };
    scenario.terms(request.link, option).windows().unwrap_or(&allowed).iter().map(within).collect()
}

/// The same, within each stretch in which both ends have a position.
fn covered(scenario: &Scenario, ends: [VertexId; 2], given: &[[f64; 2]]) -> Vec<[f64; 2]> {
    ends.iter().filter_map(|&v| scenario.coverage(v)).fold(given.to_vec(), |left, coverage| {
        let both = |[from, until]: [f64; 2]| {
            let within = |it: &[Seconds; 2]| [on_step(scenario, from.max(it[0].get())), until.min(it[1].get())];
            let mut parts: Vec<_> = coverage.iter().map(within).collect();
            // Of those that are less than no time, only the nearest miss is of use.
            let longest = parts.iter().map(|it| it[1] - it[0]).fold(f64::NEG_INFINITY, f64::max);
            parts.retain(|it| it[1] - it[0] >= longest.min(0.0));
            parts
        };
        left.into_iter().flat_map(both).collect()
    })
}

fn tries<'a>(scenario: &'a Scenario, tracks: &'a Tracks, request: Request) -> Vec<Try<'a>> {
    let mut tries = Vec::new();
    for (option, terms) in scenario.demand(request.link).options().iter().enumerate() {
        let (duration, given) = (terms.duration().get(), stretches(scenario, request, option));
        // Of terminals that are the same, one will do.
        let kinds = |v| {
            let all = scenario.node(v).terminals();
            (0..all.len()).filter(move |&it| all[it].serves(terms.band()) && !all[..it].contains(&all[it]))
        };
        for ends in scenario.pairs(terms).filter(|ends| ends.iter().any(|&v| scenario.node(v).place().flies())) {
            let mut covered = covered(scenario, ends, &given);
            covered.retain(|[from, until]| from + duration <= until + ROUNDING);
            for terminals in kinds(ends[0]).flat_map(|a| kinds(ends[1]).map(move |b| [a, b])) {
                let mut scan = Booking::new(request, ends, Seconds::ZERO, Seconds::ZERO);
                (scan.option, scan.terminals) = (option, terminals);
                let line = Line::new(scenario, tracks, scan);
                let attempt =
                    |&[from, until]: &[f64; 2]| Try { line, duration, starts: [from, from.max(until - duration)] };
                tries.extend(covered.iter().map(attempt));
            }
        }
    }
    tries
}

impl Try<'_> {
    /// The coarse starts that score better than their neighbours, with their scores.
    fn dips(&self, blamed: Condition, stride: f64) -> Vec<(f64, &Self, f64)> {
        let (first, last) = (self.starts[0], self.starts[1] + self.duration);
        let parts = ((last - first) / stride).ceil().max(1.0);
        let time = |index: usize| first + (last - first) * index as f64 / parts;
        let moment = |index| {
            self.sample([first, last], parts, index, weighed_with(blamed))
                .map_or(f64::INFINITY, |it| score(&it, blamed))
        };
        let moments: Vec<_> = (0..=parts as usize).map(moment).collect();
        let width = if last > first { (self.duration / (last - first) * parts) as usize + 1 } else { 1 };
        let scans: Vec<_> = moments.windows(width).map(|it| it.iter().copied().fold(0.0, f64::max)).collect();
        let is_dip = |&index: &usize| {
            (index == 0 || scans[index] < scans[index - 1]) && scans.get(index + 1).is_none_or(|&it| scans[index] <= it)
        };
        (0..scans.len()).filter(is_dip).map(|index| (scans[index], self, time(index))).collect()
    }

    /// The best start near a coarse one, after its score.
    fn close_in(&self, blamed: Condition, start: f64, stride: f64) -> (f64, f64) {
        let scenario = self.line.scenario;
        let at = |start: f64| {
            let mut start = on_step(scenario, start.clamp(self.starts[0], self.starts[1]));
            start -= if start > self.starts[1] + ROUNDING { scenario.step().unwrap_or_default().get() } else { 0.0 };
            (self.worst(start, PARTS, blamed).map_or(f64::INFINITY, |it| score(&it, blamed)), start)
        };
        let better = |best: (f64, f64), other: (f64, f64)| if other.0 < best.0 { other } else { best };
        let steps = std::iter::successors(Some(stride), |step| Some(step / 2.0)).take(HALVINGS);
        let (_, start) =
            steps.fold(at(start), |best, step| [best.1 - step, best.1 + step].map(at).into_iter().fold(best, better));
        (self.worst(start, PARTS, weighed_with(blamed)).map_or(f64::INFINITY, |it| score(&it, blamed)), start)
    }

    /// Each condition up to `last`, where it is worst during the scan.
    fn worst(&self, start: f64, parts: f64, last: Condition) -> Option<Vec<Reading>> {
        let (during, parts) = ([start, start + self.duration], parts.ceil());
        let mut worst = self.sample(during, parts, 0, last)?;
        for part in (1..=parts as usize).filter(|_| self.duration > 0.0) {
            let readings = self.sample(during, parts, part, last)?;
            for (worst, reading) in worst.iter_mut().zip(readings).filter(|(a, b)| b.shortfall > a.shortfall) {
                *worst = reading;
            }
        }
        Some(worst)
    }

    /// The readings where one of so many equal parts of a stretch begins, or where the last ends.
    fn sample(&self, [from, until]: [f64; 2], parts: f64, part: usize, last: Condition) -> Option<Vec<Reading>> {
        let step = (until - from) / parts;
        let reach = [part > 0, (part as f64) < parts].map(|is_inside| if is_inside { step / 2.0 } else { 0.0 });
        read(&self.line, from + step * part as f64, reach, last)
    }
}

/// The last condition that helps to choose among terminals. Rates are most of the work, so they count only if to blame.
fn weighed_with(blamed: Condition) -> Condition {
    if blamed == Condition::Tracking { blamed } else { Condition::Sun }
}

/// Lower is better. A degree counts as much as 100 km, about what it is at the distance of a pass.
fn score(readings: &[Reading], blamed: Condition) -> f64 {
    let weighed = |reading: &Reading| {
        let weight = PRECEDENCE.powi(rank(blamed).cmp(&rank(reading.condition)) as i32);
        weight * reading.shortfall / if reading.unit == "km" { 100.0 } else { 1.0 }
    };
    readings.iter().filter(|reading| reading.shortfall > 0.0).map(weighed).fold(0.0, |sum, part| sum + part)
}
