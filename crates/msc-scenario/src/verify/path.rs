//! Where the terminals point during a scan, and how far they turn.

use glam::DVec3;

use super::angle;
use crate::{Booking, Scenario, Seconds};

/// A piece of the path is halved while it lasts more seconds than this, spans more degrees, or its halves are longer
/// than it by this share. Its length is then good to some millionths.
const LONGEST_PIECE: f64 = 400.0;
const WIDEST_PIECE: f64 = 15.0;
const MOST_GAIN: f64 = 2e-4;
/// No piece is halved that lasts fewer seconds, or gains fewer degrees.
const SHORTEST_PIECE: f64 = 0.01;
const LEAST_GAIN: f64 = 1e-6;

/// Each field has both ends of the scan.
pub(crate) struct Path {
    pub(crate) first: Option<[DVec3; 2]>,
    pub(crate) last: Option<[DVec3; 2]>,
    pub(crate) lengths: [f64; 2],
    pub(crate) flown: bool,
}

#[derive(Clone, Copy)]
struct Sample {
    time: f64,
    facing: Option<[DVec3; 2]>,
}

impl Path {
    pub(crate) fn of(scenario: &Scenario, scan: &Booking, flown: bool) -> Self {
        let first = sample(scenario, scan, scan.start.get());
        if !scan.ends.iter().any(|&v| scenario.node(v).place().flies()) {
            return Self { first: first.facing, last: first.facing, lengths: [0.0; 2], flown };
        }
        let last = sample(scenario, scan, scan.end.get());
        Self { first: first.facing, last: last.facing, lengths: lengths(scenario, scan, first, last), flown }
    }
}

fn sample(scenario: &Scenario, scan: &Booking, time: f64) -> Sample {
    let (moment, [a, b]) = (Seconds::new(time), scan.ends);
    let facing = scenario.state(a, moment).zip(scenario.state(b, moment)).and_then(|(of_a, of_b)| {
        let forth = scenario.pointing_from(a, scan.terminals[0], [&of_a, &of_b], moment)?;
        Some([forth, scenario.pointing_from(b, scan.terminals[1], [&of_b, &of_a], moment)?])
    });
    Sample { time, facing }
}

/// A piece at whose ends or middle there is no direction counts for nothing. Only a flown scan can have one.
fn lengths(scenario: &Scenario, scan: &Booking, from: Sample, to: Sample) -> [f64; 2] {
    let middle = sample(scenario, scan, f64::midpoint(from.time, to.time));
    let (Some(a), Some(b), Some(c)) = (from.facing, middle.facing, to.facing) else { return [0.0; 2] };
    let split = [0, 1].map(|side| angle(a[side], b[side]) + angle(b[side], c[side]));
    let gain = [0, 1].map(|side| split[side] - angle(a[side], c[side]));
    let coarse = (0..2).any(|side| split[side] > WIDEST_PIECE || gain[side] > MOST_GAIN * split[side] + LEAST_GAIN);
    if to.time - from.time > if coarse { SHORTEST_PIECE } else { LONGEST_PIECE } {
        let halves = [lengths(scenario, scan, from, middle), lengths(scenario, scan, middle, to)];
        return [0, 1].map(|side| halves[0][side] + halves[1][side]);
    }
    // Each further halving would gain a quarter as much as the last.
    [0, 1].map(|side| split[side] + gain[side] / 3.0)
}
