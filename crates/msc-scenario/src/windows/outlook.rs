//! Whether a link is usable at one moment, and how long that cannot change.
//!
//! Each condition holds or fails by a margin. Nothing accelerates faster than gravity at the ground, so the present
//! speeds bound the time in which a margin can be used up. A usable link stays so until its first margin can go, and
//! an unusable one until its last failing margin can.

use glam::DVec3;
use msc_model::{EdgeId, VertexId};

use crate::earth::carried;
use crate::{Condition, EARTH_RADIUS, LEAST_RANGE, Scenario, Tracks};

/// Bounds on acceleration in km/s²: of one node, and of one as seen from another, even from the turning Earth.
const GRAVITY: f64 = 0.01;
const RELATIVE_GRAVITY: f64 = 0.02;
/// How fast the Sun moves, in radians a second.
const SUN_RATE: f64 = 2.1e-7;
/// The shortest step in seconds, outside close passes, and the shortest of all.
const USUAL_FLOOR: f64 = 0.5;
const LEAST_FLOOR: f64 = 1e-4;
/// In a close pass, a step at the floor turns the line of sight by at most this many radians.
const WIDEST_STRIDE: f64 = 0.05;
/// How deeply, in radians, such a step may cut into the cone around the Sun unseen. The verifier forgives twice that.
const DEEPEST_CUT: f64 = 1.7e-4;

/// One link, and the limits that apply to it.
pub(super) struct Geometry<'a> {
    tracks: &'a Tracks,
    /// A site comes first.
    ends: [VertexId; 2],
    on_ground: bool,
    /// The least distance of the line of sight from the Earth's centre.
    lowest: Option<f64>,
    /// The site's zenith, and the sine of its mask.
    mask: Option<(DVec3, f64)>,
    ranges: Option<(f64, f64)>,
    /// The cosine of each end's angle from the Sun.
    sun: [Option<f64>; 2],
    /// In radians a second.
    rates: Option<[f64; 2]>,
    stride: f64,
}

pub(super) struct Outlook {
    pub(super) usable: bool,
    /// How far to go before looking again.
    pub(super) step: f64,
}

impl<'a> Geometry<'a> {
    /// Leaves out the conditions after `last`.
    pub(super) fn new(scenario: &Scenario, tracks: &'a Tracks, e: EdgeId, last: Condition) -> Self {
        let mut ends = scenario.link(e).ends();
        ends.sort_by_key(|&v| scenario.node(v).site().is_none());
        let nodes = ends.map(|v| scenario.node(v));
        let site = nodes[0].site();
        let mask = site.map(|site| (site.zenith(), nodes[0].min_elevation().get().to_radians().sin()));
        let cones = nodes.map(|node| node.sun_exclusion().map(|angle| angle.get().to_radians()));
        Self {
            tracks,
            ends,
            on_ground: site.is_some(),
            lowest: site.is_none().then_some(EARTH_RADIUS + scenario.grazing_altitude()),
            mask: mask.filter(|_| last >= Condition::Elevation),
            ranges: (last >= Condition::Range).then(|| (LEAST_RANGE, scenario.max_range().unwrap_or(1e12))),
            sun: cones.map(|cone| cone.map(f64::cos).filter(|_| last >= Condition::Sun)),
            rates: (last >= Condition::Tracking).then(|| nodes.map(|node| node.slew_rate().to_radians())),
            // A chord of length c cuts c² / 8r deep into a circle of radius r.
            stride: cones.iter().flatten().map(|cone| (8.0 * DEEPEST_CUT * cone).sqrt()).fold(WIDEST_STRIDE, f64::min),
        }
    }

    pub(super) fn outlook(&self, time: f64) -> Outlook {
        let [[a, a_velocity], [b, b_velocity]] = self.ends.map(|v| self.tracks.state(v, time));
        let (sight, velocity) = (b - a, b_velocity - a_velocity);
        let (range, speed) = (sight.length(), velocity.length());
        if !(range > 0.0 && speed.is_finite()) {
            // The ends coincide, or one is lost.
            return Outlook { usable: range == 0.0 && self.ranges.is_none(), step: USUAL_FLOOR };
        }
        let (mut holds_for, mut fails_for) = (f64::INFINITY, f64::NEG_INFINITY);
        let mut note = |margin: f64, lasts: f64| {
            if margin >= 0.0 { holds_for = holds_for.min(lasts) } else { fails_for = fails_for.max(lasts) }
        };
        // To change a cosine by m, up to 1, a direction turns by at least m, and its far end moves by 0.8 m of the range.
        let to_turn = |margin: f64, speed| time_to_cover(0.8 * range * margin.abs().min(1.0), speed, RELATIVE_GRAVITY);
        let seen_from_first = if self.on_ground { velocity - carried(sight) } else { velocity };

        if let Some(lowest) = self.lowest {
            let nearest = a + sight * (-a.dot(sight) / (range * range)).clamp(0.0, 1.0);
            let fastest = a_velocity.length_squared().max(b_velocity.length_squared()).sqrt();
            let margin = nearest.length() - lowest;
            note(margin, time_to_cover(margin.abs(), fastest, GRAVITY));
        }
        if let Some((zenith, sine)) = self.mask {
            let margin = self.tracks.turned_with_earth(zenith, time).dot(sight) / range - sine;
            note(margin, to_turn(margin, seen_from_first.length()));
        }
        if let Some((least, most)) = self.ranges {
            let margin = (most - range).min(range - least);
            note(margin, time_to_cover(margin.abs(), speed, RELATIVE_GRAVITY));
        }
        if self.sun != [None; 2] {
            let cosine = self.tracks.sun(time).dot(sight) / range;
            for margin in
                [self.sun[0].map(|most| most - cosine), self.sun[1].map(|most| most + cosine)].into_iter().flatten()
            {
                note(margin, to_turn(margin, speed + SUN_RATE * range));
            }
        }
        match self.rates {
            Some([first, second]) if self.on_ground => {
                for (margin, lasts) in
                    [tracking(sight, range, seen_from_first, first), tracking(sight, range, velocity, second)]
                {
                    note(margin, lasts);
                }
            }
            Some([first, second]) => {
                let (margin, lasts) = tracking(sight, range, velocity, first.min(second));
                note(margin, lasts);
            }
            None => {}
        }
        let usable = fails_for == f64::NEG_INFINITY;
        let floor = (self.stride * range / speed).clamp(LEAST_FLOOR, USUAL_FLOOR);
        Outlook { usable, step: floor.max(if usable { holds_for } else { fails_for }) }
    }
}

/// The margin of the tracking limit, and how long its sign lasts.
///
/// The line of sight turns at `|r × v| / r²`, so the margin is `rate r² - |r × v|`. While the range has changed by less
/// than half, that changes by at most `1.5 r (2 rate v + a)` a second, with `a` the acceleration.
fn tracking(sight: DVec3, range: f64, velocity: DVec3, rate: f64) -> (f64, f64) {
    let (margin, speed) = (rate * range * range - sight.cross(velocity).length(), velocity.length());
    let change = 1.5 * range * (2.0 * rate * speed + RELATIVE_GRAVITY);
    let lasts = time_to_cover(margin.abs(), change, 3.0 * range * rate * RELATIVE_GRAVITY);
    (margin, lasts.min(time_to_cover(range / 2.0, speed, RELATIVE_GRAVITY)))
}

fn time_to_cover(distance: f64, speed: f64, acceleration: f64) -> f64 {
    2.0 * distance / (speed + (speed * speed + 2.0 * acceleration * distance).sqrt() + f64::MIN_POSITIVE)
}
