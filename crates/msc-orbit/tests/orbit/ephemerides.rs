use chrono::{DateTime, TimeDelta, Utc};
use msc_orbit::{Elements, Ephemeris, Flight, Interpolation, Seconds, Segment, State, parse_moment};

use crate::{distance, elements, flight, start, times};

type Row = (DateTime<Utc>, State);

/// A row every minute.
fn rows(flight: &Flight, from: i32, until: i32) -> Vec<Row> {
    let row = |time: i32| (start() + TimeDelta::seconds(time.into()), flight.state(Seconds::new(time.into())).unwrap());
    (from..=until).step_by(60).map(row).collect()
}

fn through(segments: Vec<Segment>) -> Flight {
    Flight::of_ephemeris(&Ephemeris::new(segments).unwrap(), start(), Seconds::new(6000.0))
}

#[test]
fn both_methods_find_the_states_between_rows() {
    let exact = flight(elements(), 6000.0);
    for method in [Interpolation::Lagrange, Interpolation::Hermite] {
        let table = through(vec![Segment::new(rows(&exact, 0, 6000)).unwrap().with_interpolation(method, 7).unwrap()]);
        for time in times(0.0, 6000.0) {
            let [found, exact] = [&table, &exact].map(|flight| flight.state(time).unwrap());
            assert!(distance(found.position, exact.position) < 1e-3, "{method:?} at {time}");
            assert!(distance(found.velocity, exact.velocity) < 1e-4, "{method:?} at {time}");
        }
    }
}

#[test]
fn segments_do_not_mix_and_there_is_no_position_between_them() {
    let (before, after) = (flight(elements(), 6000.0), flight(Elements { inclination: 54.0, ..elements() }, 6000.0));
    let parts = [rows(&after, 1200, 2400), rows(&before, 0, 1200), rows(&after, 3000, 9000)];
    let table = through(parts.map(|rows| Segment::new(rows).unwrap()).into());
    assert_eq!(table.coverage(), [[0.0, 2400.0], [3000.0, 6000.0]].map(|stretch| stretch.map(Seconds::new)));
    for (time, exact) in [(1199.0, &before), (1201.0, &after)].map(|(time, exact)| (Seconds::new(time), exact)) {
        assert!(distance(table.state(time).unwrap().position, exact.state(time).unwrap().position) < 1e-3);
    }
    assert!([-1.0, 2401.0, 2999.0, 9001.0].iter().all(|&time| table.state(Seconds::new(time)).is_none()));
}

#[test]
fn a_bad_row_is_named() {
    let good = rows(&flight(elements(), 6000.0), 0, 600);
    let fault = |change: fn(&mut Row)| {
        let mut rows = good.clone();
        change(&mut rows[3]);
        let error = Segment::new(rows).unwrap_err();
        assert_eq!(error.row(), Some(3));
        error.to_string()
    };
    assert!(fault(|row| row.0 = start()).contains("not after"));
    assert!(fault(|row| row.1.position = row.1.position.map(|km| km * 1000.0)).contains("from the Earth's centre"));
    assert!(fault(|row| row.1.velocity[0] = f64::NAN).contains("speed"));
    assert!(Segment::new(good[..1].to_vec()).is_err());
}

#[test]
fn uncertainty_shows_a_hole_in_the_table() {
    let mut rows = rows(&flight(elements(), 6000.0), 0, 6000);
    assert!(Segment::new(rows.clone()).unwrap().uncertainty().0 < 0.005);
    rows.drain(21..80);
    let (km, row) = Segment::new(rows).unwrap().uncertainty();
    assert!(km > 1.0 && row == 20, "{km} km after row {row}");
}

#[test]
fn a_leap_second_does_not_bend_the_path() {
    let exact = flight(elements(), 6000.0);
    let midnight = parse_moment("2017-01-01").unwrap();
    // TAI is 36 s ahead of UTC until that midnight, and 37 s after it.
    let first = (midnight + TimeDelta::seconds(36 - 600)).naive_utc();
    let rows: Vec<_> =
        rows(&exact, 0, 1200).into_iter().map(|(time, state)| (first + (time - start()), state)).collect();
    let fields = [("CENTER_NAME", "EARTH"), ("REF_FRAME", "TEME"), ("TIME_SYSTEM", "TAI")];
    let field = |key: &str| fields.iter().find(|field| field.0 == key).map(|field| field.1.to_owned());
    let ephemeris = Ephemeris::new(Segment::from_oem(field, &rows).unwrap()).unwrap();
    let table = Flight::of_ephemeris(&ephemeris, midnight - TimeDelta::seconds(600), Seconds::new(2000.0));
    assert_eq!(table.coverage(), [[0.0, 1199.0].map(Seconds::new)]);
    for (time, flown) in [(570.0, 570.0), (599.5, 599.5), (600.5, 601.5), (630.0, 631.0)] {
        let (found, expected) = (table.state(Seconds::new(time)).unwrap(), exact.state(Seconds::new(flown)).unwrap());
        assert!(distance(found.position, expected.position) < 1e-3, "at {time}");
    }
}
