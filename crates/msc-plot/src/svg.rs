//! The SVG document: a heading, the graph with its legend, and the timeline beside it.

use crate::camera::Camera;
use crate::markup::{put, text};
use crate::palette::{self, FONT, INK, MUTED};
use crate::scene::Scene;
use crate::subject::{Planning, Subject};
use crate::timeline::{self, Timeline};
use crate::{labels, map};

const MARGIN: f64 = 28.0;
/// Where the facts under the title begin, and the distance of their lines.
const FACTS: f64 = 66.0;
const FACT: f64 = 19.0;
const MAP_SIZE: f64 = 560.0;
const LEGEND: f64 = 48.0;
const NOTE: f64 = 18.0;

pub(crate) fn document(subject: &dyn Subject, camera: Option<Camera>) -> String {
    let scene = Scene::new(subject, camera, &[]);
    let timeline = Timeline::new(subject);
    let moment = scene.motion.as_ref().map(|_| match timeline {
        Some(_) => "Nodes are drawn where they start, and links where they are scanned.".to_owned(),
        None => "Drawn at the start, with the links that clear the Earth then.".to_owned(),
    });
    let notes = moment.iter().chain(&scene.notes).chain(timeline.iter().flat_map(|timeline| &timeline.note));
    let credit = scene.earth().map(|_| "Coasts: Natural Earth.".to_owned());
    let unserved = subject.planning().into_iter().flat_map(|planning| Planning::unserved(planning, 0));
    let unserved: Vec<_> = unserved.map(|group| format!("{} not served: {}.", group.count, group.cause)).collect();
    let notes: Vec<_> = unserved.iter().chain(notes).chain(&credit).collect();
    let (beside, below) = if timeline.is_some() { (timeline::WIDTH + MARGIN, LEGEND) } else { (0.0, 0.0) };
    let left_height = MAP_SIZE + below + NOTE * notes.len() as f64;
    let width = MAP_SIZE + beside + 2.0 * MARGIN;
    let facts = lines(subject.facts(), width - 2.0 * MARGIN);
    let heading = FACTS + FACT * facts.len() as f64;
    let height = heading + left_height.max(timeline.as_ref().map_or(0.0, Timeline::height)) + MARGIN;

    let out = &mut String::new();
    put!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#);
    put!(out, r#"viewBox="0 0 {width} {height}" font-family="{FONT}" fill="{INK}" role="img">"#);
    put!(out, "\n<title>{}</title>\n", text(subject.title(), 200));
    put!(out, r##"<rect width="{width}" height="{height}" rx="12" fill="#fff"/>"##);
    let title = text(subject.title(), (width / 14.0) as usize);
    put!(out, r#"<text x="{MARGIN}" y="42" font-size="21" font-weight="600">{title}</text>"#);
    for (line, facts) in facts.iter().enumerate() {
        let y = FACTS + FACT * line as f64;
        put!(out, r#"<text x="{MARGIN}" y="{y}" font-size="14" fill="{MUTED}">{}</text>"#, text(facts, 400));
    }
    put!(out, "\n<g transform=\"translate({MARGIN} {heading})\">\n");
    map::draw(out, &scene, MAP_SIZE);
    put!(out, r#"<g font-size="12" fill="{MUTED}">"#);
    if let Some(timeline) = &timeline {
        legend(out, timeline, subject.terms().unit);
    }
    for (line, note) in notes.iter().enumerate() {
        put!(out, r#"<text y="{}">{}</text>"#, MAP_SIZE + below + NOTE * (line + 1) as f64, text(note, 200));
    }
    out.push_str("</g></g>\n");
    if let Some(timeline) = timeline {
        put!(out, "<g transform=\"translate({} {heading})\">\n", MAP_SIZE + 2.0 * MARGIN);
        timeline.draw(out);
        out.push_str("</g>\n");
    }
    std::mem::take(out) + "</svg>\n"
}

/// The facts, joined into lines of at most this width.
fn lines(facts: Vec<String>, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for fact in facts {
        match lines.last_mut() {
            Some(line) if labels::width(line.chars().chain(fact.chars()), 14.0) < width => {
                *line += &format!("  ·  {fact}")
            }
            _ => lines.push(fact),
        }
    }
    lines
}

fn legend(out: &mut String, timeline: &Timeline<'_>, unit: &str) {
    const ENTRY: f64 = 76.0;
    let (key, [from, to]) = (timeline.key(), timeline.span);
    let (left, right, y) = (70.0, MAP_SIZE - 16.0 - ENTRY * key.len() as f64, MAP_SIZE + 22.0);
    let (beside, below) = (y + 4.0, y + 22.0);
    palette::gradient(out, "legend", left, right);
    put!(out, r#"<text y="{beside}">scan time</text>"#);
    put!(out, r#"<path d="M{left} {y}H{right}" stroke="url(#legend)" stroke-width="10"/>"#);
    put!(out, r#"<text x="{left}" y="{below}">{from:.0}{unit}</text>"#);
    put!(out, r#"<text x="{right}" y="{below}" text-anchor="end">{to:.1}{unit}</text>"#);
    for (index, (paint, name)) in key.into_iter().enumerate() {
        let x = right + 20.0 + ENTRY * index as f64;
        put!(out, r#"<path d="M{x} {y}h16" stroke="{paint}" stroke-width="8"/>"#);
        put!(out, r#"<text x="{}" y="{beside}">{name}</text>"#, x + 21.0);
    }
}
