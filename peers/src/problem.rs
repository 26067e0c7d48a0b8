//! An instance in whole ticks. Every angle is rounded down, so a bound in ticks holds for the true angles.

use anyhow::Result;
use aries_solver::core::INT_CST_MAX;
use msc_model::{Degrees, Instance, OPTIMALITY_GAP, Objective, Schedule, verify};

/// Fine enough for a thousand turns to lose less than the optimality gap. Large values get fewer, to fit 32 bits.
const TICKS_PER_DEGREE: f64 = 1e6;

/// What Aries is asked. Every figure is in ticks.
pub struct Problem {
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
    /// Ticks per degree.
    pub scale: f64,
}

/// A vertex.
pub struct Star {
    /// Its edges, in the order of the start schedule.
    pub edges: Vec<usize>,
    /// The turn between any two of them.
    pub turns: Vec<Vec<i32>>,
    /// Its Λ.
    pub least: i32,
}

impl Problem {
    pub fn new(instance: &Instance, objective: Objective, start: &Schedule) -> Result<Self> {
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
        Ok(Self { objective, stars, positions, floor, ceiling, gap, fixed, scale })
    }
}

impl Star {
    /// Each two places among the edges, the earlier first.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..self.edges.len()).flat_map(|j| (0..j).map(move |i| (i, j)))
    }
}
