//! What the tree search is asked, and what its answers mean.
//!
//! Two questions make a proof: can more be earned, and can as much be earned in less time? The first is asked of each
//! small [cluster](Problem::clusters) alone, and of the whole problem with the clusters' answers as ceilings. The
//! second is approached from below, on a [`ladder`] of rising caps.
//!
//! A plan that the tree finds for a cluster may not fit with the others, and any may be short of valid by rounding. The
//! questions go on from its worth and makespan all the same, so that it is not found again.

mod ladder;
mod part;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use msc_scenario::{Objective, Plan, Search, WORTH_GAP};

use crate::problem::{BOUND_MARGIN, Problem};
use crate::stint::Stint;
use crate::tree::{Answer, Ceilings, Inquiry, Question, Tree};
use ladder::{IMPROVEMENT, Ladder};
use part::Part;

/// The tree's steps between two looks at the clock and the best plan: a few milliseconds.
const SLICE: u64 = 400_000;
/// How many steps of the tree make one unit of work.
const STEPS_PER_WORK: u64 = 5;
/// Offering a plan takes about as long as this many steps for each request.
const OFFER_STEPS: u64 = 100;
/// No tree is made for more pairs of ways that share a terminal.
const MAX_PAIRS: usize = 200_000;
/// A cluster of more requests is only searched as part of the whole.
const MAX_CLUSTER: usize = 40;
/// To within how much the worth is proved: inside the gap of `optimal`.
const TOLERANCE: f64 = 0.8 * WORTH_GAP;

/// What all threads share.
pub(crate) struct Proof<'a> {
    /// The small clusters, the smallest first, if there is more than one cluster.
    clusters: Vec<Part<'a>>,
    /// The requests in no such cluster, and the most that they earn.
    rest: (Vec<usize>, f64),
    whole: Option<Part<'a>>,
    shorter: Inquiry,
    /// With the last plan that the tree has found for a rung: its worth and makespan.
    ladder: Mutex<(Ladder, [f64; 2])>,
}

/// One thread's part of the proof.
pub(crate) struct Prover<'a> {
    problem: &'a Problem<'a>,
    search: &'a Search<'a>,
    proof: &'a Proof<'a>,
    /// A tree for each question, since each has its own hard core. The first is for the cluster of this number.
    cluster: Option<(usize, Tree<'a>)>,
    whole: Option<[Tree<'a>; 2]>,
    /// The best plan when the parts were last compared with it.
    compared: Arc<Plan>,
}

impl<'a> Proof<'a> {
    pub(crate) fn new(problem: &Problem<'a>) -> Self {
        let all = problem.requests.len();
        let is_small = |requests: &Vec<usize>| {
            let ways: usize = requests.iter().map(|&request| problem.requests[request].ways.len()).sum();
            (2..=MAX_CLUSTER.min(all.saturating_sub(1))).contains(&requests.len()) && ways * ways <= MAX_PAIRS
        };
        let (mut small, others): (Vec<_>, Vec<_>) = problem.clusters().into_iter().partition(is_small);
        small.sort_by_key(Vec::len);
        let (tolerance, rest) = (TOLERANCE / small.len() as f64, others.concat());
        let most = rest.iter().map(|&request| problem.requests[request].most).sum();
        Self {
            clusters: small.into_iter().map(|requests| Part::new(problem, requests, tolerance)).collect(),
            rest: (rest, most),
            whole: (problem.pairs() <= MAX_PAIRS).then(|| Part::new(problem, (0..all).collect(), TOLERANCE)),
            shorter: Inquiry::default(),
            ladder: Mutex::new((Ladder::default(), [f64::NEG_INFINITY; 2])),
        }
    }

    /// Whether the worth is likely to be proved in the end.
    pub(crate) fn is_within_reach(&self) -> bool {
        self.whole.is_some() && self.rest.0.len() <= MAX_CLUSTER
    }

    fn ceilings(&self) -> Ceilings {
        let clusters = self.clusters.iter().map(|part| (part.requests.clone(), part.known().ceiling));
        Ceilings(clusters.chain([self.rest.clone()]).collect())
    }

    fn ladder(&self) -> MutexGuard<'_, (Ladder, [f64; 2])> {
        self.ladder.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<'a> Prover<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>, search: &'a Search<'a>, proof: &'a Proof<'a>) -> Self {
        let whole = proof.whole.as_ref().map(|whole| [(); 2].map(|()| Tree::new(&whole.relaxed)));
        Self { problem, search, proof, cluster: None, whole, compared: Arc::default() }
    }

    /// Works on the open questions in turn, until the stint ends or none is left.
    pub(crate) fn work(&mut self, stint: Stint<'_>) {
        let mut steps = 0;
        while stint.spend(steps / STEPS_PER_WORK).is_some() {
            let more = if self.search.worth_is_proved() { None } else { self.ask_for_more() };
            let Some(spent) = more.into_iter().chain(self.ask_for_shorter()).reduce(|a, b| a + b) else { break };
            if spent == 0 {
                // Other threads hold all the paths.
                std::thread::yield_now();
            }
            steps = spent;
        }
        let trees = self.whole.iter_mut().flatten().chain(self.cluster.iter_mut().map(|cluster| &mut cluster.1));
        self.search.count("conflicts", trees.map(Tree::take_conflicts).sum());
    }

    /// A slice for the first open clusters, and one for the whole. Returns the steps, or `None` if nothing is open.
    fn ask_for_more(&mut self) -> Option<u64> {
        let (problem, search, proof) = (self.problem, self.search, self.proof);
        let best = search.best_plan();
        if !Arc::ptr_eq(&best, &self.compared) {
            let draft = problem.draft_of(&best);
            proof.clusters.iter().chain(&proof.whole).for_each(|part| part.compare(problem, &draft));
            self.compared = best;
        }
        let mut spent = None;
        for (index, part) in proof.clusters.iter().enumerate().filter(|(_, part)| part.question().is_some()) {
            self.cluster.take_if(|cluster| cluster.0 != index);
            let (_, tree) = self.cluster.get_or_insert_with(|| (index, Tree::new(&part.relaxed)));
            let (steps, found) = part.work(tree, &Ceilings::none(&part.relaxed), SLICE);
            *spent.get_or_insert(0) +=
                steps + found.as_ref().map_or(0, |_| OFFER_STEPS * problem.requests.len() as u64);
            found.inspect(|found| part.offer(problem, search, found));
            if spent >= Some(SLICE) || part.question().is_some() {
                break;
            }
        }
        let ceilings = proof.ceilings();
        let mut most = ceilings.0.iter().map(|cluster| cluster.1).sum::<f64>();
        if let Some((whole, [tree, _])) = proof.whole.as_ref().zip(self.whole.as_mut()) {
            if whole.question().is_some() {
                let (steps, found) = whole.work(tree, &ceilings, SLICE);
                *spent.get_or_insert(0) += steps;
                found.inspect(|found| whole.offer(problem, search, found));
            }
            most = most.min(whole.known().ceiling);
        }
        search.limit_worth(problem.idle_worth + most, "tree");
        spent
    }

    /// A slice for the ladder. Returns the steps, or `None` if there is no rung to climb.
    fn ask_for_shorter(&mut self) -> Option<u64> {
        let (problem, search, proof) = (self.problem, self.search, self.proof);
        let (whole, [_, tree]) =
            proof.whole.as_ref().zip(self.whole.as_mut()).filter(|_| search.objective() == Objective::Makespan)?;
        let (best, bound, [found_worth, found_makespan]) = (search.worth(), search.lower_bound(), proof.ladder().1);
        let worth = best - problem.idle_worth - Search::WORTH_TIE;
        let makespan = search.value().min(if found_worth >= worth { found_makespan } else { f64::INFINITY });
        let top = Some(Question { worth, cap: makespan - IMPROVEMENT }).filter(|top| top.cap - BOUND_MARGIN > bound)?;
        let question = proof.ladder().0.rung(bound, top);
        let (answer, spent) = tree.ask(&proof.shorter, question, &proof.ceilings(), SLICE);
        proof.ladder().0.steps += spent;
        match answer {
            Answer::Yes(found) => {
                whole.offer(problem, search, &found);
                proof.ladder().1 = [whole.relaxed.worth_of(&found) + Search::WORTH_TIE, found.makespan()];
            }
            Answer::No => search.raise_value_bound(question.cap - BOUND_MARGIN, best, "tree"),
            Answer::Open => {}
        }
        Some(spent)
    }
}
