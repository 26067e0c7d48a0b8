//! Small random scenarios, and their optima by enumeration.

use msc_model::Heading;
use msc_scenario::{
    Degrees, EdgeId, Elements, Link, Node, Orbit, Place, Point, Scenario, Seconds, Site, Tracks, Windows,
};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A scenario of three to five nodes and this many links, some of them between the same nodes.
///
/// One seed in five gives fixed points on a grid, with exact ties. The others give satellites that all cross one spot over
/// the equator within a minute or a second, so that close passes split their windows, and sometimes a site below it.
/// Headings, deadlines, limits and horizons too short for all links are mixed in.
pub fn small_scenario(seed: u64, links: usize) -> Scenario {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let (count, fixed) = (rng.random_range(3..=5), seed.is_multiple_of(5));
    let (meeting, spread) = (rng.random_range(50.0..400.0), pick(rng, &[0.02, 0.5, 4.0, 20.0]));
    let epoch = "2026-03-01T00:00:00Z".parse().unwrap();
    let node = |v: usize| {
        let place = if fixed {
            Place::Point(Point::planar(v as f64, rng.random_range(0..3).into()))
        } else if v == 1 && rng.random_bool(0.3) {
            // At the epoch, this longitude is below the ascending node.
            Place::Site(Site::new(Degrees::new(rng.random_range(-8.0..8.0)), Degrees::new(-159.0), 100.0))
        } else {
            let elements = Elements {
                epoch,
                mean_motion: 14.0 + spread * rng.random_range(-0.01..0.01),
                eccentricity: 0.0005,
                inclination: rng.random_range(20.0..120.0),
                ascending_node: 0.0,
                argument_of_perigee: 0.0,
                mean_anomaly: -meeting * 14.0 / 240.0 + spread * rng.random_range(-1.0..1.0),
                drag: 0.0,
            };
            Place::Orbit(Orbit::from_elements(elements).unwrap())
        };
        let heading = Point::new(1.0, rng.random_range(-1..2).into(), rng.random_range(-1..2).into());
        let node = Node::new(place, pick(rng, &[0.3, 1.0, 1.0, 3.0]))
            .with_settle(Seconds::new(pick(rng, &[0.0, 3.0, 10.0])))
            .with_sun_exclusion(Degrees::new(pick(rng, &[0.0, 0.0, 0.0, 2.0, 40.0])));
        if rng.random_bool(0.25) { node.with_heading(heading) } else { node }
    };
    let nodes: Vec<_> = (0..count).map(node).collect();
    let link = |_| {
        let a = if rng.random_bool(0.5) { 0 } else { rng.random_range(0..count) };
        let after = pick(rng, &[0.0, 0.0, 0.0, 90.0, 250.0]);
        let link = Link::new(a, (a + rng.random_range(1..count)) % count)
            .with_duration(Seconds::new(pick(rng, &[0.0, 10.0, 10.0, 45.0])))
            .with_after(Seconds::new(after));
        let deadline = seed % 10 != 5 && rng.random_bool(0.15);
        if deadline { link.with_before(Seconds::new(after + pick(rng, &[10.0, 100.0, 190.0]))) } else { link }
    };
    let links: Vec<_> = (0..links).map(link).collect();
    let builder = Scenario::builder(Seconds::new(pick(rng, &[300.0, 900.0, 2000.0, 4000.0])));
    let builder = if rng.random_bool(0.2) { builder.max_range(2500.0) } else { builder };
    builder.name(format!("small-{seed}")).start(epoch).nodes(nodes).links(links).build().unwrap()
}

/// For each number of links from zero up to the most that can be scanned, the least makespan with at least that many.
///
/// It tries every order of every subset in every choice of windows, and times each scan by bisection.
pub fn least_makespans(scenario: &Scenario) -> Vec<f64> {
    let tracks = Tracks::new(scenario);
    let mut walk = Walk { scenario, windows: Windows::new(scenario, &tracks), tracks, least: Vec::new() };
    let pose = |node: &Node| Some((0.0, Heading::new(node.heading()?.coordinates())?));
    walk.extend(&scenario.nodes().iter().map(pose).collect::<Vec<_>>(), &scenario.link_ids().collect::<Vec<_>>(), 0.0);
    for count in (1..walk.least.len()).rev() {
        walk.least[count - 1] = walk.least[count - 1].min(walk.least[count]);
    }
    walk.least
}

struct Walk<'a> {
    scenario: &'a Scenario,
    tracks: Tracks,
    windows: Windows,
    least: Vec<f64>,
}

impl Walk<'_> {
    /// `poses` has when each node is free, and where it then points.
    fn extend(&mut self, poses: &[Option<(f64, Heading)>], left: &[EdgeId], makespan: f64) {
        let count = self.scenario.links().len() - left.len();
        if count == self.least.len() {
            self.least.push(makespan);
        }
        self.least[count] = self.least[count].min(makespan);
        for &e in left {
            let (link, rest) = (self.scenario.link(e), left.iter().copied().filter(|&f| f != e).collect::<Vec<_>>());
            for window in self.windows.of(e).to_vec() {
                let facing =
                    |time| self.tracks.directions(e, Seconds::new(time)).map(|unit| Heading::new(unit).unwrap());
                let ready = |time: f64| {
                    link.ends().into_iter().zip(facing(time)).all(|(v, to)| {
                        let node = self.scenario.node(v);
                        poses[v.index()].is_none_or(|(free_at, from)| {
                            free_at + node.settle().get() + from.angle_to(to).get() / node.slew_rate() <= time + 1e-7
                        })
                    })
                };
                let (mut early, mut late) = (window.opens.get(), (window.closes - link.duration()).get());
                if !ready(late) {
                    continue;
                }
                late = if ready(early) { early } else { late };
                while late - early > 1e-8 {
                    let middle = f64::midpoint(early, late);
                    *(if ready(middle) { &mut late } else { &mut early }) = middle;
                }
                let (stop, mut poses) = (late + link.duration().get(), poses.to_vec());
                for (v, last) in link.ends().into_iter().zip(facing(stop)) {
                    poses[v.index()] = Some((stop, last));
                }
                self.extend(&poses, &rest, makespan.max(stop));
            }
        }
    }
}

pub(crate) fn pick(rng: &mut ChaCha8Rng, values: &[f64]) -> f64 {
    *values.choose(rng).unwrap()
}
