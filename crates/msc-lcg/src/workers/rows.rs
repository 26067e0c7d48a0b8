//! Lower bounds for makespan from *rows*: vertices that are all joined to one another, and lie nearly in a line.
//!
//! Say that each vertex of a row needs at least δ to turn between any earlier member and any later one. Cut the time
//! into `m` spans shorter than δ. Within a span a vertex then scans only forwards or only backwards, so give it one bit
//! per span. Two members differ in the span in which they scan each other, so there are at most 2^`m` members. A row of
//! more than that takes at least `m` δ. Nine points along a slight arc, for instance, take nearly 3 × 180°.
//!
//! This is the paper's argument from the chromatic number, on a subgraph that suits it. A tree search would have to try
//! every way of handing out the bits, which is beyond it from 17 members on. Certificates have no rule for counting, so
//! a search that writes one goes without these bounds.

use std::collections::HashMap;
use std::iter::StepBy;
use std::ops::Range;

use msc_model::{EdgeId, VertexId};

use super::{Effect, Slice, Worker};
use crate::costs::Costs;
use crate::host::Host;

/// A shorter row gives no more than one vertex does.
const SHORTEST: usize = 5;
/// Measuring a row takes the cube of its length.
const LONGEST: usize = 129;
/// The degrees that a bound gives up for the rounding of its turns.
const ROUNDING: f64 = 1e-9;

/// Grows a row from each vertex in turn.
pub(crate) struct Rows {
    seeds: StepBy<Range<usize>>,
}

/// A member of a row, or a vertex that could be the next.
struct Member {
    vertex: VertexId,
    /// Its edge to each earlier member.
    edges: Vec<EdgeId>,
    /// The least of the turns towards it that have been looked at.
    turn: f64,
}

impl Rows {
    /// The share of one of several threads.
    pub(crate) fn new(costs: &dyn Costs, thread: usize, threads: usize) -> Self {
        Self { seeds: (thread..costs.vertex_count()).step_by(threads) }
    }
}

impl Worker for Rows {
    fn run(&mut self, host: &dyn Host) -> Slice {
        let Some(seed) = self.seeds.next() else { return Slice { work: 0, result: Effect::Retired } };
        let (costs, mut bound, mut work) = (host.costs(), host.lower_bound(), 0);
        let (row, before) = (grow(costs, VertexId::new(seed), bound, &mut work), bound);
        for spans in (SHORTEST.ilog2()..=LONGEST.ilog2()).rev() {
            let Some(row) = row.get(..(1 << spans) + 1) else { continue };
            let promise = row.iter().map(|member| member.turn).fold(f64::INFINITY, f64::min);
            if f64::from(spans) * promise > bound {
                work += row.len().pow(3) as u64 / 6;
                bound = bound.max(f64::from(spans) * least_turn(costs, row) - ROUNDING);
            }
        }
        host.raise_bound(bound, "rows");
        Slice { work, result: Effect::improved_if(bound > before) }
    }
}

/// A row whose second member is `seed`. It always takes the vertex that lies straightest ahead, judging by two turns
/// at the last member, and ends when it has no hope of beating `bound`.
fn grow(costs: &dyn Costs, seed: VertexId, bound: f64, work: &mut u64) -> Vec<Member> {
    let own = costs.incident(seed);
    if own.len() + 1 < SHORTEST {
        return Vec::new();
    }
    // One of the seed's outermost edges leads back to the first member.
    let turns = own.iter().map(|&e| (costs.turn(seed, own[0], e), e));
    let back = turns.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(own[0], |(_, e)| e);
    let first = costs.other_end(seed, back);
    let beyond = |&e: &EdgeId| Member { vertex: costs.other_end(first, e), edges: vec![e], turn: f64::INFINITY };
    let mut candidates: Vec<_> = costs.incident(first).iter().map(beyond).collect();
    let mut row = vec![Member { vertex: first, edges: Vec::new(), turn: f64::INFINITY }];
    let mut next = Some(Member { vertex: seed, edges: vec![back], turn: f64::INFINITY });
    while let Some(last) = next.filter(|_| row.len() < LONGEST) {
        let v = last.vertex;
        let joined: HashMap<_, _> = costs.incident(v).iter().map(|&e| (costs.other_end(v, e), e)).collect();
        let spans = f64::from((row.len() + candidates.len()).min(LONGEST).ilog2());
        *work += (joined.len() + 2 * candidates.len()) as u64;
        candidates.retain_mut(|candidate| {
            let Some(&e) = joined.get(&candidate.vertex) else { return false };
            let turns = [last.edges[0], last.edges[row.len() - 1]].map(|back| costs.turn(v, back, e));
            candidate.turn = candidate.turn.min(turns[0]).min(turns[1]);
            candidate.edges.push(e);
            spans * candidate.turn > bound
        });
        row.push(last);
        let straightest = (0..candidates.len()).max_by(|&a, &b| candidates[a].turn.total_cmp(&candidates[b].turn));
        next = straightest.map(|index| candidates.remove(index));
    }
    row
}

/// The least turn of any member between an earlier member and a later one.
fn least_turn(costs: &dyn Costs, row: &[Member]) -> f64 {
    let turns = row.iter().enumerate().flat_map(|(index, member)| {
        let ahead = row[index + 1..].iter().map(move |later| later.edges[index]);
        ahead.flat_map(move |e| member.edges.iter().map(move |&back| costs.turn(member.vertex, back, e)))
    });
    turns.fold(f64::INFINITY, f64::min)
}

#[cfg(test)]
mod tests {
    use msc_model::{Instance, Objective, Options, Search, Solver};
    use rand::rngs::SmallRng;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::Lcg;

    fn bound(instance: &Instance) -> f64 {
        let options = Options::new(Objective::Makespan);
        let (search, mut rows) = (Search::new(instance, &options).unwrap(), Rows::new(instance, 0, 1));
        while rows.run(&search).result != Effect::Retired {}
        search.lower_bound().get()
    }

    fn all_pairs(points: usize) -> impl Iterator<Item = [usize; 2]> {
        (0..points).flat_map(|v| (0..v).map(move |u| [u, v]))
    }

    #[test]
    fn points_a_degree_apart_on_a_circle_take_one_more_turn_with_each_doubling() {
        // Between the two ends of an arc, every point of it turns by 180° less half the arc.
        for (points, expected) in [(8, 2.0 * 178.0), (9, 3.0 * 176.0), (17, 4.0 * 172.0), (40, 5.0 * 164.0)] {
            let arc = (0..points).map(|i| (i as f64).to_radians().sin_cos().into()).collect::<Vec<[f64; 2]>>();
            let bound = bound(&Instance::new(arc, all_pairs(points)).unwrap());
            assert!((expected - 1e-6..=expected).contains(&bound), "{bound} for {points} points");
        }
    }

    #[test]
    fn no_bound_is_above_the_optimum() {
        let mut raised = 0;
        for seed in 0..60 {
            let rng = &mut SmallRng::seed_from_u64(seed);
            let (count, bend) = (rng.random_range(5..=9), rng.random_range(0.0..0.2));
            let point = |i: usize| {
                let x = i as f64;
                [x, bend * x * x + rng.random_range(0.0..0.02), rng.random_range(0.0..0.02) * (seed % 2) as f64]
            };
            let points: Vec<_> = (0..count).map(point).collect();
            let instance = Instance::new(points, all_pairs(count).filter(|_| rng.random_bool(0.97))).unwrap();
            let optimum = Lcg::new().solve(&instance, &Options::new(Objective::Makespan)).unwrap().value().get();
            let bound = bound(&instance);
            assert!(bound <= optimum, "seed {seed}: {bound} for {optimum}");
            raised += u32::from(bound > 200.0 && bound > 0.9 * optimum);
        }
        assert!(raised > 10, "only {raised} bounds came near the optimum");
    }
}
