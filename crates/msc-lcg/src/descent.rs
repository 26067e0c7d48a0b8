//! From schedule to better schedule, in strides.
//!
//! An engine that is only asked to beat the best schedule creeps down in thousands of tiny steps. So after each
//! schedule a copy of it, the *probe*, tries for a whole stride at once. If the probe succeeds it takes over, and the
//! stride grows. If it is refuted, that is a lower bound. If it takes too long it is dropped, and the engine itself
//! goes on, which is also how the proof ends.
//!
//! A refuted probe takes its clauses with it. So the engine then works alone for a while, lest a row of probes repeat
//! the proof for ever so slightly higher caps.

use crate::engine::{Cut, Engine, Step};

/// For a cautious pace: the first stride, and the longest, as shares of the gap between cap and bound.
const FIRST_SHARE: f64 = 0.08;
const LONGEST_SHARE: f64 = 0.5;
/// A cautious probe may take this many times the work that recent schedules took.
const PATIENCE: f64 = 5.0;
/// No probe takes much more than this many dives from the root to a complete order.
const MOST_DIVES: u64 = 100;
/// On top of that a cautious one gets one in so many steps of the work so far, and a bold one all of them.
const WORK_SHARE: u64 = 16;
/// What the stride is multiplied by when a probe finds an order, is refuted, or runs out of work.
const AFTER_ORDER: f64 = 1.5;
const AFTER_REFUTATION: f64 = 0.5;
const AFTER_GIVING_UP: f64 = 0.4;
/// After a refutation, the engine works alone for this many times as long as that took.
const REST: u64 = 3;
/// No probe tries for fewer degrees than this.
const LEAST_STRIDE: f64 = 1e-3;
/// The weights of the past and of the latest schedule, in the running mean of their work.
const MEAN_WEIGHTS: [f64; 2] = [0.7, 0.3];

/// How a descent sizes its strides.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pace {
    /// Short strides that are soon given up, for where a refutation takes far longer than finding a schedule.
    Cautious,
    /// Strides of this share of the gap, as in a bisection, for where the two take about as long.
    Bold(f64),
}

pub(crate) struct Descent {
    engine: Engine,
    pace: Pace,
    /// The probe, and the work that it has left.
    probe: Option<(Engine, u64)>,
    /// The work at which the last probe was launched, and at which the next may be.
    launched: u64,
    rested: u64,
    stride: f64,
    bound: f64,
    /// The work since the last schedule, and a running mean of it.
    since: u64,
    usual: f64,
    work: u64,
    conflicts: u64,
}

impl Descent {
    /// A descent from the engine's cap. No order has a value below `bound`.
    pub(crate) fn new(engine: Engine, bound: f64, pace: Pace) -> Self {
        let share = if let Pace::Bold(share) = pace { share } else { FIRST_SHARE };
        let (stride, work) = ((engine.cap() - bound) * share, engine.work());
        Self {
            engine,
            pace,
            probe: None,
            launched: 0,
            rested: 0,
            stride,
            bound,
            since: 0,
            usual: 0.0,
            work,
            conflicts: 0,
        }
    }

    /// No order that beats the known ones has a value below this.
    pub(crate) fn bound(&self) -> f64 {
        self.bound
    }

    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    pub(crate) fn conflicts(&self) -> u64 {
        self.conflicts
    }

    /// Takes note of a lower bound that was found elsewhere.
    pub(crate) fn raise_bound(&mut self, bound: f64) {
        self.bound = self.bound.max(bound);
    }

    /// Takes note of an order of this value that was found elsewhere.
    pub(crate) fn adopt(&mut self, order: &[u32], value: f64) {
        self.probe.take_if(|(probe, _)| probe.cap() > value);
        for engine in self.engines() {
            engine.tighten(value);
            engine.guide(order);
        }
        if self.probe.is_none() && self.pace != Pace::Cautious {
            self.launch_probe();
        }
    }

    /// See [`Engine::add_cuts`].
    pub(crate) fn add_cuts(&mut self, cuts: &[Cut<f64>]) {
        self.engines().for_each(|engine| engine.add_cuts(cuts));
    }

    /// The engine that runs next.
    pub(crate) fn engine(&self) -> &Engine {
        self.probe.as_ref().map_or(&self.engine, |(probe, _)| probe)
    }

    /// Searches on for about this much work.
    pub(crate) fn run(&mut self, work: u64) -> Step {
        let (engine, work) = match &mut self.probe {
            Some((probe, left)) => (probe, work.min(*left)),
            None => (&mut self.engine, work),
        };
        let (before, conflicts) = (engine.work(), engine.conflicts());
        let step = engine.run(work);
        if step == Step::Exhausted {
            engine.conclude();
        }
        let spent = engine.work() - before;
        self.conflicts += engine.conflicts() - conflicts;
        self.work += spent;
        self.since += spent;
        match (step, self.probe.take()) {
            (Step::Found(order), probe) => {
                if let Some((probe, _)) = probe {
                    self.engine = probe;
                    self.stride *= AFTER_ORDER;
                }
                self.engine.guide(&order);
                let since = std::mem::take(&mut self.since) as f64;
                self.usual =
                    if self.usual == 0.0 { since } else { MEAN_WEIGHTS[0] * self.usual + MEAN_WEIGHTS[1] * since };
                self.launch_probe();
                Step::Found(order)
            }
            (Step::Exhausted, Some((probe, _))) => {
                self.bound = self.bound.max(probe.cap());
                self.rested = self.work + REST * (self.work - self.launched);
                if self.pace == Pace::Cautious {
                    self.stride *= AFTER_REFUTATION;
                }
                Step::Paused
            }
            (Step::Exhausted, None) => {
                self.bound = self.bound.max(self.engine.cap());
                Step::Exhausted
            }
            (Step::Paused, Some((probe, left))) => {
                if left > spent {
                    self.probe = Some((probe, left - spent));
                } else {
                    self.stride *= AFTER_GIVING_UP;
                }
                Step::Paused
            }
            (Step::Paused, None) => Step::Paused,
        }
    }

    fn engines(&mut self) -> impl Iterator<Item = &mut Engine> {
        std::iter::once(&mut self.engine).chain(self.probe.as_mut().map(|(probe, _)| probe))
    }

    fn launch_probe(&mut self) {
        let dives = MOST_DIVES * self.engine.size();
        let (share, work) = match self.pace {
            Pace::Bold(share) => (share, dives + self.work),
            // Strides pay while schedules come cheaply. Later, a patient probe would only do the proof twice.
            Pace::Cautious => (LONGEST_SHARE, (dives + self.work / WORK_SHARE).min((PATIENCE * self.usual) as u64)),
        };
        self.stride = self.stride.min((self.engine.cap() - self.bound) * share);
        if self.stride > LEAST_STRIDE && self.work >= self.rested {
            let mut probe = self.engine.clone();
            probe.tighten(self.engine.cap() - self.stride);
            (self.probe, self.launched) = (Some((probe, work + 1)), self.work);
        }
    }
}
