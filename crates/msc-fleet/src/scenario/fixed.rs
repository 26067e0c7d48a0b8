//! Scenarios in which nothing flies: the vertices and edges of the instance, with real rates and times.

use msc_graphs::shared::{self as graph, Network};
use msc_model::{Degrees, Instance, Point, VertexId};
use msc_scenario::{Node, Place, Scenario, Site};
use msc_text::{ImportError, Report};

use super::file::fault;
use super::job::Job;
use super::options::default_start;

/// Sites if the vertices have latitude and longitude, and else fixed points.
pub(crate) fn of_network(
    network: Network,
    slew_rate: f64,
    job: Job<'_>,
    report: &mut Report,
) -> Result<Scenario, ImportError> {
    let on_globe =
        |vertex: &graph::Vertex| if let graph::Place::Globe(place) = vertex.place? { Some(site(place)) } else { None };
    let sites: Vec<_> = network.vertices.iter().filter_map(on_globe).collect();
    let instance = network.into_instance(&job.import.graph, report).map_err(|fault| fault.in_file(job.file))?;
    if sites.is_empty() {
        return of_instance(&instance, slew_rate, job);
    }
    let start = job.import.at.unwrap_or(default_start().into());
    report.note(format!("a scenario of WGS 84 sites from {start}; a link between sites is usable at any time"));
    let job = Job { import: &job.import.clone().with_at(start), ..job };
    build(&instance, |v| sites[v.index()].clone(), slew_rate, job)
}

pub(crate) fn of_instance(instance: &Instance, slew_rate: f64, job: Job<'_>) -> Result<Scenario, ImportError> {
    build(instance, |v| Place::Point(instance.point(v)), slew_rate, job)
}

pub(super) fn site(site: msc_graphs::Site) -> Place {
    Place::Site(Site::new(Degrees::new(site.latitude), Degrees::new(site.longitude), site.height))
}

fn build(
    instance: &Instance,
    place: impl Fn(VertexId) -> Place,
    slew_rate: f64,
    Job { file, import, options }: Job<'_>,
) -> Result<Scenario, ImportError> {
    let node = |v| {
        let node = instance.label(v).into_iter().fold(options.node(place(v), slew_rate), Node::with_name);
        let heading = instance.initial_heading(v).map(|heading| heading.unit());
        heading.into_iter().fold(node, |node, [x, y, z]| node.with_heading(Point::new(x, y, z)))
    };
    let builder = import.at.into_iter().fold(options.builder(), |builder, at| builder.start(at.utc()));
    let links = instance.edges().map(|e| options.link(instance.ends(e).map(VertexId::index)));
    let builder = builder.name(instance.name()).nodes(instance.vertices().map(node)).links(links);
    builder.build().map_err(|error| fault(&error).in_file(file))
}
