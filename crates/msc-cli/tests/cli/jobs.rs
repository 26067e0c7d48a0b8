//! The worked jobs of the guide to scenarios, and what is done with a plan afterwards.

use serde_json::{Value, json};

use crate::{Desk, assert_has};

pub(crate) const GROUND_DAY: &str = include_str!("../../../../data/ground-day.json");
const QUICK: &str = "--threads 1 --work-limit 1000 --time-limit inf";

/// Solves and verifies a job, and returns its summary and its scans.
fn work(desk: &Desk, job: &str, least_worth: f64) -> (String, Vec<Value>) {
    desk.write("job.json", job);
    let summary = desk.run(&format!("solve job.json {QUICK} -o plan.json -o plan.csv")).stdout;
    let solution = desk.read_json("plan.json");
    let [worth, bound] = ["worth", "worth_bound"].map(|key| solution[key].as_f64().unwrap());
    assert!(least_worth <= worth && worth <= bound, "{summary}");
    assert_has(&summary, &[&format!("{worth:.3}  upper bound {bound:.3}"), "not served: no room was found"]);
    let verdict = desk.run("verify job.json plan.json");
    assert_eq!(verdict.stderr, "");
    assert_has(&verdict.stdout, &[&format!("{worth:.6}")]);
    let scans = solution["scans"].as_array().unwrap().clone();
    assert_eq!(desk.read("plan.csv").lines().count(), 1 + 2 * scans.len());
    (summary, scans)
}

fn length(scan: &Value) -> f64 {
    scan["end"].as_f64().unwrap() - scan["start"].as_f64().unwrap()
}

#[test]
fn a_day_of_ground_passes_has_scans_of_varying_length() {
    let (summary, scans) = work(&Desk::new(), GROUND_DAY, 3900.0);
    assert_has(
        &summary,
        &["114 terminals", "of 2000 requests", "(below the elevation mask)", "EO-20 data, 5 of 16 repeats"],
    );
    assert!(scans.iter().any(|scan| (241.0..479.0).contains(&length(scan))));
}

#[test]
fn a_laser_mesh_uses_all_three_terminals() {
    let (summary, scans) = work(&Desk::new(), include_str!("../../../../data/laser-mesh.json"), 950.0);
    assert_has(&summary, &["198 terminals", "of 8580 requests", "(outside the field of regard)"]);
    assert!((0..3).all(|terminal| scans.iter().any(|scan| scan["terminals"][0] == terminal)));
}

#[test]
fn gnss_ranging_fills_every_slot() {
    let (_, scans) = work(&Desk::new(), include_str!("../../../../data/gnss-slots.json"), 3000.0);
    assert!((0..18).all(|slot| scans.iter().any(|scan| scan["repeat"] == slot)));
}

/// Three hours of the day of ground passes, solved into `plan.json`.
fn morning() -> (Desk, Value) {
    let (desk, mut job) = (Desk::new(), serde_json::from_str::<Value>(GROUND_DAY).unwrap());
    job["horizon"] = json!(10_800);
    desk.write("job.json", &job.to_string());
    desk.run(&format!("solve job.json {QUICK} -o plan.json"));
    (desk, job)
}

#[test]
fn a_plan_is_handed_on_by_solve_verify_and_export_alike() {
    let (desk, _) = morning();
    let views = |name: &str| {
        format!(
            "-o {name}.ics -o {name}.ionrc --hdtn {name}.hdtn --data-rate 1e6 --track {name}.csv --cadence 1m --track-node ground"
        )
    };
    desk.run(&format!("solve job.json {QUICK} {}", views("a")));
    desk.run(&format!("verify job.json plan.json {}", views("b")));
    assert_has(&desk.run(&format!("export job.json plan.json {}", views("c"))).stderr, &["wrote c.csv"]);
    for (ending, piece) in [("ics", "SUMMARY:EO-"), ("ionrc", " 1000000\n"), ("hdtn", "8000000"), ("csv", ",turn,")] {
        let [a, b, c] = ["a", "b", "c"].map(|name| desk.read(&format!("{name}.{ending}")));
        assert!(a == b && b == c && a.contains(piece), "{ending}");
    }
    let printed = desk.run("verify job.json plan.json --track - --cadence 1m --track-node ground").stdout;
    assert_eq!(printed, desk.read("a.csv"));
    for (flags, cause) in [
        ("", "nothing to write"),
        ("-o plan.json", "is an input"),
        ("-o out.lp", "-o writes a pointing plan"),
        ("-o out.csv --solver cp1", "cannot be used with"),
        ("-o out.csv --track ./out.csv", "two outputs"),
        ("-o out.csv --cadence 5", "--track"),
        ("--track out.xlsx", "ends in .csv"),
        ("--track out.csv --cadence 0", "the cadence is 0 s"),
        ("--track out.csv --track-node grund", r#"the nearest name is "ground""#),
        ("--hdtn out.json", "--data-rate"),
        ("-o out.ionrc --data-rate 12500000000", "ION cannot hold a rate above 4294967295"),
    ] {
        desk.refuses(&format!("export job.json plan.json {flags}"), cause);
    }
}

#[test]
fn a_replanned_solution_keeps_what_was_flown_and_needs_no_flags_afterwards() {
    let (desk, mut job) = morning();
    job["nodes"][100]["off"] = json!([[0, 10_800]]);
    job["nodes"].as_array_mut().unwrap().reverse();
    desk.write("today.json", &job.to_string());
    let keep = "--keep plan.json --now 2026-03-01T01:00:00Z --change-cost 1";
    let summary = desk.run(&format!("solve today.json {keep} {QUICK} -o new.json")).stdout;
    let times = |file: &str, range: std::ops::Range<f64>| -> Vec<_> {
        let scans = desk.read_json(file)["scans"].as_array().unwrap().clone();
        scans
            .iter()
            .map(|scan| (scan["start"].as_f64().unwrap(), length(scan)))
            .filter(|it| range.contains(&it.0))
            .collect()
    };
    let flown = times("plan.json", 0.0..3600.0);
    assert_eq!(times("new.json", 0.0..3600.0), flown);
    assert_has(
        &summary,
        &[&format!("replanned at 2026-03-01T01:00:00Z: {} flown", flown.len()), "dropped:\n  EO-", "to Station A #"],
    );

    let verdict = desk.run("verify today.json new.json");
    assert_has(&verdict.stdout, &[&format!("{} before 2026-03-01T01:00:00Z", flown.len()), "at a cost of 1 each"]);
    assert_eq!(verdict.stderr, "");
    desk.run(&format!("import today.json {keep} -o kept.json"));
    assert_eq!(desk.read_json("kept.json")["previous"]["change_cost"], 1.0);
    assert_eq!(desk.run("verify kept.json new.json").stdout, verdict.stdout);
    desk.run("export today.json new.json -o new.csv --track track.csv --cadence 1m");
    assert_eq!(desk.read("new.csv").lines().filter(|row| row.ends_with(",true")).count(), 2 * flown.len());
    assert_has(&desk.run("plot today.json new.json -o -").stdout, &["Station B"]);
    desk.run(&format!("solve today.json --start new.json {QUICK} -o again.json"));
    assert_eq!(times("again.json", 0.0..3600.0), flown);
    let rolled = desk.run(&format!("solve today.json --keep new.json --now 2h --change-cost 100 {QUICK} -o new.json"));
    assert_has(&rolled.stdout, &["replanned at 2026-03-01T02:00:00Z", "0 moved, 0 dropped"]);
}

#[test]
fn bad_replanning_and_bad_scenarios_are_refused_by_name() {
    let (desk, job) = morning();
    for (line, cause) in [
        ("job.json --now 1h", "give it with --keep"),
        ("job.json --keep plan.json --now soon", "such as 2026-03-01T06:00:00Z"),
        ("job.json --keep plan.json --change-cost -1", "not negative"),
        ("job.json --keep absent.json", "absent.json"),
        ("job.json --keep job.json", "job.json"),
        ("job.json --keep plan.json --hdtn plan.json --data-rate 1", "is an input"),
        ("triangle.json --keep plan.json", "are for scenarios"),
    ] {
        desk.refuses(&format!("solve {line}"), cause);
    }
    for (pointer, value, cause) in [
        ("/links/0/ends/1", json!("gruond"), r#"the nearest name is "ground""#),
        ("/links/3/every", json!(1e-3), "links[3].every"),
        ("/links/4/max_duration", json!(1), "links[4].max_duration"),
        ("/nodes/100/terminals", json!(1_000_000_000), "nodes[100].terminals"),
    ] {
        let mut bad = job.clone();
        *bad.pointer_mut(pointer).unwrap() = value;
        desk.write("bad.json", &bad.to_string());
        desk.refuses("solve bad.json", cause);
    }
}

#[test]
fn a_rolling_plan_keeps_its_periods_and_so_its_scans() {
    let (desk, _) = morning();
    for at in ["2026-03-01T00:50:07Z", "2026-03-01T01:41:00Z"] {
        let summary =
            desk.run(&format!("solve job.json --at {at} --keep plan.json --change-cost 100 {QUICK} -o plan.json"));
        assert_has(&summary.stdout, &["0 moved, 0 dropped"]);
        assert!(!desk.run(&format!("verify job.json plan.json --at {at}")).stderr.contains("warning"));
    }
    assert_eq!(desk.read_json("plan.json")["previous"]["periods_from"], -6060.0);
}
