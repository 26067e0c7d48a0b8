//! Two examples, and the sizes of all instances between them.

use plotters::prelude::*;

use super::{Area, Drawn, FONT, GRID, axis, family_colour, tick};
use crate::report::data::{Case, Data};
use crate::report::property::Property;

/// A picture of more edges is a blot, and a large file.
const MAX_DRAWN: usize = 5000;

pub(super) fn draw(area: &Area<'_>, data: &Data<'_>) -> Drawn {
    let panels = area.split_by_breakpoints([290, 750], [0_i32; 0]);
    for (index, (&family, panel)) in data.families.iter().zip([&panels[0], &panels[2]]).enumerate() {
        let distance = |case: &&Case<'_>| 5 * case.subject.vertices().abs_diff(15) + case.subject.edges().abs_diff(70);
        let nearest = data.cases.iter().filter(|case| case.family == family).min_by_key(distance);
        nearest.map_or(Ok(()), |case| example(panel, case, family_colour(index)))?;
    }
    distribution(&panels[1], data)
}

fn example(area: &Area<'_>, Case { family, subject, .. }: &Case<'_>, colour: RGBColor) -> Drawn {
    let Some(instance) = subject.instance() else { return Ok(()) };
    let title = format!("{family}: {} vertices, {} edges", instance.vertex_count(), instance.edge_count());
    let area = area.titled(&title, (FONT, 17))?;
    let points: Vec<_> = instance.vertices().map(|v| instance.point(v).coordinates()).collect();
    let discs = instance.obstacles().iter().map(|disc| (disc.centre().coordinates(), disc.radius()));
    let extent = |axis: usize| {
        let all = points.iter().map(|&point| (point, 0.0)).chain(discs.clone());
        all.fold((f64::MAX, f64::MIN), |(least, most), (at, radius)| {
            (least.min(at[axis] - radius), most.max(at[axis] + radius))
        })
    };
    let ((left, right), (bottom, top)) = (extent(0), extent(1));
    let scale = 260.0 / (right - left).max(top - bottom).max(f64::MIN_POSITIVE);
    let place = |[x, y, _]: [f64; 3]| {
        ((145.0 + scale * (x - left.midpoint(right))) as i32, (150.0 - scale * (y - bottom.midpoint(top))) as i32)
    };
    for (centre, radius) in discs.clone() {
        area.draw(&Circle::new(place(centre), (scale * radius) as i32, GRID.filled()))?;
    }
    for e in instance.edges().take(MAX_DRAWN) {
        area.draw(&PathElement::new(instance.ends(e).map(|v| place(points[v.index()])), colour.mix(0.55)))?;
    }
    points.iter().take(MAX_DRAWN).try_for_each(|&point| area.draw(&Circle::new(place(point), 3, BLACK.filled())))
}

fn distribution(area: &Area<'_>, data: &Data<'_>) -> Drawn {
    let vertices = axis(data.cases.iter().map(|case| case.subject.vertices() as f64));
    let edges = axis(data.cases.iter().map(|case| case.subject.edges() as f64));
    let mut chart = ChartBuilder::on(area);
    chart.margin(10).x_label_area_size(40).y_label_area_size(50);
    let mut chart = chart.build_cartesian_2d(vertices.clone(), edges.clone())?;
    let mut mesh = chart.configure_mesh();
    mesh.max_light_lines(0).bold_line_style(GRID).label_style((FONT, 15)).x_labels(8).y_labels(8);
    mesh.x_label_formatter(&tick).y_label_formatter(&tick).x_desc("vertices").y_desc("edges").draw()?;
    let guide = |density: f64| {
        let end = vertices.end.min(0.5 + (0.25 + 2.0 * edges.end / density).sqrt());
        (0..=40)
            .map(move |step| 1.0 + (end - 1.0) * f64::from(step) / 40.0)
            .map(move |n| (n, density * n * (n - 1.0) / 2.0))
    };
    chart.draw_series(LineSeries::new(guide(1.0), BLACK.mix(0.6)))?;
    chart.draw_series(DashedLineSeries::new(guide(0.5), 6, 4, BLACK.mix(0.6).into()))?;
    for (index, &family) in data.families.iter().enumerate() {
        let style = family_colour(index).mix(0.6).filled();
        let points = Property::pairs(data, family, Property::Vertices, Property::Edges);
        let dots = chart.draw_series(points.into_iter().map(|point| Circle::new(point, 2, style)))?;
        dots.label(family).legend(move |(x, y)| Circle::new((x + 15, y), 4, style));
    }
    chart.configure_series_labels().position(SeriesLabelPosition::LowerRight).label_font((FONT, 15)).draw()
}
