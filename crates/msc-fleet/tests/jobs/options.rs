use msc_fleet::Walker;
use msc_scenario::{Cancel, Degrees, End, Frame, Opportunities, Options, Terminal};

use crate::*;

#[test]
fn with_ground_only_each_satellite_asks_for_any_station() {
    let options = grounded().with_ground_only(true).with_every(seconds(5700.0)).with_duration(seconds(240.0));
    let options = options.with_max_duration(seconds(480.0)).with_station_axis_rates(5.0, 3.0).with_station_terminals(2);
    let scenario = scenario(TLE, &options.with_step(seconds(10.0)));
    assert_eq!((names(&scenario), scenario.request_count()), (vec!["KITE-1 - ground", "KITE-2 - ground"], 4));
    let terms = &scenario.demands()[1].options()[0];
    assert_eq!(scenario.pairs(terms).map(|pair| pair.map(|v| v.index())).collect::<Vec<_>>(), [[1, 2], [1, 3]]);
    assert_eq!(
        (terms.duration().get(), terms.max_duration().get(), scenario.step()),
        (240.0, 480.0, Some(seconds(10.0)))
    );
    let rates = |v: usize| scenario.nodes()[v].terminals().iter().map(Terminal::axis_rates).collect::<Vec<_>>();
    assert_eq!((rates(0), rates(2)), (vec![None], vec![Some([5.0, 3.0]); 2]));
}

#[test]
fn terminals_with_a_field_are_spread_round_the_horizon_and_a_single_one_looks_down() {
    let options = ScenarioOptions::default().with_axis_rates(4.0, 2.0).with_field(Degrees::new(60.0));
    let boresights = |scenario: &Scenario| -> Vec<_> {
        scenario.nodes()[0].terminals().iter().map(|terminal| terminal.boresight().coordinates()).collect()
    };
    let four = scenario(TLE, &options.clone().with_terminals(4));
    assert_eq!(boresights(&four), [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [-1.0, 0.0, 0.0], [0.0, -1.0, 0.0]]);
    assert!(
        four.nodes()[1]
            .terminals()
            .iter()
            .all(|it| (it.frame(), it.field()) == (Frame::Orbit, Some(Degrees::new(60.0))))
    );
    assert_eq!(boresights(&scenario(TLE, &options)), [[0.0, 0.0, 1.0]]);
    let changed = scenario(&scenario(TLE, &flying()).to_json(), &options.with_terminals(4));
    assert_eq!(changed.nodes()[0].terminals(), four.nodes()[0].terminals());
}

#[test]
fn links_keep_their_names_when_satellites_are_reordered_or_share_a_name() {
    let lines: Vec<_> = TLE.lines().collect();
    let (swapped, options) = ([&lines[3..], &lines[..3]].concat().join("\n"), grounded().with_terminals(2));
    let sorted = |text: &str| {
        let mut names: Vec<_> = names(&scenario(text, &options)).into_iter().map(str::to_owned).collect();
        names.sort_unstable();
        names
    };
    assert_eq!(sorted(TLE)[..3], ["KITE-1 - KITE-2", "KITE-1 - North", "KITE-1 - South"]);
    assert_eq!(sorted(TLE), sorted(&swapped));
    assert_eq!(sorted(&swapped.replace("KITE-1", "DEB").replace("KITE-2", "DEB"))[0], "DEB (70011) - DEB (70012)");
    assert!(scenario(TLE, &grounded()).to_json().starts_with("{\"scenario\": 1,"));
}

#[test]
fn a_stations_own_mount_goes_before_the_options_and_the_higher_mask_holds() {
    let list = "name,lat,lon,mask,antennas,az_rate,el_rate\nA,78,15,20,3,6,2\nB,-72,2,5,,,\n";
    let options = flying().with_stations_bytes("list", list).with_min_elevation(Degrees::new(10.0));
    let scenario = scenario(TLE, &options.with_station_terminals(2).with_acceleration(0.5));
    let mount = |v: usize| {
        let all = scenario.nodes()[v].terminals();
        (all.len(), all[1].min_elevation().get(), all[1].axis_rates(), all[1].slew_rate(), all[1].acceleration())
    };
    assert_eq!(
        [mount(2), mount(3)],
        [(3, 20.0, Some([6.0, 2.0]), None, Some(0.5)), (2, 10.0, None, Some(3.0), Some(0.5))]
    );
}

#[test]
fn a_search_for_windows_that_is_cut_short_keeps_every_pair_and_is_not_made_again() {
    let (cancel, options) = (Cancel::new(), flying().with_all_pairs(true).with_horizon(seconds(86_400.0)));
    cancel.cancel();
    let made = |options: &ScenarioOptions| Walker::new(200, 10).generate_problem(None, options).unwrap();
    let cut = made(&options.clone().with_limits(Options::default().with_cancel(cancel)));
    assert!(cut.warnings()[0].contains("--no-prune"));
    let (Problem::Scenario(cut), Problem::Scenario(all)) =
        (cut.into_problem(), made(&options.with_prune(false)).into_problem())
    else {
        panic!("these are instances")
    };
    assert_eq!((cut.demands().len(), cut.fingerprint()), (19_900, all.fingerprint()));
    let found = Opportunities::new(&cut).unwrap();
    assert!(!found.is_complete() && !found.all().is_empty());
}

#[test]
fn the_flags_of_a_scenario_file_change_its_links_and_keep_their_ends() {
    let file = scenario(TLE, &grounded().with_ground_only(true)).to_json();
    let changed = scenario(&file, &ScenarioOptions::default().with_every(seconds(3600.0)).with_station_terminals(3));
    assert_eq!(
        (changed.request_count(), changed.nodes()[3].terminals().len(), changed.nodes()[0].terminals().len()),
        (6, 3, 1)
    );
    assert_eq!(changed.demands()[0].options()[0].ends()[1], End::from("ground"));
}

#[test]
fn a_bad_option_is_refused_by_its_flag() {
    for (options, words) in [
        (flying().with_ground_only(true), "--ground-only is for stations"),
        (grounded().with_ground_only(true).with_all_pairs(true), "--all-pairs and --ground-only both choose"),
        (flying().with_terminals(0), "--terminals: it is 0"),
        (grounded().with_station_terminals(1 << 40), "--station-terminals: it is"),
        (grounded().with_station_axis_rates(5.0, 0.0), "--station-axis-rates: it is 0"),
        (grounded().with_station_axis_rates(5.0, 1.0).with_station_slew_rate(1.0), "give one of them"),
        (flying().with_axis_rates(1.0, 1.0).with_frame(Frame::Inertial), "--axis-rates: a satellite's gimbal"),
        (flying().with_field(Degrees::new(200.0)).with_terminals(2), "--field: it is 200"),
        (flying().with_acceleration(-1.0), "--acceleration: it is -1"),
        (flying().with_every(seconds(0.0)), "--every: it is 0"),
        (flying().with_step(seconds(0.0)), "--step: it is 0"),
        (flying().with_duration(seconds(9.0)).with_max_duration(seconds(5.0)), "--max-duration: it is 5"),
        (ScenarioOptions::default().with_terminals(2), "--terminals is for scenarios"),
    ] {
        let error = read(TLE, &options).unwrap_err();
        assert!(error.contains(words), "{error:?} lacks {words:?}");
    }
}
