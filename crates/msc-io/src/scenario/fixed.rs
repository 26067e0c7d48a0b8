//! Scenarios in which nothing flies: the vertices and edges of the instance, with real rates and times.

use msc_model::{Degrees, Instance, Point, VertexId};
use msc_scenario::{Node, Place, Scenario, Site};

use super::{Request, default_start};
use crate::error::Fault;
use crate::graph::{self, Network};
use crate::report::Report;
use crate::{ImportError, Timestamp};

/// Sites if the vertices have latitude and longitude, and else fixed points.
pub(super) fn of_network(
    network: Network,
    slew_rate: f64,
    request: Request<'_>,
    report: &mut Report,
) -> Result<Scenario, ImportError> {
    let sites: Vec<_> = network.vertices.iter().filter_map(site).collect();
    let instance = network.into_instance(request.import, report).map_err(|fault| fault.in_file(request.file))?;
    if sites.is_empty() {
        return of_instance(&instance, slew_rate, request);
    }
    let start = request.import.at.unwrap_or(Timestamp(default_start().naive_utc()));
    report.note(format!("a scenario of WGS 84 sites from {start}; a link between sites is usable at any time"));
    let request = Request { import: &request.import.clone().with_at(start), ..request };
    build(&instance, |v| sites[v.index()].clone(), slew_rate, request)
}

pub(super) fn of_instance(instance: &Instance, slew_rate: f64, request: Request<'_>) -> Result<Scenario, ImportError> {
    build(instance, |v| Place::Point(instance.point(v)), slew_rate, request)
}

/// The place of a vertex that has latitude and longitude.
pub(super) fn site(vertex: &graph::Vertex) -> Option<Place> {
    let graph::Place::Globe(site) = vertex.place? else { return None };
    Some(Place::Site(Site::new(Degrees::new(site.latitude), Degrees::new(site.longitude), site.height)))
}

fn build(
    instance: &Instance,
    place: impl Fn(VertexId) -> Place,
    slew_rate: f64,
    Request { file, import, options }: Request<'_>,
) -> Result<Scenario, ImportError> {
    let node = |v| {
        let node = instance.label(v).into_iter().fold(options.node(place(v), slew_rate), Node::with_name);
        let heading = instance.initial_heading(v).map(|heading| heading.unit());
        heading.into_iter().fold(node, |node, [x, y, z]| node.with_heading(Point::new(x, y, z)))
    };
    let builder = import.at.into_iter().fold(options.builder(), |builder, at| builder.start(at.0.and_utc()));
    let links = instance.edges().map(|e| options.link(instance.ends(e).map(VertexId::index)));
    let builder = builder.name(instance.name()).nodes(instance.vertices().map(node)).links(links);
    builder.build().map_err(|error| Fault::from(error).in_file(file))
}
