//! What a stage of annealing aims at, and how hot it is as the stint goes on.

use msc_scenario::Objective;

use super::moves::Weather;
use super::tuning::*;
use crate::problem::Problem;

#[derive(Clone, Copy)]
pub(super) struct Climate {
    /// What is lowered while the worth is kept, or `None` while more worth is the aim.
    pub(super) objective: Option<Objective>,
    /// The progress of the stint at which the stage begins and ends.
    pub(super) during: [f64; 2],
    pub(super) worth_is_proved: bool,
    polish: bool,
    /// Whether a move may eject several scans for one, and is judged by the worth. That pays where scans differ in worth,
    /// or many cannot be served. Otherwise scans are only swapped, until the last few have found room.
    pub(super) trades: bool,
    typical_worth: f64,
    /// How far a terminal can turn in a typical step. Turning costs time in that proportion.
    radians_per_step: f64,
}

impl Climate {
    /// That of the first stage, which ends at this progress.
    pub(super) fn new(problem: &Problem<'_>, until: f64, served: usize, polish: bool) -> Self {
        let missing = problem.requests.len().saturating_sub(served) as f64;
        Self {
            objective: None,
            during: [0.0, until],
            worth_is_proved: false,
            polish,
            trades: problem.is_graded() || missing > FEW_WAITING + CROWDED * problem.requests.len() as f64,
            typical_worth: problem.typical_worth(),
            radians_per_step: problem.typical_step() / problem.typical_pace(),
        }
    }

    pub(super) fn weather(&self, progress: f64) -> Weather {
        // Without trades, one cooling runs through both stages.
        let [from, until] = if self.trades { self.during } else { [0.0, 1.0] };
        let cooled =
            |[hot, cold]: [f64; 2]| hot * (cold / hot).powf(((progress - from) / (until - from)).clamp(0.0, 1.0));
        let timed = self.objective == Some(Objective::Makespan);
        let heat = match self.objective {
            None => self.radians_per_step * cooled(TIME_HEAT),
            Some(_) => cooled(if timed { MAKESPAN_HEAT } else { ENERGY_HEAT }),
        };
        let (heat, worth_heat, impatience) = match self.objective {
            _ if self.polish => (POLISH * heat, FROZEN, 0.0),
            _ if !self.trades => (heat, EVEN_WORTH_HEAT, PENALTY_GAIN),
            None => (self.radians_per_step * GRADED_HEAT, cooled(WORTH_HEAT), 0.0),
            Some(_) if timed && self.worth_is_proved => (heat, WORTH_HEAT[1], PENALTY_GAIN),
            Some(_) => (heat, FROZEN, 0.0),
        };
        Weather { heat, worth_heat: worth_heat * self.typical_worth, impatience }
    }
}
