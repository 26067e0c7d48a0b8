//! What one vertex does over time: the paper's rotation scheme r(v, t).

use crate::{Degrees, EdgeId, Heading, Instance, Schedule, VertexId};

/// The scans of one vertex. After each it turns to the next at full speed, then waits.
#[derive(Clone, Debug, PartialEq)]
pub struct Rotation {
    initial: Option<Heading>,
    scans: Vec<Scan>,
}

/// One scan, seen from one of its ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scan {
    /// The edge.
    pub edge: EdgeId,
    /// Its other end.
    pub partner: VertexId,
    /// When it is scanned.
    pub time: Degrees,
    /// Where the vertex points then.
    pub heading: Heading,
    /// How far the vertex has turned since its previous scan, or since time 0.
    pub turn: Degrees,
}

impl Rotation {
    /// The rotation of `v`. It panics unless the schedule has a time for each edge of `v`.
    pub fn new(instance: &Instance, schedule: &Schedule, v: VertexId) -> Self {
        let mut edges = instance.incident(v).to_vec();
        edges.sort_by(|&e, &f| (schedule.time(e).get() + 0.0).total_cmp(&(schedule.time(f).get() + 0.0)));
        let mut last = None;
        let scan = |edge| Scan {
            edge,
            partner: instance.other_end(v, edge),
            time: schedule.time(edge),
            heading: instance.direction(v, edge),
            turn: last.replace(edge).map_or_else(|| instance.first_turn(v, edge), |last| instance.turn(v, last, edge)),
        };
        Self { initial: instance.initial_heading(v), scans: edges.into_iter().map(scan).collect() }
    }

    /// The scans, by time.
    pub fn scans(&self) -> &[Scan] {
        &self.scans
    }

    /// How far the vertex turns in all.
    pub fn energy(&self) -> Degrees {
        self.scans.iter().map(|scan| scan.turn).sum()
    }

    /// Where the vertex points at a time. `None` if it has neither edges nor an initial heading.
    pub fn heading_at(&self, time: Degrees) -> Option<Heading> {
        let done = self.scans.partition_point(|scan| scan.time <= time);
        let (from, since) = match self.scans[..done].last() {
            Some(last) => (last.heading, last.time),
            None => (self.initial.or(self.scans.first().map(|first| first.heading))?, Degrees::ZERO),
        };
        Some(self.scans.get(done).map_or(from, |next| from.turned_towards(next.heading, time - since)))
    }
}
