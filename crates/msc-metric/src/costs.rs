//! A graph and its turn costs, as they were given.

use std::collections::BTreeMap;

use msc_lcg::{Metric, MetricError};
use msc_model::{Instance, JsonError};
use sha2::{Digest, Sha256};

/// A graph, what each of its turns costs, and perhaps margins. The costs at each vertex are a metric.
#[derive(Clone, Debug)]
pub struct Costs {
    pub(crate) name: String,
    pub(crate) edges: Vec<[usize; 2]>,
    /// By vertex, lower edge and higher edge.
    pub(crate) turns: BTreeMap<[usize; 3], f64>,
    /// By vertex and edge: the lead and the lag, unless both are zero.
    pub(crate) margins: BTreeMap<[usize; 2], [f64; 2]>,
    pub(crate) metric: Metric,
}

/// Why costs are refused, or a search on them gave no outcome.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant and fields")]
pub enum CostsError {
    #[error(transparent)]
    Json(#[from] JsonError),
    #[error(transparent)]
    Metric(#[from] MetricError),
    #[error("{list}[{row}]: {cause}")]
    #[non_exhaustive]
    Row { list: &'static str, row: usize, cause: String },
    #[error("turns: vertex {vertex} has no cost between its edges {edges:?}; every pair of edges that meet needs one")]
    #[non_exhaustive]
    Missing { vertex: usize, edges: [usize; 2] },
}

impl Costs {
    /// The most pairs of edges that may meet, and the most vertices. Later releases may raise it.
    pub const MAX_SIZE: usize = 1_000_000;

    /// The angles of an instance, with the turns from its initial headings as leads.
    pub fn of_instance(instance: &Instance) -> Result<Self, CostsError> {
        if instance.pair_count() > Self::MAX_SIZE as u64 {
            return Err(MetricError::TooManyPairs(Self::MAX_SIZE as u64).into());
        }
        let (mut turns, mut margins) = (BTreeMap::new(), BTreeMap::new());
        for v in instance.vertices() {
            for (place, &e) in instance.incident(v).iter().enumerate() {
                margins.insert([v.index(), e.index()], [instance.first_turn(v, e).get(), 0.0]);
                for &f in &instance.incident(v)[..place] {
                    turns.insert([v.index(), f.index(), e.index()], instance.turn(v, f, e).get());
                }
            }
        }
        let edges = instance.edges().map(|e| instance.ends(e).map(|v| v.index())).collect();
        Self::new(instance.name().to_owned(), edges, &turns, margins)
    }

    /// `given` has each turn, by vertex and edges, in one direction or both.
    pub(crate) fn new(
        name: String,
        edges: Vec<[usize; 2]>,
        given: &BTreeMap<[usize; 3], f64>,
        mut margins: BTreeMap<[usize; 2], [f64; 2]>,
    ) -> Result<Self, CostsError> {
        let (mut turns, mut missing) = (BTreeMap::new(), None);
        let metric = Metric::new(vertex_count(&edges), edges.iter().copied(), |v, e, f| {
            let Some(&cost) = given.get(&[v, e, f]).or_else(|| given.get(&[v, f, e])) else {
                missing = Some(CostsError::Missing { vertex: v, edges: [e, f] });
                return f64::NAN;
            };
            // The two directions may differ by rounding, and then the search takes the lower too.
            turns.entry([v, e.min(f), e.max(f)]).and_modify(|other| *other = cost.min(*other)).or_insert(cost);
            cost
        });
        let metric = metric.map_err(|error| missing.unwrap_or(error.into()))?;
        margins.retain(|_, margin| *margin != [0.0; 2]);
        let metric = metric.with_margins(|v, e| margins.get(&[v, e]).copied().unwrap_or_default())?;
        Ok(Self { name, edges, turns, margins, metric })
    }

    /// The name, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// One more than the highest vertex of any edge.
    pub fn vertex_count(&self) -> usize {
        vertex_count(&self.edges)
    }

    /// The two ends of each edge.
    pub fn edges(&self) -> &[[usize; 2]] {
        &self.edges
    }

    /// The number of pairs of edges that meet, once for each vertex at which they do.
    pub fn pair_count(&self) -> usize {
        self.turns.len()
    }

    /// 32 hexadecimal digits that identify the edges, turns and margins, on any platform and in any release.
    pub fn fingerprint(&self) -> String {
        let mut hash = Sha256::new();
        let counts = [self.edges.len(), self.turns.len(), self.margins.len()];
        let indices = counts.iter().chain(self.edges.as_flattened()).chain(self.margins.keys().flatten());
        indices.for_each(|&index| hash.update((index as u64).to_le_bytes()));
        // Adding zero turns -0.0 into 0.0.
        let costs = self.turns.values().chain(self.margins.values().flatten());
        costs.for_each(|cost| hash.update((cost + 0.0).to_le_bytes()));
        hash.finalize()[..16].iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

fn vertex_count(edges: &[[usize; 2]]) -> usize {
    edges.as_flattened().iter().max().map_or(0, |highest| highest + 1)
}
