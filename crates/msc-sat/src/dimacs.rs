//! The first formula of a proof, as DIMACS CNF.

use msc_model::{EdgeId, Instance, Objective};

use crate::chains::Chains;
use crate::descent::PROOF_MARGIN;
use crate::encoding::Encoding;
use crate::grid::Grid;
use crate::network::Network;
use crate::precedence::Precedence;

/// The version of the comment lines.
const VERSION: u32 = 1;

/// The formula that asks for a better order than this one. Its comments say how to read a model.
pub(crate) fn export(instance: &Instance, objective: Objective, order: &[EdgeId], grid: Grid, solver: &str) -> String {
    let network = Network::new(instance, objective, order, 0..order.len());
    let present = Chains::longest(&Precedence::present(&network));
    let cap = present.value() - PROOF_MARGIN;
    let step = grid.step_for(&network, cap);
    let formula = Encoding::new(&network, &present, cap, step, || false).expect("nothing stops it").take_clauses();

    let mut text = format!(
        "c msc-cnf version {VERSION}\n\
         c solver {solver}\n\
         c instance {}\n\
         c objective {objective}\n\
         c cap {cap:.6}\n\
         c step {step:.6}\n\
         c Unsatisfiable proves that every schedule has a value above the cap.\n\
         c A model may exceed the cap with the true angles, or hold a cycle.\n\
         c A line \"before V E F\" says that variable V is true if edge E is scanned before edge F.\n",
        instance.fingerprint()
    );
    for (index, pair) in network.pairs.iter().enumerate() {
        let [earlier, later] = pair.edges.map(|position| network.edges[position]);
        text += &format!("c before {} {later} {earlier}\n", index + 1);
    }
    let mut bytes = text.into_bytes();
    varisat::dimacs::write_dimacs(&mut bytes, &formula).expect("a vector takes every write");
    String::from_utf8(bytes).expect("DIMACS is ASCII")
}
