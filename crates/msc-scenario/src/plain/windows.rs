//! When each link of a plain scenario is usable.

use msc_model::EdgeId;

use crate::{Cause, Condition, Opportunities, Opportunity, Request, Scenario, Seconds, Tracks};

/// A stretch of time in which a link is usable.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Window {
    /// The earliest start of a scan.
    pub opens: Seconds,
    /// The latest end of a scan.
    pub closes: Seconds,
}

/// For every link, the windows that lie in its allowed time and are long enough for its scan.
#[derive(Clone, Debug)]
pub struct Windows(Vec<(Box<[Window]>, Option<Condition>)>);

impl Windows {
    /// Finds the windows of all links. The tracks must be those of this scenario.
    pub fn new(scenario: &Scenario, tracks: &Tracks) -> Self {
        Self::from_opportunities(scenario, &Opportunities::without_limits(scenario, tracks))
    }

    /// The windows of a link, earliest first.
    #[inline]
    pub fn of(&self, e: EdgeId) -> &[Window] {
        &self.0[e.index()].0
    }

    /// Why a link has no window: the first condition that, together with those before it, leaves none long enough.
    pub fn never_usable(&self, e: EdgeId) -> Option<Condition> {
        self.0[e.index()].1
    }

    /// Those of each link's first repeat, as [`Scenario::link`] sees it.
    pub(crate) fn from_opportunities(scenario: &Scenario, opportunities: &Opportunities) -> Self {
        let of_link = |e| {
            if scenario.repeats(e) == 0 {
                return (Box::default(), Some(Condition::AllowedTime));
            }
            let (request, way) = (Request::new(e, 0), (0, scenario.link(e).ends(), [0; 2]));
            let windows = opportunities.of(request).iter().filter(|it| (it.option, it.ends, it.terminals) == way);
            let windows = windows.map(|&Opportunity { opens, closes, .. }| Window { opens, closes });
            (windows.collect(), opportunities.why_none(request).and_then(Cause::condition))
        };
        Self(scenario.link_ids().map(of_link).collect())
    }
}
