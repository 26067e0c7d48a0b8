//! GeoJSON (RFC 7946). Its points are the vertices. Its lines are edges if they all run from one point to another.

use std::collections::{BTreeMap, HashMap};

use msc_text::json::{Object, Value};
use msc_text::number::Numbers;
use msc_text::{Fault, Given, Records, Report, counted, fold, listed, quoted};

use crate::network::Network;
use crate::options::Options;
use crate::place::place;
use crate::vertices::crs::{Graticule, System};

/// Longitude and latitude, bit for bit.
type Spot = Vec<u64>;

struct Reader<'a> {
    records: Records<'a>,
    /// The vertex at each spot, or `None` if several are there.
    spots: HashMap<Spot, Option<usize>>,
    /// The ends of each line, and whether it bends between them.
    lines: Vec<([Option<Spot>; 2], bool)>,
    /// How many geometries there are of each type that gives no vertex.
    others: BTreeMap<String, usize>,
}

pub(crate) fn is_recognised(object: &Object<'_>) -> bool {
    let kind = fold(&object.text("type").unwrap_or_default());
    ["featurecollection", "feature", "geometrycollection"].contains(&kind.as_str())
        || (object.has("coordinates") && ["point", "linestring", "polygon"].contains(&kind.trim_start_matches("multi")))
}

/// Reads a collection, a feature or a geometry, or a sequence of them.
pub(crate) fn read<'a>(
    text: &'a str,
    items: &[Value<'a>],
    options: &Options,
    report: &mut Report,
) -> Result<Network, Fault> {
    let mut reader =
        Reader { records: Records::new(text), spots: HashMap::new(), lines: Vec::new(), others: BTreeMap::new() };
    let (mut crs, mut name) = (None, None);
    for item in items {
        let object = item.object("a feature")?;
        let stated = object.get("crs")?.map(crs_name);
        if crs.replace(stated.clone()).is_some_and(|first| first != stated) {
            return Err(item.fault("its \"crs\" differs from that of the first; give each its own file"));
        }
        name = name.or_else(|| object.text("name"));
        reader.take(&object, None)?;
    }
    let Reader { records, spots, lines, mut others } = reader;
    let end = |spot: &Option<Spot>| *spots.get(spot.as_ref()?)?;
    let edges: Option<Vec<_>> = lines.iter().map(|([a, b], _)| Some([end(a)?, end(b)?])).collect();
    let edges = edges.filter(|edges| !edges.is_empty() && options.edge_list.is_none());
    if edges.is_some() {
        others.retain(|kind, _| !fold(kind).ends_with("linestring"));
        report.note(format!("the edges are the {} between the points", counted(lines.len(), "line")));
        let bent = lines.iter().filter(|line| line.1).count();
        if bent > 0 {
            report
                .warn(format!("the bends of {} are ignored: a scan follows the straight line", counted(bent, "edge")));
        }
    }
    let others = listed(others.iter().map(|(kind, count)| format!("{count} of type {}", quoted(kind))));
    if records.is_empty() {
        let found = if others.is_empty() { others } else { format!(", only {others}") };
        return Err(Fault::new(format_args!("the GeoJSON has no Point to be a vertex{found}")));
    } else if !others.is_empty() {
        report.warn(format!("left out the geometries that are neither points nor all lines between them: {others}"));
    }
    let system = crs.flatten().map(|crs| System::of(&crs, report)).filter(|system| *system != System::Unstated);
    let system = system.unwrap_or_else(|| System::Degrees("the file is GeoJSON".to_owned(), Graticule::GREENWICH));
    let network = place(&records, &system, options, report)?;
    Ok(Network { name: name.unwrap_or_default().into_owned(), edges, ..network })
}

impl<'a> Reader<'a> {
    /// Takes a collection, a feature, or a geometry with the feature that it belongs to.
    fn take(&mut self, object: &Object<'a>, feature: Option<&Object<'a>>) -> Result<(), Fault> {
        let kind = object.text("type").unwrap_or_default();
        let list = |key| object.list(key);
        let mut each = |key| list(key)?.into_iter().try_for_each(|item| self.take(&item.object("a feature")?, feature));
        match fold(&kind).as_str() {
            "featurecollection" => each("features"),
            "geometrycollection" => each("geometries"),
            "feature" | "" if feature.is_none() => match object.get("geometry")? {
                Some(geometry) => self.take(&geometry.object("\"geometry\"")?, Some(object)),
                None => self.point(object.value, None, Some(object)),
            },
            "point" => self.point(object.value, Some(list("coordinates")?), feature),
            "multipoint" => list("coordinates")?
                .into_iter()
                .try_for_each(|point| self.point(point, Some(point.list("a point")?), feature)),
            other @ ("linestring" | "multilinestring" | "polygon" | "multipolygon") => {
                *self.others.entry(kind.into_owned()).or_default() += 1;
                match other {
                    "linestring" => self.line(&list("coordinates")?),
                    "multilinestring" => {
                        list("coordinates")?.into_iter().try_for_each(|line| self.line(&line.list("a line")?))
                    }
                    _ => Ok(()),
                }
            }
            _ => {
                Err(object.value.fault(format_args!("the type is {}, which is no geometry of GeoJSON", quoted(&kind))))
            }
        }
    }

    fn point(
        &mut self,
        at: Value<'a>,
        numbers: Option<Vec<Value<'a>>>,
        feature: Option<&Object<'a>>,
    ) -> Result<(), Fault> {
        let (v, numbers) = (self.records.len(), numbers.unwrap_or_default());
        self.records.begin(at.offset());
        // A fourth number is a measure or a time.
        let position: Vec<_> = numbers.iter().take(3).map(|number| number.raw).collect();
        self.records.give(Given::Geometry, format!("[{}]", position.join(",")));
        if let Some(spot) = spot(&numbers) {
            self.spots.entry(spot).and_modify(|shared| *shared = None).or_insert(Some(v));
        }
        let Some(feature) = feature else { return Ok(()) };
        if let Some(properties) = feature.get("properties")?.filter(|properties| properties.is_object()) {
            self.records.set_members(&properties.object("\"properties\"")?)?;
        }
        // geopandas writes its index here, so this is only one more key.
        self.records.set("feature id", feature.text("id").unwrap_or_default());
        Ok(())
    }

    fn line(&mut self, positions: &[Value<'a>]) -> Result<(), Fault> {
        let end = |position: Option<&Value<'_>>| spot(&position?.list("a position").ok()?);
        self.lines.push(([end(positions.first()), end(positions.last())], positions.len() > 2));
        Ok(())
    }
}

fn spot(numbers: &[Value<'_>]) -> Option<Spot> {
    numbers
        .get(..2)?
        .iter()
        .map(|number| Some((Numbers::default().read(&number.text()).ok()? + 0.0).to_bits()))
        .collect()
}

/// The name in `{"type": "name", "properties": {"name": "EPSG:3857"}}`, which GeoJSON had before its RFC.
fn crs_name(crs: Value<'_>) -> String {
    let name = || crs.object("").ok()?.get("properties").ok()??.object("").ok()?.text("name");
    name().unwrap_or_else(|| crs.text()).into_owned()
}
