//! All coordinates of a point in one text.

use std::borrow::Cow;

use msc_text::json;
use msc_text::number::is_number;

use super::angle::Angle;

/// Splits a JSON list, `1,2` and `1,2!` (Graphviz), `(1, 2)` (Python), `[1. 2.]` (numpy), `1,5; 2,5` and WKT.
pub(crate) fn split(text: &str) -> Vec<Cow<'_, str>> {
    if let Some(items) = json::items(text) {
        return items;
    }
    if let Some(angles) = lettered(text) {
        return angles.map(Cow::from).to_vec();
    }
    let (text, is_measured) = wkt(text).map_or((text, false), |point| (point.inside, point.is_measured));
    let bare = text.replace("np.float64", "").replace("array", "").replace(['(', ')', '[', ']', '!'], "");
    let bare = bare.trim().trim_end_matches(',');
    let mut parts: Vec<_> = if bare.contains(';') {
        bare.split(';').collect()
    } else if bare.contains(char::is_whitespace) {
        bare.split_whitespace().map(|part| part.trim_matches(',')).filter(|part| !part.is_empty()).collect()
    } else {
        bare.split(',').collect()
    };
    parts.truncate(parts.len().saturating_sub(usize::from(is_measured)));
    parts.into_iter().map(|part| part.trim().to_owned().into()).collect()
}

/// The two angles of `40°12′36″N 3°45′18″W` or `N 44.81, E 10.27`, in the text's order.
fn lettered(text: &str) -> Option<[&str; 2]> {
    if text.len() > 80 || !text.contains(['N', 'S', 'n', 's']) || !text.contains(['E', 'W', 'e', 'w']) {
        return None;
    }
    text.char_indices().find_map(|(at, _)| {
        let halves = [&text[..at], &text[at..]].map(|half| half.trim_matches([' ', ',', ';', '/', '(', ')']));
        let [first, second] = halves.map(|half| Some(Angle::new(half)?.side?.axis));
        (first? != second?).then_some(halves)
    })
}

/// A point in well-known text, such as `POINT Z (1 2 3)` or PostGIS's `SRID=4326;POINT(1 2)`.
pub(crate) struct Wkt<'a> {
    pub(crate) srid: Option<&'a str>,
    inside: &'a str,
    /// Whether the last number is a measure, and so no coordinate.
    is_measured: bool,
}

pub(crate) fn wkt(text: &str) -> Option<Wkt<'_>> {
    let after =
        |text, word: &str| str::split_at_checked(text, word.len()).filter(|cut| cut.0.eq_ignore_ascii_case(word));
    let stated = after(text.trim(), "srid=").and_then(|cut| cut.1.split_once(';'));
    let (srid, text) = stated.map_or((None, text.trim()), |(srid, text)| (Some(srid), text.trim()));
    // QGIS often stores a single point as a MULTIPOINT.
    let rest = after(text, "point").or_else(|| after(text, "multipoint").filter(|_| !text.contains(',')))?.1;
    let (kind, inside) = match rest.split_once('(') {
        Some((kind, inside)) => (kind.trim().to_ascii_lowercase(), inside.strip_suffix(')')?),
        None => (rest.to_ascii_lowercase().strip_suffix("empty")?.trim().to_owned(), ""),
    };
    let is_one = !inside.trim_matches(['(', ')', ' ']).contains(['(', ')']);
    (is_one && ["", "z", "m", "zm"].contains(&kind.as_str())).then(|| Wkt {
        srid,
        inside,
        // PostGIS writes no `ZM` before four numbers.
        is_measured: kind.ends_with('m') || inside.split_whitespace().count() == 4,
    })
}

/// Whether a text holds several coordinates.
pub(crate) fn is_point(text: &str) -> bool {
    // `12,5` is more likely one number than two.
    (text.contains(['[', ' ', '.']) || !is_number(text))
        && split(text).iter().filter(|part| Angle::new(part).is_some()).count() > usize::from(!text.starts_with('['))
}
