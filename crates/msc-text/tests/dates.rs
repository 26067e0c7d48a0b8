//! Dates that are marked as Julian, or have the name of a zone.

use msc_text::Timestamp;

#[test]
fn a_julian_date_is_read_if_it_is_marked() {
    for text in ["JD 2461141.25", "2461141,25 jd", "MJD 61140.75", "mjd=61140.75 UTC"] {
        assert_eq!(text.parse::<Timestamp>().unwrap().to_string(), "2026-04-10T18:00:00Z", "{text}");
    }
    assert!(["2461141.25", "JD 61140.75"].iter().all(|text| text.parse::<Timestamp>().is_err()));
}

#[test]
fn a_zone_or_scale_by_name_is_called_the_cause() {
    for (text, zone) in [
        ("2026-04-10 16:30 CEST", "CEST"),
        ("Fri Apr 10 16:30:00 PDT 2026", "PDT"),
        ("2026-04-10T16:30:00TAI", "TAI"),
        ("Apr 10, 2026 4:30 PM (Europe/Berlin)", "Europe/Berlin"),
    ] {
        let error = text.parse::<Timestamp>().unwrap_err().to_string();
        assert!(error.contains(&format!("zone or scale {zone};")), "{error}");
    }
}
