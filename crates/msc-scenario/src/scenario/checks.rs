//! What each part of a scenario must satisfy.

use std::ops::RangeInclusive;

use chrono::Datelike;
use glam::DVec3;
use msc_model::{Heading, Point};

use super::error::{ensure, in_range};
use super::names::Names;
use crate::terminal::bearing;
use crate::{Booking, Demand, Frame, LEAST_RANGE, Node, Place, Previous, Scenario, ScenarioBuilder, ScenarioError};
use crate::{Seconds, Terminal, Terms};

const RATES: RangeInclusive<f64> = 1e-6..=1e6;
const LENGTHS: RangeInclusive<f64> = 0.0..=1e9;
/// A moment may be before the start.
const MOMENTS: RangeInclusive<f64> = -1e10..=1e10;
const PERIODS: RangeInclusive<f64> = 1e-3..=1e9;
const WEIGHTS: RangeInclusive<f64> = 0.0..=1e9;
/// In metres: from the deepest mine to the edge of space.
const HEIGHTS: RangeInclusive<f64> = -12_000.0..=100_000.0;
const YEARS: RangeInclusive<i32> = 1901..=2099;

type Checked = Result<(), ScenarioError>;

pub(super) fn check_settings(given: &ScenarioBuilder) -> Checked {
    in_range("horizon", given.horizon.get(), 1e-3..=Scenario::MAX_HORIZON.get(), "seconds (30 days)")?;
    in_range("grazing_altitude", given.grazing_altitude, 0.0..=1e9, "km")?;
    given.max_range.map_or(Ok(()), |range| in_range("max_range", range, LEAST_RANGE..=1e12, "km"))?;
    given.step.map_or(Ok(()), |step| in_range("step", step.get(), PERIODS, "seconds"))?;
    for (key, count, limit) in
        [("nodes", given.nodes.len(), Scenario::MAX_NODES), ("links", given.demands.len(), Scenario::MAX_LINKS)]
    {
        ensure(count <= limit, key, format_args!("there are more than the limit of {limit}"))?;
    }
    let Some(start) = given.start else {
        let timeless = given.nodes.iter().all(|node| matches!(node.place(), Place::Point(_) | Place::Nowhere));
        return ensure(timeless, "start", "it is missing; orbits and sites need it, as 2026-04-27T12:00:00Z");
    };
    let cause = format_args!("the year is {}, but must be from {} to {}", start.year(), YEARS.start(), YEARS.end());
    ensure(YEARS.contains(&start.year()), "start", cause)
}

/// Checks a node, and that it can be in one scenario with the first.
pub(super) fn check_node(node: &Node, first: &Node) -> Checked {
    let key = match node.place() {
        Place::Orbit(orbit) if orbit.tle().is_some() => "tle",
        Place::Orbit(_) => "omm",
        Place::Ephemeris(_) => "ephemeris",
        Place::Site(site) => {
            in_range("site[0]", site.latitude().get(), -90.0..=90.0, "degrees of latitude")?;
            in_range("site[1]", site.longitude().get(), -360.0..=360.0, "degrees of longitude")?;
            in_range("site[2]", site.height(), HEIGHTS, "metres")?;
            "site"
        }
        Place::Point(point) => {
            ensure(point.is_finite(), "point", "its coordinates must be finite").map(|()| "point")?
        }
        Place::Nowhere => "site",
    };
    let both_or_neither = |is: fn(&Place) -> bool| is(node.place()) == is(first.place());
    let cause = "nodes without a place cannot be mixed with others; give each a tle, omm, ephemeris, site or point";
    ensure(both_or_neither(|place| matches!(place, Place::Nowhere)), key, cause)?;
    let cause = "fixed points cannot be mixed with orbits and sites";
    ensure(both_or_neither(|place| matches!(place, Place::Point(_))), key, cause)?;

    let (terminals, limit) = (node.terminals(), Scenario::MAX_TERMINALS);
    ensure(terminals.len() <= limit, "terminals", format_args!("there are more than the limit of {limit}"))?;
    let check = |terminal| check_limits(terminal).and_then(|()| check_fit(node, terminal));
    let Some((index, error)) = terminals.iter().enumerate().find_map(|(index, it)| Some((index, check(it).err()?)))
    else {
        return Ok(());
    };
    // What is wrong with all terminals was most likely given on the node.
    let shared = terminals.iter().all(|terminal| check(terminal).as_ref() == Err(&error));
    Err(if shared { error } else { error.within(format_args!("terminals[{index}]")) })
}

/// Checks the values of a terminal's keys, whatever its node.
pub(crate) fn check_limits(terminal: &Terminal) -> Checked {
    terminal.slew_rate().map_or(Ok(()), |rate| in_range("slew_rate", rate, RATES, "degrees a second"))?;
    for rate in terminal.axis_rates().into_iter().flatten() {
        in_range("axis_rates", rate, RATES, "degrees a second")?;
    }
    terminal.acceleration().map_or(Ok(()), |it| in_range("acceleration", it, RATES, "degrees per square second"))?;
    in_range("settle", terminal.settle().get(), LENGTHS, "seconds")?;
    in_range("min_elevation", terminal.min_elevation().get(), -90.0..=90.0, "degrees")?;
    in_range("sun_exclusion", terminal.sun_exclusion().unwrap_or_default().get(), 0.0..=180.0, "degrees")?;
    in_range("field", terminal.field().unwrap_or_default().get(), 0.0..=180.0, "degrees")?;
    for (key, vector) in
        [("heading", terminal.heading()), ("axis", Some(terminal.axis())), ("boresight", Some(terminal.boresight()))]
    {
        let is_direction = |vector: Point| Heading::new(vector.coordinates()).is_some();
        ensure(vector.is_none_or(is_direction), key, "it must be finite, and not zero")?;
    }
    for [azimuth, elevation] in terminal.mask() {
        in_range("mask", azimuth.get(), -360.0..=360.0, "degrees of azimuth")?;
        in_range("mask", elevation.get(), -90.0..=90.0, "degrees of elevation")?;
    }
    for (a, b) in terminal.mask().iter().zip(terminal.mask().iter().skip(1)) {
        let agree = bearing(a) != bearing(b) || a[0] == b[0] || a[1] == b[1];
        ensure(
            agree,
            "mask",
            format_args!("azimuths {} and {} are the same, but their elevations differ", a[0], b[0]),
        )?;
    }
    check_stretches("off", terminal.outages())
}

/// Checks that a terminal has the keys that its node's place needs, and none that would be ignored there.
fn check_fit(node: &Node, terminal: &Terminal) -> Checked {
    let (flies, unset) = (node.place().flies(), Terminal::new());
    let has_rate = terminal.slew_rate().is_some() || terminal.axis_rates().is_some();
    ensure(has_rate || !node.turns(), "slew_rate", "it is missing, here and in defaults")?;
    ensure(flies || terminal.frame() == unset.frame(), "frame", "only a satellite has one")?;
    ensure(flies || terminal.field().is_none(), "field", "only a satellite has one")?;
    ensure(node.site().is_some() || terminal.mask().is_empty(), "mask", "only a site has one")?;
    ensure(node.site().is_none() || terminal.axis() == unset.axis(), "axis", "at a site it is always the zenith")?;
    let gimbal = flies && node.turns() && terminal.axis_rates().is_some();
    let cause = "a satellite's gimbal turns on its body, so it needs the frame \"orbit\"";
    ensure(!gimbal || terminal.frame() == Frame::Orbit, "axis_rates", cause)
}

pub(super) fn check_demand(demand: &Demand, nodes: &[Node], names: &Names) -> Checked {
    for (index, terms) in demand.options().iter().enumerate() {
        check_ends(terms, nodes, names).and_then(|()| check_terms(terms)).map_err(|error| {
            if demand.options().len() > 1 { error.within(format_args!("options[{index}]")) } else { error }
        })?;
    }
    let after = demand.after().get();
    in_range("after", after, MOMENTS, "seconds")?;
    demand.before().map_or(Ok(()), |time| in_range("before", time.get(), after..=*MOMENTS.end(), "seconds"))?;
    demand.every().map_or(Ok(()), |every| in_range("every", every.get(), PERIODS, "seconds"))?;
    let Some(within) = demand.within() else { return Ok(()) };
    ensure(demand.every().is_some(), "within", "it is the time of each repeat, so it needs \"every\"")?;
    in_range("within", within.get(), LENGTHS, "seconds")
}

fn check_ends(terms: &Terms, nodes: &[Node], names: &Names) -> Checked {
    let [a, b] = terms.ends().each_ref().map(|end| names.members(end).map_err(|it| ScenarioError::new("ends", it)));
    let (&[a], &[b]) = (&*a?, &*b?) else { return Ok(()) };
    ensure(a != b, "ends", format_args!("both are node {a}"))?;
    let cause = format_args!("nodes {a} and {b} are in the same place, so the link has no direction");
    ensure(!coincide(&nodes[a.index()], &nodes[b.index()]), "ends", cause)
}

/// Whether two nodes that never move have no direction to each other.
pub(crate) fn coincide(a: &Node, b: &Node) -> bool {
    match (a.place(), b.place()) {
        (Place::Point(p), Place::Point(q)) => p == q,
        (Place::Site(p), Place::Site(q)) => DVec3::from(p.position()).distance(q.position().into()) < LEAST_RANGE,
        _ => false,
    }
}

/// Checks everything but the ends.
pub(crate) fn check_terms(terms: &Terms) -> Checked {
    let duration = terms.duration().get();
    in_range("duration", duration, LENGTHS, "seconds")?;
    in_range("max_duration", terms.max_duration().get(), duration..=*LENGTHS.end(), "seconds")?;
    in_range("weight", terms.weight(), WEIGHTS, "")?;
    for (key, lengths) in [("setup", terms.setup()), ("teardown", terms.teardown())] {
        lengths.into_iter().try_for_each(|length| in_range(key, length.get(), LENGTHS, "seconds"))?;
    }
    check_stretches("windows", terms.windows().unwrap_or_default())
}

fn check_stretches(key: &str, stretches: &[[Seconds; 2]]) -> Checked {
    stretches.iter().enumerate().try_for_each(|(index, &[from, until])| {
        let key = format_args!("{key}[{index}]");
        [from, until].into_iter().try_for_each(|time| in_range(key, time.get(), MOMENTS, "seconds"))?;
        ensure(from <= until, key, format_args!("it ends at {until} s, before it begins at {from} s"))
    })
}

/// The scenario need not hold the previous plan yet.
pub(super) fn check_previous(previous: &Previous, scenario: &Scenario) -> Checked {
    in_range("now", previous.now().get(), MOMENTS, "seconds")?;
    in_range("change_cost", previous.change_cost(), WEIGHTS, "")?;
    let mut flown = std::collections::HashSet::new();
    for (index, scan @ Booking { start, end, .. }) in previous.scans().iter().enumerate() {
        let key = format_args!("scans[{index}]");
        scenario.check_ids(scan).map_err(|cause| ScenarioError::new(key, cause))?;
        in_range(format_args!("{key}.start"), start.get(), MOMENTS, "seconds")?;
        let longest = Scenario::MAX_HORIZON.get() + 1.0;
        in_range(format_args!("{key}.end"), end.get(), start.get()..=start.get() + longest, "seconds")?;
        let once = !previous.has_flown(scan) || flown.insert(scan.request());
        ensure(once, key, "another flown scan serves the same request")?;
    }
    previous.busy().iter().enumerate().try_for_each(|(index, &(v, terminal, until))| {
        let key = format_args!("busy[{index}]");
        let exists = scenario.nodes().get(v.index()).is_some_and(|node| terminal < node.terminals().len());
        ensure(exists, key, format_args!("there is no terminal {terminal} of node {v}"))?;
        in_range(key, until.get(), MOMENTS, "seconds")
    })
}
