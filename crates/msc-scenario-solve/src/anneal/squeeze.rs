//! Lowers the makespan, and keeps the worth.
//!
//! The scans must stop by a *cap* a little below the best makespan, and those beyond it wait. Once the worth is back,
//! the plan is packed towards the start and the cap comes down again. A request whose window opens late is thus forced
//! into an earlier one, which no gradual move would do.
//!
//! Room for the last scans has to be gathered from all that they could trade places with: the plan's
//! [tail](Stretches::tail), which is often all of it. So every thread has that, and goes on from the best that any has found.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rand::SeedableRng;
use rand::rngs::SmallRng;
use rayon::prelude::*;

use super::chain::{Chain, Mark};
use super::climate::Climate;
use super::outbox::Outbox;
use super::tuning::*;
use super::{Job, SAME_WORTH};
use crate::problem::{BOUND_MARGIN, Draft, Excerpt, Stretches};

/// What all threads share.
struct Race<'a> {
    job: Job<'a>,
    /// The plan of the whole problem, and the part of it that is changed.
    whole: &'a Draft,
    tail: &'a Excerpt<'a>,
    /// The tail's first possible start.
    opens: f64,
    lead: Mutex<Lead<'a>>,
}

/// The best plan of the tail.
struct Lead<'a> {
    draft: Draft,
    mark: Mark,
    outbox: Outbox<'a>,
}

/// One thread's mark to beat, how far the cap is below it as a share of the tail, and the sweeps since the last success.
struct Squeeze {
    mark: Mark,
    stride: f64,
    sweeps: u64,
}

/// Works from the best plan to the end of the stint, and offers what it finds.
pub(super) fn squeeze(job: Job<'_>, climate: Climate, threads: usize, rng: &mut SmallRng) {
    let whole = &job.problem.draft_of(&job.search.best_plan());
    let tail = &Stretches::tail(job.problem, whole, rng);
    let Some(opens) = tail.problem.spans.iter().map(|span| span.first).reduce(f64::min) else { return };
    let draft = tail.own(whole);
    let lead = Mutex::new(Lead { mark: mark(tail, &draft), draft, outbox: job.outbox() });
    let race = Race { job, whole, tail, opens, lead };
    let rngs: Vec<_> = (0..threads).map(|_| SmallRng::from_rng(rng)).collect();
    rngs.into_par_iter().with_max_len(1).for_each(|rng| race.run(&mut Chain::new(&tail.problem, climate, rng)));
    race.lead().outbox.flush();
}

impl<'a> Race<'a> {
    fn lead(&self) -> MutexGuard<'_, Lead<'a>> {
        self.lead.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn run(&self, chain: &mut Chain<'_>) {
        let mark = Mark { worth: f64::NEG_INFINITY, value: f64::INFINITY };
        let (mut own, mut work) = (Squeeze { mark, stride: MAX_STRIDE, sweeps: 0 }, 0);
        // With no scan left to move, there is nothing to beat.
        while let Some(progress) = self.job.stint.spend(work).filter(|_| own.mark.value > 0.0) {
            let nearly = Mark { value: own.mark.value - BOUND_MARGIN, ..own.mark };
            let ahead = Some(self.lead()).filter(|lead| lead.mark.beats(nearly)).map(|lead| lead.draft.clone());
            ahead.inspect(|draft| self.go_on_from(draft, chain, &mut own));
            if chain.begins_sweep() {
                chain.take_stock();
                own.sweeps += 1;
                if own.sweeps.is_multiple_of(SLOW) {
                    own.stride = (own.stride / 2.0).max(SMALL_STRIDE * (SLOW as f64 / own.sweeps as f64).sqrt());
                    chain.board().cap = chain.board().cap.max(self.cap(&own));
                }
            }
            work = chain.visit(progress, |chain| {
                if chain.board().worth >= own.mark.worth - SAME_WORTH && own.mark.value > 0.0 {
                    self.succeed(chain, &mut own);
                }
            });
        }
    }

    #[cold]
    fn succeed(&self, chain: &mut Chain<'_>, own: &mut Squeeze) {
        if own.sweeps < QUICK {
            own.stride = MAX_STRIDE.min(2.0 * own.stride);
        }
        chain.board().remember();
        let packed = self.tail.problem.packed(chain.board().remembered());
        self.go_on_from(&packed, chain, own);
        let mut lead = self.lead();
        if own.mark.beats(lead.mark) {
            let mut whole = self.whole.clone();
            self.tail.patch(&packed).apply(&mut whole);
            (lead.draft, lead.mark) = (packed, own.mark);
            lead.outbox.put(whole);
        }
    }

    /// Loads a plan under a cap that it breaks.
    fn go_on_from(&self, draft: &Draft, chain: &mut Chain<'_>, own: &mut Squeeze) {
        (own.mark, own.sweeps) = (mark(self.tail, draft), 0);
        chain.load(draft, self.cap(own));
    }

    fn cap(&self, own: &Squeeze) -> f64 {
        let floor = self.job.search.lower_bound() + 2.0 * BOUND_MARGIN;
        (own.mark.value - own.stride * (own.mark.value - self.opens)).max(floor).min(own.mark.value - BOUND_MARGIN)
    }
}

fn mark(tail: &Excerpt<'_>, draft: &Draft) -> Mark {
    Mark { worth: tail.problem.worth_of(draft), value: draft.makespan() }
}
