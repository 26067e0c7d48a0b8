//! The nodes' paths as [polynomials](Track), which are some twenty times faster to evaluate than SGP4.
//!
//! A track strays from the true path by a centimetre or two. So a direction is off by far less than the verifier
//! forgives, and by less than the margin that solvers leave on bounds. Between nodes that are close, the true paths are
//! used.

mod outline;

use std::sync::{Arc, OnceLock};

use glam::DVec3;
use msc_model::{Degrees, EdgeId, Heading, Point, VertexId};
use msc_orbit::{EARTH_SPIN, Flight, State, Track};

use crate::{Frame, Node, Place, RATE_REACH, Scenario, Seconds};
use outline::Outline;

/// How far a track may stray: a position in km, and a unit vector.
const KM: f64 = 2e-5;
const RADIANS: f64 = 1e-7;
/// Nodes are close within so many km.
const CLOSE: f64 = 5.0;
/// A path is cut into chords until none is longer than so many radians, nor short of its two halves by this share.
const LONGEST_CHORD: f64 = 0.3;
const CHORD_ERROR: f64 = 3e-4;
/// No chord spans more seconds than this, so that a path cannot leave and come back unseen.
const LONGEST_STRETCH: f64 = 500.0;
/// Tracks for a stretch of time answer for so many seconds before and after it.
const MARGIN: Seconds = Seconds::new(1.0);
/// So many satellites times hours are few enough to have tracks at a time: 45 MB, or twice that with orbit frames.
const HOURS_AT_A_TIME: f64 = 20_000.0;

/// Fast directions for solvers. A satellite's track is fitted when it is first asked for. Clones share the tracks.
#[derive(Clone, Debug)]
pub struct Tracks {
    flights: Arc<[Option<Flight>]>,
    paths: Arc<[Path]>,
    /// The times for which the paths are fitted.
    span: [Seconds; 2],
    /// Whether the tracks of all satellites for the whole horizon take little memory.
    small: bool,
    /// The Earth's x axis and the direction of the Sun, in TEME.
    sky: Arc<[Track; 2]>,
    /// For each of the scenario's plain links.
    sights: Arc<[Sight]>,
}

#[derive(Debug)]
struct Path {
    /// The position, and the y axis of the orbit frame.
    tracks: OnceLock<[Track; 2]>,
    /// Whether a terminal needs the orbit frame. Otherwise its track is empty.
    framed: bool,
    /// Whether it follows an ephemeris.
    tabled: bool,
    /// A site's position in the Earth-fixed frame.
    site: Option<DVec3>,
}

/// The line between two terminals, prepared for [`Tracks::facing`].
#[derive(Clone, Copy, Debug)]
pub struct Sight(Line);

#[derive(Clone, Copy, Debug)]
enum Line {
    Fixed(DVec3),
    /// Between two satellites that turn in TEME. It is the commonest, and needs no change of frame.
    Inertial([VertexId; 2]),
    Turning([VertexId; 2], [Axes; 2]),
}

/// The frame in which a direction is taken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Axes {
    Teme,
    Earth,
    Orbit,
}

impl Axes {
    pub(crate) fn of(node: &Node, terminal: usize) -> Self {
        match node.terminals()[terminal].frame() {
            _ if node.site().is_some() => Self::Earth,
            Frame::Inertial => Self::Teme,
            Frame::Orbit => Self::Orbit,
        }
    }
}

impl Sight {
    /// The line between these terminals of these nodes. Nodes without a place face each other along the x axis.
    pub fn new(scenario: &Scenario, ends: [VertexId; 2], terminals: [usize; 2]) -> Self {
        let nodes = ends.map(|v| scenario.node(v));
        if nodes.iter().any(|node| node.place().flies()) {
            let axes = [0, 1].map(|side| Axes::of(nodes[side], terminals[side]));
            return Self(if axes == [Axes::Teme; 2] { Line::Inertial(ends) } else { Line::Turning(ends, axes) });
        }
        let position = |side: usize| scenario.earth_fixed_position(ends[side], Seconds::ZERO);
        let heading = position(0).zip(position(1)).and_then(|(from, to): (Point, Point)| Heading::between(from, to));
        Self(Line::Fixed(heading.map_or(DVec3::X, |heading| heading.unit().into())))
    }

    /// Whether its direction changes.
    #[inline]
    pub fn moves(&self) -> bool {
        !matches!(self.0, Line::Fixed(_))
    }
}

impl Tracks {
    /// The tracks of a scenario over its horizon.
    pub fn new(scenario: &Scenario) -> Self {
        let path = |node: &Node| Path {
            site: if let Place::Site(site) = node.place() { Some(site.position().into()) } else { None },
            framed: node.terminals().iter().any(|it| it.frame() == Frame::Orbit || it.field().is_some()),
            tabled: matches!(node.place(), Place::Ephemeris(_)),
            tracks: OnceLock::new(),
        };
        let (horizon, sky) = ([[Seconds::ZERO, scenario.horizon()]], scenario.sky);
        let horizon = if scenario.flights.iter().any(Option::is_some) { &horizon[..] } else { &[] };
        let earth = Track::fit(horizon, RADIANS, |time| Some(DVec3::X.rotate_z(sky.rotation(time)).into()));
        let tracks = Self {
            flights: Arc::clone(&scenario.flights),
            paths: scenario.nodes().iter().map(path).collect(),
            span: [Seconds::ZERO, scenario.horizon()],
            small: Self::stretches(scenario) == 1,
            sky: Arc::new([earth, Track::fit(horizon, RADIANS, |time| Some(sky.sun(time)))]),
            sights: Arc::default(),
        };
        tracks.for_links_of(scenario)
    }

    /// Tracks for one stretch of the horizon. In a large scenario they are fresh, and take memory for that stretch
    /// alone until they are dropped. In a small one they are shared, so that no track is fitted twice.
    ///
    /// From a second before the stretch to a second after it they give the same values as tracks for the whole horizon.
    /// At other times they may give anything. They do not depend on the stretch of `self`.
    #[must_use]
    pub fn during(&self, from: Seconds, until: Seconds) -> Self {
        if self.small {
            return self.clone();
        }
        let paths = self.paths.iter().map(|path| Path { tracks: OnceLock::new(), ..*path }).collect();
        Self { paths, span: [from - MARGIN, until + MARGIN], ..self.clone() }
    }

    /// Into how many stretches a scenario's horizon must be cut for the tracks of each to take little memory.
    pub(crate) fn stretches(scenario: &Scenario) -> usize {
        let hours = scenario.flights.iter().flatten().count() as f64 * scenario.horizon().get() / 3600.0;
        ((hours / HOURS_AT_A_TIME).ceil() as usize).max(1)
    }

    /// Whether the tracks for the whole horizon take little memory.
    pub(crate) fn are_small(&self) -> bool {
        self.small
    }

    /// The same tracks, as if the scenario were large.
    #[cfg(test)]
    pub(crate) fn into_large(self) -> Self {
        Self { small: false, ..self }
    }

    /// The same tracks, for a scenario that differs in its links alone.
    pub(crate) fn for_links_of(&self, scenario: &Scenario) -> Self {
        let sights = scenario.links().iter().map(|link| Sight::new(scenario, link.ends(), [0; 2])).collect();
        Self { sights, ..self.clone() }
    }

    /// What [`Scenario::directions`] gives, for a time in one of the link's windows.
    #[inline]
    pub fn directions(&self, e: EdgeId, time: Seconds) -> [[f64; 3]; 2] {
        self.facing(&self.sights[e.index()], time)
    }

    /// What [`Scenario::pointing`] gives at each end of a line, for a time at which both ends have a position.
    #[inline(always)]
    pub fn facing(&self, sight: &Sight, time: Seconds) -> [[f64; 3]; 2] {
        let forth = match sight.0 {
            Line::Fixed(forth) => forth,
            Line::Inertial([a, b]) => {
                self.between([a, b], [self.position(a).at(time).into(), self.position(b).at(time).into()], time)
            }
            Line::Turning(ends, axes) => return self.facing_in(ends, axes, time).map(Into::into),
        };
        [forth.into(), (-forth).into()]
    }

    /// What [`Scenario::state`] gives for two satellites or sites, and [`Scenario::sun`]. Without a position they may
    /// be anything, or NaN.
    #[doc(hidden)]
    pub fn snapshot(&self, ends: [VertexId; 2], time: Seconds) -> ([State; 2], [f64; 3]) {
        let state = |[position, velocity]: [DVec3; 2]| State::new(position.into(), velocity.into());
        (self.states(ends, time).map(state), self.sun(time).into())
    }

    /// The length of the path that each end follows between two times.
    pub fn sweep(&self, sight: &Sight, from: Seconds, until: Seconds) -> [Degrees; 2] {
        if !sight.moves() || from >= until {
            return [Degrees::ZERO; 2];
        }
        let sample = |time: Seconds| (time.get(), self.facing(sight, time).map(DVec3::from));
        self.arc(sight, sample(from), sample(until)).map(|radians| Degrees::new(radians.to_degrees()))
    }

    fn arc(&self, sight: &Sight, from: (f64, [DVec3; 2]), to: (f64, [DVec3; 2])) -> [f64; 2] {
        let time = f64::midpoint(from.0, to.0);
        let middle = (time, self.facing(sight, Seconds::new(time)).map(DVec3::from));
        let chord = |a: DVec3, b: DVec3| 2.0 * (a.distance(b) / 2.0).min(1.0).asin();
        let whole = [0, 1].map(|side| chord(from.1[side], to.1[side]));
        let halves = [0, 1].map(|side| chord(from.1[side], middle.1[side]) + chord(middle.1[side], to.1[side]));
        let rough = |side: usize| {
            halves[side] > LONGEST_CHORD || halves[side] - whole[side] > CHORD_ERROR * halves[side] + RADIANS
        };
        if to.0 - from.0 > LONGEST_STRETCH || (to.0 - from.0 > 0.01 && (rough(0) || rough(1))) {
            let (first, second) = (self.arc(sight, from, middle), self.arc(sight, middle, to));
            return [first[0] + second[0], first[1] + second[1]];
        }
        // Halving the chords leaves a quarter of what they fall short.
        [0, 1].map(|side| halves[side] + (halves[side] - whole[side]) / 3.0)
    }

    fn facing_in(&self, ends: [VertexId; 2], axes: [Axes; 2], time: Seconds) -> [DVec3; 2] {
        let earth = if axes.contains(&Axes::Earth) { self.sky[0].at(time).into() } else { DVec3::X };
        let position = |v: VertexId| match self.paths[v.index()].site {
            Some(site) => turned(site, earth),
            None => self.position(v).at(time).into(),
        };
        let positions = [position(ends[0]), position(ends[1])];
        let forth = self.between(ends, positions, time);
        let seen = |side: usize, sight: DVec3| match axes[side] {
            Axes::Teme => sight,
            Axes::Earth => trued(turned(sight, earth.with_y(-earth.y))),
            Axes::Orbit => {
                let (right, down) = (DVec3::from(self.right(ends[side]).at(time)), -positions[side].normalize());
                trued(DVec3::new(sight.dot(right.cross(down)), sight.dot(right), sight.dot(down)))
            }
        };
        [seen(0, forth), seen(1, -forth)]
    }

    /// The unit vector from one node to another, given their positions on the tracks.
    #[inline(always)]
    fn between(&self, ends: [VertexId; 2], positions: [DVec3; 2], time: Seconds) -> DVec3 {
        let forth = positions[1] - positions[0];
        if forth.length_squared() >= CLOSE * CLOSE {
            return forth.normalize();
        }
        let position = |side: usize| self.true_position(ends[side], time).unwrap_or(positions[side]);
        (position(1) - position(0)).normalize()
    }

    /// The positions and velocities of two satellites or sites in TEME. They may be NaN where one has none.
    #[inline(always)]
    pub(crate) fn states(&self, ends: [VertexId; 2], time: Seconds) -> [[DVec3; 2]; 2] {
        let states = [self.state(ends[0], time), self.state(ends[1], time)];
        if states[0][0].distance_squared(states[1][0]) >= CLOSE * CLOSE {
            return states;
        }
        self.true_states(ends, states, time)
    }

    #[cold]
    fn true_states(&self, ends: [VertexId; 2], states: [[DVec3; 2]; 2], time: Seconds) -> [[DVec3; 2]; 2] {
        let true_state = |v| {
            let [before, now, after] =
                [-RATE_REACH, 0.0, RATE_REACH].map(|by| self.true_position(v, time + Seconds::new(by)));
            Some([now?, (after? - before?) / (2.0 * RATE_REACH)])
        };
        [0, 1].map(|side| true_state(ends[side]).unwrap_or(states[side]))
    }

    #[cold]
    fn true_position(&self, v: VertexId, time: Seconds) -> Option<DVec3> {
        Some(self.flights[v.index()].as_ref()?.state(time)?.position.into())
    }

    #[inline(always)]
    fn state(&self, v: VertexId, time: Seconds) -> [DVec3; 2] {
        let Some(site) = self.paths[v.index()].site else { return self.position(v).with_rate(time).map(DVec3::from) };
        let position = turned(site, self.sky[0].at(time).into());
        [position, carried(position)]
    }

    /// A vector of TEME and its rate of change, as seen in the frame of a node that has this state.
    #[inline]
    pub(crate) fn seen(&self, v: VertexId, own: [DVec3; 2], axes: Axes, it: [DVec3; 2], time: Seconds) -> [DVec3; 2] {
        match axes {
            Axes::Teme => it,
            Axes::Earth => {
                let earth = DVec3::from(self.sky[0].at(time));
                [it[0], it[1] - carried(it[0])].map(|vector| turned(vector, earth.with_y(-earth.y)))
            }
            Axes::Orbit => {
                let ([right, right_rate], radius) = (self.right(v).with_rate(time).map(DVec3::from), own[0].length());
                let down = own[0] / -radius;
                let down_rate = own[1].reject_from_normalized(down) / -radius;
                let frame = [right.cross(down), right, down];
                let rates = [right_rate.cross(down) + right.cross(down_rate), right_rate, down_rate];
                let along = |axes: [DVec3; 3], vector: DVec3| DVec3::from(axes.map(|axis| axis.dot(vector)));
                [along(frame, it[0]), along(frame, it[1]) + along(rates, it[0])]
            }
        }
    }

    pub(crate) fn sun(&self, time: Seconds) -> DVec3 {
        self.sky[1].at(time).into()
    }

    #[inline(always)]
    fn position(&self, v: VertexId) -> &Track {
        &self.paths[v.index()].tracks.get_or_init(|| self.fit(v))[0]
    }

    #[inline]
    fn right(&self, v: VertexId) -> &Track {
        &self.paths[v.index()].tracks.get_or_init(|| self.fit(v))[1]
    }

    #[cold]
    fn fit(&self, v: VertexId) -> [Track; 2] {
        let Some(flight) = &self.flights[v.index()] else { return Default::default() };
        let (path, outline) = (&self.paths[v.index()], Outline::new(flight, self.span));
        // A table of states may have a flaw that is too short for an outline to see.
        let state = |time| if path.tabled { flight.state(time) } else { outline.state(time) };
        let fit = |tolerance, part: fn(State) -> [f64; 3]| {
            Track::fit_during(flight.coverage(), self.span, tolerance, |time| state(time).map(part))
        };
        let right = path.framed.then(|| fit(RADIANS, |state| state.orbit_frame()[1]));
        [fit(KM, |state| state.position), right.unwrap_or_default()]
    }
}

/// A vector turned about the z axis as far as takes the x axis to `axis`.
#[inline]
fn turned(DVec3 { x, y, z }: DVec3, axis: DVec3) -> DVec3 {
    DVec3::new(x * axis.x - y * axis.y, y * axis.x + x * axis.y, z)
}

/// A nearly unit vector at unit length, by one step of Newton's method. Solvers take angles from cosines, where an
/// error of 1e-8 in the length would be 1e-4 in a small angle.
#[inline]
fn trued(vector: DVec3) -> DVec3 {
    vector * (1.5 - 0.5 * vector.length_squared())
}

/// The velocity of a point that turns with the Earth.
#[inline]
fn carried(position: DVec3) -> DVec3 {
    DVec3::new(-EARTH_SPIN * position.y, EARTH_SPIN * position.x, 0.0)
}
