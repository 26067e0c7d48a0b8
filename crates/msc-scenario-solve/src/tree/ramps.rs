//! Holds a plan of the relaxed problem against the turns that acceleration really allows.
//!
//! A true turn binds two scans only if no other lies between them. So for two that are too close, the search first
//! decides on all that could lie between. The least that the turn can then take delays the second. If that is not
//! enough, the search halves the times of the two, which leaves their directions less freedom. With a step, that ends
//! at single starts; without one, a proof can take very long.

use super::domains::{Decision, Domains};
use super::pairs::lack;
use super::{Finding, lengths::NARROWEST};
use crate::problem::ends::{self, owner, side};
use crate::problem::{Draft, Scan};

/// An end of a way, and its scan in the plan.
type Stop = (usize, Scan);

impl Domains<'_> {
    /// The plan if it is truly valid, or as near to that as times can be split. Otherwise what to do about it.
    pub(super) fn with_true_turns(&mut self, draft: Draft) -> Finding {
        let (problem, mut worst) = (self.problem, (0.0, None));
        let mut last: Vec<Option<Stop>> = vec![None; problem.terminals.len()];
        for scan in problem.in_order(&draft) {
            let (index, way) = (problem.spans[scan.span].way, problem.way_of(scan.span));
            for y in ends::both(index).into_iter().filter(|&y| problem.terminal_at(y).drive.is_relaxed()) {
                let (terminal, before) = (problem.terminal_at(y), last[way.terminals[side(y)]].replace((y, scan)));
                let from = before
                    .map_or(terminal.initial, |(x, it)| problem.leaves(problem.way_of(it.span), it.stop)[side(x)]);
                let lack = lack(&terminal.drive.unrelaxed(), from, problem.begins(way, scan.start)[side(y)]);
                self.work += 12;
                if let Some(finding) = (lack > worst.0).then(|| self.part(before, (y, scan))).flatten() {
                    worst = (lack, Some(finding));
                }
            }
        }
        worst.1.unwrap_or(Finding::Plan(draft))
    }

    /// The next step for a scan that is too close to the one before it, or to how its terminal starts out.
    fn part(&self, before: Option<Stop>, (y, second): Stop) -> Option<Finding> {
        let (terminal, x) = (self.problem.terminal_at(y), before.map(|it| it.0));
        let could_intervene = |&z: &usize| {
            let after_x = |x| {
                z != x
                    && self.orders.get(z, x).is_ge()
                    && self.at(z).latest.scan.start + NARROWEST >= self.at(x).earliest.scan.stop
            };
            let before_y = z != y
                && self.orders.get(z, y).is_le()
                && self.at(z).earliest.scan.stop <= self.at(y).latest.scan.start + NARROWEST;
            self.at(z).is_possible() && before_y && x.is_none_or(after_x)
        };
        let between = terminal.ends.iter().copied().find(could_intervene);
        let involved = || [x, Some(y), between].into_iter().flatten();
        if let Some(end) = involved().find(|&end| !self.at(end).is_settled()) {
            return Some(Finding::Split(self.settling(owner(end))));
        }
        let mut pairs = involved().flat_map(|a| involved().map(move |b| (a, b)));
        if let Some((a, b)) = pairs.find(|&(a, b)| a != b && self.orders.get(a, b).is_eq()) {
            return Some(Finding::Split(Decision::Order(a, b)));
        }
        // Only scans without length can be in another order than their times show.
        if between.is_some() || x.is_some_and(|x| self.orders.get(x, y).is_gt()) {
            return None;
        }
        // The seconds over which an end's direction may still change.
        let leeway = |end: usize, time: fn(&Scan) -> f64| {
            let moves = self.problem.ways[owner(end)].sight.moves();
            if moves { time(&self.at(end).latest.scan) - time(&self.at(end).earliest.scan) } else { 0.0 }
        };
        let leeway = leeway(y, |scan| scan.start) + x.map_or(0.0, |x| leeway(x, |scan| scan.stop));
        let (from, to) =
            (x.map_or(terminal.initial, |x| self.at(x).earliest.leaves[side(x)]), self.at(y).earliest.begins[side(y)]);
        let turn = terminal.drive.least_true_turn(from.facing, to.facing, leeway) - terminal.drive.grace / 2.0;
        let (delay, start) = (from.time + turn - to.time, self.at(y).earliest.scan.start);
        if delay > NARROWEST {
            return Some(Finding::Implied(Decision::Starts { way: owner(y), times: [start + delay; 2], early: false }));
        }
        self.halving(before, (y, second)).map(Finding::Split)
    }
}
