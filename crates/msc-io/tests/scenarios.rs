//! Scenario files, and scenarios made from every other kind of input.

use std::io::Write;

use msc_io::{ImportError, ImportOptions, Imported, Problem, ScenarioOptions, Walker, read_bytes, read_problem_bytes};
use msc_scenario::{Degrees, Place, Scenario, Seconds, Tracks, VertexId, Windows};

const TLE: &str = include_str!("fixtures/orbits.tle");
const FILE: &str = r#"{"scenario": 1, "horizon": 100, "defaults": {"slew_rate": 2},
  "nodes": [{"name": "7", "point": [0, 0]}, {"point": [4, 0.5]}], "links": [{"ends": [0, 1], "duration": 5}]}"#;
const STATIONS: &str = "name,lat,lon,height (m)\nNorth,78,15,500\nMiddle,0,-60,0\n";

fn flying() -> ScenarioOptions {
    ScenarioOptions::default().with_slew_rate(2.0)
}

fn read(bytes: impl AsRef<[u8]>, import: &ImportOptions, options: &ScenarioOptions) -> Result<Scenario, ImportError> {
    read_problem_bytes("file", bytes.as_ref(), import, options).map(unpacked)
}

fn unpacked(imported: Imported<Problem>) -> Scenario {
    let Problem::Scenario(scenario) = imported.into_problem() else { panic!("this is an instance") };
    scenario
}

#[track_caller]
fn scenario(bytes: impl AsRef<[u8]>, options: &ScenarioOptions) -> Scenario {
    read(bytes, &ImportOptions::default(), options).unwrap()
}

fn pairs(scenario: &Scenario) -> Vec<[usize; 2]> {
    scenario.links().iter().map(|link| link.ends().map(VertexId::index)).collect()
}

#[test]
fn a_scenario_file_is_read_however_it_was_saved() {
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    zipped.write_all(FILE.as_bytes()).unwrap();
    let saved: [Vec<u8>; 6] = [
        format!("\u{feff}{FILE}").into(),
        format!("\u{feff}{FILE}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        zipped.finish().unwrap(),
        FILE.to_uppercase().into(),
        FILE.replace("100", "\"100\"").replace("[0, 1]", "[\"0\", \"1\"]").into(),
        FILE.replace("[0, 1]", "[0.0, 1.0]").replace(": 1,", ": 1.0,").into(),
    ];
    for bytes in saved {
        assert_eq!(scenario(bytes, &ScenarioOptions::default()), Scenario::from_json(FILE).unwrap().with_name("file"));
    }
}

#[test]
fn a_bad_scenario_names_its_key_and_a_graph_may_be_called_a_scenario() {
    for (from, to, words) in [
        ("\"duration\"", "\"duratoin\"", "links[0].duratoin"),
        ("\"scenario\": 1,", "", "missing field `scenario`"),
        ("\"scenario\": 1", "\"scenario\": 3", "version 3 is newer"),
        ("\"links\"", "\"edges\"", "unknown field `edges`"),
        ("[0, 1]", "[0, 1.5]", "links[0].ends"),
    ] {
        let error = read(FILE.replace(from, to), &ImportOptions::default(), &ScenarioOptions::default()).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
    let error = read_bytes("file", FILE.as_bytes(), &ImportOptions::default()).unwrap_err();
    assert!(error.cause().contains("this is a scenario"), "{error}");
    let graph = r#"{"scenario": 1, "horizon": 5, "nodes": [{"id": 0, "x": 0, "y": 0, "site": "a"}, {"id": 1, "x": 1, "y": 0}],
        "links": [{"source": 0, "target": 1}]}"#;
    assert_eq!(read_bytes("file", graph.as_bytes(), &ImportOptions::default()).unwrap().format(), "node-link JSON");
}

#[test]
fn orbits_start_where_the_snapshot_has_them_and_keep_its_links() {
    for (text, has_lines) in [(TLE, true), (include_str!("fixtures/orbits.json"), false)] {
        let snapshot = read_bytes("file", text.as_bytes(), &ImportOptions::default()).unwrap().into_instance();
        let scenario = scenario(text, &flying());
        assert_eq!(pairs(&scenario), Vec::from_iter(snapshot.edges().map(|e| snapshot.ends(e).map(VertexId::index))));
        for v in snapshot.vertices() {
            assert!(scenario.position(v, Seconds::ZERO).unwrap().distance(snapshot.point(v)) < 1e-3);
            assert!(matches!(scenario.node(v).place(), Place::Orbit(orbit) if orbit.tle().is_some() == has_lines));
            assert_eq!(scenario.node(v).name(), snapshot.label(v));
        }
        assert_eq!(scenario.horizon(), Seconds::new(10_800.0));
        assert_eq!(Scenario::from_json(&scenario.to_json()).unwrap(), scenario);
    }
}

#[test]
fn stations_and_all_pairs_link_exactly_the_pairs_with_a_window() {
    let options = flying().with_stations_bytes("ground", STATIONS).with_all_pairs(true);
    let options = options.with_station_slew_rate(5.0).with_min_elevation(Degrees::new(10.0));
    let scenario = scenario(TLE, &options.with_horizon(Seconds::new(3000.0)));
    let north = &scenario.nodes()[6];
    assert_eq!((north.name(), north.slew_rate(), north.min_elevation().get()), (Some("North"), 5.0, 10.0));
    assert!(matches!(north.place(), Place::Site(site) if (site.latitude().get(), site.height()) == (78.0, 500.0)));

    let all = (0..6).flat_map(|a| (a + 1..8).map(move |b| msc_scenario::Link::new(a, b)));
    let all = scenario.to_builder().links(all).build().unwrap();
    let windows = Windows::new(&all, &Tracks::new(&all));
    let usable = pairs(&all).into_iter().zip(all.link_ids()).filter(|&(_, e)| !windows.of(e).is_empty());
    let mut linked = pairs(&scenario);
    linked.sort_unstable();
    assert_eq!(linked, Vec::from_iter(usable.map(|(ends, _)| ends)));
    assert!(linked.len() < all.links().len() && linked.iter().any(|ends| ends[1] >= 6));
}

#[test]
fn vertices_become_points_with_their_headings_or_sites() {
    let instance = r#"{"points": [[0, 0], [4, 0]], "edges": [[0, 1]], "headings": [[0, 2], null]}"#;
    let points = scenario(instance, &flying().with_settle(Seconds::new(3.0)).with_duration(Seconds::new(4.0)));
    let headings = Vec::from_iter(points.nodes().iter().map(|node| node.heading().map(|to| to.coordinates())));
    assert_eq!(headings, [Some([0.0, 1.0, 0.0]), None]);
    assert_eq!(
        (points.nodes()[1].settle().get(), points.links()[0].duration().get(), points.start()),
        (3.0, 4.0, None)
    );
    let sites = scenario(STATIONS, &flying());
    assert!(sites.nodes().iter().all(|node| matches!(node.place(), Place::Site(_))));
    assert_eq!(pairs(&sites), [[0, 1]]);
}

#[test]
fn a_walker_constellation_flies_from_its_snapshot() {
    let walker = Walker::new(12, 3).altitude(1500.0).max_range(8000.0);
    let (snapshot, scenario) =
        (walker.generate().unwrap(), unpacked(walker.generate_problem(None, &flying()).unwrap()));
    assert_eq!((scenario.links().len(), scenario.max_range()), (snapshot.edge_count(), Some(8000.0)));
    // SGP4 adds the Earth's flattening to the circles.
    assert!(
        snapshot.vertices().all(|v| scenario.position(v, Seconds::ZERO).unwrap().distance(snapshot.point(v)) < 25.0)
    );
    assert_eq!(scenario.start().unwrap().to_rfc3339(), "2026-01-01T00:00:00+00:00");
}

#[test]
fn options_replace_a_scenarios_values_and_its_stations_keep_their_rate() {
    let ground = flying().with_stations_bytes("ground", STATIONS).with_station_slew_rate(5.0);
    let file = read(TLE, &ImportOptions::default().with_max_range(9000.0), &ground).unwrap().to_json();
    let options = flying().with_slew_rate(3.0).with_horizon(Seconds::new(60.0)).with_duration(Seconds::new(7.0));
    let changed = read(&file, &ImportOptions::default().with_max_range(f64::INFINITY), &options).unwrap();
    assert_eq!([0, 6].map(|v| changed.nodes()[v].slew_rate()), [3.0, 5.0]);
    assert_eq!((changed.horizon().get(), changed.links()[0].duration().get(), changed.max_range()), (60.0, 7.0, None));
}

#[test]
fn a_start_far_from_the_epochs_and_a_sky_without_links_earn_warnings() {
    let (file, later) = (scenario(TLE, &flying()).to_json(), "2026-09-01".parse().unwrap());
    let moved = read_problem_bytes("file", file.as_bytes(), &ImportOptions::default().with_at(later), &flying());
    assert!(moved.unwrap().warnings()[0].contains("14 days or more from their epoch"));
    assert!(Walker::new(2, 1).generate_problem(None, &flying()).unwrap().warnings()[0].contains("--all-pairs"));
}

#[test]
fn an_option_with_nothing_to_act_on_or_a_bad_value_is_refused_by_its_flag() {
    let (plain, none, ten) = (ImportOptions::default, ScenarioOptions::default, Degrees::new(10.0));
    for (text, import, options, words) in [
        (TLE, plain(), none().with_settle(Seconds::ZERO), "--settle is for scenarios"),
        (TLE, plain(), flying().with_min_elevation(ten), "--min-elevation is for stations"),
        (TLE, plain().with_nearest(2), flying().with_all_pairs(true), "--nearest and --all-pairs"),
        (TLE, plain(), flying().with_slew_rate(f64::NAN), "--slew-rate: it is NaN"),
        (TLE, plain(), flying().with_horizon(Seconds::new(1e9)), "--horizon: it is"),
        (
            TLE,
            plain(),
            flying().with_stations_bytes("g", STATIONS).with_station_slew_rate(0.0),
            "--station-slew-rate: it",
        ),
        (TLE, plain(), flying().with_stations_bytes("g", "x,y\n1,2\n"), "--stations needs latitude"),
        (TLE, plain(), flying().with_stations_bytes("g", TLE), "g: --stations needs latitude"),
        (
            TLE,
            plain(),
            flying().with_stations_bytes("g", STATIONS.replace("500", "5e5")),
            "g: station \"North\": its height",
        ),
        (STATIONS, plain(), flying().with_sun_exclusion(ten), "--sun-exclusion needs satellites"),
        (FILE, plain().with_max_range(5.0), none(), "--max-range needs satellites"),
        (FILE, plain().with_nearest(2), none(), "--nearest does not apply to a scenario file"),
        (FILE, plain().with_lonlat(true), none(), "--lonlat does not apply"),
    ] {
        let error = read(text, &import, &options).unwrap_err().to_string();
        assert!(error.contains(words), "{error:?} lacks {words:?}");
    }
    let error = Walker::new(3000, 30).generate_problem(None, &flying().with_all_pairs(true)).unwrap_err().to_string();
    assert!(error.contains("too many links") && error.contains("--all-pairs"), "{error}");
}
