//! Vertices and edges as a file has them, and the instance that they make.

use std::collections::HashSet;

use msc_model::{Instance, Point};
use msc_text::{Fault, Report, counted, listed, quoted};

use crate::edges::ends::Resolved;
use crate::edges::links::Linker;
use crate::edges::names::{Key, Names, Standing};
use crate::options::Options;
use crate::vertices::antennas::Antennas;
use crate::vertices::globe::Site;

/// Vertices and edges as the file has them: perhaps unplaced, repeated or looped.
pub struct Network {
    pub(crate) name: String,
    pub(crate) dimension: usize,
    /// In the order of the file.
    pub vertices: Vec<Vertex>,
    /// By vertex, if the file is read as a list of stations.
    pub(crate) antennas: Vec<Antennas>,
    /// The ways in which edges might name the vertices.
    pub(crate) keys: Vec<Key>,
    /// `None` for a point set.
    pub edges: Option<Vec<[usize; 2]>>,
}

/// A vertex as the file has it.
pub struct Vertex {
    /// What the file's edges call it.
    pub(crate) id: Option<String>,
    /// Its name.
    pub(crate) label: Option<String>,
    /// `None` if it has no coordinates.
    pub place: Option<Place>,
}

/// Where a vertex is.
#[derive(Clone, Copy)]
pub enum Place {
    /// In the file's own unit.
    Cartesian(Point),
    /// By latitude and longitude.
    Globe(Site),
}

impl Vertex {
    fn point(&self) -> Option<Point> {
        self.place.map(|place| match place {
            Place::Cartesian(point) => point,
            Place::Globe(site) => site.point(),
        })
    }
}

impl Network {
    pub(crate) fn names(&self) -> Names<'_> {
        Names { count: self.vertices.len(), keys: &self.keys }
    }

    /// Sets the edges. A key that turns out to name their ends becomes the id.
    pub(crate) fn link(&mut self, resolved: Resolved) {
        if let Some(key) = resolved.key.map(|key| &self.keys[key]).filter(|key| key.standing == Standing::Other) {
            self.vertices.iter_mut().zip(&key.values).for_each(|(vertex, id)| vertex.id.clone_from(id));
        }
        self.edges = Some(resolved.edges);
    }

    /// A vertex's label, or else its id, or else its index.
    pub(crate) fn label(&self, v: usize) -> String {
        self.vertices[v].label.clone().or_else(|| self.vertices[v].id.clone()).unwrap_or_else(|| v.to_string())
    }

    /// The instance, in which a point set is linked as the options say.
    pub fn into_instance(self, options: &Options, report: &mut Report) -> Result<Instance, Fault> {
        let kept = self.placed(options, report)?;
        let positions: Vec<_> = self.vertices.iter().map(Vertex::point).collect();
        let points: Vec<_> = positions.iter().flatten().copied().collect();
        let builder = Instance::builder()
            .name(self.name.trim())
            .points(points.iter().map(|point| point.coordinates()[..self.dimension].to_vec()));
        let builder = match &self.edges {
            Some(edges) => builder.edges(simple(edges, &positions, |v| self.describe(v), report)),
            None => {
                let linker = Linker::new(options, None, Instance::MAX_SIZE);
                builder.edges(linker.link(&points, |v| self.describe(kept[v]), report)?)
            }
        };
        let labels: Vec<_> = kept.iter().map(|&v| self.label(v)).collect();
        let are_indices = labels.iter().enumerate().all(|(index, label)| *label == index.to_string());
        if are_indices { builder } else { builder.labels(labels) }.build().map_err(Fault::new)
    }

    /// The vertices that have coordinates.
    pub(crate) fn placed(&self, options: &Options, report: &mut Report) -> Result<Vec<usize>, Fault> {
        let (placed, unplaced): (Vec<_>, Vec<_>) =
            (0..self.vertices.len()).partition(|&v| self.vertices[v].place.is_some());
        if unplaced.is_empty() {
            return Ok(placed);
        }
        let (count, names) = (counted(unplaced.len(), "vertex"), listed(unplaced.iter().map(|&v| self.describe(v))));
        if placed.is_empty() {
            let remedy = "give them x and y, pos, or latitude and longitude, as --drop-unplaced would leave nothing";
            Err(Fault::new(format_args!("no vertex has coordinates: {names}; {remedy}")))
        } else if options.drop_unplaced {
            report.warn(format!("left out {count} without coordinates: {names}"));
            Ok(placed)
        } else {
            Err(Fault::new(format_args!(
                "{count} without coordinates: {names}; give --drop-unplaced to leave them out"
            )))
        }
    }

    fn describe(&self, v: usize) -> String {
        describe(self.vertices[v].id.as_deref(), self.vertices[v].label.as_deref(), v)
    }
}

/// The edges between the vertices that have a point, renumbered, in the file's order, each once and with a direction.
pub fn simple(
    edges: &[[usize; 2]],
    points: &[Option<Point>],
    describe: impl Fn(usize) -> String,
    report: &mut Report,
) -> Vec<[usize; 2]> {
    let kept: Vec<_> = (0..points.len()).filter(|&v| points[v].is_some()).collect();
    let (mut simple, mut seen) = (Vec::new(), HashSet::with_capacity(edges.len()));
    let (mut loops, mut repeats, mut unplaced, mut zero_length) = (0, 0, 0, Vec::new());
    for &[a, b] in edges {
        if a == b {
            loops += 1;
        } else if !seen.insert([a.min(b), a.max(b)]) {
            repeats += 1;
        } else if let (Ok(from), Ok(to)) = (kept.binary_search(&a), kept.binary_search(&b)) {
            if points[a] == points[b] { zero_length.push([a, b]) } else { simple.push([from, to]) }
        } else {
            unplaced += 1;
        }
    }
    if unplaced > 0 {
        report.warn(format!("left out {} at vertices without coordinates", counted(unplaced, "edge")));
    }
    if repeats > 0 {
        report.warn(format!("merged {}", counted(repeats, "repeated or reversed edge")));
    }
    if loops > 0 {
        report.warn(format!("dropped {}", counted(loops, "loop")));
    }
    if !zero_length.is_empty() {
        let names = listed(zero_length.iter().map(|ends| ends.map(&describe).join(" to ")));
        report.warn(format!(
            "dropped {} of length zero, whose ends coincide: {names}",
            counted(zero_length.len(), "edge")
        ));
    }
    simple
}

/// What messages call a vertex.
pub(crate) fn describe(id: Option<&str>, label: Option<&str>, index: usize) -> String {
    match (id, label) {
        (Some(id), Some(label)) if id != label => format!("{} (id {})", quoted(label), quoted(id)),
        (Some(name), _) | (_, Some(name)) => quoted(name),
        (None, None) => format!("index {index}"),
    }
}
