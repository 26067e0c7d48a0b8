//! What the options make of a node, a link and the scenario as a whole.

use std::f64::consts::TAU;

use chrono::{DateTime, NaiveDate, NaiveTime, Utc};
use msc_scenario::{Demand, End, Frame, Node, Point, Scenario, ScenarioBuilder, Seconds, Terminal, Terms};

use super::import::ImportOptions;
use super::scenario::{MountOptions, ScenarioOptions};

const DEFAULT_HORIZON: Seconds = Seconds::new(3.0 * 3600.0);

/// The group of all stations, and that of all satellites.
pub(crate) const GROUND: &str = "ground";
pub(crate) const SATELLITES: &str = "satellites";

/// The start where the input has no epoch. It is fixed, so that the same flags always give the same scenario.
pub(crate) fn default_start() -> DateTime<Utc> {
    const DAY: NaiveDate = NaiveDate::from_ymd_opt(2026, 1, 1).unwrap();
    DAY.and_time(NaiveTime::MIN).and_utc()
}

impl MountOptions {
    /// The node with those of the values that are set. Axis rates go before a slew rate.
    pub(crate) fn equip(self, node: Node) -> Node {
        let node = match self.terminals.filter(|&count| count != node.terminals().len()) {
            Some(count) => node.clone().with_terminals(std::iter::repeat_n(node.terminals()[0].clone(), count)),
            None => node,
        };
        node.map_terminals(|terminal| {
            let terminal = self.slew_rate.into_iter().fold(terminal, Terminal::with_slew_rate);
            let terminal =
                self.axis_rates.into_iter().fold(terminal, |terminal, [a, b]| terminal.with_axis_rates(a, b));
            let terminal = self.acceleration.into_iter().fold(terminal, Terminal::with_acceleration);
            self.settle.into_iter().fold(terminal, Terminal::with_settle)
        })
    }
}

impl ScenarioOptions {
    pub(crate) fn builder(&self) -> ScenarioBuilder {
        self.timed(Scenario::builder(DEFAULT_HORIZON))
    }

    /// The builder with those of the horizon and step that are set.
    fn timed(&self, builder: ScenarioBuilder) -> ScenarioBuilder {
        let builder = self.horizon.into_iter().fold(builder, ScenarioBuilder::horizon);
        self.step.into_iter().fold(builder, ScenarioBuilder::step)
    }

    /// The same, and with the start, range and grazing altitude.
    pub(crate) fn settings(&self, builder: ScenarioBuilder, import: &ImportOptions) -> ScenarioBuilder {
        let builder = import.at.into_iter().map(|at| at.utc()).fold(self.timed(builder), ScenarioBuilder::start);
        let builder = import.grazing_altitude.into_iter().fold(builder, ScenarioBuilder::grazing_altitude);
        match import.graph.max_range {
            Some(f64::INFINITY) => builder.any_range(),
            range => range.into_iter().fold(builder, ScenarioBuilder::max_range),
        }
    }

    /// A node that is no station, with the values that are set.
    pub(crate) fn node(&self, node: Node) -> Node {
        let node = self.sun_exclusion.into_iter().fold(self.mount.equip(node), Node::with_sun_exclusion);
        if !node.place().flies() {
            return node;
        }
        let frame = self.frame.or(self.mount.axis_rates.map(|_| Frame::Orbit));
        let spread = self.mount.terminals.filter(|&count| count > 1 && self.field.is_some());
        let mut boresights = spread.into_iter().flat_map(|count| (0..count).map(move |index| level(index, count)));
        node.map_terminals(|terminal| {
            let terminal = frame.into_iter().fold(terminal, Terminal::with_frame);
            let terminal = self.field.into_iter().fold(terminal, Terminal::with_field);
            boresights.next().into_iter().fold(terminal, Terminal::with_boresight)
        })
    }

    /// A station, with the values that are set for stations or for all nodes.
    pub(crate) fn station(&self, node: Node) -> Node {
        let node = self.station.equip(self.mount.settle.into_iter().fold(node, Node::with_settle));
        let node = self.sun_exclusion.into_iter().fold(node, Node::with_sun_exclusion);
        self.min_elevation.into_iter().fold(node, Node::with_min_elevation)
    }

    /// A station that has no mount yet. It turns as the satellites do, but for what is set for stations.
    pub(crate) fn new_station(&self, node: Node) -> Node {
        let axis_rates = self.mount.axis_rates.filter(|_| self.mount.slew_rate.is_none());
        self.station(MountOptions { terminals: None, axis_rates, ..self.mount }.equip(node))
    }

    /// A link with the values that are set.
    pub(crate) fn link(&self, link: Demand) -> Demand {
        self.every.into_iter().fold(link, Demand::with_every).map_options(|terms| {
            let terms = self.duration.into_iter().fold(terms, Terms::with_duration);
            self.max_duration.into_iter().fold(terms, Terms::with_max_duration)
        })
    }

    pub(crate) fn new_link(&self, a: impl Into<End>, b: impl Into<End>) -> Demand {
        self.link(Demand::new(Terms::new(a, b)))
    }
}

/// One of `count` directions round a satellite's horizon, from straight ahead. With twelve decimals, so that a quarter
/// turn is exact and all platforms agree.
fn level(index: usize, count: usize) -> Point {
    let (right, ahead) = libm::sincos(TAU * index as f64 / count as f64);
    let rounded = |number: f64| (number * 1e12).round() / 1e12 + 0.0;
    Point::new(rounded(ahead), rounded(right), 0.0)
}
