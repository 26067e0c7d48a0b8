//! Every way to serve each request: two terminals and a window.
//!
//! This is all that solvers see of links. Sets of nodes, options, repeats, bands, outages, given windows and what has
//! been flown only decide which opportunities there are.

mod cascade;
mod gauge;
mod link;
mod margins;
mod stretches;
mod survey;
#[cfg(test)]
mod tests;
mod watch;

use std::ops::Range;
use std::sync::Arc;

use msc_model::{Budget, EdgeId, Options, VertexId};
use rayon::prelude::*;

use crate::scenario::ensure;
use crate::{Booking, Cause, Request, Scenario, ScenarioError, Seconds, Tracks};
use link::Found;
use survey::Survey;
use watch::Watch;

/// Links are examined in batches of about so many pairs of nodes. That bounds the memory for their windows, and is
/// enough that fitting each batch's tracks anew costs little.
const PAIRS_IN_A_BATCH: usize = 1 << 17;

/// The opportunities of all requests of a scenario. Clones share them.
#[derive(Clone, Debug)]
pub struct Opportunities(Arc<Table>);

#[derive(Debug)]
struct Table {
    tracks: Tracks,
    first_requests: Arc<[usize]>,
    all: Vec<Opportunity>,
    /// For each request, where its opportunities begin, and then how many there are.
    firsts: Vec<u32>,
    /// For each request, why it has none. One that was not examined to its end may have some.
    causes: Vec<Option<Cause>>,
    complete: bool,
}

/// A window in which two terminals could serve a request. It is long enough for the shortest scan that would do.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Opportunity {
    /// The link.
    pub link: EdgeId,
    /// Which of its repeats.
    pub repeat: usize,
    /// Which of its options.
    pub option: usize,
    /// The nodes, in the order of the option's ends.
    pub ends: [VertexId; 2],
    /// Which terminal of each.
    pub terminals: [usize; 2],
    /// No scan starts earlier. With a step, it starts on the next multiple at the earliest.
    pub opens: Seconds,
    /// No scan ends later.
    pub closes: Seconds,
}

impl Opportunity {
    /// The request that it could serve.
    pub const fn request(&self) -> Request {
        Request::new(self.link, self.repeat)
    }

    /// The scan that takes it between these times.
    pub const fn booking(&self, start: Seconds, end: Seconds) -> Booking {
        let Self { link, repeat, option, ends, terminals, .. } = *self;
        Booking { link, repeat, option, ends, terminals, start, end }
    }
}

impl Opportunities {
    /// Finds all, on rayon's threads. It fails only if there are [too many](Scenario::MAX_OPPORTUNITIES).
    ///
    /// The scenario keeps them, so asking again costs nothing.
    pub fn new(scenario: &Scenario) -> Result<Self, ScenarioError> {
        Self::within(scenario, &Budget::new(&Options::default()))
    }

    /// The same, with progress reports. It stops early if it is cancelled, or would leave too little of the time
    /// limit to plan in. A request whose time it has not been through then has the opportunities found so far, or
    /// is [not examined](Cause::NotExamined).
    pub fn within(scenario: &Scenario, budget: &Budget<'_>) -> Result<Self, ScenarioError> {
        if let Some(known) = scenario.opportunities.get() {
            return Ok(known.clone());
        }
        let limit = Scenario::MAX_OPPORTUNITIES;
        let watch = Watch::new(budget, limit);
        let found = Self::find(scenario, Tracks::new(scenario), &watch);
        let cause = format_args!(
            "they have more than the limit of {limit} opportunities; shorten the horizon, or take fewer repeats, \
             nodes or terminals"
        );
        ensure(!watch.is_overfull(), "links", cause)?;
        Ok(if found.is_complete() { scenario.opportunities.get_or_init(|| found).clone() } else { found })
    }

    pub(crate) fn without_limits(scenario: &Scenario, tracks: &Tracks) -> Self {
        let options = Options::default();
        let find = || Self::find(scenario, tracks.clone(), &Watch::new(&Budget::new(&options), usize::MAX));
        scenario.opportunities.get().cloned().unwrap_or_else(find)
    }

    /// All of them, request by request.
    pub fn all(&self) -> &[Opportunity] {
        &self.0.all
    }

    /// Those of one request. Each option and pair of terminals has its own together, earliest first.
    #[inline]
    pub fn of(&self, request: Request) -> &[Opportunity] {
        let number = self.number(request);
        &self.0.all[self.0.firsts[number] as usize..self.0.firsts[number + 1] as usize]
    }

    /// Why a request has none. It is `None` if it has one, or has been flown and needs none.
    pub fn why_none(&self, request: Request) -> Option<Cause> {
        self.0.causes[self.number(request)].filter(|_| self.of(request).is_empty())
    }

    /// Whether all opportunities of a request are known.
    pub(crate) fn is_examined(&self, request: Request) -> bool {
        self.0.causes[self.number(request)] != Some(Cause::NotExamined)
    }

    /// Whether every request was examined to its end.
    pub fn is_complete(&self) -> bool {
        self.0.complete
    }

    /// The tracks along which they were found.
    pub fn tracks(&self) -> &Tracks {
        &self.0.tracks
    }

    #[inline]
    fn number(&self, request: Request) -> usize {
        self.0.first_requests[request.link.index()] + request.repeat
    }

    fn find(scenario: &Scenario, tracks: Tracks, watch: &Watch<'_>) -> Self {
        Self::find_in_parts(scenario, tracks, watch, PAIRS_IN_A_BATCH, Tracks::stretches(scenario))
    }

    fn find_in_parts(scenario: &Scenario, tracks: Tracks, watch: &Watch<'_>, pairs: usize, stretches: usize) -> Self {
        let (mut all, mut causes) = (Vec::new(), Vec::new());
        for links in batches(scenario, pairs).take_while(|_| !watch.is_stopped()) {
            let survey = Survey::new(scenario, &tracks, links.clone(), stretches, watch);
            let add = |found: Found, link| found.with_link(scenario, EdgeId::new(link), &survey, watch);
            for part in links.into_par_iter().fold(Found::default, add).collect::<Vec<_>>() {
                all.extend(part.opportunities);
                causes.extend(part.causes);
            }
        }
        causes.resize(scenario.request_count(), Some(Cause::NotExamined));
        Self::from_parts(scenario, tracks, all, causes)
    }

    /// The opportunities must be in the order of their requests.
    fn from_parts(scenario: &Scenario, tracks: Tracks, all: Vec<Opportunity>, causes: Vec<Option<Cause>>) -> Self {
        let mut firsts = vec![0; causes.len() + 1];
        all.iter().for_each(|opportunity| firsts[scenario.request_number(opportunity.request()) + 1] += 1);
        (0..causes.len()).for_each(|number| firsts[number + 1] += firsts[number]);
        let (complete, first_requests) = (!causes.contains(&Some(Cause::NotExamined)), scenario.first_requests.clone());
        Self(Arc::new(Table { tracks, first_requests, all, firsts, causes, complete }))
    }
}

/// All links, in runs that end once they allow so many pairs of nodes.
fn batches(scenario: &Scenario, pairs: usize) -> impl Iterator<Item = Range<usize>> {
    let members = |end| scenario.members(end).map_or(0, |members| members.len());
    let mut next = 0;
    std::iter::from_fn(move || {
        let (first, mut count) = (next, 0);
        while let Some(demand) = scenario.demands().get(next).filter(|_| count < pairs) {
            let options = demand.options().iter();
            count += options.map(|terms| terms.ends().iter().map(members).product::<usize>()).sum::<usize>();
            next += 1;
        }
        (first < next).then_some(first..next)
    })
}

impl Scenario {
    /// The scenario without the links that `keep` refuses, given its opportunities. It does not need to find those of
    /// the others again. Links that were not examined may be kept, and stay so.
    ///
    /// A previous plan is dropped, since it refers to links by their positions.
    pub fn retain_links(self, known: &Opportunities, keep: impl Fn(EdgeId) -> bool) -> Result<Self, ScenarioError> {
        let kept: Vec<_> = self.link_ids().filter(|&e| keep(e)).collect();
        if kept.len() == self.demands().len() && self.previous().is_none() {
            self.opportunities.get_or_init(|| known.clone());
            return Ok(self);
        }
        let demands = kept.iter().map(|&e| self.demand(e).clone());
        let scenario = self.to_builder().previous(None).demands(demands).build()?;
        let (mut all, mut causes) = (Vec::new(), Vec::new());
        for request in scenario.requests() {
            let was = Request::new(kept[request.link.index()], request.repeat);
            all.extend(known.of(was).iter().map(|&old| Opportunity { link: request.link, ..old }));
            causes.push(known.0.causes[known.number(was)]);
        }
        let found = Opportunities::from_parts(&scenario, known.tracks().for_links_of(&scenario), all, causes);
        if self.previous().is_none() {
            scenario.opportunities.get_or_init(|| found);
        }
        Ok(scenario)
    }
}
