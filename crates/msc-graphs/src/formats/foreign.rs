//! Formats that are not read, but are named, with a way to convert them where there is one.

use msc_text::json::Object;
use msc_text::{Fault, fold};

const GDAL: &str = "convert it with GDAL: `ogr2ogr OUT.geojson FILE`";
const NO_ELEMENTS: &str = "give a TLE, an OMM or an OEM, or one moment's positions as CSV with the columns x, y and z";

/// The fault for a line that only such a format has. `below` is the text after it.
pub(crate) fn by_line(line: &str, below: &str) -> Option<Fault> {
    let head = line.chars().take(100).collect::<String>().to_lowercase();
    let words: Vec<_> =
        head.split(|c: char| c.is_whitespace() || "[{=".contains(c)).filter(|word| !word.is_empty()).collect();
    let bracket = line.chars().find(|c| "[{".contains(*c)).or_else(|| below.trim_start().chars().next());
    let is_name = |words: &[&str]| words.len() < 2 || words[0].starts_with('"');
    let before_bracket = head.split(['[', '{']).next().unwrap_or_default().split_whitespace().collect::<Vec<_>>();
    match (&before_bracket[..], &words[..]) {
        (["graph"], _) if bracket == Some('[') => Some(by_networkx("GML", "read_gml(FILE, None)")),
        (["graph" | "digraph", name @ ..] | ["strict", "graph" | "digraph", name @ ..], _)
            if bracket == Some('{') && is_name(name) =>
        {
            Some(by_networkx("DOT (Graphviz)", "nx_agraph.read_dot(FILE)"))
        }
        (_, ["*vertices", _, ..]) => Some(by_networkx("Pajek", "read_pajek(FILE)")),
        (_, [key, ..]) if fold(key) == "ccsdsoemvers" => by_root("oem"),
        (_, [key, ..]) if fold(key) == "ccsdsopmvers" => by_root("opm"),
        _ => is_sp3(line.as_bytes()).then(|| refusal("SP3 (precise orbits)", NO_ELEMENTS)),
    }
}

/// The fault for JSON with these members.
pub(crate) fn by_keys(object: &Object<'_>) -> Option<Fault> {
    let formats = [(["arcs", "objects"], "TopoJSON"), (["geometrytype", "features"], "Esri JSON")];
    formats
        .into_iter()
        .find(|(keys, _)| keys.iter().all(|key| object.has(key)))
        .map(|(_, format)| refusal(format, GDAL))
}

/// The fault for XML with this root element.
pub(crate) fn by_root(root: &str) -> Option<Fault> {
    let (format, remedy) = match root {
        "gexf" => return Some(by_networkx("GEXF", "read_gexf(FILE)")),
        "oem" => ("an OEM (CCSDS Orbit Ephemeris Message)", NO_ELEMENTS),
        "opm" => ("an OPM (CCSDS Orbit Parameter Message)", NO_ELEMENTS),
        "featurecollection" => ("GML (Geography Markup Language)", GDAL),
        "kml" => ("KML", GDAL),
        "gpx" => ("GPX", "convert it with GDAL: `ogr2ogr OUT.geojson FILE waypoints`"),
        "osm" => ("OpenStreetMap XML", "convert it with OSMnx: `save_graphml(graph_from_xml(FILE), OUT)`"),
        _ => return None,
    };
    Some(refusal(format, remedy))
}

/// `#dP2026  4 20`: a version, P or V, and the year.
fn is_sp3(line: &[u8]) -> bool {
    matches!(line, [b'#', b'a'..=b'd', b'P' | b'V', b'1' | b'2', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b' ', ..])
}

/// Node-link JSON keeps the nested attributes in which these formats have their positions. GraphML would not.
fn by_networkx(format: &str, call: &str) -> Fault {
    let code = format!("json.dump(nx.node_link_data(nx.{call}), open(OUT, \"w\"))");
    refusal(format, &format!("export it from Gephi as GraphML, or convert it with networkx: `{code}`"))
}

fn refusal(format: &str, remedy: &str) -> Fault {
    Fault::new(format_args!("this is {format}, which msc does not read; {remedy}"))
}
