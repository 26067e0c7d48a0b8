//! The opportunities of one link: where the times of its repeats meet the times at which two terminals see each other.

use msc_model::{EdgeId, VertexId};

use super::stretches::{Stretch, common, outside, union, within};
use super::survey::Survey;
use super::watch::Watch;
use crate::{Cause, Condition, Opportunity, Request, Scenario, Seconds, Terms};

/// A scan that fills its window is kept, whatever the rounding.
const ROUNDING: f64 = 1e-9;

/// What some links have yielded, request by request.
#[derive(Default)]
pub(super) struct Found {
    pub(super) opportunities: Vec<Opportunity>,
    /// For each request, why it has no opportunity, or that it may have more.
    pub(super) causes: Vec<Option<Cause>>,
}

/// One option of a link.
pub(super) struct Offer<'a> {
    scenario: &'a Scenario,
    link: EdgeId,
    terms: &'a Terms,
    /// Its given windows within the link's time, which may overlap, and the stretch that covers them.
    given: Vec<Stretch>,
    pub(super) hull: Stretch,
}

impl Found {
    /// Adds the next link, as far as the survey has come. Once there are too many opportunities, it adds no more.
    pub(super) fn with_link(mut self, scenario: &Scenario, link: EdgeId, survey: &Survey, watch: &Watch<'_>) -> Self {
        let offers: Vec<_> = Offer::all(scenario, link).collect();
        let flown = |repeat| scenario.flown(Request::new(link, repeat)).is_some();
        // For each repeat without an opportunity so far, the last condition that it has come up against.
        let mut stuck_at: Vec<_> = (0..scenario.repeats(link)).map(|repeat| (!flown(repeat)).then_some(0)).collect();
        let (first, mut known_until) = (self.opportunities.len(), f64::INFINITY);
        for (option, offer) in offers.iter().enumerate() {
            for ends in offer.pairs().take_while(|_| !watch.is_overfull()) {
                let (pair, before) = (survey.pair(ends, offer.hull), self.opportunities.len());
                known_until = known_until.min(pair.until);
                for terminals in offer.terminals(ends) {
                    let times = offer.without_outages(pair.cascade.last(terminals), ends, terminals);
                    offer.for_each_window(&times, |repeat, window| {
                        let [opens, closes] = window.map(Seconds::new);
                        let opportunity = Opportunity { link, repeat, option, ends, terminals, opens, closes };
                        self.opportunities.extend((!flown(repeat)).then_some(opportunity));
                        stuck_at[repeat] = None;
                    });
                }
                watch.count_opportunities(self.opportunities.len() - before);
            }
        }
        self.opportunities[first..].sort_by_key(|opportunity| opportunity.repeat);
        if stuck_at.iter().any(Option::is_some) && !watch.is_overfull() {
            offers.iter().for_each(|offer| offer.diagnose(survey, &mut stuck_at));
        }
        self.causes.extend(stuck_at.into_iter().enumerate().map(|(repeat, rank)| {
            if scenario.demand(link).slot(repeat, scenario.horizon())[1] > known_until && !flown(repeat) {
                return Some(Cause::NotExamined);
            }
            Some(Cause::NeverUsable(Condition::IN_ORDER[rank?]))
        }));
        self
    }
}

impl<'a> Offer<'a> {
    pub(super) fn all(scenario: &'a Scenario, link: EdgeId) -> impl Iterator<Item = Self> {
        scenario.demand(link).options().iter().map(move |terms| Self::new(scenario, link, terms))
    }

    fn new(scenario: &'a Scenario, link: EdgeId, terms: &'a Terms) -> Self {
        let (demand, now) = (scenario.demand(link), scenario.previous().map_or(0.0, |previous| previous.now().get()));
        let time = [demand.after().get().max(now).max(0.0), demand.last(scenario.horizon())];
        let mut given = match terms.windows() {
            Some(windows) => windows.iter().map(|it| [it[0].get().max(time[0]), it[1].get().min(time[1])]).collect(),
            None => vec![time],
        };
        given.retain(|[from, until]| from <= until);
        // A window within another adds nothing.
        given.sort_by(|a, b| a[0].total_cmp(&b[0]).then(b[1].total_cmp(&a[1])));
        given.dedup_by(|later, earlier| later[1] <= earlier[1]);
        let hull = given.first().zip(given.last()).map_or([1.0, 0.0], |(first, last)| [first[0], last[1]]);
        Self { scenario, link, terms, given, hull }
    }

    /// The pairs of nodes that have terminals with the band.
    pub(super) fn pairs(&self) -> impl Iterator<Item = [VertexId; 2]> {
        self.scenario.pairs(self.terms).filter(|&ends| self.terminals(ends).next().is_some())
    }

    /// The pairs of terminals that have the band.
    fn terminals(&self, ends: [VertexId; 2]) -> impl Iterator<Item = [usize; 2]> {
        let serving = move |v: VertexId| {
            let terminals = self.scenario.node(v).terminals().iter().enumerate();
            terminals.filter(|(_, terminal)| terminal.serves(self.terms.band())).map(|(index, _)| index)
        };
        serving(ends[0]).flat_map(move |a| serving(ends[1]).map(move |b| [a, b]))
    }

    fn without_outages(&self, seen: Vec<Stretch>, ends: [VertexId; 2], terminals: [usize; 2]) -> Vec<Stretch> {
        let blocked = |side: usize| {
            let (setup, teardown) = (self.terms.setup()[side], self.terms.teardown()[side]);
            let outages = self.scenario.outages(ends[side], terminals[side]);
            outages.map(move |[from, until]| [(from - teardown).get(), (until + setup).get()])
        };
        if seen.is_empty() {
            return seen;
        }
        let blocked: Vec<_> = blocked(0).chain(blocked(1)).collect();
        if blocked.is_empty() { seen } else { common(&seen, &outside(blocked)) }
    }

    /// Calls `found` with each part of these times that lies in one given window and one repeat, and holds a scan.
    fn for_each_window(&self, times: &[Stretch], mut found: impl FnMut(usize, Stretch)) {
        let (demand, horizon) = (self.scenario.demand(self.link), self.scenario.horizon());
        let first_start = |time: f64| match self.scenario.step() {
            Some(step) => ((time - ROUNDING) / step.get()).ceil() * step.get(),
            None => time,
        };
        let holds = |[opens, closes]: Stretch| first_start(opens) + self.terms.duration().get() <= closes + ROUNDING;
        for part in self.given.iter().flat_map(|&given| within(times, given)).filter(|&part| holds(part)) {
            for repeat in demand.repeats_near(part, horizon) {
                let slot = demand.slot(repeat, horizon);
                let window = [part[0].max(slot[0]), part[1].min(slot[1])];
                if holds(window) {
                    found(repeat, window);
                }
            }
        }
    }

    /// Moves each repeat without an opportunity on to the last condition before which this option leaves it a window.
    fn diagnose(&self, survey: &Survey, stuck_at: &mut [Option<usize>]) {
        let mut reaches = |condition: Condition, times: &[Stretch]| {
            let rank = condition.rank();
            self.for_each_window(times, |repeat, _| stuck_at[repeat] = stuck_at[repeat].map(|it| it.max(rank)));
        };
        reaches(Condition::Band, &union(self.given.clone()));
        for ends in self.pairs() {
            let stages = survey.pair(ends, self.hull).cascade.stages();
            for terminals in self.terminals(ends) {
                stages.iter().for_each(|(condition, before)| reaches(*condition, &before.of(terminals)));
            }
        }
    }
}
