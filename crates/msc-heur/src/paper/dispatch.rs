//! The greedy rule: scan next the edge that raises the objective least, and the first of a given order among equals.
//!
//! A scan changes the price of only the edges at its two ends, so the prices sit in a tournament tree over the given
//! order. An edge's price is the turning that it adds (total energy), the time at which it can be scanned (makespan),
//! or the larger energy of its ends afterwards (bottleneck). For the bottleneck, all prices up to the present value
//! are equally good, so the tree is asked for the first edge at or below a threshold.

use msc_model::{EdgeId, Objective, Search};

use crate::rays::{Rated, Ray, Rays};

/// How many edges are priced between two looks at the clock.
const POLL: usize = 50_000;

/// The greedy order. If the search stops on the way, the remaining edges follow as given.
///
/// It spends no work itself, so that a work limit cuts it short only if it was reached before.
pub(super) fn greedy(rays: &Rays<'_>, search: &Search<'_>, given: &[EdgeId]) -> Rated {
    let objective = search.objective();
    let mut states: Vec<(Ray, f32)> = rays.initial.iter().map(|&ray| (ray, 0.0)).collect();
    let clocks = |states: &[(Ray, f32)], e: EdgeId| {
        rays.ends[e.index()].map(|(v, ray)| states[v as usize].1 + rays.angle(states[v as usize].0, ray))
    };
    let price = |[a, b]: [f32; 2]| if objective == Objective::TotalEnergy { a + b } else { a.max(b) };
    let mut prices = Tournament::new(given.iter().map(|&e| price(clocks(&states, e))));
    let mut waiting = vec![Vec::new(); states.len()];
    for (rank, e) in given.iter().enumerate() {
        rays.ends[e.index()].iter().for_each(|&(v, _)| waiting[v as usize].push(rank));
    }

    let mut order = Vec::with_capacity(given.len());
    let (mut bottleneck, mut priced) = (0.0_f32, 0);
    while order.len() < given.len() {
        if priced > POLL {
            priced = 0;
            if search.should_stop() {
                order.extend((0..given.len()).filter(|&rank| prices.get(rank).is_finite()).map(|rank| given[rank]));
                break;
            }
        }
        let rank = if order.is_empty() { 0 } else { prices.first_within(prices.least().max(bottleneck)) };
        let e = given[rank];
        order.push(e);
        prices.set(rank, f32::INFINITY);
        let [a, b] = clocks(&states, e);
        let after = match objective {
            Objective::Makespan => [a.max(b); 2],
            Objective::TotalEnergy => [0.0; 2],
            _ => {
                bottleneck = bottleneck.max(a).max(b);
                [a, b]
            }
        };
        for ((v, ray), clock) in rays.ends[e.index()].into_iter().zip(after) {
            states[v as usize] = (ray, clock);
            waiting[v as usize].retain(|&other| other != rank);
            waiting[v as usize].iter().for_each(|&other| prices.set(other, price(clocks(&states, given[other]))));
            priced += waiting[v as usize].len() + 1;
        }
    }
    rays.rate(order, objective)
}

/// A complete binary tree in which each node holds the least price below it.
struct Tournament(Vec<f32>);

impl Tournament {
    fn new(prices: impl ExactSizeIterator<Item = f32>) -> Self {
        let leaves = prices.len().next_power_of_two();
        let mut nodes = vec![f32::INFINITY; 2 * leaves];
        nodes[leaves..].iter_mut().zip(prices).for_each(|(leaf, price)| *leaf = price);
        (1..leaves).rev().for_each(|node| nodes[node] = nodes[2 * node].min(nodes[2 * node + 1]));
        Self(nodes)
    }

    fn least(&self) -> f32 {
        self.0[1]
    }

    fn get(&self, rank: usize) -> f32 {
        self.0[self.0.len() / 2 + rank]
    }

    fn set(&mut self, rank: usize, mut price: f32) {
        let mut node = self.0.len() / 2 + rank;
        while node > 0 && self.0[node] != price {
            self.0[node] = price;
            price = price.min(self.0[node ^ 1]);
            node /= 2;
        }
    }

    /// The first rank whose price is at most `limit`, which is not below the least.
    fn first_within(&self, limit: f32) -> usize {
        let (leaves, mut node) = (self.0.len() / 2, 1);
        while node < leaves {
            node = 2 * node + usize::from(self.0[2 * node] > limit);
        }
        node - leaves
    }
}

#[cfg(test)]
mod tests {
    use msc_model::Options;
    use msc_testkit::{for_seeds, small_instance};

    use super::*;

    #[test]
    fn each_step_raises_the_objective_least() {
        for_seeds(100, |seed| {
            let instance = small_instance(seed, 15);
            let rays = Rays::new(&instance);
            for &objective in Objective::ALL {
                let options = Options::new(objective);
                let given: Vec<_> = instance.edges().rev().collect();
                let order = greedy(&rays, &Search::new(&instance, &options).unwrap(), &given).order;
                assert_eq!(order.first(), given.first());
                for step in 1..order.len() {
                    let value = |e| rays.rate([&order[..step], &[e]].concat(), objective).value;
                    assert!(order[step..].iter().all(|&e| value(order[step]) <= value(e) + 1e-3));
                }
            }
        });
    }
}
