//! A whole schedule: where its time goes, and what sets its value.

use chrono::{DateTime, Utc};
use msc_model::{Instance, Objective, Schedule};
use msc_scenario::{Cause, Plan, Request, Scenario};
use serde::Serialize;

use crate::chain::{Chain, Step};
use crate::error::ExplainError;
use crate::ledger::{Ledger, Seat};
use crate::planned::{Planned, ROUNDING};
use crate::scheduled::Scheduled;
use crate::terms::{DEGREES, SECONDS, named};
use crate::usage::{self, NodeUse, TerminalUse};

/// What there is to say of a whole schedule.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The unit of all times: `s` for a scenario, and `degrees` for an instance.
    pub unit: &'static str,
    /// The end of the last scan.
    pub makespan: f64,
    /// What sets the value.
    pub limit: Limit,
    /// The requests that are not served.
    pub unserved: Vec<Unserved>,
    /// Every terminal, node by node.
    pub terminals: Vec<TerminalUse>,
    /// Every node.
    pub nodes: Vec<NodeUse>,
    #[serde(skip)]
    pub(crate) start: Option<DateTime<Utc>>,
}

/// What sets a schedule's value under one objective.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Limit {
    /// The objective.
    pub objective: &'static str,
    /// The value: a time for makespan, and degrees for the energies.
    pub value: f64,
    /// For makespan, the chain that leads to the last scan.
    pub chain: Option<Chain>,
    /// For the energies, the node that turns most.
    pub node: Option<NodeUse>,
    /// The scans of that node, terminal by terminal. Their turns and sweeps add up to its energy.
    pub turns: Vec<Step>,
    /// For an instance, how far that vertex must turn in any schedule.
    pub least_energy: Option<f64>,
}

/// A request that is not served.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Unserved {
    /// The link's position in the scenario.
    pub link: usize,
    /// Its name, if it has one.
    pub name: Option<String>,
    /// Which of its repeats.
    pub repeat: usize,
    /// `no-room` or `never-usable`, as in a solution file.
    pub cause: &'static str,
    /// The condition that leaves it no window, if it is never usable.
    pub condition: Option<&'static str>,
    #[serde(skip)]
    pub(crate) why: Cause,
}

impl Explanation {
    /// Explains the plan of a scenario, and its value under an objective.
    pub fn of_plan(scenario: &Scenario, plan: &Plan, objective: Objective) -> Result<Self, ExplainError> {
        let planned = Planned::new(scenario, plan)?;
        let unserved = planned.unserved().map(|request| Unserved::new(&planned, request)).collect();
        Ok(Self { unserved, start: scenario.start(), ..Self::new(&planned, objective, SECONDS) })
    }

    /// Explains the schedule of an instance, and its value under an objective.
    pub fn of_schedule(instance: &Instance, schedule: &Schedule, objective: Objective) -> Result<Self, ExplainError> {
        let mut explanation = Self::new(&Scheduled::new(instance, schedule)?, objective, DEGREES);
        let vertex = explanation.limit.node.as_ref().map(|node| msc_model::VertexId::new(node.node));
        explanation.limit.least_energy = vertex.map(|v| instance.least_energy(v).get());
        Ok(explanation)
    }

    fn new(ledger: &impl Ledger, objective: Objective, unit: &'static str) -> Self {
        let visits = || ledger.lanes().iter().flat_map(|lane| &lane.visits);
        let (makespan, nodes) = (visits().map(|visit| visit.end).fold(0.0, f64::max), usage::nodes(ledger));
        let (chain, node, turns, least_energy) = Default::default();
        let mut limit = Limit { objective: objective.name(), value: makespan, chain, node, turns, least_energy };
        if objective == Objective::Makespan {
            limit.chain = Chain::to(ledger, visits().filter(|it| it.end > makespan - ROUNDING).map(|it| it.scan));
        } else {
            let most = nodes.iter().rev().max_by(|a, b| a.energy.total_cmp(&b.energy)).filter(|it| it.energy > 0.0);
            let counted = nodes.iter().filter(|&node| objective == Objective::TotalEnergy || Some(node) == most);
            let lanes =
                ledger.lanes().iter().enumerate().filter(|(_, lane)| most.is_some_and(|it| it.node == lane.node));
            let seats = lanes.flat_map(|(lane, it)| (0..it.visits.len()).map(move |index| Seat { lane, index }));
            limit.turns = seats.map(|seat| Step::new(ledger, ledger.visit(seat).scan, Some(seat))).collect();
            (limit.value, limit.node) = (counted.fold(0.0, |sum, node| sum + node.energy), most.cloned());
        }
        let terminals = usage::terminals(ledger, makespan);
        Self { unit, makespan, limit, unserved: Vec::new(), terminals, nodes, start: None }
    }
}

impl Unserved {
    pub(crate) fn new(planned: &Planned<'_>, request: Request) -> Self {
        let why = planned.opportunities.why_none(request).unwrap_or(Cause::NoRoom);
        let (link, name) = (request.link.index(), named(planned.scenario.demand(request.link).name()));
        let condition = why.condition().map(|condition| condition.name());
        Self { link, name, repeat: request.repeat, cause: why.name(), condition, why }
    }
}
