//! The page: the files in `player/`, the scene as JSON for the script to draw, and the timeline as inline SVG.

use msc_model::{Instance, Rotation, Schedule, VertexId};
use serde_json::{Value, json};

use crate::guides::guides;
use crate::markup::{put, text};
use crate::scene::Scene;
use crate::timeline::{self, Timeline};
use crate::{Plot, palette, selection};

const MOST_TRACKS: usize = 3000;
const MOST_TRACKED_SCANS: usize = 120_000;
const COLOURS: u8 = 48;

pub(crate) fn page(plot: &Plot<'_>) -> String {
    let busiest = plot.timing.map(|timing| selection::busiest(plot.instance, timing.schedule)).unwrap_or_default();
    let tracked = tracked(plot.instance, &busiest);
    let scene = Scene::new(plot, &tracked);
    let timeline = plot.timing.map(|timing| Timeline::new(plot, timing, &busiest));
    let mut notes = scene.notes.clone();
    notes.extend(selection::omission(tracked.len(), busiest.len(), "turning headings"));
    notes.extend(timeline.as_ref().and_then(|timeline| timeline.note.clone()));
    format!(
        include_str!("../player/page.html"),
        title = text(plot.title(), 200),
        subtitle = plot.subtitle(),
        notes = notes.join(" "),
        mode = if timeline.is_some() { "scheduled" } else { "plain" },
        timeline = timeline.as_ref().map(inline).unwrap_or_default(),
        // Only a `<` can end a script element, and JSON has one only inside strings.
        data = data(plot, &scene, &tracked).to_string().replace('<', "\\u003c"),
        style = include_str!("../player/player.css"),
        script = include_str!("../player/player.js"),
    )
}

/// The vertices whose headings turn on the page.
fn tracked(instance: &Instance, busiest: &[VertexId]) -> Vec<VertexId> {
    let mut room = MOST_TRACKED_SCANS;
    let fits = |&v: &VertexId| room.checked_sub(instance.incident(v).len()).map(|left| room = left).is_some();
    busiest.iter().copied().filter(fits).take(MOST_TRACKS).collect()
}

fn inline(timeline: &Timeline<'_>) -> String {
    let (left, right) = (100.0 * timeline.left / timeline::WIDTH, 100.0 * (1.0 - timeline::RIGHT / timeline::WIDTH));
    let mut out = format!(r#"<svg viewBox="0 0 {} {}" fill="{}">"#, timeline::WIDTH, timeline.height(), palette::INK);
    timeline.draw(&mut out);
    put!(&mut out, r#"</svg><div id="axis" style="left:{left:.3}%;right:{right:.3}%"><div id="cursor"></div></div>"#);
    out
}

/// The `Scene` that `player.js` describes.
fn data(plot: &Plot<'_>, scene: &Scene, tracked: &[VertexId]) -> Value {
    let instance = plot.instance;
    let vertices = scene.vertices.iter().zip(&scene.points).map(|(&v, point)| {
        let heading = instance.initial_heading(v).map(|heading| heading.unit().map(rounded));
        json!({"label": plot.label(v), "point": point.map(rounded), "heading": heading})
    });
    let edges = scene.edges.iter().map(|&e| {
        let [u, v] = instance.ends(e).map(|v| scene.position(v));
        json!([u, v, plot.timing.map_or(0.0, |timing| rounded(timing.schedule.time(e).get()))])
    });
    let tracks = plot.timing.iter().flat_map(|timing| tracked.iter().map(|&v| track(plot, timing.schedule, scene, v)));
    let guides = guides(scene).into_iter().map(|chain| chain.into_iter().map(|p| json!(p.map(rounded))).collect());
    let colours = (0..COLOURS).map(|i| palette::colour(f64::from(i) / f64::from(COLOURS - 1)));
    json!({
        "spatial": scene.is_spatial,
        "azimuth": scene.camera.azimuth,
        "elevation": scene.camera.elevation,
        "dotRadius": scene.dot_radius(),
        "lineWidth": scene.line_width(),
        "span": plot.timing.map(|timing| rounded(timing.span())),
        "colours": if plot.timing.is_some() { colours.collect() } else { vec![palette::PLAIN_EDGE.to_owned()] },
        "vertices": vertices.collect::<Value>(),
        "edges": edges.collect::<Value>(),
        "tracks": tracks.collect::<Value>(),
        "balls": scene.balls.iter().map(|ball| json!({"centre": ball.centre, "radius": ball.radius})).collect::<Value>(),
        "guides": guides.collect::<Vec<Value>>(),
    })
}

fn track(plot: &Plot<'_>, schedule: &Schedule, scene: &Scene, v: VertexId) -> Value {
    let rotation = Rotation::new(plot.instance, schedule, v);
    let scans = rotation.scans().iter();
    json!({
        "vertex": scene.position(v),
        "energy": rounded(rotation.energy().get()),
        "times": scans.clone().map(|scan| rounded(scan.time.get())).collect::<Value>(),
        "headings": scans.map(|scan| json!(scan.heading.unit().map(rounded))).collect::<Value>(),
    })
}

/// Six decimals, which is more than a screen shows at any zoom.
fn rounded(number: f64) -> f64 {
    if number.abs() < 1e9 { (number * 1e6).round() / 1e6 + 0.0 } else { number }
}
