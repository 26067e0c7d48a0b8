//! An instance in whole ticks, as both peers get it, and the way back from their answers.
//!
//! Every angle is rounded down, so a bound in ticks holds for the true angles. A peer hands back only an order, which
//! is timed with the true angles and verified.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use aries_solver::core::INT_CST_MAX;
use msc_model::{Degrees, EdgeId, Instance, OPTIMALITY_GAP, Objective, Schedule, verify};
use serde::{Deserialize, Serialize};

use crate::run::Run;

/// Fine enough for a hundred turns to lose less than the optimality gap.
const TICKS_PER_DEGREE: f64 = 1e5;
/// The peers list every pair of adjacent edges.
const MAX_PAIRS: u64 = 200_000;

/// What a peer is asked. Every figure is in ticks.
#[derive(Serialize)]
pub struct Problem<'a> {
    pub objective: Objective,
    /// The vertices with two or more edges.
    pub stars: Vec<Star>,
    /// Where each edge stands in the order of the start schedule.
    pub positions: Vec<usize>,
    /// The bound from the Λ-cones.
    pub floor: i32,
    /// No less than the value of the start schedule.
    pub ceiling: i32,
    /// How close a bound must come to count as a proof: half the optimality gap, which leaves the rest for rounding.
    pub gap: i32,
    /// The star and the two of its edges whose order is fixed to break reversal: the widest pair, as in the start.
    pub fixed: Option<[usize; 3]>,
    #[serde(skip)]
    instance: &'a Instance,
    #[serde(skip)]
    scale: f64,
}

/// A vertex.
#[derive(Serialize)]
pub struct Star {
    /// Its edges, in the order of the start schedule.
    pub edges: Vec<usize>,
    /// The turn between any two of them.
    pub turns: Vec<Vec<i32>>,
    /// Its Λ.
    pub least: i32,
}

/// What a peer answers.
#[derive(Deserialize)]
pub struct Answer {
    /// A number per edge that sorts the edges into the best order found, if one was.
    pub keys: Option<Vec<i64>>,
    pub bound: i32,
    pub proved: bool,
    pub seconds: f64,
}

impl<'a> Problem<'a> {
    pub fn new(instance: &'a Instance, objective: Objective, start: &Schedule) -> Result<Self> {
        ensure!(!instance.has_initial_headings(), "the models of the peers have no initial headings");
        ensure!(instance.pair_count() <= MAX_PAIRS, "the peers take at most {MAX_PAIRS} pairs of adjacent edges");
        let value = verify(instance, start)?.get(objective).get();
        let scale = TICKS_PER_DEGREE.min(f64::from(INT_CST_MAX) / (value + 360.0));
        let ticks = |angle: Degrees| (angle.get() * scale) as i32;
        let mut positions = vec![0; instance.edge_count()];
        start.order().iter().enumerate().for_each(|(position, e)| positions[e.index()] = position);
        let star = |v| {
            let mut edges = instance.incident(v).to_vec();
            edges.sort_by_key(|e| positions[e.index()]);
            let turns = edges.iter().map(|&e| edges.iter().map(|&f| ticks(instance.turn(v, e, f))).collect()).collect();
            Star { edges: edges.iter().map(|e| e.index()).collect(), turns, least: ticks(instance.least_energy(v)) }
        };
        let stars: Vec<_> = instance.vertices().filter(|&v| instance.incident(v).len() > 1).map(star).collect();
        let pairs = stars.iter().enumerate().flat_map(|(s, star)| star.pairs().map(move |(i, j)| [s, i, j]));
        let fixed = pairs.max_by_key(|&[s, i, j]| stars[s].turns[i][j]);
        let (floor, ceiling) = (ticks(instance.lower_bound(objective)), (value * scale).ceil() as i32 + 1);
        let gap = ticks(OPTIMALITY_GAP / 2.0);
        Ok(Self { objective, stars, positions, floor, ceiling, gap, fixed, instance, scale })
    }

    /// Verifies an answer. Without an order of its own, a peer has that of the start.
    pub fn judge(&self, model: &'static str, answer: Answer, limit: Duration) -> Result<Run> {
        let keys = answer.keys.unwrap_or_else(|| self.positions.iter().map(|&position| position as i64).collect());
        let mut order: Vec<_> = (0..keys.len()).map(EdgeId::new).collect();
        order.sort_by_key(|e| keys[e.index()]);
        let values = || anyhow::Ok(verify(self.instance, &Schedule::from_order(self.instance, &order)?)?);
        let value = values().with_context(|| format!("the peer's {model} model gave no valid schedule"))?;
        let bound = Degrees::new(f64::from(answer.bound) / self.scale);
        Ok(Run::new(model, value.get(self.objective), bound, answer.proved.then_some(answer.seconds), limit))
    }
}

impl Star {
    /// Each two places among the edges, the earlier first.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..self.edges.len()).flat_map(|j| (0..j).map(move |i| (i, j)))
    }
}
