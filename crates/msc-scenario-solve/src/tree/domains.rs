//! The starts that each link may still have, and what the links imply for each other.
//!
//! A link's domain runs from its earliest to its latest start, over one span or several. A link is *settled* when it
//! must be scanned and has one span left. Only then is an earlier start never worse for what follows, so only settled
//! links bound others. One rule does all the work, for two links `x` and `y` at a node. If `x` at its earliest cannot come
//! before `y` at its latest, or a decision has ruled that out, then `y` comes first. So a settled `y` delays the earliest
//! start of `x`, and a settled `x` advances the latest start of `y`. A start that is pushed out of its span moves to
//! the next one and is tested again, since there the order may be possible.
//!
//! Every turn is taken as a little shorter than it is, by more than the error of the angles. So no valid timetable is
//! ever cut off, even one that has no slack at all.

use std::cmp::Ordering;
use std::collections::VecDeque;

use super::orders::Orders;
use crate::problem::{Node, Problem, Span};
use crate::turns::{Aim, Pose};

/// The two starts of a domain, as flags.
const EARLIEST: u8 = 1;
const LATEST: u8 = 2;

/// What a search assumes: at least this many links are scanned, and none stops after the cap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Question {
    pub(crate) scanned: usize,
    pub(crate) cap: f64,
}

/// One side of a split. Each has an opposite, and together the two leave nothing out.
///
/// A decision may be replayed under a lower cap than it was made under, where it may already hold or fail.
#[derive(Clone, Copy, Debug)]
pub(super) enum Decision {
    /// The first of two ends at a node comes before the second. Their links are settled.
    Order(usize, usize),
    /// A link is scanned, or not.
    Scan(usize, bool),
    /// A link that is scanned lies in one of its spans up to this one, or in a later one.
    UpTo(usize, usize, bool),
}

/// A start, with both ends' poses as the scan begins and as it stops.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub(super) span: usize,
    pub(super) begins: [Pose; 2],
    pub(super) stops: [Pose; 2],
    /// How many pushes in a row led to it. More than there are links means that their order has a cycle.
    chain: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Domain {
    pub(super) earliest: Start,
    pub(super) latest: Start,
    /// Whether the link is scanned, once that is known.
    pub(super) scanned: Option<bool>,
    /// The last level that saved this domain.
    saved_in: u64,
}

/// No timetable answers the question here: two links clash, or all those of a node.
pub(super) enum Conflict {
    Links([usize; 2]),
    Node(usize),
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    saved: usize,
    orders: usize,
    skips_left: usize,
}

pub(super) struct Domains<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) of: Vec<Domain>,
    pub(super) work: u64,
    pub(super) orders: Orders,
    /// The links that have changed, until someone takes them.
    pub(super) touched: Vec<usize>,
    skips_left: usize,
    saved: Vec<(usize, Domain)>,
    level: u64,
    queue: VecDeque<usize>,
    /// For each link, which of its starts have changed since it was last propagated.
    changed: Vec<u8>,
}

impl Decision {
    pub(super) fn opposite(self) -> Self {
        match self {
            Self::Order(first, second) => Self::Order(second, first),
            Self::Scan(link, scanned) => Self::Scan(link, !scanned),
            Self::UpTo(link, span, early) => Self::UpTo(link, span, !early),
        }
    }
}

impl Start {
    pub(super) fn time(&self) -> f64 {
        self.begins[0].time
    }
}

impl Domain {
    pub(super) fn is_settled(&self) -> bool {
        self.scanned == Some(true) && self.earliest.span == self.latest.span
    }
}

/// By how much a turn is taken as shorter. Pushes aim at that, and a turn counts as too short at twice that.
#[inline]
fn grace(node: &Node) -> f64 {
    1e-6 + 1e-7 * node.pace
}

/// The seconds that a turn lacks, or zero.
#[inline]
pub(super) fn lack(node: &Node, from: Pose, to: Pose) -> f64 {
    let lack = -node.slack(from, to);
    if lack > 2.0 * grace(node) { lack } else { 0.0 }
}

impl<'a> Domains<'a> {
    /// The domains under a question, or `None` if that is already enough to answer no.
    pub(super) fn new(problem: &'a Problem<'a>, question: Question) -> Option<Self> {
        let links = problem.links.len();
        let nowhere = Start { span: 0, begins: [Pose::FREE; 2], stops: [Pose::FREE; 2], chain: 0 };
        let unusable = Domain { earliest: nowhere, latest: nowhere, scanned: Some(false), saved_in: 0 };
        let mut domains = Self {
            problem,
            of: vec![unusable; links],
            work: links as u64,
            orders: Orders::new(problem),
            touched: Vec::new(),
            skips_left: 0,
            saved: Vec::new(),
            level: 0,
            queue: VecDeque::new(),
            changed: vec![0; links],
        };
        let mut possible = 0_usize;
        for &link in &problem.usable {
            let data = &problem.links[link];
            let last = question.cap - data.duration + 1e-9;
            let Some(span) = data.spans.iter().rposition(|span| span.first <= last) else { continue };
            let latest = domains.start(link, span, data.spans[span].last.min(last));
            domains.of[link] = Domain { earliest: domains.start(link, 0, data.spans[0].first), latest, ..unusable };
            if domains.turn_from_headings(link) {
                domains.of[link].scanned = None;
                possible += 1;
            }
        }
        domains.skips_left = possible.checked_sub(question.scanned)?;
        domains.require_rest();
        domains.propagate().ok()?;
        Some(domains)
    }

    pub(super) fn mark(&mut self) -> Mark {
        self.level += 1;
        Mark { saved: self.saved.len(), orders: self.orders.len(), skips_left: self.skips_left }
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        self.level += 1;
        for (link, domain) in self.saved.drain(mark.saved..).rev() {
            self.of[link] = domain;
        }
        self.orders.truncate(mark.orders);
        self.touched.clear();
        self.skips_left = mark.skips_left;
        for link in self.queue.drain(..) {
            self.changed[link] = 0;
        }
    }

    pub(super) fn decide(&mut self, decision: Decision) -> Result<(), Conflict> {
        match decision {
            Decision::Order(first, second) => self.order(first, second)?,
            Decision::Scan(link, scanned) => match self.of[link].scanned {
                Some(known) if known != scanned => return Err(Conflict::Links([link; 2])),
                Some(_) => {}
                None if scanned => self.edit(link, EARLIEST | LATEST).scanned = Some(true),
                None => self.skip(link, link)?,
            },
            Decision::UpTo(link, span, early) => {
                let spans = &self.problem.links[link].spans;
                let (first, last) =
                    if early { (0.0, spans[span].last) } else { (spans[span + 1].first, f64::INFINITY) };
                self.narrow(link, first, last)?;
            }
        }
        self.propagate()
    }

    /// Puts one end before another, if both links are settled. Otherwise that has to wait.
    pub(super) fn order(&mut self, first: usize, second: usize) -> Result<(), Conflict> {
        match self.orders.get(first, second) {
            Ordering::Greater => Err(Conflict::Links([first / 2, second / 2])),
            Ordering::Equal if self.of[first / 2].is_settled() && self.of[second / 2].is_settled() => {
                self.orders.set(first, second);
                self.infer(second, first)
            }
            _ => Ok(()),
        }
    }

    /// Keeps the starts of a link between two times.
    pub(super) fn narrow(&mut self, link: usize, first: f64, last: f64) -> Result<(), Conflict> {
        let (spans, emptied) = (&self.problem.links[link].spans, Conflict::Links([link; 2]));
        if first > self.of[link].earliest.time() {
            let span = spans.partition_point(|span| span.last < first);
            match spans.get(span).map(|span| span.first.max(first)) {
                Some(time) if time <= self.of[link].latest.time() => {
                    self.edit(link, EARLIEST).earliest = self.start(link, span, time);
                }
                _ => return Err(emptied),
            }
        }
        if !self.turn_from_headings(link) || last < self.of[link].earliest.time() {
            return Err(emptied);
        }
        if last < self.of[link].latest.time() {
            let span = spans.partition_point(|span| span.first <= last) - 1;
            self.edit(link, LATEST).latest = self.start(link, span, spans[span].last.min(last));
        }
        Ok(())
    }

    pub(super) fn propagate(&mut self) -> Result<(), Conflict> {
        while let Some(link) = self.queue.pop_front() {
            let changed = std::mem::take(&mut self.changed[link]);
            for x in [2 * link, 2 * link + 1] {
                let node = self.problem.node_of(x);
                self.work += node.ends.len() as u64;
                for &y in node.ends.iter().filter(|&&y| y != x) {
                    let (of_x, of_y) = (&self.of[link], &self.of[y / 2]);
                    match self.orders.get(x, y) {
                        Ordering::Less if changed & EARLIEST == 0 => {}
                        Ordering::Less if lack(node, of_x.earliest.stops[x % 2], of_y.earliest.begins[y % 2]) > 0.0 => {
                            self.delay(y, x)?;
                        }
                        Ordering::Greater if changed & LATEST == 0 => {}
                        Ordering::Greater if lack(node, of_y.latest.stops[y % 2], of_x.latest.begins[x % 2]) > 0.0 => {
                            self.advance(y, x)?;
                        }
                        Ordering::Equal => {
                            let both = if of_x.is_settled() && of_y.is_settled() { changed } else { EARLIEST | LATEST };
                            if both & EARLIEST != 0 {
                                self.infer(x, y)?;
                            }
                            if both & LATEST != 0 {
                                self.infer(y, x)?;
                            }
                        }
                        _ => {}
                    }
                }
            }
        }
        Ok(())
    }

    /// The rule of the module header, for two ends at a node.
    #[inline]
    fn infer(&mut self, x: usize, y: usize) -> Result<(), Conflict> {
        let (node, of_x, of_y) = (self.problem.node_of(x), &self.of[x / 2], &self.of[y / 2]);
        let open = |domain: &Domain| domain.scanned != Some(false);
        let (delay, advance) = (of_y.is_settled() && open(of_x), of_x.is_settled() && open(of_y));
        let order = self.orders.get(x, y);
        if !(delay || advance)
            || order.is_le() && lack(node, of_x.earliest.stops[x % 2], of_y.latest.begins[y % 2]) == 0.0
        {
            return Ok(());
        }
        match order {
            Ordering::Less => return Err(Conflict::Links([x / 2, y / 2])),
            Ordering::Equal if delay && advance => self.orders.set(y, x),
            _ => {}
        }
        let delay = delay && lack(node, of_y.earliest.stops[y % 2], of_x.earliest.begins[x % 2]) > 0.0;
        let advance = advance && lack(node, of_y.latest.stops[y % 2], of_x.latest.begins[x % 2]) > 0.0;
        if delay {
            self.delay(x, y)?;
        }
        if advance {
            self.advance(y, x)?;
        }
        Ok(())
    }

    /// Moves the earliest start of an end to after another one.
    fn delay(&mut self, end: usize, by: usize) -> Result<(), Conflict> {
        let (link, from) = (end / 2, self.of[by / 2].earliest.stops[by % 2]);
        let chain = self.of[by / 2].earliest.chain + 1;
        if chain > self.of.len() || !self.turn_from(end, from, chain) || !self.turn_from_headings(link) {
            return self.skip(link, by / 2);
        }
        Ok(())
    }

    /// Moves the latest start of an end to before another one.
    fn advance(&mut self, end: usize, by: usize) -> Result<(), Conflict> {
        let (link, to) = (end / 2, self.of[by / 2].latest.begins[by % 2]);
        let (Domain { earliest, latest, .. }, spans) = (&self.of[link], &self.problem.links[link].spans);
        let (span, chain) = (latest.span, self.of[by / 2].latest.chain + 1);
        let within = Span { first: spans[span].first.max(earliest.time()), last: latest.time() };
        let (span, time, chain) = match self.problem.latest(end, to, within, self.aim(end)) {
            Some(time) if chain <= self.of.len() => (span, time, chain),
            _ if span > earliest.span => (span - 1, spans[span - 1].last, 0),
            _ => return self.skip(link, by / 2),
        };
        self.edit(link, LATEST).latest = Start { chain, ..self.start(link, span, time) };
        Ok(())
    }

    /// Delays an end until it can have turned from a pose, or else to its next span. False if it has none.
    fn turn_from(&mut self, end: usize, from: Pose, chain: usize) -> bool {
        let link = end / 2;
        let (Domain { earliest, latest, .. }, spans) = (&self.of[link], &self.problem.links[link].spans);
        let span = earliest.span;
        let within = Span { first: earliest.time(), last: spans[span].last.min(latest.time()) };
        let (span, time, chain) = match self.problem.earliest(end, from, within, self.aim(end)) {
            Some(time) => (span, time, chain),
            None if span < latest.span => (span + 1, spans[span + 1].first, 0),
            None => return false,
        };
        self.edit(link, EARLIEST).earliest = Start { chain, ..self.start(link, span, time) };
        true
    }

    /// Delays a link until both ends can have turned from their initial headings. False if they never can.
    fn turn_from_headings(&mut self, link: usize) -> bool {
        let too_early = |this: &Self, end: usize| {
            let node = this.problem.node_of(end);
            (node.has_heading() && lack(node, node.initial, this.of[link].earliest.begins[end % 2]) > 0.0)
                .then_some((end, node.initial))
        };
        while let Some((end, from)) = too_early(self, 2 * link).or_else(|| too_early(self, 2 * link + 1)) {
            if !self.turn_from(end, from, 0) {
                return false;
            }
        }
        true
    }

    fn skip(&mut self, link: usize, because_of: usize) -> Result<(), Conflict> {
        if self.of[link].scanned == Some(true) {
            return Err(Conflict::Links([link, because_of]));
        }
        self.edit(link, EARLIEST | LATEST).scanned = Some(false);
        self.skips_left -= 1;
        self.require_rest();
        Ok(())
    }

    /// Once no more links may be left out, all the others are scanned.
    fn require_rest(&mut self) {
        if self.skips_left == 0 {
            for &link in &self.problem.usable {
                if self.of[link].scanned.is_none() {
                    self.edit(link, EARLIEST | LATEST).scanned = Some(true);
                }
            }
        }
    }

    fn aim(&self, end: usize) -> Aim {
        let grace = grace(self.problem.node_of(end));
        Aim { slack: -grace, within: grace / 2.0 }
    }

    fn start(&mut self, link: usize, span: usize, time: f64) -> Start {
        self.work += 12;
        let begins = self.problem.directions(link, time).map(|facing| Pose { time, facing });
        Start { span, begins, stops: self.problem.poses_after(link, time), chain: 0 }
    }

    /// Saves a domain that is about to change, and queues its link.
    fn edit(&mut self, link: usize, starts: u8) -> &mut Domain {
        if self.changed[link] == 0 {
            self.queue.push_back(link);
            self.touched.push(link);
        }
        // A link that is not settled may become so by this change, which matters for both its starts.
        self.changed[link] |= if self.of[link].is_settled() { starts } else { EARLIEST | LATEST };
        let domain = &mut self.of[link];
        if domain.saved_in != self.level {
            self.saved.push((link, *domain));
            domain.saved_in = self.level;
        }
        domain
    }
}
