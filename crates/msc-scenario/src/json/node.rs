//! Nodes and their terminals in a scenario file.

use msc_model::{Degrees, Point};

use super::entry::{Clock, FrameEntry, Moment, NodeEntry, TerminalEntry, Terminals, unless};
use super::{ephemeris, omm};
use crate::scenario::ensure;
use crate::{Frame, Node, Orbit, Place, Scenario, ScenarioError, Seconds, Site, Terminal};

impl NodeEntry {
    pub(super) fn read(mut self, defaults: &TerminalEntry, clock: Clock, key: &str) -> Result<Node, ScenarioError> {
        let place = match (&self.tle, &self.omm, &self.ephemeris, &self.site, &self.point) {
            (Some(lines), None, None, None, None) => read_tle(lines),
            (None, Some(fields), None, None, None) => omm::read(fields).map(Place::Orbit),
            (None, None, Some(segments), None, None) => ephemeris::read(segments).map(Place::Ephemeris),
            (None, None, None, Some(site), None) => read_site(site),
            (None, None, None, None, Some(point)) => read_point("point", point).map(Place::Point),
            (None, None, None, None, None) => Ok(Place::Nowhere),
            _ => return Err(ScenarioError::new(key, "it needs exactly one of tle, omm, ephemeris, site and point")),
        };
        let node = place.and_then(|place| {
            let terminals = self.read_terminals(&place, defaults, clock)?;
            let mut node = Node::at(place).with_passive(self.passive == Some(true)).with_terminals(terminals);
            node.name = self.name;
            Ok(self.groups.into_iter().flatten().fold(node, Node::with_group))
        });
        node.map_err(|error| error.within(key))
    }

    fn read_terminals(
        &mut self,
        place: &Place,
        defaults: &TerminalEntry,
        clock: Clock,
    ) -> Result<Vec<Terminal>, ScenarioError> {
        let shared = self.take_shared().over(&defaults.clone().fit_for(place), place)?;
        let first = shared.read(clock)?;
        let terminals = match self.terminals.take().unwrap_or(Terminals::Count(1)) {
            Terminals::Count(count) => vec![first; count.min(Scenario::MAX_TERMINALS as u64 + 1) as usize],
            Terminals::Each(entries) => {
                // The node's outages count besides a terminal's own.
                let shared = TerminalEntry { off: None, ..shared };
                let read = |(index, entry): (usize, TerminalEntry)| {
                    let own = entry.over(&shared, place).and_then(|entry| entry.read(clock));
                    let own = own.map_err(|error| error.within(format_args!("terminals[{index}]")))?;
                    Ok(first.outages().iter().fold(own, |own, &[from, until]| own.with_outage(from, until)))
                };
                entries.into_iter().take(Scenario::MAX_TERMINALS + 1).enumerate().map(read).collect::<Result<_, _>>()?
            }
        };
        ensure(!terminals.is_empty(), "terminals", "a node needs at least one").map(|()| terminals)
    }

    /// What all its terminals share is written once, on the node.
    pub(super) fn of(node: &Node, defaults: &TerminalEntry) -> Self {
        let terminals: Vec<_> = node.terminals().iter().map(|it| TerminalEntry::of(it, node, defaults)).collect();
        let shared = terminals.iter().fold(terminals[0].clone(), |shared, other| shared.split(other).0);
        let alike = node.terminals().iter().all(|terminal| *terminal == node.terminals()[0]);
        let entry = Self {
            name: node.name.clone(),
            groups: unless(node.groups().to_vec(), Vec::new()),
            passive: unless(node.is_passive(), false),
            terminals: if alike {
                unless(terminals.len() as u64, 1).map(Terminals::Count)
            } else {
                Some(Terminals::Each(terminals.into_iter().map(|own| own.split(&shared).1).collect()))
            },
            ..Self::from_shared(shared)
        };
        match node.place() {
            Place::Orbit(orbit) => match orbit.tle() {
                Some(lines) => Self { tle: Some(lines.to_vec()), ..entry },
                None => Self { omm: Some(omm::write(orbit)), ..entry },
            },
            Place::Ephemeris(states) => Self { ephemeris: Some(ephemeris::write(states)), ..entry },
            Place::Site(site) => {
                Self { site: Some(vec![site.latitude().get(), site.longitude().get(), site.height()]), ..entry }
            }
            Place::Point(point) => Self { point: Some(point.coordinates().to_vec()), ..entry },
            Place::Nowhere => entry,
        }
    }
}

impl TerminalEntry {
    /// The defaults that mean something at this kind of place.
    fn fit_for(self, place: &Place) -> Self {
        let fitting = if place.flies() { self } else { Self { frame: None, field: None, boresight: None, ..self } };
        match place {
            Place::Site(_) => Self { axis: None, ..fitting },
            _ => Self { min_elevation: None, mask: None, ..fitting },
        }
    }

    /// These keys over inherited ones. A key that would go unused is an error.
    fn over(self, inherited: &Self, place: &Place) -> Result<Self, ScenarioError> {
        ensure(
            self.min_elevation.is_none() || matches!(place, Place::Site(_)),
            "min_elevation",
            "only a site has one",
        )?;
        let overruled = self.slew_rate.is_some() && self.axis_rates.is_none() && inherited.axis_rates.is_some();
        let cause = "the axis_rates that it inherits would count instead; give those only where they apply";
        ensure(!overruled, "slew_rate", cause).map(|()| self.or(inherited))
    }

    pub(super) fn read(&self, clock: Clock) -> Result<Terminal, ScenarioError> {
        let degrees = |angle: Option<f64>| Degrees::new(angle.unwrap_or_default());
        let point = |key, numbers: &Option<Vec<f64>>| numbers.as_ref().map(|it| read_point(key, it)).transpose();
        let mut it = Terminal::new()
            .with_settle(Seconds::new(self.settle.unwrap_or_default()))
            .with_frame(if self.frame == Some(FrameEntry::Orbit) { Frame::Orbit } else { Frame::Inertial })
            .with_min_elevation(degrees(self.min_elevation))
            .with_mask(self.mask.iter().flatten().map(|point| point.map(Degrees::new)))
            .with_sun_exclusion(degrees(self.sun_exclusion));
        it = self.slew_rate.into_iter().fold(it, Terminal::with_slew_rate);
        it = self.axis_rates.into_iter().fold(it, |it, [azimuth, elevation]| it.with_axis_rates(azimuth, elevation));
        it = self.acceleration.into_iter().fold(it, Terminal::with_acceleration);
        it = self.field.map(Degrees::new).into_iter().fold(it, Terminal::with_field);
        it = self.bands.iter().fold(it, Terminal::with_bands);
        it = point("axis", &self.axis)?.into_iter().fold(it, Terminal::with_axis);
        it = point("heading", &self.heading)?.into_iter().fold(it, Terminal::with_heading);
        it = point("boresight", &self.boresight)?.into_iter().fold(it, Terminal::with_boresight);
        let outages = clock.stretches("off", self.off.as_deref().unwrap_or_default())?;
        Ok(outages.into_iter().fold(it, |it, [from, until]| it.with_outage(from, until)))
    }

    fn of(it: &Terminal, node: &Node, defaults: &Self) -> Self {
        let (unset, numbers) = (Terminal::new(), |point: Point| point.coordinates().to_vec());
        Self {
            slew_rate: unless(it.slew_rate(), defaults.slew_rate).flatten(),
            axis_rates: it.axis_rates(),
            axis: unless(it.axis(), unset.axis()).map(numbers),
            acceleration: it.acceleration(),
            settle: unless(it.settle().get(), defaults.settle.unwrap_or_default()),
            heading: it.heading().map(numbers),
            frame: (it.frame() == Frame::Orbit).then_some(FrameEntry::Orbit),
            field: it.field().map(Degrees::get),
            boresight: unless(it.boresight(), unset.boresight()).map(numbers),
            min_elevation: node.site().and(unless(it.min_elevation().get(), 0.0)),
            mask: unless(it.mask().iter().map(|point| point.map(Degrees::get)).collect(), Vec::new()),
            sun_exclusion: unless(
                it.sun_exclusion().unwrap_or_default().get(),
                defaults.sun_exclusion.unwrap_or_default(),
            ),
            bands: it.bands().map(<[_]>::to_vec),
            off: unless(it.outages().iter().map(|outage| outage.map(Moment::from)).collect(), Vec::new()),
        }
    }
}

fn read_tle(lines: &[String]) -> Result<Place, ScenarioError> {
    let [first, second] = lines else {
        return Err(ScenarioError::new("tle", format_args!("it must be two lines, but has {}", lines.len())));
    };
    Orbit::from_tle(first, second).map(Place::Orbit).map_err(|error| ScenarioError::new("tle", error))
}

fn read_site(numbers: &[f64]) -> Result<Place, ScenarioError> {
    let &[latitude, longitude, height] = numbers else {
        return Err(ScenarioError::new("site", "it must be [latitude, longitude, height in metres]"));
    };
    Ok(Place::Site(Site::new(Degrees::new(latitude), Degrees::new(longitude), height)))
}

fn read_point(key: &str, numbers: &[f64]) -> Result<Point, ScenarioError> {
    let cause = || format!("it has {} coordinates, but must have one to three", numbers.len());
    Point::from_slice(numbers).ok_or_else(|| ScenarioError::new(key, cause()))
}
