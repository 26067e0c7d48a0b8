//! The three moves. Each leaves a valid timetable, and is kept by the Metropolis rule on the priced turning.
//!
//! - A scan *relocates* to another place in the order, and pushes its new neighbours along.
//! - A scan *drifts* within its slack. That spreads the slack out, which keeps the pushes short.
//! - A waiting link is *admitted*, if need be in exchange for a scan or two that are in its way.
//!
//! Each link has a penalty for being left out, which grows while it waits and fades with time. So a link that is hard to
//! place soon outweighs the turning that it adds, and ejects links that are easier to place elsewhere.

use msc_scenario::Timetable;
use rand::RngExt;
use rand::rngs::SmallRng;

use super::board::Board;
use super::places::{Gaps, Place};
use super::push::Pusher;
use crate::problem::Problem;

/// The places that a scan is offered in one relocation, and the share of relocations that stay nearby.
const OFFERS: usize = 8;
const NEARBY_SHARE: f64 = 0.3;
/// The waiting links that are tried for each link that is visited.
const ADMISSIONS: usize = 2;
/// The most scans in a push. Short ones pay best, but a full node's slack can only be gathered along its whole chain.
const SHORT_REACH: usize = 10;
const LONG_REACH: usize = 200;
const LONG_SHARE: f64 = 0.1;
/// What a penalty gains with each try, in units of the heat, and the share that it loses in a sweep over all links.
const PENALTY_GAIN: f64 = 0.01;
const PENALTY_LOSS: f64 = 0.005;
/// Ejecting two scans for one link stirs a nearly complete timetable, but only empties a crowded one. So with more than
/// this many links waiting, it becomes rare. It also costs so many units of the heat.
const FEW_WAITING: f64 = 4.0;
const SECOND_EJECTION: f64 = 2.0;
/// Slack below this, in typical steps, is not worth a drift. A push leaves half as much.
const LEAST_SLACK: f64 = 0.003;

pub(super) struct Mover<'a> {
    pub(super) board: Board<'a>,
    pub(super) pusher: Pusher,
    pub(super) rng: SmallRng,
    /// The problem's typical step.
    pub(super) step: f64,
    /// What a radian of turning costs at each node, and the temperature in the same unit.
    pub(super) prices: Vec<f64>,
    pub(super) heat: f64,
    /// The usable links that are not scanned.
    pub(super) waiting: Vec<usize>,
    penalties: Vec<f64>,
}

impl<'a> Mover<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, timetable: &Timetable, rng: SmallRng) -> Self {
        let (board, step) = (Board::new(problem, timetable, problem.horizon), problem.typical_step());
        let pusher = Pusher::new(problem.links.len(), step * LEAST_SLACK / 2.0);
        let (prices, penalties) = (vec![1.0; problem.nodes.len()], vec![0.0; problem.links.len()]);
        Self { waiting: board.unscanned(), board, pusher, rng, step, prices, heat: 0.0, penalties }
    }

    /// Goes on from another timetable. Its scans beyond the cap wait.
    pub(super) fn load(&mut self, timetable: &Timetable, cap: f64) {
        let work = self.board.work;
        self.board = Board::new(self.board.problem, timetable, cap);
        // Packing and offering a timetable, which come with each load, take longer than the load itself.
        self.board.work = 4 * self.board.work + work;
        self.waiting = self.board.unscanned();
    }

    /// Moves a link, and tries to admit some others.
    pub(super) fn visit(&mut self, link: usize) {
        self.pusher.reach = if self.rng.random_bool(LONG_SHARE) { LONG_REACH } else { SHORT_REACH };
        if let Some(start) = self.board.start(link) {
            self.relocate(link, start);
            self.drift(link);
        }
        for _ in 0..ADMISSIONS {
            if !self.waiting.is_empty() {
                let slot = self.rng.random_range(0..self.waiting.len());
                self.admit(slot);
            }
        }
    }

    /// Lets the penalties fade, once in each sweep.
    pub(super) fn forget(&mut self) {
        self.penalties.iter_mut().for_each(|penalty| *penalty *= 1.0 - PENALTY_LOSS);
    }

    fn relocate(&mut self, link: usize, start: f64) {
        let was = [0, 1].map(|side| self.board.ends[2 * link + side].previous);
        self.board.remove(link);
        let (noise, nearby) = (self.noise(), self.rng.random_bool(NEARBY_SHARE));
        let allowance = noise - self.cost();
        for _ in 0..OFFERS {
            let time = if nearby { Some(self.nearby_time(link)) } else { self.any_time(link) };
            let Some(place) = time.and_then(|time| self.place(link, time, allowance)) else { continue };
            if place.previous == was && (place.span.first..=place.span.last).contains(&start) {
                continue;
            }
            let gaps = self.gaps(link, &place);
            let Some(start) = self.fit(link, &place, &gaps) else { continue };
            if self.put(link, &place, start) && self.cost() <= noise {
                return self.board.commit();
            }
            break;
        }
        self.board.undo();
    }

    fn drift(&mut self, link: usize) {
        let ends = [2 * link as u32, 2 * link as u32 + 1];
        let slacks = |board: &Board<'_>| {
            let nexts = ends.map(|end| board.ends[end as usize].next);
            [ends, nexts].map(|[a, b]| board.slack_before(a).min(board.slack_before(b)))
        };
        let ([before, after], end) = (slacks(&self.board), &self.board.ends[2 * link]);
        let first = end.span.first.max(end.first.time - before);
        let last = self.last_start(link, end.span).min(end.first.time + after);
        if last - first <= LEAST_SLACK * self.step {
            return;
        }
        self.board.retime(link, first + (last - first) * self.rng.random::<f64>());
        if slacks(&self.board).iter().all(|&slack| slack >= 0.0) && self.cost() <= self.noise() {
            self.board.commit();
        } else {
            self.board.undo();
        }
    }

    fn admit(&mut self, slot: usize) {
        let link = self.waiting[slot];
        self.penalties[link] += PENALTY_GAIN * self.heat;
        let Some(time) = self.any_time(link) else { return };
        let bold = self.rng.random::<f64>() < (FEW_WAITING / self.waiting.len() as f64).powi(2);
        let (mut ejected, mut allowance) = ([None; 2], self.penalties[link] + self.noise());
        for count in 0.. {
            // A link that needs no ejection comes in whatever it costs.
            let allowed = if count == 0 { f64::INFINITY } else { allowance - self.cost() };
            let Some(place) = self.place(link, time, allowed) else { break };
            let gaps = self.gaps(link, &place);
            if let Some(start) = self.fit(link, &place, &gaps) {
                if !self.put(link, &place, start) {
                    break;
                }
                self.waiting.swap_remove(slot);
                self.waiting.extend(ejected.into_iter().flatten());
                return self.board.commit();
            }
            let Some(victim) = self.most_in_the_way(&place, &gaps).filter(|_| count <= usize::from(bold)) else {
                break;
            };
            allowance -= self.penalties[victim] + count as f64 * SECOND_EJECTION * self.heat;
            self.board.remove(victim);
            ejected[count] = Some(victim);
        }
        self.board.undo();
    }

    /// The neighbour that reaches furthest over the place's time, unless that is an initial heading.
    fn most_in_the_way(&self, place: &Place, gaps: &Gaps) -> Option<usize> {
        let (a, b) = (usize::from(gaps.after[1] > gaps.after[0]), usize::from(gaps.before[1] < gaps.before[0]));
        let earlier = gaps.after[a] - place.time > place.time - gaps.before[b];
        let end = if earlier { place.previous[a] } else { self.board.ends[place.previous[b] as usize].next };
        self.board.is_link(end).then_some(end as usize / 2)
    }

    /// How much worse a move may make things.
    fn noise(&mut self) -> f64 {
        -self.heat * f64::from((1.0 - self.rng.random::<f32>()).ln())
    }

    /// What the open transaction has added to the priced turning.
    fn cost(&self) -> f64 {
        self.board.changes().map(|(node, change)| self.prices[node] * change).sum()
    }
}
