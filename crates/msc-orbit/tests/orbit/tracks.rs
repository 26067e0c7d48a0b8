use msc_orbit::{Elements, Seconds, Track};

use crate::{distance, elements, flight, times};

#[test]
fn a_track_follows_round_and_eccentric_orbits() {
    for set in [elements(), Elements { mean_motion: 2.006, eccentricity: 0.73, mean_anomaly: 350.0, ..elements() }] {
        let flight = flight(set, 20_000.0);
        let track = Track::fit(flight.coverage(), 2e-5, |time| Some(flight.state(time)?.position));
        for time in times(0.0, 20_000.0) {
            let (state, [position, rate]) = (flight.state(time).unwrap(), track.with_rate(time));
            assert!(distance(position, state.position) < 4e-5, "at {time}");
            assert!(distance(rate, state.velocity) < 5e-3, "at {time}");
        }
    }
}

#[test]
fn a_track_asks_for_no_time_in_a_gap_and_does_not_smooth_over_it() {
    let stretches = [[10.0, 100.0], [101.0, 700.0]].map(|stretch| stretch.map(Seconds::new));
    let value = |time: Seconds| [time.get(), if time.get() < 100.5 { 0.0 } else { 50.0 }, 0.0];
    let track = Track::fit(&stretches, 1e-6, |time| {
        assert!(stretches.iter().any(|&[from, until]| from <= time && time <= until), "asked for {time}");
        Some(value(time))
    });
    for time in times(10.0, 100.0).chain(times(101.0, 700.0)) {
        assert!(distance(track.at(time), value(time)) < 1e-6, "at {time}");
    }
}

#[test]
fn a_flight_ends_where_the_satellite_decays() {
    let flight = flight(Elements { mean_motion: 16.4, drag: 0.01, ..elements() }, 864_000.0);
    let &[[from, until]] = flight.coverage() else { panic!("{:?}", flight.coverage()) };
    assert!(from == Seconds::ZERO && until.get() < 864_000.0);
    assert!(flight.state(until).is_some());
    assert!(times(until.get() + 1.0, 864_000.0).all(|time| flight.state(time).is_none()));
}
