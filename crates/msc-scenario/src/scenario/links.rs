//! A scenario's links, the requests that they make and the nodes that they allow.

use std::borrow::Cow;

use msc_model::{EdgeId, VertexId};

use crate::{Booking, Demand, End, Link, Request, Scenario, ScenarioError, Seconds, Terms};

impl Scenario {
    /// All links.
    pub fn demands(&self) -> &[Demand] {
        &self.given.demands
    }

    /// One link.
    #[inline]
    pub fn demand(&self, e: EdgeId) -> &Demand {
        &self.given.demands[e.index()]
    }

    /// One option of a link.
    #[inline]
    pub fn terms(&self, e: EdgeId, option: usize) -> &Terms {
        &self.demand(e).options()[option]
    }

    /// The ids of all links.
    pub fn link_ids(&self) -> impl ExactSizeIterator<Item = EdgeId> + Clone + use<> {
        (0..self.demands().len()).map(EdgeId::new)
    }

    /// All links in their plain form. Unless the scenario [is plain](Self::is_plain), that shows only the first option
    /// of each, between the first nodes that it allows.
    pub fn links(&self) -> &[Link] {
        self.links.get_or_init(|| self.demands().iter().map(|demand| Link::of(self, demand)).collect())
    }

    /// One of the [`links`](Self::links).
    #[inline]
    pub fn link(&self, e: EdgeId) -> &Link {
        &self.links()[e.index()]
    }

    /// The nodes that an end stands for, in order. An unknown name is an error that gives the nearest known one.
    pub fn members(&self, end: &End) -> Result<Cow<'_, [VertexId]>, ScenarioError> {
        self.names.members(end).map_err(|cause| ScenarioError::new("ends", cause))
    }

    /// The pairs of different nodes that an option of this scenario allows.
    pub fn pairs(&self, terms: &Terms) -> impl Iterator<Item = [VertexId; 2]> + use<'_> {
        let [firsts, seconds] = terms.ends().each_ref().map(|end| self.members(end).unwrap_or_default());
        let count = seconds.len();
        (0..firsts.len() * count).map(move |pair| [firsts[pair / count], seconds[pair % count]]).filter(|[a, b]| a != b)
    }

    /// How many requests a link makes: one, or one for each repeat.
    #[inline]
    pub fn repeats(&self, e: EdgeId) -> usize {
        self.first_requests[e.index() + 1] - self.first_requests[e.index()]
    }

    /// How many requests all links make.
    pub fn request_count(&self) -> usize {
        self.first_requests[self.demands().len()]
    }

    /// All requests, link by link.
    pub fn requests(&self) -> impl Iterator<Item = Request> + Clone {
        self.link_ids().flat_map(|e| (0..self.repeats(e)).map(move |repeat| Request::new(e, repeat)))
    }

    /// A request's position among [all requests](Self::requests).
    #[inline]
    pub fn request_number(&self, request: Request) -> usize {
        self.first_requests[request.link.index()] + request.repeat
    }

    /// The earliest start and the latest end that its link gives a request. It may begin before time zero.
    pub fn allowed_time(&self, request: Request) -> [Seconds; 2] {
        self.demand(request.link).slot(request.repeat, self.horizon()).map(Seconds::new)
    }

    /// Whether one of the [`links`](Self::links) has a satellite at either end. Otherwise its direction never changes.
    pub fn moves(&self, e: EdgeId) -> bool {
        self.link(e).ends().iter().any(|&v| self.node(v).place().flies())
    }

    /// Checks that everything to which a scan refers exists.
    pub(crate) fn check_ids(&self, scan: &Booking) -> Result<(), String> {
        let exists = |what: &str, index: usize, count: usize, owner: &dyn std::fmt::Display| {
            (index < count).then_some(()).ok_or_else(|| format!("there is no {what} {index}: {owner} has {count}"))
        };
        exists("link", scan.link.index(), self.demands().len(), &"the scenario")?;
        let link = format_args!("link {}", scan.link);
        exists("repeat", scan.repeat, self.repeats(scan.link), &link)?;
        exists("option", scan.option, self.demand(scan.link).options().len(), &link)?;
        scan.ends.into_iter().zip(scan.terminals).try_for_each(|(v, terminal)| {
            exists("node", v.index(), self.nodes().len(), &"the scenario")?;
            exists("terminal", terminal, self.node(v).terminals().len(), &format_args!("node {v}"))
        })
    }
}
