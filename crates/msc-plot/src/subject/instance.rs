//! Pictures of an instance.

use msc_model::{
    Degrees, EdgeId, Instance, OPTIMALITY_GAP, Objective, Obstacle, Rotation, Schedule, Values, VertexId, Violation,
    verify,
};

use super::{Row, Scan, Subject, Terms, Track, axis, counted, quality};
use crate::camera::Camera;
use crate::fit::Ball;
use crate::{html, svg};

/// An instance, and perhaps a schedule, to be drawn.
#[derive(Clone, Debug)]
#[must_use]
pub struct Plot<'a> {
    instance: &'a Instance,
    verified: Option<(&'a Schedule, Values)>,
    lower_bound: Option<(Objective, Degrees)>,
    camera: Option<Camera>,
}

impl<'a> Plot<'a> {
    /// The instance alone.
    pub fn new(instance: &'a Instance) -> Self {
        Self { instance, verified: None, lower_bound: None, camera: None }
    }

    /// Adds a schedule, or says why it is not valid.
    pub fn with_schedule(self, schedule: &'a Schedule) -> Result<Self, Violation> {
        Ok(Self { verified: Some((schedule, verify(self.instance, schedule)?)), ..self })
    }

    /// States beside the schedule's value under this objective that it is optimal, or else this bound and the gap. A
    /// bound above that value is left out.
    pub fn with_lower_bound(self, objective: Objective, bound: Degrees) -> Self {
        Self { lower_bound: Some((objective, bound)), ..self }
    }

    /// Looks at a 3D instance from this azimuth (counterclockwise from the x axis) and elevation (above the xy plane).
    ///
    /// It has no effect in 1D and 2D, or if an angle is not finite.
    pub fn with_view(self, azimuth: Degrees, elevation: Degrees) -> Self {
        Self { camera: Camera::new(azimuth, elevation), ..self }
    }

    /// An SVG document.
    pub fn svg(&self) -> String {
        svg::document(self, self.camera)
    }

    /// An HTML page that plays the schedule. It loads nothing from elsewhere.
    pub fn html(&self) -> String {
        html::page(self, self.camera)
    }
}

impl Subject for Plot<'_> {
    fn name(&self) -> &str {
        self.instance.name()
    }

    fn facts(&self) -> Vec<String> {
        let mut facts = vec![
            counted(self.vertex_count(), "vertex", "vertices"),
            counted(self.edge_count(), "edge", "edges"),
            format!("{}D", self.instance.dimension()),
        ];
        if let Some((schedule, values)) = self.verified {
            let figure = |&objective: &Objective| {
                let (name, value) = (objective.name().replace('-', " "), values.get(objective).get());
                let bound = self.lower_bound.filter(|it| it.0 == objective).map(|it| it.1.get());
                format!("{name} {value:.3}°{}", quality(value, bound, OPTIMALITY_GAP.get(), "°"))
            };
            facts.extend(Objective::ALL.iter().map(figure));
            let energy = |v| Rotation::new(self.instance, schedule, v).energy().get();
            facts.extend(self.turns_most(&self.instance.vertices().map(energy).collect::<Vec<_>>()));
        }
        facts
    }

    fn terms(&self) -> Terms {
        Terms { vertex: "vertex", vertices: "vertices", edges: "edges", rows: "vertices", unit: "°" }
    }

    fn vertex_count(&self) -> usize {
        self.instance.vertex_count()
    }

    fn edge_count(&self) -> usize {
        self.instance.edge_count()
    }

    fn ends(&self, e: EdgeId) -> [VertexId; 2] {
        self.instance.ends(e)
    }

    fn edge_name(&self, e: EdgeId) -> String {
        format!("edge {e}")
    }

    fn vertex_name(&self, v: VertexId) -> Option<&str> {
        self.instance.label(v)
    }

    fn is_spatial(&self) -> bool {
        self.instance.dimension() == 3
    }

    fn point(&self, v: VertexId) -> Option<[f64; 3]> {
        Some(self.instance.point(v).coordinates())
    }

    fn initial_headings(&self, v: VertexId) -> Vec<[f64; 3]> {
        self.instance.initial_heading(v).iter().map(|heading| heading.unit()).collect()
    }

    fn obstacles(&self) -> Vec<Ball> {
        let ball = |obstacle: &Obstacle| Ball { centre: obstacle.centre().coordinates(), radius: obstacle.radius() };
        self.instance.obstacles().iter().map(ball).collect()
    }

    fn span(&self) -> Option<[f64; 2]> {
        self.verified.map(|(_, values)| [0.0, axis(values.get(Objective::Makespan).get())])
    }

    fn is_scheduled(&self) -> bool {
        self.verified.is_some()
    }

    fn scan(&self, e: EdgeId) -> Option<[f64; 2]> {
        self.verified.map(|(schedule, _)| [schedule.time(e).get(); 2])
    }

    fn rows(&self) -> Vec<Row> {
        let scanning =
            self.instance.vertices().filter(|&v| self.is_scheduled() && !self.instance.incident(v).is_empty());
        scanning.map(|vertex| Row { vertex, terminal: 0 }).collect()
    }

    fn track(&self, Row { vertex, .. }: Row) -> Track {
        let Some((schedule, _)) = self.verified else { return Track::default() };
        let rotation = Rotation::new(self.instance, schedule, vertex);
        let scans = rotation.scans().iter().map(|scan| {
            let (time, turn_time, directions) = (scan.time.get(), scan.turn.get(), Some([scan.heading.unit(); 2]));
            Scan { edge: scan.edge, start: time, end: time, turn_time, setup: 0.0, teardown: 0.0, directions }
        });
        Track {
            label: self.label(vertex),
            heading: self.initial_headings(vertex).pop(),
            energy: rotation.energy().get(),
            scans: scans.collect(),
            ..Track::default()
        }
    }
}
