//! Pictures of a scenario.

mod requests;
mod shown;
mod terminals;

use msc_model::{Degrees, Objective};
use msc_scenario::{Plan, Scenario, Timeline, Timetable, Values, Violation};

use crate::camera::Camera;
use crate::{html, svg};
use shown::Shown;

/// A scenario, and perhaps a plan, to be drawn.
#[derive(Clone, Debug)]
#[must_use]
pub struct ScenarioPlot<'a> {
    scenario: &'a Scenario,
    verified: Option<Verified>,
    worth_bound: Option<f64>,
    lower_bound: Option<(Objective, f64)>,
    camera: Option<Camera>,
}

#[derive(Clone, Debug)]
struct Verified {
    plan: Plan,
    values: Values,
    /// One for each terminal.
    timelines: Vec<Timeline>,
}

impl<'a> ScenarioPlot<'a> {
    /// The scenario alone.
    pub fn new(scenario: &'a Scenario) -> Self {
        Self { scenario, verified: None, worth_bound: None, lower_bound: None, camera: None }
    }

    /// Adds a plan, or says why it is not valid.
    pub fn with_plan(self, plan: &Plan) -> Result<Self, Violation> {
        let (timelines, values) = Timeline::all_with_values(self.scenario, plan)?;
        Ok(Self { verified: Some(Verified { plan: plan.clone(), values, timelines }), ..self })
    }

    /// Adds a timetable, or says why it is not valid.
    pub fn with_timetable(self, timetable: &'a Timetable) -> Result<Self, Violation> {
        let plan = timetable.to_plan(self.scenario)?;
        self.with_plan(&plan)
    }

    /// States beside the plan's worth that no plan is worth more than this. A bound below that worth is left out.
    pub fn with_worth_bound(self, bound: f64) -> Self {
        Self { worth_bound: Some(bound), ..self }
    }

    /// States beside the plan's value under this objective that it is optimal, or else this bound and the gap.
    ///
    /// The bound is for plans of the same worth. So it is shown only if the plan is at its
    /// [worth bound](Self::with_worth_bound), and not below this one.
    pub fn with_lower_bound(self, objective: Objective, bound: f64) -> Self {
        Self { lower_bound: Some((objective, bound)), ..self }
    }

    /// Looks from this azimuth (counterclockwise from the x axis) and elevation (above the xy plane). For orbits and
    /// sites, these are the longitude and latitude below the viewer at the start.
    ///
    /// It has no effect on fixed points in the xy plane or nodes without a place, or if an angle is not finite.
    pub fn with_view(self, azimuth: Degrees, elevation: Degrees) -> Self {
        Self { camera: Camera::new(azimuth, elevation), ..self }
    }

    /// An SVG document. The nodes are where they start, and each scanned link is where its scan begins.
    pub fn svg(&self) -> String {
        svg::document(&Shown::new(self), self.camera)
    }

    /// An HTML page on which the satellites fly and the plan plays. It loads nothing from elsewhere.
    pub fn html(&self) -> String {
        html::page(&Shown::new(self), self.camera)
    }
}
