//! Where the nodes are, propagated afresh at every call. Solvers use [`Tracks`](crate::Tracks), which is faster.

use glam::DVec3;
use msc_model::{Degrees, EdgeId, Heading, Point, VertexId};

use crate::earth::carried;
use crate::{Place, Scenario, Seconds};

impl Scenario {
    /// Where a node is: in km in TEME, or a fixed point's own coordinates. A lost satellite is nowhere.
    pub fn position(&self, v: VertexId, time: Seconds) -> Option<Point> {
        self.state(v, time.get()).map(|[position, _]| point(position))
    }

    /// Where a node is in the Earth-fixed frame, in km. A fixed point keeps its own coordinates.
    pub fn earth_fixed_position(&self, v: VertexId, time: Seconds) -> Option<Point> {
        match self.node(v).place() {
            Place::Orbit(_) => Some(point(self.state(v, time.get())?[0].rotate_z(-self.sky.rotation(time.get())))),
            Place::Site(site) => Some(point(site.position())),
            Place::Point(point) => Some(*point),
        }
    }

    /// How far the Earth-fixed frame has turned from TEME about the z axis: Greenwich mean sidereal time.
    pub fn earth_rotation(&self, time: Seconds) -> Degrees {
        Degrees::new(self.sky.rotation(time.get()).to_degrees())
    }

    /// The unit vector from each end of a link to the other, in the frame in which that end turns.
    pub fn directions(&self, e: EdgeId, time: Seconds) -> Option<[[f64; 3]; 2]> {
        let [a, b] = self.link(e).ends();
        let sight = DVec3::from(Heading::between(self.position(a, time)?, self.position(b, time)?)?.unit());
        let in_frame = |v, sight: DVec3| match self.node(v).site() {
            Some(_) => sight.rotate_z(-self.sky.rotation(time.get())).into(),
            None => sight.into(),
        };
        Some([in_frame(a, sight), in_frame(b, -sight)])
    }

    /// Evenly spaced times from the start to `until`, at which to sample a node's path for drawing.
    ///
    /// From one to the next it moves at most `step` around the Earth's centre, in TEME and in the Earth-fixed frame.
    /// There are at least eight. They end early if the satellite is lost, and there are none if it is lost at once.
    pub fn sample_times(&self, v: VertexId, until: Seconds, step: Degrees) -> impl Iterator<Item = Seconds> + use<> {
        // In turns a day. An orbit is fastest at its perigee, and above the ground nothing is faster than 25.
        let fastest = match self.node(v).place() {
            Place::Orbit(orbit) => {
                let (mean, e) = (orbit.elements().mean_motion, orbit.elements().eccentricity);
                (mean * ((1.0 + e) / (1.0 - e).powi(3)).sqrt()).min(25.0)
            }
            _ => 0.0,
        };
        let until = self.lost_at(v).filter(|&lost| lost < until).unwrap_or(until).get();
        let steps = ((until / 86_400.0 * (fastest + 1.0) * 360.0 / step.get()).ceil() as u32).max(7);
        (0..=steps).filter(move |_| until > 0.0).map(move |i| Seconds::new(until * (f64::from(i) / f64::from(steps))))
    }

    /// Position and velocity.
    pub(crate) fn state(&self, v: VertexId, time: f64) -> Option<[DVec3; 2]> {
        match self.node(v).place() {
            // Far outside the horizon, one step of SGP4 could take any time.
            Place::Orbit(_) if time.is_nan() || time.abs() > 2.0 * Self::MAX_HORIZON.get() => None,
            // The margin lets a scan end at the very moment, whatever the rounding.
            Place::Orbit(_) if self.lost_at(v).is_some_and(|lost| lost.get() == 0.0 || time > lost.get() + 1e-6) => {
                None
            }
            Place::Orbit(_) => self.flights[v.index()].as_ref()?.state(time),
            Place::Site(site) => {
                let position = site.position().rotate_z(self.sky.rotation(time));
                Some([position, carried(position)])
            }
            Place::Point(point) => Some([point.coordinates().into(), DVec3::ZERO]),
        }
    }
}

fn point(vector: DVec3) -> Point {
    Point::new(vector.x, vector.y, vector.z)
}
