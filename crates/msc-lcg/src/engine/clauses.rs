//! Learnt clauses, with two watched literals each.
//!
//! A clause can only force a literal once all but one are false, so it needs no attention while two are not. It watches
//! two such. When one turns false, the watch moves to another; if there is none, the remaining literal is set, or is
//! false too, which is a conflict. Backtracking makes no literal false, so it leaves the watches alone.
//!
//! A watch waits on the variable whose rise would make its literal false, and carries the bound at which that happens,
//! so most rises pass it by without touching the clause.

use super::layout::Layout;
use super::literal::{Lit, Var};
use super::trail::{Reason, Trail};
use crate::certificate::Lemma;

#[derive(Clone)]
pub(super) struct Clauses {
    /// Each clause is a header, with its length and its index in `records`, then its literals, watched ones first.
    arena: Vec<Lit>,
    records: Vec<Record>,
    /// Beside the records, if there is a certificate: each clause as it has it.
    lemmas: Vec<Lemma>,
    watches: Vec<Vec<Watch>>,
    /// Per variable: whether it may have watches. Most arcs have none, and this table stays in the cache.
    watched: Vec<bool>,
    increment: f32,
    /// Watches looked at, for the work count.
    pub(super) visits: u64,
}

#[derive(Clone, Copy)]
struct Record {
    place: u32,
    activity: f32,
    levels: u32,
}

#[derive(Clone, Copy)]
struct Watch {
    threshold: i32,
    place: u32,
    /// Another literal of the clause. While it is true there is nothing to do.
    blocker: Lit,
}

impl Clauses {
    pub(super) fn new(layout: &Layout) -> Self {
        Self {
            arena: Vec::new(),
            records: Vec::new(),
            lemmas: Vec::new(),
            watches: vec![Vec::new(); layout.var_count()],
            watched: vec![false; layout.var_count()],
            increment: 1.0,
            visits: 0,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.records.len()
    }

    #[inline]
    pub(super) fn literals(&self, place: u32) -> &[Lit] {
        &self.arena[place as usize + 1..][..self.arena[place as usize].var as usize]
    }

    #[inline]
    pub(super) fn lemma(&self, place: u32) -> Option<&Lemma> {
        self.lemmas.get(self.arena[place as usize].bound as usize)
    }

    /// Stores a clause of two or more literals that spans `levels` decision levels, and watches its first two.
    pub(super) fn add(&mut self, literals: &[Lit], levels: u32, lemma: Option<Lemma>) -> u32 {
        self.lemmas.extend(lemma);
        let place = self.arena.len() as u32;
        self.arena.push(Lit::new(literals.len() as u32, self.records.len() as i32));
        self.arena.extend_from_slice(literals);
        literals.iter().for_each(|lit| self.watched[lit.var as usize ^ 1] = true);
        self.records.push(Record { place, activity: self.increment, levels });
        for (watched, blocker) in [(!literals[0], literals[1]), (!literals[1], literals[0])] {
            self.watches[watched.var as usize].push(Watch { threshold: watched.bound, place, blocker });
        }
        place
    }

    pub(super) fn bump(&mut self, place: u32) {
        self.records[self.arena[place as usize].bound as usize].activity += self.increment;
    }

    pub(super) fn decay(&mut self) {
        self.increment *= 1.001;
        if self.increment > 1e20 {
            self.records.iter_mut().for_each(|record| record.activity *= 1e-20);
            self.increment *= 1e-20;
        }
    }

    /// Visits the clauses in which the rise of `var` made a watched literal false. A clause that is all false is the
    /// error.
    #[inline(always)]
    pub(super) fn propagate(&mut self, layout: &Layout, trail: &mut Trail, var: Var) -> Result<(), u32> {
        if !self.watched[var as usize] {
            return Ok(());
        }
        let bound = trail.bound(var);
        let mut watches = std::mem::take(&mut self.watches[var as usize]);
        self.visits += watches.len() as u64;
        let mut result = Ok(());
        let mut i = 0;
        while let Some(watch) = watches.get_mut(i) {
            i += 1;
            if (watch.threshold > bound) | trail.is_true(watch.blocker) {
                continue;
            }
            let place = watch.place;
            let length = self.arena[place as usize].var as usize;
            let [first, second, rest @ ..] = &mut self.arena[place as usize + 1..][..length] else { continue };
            if first.var == var ^ 1 {
                std::mem::swap(first, second);
            }
            watch.blocker = *first;
            if trail.is_true(*first) {
                continue;
            }
            if let Some(other) = rest.iter_mut().find(|lit| !trail.is_false(**lit)) {
                if trail.is_true(*other) {
                    watch.blocker = *other;
                    continue;
                }
                std::mem::swap(second, other);
                let watched = !*second;
                self.watches[watched.var as usize].push(Watch { threshold: watched.bound, place, blocker: *first });
                i -= 1;
                watches.swap_remove(i);
            } else if trail.is_false(*first) {
                result = Err(place);
                break;
            } else {
                trail.set(layout, *first, Reason::Clause(place));
            }
        }
        self.watches[var as usize] = watches;
        result
    }

    /// Keeps the `count` most useful clauses, less what the root has settled. The trail must be at a propagated root.
    pub(super) fn keep(&mut self, count: usize, trail: &Trail) {
        let mut records = std::mem::take(&mut self.records);
        for record in &records {
            for i in 1..=2 {
                self.watches[self.arena[record.place as usize + i].var as usize ^ 1].clear();
            }
        }
        self.watched.fill(false);
        // A clause that spans few decision levels is worth far more than one that is merely in use.
        let worth = |record: &Record| record.activity / (record.levels as f32).powi(4);
        records.sort_unstable_by(|a, b| worth(b).total_cmp(&worth(a)));
        let (arena, lemmas) = (std::mem::take(&mut self.arena), std::mem::take(&mut self.lemmas));
        let mut open = Vec::new();
        for record in records.iter().take(count) {
            let literals = &arena[record.place as usize + 1..][..arena[record.place as usize].var as usize];
            open.clear();
            open.extend(literals.iter().filter(|&&lit| !trail.is_false(lit)));
            if open.len() >= 2 && !open.iter().any(|&lit| trail.is_true(lit)) {
                self.add(&open, record.levels, lemmas.get(arena[record.place as usize].bound as usize).cloned());
                self.records.last_mut().expect("just added").activity = record.activity;
            }
        }
    }
}
