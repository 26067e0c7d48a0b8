//! How the budget is divided among starts and coolings.

use msc_model::Objective;
use rand::rngs::SmallRng;

use super::budget::Budget;
use super::chain::cool;
use super::energy::Energy;
use super::knob;
use super::makespan::Makespan;
use crate::construct::Family;
use crate::rays::{Rated, Rays};

pub(super) fn run(rays: &Rays<'_>, starts: &[(Option<Family>, Rated)], mut jobs: Vec<(Budget<'_>, SmallRng)>) {
    let work = |(mut budget, mut rng): (Budget<'_>, SmallRng)| {
        let (search, mut starts) = (budget.search, starts.to_vec());
        budget.with_share(0.05, |budget| {
            for _ in 0..32 {
                for (family, start) in &mut starts {
                    if let Some(family) =
                        family.filter(|&family| family != Family::Colours && budget.progress().is_some())
                    {
                        budget.take(4 * rays.ends.len());
                        start.improve(family.build(rays, search.objective(), &mut rng));
                    }
                }
            }
        });
        let pick = knob("FAM", 9.0) as usize;
        let start =
            &starts.get(pick).or(starts.iter().min_by(|a, b| a.1.value.total_cmp(&b.1.value))).expect("a start").1;
        start.offer(search, "anneal");
        search.count("start", start.value as u64);
        let heat = knob("HEAT", 1.0);
        match search.objective() {
            Objective::Makespan => {
                cool(Makespan::new(rays, &start.order, heat, &mut rng), start, &mut budget, &mut rng)
            }
            objective => cool(Energy::new(rays, objective, &start.order, heat), start, &mut budget, &mut rng),
        };
    };
    std::thread::scope(|scope| {
        let own = jobs.pop();
        for job in jobs {
            scope.spawn(|| work(job));
        }
        own.map(work);
    });
}
