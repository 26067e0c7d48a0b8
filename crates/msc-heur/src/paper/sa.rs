//! The paper's simulated annealing.
//!
//! The paper gives the scheme and its authors' code the numbers. A random swap that improves the current order is
//! taken. Any other is taken with probability exp(-Δ/T), where Δ is how far it is above the chain's *best* value so far,
//! not its current one as in textbook annealing. That ties a chain to within a few T of its best.
//!
//! Chains share nothing, and each has its own part of a work limit, so the result does not depend on how many threads
//! run them.

use msc_model::{Search, SettingError, SolveError, Solver, SolverInfo};
use rand::RngExt;
use rand::rngs::SmallRng;
use rayon::prelude::*;

use super::swaps::Swaps;
use super::{IMPROVEMENT, greedy, pool, stream};
use crate::rays::{Rated, Rays};
use crate::settings;

const MAX_CHAINS: usize = 1024;

/// Independent chains of random swaps from Greedy's order or the warm start. A unit of work is one swap proposed.
#[derive(Clone, Debug)]
#[must_use]
pub struct Sa {
    chains: usize,
    temperature: f64,
    cooling: f64,
    reheat: f64,
    reheat_after: u64,
    patience: u64,
}

impl Sa {
    /// The authors' parameters, with a chain for each of the four cores that they used.
    pub fn new() -> Self {
        Self { chains: 4, temperature: 1000.0, cooling: 1.0, reheat: 400.0, reheat_after: 500, patience: 6000 }
    }

    /// Sets the number of chains, from 1 to 1024.
    pub fn with_chains(self, chains: usize) -> Self {
        Self { chains: chains.clamp(1, MAX_CHAINS), ..self }
    }

    /// Sets the first temperature, in degrees. No temperature is below 1.
    pub fn with_temperature(self, temperature: f64) -> Self {
        Self { temperature, ..self }
    }

    /// Sets how much the temperature falls with each proposal that does not improve.
    pub fn with_cooling(self, cooling: f64) -> Self {
        Self { cooling, ..self }
    }

    /// Raises the temperature by `amount` after every `steps` steps without a new best. Zero steps count as one.
    pub fn with_reheat(self, amount: f64, steps: u64) -> Self {
        Self { reheat: amount, reheat_after: steps.max(1), ..self }
    }

    /// Ends a chain after this many steps without a new best.
    pub fn with_patience(self, patience: u64) -> Self {
        Self { patience, ..self }
    }

    /// Runs one chain for at most `steps`, and returns its best order and the steps that it took.
    fn chain(&self, mut swaps: Swaps<'_>, search: &Search<'_>, steps: u64, rng: &mut SmallRng) -> (Rated, u64) {
        let edges = swaps.current.order.len();
        let mut best = swaps.current.clone();
        let (mut temperature, mut stale, mut step) = (self.temperature.max(1.0), 0, 0);
        while step < steps && stale < self.patience && !(step % 8 == 0 && search.should_stop()) {
            let (a, b) = (rng.random_range(0..edges), rng.random_range(0..edges - 1));
            let (i, j) = if b < a { (b, a) } else { (a, b + 1) };
            let value = swaps.value_after(i, j);
            let improves = value < swaps.current.value - IMPROVEMENT;
            if !improves {
                temperature = (temperature - self.cooling).max(1.0);
            }
            if improves || rng.random::<f64>() < libm::exp((best.value - value) / temperature) {
                swaps.swap(i, j);
            }
            (step, stale) = (step + 1, stale + 1);
            if swaps.current.value < best.value - IMPROVEMENT {
                best.clone_from(&swaps.current);
                stale = 0;
            } else if stale % self.reheat_after == 0 {
                temperature = (temperature + self.reheat).max(1.0);
            }
        }
        (best, step)
    }
}

impl Default for Sa {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver for Sa {
    fn info(&self) -> SolverInfo {
        SolverInfo::new("sa", "the paper's simulated annealing on swaps of two edges").with_settings(&[
            ("chains", "the number of independent chains (default 4)"),
            ("temperature", "the first temperature (default 1000)"),
            ("cooling", "what a proposal that does not improve takes off the temperature (default 1)"),
            ("reheat", "what a reheating adds to the temperature (default 400)"),
            ("reheat-after", "the steps without a new best between reheatings (default 500)"),
            ("patience", "the steps without a new best that end a chain (default 6000)"),
        ])
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        let rays = Rays::new(search.instance());
        let start = greedy::start(&rays, search);
        if start.order.len() < 2 || search.should_stop() {
            return Ok(());
        }
        let swaps = Swaps::new(&rays, search.objective(), start);
        let (chains, work) = (self.chains as u64, search.work_left().unwrap_or(u64::MAX));
        let run = |chain: u64| {
            let steps = work / chains + u64::from(chain < work % chains);
            (!search.should_stop()).then(|| self.chain(swaps.clone(), search, steps, &mut stream(search, chain + 1)))
        };
        // The earlier chain wins a tie.
        let better = |a: (Rated, u64), b: (Rated, u64)| (if b.0.value < a.0.value { b.0 } else { a.0 }, a.1 + b.1);
        let found = pool(search, "sa", self.chains)?
            .install(|| (0..chains).into_par_iter().filter_map(run).reduce_with(better));
        if let Some((best, steps)) = found {
            best.offer(search, "sa");
            search.spend(steps);
        }
        Ok(())
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), SettingError> {
        match name {
            "chains" => self.chains = settings::count(name, value, 1, MAX_CHAINS as u64)?,
            "temperature" => self.temperature = settings::amount(name, value)?,
            "cooling" => self.cooling = settings::amount(name, value)?,
            "reheat" => self.reheat = settings::amount(name, value)?,
            "reheat-after" => self.reheat_after = settings::count(name, value, 1, u64::MAX)?,
            "patience" => self.patience = settings::count(name, value, 0, u64::MAX)?,
            _ => return Err(SettingError::unknown(&self.info(), name)),
        }
        Ok(())
    }
}
