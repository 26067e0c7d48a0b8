//! The judge of every schedule.
//!
//! It shares no logic with the solvers: it works from the raw coordinates, groups the scans itself, and measures
//! angles by another formula (Kahan's, on unit vectors). Consecutive scans suffice, by the triangle inequality.
//!
//! Times are rounded, so a turn may seem a little too short. Forgiving each turn on its own would let thousands of tiny
//! shortfalls add up to real time. The verifier therefore replays the schedule: a scan is as *late* as the later of its
//! two ends, both ends carry that lateness into their next turn, and only spare time pays it off. No scan may be later
//! than [`SCAN_TOLERANCE`], so delaying each scan by at most that much gives a schedule that can be carried out.

use crate::{Degrees, EdgeId, Instance, SCAN_TOLERANCE, Schedule, Values, VertexId};

/// Why a schedule is not valid.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant and fields")]
pub enum Violation {
    #[error("the schedule has {times} times, but the instance has {edges} edges")]
    #[non_exhaustive]
    Length { times: usize, edges: usize },
    #[error("edge {edge} has the scan time {time}; times must be finite and not negative")]
    #[non_exhaustive]
    BadTime { edge: EdgeId, time: Degrees },
    #[error(
        "vertex {vertex} needs {needed:.6} to turn from its initial heading to edge {edge}, but has {available:.6}"
    )]
    #[non_exhaustive]
    TooEarly { vertex: VertexId, edge: EdgeId, needed: Degrees, available: Degrees },
    #[error("vertex {vertex} needs {needed:.6} to turn from edge {first} to edge {second}, but has {available:.6}")]
    #[non_exhaustive]
    TooClose { vertex: VertexId, first: EdgeId, second: EdgeId, needed: Degrees, available: Degrees },
    #[error(
        "vertex {vertex} is {late:.7} late for edge {edge}: the turns that lead up to it are each a little too short, \
         and may lack only {SCAN_TOLERANCE:.6} in all"
    )]
    #[non_exhaustive]
    Late { vertex: VertexId, edge: EdgeId, late: Degrees },
}

impl Violation {
    /// The message, with the labels of the vertices involved if the instance has any.
    pub fn explain(&self, instance: &Instance) -> String {
        let labels = || {
            let partner = |vertex, edge| instance.label(instance.other_end(vertex, edge));
            match *self {
                Self::TooClose { vertex, first, second, .. } => {
                    let (from, to) = (partner(vertex, first)?, partner(vertex, second)?);
                    Some(format!(" ({:?} turns from {from:?} to {to:?})", instance.label(vertex)?))
                }
                Self::TooEarly { vertex, edge, .. } => {
                    Some(format!(" ({:?} turns to {:?})", instance.label(vertex)?, partner(vertex, edge)?))
                }
                _ => None,
            }
        };
        format!("{self}{}", labels().unwrap_or_default())
    }
}

/// A vertex makes scans of one moment without turning if they are this close to the first of them. Their times have
/// lost their order to rounding, and going to and fro between them by index would be a turn that no one planned.
const SAME_DIRECTION: Degrees = Degrees::new(1e-8);

/// The three objective values of a valid schedule, or the earliest violation in it.
pub fn verify(instance: &Instance, schedule: &Schedule) -> Result<Values, Violation> {
    let times = schedule.times();
    if times.len() != instance.edge_count() {
        return Err(Violation::Length { times: times.len(), edges: instance.edge_count() });
    }
    let mut scans = Vec::with_capacity(times.len());
    for (edge, &time) in instance.edges().zip(times) {
        if !(time.get().is_finite() && time >= Degrees::ZERO) {
            return Err(Violation::BadTime { edge, time });
        }
        // The bits of non-negative numbers sort as the numbers do.
        scans.push((time.get().abs().to_bits(), edge));
    }
    scans.sort_unstable();

    let initial = |v| instance.given_heading(v).map(|vector| unit([0.0; 3], vector.coordinates()));
    let mut states: Vec<_> = instance.vertices().map(|v| State { facing: initial(v), ..State::default() }).collect();
    let mut values = Values::default();
    let longest_chain = 180.0 * times.len() as f64;
    for (bits, edge) in scans {
        let time = Degrees::new(f64::from_bits(bits));
        let [a, b] = instance.ends(edge);
        let forwards = unit(instance.point(a).coordinates(), instance.point(b).coordinates());
        // Adding a turn to a time rounds away up to this much. A time that only waiting can reach gets no more room.
        let rounding = Degrees::new(f64::EPSILON * time.get().min(longest_chain));
        let mut scan_late = Degrees::ZERO;
        for (vertex, target) in [(a, forwards), (b, forwards.map(|c| -c))] {
            let state = &mut states[vertex.index()];
            let needed = state.facing.map_or(Degrees::ZERO, |facing| angle(facing, target));
            let available = time - state.since;
            if available < needed - SCAN_TOLERANCE {
                return Err(match state.last {
                    Some(first) => Violation::TooClose { vertex, first, second: edge, needed, available },
                    None => Violation::TooEarly { vertex, edge, needed, available },
                });
            }
            if state.last.is_some() && available == Degrees::ZERO && needed < SAME_DIRECTION {
                scan_late = scan_late.max(state.late);
                continue;
            }
            let late = state.late + (needed - available) - rounding;
            if late > SCAN_TOLERANCE {
                return Err(Violation::Late { vertex, edge, late });
            }
            scan_late = scan_late.max(late);
            *state = State { facing: Some(target), last: Some(edge), since: time, late, energy: state.energy + needed };
        }
        [a, b].iter().for_each(|vertex| states[vertex.index()].late = scan_late);
        values.makespan = time;
    }
    for state in states {
        values.total_energy += state.energy;
        values.bottleneck_energy = values.bottleneck_energy.max(state.energy);
    }
    Ok(values)
}

#[derive(Default)]
struct State {
    facing: Option<[f64; 3]>,
    last: Option<EdgeId>,
    since: Degrees,
    /// How long after `since` the last scan can really be made.
    late: Degrees,
    energy: Degrees,
}

fn unit(from: [f64; 3], to: [f64; 3]) -> [f64; 3] {
    let mut vector = [0, 1, 2].map(|i| to[i] - from[i]);
    if vector.iter().any(|c| c.is_infinite()) {
        vector = [0, 1, 2].map(|i| to[i] / 2.0 - from[i] / 2.0);
    }
    let largest = vector[0].abs().max(vector[1].abs()).max(vector[2].abs());
    let scaled = vector.map(|c| c / largest);
    let length = length(scaled);
    scaled.map(|c| c / length)
}

fn length(vector: [f64; 3]) -> f64 {
    vector.iter().map(|c| c * c).sum::<f64>().sqrt()
}

fn angle(a: [f64; 3], b: [f64; 3]) -> Degrees {
    let (apart, together) = (length([0, 1, 2].map(|i| a[i] - b[i])), length([0, 1, 2].map(|i| a[i] + b[i])));
    Degrees::new(2.0 * libm::atan2(apart, together).to_degrees())
}
