//! Collects the parts of an instance and validates them.

use std::sync::OnceLock;

use super::{Instance, InstanceError};
use crate::{EdgeId, Heading, Obstacle, Point, VertexId};

/// The parts of an [`Instance`]. Each setter replaces what it was given before; [`build`](Self::build) checks it all.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct InstanceBuilder {
    name: String,
    points: Vec<Given>,
    edges: Vec<[usize; 2]>,
    labels: Option<Vec<String>>,
    headings: Option<Vec<Option<Given>>>,
    obstacles: Vec<Obstacle>,
}

/// Coordinates as they came, and how many there were.
#[derive(Clone, Copy, Debug)]
struct Given {
    point: Point,
    dimension: usize,
}

impl InstanceBuilder {
    /// Sets the name.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Sets the points: one to three coordinates each, all alike.
    pub fn points(self, points: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Self {
        Self { points: points.into_iter().take(Instance::MAX_SIZE + 1).map(Given::new).collect(), ..self }
    }

    /// Sets the edges, as pairs of indices into the points.
    pub fn edges(self, edges: impl IntoIterator<Item = [usize; 2]>) -> Self {
        Self { edges: edges.into_iter().take(Instance::MAX_SIZE + 1).collect(), ..self }
    }

    /// Sets a label for each point.
    pub fn labels(self, labels: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { labels: Some(labels.into_iter().map(Into::into).collect()), ..self }
    }

    /// Sets, for each point, the direction in which it points at time 0, or `None` to leave that free.
    pub fn headings(self, headings: impl IntoIterator<Item = Option<impl AsRef<[f64]>>>) -> Self {
        Self { headings: Some(headings.into_iter().map(|heading| heading.map(Given::new)).collect()), ..self }
    }

    /// Sets the obstacles, which are for drawing only.
    pub fn obstacles(self, obstacles: impl IntoIterator<Item = Obstacle>) -> Self {
        Self { obstacles: obstacles.into_iter().collect(), ..self }
    }

    /// The instance, or the first fault found.
    pub fn build(self) -> Result<Instance, InstanceError> {
        self.check_counts()?;
        let dimension = self.points.first().map_or(2, |first| first.dimension);
        if !(1..=3).contains(&dimension) {
            return Err(InstanceError::Dimension { point: 0, found: dimension });
        }
        let points = self.points.iter().enumerate().map(|(i, given)| given.check("point", i, dimension));
        let points = points.collect::<Result<Vec<_>, _>>()?;
        let directions = self.edges.iter().enumerate().map(|(edge, &ends)| direction(&points, edge, ends));
        let directions = directions.collect::<Result<Vec<_>, _>>()?;
        let headings = check_headings(self.headings.unwrap_or_default(), dimension)?;
        check_obstacles(&self.obstacles)?;

        let edges: Vec<_> = self.edges.iter().map(|ends| ends.map(VertexId::new)).collect();
        let (offsets, incident) = incidence(points.len(), &edges);
        let initial = headings.iter().flatten().map(|(_, heading)| heading);
        let instance = Instance {
            name: self.name,
            dimension,
            planar: directions.iter().chain(initial).all(|heading| heading.vector()[2] == 0.0),
            points,
            edges,
            labels: self.labels.unwrap_or_default(),
            headings,
            obstacles: self.obstacles,
            directions,
            offsets,
            incident,
            least_energies: OnceLock::new(),
        };
        check_repeats(&instance)?;
        Ok(instance)
    }

    fn check_counts(&self) -> Result<(), InstanceError> {
        let points = self.points.len();
        for (items, count) in [("points", points), ("edges", self.edges.len())] {
            if count > Instance::MAX_SIZE {
                return Err(InstanceError::TooLarge { items, limit: Instance::MAX_SIZE });
            }
        }
        let (labels, headings) = (self.labels.as_ref().map(Vec::len), self.headings.as_ref().map(Vec::len));
        for (items, count) in [("labels", labels), ("headings", headings)] {
            if let Some(found) = count.filter(|&found| found != points) {
                return Err(InstanceError::Count { items, found, points });
            }
        }
        Ok(())
    }
}

impl Given {
    fn new(coordinates: impl AsRef<[f64]>) -> Self {
        let coordinates = coordinates.as_ref();
        Self { point: Point::from_slice(coordinates).unwrap_or_default(), dimension: coordinates.len() }
    }

    fn check(self, item: &'static str, index: usize, expected: usize) -> Result<Point, InstanceError> {
        if self.dimension != expected {
            Err(InstanceError::MixedDimensions { item, index, found: self.dimension, expected })
        } else if !self.point.is_finite() {
            Err(InstanceError::NotFinite { item, index })
        } else {
            Ok(self.point)
        }
    }
}

fn direction(points: &[Point], edge: usize, ends: [usize; 2]) -> Result<Heading, InstanceError> {
    if let Some(&point) = ends.iter().find(|&&end| end >= points.len()) {
        return Err(InstanceError::OutOfRange { edge, point, points: points.len() });
    }
    if ends[0] == ends[1] {
        return Err(InstanceError::Loop { edge, point: ends[0] });
    }
    Heading::between(points[ends[0]], points[ends[1]]).ok_or(InstanceError::ZeroLength { edge, ends })
}

fn check_headings(given: Vec<Option<Given>>, dimension: usize) -> Result<Vec<Option<(Point, Heading)>>, InstanceError> {
    if given.iter().all(Option::is_none) {
        return Ok(Vec::new());
    }
    let check = |point: usize, given: Given| {
        let vector = given.check("heading", point, dimension)?;
        Ok((vector, Heading::new(vector.coordinates()).ok_or(InstanceError::ZeroHeading { point })?))
    };
    given.into_iter().enumerate().map(|(point, given)| given.map(|given| check(point, given)).transpose()).collect()
}

fn check_obstacles(obstacles: &[Obstacle]) -> Result<(), InstanceError> {
    for (index, obstacle) in obstacles.iter().enumerate() {
        if !obstacle.centre().is_finite() || !obstacle.radius().is_finite() {
            return Err(InstanceError::NotFinite { item: "obstacle", index });
        }
        if obstacle.radius() < 0.0 {
            return Err(InstanceError::NegativeRadius { obstacle: index });
        }
    }
    Ok(())
}

/// Sorts the edge ends by vertex, by counting.
fn incidence(vertices: usize, edges: &[[VertexId; 2]]) -> (Vec<u32>, Vec<EdgeId>) {
    let mut offsets = vec![0; vertices + 1];
    for v in edges.as_flattened() {
        offsets[v.index() + 1] += 1;
    }
    for v in 0..vertices {
        offsets[v + 1] += offsets[v];
    }
    let mut next = offsets.clone();
    let mut incident = vec![EdgeId::new(0); 2 * edges.len()];
    for (end, v) in edges.as_flattened().iter().enumerate() {
        incident[next[v.index()] as usize] = EdgeId::new(end / 2);
        next[v.index()] += 1;
    }
    (offsets, incident)
}

fn check_repeats(instance: &Instance) -> Result<(), InstanceError> {
    let mut reached = vec![None; instance.vertex_count()];
    for v in instance.vertices() {
        for &e in instance.incident(v) {
            let earlier = reached[instance.other_end(v, e).index()].replace((v, e));
            if let Some((_, first)) = earlier.filter(|&(from, _)| from == v) {
                let ends = instance.ends(e).map(VertexId::index);
                return Err(InstanceError::RepeatedEdge { edge: e.index(), first: first.index(), ends });
            }
        }
    }
    Ok(())
}
