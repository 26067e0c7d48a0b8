//! Dense groups of vertices, whose small problems give bounds for a large one.
//!
//! A bound rises above the vertices' least energies only where their sweeps get in each other's way, and that takes
//! cycles. So a group always grows by the vertex with the most edges into it.

use std::collections::BinaryHeap;

use msc_model::{EdgeId, VertexId};
use rand::RngExt;
use rand::rngs::SmallRng;
use rand::seq::SliceRandom;

use crate::Certifier;
use crate::costs::Costs;
use crate::host::Host;
use crate::problem::Problem;

/// About the most pairs in a [`core`].
const CORE_PAIRS: u64 = 30_000;

/// Splits the vertices into groups that have up to about `edges` edges inside each.
pub(super) fn partition(costs: &dyn Costs, edges: usize, rng: &mut SmallRng) -> Vec<Vec<VertexId>> {
    let mut seeds: Vec<_> = costs.vertices().collect();
    seeds.shuffle(rng);
    let mut growth = Growth::new(costs);
    let mut groups = Vec::new();
    for seed in seeds {
        let mut inside = 0;
        let fits = |_, links: usize| {
            inside += links;
            inside <= edges
        };
        groups.push(growth.grow(seed, fits, || rng.random()));
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// The problem that bounds are taken from: the whole instance, or a dense part of it if it is large.
pub(super) fn core(host: &dyn Host, certifier: Option<&Certifier>) -> Problem {
    let (costs, objective) = (host.costs(), host.objective());
    let problem = if costs.pair_count() <= CORE_PAIRS {
        Problem::whole(costs, objective)
    } else {
        Problem::of_edges(costs, objective, dense_part(costs, CORE_PAIRS))
    };
    problem.certified_by(certifier, costs)
}

/// The edges inside a dense group around the vertex that must turn most, with up to about `pairs` adjacent pairs.
fn dense_part(costs: &dyn Costs, pairs: u64) -> Vec<EdgeId> {
    let energy = |v: &VertexId| costs.least_energy(*v);
    let Some(seed) = costs.vertices().max_by(|u, v| energy(u).total_cmp(&energy(v))) else { return Vec::new() };
    let group = Growth::new(costs).grow(seed, |members, _| (members as u64) < pairs.isqrt(), || 0);
    // Members join in order, each with its edges to those before it, for as long as the pairs allow.
    let mut degrees = vec![None; costs.vertex_count()];
    let (mut edges, mut count) = (Vec::new(), 0);
    for v in group {
        let mut own = 0_u64;
        for &e in costs.incident(v) {
            if let Some(degree) = &mut degrees[costs.other_end(v, e).index()] {
                count += *degree + own;
                (*degree, own) = (*degree + 1, own + 1);
                edges.push(e);
            }
        }
        degrees[v.index()] = Some(own);
        if count > pairs {
            break;
        }
    }
    edges
}

/// Grows groups by always adding the free vertex with the most edges into the group.
struct Growth<'a> {
    costs: &'a dyn Costs,
    taken: Vec<bool>,
    /// Per vertex: the seed of the group that last counted its edges, and that count.
    links: Vec<(Option<VertexId>, usize)>,
}

impl<'a> Growth<'a> {
    fn new(costs: &'a dyn Costs) -> Self {
        Self { costs, taken: vec![false; costs.vertex_count()], links: vec![(None, 0); costs.vertex_count()] }
    }

    /// The group from `seed`, which grows while `fits` accepts its size and the next vertex's number of links.
    fn grow(
        &mut self,
        seed: VertexId,
        mut fits: impl FnMut(usize, usize) -> bool,
        mut tie: impl FnMut() -> u32,
    ) -> Vec<VertexId> {
        let mut group = Vec::new();
        let mut candidates = BinaryHeap::from([(0, 0, seed)]);
        while let Some((links, _, v)) = candidates.pop() {
            if self.taken[v.index()] {
                continue;
            }
            if !fits(group.len(), links) {
                break;
            }
            self.taken[v.index()] = true;
            group.push(v);
            for other in self.costs.incident(v).iter().map(|&e| self.costs.other_end(v, e)) {
                if !self.taken[other.index()] {
                    let (counted_for, count) = &mut self.links[other.index()];
                    *count = if counted_for.replace(seed) == Some(seed) { *count + 1 } else { 1 };
                    candidates.push((*count, tie(), other));
                }
            }
        }
        group
    }
}

#[cfg(test)]
mod tests {
    use msc_model::generate::{Celestial, Random};
    use msc_model::{Instance, Objective, Options, Search, Solver};
    use msc_testkit::union;

    use super::*;
    use crate::Lcg;
    use crate::workers::{Ascent, Climb, Effect, Ladder, Worker};

    #[test]
    fn the_dense_part_of_a_large_instance_gives_its_optimum_as_a_certified_bound() {
        // The edges along one ray bring many pairs and cost nothing, so the optimum is that of the core.
        let ray = Instance::new((0..=300).map(|x| [f64::from(x)]), (1..=300).map(|far| [0, far])).unwrap();
        let core = Celestial::new(9).edges(30).generate().unwrap();
        let instance = union(&[ray, core.clone()]);
        assert!(instance.pair_count() > CORE_PAIRS);
        for objective in [Objective::Makespan, Objective::BottleneckEnergy] {
            let (mut bytes, options) = (Vec::new(), Options::new(objective));
            let optimum = Lcg::new().solve(&core, &options).unwrap().value().get();
            assert!(instance.lower_bound(objective).get() < optimum - 1.0);
            let climb = |certifier: &Certifier| {
                let search = Search::new(&instance, &options)?;
                search.ensure_schedule();
                let ascent = (objective == Objective::Makespan).then(|| Ascent::new(&search, Some(certifier)));
                let mut worker: Box<dyn Worker> = match &ascent {
                    Some(ascent) => Box::new(Climb::new(ascent, u64::MAX)),
                    None => Box::new(Ladder::new(Some(certifier.clone()))),
                };
                while worker.run(&search).result != Effect::Retired {}
                drop(worker);
                drop(ascent);
                search.finish("bound")
            };
            let bound = crate::certify(&instance, objective, &mut bytes, climb).unwrap().0.lower_bound();
            assert!((optimum - 0.011..=optimum).contains(&bound.get()), "{bound} for {optimum}");
            assert!(msc_check::check(&instance, &bytes[..]).unwrap().bound() >= bound);
        }
    }

    #[test]
    fn a_dense_part_is_cut_off_at_about_its_pairs() {
        let instance = Random::new(60).probability(0.8).generate().unwrap();
        let part = instance.restricted_to(&dense_part(&instance, 5000)).unwrap();
        assert!((5000..6500).contains(&part.pair_count()), "{}", part.pair_count());
        assert!(part.edge_count() as f64 > 0.8 * (part.vertex_count() * (part.vertex_count() - 1) / 2) as f64);
    }
}
