//! A plan that is being changed: at each terminal a chain of scans, with the turns between them.
//!
//! Each request has two [`End`]s, which are in the chains of its scan's terminals. Every chain begins and ends with a
//! *mark*, an end of no request, so no move needs a special case.

mod transaction;

use super::hints::Hints;
use crate::drive::{Pose, Turn, angle};
use crate::problem::{Draft, Problem, Scan, Terminal, Way, ends};
use crate::turns::HAIR;

/// The `previous` of an end whose request is not served.
const NOWHERE: u32 = u32::MAX;
/// For the energy of a scan, its path is taken as chords of at most this many seconds, but no more than so many.
const CHORD_SECONDS: f64 = 100.0;
const MOST_CHORDS: f64 = 12.0;

/// One end of a request, or a mark.
#[derive(Clone, Copy, Debug)]
pub(super) struct End {
    /// How the terminal is as its setup begins, and as its teardown ends.
    pub(super) first: Pose,
    pub(super) last: Pose,
    /// The seconds that the turn from the previous scan needs, its angle, and the angle turned during this scan.
    pub(super) needs: f64,
    pub(super) turn: f64,
    sweep: f64,
    pub(super) start: f64,
    pub(super) stop: f64,
    /// About how far the scan can move earlier and later within its span. It spares estimates a look at the span.
    pub(super) play: [f32; 2],
    pub(super) span: u32,
    pub(super) previous: u32,
    pub(super) next: u32,
    pub(super) terminal: u32,
    /// The last savepoint after which this end was saved.
    saved_in: u64,
}

/// What a transaction has added to the worth, and to the turning at its prices.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Change {
    pub(super) worth: f64,
    pub(super) cost: f64,
}

pub(super) struct Board<'a> {
    pub(super) problem: &'a Problem<'a>,
    /// The ends of the requests, and then two marks for each terminal.
    pub(super) ends: Vec<End>,
    hints: Hints,
    /// No scan may stop later.
    pub(super) cap: f64,
    /// What a radian of turning costs at each terminal.
    pub(super) prices: Vec<f64>,
    /// Whether a long scan's energy follows its path. Otherwise it is the angle from first to last, which is cheaper.
    follows_paths: bool,
    pub(super) change: Change,
    pub(super) work: u64,
    /// As of the last commit: the worth, each terminal's turning in radians, and the requests that are not served.
    pub(super) worth: f64,
    pub(super) turning: Vec<f64>,
    pub(super) waiting: Vec<usize>,
    /// For each waiting request, its place in that list.
    places: Vec<usize>,
    /// The plan when it was last remembered, and the requests that have changed since.
    remembered: Draft,
    changed: Vec<usize>,
    is_changed: Vec<bool>,
    /// The numbers of the transaction's first savepoint and of its latest.
    savepoints: [u64; 2],
    saved: Vec<(usize, End)>,
}

impl End {
    #[inline]
    pub(super) fn is_placed(&self) -> bool {
        self.previous != NOWHERE
    }

    fn idle(terminal: usize, pose: Pose) -> Self {
        let (needs, turn, sweep, play, span, saved_in) = Default::default();
        let (start, stop, previous, next, terminal) = (pose.time, pose.time, NOWHERE, NOWHERE, terminal as u32);
        Self {
            first: pose,
            last: pose,
            needs,
            turn,
            sweep,
            start,
            stop,
            play,
            span,
            previous,
            next,
            terminal,
            saved_in,
        }
    }
}

impl<'a> Board<'a> {
    /// A board without scans.
    pub(super) fn new(problem: &'a Problem<'a>, follows_paths: bool) -> Self {
        let requests = problem.requests.len();
        let mut ends = vec![End::idle(0, Pose::unaimed(0.0)); 2 * requests];
        for (index, Terminal { initial, due, drive, .. }) in problem.terminals.iter().enumerate() {
            let (opening, Turn { angle: turn, seconds: needs }) =
                (ends.len() as u32, drive.turn(initial.facing, due.facing));
            ends.push(End { next: opening + 1, start: f64::NEG_INFINITY, ..End::idle(index, *initial) });
            ends.push(End { previous: opening, start: f64::INFINITY, turn, needs, ..End::idle(index, *due) });
        }
        let (change, work, worth, changed, saved) = Default::default();
        Self {
            problem,
            ends,
            hints: Hints::new(problem),
            cap: problem.horizon,
            prices: vec![1.0; problem.terminals.len()],
            follows_paths,
            change,
            work,
            worth,
            turning: problem
                .terminals
                .iter()
                .map(|it| it.spent + it.drive.angle(it.initial.facing, it.due.facing))
                .collect(),
            waiting: (0..requests).collect(),
            places: (0..requests).collect(),
            remembered: problem.empty_draft(),
            changed,
            is_changed: vec![false; requests],
            savepoints: [1; 2],
            saved,
        }
    }

    /// Takes all scans out.
    pub(super) fn clear(&mut self, cap: f64) {
        let (prices, work) = (std::mem::take(&mut self.prices), self.work);
        *self = Self { cap, prices, work, ..Self::new(self.problem, self.follows_paths) };
    }

    /// The mark before a terminal's first scan. The next end is the mark after its last.
    #[inline]
    pub(super) fn opening(&self, terminal: usize) -> usize {
        ends::both(self.problem.requests.len() + terminal)[0]
    }

    #[inline]
    pub(super) fn is_mark(&self, end: usize) -> bool {
        ends::owner(end) >= self.problem.requests.len()
    }

    #[inline]
    pub(super) fn scan(&self, request: usize) -> Option<Scan> {
        let end = &self.ends[ends::both(request)[0]];
        end.is_placed().then_some(Scan { span: end.span as usize, start: end.start, stop: end.stop })
    }

    /// The way of a served request's end.
    #[inline]
    pub(super) fn way(&self, end: usize) -> &'a Way<'a> {
        self.problem.way_of(self.ends[end].span as usize)
    }

    /// The seconds that the turn to an end has to spare.
    #[inline]
    pub(super) fn slack_before(&self, end: usize) -> f64 {
        let end = &self.ends[end];
        end.first.time - self.ends[end.previous as usize].last.time - end.needs
    }

    /// Whether the turn to an end is too short by more than rounding.
    #[inline]
    pub(super) fn is_short(&self, end: usize) -> bool {
        let slack = self.slack_before(end);
        slack < 0.0 && slack < -HAIR * self.problem.terminals[self.ends[end].terminal as usize].drive.grace
    }

    /// Whether every terminal reaches the pose that is due after its last scan.
    pub(super) fn is_punctual(&self) -> bool {
        (0..self.problem.terminals.len()).all(|terminal| !self.is_short(self.opening(terminal) + 1))
    }

    /// The last end of a terminal that starts by this time, or its opening mark.
    #[inline]
    pub(super) fn last_by(&mut self, terminal: usize, time: f64) -> usize {
        let opening = self.opening(terminal);
        self.hints.last_by(&self.ends, terminal, opening, time)
    }

    pub(super) fn remove(&mut self, request: usize) {
        self.work += 2;
        self.change.worth -= self.worth_of(request);
        for index in ends::both(request) {
            let End { previous, next, terminal, turn, sweep, .. } = self.ends[index];
            self.change.cost -= self.prices[terminal as usize] * (turn + sweep);
            let end = self.edit(index);
            (end.previous, end.turn, end.sweep) = (NOWHERE, 0.0, 0.0);
            self.edit(previous as usize).next = next;
            self.edit(next as usize).previous = previous;
            self.measure_turn(next as usize);
        }
    }

    /// Puts a scan in after these two ends. The turns to and from it may be too short.
    pub(super) fn insert(&mut self, scan: Scan, previous: [usize; 2]) {
        let way = self.problem.way_of(scan.span);
        for (side, index) in ends::both(way.request).into_iter().enumerate() {
            let next = std::mem::replace(&mut self.edit(previous[side]).next, index as u32);
            self.edit(next as usize).previous = index as u32;
            let end = self.edit(index);
            (end.previous, end.next, end.terminal) = (previous[side] as u32, next, way.terminals[side] as u32);
            (end.span, end.start, end.stop) = (scan.span as u32, f64::NAN, f64::NAN);
        }
        self.change.worth += way.worth(scan.length());
        self.set_times(way, scan.start, scan.stop);
    }

    /// Moves a scan in time, but not in the order. The turns to and from it may be too short.
    pub(super) fn retime(&mut self, request: usize, start: f64, stop: f64) {
        let way = self.way(ends::both(request)[0]);
        self.change.worth += if way.rate > 0.0 { way.worth(stop - start) - self.worth_of(request) } else { 0.0 };
        self.set_times(way, start, stop);
    }

    #[inline]
    fn worth_of(&self, request: usize) -> f64 {
        self.scan(request).map_or(0.0, |scan| self.problem.way_of(scan.span).worth(scan.length()))
    }

    fn set_times(&mut self, way: &Way<'_>, start: f64, stop: f64) {
        self.work += 2;
        let (problem, both) = (self.problem, ends::both(way.request));
        let (moves_start, moves_stop) = (start != self.ends[both[0]].start, stop != self.ends[both[0]].stop);
        let firsts = if moves_start { problem.begins(way, start) } else { both.map(|end| self.ends[end].first) };
        let lasts = if moves_stop { problem.leaves(way, stop) } else { both.map(|end| self.ends[end].last) };
        let sweeps = self.sweeps(way, [start, stop], [firsts, lasts]);
        let span = &problem.spans[self.ends[both[0]].span as usize];
        let play = [
            (start - span.first).min(stop - span.stop_from) as f32,
            (span.last - start).min(span.closes - stop) as f32,
        ];
        for (side, index) in both.into_iter().enumerate() {
            self.change.cost += self.prices[way.terminals[side]] * (sweeps[side] - self.ends[index].sweep);
            let end = self.edit(index);
            (end.first, end.last, end.sweep, end.start, end.stop) =
                (firsts[side], lasts[side], sweeps[side], start, stop);
            end.play = play;
            let next = end.next as usize;
            if moves_start {
                self.measure_turn(index);
            }
            if moves_stop {
                self.measure_turn(next);
            }
        }
    }

    #[inline]
    fn sweeps(&mut self, way: &Way<'_>, [start, stop]: [f64; 2], poses: [[Pose; 2]; 2]) -> [f64; 2] {
        if !way.sight.moves() {
            return [0.0; 2];
        }
        let ([mut from, to], mut sweeps) = (poses.map(|both| both.map(|pose| pose.facing)), [0.0; 2]);
        if self.follows_paths && stop - start > CHORD_SECONDS {
            let chords = (way.longest / CHORD_SECONDS).ceil().min(MOST_CHORDS);
            for chord in 1..chords as u32 {
                let next = self.problem.directions(way, start + (stop - start) * f64::from(chord) / chords);
                (sweeps, from) = ([0, 1].map(|side| sweeps[side] + angle(from[side], next[side])), next);
                self.work += 1;
            }
        }
        let turns = |side: usize| self.problem.terminals[way.terminals[side]].drive.turns();
        let sweep = |side: usize| if turns(side) { sweeps[side] + angle(from[side], to[side]) } else { 0.0 };
        [sweep(0), sweep(1)]
    }

    #[inline]
    fn measure_turn(&mut self, index: usize) {
        let End { previous, terminal, first, turn: was, .. } = self.ends[index];
        let from = self.ends[previous as usize].last.facing;
        let turn = self.problem.terminals[terminal as usize].drive.turn(from, first.facing);
        self.change.cost += self.prices[terminal as usize] * (turn.angle - was);
        let end = self.edit(index);
        (end.turn, end.needs) = (turn.angle, turn.seconds);
    }
}
