//! Pictures of a scenario.

use msc_model::{Degrees, EdgeId, Heading, VertexId};
use msc_scenario::{EARTH_RADIUS, Place, Rotation, Scenario, Seconds, Timetable, Violation};

use super::{Scan, Subject, Terms, Track, axis, counted};
use crate::camera::Camera;
use crate::fit::Ball;
use crate::motion::{Motion, earth_fixed};
use crate::{html, svg};

/// A scenario, and perhaps a timetable, to be drawn.
#[derive(Clone, Debug)]
#[must_use]
pub struct ScenarioPlot<'a> {
    scenario: &'a Scenario,
    timetable: Option<&'a Timetable>,
    /// One per node, if there is a timetable.
    rotations: Vec<Rotation>,
    camera: Option<Camera>,
}

impl<'a> ScenarioPlot<'a> {
    /// The scenario alone.
    pub fn new(scenario: &'a Scenario) -> Self {
        Self { scenario, timetable: None, rotations: Vec::new(), camera: None }
    }

    /// Adds a timetable, or says why it is not valid.
    pub fn with_timetable(self, timetable: &'a Timetable) -> Result<Self, Violation> {
        Ok(Self { timetable: Some(timetable), rotations: Rotation::all(self.scenario, timetable)?, ..self })
    }

    /// Looks from this azimuth (counterclockwise from the x axis) and elevation (above the xy plane). For orbits and
    /// sites, these are the longitude and latitude below the viewer at the start.
    ///
    /// It has no effect on fixed points in the xy plane, or if an angle is not finite.
    pub fn with_view(self, azimuth: Degrees, elevation: Degrees) -> Self {
        Self { camera: Camera::new(azimuth, elevation), ..self }
    }

    /// An SVG document. The nodes are where they start, and each scanned link is where its scan begins.
    pub fn svg(&self) -> String {
        svg::document(self, self.camera)
    }

    /// An HTML page on which the satellites fly and the timetable plays. It loads nothing from elsewhere.
    pub fn html(&self) -> String {
        html::page(self, self.camera)
    }

    fn has(&self, kind: fn(&Place) -> bool) -> bool {
        self.scenario.nodes().iter().any(|node| kind(node.place()))
    }

    fn has_orbits(&self) -> bool {
        self.has(|place| matches!(place, Place::Orbit(_)))
    }

    fn is_on_earth(&self) -> bool {
        self.has(|place| !matches!(place, Place::Point(_)))
    }

    /// The end of the last scan, if there is one.
    fn makespan(&self) -> Option<f64> {
        self.rotations.iter().flat_map(Rotation::scans).map(|scan| scan.end.get()).reduce(f64::max)
    }

    /// A direction in the frame in which a node turns, as the picture has it.
    fn drawn(&self, v: VertexId, heading: Heading) -> Heading {
        match self.scenario.node(v).place() {
            Place::Orbit(_) => Heading::new(earth_fixed(self.scenario, heading.unit())).unwrap_or(heading),
            _ => heading,
        }
    }
}

impl Subject for ScenarioPlot<'_> {
    fn name(&self) -> &str {
        self.scenario.name()
    }

    fn facts(&self) -> Vec<String> {
        let (nodes, links) =
            (counted(self.vertex_count(), "node", "nodes"), counted(self.edge_count(), "link", "links"));
        let Some(timetable) = self.timetable else {
            return vec![nodes, links, format!("horizon {} s", self.scenario.horizon())];
        };
        let energies = self.rotations.iter().map(|rotation| rotation.energy().get() + 0.0);
        vec![
            nodes,
            format!("{} of {links} scanned", timetable.times().iter().flatten().count()),
            format!("makespan {:.3} s", self.makespan().unwrap_or(0.0)),
            format!("total energy {:.3}°", energies.clone().sum::<f64>() + 0.0),
            format!("bottleneck energy {:.3}°", energies.fold(0.0, f64::max)),
        ]
    }

    fn terms(&self) -> Terms {
        Terms { vertices: "nodes", edge: "link", edges: "links", unit: " s" }
    }

    fn vertex_count(&self) -> usize {
        self.scenario.nodes().len()
    }

    fn edge_count(&self) -> usize {
        self.scenario.links().len()
    }

    fn ends(&self, e: EdgeId) -> [VertexId; 2] {
        self.scenario.link(e).ends()
    }

    fn vertex_name(&self, v: VertexId) -> Option<&str> {
        self.scenario.node(v).name()
    }

    fn is_spatial(&self) -> bool {
        let rises = |v| self.initial_heading(v).is_some_and(|heading| heading.unit()[2] != 0.0);
        let is_raised = |v| self.point(v).is_some_and(|point| point[2] != 0.0);
        self.is_on_earth() || self.scenario.node_ids().any(|v| is_raised(v) || rises(v))
    }

    fn point(&self, v: VertexId) -> Option<[f64; 3]> {
        Some(self.scenario.earth_fixed_position(v, Seconds::ZERO)?.coordinates())
    }

    fn initial_heading(&self, v: VertexId) -> Option<Heading> {
        Some(self.drawn(v, Heading::new(self.scenario.node(v).heading()?.coordinates())?))
    }

    fn obstacles(&self) -> Vec<Ball> {
        self.is_on_earth().then_some(Ball { centre: [0.0; 3], radius: EARTH_RADIUS }).into_iter().collect()
    }

    fn span(&self) -> Option<f64> {
        let plays = self.is_scheduled() || self.has_orbits();
        plays.then(|| self.makespan().map_or(self.scenario.horizon().get(), axis))
    }

    fn is_scheduled(&self) -> bool {
        self.timetable.is_some()
    }

    fn scan(&self, e: EdgeId) -> Option<[f64; 2]> {
        let start = self.timetable?.times()[e.index()]?;
        Some([start, start + self.scenario.link(e).duration()].map(Seconds::get))
    }

    fn track(&self, v: VertexId) -> Track {
        let Some(rotation) = self.rotations.get(v.index()) else { return Track::default() };
        let scans = rotation.scans().iter().map(|scan| {
            let [start, end, turn_time] = [scan.start, scan.end, scan.turn_time].map(Seconds::get);
            Scan { start, end, turn_time, first: self.drawn(v, scan.first), last: self.drawn(v, scan.last) }
        });
        Track { rate: self.scenario.node(v).slew_rate(), energy: rotation.energy().get(), scans: scans.collect() }
    }

    fn start(&self) -> Option<(i64, String)> {
        self.scenario.start().map(|start| (start.timestamp_millis(), start.to_string()))
    }

    fn motion(&self) -> Option<Motion<'_>> {
        self.span().filter(|_| self.has_orbits()).map(|span| Motion::new(self.scenario, Seconds::new(span)))
    }
}
