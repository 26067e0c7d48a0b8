//! A link between two given nodes.

use msc_model::VertexId;

use crate::{Demand, Scenario, Seconds, Terms};

/// Two nodes that should scan each other once. A [`Demand`] can ask for more.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Link {
    ends: [VertexId; 2],
    duration: Seconds,
    after: Seconds,
    before: Option<Seconds>,
}

impl Link {
    /// The link between the nodes at these positions. Its scan takes no time, and may come at any time.
    pub fn new(a: usize, b: usize) -> Self {
        Self { ends: [a, b].map(VertexId::new), duration: Seconds::ZERO, after: Seconds::ZERO, before: None }
    }

    /// Sets how long both ends track each other.
    pub fn with_duration(self, duration: Seconds) -> Self {
        Self { duration, ..self }
    }

    /// Sets the earliest start of the scan.
    pub fn with_after(self, after: Seconds) -> Self {
        Self { after, ..self }
    }

    /// Sets the latest end of the scan.
    pub fn with_before(self, before: Seconds) -> Self {
        Self { before: Some(before), ..self }
    }

    /// The two nodes.
    #[inline]
    pub fn ends(&self) -> [VertexId; 2] {
        self.ends
    }

    /// How long both ends track each other.
    #[inline]
    pub fn duration(&self) -> Seconds {
        self.duration
    }

    /// The earliest start of the scan.
    pub fn after(&self) -> Seconds {
        self.after
    }

    /// The latest end of the scan, if it has one besides the horizon.
    pub fn before(&self) -> Option<Seconds> {
        self.before
    }

    /// The first option of a demand, between the first nodes that its ends allow.
    pub(crate) fn of(scenario: &Scenario, demand: &Demand) -> Self {
        let terms = &demand.options()[0];
        let ends = scenario.pairs(terms).next().expect("each option of a scenario has a pair of nodes");
        Self { ends, duration: terms.duration(), after: demand.after(), before: demand.before() }
    }
}

impl From<Link> for Demand {
    fn from(Link { ends: [a, b], duration, after, before }: Link) -> Self {
        let demand = Self::new(Terms::new(a.index(), b.index()).with_duration(duration)).with_after(after);
        before.into_iter().fold(demand, Self::with_before)
    }
}
