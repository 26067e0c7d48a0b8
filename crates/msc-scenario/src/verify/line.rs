//! The two ends of a scan, and where they are at a moment. Every position is computed afresh.

use glam::{DVec2, DVec3};
use msc_model::{Heading, Point};
use msc_orbit::{EARTH_SPIN, State};

use crate::{Booking, Frame, Scenario, Seconds, Site};

/// A scan whose ids have been checked.
pub(super) struct Line<'a> {
    pub(super) scenario: &'a Scenario,
    pub(super) scan: &'a Booking,
    /// For each end that is a site, its position and its zenith in the Earth-fixed frame.
    sites: [Option<DVec3>; 2],
    pub(super) zeniths: [Option<DVec3>; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Moment {
    pub(super) time: f64,
    /// Of each end that has a position.
    pub(super) states: [Option<State>; 2],
    /// Where both terminals point, each in its own frame.
    pub(super) facing: Option<[DVec3; 2]>,
}

impl<'a> Line<'a> {
    pub(super) fn new(scenario: &'a Scenario, scan: &'a Booking) -> Self {
        let of_sites = |part: fn(Site) -> [f64; 3]| scan.ends.map(|v| Some(part(scenario.node(v).site()?).into()));
        Self { scenario, scan, sites: of_sites(Site::position), zeniths: of_sites(Site::zenith) }
    }

    /// Whether it has a satellite.
    pub(super) fn moves(&self) -> bool {
        self.scan.ends.iter().any(|&v| self.scenario.node(v).place().flies())
    }

    /// The scan's first moment and its last. Without a satellite they are the same.
    pub(super) fn limits(&self) -> [Moment; 2] {
        let (first, end) = (self.at(self.scan.start.get()), self.scan.end.get());
        [first, if self.moves() && end != first.time { self.at(end) } else { first }]
    }

    pub(super) fn at(&self, time: f64) -> Moment {
        let (Self { scenario, scan, sites, .. }, seconds) = (self, Seconds::new(time));
        let has_site = sites.iter().any(Option::is_some);
        let earth = if has_site { DVec2::from_angle(scenario.sky.rotation(seconds)) } else { DVec2::X };
        let turned = |vector: DVec3, by: DVec2| by.rotate(vector.truncate()).extend(vector.z);
        let states = [0, 1].map(|side| match sites[side].map(|site| turned(site, earth)) {
            Some(site) => Some(State::new(site.into(), (DVec3::Z * EARTH_SPIN).cross(site).into())),
            None => scenario.state(scan.ends[side], seconds),
        });
        let frame = |side: usize| scenario.terminal(scan.ends[side], scan.terminals[side]).frame();
        let seen = |side: usize, own: State, sight: DVec3| match frame(side) {
            _ if sites[side].is_some() => turned(sight, earth.with_y(-earth.y)),
            Frame::Orbit => own.orbit_frame().map(|axis| sight.dot(axis.into())).into(),
            Frame::Inertial => sight,
        };
        let facing = states[0].zip(states[1]).and_then(|(a, b)| {
            let [from, to] = [a.position, b.position].map(|[x, y, z]| Point::new(x, y, z));
            let forth = DVec3::from(Heading::between(from, to)?.unit());
            // A minus sign alone would make negative zeros, which show in outputs.
            Some([seen(0, a, forth), seen(1, b, DVec3::ZERO - forth)])
        });
        Moment { time, states, facing }
    }
}
