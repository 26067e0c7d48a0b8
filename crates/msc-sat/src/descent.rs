//! The loop that turns the grid's relaxation into an exact method.
//!
//! Cap the objective just below the best value and solve. A model is an order of the edges, which is timed with the true
//! angles; if it is better, the cap falls. Either way it now exceeds the cap and is cut off, so no order comes twice. When
//! no model is left, the cap is a lower bound. Without refinement, a model that is no better lowers the cap by a step.

use msc_model::{Degrees, EdgeId, OPTIMALITY_GAP, Search, SolveError};

use crate::chains::Chains;
use crate::encoding::Encoding;
use crate::engine::{Answer, Engine};
use crate::grid::Grid;
use crate::network::Network;
use crate::precedence::Precedence;

/// How far the cap of a proof lies below the best value.
pub(crate) const PROOF_MARGIN: f64 = OPTIMALITY_GAP.get() / 2.0;

pub(crate) struct Descent<'a> {
    pub(crate) search: &'a Search<'a>,
    pub(crate) grid: Grid,
    /// How much better than the best order the next one has to be.
    pub(crate) margin: f64,
    /// The most work to spend.
    pub(crate) work: u64,
}

/// Descends on the whole instance, from the best schedule so far. Unless it is stopped, it ends with a lower bound.
pub(crate) fn prove(search: &Search<'_>, grid: Grid, source: &'static str) -> Result<Option<Degrees>, SolveError> {
    let order = search.ensure_schedule().order();
    if search.should_stop() {
        return Ok(None);
    }
    let network = Network::new(search.instance(), search.objective(), &order, 0..order.len());
    let descent = Descent { search, grid, margin: PROOF_MARGIN, work: u64::MAX };
    let bound = descent.run(&network, |order| {
        search.offer(&order, source);
    })?;
    Ok(bound.map(Degrees::new))
}

impl Descent<'_> {
    /// Hands each better order of the network's edges to `found`. Unless it is stopped, it ends with a lower bound.
    pub(crate) fn run(&self, network: &Network, mut found: impl FnMut(Vec<EdgeId>)) -> Result<Option<f64>, SolveError> {
        let present = Chains::longest(&Precedence::present(network));
        let mut best = present.value();
        if best - self.margin < network.floor() {
            return Ok(Some(network.floor()));
        }
        let step = self.grid.step_for(network, best - self.margin);
        if step > self.grid.step {
            self.search.count("widened_grids", 1);
        }
        let Some(mut encoding) =
            Encoding::new(network, &present, best - self.margin, step, || self.search.should_stop())
        else {
            return Ok(None);
        };
        let mut engine = Engine::new(self.search, network.pairs.len(), self.work);
        loop {
            let choices = match engine.solve(encoding.take_clauses())? {
                Answer::Model(choices) => choices,
                Answer::Unsatisfiable => return Ok(Some(encoding.cap())),
                Answer::Stopped => return Ok(None),
            };
            self.search.count("models", 1);
            let precedence = match Precedence::new(network, &choices) {
                Ok(precedence) => precedence,
                Err(cycles) => {
                    self.search.count("cyclic_models", 1);
                    cycles.into_iter().for_each(|cycle| encoding.forbid(cycle));
                    continue;
                }
            };
            let longest = Chains::longest(&precedence);
            let value = longest.value();
            let is_spurious = value > encoding.cap();
            if value < best {
                best = value;
                found(precedence.order.iter().map(|&position| network.edges[position]).collect());
                encoding.tighten(best - self.margin);
            }
            if self.grid.refine {
                encoding.refine(&precedence, &longest);
            } else if is_spurious {
                encoding.tighten(encoding.cap() - step);
            }
        }
    }
}
