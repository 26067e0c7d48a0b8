//! What each terminal might scan in the near future, in a form that is quick to look through.

use glam::DVec3;

use crate::problem::{Problem, Terminal, ends};

/// A span that a terminal might scan next. Of each pair, that terminal's comes first.
pub(super) struct Prospect {
    pub(super) request: u32,
    pub(super) partner: u32,
    pub(super) first: f64,
    pub(super) last: f64,
    pub(super) length: f64,
    pub(super) setup: [f64; 2],
    pub(super) teardown: [f64; 2],
    pub(super) way: u32,
    /// The directions at a time, and their change in a second.
    time: f64,
    facing: [DVec3; 2],
    drift: [DVec3; 2],
}

pub(super) struct Forecast<'a> {
    problem: &'a Problem<'a>,
    /// For each terminal.
    pub(super) prospects: Vec<Vec<Prospect>>,
    /// Their spans and sides, and those that are still to come, the earliest last.
    open: Vec<Vec<(usize, usize)>>,
    coming: Vec<Vec<(usize, usize)>>,
}

impl<'a> Forecast<'a> {
    pub(super) fn new(problem: &'a Problem<'a>) -> Self {
        let coming = |terminal: &Terminal| {
            let spans =
                |&end: &usize| problem.ways[ends::owner(end)].spans.clone().map(move |it| (it, ends::side(end)));
            let mut spans: Vec<_> = terminal.ends.iter().flat_map(spans).collect();
            spans.sort_by(|a, b| problem.spans[b.0].first.total_cmp(&problem.spans[a.0].first));
            spans
        };
        let (all, coming) = (problem.terminals.len(), problem.terminals.iter().map(coming).collect());
        Self { problem, prospects: (0..all).map(|_| Vec::new()).collect(), open: vec![Vec::new(); all], coming }
    }

    /// Moves on to the scans that can start between two times.
    pub(super) fn cover(&mut self, [from, until]: [f64; 2]) {
        let problem = self.problem;
        let prospect = |&(index, side): &(usize, usize)| {
            let (span, way) = (&problem.spans[index], problem.way_of(index));
            let ours_first = |both: [f64; 2]| [both[side], both[1 - side]];
            let times = [0.25, 0.75].map(|share| (from + share * (until - from)).clamp(span.first, span.closes));
            let [facing, later] = times.map(|time| problem.directions(way, time)).map(|it| [it[side], it[1 - side]]);
            let per_second = if times[1] > times[0] + 0.001 { 1.0 / (times[1] - times[0]) } else { 0.0 };
            Prospect {
                request: way.request as u32,
                partner: way.terminals[1 - side] as u32,
                first: span.first,
                last: span.last,
                length: way.shortest,
                setup: ours_first(way.setup),
                teardown: ours_first(way.teardown),
                way: span.way as u32,
                time: times[0],
                facing,
                drift: [0, 1].map(|end| (later[end] - facing[end]) * per_second),
            }
        };
        for ((open, coming), prospects) in self.open.iter_mut().zip(&mut self.coming).zip(&mut self.prospects) {
            open.extend(coming.drain(coming.partition_point(|it| problem.spans[it.0].first > until)..));
            open.retain(|it| problem.spans[it.0].last >= from);
            prospects.clear();
            prospects.extend(open.iter().map(prospect));
        }
    }
}

impl Prospect {
    /// About the direction of one end. A step of Newton's method brings it back to unit length.
    #[inline(always)]
    pub(super) fn facing_at(&self, side: usize, time: f64) -> DVec3 {
        let facing = self.facing[side] + self.drift[side] * (time - self.time);
        facing * (1.5 - 0.5 * facing.length_squared())
    }
}
