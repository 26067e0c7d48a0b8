//! Any symmetric metric turn costs, as checked tables.
//!
//! The searches are tuned to degrees, so the tables are scaled until the widest turn is about an about-turn. The scale
//! is a power of two, which rounds nothing.

mod error;
mod least;
mod run;
mod table;

use std::sync::OnceLock;

use msc_model::shared::Turns;
use msc_model::{EdgeId, VertexId};

pub use self::error::MetricError;
pub use self::run::{MetricOutcome, MetricProgress};
use self::table::{MAX_COST, Table, is_cost};
use crate::costs::Costs;
use crate::solvers::MAX_PAIRS;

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

impl Turns for Metric {
    fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    fn ends(&self, e: EdgeId) -> [VertexId; 2] {
        self.edges[e.index()].map(|(v, _)| v)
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
}

impl Costs for Metric {
    fn edge_count(&self) -> usize {
        self.edges.len()
    }

    fn incident(&self, v: VertexId) -> &[EdgeId] {
        &self.vertices[v.index()].edges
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
