//! What the commands do differently for a scenario.

mod flags;
mod summary;
mod timetable;

use std::time::Duration;

pub(crate) use flags::Flags;
use msc_scenario::Scenario;
pub(crate) use summary::{describe, links, summary, unit};
pub(crate) use timetable::{read_solution, read_valid};

use crate::results::Results;
use crate::search::Reserve;

/// Seconds kept back to verify a scan: for its two ends, and for each second between them while it moves.
const VERIFY_PER_LINK: f64 = 8e-6;
const VERIFY_PER_SECOND: f64 = 0.3e-6;
/// Seconds kept back per link, to write a file.
const WRITE_PER_LINK: f64 = 2e-6;

/// The time that the search must leave. Each view verifies the timetable once more.
pub(crate) fn reserve(scenario: &Scenario, results: &Results) -> Reserve {
    let moving = scenario.link_ids().filter(|&e| scenario.moves(e)).map(|e| scenario.link(e).duration().get());
    let most_scanning = scenario.horizon().get() * scenario.nodes().len() as f64 / 2.0;
    let links = scenario.links().len() as f64;
    let once = links * (VERIFY_PER_LINK + WRITE_PER_LINK) + moving.sum::<f64>().min(most_scanning) * VERIFY_PER_SECOND;
    Reserve { to_finish: Duration::from_secs_f64(once * (1 + results.views().count()) as f64), to_stop: Duration::ZERO }
}
