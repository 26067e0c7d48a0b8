//! A row per terminal, as SVG: a bar while it turns, a coloured one while it scans, its outages and its energy.

use crate::markup::{put, text};
use crate::palette::{self, FLOWN, MUTED, OUTAGE, RULE, SETUP, TURNING};
use crate::selection;
use crate::subject::{Planning, Row, Subject, Track};
use crate::ticks::ticks;

pub(crate) const WIDTH: f64 = 560.0;
/// Where the time axis ends.
const RIGHT: f64 = WIDTH - 58.0;

const MOST_ROWS: usize = 300;
const AXIS_HEIGHT: f64 = 36.0;
const LONGEST_LABEL: usize = 20;
/// Bars closer than this many pixels are merged, which bounds the size of a row.
const RESOLUTION: f64 = 0.5;

pub(crate) struct Timeline<'a> {
    subject: &'a dyn Subject,
    pub(crate) span: [f64; 2],
    rows: Vec<Track>,
    row_height: f64,
    /// Whether any row turns.
    has_energies: bool,
    /// Where the time axis begins.
    left: f64,
    /// What is left out.
    pub(crate) note: Option<String>,
}

impl<'a> Timeline<'a> {
    /// The timeline of the first of the [`busiest`](selection::busiest) terminals, if there is a schedule.
    pub(crate) fn new(subject: &'a dyn Subject) -> Option<Self> {
        let span = subject.span().filter(|_| subject.is_scheduled())?;
        let busiest = selection::busiest(subject);
        let mut rows: Vec<Row> = busiest.iter().take(MOST_ROWS).map(|&(row, _)| row).collect();
        rows.sort_unstable();
        let rows: Vec<_> = rows.into_iter().map(|row| subject.track(row)).collect();
        let row_height = ((WIDTH - AXIS_HEIGHT) / rows.len() as f64).clamp(8.6, 56.0);
        let letters = |[node, terminal]: [&str; 2]| node.chars().count().min(LONGEST_LABEL) + terminal.len();
        let longest = rows.iter().map(|track| letters(parts(&track.label))).max().unwrap_or(0);
        let left = (14.0 + 0.7 * font_size(row_height) * longest as f64).round();
        let note = selection::row_omission(subject, rows.len(), busiest.len());
        let has_energies = rows.iter().any(|track| track.energy > 0.0);
        Some(Self { subject, span, rows, row_height, has_energies, left, note })
    }

    /// The paints and names of the bars that it has, besides those of scans.
    pub(crate) fn key(&self) -> Vec<(&'static str, &'static str)> {
        let mut scans = self.rows.iter().flat_map(|track| &track.scans);
        let kinds = [
            (true, TURNING, "turning"),
            (scans.clone().any(|scan| scan.setup + scan.teardown > 0.0), SETUP, "setup"),
            (self.rows.iter().any(|track| !track.outages.is_empty()), OUTAGE, "outage"),
            (scans.any(|scan| palette::is_flown(self.subject, scan.start)), FLOWN, "flown"),
        ];
        kinds.into_iter().filter(|kind| kind.0).map(|(_, paint, name)| (paint, name)).collect()
    }

    pub(crate) fn height(&self) -> f64 {
        (AXIS_HEIGHT + self.row_height * self.rows.len() as f64).ceil() + 2.0
    }

    /// Draws the timeline from the origin, [`WIDTH`] wide.
    pub(crate) fn draw(&self, out: &mut String) {
        palette::gradient(out, "time", self.left, RIGHT);
        let start = self.subject.planning().and_then(Planning::start);
        let since = start.map(|start| format!(" in UTC, starting {}", start.naive_utc())).unwrap_or_default();
        put!(out, r#"<g font-size="11" fill="{MUTED}"><text x="{}" y="10">time{since}</text>"#, self.left - 3.0);
        if self.has_energies {
            put!(out, r#"<text x="{WIDTH}" y="10" text-anchor="end">energy</text>"#);
        }
        for (time, label) in ticks(self.span, start, self.subject.terms().unit, RIGHT - self.left) {
            let x = self.x(time);
            put!(out, r#"<path d="M{x:.1} {}V{}" stroke="{RULE}"/>"#, AXIS_HEIGHT - 4.0, self.height());
            put!(out, r#"<text x="{x:.1}" y="{}" text-anchor="middle">{label}</text>"#, AXIS_HEIGHT - 9.0);
        }
        put!(out, "</g>\n<g font-size=\"{:.1}\" text-anchor=\"end\">\n", font_size(self.row_height));
        for (row, track) in self.rows.iter().enumerate() {
            self.row(out, track, AXIS_HEIGHT + self.row_height * (row as f64 + 0.5));
        }
        out.push_str("</g>\n");
    }

    fn x(&self, time: f64) -> f64 {
        self.left + (RIGHT - self.left) * ((time - self.span[0]) / (self.span[1] - self.span[0])).clamp(0.0, 1.0)
    }

    fn row(&self, out: &mut String, track: &Track, y: f64) {
        let [mut turns, mut setups, mut flown, mut scans] = [const { Vec::new() }; 4];
        let mut since = 0.0;
        // A short scan is widened, so that it can be seen.
        let narrowest = (0.2 * self.row_height).clamp(2.0, 4.0);
        for scan in &track.scans {
            extend(&mut turns, [self.x(since), self.x(scan.start.min(since + scan.turn_time))]);
            if scan.setup + scan.teardown > 0.0 {
                extend(&mut setups, [self.x(scan.start - scan.setup), self.x(scan.end + scan.teardown)]);
            }
            let (from, to) = (self.x(scan.start), self.x(scan.end));
            let extra = (narrowest - (to - from)).max(0.0) / 2.0;
            let bars = if palette::is_flown(self.subject, scan.start) { &mut flown } else { &mut scans };
            extend(bars, [from - extra, to + extra]);
            since = scan.end + scan.teardown;
        }
        let outages = track.outages.iter().map(|outage| outage.map(|time| self.x(time))).collect();

        let (label, baseline) = (&track.label, y + 0.35 * font_size(self.row_height));
        put!(out, "<g><title>{}</title>", text(label, 80));
        let name = parts(label).map(|part| text(part, LONGEST_LABEL)).concat();
        put!(out, r#"<text x="{}" y="{baseline:.1}">{name}</text>"#, self.left - 8.0);
        if self.has_energies {
            put!(out, r#"<text x="{WIDTH}" y="{baseline:.1}" fill="{MUTED}">{:.1}°</text>"#, track.energy);
        }
        put!(out, r#"<path d="M{} {y:.1}H{RIGHT}" stroke="{RULE}" stroke-width=".7"/>"#, self.left);
        let (thin, thick) = ((0.42 * self.row_height).min(9.0), (0.78 * self.row_height).min(18.0));
        let layers = [
            (outages, OUTAGE, thick + 1.5),
            (turns, TURNING, thin),
            (setups, SETUP, thin),
            (flown, FLOWN, thick),
            (scans, "url(#time)", thick),
        ];
        for (bars, paint, height) in layers.into_iter().filter(|layer| !layer.0.is_empty()) {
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
        _ if to <= from => {}
        Some(last) if from - last[1] < RESOLUTION => last[1] = to.max(last[1]),
        _ => bars.push([from, to]),
    }
}

/// A row's label as its node and its terminal, so that a long name does not cut off what tells its rows apart.
fn parts(label: &str) -> [&str; 2] {
    let at = label.rfind(" #").filter(|at| label.len() - at <= LONGEST_LABEL);
    label.split_at(at.unwrap_or(label.len())).into()
}

fn font_size(row_height: f64) -> f64 {
    (0.92 * row_height).min(12.0)
}
