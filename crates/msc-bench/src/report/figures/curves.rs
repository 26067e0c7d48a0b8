//! The two figures that plot methods against edges: a row per objective, a column per family, a legend per row.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use msc_model::Objective;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use statrs::statistics::Statistics;

use super::{Area, Drawn, FONT, GRID, WIDTH, tick};
use crate::Ending;
use crate::report::data::{Data, Series, Trial};
use crate::report::methods::{CP_SAT, SOLVERS, VARISAT, rank};
use crate::report::stats::Estimate;

/// By a solver's rank.
const COLOURS: [u32; SOLVERS.len()] = [
    0x1a237e, 0x1a237e, 0x0072b2, 0x56b4e9, 0xd55e00, 0xe69f00, 0xb8477f, 0x8c564b, 0x8a8a8a, 0xb5b500, 0xe69f00,
    0xd62728, 0x009e73, 0x9467bd, 0x000000,
];
/// For other solvers, and for further methods of one solver.
const SPARE_COLOURS: &[u32] = &[0xff4fa3, 0x17becf, 0x6b8e23, 0x7b1fa2, 0xc49a6c, 0x00574b, 0xff8a65, 0x78909c];
const LEGEND: u32 = 190;
/// How far apart equal shares are drawn, in percentage points.
const DODGE: f64 = 1.6;
/// With fewer instances in a family, ranges of sizes in the figure of proofs span a factor of 2 and not its root.
const MANY: usize = 80;

/// Edges, value and interval.
type Mark = (f64, f64, Option<(f64, f64)>);

struct Curve {
    points: Vec<Mark>,
    colour: RGBColor,
    dashed: bool,
}

/// What a figure's vertical axis shows.
#[derive(Clone, Copy, PartialEq)]
enum Quantity {
    Share,
    Ratio,
}

pub(super) fn proved(area: &Area<'_>, data: &Data<'_>) -> Drawn {
    let shown = |series: &Series<'_>, objective| series.exact && series.method.objective == objective;
    grid(area, data, Quantity::Share, shown, |series, _, family| {
        let (steps, sizes) = sample(data, family);
        let ranges = by_size(data.trials_of(series, Some(family)), Trial::edges, steps);
        let share = |trials: &[Trial<'_>]| 100.0 * trials.iter().map(|trial| f64::from(trial.proved())).mean();
        ranges.iter().map(|(range, trials)| (sizes[range], share(trials), None)).collect()
    })
}

pub(super) fn quality(area: &Area<'_>, data: &Data<'_>) -> Drawn {
    let left_out = |series: &Series<'_>| {
        [CP_SAT.two, VARISAT.two, "mip1", "mip2", "mip3"].contains(&series.method.solver.as_str())
    };
    let nothing_else = data.series.iter().all(left_out);
    let shown = |series: &Series<'_>, objective| series.is_scored_on(objective) && (nothing_else || !left_out(series));
    grid(area, data, Quantity::Ratio, shown, |series, objective, family| {
        let mut ranges = by_size(data.trials_of(series, Some(family)), Trial::edges, 2.0);
        ranges.retain(|_, trials| trials.iter().all(|it| !matches!(it.ending(), Ending::GivenUp | Ending::Unsolved)));
        let points = ranges.values().filter_map(|trials| {
            let estimate = Estimate::new(trials.iter().filter_map(|it| Some((it.key.0, it.ratio(objective)?))))?;
            let edges = trials.iter().map(|trial| trial.edges() as f64).mean();
            Some((edges, estimate.mean, estimate.interval().filter(|_| estimate.count > 2)))
        });
        points.collect()
    })
}

/// Ranges of sizes, so many `steps` to a doubling. One ends at 800 edges.
fn by_size<T>(items: impl Iterator<Item = T>, edges: impl Fn(&T) -> usize, steps: f64) -> BTreeMap<i32, Vec<T>> {
    let mut ranges = BTreeMap::<_, Vec<_>>::new();
    for item in items {
        ranges.entry((steps * (edges(&item) as f64 / 800.0).log2()).ceil() as i32).or_default().push(item);
    }
    ranges
}

/// The steps for a family's figure of proofs, and the mean size of its instances in each range.
fn sample(data: &Data<'_>, family: &str) -> (f64, BTreeMap<i32, f64>) {
    let sizes: Vec<_> = data.cases.iter().filter(|case| case.family == family).map(|it| it.subject.edges()).collect();
    let steps = if sizes.len() < MANY { 1.0 } else { 2.0 };
    let summary = |sizes: Vec<usize>| sizes.iter().map(|&edges| edges as f64).mean();
    (steps, by_size(sizes.into_iter(), |&edges| edges, steps).into_iter().map(|(at, it)| (at, summary(it))).collect())
}

/// At the mean size of each range, how many runs a method has there, or the least and the most if they differ.
fn sample_sizes(data: &Data<'_>, series: &[&Series<'_>], family: &str) -> Vec<(f64, String)> {
    let ((steps, sizes), mut counts) = (sample(data, family), BTreeMap::new());
    for (range, trials) in series.iter().flat_map(|it| by_size(data.trials_of(it, Some(family)), Trial::edges, steps)) {
        let (least, most) = counts.entry(range).or_insert((usize::MAX, 0));
        (*least, *most) = (trials.len().min(*least), trials.len().max(*most));
    }
    let text =
        |(least, most): (usize, usize)| if least == most { most.to_string() } else { format!("{least}–{most}") };
    counts.into_iter().map(|(range, counts)| (sizes[&range], text(counts))).filter(|it| it.0 > 0.0).collect()
}

/// Moves points apart that would hide one another.
fn dodge(curves: &mut [Curve]) {
    let mut equals = BTreeMap::<_, Vec<_>>::new();
    for point in curves.iter_mut().flat_map(|curve| &mut curve.points) {
        equals.entry((point.0.to_bits(), point.1.round() as i32)).or_default().push(&mut point.1);
    }
    for shares in equals.into_values() {
        let middle = (shares.len() - 1) as f64 / 2.0;
        let step = DODGE.min(6.0 / middle);
        shares.into_iter().enumerate().for_each(|(index, share)| *share += step * (index as f64 - middle));
    }
}

fn grid(
    area: &Area<'_>,
    data: &Data<'_>,
    quantity: Quantity,
    shown: impl Fn(&Series<'_>, Objective) -> bool,
    points: impl Fn(&Series<'_>, Objective, &str) -> Vec<Mark>,
) -> Drawn {
    let sizes = data.cases.iter().map(|case| case.subject.edges().max(1) as f64);
    let sizes = sizes.clone().fold(f64::MAX, f64::min) / 1.1..sizes.fold(1.0, f64::max) * 1.1;
    let objectives = data.objectives();
    for (&objective, row) in objectives.iter().zip(area.split_evenly((objectives.len(), 1))) {
        let (panels, legend) = row.split_horizontally(WIDTH - LEGEND);
        let series: Vec<_> = data.series.iter().filter(|series| shown(series, objective)).collect();
        let styles: Vec<_> = series.iter().map(|it| (colour(data, it), it.method.objective != objective)).collect();
        for (&family, panel) in data.families.iter().zip(panels.split_evenly((1, data.families.len()))) {
            let curve = |(series, &(colour, dashed)): (&&Series<'_>, _)| Curve {
                points: points(series, objective, family),
                colour,
                dashed,
            };
            let mut curves: Vec<_> = series.iter().zip(&styles).map(curve).collect();
            let mut counts = Vec::new();
            if quantity == Quantity::Share {
                dodge(&mut curves);
                counts = sample_sizes(data, &series, family);
            }
            plot(&panel, &format!("{objective}, {family}"), quantity, sizes.clone(), &counts, &curves)?;
        }
        for (y, (series, &(colour, dashed))) in (40..).step_by(20).zip(series.iter().zip(&styles)) {
            for [from, to] in [[4, if dashed { 12 } else { 20 }], [18, 26]] {
                legend.draw(&PathElement::new([(from, y + 5), (to, y + 5)], colour.stroke_width(3)))?;
            }
            legend.draw(&Text::new(series.label_for(objective), (32, y), (FONT, 14)))?;
        }
    }
    Ok(())
}

/// A label keeps its colour throughout. A known solver's first label has that solver's.
fn colour(data: &Data<'_>, series: &Series<'_>) -> RGBColor {
    let own = |series: &Series<'_>| {
        let first = data.series.iter().find(|other| other.method.solver == series.method.solver)?;
        COLOURS.get(rank(&series.method.solver)).copied().filter(|_| first.label == series.label)
    };
    let others: BTreeSet<_> = data.series.iter().filter(|it| own(it).is_none()).map(|it| &it.label).collect();
    let spare = SPARE_COLOURS[others.iter().take_while(|&&label| *label != series.label).count() % SPARE_COLOURS.len()];
    let [_, red, green, blue] = own(series).unwrap_or(spare).to_be_bytes();
    RGBColor(red, green, blue)
}

/// The `counts` are sizes, each with a number of runs to write above it.
fn plot(
    area: &Area<'_>,
    title: &str,
    quantity: Quantity,
    sizes: Range<f64>,
    counts: &[(f64, String)],
    curves: &[Curve],
) -> Drawn {
    let top = curves.iter().flat_map(|curve| &curve.points).map(|point| point.1).fold(1.1, f64::max);
    let (quantity, scale) = match quantity {
        Quantity::Share => ("% proved", -8.0..118.0),
        Quantity::Ratio => ("value / best known", 1.0 - 0.03 * (top - 1.0)..top + 0.1 * (top - 1.0)),
    };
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
    let centred = TextStyle::from((FONT, 13)).pos(Pos::new(HPos::Center, VPos::Center));
    let count = |(index, (edges, count)): (usize, &(f64, String))| {
        Text::new(format!("{}{count}", if index == 0 { "n=" } else { "" }), (*edges, 113.0), centred.clone())
    };
    chart.draw_series(counts.iter().enumerate().map(count))?;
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
