//! Which decision comes next.
//!
//! Either order of two ways at a terminal cuts a piece off their domains. A piece counts as its share of the domain,
//! times the way's weight, and the pair with the largest product of its two orders' counts wins. A way weighs more if
//! it has lately been in conflicts, so the search stays on the hard core. If one of the winners is not settled, the
//! search settles it first.
//!
//! Only each request's favourite way is looked at. Two ways that clash at their earliest starts lose something in
//! either order. So when no pair does, the favourites' earliest scans are a valid plan.

use super::domains::{Conflict, Decision, Domain, Domains};
use super::pairs::lack_between;
use crate::drive::Drive;
use crate::problem::Problem;
use crate::problem::ends::{self, owner};

/// What a conflict is worth after the next one.
const DECAY: f64 = 0.999;
/// The weight of a way without conflicts, as a share of what the ways have gained on average.
const BASE_WEIGHT: f64 = 0.3;
/// What is added to each domain, in typical scans with their turns, so that a narrow one does not outweigh all others.
const SOFTENING: f64 = 0.3;
/// How many of the most urgent ways are looked at together. The rest wait until these have no clash left.
const SHORTLIST: usize = 24;

pub(super) struct Chooser {
    conflicts: Vec<f64>,
    increment: f64,
    softening: f64,
    /// For each way, its weight over the width of its domain.
    urgency: Vec<f64>,
    ranked: Vec<usize>,
    /// For each way, whether it is a favourite whose pairs this choice has yet to look at.
    unseen: Vec<bool>,
}

impl Chooser {
    pub(super) fn new(problem: &Problem<'_>) -> Self {
        let ways = problem.ways.len();
        Self {
            conflicts: vec![0.0; ways],
            increment: 1.0,
            softening: SOFTENING * problem.typical_step(),
            urgency: vec![0.0; ways],
            ranked: Vec::new(),
            unseen: vec![false; ways],
        }
    }

    pub(super) fn learn(&mut self, problem: &Problem<'_>, conflict: Conflict) {
        match conflict {
            Conflict::Ways(ways) => ways.iter().for_each(|&way| self.conflicts[way] += self.increment),
            Conflict::Terminal(v) => {
                let ends = &problem.terminals[v].ends;
                ends.iter().for_each(|end| self.conflicts[owner(*end)] += 2.0 * self.increment / ends.len() as f64);
            }
        }
        self.increment /= DECAY;
        if self.increment > 1e30 {
            self.conflicts.iter_mut().for_each(|count| *count /= self.increment);
            self.increment = 1.0;
        }
    }

    /// The more promising side of the next split, or `None` if the favourites' earliest scans are a valid plan.
    pub(super) fn choose(&mut self, domains: &mut Domains<'_>) -> Option<Decision> {
        let problem = domains.problem;
        self.unseen.fill(false);
        self.ranked.clear();
        self.ranked.extend((0..problem.requests.len()).filter_map(|request| Some(domains.favourite(request)?.0)));
        let gained = self.increment + self.conflicts.iter().sum::<f64>();
        let base = BASE_WEIGHT * gained / problem.ways.len() as f64;
        for &way in &self.ranked {
            let Domain { earliest, latest, .. } = &domains.of[way];
            self.urgency[way] =
                (base + self.conflicts[way]) / (latest.scan.start - earliest.scan.start + self.softening);
            self.unseen[way] = true;
        }
        domains.work += self.ranked.len() as u64;

        let (mut best, mut most) = (None, 0.0);
        let (mut rest, mut batch) = (&mut self.ranked[..], SHORTLIST);
        while best.is_none() && !rest.is_empty() {
            if batch < rest.len() {
                rest.select_nth_unstable_by(batch, |&a, &b| self.urgency[b].total_cmp(&self.urgency[a]));
            }
            let (shortlist, others) = rest.split_at_mut(batch.min(rest.len()));
            for x in shortlist.iter().flat_map(|&way| ends::both(way)) {
                self.unseen[owner(x)] = false;
                let terminal = problem.terminal_at(x);
                domains.work += terminal.ends.len() as u64;
                for &y in &terminal.ends {
                    if !self.unseen[owner(y)] || domains.orders.get(x, y).is_ne() {
                        continue;
                    }
                    let forth = loss(domains, &self.urgency, &terminal.drive, x, y);
                    let back = if forth > 0.0 { loss(domains, &self.urgency, &terminal.drive, y, x) } else { 0.0 };
                    if forth * back > most {
                        (best, most) = (Some(if forth < back { [x, y] } else { [y, x] }), forth * back);
                    }
                }
            }
            (rest, batch) = (others, 2 * batch);
        }
        let [first, second] = best?;
        let unsettled = [owner(first), owner(second)].into_iter().filter(|&way| !domains.of[way].is_settled());
        let most_urgent = unsettled.max_by(|&a, &b| self.urgency[a].total_cmp(&self.urgency[b]));
        Some(most_urgent.map_or(Decision::Order(first, second), |way| domains.settling(way)))
    }
}

impl Domains<'_> {
    /// The next step towards settling a way: it is scanned, and then in its first span.
    pub(super) fn settling(&self, way: usize) -> Decision {
        if self.of[way].scanned.is_none() {
            return Decision::Scan(way, true);
        }
        let spans = &self.problem.spans[self.of[way].earliest.scan.span..];
        Decision::Starts { way, times: [spans[0].last, spans[1].first], early: true }
    }
}

/// What two ways lose if the end `x` comes before the end `y`.
#[inline]
fn loss(domains: &Domains<'_>, urgency: &[f64], drive: &Drive, x: usize, y: usize) -> f64 {
    let (of_x, of_y) = (domains.at(x), domains.at(y));
    let delay = lack_between(drive, (x, &of_x.earliest), (y, &of_y.earliest)) * urgency[owner(y)];
    if !(of_x.is_settled() && of_y.is_settled()) {
        return delay;
    }
    delay + lack_between(drive, (x, &of_x.latest), (y, &of_y.latest)) * urgency[owner(x)]
}
