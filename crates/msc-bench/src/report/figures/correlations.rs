//! The correlation matrix.

use plotters::prelude::*;
use statrs::statistics::Statistics;

use super::{Area, Drawn, FONT, GRID, axis, family_colour, tick};
use crate::report::data::Data;
use crate::report::property::Property;
use crate::report::stats::correlation;

/// The room for labels on the left and below.
const LABELS: (i32, i32) = (58, 42);

pub(super) fn draw(area: &Area<'_>, data: &Data<'_>) -> Drawn {
    let mut properties: Vec<_> = data.objectives().into_iter().map(Property::Best).collect();
    properties.extend([Property::Edges, Property::Vertices, Property::Degree]);
    let count = properties.len() as i32;
    let (width, height) = area.dim_in_pixel();
    let columns: Vec<_> = (1..count).map(|i| LABELS.0 + i * (width as i32 - LABELS.0) / count).collect();
    let rows: Vec<_> = (1..count).map(|i| i * (height as i32 - LABELS.1) / count).collect();
    for (index, cell) in area.split_by_breakpoints(columns, rows).iter().enumerate() {
        let (row, column) = (index / properties.len(), index % properties.len());
        let (x, y) = (properties[column], properties[row]);
        let clouds: Vec<_> = data.families.iter().map(|family| Property::pairs(data, family, x, y)).collect();
        if column > row {
            coefficients(cell, data, &clouds)?;
            continue;
        }
        let range = |property: Property| axis(data.cases.iter().filter_map(|case| property.of(case)));
        let mut chart = ChartBuilder::on(cell);
        chart.margin(6).y_label_area_size(if column == 0 { LABELS.0 } else { 0 });
        chart.x_label_area_size(if row + 1 == properties.len() { LABELS.1 } else { 0 });
        let mut chart = chart.build_cartesian_2d(range(x), range(y))?;
        let mut mesh = chart.configure_mesh();
        mesh.max_light_lines(0).bold_line_style(GRID).label_style((FONT, 15)).x_labels(4).y_labels(4);
        mesh.x_label_formatter(&tick).y_label_formatter(&tick).x_desc(x.name()).y_desc(y.name()).draw()?;
        for (family, cloud) in clouds.iter().enumerate() {
            let colour = family_colour(family);
            if column == row {
                let values: Vec<_> = cloud.iter().map(|point| point.0).collect();
                let curve = AreaSeries::new(density(&values, range(x).end), 0.0, colour.mix(0.2));
                chart.draw_series(curve.border_style(colour))?;
            } else {
                chart.draw_series(cloud.iter().map(|&point| Circle::new(point, 2, colour.mix(0.45).filled())))?;
            }
        }
    }
    Ok(())
}

fn coefficients(cell: &Area<'_>, data: &Data<'_>, clouds: &[Vec<(f64, f64)>]) -> Drawn {
    for (index, (family, cloud)) in data.families.iter().zip(clouds).enumerate() {
        let r = correlation(cloud).map_or("n/a".to_owned(), |r| format!("{r:.2}"));
        let style = (FONT, 18).into_font().color(&family_colour(index));
        cell.draw(&Text::new(format!("{family} {r}"), (25, 60 + 22 * index as i32), style))?;
    }
    Ok(())
}

/// A Gaussian kernel estimate with Scott's bandwidth from 0 to `end`, scaled to a height just under `end`.
fn density(values: &[f64], end: f64) -> Vec<(f64, f64)> {
    let bandwidth = (values.std_dev() * (values.len() as f64).powf(-0.2)).max(end / 50.0);
    let at = |x: f64| values.iter().map(|value| (-0.5 * ((x - value) / bandwidth).powi(2)).exp()).sum::<f64>();
    let curve: Vec<_> = (0..=60).map(|step| end * f64::from(step) / 60.0).map(|x| (x, at(x))).collect();
    let peak = curve.iter().map(|point| point.1).fold(f64::MIN_POSITIVE, f64::max);
    curve.into_iter().map(|(x, y)| (x, y / peak * 0.9 * end)).collect()
}
