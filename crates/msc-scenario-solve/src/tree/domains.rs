//! The times that each way may still have.
//!
//! A way's domain runs from its earliest to its latest scan, over one span or several. Each has a start and a stop, so
//! a scan of varying length has four bounds. A way is *settled* when it must be scanned and has one span left.

use std::collections::VecDeque;

use super::orders::Orders;
use crate::drive::Pose;
use crate::problem::{Problem, ROUNDING, Scan, ends};

/// The two edges of a domain, as flags.
pub(super) const EARLIEST: u8 = 1;
pub(super) const LATEST: u8 = 2;

/// One side of a split. Each has an opposite, and together the two leave nothing out.
///
/// A decision may be replayed for a harder question than it was made for, where it may already hold or fail.
#[derive(Clone, Copy, Debug)]
pub(super) enum Decision {
    /// The first of two ends at a terminal comes before the second. Their ways are settled.
    Order(usize, usize),
    /// A way is scanned, or not.
    Scan(usize, bool),
    /// A way that is scanned starts by the first time, or else from the second. No start lies between them.
    Starts { way: usize, times: [f64; 2], early: bool },
    /// It stops by this time, or else from it.
    Stops { way: usize, time: f64, early: bool },
}

/// The earliest or the latest that a way can be, with both ends' poses as its setup begins and as it leaves them.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) scan: Scan,
    pub(super) begins: [Pose; 2],
    pub(super) leaves: [Pose; 2],
    /// How many pushes in a row led to it. More than there are ways means that their order has a cycle.
    pub(super) chain: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Domain {
    pub(super) earliest: Edge,
    pub(super) latest: Edge,
    /// Whether the way is scanned, once that is known.
    pub(super) scanned: Option<bool>,
    /// The last level that saved this domain.
    saved_in: u64,
}

/// No plan answers the question here: two ways clash, or all those of a terminal.
pub(super) enum Conflict {
    Ways([usize; 2]),
    Terminal(usize),
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    saved: usize,
    orders: usize,
}

pub(super) struct Domains<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) of: Vec<Domain>,
    pub(super) work: u64,
    pub(super) orders: Orders,
    /// The ways that have changed, until someone takes them.
    pub(super) touched: Vec<usize>,
    /// The last way that has lost worth and the one to blame, until someone takes them.
    pub(super) loss: Option<[usize; 2]>,
    saved: Vec<(usize, Domain)>,
    level: u64,
    queue: VecDeque<usize>,
    /// For each way, which of its edges have changed since it was last propagated.
    changed: Vec<u8>,
}

impl Decision {
    pub(super) fn way(&self) -> usize {
        match *self {
            Self::Order(first, _) => ends::owner(first),
            Self::Scan(way, _) | Self::Starts { way, .. } | Self::Stops { way, .. } => way,
        }
    }

    pub(super) fn opposite(self) -> Self {
        match self {
            Self::Order(first, second) => Self::Order(second, first),
            Self::Scan(way, scanned) => Self::Scan(way, !scanned),
            Self::Starts { way, times, early } => Self::Starts { way, times, early: !early },
            Self::Stops { way, time, early } => Self::Stops { way, time, early: !early },
        }
    }
}

impl Domain {
    #[inline]
    pub(super) fn is_settled(&self) -> bool {
        self.scanned == Some(true) && self.earliest.scan.span == self.latest.scan.span
    }

    #[inline]
    pub(super) fn is_possible(&self) -> bool {
        self.scanned != Some(false)
    }
}

impl<'a> Domains<'a> {
    /// The domains of the scans that stop by the cap.
    pub(super) fn new(problem: &'a Problem<'a>, cap: f64) -> Self {
        let (ways, unset) = (problem.ways.len(), [Pose::unaimed(0.0); 2]);
        let edge =
            |span, time| Edge { scan: Scan { span, start: time, stop: time }, begins: unset, leaves: unset, chain: 0 };
        let open = |way: &crate::problem::Way<'_>| {
            let (earliest, latest) = (edge(way.spans.start, f64::NEG_INFINITY), edge(way.spans.end - 1, f64::INFINITY));
            Domain { earliest, latest, scanned: None, saved_in: 0 }
        };
        let (touched, saved, level, queue) = Default::default();
        let (of, orders, changed) = (problem.ways.iter().map(open).collect(), Orders::new(problem), vec![0; ways]);
        let mut domains =
            Self { problem, of, work: ways as u64, orders, touched, loss: Some([0; 2]), saved, level, queue, changed };
        for way in 0..ways {
            let fits =
                domains.raise(way, [0.0; 2], 0) && domains.lower(way, [cap; 2], 0) && domains.turn_from_outsets(way);
            domains.of[way].scanned = (!fits).then_some(false);
        }
        domains
    }

    pub(super) fn mark(&mut self) -> Mark {
        self.level += 1;
        Mark { saved: self.saved.len(), orders: self.orders.len() }
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        self.level += 1;
        for (way, domain) in self.saved.drain(mark.saved..).rev() {
            self.of[way] = domain;
        }
        self.orders.truncate(mark.orders);
        self.touched.clear();
        self.loss = None;
        for way in self.queue.drain(..) {
            self.changed[way] = 0;
        }
    }

    /// The next way that has changed, and which of its edges.
    pub(super) fn next_change(&mut self) -> Option<(usize, u8)> {
        self.queue.pop_front().map(|way| (way, std::mem::take(&mut self.changed[way])))
    }

    pub(super) fn decide(&mut self, decision: Decision) -> Result<(), Conflict> {
        let (never, ever) = (f64::NEG_INFINITY, f64::INFINITY);
        match decision {
            Decision::Order(first, second) => self.order(first, second),
            Decision::Scan(way, true) => self.require(way),
            Decision::Scan(way, false) => self.skip(way, way),
            Decision::Starts { way, times, early: true } => self.narrow(way, [never; 2], [times[0], ever]),
            Decision::Starts { way, times, early: false } => self.narrow(way, [times[1], never], [ever; 2]),
            Decision::Stops { way, time, early: true } => self.narrow(way, [never; 2], [ever, time]),
            Decision::Stops { way, time, early: false } => self.narrow(way, [never, time], [ever; 2]),
        }
    }

    /// Keeps the start and stop of a way that is scanned between these times.
    pub(super) fn narrow(&mut self, way: usize, from: [f64; 2], until: [f64; 2]) -> Result<(), Conflict> {
        let left = self.raise(way, from, 0) && self.turn_from_outsets(way) && self.lower(way, until, 0);
        if left { Ok(()) } else { Err(Conflict::Ways([way; 2])) }
    }

    /// A way is scanned, and so no other of its request.
    pub(super) fn require(&mut self, way: usize) -> Result<(), Conflict> {
        match self.of[way].scanned {
            Some(false) => Err(Conflict::Ways([way; 2])),
            Some(true) => Ok(()),
            None => {
                self.edit(way, EARLIEST | LATEST).scanned = Some(true);
                let ways = self.problem.requests[self.problem.ways[way].request].ways.clone();
                ways.filter(|&other| other != way).try_for_each(|other| self.skip(other, way))
            }
        }
    }

    pub(super) fn skip(&mut self, way: usize, because_of: usize) -> Result<(), Conflict> {
        match self.of[way].scanned {
            Some(true) => return Err(Conflict::Ways([way, because_of])),
            Some(false) => {}
            None => {
                self.edit(way, EARLIEST | LATEST).scanned = Some(false);
                self.loss = Some([way, because_of]);
            }
        }
        Ok(())
    }

    /// Moves a way's earliest scan to start and stop no sooner than this. False if that leaves it none.
    pub(super) fn raise(&mut self, way: usize, [start, stop]: [f64; 2], chain: usize) -> bool {
        let (problem, data, Domain { earliest, latest, .. }) = (self.problem, &self.problem.ways[way], &self.of[way]);
        if start <= earliest.scan.start && stop <= earliest.scan.stop {
            return true;
        }
        let (start, stop, was, last) =
            (start.max(earliest.scan.start), stop.max(earliest.scan.stop), earliest.scan.span, latest.scan);
        let found = (was..=last.span).find_map(|index| {
            let span = &problem.spans[index];
            let start = problem.step_up(start.max(span.first).max(stop - data.longest));
            let stop = stop.max(data.least_stop(span, start));
            let fits = start <= span.last.min(last.start) + ROUNDING && stop <= span.closes.min(last.stop) + ROUNDING;
            fits.then_some(Scan { span: index, start, stop })
        });
        let Some(scan) = found else { return false };
        self.edit(way, EARLIEST).earliest = self.edge(way, scan, if scan.span == was { chain } else { 0 });
        true
    }

    /// Moves a way's latest scan to start and stop no later than this. False if that leaves it none.
    pub(super) fn lower(&mut self, way: usize, [start, stop]: [f64; 2], chain: usize) -> bool {
        let (problem, data, Domain { earliest, latest, .. }) = (self.problem, &self.problem.ways[way], &self.of[way]);
        if start >= latest.scan.start && stop >= latest.scan.stop {
            return true;
        }
        let (start, stop, was, first) =
            (start.min(latest.scan.start), stop.min(latest.scan.stop), latest.scan.span, earliest.scan);
        let found = (first.span..=was).rev().find_map(|index| {
            let span = &problem.spans[index];
            let start = problem.step_down(start.min(span.last).min(stop - data.shortest));
            let stop = stop.min(span.closes).min(start + data.longest);
            let fits =
                start >= span.first.max(first.start) - ROUNDING && stop >= span.stop_from.max(first.stop) - ROUNDING;
            fits.then_some(Scan { span: index, start, stop })
        });
        let Some(scan) = found else { return false };
        self.edit(way, LATEST).latest = self.edge(way, scan, if scan.span == was { chain } else { 0 });
        true
    }

    /// The edges of an end's way.
    #[inline]
    pub(super) fn at(&self, end: usize) -> &Domain {
        &self.of[ends::owner(end)]
    }

    fn edge(&mut self, way: usize, scan: Scan, chain: usize) -> Edge {
        let data = &self.problem.ways[way];
        self.work += 12;
        self.loss = self.loss.or((data.rate > 0.0).then_some([way; 2]));
        Edge {
            scan,
            begins: self.problem.begins(data, scan.start),
            leaves: self.problem.leaves(data, scan.stop),
            chain,
        }
    }

    /// Saves a domain that is about to change, and queues its way.
    fn edit(&mut self, way: usize, edges: u8) -> &mut Domain {
        if self.changed[way] == 0 {
            self.queue.push_back(way);
            self.touched.push(way);
        }
        // A way that is not settled may become so by this change, which matters for both its edges.
        self.changed[way] |= if self.of[way].is_settled() { edges } else { EARLIEST | LATEST };
        let domain = &mut self.of[way];
        if domain.saved_in != self.level {
            self.saved.push((way, *domain));
            domain.saved_in = self.level;
        }
        domain
    }
}
