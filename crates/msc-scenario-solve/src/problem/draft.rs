//! A plan as the solvers hold it.

use msc_scenario::{Booking, Plan, Seconds};
use petgraph::algo::toposort;
use petgraph::graph::DiGraph;

use super::{Problem, ROUNDING};

/// For each request, its scan.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Draft(pub(crate) Vec<Option<Scan>>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scan {
    pub(crate) span: usize,
    pub(crate) start: f64,
    pub(crate) stop: f64,
}

impl Scan {
    #[inline]
    pub(crate) fn length(&self) -> f64 {
        self.stop - self.start
    }
}

impl Draft {
    pub(crate) fn scans(&self) -> impl Iterator<Item = Scan> {
        self.0.iter().flatten().copied()
    }

    pub(crate) fn makespan(&self) -> f64 {
        self.scans().map(|scan| scan.stop).fold(0.0, f64::max)
    }
}

impl Problem<'_> {
    pub(crate) fn empty_draft(&self) -> Draft {
        Draft(vec![None; self.requests.len()])
    }

    /// The scans by their middles, so that one without length comes before one that starts with it.
    pub(crate) fn in_order(&self, draft: &Draft) -> Vec<Scan> {
        let (mut scans, middle) = (Vec::from_iter(draft.scans()), |scan: &Scan| scan.start + scan.stop + 0.0);
        scans.sort_by(|a, b| middle(a).total_cmp(&middle(b)));
        let same_instant = |a: &Scan, b: &Scan| [a.stop, b.start, b.stop] == [a.start; 3];
        scans.chunk_by_mut(same_instant).filter(|tied| tied.len() > 1).for_each(|tied| self.untie(tied));
        scans
    }

    /// Of scans without length at one instant, one that needs a setup comes first at its terminal, and one that needs a
    /// teardown last.
    fn untie(&self, tied: &mut [Scan]) {
        let mut ends = Vec::new();
        for (index, way) in (0_u32..).zip(tied.iter().map(|scan| self.way_of(scan.span))) {
            let rank = |side: usize| i8::from(way.teardown[side] > 0.0) - i8::from(way.setup[side] > 0.0);
            ends.extend([0, 1].map(|side| (way.terminals[side], rank(side), index)));
        }
        ends.sort_unstable();
        let mut graph = DiGraph::<(), ()>::new();
        tied.iter().for_each(|_| _ = graph.add_node(()));
        for own in ends.chunk_by(|a, b| a.0 == b.0) {
            let (first, last) = (own[0], own[own.len() - 1]);
            graph.extend_with_edges(
                own.iter().filter(|it| first.1 < it.1).map(|it| (first.2, it.2)).filter(|_| first.1 < 0),
            );
            graph.extend_with_edges(
                own.iter().filter(|it| it.1 < last.1).map(|it| (it.2, last.2)).filter(|_| last.1 > 0),
            );
        }
        if let Some(order) = (graph.edge_count() > 0).then(|| toposort(&graph, None).ok()).flatten() {
            let sorted: Vec<_> = order.into_iter().map(|node| tied[node.index()]).collect();
            tied.copy_from_slice(&sorted);
        }
    }

    pub(crate) fn worth_of(&self, draft: &Draft) -> f64 {
        draft.scans().map(|scan| self.way_of(scan.span).worth(scan.length())).sum()
    }

    /// No scan starts by a hair before the previous one at its terminals, as it could after one without length. The
    /// plan would then have them in the wrong order.
    pub(crate) fn plan_of(&self, draft: &Draft) -> Plan {
        let mut started = vec![0.0; self.terminals.len()];
        let booking = |scan: Scan| {
            let way = self.way_of(scan.span);
            let on_step = self.step.map_or(scan.start, |step| (scan.start / step).round() * step);
            let start = way.terminals.iter().map(|&terminal| started[terminal]).fold(on_step, f64::max);
            way.terminals.iter().for_each(|&terminal| started[terminal] = start);
            let stop = if way.is_flexible() { scan.stop.max(start + way.shortest) } else { start + way.shortest };
            way.opportunity.booking(Seconds::new(start), Seconds::new(stop))
        };
        Plan::new(self.in_order(draft).into_iter().map(booking))
    }

    /// The scans of a plan that serve this problem's requests.
    ///
    /// One that uses the verifier's slack is moved into the nearest span, so its turns may be too short.
    pub(crate) fn draft_of(&self, plan: &Plan) -> Draft {
        let mut draft = self.empty_draft();
        for booking in plan.bookings() {
            let key = |request: &super::Request| self.ways[request.ways.start].opportunity.request();
            if let Ok(request) = self.requests.binary_search_by_key(&booking.request(), key) {
                draft.0[request] = self.nearest_scan(request, booking);
            }
        }
        draft
    }

    fn nearest_scan(&self, request: usize, booking: &Booking) -> Option<Scan> {
        let (start, stop) = (booking.start.get(), booking.end.get());
        let scans = self.requests[request].spans.clone().filter_map(|index| {
            let (span, way) = (&self.spans[index], self.way_of(index));
            let taken = way.opportunity.booking(booking.start, booking.end);
            let first = self.step_down(start).clamp(span.first, span.last);
            let last = stop.min(span.closes).min(first + way.longest).max(way.least_stop(span, first));
            let moved = ((first - start).abs() + (last - stop).abs() - 100.0 * ROUNDING).max(0.0);
            (taken == *booking).then_some(((moved, -way.base), Scan { span: index, start: first, stop: last }))
        });
        scans.reduce(|best, other| if other.0 < best.0 { other } else { best }).map(|nearest| nearest.1)
    }

    /// Scans these ways in this order, each as early and as briefly as it can, and leaves out those that find no span.
    pub(crate) fn draft_in_order(&self, ways: impl IntoIterator<Item = usize>) -> Draft {
        let (mut poses, mut draft) = (self.initial_poses(), self.empty_draft());
        for way in ways {
            if let Some(scan) = self.soonest(way, &poses, 0.0) {
                self.append(scan, &mut poses, &mut draft);
            }
        }
        draft
    }

    /// A valid draft with its scans in the same order, spans and lengths, each as early as it can be.
    ///
    /// A turn that is a hair short stays so, where the exact one would cost a window or the cap.
    pub(crate) fn packed(&self, draft: &Draft) -> Draft {
        let (mut poses, mut packed) = (self.initial_poses(), self.empty_draft());
        for was in self.in_order(draft) {
            let (span, way) = (&self.spans[was.span], self.way_of(was.span));
            let first = self.step_up(span.first.max(span.stop_from - was.length())).min(was.start);
            let start = match self.first_start(way, &poses, [first, was.start]) {
                Some(start) => start,
                None if self.is_nearly_ready(way, &poses, was.start) => was.start,
                // With acceleration, an earlier scan can leave a terminal worse off.
                None => return draft.clone(),
            };
            self.append(Scan { start, stop: start + was.length(), ..was }, &mut poses, &mut packed);
        }
        packed
    }
}
