//! All coordinates of a point in one text.

use std::borrow::Cow;

use msc_text::json;

/// Splits a JSON list, `1,2` and `1,2!` (Graphviz), `(1, 2)` (Python), `[1. 2.]` (numpy), `1,5; 2,5` and WKT.
pub(crate) fn split(text: &str) -> Vec<Cow<'_, str>> {
    if let Some(items) = json::items(text) {
        return items;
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
        is_measured: kind.ends_with('m'),
    })
}
