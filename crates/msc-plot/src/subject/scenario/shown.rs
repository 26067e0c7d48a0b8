//! A scenario and its plan as a [`Subject`]. The edges are the plan's scans in order, and then the idle pairs.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use chrono::{DateTime, Utc};
use msc_model::{EdgeId, Objective, VertexId};
use msc_scenario::{Booking, EARTH_RADIUS, Node, Place, Scenario, Seconds, WORTH_GAP};

use super::requests::{Requests, link_name, request_name};
use super::{ScenarioPlot, Verified, terminals};
use crate::fit::Ball;
use crate::motion::{Motion, first_point};
use crate::subject::{Planning, Row, Subject, Terms, Track, Unserved, axis, counted, quality};

/// A time axis that would cover this share of the horizon covers it all.
const NEARLY_ALL: f64 = 0.8;

pub(super) struct Shown<'a> {
    scenario: &'a Scenario,
    verified: Option<&'a Verified>,
    worth_bound: Option<f64>,
    lower_bound: Option<(Objective, f64)>,
    bookings: &'a [Booking],
    /// For each request, its place among the bookings.
    served: Vec<Option<EdgeId>>,
    /// Without a plan, each pair that a link allows. With one, those links without a scan that allow only one.
    idle: Vec<(EdgeId, [VertexId; 2])>,
    requests: Requests<'a>,
    span: Option<[f64; 2]>,
}

impl<'a> Shown<'a> {
    pub(super) fn new(plot: &'a ScenarioPlot<'_>) -> Self {
        let (scenario, verified) = (plot.scenario, plot.verified.as_ref());
        let bookings = verified.map_or(&[][..], |verified| verified.plan.bookings());
        let (mut served, mut is_idle) = (vec![None; scenario.request_count()], vec![true; scenario.demands().len()]);
        for (index, booking) in bookings.iter().enumerate() {
            served[scenario.request_number(booking.request())] = Some(EdgeId::new(index));
            is_idle[booking.link.index()] = false;
        }
        let pairs = |e| {
            let options = scenario.demand(e).options().iter();
            let mut pairs: Vec<_> = options.flat_map(|terms| scenario.pairs(terms)).map(|pair| (e, pair)).collect();
            pairs.sort_unstable();
            pairs.dedup();
            Some(pairs).filter(|pairs| verified.is_none() || pairs.len() == 1)
        };
        let idle = scenario.link_ids().filter(|e| is_idle[e.index()]).filter_map(pairs).flatten().collect();
        let requests = Requests::new(scenario, verified.map(|verified| &verified.plan));
        let (worth_bound, lower_bound) = (plot.worth_bound, plot.lower_bound);
        let shown = Self { scenario, verified, worth_bound, lower_bound, bookings, served, idle, requests, span: None };
        Self { span: shown.find_span(), ..shown }
    }

    /// The scans, the present and the windows of what is not served. Without scans it is the horizon.
    fn find_span(&self) -> Option<[f64; 2]> {
        let horizon = self.scenario.horizon().get();
        let (Some(verified), Some(first)) = (self.verified, self.bookings.first()) else {
            return (self.is_scheduled() || self.has(Place::flies) || !self.scenario.is_plain())
                .then_some([0.0, axis(horizon)]);
        };
        let last =
            self.now().into_iter().chain(self.requests.last_chance()).fold(verified.values.makespan().get(), f64::max);
        Some([first.start.get().min(0.0), axis(if last >= NEARLY_ALL * horizon { last.max(horizon) } else { last })])
    }

    fn has(&self, kind: impl Fn(&Place) -> bool) -> bool {
        self.scenario.nodes().iter().map(Node::place).any(kind)
    }

    fn is_nowhere(&self) -> bool {
        self.has(|place| matches!(place, Place::Nowhere))
    }

    /// What the plan serves, and what that is worth.
    fn achievements(&self, Verified { values, .. }: &Verified) -> Vec<String> {
        let (worth, requests) = (values.worth(), self.scenario.request_count());
        let bound = self.worth_bound.filter(|&bound| bound.is_finite() && bound >= worth - WORTH_GAP);
        if self.scenario.is_plain() {
            let most =
                bound.filter(|&bound| bound >= worth + 1.0).map(|bound| format!("at most {} can be", bound.floor()));
            let scanned = format!("{} of {} scanned", values.scanned(), counted(requests, "link", "links"));
            return [scanned].into_iter().chain(most).collect();
        }
        let limit = bound.map(|bound| format!(" of at most {}", figure(bound.max(worth)))).unwrap_or_default();
        let served = format!("{} of {} served", values.scanned(), counted(requests, "request", "requests"));
        let flown = |now| self.bookings.iter().filter(|booking| booking.start.get() < now).count();
        let replanned = self.now().map(|now| format!("{} flown, {} moved or dropped", flown(now), values.changed()));
        [format!("worth {}{limit}", figure(worth)), served].into_iter().chain(replanned).collect()
    }
}

impl Subject for Shown<'_> {
    fn name(&self) -> &str {
        self.scenario.name()
    }

    fn facts(&self) -> Vec<String> {
        let (mut nodes, terminals) =
            (counted(self.vertex_count(), "node", "nodes"), self.scenario.terminal_ids().count());
        if terminals > self.vertex_count() {
            nodes += &format!(" with {terminals} terminals");
        }
        let Some(verified @ Verified { values, timelines, .. }) = self.verified else {
            let (links, requests) = (self.scenario.demands().len(), self.scenario.request_count());
            let repeats = if requests == links { String::new() } else { format!(" with {requests} requests") };
            return vec![
                nodes,
                counted(links, "link", "links") + &repeats,
                format!("horizon {} s", self.scenario.horizon()),
            ];
        };
        let mut facts = self.achievements(verified);
        let most = self.worth_bound.or(self.scenario.is_plain().then_some(self.scenario.request_count() as f64));
        let is_worth_most = most.is_some_and(|most| (most - values.worth()).abs() <= WORTH_GAP);
        let figure = |objective: Objective, unit: &str| {
            let (name, value) = (objective.name().replace('-', " "), values.get(objective));
            let bound = self.lower_bound.filter(|it| it.0 == objective && is_worth_most).map(|it| it.1);
            format!("{name} {value:.3}{unit}{}", quality(value, bound, msc_scenario::OPTIMALITY_GAP, unit))
        };
        facts.extend([nodes, figure(Objective::Makespan, " s")]);
        if !self.is_nowhere() {
            let mut energies = vec![0.0; self.vertex_count()];
            timelines.iter().for_each(|timeline| energies[timeline.node().index()] += timeline.energy().get());
            facts.extend(Objective::ENERGIES.iter().map(|&objective| figure(objective, "°")));
            facts.extend(self.turns_most(&energies));
        }
        facts
    }

    fn terms(&self) -> Terms {
        Terms { vertex: "node", vertices: "nodes", edges: "links", rows: "terminals", unit: " s" }
    }

    fn vertex_count(&self) -> usize {
        self.scenario.nodes().len()
    }

    fn edge_count(&self) -> usize {
        self.bookings.len() + self.idle.len()
    }

    fn ends(&self, e: EdgeId) -> [VertexId; 2] {
        self.bookings
            .get(e.index())
            .map_or_else(|| self.idle[e.index() - self.bookings.len()].1, |booking| booking.ends)
    }

    fn edge_name(&self, e: EdgeId) -> String {
        match self.bookings.get(e.index()) {
            Some(booking) => request_name(self.scenario, booking.request()),
            None => link_name(self.scenario, self.idle[e.index() - self.bookings.len()].0),
        }
    }

    fn vertex_name(&self, v: VertexId) -> Option<&str> {
        self.scenario.node(v).name()
    }

    fn is_spatial(&self) -> bool {
        let is_raised = |v| self.point(v).into_iter().chain(self.initial_headings(v)).any(|vector| vector[2] != 0.0);
        self.is_on_earth() || self.scenario.node_ids().any(is_raised)
    }

    fn point(&self, v: VertexId) -> Option<[f64; 3]> {
        match self.scenario.node(v).place() {
            Place::Point(point) => Some(point.coordinates()),
            Place::Nowhere => {
                let (sin, cos) = (TAU * v.index() as f64 / self.vertex_count() as f64).sin_cos();
                Some([sin, cos, 0.0])
            }
            _ => first_point(self.scenario, v),
        }
    }

    fn initial_headings(&self, vertex: VertexId) -> Vec<[f64; 3]> {
        let node = self.scenario.node(vertex);
        let turning = (0..node.terminals().len()).filter(|_| !node.is_passive() && *node.place() != Place::Nowhere);
        turning.filter_map(|terminal| terminals::initial_heading(self.scenario, Row { vertex, terminal })).collect()
    }

    fn obstacles(&self) -> Vec<Ball> {
        self.is_on_earth().then_some(Ball { centre: [0.0; 3], radius: EARTH_RADIUS }).into_iter().collect()
    }

    fn span(&self) -> Option<[f64; 2]> {
        self.span
    }

    fn is_scheduled(&self) -> bool {
        self.verified.is_some()
    }

    fn scan(&self, e: EdgeId) -> Option<[f64; 2]> {
        self.bookings.get(e.index()).map(|booking| [booking.start, booking.end].map(Seconds::get))
    }

    fn rows(&self) -> Vec<Row> {
        let all = self.scenario.terminal_ids().filter(|_| self.span.is_some());
        all.map(|(vertex, terminal)| Row { vertex, terminal }).collect()
    }

    fn track(&self, row: Row) -> Track {
        let track = terminals::track(self.scenario, row, self.label(row.vertex));
        let Some(verified) = self.verified else { return track };
        let timeline = &verified.timelines[self.scenario.terminal_number(row.vertex, row.terminal)];
        let scans = timeline.stops().iter().filter_map(|stop| {
            let edge = self.served[self.scenario.request_number(stop.booking.request())]?;
            Some(terminals::scan(self.scenario, row, stop, edge))
        });
        Track { energy: timeline.energy().get() + 0.0, scans: scans.collect(), ..track }
    }

    fn planning(&self) -> Option<&dyn Planning> {
        Some(self)
    }
}

impl Planning for Shown<'_> {
    fn start(&self) -> Option<DateTime<Utc>> {
        self.scenario.start()
    }

    fn now(&self) -> Option<f64> {
        self.scenario.previous().map(|previous| previous.now().get())
    }

    fn motion(&self) -> Option<Motion<'_>> {
        self.span.filter(|_| self.has(Place::flies)).map(|span| Motion::new(self.scenario, span))
    }

    fn is_on_earth(&self) -> bool {
        self.has(|place| !matches!(place, Place::Point(_) | Place::Nowhere))
    }

    fn is_passive(&self, v: VertexId) -> bool {
        self.scenario.node(v).is_passive()
    }

    fn groups(&self, v: VertexId) -> Vec<String> {
        self.scenario.node(v).groups().to_vec()
    }

    fn edge_facts(&self, e: EdgeId) -> (f64, String) {
        let booking = &self.bookings[e.index()];
        let terms = self.scenario.terms(booking.link, booking.option);
        let [earned, weight] = [terms.worth(booking.length()), terms.weight()].map(figure);
        let worth = if earned == weight { format!("earns {earned}") } else { format!("earns {earned} of {weight}") };
        let before = self.scenario.previous_scans(booking.request());
        let is_changed = self.scenario.previous().is_some() && !before.iter().any(|was| booking.keeps(was));
        let facts = [
            terms.band().map(|band| format!("band {band}")),
            (!self.scenario.is_plain()).then_some(worth),
            is_changed.then(|| if before.is_empty() { "added" } else { "moved" }.to_owned()),
        ];
        (terms.weight(), facts.into_iter().flatten().collect::<Vec<_>>().join(" · "))
    }

    fn windows(&self) -> BTreeMap<Row, Vec<([f64; 2], VertexId)>> {
        if self.span.is_some() { self.requests.windows() } else { BTreeMap::new() }
    }

    fn lacks_windows(&self) -> bool {
        self.requests.is_incomplete()
    }

    fn unserved(&self, most: usize) -> Vec<Unserved> {
        self.requests.unserved(most)
    }

    fn notes(&self) -> Vec<String> {
        self.is_nowhere().then(|| "The nodes have no places, and are drawn in a ring.".to_owned()).into_iter().collect()
    }
}

/// With three decimals at most.
fn figure(number: f64) -> String {
    format!("{number:.3}").trim_end_matches('0').trim_end_matches('.').to_owned()
}
