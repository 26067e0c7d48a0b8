//! The table of windows.

use msc_explain::{Window, windows, windows_csv};
use msc_scenario::Opportunities;
use serde_json::json;

use crate::random::file;
use crate::scenario;

#[test]
fn a_pass_is_as_skyfield_sees_it() {
    let tle = [
        "1 90001U 26001A   26060.00000000  .00000100  00000+0  10000-3 0  9997",
        "2 90001  70.0000   0.0000 0010000   0.0000 340.0000 14.00000000    13",
    ];
    let scenario = scenario(
        &json!({"scenario": 2, "start": "2026-03-01T00:00:00Z", "horizon": 1800, "defaults": {"slew_rate": 5},
        "nodes": [{"tle": tle}, {"site": [1.9, -150, 10], "min_elevation": 10}], "links": [{"ends": [0, 1]}]}),
    );
    let [pass] = &windows(&scenario).unwrap()[..] else { panic!("there is one pass") };
    let angles = [pass.peak_elevation, pass.start_azimuth, pass.peak_azimuth, pass.end_azimuth].map(Option::unwrap);
    // By Skyfield 1.55's `altaz`, every 0.02 s and with UT1 equal to UTC.
    let expected = [112.08, 742.10, 33.942, 223.150, 286.583, 350.317];
    for (found, expected) in [pass.start.get(), pass.end.get()].into_iter().chain(angles).zip(expected) {
        assert!((found - expected).abs() < 0.025, "{found} for {expected}");
    }
}

#[test]
fn each_opportunity_is_a_row_that_holds_a_scan() {
    for seed in 0..12 {
        let scenario = scenario(&file(seed));
        let (rows, opportunities) = (windows(&scenario).unwrap(), Opportunities::new(&scenario).unwrap());
        assert_eq!(rows.len(), opportunities.all().len());
        assert!(rows.is_sorted_by_key(|row| row.start.get()));
        for row in &rows {
            let is_it = |it: &msc_scenario::Opportunity| {
                let (late, early) = (row.start.get() - it.opens.get(), it.closes.get() - row.end.get());
                (it.link.to_string(), it.repeat, it.option) == (row.link.to_string(), row.repeat, row.option)
                    && [late, early].iter().all(|inwards| (-1e-6..=1e-3).contains(inwards))
            };
            assert!(row.length >= row.duration && opportunities.all().iter().any(is_it), "seed {seed}: {row:?}");
        }
    }
}

#[test]
fn the_table_has_utc_where_there_is_a_start_and_names_stay_text() {
    let mut file = json!({"scenario": 2, "horizon": 100, "nodes": [{"name": "=1+1"}, {}],
        "links": [{"name": "a, \"b\"", "ends": [0, 1], "duration": 5, "windows": [[1.23456, 50]], "band": "@X", "setup": [1, 2]}]});
    let table = |file: &_| windows_csv(&windows(&scenario(file)).unwrap());
    let row = |times| {
        format!(
            "{}\n\"a, \"\"b\"\"\",0,0,'=1+1,0,1,0,{times},48.765,5.0,5.0,1.0,'@X,1.0,2.0,0.0,0.0,,,,\n",
            Window::COLUMNS.join(",")
        )
    };
    assert_eq!(table(&file), row("1.235,50.0"));
    file["start"] = json!("2026-03-01T00:00:00Z");
    assert_eq!(table(&file), row("2026-03-01T00:00:01.235Z,2026-03-01T00:00:50.000Z"));

    let scenario = scenario(&file);
    let record = serde_json::to_string(&windows(&scenario).unwrap()[0]).unwrap();
    assert!(Window::COLUMNS.iter().map(|column| record.find(&format!("\"{column}\":")).unwrap()).is_sorted());
}
