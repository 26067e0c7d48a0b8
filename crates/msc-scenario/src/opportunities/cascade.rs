//! When the terminals of two nodes see each other.
//!
//! The conditions narrow the time down one after the other, so each is only tested where all before it hold, and the
//! stages show which one leaves a request no window. A condition on a terminal is tested once if all terminals of its
//! node see alike, and otherwise for each.

use msc_model::VertexId;

use super::gauge::Gauge;
use super::stretches::{Stretch, append, common, union};
use super::watch::Meter;
use crate::scenario::coincide;
use crate::{Condition, Node, Place, Scenario, Seconds, Tracks};

/// Each condition that took time away, with the times before it. The last is [`Condition::Outage`], which is still to
/// come. Before any time has been looked at, there are none.
#[derive(Default)]
pub(super) struct Cascade(Vec<(Condition, Times)>);

#[derive(Clone, PartialEq)]
pub(super) struct Times {
    /// When any terminals of the two may see each other.
    shared: Vec<Stretch>,
    /// For each end whose terminals see differently, the times of each.
    own: [Vec<Vec<Stretch>>; 2],
}

impl Cascade {
    /// Within a stretch of time.
    pub(super) fn new(
        scenario: &Scenario,
        tracks: &Tracks,
        ends: [VertexId; 2],
        hull: Stretch,
        meter: &Meter<'_>,
    ) -> Self {
        let nodes = ends.map(|v| scenario.node(v));
        let mut times = Times { shared: Vec::from_iter((hull[0] <= hull[1]).then_some(hull)), own: Default::default() };
        if !nodes.iter().any(|node| node.place().flies()) {
            let apart = !coincide(nodes[0], nodes[1]);
            let lost = (!apart).then(|| (Condition::Apart, times.clone()));
            times.shared.retain(|_| apart);
            return Self(lost.into_iter().chain([(Condition::Outage, times)]).collect());
        }
        for (own, terminals) in times.own.iter_mut().zip(nodes.map(|node| node.terminals())) {
            if !terminals.iter().all(|terminal| terminal.sees_like(&terminals[0])) {
                *own = vec![times.shared.clone(); terminals.len()];
            }
        }
        let (mut stages, mut before) = (Vec::new(), times.clone());
        for &condition in Condition::IN_ORDER {
            if times.shared.is_empty() {
                break;
            }
            times.narrow(scenario, tracks, ends, condition, meter);
            if times != before {
                stages.push((condition, std::mem::replace(&mut before, times.clone())));
            }
        }
        stages.push((Condition::Outage, times));
        Self(stages)
    }

    pub(super) fn stages(&self) -> &[(Condition, Times)] {
        &self.0
    }

    /// The times at which all conditions hold for two terminals, but for outages.
    pub(super) fn last(&self, terminals: [usize; 2]) -> Vec<Stretch> {
        self.0.last().map(|(_, times)| times.of(terminals)).unwrap_or_default()
    }

    /// Adds the cascade of the same nodes that begins where this one ends.
    pub(super) fn append(&mut self, mut later: Self) {
        if self.0.is_empty() {
            later.0.shrink_to_fit();
            return *self = later;
        }
        for &(condition, _) in &later.0 {
            let next = self.stage_from(condition);
            if self.0[next].0 != condition {
                self.0.reserve_exact(1);
                self.0.insert(next, (condition, self.0[next].1.clone()));
            }
        }
        for (condition, times) in &mut self.0 {
            times.append(&later.0[later.stage_from(*condition)].1);
        }
    }

    /// The first stage that does not come before a condition. Its times are also those before that condition.
    fn stage_from(&self, condition: Condition) -> usize {
        self.0.partition_point(|(stage, _)| stage.rank() < condition.rank())
    }
}

impl Times {
    pub(super) fn of(&self, terminals: [usize; 2]) -> Vec<Stretch> {
        let own = self.own.iter().zip(terminals).filter_map(|(own, terminal)| own.get(terminal));
        own.fold(self.shared.clone(), |times, own| common(&times, own))
    }

    fn append(&mut self, later: &Self) {
        append(&mut self.shared, &later.shared);
        self.own.iter_mut().flatten().zip(later.own.iter().flatten()).for_each(|(own, later)| append(own, later));
    }

    fn narrow(&mut self, scenario: &Scenario, tracks: &Tracks, ends: [VertexId; 2], to: Condition, meter: &Meter<'_>) {
        for coverage in ends.iter().filter(|_| to == Condition::Orbit).filter_map(|&v| scenario.coverage(v)) {
            self.shared = common(&self.shared, &Vec::from_iter(coverage.iter().map(|it| it.map(Seconds::get))));
        }
        self.shared.retain(|_| to != Condition::Apart || !fly_as_one(ends.map(|v| scenario.node(v))));
        if let Some(gauge) = Gauge::of_pair(scenario, tracks, ends, to) {
            self.shared = gauge.narrow(&self.shared, meter);
        }
        let mut applied: Option<Gauge<'_>> = None;
        for (own, ends) in self.own.iter_mut().zip([ends, [ends[1], ends[0]]]) {
            let gauge = |terminal| Gauge::of_terminal(scenario, tracks, ends, terminal, to);
            if own.is_empty() {
                let is_new = |gauge: &Gauge<'_>| !applied.as_ref().is_some_and(|applied| applied.mirrors(gauge));
                applied = gauge(0).filter(is_new).inspect(|gauge| self.shared = gauge.narrow(&self.shared, meter));
                continue;
            }
            let mut narrowed = false;
            for (gauge, own) in own.iter_mut().enumerate().filter_map(|(terminal, own)| Some((gauge(terminal)?, own))) {
                (*own, narrowed) = (gauge.narrow(&common(own, &self.shared), meter), true);
            }
            if narrowed {
                self.shared = common(&union(own.concat()), &self.shared);
            }
        }
    }
}

/// Whether two satellites have the same path. A gauge would take its shortest steps to find that they never part.
fn fly_as_one([a, b]: [&Node; 2]) -> bool {
    match (a.place(), b.place()) {
        (Place::Orbit(a), Place::Orbit(b)) => a.elements() == b.elements(),
        (a, b) => a == b,
    }
}
