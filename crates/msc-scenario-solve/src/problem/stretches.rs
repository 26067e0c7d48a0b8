//! A plan cut into stretches of time, each of which can be changed without a look at the others.
//!
//! A scan belongs to the stretch in which it starts, and a request without one to a stretch in which it could. At each
//! border every terminal has a *handover*: a pose that the earlier stretch must reach, and from which the later one
//! starts. It faces the plan's next scan, so the plan as it is keeps to it. Whatever the two stretches then do, the
//! turn from one to the other takes no longer than its two parts by way of the handover.
//!
//! So threads share the work on one plan, and a large problem needs tracks and search state for one stretch only.

use rand::{Rng, RngExt};

use super::excerpt::Excerpt;
use super::{Draft, Problem, Request, Scan, Span, ends};
use crate::drive::Pose;

/// The most hours of satellites' tracks in a stretch, at a few kB each, and the most requests.
const STRETCH_HOURS: f64 = 20_000.0;
const STRETCH_REQUESTS: usize = 50_000;
/// The work of fitting an hour of a track.
const FIT_WORK: f64 = 700.0;
/// With fewer scans for each terminal in a stretch, the handovers would leave little to change.
const LEAST_SCANS: f64 = 4.0;

pub(crate) struct Stretches<'a> {
    problem: &'a Problem<'a>,
    draft: &'a Draft,
    /// From minus infinity to infinity, and between each two the requests, in order.
    borders: Vec<f64>,
    members: Vec<Vec<usize>>,
    /// For each terminal, the ends of the requests that it serves, in the order of time.
    chains: Vec<Vec<usize>>,
    reach: f64,
}

impl Problem<'_> {
    /// Whether it is only ever worked on stretch by stretch.
    pub(crate) fn is_large(&self) -> bool {
        self.track_hours > STRETCH_HOURS || self.requests.len() > 4 * STRETCH_REQUESTS && self.most_stretches() > 4
    }

    /// The same, but to be cut as if it were large, into so many stretches.
    #[cfg(test)]
    pub(crate) fn as_if_large(&self, stretches: usize) -> Self {
        Self { track_hours: stretches as f64 * STRETCH_HOURS, ..self.clone() }
    }

    /// The work that each pass over it takes for tracks, if it is large.
    pub(crate) fn refitting_work(&self) -> f64 {
        if self.is_large() { FIT_WORK * self.track_hours } else { 0.0 }
    }

    /// Into how many stretches it can be cut with profit.
    fn most_stretches(&self) -> usize {
        (self.scans_per_terminal / LEAST_SCANS) as usize
    }

    /// Evenly spaced borders that keep the stretches of a large problem small, with both infinities.
    pub(crate) fn even_borders(&self) -> Vec<f64> {
        let by_requests = self.requests.len().div_ceil(STRETCH_REQUESTS).min(self.most_stretches());
        let by_tracks = (self.track_hours / STRETCH_HOURS).ceil() as usize;
        let count = if self.is_large() { by_requests.max(by_tracks) } else { 1 };
        let inner = (1..count).map(|border| self.horizon * border as f64 / count as f64);
        [f64::NEG_INFINITY].into_iter().chain(inner).chain([f64::INFINITY]).collect()
    }

    /// For each request, the start of its scan, or else a random one that it could have.
    fn times(&self, draft: &Draft, rng: &mut impl Rng) -> Vec<f64> {
        let time = |(request, scan): (&Request, &Option<Scan>)| {
            let anywhere = || {
                let span = &self.spans[rng.random_range(request.spans.clone())];
                span.first + (span.last - span.first) * rng.random::<f64>()
            };
            scan.map_or_else(anywhere, |scan| scan.start)
        };
        self.requests.iter().zip(&draft.0).map(time).collect()
    }

    /// How far from a border the scans can lie between which a turn across it may be short of time.
    pub(crate) fn reach(&self) -> f64 {
        let busy = |span: &Span| {
            let way = &self.ways[span.way];
            way.longest.min(span.closes - span.first) + way.setup.iter().chain(&way.teardown).sum::<f64>()
        };
        let longest_turn = self.terminals.iter().map(|it| it.drive.longest_turn()).fold(0.0, f64::max);
        // A flown scan may last into the first spans.
        let opens = self.spans.iter().map(|span| span.first).fold(f64::INFINITY, f64::min);
        let flown = self.terminals.iter().map(|it| it.initial.time - opens).fold(0.0, f64::max);
        2.0 * self.spans.iter().map(busy).fold(0.0, f64::max) + longest_turn + flown
    }
}

impl<'a> Stretches<'a> {
    /// Cuts a valid draft into so many pieces with equal shares of the requests, or a large problem into more if it must.
    ///
    /// The borders have a random offset, so the first and the last stretch are one piece together.
    pub(crate) fn new(problem: &'a Problem<'a>, draft: &'a Draft, pieces: usize, rng: &mut impl Rng) -> Self {
        let (times, mut borders, offset) = (problem.times(draft, rng), problem.even_borders(), rng.random::<f64>());
        if borders.len() > pieces + 1 {
            let shift = borders[1] * (offset - 0.5);
            borders.iter_mut().for_each(|border| *border += shift);
        } else if pieces > 1 {
            let mut sorted = times.clone();
            sorted.sort_unstable_by(f64::total_cmp);
            let rank = |piece: usize| ((piece as f64 + offset) / pieces as f64 * sorted.len() as f64) as usize;
            borders.extend((0..pieces).filter_map(|piece| sorted.get(rank(piece))));
            borders.sort_by(f64::total_cmp);
        }
        Self::at(problem, draft, borders, times)
    }

    /// The last scans of a valid draft, and those that they might take the place of, but no more than a stretch.
    pub(crate) fn tail(problem: &'a Problem<'a>, draft: &'a Draft, rng: &mut impl Rng) -> Excerpt<'a> {
        let opens = |scan: &Scan| {
            let spans = &problem.spans[problem.requests[problem.way_of(scan.span).request].spans.clone()];
            spans.iter().map(|span| span.first).fold(scan.start, f64::min)
        };
        let (mut scans, makespan) = (Vec::from_iter(draft.scans()), draft.makespan());
        scans.sort_by(|a, b| b.stop.total_cmp(&a.stop));
        let widen = |from: f64, scan: &Scan| if scan.stop > from { from.min(opens(scan)) } else { from };
        let from = scans.iter().fold(scans.first().map_or(0.0, opens), widen);
        let from = from.max(scans.first().map_or(0.0, |scan| scan.start) - problem.even_borders()[1]);
        // A border before all scans would only hem them in.
        let from = Some(from).filter(|&from| problem.is_large() || scans.iter().any(|scan| scan.start < from));
        let until = if problem.is_large() { makespan + problem.reach() } else { f64::INFINITY };
        let borders = vec![f64::NEG_INFINITY, from.unwrap_or(f64::NEG_INFINITY), until, f64::INFINITY];
        Self::at(problem, draft, borders, problem.times(draft, rng)).excerpt(1, |_| true)
    }

    fn at(problem: &'a Problem<'a>, draft: &'a Draft, borders: Vec<f64>, times: Vec<f64>) -> Self {
        let mut members = vec![Vec::new(); borders.len() - 1];
        for (request, time) in times.into_iter().enumerate() {
            members[borders.partition_point(|&border| border <= time) - 1].push(request);
        }
        let mut chains = vec![Vec::new(); problem.terminals.len()];
        for way in problem.in_order(draft).into_iter().map(|scan| problem.way_of(scan.span)) {
            way.terminals.into_iter().zip(ends::both(way.request)).for_each(|(it, end)| chains[it].push(end));
        }
        Self { problem, draft, borders, members, chains, reach: problem.reach() }
    }

    /// How many requests each has.
    pub(crate) fn sizes(&self) -> Vec<usize> {
        self.members.iter().map(Vec::len).collect()
    }

    /// A stretch, with the spans that are in use or `wanted`.
    pub(crate) fn excerpt(&self, stretch: usize, mut wanted: impl FnMut(usize) -> bool) -> Excerpt<'a> {
        let (problem, [from, until]) = (self.problem, [self.borders[stretch], self.borders[stretch + 1]]);
        let in_use = |span: usize| self.draft.0[problem.way_of(span).request].filter(|scan| scan.span == span);
        let keep = |span: usize| match in_use(span) {
            Some(_) => problem.clipped(span, [from, until]).or(Some(problem.spans[span])),
            None => problem.clipped(span, [from, until]).filter(|_| wanted(span)),
        };
        let mut excerpt = problem.excerpt(self.members[stretch].iter().copied(), keep);
        excerpt.confine(problem, [from - self.reach, until + self.reach]);
        for (own, &terminal) in excerpt.terminals.iter().enumerate() {
            let handover = |border| self.handover(&excerpt.problem, terminal, border);
            let (arriving, leaving) = (handover(from), handover(until));
            let own = &mut excerpt.problem.terminals[own];
            own.initial = arriving.map_or(own.initial, |[_, initial]| initial);
            own.due = leaving.map_or(own.due, |[due, _]| due);
        }
        excerpt
    }

    /// The pose that a terminal must reach before a border, and that from which it then starts. The tracks are those of
    /// `near`. One that serves a single request needs none.
    fn handover(&self, near: &Problem<'_>, terminal: usize, border: f64) -> Option<[Pose; 2]> {
        let (problem, chain, own) = (self.problem, &self.chains[terminal], &self.problem.terminals[terminal]);
        let request = |end: Option<&usize>| end.map(|&end| problem.ways[ends::owner(end)].request);
        if border.is_infinite() || request(own.ends.first()) == request(own.ends.last()) {
            return None;
        }
        let served = |&end: &usize| {
            let scan = self.draft.0[ends::owner(end)].expect("the chains have only served requests");
            (scan, problem.way_of(scan.span), ends::side(end))
        };
        let earlier = chain.partition_point(|end| served(end).0.start < border);
        let (before, after) = (chain[..earlier].last().map(served), chain.get(earlier).map(served));
        let free = before.map_or(own.initial.time, |(scan, way, side)| scan.stop + way.teardown[side]);
        let needed = after.map_or(f64::INFINITY, |(scan, way, side)| scan.start - way.setup[side]);
        let (settle, longest) = (own.drive.settle, own.drive.longest_turn());
        // Where the scans are far apart, a large problem has no tracks for them. Any turn is then left its time.
        let Some((scan, way, side)) = after.filter(|_| !problem.is_large() || needed - free < longest) else {
            let time = border.min(needed - longest + settle).max(free + settle);
            return Some([Pose::unaimed(time), Pose::unaimed(time + longest - 2.0 * settle)]);
        };
        let from = before.map_or(own.initial, |(scan, way, side)| near.leaves(way, scan.stop)[side]);
        let facing = near.begins(way, scan.start)[side].facing;
        let time = border.max(free + own.drive.turn(from.facing, facing).seconds).min(needed);
        Some([Pose { time, facing }, Pose { time: time - settle, facing }])
    }
}
