//! Where the nodes of a scenario with satellites are, scaled into the unit ball around the Earth's centre.
//!
//! The picture's frame is the Earth-fixed frame of time 0, and stays still from then on. So orbits are ellipses, and
//! the sites and the graticule turn about the z axis.

use msc_model::{Degrees, VertexId};
use msc_scenario::{EARTH_RADIUS, Place, Scenario, Seconds};

/// The most that a satellite moves between two samples. The page fits a polynomial through six of them.
const SAMPLE_STEP: Degrees = Degrees::new(20.0);
const FEWEST_STEPS: u32 = 7;
/// A trail has straight pieces of at most this angle, and at most this many.
const TRAIL_STEP: Degrees = Degrees::new(3.0);
const TRAIL_PIECES: usize = 400;

pub(crate) struct Motion<'a> {
    scenario: &'a Scenario,
    span: [f64; 2],
    /// One unit of the picture, in km: as far out as any node comes.
    pub(crate) reach: f64,
}

/// Places of a satellite at evenly spaced times.
pub(crate) struct Path {
    pub(crate) from: f64,
    pub(crate) until: f64,
    pub(crate) points: Vec<[f64; 3]>,
}

impl<'a> Motion<'a> {
    pub(crate) fn new(scenario: &'a Scenario, span: [f64; 2]) -> Self {
        let in_km = Self { scenario, span, reach: 1.0 };
        let flown = scenario.node_ids().filter_map(|v| in_km.paths(v)).flatten().flat_map(|path| path.points);
        let points = flown.chain(scenario.node_ids().filter_map(|v| first_point(scenario, v)));
        Self { reach: points.map(|[x, y, z]| x.hypot(y).hypot(z)).fold(EARTH_RADIUS, f64::max), ..in_km }
    }

    pub(crate) fn point(&self, v: VertexId, time: Seconds) -> Option<[f64; 3]> {
        let position = self.scenario.position(v, time)?.coordinates();
        Some(earth_fixed(self.scenario, position).map(|km| km / self.reach))
    }

    /// Where a node is over the Earth, if that stood still.
    pub(crate) fn point_over_earth(&self, v: VertexId, time: Seconds) -> Option<[f64; 3]> {
        Some(self.scenario.earth_fixed_position(v, time)?.coordinates().map(|km| km / self.reach))
    }

    /// How fast the Earth turns, in degrees a second.
    pub(crate) fn spin(&self) -> f64 {
        let [now, in_an_hour] = [0.0, 3600.0].map(|time| self.scenario.earth_rotation(Seconds::new(time)).get());
        (in_an_hour - now).rem_euclid(360.0) / 3600.0
    }

    pub(crate) fn is_site(&self, v: VertexId) -> bool {
        matches!(self.scenario.node(v).place(), Place::Site(_))
    }

    /// A path for each stretch in which a satellite has a position. A site has none: it only turns with the Earth.
    pub(crate) fn paths(&self, v: VertexId) -> Option<Vec<Path>> {
        let path = |[from, until]: [f64; 2]| {
            let points = self.times(v, [from, until], SAMPLE_STEP).map(|time| self.point(v, time));
            Some(Path { from, until, points: points.collect::<Option<_>>()? })
        };
        (!self.is_site(v)).then(|| self.stretches(v).into_iter().filter_map(path).collect())
    }

    /// The way that a node goes, as chains of points. Each is cut after about three revolutions.
    pub(crate) fn trails(&self, v: VertexId) -> Vec<Vec<[f64; 3]>> {
        let times = |stretch| self.times(v, stretch, TRAIL_STEP).take(TRAIL_PIECES + 1);
        self.stretches(v).into_iter().map(|it| times(it).map_while(|time| self.point(v, time)).collect()).collect()
    }

    /// A sentence about the satellites that are missing at times, if any are.
    pub(crate) fn note(&self) -> Option<String> {
        let lacking = self.scenario.node_ids().filter(|&v| self.stretches(v) != [self.span]).count();
        (lacking > 0)
            .then(|| format!("At times SGP4 or an ephemeris gives no position for {lacking} of the satellites."))
    }

    /// The parts of the span in which a node has a position.
    fn stretches(&self, v: VertexId) -> Vec<[f64; 2]> {
        let (Some(coverage), [first, last]) = (self.scenario.coverage(v), self.span) else { return vec![self.span] };
        let clipped = coverage.iter().map(|stretch| {
            let [from, until] = stretch.map(Seconds::get);
            // Coverage ends with the horizon, but flown scans may lie outside it.
            let reaches = |time: f64| self.scenario.position(v, Seconds::new(time)).is_some();
            let from = if from <= 0.0 && reaches(first) { first } else { from };
            let until = if until >= self.scenario.horizon().get() && reaches(last) { last } else { until.min(last) };
            [from, until]
        });
        clipped.filter(|[from, until]| from < until).collect()
    }

    /// Evenly spaced times, between which the node moves at most `step`.
    fn times(&self, v: VertexId, [from, until]: [f64; 2], step: Degrees) -> impl Iterator<Item = Seconds> + use<> {
        let longest =
            self.scenario.sample_times(v, self.scenario.horizon(), step).nth(1).map_or(f64::MAX, Seconds::get);
        let steps = (((until - from) / longest).ceil() as u32).max(FEWEST_STEPS);
        (0..=steps).map(move |i| Seconds::new((from + (until - from) * f64::from(i) / f64::from(steps)).min(until)))
    }
}

/// Where a satellite or a site is when it first has a position, in km in the picture's frame.
pub(crate) fn first_point(scenario: &Scenario, v: VertexId) -> Option<[f64; 3]> {
    let time = scenario.coverage(v).map_or(Some(Seconds::ZERO), |coverage| Some(coverage.first()?[0]))?;
    Some(earth_fixed(scenario, scenario.position(v, time)?.coordinates()))
}

/// A vector in TEME, in the Earth-fixed frame of time 0.
pub(crate) fn earth_fixed(scenario: &Scenario, [x, y, z]: [f64; 3]) -> [f64; 3] {
    let (sin, cos) = scenario.earth_rotation(Seconds::ZERO).get().to_radians().sin_cos();
    [x * cos + y * sin, y * cos - x * sin, z]
}
