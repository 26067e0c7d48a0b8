//! One thread's allowance of time and moves, and how much of it is gone.

use std::time::{Duration, Instant};

use msc_model::Search;

/// An allowance that ends with its time, its moves or the search, whichever comes first.
#[derive(Clone)]
pub(super) struct Budget<'a> {
    pub(super) search: &'a Search<'a>,
    began: Instant,
    time: Option<Duration>,
    moves: u64,
    spent: u64,
}

impl<'a> Budget<'a> {
    pub(super) fn new(search: &'a Search<'a>, time: Option<Duration>, moves: u64) -> Self {
        Self { search, began: Instant::now(), time, moves, spent: 0 }
    }

    /// Runs `job` on a share of what is left.
    pub(super) fn with_share<T>(&mut self, share: f64, job: impl FnOnce(&mut Self) -> T) -> T {
        let time = self.time.map(|time| scaled(time.saturating_sub(self.began.elapsed()), share));
        let left = self.moves - self.spent;
        let mut part = Self::new(self.search, time, left.min((left as f64 * share).ceil() as u64));
        let result = job(&mut part);
        self.spent += part.spent;
        result
    }

    /// Counts as many of these moves as are left, and returns that number.
    pub(super) fn take(&mut self, moves: usize) -> usize {
        let moves = (moves as u64).min(self.moves - self.spent);
        self.spent += moves;
        self.search.spend(moves);
        moves as usize
    }

    /// About how many moves are left, if each takes this long.
    pub(super) fn moves_left(&self, each: Duration) -> u64 {
        let by_time = self.time.map(|time| time.saturating_sub(self.began.elapsed()).div_duration_f64(each) as u64);
        (self.moves - self.spent).min(by_time.unwrap_or(u64::MAX))
    }

    /// The share that is gone, or `None` once it is over.
    pub(super) fn progress(&self) -> Option<f32> {
        let by_time = self.time.map_or(0.0, |time| self.began.elapsed().div_duration_f64(time));
        let going = by_time < 1.0 && self.spent < self.moves && !self.search.should_stop();
        going.then(|| by_time.max(self.spent as f64 / self.moves as f64) as f32)
    }
}

/// A share of a duration, without the panic of `mul_f64` near the largest one.
pub(super) fn scaled(time: Duration, share: f64) -> Duration {
    Duration::try_from_secs_f64(time.as_secs_f64() * share).unwrap_or(time)
}
