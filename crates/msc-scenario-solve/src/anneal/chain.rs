//! One thread's annealing of one problem, which is usually a stretch of a larger one.

use msc_scenario::Objective;
use rand::rngs::SmallRng;

use super::board::Board;
use super::climate::Climate;
use super::editor::Editor;
use super::moves::{Mover, VISIT};
use super::prices::Pricer;
use super::{LOAD_WORK, SAME_WORTH};
use crate::problem::{Draft, Problem};

/// The requests that are visited between two looks at the clock.
const BATCH: usize = 128;

pub(super) struct Chain<'a> {
    pub(super) mover: Mover<'a>,
    pricer: Pricer,
    climate: Climate,
    /// The next request to visit.
    next: usize,
}

/// What a plan is worth, and its value.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) worth: f64,
    pub(super) value: f64,
}

impl Mark {
    pub(super) fn beats(self, other: Self) -> bool {
        self.worth > other.worth + SAME_WORTH || self.worth >= other.worth - SAME_WORTH && self.value < other.value
    }
}

impl<'a> Chain<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, climate: Climate, rng: SmallRng) -> Self {
        let follows_paths = climate.objective.is_some_and(|it| it != Objective::Makespan);
        Self {
            mover: Mover::new(Editor::new(problem, follows_paths), climate.trades, rng),
            pricer: Pricer::new(problem),
            climate,
            next: 0,
        }
    }

    pub(super) fn board(&mut self) -> &mut Board<'a> {
        &mut self.mover.editor.board
    }

    /// Goes on from a plan. Its scans beyond the cap wait.
    pub(super) fn load(&mut self, draft: &Draft, cap: f64) -> bool {
        self.board().work += LOAD_WORK * draft.0.len() as u64;
        self.mover.editor.load(draft, cap)
    }

    pub(super) fn begins_sweep(&self) -> bool {
        self.next == 0
    }

    /// Between two sweeps: sets the prices, and marks the plan by the energy that is the aim, or else by its total.
    pub(super) fn take_stock(&mut self) -> Mark {
        self.mover.forget();
        let board = &mut self.mover.editor.board;
        let bottleneck = match self.climate.objective {
            Some(Objective::TotalEnergy) => None,
            Some(Objective::BottleneckEnergy) => Some(self.pricer.price_bottleneck(board)),
            _ => {
                self.pricer.price_time(board);
                None
            }
        };
        Mark { worth: board.worth, value: bottleneck.unwrap_or_else(|| board.turning.iter().sum()) }
    }

    /// Visits the next requests, calls `watch` after each move, and returns the work.
    #[inline]
    pub(super) fn visit(&mut self, progress: f64, mut watch: impl FnMut(&mut Self)) -> u64 {
        self.mover.weather = self.climate.weather(progress);
        let all = self.board().problem.requests.len();
        let batch = self.next..all.min(self.next + BATCH);
        self.next = if batch.end < all { batch.end } else { 0 };
        // A trade is dear, and brings in other requests than its own.
        let visit = &VISIT[..VISIT.len() - usize::from(self.climate.trades)];
        for request in batch {
            for &kind in visit {
                self.mover.make(kind, request);
                watch(self);
            }
        }
        std::mem::take(&mut self.board().work) + 1
    }

    /// Anneals from the loaded plan for as long as `spend` gives the stint's progress, and returns the best plan that it
    /// has seen and the last.
    pub(super) fn cool(&mut self, mut spend: impl FnMut(u64) -> Option<f64>) -> [(Draft, Mark); 2] {
        let (problem, mut work) = (self.board().problem, std::mem::take(&mut self.board().work));
        let enough = if self.climate.objective.is_none() { problem.most_worth() - SAME_WORTH } else { f64::INFINITY };
        let mut record = Mark { worth: f64::NEG_INFINITY, value: 0.0 };
        let last = loop {
            let progress = spend(work).filter(|_| record.worth < enough);
            let mark = (self.begins_sweep() || progress.is_none()).then(|| self.take_stock());
            if let Some(mark) = mark.filter(|mark| mark.beats(record)) {
                record = Mark { worth: mark.worth.max(record.worth), ..mark };
                self.board().remember();
            }
            let Some(progress) = progress else { break mark.unwrap_or(record) };
            // A record of worth may last no longer than a move.
            work = self.visit(progress, |chain| {
                if chain.board().worth > record.worth + SAME_WORTH {
                    record = Mark { worth: chain.board().worth, value: f64::INFINITY };
                    chain.board().remember();
                }
            });
        };
        let best = self.board().remembered().clone();
        self.board().remember();
        [(best, record), (self.board().remembered().clone(), last)]
    }
}
