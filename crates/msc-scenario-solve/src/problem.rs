//! A scenario as the solvers see it: plain numbers, in seconds and radians.
//!
//! Each link has two *ends*, numbered `2 × link + side`. A *span* is the stretch of start times that one window allows.

use glam::DVec3;
use msc_model::Heading;
use msc_scenario::{EdgeId, Search, Seconds, Timetable, Tracks};

use crate::turns::Pose;

/// What every bound on the value gives away, in seconds or degrees, for the error of the tracks and of the windows.
pub(crate) const BOUND_MARGIN: f64 = 0.005;

pub(crate) struct Problem<'a> {
    tracks: &'a Tracks,
    pub(crate) nodes: Vec<Node>,
    pub(crate) links: Vec<Link>,
    /// The links that have a span.
    pub(crate) usable: Vec<usize>,
    pub(crate) horizon: f64,
}

pub(crate) struct Node {
    pub(crate) settle: f64,
    /// Seconds per radian.
    pub(crate) pace: f64,
    /// How it is before its first scan. Without a heading, it has been free for ever.
    pub(crate) initial: Pose,
    /// The ends of its usable links.
    pub(crate) ends: Vec<usize>,
}

pub(crate) struct Link {
    pub(crate) nodes: [usize; 2],
    pub(crate) duration: f64,
    /// Whether its direction changes.
    pub(crate) moves: bool,
    pub(crate) spans: Box<[Span]>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub(crate) first: f64,
    pub(crate) last: f64,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(search: &'a Search<'_>) -> Self {
        let scenario = search.scenario();
        let node = |node: &msc_scenario::Node| {
            let heading = node.heading().and_then(|heading| Heading::new(heading.coordinates()));
            let initial = heading.map_or(Pose::FREE, |heading| Pose { time: 0.0, facing: heading.unit().into() });
            Node { settle: node.settle().get(), pace: 1.0 / node.slew_rate().to_radians(), initial, ends: Vec::new() }
        };
        let link = |e| {
            let (link, windows) = (scenario.link(e), search.windows().of(e).iter());
            let duration = link.duration().get();
            let span = |first: f64, closes: f64| Span { first, last: first.max(closes - duration) };
            let spans = windows.map(|window| span(window.opens.get(), window.closes.get())).collect();
            Link { nodes: link.ends().map(|v| v.index()), duration, moves: scenario.moves(e), spans }
        };
        let mut nodes: Vec<_> = scenario.nodes().iter().map(node).collect();
        let links: Vec<_> = scenario.link_ids().map(link).collect();
        let usable: Vec<_> = (0..links.len()).filter(|&e| !links[e].spans.is_empty()).collect();
        for end in usable.iter().flat_map(|&e| [2 * e, 2 * e + 1]) {
            nodes[links[end / 2].nodes[end % 2]].ends.push(end);
        }
        Self { tracks: search.tracks(), nodes, links, usable, horizon: scenario.horizon().get() }
    }

    #[inline]
    pub(crate) fn node_of(&self, end: usize) -> &Node {
        &self.nodes[self.links[end / 2].nodes[end % 2]]
    }

    /// How many pairs of usable links share a node.
    pub(crate) fn pairs(&self) -> usize {
        self.nodes.iter().map(|node| node.ends.len() * node.ends.len().saturating_sub(1) / 2).sum()
    }

    /// The mean time for a scan and a turn by one radian. Settings that are times are given as shares of it.
    pub(crate) fn typical_step(&self) -> f64 {
        let steps = self.ends().map(|end| self.links[end / 2].duration + self.node_of(end).needs(1.0));
        steps.sum::<f64>() / (2 * self.usable.len()).max(1) as f64
    }

    /// The ends of the usable links.
    pub(crate) fn ends(&self) -> impl Iterator<Item = usize> {
        self.usable.iter().flat_map(|&link| [2 * link, 2 * link + 1])
    }

    /// The unit vector from each end of a link to the other.
    #[inline]
    pub(crate) fn directions(&self, link: usize, time: f64) -> [DVec3; 2] {
        self.tracks.directions(EdgeId::new(link), Seconds::new(time)).map(DVec3::from)
    }

    /// How each end is left by a scan that starts at this time.
    #[inline]
    pub(crate) fn poses_after(&self, link: usize, start: f64) -> [Pose; 2] {
        let time = start + self.links[link].duration;
        self.directions(link, time).map(|facing| Pose { time, facing })
    }

    /// The scanned links of a timetable, in the order of their scans.
    pub(crate) fn order_of(&self, timetable: &Timetable) -> Vec<usize> {
        let scan = |(e, start): (EdgeId, Seconds)| (start.get() + self.links[e.index()].duration / 2.0, e.index());
        // By their middles, so that a scan without duration comes before one that starts with it.
        let mut scans: Vec<_> = timetable.scans().into_iter().map(scan).collect();
        scans.sort_by(|a, b| a.0.total_cmp(&b.0));
        scans.into_iter().map(|scan| scan.1).collect()
    }

    /// Scans the links in this order, each as early as it can, and leaves out those that find no window.
    pub(crate) fn timetable_of(&self, order: impl IntoIterator<Item = usize>) -> Timetable {
        self.time_in_order(order, |link, poses| self.soonest(link, poses, 0.0))
    }

    /// A valid timetable with its scans in the same order and spans, each as early as it can be.
    ///
    /// A turn that is a hair short stays so, where the exact one would cost a window or the cap.
    pub(crate) fn packed(&self, timetable: &Timetable) -> Timetable {
        self.time_in_order(self.order_of(timetable), |link, poses| {
            let was = timetable.times()[link]?.get();
            let span = self.links[link].spans.iter().rfind(|span| span.first <= was);
            Some(span.and_then(|span| self.soonest(link, poses, span.first)).map_or(was, |start| start.min(was)))
        })
    }

    fn time_in_order(
        &self,
        order: impl IntoIterator<Item = usize>,
        start: impl Fn(usize, [Pose; 2]) -> Option<f64>,
    ) -> Timetable {
        let mut poses: Vec<_> = self.nodes.iter().map(|node| node.initial).collect();
        let mut times = vec![None; self.links.len()];
        for link in order {
            let [a, b] = self.links[link].nodes;
            // Not by a hair before the previous scan stops: one without duration would then sort after this one.
            times[link] = start(link, [poses[a], poses[b]]).map(|start| start.max(poses[a].time).max(poses[b].time));
            if let Some(start) = times[link] {
                [poses[a], poses[b]] = self.poses_after(link, start);
            }
        }
        Timetable::from_times(times)
    }
}
