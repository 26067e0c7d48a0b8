//! Finds the scans of an earlier plan again in a scenario that has changed.
//!
//! Nodes and links are found by name, and an unnamed link by its nodes. Where several would do, the one at the old
//! position wins. A scan's repeat is found by its time, so the scenario may start later than it did.

use std::collections::{HashMap, HashSet};

use msc_model::{EdgeId, VertexId};

use crate::{Booking, Previous, Request, Scenario, Seconds};

/// A scan of an earlier plan for which the scenario has no request or no terminal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LostScan {
    /// The name of its link, if it had one.
    pub link: Option<String>,
    /// The names of its nodes, or else their old positions.
    pub nodes: [String; 2],
    /// When it starts, in the time of the changed scenario.
    pub start: Seconds,
    /// When it ends.
    pub end: Seconds,
    /// Whether it began before `now`. Otherwise it is dropped.
    pub flown: bool,
}

/// A scan with its old ids, its times in the changed scenario, and the names that it had.
pub(crate) struct EarlierScan<'a> {
    pub(crate) booking: Booking,
    pub(crate) link: Option<&'a str>,
    pub(crate) nodes: [Option<&'a str>; 2],
    pub(crate) teardown: [Seconds; 2],
}

/// Matches scans in the order of their times.
pub(crate) struct Earlier<'a> {
    scenario: &'a Scenario,
    now: Seconds,
    nodes_named: HashMap<&'a str, Vec<VertexId>>,
    links_named: HashMap<&'a str, Vec<EdgeId>>,
    /// For each node, the links that have it in the smaller end of some option.
    links_at: Vec<Vec<EdgeId>>,
    taken: HashSet<Request>,
}

impl<'a> Earlier<'a> {
    pub(crate) fn new(scenario: &'a Scenario, now: Seconds) -> Self {
        let (mut nodes_named, mut links_named) = (HashMap::<_, Vec<_>>::new(), HashMap::<_, Vec<_>>::new());
        let mut links_at = vec![Vec::new(); scenario.nodes().len()];
        for (v, name) in scenario.node_ids().filter_map(|v| Some((v, scenario.node(v).name()?))) {
            nodes_named.entry(name).or_default().push(v);
        }
        for (e, demand) in scenario.link_ids().zip(scenario.demands()) {
            demand.name().into_iter().for_each(|name| links_named.entry(name).or_default().push(e));
            for terms in demand.options() {
                let [a, b] = terms.ends().each_ref().map(|end| scenario.members(end).unwrap_or_default());
                std::cmp::min_by_key(a, b, |members| members.len()).iter().for_each(|v| links_at[v.index()].push(e));
            }
        }
        Self { scenario, now, nodes_named, links_named, links_at, taken: HashSet::new() }
    }

    /// The previous plan of these scans, and those that have no place in it.
    pub(crate) fn match_all(mut self, mut scans: Vec<EarlierScan<'_>>) -> (Previous, Vec<LostScan>) {
        scans.sort_by(|a, b| a.booking.start.get().total_cmp(&b.booking.start.get()));
        let (mut found, mut lost) = (Vec::new(), Vec::new());
        // For each terminal whose last flown scan is lost: when it is sure to be ready for any other.
        let mut busy = std::collections::BTreeMap::new();
        for scan in &scans {
            let (terminals, flown) = ([0, 1].map(|side| self.terminal(scan, side)), scan.booking.start < self.now);
            let booking = terminals[0].zip(terminals[1]).and_then(|(a, b)| self.booking(scan, [a, b], flown));
            for (terminal, teardown) in terminals.into_iter().zip(scan.teardown).filter(|_| flown) {
                let Some((v, index)) = terminal.filter(|&(v, _)| !self.scenario.node(v).is_passive()) else { continue };
                let turn = self.scenario.terminal(v, index).settle() + self.scenario.mount(v, index).longest_slew();
                busy.insert((v, index), booking.is_none().then_some(scan.booking.end + teardown + turn));
            }
            match booking {
                Some(booking) => found.push(booking),
                None => lost.push(scan.lost(flown)),
            }
        }
        let busy =
            busy.into_iter().filter_map(|(terminal, until)| Some((terminal, until.filter(|&it| it > self.now)?)));
        let previous = Previous::new(self.now, found);
        (busy.fold(previous, |previous, ((v, index), until)| previous.with_busy(v, index, until)), lost)
    }

    fn terminal(&self, scan: &EarlierScan<'_>, side: usize) -> Option<(VertexId, usize)> {
        let (was, index) = (scan.booking.ends[side], scan.booking.terminals[side]);
        let v = match scan.nodes[side] {
            Some(name) => *self.nodes_named.get(name)?.iter().min_by_key(|v| v.index().abs_diff(was.index()))?,
            None => self.scenario.nodes().get(was.index()).map(|_| was)?,
        };
        (index < self.scenario.node(v).terminals().len()).then_some((v, index))
    }

    /// The scan for the request that fits it best.
    fn booking(&mut self, scan: &EarlierScan<'_>, terminals: [(VertexId, usize); 2], flown: bool) -> Option<Booking> {
        let (scenario, was) = (self.scenario, scan.booking);
        let by_ends = || terminals.iter().flat_map(|(v, _)| &self.links_at[v.index()]).copied();
        let links: Vec<_> = match scan.link {
            Some(name) => match self.links_named.get(name) {
                Some(links) => links.clone(),
                None => by_ends().filter(|&e| scenario.demand(e).name().is_none()).collect(),
            },
            None => by_ends().collect(),
        };
        let mut candidates = Vec::new();
        for link in links {
            let Some((repeat, outside)) = self.repeat(link, &was, flown) else { continue };
            for (option, terms) in scenario.demand(link).options().iter().enumerate() {
                let members = terms.ends().each_ref().map(|end| scenario.members(end).unwrap_or_default());
                let allows = |[a, b]: &[(VertexId, usize); 2]| members[0].contains(&a.0) && members[1].contains(&b.0);
                let turned = [terminals, [terminals[1], terminals[0]]].into_iter().find(allows);
                // A named link may have come to allow other nodes. It is still the request that the scan served.
                let named = scan.link.is_some() && scan.link == scenario.demand(link).name();
                let Some(both) = turned.or(named.then_some(terminals)) else { continue };
                let (ends, terminals) = (both.map(|it| it.0), both.map(|it| it.1));
                let length = was.length().get();
                let fits = (terms.duration().get() - 0.01..=terms.max_duration().get() + 0.01).contains(&length);
                let taken = self.taken.contains(&Request::new(link, repeat));
                let misfit = (turned.is_none(), outside, taken, !fits, link != was.link, option != was.option);
                candidates.push((misfit, Booking { link, repeat, option, ends, terminals, ..was }));
            }
        }
        let (_, booking) = candidates.into_iter().min_by_key(|candidate| candidate.0)?;
        self.taken.insert(booking.request());
        Some(booking)
    }

    /// The repeat of a link that a scan serves, and whether the scan is partly outside its time.
    ///
    /// A flown scan needs a repeat to itself. It only takes one whose time it does not meet if that is over.
    fn repeat(&self, link: EdgeId, was: &Booking, flown: bool) -> Option<(usize, bool)> {
        let (demand, horizon, [start, end]) =
            (self.scenario.demand(link), self.scenario.horizon(), [was.start, was.end].map(Seconds::get));
        let period = demand.every().unwrap_or_default().get();
        let fit = |repeat: usize| {
            let ([first, last], taken) =
                (demand.slot(repeat, horizon), self.taken.contains(&Request::new(link, repeat)));
            let outside = ((first - start).max(0.0) + (end - last).max(0.0) - 0.01).max(0.0);
            let meets = demand.every().is_none() || (first < end || outside == 0.0) && start <= last;
            let allowed = if flown { !taken && (meets || last <= self.now.get() && end > 0.0) } else { meets };
            allowed.then_some(((outside.to_bits(), taken, repeat != was.repeat), repeat))
        };
        let (misfit, repeat) = demand.repeats_near([start - period, end + period], horizon).filter_map(fit).min()?;
        Some((repeat, misfit.0 != 0))
    }
}

impl EarlierScan<'_> {
    fn lost(&self, flown: bool) -> LostScan {
        let Booking { ends, start, end, .. } = self.booking;
        let nodes = [0, 1].map(|side| self.nodes[side].map_or_else(|| ends[side].to_string(), str::to_owned));
        LostScan { link: self.link.map(str::to_owned), nodes, start, end, flown }
    }
}
