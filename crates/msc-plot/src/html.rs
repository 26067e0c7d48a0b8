//! The page: the files in `player/`, and the scene as JSON for the script to draw.

use crate::camera::Camera;
use crate::markup::text;
use crate::scene::Scene;
use crate::subject::{Row, Subject};
use crate::{page_data, selection};

const MOST_ROWS: usize = 3000;
const MOST_TRACKED_SCANS: usize = 120_000;

macro_rules! modules {
    ($($name:literal)*) => { [$(include_str!(concat!("../player/", $name, ".js"))),*] };
}

/// The script's modules, each after those that it imports.
const MODULES: &[&str] = &modules!(
    "dom" "scene" "state" "format" "geometry" "motion" "colours" "gestures" "camera" "globe" "labels" "draw" "axis"
    "rows" "lanes" "steps" "view" "timeline" "tip" "search" "unserved" "play" "keys" "player"
);

pub(crate) fn page(subject: &dyn Subject, camera: Option<Camera>) -> String {
    let busiest = selection::busiest(subject);
    let rows = rows(&busiest);
    let scene = Scene::new(subject, camera, &rows.iter().map(|row| row.vertex).collect::<Vec<_>>());
    let (data, omissions) = page_data::scene(&scene, &rows);
    let row_omission = selection::row_omission(subject, rows.len(), busiest.len());
    let notes: Vec<_> = scene.notes.iter().chain(&row_omission).chain(&omissions).map(|note| text(note, 400)).collect();
    let modes = [
        (subject.span().is_none(), "plain"),
        (!subject.is_scheduled(), "unscheduled"),
        (subject.planning().is_some(), "scenario"),
    ];
    format!(
        include_str!("../player/page.html"),
        title = text(subject.title(), 200),
        facts = subject.facts().iter().map(|fact| format!("<li>{}</li>", text(fact, 200))).collect::<String>(),
        notes = notes.join(" "),
        mode = modes.iter().filter(|mode| mode.0).map(|mode| mode.1).collect::<Vec<_>>().join(" "),
        // Only a `<` can end a script element, and JSON has one only inside strings.
        data = data.to_string().replace('<', "\\u003c"),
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

/// The rows that the page has room for, in order.
fn rows(busiest: &[(Row, usize)]) -> Vec<Row> {
    let mut room = MOST_TRACKED_SCANS;
    let fitting = busiest.iter().filter(|(_, scans)| room.checked_sub(*scans).map(|left| room = left).is_some());
    let mut rows: Vec<_> = fitting.map(|&(row, _)| row).take(MOST_ROWS).collect();
    rows.sort_unstable();
    rows
}
