//! The paper's reduction from Monotone Not-All-Equal 3-SAT. `docs/hardness.md` describes it.

mod drawing;
mod gadgets;

use std::collections::{BTreeMap, BTreeSet};

use self::drawing::{Drawing, EXIT, Fans};
use self::gadgets::{CLAUSE_BISECTORS, Chain, Clause, VARIABLE_BISECTOR};
use super::formula::{fault, odd_one};
use super::{Formula, GenerateError};
use crate::{Degrees, Instance, Schedule, VertexId};

/// The room in the row for a clause, or for each connector of a variable, and between two gadgets.
const ROOM: f64 = 16.0;
/// How much further right than up or down a wire must reach, whatever its other fragments do.
const WIRE_ROOM: f64 = 100.0;

/// A bipartite instance in the plane that has a Λ-cover exactly if a formula is satisfiable.
///
/// ```
/// use msc_model::generate::{Formula, Hardness};
///
/// let (formula, trues) = Formula::planted(4, 2, 0)?;
/// let hardness = Hardness::new(&formula)?;
/// assert!(hardness.cover(&trues)?.is_lambda_cover(hardness.instance()));
/// # Ok::<(), msc_model::generate::GenerateError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hardness {
    instance: Instance,
    fans: Fans,
    /// Each with its variable: the gadgets of the variables, and then the wires.
    chains: Vec<(usize, Chain)>,
    clauses: Vec<([usize; 3], Clause)>,
}

/// One gadget alone, with its leaves, for the tests of its lemma.
#[derive(Clone, Copy, Debug)]
pub enum Gadget {
    /// Its connectors are `s`, `t` and `u`.
    Fragment,
    /// With so many connectors.
    Variable(usize),
    /// With this angle between the bisectors at its ends.
    Wire(f64),
    /// Its connectors are `c1`, `c2` and `c3`.
    Clause,
}

impl Hardness {
    /// Λ(v) for every vertex that is no leaf, and so the bottleneck energy of a Λ-cover.
    pub const CONE: Degrees = Degrees::new(360.0 - EXIT);

    /// The instance of a formula. Its labels name each vertex's gadget.
    pub fn new(formula: &Formula) -> Result<Self, GenerateError> {
        let mut counts = BTreeMap::<usize, usize>::new();
        formula.clauses().as_flattened().iter().for_each(|&variable| *counts.entry(variable).or_default() += 1);
        let (mut drawing, mut x) = (Drawing::default(), 0.0);
        let (mut chains, mut unused) = (Vec::new(), BTreeMap::new());
        for (&variable, &count) in &counts {
            let chain = gadgets::variable(&mut drawing, &format!("x{variable}"), [x, 0.0], count);
            unused.insert(variable, chain.connectors.clone());
            chains.push((variable, chain));
            x += ROOM + 6.0 * count as f64;
        }
        x += WIRE_ROOM + ROOM + 6.0 * counts.values().copied().max().unwrap_or(0) as f64;
        let mut clauses = Vec::new();
        for (index, &variables) in formula.clauses().iter().enumerate() {
            let name = format!("C{}", index + 1);
            let clause = gadgets::clause(&mut drawing, &name, [x + ROOM * index as f64, 0.0]);
            for (place, variable) in variables.into_iter().enumerate() {
                let from = unused.get_mut(&variable).and_then(Vec::pop).expect("there is one for each occurrence");
                let theta = (CLAUSE_BISECTORS[place] - VARIABLE_BISECTOR).rem_euclid(360.0);
                let (name, to) = (format!("{name}.w{}", place + 1), Some(clause.connectors[place]));
                chains.push((variable, gadgets::wire(&mut drawing, &name, from, theta, to)));
            }
            clauses.push((variables, clause));
        }
        let (instance, fans) = drawing.finish(format!("hardness-v{}-c{}", counts.len(), clauses.len()))?;
        Ok(Self { instance, fans, chains, clauses })
    }

    /// The instance.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The instance, without what [`cover`](Self::cover) needs.
    pub fn into_instance(self) -> Instance {
        self.instance
    }

    /// The Λ-cover of the assignment that makes exactly these variables true, if that satisfies the formula.
    ///
    /// The connectors of the true variables turn clockwise.
    pub fn cover(&self, trues: &[usize]) -> Result<Schedule, GenerateError> {
        let trues: BTreeSet<_> = trues.iter().copied().collect();
        let mut order: Vec<_> = self.chains.iter().flat_map(|(x, chain)| chain.cover(trues.contains(x))).collect();
        for (index, (variables @ [x, y, z], clause)) in self.clauses.iter().enumerate() {
            let cause = || format!("the assignment gives {x}, {y} and {z} the same value");
            let odd = odd_one(*variables, &trues).ok_or_else(|| fault(format!("clause {}", index + 1), cause()))?;
            order.extend(clause.cover(odd, trues.contains(&variables[odd])));
        }
        Ok(Schedule::from_order(&self.instance, &self.fans.with_leaves(&order)).expect("each edge is in one gadget"))
    }
}

impl Gadget {
    /// The gadget and its connectors.
    pub fn build(self) -> Result<(Instance, Vec<VertexId>), GenerateError> {
        let (mut drawing, origin) = (Drawing::default(), [0.0; 2]);
        let connectors = match self {
            Self::Fragment => gadgets::lone_fragment(&mut drawing),
            Self::Variable(connectors) => gadgets::variable(&mut drawing, "x", origin, connectors).connectors,
            Self::Wire(theta) => {
                let from = drawing.vertex("w.f1.u".to_owned(), origin);
                gadgets::wire(&mut drawing, "w", from, theta, None).connectors
            }
            Self::Clause => gadgets::clause(&mut drawing, "C", origin).connectors.to_vec(),
        };
        Ok((drawing.finish(format!("{self:?}"))?.0, connectors.into_iter().map(VertexId::new).collect()))
    }
}
