//! The exact search: is there a plan that is worth so much and stops by this time?
//!
//! It splits on whether a way is scanned, on its span, and on the order of two ways at a terminal. The spans need
//! splits of their own: after a close pass, a later scan can leave a terminal better placed than an earlier one. The
//! problem must be [relaxed](Problem::relaxed_part).
//!
//! What is left of a search is a list of *paths*, each the decisions from the root to a subtree. A thread takes a path,
//! works below it for a while, and puts back the paths that it did not get to. So any thread can go on with any
//! [`Inquiry`], and the answer is no once the list is empty and no thread holds a path.

mod choice;
mod domains;
mod flow;
mod lengths;
mod orders;
mod pairs;
mod ramps;
mod state;
mod ticks;
mod tours;
mod worth;

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::problem::{Draft, Problem};
use choice::Chooser;
use domains::{Conflict, Decision};
use state::{Mark, State};
pub(crate) use worth::Ceilings;
use worth::WORTH_ROUNDING;

type Path = Vec<Decision>;

/// What a search assumes: the scans earn at least this much, and none stops after the cap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Question {
    pub(crate) worth: f64,
    pub(crate) cap: f64,
}

pub(crate) enum Answer {
    /// Its turns may be short by twice the grace of their drives.
    Yes(Draft),
    No,
    /// The work is spent, or other threads hold all the paths.
    Open,
}

/// The shared state of the search for one question. Asking another begins it anew, unless that is harder.
#[derive(Default)]
pub(crate) struct Inquiry(Mutex<Paths>);

#[derive(Default)]
struct Paths {
    question: Option<Question>,
    /// Counts the beginnings. Paths that were taken before the last one are not put back.
    attempt: u64,
    waiting: Vec<Path>,
    held: usize,
}

/// One thread's part of the search.
pub(crate) struct Tree<'a> {
    problem: &'a Problem<'a>,
    chooser: Chooser,
    /// The root of the last question, unless it is already refuted there.
    root: Option<(Question, Option<State<'a>>)>,
    /// Whether scans vary in length.
    flexible: bool,
    conflicts: u64,
}

impl<'a> Tree<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>) -> Self {
        let flexible = problem.ways.iter().any(|way| way.rate > 0.0);
        Self { problem, chooser: Chooser::new(problem), root: None, flexible, conflicts: 0 }
    }

    /// Works on a question for about this many steps, and says how many it took.
    pub(crate) fn ask(
        &mut self,
        inquiry: &Inquiry,
        question: Question,
        ceilings: &Ceilings,
        steps: u64,
    ) -> (Answer, u64) {
        let mut spent = 0;
        if self
            .root
            .as_ref()
            .is_none_or(|root| root.0 != question || root.1.as_ref().is_some_and(|it| it.ceilings != *ceilings))
        {
            let root = State::new(self.problem, question, ceilings, self.root.take().and_then(|old| old.1));
            spent = root.as_ref().map_or(self.problem.pairs() as u64, |root| root.domains.work);
            self.root = Some((question, root));
        }
        let Some((_, Some(state))) = &mut self.root else { return (Answer::No, spent) };
        let steps = spent + steps;
        while spent < steps
            && let Some((attempt, path)) = inquiry.take(question)
        {
            state.domains.work = 1;
            let (root, mut open) = (state.mark(), Vec::new());
            let found =
                explore(state, &mut self.chooser, self.flexible, &mut self.conflicts, path, steps - spent, &mut open);
            state.undo(root);
            spent += state.domains.work;
            inquiry.put_back(attempt, open);
            if let Some(plan) = found {
                return (Answer::Yes(plan), spent);
            }
        }
        (if inquiry.refutes(question) { Answer::No } else { Answer::Open }, spent)
    }

    /// The conflicts since the last call.
    pub(crate) fn take_conflicts(&mut self) -> u64 {
        std::mem::take(&mut self.conflicts)
    }
}

/// Searches depth first below a path until it has a plan or the work is spent. `open` gets all that is not refuted.
fn explore(
    state: &mut State<'_>,
    chooser: &mut Chooser,
    flexible: bool,
    conflicts: &mut u64,
    mut path: Path,
    work: u64,
    open: &mut Vec<Path>,
) -> Option<Draft> {
    // The splits whose other side is still to come: the state before each, and its place in the path.
    let mut splits: Vec<(Mark, usize)> = Vec::new();
    let mut result = path.iter().try_for_each(|&decision| state.decide(decision));
    let work = state.domains.work + work;
    let found = loop {
        if let Err(conflict) = result {
            chooser.learn(state.domains.problem, conflict);
            *conflicts += 1;
            let (mark, place) = splits.pop()?;
            state.undo(mark);
            path.truncate(place + 1);
            path[place] = path[place].opposite();
        } else if state.domains.work > work {
            break None;
        } else {
            match examine(state, chooser, flexible) {
                Finding::Split(decision) => {
                    splits.push((state.mark(), path.len()));
                    path.push(decision);
                }
                Finding::Implied(decision) => path.push(decision),
                Finding::Plan(draft) => break Some(draft),
                Finding::Refuted => {
                    result = Err(Conflict::Ways([path.last().map_or(0, Decision::way); 2]));
                    continue;
                }
            }
        }
        result = state.decide(path[path.len() - 1]);
    };
    open.extend(splits.iter().map(|&(_, place)| [&path[..place], &[path[place].opposite()]].concat()));
    open.push(path);
    found
}

enum Finding {
    Split(Decision),
    /// A decision whose opposite is already ruled out.
    Implied(Decision),
    Plan(Draft),
    Refuted,
}

fn examine(state: &mut State<'_>, chooser: &mut Chooser, flexible: bool) -> Finding {
    let (domains, asked) = (&mut state.domains, state.question.worth - WORTH_ROUNDING);
    let longest = flexible.then(|| domains.longest_scans().filter(|draft| domains.problem.worth_of(draft) >= asked));
    match longest {
        Some(None) => Finding::Refuted,
        Some(Some(draft)) => domains.split_on(&draft).map_or_else(|| domains.with_true_turns(draft), Finding::Split),
        None => chooser.choose(domains).map(Finding::Split).unwrap_or_else(|| {
            let earliest = |request| Some(domains.of[domains.favourite(request)?.0].earliest.scan);
            let draft = Draft((0..domains.problem.requests.len()).map(earliest).collect());
            domains.with_true_turns(draft)
        }),
    }
}

impl Inquiry {
    fn take(&self, question: Question) -> Option<(u64, Path)> {
        let mut paths = self.lock();
        // What is refuted for one question is refuted for a harder one.
        if paths.question.is_none_or(|old| old.worth > question.worth || old.cap < question.cap) {
            *paths = Paths { question: None, attempt: paths.attempt + 1, waiting: vec![Path::new()], held: 0 };
        }
        paths.question = Some(question);
        let path = paths.waiting.pop()?;
        paths.held += 1;
        Some((paths.attempt, path))
    }

    fn put_back(&self, attempt: u64, open: Vec<Path>) {
        let mut paths = self.lock();
        if paths.attempt == attempt {
            paths.waiting.extend(open);
            paths.held -= 1;
        }
    }

    fn refutes(&self, question: Question) -> bool {
        let paths = self.lock();
        paths.waiting.is_empty() && paths.held == 0 && paths.question == Some(question)
    }

    fn lock(&self) -> MutexGuard<'_, Paths> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
