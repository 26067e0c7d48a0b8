//! When each link is usable.
//!
//! The search walks along the horizon. At each stop, `outlook` says whether the link is usable and how long that
//! cannot change, so the steps are long where nothing is near and shrink towards a change. They never shrink below
//! half a second, or less in a close pass; the step that crosses a change is then bisected. So no window or gap longer
//! than half a second is missed, and the work is at most linear in the horizon.

mod outlook;

use msc_model::EdgeId;
use rayon::prelude::*;

use crate::{Condition, Scenario, Seconds, Tracks};
use outlook::Geometry;

/// How exactly the ends of a window are found, in seconds. They lie inside it.
const PRECISION: f64 = 1e-5;

/// A stretch of time in which a link is usable.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Window {
    /// The earliest start of a scan.
    pub opens: Seconds,
    /// The latest end of a scan.
    pub closes: Seconds,
}

/// For every link, the windows that lie in its allowed time and are long enough for its scan.
#[derive(Clone, Debug)]
pub struct Windows(Vec<Result<Box<[Window]>, Condition>>);

impl Windows {
    /// Finds the windows of all links. The tracks must be those of this scenario.
    pub fn new(scenario: &Scenario, tracks: &Tracks) -> Self {
        let of_link = |e| {
            let find = |last| find(scenario, tracks, EdgeId::new(e), last);
            match find(Condition::Tracking) {
                windows if !windows.is_empty() => Ok(windows.into()),
                _ => Err(CHECKED_BEFORE_TRACKING
                    .into_iter()
                    .find(|&last| find(last).is_empty())
                    .unwrap_or(Condition::Tracking)),
            }
        };
        Self((0..scenario.links().len()).into_par_iter().map(of_link).collect())
    }

    /// The windows of a link, earliest first.
    #[inline]
    pub fn of(&self, e: EdgeId) -> &[Window] {
        self.0[e.index()].as_deref().unwrap_or_default()
    }

    /// Why a link has no window: the first condition that, together with those before it, leaves none long enough.
    pub fn never_usable(&self, e: EdgeId) -> Option<Condition> {
        self.0[e.index()].as_ref().err().copied()
    }
}

const CHECKED_BEFORE_TRACKING: [Condition; 6] = {
    use Condition::*;
    [AllowedTime, Orbit, LineOfSight, Elevation, Range, Sun]
};

/// The windows of a link under the conditions up to `last`.
fn find(scenario: &Scenario, tracks: &Tracks, e: EdgeId, last: Condition) -> Vec<Window> {
    let link = scenario.link(e);
    let from = link.after().get();
    let mut to = link.before().map_or(f64::INFINITY, Seconds::get).min(scenario.horizon().get());
    if last >= Condition::Orbit {
        for lost in link.ends().into_iter().filter_map(|v| scenario.lost_at(v)) {
            to = to.min(if lost > Seconds::ZERO { lost.get() } else { -1.0 });
        }
    }
    let mut windows = Vec::new();
    let mut found = |opens: f64, closes: f64| {
        // The margin keeps a scan that fills its allowed time, whatever the rounding.
        if opens + link.duration().get() <= closes + 1e-9 {
            windows.push(Window { opens: Seconds::new(opens), closes: Seconds::new(closes) });
        }
    };
    if scenario.moves(e) && last > Condition::Orbit && from <= to {
        walk(&Geometry::new(scenario, tracks, e, last), from, to, found);
    } else {
        found(from, to);
    }
    windows
}

fn walk(geometry: &Geometry<'_>, from: f64, to: f64, mut found: impl FnMut(f64, f64)) {
    let (mut time, mut here, mut opened) = (from, geometry.outlook(from), from);
    while time < to {
        let next = to.min(time + here.step);
        let there = geometry.outlook(next);
        if there.usable != here.usable {
            let (mut inside, mut outside) = if here.usable { (time, next) } else { (next, time) };
            while (inside - outside).abs() > PRECISION {
                let middle = f64::midpoint(inside, outside);
                *(if geometry.outlook(middle).usable { &mut inside } else { &mut outside }) = middle;
            }
            if here.usable { found(opened, inside) } else { opened = inside }
        }
        (time, here) = (next, there);
    }
    if here.usable {
        found(opened, to);
    }
}
