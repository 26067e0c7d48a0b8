//! Smaller and easier problems whose optima bound that of a problem.
//!
//! In a *relaxed* problem a plan stays valid when a scan is taken out, and within a span an earlier start is never
//! worse. Only acceleration can break those two facts, so it is all that [relaxing](crate::drive::Drive::relaxed)
//! changes. Any set of a relaxed problem's requests then earns at most what it could if it were alone.

use petgraph::unionfind::UnionFind;

use super::{Problem, Way, ends};
use crate::drive::{Drive, exact_angle};

/// The seconds between two samples of how fast a line of sight turns, and how much faster it may be in between.
const SAMPLING: f64 = 1.0;
const PEAK: f64 = 1.05;
/// A line that turns by more radians than this between samples is in a close pass, and may be as fast as the mount.
const WIDEST_SAMPLE: f64 = 0.05;

impl Problem<'_> {
    /// The relaxed problem of these requests, which are in order.
    pub(crate) fn relaxed_part(&self, requests: impl IntoIterator<Item = usize>) -> Self {
        let mut part = self.excerpt(requests, |span| Some(self.spans[span])).problem;
        for index in 0..part.terminals.len() {
            part.terminals[index].drive = part.relaxed_drive(index);
        }
        part
    }

    pub(crate) fn relaxed_drive(&self, terminal: usize) -> Drive {
        self.terminals[terminal].drive.relaxed(|| self.fastest_tracking(terminal))
    }

    /// The requests in groups, such that no two of different groups can want a terminal at the same time.
    ///
    /// Only a turn from one group's scan to another's then ties them together.
    pub(crate) fn clusters(&self) -> Vec<Vec<usize>> {
        let mut sets = UnionFind::new(self.requests.len());
        for terminal in &self.terminals {
            let mut busy = Vec::new();
            for (way, side) in terminal.ends.iter().map(|&end| (ends::owner(end), ends::side(end))) {
                let Way { request, setup, teardown, .. } = self.ways[way];
                busy.extend(
                    self.spans_of(way).iter().map(|it| (it.first - setup[side], it.closes + teardown[side], request)),
                );
            }
            busy.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (mut until, mut holder) = (f64::NEG_INFINITY, 0);
            for (from, to, request) in busy {
                if from < until {
                    sets.union(holder, request);
                }
                (until, holder) = (until.max(to), request);
            }
        }
        let (labels, mut requests) = (sets.into_labeling(), Vec::from_iter(0..self.requests.len()));
        requests.sort_by_key(|&request| labels[request]);
        requests.chunk_by(|&a, &b| labels[a] == labels[b]).map(<[_]>::to_vec).collect()
    }

    /// A bound on how fast a terminal turns during any scan, in radians a second.
    fn fastest_tracking(&self, terminal: usize) -> f64 {
        let mut fastest = 0.0_f64;
        for &end in self.terminals[terminal].ends.iter().filter(|&&end| self.ways[ends::owner(end)].sight.moves()) {
            for span in self.spans_of(ends::owner(end)) {
                let facing = |time| self.directions(&self.ways[span.way], time)[ends::side(end)];
                let samples = ((span.closes - span.first) / SAMPLING).ceil();
                let step = (span.closes - span.first) / samples;
                for time in (0..samples as usize).map(|sample| span.first + sample as f64 * step) {
                    let angle = exact_angle(facing(time), facing(time + step));
                    fastest = fastest.max(if angle > WIDEST_SAMPLE { f64::INFINITY } else { PEAK * angle / step });
                }
            }
        }
        fastest
    }
}
