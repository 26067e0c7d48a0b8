//! Where the terminals point during a scan, and how far they turn.

use glam::DVec3;

use super::angle;
use super::line::{Line, Moment};
use crate::{Booking, Scenario};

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

impl Path {
    pub(crate) fn of(scenario: &Scenario, scan: &Booking, flown: bool) -> Self {
        let line = Line::new(scenario, scan);
        Self::between(&line, &line.limits(), flown)
    }

    pub(super) fn between(line: &Line<'_>, [first, last]: &[Moment; 2], flown: bool) -> Self {
        let chord = chord(first, last).filter(|_| first.time != last.time);
        let lengths = chord.map_or([0.0; 2], |chord| lengths(line, first, last, chord));
        Self { first: first.facing, last: last.facing, lengths, flown }
    }
}

/// The angle at each end between two moments.
fn chord(from: &Moment, to: &Moment) -> Option<[f64; 2]> {
    let (from, to) = (from.facing?, to.facing?);
    Some([0, 1].map(|side| angle(from[side], to[side])))
}

/// A piece at whose ends or middle there is no direction counts for nothing. Only a flown scan can have one.
fn lengths(line: &Line<'_>, from: &Moment, to: &Moment, whole: [f64; 2]) -> [f64; 2] {
    let middle = &line.at(f64::midpoint(from.time, to.time));
    let (Some(first), Some(second)) = (chord(from, middle), chord(middle, to)) else { return [0.0; 2] };
    let split = [0, 1].map(|side| first[side] + second[side]);
    let gain = [0, 1].map(|side| split[side] - whole[side]);
    let coarse = (0..2).any(|side| split[side] > WIDEST_PIECE || gain[side] > MOST_GAIN * split[side] + LEAST_GAIN);
    if to.time - from.time > if coarse { SHORTEST_PIECE } else { LONGEST_PIECE } {
        let halves = [lengths(line, from, middle, first), lengths(line, middle, to, second)];
        return [0, 1].map(|side| halves[0][side] + halves[1][side]);
    }
    // Each further halving would gain a quarter as much as the last.
    [0, 1].map(|side| split[side] + gain[side] / 3.0)
}
