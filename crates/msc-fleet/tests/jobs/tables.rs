use msc_scenario::{Demand, End, Opportunities, Terms};

use crate::*;

/// The satellites' epoch, and so the start, is 2026-04-10T12:00:00Z.
fn requested(table: &str) -> Result<(Scenario, String), String> {
    read(TLE, &grounded().with_requests_bytes("requests", table))
}

/// The request, nodes, terminals and window of an opportunity.
type Chance = (usize, [usize; 2], [usize; 2], [f64; 2]);

fn opportunities(scenario: &Scenario) -> Vec<Chance> {
    let found = Opportunities::new(scenario).unwrap();
    let all = found.all().iter();
    all.map(|it| {
        (
            scenario.request_number(it.request()),
            it.ends.map(|v| v.index()),
            it.terminals,
            [it.opens.get(), it.closes.get()],
        )
    })
    .collect()
}

#[test]
fn a_request_is_the_same_however_its_table_is_written() {
    let terms = Terms::new("KITE-1", "North").with_duration(seconds(240.0)).with_weight(2.5).with_band("X");
    let expected = Demand::new(terms).with_name("Dump").with_after(seconds(1800.0)).with_before(seconds(7200.0));
    for table in [
        "name,from,to,duration,weight,band,after,before\nDump,KITE-1,North,240,2.5,X,1800,7200",
        "Requests by satellite\n\nsep=;\nRequest;Satellite;Ground Station;Duration (min);Worth;Band;From;To;Notes\n\
         Dump;kite-1;NORTH;4;2,5;x;10.04.2026 12:30;10.04.2026 14:00;urgent",
        "id\tspacecraft\tsite\tmin_duration\tweight\tband\tearliest\tdeadline\nDump\t70011\tNorth\t0:04:00\t2.5\tX\t30m\t1h 60min",
        ",name,source,target,duration_s,weight,band,start_utc,end_utc\n0,Dump,KITE-1,North,240.0,2.5,X,2026-04-10T12:30Z,2026-04-10 16:00+02:00",
        "name,from,to,duration,weight,band,start,end\n,,,(m),,,h,h\nDump,KITE-1,North,4,2.5,X,0.5,2",
        "name,from,to,duration_min,duration_max,weight,band,start,end\nDump,KITE-1,North,240,240,2.5,X,1800,7200",
        "name,from,to,duration_min,weight,band,start,end\nDump,KITE-1,North,4,2.5,X,1800,7200",
        "name,from,to,duration,weight,band,start,end\nDump,KITE-1,North,PT4M,2.5,X,1775824200,0 days 02:00:00",
    ] {
        let (scenario, warnings) = requested(table).unwrap_or_else(|error| panic!("{error}\n{table}"));
        assert_eq!(scenario.demands(), std::slice::from_ref(&expected), "{table}");
        assert!(!warnings.contains("not used"), "{warnings}");
    }
    let (scenario, warnings) = requested("satellite,start,end\nKITE-1,46122.625,46122.75").unwrap();
    assert_eq!(
        (scenario.demands()[0].after(), scenario.demands()[0].before()),
        (seconds(10_800.0), Some(seconds(21_600.0)))
    );
    assert!(warnings.contains("spreadsheet's dates"));
}

#[test]
fn ends_may_be_sets_rows_with_one_name_are_alternatives_and_options_fill_the_gaps() {
    let table =
        "name,from,to,duration,every\n,KITE-1,,,\n,KITE-1,any,60,\nB,KITE-2,North|South,,1h\nB,satellites,KITE-1,5,1h";
    let scenario = scenario(TLE, &grounded().with_duration(seconds(30.0)).with_requests_bytes("requests", table));
    assert_eq!(names(&scenario), ["KITE-1 - ground", "KITE-1 - ground (2)", "B"]);
    let all: Vec<_> = scenario.demands().iter().flat_map(Demand::options).collect();
    assert_eq!(all.iter().map(|terms| terms.duration().get()).collect::<Vec<_>>(), [30.0, 60.0, 30.0, 5.0]);
    assert_eq!((&all[2].ends()[1], scenario.request_count()), (&End::from_iter(["North", "South"]), 5));
}

#[test]
fn a_bad_request_is_refused_with_its_line_and_an_unknown_column_is_named() {
    for (table, words) in [
        (
            "from,to\nKITE-1,North\nKITE-2,Nroth",
            "requests: line 3: no node or group is called \"Nroth\"; the nearest name is \"North\"",
        ),
        ("from,to\nKITE-1,KITE-1", "both ends are"),
        ("from,to,duration\nKITE-1,North,4:00", "hours and minutes or minutes and seconds"),
        ("from,to,duration\nKITE-1,North,-5", "must be from 0"),
        ("from,to,duration,max_duration\nKITE-1,North,5m,4m", "above the greatest"),
        ("from,to,start\nKITE-1,North,04/05/2026 10:00", "ambiguous"),
        ("from,to,start\nKITE-1,North,13:00:00", "without its date"),
        ("from,to,start (CEST)\nKITE-1,North,2026-04-10 15:00", "names a zone"),
        ("from,to,start,end\nKITE-1,North,2h,1h", "ends before it begins"),
        ("from,to,within\nKITE-1,North,1h", "needs every"),
        ("name,from,to,start\nA,KITE-1,North,0\nA,KITE-1,South,9", "share their times"),
        ("from,to,weight,Weight\nKITE-1,North,1,2", "mean the same"),
        ("KITE-1,North,240", "no header"),
    ] {
        let error = requested(table).expect_err(table);
        assert!(error.contains(words), "{error:?} lacks {words:?}");
    }
    let warnings = requested("from,to,duratoin,priority\nKITE-1,North,5,2").unwrap().1;
    assert!(
        warnings.contains("\"duratoin\" (the nearest known name is duration)") && warnings.contains("higher number"),
        "{warnings}"
    );
}

#[test]
fn a_table_of_windows_alone_is_a_scenario_with_those_opportunities() {
    let table = "link,repeat,from,from_terminal,to,to_terminal,start,end,length,duration
        A,0,Sat,0,Dish,0,2026-04-10T12:00:00Z,2026-04-10T12:05:00Z,300,60
        A,0,Sat,0,Dish,1,2026-04-10T12:02:00Z,2026-04-10T12:05:00Z,180,60
        A,1,Sat,0,Dish,0,2026-04-10T13:00:00Z,2026-04-10T13:05:00Z,300,60
        A,1,Sat,0,Dish,1,2026-04-10T13:00:00Z,2026-04-10T13:05:00Z,300,60
        '=B,0,Other,0,Dish,1,2026-04-10T12:10:00Z,2026-04-10T12:12:00Z,120,90";
    let scenario = scenario(table, &ScenarioOptions::default().with_station_settle(seconds(20.0)));
    assert_eq!((names(&scenario), scenario.horizon()), (vec!["A #0", "A #1", "=B"], seconds(3900.0)));
    assert_eq!(scenario.nodes().iter().map(|node| node.settle().get()).collect::<Vec<_>>(), [0.0, 20.0, 0.0]);
    let expected = [
        (0, [0, 1], [0, 0], [0.0, 300.0]),
        (0, [0, 1], [0, 1], [120.0, 300.0]),
        (1, [0, 1], [0, 0], [3600.0, 3900.0]),
        (1, [0, 1], [0, 1], [3600.0, 3900.0]),
        (2, [2, 1], [0, 1], [600.0, 720.0]),
    ];
    assert_eq!(opportunities(&scenario), expected);
}

#[test]
fn passes_without_a_length_for_their_scans_earn_a_warning() {
    let table = "Satellite,Station,AOS,LOS,Duration (s),Max Elevation (deg)\nS,North,0,300,300,41.5";
    assert!(read(table, &ScenarioOptions::default()).unwrap().1.contains("the scans take no time"));
    assert_eq!(read(table, &ScenarioOptions::default().with_max_duration(seconds(60.0))).unwrap().1, "");
    assert_eq!(read(table, &ScenarioOptions::default().with_duration(seconds(0.0))).unwrap().1, "");
}

#[test]
fn requests_choose_among_the_windows_of_another_tool() {
    let table = "Satellite,Station,AOS,LOS,Duration (sec)\nS,North,0,300,300\nS,South,900,1000,100\nT,NORTH,50,400,350";
    let alone = scenario(table, &ScenarioOptions::default().with_duration(seconds(30.0)));
    assert_eq!(
        (names(&alone), alone.demands()[0].options()[0].duration()),
        (vec!["S - North", "S - South", "T - North"], seconds(30.0))
    );
    let asked = scenario(
        table,
        &ScenarioOptions::default().with_requests_bytes("requests", "from,to,duration\nS,any,60\nT,South,60"),
    );
    assert_eq!(opportunities(&asked), [(0, [0, 1], [0, 0], [0.0, 300.0]), (0, [0, 2], [0, 0], [900.0, 1000.0])]);
}

#[test]
fn windows_restrict_the_links_that_they_name_and_leave_the_others() {
    let free = scenario(TLE, &grounded().with_ground_only(true));
    let (_, ends, _, [opens, closes]) = opportunities(&free)[0];
    let (station, middle) = (free.nodes()[ends[1]].name().unwrap(), (opens + closes) / 2.0);
    let of_second =
        |scenario: &Scenario| opportunities(scenario).into_iter().filter(|it| it.0 == 1).collect::<Vec<_>>();
    for table in [
        format!("from,to,start,end\n{station},KITE-1,{},{middle}", opens - 50.0),
        format!("link,start,end\nKITE-1 - ground,{},{middle}", opens - 50.0),
    ] {
        let restricted = scenario(&free.to_json(), &ScenarioOptions::default().with_windows_bytes("windows", table));
        let (_, own, _, window) = opportunities(&restricted)[0];
        assert!(own == ends && (window[0] - opens).abs() < 0.01 && window[1] == middle, "{window:?}");
        assert_eq!(
            (opportunities(&restricted).len(), of_second(&restricted)),
            (1 + of_second(&free).len(), of_second(&free))
        );
    }
    let misspelt = ScenarioOptions::default().with_windows_bytes("windows", "link,start,end\nKITE-1 ground,0,9");
    assert!(read(&free.to_json(), &misspelt).unwrap_err().contains("the nearest name is \"KITE-1 - ground\""));
}
