//! The moves. Each leaves a valid plan, and is kept by the Metropolis rule on the worth and the priced turning.
//!
//! - A scan *relocates* to another place, and pushes its new neighbours along.
//! - A scan *drifts* within its slack. That spreads the slack out, which keeps the pushes short.
//! - A scan *stretches*, at the cost of its neighbours' lengths.
//! - A request is *forced* in, in exchange for the scans that are in its way. Those go wherever they still fit.
//!
//! Each request has a penalty for being left out, which grows while it waits and fades with time. So one that is hard
//! to place soon outweighs the turning that it adds, and ejects others that are easier to place elsewhere.

use rand::RngExt;
use rand::rngs::SmallRng;

use super::editor::{Editor, Gap, Walls};
use super::push::Toward;
use super::tuning::*;
use crate::problem::{Scan, ends};

pub(super) struct Mover<'a> {
    pub(super) editor: Editor<'a>,
    pub(super) weather: Weather,
    rng: SmallRng,
    /// In units of the heat.
    pub(super) penalties: Vec<f64>,
    /// Whether scans are [traded](super::climate::Climate::trades), and whether they differ in length.
    trades: bool,
    flexible: bool,
    /// The requests that this move has ejected, and those that may have room to grow.
    ejected: Vec<usize>,
    loosened: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) enum Move {
    Relocate,
    Drift,
    Stretch,
    Admit,
}

/// The moves that are made for each request in a sweep.
pub(super) const VISIT: [Move; 5] = [Move::Relocate, Move::Drift, Move::Stretch, Move::Admit, Move::Admit];

/// How readily a move that makes things worse is kept.
#[derive(Clone, Copy, Default)]
pub(super) struct Weather {
    /// The temperature in radians of turning at a price of one, and in worth.
    pub(super) heat: f64,
    pub(super) worth_heat: f64,
    /// What a penalty gains with each try.
    pub(super) impatience: f64,
}

impl<'a> Mover<'a> {
    pub(super) fn new(editor: Editor<'a>, trades: bool, rng: SmallRng) -> Self {
        let problem = editor.board.problem;
        let flexible = problem.ways.iter().any(|way| way.rate > 0.0);
        let (weather, ejected, loosened) = Default::default();
        Self { editor, weather, rng, penalties: vec![0.0; problem.requests.len()], trades, flexible, ejected, loosened }
    }

    /// Makes a move for a request. An admission is for some waiting request in its place.
    pub(super) fn make(&mut self, kind: Move, request: usize) {
        match (kind, self.editor.board.scan(request)) {
            (Move::Relocate, Some(scan)) => {
                self.choose_pusher();
                if self.trades && self.rng.random_bool(DISPLACE_SHARE) {
                    self.force(request)
                } else {
                    self.relocate(request, scan)
                }
            }
            (Move::Drift, Some(scan)) => self.drift(request, scan),
            (Move::Stretch, Some(_)) if self.flexible => self.stretch(request),
            (Move::Admit, _) if !self.editor.board.waiting.is_empty() => {
                self.choose_pusher();
                let waiting = &self.editor.board.waiting;
                let request = waiting[self.rng.random_range(0..waiting.len())];
                self.penalties[request] += self.weather.impatience;
                self.force(request);
            }
            _ => {}
        }
    }

    /// Lets the penalties fade, once in each sweep.
    pub(super) fn forget(&mut self) {
        let kept = if self.weather.impatience > 0.0 { 1.0 - PENALTY_LOSS } else { 0.0 };
        self.penalties.iter_mut().for_each(|penalty| *penalty *= kept);
    }

    fn choose_pusher(&mut self) {
        self.editor.pusher.reach = if self.rng.random_bool(LONG_SHARE) { LONG_REACH } else { SHORT_REACH };
        self.editor.pusher.trims = self.flexible && self.rng.random_bool(TRIM_SHARE);
    }

    fn relocate(&mut self, request: usize, was: Scan) {
        let neighbours = ends::both(request).map(|end| self.editor.board.ends[end].previous as usize);
        self.remove(request);
        let (noise, nearby) = (self.noise(), self.rng.random_bool(NEARBY_SHARE));
        for _ in 0..OFFERS {
            let Some(scan) = (if nearby { self.near(was) } else { self.anywhere(request, Some(was.length())) }) else {
                continue;
            };
            let Some(gap) = self.editor.gap(scan, self.allowance(scan, noise)) else { continue };
            if gap.previous == neighbours && scan.span == was.span {
                continue;
            }
            let walls = self.editor.walls(&gap);
            let Some(start) = self.editor.fit(&gap, &walls) else { continue };
            let placed = self.editor.put(&gap, start);
            self.loosened.push(request);
            return self.decide(placed, noise);
        }
        self.decide(false, noise);
    }

    fn drift(&mut self, request: usize, scan: Scan) {
        let (board, both) = (&self.editor.board, ends::both(request));
        let [before, after] = [both, both.map(|end| board.ends[end].next as usize)]
            .map(|[a, b]| board.slack_before(a).min(board.slack_before(b)));
        let [first, last] = self.editor.starts(scan.span, scan.length());
        let (first, last) = (
            board.problem.step_up(first.max(scan.start - before)),
            board.problem.step_down(last.min(scan.start + after)),
        );
        if last - first <= LEAST_DRIFT * self.editor.step {
            return;
        }
        let start = self.start_between([first, last]);
        self.editor.board.retime(request, start, start + scan.length());
        let noise = self.noise();
        self.decide(true, noise);
    }

    fn stretch(&mut self, request: usize) {
        let toward = if self.rng.random() { Toward::Earlier } else { Toward::Later };
        let wanted = self.editor.wanted(request, toward);
        if wanted > 0.0 {
            let (by, noise) =
                (if self.rng.random() { wanted } else { wanted * self.rng.random::<f64>() }, self.noise());
            self.editor.grow(request);
            let savepoint = self.editor.board.savepoint();
            if !self.editor.extend(request, toward, by, true) || self.toll() > 0.0 {
                self.editor.board.undo_to(savepoint);
            }
            self.decide(true, noise);
        }
    }

    fn force(&mut self, request: usize) {
        let Some(scan) = self.anywhere(request, None) else { return };
        let was_served = self.editor.board.scan(request).is_some();
        if was_served {
            self.remove(request);
        }
        // Ejecting two scans for one that is worth no more stirs a nearly complete plan, but only empties a crowded
        // one.
        let bold = self.rng.random::<f64>() < (FEW_WAITING / self.editor.board.waiting.len() as f64).powi(2);
        let most = if self.trades { MOST_EJECTED } else { 1 + usize::from(bold) };
        let mut noise = self.noise() + if was_served { 0.0 } else { self.penalties[request] };
        self.ejected.clear();
        let placed = loop {
            // Where ejected scans may come back, or none has had to go, the turning cannot rule a gap out.
            let allowance =
                if self.trades || self.ejected.is_empty() { f64::INFINITY } else { self.allowance(scan, noise) };
            let Some(gap) = self.editor.gap(scan, allowance) else { break false };
            let walls = self.editor.walls(&gap);
            if let Some(start) = self.editor.fit(&gap, &walls) {
                break self.editor.put(&gap, start);
            }
            let Some(victim) = self.most_in_the_way(&gap, &walls).filter(|_| self.ejected.len() < most) else {
                break false;
            };
            noise -= self.penalties[victim];
            self.remove(victim);
            self.ejected.push(victim);
        };
        if placed && self.trades {
            self.loosened.push(request);
            noise += self.bring_back(noise);
        }
        self.decide(placed, if self.trades { noise } else { f64::INFINITY });
    }

    /// Puts the ejected scans where they still fit, as long as that could save the move. Returns their penalties.
    fn bring_back(&mut self, noise: f64) -> f64 {
        let most =
            |mover: &Self, request: usize| mover.editor.board.problem.requests[request].most / mover.weather.worth_heat;
        let (mut hope, mut penalties) =
            (self.ejected.iter().map(|&victim| most(self, victim) + self.penalties[victim]).sum::<f64>(), 0.0);
        while let Some(victim) = self.ejected.pop().filter(|_| self.flexible || self.toll() - hope <= noise + penalties)
        {
            hope -= most(self, victim) + self.penalties[victim];
            if self.editor.refill(victim, self.rng.random(), REFILL_GAPS) {
                penalties += self.penalties[victim];
            }
        }
        penalties
    }

    /// Ends a move. It is kept if it has worked, and its toll is within the noise once its neighbours have grown.
    fn decide(&mut self, worked: bool, noise: f64) {
        while let Some(request) = self.loosened.pop() {
            if worked && self.flexible {
                self.editor.grow(request);
            }
        }
        if worked && self.toll() <= noise && self.editor.board.is_valid() {
            self.editor.board.commit();
        } else {
            self.editor.board.undo();
        }
    }

    fn remove(&mut self, request: usize) {
        let board = &mut self.editor.board;
        if self.flexible {
            let beside =
                ends::both(request).into_iter().flat_map(|end| [board.ends[end].previous, board.ends[end].next]);
            self.loosened.extend(beside.map(|end| end as usize).filter(|&end| !board.is_mark(end)).map(ends::owner));
        }
        board.remove(request);
    }

    /// A random scan for a request under the cap, if the span that it draws has one. It keeps a length if it can.
    fn anywhere(&mut self, request: usize, length: Option<f64>) -> Option<Scan> {
        let (problem, cap) = (self.editor.board.problem, self.editor.board.cap);
        let mut spans = problem.requests[request].spans.clone();
        while spans.len() > 1 && problem.spans[spans.end - 1].stop_from > cap {
            spans.end -= 1;
        }
        let index = spans.start + (self.rng.random::<f32>() * spans.len() as f32) as usize;
        let (span, way) = (&problem.spans[index], problem.way_of(index));
        let (least, most) =
            (way.shortest.max(span.stop_from - span.last), way.longest.min(span.closes.min(cap) - span.first));
        let length = match length {
            _ if !way.is_flexible() => way.shortest,
            Some(length) => length.min(most).max(least),
            None => least.max(
                least + (most - least) * self.rng.random_range(-EXTREME_LENGTHS..1.0 + EXTREME_LENGTHS).clamp(0.0, 1.0),
            ),
        };
        let starts = Some(self.editor.starts(index, length)).filter(|[first, last]| first <= last)?;
        let start = self.start_between(starts);
        Some(Scan { span: index, start, stop: start + length })
    }

    /// A random scan near this one, in the same span.
    fn near(&mut self, was: Scan) -> Option<Scan> {
        let [first, last] = self.editor.starts(was.span, was.length());
        let start = was.start + NEARBY * self.editor.step * (2.0 * self.rng.random::<f64>() - 1.0);
        let start = self.editor.board.problem.step_down(start).min(last).max(first);
        (first <= last).then_some(Scan { start, stop: start + was.length(), ..was })
    }

    fn start_between(&mut self, [first, last]: [f64; 2]) -> f64 {
        let problem = self.editor.board.problem;
        problem
            .step_down(first + (last - first + problem.step.unwrap_or_default()) * self.rng.random::<f64>())
            .min(last)
    }

    /// The neighbour that reaches furthest over the gap's scan, unless that is how the terminal starts out.
    fn most_in_the_way(&self, gap: &Gap, walls: &Walls) -> Option<usize> {
        let (a, b) = (usize::from(walls.after[1] > walls.after[0]), usize::from(walls.before[1] < walls.before[0]));
        let earlier = walls.after[a] - gap.scan.start > gap.scan.stop - walls.before[b];
        let end = if earlier { gap.previous[a] } else { self.editor.board.ends[gap.previous[b]].next as usize };
        (!self.editor.board.is_mark(end)).then_some(ends::owner(end))
    }

    /// How much priced turning this scan may add if the move is to stay within the noise.
    fn allowance(&self, scan: Scan, noise: f64) -> f64 {
        let worth = self.editor.board.problem.way_of(scan.span).worth(if self.flexible { f64::INFINITY } else { 0.0 });
        (noise - self.toll() + worth / self.weather.worth_heat) * self.weather.heat
    }

    /// How much worse a move may make things, in units of the heat.
    fn noise(&mut self) -> f64 {
        -f64::from((1.0 - self.rng.random::<f32>()).ln())
    }

    /// How much worse the open transaction has made things, in the same units.
    fn toll(&self) -> f64 {
        let change = self.editor.board.change;
        change.cost / self.weather.heat - change.worth / self.weather.worth_heat
    }
}
