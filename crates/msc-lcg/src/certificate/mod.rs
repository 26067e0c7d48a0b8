//! Writes a certificate while the searches run. `docs/certificates.md` defines the format, and `msc-check` reads it.
//!
//! Each engine and each tree search keeps a *state* of the checker in step with itself, and ends by recording a *fact*:
//! a bound for the vertices of its problem. Facts meet only in the last record, so nothing here needs to know how the
//! workers pass bounds around. The outcome's bound is cut back to what that record shows.

mod format;
mod handles;
mod ledger;
mod stream;
mod subject;

use std::io::{self, Write};
use std::sync::{Arc, mpsc};

use msc_model::{EdgeId, Instance, Objective, Outcome, Search, SolveError, VertexId};

pub(crate) use self::format::{Bytes, FactId, StepKind};
pub(crate) use self::handles::{Lemma, State};
use self::ledger::Place;
use self::stream::Stream;
pub(crate) use self::subject::Subject;

/// How many full buffers may wait for the writer before the searches wait for it.
const WAITING_BUFFERS: usize = 16;

/// The certificate that [`certify`] is writing. Give it to [`Lcg`](crate::Lcg) or [`Portfolio`](crate::Portfolio).
///
/// Its clones write to the same certificate.
#[derive(Clone, Debug)]
pub struct Certifier {
    stream: Arc<Stream>,
    /// For a component: its vertices and edges in the whole instance.
    component: Option<Arc<(Vec<VertexId>, Vec<EdgeId>)>>,
    /// Where its facts go.
    place: Place,
}

/// Runs `solve`, and streams a certificate for the bound of its outcome to `out`.
///
/// The outcome's bound is lowered to what the certificate shows. For solvers that were given the certifier that costs
/// only rounding, about 1e-9 degrees a turn. If writing fails the search goes on: the outcome then comes with the
/// error, and nothing is certified.
pub fn certify(
    instance: &Instance,
    objective: Objective,
    mut out: impl Write + Send,
    solve: impl FnOnce(&Certifier) -> Result<Outcome, SolveError>,
) -> Result<(Outcome, io::Result<()>), SolveError> {
    std::thread::scope(|scope| {
        let (sender, buffers) = mpsc::sync_channel::<Vec<u8>>(WAITING_BUFFERS);
        let write =
            move || buffers.into_iter().try_for_each(|buffer| out.write_all(&buffer)).and_then(|()| out.flush());
        let writer = std::thread::Builder::new().spawn_scoped(scope, write);
        let stream = Arc::new(Stream::new(instance, objective, sender)?);
        let _closes_on_panic = stream.closer();
        let outcome = solve(&Certifier { place: stream.new_sum(), stream: Arc::clone(&stream), component: None })?;
        let bound = stream.end();
        let written = writer.and_then(|writer| writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        Ok((outcome.with_bound_at_most(bound), written))
    })
}

impl Certifier {
    /// The certifier for `instance.restricted_to(edges)`, where `edges` is one of the instance's components.
    #[must_use]
    pub fn for_component(&self, instance: &Instance, edges: &[EdgeId]) -> Self {
        let mut vertices: Vec<_> = edges.iter().flat_map(|&e| instance.ends(e)).map(|v| self.vertex(v)).collect();
        vertices.sort_unstable();
        vertices.dedup();
        let component = Some(Arc::new((vertices, edges.iter().map(|&e| self.edge(e)).collect())));
        Self { component, ..self.new_sum() }
    }

    /// A certifier whose [terms](Self::term) are added up.
    pub(crate) fn new_sum(&self) -> Self {
        Self { place: self.stream.new_sum(), ..self.clone() }
    }

    /// The certifier for one of several problems that have no vertex in common.
    pub(crate) fn term(&self, term: usize) -> Self {
        Self { place: Place { term, ..self.place }, ..self.clone() }
    }

    /// Refuses a search that is plainly not the one that is being certified.
    pub(crate) fn check(&self, search: &Search<'_>, solver: &'static str) -> Result<(), SolveError> {
        let size = self.component.as_ref().map_or(self.stream.size, |ids| [ids.0.len(), ids.1.len()]);
        let instance = search.instance();
        if size == [instance.vertex_count(), instance.edge_count()] && search.objective() == self.stream.objective {
            return Ok(());
        }
        Err(SolveError::refused(solver, "its certifier is for another instance or objective"))
    }

    fn vertex(&self, v: VertexId) -> VertexId {
        self.component.as_ref().map_or(v, |ids| ids.0[v.index()])
    }

    fn edge(&self, e: EdgeId) -> EdgeId {
        self.component.as_ref().map_or(e, |ids| ids.1[e.index()])
    }
}
