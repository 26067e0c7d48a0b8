//! What two ways at a terminal imply for each other.
//!
//! Only for a settled way is an earlier start never worse for what follows, so only settled ways bound others. One rule
//! does all the work, for two ways `x` and `y`. If `x` at its earliest cannot come before `y` at its latest, or a
//! decision has ruled that out, then `y` comes first. So a settled `y` delays the earliest start of `x`, and a settled
//! `x` advances the latest stop of `y`. An edge that is pushed out of its span moves to the next one and is tested
//! again, since there the order may be possible.
//!
//! Every turn is taken as a little shorter than it is, by more than the error of the angles. So no valid plan is ever
//! cut off, even one that has no slack at all.

use std::cmp::Ordering;

use super::domains::{Conflict, Domain, Domains, EARLIEST, Edge, LATEST};
use crate::drive::{Drive, Pose};
use crate::problem::ends::{self, owner, side};
use crate::turns::Aim;

/// The seconds that a turn lacks, or zero. Pushes aim at a lack of one grace, and it counts from two.
#[inline]
pub(super) fn lack(drive: &Drive, from: Pose, to: Pose) -> f64 {
    let lack = -drive.slack(from, to);
    if lack > 2.0 * drive.grace { lack } else { 0.0 }
}

/// What the turn lacks from the end `x` of one way at an edge to the end `y` of another.
#[inline]
pub(super) fn lack_between(drive: &Drive, (x, first): (usize, &Edge), (y, second): (usize, &Edge)) -> f64 {
    lack(drive, first.leaves[side(x)], second.begins[side(y)])
}

pub(super) fn aim(drive: &Drive) -> Aim {
    Aim { slack: -drive.grace, within: drive.grace / 2.0 }
}

impl Domains<'_> {
    /// Puts one end before another, if both ways are settled. Otherwise that has to wait.
    pub(super) fn order(&mut self, first: usize, second: usize) -> Result<(), Conflict> {
        match self.orders.get(first, second) {
            Ordering::Greater => Err(Conflict::Ways([owner(first), owner(second)])),
            Ordering::Equal if self.at(first).is_settled() && self.at(second).is_settled() => {
                self.orders.set(first, second);
                self.infer(&self.problem.terminal_at(first).drive, second, first)
            }
            _ => Ok(()),
        }
    }

    pub(super) fn propagate(&mut self) -> Result<(), Conflict> {
        while let Some((way, changed)) = self.next_change() {
            for x in ends::both(way) {
                let terminal = self.problem.terminal_at(x);
                let (drive, others) =
                    (&terminal.drive, if self.of[way].is_possible() { &terminal.ends[..] } else { &[] });
                self.work += others.len() as u64;
                for &y in others.iter().filter(|&&y| y != x) {
                    let (of_x, of_y) = (self.at(x), self.at(y));
                    match self.orders.get(x, y) {
                        Ordering::Less if changed & EARLIEST == 0 => {}
                        Ordering::Less if lack_between(drive, (x, &of_x.earliest), (y, &of_y.earliest)) > 0.0 => {
                            self.delay(y, x)?
                        }
                        Ordering::Greater if changed & LATEST == 0 => {}
                        Ordering::Greater if lack_between(drive, (y, &of_y.latest), (x, &of_x.latest)) > 0.0 => {
                            self.advance(y, x)?
                        }
                        Ordering::Equal => {
                            let both = if of_x.is_settled() && of_y.is_settled() { changed } else { EARLIEST | LATEST };
                            if both & EARLIEST != 0 {
                                self.infer(drive, x, y)?;
                            }
                            if both & LATEST != 0 {
                                self.infer(drive, y, x)?;
                            }
                        }
                        _ => {}
                    }
                }
            }
        }
        Ok(())
    }

    /// Delays a way until both ends can have turned from how they start out. False if they never can.
    pub(super) fn turn_from_outsets(&mut self, way: usize) -> bool {
        let too_early = |this: &Self, end: usize| {
            let (terminal, begins) = (this.problem.terminal_at(end), this.at(end).earliest.begins[side(end)]);
            (terminal.initial.time.is_finite() && lack(&terminal.drive, terminal.initial, begins) > 0.0)
                .then_some((end, terminal.initial))
        };
        while let Some((end, from)) = ends::both(way).into_iter().find_map(|end| too_early(self, end)) {
            if !self.turn_from(end, from, 0) {
                return false;
            }
        }
        true
    }

    /// The rule of the module header, for two ends at a terminal.
    #[inline]
    fn infer(&mut self, drive: &Drive, x: usize, y: usize) -> Result<(), Conflict> {
        let (of_x, of_y) = (self.at(x), self.at(y));
        let (delay, advance) = (of_y.is_settled() && of_x.is_possible(), of_x.is_settled() && of_y.is_possible());
        let order = self.orders.get(x, y);
        if !(delay || advance) || order.is_le() && lack_between(drive, (x, &of_x.earliest), (y, &of_y.latest)) == 0.0 {
            return Ok(());
        }
        let delays = delay && lack_between(drive, (y, &of_y.earliest), (x, &of_x.earliest)) > 0.0;
        let advances = advance && lack_between(drive, (y, &of_y.latest), (x, &of_x.latest)) > 0.0;
        match order {
            Ordering::Less => return Err(Conflict::Ways([owner(x), owner(y)])),
            Ordering::Equal if delay && advance => self.orders.set(y, x),
            _ => {}
        }
        if delays {
            self.delay(x, y)?;
        }
        if advances {
            self.advance(y, x)?;
        }
        Ok(())
    }

    /// Moves the earliest start of an end to after another one.
    fn delay(&mut self, end: usize, by: usize) -> Result<(), Conflict> {
        let (from, chain) = (self.at(by).earliest.leaves[side(by)], self.at(by).earliest.chain + 1);
        let left = chain <= self.of.len() && self.turn_from(end, from, chain) && self.turn_from_outsets(owner(end));
        if left { Ok(()) } else { self.skip(owner(end), owner(by)) }
    }

    /// Moves the latest stop of an end to before another one, or else to its previous span.
    fn advance(&mut self, end: usize, by: usize) -> Result<(), Conflict> {
        let (to, chain) = (self.at(by).latest.begins[side(by)], self.at(by).latest.chain + 1);
        let (problem, way, Domain { earliest, latest, .. }) = (self.problem, owner(end), self.at(end));
        let (span, aim) = (&problem.spans[latest.scan.span], aim(&problem.terminal_at(end).drive));
        let within = [span.stop_from.max(earliest.scan.stop).min(latest.scan.stop), latest.scan.stop];
        let until = match problem.latest(&problem.ways[way], side(end), to, within, aim) {
            Some(stop) if chain <= self.of.len() => Some([f64::INFINITY, stop]),
            _ => (latest.scan.span > earliest.scan.span)
                .then(|| [problem.spans[latest.scan.span - 1].last, f64::INFINITY]),
        };
        if until.is_some_and(|until| self.lower(way, until, chain)) { Ok(()) } else { self.skip(way, owner(by)) }
    }

    /// Delays an end until it can have turned from a pose, or else to its next span. False if it has none.
    fn turn_from(&mut self, end: usize, from: Pose, chain: usize) -> bool {
        let (problem, way, Domain { earliest, latest, .. }) = (self.problem, owner(end), self.at(end));
        let (span, aim) = (earliest.scan.span, aim(&problem.terminal_at(end).drive));
        let within = [earliest.scan.start, problem.spans[span].last.min(latest.scan.start).max(earliest.scan.start)];
        let start = problem.earliest(&problem.ways[way], side(end), from, within, aim);
        let start = start.or_else(|| (span < latest.scan.span).then(|| problem.spans[span + 1].first));
        start.is_some_and(|start| self.raise(way, [start, f64::NEG_INFINITY], chain))
    }
}
