//! A place in the tree: the domains, kept at the fixpoint of the rules for pairs, worth and tours.
//!
//! Pairs and worth are cheap and come first. Then each terminal whose ways have changed gets its tour.

use std::collections::VecDeque;

use super::Question;
use super::domains::{self, Conflict, Decision, Domains};
use super::ticks::{Grid, Ticks};
use super::tours::{self, DEGREES, Limits, Passes, Set, Tour, members};
use super::worth::Ceilings;
use crate::problem::Problem;
use crate::problem::ends::owner;

/// With more pairs than this, the tables would take too long and too much memory.
const MAX_TOUR_PAIRS: usize = 1500;

pub(super) struct State<'a> {
    pub(super) domains: Domains<'a>,
    pub(super) question: Question,
    pub(super) ceilings: Ceilings,
    tables: Tables,
    /// For each terminal.
    tours: Vec<Option<Tour>>,
    stale: VecDeque<usize>,
    /// For each tour that was followed: its terminal, and its state before.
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
    pub(super) fn new(
        problem: &'a Problem<'a>,
        question: Question,
        ceilings: &Ceilings,
        old: Option<Self>,
    ) -> Option<Self> {
        let mut domains = Domains::new(problem, question.cap);
        settle(&mut domains, question, ceilings).ok()?;
        let grid = Grid::up_to(question.cap);
        let kept = old.map(|old| old.tables).filter(|tables| tables.grid == grid);
        let ticks = problem.terminals.iter().map(|_| None).collect();
        let mut tables = kept.unwrap_or_else(|| Tables { grid, ticks, passes: Passes::new() });
        let small = problem.pairs() <= MAX_TOUR_PAIRS;
        let mut tours = Vec::new();
        for (terminal, ticks) in problem.terminals.iter().zip(&mut tables.ticks) {
            let required = (0..).zip(&terminal.ends).filter(|(_, end)| domains.at(**end).scanned == Some(true));
            let fits = small && DEGREES.contains(&terminal.ends.len());
            let ways: Set = if fits { required.map(|(place, _)| 1 << place).sum() } else { 0 };
            tours.push(DEGREES.contains(&(ways.count_ones() as usize)).then(|| {
                domains.work += ticks.get_or_insert_with(|| Ticks::new(problem, terminal, grid)).work() / 4;
                Tour::new(ways)
            }));
        }
        let stale = (0..tours.len()).filter(|&v| tours[v].is_some()).collect();
        let mut state =
            Self { domains, question, ceilings: ceilings.clone(), tables, tours, stale, followed: Vec::new() };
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
            settle(&mut self.domains, self.question, &self.ceilings)?;
            for v in self.domains.touched.drain(..).flat_map(|way| self.domains.problem.ways[way].terminals) {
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
        let (domains, grid, ways) = (&mut self.domains, self.tables.grid, tour.ways);
        let ends = &domains.problem.terminals[v].ends;
        let mut given = Limits::default();
        for x in members(ways) {
            let domain = domains.at(ends[x]);
            (given.earliest[x], given.latest[x]) =
                (grid.tick(domain.earliest.scan.start), grid.tick(domain.latest.scan.start));
            given.before[x] =
                members(ways).filter(|&y| domains.orders.get(ends[y], ends[x]).is_lt()).map(|y| 1 << y).sum();
        }
        self.followed.push((v, tour.mark()));
        let limits = self.tables.passes.tighten(tour, ticks, &given);
        domains.work += std::mem::take(&mut self.tables.passes.work) + 4 * ends.len() as u64;
        let limits = limits.ok_or(Conflict::Terminal(v))?;
        for x in members(ways) {
            let (first, last) = (grid.time(limits.earliest[x]), grid.time(limits.latest[x] + 1));
            domains.narrow(owner(ends[x]), [first, f64::NEG_INFINITY], [last, f64::INFINITY])?;
        }
        for x in members(ways) {
            for y in members(limits.before[x] & !given.before[x]) {
                domains.order(ends[y], ends[x])?;
            }
        }
        Ok(())
    }
}

/// Applies the rules for worth and for pairs until neither has more to say.
fn settle(domains: &mut Domains<'_>, question: Question, ceilings: &Ceilings) -> Result<(), Conflict> {
    loop {
        domains.weigh(question.worth, ceilings)?;
        domains.propagate()?;
        if domains.loss.is_none() {
            return Ok(());
        }
    }
}
