//! Puts a request where it earns most, without taking another out.

use std::cmp::Reverse;

use msc_scenario::Search;

use super::editor::{Editor, Gap, Walls};
use super::kept::previous_draft;
use crate::problem::{Draft, Problem, Scan};

/// The most scans that a push moves, and the most gaps that are looked at, for each request of a first plan.
const FIRST_REACH: usize = 10;
const FIRST_GAPS: usize = 300;

/// A plan that takes what it can keep of the previous one, and then the requests that earn most for their time.
pub(crate) fn dearest_first(problem: &Problem<'_>, search: &Search<'_>) -> Draft {
    let mut editor = Editor::new(problem, false);
    editor.load(&previous_draft(problem, search), problem.horizon);
    (editor.pusher.reach, editor.pusher.trims) = (FIRST_REACH, false);
    let rank = |&request: &usize| {
        let way = &problem.ways[problem.requests[request].ways.start];
        let seconds = way.longest - way.shortest + way.busy(0).max(way.busy(1)) + editor.step;
        // The bits of non-negative numbers sort as the numbers do.
        Reverse((problem.requests[request].most / seconds).to_bits())
    };
    let mut requests = editor.board.waiting.clone();
    requests.sort_unstable();
    requests.sort_by_cached_key(rank);
    for request in requests {
        if editor.refill(request, 0.0, FIRST_GAPS) && editor.board.is_valid() {
            editor.board.commit();
        } else {
            editor.board.undo();
        }
    }
    editor.board.remember();
    editor.board.remembered().clone()
}

impl Editor<'_> {
    /// Looks at up to so many gaps, from this share of the way through the request's spans and through the first of
    /// them, and says whether it found one. A span that keeps an earlier scan comes before all.
    pub(super) fn refill(&mut self, request: usize, share: f64, mut gaps: usize) -> bool {
        let (problem, data) = (self.board.problem, &self.board.problem.requests[request]);
        let (count, keeps) = (data.spans.len(), problem.way_of(data.spans.start).keeps.is_some());
        let skipped = if keeps { 0.0 } else { share * count as f64 };
        let trims = std::mem::replace(&mut self.pusher.trims, false);
        let (mut best, mut most) = (None, -1.0);
        for (nth, span) in (0..count).map(|nth| (nth, data.spans.start + (nth + skipped as usize) % count)) {
            let way = problem.way_of(span);
            let [first, last] =
                self.starts(span, way.shortest.max(problem.spans[span].stop_from - problem.spans[span].last));
            let wide = nth == 0 && last - first > gaps as f64 * self.step;
            let mut time = if wide { first + skipped.fract() * (last - first) } else { first };
            while time <= last && gaps > 0 && way.worth(problem.spans[span].closes - time) > most {
                gaps -= 1;
                self.board.work += 1;
                let previous = way.terminals.map(|terminal| self.board.last_by(terminal, time));
                let gap = Gap { scan: Scan { span, start: time, stop: time }, previous };
                let next_start = |end: usize| self.board.ends[self.board.ends[end].next as usize].start;
                time = next_start(gap.previous[0]).min(next_start(gap.previous[1]));
                if let Some((gap, start)) = self.try_gap(gap, most) {
                    (best, most) = (Some((gap, start)), way.worth(gap.scan.length()));
                }
            }
            if gaps == 0 || most >= data.most {
                break;
            }
        }
        let savepoint = self.board.savepoint();
        self.pusher.trims = trims;
        let placed = best.is_some_and(|(gap, start)| self.put(&gap, start));
        if placed {
            self.grow(request)
        } else {
            self.board.undo_to(savepoint)
        }
        placed
    }

    /// The scan that a gap seems to have room for, if it earns more than this.
    fn try_gap(&mut self, mut gap: Gap, to_beat: f64) -> Option<(Gap, f64)> {
        let (problem, index) = (self.board.problem, gap.scan.span);
        let (span, way, cap) = (&problem.spans[index], problem.way_of(index), self.board.cap);
        let between = |walls: &Walls| {
            let start = problem.step_up(walls.after[0].max(walls.after[1])).clamp(span.first, span.last);
            let stop = walls.before[0].min(walls.before[1]).min(span.closes).min(cap).min(start + way.longest);
            Scan { span: index, start, stop: stop.max(way.least_stop(span, start)) }
        };
        let outer = self.outer_walls(&gap);
        gap.scan = between(&outer);
        let shortest = Gap { scan: Scan { stop: way.least_stop(span, gap.scan.start), ..gap.scan }, ..gap };
        if way.worth(gap.scan.length()) <= to_beat {
            return None;
        }
        // That needs no directions, and rules out most gaps.
        self.fit(&shortest, &outer)?;
        let walls = self.walls(&gap);
        gap.scan = between(&walls);
        Some((gap, self.fit(&gap, &walls).filter(|_| way.worth(gap.scan.length()) > to_beat)?))
    }
}
