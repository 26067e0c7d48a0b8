//! Finds the scan of a terminal at some time, in a chain that keeps changing.
//!
//! Each terminal's time is cut into buckets, about one for each scan that it can hold. A bucket remembers the answer to
//! the last question in it. That is only a hint: if its scan is still about there, a step or two along the chain gives
//! the answer, and otherwise an earlier bucket is tried. So no change of the plan has to update anything here.

use super::board::End;
use crate::problem::{Problem, ends};

pub(super) struct Hints {
    rows: Vec<Row>,
    /// An end, and its start when it was noted.
    buckets: Vec<(u32, f32)>,
}

struct Row {
    first: usize,
    count: usize,
    /// The seconds in a bucket, and their inverse.
    width: f64,
    density: f64,
}

impl Hints {
    pub(super) fn new(problem: &Problem<'_>) -> Self {
        let (mut rows, mut first) = (Vec::with_capacity(problem.terminals.len()), 0);
        for terminal in &problem.terminals {
            let ways = || terminal.ends.iter().map(|&end| &problem.ways[ends::owner(end)]);
            let shortest =
                ways().map(|way| way.shortest).fold(f64::INFINITY, f64::min) + terminal.drive.least_seconds(0.5);
            let requests = 1 + ways().zip(ways().skip(1)).filter(|(a, b)| a.request != b.request).count();
            let count = ((problem.horizon / shortest) as usize).clamp(1, 2 * requests - 1);
            let width = problem.horizon / count as f64;
            rows.push(Row { first, count, width, density: 1.0 / width });
            first += count;
        }
        Self { rows, buckets: vec![(0, f32::NAN); first] }
    }

    /// The last end of a terminal that starts by this time, or its opening mark.
    #[inline]
    pub(super) fn last_by(&mut self, ends: &[End], terminal: usize, opening: usize, time: f64) -> usize {
        let row = &self.rows[terminal];
        let buckets = &mut self.buckets[row.first..=row.first + ((time * row.density) as usize).min(row.count - 1)];
        let holds = |&&(index, start): &&(u32, f32)| {
            let end = &ends[index as usize];
            let stays = end.is_placed()
                && end.terminal as usize == terminal
                && (end.start - f64::from(start)).abs() <= row.width;
            stays || index as usize == opening
        };
        let mut found = buckets.iter().rev().find(holds).map_or(opening, |hint| hint.0 as usize);
        while ends[found].start > time {
            found = ends[found].previous as usize;
        }
        while ends[ends[found].next as usize].start <= time {
            found = ends[found].next as usize;
        }
        buckets[buckets.len() - 1] = (found as u32, ends[found].start as f32);
        found
    }
}
