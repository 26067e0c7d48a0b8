//! The page: the files in `player/`, the scene as JSON for the script to draw, and the timeline as inline SVG.

use msc_model::VertexId;

use crate::camera::Camera;
use crate::markup::{put, text};
use crate::scene::Scene;
use crate::subject::Subject;
use crate::timeline::{self, Timeline};
use crate::{page_data, palette, selection};

const MOST_TRACKS: usize = 3000;
const MOST_TRACKED_SCANS: usize = 120_000;

/// The script's modules, each after those that it imports.
const MODULES: [&str; 7] = [
    include_str!("../player/scene.js"),
    include_str!("../player/geometry.js"),
    include_str!("../player/motion.js"),
    include_str!("../player/draw.js"),
    include_str!("../player/play.js"),
    include_str!("../player/view.js"),
    include_str!("../player/player.js"),
];

pub(crate) fn page(subject: &dyn Subject, camera: Option<Camera>) -> String {
    let busiest = selection::busiest(subject);
    let tracked = tracked(subject, &busiest);
    let scene = Scene::new(subject, camera, &tracked);
    let timeline = Timeline::new(subject, &busiest);
    let mut notes = scene.notes.clone();
    notes.extend(selection::omission(tracked.len(), busiest.len(), "turning headings"));
    notes.extend(timeline.as_ref().and_then(|timeline| timeline.note.clone()));
    format!(
        include_str!("../player/page.html"),
        title = text(subject.title(), 200),
        subtitle = subject.subtitle(),
        notes = notes.join(" "),
        mode = match (&timeline, &scene.motion) {
            (Some(_), _) => "scheduled",
            (None, Some(_)) => "moving",
            (None, None) => "plain",
        },
        timeline = timeline.as_ref().map(inline).unwrap_or_default(),
        // Only a `<` can end a script element, and JSON has one only inside strings.
        data = page_data::scene(&scene, &tracked).to_string().replace('<', "\\u003c"),
        style = include_str!("../player/player.css"),
        script = script(),
    )
}

/// The modules as one, since the page is one file. So an import must take one line, and no two modules may declare
/// the same name.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
    lines.filter(|line| !line.starts_with("import ")).collect()
}

/// The vertices whose headings turn on the page.
fn tracked(subject: &dyn Subject, busiest: &[VertexId]) -> Vec<VertexId> {
    let mut room = MOST_TRACKED_SCANS;
    let fits = |&v: &VertexId| room.checked_sub(subject.track(v).scans.len()).map(|left| room = left).is_some();
    busiest.iter().copied().filter(fits).take(MOST_TRACKS).collect()
}

fn inline(timeline: &Timeline<'_>) -> String {
    let (left, right) = (100.0 * timeline.left / timeline::WIDTH, 100.0 * (1.0 - timeline::RIGHT / timeline::WIDTH));
    let mut out = format!(r#"<svg viewBox="0 0 {} {}" fill="{}">"#, timeline::WIDTH, timeline.height(), palette::INK);
    timeline.draw(&mut out);
    put!(&mut out, r#"</svg><div id="axis" style="left:{left:.3}%;right:{right:.3}%"><div id="cursor"></div></div>"#);
    out
}
