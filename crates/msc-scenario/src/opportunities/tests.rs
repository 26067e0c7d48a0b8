//! Tracks and opportunities that are found in parts, against those that are found at once.

use msc_model::{Budget, Options};
use msc_testkit::{for_seeds, small_job, small_scenario};

use super::{Opportunities, Opportunity, Watch};
use crate::{Scenario, Seconds, Sight, Tracks};

/// The test kit is built on another copy of this crate, so its scenarios come as text.
fn random(seed: u64) -> Scenario {
    let text = if seed.is_multiple_of(2) { small_job(seed, 5).to_json() } else { small_scenario(seed, 5).to_json() };
    Scenario::from_json(&text).unwrap()
}

#[test]
fn tracks_for_a_stretch_give_the_same_directions_as_whole_ones() {
    for_seeds(60, |seed| {
        let scenario = random(seed);
        let found = Opportunities::new(&scenario).unwrap();
        let elsewhere = found.tracks().clone().into_large().during(Seconds::ZERO, Seconds::ZERO);
        for it in found.all() {
            let (sight, part) = (Sight::new(&scenario, it.ends, it.terminals), elsewhere.during(it.opens, it.closes));
            for time in [it.opens, Seconds::new((it.opens + it.closes).get() / 2.0), it.closes] {
                assert_eq!(part.facing(&sight, time), found.tracks().facing(&sight, time), "seed {seed}");
            }
        }
    });
}

#[test]
fn windows_come_out_whole_and_causes_the_same_however_the_search_is_cut_up() {
    let crossings = std::cell::Cell::new(0);
    for_seeds(120, |seed| {
        let (scenario, options) = (random(seed), Options::default());
        let (budget, stretches) = (Budget::new(&options), 2 + seed as usize % 11);
        let (watch, tracks) = (Watch::new(&budget, usize::MAX), Tracks::new(&scenario).into_large());
        let parts = Opportunities::find_in_parts(&scenario, tracks, &watch, 1 + seed as usize % 4, stretches);
        let whole = Opportunities::new(&scenario).unwrap();

        assert_eq!((&parts.0.causes, parts.all().len()), (&whole.0.causes, whole.all().len()), "seed {seed}");
        for (part, whole) in parts.all().iter().zip(whole.all()) {
            assert_eq!(Opportunity { opens: whole.opens, closes: whole.closes, ..*part }, *whole, "seed {seed}");
            let errors = [part.opens - whole.opens, part.closes - whole.closes];
            assert!(errors.iter().all(|error| error.get().abs() < 2e-5), "seed {seed}: {errors:?}");
            let stretch = |time: Seconds| (time.get() / scenario.horizon().get() * stretches as f64).ceil();
            crossings.set(crossings.get() + usize::from(stretch(whole.opens).max(1.0) < stretch(whole.closes)));
        }
    });
    assert!(crossings.get() > 200, "{crossings:?}");
}
