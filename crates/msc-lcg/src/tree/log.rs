//! The tree search's share of a certificate.
//!
//! The checker wants a tree depth first, but the lanes and threads visit it in no useful order. So each thread sketches
//! its branches in memory, and now and then writes out every subtree that is finished, as a lemma that refutes the path
//! to it. The open nodes become the roots of the next sketch. Two lemmas for sibling paths give one for their parent,
//! until the empty path is refuted.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::margins::LANES;
use super::model::{ArcId, Model};
use crate::certificate::{Bytes, Lemma, State, StepKind, Subject};

/// A sketch is written out when it has this many nodes. The checker follows each open path anew for each sketch.
const MAX_NODES: usize = if cfg!(test) { 1 << 8 } else { 1 << 19 };

/// What the threads that search one root have written. Its clones are the same.
#[derive(Clone)]
pub(crate) struct Refutation(Arc<Mutex<Written>>);

struct Written {
    subject: Arc<Subject>,
    /// The first decision, if its reverse is not searched.
    symmetry: Option<u32>,
    /// The lowest cap that any node has been narrowed under, in degrees.
    cap: f64,
    state: Option<State>,
    /// The refuted paths whose siblings are not.
    refuted: HashMap<Vec<ArcId>, Lemma>,
}

/// One thread's branches since it last wrote.
pub(super) struct Sketch {
    refutation: Refutation,
    roots: Vec<(Vec<ArcId>, u32)>,
    /// Children come after their parent.
    nodes: Vec<Branch>,
    /// The node that each lane holds.
    pub(super) lanes: [u32; LANES],
}

#[derive(Clone, Copy)]
enum Branch {
    /// It is waiting, or another thread has it.
    Open,
    Failed,
    /// The first child has the arc, and the next node its reverse.
    Split {
        arc: ArcId,
        first: u32,
    },
}

impl Refutation {
    pub(crate) fn new(subject: &Arc<Subject>) -> Self {
        let subject = Arc::clone(subject);
        let written = Written { subject, symmetry: None, cap: f64::INFINITY, state: None, refuted: HashMap::new() };
        Self(Arc::new(Mutex::new(written)))
    }

    fn lock(&self) -> MutexGuard<'_, Written> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Written {
    /// Records that `steps` refute `path`, and all that follows with the paths that were refuted before.
    fn refute(&mut self, model: &Model, mut path: Vec<ArcId>, mut steps: Bytes) {
        let state = self.state.get_or_insert_with(|| self.subject.open(self.symmetry));
        state.lower_cap(self.subject.cap(self.cap));
        let mut _used = Vec::new();
        while let Some(last) = path.len().checked_sub(1) {
            let mut proof = Bytes::default();
            proof.number(path.len() as u64);
            path.iter().for_each(|&arc| _ = proof.number(model.number(arc).into()));
            proof.0.append(&mut steps.0);
            let lemma = state.lemma(&proof);
            path[last] ^= 1;
            let Some(sibling) = self.refuted.remove(&path) else {
                path[last] ^= 1;
                self.refuted.insert(path, lemma);
                return;
            };
            path.pop();
            steps.use_lemma(&lemma).use_lemma(&sibling);
            // The checker must hold both until these steps are written.
            _used = vec![lemma, sibling];
        }
        state.derive(&steps);
        self.subject.conclude(state);
    }
}

impl Sketch {
    pub(super) fn new(refutation: Refutation) -> Self {
        Self { refutation, roots: Vec::new(), nodes: Vec::new(), lanes: [0; LANES] }
    }

    /// Adds an open node at the end of this path, and returns its number.
    pub(super) fn add_root(&mut self, path: &[ArcId]) -> u32 {
        self.roots.push((path.to_vec(), self.nodes.len() as u32));
        self.nodes.push(Branch::Open);
        self.nodes.len() as u32 - 1
    }

    pub(super) fn fail(&mut self, node: u32) {
        self.nodes[node as usize] = Branch::Failed;
    }

    /// The lane goes on with this arc. Returns the node that has its reverse.
    pub(super) fn split(&mut self, lane: usize, arc: ArcId) -> u32 {
        let first = self.nodes.len() as u32;
        self.nodes[std::mem::replace(&mut self.lanes[lane], first) as usize] = Branch::Split { arc, first };
        self.nodes.extend([Branch::Open; 2]);
        first + 1
    }

    pub(super) fn break_symmetry(&self, model: &Model, arc: ArcId) {
        self.refutation.lock().symmetry = Some(model.number(arc));
    }

    pub(super) fn lower_cap(&self, degrees: f64) {
        let mut written = self.refutation.lock();
        written.cap = written.cap.min(degrees);
    }

    pub(super) fn is_full(&self) -> bool {
        self.nodes.len() >= MAX_NODES + 2 * self.roots.len()
    }

    /// Writes out the finished subtrees, and forgets all nodes.
    pub(super) fn write(&mut self, model: &Model) {
        let mut finished = vec![false; self.nodes.len()];
        for (index, &node) in self.nodes.iter().enumerate().rev() {
            finished[index] = match node {
                Branch::Open => false,
                Branch::Failed => true,
                Branch::Split { first, .. } => finished[first as usize] && finished[first as usize + 1],
            };
        }
        while let Some((path, node)) = self.roots.pop() {
            if finished[node as usize] {
                let steps = self.steps(model, node);
                self.refutation.lock().refute(model, path, steps);
            } else if let Branch::Split { arc, first } = self.nodes[node as usize] {
                self.roots.extend([0, 1].map(|side| ([&path[..], &[arc ^ side]].concat(), first + side)));
            }
        }
        self.nodes.clear();
    }

    /// A finished subtree, depth first.
    fn steps(&self, model: &Model, mut node: u32) -> Bytes {
        let (mut steps, mut second_children) = (Bytes::default(), Vec::new());
        loop {
            if let Branch::Split { arc, first } = self.nodes[node as usize] {
                steps.step(StepKind::Case, model.number(arc));
                second_children.push(first + 1);
                node = first;
            } else if let Some(second) = second_children.pop() {
                steps.step(StepKind::Otherwise, 0);
                node = second;
            } else {
                return steps;
            }
        }
    }
}
