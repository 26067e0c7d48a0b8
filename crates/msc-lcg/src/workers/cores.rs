//! Which edges the tree search needs for a bound on the makespan.
//!
//! A refutation decides the same few edges over and over, but pays for all pairs in every node. Leaving edges out never
//! lengthens a schedule, so a cap that is refuted on a *core* of them is a bound for all. A core takes the edges that
//! earlier failures were blamed on. A higher cap needs more, so it adds some that have wide turns to those.

use crate::problem::Problem;

/// The edges of a core for each one that was blamed in the last, at first, and the fewest edges.
const FIRST_MARGIN: f64 = 1.3;
const FEWEST_EDGES: usize = 60;
/// What a core that has an order within its cap grows by, and what the margin of all later ones does.
const GROWTH: f64 = 1.4;
const MARGIN_GROWTH: f64 = 1.15;
/// What blame is worth one core later.
const MEMORY: f32 = 0.5;
/// What the turns to blamed edges count in all, beside the blame on one core.
const PULL: f32 = 0.5;

/// The blame for failures, by the edges of the problem that cores are taken from.
pub(super) struct Blame {
    /// Since the last core was chosen.
    fresh: Vec<f32>,
    /// Before that, as shares that fade.
    old: Vec<f32>,
    margin: f64,
}

impl Blame {
    pub(super) fn new(edges: usize) -> Self {
        Self { fresh: vec![0.0; edges], old: vec![0.0; edges], margin: FIRST_MARGIN }
    }

    /// Adds the blame on each of these edges.
    pub(super) fn add(&mut self, edges: &[u32], blame: impl Iterator<Item = f32>) {
        edges.iter().zip(blame).for_each(|(&edge, blame)| self.fresh[edge as usize] += blame);
    }

    /// The edges of the next core, in increasing order. `too_few` is the size of the last, if it had an order.
    pub(super) fn core(&mut self, problem: &Problem, too_few: Option<usize>) -> Vec<u32> {
        let size = if let Some(size) = too_few {
            self.margin *= MARGIN_GROWTH;
            GROWTH * size as f64
        } else {
            self.margin * self.fresh.iter().filter(|&&blame| blame > 0.0).count() as f64
        };
        let blamed = total(&self.fresh);
        for (old, fresh) in self.old.iter_mut().zip(&mut self.fresh) {
            *old = MEMORY * *old + std::mem::take(fresh) / blamed;
        }
        let mut pulls = vec![0.0; self.old.len()];
        for vertex in &problem.vertices {
            for (&edge, turns) in vertex.edges.iter().zip(vertex.turns.chunks(vertex.edges.len())) {
                let pull = |(&other, &turn): (&u32, &f64)| (turn * turn) as f32 * self.old[other as usize];
                pulls[edge as usize] += vertex.edges.iter().zip(turns).map(pull).sum::<f32>();
            }
        }
        let pulled = total(&pulls);
        let score = |&edge: &u32| self.old[edge as usize] + PULL * pulls[edge as usize] / pulled;
        let mut edges: Vec<u32> = (0..self.old.len() as u32).collect();
        edges.sort_by(|a, b| score(b).total_cmp(&score(a)));
        edges.truncate((size as usize).max(FEWEST_EDGES));
        edges.sort_unstable();
        edges
    }
}

/// A sum that is safe to divide by.
fn total(figures: &[f32]) -> f32 {
    figures.iter().sum::<f32>().max(f32::MIN_POSITIVE)
}

#[cfg(test)]
mod tests {
    use msc_model::generate::Celestial;
    use msc_model::{Instance, Objective, Options, Search, Solver};
    use msc_testkit::union;

    use crate::workers::{Ascent, Climb, Effect, Worker};
    use crate::{Certifier, Portfolio};

    #[test]
    fn a_climb_over_cores_ends_at_the_optimum_with_a_certificate() {
        // The edges along one ray cost nothing, but with their pairs the climb has only a part, and no hope of a proof.
        let ray = Instance::new((0..=260).map(|x| [f64::from(x)]), (1..=260).map(|far| [0, far])).unwrap();
        let hard = Celestial::new(17).edges(100).seed(1).generate().unwrap();
        let (instance, options) = (union(&[ray, hard.clone()]), Options::new(Objective::Makespan));
        let optimum = Portfolio::new().solve(&hard, &options).unwrap().value().get();
        let climb = |certifier: &Certifier| {
            let search = Search::new(&instance, &options)?;
            search.ensure_schedule();
            {
                let ascent = Ascent::new(&search, Some(certifier));
                // Two take turns, as threads would.
                let mut climbs = [(); 2].map(|()| Climb::new(&ascent, u64::MAX));
                while climbs.iter_mut().all(|climb| climb.run(&search).result != Effect::Retired) {}
            }
            search.finish("bound")
        };
        let mut bytes = Vec::new();
        let (outcome, _) = crate::certify(&instance, Objective::Makespan, &mut bytes, climb).unwrap();
        let bound = outcome.lower_bound();
        assert!(outcome.statistics().any(|(name, count)| name == "cores" && count > 0));
        assert!((optimum - 0.011..=optimum).contains(&bound.get()), "{bound} for {optimum}");
        assert!(msc_check::check(&instance, &bytes[..]).unwrap().bound() >= bound);
    }
}
