//! Which decision comes next.
//!
//! Either order of two links at a node cuts a piece off their domains. A piece counts as its share of the domain, times
//! the link's weight, and the pair with the largest product of its two orders' counts wins. A link weighs more if it has
//! lately been in conflicts, so the search stays on the hard core. If one of the winners is not settled, the search
//! settles it first.
//!
//! Two links that clash at their earliest starts lose something either way. So when no pair does, the earliest starts
//! are a valid timetable.

use super::domains::{Conflict, Decision, Domain, Domains, lack};
use crate::problem::{Node, Problem};

/// What a conflict is worth after the next one.
const DECAY: f64 = 0.999;
/// The weight of a link without conflicts, as a share of what the links have gained on average.
const BASE_WEIGHT: f64 = 0.3;
/// What is added to each domain, in typical scans with their turns, so that a narrow one does not outweigh all others.
const SOFTENING: f64 = 0.3;
/// How many of the most urgent links are looked at together. The rest wait until these have no clash left.
const SHORTLIST: usize = 24;

pub(super) struct Chooser {
    conflicts: Vec<f64>,
    increment: f64,
    softening: f64,
    /// For each link, its weight over the width of its domain.
    urgency: Vec<f64>,
    ranked: Vec<usize>,
    /// For each link, the last choice that has looked at its pairs.
    looked_at: Vec<u64>,
    choices: u64,
}

impl Chooser {
    pub(super) fn new(problem: &Problem<'_>) -> Self {
        let links = problem.links.len();
        Self {
            conflicts: vec![0.0; links],
            increment: 1.0,
            softening: SOFTENING * problem.typical_step(),
            urgency: vec![0.0; links],
            ranked: Vec::new(),
            looked_at: vec![0; links],
            choices: 0,
        }
    }

    pub(super) fn learn(&mut self, problem: &Problem<'_>, conflict: Conflict) {
        match conflict {
            Conflict::Links(links) => links.iter().for_each(|&link| self.conflicts[link] += self.increment),
            Conflict::Node(v) => {
                let ends = &problem.nodes[v].ends;
                ends.iter().for_each(|end| self.conflicts[end / 2] += 2.0 * self.increment / ends.len() as f64);
            }
        }
        self.increment /= DECAY;
        if self.increment > 1e30 {
            self.conflicts.iter_mut().for_each(|count| *count /= self.increment);
            self.increment = 1.0;
        }
    }

    /// The more promising side of the next split, or `None` if the earliest starts are a valid timetable.
    pub(super) fn choose(&mut self, domains: &mut Domains<'_>) -> Option<Decision> {
        let problem = domains.problem;
        self.choices += 1;
        self.ranked.clear();
        self.ranked.extend(problem.usable.iter().filter(|&&link| domains.of[link].scanned != Some(false)));
        let gained = self.increment + self.conflicts.iter().sum::<f64>();
        let base = BASE_WEIGHT * gained / problem.usable.len() as f64;
        for &link in &self.ranked {
            let Domain { earliest, latest, .. } = &domains.of[link];
            self.urgency[link] = (base + self.conflicts[link]) / (latest.time() - earliest.time() + self.softening);
        }
        domains.work += self.ranked.len() as u64;

        let (mut best, mut most) = (None, 0.0);
        let (mut rest, mut batch) = (&mut self.ranked[..], SHORTLIST);
        while best.is_none() && !rest.is_empty() {
            if batch < rest.len() {
                rest.select_nth_unstable_by(batch, |&a, &b| self.urgency[b].total_cmp(&self.urgency[a]));
            }
            let (shortlist, others) = rest.split_at_mut(batch.min(rest.len()));
            for x in shortlist.iter().flat_map(|&link| [2 * link, 2 * link + 1]) {
                self.looked_at[x / 2] = self.choices;
                let node = problem.node_of(x);
                domains.work += node.ends.len() as u64;
                for &y in &node.ends {
                    if self.looked_at[y / 2] == self.choices
                        || domains.orders.get(x, y).is_ne()
                        || domains.of[y / 2].scanned == Some(false)
                    {
                        continue;
                    }
                    let forth = loss(domains, &self.urgency, node, x, y);
                    let back = if forth > 0.0 { loss(domains, &self.urgency, node, y, x) } else { 0.0 };
                    if forth * back > most {
                        (best, most) = (Some(if forth < back { [x, y] } else { [y, x] }), forth * back);
                    }
                }
            }
            (rest, batch) = (others, 2 * batch);
        }
        let [first, second] = best?;
        let unsettled = [first / 2, second / 2].into_iter().filter(|&link| !domains.of[link].is_settled());
        Some(match unsettled.max_by(|&a, &b| self.urgency[a].total_cmp(&self.urgency[b])) {
            Some(link) if domains.of[link].scanned.is_none() => Decision::Scan(link, true),
            Some(link) => Decision::UpTo(link, domains.of[link].earliest.span, true),
            None => Decision::Order(first, second),
        })
    }
}

/// What two links lose if the end `x` comes before the end `y`.
#[inline]
fn loss(domains: &Domains<'_>, urgency: &[f64], node: &Node, x: usize, y: usize) -> f64 {
    let (of_x, of_y) = (&domains.of[x / 2], &domains.of[y / 2]);
    let delay = lack(node, of_x.earliest.stops[x % 2], of_y.earliest.begins[y % 2]);
    if !(of_x.is_settled() && of_y.is_settled()) {
        return delay * urgency[y / 2];
    }
    delay * urgency[y / 2] + lack(node, of_x.latest.stops[x % 2], of_y.latest.begins[y % 2]) * urgency[x / 2]
}
