//! A real number in the order encoding: one literal "at least x" for each of some marks x.

use varisat::Lit;

use crate::cnf::{Cnf, always};

/// Marks closer than this are one mark.
const SAME: f64 = 1e-9;

/// Marks in increasing order, each implying the one before. The first always holds.
#[derive(Clone)]
pub(crate) struct Clock {
    marks: Vec<(f64, Lit)>,
}

impl Clock {
    /// Marks from `least` to at most `most`, a step apart, signed so that varisat tries the reading `present` first.
    pub(crate) fn new(cnf: &mut Cnf, least: f64, most: f64, step: f64, present: f64) -> Self {
        let mut marks = vec![(least, always())];
        for x in (1..).map(|k| least + f64::from(k) * step).take_while(|&x| x <= most) {
            let lit = cnf.literal(present >= x);
            cnf.forbid([lit, !marks[marks.len() - 1].1]);
            marks.push((x, lit));
        }
        Self { marks }
    }

    pub(crate) fn marks(&self) -> &[(f64, Lit)] {
        &self.marks
    }

    /// The last mark at or below `x`, or else the first mark. It holds whenever the reading is at least `x`.
    pub(crate) fn rounded_down(&self, x: f64) -> (f64, Lit) {
        self.marks[self.count_up_to(x).saturating_sub(1)]
    }

    /// The first mark above `x`, if there is one.
    pub(crate) fn above(&self, x: f64) -> Option<Lit> {
        self.marks.get(self.count_up_to(x)).map(|&(_, lit)| lit)
    }

    /// The mark at `x`, which is added if it is missing. `x` must not be below the first mark.
    pub(crate) fn mark(&mut self, cnf: &mut Cnf, x: f64) -> Lit {
        let (below, weaker) = self.rounded_down(x);
        if x - below <= 2.0 * SAME {
            return weaker;
        }
        let lit = cnf.literal(false);
        cnf.forbid([lit, !weaker]);
        if let Some(stronger) = self.above(x) {
            cnf.forbid([stronger, !lit]);
        }
        self.marks.insert(self.count_up_to(x), (x, lit));
        lit
    }

    /// Adds that, if `guard` holds, `other` is at least `gap` above this clock, rounded down, and at most `most`.
    pub(crate) fn push(&self, cnf: &mut Cnf, guard: Lit, gap: f64, other: &Self, most: f64) {
        let mut reached = 0;
        for &(x, lit) in &self.marks {
            if x + gap > most + SAME {
                return cnf.forbid([guard, lit]);
            }
            let further = other.marks[reached + 1..].iter().take_while(|mark| mark.0 <= x + gap + SAME).count();
            if further > 0 {
                reached += further;
                cnf.forbid([guard, lit, !other.marks[reached].1]);
            }
        }
    }

    /// Adds that, if `guard` holds, the reading is at most `most`, unless the earlier limit `was` has said as much.
    pub(crate) fn limit(&self, cnf: &mut Cnf, guard: Lit, most: f64, was: f64) {
        if let Some(lit) = self.above(most).filter(|&lit| Some(lit) != self.above(was)) {
            cnf.forbid([guard, lit]);
        }
    }

    fn count_up_to(&self, x: f64) -> usize {
        self.marks.partition_point(|mark| mark.0 <= x + SAME)
    }
}
