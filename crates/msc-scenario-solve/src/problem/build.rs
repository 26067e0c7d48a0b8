//! Lowers a search's opportunities into a problem.

use msc_scenario::{Booking, Opportunity, Previous, Scenario, Search, Seconds, Sight};

use super::{Problem, ROUNDING, Request, Span, Terminal, Way, ends};
use crate::drive::{Drive, Pose};

impl<'a> Problem<'a> {
    pub(crate) fn new(search: &'a Search<'_>) -> Self {
        let scenario = search.scenario();
        let terminals = scenario.terminal_ids().zip(search.outsets()).map(|((v, index), outset)| {
            let time = outset.free_at.map_or(f64::NEG_INFINITY, Seconds::get);
            Terminal {
                node: v.index(),
                drive: Drive::new(&scenario.mount(v, index), scenario.terminal(v, index).settle()),
                initial: outset.facing.map_or(Pose::unaimed(time), |it| Pose { time, facing: it.unit().into() }),
                spent: outset.energy.get().to_radians(),
                due: Pose::NEVER,
                ends: Vec::new(),
            }
        });
        let satellites = scenario.nodes().iter().filter(|node| node.place().flies()).count();
        let (requests, ways, spans) = Default::default();
        let mut problem = Self {
            tracks: search.tracks().clone(),
            track_hours: satellites as f64 * scenario.horizon().get() / 3600.0,
            scans_per_terminal: 0.0,
            terminals: terminals.collect(),
            requests,
            ways,
            spans,
            horizon: scenario.horizon().get(),
            step: scenario.step().map(Seconds::get),
            idle_worth: search.idle_values().worth(),
        };
        for opportunities in search.opportunities().all().chunk_by(|a, b| a.request() == b.request()) {
            problem.add_request(scenario, opportunities);
        }
        Self { scans_per_terminal: problem.count_scans_per_terminal(), ..problem }
    }

    /// The mean over the ends of all scans, if requests spread evenly over their ways and terminals take what fits.
    fn count_scans_per_terminal(&self) -> f64 {
        let step = self.typical_step();
        let scans = |terminal: &Terminal| {
            let share = |&end: &usize| 1.0 / self.requests[self.ways[ends::owner(end)].request].ways.len() as f64;
            terminal.ends.iter().map(share).sum::<f64>().min(self.horizon / step)
        };
        let shared = || self.terminals.iter().map(scans).filter(|&scans| scans > 1.0 + ROUNDING);
        shared().map(|scans| scans * scans).sum::<f64>() / shared().sum::<f64>().max(1.0)
    }

    fn add_request(&mut self, scenario: &Scenario, opportunities: &'a [Opportunity]) {
        let (first_way, mut passive) = (self.ways.len(), [None; 2]);
        let mut way_of = |problem: &mut Self, opportunity: &'a Opportunity| {
            let terminals = [0, 1].map(|side| {
                let v = opportunity.ends[side];
                if !scenario.node(v).is_passive() {
                    return scenario.terminal_number(v, opportunity.terminals[side]);
                }
                *passive[side].get_or_insert_with(|| {
                    let (drive, initial) = (Drive::PASSIVE, Pose::unaimed(f64::NEG_INFINITY));
                    let (node, due) = (v.index(), Pose::NEVER);
                    problem.terminals.push(Terminal { node, drive, initial, spent: 0.0, due, ends: Vec::new() });
                    problem.terminals.len() - 1
                })
            });
            Way::new(scenario, opportunity, problem.requests.len(), terminals)
        };
        let earlier = scenario.previous_scans(opportunities[0].request());
        let change_cost = scenario.previous().map_or(0.0, Previous::change_cost);
        for (keeps, [start, stop]) in keeping(earlier) {
            for it in opportunities.iter().filter(|it| (it.ends, it.terminals) == (keeps[0].ends, keeps[0].terminals)) {
                let mut way = way_of(self, it);
                (way.shortest, way.longest) =
                    (way.shortest.max(stop[0] - start[1]), way.longest.min(stop[1] - start[0]));
                (way.base, way.keeps) = (
                    way.base + change_cost * keeps.len() as f64,
                    Some([keeps[0].start, keeps[0].end].map(Seconds::get)),
                );
                let span =
                    self.span(&way, [it.opens.get().max(start[0]), start[1]], [stop[0], it.closes.get().min(stop[1])]);
                self.add_way(way, span);
            }
        }
        let same_way = |a: &Opportunity, b: &Opportunity| {
            (a.option, a.ends, a.terminals) == (b.option, b.ends, b.terminals) && a.closes < b.opens
        };
        for windows in opportunities.chunk_by(same_way) {
            let way = way_of(self, &windows[0]);
            let span = |it: &Opportunity| self.span(&way, [it.opens.get(), f64::INFINITY], [0.0, it.closes.get()]);
            let spans: Vec<_> = windows.iter().filter_map(span).collect();
            self.add_way(way, spans);
        }
        self.close_request(first_way);
    }

    /// The span of the scans that start and stop between these times, if there are any.
    fn span(&self, way: &Way<'_>, start: [f64; 2], stop: [f64; 2]) -> Option<Span> {
        let first = self.step_up(start[0].max(stop[0] - way.longest));
        let last = self.step_down(start[1].min(stop[1] - way.shortest));
        let (stop_from, closes) = (stop[0].max(first + way.shortest), stop[1].min(last + way.longest));
        let exists = first <= last + ROUNDING && stop_from <= closes + ROUNDING && way.shortest <= way.longest;
        exists.then_some(Span { way: 0, first, last: last.max(first), stop_from, closes: closes.max(stop_from) })
    }

    /// Adds a way to the request that is being built.
    pub(super) fn add_way(&mut self, way: Way<'a>, spans: impl IntoIterator<Item = Span>) {
        let (index, first_span) = (self.ways.len(), self.spans.len());
        self.spans.extend(spans.into_iter().map(|span| Span { way: index, ..span }));
        if self.spans.len() == first_span {
            return;
        }
        for (terminal, end) in way.terminals.into_iter().zip(ends::both(index)) {
            self.terminals[terminal].ends.push(end);
        }
        self.ways.push(Way { request: self.requests.len(), spans: first_span..self.spans.len(), ..way });
    }

    /// Makes a request of the ways from this one on.
    pub(super) fn close_request(&mut self, first_way: usize) {
        let Some(first) = self.ways.get(first_way) else { return };
        let spans = first.spans.start..self.spans.len();
        let worths = self.spans[spans.clone()].iter().map(|span| self.ways[span.way].worth(span.closes - span.first));
        self.requests.push(Request { ways: first_way..self.ways.len(), most: worths.fold(0.0, f64::max), spans });
    }
}

impl<'a> Way<'a> {
    fn new(scenario: &Scenario, opportunity: &'a Opportunity, request: usize, terminals: [usize; 2]) -> Self {
        let terms = scenario.terms(opportunity.link, opportunity.option);
        let (shortest, longest) = (terms.duration().get(), terms.max_duration().get());
        let (base, rate) = if longest > shortest { (0.0, terms.weight() / longest) } else { (terms.weight(), 0.0) };
        let [setup, teardown] = [terms.setup(), terms.teardown()].map(|each| each.map(Seconds::get));
        let sight = Sight::new(scenario, opportunity.ends, opportunity.terminals);
        let (spans, keeps) = (0..0, None);
        Self { request, terminals, sight, shortest, longest, base, rate, setup, teardown, spans, keeps, opportunity }
    }
}

/// Each set of a request's earlier scans that one scan might keep, with the times at which it then starts and stops.
///
/// A request nearly always has one earlier scan at most, which is then the only set.
fn keeping(earlier: &[Booking]) -> Vec<(Vec<Booking>, [[f64; 2]; 2])> {
    let reach = Previous::KEPT_WITHIN.get();
    let mut sets: Vec<(Vec<Booking>, _)> = Vec::new();
    for (by_start, by_stop) in earlier.iter().flat_map(|a| earlier.iter().map(move |b| (a, b))) {
        // Each set is the one that the scan at the lowest corner of its common times keeps.
        let mut corner = *by_start;
        (corner.start, corner.end) = (by_start.start - Previous::KEPT_WITHIN, by_stop.end - Previous::KEPT_WITHIN);
        let set: Vec<_> = earlier.iter().filter(|was| corner.keeps(was)).copied().collect();
        let common = |time: fn(&Booking) -> Seconds| {
            let times = || set.iter().map(|was| time(was).get());
            [times().fold(f64::MIN, f64::max) - reach, times().fold(f64::MAX, f64::min) + reach]
        };
        let times = [common(|was| was.start), common(|was| was.end)];
        if !set.is_empty() && sets.iter().all(|known| known.0 != set) {
            sets.push((set, times));
        }
    }
    sets
}
