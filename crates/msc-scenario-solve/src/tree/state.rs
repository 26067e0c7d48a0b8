//! A place in the tree: the domains, kept at the fixpoint of the rule for pairs and of the tours.
//!
//! The pairs are cheap and come first. Then each node whose links have changed gets its tour.

use std::collections::VecDeque;

use super::domains::{self, Conflict, Decision, Domains, Question};
use super::ticks::{Grid, Ticks};
use super::tours::{self, DEGREES, Limits, Passes, Set, Tour, members};
use crate::problem::Problem;

/// With more pairs than this, the tables would take too long and too much memory.
const MAX_TOUR_PAIRS: usize = 1500;

pub(super) struct State<'a> {
    pub(super) domains: Domains<'a>,
    tables: Tables,
    /// For each node.
    tours: Vec<Option<Tour>>,
    stale: VecDeque<usize>,
    /// For each tour that was followed: its node, and its state before.
    followed: Vec<(usize, tours::Mark)>,
}

/// A state to go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark(domains::Mark, usize);

/// What can be kept from one question to the next.
pub(super) struct Tables {
    grid: Grid,
    ticks: Vec<Option<Ticks>>,
    passes: Passes,
}

impl<'a> State<'a> {
    /// The root of a question, or `None` if that is already enough to answer no.
    pub(super) fn new(problem: &'a Problem<'a>, question: Question, old: Option<Self>) -> Option<Self> {
        let mut domains = Domains::new(problem, question)?;
        let grid = Grid::up_to(question.cap);
        let kept = old.map(|old| old.tables).filter(|tables| tables.grid == grid);
        let ticks = problem.nodes.iter().map(|_| None).collect();
        let mut tables = kept.unwrap_or_else(|| Tables { grid, ticks, passes: Passes::new() });
        let small = problem.pairs() <= MAX_TOUR_PAIRS;
        let mut tours = Vec::new();
        for (node, ticks) in problem.nodes.iter().zip(&mut tables.ticks) {
            let required = (0..).zip(&node.ends).filter(|(_, end)| domains.of[*end / 2].scanned == Some(true));
            let fits = small && DEGREES.contains(&node.ends.len());
            let links: Set = if fits { required.map(|(place, _)| 1 << place).sum() } else { 0 };
            tours.push(DEGREES.contains(&(links.count_ones() as usize)).then(|| {
                domains.work += ticks.get_or_insert_with(|| Ticks::new(problem, node, grid)).work() / 4;
                Tour::new(links)
            }));
        }
        let stale = (0..tours.len()).filter(|&v| tours[v].is_some()).collect();
        let mut state = Self { domains, tables, tours, stale, followed: Vec::new() };
        state.follow_tours().ok()?;
        Some(state)
    }

    pub(super) fn mark(&mut self) -> Mark {
        Mark(self.domains.mark(), self.followed.len())
    }

    pub(super) fn undo(&mut self, Mark(domains, followed): Mark) {
        self.domains.undo(domains);
        for (v, mark) in self.followed.drain(followed..).rev() {
            if let Some(tour) = &mut self.tours[v] {
                tour.undo(mark);
            }
        }
        self.stale.clear();
    }

    pub(super) fn decide(&mut self, decision: Decision) -> Result<(), Conflict> {
        self.domains.decide(decision)?;
        self.follow_tours()
    }

    fn follow_tours(&mut self) -> Result<(), Conflict> {
        let mut last = None;
        loop {
            for v in self.domains.touched.drain(..).flat_map(|link| self.domains.problem.links[link].nodes) {
                if self.tours[v].is_some() && last != Some(v) && !self.stale.contains(&v) {
                    self.stale.push_back(v);
                }
            }
            last = self.stale.pop_front();
            let Some(v) = last else { return Ok(()) };
            self.follow_tour(v)?;
        }
    }

    fn follow_tour(&mut self, v: usize) -> Result<(), Conflict> {
        let (Some(tour), Some(ticks)) = (&mut self.tours[v], &self.tables.ticks[v]) else { return Ok(()) };
        let (domains, grid, links) = (&mut self.domains, self.tables.grid, tour.links);
        let ends = &domains.problem.nodes[v].ends;
        let mut given = Limits::default();
        for x in members(links) {
            let domain = &domains.of[ends[x] / 2];
            (given.earliest[x], given.latest[x]) = (grid.tick(domain.earliest.time()), grid.tick(domain.latest.time()));
            given.before[x] =
                members(links).filter(|&y| domains.orders.get(ends[y], ends[x]).is_lt()).map(|y| 1 << y).sum();
        }
        self.followed.push((v, tour.mark()));
        let limits = self.tables.passes.tighten(tour, ticks, &given);
        domains.work += std::mem::take(&mut self.tables.passes.work) + 4 * ends.len() as u64;
        let limits = limits.ok_or(Conflict::Node(v))?;
        for x in members(links) {
            domains.narrow(ends[x] / 2, grid.time(limits.earliest[x]), grid.time(limits.latest[x] + 1))?;
        }
        for x in members(links) {
            for y in members(limits.before[x] & !given.before[x]) {
                domains.order(ends[y], ends[x])?;
            }
        }
        domains.propagate()
    }
}
