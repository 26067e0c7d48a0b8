use msc_io::Timestamp;

use crate::*;

/// The fixture at its newest epoch, by Python's `sgp4` 2.27 with WGS 72.
const POSITIONS: [[f64; 3]; 6] = [
    [3564.8018, 224.9572, -6211.0063],
    [1695.5411, 855.2031, -6905.6787],
    [2953.6601, -3302.7441, 5317.8959],
    [14761.4774, 4549.3915, -21866.8816],
    [14096.3565, 39751.1442, -14.9923],
    [19666.455, 6138.7108, 40165.8166],
];

const HEADER: &str = "OBJECT_NAME,NORAD_CAT_ID,EPOCH,\
                      MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY,BSTAR";

fn at(time: &str) -> ImportOptions {
    options().with_at(time.parse().unwrap())
}

#[test]
fn every_orbit_format_agrees_with_the_reference_propagator_to_a_metre() {
    for (name, _) in &FIXTURES[10..] {
        let imported = read(&fixture(name));
        assert_near(&points(&imported), &POSITIONS, 1e-3);
        assert_eq!(labels(&imported), ["LOW A", "LOW B", "Étoile C", "MEDIUM D", "HIGH E", "OVAL F"]);
        assert!(imported.notes()[0].contains("2026-04-20T12:00:00Z"));
    }
}

#[test]
fn satellites_are_linked_where_the_line_between_them_clears_the_grazing_altitude() {
    for grazing in [0.0, 80.0, 700.0, 5000.0] {
        let clears = |a: [f64; 3], b: [f64; 3]| {
            let radius = |share: f64| (0..3).map(|i| (a[i] + share * (b[i] - a[i])).powi(2)).sum::<f64>().sqrt();
            (0..=1000).all(|step| radius(f64::from(step) / 1000.0) >= 6378.137 + grazing)
        };
        let pairs = (0..6).flat_map(|a| (a + 1..6).map(move |b| [a, b]));
        let expected: Vec<_> = pairs.filter(|&[a, b]| clears(POSITIONS[a], POSITIONS[b])).collect();
        let options = options().with_grazing_altitude(grazing);
        assert_eq!(edges(&read_with(&fixture("orbits.tle"), &options)), expected);
        assert_eq!(edges(&read_with(&fixture("orbits.tle"), &options.with_nearest(5))), expected);
    }
}

#[test]
fn element_sets_survive_pasting() {
    let clean = fixture("orbits.tle");
    let each = |edit: &dyn Fn(&str) -> String| clean.lines().map(|line| edit(line) + "\n").collect::<String>();
    let texts = [
        each(&|line| line.split_whitespace().collect::<Vec<_>>().join(" ")),
        each(&|line| line.split_whitespace().collect::<Vec<_>>().join("\t")),
        each(&|line| line.replace(' ', "\u{a0}")),
        each(&|line| line.replace(' ', "  ")),
        each(&|line| format!("\"{line}\"")),
        each(&|line| if line.len() == 69 { line[..68].to_owned() } else { format!("0 {line}") }),
        each(&|line| if line.starts_with("2 ") { format!("{line}   0.0  1440.0  360.0") } else { line.to_owned() }),
    ];
    for text in texts {
        assert_eq!((points(&read(&text)), labels(&read(&text)).len()), (points(&read(&clean)), 6), "{text}");
    }
    let nameless = read(&format!(
        "My satellites\n{}",
        each(&|line| if line.len() == 69 { line.to_owned() } else { String::new() })
    ));
    assert_eq!(labels(&nameless), ["90001", "90002", "90003", "90004", "100005", "90006"]);
    assert_warns(&nameless, &["My satellites"]);
}

#[test]
fn a_damaged_element_set_is_refused_with_its_line() {
    let clean = fixture("orbits.tle");
    let without = |skip: &[usize]| {
        clean
            .lines()
            .enumerate()
            .filter(|(i, _)| !skip.contains(i))
            .map(|(_, line)| format!("{line}\n"))
            .collect::<String>()
    };
    assert_refused(&clean.replacen("86.4", "87.4", 1), &["line 3", "checksum"]);
    assert_refused(&without(&[17]), &["line 17", "cut off"]);
    assert_refused(&without(&[4]), &["line 5", "line 1 is missing"]);
    assert_refused(&without(&[2, 3, 4]), &["line 3", "90002", "90001"]);
    assert_refused(&clean[..clean.len() - 12], &["line 18", "cut off"]);
    assert_refused(&fixture("orbits.csv").replace("14.35", ""), &["line 3", "LOW B", "MEAN_MOTION"]);
    assert_refused(&fixture("orbits.kvn").replace("TEME", "GCRF"), &["REF_FRAME", "GCRF"]);
}

#[test]
fn a_decayed_object_is_named_and_never_comes_back() {
    let text = format!(
        "{HEADER}\nSTAYS,1,2026-01-01T00:00:00,13,0.001,50,0,0,0,0\n\
         FALLS,2,2026-01-01T00:00:00,16.2,0.001,50,0,0,90,0.001\n"
    );
    assert_eq!(labels(&read(&text)), ["STAYS", "FALLS"]);
    for hour in (0..24 * 300).step_by(7) {
        let time = format!("2026-{:03}T{:02}:00", 20 + hour / 24, hour % 24);
        let imported = read_with(&text, &at(&time));
        assert_eq!(labels(&imported), ["STAYS"], "{time}");
        assert_warns(&imported, &["FALLS"]);
    }
    assert_warns(&read(&text.replace("16.2,0.001", "16.2,1.5")), &["FALLS", "not an orbit"]);
    assert_warns(&read_with(&text, &at("2027-01-01")), &["14 days or more"]);
    assert_refused_with(&text, &at("9999-01-01"), &["no object has a position"]);
}

#[test]
fn an_object_listed_twice_keeps_the_set_nearest_in_time() {
    let text =
        format!("{HEADER}\nOLD,1,2026-01-01T00:00:00,13,0,50,0,0,0,0\nNEW,1,2026-01-09T00:00:00,13,0,50,0,0,90,0\n");
    assert_eq!(labels(&read(&text)), ["NEW"]);
    assert_eq!(labels(&read_with(&text, &at("2026-01-02"))), ["OLD"]);
    assert_warns(&read(&text), &["dropped 1 further element set"]);
    assert_eq!(labels(&read(&text.replace("01-09", "01-01"))), ["OLD", "NEW"]);
    assert_eq!(read(&fixture("orbits.json").repeat(2)).instance(), read(&fixture("orbits.json")).instance());
}

#[test]
fn a_time_may_be_spelt_in_many_ways() {
    let spellings = [
        "2026-04-27T14:30:00Z",
        "2026-04-27 14:30",
        "2026-04-27t14:30:00,000 utc",
        "2026-04-27T16:30:00+02:00",
        "2026-04-27 09:30 -0500",
        "2026/4/27 14:30",
        "2026-117T14:30:00",
        "20260427T143000Z",
        "20260427143000",
        "27.04.2026 14:30",
        "27/04/2026 14:30",
        "4/27/26 2:30 PM",
        "27 Apr 2026 14:30:00.000 UTCG",
        "27-APR-2026 14:30",
        "April 27th, 2026 at 2:30pm",
        "Mon, 27 Apr 2026 14:30:00 GMT",
        "Mon Apr 27 14:30:00 UTC 2026",
        "27 Apr 2026T14:30:00",
        "1777300200",
        "1777300200000",
    ];
    for spelling in spellings {
        assert_eq!(
            spelling.parse::<Timestamp>().map(|time| time.to_string()).as_deref(),
            Ok("2026-04-27T14:30:00Z"),
            "{spelling}"
        );
    }
    for wrong in
        ["", "2026-02-30", "2026-04-27T25:00", "2026-04-27 14:30 CEST", "26-04-27", "38:42.3", "46139.5", "2026-04"]
    {
        assert!(wrong.parse::<Timestamp>().is_err(), "{wrong}");
    }
    assert!("04/05/2026".parse::<Timestamp>().unwrap_err().to_string().contains("ambiguous"));
}

#[test]
fn one_clear_date_settles_the_order_of_day_and_month_for_the_file() {
    let text = |second: &str| {
        format!("{HEADER}\nA,1,04/05/2026 00:00:00,13,0,50,0,0,0,0\nB,2,{second} 00:00:00,13,0,50,0,0,90,0\n")
    };
    assert!(read(&text("30/04/2026")).notes()[0].contains("2026-05-04"));
    assert!(read(&text("03/30/2026")).notes()[0].contains("2026-04-05"));
    assert_refused(&text("03/05/2026"), &["line 2", "ambiguous"]);
}
