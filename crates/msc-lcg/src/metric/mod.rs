//! Any symmetric metric turn costs, as checked tables.
//!
//! The searches are tuned to degrees, so the tables are scaled until the widest turn is about an about-turn. The scale
//! is a power of two, which rounds nothing.

mod error;
mod least;
mod run;

use std::sync::OnceLock;

use msc_model::{EdgeId, VertexId};

pub use self::error::MetricError;
pub use self::run::{MetricOutcome, MetricProgress};
use crate::costs::Costs;
use crate::solvers::MAX_PAIRS;

/// What counts as rounding in the checks, as a share of the vertex's widest turn.
const ROUNDING: f64 = 1e-9;
/// The largest cost. Sums of such costs stay far from overflow.
const MAX_COST: f64 = 1e100;

/// A graph with turn costs of your own, in any unit, for the searches of [`Portfolio`](crate::Portfolio).
///
/// Each vertex has a clock, which advances by at least the cost of the turn from one of its edges to the next. For
/// makespan the two ends of an edge scan it at the same time; for the energies they only keep to one order of all
/// edges. The value is the latest end of a clock, or for total energy the sum of the ends.
///
/// Vertices and edges are numbered from zero. Several edges may join the same two vertices.
#[derive(Clone, Debug)]
pub struct Metric {
    /// Per edge: each end, and the edge's place among the edges there.
    edges: Vec<[(VertexId, usize); 2]>,
    vertices: Vec<Table>,
    /// What the costs are multiplied by for the searches.
    scale: f64,
    /// The most by which rounding in the costs can lift a bound above the optimum.
    slack: f64,
    least_energies: OnceLock<Vec<f64>>,
}

/// The costs of one vertex, in the caller's unit.
#[derive(Clone, Debug, Default)]
struct Table {
    edges: Vec<EdgeId>,
    /// Row by row, with zeros on the diagonal.
    turns: Vec<f64>,
    leads: Vec<f64>,
    lags: Vec<f64>,
}

impl Metric {
    /// Tabulates `turn(v, e, f)`, the cost for vertex `v` between its two different edges `e` and `f`.
    ///
    /// Costs must be finite, not negative, symmetric, and obey the triangle inequality; the last two up to a billionth
    /// of the vertex's widest turn. At most a million pairs of edges may meet.
    pub fn new(
        vertex_count: usize,
        edges: impl IntoIterator<Item = [usize; 2]>,
        mut turn: impl FnMut(usize, usize, usize) -> f64,
    ) -> Result<Self, MetricError> {
        if vertex_count > msc_model::Instance::MAX_SIZE {
            return Err(MetricError::TooManyVertices(vertex_count));
        }
        let vertices = vec![Table::default(); vertex_count];
        let mut metric = Self { edges: Vec::new(), vertices, scale: 1.0, slack: 0.0, least_energies: OnceLock::new() };
        let mut pairs = 0;
        for (edge, ends) in edges.into_iter().enumerate() {
            if ends[0] == ends[1] || ends.iter().any(|&v| v >= vertex_count) {
                return Err(MetricError::BadEdge { edge, ends, vertex_count });
            }
            let places = ends.map(|v| (VertexId::new(v), metric.vertices[v].edges.len()));
            ends.iter().for_each(|&v| metric.vertices[v].edges.push(EdgeId::new(edge)));
            metric.edges.push(places);
            pairs += (places[0].1 + places[1].1) as u64;
            if pairs > MAX_PAIRS {
                return Err(MetricError::TooManyPairs(MAX_PAIRS));
            }
        }
        for (vertex, table) in metric.vertices.iter_mut().enumerate() {
            table.fill(vertex, |e, f| turn(vertex, e, f))?;
            metric.slack += table.worst_shortcut(vertex)? * table.edges.len() as f64;
        }
        Ok(metric.rescaled())
    }

    /// Sets `[lead, lag] = margins(v, e)` for each edge `e` of each vertex `v`. Both are zero by default.
    ///
    /// The clock of `v` shows at least the lead when it scans `e`, and ends at least the lag later.
    pub fn with_margins(mut self, mut margins: impl FnMut(usize, usize) -> [f64; 2]) -> Result<Self, MetricError> {
        for (vertex, table) in self.vertices.iter_mut().enumerate() {
            for (place, edge) in table.edges.iter().map(|e| e.index()).enumerate() {
                let [lead, lag] = margins(vertex, edge);
                if let Some(cost) = [lead, lag].into_iter().find(|&cost| !is_cost(cost)) {
                    return Err(MetricError::BadMargin { vertex, edge, cost });
                }
                (table.leads[place], table.lags[place]) = (lead, lag);
            }
        }
        Ok(self.rescaled())
    }

    fn rescaled(self) -> Self {
        let turns = self.vertices.iter().flat_map(|table| &table.turns).copied();
        // Margins count a little, lest tiny turns scale them out of range.
        let margins = self.vertices.iter().flat_map(|table| table.leads.iter().chain(&table.lags));
        let widest = turns.chain(margins.map(|margin| margin / 1000.0)).fold(1.0 / MAX_COST, f64::max);
        Self { scale: 2.0_f64.powi((180.0 / widest).log2().round() as i32), least_energies: OnceLock::new(), ..self }
    }

    fn place(&self, v: VertexId, e: EdgeId) -> usize {
        let [first, second] = self.edges[e.index()];
        if first.0 == v { first.1 } else { second.1 }
    }
}

impl Table {
    fn fill(&mut self, vertex: usize, mut turn: impl FnMut(usize, usize) -> f64) -> Result<(), MetricError> {
        let degree = self.edges.len();
        (self.leads, self.lags) = (vec![0.0; degree], vec![0.0; degree]);
        for edges in self.edges.iter().flat_map(|e| self.edges.iter().map(|f| [e.index(), f.index()])) {
            let cost = if edges[0] == edges[1] { 0.0 } else { turn(edges[0], edges[1]) };
            if !is_cost(cost) {
                return Err(MetricError::BadTurn { vertex, edges, cost });
            }
            self.turns.push(cost);
        }
        let rounding = self.rounding();
        for (i, j) in (0..degree).flat_map(|i| (i + 1..degree).map(move |j| (i, j))) {
            let costs = [self.turns[i * degree + j], self.turns[j * degree + i]];
            if (costs[0] - costs[1]).abs() > rounding {
                return Err(MetricError::Asymmetric { vertex, edges: [i, j].map(|i| self.edges[i].index()), costs });
            }
            let cost = costs[0].min(costs[1]);
            (self.turns[i * degree + j], self.turns[j * degree + i]) = (cost, cost);
        }
        Ok(())
    }

    /// The most that a detour over a third edge saves, which must be no more than rounding.
    fn worst_shortcut(&self, vertex: usize) -> Result<f64, MetricError> {
        let (rounding, mut worst) = (self.rounding(), 0.0_f64);
        for (i, j) in (0..self.edges.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let (direct, detours) = (self.row(i)[j], self.row(i).iter().zip(self.row(j)).map(|(a, b)| a + b));
            for (via, detour) in detours.enumerate().filter(|&(_, detour)| detour < direct) {
                if direct - detour > rounding {
                    let edges = [i, via, j].map(|i| self.edges[i].index());
                    return Err(MetricError::Shortcut { vertex, edges, direct, detour });
                }
                worst = worst.max(direct - detour);
            }
        }
        Ok(worst)
    }

    fn rounding(&self) -> f64 {
        ROUNDING * self.turns.iter().copied().fold(0.0, f64::max)
    }

    fn row(&self, place: usize) -> &[f64] {
        &self.turns[place * self.edges.len()..][..self.edges.len()]
    }
}

impl Costs for Metric {
    fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    fn edge_count(&self) -> usize {
        self.edges.len()
    }

    fn ends(&self, e: EdgeId) -> [VertexId; 2] {
        self.edges[e.index()].map(|(v, _)| v)
    }

    fn incident(&self, v: VertexId) -> &[EdgeId] {
        &self.vertices[v.index()].edges
    }

    fn turn(&self, v: VertexId, e: EdgeId, f: EdgeId) -> f64 {
        self.scale * self.vertices[v.index()].row(self.place(v, e))[self.place(v, f)]
    }

    fn lead(&self, v: VertexId, e: EdgeId) -> f64 {
        self.scale * self.vertices[v.index()].leads[self.place(v, e)]
    }

    fn lag(&self, v: VertexId, e: EdgeId) -> f64 {
        self.scale * self.vertices[v.index()].lags[self.place(v, e)]
    }

    fn is_reversible(&self) -> bool {
        self.vertices.iter().all(|table| table.leads == table.lags)
    }

    fn least_energy(&self, v: VertexId) -> f64 {
        self.scale * self.least_energies.get_or_init(|| least::energies(&self.vertices))[v.index()]
    }

    /// The two that are furthest apart.
    fn outermost(&self, v: VertexId) -> Option<[EdgeId; 2]> {
        let Table { edges, turns, .. } = &self.vertices[v.index()];
        let cell = (0..turns.len()).max_by(|&a, &b| turns[a].total_cmp(&turns[b]))?;
        Some([edges[cell / edges.len()], edges[cell % edges.len()]])
    }
}

fn is_cost(cost: f64) -> bool {
    (0.0..=MAX_COST).contains(&cost)
}
