//! A timetable as each node lives it: turn, settle, wait, scan, and again. Plans and pictures are made from this.

use msc_model::{Degrees, EdgeId, Heading, VertexId};

use crate::{Scenario, Seconds, Timetable, Violation, verify};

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
        verify(scenario, timetable)?;
        let timed = |(e, start): (EdgeId, Seconds)| (e, start + Seconds::ZERO, start + scenario.link(e).duration());
        let mut scans: Vec<_> = timetable.scans().into_iter().map(timed).collect();
        scans.sort_by(|a, b| a.1.get().total_cmp(&b.1.get()).then(a.2.get().total_cmp(&b.2.get())));

        let mut rotations = vec![Self::default(); scenario.nodes().len()];
        for (link, start, end) in scans {
            let [[a_first, b_first], [a_last, b_last]] = [start, end].map(|time| headings(scenario, link, time));
            let [a, b] = scenario.link(link).ends();
            for (v, partner, first, last) in [(a, b, a_first, a_last), (b, a, b_first, b_last)] {
                let (node, scans) = (scenario.node(v), &mut rotations[v.index()].scans);
                let from = scans.last().map(|scan| scan.last).or_else(|| Heading::new(node.heading()?.coordinates()));
                let turn = from.map_or(Degrees::ZERO, |from| from.angle_to(first));
                let turn_time =
                    from.map_or(Seconds::ZERO, |_| node.settle() + Seconds::new(turn.get() / node.slew_rate()));
                scans.push(Scan { link, partner, start, end, first, last, turn, turn_time });
            }
        }
        Ok(rotations)
    }

    /// The scans, by time.
    pub fn scans(&self) -> &[Scan] {
        &self.scans
    }

    /// How far the node turns in all, between scans and during them.
    pub fn energy(&self) -> Degrees {
        self.scans.iter().map(|scan| scan.turn + scan.first.angle_to(scan.last)).sum()
    }
}

fn headings(scenario: &Scenario, link: EdgeId, time: Seconds) -> [Heading; 2] {
    const VERIFIED: &str = "the verifier has found the directions at the start and end of each scan";
    scenario.directions(link, time).expect(VERIFIED).map(|unit| Heading::new(unit).expect(VERIFIED))
}
