//! Scenarios in which nothing flies: the vertices and edges of the instance, with real rates and times.

use msc_graphs::shared::{self as graph, Network};
use msc_model::{Degrees, Instance, Point, VertexId};
use msc_scenario::{Node, Place, Scenario, ScenarioBuilder, Site};
use msc_text::{ImportError, Report};

use super::draft::{link, with_tables};
use super::job::Job;
use crate::native::fault;
use crate::options::equip::default_start;
use crate::tables::directory::Directory;

/// Sites if the vertices have latitude and longitude, and else fixed points.
pub(crate) fn of_network(mut network: Network, job: Job<'_>, report: &mut Report) -> Result<Scenario, ImportError> {
    let on_globe =
        |vertex: &graph::Vertex| if let graph::Place::Globe(place) = vertex.place? { Some(site(place)) } else { None };
    let sites: Vec<_> = network.vertices.iter().filter_map(on_globe).collect();
    if job.tables_link() && job.import.graph.max_range.is_none() {
        network.edges.get_or_insert_default();
    }
    let instance = network.into_instance(&job.import.graph, report).map_err(|fault| fault.in_file(job.file))?;
    if sites.is_empty() {
        return of_instance(&instance, job, report);
    }
    let start = job.import.at.unwrap_or(default_start().into());
    report.note(format!("a scenario of WGS 84 sites from {start}; a link between sites is usable at any time"));
    let job = Job { import: &job.import.clone().with_at(start), ..job };
    build(&instance, |v| sites[v.index()].clone(), job, report)
}

pub(crate) fn of_instance(instance: &Instance, job: Job<'_>, report: &mut Report) -> Result<Scenario, ImportError> {
    build(instance, |v| Place::Point(instance.point(v)), job, report)
}

pub(super) fn site(site: msc_graphs::Site) -> Place {
    Place::Site(Site::new(Degrees::new(site.latitude), Degrees::new(site.longitude), site.height))
}

fn build(
    instance: &Instance,
    place: impl Fn(VertexId) -> Place,
    job: Job<'_>,
    report: &mut Report,
) -> Result<Scenario, ImportError> {
    let node = |v| {
        let node = instance.label(v).into_iter().fold(job.options.node(Node::at(place(v))), Node::with_name);
        let heading = instance.initial_heading(v).map(|heading| heading.unit());
        heading.into_iter().fold(node, |node, [x, y, z]| node.with_heading(Point::new(x, y, z)))
    };
    let nodes: Vec<_> = instance.vertices().map(node).collect();
    let (directory, start, is_plain) =
        (Directory::new(&nodes, &[]), job.import.at.map(|at| at.utc()), job.options.is_plain());
    let ends = instance.edges().take(Scenario::MAX_LINKS + 1).map(|e| instance.ends(e).map(VertexId::index));
    let links =
        with_tables(ends.map(|ends| link(&directory, ends, job, is_plain)).collect(), &directory, start, job, report)?;
    let builder = start.into_iter().fold(job.options.builder(), ScenarioBuilder::start);
    builder.name(instance.name()).nodes(nodes).demands(links).build().map_err(|error| fault(&error).in_file(job.file))
}
