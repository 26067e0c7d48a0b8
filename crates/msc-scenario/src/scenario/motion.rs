//! Where the nodes are, propagated afresh at every call. Solvers use [`Tracks`](crate::Tracks), which is faster.

use glam::DVec3;
use msc_model::{Degrees, EdgeId, Heading, Point, VertexId};
use msc_orbit::{EARTH_SPIN, Flight, State};

use crate::{Frame, Place, Scenario, Seconds};

impl Scenario {
    /// Where a node is: in km in TEME, or a fixed point's own coordinates. A lost satellite is nowhere.
    pub fn position(&self, v: VertexId, time: Seconds) -> Option<Point> {
        self.state(v, time).map(|state| point(state.position.into()))
    }

    /// Where a node is in the Earth-fixed frame, in km. A fixed point keeps its own coordinates.
    pub fn earth_fixed_position(&self, v: VertexId, time: Seconds) -> Option<Point> {
        match self.node(v).place() {
            Place::Site(site) => Some(point(site.position().into())),
            Place::Point(point) => Some(*point),
            _ => Some(point(DVec3::from(self.state(v, time)?.position).rotate_z(-self.sky.rotation(time)))),
        }
    }

    /// A node's position and velocity, in the frame of [`position`](Self::position).
    pub fn state(&self, v: VertexId, time: Seconds) -> Option<State> {
        match self.node(v).place() {
            Place::Site(site) => {
                let position = DVec3::from(site.position()).rotate_z(self.sky.rotation(time));
                Some(State::new(position.into(), (DVec3::Z * EARTH_SPIN).cross(position).into()))
            }
            Place::Point(point) => Some(State::new(point.coordinates(), [0.0; 3])),
            _ => self.flight(v)?.state(time),
        }
    }

    /// How far the Earth-fixed frame has turned from TEME about the z axis: Greenwich mean sidereal time.
    pub fn earth_rotation(&self, time: Seconds) -> Degrees {
        Degrees::new(self.sky.rotation(time).to_degrees())
    }

    /// The unit vector to the Sun, in TEME.
    pub fn sun(&self, time: Seconds) -> [f64; 3] {
        self.sky.sun(time)
    }

    /// The unit vector from a terminal to another node, in the frame in which that terminal turns.
    pub fn pointing(&self, v: VertexId, terminal: usize, other: VertexId, time: Seconds) -> Option<[f64; 3]> {
        let own = self.state(v, time)?;
        let sight = DVec3::from(Heading::between(point(own.position.into()), self.position(other, time)?)?.unit());
        Some(match self.terminal(v, terminal).frame() {
            _ if self.node(v).site().is_some() => sight.rotate_z(-self.sky.rotation(time)).into(),
            Frame::Orbit => own.orbit_frame().map(|axis| sight.dot(axis.into())),
            Frame::Inertial => sight.into(),
        })
    }

    /// The same from each end of one of the [`links`](Self::links), for its first terminal.
    pub fn directions(&self, e: EdgeId, time: Seconds) -> Option<[[f64; 3]; 2]> {
        let [a, b] = self.link(e).ends();
        Some([self.pointing(a, 0, b, time)?, self.pointing(b, 0, a, time)?])
    }

    /// The stretches of the horizon in which a satellite has a position. Other nodes have `None`.
    pub fn coverage(&self, v: VertexId) -> Option<&[[Seconds; 2]]> {
        self.flight(v).map(Flight::coverage)
    }

    /// When SGP4 first fails on a satellite or its ephemeris ends, if that is within the horizon. The satellite is not
    /// used from then on.
    pub fn lost_at(&self, v: VertexId) -> Option<Seconds> {
        Some(self.coverage(v)?.last().map_or(Seconds::ZERO, |last| last[1])).filter(|&end| end < self.horizon())
    }

    /// Evenly spaced times from the start to `until`, at which to sample a node's path for drawing.
    ///
    /// From one to the next it moves at most `step` around the Earth's centre, in TEME and in the Earth-fixed frame.
    /// There are at least eight. They end early if the satellite is lost, and there are none if it is lost at once.
    /// An ephemeris may have no position at some of them.
    pub fn sample_times(&self, v: VertexId, until: Seconds, step: Degrees) -> impl Iterator<Item = Seconds> + use<> {
        let turns_a_day = 1.0 + self.flight(v).map_or(0.0, Flight::turns_a_day);
        let until = self.lost_at(v).filter(|&lost| lost < until).unwrap_or(until).get();
        let steps = ((until / 86_400.0 * turns_a_day * 360.0 / step.get()).ceil() as u32).max(7);
        (0..=steps).filter(move |_| until > 0.0).map(move |i| Seconds::new(until * (f64::from(i) / f64::from(steps))))
    }

    pub(crate) fn flight(&self, v: VertexId) -> Option<&Flight> {
        self.flights[v.index()].as_ref()
    }
}

fn point(vector: DVec3) -> Point {
    Point::new(vector.x, vector.y, vector.z)
}
