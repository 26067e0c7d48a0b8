//! The steps of a proof: the inferences that propagation does not make by itself.
//!
//! In a state with a conflict anything follows. Steps are then still read, and must be well formed.

use msc_model::{Objective, VertexId};

use crate::part::Part;
use crate::reader::{Checked, Reader};
use crate::state::{Literal, Reasoner};

/// No order with a value below the cap makes all the literals true. It speaks of one part only.
pub(crate) struct Lemma {
    pub(crate) part: u64,
    pub(crate) cap: i64,
    pub(crate) literals: Vec<Literal>,
}

/// Every order has at least this value on these vertices, which are in increasing order.
pub(crate) struct Fact {
    pub(crate) vertices: Vec<VertexId>,
    pub(crate) bound: i64,
}

/// What has been proved, and steps may use.
pub(crate) struct Proved {
    pub(crate) objective: Objective,
    pub(crate) lemmas: Vec<Lemma>,
    /// Fact 0 has no vertices and the bound 0.
    pub(crate) facts: Vec<Fact>,
}

impl Proved {
    /// Takes steps up to the closing zero. It leaves no assumption of its own open.
    pub(crate) fn run(&self, reasoner: &mut Reasoner<'_>, reader: &mut Reader<'_>) -> Checked {
        let (part, mut cases) = (reasoner.part, Vec::new());
        loop {
            reader.require(!reasoner.is_full(), "the proof needs more memory than the checker allows")?;
            let number = reader.number()?;
            let arc = |reader: &Reader<'_>| reader.index(number / 8, part.arc_count(), "arc");
            match number % 8 {
                0 if number == 0 => return reader.require(cases.is_empty(), "a case is left open"),
                1 => self.use_lemma(reader.index(number / 8, self.lemmas.len(), "lemma")?, reasoner, reader)?,
                2 => chain(arc(reader)?, reasoner, reader)?,
                3 => self.share(reader.index(number / 8, self.facts.len(), "fact")?, reasoner, reader)?,
                4 => {
                    let case = arc(reader)?;
                    cases.push(case);
                    reasoner.mark();
                    reasoner.state(Literal::Arc(part.arc(case)));
                }
                5 if number == 5 => {
                    let case = cases.pop().ok_or_else(|| reader.reject("otherwise: no case is open"))?;
                    reader.require(reasoner.has_conflict(), "otherwise: the case has no conflict")?;
                    reasoner.undo();
                    reasoner.state(Literal::Arc(part.arc(case)).negated());
                }
                _ => return Err(reader.reject("there is no such step")),
            }
        }
    }

    /// If all literals of a lemma hold but one, that one is false.
    fn use_lemma(&self, index: usize, reasoner: &mut Reasoner<'_>, reader: &Reader<'_>) -> Checked {
        let lemma = &self.lemmas[index];
        reader.require(lemma.part == reasoner.part.id, "use: the lemma is about another part")?;
        reader.require(lemma.cap >= reasoner.cap, "use: the lemma was proved under a lower cap")?;
        let mut open = lemma.literals.iter().filter(|&&literal| !reasoner.holds(literal));
        match (open.next(), open.next()) {
            (None, _) => reasoner.conflict(),
            (Some(literal), None) => reasoner.state(literal.negated()),
            _ => reader.require(reasoner.has_conflict(), "use: two literals of the lemma are not known to hold")?,
        }
        Ok(())
    }

    /// A vertex has less energy than what a fact and the floors of all other vertices leave of the cap.
    fn share(&self, index: usize, reasoner: &mut Reasoner<'_>, reader: &mut Reader<'_>) -> Checked {
        let (fact, vertices) = (&self.facts[index], &reasoner.part.vertices);
        let vertex = reader.below(vertices.len(), "vertex")?;
        reader.require(self.objective == Objective::TotalEnergy, "share: the objective is no sum")?;
        let inside: Option<Vec<_>> = fact.vertices.iter().map(|v| vertices.binary_search(v).ok()).collect();
        let inside = inside.ok_or_else(|| reader.reject("share: the fact has a vertex that the part has not"))?;
        reader.require(!inside.contains(&vertex), "share: the vertex is one of the fact's")?;
        let others = reasoner.floors_without(inside.into_iter().chain([vertex]));
        reasoner.state(Literal::Below(vertex, reasoner.cap - fact.bound - others));
        Ok(())
    }
}

pub(crate) fn read_literal(part: &Part, reader: &mut Reader<'_>) -> Checked<Literal> {
    let number = reader.below(part.arc_count() + 2 * part.vertices.len(), "literal")?;
    Ok(match number.checked_sub(part.arc_count()) {
        None => Literal::Arc(part.arc(number)),
        Some(rest) if rest & 1 == 0 => Literal::AtLeast(rest / 2, reader.number()?),
        Some(rest) => Literal::Below(rest / 2, reader.number()?),
    })
}

/// Arcs that lead from one edge to another imply the arc between the two.
fn chain(implied: usize, reasoner: &mut Reasoner<'_>, reader: &mut Reader<'_>) -> Checked {
    let part = reasoner.part;
    let edges = |arc: usize| part.arc(arc).map(|slot| part.slots[slot].edge);
    let mut reached = edges(implied)[0];
    while reached != edges(implied)[1] {
        let link = reader.below(part.arc_count(), "arc")?;
        reader.require(edges(link)[0] == reached, "chain: an arc does not begin where the last one ends")?;
        let known = reasoner.has_conflict() || reasoner.holds(Literal::Arc(part.arc(link)));
        reader.require(known, "chain: an arc is not known to hold")?;
        reached = edges(link)[1];
    }
    reasoner.state(Literal::Arc(part.arc(implied)));
    Ok(())
}
