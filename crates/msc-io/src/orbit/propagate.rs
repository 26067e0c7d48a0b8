//! SGP4 with the WGS 72 constants that element sets are fitted with, and a check that its answer is an orbit.
//!
//! SGP4 shrinks a low orbit by the square of a polynomial in time. Past that polynomial's root the orbit grows again,
//! without any error, so a decayed object comes back up and then flies off. A position therefore counts only if the
//! object is above the ground and near its orbit all along the way from the epoch.

use std::f64::consts::TAU;

use msc_model::Point;
use sgp4::{Constants, MinutesSinceEpoch, Orbit, WGS72, iau_epoch_to_sidereal_time, julian_years_since_j2000};

use super::Elements;
use crate::{EARTH_RADIUS, Timestamp};

const DECAYED: &str = "decayed";
const INVALID: &str = "its elements are not an orbit";

/// Points checked along the way. The time below ground is a good part of the whole, so a few are enough.
const SAMPLES: u32 = 32;

/// The position in km in the TEME frame, or why there is none.
pub(super) fn position(set: &Elements, at: Timestamp) -> Result<Point, &str> {
    if let Some(reason) = &set.unfit {
        return Err(reason);
    }
    if !((0.0..1.0).contains(&set.eccentricity)
        && (0.0..=180.0).contains(&set.inclination)
        && (0.001..100.0).contains(&set.mean_motion))
    {
        return Err(INVALID);
    }
    let minutes = (at.0 - set.epoch.0).as_seconds_f64() / 60.0;
    if minutes.abs() > 100.0 * 365.25 * 1440.0 {
        return Err("its epoch is more than 100 years away");
    }
    let motion = set.mean_motion * TAU / 1440.0;
    let [inclination, node, perigee, anomaly] =
        [set.inclination, set.ascending_node, set.perigee, set.mean_anomaly].map(f64::to_radians);
    let orbit = Orbit::from_kozai_elements(&WGS72, inclination, node, set.eccentricity, perigee, anomaly, motion)
        .map_err(|_| INVALID)?;
    let epoch = julian_years_since_j2000(&set.epoch.0);
    let model = Constants::new(WGS72, iau_epoch_to_sidereal_time, epoch, set.drag, orbit).map_err(|_| INVALID)?;

    // With a period of 225 minutes or more, the Sun and Moon may stretch the orbit, but not lengthen its axis.
    let axis = WGS72.ae * libm::cbrt((WGS72.ke / motion).powi(2));
    let highest = 1.1 * axis * if TAU / motion >= 225.0 { 2.0 } else { 1.0 + set.eccentricity };
    let mut state = model.initial_state();
    let mut point = Point::default();
    for sample in 1..=SAMPLES {
        let time = MinutesSinceEpoch(minutes * f64::from(sample) / f64::from(SAMPLES));
        let [x, y, z] = model.propagate_from_state(time, state.as_mut(), false).map_err(|_| DECAYED)?.position;
        point = Point::new(x, y, z);
        match point.distance(Point::default()) {
            radius if radius < EARTH_RADIUS => return Err(DECAYED),
            radius if radius <= highest => {}
            _ => return Err("it propagates to far outside its orbit"),
        }
    }
    Ok(point)
}
