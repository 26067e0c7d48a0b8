//! The opportunities of one link: where the times of its repeats meet the times at which two terminals see each other.

use std::collections::HashMap;

use msc_model::{EdgeId, VertexId};

use super::cascade::Cascade;
use super::stretches::{Stretch, common, outside, union, within};
use super::watch::{Meter, Watch};
use crate::{Cause, Condition, Opportunity, Request, Scenario, Seconds, Terms, Tracks};

/// A scan that fills its window is kept, whatever the rounding.
const ROUNDING: f64 = 1e-9;
/// Examining a pair of terminals takes about as long as so many readings of a gauge.
const PAIR_READINGS: u64 = 4;

/// What some links have yielded.
#[derive(Default)]
pub(super) struct Found {
    pub(super) opportunities: Vec<Opportunity>,
    /// For each of their requests: its number, and why it has no opportunity.
    pub(super) causes: Vec<(usize, Option<Cause>)>,
}

/// The geometry of each pair of nodes, by the bits of the stretch that it covers.
type Cascades = HashMap<([VertexId; 2], [u64; 2]), Cascade>;

/// One option of a link.
struct Offer<'a> {
    scenario: &'a Scenario,
    link: EdgeId,
    terms: &'a Terms,
    /// Its given windows within the link's time, which may overlap, and the stretch that covers them.
    given: Vec<Stretch>,
    hull: Stretch,
}

impl Found {
    /// Adds links until the watch says stop. A link is added whole or not at all.
    pub(super) fn with_links(
        mut self,
        scenario: &Scenario,
        tracks: &Tracks,
        links: &[EdgeId],
        watch: &Watch<'_>,
    ) -> Self {
        let (mut cascades, meter) = (Cascades::new(), Meter::new(watch));
        for &link in links.iter().take_while(|_| !watch.is_stopped()) {
            let before = self.opportunities.len();
            if self.add_link(scenario, tracks, link, &mut cascades, &meter).is_none() {
                self.opportunities.truncate(before);
            }
        }
        self
    }

    fn add_link(
        &mut self,
        scenario: &Scenario,
        tracks: &Tracks,
        link: EdgeId,
        cascades: &mut Cascades,
        meter: &Meter<'_>,
    ) -> Option<()> {
        let offers: Vec<_> = scenario.demand(link).options().iter().map(|it| Offer::new(scenario, link, it)).collect();
        let flown = |repeat| scenario.flown(Request::new(link, repeat)).is_some();
        // For each repeat without an opportunity so far, the last condition that it has come up against.
        let mut stuck_at: Vec<_> = (0..scenario.repeats(link)).map(|repeat| (!flown(repeat)).then_some(0)).collect();
        for (option, offer) in offers.iter().enumerate() {
            for ends in scenario.pairs(offer.terms) {
                for terminals in offer.terminals(ends) {
                    let new = || Cascade::new(scenario, tracks, ends, offer.hull, meter);
                    let seen = cascades.entry(offer.key(ends)).or_insert_with(new).last().of(terminals);
                    let before = self.opportunities.len();
                    offer.for_each_window(&offer.without_outages(seen, ends, terminals), |repeat, window| {
                        let [opens, closes] = window.map(Seconds::new);
                        let opportunity = Opportunity { link, repeat, option, ends, terminals, opens, closes };
                        self.opportunities.extend((!flown(repeat)).then_some(opportunity));
                        stuck_at[repeat] = None;
                    });
                    let added = self.opportunities.len() - before;
                    meter.count(PAIR_READINGS + added as u64);
                    meter.watch.count_opportunities(added);
                    (!meter.is_stopped()).then_some(())?;
                }
            }
        }
        if stuck_at.iter().any(Option::is_some) {
            offers.iter().for_each(|offer| offer.diagnose(cascades, &mut stuck_at));
        }
        let causes = stuck_at.into_iter().map(|rank| Some(Cause::NeverUsable(Condition::IN_ORDER[rank?])));
        self.causes.extend((scenario.request_number(Request::new(link, 0))..).zip(causes));
        meter.watch.count_link();
        Some(())
    }
}

impl<'a> Offer<'a> {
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

    fn key(&self, ends: [VertexId; 2]) -> ([VertexId; 2], [u64; 2]) {
        (ends, self.hull.map(f64::to_bits))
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
    fn diagnose(&self, cascades: &Cascades, stuck_at: &mut [Option<usize>]) {
        let mut reaches = |condition: Condition, times: &[Stretch]| {
            let rank = Condition::IN_ORDER.iter().position(|&it| it == condition);
            self.for_each_window(times, |repeat, _| {
                stuck_at[repeat] = stuck_at[repeat].and(stuck_at[repeat].max(rank))
            });
        };
        reaches(Condition::Band, &union(self.given.clone()));
        for ends in self.scenario.pairs(self.terms) {
            for terminals in self.terminals(ends) {
                for (condition, before) in cascades[&self.key(ends)].stages() {
                    reaches(*condition, &before.of(terminals));
                }
            }
        }
    }
}
