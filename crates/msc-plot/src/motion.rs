//! Where the nodes of a scenario with satellites are, scaled into the unit ball around the Earth's centre.
//!
//! The picture's frame is the Earth-fixed frame of time 0, and stays still from then on. So orbits are ellipses, and
//! the sites and the graticule turn about the z axis.

use msc_model::{Degrees, VertexId};
use msc_scenario::{EARTH_RADIUS, Place, Scenario, Seconds};

/// The most that a satellite moves between two samples. The page fits a polynomial through six of them.
const SAMPLE_STEP: Degrees = Degrees::new(20.0);
/// A trail has straight pieces of at most this angle, and at most this many.
const TRAIL_STEP: Degrees = Degrees::new(3.0);
const TRAIL_PIECES: usize = 400;

pub(crate) struct Motion<'a> {
    scenario: &'a Scenario,
    span: Seconds,
    /// One unit of the picture, in km: as far out as any node comes.
    pub(crate) reach: f64,
}

/// Evenly spaced places of a satellite, from time 0 to the end of the span or until it is lost.
pub(crate) struct Path {
    pub(crate) until: f64,
    pub(crate) points: Vec<[f64; 3]>,
}

impl<'a> Motion<'a> {
    pub(crate) fn new(scenario: &'a Scenario, span: Seconds) -> Self {
        let samples = |v| scenario.sample_times(v, span, SAMPLE_STEP).filter_map(move |t| scenario.position(v, t));
        let distances = scenario.node_ids().flat_map(samples).map(|point| point.distance(Default::default()));
        Self { scenario, span, reach: distances.fold(EARTH_RADIUS, f64::max) }
    }

    pub(crate) fn point(&self, v: VertexId, time: Seconds) -> Option<[f64; 3]> {
        let position = self.scenario.position(v, time)?.coordinates();
        Some(earth_fixed(self.scenario, position).map(|km| km / self.reach))
    }

    /// How fast the Earth turns, in degrees a second.
    pub(crate) fn spin(&self) -> f64 {
        let [now, in_an_hour] = [0.0, 3600.0].map(|time| self.scenario.earth_rotation(Seconds::new(time)).get());
        (in_an_hour - now).rem_euclid(360.0) / 3600.0
    }

    pub(crate) fn is_site(&self, v: VertexId) -> bool {
        matches!(self.scenario.node(v).place(), Place::Site(_))
    }

    /// The path of a satellite. A site has none: it only turns with the Earth.
    pub(crate) fn path(&self, v: VertexId) -> Option<Path> {
        if self.is_site(v) {
            return None;
        }
        let mut path = Path { until: 0.0, points: Vec::new() };
        for time in self.scenario.sample_times(v, self.span, SAMPLE_STEP) {
            let Some(point) = self.point(v, time) else { break };
            path.until = time.get();
            path.points.push(point);
        }
        Some(path)
    }

    /// The way that a node goes, as a chain of points. It is cut after about three revolutions.
    pub(crate) fn trail(&self, v: VertexId) -> Vec<[f64; 3]> {
        let times = self.scenario.sample_times(v, self.span, TRAIL_STEP).take(TRAIL_PIECES + 1);
        times.map_while(|time| self.point(v, time)).collect()
    }

    /// A sentence about the satellites that vanish, if any do.
    pub(crate) fn note(&self) -> Option<String> {
        let is_lost = |&v: &VertexId| self.scenario.lost_at(v).is_some_and(|lost| lost < self.span);
        let lost = self.scenario.node_ids().filter(is_lost).count();
        (lost > 0).then(|| format!("SGP4 fails on {lost} of the satellites; each is drawn only until then."))
    }
}

/// A vector in TEME, in the Earth-fixed frame of time 0.
pub(crate) fn earth_fixed(scenario: &Scenario, [x, y, z]: [f64; 3]) -> [f64; 3] {
    let (sin, cos) = scenario.earth_rotation(Seconds::ZERO).get().to_radians().sin_cos();
    [x * cos + y * sin, y * cos - x * sin, z]
}
