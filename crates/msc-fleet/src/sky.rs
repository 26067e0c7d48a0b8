//! Satellites around the Earth, linked where they see each other.

use msc_graphs::shared::Linker;
use msc_model::{Instance, Obstacle, Point};
use msc_scenario::{DEFAULT_GRAZING_ALTITUDE, EARTH_RADIUS};
use msc_text::{Fault, Report, counted, listed, quoted};

use crate::options::import::ImportOptions;

/// The most satellites in one instance. Linking may look at every pair.
pub(crate) const MAX_SATELLITES: usize = 200_000;

/// The instance of these named positions, in km from the Earth's centre, with the listed links if there are any.
pub(crate) fn instance(
    satellites: Vec<(String, Point)>,
    listed_links: Option<Vec<[usize; 2]>>,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Instance, Fault> {
    let grazing = options.grazing_altitude.unwrap_or(DEFAULT_GRAZING_ALTITUDE);
    if !(grazing.is_finite() && grazing >= 0.0) {
        return Err(Fault::new(format_args!("the grazing altitude is {grazing}, but must be 0 km or more")));
    }
    if satellites.len() > MAX_SATELLITES {
        return Err(Fault::new(format_args!("there are more than the limit of {MAX_SATELLITES} satellites")));
    }
    let (labels, points): (Vec<_>, Vec<_>) = satellites.into_iter().unzip();
    let air = air(options);
    let links = match listed_links {
        None => linker(options, Instance::MAX_SIZE).link(&points, |v| quoted(&labels[v]), report)?.collect(),
        Some(links) => {
            let blocked: Vec<_> = links.iter().filter(|&&[a, b]| air.blocks(points[a], points[b])).collect();
            if !blocked.is_empty() {
                report.warn(format!(
                    "kept {} of the list that the Earth blocks, up to the grazing altitude: {}",
                    counted(blocked.len(), "link"),
                    listed(blocked.iter().map(|ends| ends.map(|v| quoted(&labels[v])).join(" to ")))
                ));
            }
            links
        }
    };
    let builder = Instance::builder().points(points.iter().map(|point| point.coordinates())).edges(links);
    builder.labels(labels).obstacles([Obstacle::new(Point::default(), EARTH_RADIUS)]).build().map_err(Fault::new)
}

/// Links by line of sight, up to `limit` of them.
pub(crate) fn linker(options: &ImportOptions, limit: usize) -> Linker {
    Linker::new(&options.graph, Some(air(options)), limit)
}

/// The Earth, up to the grazing altitude.
fn air(options: &ImportOptions) -> Obstacle {
    Obstacle::new(Point::default(), EARTH_RADIUS + options.grazing_altitude.unwrap_or(DEFAULT_GRAZING_ALTITUDE))
}
