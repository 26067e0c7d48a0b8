//! Annealing against brute force.

use msc_heur::Anneal;
use msc_model::{Objective, Options, Solver};
use msc_testkit::{assert_sound, for_seeds, optimum, small_instance};

#[test]
fn anneal_is_sound_on_degenerate_instances() {
    for_seeds(200, |seed| {
        let instance = small_instance(seed, 7);
        for &objective in Objective::ALL {
            let outcome = Anneal::new().with_moves_per_edge(200).solve(&instance, &Options::new(objective)).unwrap();
            assert_sound(&instance, &outcome, optimum(&instance, objective));
        }
    });
}
