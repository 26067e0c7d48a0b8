//! The judge of every timetable.
//!
//! It shares no logic with the solvers, and uses neither their tracks nor the windows: it runs SGP4 afresh along each
//! scan and tests the rules as they are stated. It looks every half second, more often in a close pass, and skips
//! ahead only as far as no speed in orbit could break a rule.
//!
//! Two SGP4 codes differ by metres, so each rule has a little slack. The slack in time is per node, not per turn: what
//! a turn lacks is carried to the next one, and cannot add up.

use glam::DVec3;
use msc_model::{EdgeId, Heading, VertexId};
use rayon::prelude::*;

use crate::earth::carried;
use crate::{Condition, EARTH_RADIUS, LEAST_RANGE, Scenario, Seconds, Timetable, Values};

const SLACK_SECONDS: f64 = 0.01;
const SLACK_KM: f64 = 0.05;
const SLACK_DEGREES: f64 = 0.02;
const SLACK_RATE: f64 = 1.005;
/// No two things in orbit or on the ground pass each other faster than this, in km/s.
const TOP_SPEED: f64 = 24.0;

/// Why a timetable is not valid.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant and fields")]
pub enum Violation {
    #[error("the schedule has {times} times, but the scenario has {links} links")]
    #[non_exhaustive]
    Length { times: usize, links: usize },
    #[error("link {link} is not usable at {time:.3} s, during its scan: {condition}")]
    #[non_exhaustive]
    Unusable { link: EdgeId, time: Seconds, condition: Condition },
    #[error(
        "node {node} needs {needed:.3} s to turn from its initial heading to link {link}, but has {available:.3} s"
    )]
    #[non_exhaustive]
    TooEarly { node: VertexId, link: EdgeId, needed: Seconds, available: Seconds },
    #[error("node {node} needs {needed:.3} s to turn from link {first} to link {second}, but has {available:.3} s")]
    #[non_exhaustive]
    TooClose { node: VertexId, first: EdgeId, second: EdgeId, needed: Seconds, available: Seconds },
}

impl Violation {
    /// The message, with the names of the nodes involved if they have any.
    pub fn explain(&self, scenario: &Scenario) -> String {
        let name = |v| scenario.node(v).name();
        let partner = |v, e| name(scenario.link(e).ends().into_iter().find(|&end| end != v)?);
        let names = || match *self {
            Self::TooClose { node, first, second, .. } => Some(format!(
                " ({:?} turns from {:?} to {:?})",
                name(node)?,
                partner(node, first)?,
                partner(node, second)?
            )),
            Self::TooEarly { node, link, .. } => {
                Some(format!(" ({:?} turns to {:?})", name(node)?, partner(node, link)?))
            }
            Self::Unusable { link, .. } => {
                let [a, b] = scenario.link(link).ends();
                Some(format!(" ({:?} to {:?})", name(a)?, name(b)?))
            }
            _ => None,
        };
        format!("{self}{}", names().unwrap_or_default())
    }
}

/// A scan that keeps the rules of its link.
struct Scan {
    link: EdgeId,
    start: f64,
    end: f64,
    /// For each end.
    first: [[f64; 3]; 2],
    last: [[f64; 3]; 2],
}

#[derive(Clone, Default)]
struct Antenna {
    facing: Option<DVec3>,
    previous: Option<EdgeId>,
    free_at: f64,
    late_by: f64,
    energy: f64,
}

/// The values of a valid timetable, or a violation in it.
pub fn verify(scenario: &Scenario, timetable: &Timetable) -> Result<Values, Violation> {
    let (times, links) = (timetable.times().len(), scenario.links().len());
    if times != links {
        return Err(Violation::Length { times, links });
    }
    let scans = timetable.scans().into_par_iter().with_min_len(64).map(|(e, start)| follow(scenario, e, start.get()));
    let mut scans = scans.collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>, _>>()?;
    scans.sort_by(|a, b| (a.start + 0.0).total_cmp(&(b.start + 0.0)).then(a.end.total_cmp(&b.end)));

    let initial = |v| Some(Heading::new(scenario.node(v).heading()?.coordinates())?.unit().into());
    let mut antennas: Vec<_> =
        scenario.node_ids().map(|v| Antenna { facing: initial(v), ..Antenna::default() }).collect();
    for scan in &scans {
        for (side, v) in scenario.link(scan.link).ends().into_iter().enumerate() {
            antennas[v.index()].turn_to(scenario, v, scan, side)?;
        }
    }
    let makespan = scans.iter().map(|scan| scan.end).fold(0.0, f64::max);
    Ok(Values::new(scans.len(), makespan, antennas.iter().map(|antenna| antenna.energy)))
}

impl Antenna {
    fn turn_to(&mut self, scenario: &Scenario, v: VertexId, scan: &Scan, side: usize) -> Result<(), Violation> {
        let (node, first, last) = (scenario.node(v), scan.first[side].into(), scan.last[side].into());
        if let Some(facing) = self.facing {
            let turn = angle(facing, first);
            let needed = self.late_by + node.settle().get() + turn / node.slew_rate();
            let available = scan.start - self.free_at;
            self.late_by = (needed - available).max(0.0);
            if self.late_by > SLACK_SECONDS + SLACK_DEGREES / node.slew_rate() {
                let (needed, available) = (Seconds::new(needed), Seconds::new(available));
                return Err(match self.previous {
                    Some(first) => Violation::TooClose { node: v, first, second: scan.link, needed, available },
                    None => Violation::TooEarly { node: v, link: scan.link, needed, available },
                });
            }
            self.energy += turn;
        }
        self.energy += angle(first, last);
        (self.facing, self.previous, self.free_at) = (Some(last), Some(scan.link), scan.end);
        Ok(())
    }
}

/// Follows a scan from its start to its end.
fn follow(scenario: &Scenario, e: EdgeId, start: f64) -> Result<Scan, Violation> {
    let link = scenario.link(e);
    let end = start + link.duration().get();
    let broken = |time, condition| Violation::Unusable { link: e, time: Seconds::new(time), condition };
    if start.is_nan() || start < link.after().get() - SLACK_SECONDS {
        return Err(broken(start, Condition::AllowedTime));
    }
    if [Some(scenario.horizon()), link.before()].into_iter().flatten().any(|limit| end > limit.get() + SLACK_SECONDS) {
        return Err(broken(end, Condition::AllowedTime));
    }
    let mut time = start;
    while scenario.moves(e) {
        let step = look(scenario, link.ends(), time).map_err(|condition| broken(time, condition))?;
        if time >= end {
            break;
        }
        time = end.min(time + step);
    }
    let directions = |time| scenario.directions(e, Seconds::new(time)).ok_or(broken(time, Condition::Range));
    Ok(Scan { link: e, start, end, first: directions(start)?, last: directions(end)? })
}

/// Tests every rule at one moment, and says when to look again.
fn look(scenario: &Scenario, ends: [VertexId; 2], time: f64) -> Result<f64, Condition> {
    let [Some([a, a_velocity]), Some([b, b_velocity])] = ends.map(|v| scenario.state(v, time)) else {
        return Err(Condition::Orbit);
    };
    let (sight, velocity, range) = (b - a, b_velocity - a_velocity, a.distance(b));
    // How far one end can move against the other, in km, before any rule could break.
    let mut room = f64::INFINITY;
    let mut require = |condition, holds: bool, km: f64| {
        room = room.min(km);
        if holds { Ok(()) } else { Err(condition) }
    };
    let km_for = |degrees: f64| range * degrees.min(90.0).to_radians().sin();

    let spare = scenario.max_range().unwrap_or(f64::INFINITY) - range;
    require(Condition::Range, spare >= -SLACK_KM && range >= LEAST_RANGE / 2.0, spare)?;
    if ends.iter().all(|&v| scenario.node(v).site().is_none()) {
        let passes_between = a.dot(sight) < 0.0 && b.dot(sight) > 0.0;
        let lowest = if passes_between { a.cross(b).length() / range } else { a.length().min(b.length()) };
        let spare = lowest - EARTH_RADIUS - scenario.grazing_altitude();
        require(Condition::LineOfSight, spare >= -SLACK_KM, spare)?;
    }
    for (v, ray, mut velocity) in [(ends[0], sight, velocity), (ends[1], -sight, -velocity)] {
        let node = scenario.node(v);
        if let Some(site) = node.site() {
            let zenith = site.zenith().rotate_z(scenario.sky.rotation(time));
            let spare = 90.0 - angle(ray, zenith) - node.min_elevation().get();
            require(Condition::Elevation, spare >= -SLACK_DEGREES, km_for(spare))?;
            velocity -= carried(ray);
        }
        if let Some(exclusion) = node.sun_exclusion() {
            let spare = angle(ray, scenario.sky.sun(time)) - exclusion.get();
            require(Condition::Sun, spare >= -SLACK_DEGREES, km_for(spare))?;
        }
        let (rate, limit) = (velocity.reject_from(ray).length() / range, node.slew_rate().to_radians());
        require(Condition::Tracking, rate <= limit * SLACK_RATE, range - TOP_SPEED / limit)?;
    }
    let shortest = (0.1 * range / velocity.length()).clamp(1e-3, 0.5);
    Ok((room / TOP_SPEED).clamp(shortest, 60.0))
}

/// In degrees, by Kahan's formula.
fn angle(a: DVec3, b: DVec3) -> f64 {
    let (a, b) = (a.normalize(), b.normalize());
    2.0 * (a - b).length().atan2((a + b).length()).to_degrees()
}
