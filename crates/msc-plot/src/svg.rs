//! The SVG document: a heading, the graph with its legend, and the timeline beside it.

use crate::camera::Camera;
use crate::markup::{put, text};
use crate::palette::{self, FONT, INK, MUTED, TURNING};
use crate::scene::Scene;
use crate::subject::Subject;
use crate::timeline::{self, Timeline};
use crate::{map, selection};

const MARGIN: f64 = 28.0;
const HEADING: f64 = 84.0;
const MAP_SIZE: f64 = 560.0;
const LEGEND: f64 = 48.0;
const NOTE: f64 = 18.0;

pub(crate) fn document(subject: &dyn Subject, camera: Option<Camera>) -> String {
    let scene = Scene::new(subject, camera, &[]);
    let timeline = Timeline::new(subject, &selection::busiest(subject));
    let moment = scene.motion.as_ref().map(|_| match timeline {
        Some(_) => "Nodes are drawn where they start, and links where they are scanned.".to_owned(),
        None => "Drawn at the start, with the links that clear the Earth then.".to_owned(),
    });
    let notes = moment.iter().chain(&scene.notes).chain(timeline.iter().flat_map(|timeline| &timeline.note));
    let notes: Vec<_> = notes.collect();
    let (beside, below) = if timeline.is_some() { (timeline::WIDTH + MARGIN, LEGEND) } else { (0.0, 0.0) };
    let left_height = MAP_SIZE + below + NOTE * notes.len() as f64;
    let width = MAP_SIZE + beside + 2.0 * MARGIN;
    let height = HEADING + left_height.max(timeline.as_ref().map_or(0.0, Timeline::height)) + MARGIN;

    let out = &mut String::new();
    put!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#);
    put!(out, r#"viewBox="0 0 {width} {height}" font-family="{FONT}" fill="{INK}" role="img">"#);
    put!(out, "\n<title>{}</title>\n", text(subject.title(), 200));
    put!(out, r##"<rect width="{width}" height="{height}" rx="12" fill="#fff"/>"##);
    let title = text(subject.title(), (width / 14.0) as usize);
    put!(out, r#"<text x="{MARGIN}" y="42" font-size="21" font-weight="600">{title}</text>"#);
    put!(out, r#"<text x="{MARGIN}" y="66" font-size="14" fill="{MUTED}">{}</text>"#, subject.subtitle());
    put!(out, "\n<g transform=\"translate({MARGIN} {HEADING})\">\n");
    map::draw(out, &scene, MAP_SIZE);
    put!(out, r#"<g font-size="12" fill="{MUTED}">"#);
    if let Some(timeline) = &timeline {
        legend(out, timeline.span, subject.terms().unit);
    }
    for (line, note) in notes.iter().enumerate() {
        put!(out, r#"<text y="{}">{note}</text>"#, MAP_SIZE + below + NOTE * (line + 1) as f64);
    }
    out.push_str("</g></g>\n");
    if let Some(timeline) = timeline {
        put!(out, "<g transform=\"translate({} {HEADING})\">\n", MAP_SIZE + 2.0 * MARGIN);
        timeline.draw(out);
        out.push_str("</g>\n");
    }
    std::mem::take(out) + "</svg>\n"
}

fn legend(out: &mut String, span: f64, unit: &str) {
    let (left, right, y) = (70.0, 350.0, MAP_SIZE + 22.0);
    let (beside, below) = (y + 4.0, y + 22.0);
    palette::gradient(out, "legend", left, right);
    put!(out, r#"<text y="{beside}">scan time</text>"#);
    put!(out, r#"<path d="M{left} {y}H{right}" stroke="url(#legend)" stroke-width="10"/>"#);
    put!(out, r#"<text x="{left}" y="{below}">0{unit}</text>"#);
    put!(out, r#"<text x="{right}" y="{below}" text-anchor="end">{span:.1}{unit}</text>"#);
    put!(
        out,
        r#"<path d="M390 {y}h28" stroke="{TURNING}" stroke-width="7"/><text x="425" y="{beside}">turning</text>"#
    );
    put!(out, r#"<path d="M500 {y}h3" stroke="{}" stroke-width="14"/>"#, palette::colour(0.5));
    put!(out, r#"<text x="510" y="{beside}">scan</text>"#);
}
