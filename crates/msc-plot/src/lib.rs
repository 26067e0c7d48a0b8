#![doc = include_str!("../README.md")]

mod camera;
mod guides;
mod html;
mod map;
mod markup;
mod palette;
mod scene;
mod selection;
mod svg;
mod timeline;

use msc_model::{Degrees, Instance, Objective, Schedule, Values, VertexId, Violation, verify};

use camera::Camera;

/// An instance, and perhaps a schedule, to be drawn.
#[derive(Clone, Debug)]
#[must_use]
pub struct Plot<'a> {
    instance: &'a Instance,
    timing: Option<Timing<'a>>,
    camera: Option<Camera>,
}

/// A schedule that has passed the verifier.
#[derive(Clone, Copy, Debug)]
struct Timing<'a> {
    schedule: &'a Schedule,
    values: Values,
}

impl<'a> Plot<'a> {
    /// The instance alone.
    pub fn new(instance: &'a Instance) -> Self {
        Self { instance, timing: None, camera: None }
    }

    /// Adds a schedule, or says why it is not valid.
    pub fn with_schedule(self, schedule: &'a Schedule) -> Result<Self, Violation> {
        Ok(Self { timing: Some(Timing { schedule, values: verify(self.instance, schedule)? }), ..self })
    }

    /// Looks at a 3D instance from this azimuth (counterclockwise from the x axis) and elevation (above the xy plane).
    ///
    /// It has no effect in 1D and 2D, or if an angle is not finite.
    pub fn with_view(self, azimuth: Degrees, elevation: Degrees) -> Self {
        let camera = Camera { azimuth: azimuth.get() % 360.0, elevation: elevation.get() % 360.0 };
        Self { camera: Some(camera).filter(|camera| (camera.azimuth + camera.elevation).is_finite()), ..self }
    }

    /// An SVG document.
    pub fn svg(&self) -> String {
        svg::document(self)
    }

    /// An HTML page that plays the schedule. It loads nothing from elsewhere.
    pub fn html(&self) -> String {
        html::page(self)
    }

    fn title(&self) -> &str {
        if self.instance.name().is_empty() { "Minimum Scan Cover" } else { self.instance.name() }
    }

    fn subtitle(&self) -> String {
        let (vertices, edges) = (self.instance.vertex_count(), self.instance.edge_count());
        let mut parts = vec![
            format!("{vertices} {}", if vertices == 1 { "vertex" } else { "vertices" }),
            format!("{edges} {}", if edges == 1 { "edge" } else { "edges" }),
            format!("{}D", self.instance.dimension()),
        ];
        if let Some(Timing { values, .. }) = self.timing {
            let figure = |&o: &Objective| format!("{} {:.3}°", o.name().replace('-', " "), values.get(o).get());
            parts.extend(Objective::ALL.iter().map(figure));
        }
        parts.join("  ·  ")
    }

    /// The label of a vertex, or else its index.
    fn label(&self, v: VertexId) -> String {
        self.instance.label(v).filter(|label| !label.is_empty()).map_or_else(|| v.to_string(), str::to_owned)
    }
}

impl Timing<'_> {
    /// The length of the time axis: the makespan, unless that is next to nothing.
    fn span(&self) -> f64 {
        Some(self.values.get(Objective::Makespan).get()).filter(|&makespan| makespan > 1e-6).unwrap_or(1.0)
    }
}
