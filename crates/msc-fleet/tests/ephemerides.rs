//! OEM files. `fixtures/oem/make.py` made them from one TLE, with Python's `sgp4` and Skyfield.

use msc_fleet::{ImportError, ImportOptions, Problem, ScenarioOptions, read_bytes, read_problem_bytes};
use msc_scenario::{Opportunities, Scenario, Seconds, VertexId};

const TLE: &str = include_str!("fixtures/oem/a.tle");
const KVN: &str = include_str!("fixtures/oem/teme-utc.oem");
const XML: &str = include_str!("fixtures/oem/gcrf-gps.xml");
const TWO: &str = include_str!("fixtures/oem/itrf-utc.oem");
const ALL: [&str; 5] =
    [KVN, XML, TWO, include_str!("fixtures/oem/eme2000-tt.xml"), include_str!("fixtures/oem/icrf-tai.oem")];
const STATIONS: &str = "name,lat,lon\nIsland,1.9,-157.4\nNorth,78,15\nCoast,-30,30\nSouth,-78,167\n";

/// Two hours over the stations, and the warnings.
fn read(text: &str) -> Result<(Scenario, String), ImportError> {
    let options = ScenarioOptions::default().with_slew_rate(5.0).with_horizon(Seconds::new(7200.0));
    let options = options.with_stations_bytes("stations", STATIONS.as_bytes());
    let imported = read_problem_bytes("file", text.as_bytes(), &ImportOptions::default(), &options)?;
    let warnings = imported.warnings().join("\n");
    let Problem::Scenario(scenario) = imported.into_problem() else { panic!("this is an instance") };
    Ok((scenario, warnings))
}

fn passes(scenario: &Scenario) -> Vec<[f64; 2]> {
    Opportunities::new(scenario).unwrap().all().iter().map(|pass| [pass.opens.get(), pass.closes.get()]).collect()
}

fn changed(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{from}");
    text.replacen(from, to, 1)
}

fn coverage(scenario: &Scenario, v: usize) -> Vec<[f64; 2]> {
    scenario.coverage(VertexId::new(v)).unwrap().iter().map(|stretch| stretch.map(Seconds::get)).collect()
}

#[test]
fn each_frame_and_time_scale_gives_the_passes_of_the_tle() {
    let elements = read(TLE).unwrap().0;
    let expected = passes(&elements);
    assert!(expected.len() >= 4, "{expected:?}");
    for (index, text) in ALL.into_iter().enumerate() {
        let (scenario, warnings) = read(text).unwrap();
        assert!(!warnings.contains("states"), "{warnings}");
        assert_eq!((scenario.start(), scenario.nodes()[0].name()), (elements.start(), Some("A")));
        let found = passes(&scenario);
        assert_eq!(found.len(), expected.len());
        for (found, expected) in found.as_flattened().iter().zip(expected.as_flattened()) {
            assert!((found - expected).abs() < 0.05, "file {index}: {found} for {expected}");
        }
    }
}

#[test]
fn an_imported_scenario_stands_alone() {
    let narrowed = changed(KVN, "STOP_TIME", "USEABLE_START_TIME = 2026-03-01T00:10:00\nSTOP_TIME");
    for text in ALL.into_iter().chain([narrowed.as_str()]) {
        let scenario = read(text).unwrap().0;
        let again = Scenario::from_json(&scenario.to_json()).unwrap();
        assert_eq!((&again, again.fingerprint()), (&scenario, scenario.fingerprint()));
    }
    let [one, other] =
        [KVN, &changed(KVN, "2026-03-01T00:03:00 7", "2026-03-01T00:03:01 7")].map(|text| read(text).unwrap().0);
    assert_ne!(one.fingerprint(), other.fingerprint());
}

#[test]
fn nothing_is_scanned_between_segments() {
    let (scenario, warnings) =
        read(&changed(TWO, "STOP_TIME", "USEABLE_STOP_TIME = 2026-03-01T00:05:00\nSTOP_TIME")).unwrap();
    assert_eq!(coverage(&scenario, 0), [[0.0, 300.0], [3600.0, 7200.0]]);
    assert!(warnings.contains("\"A\" (0 to 300 s, 3600 to 7200 s)"), "{warnings}");
    let passes = passes(&scenario);
    assert!(passes.iter().all(|&[from, until]| until <= 300.0 || from >= 3600.0), "{passes:?}");
    assert!(passes.iter().any(|pass| pass[1] > 299.9 && pass[1] <= 300.0), "{passes:?}");
}

#[test]
fn joined_files_are_a_fleet_whose_satellites_may_begin_later() {
    let late = TWO.replace("OBJECT_NAME = A", "OBJECT_NAME = B");
    let late = changed(&late, "STOP_TIME", "USEABLE_START_TIME = 2026-03-01T00:30:00\nSTOP_TIME");
    let both = format!("{late}\u{feff}{KVN}");
    assert_eq!(read(&both).unwrap().0.start().unwrap().to_string(), "2026-03-01 00:30:00 UTC");

    let early = ImportOptions::default().with_at("2026-03-01T00:00:00Z".parse().unwrap());
    let options = ScenarioOptions::default().with_slew_rate(5.0).with_horizon(Seconds::new(7200.0));
    let imported = read_problem_bytes("file", both.as_bytes(), &early, &options).unwrap();
    let Problem::Scenario(scenario) = imported.problem() else { panic!("this is an instance") };
    assert_eq!((scenario.nodes()[1].name(), coverage(scenario, 1)), (Some("B"), vec![[1800.0, 7200.0]]));

    let snapshot = read_bytes("file", both.as_bytes(), &early).unwrap();
    let warnings = snapshot.warnings().join("\n");
    assert!(warnings.contains("\"B\" (its states are from 2026-03-01T00:30:00Z to"), "{warnings}");
    let [point, expected] = [snapshot, read_bytes("file", TLE.as_bytes(), &early).unwrap()]
        .map(|imported| imported.instance().point(VertexId::new(0)));
    assert!(point.distance(expected) < 1e-3);
}

#[test]
fn what_the_standard_allows_besides_states_is_passed_over() {
    let row = KVN.lines().last().unwrap();
    let covariance =
        "COVARIANCE_START\nEPOCH = 2026-03-01T00:00:00\nCOV_REF_FRAME = RTN\n1e-3\n2e-4 1e-3\nCOVARIANCE_STOP";
    let kvn = changed(KVN, row, &format!("COMMENT a burn\n{row} 1e-3 0 0\n{row}\n{covariance}")).replace('\n', "\r\n");
    assert_eq!(read(&kvn).unwrap().0, read(KVN).unwrap().0);
    let xml =
        changed(XML, "</data>", "<covarianceMatrix><EPOCH>2026-060</EPOCH><CX_X>1</CX_X></covarianceMatrix></data>");
    let xml = changed(&changed(&xml, "<X>", "<X units=\"km\">"), "<metadata>", "<metadata><COMMENT>a</COMMENT>");
    let xml = changed(&changed(&xml, "<oem", "<ndm><oem"), "</oem>", "</oem></ndm>");
    assert_eq!(read(&xml).unwrap().0, read(XML).unwrap().0);
}

#[test]
fn anything_else_is_refused_by_name_and_line() {
    for (text, from, to, expected) in [
        (KVN, "= EARTH", "= MOON", "line 8: CENTER_NAME is \"MOON\", but must be EARTH"),
        (KVN, "= TEME", "= TOD", "line 9: REF_FRAME is \"TOD\", but must be TEME, EME2000, ICRF, GCRF or ITRF"),
        (KVN, "= UTC", "= TDB", "line 10: TIME_SYSTEM is \"TDB\", but must be UTC, TAI, GPS or TT"),
        (KVN, "TIME_SYSTEM = UTC\n", "", "line 5: TIME_SYSTEM is missing"),
        (KVN, "META_STOP", "REF_FRAME_EPOCH = 2026-03-01\nMETA_STOP", "line 13: REF_FRAME_EPOCH fixes TEME"),
        (KVN, "META_STOP", "INTERPOLATION = PROPAGATE\nMETA_STOP", "line 13: INTERPOLATION is \"PROPAGATE\""),
        (KVN, "META_STOP", "INTERPOLATION_DEGREE = 99\nMETA_STOP", "the degree of interpolation is 99"),
        (KVN, "META_STOP", "USEABLE_START_TIME = 2027-01-01\nMETA_STOP", "to be used from 2027"),
        (KVN, "META_STOP", "UNITS = m\nMETA_STOP", "line 13: \"UNITS\" is no keyword"),
        (KVN, "META_STOP\n", "", "line 13: expected META_STOP"),
        (KVN, "= 2.0", "= 9.0", "line 1: CCSDS_OEM_VERS is \"9.0\""),
        (KVN, "T00:03:00 ", "T00:03:00 1 ", "line 15: a state is a time and six or nine numbers"),
        (KVN, "T00:03:00 7", "T00:03:00 7777", "line 15: the position is"),
        (KVN, "T00:06:00 ", "T00:02:00 ", "line 16: its time is not after"),
        (KVN, "T00:06:00 7", "T00:06:00 x", "line 16: \"x"),
        (XML, "<X>", "<X units=\"m\">", "line 8: X is in \"m\", but must be in km"),
        (XML, ">GCRF<", ">RTN<", "line 6: REF_FRAME is \"RTN\""),
        (XML, "</oem>", "", "cut off"),
    ] {
        let error = read(&changed(text, from, to)).unwrap_err().to_string();
        assert!(error.starts_with("file: ") && error.contains(expected), "{error}");
    }
}

#[test]
fn a_doubtful_table_earns_a_warning() {
    let lines: Vec<_> = KVN.lines().collect();
    for (text, expected) in [
        (lines[..30].join("\n"), "may be cut off: \"A\" at 2026-03-01T00:48:00"),
        ([&lines[..20], &lines[40..]].concat().join("\n"), "km after 2026-03-01T00:18:00Z"),
        (changed(KVN, "META_STOP", "INTERPOLATION = LINEAR\nMETA_STOP"), "positions between states may be off"),
    ] {
        let warnings = read(&text).unwrap().1;
        assert!(warnings.contains(expected), "{warnings}");
    }
}

#[test]
fn a_file_that_is_cut_anywhere_gives_a_snapshot_or_an_error() {
    for text in [TWO, XML] {
        let read = |length| read_bytes("file", &text.as_bytes()[..length], &ImportOptions::default());
        let errors: Vec<_> = (0..text.len()).step_by(23).filter_map(|length| read(length).err()).collect();
        assert!(errors.len() > 100 && errors.iter().all(|error| !error.cause().is_empty()));
    }
}
