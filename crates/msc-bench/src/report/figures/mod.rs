//! The paper's four experimental figures, as SVG.

mod correlations;
mod curves;
mod instances;

use plotters::coord::Shift;
use plotters::prelude::*;

use super::data::Data;
use crate::Error;

pub(super) struct Figure {
    /// The stem of its file.
    pub(super) name: &'static str,
    pub(super) title: &'static str,
    pub(super) caption: &'static str,
    pub(super) svg: String,
}

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

const WIDTH: u32 = 1040;
const GRID: RGBColor = RGBColor(228, 228, 228);
const FONT: &str = "sans-serif";

pub(super) fn all(data: &Data<'_>) -> Result<Vec<Figure>, Error> {
    let rows = data.objectives().len() as u32;
    let figure = |name, title, caption, height, draw: fn(&Area<'_>, &Data<'_>) -> Drawn| {
        let mut svg = String::new();
        let area = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
        let drawn = area.fill(&WHITE).and_then(|()| draw(&area, data)).and_then(|()| area.present());
        drawn.map_err(|error| Error::Tool(format!("cannot draw {name}.svg: {error}")))?;
        drop(area);
        svg.retain(|c| c == '\n' || !c.is_control());
        Ok(Figure { name, title, caption, svg })
    };
    [
        figure(
            "instances",
            "Instances",
            "The instances nearest to 15 vertices and 70 edges, and the sizes of all. The lines mark complete graphs \
             (solid) and half their edges (dashed).",
            340,
            instances::draw,
        ),
        figure(
            "proved",
            "Share proved optimal",
            "The share of the runs in each range of sizes that ended with a proof. Above each range stands n, the runs \
             that a method has there. Runs that were given up, refused or failed count as not proved. Where curves \
             coincide they are drawn a little apart.",
            330 * rows,
            curves::proved,
        ),
        figure(
            "quality",
            "Value relative to the best known",
            "The mean of value over best known value, with its 95% interval where three or more instances share a range \
             of sizes. CP-1 (MS) and GA (TE) minimised another objective. As in the paper, the MIPs and CP-2 are left \
             out. A curve skips the sizes at which its method was given up or lacks a schedule.",
            360 * rows,
            curves::quality,
        ),
        figure(
            "correlations",
            "Correlations",
            "Best known values and properties of the instances: a point per instance below the diagonal, densities on \
             it, and Pearson's r above it. An instance that lacks runs that might improve its best value is left out.",
            WIDTH,
            correlations::draw,
        ),
    ]
    .into_iter()
    .collect()
}

fn family_colour(index: usize) -> RGBColor {
    const COLOURS: &[RGBColor] =
        &[RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115), RGBColor(204, 121, 167), BLACK];
    COLOURS[index % COLOURS.len()]
}

/// An axis from 0 to a little beyond the values.
fn axis(values: impl IntoIterator<Item = f64>) -> std::ops::Range<f64> {
    0.0..1.05 * values.into_iter().fold(1.0, f64::max)
}

/// A tick's label, without needless zeros.
fn tick(value: &f64) -> String {
    if value.abs() >= 10_000.0 {
        format!("{}k", value.round() / 1000.0)
    } else {
        ((value * 100.0).round() / 100.0).to_string()
    }
}
