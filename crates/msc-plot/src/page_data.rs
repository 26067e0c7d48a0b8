//! The scene as JSON, in the shape that `player/scene.js` describes.

use std::collections::BTreeMap;

use msc_model::{EdgeId, VertexId};
use serde_json::{Value, json};

use crate::guides::{LAND, guides, trails};
use crate::motion::{Motion, Path};
use crate::palette;
use crate::periods::merged;
use crate::scene::Scene;
use crate::subject::{Frame, Planning, Row, Scan, Track, Unserved};

const COLOURS: u8 = 48;
/// With more windows than this, a terminal's are merged, whoever they are with.
const MOST_WINDOWS: usize = 150_000;
/// The most requests that are listed for one cause.
const MOST_UNSERVED: usize = 5000;

type Windows = Vec<([f64; 2], VertexId)>;

/// The scene with these rows, and sentences about what is left out.
pub(crate) fn scene(scene: &Scene<'_>, rows: &[Row]) -> (Value, Vec<String>) {
    let (subject, planning) = (scene.subject, scene.subject.planning());
    let mut tables = Tables { scene, vertices: Numbers::of(&scene.vertices), edges: Numbers::of(&scene.edges) };
    let mut windows = planning.map(Planning::windows).unwrap_or_default();
    let has_partners = rows.iter().filter_map(|row| windows.get(row)).map(Vec::len).sum::<usize>() <= MOST_WINDOWS;
    let track = |&row| tables.track(row, windows.remove(&row).unwrap_or_default(), has_partners);
    let tracks: Value = rows.iter().map(track).collect();
    let edges: Value = tables.edges.listed.clone().into_iter().map(|e| tables.edge(e)).collect();
    let causes = planning.map(|planning| planning.unserved(MOST_UNSERVED)).unwrap_or_default();
    let balls = scene.balls.iter().map(|ball| json!({"centre": ball.centre, "radius": ball.radius}));
    let colours = (0..COLOURS).map(|i| palette::colour(f64::from(i) / f64::from(COLOURS - 1)));
    let land = scene.earth().and_then(|_| serde_json::from_str(LAND).ok());
    let mut data = json!({
        "spatial": scene.is_spatial,
        "azimuth": scene.camera.azimuth,
        "elevation": scene.camera.elevation,
        "dotRadius": scene.dot_radius(),
        "lineWidth": scene.line_width(),
        "scheduled": subject.is_scheduled(),
        "span": subject.span().map(|span| span.map(number)),
        "unit": subject.terms().unit,
        "start": planning.and_then(Planning::start).map(|start| start.timestamp_millis()),
        "now": planning.and_then(Planning::now).map(number),
        "spin": scene.motion.as_ref().map_or(0.0, Motion::spin),
        "colours": if subject.is_scheduled() { colours.collect() } else { vec![palette::PLAIN_EDGE.to_owned()] },
        "drawn": scene.edges.len(),
        "unserved": causes.into_iter().map(|cause| unserved(cause, rows)).collect::<Value>(),
        "balls": balls.collect::<Value>(),
        "land": land.unwrap_or(json!([])),
        "guides": guides(scene).into_iter().map(vectors).collect::<Value>(),
        "trails": trails(scene).into_iter().map(vectors).collect::<Value>(),
    });
    // `json!` would copy these.
    data["vertices"] = tables.vertices.listed.iter().enumerate().map(|(i, &v)| vertex(scene, v, i)).collect();
    (data["edges"], data["tracks"]) = (edges, tracks);
    let omissions = [
        (!has_partners, "There are too many windows to name their partners."),
        (planning.is_some_and(Planning::lacks_windows), "There are too many windows to find them all."),
    ];
    (data, omissions.into_iter().filter(|omission| omission.0).map(|omission| omission.1.to_owned()).collect())
}

/// The page's vertices and edges: first those of the picture, and then those that only the timeline names.
struct Tables<'a> {
    scene: &'a Scene<'a>,
    vertices: Numbers<VertexId>,
    edges: Numbers<EdgeId>,
}

impl Tables<'_> {
    fn edge(&mut self, e: EdgeId) -> Value {
        let subject = self.scene.subject;
        let [u, v] = subject.ends(e).map(|v| self.vertices.number(v));
        let mut fields = vec![u.into(), v.into(), subject.edge_name(e).into()];
        match (subject.scan(e), subject.planning()) {
            (Some([start, end]), Some(planning)) => {
                let (weight, note) = planning.edge_facts(e);
                fields.extend([number(start), number(end), number(weight), note.into()]);
            }
            (scan, _) => fields.extend(scan.map(|[start, _]| number(start))),
        }
        fields.into()
    }

    fn track(&mut self, row: Row, windows: Windows, has_partners: bool) -> Value {
        let Track { label, note, frame, heading, settle, energy, outages, scans } = self.scene.subject.track(row);
        let mut data = json!({"vertex": self.vertices.number(row.vertex), "label": label, "energy": number(energy)});
        data["stops"] = scans.iter().map(|scan| self.stop(scan)).collect();
        let windows: Vec<_> = if has_partners {
            let named =
                |([from, to], partner): ([f64; 2], _)| json!([number(from), number(to), self.vertices.number(partner)]);
            windows.into_iter().map(named).collect()
        } else {
            merged(windows.into_iter().map(|(period, _)| period).collect()).into_iter().map(period).collect()
        };
        let extras = [
            ("note", (!note.is_empty()).then(|| note.into())),
            ("frame", (frame != Frame::Still).then(|| if frame == Frame::Globe { "globe" } else { "orbit" }.into())),
            ("heading", heading.map(direction)),
            ("settle", (settle > 0.0).then(|| number(settle))),
            ("off", (!outages.is_empty()).then(|| outages.into_iter().map(period).collect())),
            ("windows", (!windows.is_empty()).then(|| windows.into())),
        ];
        with_extras(data, extras)
    }

    fn stop(&mut self, scan: &Scan) -> Value {
        let mut fields = vec![self.edges.number(scan.edge).into(), number(scan.turn_time)];
        fields.extend(scan.directions.map_or([Value::Null, Value::Null], |directions| directions.map(direction)));
        if scan.setup + scan.teardown > 0.0 {
            fields.extend([scan.setup, scan.teardown].map(number));
        } else if fields[2] == fields[3] {
            fields.pop();
        }
        fields.into()
    }
}

/// Gives each item its place in a list, and lists it if need be.
struct Numbers<T> {
    listed: Vec<T>,
    places: BTreeMap<T, usize>,
}

impl<T: Copy + Ord> Numbers<T> {
    fn of(items: &[T]) -> Self {
        Self { listed: items.to_vec(), places: items.iter().copied().zip(0..).collect() }
    }

    fn number(&mut self, item: T) -> usize {
        *self.places.entry(item).or_insert_with(|| {
            self.listed.push(item);
            self.listed.len() - 1
        })
    }
}

/// The vertex at this place of the page's list.
fn vertex(scene: &Scene<'_>, v: VertexId, place: usize) -> Value {
    let point = scene.points.get(place);
    let paths = point.and(scene.motion.as_ref()).and_then(|motion| motion.paths(v));
    let path =
        |path: Path| json!({"from": number(path.from), "until": number(path.until), "points": vectors(path.points)});
    let groups = scene.subject.planning().map(|planning| planning.groups(v)).filter(|groups| !groups.is_empty());
    let extras = [
        ("point", point.filter(|_| paths.is_none()).map(|point| json!(point.map(number)))),
        ("paths", paths.map(|paths| paths.into_iter().map(path).collect())),
        ("heading", scene.subject.initial_headings(v).pop().map(direction)),
        ("groups", groups.map(Value::from)),
        ("site", scene.is_site(v).then_some(true.into())),
        ("passive", scene.is_passive(v).then_some(true.into())),
    ];
    with_extras(json!({"label": scene.subject.label(v)}), extras)
}

fn unserved(Unserved { cause, count, requests }: Unserved, rows: &[Row]) -> Value {
    let window =
        |&([from, to], row): &([f64; 2], Row)| Some(json!([number(from), number(to), rows.binary_search(&row).ok()?]));
    let requests = requests.iter().map(|request| {
        json!({
            "name": request.name,
            "ends": request.ends,
            "weight": number(request.weight),
            "slot": period(request.slot),
            "windows": request.windows.iter().filter_map(window).collect::<Value>(),
        })
    });
    json!({"cause": cause, "count": count, "requests": requests.collect::<Value>()})
}

fn with_extras<const N: usize>(mut object: Value, extras: [(&str, Option<Value>); N]) -> Value {
    extras.into_iter().filter_map(|(key, value)| Some((key, value?))).for_each(|(key, value)| object[key] = value);
    object
}

fn period(period: [f64; 2]) -> Value {
    json!(period.map(number))
}

fn vectors(vectors: impl IntoIterator<Item = [f64; 3]>) -> Value {
    vectors.into_iter().map(|vector| json!(vector.map(number))).collect()
}

/// An arrow is short, so four decimals will do.
fn direction(unit: [f64; 3]) -> Value {
    json!(unit.map(|part| number((part * 1e4).round() / 1e4)))
}

/// With six decimals at most, which is more than a screen shows at any zoom.
fn number(number: f64) -> Value {
    if number.abs() >= 1e9 {
        return number.into();
    }
    let rounded = (number * 1e6).round() / 1e6;
    if rounded.fract() == 0.0 { (rounded as i64).into() } else { rounded.into() }
}
