//! Why a plan is not valid.

use msc_model::{EdgeId, VertexId};

use crate::{Condition, Scenario, Seconds};

/// Why a plan or timetable is not valid.
///
/// A `repeat` is given if the link has several, and a `terminal` if the node has several.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant and fields")]
pub enum Violation {
    #[error("the schedule has {times} times, but the scenario has {links} links")]
    #[non_exhaustive]
    Length { times: usize, links: usize },
    /// `ends` are the scan's, and `at` is the node and terminal whose condition it is, if it is one's.
    #[error(
        "link {link}{} is not usable at {time:.3} s, during its scan: {condition}{}",
        of_repeat(*.repeat),
        .at.map(|(v, terminal)| format!(" at node {v}{}", of_terminal(terminal))).unwrap_or_default()
    )]
    #[non_exhaustive]
    Unusable {
        link: EdgeId,
        time: Seconds,
        condition: Condition,
        repeat: Option<usize>,
        ends: [VertexId; 2],
        at: Option<(VertexId, Option<usize>)>,
    },
    #[error(
        "node {node}{} needs {needed:.3} s to turn from its initial heading to link {link}, but has {available:.3} s",
        of_terminal(*.terminal)
    )]
    #[non_exhaustive]
    TooEarly {
        node: VertexId,
        link: EdgeId,
        needed: Seconds,
        available: Seconds,
        terminal: Option<usize>,
        partner: VertexId,
    },
    /// What is `needed` includes the teardown and the setup.
    #[error(
        "node {node}{} needs {needed:.3} s to turn from link {first} to link {second}, but has {available:.3} s",
        of_terminal(*.terminal)
    )]
    #[non_exhaustive]
    TooClose {
        node: VertexId,
        first: EdgeId,
        second: EdgeId,
        needed: Seconds,
        available: Seconds,
        terminal: Option<usize>,
        partners: [VertexId; 2],
    },
    /// A scan is not on the terms of its link, or a flown one is missing.
    #[error("link {link}{}: {rule}", of_repeat(*.repeat))]
    #[non_exhaustive]
    Terms { link: EdgeId, repeat: Option<usize>, rule: String },
}

/// Such as " (repeat 1)", or nothing.
fn of_repeat(repeat: Option<usize>) -> String {
    repeat.map(|index| format!(" (repeat {index})")).unwrap_or_default()
}

/// Such as " #1", as the outputs write it, or nothing.
fn of_terminal(terminal: Option<usize>) -> String {
    terminal.map(|index| format!(" #{index}")).unwrap_or_default()
}

impl Violation {
    /// The message, with the names of the nodes and links involved if they have any.
    pub fn explain(&self, scenario: &Scenario) -> String {
        let name = |v: VertexId| scenario.nodes().get(v.index())?.name();
        let link_name = |e: EdgeId| scenario.demands().get(e.index())?.name();
        let (link, nodes) = match *self {
            Self::TooClose { node, second, partners: [from, to], .. } => {
                let names = name(node).zip(name(from)).zip(name(to));
                (second, names.map(|((node, from), to)| format!("{node:?} turns from {from:?} to {to:?}")))
            }
            Self::TooEarly { node, link, partner, .. } => {
                (link, name(node).zip(name(partner)).map(|(node, to)| format!("{node:?} turns to {to:?}")))
            }
            Self::Unusable { link, ends: [a, b], .. } => {
                (link, name(a).zip(name(b)).map(|(a, b)| format!("{a:?} to {b:?}")))
            }
            Self::Terms { link, .. } => (link, None),
            Self::Length { .. } => return self.to_string(),
        };
        let names: Vec<_> =
            nodes.into_iter().chain(link_name(link).map(|name| format!("link {link} is {name:?}"))).collect();
        if names.is_empty() { self.to_string() } else { format!("{self} ({})", names.join("; ")) }
    }
}
