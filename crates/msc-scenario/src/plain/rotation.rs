//! A timetable as each node lives it: turn, settle, wait, scan, and again.

use msc_model::{Degrees, EdgeId, Heading, VertexId};

use crate::{Scenario, Seconds, Stop, Timeline, Timetable, Violation};

/// The scans of one node.
///
/// ```
/// use msc_scenario::{Rotation, Scenario, Timetable};
///
/// let corner = Scenario::from_json(
///     r#"{"scenario": 1, "horizon": 600, "defaults": {"slew_rate": 2, "settle": 5, "duration": 10},
///         "nodes": [{"point": [0, 0]}, {"point": [4, 0]}, {"point": [0, 3]}],
///         "links": [{"ends": [0, 1]}, {"ends": [0, 2]}]}"#,
/// )?;
/// let rotations = Rotation::all(&corner, &Timetable::from_times([Some(100.0), Some(0.0)]))?;
/// let second = rotations[0].scans()[1];
/// assert_eq!((second.link.index(), second.turn.get(), second.turn_time.get()), (0, 90.0, 50.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rotation {
    scans: Vec<Scan>,
    energy: Degrees,
}

/// One scan, seen from one of its ends. Directions are in the frame in which that end turns.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scan {
    /// The link.
    pub link: EdgeId,
    /// Its other end.
    pub partner: VertexId,
    /// When the scan starts.
    pub start: Seconds,
    /// When it ends.
    pub end: Seconds,
    /// Where the node points at the start.
    pub first: Heading,
    /// Where it points at the end.
    pub last: Heading,
    /// How far it has turned since its previous scan, or from its initial heading.
    pub turn: Degrees,
    /// How long that turn takes at full speed, settling included.
    pub turn_time: Seconds,
}

impl Rotation {
    /// The rotation of every node, in the order of the nodes, or why the timetable is not valid.
    pub fn all(scenario: &Scenario, timetable: &Timetable) -> Result<Vec<Self>, Violation> {
        let scan = |stop: &Stop| {
            let Stop { booking, turn, turn_time, .. } = *stop;
            let (link, partner, start, end) = (booking.link, stop.partner(), booking.start, booking.end);
            Some(Scan { link, partner, start, end, first: stop.first?, last: stop.last?, turn, turn_time })
        };
        let timelines = Timeline::all(scenario, &timetable.to_plan(scenario)?)?;
        let first_terminals = timelines.iter().filter(|timeline| timeline.terminal() == 0);
        Ok(first_terminals
            .map(|it| Self { scans: it.stops().iter().filter_map(scan).collect(), energy: it.energy() })
            .collect())
    }

    /// The scans, by time.
    pub fn scans(&self) -> &[Scan] {
        &self.scans
    }

    /// How far the node turns in all, between scans and during them.
    pub fn energy(&self) -> Degrees {
        self.energy
    }
}
