//! Some of a problem's requests and spans, as a problem of their own.

use std::collections::HashMap;

use msc_scenario::Seconds;

use super::{Draft, Problem, Scan, Span, Terminal, Way};

pub(crate) struct Excerpt<'a> {
    pub(crate) problem: Problem<'a>,
    /// What its requests, spans and terminals are in the whole.
    pub(crate) requests: Vec<usize>,
    pub(crate) spans: Vec<usize>,
    pub(crate) terminals: Vec<usize>,
}

/// New scans for some requests of a whole problem.
pub(crate) struct Patch(Vec<(usize, Option<Scan>)>);

impl<'a> Problem<'a> {
    /// The requests must be in order. `keep` is given the number of each of their spans, and says what is left of it.
    pub(crate) fn excerpt(
        &self,
        requests: impl IntoIterator<Item = usize>,
        mut keep: impl FnMut(usize) -> Option<Span>,
    ) -> Excerpt<'a> {
        let (terminals, ways, spans, tracks) = (Vec::new(), Vec::new(), Vec::new(), self.tracks.clone());
        let problem =
            Self { tracks, terminals, requests: Vec::new(), ways, spans, idle_worth: 0.0, track_hours: 0.0, ..*self };
        let mut it = Excerpt { problem, requests: Vec::new(), spans: Vec::new(), terminals: Vec::new() };
        let (mut numbers, mut kept) = (HashMap::new(), Vec::new());
        for request in requests {
            let first_way = it.problem.ways.len();
            for way in &self.ways[self.requests[request].ways.clone()] {
                kept.extend(way.spans.clone().filter_map(|span| keep(span).inspect(|_| it.spans.push(span))));
                if kept.is_empty() {
                    continue;
                }
                let terminals = way.terminals.map(|terminal| {
                    *numbers.entry(terminal).or_insert_with(|| {
                        it.problem.terminals.push(Terminal { ends: Vec::new(), ..self.terminals[terminal] });
                        it.terminals.push(terminal);
                        it.terminals.len() - 1
                    })
                });
                it.problem.add_way(Way { terminals, ..way.clone() }, kept.drain(..));
            }
            it.requests.extend((it.problem.ways.len() > first_way).then_some(request));
            it.problem.close_request(first_way);
        }
        it
    }

    /// The part of a span whose scans start between two times, if there is any.
    pub(crate) fn clipped(&self, span: usize, [from, until]: [f64; 2]) -> Option<Span> {
        let (span, way) = (&self.spans[span], self.way_of(span));
        let (first, last) = (span.first.max(self.step_down(from)), span.last.min(self.step_up(until)));
        let (stop_from, closes) = (way.least_stop(span, first), span.closes.min(last + way.longest));
        (first <= last).then_some(Span { first, last, stop_from, closes: closes.max(stop_from), ..*span })
    }
}

impl Excerpt<'_> {
    /// Takes tracks for this time alone, if those of the whole are too large to keep.
    pub(crate) fn confine(&mut self, whole: &Problem<'_>, [from, until]: [f64; 2]) {
        if whole.is_large() {
            let [from, until] = [from, until].map(|time| Seconds::new(time.clamp(0.0, whole.horizon)));
            self.problem.tracks = whole.tracks.during(from, until);
        }
    }

    /// The scans of a draft of the whole that lie in its spans.
    pub(crate) fn own(&self, whole: &Draft) -> Draft {
        let own = |scan: Scan| Some(Scan { span: self.spans.binary_search(&scan.span).ok()?, ..scan });
        Draft(self.requests.iter().map(|&request| whole.0[request].and_then(own)).collect())
    }

    pub(crate) fn patch(&self, own: &Draft) -> Patch {
        let scans = own.0.iter().map(|scan| scan.map(|scan| Scan { span: self.spans[scan.span], ..scan }));
        Patch(self.requests.iter().copied().zip(scans).collect())
    }
}

impl Patch {
    pub(crate) fn apply(&self, whole: &mut Draft) {
        self.0.iter().for_each(|&(request, scan)| whole.0[request] = scan);
    }
}
