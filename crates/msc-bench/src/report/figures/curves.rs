//! The two figures that plot methods against edges: a row per objective, a column per family, a legend per row.

use std::collections::BTreeMap;
use std::ops::Range;

use msc_model::Objective;
use plotters::prelude::*;
use statrs::statistics::Statistics;

use super::{Area, Drawn, FONT, GRID, WIDTH, tick};
use crate::Ending;
use crate::report::data::{Data, Series, rank};
use crate::report::stats::Estimate;

/// By a solver's rank, then for further methods of the same solver.
const COLOURS: &[u32] = &[
    0x0072b2, 0x56b4e9, 0xd55e00, 0xe69f00, 0xb8477f, 0x8c564b, 0x8a8a8a, 0xb5b500, 0xe69f00, 0xd62728, 0x009e73,
    0x9467bd, 0x000000,
];
const LEGEND: u32 = 150;

/// Edges, value and interval.
type Mark = (f64, f64, Option<(f64, f64)>);

struct Curve {
    points: Vec<Mark>,
    colour: RGBColor,
    dashed: bool,
}

pub(super) fn proved(area: &Area<'_>, data: &Data<'_>) -> Drawn {
    let shown = |series: &Series<'_>, objective| series.exact && series.method.objective == objective;
    grid(area, data, "% proved", Some(-3.0..103.0), shown, |series, _, family| {
        let tries: Vec<_> = data.trials_of(series, Some(family)).map(|it| (it.edges() as f64, it.proved())).collect();
        let mut sizes: Vec<_> = tries.iter().map(|&(edges, _)| edges).collect();
        sizes.dedup();
        let share = |size: f64| {
            let near = tries.iter().filter(|(edges, _)| (edges - size).abs() <= 0.05 * size);
            100.0 * near.map(|&(_, proved)| f64::from(proved)).mean()
        };
        sizes.into_iter().map(|size| (size, share(size), None)).collect()
    })
}

pub(super) fn quality(area: &Area<'_>, data: &Data<'_>) -> Drawn {
    let left_out = |series: &Series<'_>| ["cp2", "mip1", "mip2", "mip3"].contains(&series.method.solver.as_str());
    let nothing_else = data.series.iter().all(left_out);
    let shown = |series: &Series<'_>, objective| series.is_scored_on(objective) && (nothing_else || !left_out(series));
    grid(area, data, "value / best known", None, shown, |series, objective, family| {
        // Each range of sizes spans a factor of the square root of 2, and one ends at 800.
        let mut ranges = BTreeMap::<_, Vec<_>>::new();
        for trial in data.trials_of(series, Some(family)) {
            ranges.entry((2.0 * (trial.edges() as f64 / 800.0).log2()).ceil() as i32).or_default().push(trial);
        }
        ranges.retain(|_, trials| trials.iter().all(|trial| trial.record.ending != Ending::GivenUp));
        let points = ranges.values().filter_map(|trials| {
            let estimate = Estimate::new(trials.iter().filter_map(|it| Some((it.key.0, it.ratio(objective)?))))?;
            let edges = trials.iter().map(|trial| trial.edges() as f64).mean();
            Some((edges, estimate.mean, estimate.interval().filter(|_| estimate.count > 2)))
        });
        points.collect()
    })
}

fn grid(
    area: &Area<'_>,
    data: &Data<'_>,
    quantity: &str,
    scale: Option<Range<f64>>,
    shown: impl Fn(&Series<'_>, Objective) -> bool,
    points: impl Fn(&Series<'_>, Objective, &str) -> Vec<Mark>,
) -> Drawn {
    let sizes = data.cases.iter().map(|case| case.instance.edge_count().max(1) as f64);
    let sizes = sizes.clone().fold(f64::MAX, f64::min) / 1.1..sizes.fold(1.0, f64::max) * 1.1;
    let objectives = data.objectives();
    for (&objective, row) in objectives.iter().zip(area.split_evenly((objectives.len(), 1))) {
        let (panels, legend) = row.split_horizontally(WIDTH - LEGEND);
        let series: Vec<_> = data.series.iter().filter(|series| shown(series, objective)).collect();
        let styles: Vec<_> = (0..series.len())
            .map(|index| (colour(&series, index), series[index].method.objective != objective))
            .collect();
        for (&family, panel) in data.families.iter().zip(panels.split_evenly((1, data.families.len()))) {
            let curve = |(series, &(colour, dashed)): (&&Series<'_>, _)| Curve {
                points: points(series, objective, family),
                colour,
                dashed,
            };
            let curves: Vec<_> = series.iter().zip(&styles).map(curve).collect();
            let top = curves.iter().flat_map(|curve| &curve.points).map(|point| point.1).fold(1.1, f64::max);
            let scale = scale.clone().unwrap_or(1.0 - 0.03 * (top - 1.0)..top + 0.1 * (top - 1.0));
            plot(&panel, &format!("{objective}, {family}"), quantity, sizes.clone(), scale, &curves)?;
        }
        for (y, (series, &(colour, dashed))) in (40..).step_by(20).zip(series.iter().zip(&styles)) {
            for [from, to] in [[4, if dashed { 12 } else { 20 }], [18, 26]] {
                legend.draw(&PathElement::new([(from, y + 5), (to, y + 5)], colour.stroke_width(3)))?;
            }
            legend.draw(&Text::new(series.label_for(objective), (32, y), (FONT, 15)))?;
        }
    }
    Ok(())
}

/// A solver keeps its colour throughout. Further methods of one solver take colours that are free.
fn colour(series: &[&Series<'_>], index: usize) -> RGBColor {
    let own = |series: &&Series<'_>| COLOURS[rank(&series.method.solver) % COLOURS.len()];
    let repeats = |i: usize| {
        series[..i].iter().any(|it| it.method.solver == series[i].method.solver && it.label != series[i].label)
    };
    let free = COLOURS.iter().copied().filter(|&colour| series.iter().all(|series| own(series) != colour));
    let other = free.cycle().nth((0..index).filter(|&i| repeats(i)).count()).filter(|_| repeats(index));
    let [_, red, green, blue] = other.unwrap_or(own(&series[index])).to_be_bytes();
    RGBColor(red, green, blue)
}

fn plot(area: &Area<'_>, title: &str, quantity: &str, sizes: Range<f64>, scale: Range<f64>, curves: &[Curve]) -> Drawn {
    let mut chart = ChartBuilder::on(area);
    chart.caption(title, (FONT, 17)).margin(8).x_label_area_size(38).y_label_area_size(52);
    let round = (0..8).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10_f64.powi(power)));
    let mut ticks: Vec<_> = round.filter(|size| sizes.contains(size)).collect();
    if ticks.is_empty() {
        ticks.push((sizes.start * 1.1).round());
    }
    let mut chart = chart.build_cartesian_2d(sizes.log_scale().with_key_points(ticks), scale.clone())?;
    let mut mesh = chart.configure_mesh();
    mesh.max_light_lines(0).bold_line_style(GRID).label_style((FONT, 15)).y_labels(8);
    mesh.x_label_formatter(&tick).y_label_formatter(&tick).x_desc("edges").y_desc(quantity).draw()?;
    for Curve { points, colour, .. } in curves {
        for run in points.split(|point| point.2.is_none()) {
            let ends = run.iter().filter_map(|&(x, _, interval)| Some((x, interval?)));
            let outline = ends.clone().map(|(x, it)| (x, it.0)).chain(ends.rev().map(|(x, it)| (x, it.1)));
            let outline: Vec<_> = outline.map(|(x, y)| (x, y.clamp(scale.start, scale.end))).collect();
            match run.len() {
                0 => continue,
                1 => chart.draw_series([PathElement::new(outline, colour.mix(0.25).stroke_width(4))])?,
                _ => chart.draw_series([Polygon::new(outline, colour.mix(0.09))])?,
            };
        }
    }
    for Curve { points, colour, dashed } in curves {
        let line = points.iter().filter(|point| point.0 > 0.0).map(|&(x, y, _)| (x, y));
        if *dashed {
            chart.draw_series(DashedLineSeries::new(line.clone(), 7, 5, colour.stroke_width(2)))?;
        } else {
            chart.draw_series(LineSeries::new(line.clone(), colour.mix(0.85).stroke_width(2)))?;
        }
        if points.len() < 30 {
            chart.draw_series(line.map(|point| Circle::new(point, 2, colour.filled())))?;
        }
    }
    Ok(())
}
