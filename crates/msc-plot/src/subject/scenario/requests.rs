//! A scenario's requests: their names, their windows, and why some are not served.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use msc_model::{Budget, EdgeId, Options, VertexId};
use msc_scenario::{Cause, End, Opportunities, Opportunity, Plan, Request, Scenario, Seconds, Terms};

use crate::periods::merged;
use crate::subject::{self, Row, Unserved};

/// The time limit on finding windows. Only scenarios of thousands of satellites come near it.
const PATIENCE: Duration = Duration::from_secs(60);
/// The most that the listed requests of one cause have together.
const MOST_OPPORTUNITIES: usize = 150_000;
/// The most names that are given for one end of a request.
const MOST_NAMES: usize = 20;

pub(super) struct Requests<'a> {
    scenario: &'a Scenario,
    /// None without a plan.
    unserved: Vec<Request>,
    /// They are found only if they are needed, and there are none if there would be too many.
    opportunities: OnceCell<Option<Opportunities>>,
}

impl<'a> Requests<'a> {
    pub(super) fn new(scenario: &'a Scenario, plan: Option<&Plan>) -> Self {
        let served: BTreeSet<_> = plan.iter().flat_map(|plan| plan.bookings()).map(|scan| scan.request()).collect();
        let unserved = scenario.requests().filter(|request| plan.is_some() && !served.contains(request)).collect();
        Self { scenario, unserved, opportunities: OnceCell::new() }
    }

    /// When the last window of a request that is not served closes.
    pub(super) fn last_chance(&self) -> Option<f64> {
        self.unserved.iter().flat_map(|&request| self.of(request)).map(|it| it.closes.get()).reduce(f64::max)
    }

    /// For each terminal by time, joined where they are with the same partner. Always being able to scan is no window.
    pub(super) fn windows(&self) -> BTreeMap<Row, Vec<([f64; 2], VertexId)>> {
        let mut pairs = BTreeMap::<_, Vec<_>>::new();
        let flies = |v: &VertexId| self.scenario.node(*v).place().flies();
        for opportunity in self.opportunities().map_or(&[][..], Opportunities::all) {
            let [opens, closes] = period(opportunity);
            if opens > 0.0 || closes < self.scenario.horizon().get() || opportunity.ends.iter().any(flies) {
                let [a, b] = rows(opportunity);
                [(a, b.vertex), (b, a.vertex)]
                    .into_iter()
                    .for_each(|key| pairs.entry(key).or_default().push([opens, closes]));
            }
        }
        let mut windows = BTreeMap::<_, Vec<_>>::new();
        for ((row, partner), periods) in pairs {
            windows.entry(row).or_default().extend(merged(periods).into_iter().map(|period| (period, partner)));
        }
        windows.values_mut().for_each(|own| own.sort_by(|a, b| a.0[0].total_cmp(&b.0[0])));
        windows
    }

    /// Whether the search for windows was cut short, if there was one.
    pub(super) fn is_incomplete(&self) -> bool {
        self.opportunities.get().is_some_and(|found| !found.as_ref().is_some_and(Opportunities::is_complete))
    }

    /// First those that only lack room, since they are the ones that a planner can do something about.
    pub(super) fn unserved(&self, most: usize) -> Vec<Unserved> {
        let mut causes = BTreeMap::<_, Vec<_>>::new();
        for &request in &self.unserved {
            let cause = self.opportunities().map_or(Some(Cause::NotExamined), |found| found.why_none(request));
            causes.entry(cause).or_default().push(request);
        }
        let group = |(cause, mut requests): (Option<Cause>, Vec<Request>)| {
            requests.sort_by(|a, b| self.weight(*b).total_cmp(&self.weight(*a)));
            let mut room = MOST_OPPORTUNITIES;
            let fits =
                |request: &&Request| room.checked_sub(self.of(**request).len()).map(|left| room = left).is_some();
            let listed = requests.iter().take(most).take_while(fits).map(|&request| self.described(request)).collect();
            Unserved { cause: cause.unwrap_or(Cause::NoRoom).to_string(), count: requests.len(), requests: listed }
        };
        causes.into_iter().map(group).collect()
    }

    fn opportunities(&self) -> Option<&Opportunities> {
        let find =
            || Opportunities::within(self.scenario, &Budget::new(&Options::default().with_time_limit(PATIENCE))).ok();
        self.opportunities.get_or_init(find).as_ref()
    }

    fn of(&self, request: Request) -> &[Opportunity] {
        self.opportunities().map_or(&[], |found| found.of(request))
    }

    fn weight(&self, request: Request) -> f64 {
        self.scenario.demand(request.link).options().iter().map(Terms::weight).fold(0.0, f64::max)
    }

    fn described(&self, request: Request) -> subject::Request {
        let names = |side: usize| {
            let mut names = Vec::new();
            for terms in self.scenario.demand(request.link).options() {
                self.name_end(&terms.ends()[side], &mut names);
            }
            names
        };
        let mut lanes = BTreeMap::<_, Vec<_>>::new();
        for opportunity in self.of(request) {
            rows(opportunity).into_iter().for_each(|row| lanes.entry(row).or_default().push(period(opportunity)));
        }
        let windows = lanes.into_iter().flat_map(|(row, periods)| merged(periods).into_iter().map(move |it| (it, row)));
        subject::Request {
            name: request_name(self.scenario, request),
            ends: [0, 1].map(names),
            weight: self.weight(request),
            slot: self.scenario.allowed_time(request).map(Seconds::get),
            windows: windows.collect(),
        }
    }

    fn name_end(&self, end: &End, names: &mut Vec<String>) {
        let name = match end {
            _ if names.len() >= MOST_NAMES => return,
            &End::Node(v) => subject::name_or_number(self.scenario.nodes()[v].name(), VertexId::new(v)),
            End::Name(name) => name.to_string(),
            End::Any(ends) => return ends.iter().for_each(|end| self.name_end(end, names)),
            _ => return,
        };
        names.extend(Some(name).filter(|name| !names.contains(name)));
    }
}

pub(super) fn link_name(scenario: &Scenario, e: EdgeId) -> String {
    scenario.demand(e).name().filter(|name| !name.is_empty()).map_or_else(|| format!("link {e}"), str::to_owned)
}

/// `player/search.js` finds the link's name in this.
pub(super) fn request_name(scenario: &Scenario, request: Request) -> String {
    let link = link_name(scenario, request.link);
    if scenario.repeats(request.link) > 1 { format!("{link}, repeat {}", request.repeat) } else { link }
}

fn period(opportunity: &Opportunity) -> [f64; 2] {
    [opportunity.opens, opportunity.closes].map(Seconds::get)
}

fn rows(opportunity: &Opportunity) -> [Row; 2] {
    [0, 1].map(|side| Row { vertex: opportunity.ends[side], terminal: opportunity.terminals[side] })
}
