//! One solver's verified result, and the check that results do not contradict one another.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use msc_model::{Degrees, Instance, Options, Solver, Status, verify};

/// How far a bound may exceed a schedule's value: floating-point rounding only.
const BOUND_SLACK: Degrees = Degrees::new(1e-4);
/// How far a proved value may lie above another schedule's: the optimality gap, and the peers' rounding to ticks.
const PROOF_SLACK: Degrees = Degrees::new(0.01);

pub struct Run {
    /// `msc`, or the peer's model.
    pub name: &'static str,
    /// The value of a schedule that has passed the verifier.
    pub value: Degrees,
    pub bound: Degrees,
    pub proved: bool,
    /// The time to the proof, or without one the time limit.
    pub seconds: f64,
}

impl Run {
    /// `proof` is the time that the proof took, if there is one.
    pub fn new(name: &'static str, value: Degrees, bound: Degrees, proof: Option<f64>, limit: Duration) -> Self {
        Self { name, value, bound, proved: proof.is_some(), seconds: proof.unwrap_or(limit.as_secs_f64()) }
    }

    /// Times the whole call of an msc solver.
    pub fn of_msc(solver: &dyn Solver, instance: &Instance, options: &Options, limit: Duration) -> Result<Self> {
        let began = Instant::now();
        let outcome = solver.solve(instance, options)?;
        let proof = (outcome.status() == Status::Optimal).then_some(began.elapsed().as_secs_f64());
        let value = verify(instance, outcome.schedule())?.get(options.objective());
        Ok(Self::new("msc", value, outcome.lower_bound(), proof, limit))
    }
}

/// Fails if any run's bound or proof is refuted by any run's schedule.
pub fn check_agreement(runs: &[&Run]) -> Result<()> {
    for (claim, witness) in runs.iter().flat_map(|claim| runs.iter().map(move |witness| (claim, witness))) {
        let but = format!("but {} has a schedule of {:.4}", witness.name, witness.value);
        ensure!(claim.bound <= witness.value + BOUND_SLACK, "{} has the bound {:.4}, {but}", claim.name, claim.bound);
        let refuted = claim.proved && claim.value > witness.value + PROOF_SLACK;
        ensure!(!refuted, "{} calls {:.4} optimal, {but}", claim.name, claim.value);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(value: f64, bound: f64, proved: bool) -> Run {
        Run { name: "run", value: Degrees::new(value), bound: Degrees::new(bound), proved, seconds: 1.0 }
    }

    #[test]
    fn proofs_and_bounds_must_agree_with_every_schedule() {
        let proof = run(100.0, 99.9995, true);
        assert!(check_agreement(&[&proof, &run(100.0004, 99.9998, true), &run(120.0, 90.0, false)]).is_ok());
        assert!(check_agreement(&[&proof, &run(101.0, 90.0, true)]).is_err());
        assert!(check_agreement(&[&proof, &run(99.0, 90.0, false)]).is_err());
        assert!(check_agreement(&[&proof, &run(120.0, 100.5, false)]).is_err());
    }
}
