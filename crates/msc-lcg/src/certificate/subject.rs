//! A problem as the checker sees it, and how much to take off its figures.
//!
//! The checker rounds each angle down by up to two of its units, so it can repeat an inference only if every figure
//! that angles must reach is lowered by as much. A head, a turn and a tail have at most twice as many angles as there
//! are edges on their way; that gives each vertex's *margin*. A cap on a sum is lowered by a little more than all its
//! vertices' margins. What is left of it after a cut, which was lowered likewise, then still covers the margins outside
//! the cut.

use std::sync::{Arc, Mutex, PoisonError};

use msc_model::{EdgeId, Objective, VertexId};

use super::format::{MAX_SPREAD, margin, units};
use super::{Bytes, Certifier, FactId, State};
use crate::costs::Costs;

/// Units for the rounding of a figure itself.
const ROUNDING: i64 = 4;

#[derive(Debug)]
pub(crate) struct Subject {
    pub(crate) certifier: Certifier,
    /// The problem's vertices and edges, as the record that opens it lists them.
    part: Bytes,
    vertices: Vec<VertexId>,
    margins: Vec<i64>,
    cap_margin: i64,
    /// Engines can only trade lemmas if their states are copies of one. These are the originals, by their symmetry arc.
    originals: Mutex<Vec<(Option<u32>, Arc<State>)>>,
}

impl Subject {
    /// `lists` has each vertex of the problem, in increasing order, with its edges there.
    pub(crate) fn new(certifier: &Certifier, costs: &dyn Costs, lists: &[(VertexId, Vec<EdgeId>)]) -> Self {
        let mut part = Bytes::default();
        part.number(lists.len() as u64);
        for (v, edges) in lists {
            part.number(certifier.vertex(*v).index() as u64).list(edges.iter().map(|&e| certifier.edge(e).index()));
        }
        let margins: Vec<_> = lists.iter().map(|&(v, _)| margin(costs.incident(v).len()) + ROUNDING).collect();
        let cap_margin = match certifier.stream.objective {
            Objective::TotalEnergy => margins.iter().map(|margin| margin + ROUNDING).sum(),
            _ => margin((lists.iter().map(|(_, edges)| edges.len()).sum::<usize>() / 2).max(MAX_SPREAD)) + ROUNDING,
        };
        let vertices = lists.iter().map(|&(v, _)| certifier.vertex(v)).collect();
        Self { certifier: certifier.clone(), part, vertices, margins, cap_margin, originals: Mutex::default() }
    }

    /// A state of its own, which shares lemmas with no other.
    pub(crate) fn open(&self, symmetry: Option<u32>) -> State {
        State::open(&self.certifier.stream, &self.part, symmetry)
    }

    /// The state that all engines with this symmetry arc copy.
    pub(crate) fn original(&self, symmetry: Option<u32>) -> Arc<State> {
        let mut originals = self.originals.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, state)) = originals.iter().find(|(arc, _)| *arc == symmetry) {
            return Arc::clone(state);
        }
        let state = Arc::new(self.open(symmetry));
        originals.push((symmetry, Arc::clone(&state)));
        state
    }

    /// Records that the state has a conflict, so that its cap is a bound.
    pub(crate) fn conclude(&self, state: &State) -> FactId {
        state.conclude(self.certifier.place, &self.vertices)
    }

    /// The checker's cap for a search that looks for values below this many degrees.
    pub(crate) fn cap(&self, degrees: f64) -> i64 {
        units(degrees, self.cap_margin)
    }

    /// The checker's threshold for an energy of this many degrees, at the problem's `index`th vertex.
    pub(crate) fn energy(&self, index: usize, degrees: f64) -> i64 {
        units(degrees, self.margins[index])
    }
}
