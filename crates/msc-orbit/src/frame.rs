//! The frames that states come in, and the way from each to TEME.

use chrono::{DateTime, Utc};
use glam::{DMat3, DVec3};
use sofars::consts::DJ00;
use sofars::{erst, pnp};

use crate::{EARTH_SPIN, Seconds, Sky, State};

/// A set of axes through the Earth's centre.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Frame {
    /// The true equator and mean equinox of date: the frame of SGP4, and of this crate.
    Teme,
    /// The mean equator and equinox of J2000.
    Eme2000,
    /// The axes of the ICRF.
    Gcrf,
    /// Fixed to the Earth. The pole's wander, of about 10 m, is left out.
    Itrf,
}

impl Frame {
    /// A state in this frame, as it is in TEME at that moment.
    ///
    /// Precession and nutation are those of IAU 2000B. Like a [`Site`](crate::Site), the Earth-fixed frame turns as if
    /// UT1 were UTC, so the two agree exactly.
    pub fn to_teme(self, state: State, at: DateTime<Utc>) -> State {
        let sky = Sky::new(at);
        let days = sky.days(Seconds::ZERO);
        let matrix = |rows: [[f64; 3]; 3]| DMat3::from_cols_array_2d(&rows).transpose();
        // Both have the true equator, and the two angles of the Earth's rotation say how far apart their x axes are.
        let of_gcrf = || {
            let apart = sky.rotation(Seconds::ZERO) - erst::era00(DJ00, days);
            DMat3::from_rotation_z(apart) * matrix(pnp::c2i00b(DJ00, days))
        };
        let turn = match self {
            Self::Teme => return state,
            Self::Eme2000 => of_gcrf() * matrix(pnp::bp00(DJ00, 0.0).0).transpose(),
            Self::Gcrf => of_gcrf(),
            Self::Itrf => DMat3::from_rotation_z(sky.rotation(Seconds::ZERO)),
        };
        let [position, velocity] = [state.position, state.velocity].map(|vector| turn * DVec3::from(vector));
        let spin = if self == Self::Itrf { EARTH_SPIN } else { 0.0 };
        State::new(position.into(), (velocity + (DVec3::Z * spin).cross(position)).into())
    }
}
