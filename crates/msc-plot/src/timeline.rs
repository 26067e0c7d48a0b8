//! A row per vertex, as SVG: a bar while it turns, a coloured one while it scans, and its energy.

use msc_model::VertexId;

use crate::markup::{put, text};
use crate::palette::{self, MUTED, RULE, TURNING};
use crate::selection;
use crate::subject::Subject;

pub(crate) const WIDTH: f64 = 560.0;
/// Where the time axis ends.
pub(crate) const RIGHT: f64 = WIDTH - 58.0;

const MOST_ROWS: usize = 300;
const AXIS_HEIGHT: f64 = 36.0;
const LONGEST_LABEL: usize = 20;
/// Bars closer than this many pixels are merged, which bounds the size of a row.
const RESOLUTION: f64 = 0.5;

pub(crate) struct Timeline<'a> {
    subject: &'a dyn Subject,
    pub(crate) span: f64,
    rows: Vec<VertexId>,
    row_height: f64,
    /// Where the time axis begins.
    pub(crate) left: f64,
    /// What is left out.
    pub(crate) note: Option<String>,
}

impl<'a> Timeline<'a> {
    /// The timeline of the first of the [`busiest`](selection::busiest) vertices, if there is a schedule.
    pub(crate) fn new(subject: &'a dyn Subject, busiest: &[VertexId]) -> Option<Self> {
        let span = subject.span().filter(|_| subject.is_scheduled())?;
        let mut rows = busiest[..busiest.len().min(MOST_ROWS)].to_vec();
        rows.sort_unstable();
        let row_height = ((WIDTH - AXIS_HEIGHT) / rows.len() as f64).clamp(8.6, 56.0);
        let longest = rows.iter().map(|&v| subject.label(v).chars().count().min(LONGEST_LABEL)).max().unwrap_or(0);
        let left = (14.0 + 0.7 * font_size(row_height) * longest as f64).round();
        let which = format!("timelines, of the {} that turn most", subject.terms().vertices);
        let note = selection::omission(rows.len(), busiest.len(), &which);
        Some(Self { subject, span, rows, row_height, left, note })
    }

    pub(crate) fn height(&self) -> f64 {
        (AXIS_HEIGHT + self.row_height * self.rows.len() as f64).ceil() + 2.0
    }

    /// Draws the timeline from the origin, [`WIDTH`] wide.
    pub(crate) fn draw(&self, out: &mut String) {
        palette::gradient(out, "time", self.left, RIGHT);
        let since = self.subject.start().map(|(_, start)| format!(" after {start}")).unwrap_or_default();
        put!(out, r#"<g font-size="11" fill="{MUTED}"><text x="{}" y="10">time{since}</text>"#, self.left - 3.0);
        put!(out, r#"<text x="{WIDTH}" y="10" text-anchor="end">energy</text>"#);
        for (time, label) in ticks(self.span, self.subject.terms().unit, RIGHT - self.left) {
            let x = self.x(time);
            put!(out, r#"<path d="M{x:.1} {}V{}" stroke="{RULE}"/>"#, AXIS_HEIGHT - 4.0, self.height());
            put!(out, r#"<text x="{x:.1}" y="{}" text-anchor="middle">{label}</text>"#, AXIS_HEIGHT - 9.0);
        }
        put!(out, "</g>\n<g font-size=\"{:.1}\" text-anchor=\"end\">\n", font_size(self.row_height));
        for (row, &v) in self.rows.iter().enumerate() {
            self.row(out, v, AXIS_HEIGHT + self.row_height * (row as f64 + 0.5));
        }
        out.push_str("</g>\n");
    }

    fn x(&self, time: f64) -> f64 {
        self.left + (RIGHT - self.left) * (time / self.span)
    }

    fn row(&self, out: &mut String, v: VertexId, y: f64) {
        let track = self.subject.track(v);
        let (mut turns, mut scans, mut since) = (Vec::new(), Vec::new(), 0.0);
        // A short scan is widened, so that it can be seen.
        let narrowest = (0.2 * self.row_height).clamp(2.0, 4.0);
        for scan in &track.scans {
            extend(&mut turns, [self.x(since), self.x(since + scan.turn_time)]);
            let (from, to) = (self.x(scan.start), self.x(scan.end));
            let extra = (narrowest - (to - from)).max(0.0) / 2.0;
            extend(&mut scans, [from - extra, to + extra]);
            since = scan.end;
        }

        let (label, baseline) = (self.subject.label(v), y + 0.35 * font_size(self.row_height));
        put!(out, "<g><title>{}</title>", text(&label, 80));
        put!(out, r#"<text x="{}" y="{baseline:.1}">{}</text>"#, self.left - 8.0, text(&label, LONGEST_LABEL));
        put!(out, r#"<text x="{WIDTH}" y="{baseline:.1}" fill="{MUTED}">{:.1}°</text>"#, track.energy);
        put!(out, r#"<path d="M{} {y:.1}H{RIGHT}" stroke="{RULE}" stroke-width=".7"/>"#, self.left);
        let (thin, thick) = ((0.42 * self.row_height).min(9.0), (0.78 * self.row_height).min(18.0));
        for (bars, paint, height) in [(turns, TURNING, thin), (scans, "url(#time)", thick)] {
            put!(out, r#"<path stroke="{paint}" stroke-width="{height:.1}" d=""#);
            bars.iter().for_each(|[from, to]| put!(out, "M{from:.1} {y:.1}H{to:.1}"));
            out.push_str("\"/>");
        }
        out.push_str("</g>\n");
    }
}

/// Adds a bar, or lengthens the last one if the two all but touch.
fn extend(bars: &mut Vec<[f64; 2]>, [from, to]: [f64; 2]) {
    match bars.last_mut() {
        Some(last) if from - last[1] < RESOLUTION => last[1] = to.max(last[1]),
        _ => bars.push([from, to]),
    }
}

fn font_size(row_height: f64) -> f64 {
    (0.92 * row_height).min(12.0)
}

/// Round times from 0 to `span`, with their labels: at most nine, and no more than fit into `width` pixels.
fn ticks(span: f64, unit: &str, width: f64) -> impl Iterator<Item = (f64, String)> {
    let label_width = 7.0 * (format!("{span:.0}{unit}").chars().count() + 1) as f64;
    let most = (width / label_width).clamp(2.0, 8.0);
    let power = 10_f64.powf((span / most).log10().floor());
    let step = [1.0, 2.0, 5.0].map(|m| m * power).into_iter().find(|step| span / step <= most).unwrap_or(10.0 * power);
    let decimals = (-step.log10()).ceil().max(0.0) as usize;
    let times = (0..=8).map(move |i| f64::from(i) * step).filter(move |&time| time <= span * (1.0 + 1e-9));
    times.map(move |time| (time, format!("{time:.decimals$}{unit}")))
}
