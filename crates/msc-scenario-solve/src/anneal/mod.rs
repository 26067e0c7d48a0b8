//! Simulated annealing over valid timetables, for all three objectives.
//!
//! Usable links that have no place in the timetable *wait*. The moves bring them in, and lower the nodes' turning, which
//! frees time as well as energy. That is all it takes to scan more links, and for the energies.
//!
//! For makespan, the scans must stop by a *cap* a little below the best makespan, and those beyond it wait. Once as many
//! are back in, the timetable is packed towards the start and the cap comes down again. A link whose window opens late
//! is thus forced into an earlier one, which no gradual move would do.

mod board;
mod moves;
mod places;
mod prices;
mod push;

use msc_scenario::{Objective, Search, Timetable};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use crate::problem::{BOUND_MARGIN, Problem};
use crate::stint::Stint;
use moves::Mover;

/// The temperature at the start and the end of a stint, in radians of turning: for makespan, and for the energies.
const TIME_HEAT: [f64; 2] = [0.5, 0.1];
const ENERGY_HEAT: [f64; 2] = [0.3, 0.015];
/// While more links might fit, the makespan gets only this share of a stint, at its end.
const MAKESPAN_SHARE: f64 = 0.1;
/// The most by which the cap is below the best makespan, as a share of it.
const MAX_STRIDE: f64 = 0.02;
/// The stride doubles after a success within this many sweeps over the links, and shrinks after each so many without.
const QUICK: u64 = 2;
const SLOW: u64 = 8;
/// It halves down to this, and then falls slowly, so that even the smallest gain is tried in the end.
const SMALL_STRIDE: f64 = 0.001;
/// The links that are visited between two looks at the clock.
const BATCH: usize = 256;
/// The share of a stint between two offers of a new record.
const OFFER_EVERY: f64 = 0.01;

struct Annealing<'a> {
    problem: &'a Problem<'a>,
    search: &'a Search<'a>,
    mover: Mover<'a>,
    /// The makespan to beat, once that is the aim.
    to_beat: Option<f64>,
    /// How far the cap is below that, as a share of it, and the sweeps since the last success.
    stride: f64,
    sweeps: u64,
    /// The fewest waiting links so far and the least energy with them, and that timetable until it is offered.
    record: (usize, f64),
    pending: Option<Timetable>,
}

/// Anneals from the best timetable for the length of a stint, and offers what it finds.
pub(crate) fn run(problem: &Problem<'_>, search: &Search<'_>, stint: Stint<'_>, seeds: [u64; 3]) {
    let Some(mut progress) = stint.spend(0) else { return };
    let seed = seeds.into_iter().fold(0, |seed: u64, part| seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(part));
    let mover = Mover::new(problem, &search.best(), SmallRng::seed_from_u64(seed));
    let record = (mover.waiting.len(), f64::INFINITY);
    let mut annealing =
        Annealing { problem, search, mover, to_beat: None, stride: MAX_STRIDE, sweeps: 0, record, pending: None };
    let [hot, cold] = if search.objective() == Objective::Makespan { TIME_HEAT } else { ENERGY_HEAT };
    let mut offered_at = 0.0;
    'stint: loop {
        annealing.take_stock();
        if progress > offered_at + OFFER_EVERY {
            offered_at = progress;
            annealing.offer();
        }
        for batch in problem.usable.chunks(BATCH) {
            annealing.mover.heat = hot * (cold / hot).powf(progress);
            annealing.follow_best(progress);
            for &link in batch {
                annealing.mover.visit(link);
                annealing.count_waiting();
            }
            let Some(now) = stint.spend(std::mem::take(&mut annealing.mover.board.work) + 1) else { break 'stint };
            progress = now;
        }
    }
    annealing.take_stock();
    annealing.offer();
}

impl Annealing<'_> {
    /// Turns to makespan when no more links can be had or the stint is ending, and then keeps up with other threads.
    fn follow_best(&mut self, progress: f64) {
        if self.search.objective() != Objective::Makespan {
            return;
        }
        let ending = progress > 1.0 - MAKESPAN_SHARE;
        if ending || self.record.0 == 0 {
            self.offer();
        }
        let best = self.search.values();
        let due = ending || best.scanned() >= self.search.scanned_bound();
        let theirs = (self.problem.usable.len().saturating_sub(best.scanned()), best.makespan().get());
        if self.to_beat.map_or(due, |to_beat| theirs < (self.record.0, to_beat)) {
            self.squeeze(&self.search.best());
        }
    }

    /// After each move, since a record may last no longer than that.
    fn count_waiting(&mut self) {
        let waiting = self.mover.waiting.len();
        if self.to_beat.is_some() && waiting <= self.record.0 {
            let packed = self.problem.packed(&self.mover.board.timetable());
            if self.sweeps < QUICK {
                self.stride = MAX_STRIDE.min(2.0 * self.stride);
            }
            self.squeeze(&packed);
            self.search.offer(packed, "anneal");
        } else if waiting < self.record.0 {
            (self.record, self.pending) = ((waiting, f64::INFINITY), Some(self.mover.board.timetable()));
        }
    }

    /// Goes on from a timetable, under a cap that it breaks.
    fn squeeze(&mut self, timetable: &Timetable) {
        let (links, scans) = (&self.problem.links, timetable.scans());
        let makespan = scans.iter().map(|(e, start)| start.get() + links[e.index()].duration).fold(0.0, f64::max);
        (self.to_beat, self.sweeps) = (Some(makespan), 0);
        self.record.0 = self.problem.usable.len().saturating_sub(scans.len());
        self.mover.load(timetable, self.cap(makespan));
    }

    fn cap(&self, to_beat: f64) -> f64 {
        let floor = self.search.lower_bound() + 2.0 * BOUND_MARGIN;
        (to_beat * (1.0 - self.stride)).max(floor).min(to_beat - BOUND_MARGIN)
    }

    /// Between two sweeps: sets the prices and the cap, and notes a record of energy.
    fn take_stock(&mut self) {
        self.mover.forget();
        self.sweeps += 1;
        let energy = match self.search.objective() {
            Objective::TotalEnergy => self.mover.board.energies().sum(),
            Objective::BottleneckEnergy => {
                let bottleneck = self.mover.board.energies().fold(0.0, f64::max);
                self.mover.price_bottleneck(bottleneck);
                bottleneck
            }
            _ => {
                if let Some(to_beat) = self.to_beat.filter(|_| self.sweeps.is_multiple_of(SLOW)) {
                    self.stride = (self.stride / 2.0).max(SMALL_STRIDE * (SLOW as f64 / self.sweeps as f64).sqrt());
                    self.mover.board.cap = self.mover.board.cap.max(self.cap(to_beat));
                }
                return self.mover.price_time();
            }
        };
        if (self.mover.waiting.len(), energy) < self.record {
            (self.record, self.pending) = ((self.mover.waiting.len(), energy), Some(self.mover.board.timetable()));
        }
    }

    fn offer(&mut self) {
        if let Some(found) = self.pending.take() {
            let timed = self.search.objective() == Objective::Makespan;
            self.search.offer(if timed { self.problem.packed(&found) } else { found }, "anneal");
        }
    }
}
