//! The paper's genetic algorithm.
//!
//! An individual is a fraction per edge, held as 32 bits, and its order is that of the fractions, by edge index among
//! equals. Parents are drawn in proportion to the inverse of their values. Each individual has its own random stream,
//! and a generation's size is cut to the work limit before it is bred, so the thread count changes nothing.

use msc_model::{Search, SettingError, SolveError, Solver, SolverInfo};
use rand::RngExt;
use rand::rngs::SmallRng;
use rayon::prelude::*;

use super::dispatch::greedy;
use super::greedy::randomised;
use super::{IMPROVEMENT, pool, stream};
use crate::rays::{Rated, Rays, by_key};
use crate::settings::{self, clamp_share};

const MAX_POPULATION: usize = 1_000_000;
/// The most fractions in a generation. Two generations of this size take 800 MB.
const MAX_GENES: usize = 100_000_000;

/// Random keys with elitism, uniform crossover and mutation by Greedy. A unit of work is one individual.
#[derive(Clone, Debug)]
#[must_use]
pub struct Ga {
    population: usize,
    elite: f64,
    mutation: f64,
    greedy_mutation: f64,
    gene_mutation: f64,
    generations: u64,
    patience: u64,
}

struct Individual {
    genes: Vec<u32>,
    value: f64,
}

impl Ga {
    /// The paper's parameters.
    pub fn new() -> Self {
        Self {
            population: 200,
            elite: 0.1,
            mutation: 0.03,
            greedy_mutation: 0.6,
            gene_mutation: 0.03,
            generations: 300,
            patience: 60,
        }
    }

    /// Sets the size of a generation, from 2 to a million.
    pub fn with_population(self, population: usize) -> Self {
        Self { population: population.clamp(2, MAX_POPULATION), ..self }
    }

    /// Sets the share of a generation, its best, that lives on unchanged.
    pub fn with_elite(self, share: f64) -> Self {
        Self { elite: clamp_share(share), ..self }
    }

    /// Sets the probability that a child mutates.
    pub fn with_mutation(self, probability: f64) -> Self {
        Self { mutation: clamp_share(probability), ..self }
    }

    /// Sets the probability that a mutation is a run of Greedy from the child's order.
    pub fn with_greedy_mutation(self, probability: f64) -> Self {
        Self { greedy_mutation: clamp_share(probability), ..self }
    }

    /// Sets the probability with which any other mutation draws each edge's fraction again.
    pub fn with_gene_mutation(self, probability: f64) -> Self {
        Self { gene_mutation: clamp_share(probability), ..self }
    }

    /// Sets the most generations after the first.
    pub fn with_generations(self, generations: u64) -> Self {
        Self { generations, ..self }
    }

    /// Ends the run after this many generations without a new best.
    pub fn with_patience(self, patience: u64) -> Self {
        Self { patience, ..self }
    }

    /// A child of two parents. `wheel` holds the running sums of the parents' fitness.
    fn child(
        &self,
        rays: &Rays<'_>,
        search: &Search<'_>,
        parents: &[Individual],
        wheel: &[f64],
        rng: &mut SmallRng,
    ) -> Individual {
        let [mother, father] = [(); 2].map(|()| {
            let spin = rng.random::<f64>() * wheel[wheel.len() - 1];
            &parents[wheel.partition_point(|&sum| sum < spin)].genes
        });
        let mut genes: Vec<u32> = mother.iter().zip(father).map(|(&a, &b)| if rng.random() { a } else { b }).collect();
        if rng.random_bool(self.mutation) {
            if rng.random_bool(self.greedy_mutation) {
                return Individual::encode(&greedy(rays, search, &by_key(&genes)), rng);
            }
            for gene in &mut genes {
                *gene = if rng.random_bool(self.gene_mutation) { rng.random() } else { *gene };
            }
        }
        Individual { value: rays.rate(by_key(&genes), search.objective()).value, genes }
    }
}

impl Default for Ga {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver for Ga {
    fn info(&self) -> SolverInfo {
        SolverInfo::new("ga", "the paper's genetic algorithm on random keys")
            .with_limits("population times edges above 100 million")
            .with_settings(&[
                ("population", "the size of a generation (default 200)"),
                ("elite", "the share of a generation that lives on (default 0.1)"),
                ("mutation", "the probability that a child mutates (default 0.03)"),
                ("greedy-mutation", "the probability that a mutation runs Greedy (default 0.6)"),
                ("gene-mutation", "the probability that any other mutation changes an edge (default 0.03)"),
                ("generations", "the most generations (default 300)"),
                ("patience", "the generations without a new best that end the run (default 60)"),
            ])
    }

    fn search(&self, search: &Search<'_>) -> Result<(), SolveError> {
        let (size, edges) = (self.population, search.instance().edge_count());
        if size.saturating_mul(edges) > MAX_GENES {
            let reason = format!(
                "a population of {size} on {edges} edges has more than {MAX_GENES} keys; \
                 lower the setting population, or use auto or anneal"
            );
            return Err(SolveError::refused("ga", reason));
        }
        let (rays, pool) = (Rays::new(search.instance()), pool(search, "ga", size)?);
        let mut born = 0;
        let mut breed = |count: usize, make: &(dyn Fn(&mut SmallRng) -> Individual + Sync)| {
            let count = search.work_left().unwrap_or(u64::MAX).min(count as u64);
            let make = |number| (!search.should_stop()).then(|| make(&mut stream(search, number)));
            let brood: Vec<_> = pool.install(|| (born..born + count).into_par_iter().filter_map(make).collect());
            born += count;
            search.spend(brood.len() as u64);
            brood
        };

        let given = search.best().map(|best| rays.rate(best.order(), search.objective()));
        let mut population =
            Vec::from_iter(given.map(|given| Individual::encode(&given, &mut stream(search, u64::MAX))));
        population
            .extend(breed(size - population.len(), &|rng| Individual::encode(&randomised(&rays, search, rng), rng)));
        let elite = (self.elite * size as f64).round() as usize;
        let (mut best, mut stale) = (f64::INFINITY, 0);
        for generation in 0.. {
            population.sort_by(|a, b| a.value.total_cmp(&b.value));
            stale += 1;
            if let Some(leader) = population.first().filter(|leader| leader.value < best - IMPROVEMENT) {
                (best, stale) = (leader.value, 0);
                search.offer(&by_key(&leader.genes), "ga");
            }
            if generation == self.generations || stale >= self.patience || search.should_stop() {
                search.count("generations", generation);
                break;
            }
            let running_sum = |sum: &mut f64, parent: &Individual| {
                *sum += 1.0 / parent.value.max(IMPROVEMENT);
                Some(*sum)
            };
            let wheel: Vec<_> = population.iter().scan(0.0, running_sum).collect();
            let children = breed(size - elite, &|rng| self.child(&rays, search, &population, &wheel, rng));
            population.truncate(elite);
            population.extend(children);
        }
        Ok(())
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), SettingError> {
        match name {
            "population" => self.population = settings::count(name, value, 2, MAX_POPULATION as u64)?,
            "elite" => self.elite = settings::share(name, value)?,
            "mutation" => self.mutation = settings::share(name, value)?,
            "greedy-mutation" => self.greedy_mutation = settings::share(name, value)?,
            "gene-mutation" => self.gene_mutation = settings::share(name, value)?,
            "generations" => self.generations = settings::count(name, value, 0, u64::MAX)?,
            "patience" => self.patience = settings::count(name, value, 0, u64::MAX)?,
            _ => return Err(SettingError::unknown(&self.info(), name)),
        }
        Ok(())
    }
}

impl Individual {
    /// Gives the edge at each rank a random fraction from that rank's share of the unit interval.
    fn encode(found: &Rated, rng: &mut SmallRng) -> Self {
        let mut genes = vec![0; found.order.len()];
        let width = u32::MAX / genes.len().max(1) as u32;
        for (rank, e) in (0..).zip(&found.order) {
            genes[e.index()] = rank * width + rng.random_range(0..width);
        }
        Self { genes, value: found.value }
    }
}
