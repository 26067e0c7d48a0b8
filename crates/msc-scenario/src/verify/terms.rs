//! The rules that a scan must keep whatever the geometry: its link's terms, and its terminals' bands and outages.

use std::fmt::Display;

use super::{SLACK_SECONDS, repeat_of, unusable};
use crate::{Booking, Condition, Scenario, Seconds, Violation};

/// How far a start may be from the step, and a flown scan from its times, in seconds.
const EXACTLY: f64 = 1e-6;

pub(super) const FLOWN: &str = "it has been flown, so its scan must stay as it was";

pub(super) fn broken(scenario: &Scenario, scan: &Booking, rule: impl Display) -> Violation {
    Violation::Terms { link: scan.link, repeat: repeat_of(scenario, scan), rule: rule.to_string() }
}

pub(super) fn check_flown(scenario: &Scenario, scan: &Booking, flown: &Booking) -> Result<(), Violation> {
    let same_time = |a: Seconds, b: Seconds| (a - b).get().abs() <= EXACTLY;
    let stays = (scan.option, scan.ends, scan.terminals) == (flown.option, flown.ends, flown.terminals)
        && same_time(scan.start, flown.start)
        && same_time(scan.end, flown.end);
    if stays { Ok(()) } else { Err(broken(scenario, scan, FLOWN)) }
}

pub(super) fn check(scenario: &Scenario, scan: &Booking) -> Result<(), Violation> {
    let (terms, start, end) = (scenario.terms(scan.link, scan.option), scan.start.get(), scan.end.get());
    let require = |holds: bool, time, condition, side| {
        if holds { Ok(()) } else { Err(unusable(scenario, scan, time, condition, side)) }
    };
    let agree = |holds: bool, rule: &dyn Display| if holds { Ok(()) } else { Err(broken(scenario, scan, rule)) };

    let [first, last] = scenario.allowed_time(scan.request()).map(Seconds::get);
    let now = scenario.previous().map_or(0.0, |previous| previous.now().get().max(0.0));
    require(start >= first.max(now) - SLACK_SECONDS, start, Condition::AllowedTime, None)?;
    require(end <= last + SLACK_SECONDS, end, Condition::AllowedTime, None)?;
    let holds_it =
        |&[opens, closes]: &[Seconds; 2]| opens.get() - SLACK_SECONDS <= start && end <= closes.get() + SLACK_SECONDS;
    let rule = format_args!("its scan from {start:.3} to {end:.3} s is in none of its given windows");
    agree(terms.windows().is_none_or(|windows| windows.iter().any(holds_it)), &rule)?;

    let (length, least, most) = (end - start, terms.duration(), terms.max_duration());
    let rule = format_args!("its scan lasts {length:.3} s, but must last from {least} to {most} s");
    agree((least.get() - SLACK_SECONDS..=most.get() + SLACK_SECONDS).contains(&length), &rule)?;
    if let Some(step) = scenario.step() {
        let rule = format_args!("its scan starts at {start} s, which is not a multiple of the step of {step} s");
        agree((start - step.get() * (start / step.get()).round()).abs() <= EXACTLY, &rule)?;
    }

    agree(scan.ends[0] != scan.ends[1], &format_args!("both ends of its scan are node {}", scan.ends[0]))?;
    for (side, (v, terminal)) in scan.ends.into_iter().zip(scan.terminals).enumerate() {
        let allowed = scenario.members(&terms.ends()[side]).is_ok_and(|members| members.contains(&v));
        agree(allowed, &format_args!("node {v} cannot be its {} end", ["first", "second"][side]))?;
        require(scenario.terminal(v, terminal).serves(terms.band()), start, Condition::Band, Some(side))?;
        let busy = [start - terms.setup()[side].get(), end + terms.teardown()[side].get()];
        for [from, until] in scenario.outages(v, terminal).map(|outage| outage.map(Seconds::get)) {
            let clear = busy[1] - SLACK_SECONDS <= from || until <= busy[0] + SLACK_SECONDS;
            require(clear, from.max(busy[0]), Condition::Outage, Some(side))?;
        }
    }
    Ok(())
}
