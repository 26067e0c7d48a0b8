//! One request: why it is served when it is, or why it is not.

use msc_model::{Instance, Schedule};
use msc_scenario::{EdgeId, Opportunities, Plan, Request, Scenario, Seconds, Terminal, Terms};
use rayon::prelude::*;
use serde::Serialize;

use crate::chain::Chain;
use crate::error::ExplainError;
use crate::ledger::Ledger;
use crate::lookup;
use crate::miss::NearMiss;
use crate::overview::Unserved;
use crate::planned::{Planned, now};
use crate::room::Chance;
use crate::scheduled::Scheduled;
use crate::terms::{Moment, Scan, named};

/// What there is to say of one request, or of one edge.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The link's position in the scenario, or the edge's in the instance.
    pub link: usize,
    /// The link's name, if it has one.
    pub name: Option<String>,
    /// Which of its repeats.
    pub repeat: usize,
    /// The earliest start and the latest end that the link gives it. An edge has none.
    pub allowed: Option<[Moment; 2]>,
    /// The scan that serves it.
    pub scan: Option<Scan>,
    /// The chain that keeps that scan from being earlier.
    pub chain: Option<Chain>,
    /// Why no scan serves it.
    pub unserved: Option<Unserved>,
    /// If none does: its windows, earliest first.
    pub windows: Vec<Chance>,
    /// If it is never usable, and the condition has a measure: by how much it misses.
    pub near_miss: Option<NearMiss>,
    #[serde(skip)]
    pub(crate) repeats: bool,
}

/// Explains each request of a link, which is given by its name, its number, or its two nodes as in `A,B`.
pub fn explain_link(scenario: &Scenario, plan: &Plan, link: &str) -> Result<Vec<Finding>, ExplainError> {
    let requests = |e| (0..scenario.repeats(e)).map(move |repeat| Request::new(e, repeat));
    let requests: Vec<_> = lookup::links(scenario, link)?.into_iter().flat_map(requests).collect();
    findings(&Planned::new(scenario, plan)?, &requests)
}

/// Explains every request that a plan does not serve.
pub fn explain_unserved(scenario: &Scenario, plan: &Plan) -> Result<Vec<Finding>, ExplainError> {
    let planned = Planned::new(scenario, plan)?;
    findings(&planned, &planned.unserved().collect::<Vec<_>>())
}

/// Explains the time of an edge, which is given by its number, or by its two vertices as in `A,B`.
pub fn explain_edge(instance: &Instance, schedule: &Schedule, edge: &str) -> Result<Vec<Finding>, ExplainError> {
    let (edges, scheduled) = (lookup::edges(instance, edge)?, Scheduled::new(instance, schedule)?);
    Ok(edges.into_iter().map(|e| Finding::blank(Request::new(e, 0)).served(&scheduled, e.index())).collect())
}

/// The requests must be in order.
fn findings(planned: &Planned<'_>, requests: &[Request]) -> Result<Vec<Finding>, ExplainError> {
    let scenario = planned.scenario;
    let mut links: Vec<_> = requests.iter().filter(|&&it| planned.serving(it).is_none()).map(|it| it.link).collect();
    links.dedup();
    let bare = bare_windows(scenario, &links)?;
    let finding = |&request: &Request| {
        let demand = scenario.demand(request.link);
        let allowed = Some(scenario.allowed_time(request).map(|time| Moment::new(scenario, time.get())));
        let (name, repeats) = (named(demand.name()), demand.every().is_some());
        let finding = Finding { name, allowed, repeats, ..Finding::blank(request) };
        if let Some(scan) = planned.serving(request) {
            return finding.served(planned, scan);
        }
        let (position, now) = (links.partition_point(|&e| e < request.link), Seconds::new(now(scenario)));
        let windows = bare.of(Request::new(EdgeId::new(position), request.repeat)).iter().filter(|it| it.closes >= now);
        let chance = |mut window: msc_scenario::Opportunity| {
            (window.link, window.opens) = (request.link, if window.opens < now { now } else { window.opens });
            Chance::new(planned, &window)
        };
        let mut windows: Vec<_> = windows.copied().map(chance).collect();
        windows.sort_by(|a, b| a.opens.get().total_cmp(&b.opens.get()));
        let unserved = Unserved::new(planned, request);
        let near_miss = unserved.why.condition().and_then(|blamed| NearMiss::find(planned, request, blamed, &windows));
        Finding { unserved: Some(unserved), windows, near_miss, ..finding }
    };
    Ok(requests.par_iter().map(finding).collect())
}

/// The windows of these links, numbered anew, if scans took no time and there were no outage, step or previous plan.
fn bare_windows(scenario: &Scenario, links: &[EdgeId]) -> Result<Opportunities, ExplainError> {
    let instant = |terms: Terms| terms.with_duration(Seconds::ZERO).with_max_duration(Seconds::ZERO);
    let nodes = scenario.nodes().iter().map(|node| node.clone().map_terminals(Terminal::without_outages));
    let demands = links.iter().map(|&e| scenario.demand(e).clone().map_options(instant));
    let bare = scenario.to_builder().previous(None).any_start().nodes(nodes).demands(demands).build()?;
    Ok(Opportunities::new(&bare)?)
}

impl Finding {
    fn blank(request: Request) -> Self {
        let (name, allowed, scan, chain, unserved, windows, near_miss, repeats) = Default::default();
        let (link, repeat) = (request.link.index(), request.repeat);
        Self { link, name, repeat, allowed, scan, chain, unserved, windows, near_miss, repeats }
    }

    fn served(self, ledger: &impl Ledger, scan: usize) -> Self {
        Self { scan: Some(ledger.scan(scan)), chain: Chain::to(ledger, [scan]), ..self }
    }
}
