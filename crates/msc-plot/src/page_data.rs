//! The scene as JSON, in the shape that `player/scene.js` describes.

use msc_model::VertexId;
use serde_json::{Value, json};

use crate::guides::{guides, trails};
use crate::motion::Motion;
use crate::palette;
use crate::scene::Scene;
use crate::subject::Scan;

const COLOURS: u8 = 48;

/// The scene, with the scans of the `tracked` vertices.
pub(crate) fn scene(scene: &Scene<'_>, tracked: &[VertexId]) -> Value {
    let subject = scene.subject;
    let edges = scene.edges.iter().map(|&e| {
        let [u, v] = subject.ends(e).map(|v| scene.position(v));
        match subject.scan(e).map(|times| times.map(rounded)) {
            Some([start, end]) if start == end => json!([u, v, start]),
            Some([start, end]) => json!([u, v, start, end]),
            None => json!([u, v]),
        }
    });
    let balls = scene.balls.iter().map(|ball| json!({"centre": ball.centre, "radius": ball.radius}));
    let colours = (0..COLOURS).map(|i| palette::colour(f64::from(i) / f64::from(COLOURS - 1)));
    json!({
        "spatial": scene.is_spatial,
        "azimuth": scene.camera.azimuth,
        "elevation": scene.camera.elevation,
        "dotRadius": scene.dot_radius(),
        "lineWidth": scene.line_width(),
        "scheduled": subject.is_scheduled(),
        "span": subject.span().map(rounded),
        "unit": subject.terms().unit,
        "start": subject.start().map(|(milliseconds, _)| milliseconds),
        "spin": scene.motion.as_ref().map_or(0.0, Motion::spin),
        "colours": if subject.is_scheduled() { colours.collect() } else { vec![palette::PLAIN_EDGE.to_owned()] },
        "vertices": scene.vertices.iter().zip(&scene.points).map(|(&v, &at)| vertex(scene, v, at)).collect::<Value>(),
        "edges": edges.collect::<Value>(),
        "tracks": tracked.iter().map(|&v| track(scene, v)).collect::<Value>(),
        "balls": balls.collect::<Value>(),
        "guides": guides(scene).into_iter().map(vectors).collect::<Value>(),
        "trails": trails(scene).into_iter().map(vectors).collect::<Value>(),
    })
}

fn vertex(scene: &Scene<'_>, v: VertexId, point: [f64; 3]) -> Value {
    let heading = scene.subject.initial_heading(v).map(|heading| heading.unit().map(rounded));
    let mut vertex = json!({"label": scene.subject.label(v), "point": point.map(rounded), "heading": heading});
    if let Some(path) = scene.motion.as_ref().and_then(|motion| motion.path(v)) {
        vertex["path"] = json!({"until": rounded(path.until), "points": vectors(path.points)});
    }
    vertex
}

fn track(scene: &Scene<'_>, v: VertexId) -> Value {
    let track = scene.subject.track(v);
    let times = |time: fn(&Scan) -> f64| track.scans.iter().map(|scan| rounded(time(scan))).collect::<Value>();
    let mut data = json!({
        "vertex": scene.position(v),
        "energy": rounded(track.energy),
        "times": times(|scan| scan.start),
        "headings": vectors(track.scans.iter().map(|scan| scan.first.unit())),
    });
    if track.rate != 1.0 {
        data["rate"] = track.rate.into();
    }
    if track.scans.iter().any(|scan| scan.end > scan.start) {
        data["ends"] = times(|scan| scan.end);
        data["lastHeadings"] = vectors(track.scans.iter().map(|scan| scan.last.unit()));
    }
    data
}

fn vectors(vectors: impl IntoIterator<Item = [f64; 3]>) -> Value {
    vectors.into_iter().map(|vector| json!(vector.map(rounded))).collect()
}

/// Six decimals, which is more than a screen shows at any zoom.
fn rounded(number: f64) -> f64 {
    if number.abs() < 1e9 { (number * 1e6).round() / 1e6 + 0.0 } else { number }
}
