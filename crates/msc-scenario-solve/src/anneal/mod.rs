//! Simulated annealing over valid plans, for the worth and all three objectives.
//!
//! Requests that have no place in the plan *wait*. The moves bring them in, and lower the terminals' turning, which
//! frees time as well as energy. A stint has two stages:
//!
//! 1. While more worth might be had, that is the aim. Where scans differ in worth, some may be lost on the way to more.
//! 2. Then the best plan's value is lowered, and its worth kept. For the energies, only the prices change. For
//!    makespan, the scans must stop by a *cap* a little below the best makespan, and those beyond it wait. Once the
//!    worth is back, the plan is packed towards the start and the cap comes down again. A request whose window opens
//!    late is thus forced into an earlier one, which no gradual move would do.
//!
//! Where all scans are worth the same, less turning is the way both to more of them and to less energy. The energies
//! then need no first stage.

mod board;
mod editor;
mod hints;
mod kept;
mod moves;
mod prices;
mod push;
mod refill;
#[cfg(test)]
mod tests;
mod tuning;

use msc_scenario::{Objective, Search};
use rand::SeedableRng;
use rand::rngs::SmallRng;

use crate::problem::{BOUND_MARGIN, Draft, Problem};
use crate::stint::Stint;
use board::Board;
use editor::Editor;
pub(crate) use kept::offer;
use moves::{Mover, VISIT, Weather};
use prices::Pricer;
pub(crate) use refill::dearest_first;
use tuning::*;

/// The requests that are visited between two looks at the clock.
const BATCH: usize = 256;
/// The share of a stint between two offers of a new record.
const OFFER_EVERY: f64 = 0.02;
/// Packing, offering and loading a plan take about this much work for each request.
const LOAD_WORK: u64 = 6;
/// Worths that differ by less than this are equal. It is well within a tie of the search.
const SAME_WORTH: f64 = Search::WORTH_TIE / 10.0;

struct Annealing<'a> {
    problem: &'a Problem<'a>,
    search: &'a Search<'a>,
    mover: Mover<'a>,
    pricer: Pricer,
    graded: bool,
    typical_worth: f64,
    /// How far a terminal can turn in a typical step. Turning costs time in that proportion.
    radians_per_step: f64,
    /// The progress of the stint at which the value became the aim.
    value_since: Option<f64>,
    /// The greatest worth so far and the least energy with it, and whether that plan is still to be offered.
    record: (f64, f64),
    pending: bool,
    squeeze: Option<Squeeze>,
}

/// The makespan to beat, how far the cap is below that as a share of it, and the sweeps since the last success.
struct Squeeze {
    to_beat: f64,
    stride: f64,
    sweeps: u64,
}

/// The scans of a draft that are valid in this problem.
pub(crate) fn valid_part(problem: &Problem<'_>, draft: &Draft) -> Draft {
    let mut editor = Editor::new(problem, false);
    editor.load(draft, problem.horizon);
    editor.board.remember();
    editor.board.remembered().clone()
}

/// Anneals from the best plan for the length of a stint, and offers what it finds.
pub(crate) fn run(problem: &Problem<'_>, search: &Search<'_>, stint: Stint<'_>, seeds: [u64; 3]) {
    let Some(mut progress) = stint.spend(0) else { return };
    let seed = seeds.into_iter().fold(0, |seed: u64, part| seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(part));
    let mut annealing = Annealing::new(problem, search, SmallRng::seed_from_u64(seed));
    let mut offered_at = 0.0;
    'stint: loop {
        annealing.take_stock();
        if progress > offered_at + OFFER_EVERY {
            offered_at = progress;
            annealing.offer();
        }
        for first in (0..problem.requests.len().max(1)).step_by(BATCH) {
            annealing.follow_best(progress);
            annealing.mover.weather = annealing.weather(progress);
            for request in first..problem.requests.len().min(first + BATCH) {
                for kind in VISIT {
                    annealing.mover.make(kind, request);
                    annealing.watch_worth();
                }
            }
            let Some(now) = stint.spend(std::mem::take(&mut annealing.board().work) + 1) else { break 'stint };
            progress = now;
        }
    }
    annealing.take_stock();
    annealing.offer();
}

impl<'a> Annealing<'a> {
    fn new(problem: &'a Problem<'a>, search: &'a Search<'a>, rng: SmallRng) -> Self {
        let (graded, timed) = (problem.is_graded(), search.objective() == Objective::Makespan);
        let mut annealing = Self {
            problem,
            search,
            mover: Mover::new(Editor::new(problem, !timed), rng),
            pricer: Pricer::new(problem),
            graded,
            typical_worth: Some(problem.most_worth() / problem.requests.len() as f64)
                .filter(|&it| it > 0.0)
                .unwrap_or(1.0),
            radians_per_step: problem.typical_step() / problem.typical_pace(),
            value_since: (!graded && !timed).then_some(0.0),
            record: (0.0, f64::INFINITY),
            pending: false,
            squeeze: None,
        };
        annealing.load(&problem.draft_of(&search.best_plan()), problem.horizon);
        annealing
    }

    fn board(&mut self) -> &mut Board<'a> {
        &mut self.mover.editor.board
    }

    /// Goes on from a plan, which becomes the record. Its scans beyond the cap wait.
    fn load(&mut self, draft: &Draft, cap: f64) {
        self.mover.editor.load(draft, cap);
        self.board().work += LOAD_WORK * draft.0.len() as u64;
        (self.record, self.pending) = ((self.problem.worth_of(draft), f64::INFINITY), false);
    }

    fn weather(&self, progress: f64) -> Weather {
        let cooled = |[hot, cold]: [f64; 2], share: f64| hot * (cold / hot).powf(share.clamp(0.0, 1.0));
        let timed = self.search.objective() == Objective::Makespan;
        // Where all scans are worth the same, one cooling runs through both stages.
        let since = self.value_since.filter(|_| self.graded).unwrap_or_default();
        let share = (progress - since) / (1.0 - since);
        let heat = match self.value_since {
            None => self.radians_per_step * cooled(TIME_HEAT, share),
            Some(_) => cooled(if timed { MAKESPAN_HEAT } else { ENERGY_HEAT }, share),
        };
        let (heat, worth_heat, impatience) = match self.value_since {
            _ if !self.graded => (heat, EVEN_WORTH_HEAT, PENALTY_GAIN),
            None => (self.radians_per_step * GRADED_HEAT, cooled(WORTH_HEAT, progress / (1.0 - VALUE_SHARE)), 0.0),
            Some(_) if timed && self.search.worth_is_proved() => (heat, WORTH_HEAT[1], PENALTY_GAIN),
            Some(_) => (heat, FROZEN, 0.0),
        };
        Weather { heat, worth_heat: worth_heat * self.typical_worth, impatience }
    }

    /// Turns to the value when no more worth can be had or the stint is ending, and then keeps up with other threads.
    fn follow_best(&mut self, progress: f64) {
        let (timed, ending) = (self.search.objective() == Objective::Makespan, progress > 1.0 - VALUE_SHARE);
        if self.value_since.is_none()
            && (ending || self.record.0 + self.problem.idle_worth >= self.search.worth_bound() - SAME_WORTH)
        {
            self.offer();
        }
        if self.value_since.is_some() && !timed {
            return;
        }
        let best = self.search.values();
        let theirs = (best.worth() - self.problem.idle_worth, best.makespan().get());
        let due = match &self.squeeze {
            Some(own) => {
                theirs.0 > self.record.0 + Search::WORTH_TIE
                    || theirs.1 < own.to_beat - BOUND_MARGIN && theirs.0 > self.record.0 - Search::WORTH_TIE
            }
            None => self.value_since.is_none() && (ending || self.search.worth_is_proved()),
        };
        if due {
            self.value_since.get_or_insert(progress);
            let best = self.problem.draft_of(&self.search.best_plan());
            if timed {
                self.squeeze_from(&best);
            } else {
                self.load(&best, self.problem.horizon);
                self.board().prices.fill(1.0);
            }
        }
    }

    /// After each move, since a record may last no longer than that.
    #[inline]
    fn watch_worth(&mut self) {
        let worth = self.mover.editor.board.worth;
        if let Some(squeeze) = self.squeeze.as_mut().filter(|_| worth >= self.record.0 - SAME_WORTH) {
            if squeeze.sweeps < QUICK {
                squeeze.stride = MAX_STRIDE.min(2.0 * squeeze.stride);
            }
            self.board().remember();
            let packed = self.problem.packed(self.mover.editor.board.remembered());
            offer(self.problem, self.search, &packed, "anneal");
            self.squeeze_from(&packed);
        } else if worth > self.record.0 + SAME_WORTH {
            (self.record, self.pending) = ((worth, f64::INFINITY), true);
            self.board().remember();
        }
    }

    /// Goes on from a plan, under a cap that it breaks.
    fn squeeze_from(&mut self, draft: &Draft) {
        let stride = self.squeeze.as_ref().map_or(MAX_STRIDE, |squeeze| squeeze.stride);
        let squeeze = Squeeze { to_beat: draft.makespan(), stride, sweeps: 0 };
        self.load(draft, squeeze.cap(self.search));
        // With no scan left to move, there is nothing to beat.
        self.record.0 += if squeeze.to_beat > 0.0 { 0.0 } else { self.typical_worth };
        self.squeeze = Some(squeeze);
    }

    /// Between two sweeps: sets the prices and the cap, and notes a record of energy.
    fn take_stock(&mut self) {
        self.mover.forget();
        let board = &mut self.mover.editor.board;
        if let Some(squeeze) = &mut self.squeeze {
            squeeze.sweeps += 1;
            if squeeze.sweeps.is_multiple_of(SLOW) {
                squeeze.stride =
                    (squeeze.stride / 2.0).max(SMALL_STRIDE * (SLOW as f64 / squeeze.sweeps as f64).sqrt());
                board.cap = board.cap.max(squeeze.cap(self.search));
            }
        }
        let energy = match self.value_since.map(|_| self.search.objective()) {
            Some(Objective::TotalEnergy) => board.turning.iter().sum(),
            Some(Objective::BottleneckEnergy) => self.pricer.price_bottleneck(board),
            _ => return self.pricer.price_time(board),
        };
        if board.worth >= self.record.0 - SAME_WORTH && energy < self.record.1 {
            (self.record.1, self.pending) = (energy, true);
            board.remember();
        }
    }

    fn offer(&mut self) {
        let behind = self.record.0 + self.problem.idle_worth < self.search.values().worth() - Search::WORTH_TIE;
        if std::mem::take(&mut self.pending) && !behind {
            let found = self.mover.editor.board.remembered();
            let packed = (self.search.objective() == Objective::Makespan).then(|| self.problem.packed(found));
            offer(self.problem, self.search, packed.as_ref().unwrap_or(found), "anneal");
        }
    }
}

impl Squeeze {
    fn cap(&self, search: &Search<'_>) -> f64 {
        let floor = search.lower_bound() + 2.0 * BOUND_MARGIN;
        (self.to_beat * (1.0 - self.stride)).max(floor).min(self.to_beat - BOUND_MARGIN)
    }
}
