use msc_orbit::{Elements, OmmError, parse_moment};

use crate::{elements, start};

/// The message of `elements()`, with one field set.
fn read(key: &str, value: &str) -> Result<Elements, OmmError> {
    let (epoch, numbers) = elements().to_omm();
    Elements::from_omm(|asked| match asked {
        _ if asked == key => Some(value.to_owned()),
        "EPOCH" => Some(epoch.clone()),
        _ => numbers.iter().find(|number| number.0 == asked).map(|number| number.1.to_string()),
    })
}

#[test]
fn an_omm_may_state_what_sgp4_assumes_and_give_a_day_of_the_year() {
    for (key, value) in [("CENTER_NAME", "Earth"), ("MEAN_ELEMENT_THEORY", "SGP/SGP4"), ("EPOCH", "2026-117T12:00:00")]
    {
        assert_eq!(read(key, value), Ok(elements()), "{key}");
    }
}

#[test]
fn an_omm_that_is_not_for_sgp4_round_the_earth_is_refused_by_name() {
    for (key, value) in [
        ("CENTER_NAME", "MOON"),
        ("REF_FRAME", "EME2000"),
        ("TIME_SYSTEM", "TAI"),
        ("MEAN_ELEMENT_THEORY", "DSST"),
        ("EPHEMERIS_TYPE", "4"),
    ] {
        let error = read(key, value).unwrap_err();
        assert!(error.is_unfit() && error.key() == key && error.cause().contains(value), "{error}");
    }
    assert_eq!(read("BSTAR", "inf").unwrap_err().to_string(), "BSTAR: \"inf\" is not a number");
}

#[test]
fn moments_are_read_in_the_usual_spellings() {
    for text in ["2026-04-27T12:00:00", "2026-04-27 12:00", "2026-04-27T14:00+02:00", "2026-117T12:00:00.000Z"] {
        assert_eq!(parse_moment(text), Some(start()), "{text}");
    }
    for text in ["", "noon", "2026-366T00:00:00", "27-04-26", "2026-04-27T25:00"] {
        assert_eq!(parse_moment(text), None, "{text}");
    }
}
