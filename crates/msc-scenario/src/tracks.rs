//! The nodes' paths as piecewise cubics, which are some twenty times faster to evaluate than SGP4.
//!
//! A piece covers 32 seconds and goes through four true positions. In the lowest orbits it strays from SGP4 by about a
//! centimetre, and two satellites that fly together stray alike. So a direction is off by far less than the verifier
//! forgives, and by less than the margin that solvers leave on their bounds.

use glam::DVec3;
use msc_model::{EdgeId, VertexId};
use rayon::prelude::*;

use crate::{Place, Scenario, Seconds};

const PIECE: f64 = 32.0;
/// Where in a piece the true positions are taken: Chebyshev's points with the ends, so that pieces join.
const KNOTS: [f64; 4] = [0.0, 0.25, 0.75, 1.0];

/// Fast directions for solvers. It takes about 100 bytes per satellite for every 32 seconds of the horizon.
#[derive(Clone, Debug)]
pub struct Tracks {
    /// Track after track, each of `length` pieces: the nodes, the Earth's x axis, and the direction of the Sun.
    pieces: Vec<Cubic>,
    length: usize,
    nodes: usize,
    sights: Vec<Sight>,
    /// The directions of the links that do not move.
    fixed: Vec<[[f64; 3]; 2]>,
}

/// The coefficients of a polynomial in the seconds since its piece began.
#[derive(Clone, Copy, Debug, Default)]
struct Cubic([DVec3; 4]);

#[derive(Clone, Copy, Debug)]
enum Sight {
    Fixed(u32),
    Moving { ends: [u32; 2], on_ground: [bool; 2] },
}

impl Tracks {
    /// Propagates every node over the horizon.
    pub fn new(scenario: &Scenario) -> Self {
        let (horizon, nodes) = (scenario.horizon().get(), scenario.nodes().len());
        let flies = scenario.nodes().iter().any(|node| matches!(node.place(), Place::Orbit(_)));
        let length = (horizon / PIECE) as usize + 1;
        let mut pieces = vec![Cubic::default(); if flies { (nodes + 2) * length } else { 0 }];
        pieces.par_chunks_mut(length).enumerate().for_each(|(index, track)| match index.checked_sub(nodes) {
            Some(0) => fit(track, horizon, |time| Some(DVec3::X.rotate_z(scenario.sky.rotation(time)))),
            Some(_) => fit(track, horizon, |time| Some(scenario.sky.sun(time))),
            None => {
                let v = VertexId::new(index);
                let end = scenario.lost_at(v).map_or(horizon, Seconds::get);
                fit(track, end, |time| Some(scenario.state(v, time)?[0]));
            }
        });
        let mut fixed = Vec::new();
        let sight = |e| {
            let ends = scenario.link(e).ends();
            if scenario.moves(e) {
                let on_ground = ends.map(|v| scenario.node(v).site().is_some());
                return Sight::Moving { ends: ends.map(|v| v.index() as u32), on_ground };
            }
            fixed.push(scenario.directions(e, Seconds::ZERO).expect("fixed ends are apart"));
            Sight::Fixed(fixed.len() as u32 - 1)
        };
        Self { pieces, length, nodes, sights: scenario.link_ids().map(sight).collect(), fixed }
    }

    /// What [`Scenario::directions`] gives, for a time in one of the link's windows.
    #[inline]
    pub fn directions(&self, e: EdgeId, time: Seconds) -> [[f64; 3]; 2] {
        match self.sights[e.index()] {
            Sight::Fixed(index) => self.fixed[index as usize],
            Sight::Moving { ends: [a, b], on_ground } => {
                let (piece, offset) = self.locate(time.get());
                let at = |track: usize| self.pieces[track * self.length + piece].position(offset);
                let sight = (at(b as usize) - at(a as usize)).normalize();
                let mut both = [sight, -sight];
                if let Some(site) = on_ground.iter().position(|&on_ground| on_ground) {
                    let (axis, DVec3 { x, y, z }) = (at(self.nodes), both[site]);
                    both[site] = DVec3::new(x * axis.x + y * axis.y, y * axis.x - x * axis.y, z);
                }
                both.map(Into::into)
            }
        }
    }

    /// A node's position and velocity. They are NaN where SGP4 has failed.
    #[inline]
    pub(crate) fn state(&self, v: VertexId, time: f64) -> [DVec3; 2] {
        let (piece, offset) = self.locate(time);
        let cubic = &self.pieces[v.index() * self.length + piece];
        [cubic.position(offset), cubic.velocity(offset)]
    }

    /// A vector of the Earth-fixed frame, in TEME.
    pub(crate) fn turned_with_earth(&self, DVec3 { x, y, z }: DVec3, time: f64) -> DVec3 {
        let [axis, _] = self.state(VertexId::new(self.nodes), time);
        DVec3::new(x * axis.x - y * axis.y, y * axis.x + x * axis.y, z)
    }

    pub(crate) fn sun(&self, time: f64) -> DVec3 {
        self.state(VertexId::new(self.nodes + 1), time)[0]
    }

    #[inline]
    fn locate(&self, time: f64) -> (usize, f64) {
        let piece = ((time * (1.0 / PIECE)) as u32).min(self.length as u32 - 1);
        (piece as usize, time - f64::from(piece) * PIECE)
    }
}

/// Fits a track that is known up to `end`. The last piece takes its positions from before that time.
fn fit(track: &mut [Cubic], end: f64, position: impl Fn(f64) -> Option<DVec3>) {
    let mut joint = (f64::NAN, DVec3::NAN);
    for (index, piece) in track.iter_mut().enumerate() {
        let begin = index as f64 * PIECE;
        if begin > end {
            *piece = Cubic([DVec3::NAN; 4]);
            continue;
        }
        let times = KNOTS.map(|knot| begin.min(end - PIECE) + knot * PIECE);
        let at = |time| if time == joint.0 { joint.1 } else { position(time).unwrap_or(DVec3::NAN) };
        let positions = times.map(at);
        joint = (times[3], positions[3]);
        *piece = Cubic::through(times.map(|time| time - begin), positions);
    }
}

impl Cubic {
    /// Newton's divided differences, multiplied out.
    fn through(x: [f64; 4], mut y: [DVec3; 4]) -> Self {
        for order in 1..4 {
            for i in (order..4).rev() {
                y[i] = (y[i] - y[i - 1]) / (x[i] - x[i - order]);
            }
        }
        for order in (0..3).rev() {
            for i in order..3 {
                y[i] -= y[i + 1] * x[order];
            }
        }
        Self(y)
    }

    #[inline]
    fn position(&self, x: f64) -> DVec3 {
        let [a, b, c, d] = self.0;
        a + (b + (c + d * x) * x) * x
    }

    #[inline]
    fn velocity(&self, x: f64) -> DVec3 {
        let [_, b, c, d] = self.0;
        b + (c * 2.0 + d * (3.0 * x)) * x
    }
}
