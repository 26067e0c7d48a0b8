//! Finding a solution's scans again in a changed scenario, and listing what a new plan changes.

use msc_scenario::{Booking, Change, Demand, LostScan, Plan, Scenario, Seconds, Solution, Terms};

use crate::{JOB, JOB_SOLUTION, job};

fn keep(scenario: Scenario, now: f64) -> (Scenario, Vec<LostScan>) {
    Solution::from_json(JOB_SOLUTION).unwrap().keep(scenario, Seconds::new(now), 1.0).unwrap()
}

/// Each previous scan as its link, repeat, ends and start.
fn listed(scenario: &Scenario) -> Vec<String> {
    let line = |scan: &Booking| {
        let [a, b] = scan.ends.map(|v| scenario.node(v).name().unwrap());
        format!("{} {} {a}-{b} {}", scenario.demand(scan.link).name().unwrap(), scan.repeat, scan.start)
    };
    scenario.previous().unwrap().scans().iter().map(line).collect()
}

#[test]
fn scans_are_found_by_name_among_reordered_nodes_and_links() {
    let (old, now) = (job(), 420.0);
    let picture = Demand::new(Terms::new("Reef", "fleet").with_duration(Seconds::new(10.0))).with_name("picture");
    let demands = [picture, Demand::new(Terms::new("A", "B")), old.demands()[1].clone(), old.demands()[0].clone()];
    let new =
        old.to_builder().previous(None).nodes(old.nodes().iter().rev().cloned()).demands(demands).build().unwrap();
    let (new, lost) = keep(new, now);
    assert_eq!(listed(&new)[..4], ["cross 0 A-B 10", "data 0 A-Island 75", "picture 0 Reef-B 400", "cross 1 A-B 435"]);
    let values = Plan::new(new.previous().unwrap().scans().to_vec()).verify(&new).unwrap();
    assert_eq!((values.scanned(), values.changed(), lost.len()), (7, 0, 0));
}

#[test]
fn a_later_start_moves_the_times_and_renumbers_the_repeats() {
    let later = Scenario::from_json_starting(JOB, "2026-03-01T00:13:20Z".parse().unwrap()).unwrap();
    let (new, lost) = keep(later, 100.0);
    // What was asked once and is flown stays served. The repeats before the new start are no longer asked for.
    assert_eq!(
        listed(&new),
        ["data 0 A-Island -725", "picture 0 B-Reef -400", "cross 0 A-B 0", "cross 1 A-B 400", "cross 2 A-B 800"]
    );
    assert_eq!(
        lost.iter().map(|scan| (scan.start.get(), scan.flown)).collect::<Vec<_>>(),
        [(-790.0, true), (-365.0, true)]
    );
}

#[test]
fn a_flown_scan_whose_partner_is_gone_keeps_its_terminal_busy() {
    let old = job();
    let without_a =
        old.to_builder().previous(None).nodes(old.nodes()[1..].to_vec()).demands([old.demands()[1].clone()]);
    let (new, lost) = keep(without_a.build().unwrap(), 200.0);
    assert_eq!((lost.len(), lost[1].link.as_deref(), lost[1].flown, lost[2].flown), (7, Some("data"), true, false));
    // The scan ends at 275. Then come its teardown, 180 degrees of elevation at most, and the settling.
    let island = new.node_ids().nth(1).unwrap();
    assert_eq!(new.previous().unwrap().busy(), [(island, 0, Seconds::new(275.0 + 5.0 + 60.0 + 5.0))]);
}

#[test]
fn a_scan_that_moves_by_more_than_two_seconds_is_a_change() {
    let (scenario, _) = keep(job(), 20.0);
    let was = scenario.previous().unwrap().scans().to_vec();
    let moved = |index: usize, by: f64| {
        let mut scan = was[index];
        (scan.start, scan.end) = (scan.start + Seconds::new(by), scan.end + Seconds::new(by));
        scan
    };
    let plan = Plan::new([was[0], was[1], was[2], was[3], moved(4, 2.0), moved(5, 5.0)]);
    assert_eq!(plan.changes(&scenario), [Change::Moved(was[5], moved(5, 5.0)), Change::Dropped(was[6])]);
    let values = Plan::new([was[0], was[1], was[2], was[3], was[4], moved(5, 5.0)]).verify(&scenario).unwrap();
    assert_eq!((values.changed(), values.worth()), (2, 14.5 - 2.0 - 2.0));
}
