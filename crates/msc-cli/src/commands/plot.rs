//! `msc plot`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use msc_io::Problem;
use msc_model::{Degrees, Instance};
use msc_plot::ScenarioPlot;
use msc_scenario::{Node, Place, Scenario, Solution};

use crate::input::Input;
use crate::output::Output;
use crate::{console, scenario, schedule};

#[derive(Args)]
pub(crate) struct Plot {
    #[command(flatten)]
    input: Input,
    /// A solution file; without one, the instance is drawn alone
    solution: Option<PathBuf>,
    /// The picture (.svg), or a page that plays the schedule (.html); `-` prints the SVG
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Look at a 3D instance from this direction, in degrees
    #[arg(long, value_name = "AZIMUTH,ELEVATION", value_parser = view, allow_hyphen_values = true)]
    view: Option<(f64, f64)>,
}

impl Plot {
    pub(super) fn run(self) -> Result<()> {
        let inputs: Vec<_> = self.input.paths().into_iter().chain(self.solution.as_deref()).collect();
        let output = Output::new(&self.output, &inputs)?;
        let is_page = ["html", "htm"].contains(&output.extension().as_str());
        if !is_page && output.extension() != "svg" && output != Output::Stdout {
            bail!("{output}: give -o a name that ends in .svg or .html");
        }
        output.write(&match self.input.read()? {
            Problem::Instance(instance) => self.draw_instance(&instance, is_page)?,
            Problem::Scenario(scenario) => self.draw_scenario(scenario, is_page)?,
        })
    }

    fn draw_instance(&self, instance: &Instance, is_page: bool) -> Result<String> {
        let (schedule, bound) = match &self.solution {
            Some(path) => {
                let solution = schedule::read_solution(path, instance)?;
                (Some(schedule::valid(path, &solution, instance)?), solution.objective().zip(solution.lower_bound()))
            }
            None => (None, None),
        };
        let plot = schedule.iter().try_fold(msc_plot::Plot::new(instance), msc_plot::Plot::with_schedule)?;
        let mut plot = bound.into_iter().fold(plot, |plot, (objective, bound)| plot.with_lower_bound(objective, bound));
        if let Some((azimuth, elevation)) = self.view {
            if instance.dimension() < 3 {
                console::warn(format_args!("--view has no effect on a {}D instance", instance.dimension()));
            }
            plot = plot.with_view(Degrees::new(azimuth), Degrees::new(elevation));
        }
        Ok(if is_page { plot.html() } else { plot.svg() })
    }

    fn draw_scenario(&self, scenario: Scenario, is_page: bool) -> Result<String> {
        let (scenario, plan, solution) = match &self.solution {
            Some(path) => {
                let (solved, plan) = scenario::read_valid(path, scenario)?;
                (solved.scenario, Some(plan), Some(solved.solution))
            }
            None => (scenario, None, None),
        };
        let plot = plan.iter().try_fold(ScenarioPlot::new(&scenario), ScenarioPlot::with_plan)?;
        let plot = solution.iter().filter_map(Solution::worth_bound).fold(plot, ScenarioPlot::with_worth_bound);
        let bound = solution.and_then(|solution| solution.objective().zip(solution.lower_bound()));
        let mut plot = bound.into_iter().fold(plot, |plot, (objective, bound)| plot.with_lower_bound(objective, bound));
        if let Some((azimuth, elevation)) = self.view {
            let is_flat = |node: &Node| matches!(node.place(), Place::Point(point) if point.coordinates()[2] == 0.0);
            if scenario.nodes().iter().all(is_flat) {
                console::warn("--view has no effect on fixed points in the xy plane");
            }
            plot = plot.with_view(Degrees::new(azimuth), Degrees::new(elevation));
        }
        Ok(if is_page { plot.html() } else { plot.svg() })
    }
}

fn view(text: &str) -> Result<(f64, f64), &'static str> {
    let angles = || {
        let (azimuth, elevation) = text.split_once(',')?;
        Some((azimuth.trim().parse().ok()?, elevation.trim().parse().ok()?))
    };
    let is_valid = |&(azimuth, elevation): &(f64, f64)| azimuth.is_finite() && elevation.abs() <= 90.0;
    angles().filter(is_valid).ok_or("expected an azimuth, and an elevation from -90 to 90, such as 30,20")
}
