//! The file: a header, then records that each prove something from those before them, and last the bound.

use msc_model::{Degrees, Instance, Objective, VertexId};

use crate::angles::{self, MAX_SPREAD, UNITS_PER_DEGREE};
use crate::part::{Part, read_edges};
use crate::reader::{Checked, MAX, Reader};
use crate::state::{Literal, State};
use crate::steps::{Fact, Lemma, Proved, read_literal};
use crate::{Certified, CheckError};

/// The most words of eight bytes that states, lemmas and facts may take together.
const MAX_WORDS: usize = 3 << 26;
/// The most literals in a lemma.
const MAX_LITERALS: usize = 1 << 20;

struct Checker<'a, 'b> {
    instance: &'a Instance,
    reader: Reader<'b>,
    /// Per vertex: it turns at least this much in every order.
    least: Vec<i64>,
    states: Vec<State>,
    proved: Proved,
    words: usize,
}

pub(crate) fn check(instance: &Instance, mut reader: Reader<'_>) -> Checked<Certified> {
    let objective = read_header(instance, &mut reader)?;
    let proved = Proved { objective, lemmas: Vec::new(), facts: vec![Fact { vertices: Vec::new(), bound: 0 }] };
    let least = vec![0; instance.vertex_count()];
    let mut checker = Checker { instance, reader, least, states: Vec::new(), proved, words: 0 };
    loop {
        checker.reader.record += 1;
        match checker.reader.number()? {
            1 => checker.vertex(true)?,
            2 => checker.vertex(false)?,
            3 => checker.open()?,
            4 => checker.copy()?,
            5 => checker.cap()?,
            6 => checker.derive()?,
            7 => checker.lemma()?,
            8 => checker.fact()?,
            9 => return Ok(Certified { objective, bound: in_degrees(checker.end()?) }),
            _ => return Err(checker.reader.reject("there is no such record")),
        }
        checker.reader.require(checker.words <= MAX_WORDS, "the proof needs more memory than the checker allows")?;
    }
}

fn read_header(instance: &Instance, reader: &mut Reader<'_>) -> Checked<Objective> {
    if reader.bytes(8)? != b"MSCPROOF" {
        return Err(CheckError::NotACertificate);
    }
    match reader.number()? {
        1 => {}
        version => return Err(CheckError::Version(version.unsigned_abs())),
    }
    let objectives = [Objective::Makespan, Objective::TotalEnergy, Objective::BottleneckEnergy];
    let objective = objectives[reader.below(objectives.len(), "objective")?];
    let fingerprint = reader.bytes(32)?;
    reader.require(fingerprint.len() == 32, "the file is cut off")?;
    reader.require(fingerprint == instance.fingerprint().as_bytes(), "the certificate is for another instance")?;
    Ok(objective)
}

impl Checker<'_, '_> {
    /// The records *sweep* and *spread*.
    fn vertex(&mut self, sweeps: bool) -> Checked {
        let Self { instance, reader, .. } = self;
        let (v, claim) = (VertexId::new(reader.below(instance.vertex_count(), "vertex")?), reader.number()?);
        let edges = if sweeps { instance.incident(v).to_vec() } else { read_edges(instance, v, MAX_SPREAD, reader)? };
        let targets: Vec<_> = edges.into_iter().map(|e| angles::direction(instance, v, e)).collect();
        let heading = angles::heading(instance, v);
        let least = if sweeps { angles::sweep(heading, &targets) } else { Some(angles::spread(heading, &targets)) };
        reader.require(Some(claim) <= least, "the vertex is not shown to turn that much")?;
        self.least[v.index()] = claim;
        Ok(())
    }

    fn open(&mut self) -> Checked {
        let index = self.reader.below(self.states.len() + 1, "state")?;
        let mut state = State::new(Part::read(self.instance, self.proved.objective, &mut self.reader)?);
        let mut reasoner = state.reasoner();
        let part = reasoner.part;
        for (vertex, v) in part.vertices.iter().enumerate() {
            reasoner.state(Literal::AtLeast(vertex, self.least[v.index()]));
        }
        if let Some(arc) = self.reader.below(part.arc_count() + 1, "arc")?.checked_sub(1) {
            let reversible = part.vertices.iter().all(|&v| self.instance.initial_heading(v).is_none());
            self.reader.require(reversible, "open: with an initial heading, an order cannot be reversed")?;
            reasoner.state(Literal::Arc(part.arc(arc)));
        }
        store(&mut self.states, index, state, State::size, &mut self.words);
        Ok(())
    }

    fn copy(&mut self) -> Checked {
        let index = self.reader.below(self.states.len() + 1, "state")?;
        let original = self.reader.below(self.states.len(), "state")?;
        let state = self.states[original].clone();
        store(&mut self.states, index, state, State::size, &mut self.words);
        Ok(())
    }

    fn cap(&mut self) -> Checked {
        let index = self.reader.below(self.states.len(), "state")?;
        self.states[index].lower_cap(self.reader.number()?);
        Ok(())
    }

    fn derive(&mut self) -> Checked {
        let index = self.reader.below(self.states.len(), "state")?;
        self.proved.run(&mut self.states[index].reasoner(), &mut self.reader)
    }

    fn lemma(&mut self) -> Checked {
        let Self { reader, states, proved, .. } = self;
        let (state, index) = (reader.below(states.len(), "state")?, reader.below(proved.lemmas.len() + 1, "lemma")?);
        let mut reasoner = states[state].reasoner();
        let count = reader.below(MAX_LITERALS + 1, "number of literals")?;
        let mut literals = (0..count).map(|_| read_literal(reasoner.part, reader)).collect::<Checked<Vec<_>>>()?;
        literals.shrink_to_fit();
        reasoner.mark();
        for &literal in &literals {
            reader.require(!reasoner.is_full(), "the proof needs more memory than the checker allows")?;
            reasoner.state(literal);
        }
        proved.run(&mut reasoner, reader)?;
        reader.require(reasoner.has_conflict(), "lemma: its literals lead to no conflict")?;
        reasoner.undo();
        let lemma = Lemma { part: reasoner.part.id, cap: reasoner.cap, literals };
        store(&mut proved.lemmas, index, lemma, |lemma| 12 + 3 * lemma.literals.len(), &mut self.words);
        Ok(())
    }

    fn fact(&mut self) -> Checked {
        let index = self.reader.below(self.states.len(), "state")?;
        let state = &mut self.states[index];
        self.reader.require(state.reasoner().has_conflict(), "fact: the state has no conflict")?;
        self.words += 10 + state.part.vertices.len() / 2;
        self.proved.facts.push(Fact { vertices: state.part.vertices.clone(), bound: state.cap });
        Ok(())
    }

    /// The bound that the listed facts and the least energies give. A sum counts each vertex once.
    fn end(&mut self) -> Checked<i64> {
        let Self { reader, proved, least, .. } = self;
        let is_sum = proved.objective == Objective::TotalEnergy;
        let combine = |a: i64, b: i64| if is_sum { (a + b).min(MAX) } else { a.max(b) };
        let (claim, mut bound, mut counted) = (reader.number()?, 0, vec![false; least.len()]);
        for _ in 0..reader.below(proved.facts.len() + 1, "number of facts")? {
            let fact = &proved.facts[reader.below(proved.facts.len(), "fact")?];
            for v in &fact.vertices {
                reader.require(!std::mem::replace(&mut counted[v.index()], true), "end: two facts share a vertex")?;
            }
            bound = combine(bound, fact.bound);
        }
        let others = least.iter().zip(counted).filter(|&(_, counted)| !(is_sum && counted));
        bound = others.fold(bound, |bound, (&least, _)| combine(bound, least));
        reader.require(claim <= bound, "end: the bound is higher than what has been proved")?;
        let trailing = reader.byte()?;
        reader.require(trailing.is_none(), "end: the file goes on")?;
        Ok(claim)
    }
}

/// Puts an item in the place of another or at the end, and keeps count of the memory.
fn store<T>(items: &mut Vec<T>, index: usize, item: T, size: impl Fn(&T) -> usize, words: &mut usize) {
    *words += size(&item);
    match items.get_mut(index) {
        Some(old) => *words -= size(&std::mem::replace(old, item)),
        None => items.push(item),
    }
}

/// Rounds down where a double cannot hold the number.
fn in_degrees(units: i64) -> Degrees {
    let nearest = units as f64;
    Degrees::new(if nearest as i64 > units { nearest.next_down() } else { nearest } / UNITS_PER_DEGREE)
}
