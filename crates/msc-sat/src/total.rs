//! The cap on a sum of energies.
//!
//! Each vertex has a clock for its energy, which begins at its floor, so a vertex that turns no more than it must
//! suffers no rounding. A totalizer (Bailleux and Boufkhad, 2003) adds these clocks up a balanced tree. When rounding lets
//! an order through, its true energies become new marks, and one clause forbids those marks together: that also cuts off
//! every other order in which the same vertices turn as far, by whatever known chain.

use crate::chains::Chains;
use crate::clock::Clock;
use crate::cnf::{Cnf, always};
use crate::network::Network;

pub(crate) struct Total {
    energies: Vec<Clock>,
    sum: Option<Clock>,
}

impl Total {
    pub(crate) fn new(
        cnf: &mut Cnf,
        network: &Network,
        clocks: &[Clock],
        present: &Chains<'_>,
        cap: f64,
        step: f64,
    ) -> Self {
        let (ceilings, values) = (network.ceilings(cap), present.group_values());
        let energy = |g: usize| Clock::new(cnf, network.groups[g].floor, ceilings[g], step, values[g]);
        let energies: Vec<_> = (0..values.len()).map(energy).collect();
        for (node, clock) in network.nodes.iter().zip(clocks) {
            clock.push(cnf, always(), node.tail, &energies[node.group], ceilings[node.group]);
        }

        let slack = cap - network.floor();
        let mut level: Vec<_> = energies.iter().cloned().zip(values).collect();
        while level.len() > 1 {
            let merge = |two: &[(Clock, f64)]| match two {
                [(a, x), (b, y)] => (add(cnf, a, b, slack, step, x + y), x + y),
                _ => two[0].clone(),
            };
            level = level.chunks(2).map(merge).collect();
        }
        Self { energies, sum: level.pop().map(|(sum, _)| sum) }
    }

    /// Lowers the cap from `was`.
    pub(crate) fn limit(&self, cnf: &mut Cnf, cap: f64, was: f64) {
        if let Some(sum) = &self.sum {
            sum.limit(cnf, always(), cap, was);
        }
    }

    /// Cuts off an order whose energies, which `longest` gives, sum to more than `cap`.
    pub(crate) fn refine(&mut self, cnf: &mut Cnf, longest: &Chains<'_>, cap: f64) {
        let mut excesses = Vec::new();
        let mut spare = -cap;
        for (group, (value, chain)) in longest.critical().into_iter().enumerate() {
            let clock = &mut self.energies[group];
            let mark = clock.mark(cnf, value);
            cnf.forbid(chain.into_iter().chain([!mark]));
            excesses.push((value - clock.marks()[0].0, value, group));
            spare += value;
        }
        // What the sum has to spare weakens the marks, the smallest excess first, as that may drop out altogether.
        spare -= 1e-6;
        excesses.sort_by(|a, b| a.0.total_cmp(&b.0));
        let weakest = |(_, value, group): (f64, f64, usize)| {
            let clock = &self.energies[group];
            let enough = clock.marks().iter().copied().find(|&(x, _)| x <= value && value - x <= spare);
            let (x, lit) = enough.unwrap_or_else(|| clock.rounded_down(value));
            spare -= value - x;
            lit
        };
        cnf.forbid(excesses.into_iter().map(weakest));
    }
}

/// A clock that is at least the sum of two on the same grid, which may rise at most `slack` above their first marks.
fn add(cnf: &mut Cnf, a: &Clock, b: &Clock, slack: f64, step: f64, present: f64) -> Clock {
    let least = a.marks()[0].0 + b.marks()[0].0;
    // Half a step more, so that rounding cannot lose the mark that the two last marks add up to.
    let reach = (a.marks().len() + b.marks().len()) as f64 * step - 1.5 * step;
    let sum = Clock::new(cnf, least, least + slack.min(reach), step, present);
    for (i, &(_, x)) in a.marks().iter().enumerate() {
        for (j, &(_, y)) in b.marks().iter().enumerate() {
            let Some(&(_, both)) = sum.marks().get(i + j) else {
                cnf.forbid([x, y]);
                break;
            };
            cnf.forbid([x, y, !both]);
        }
    }
    sum
}
