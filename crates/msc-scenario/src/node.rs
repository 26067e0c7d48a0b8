//! What scans: a satellite, a ground station or a fixed antenna.

use msc_model::{Degrees, Point};

use crate::{Ephemeris, Orbit, Seconds, Site, Terminal};

/// A place with one or more terminals.
///
/// The setters of a terminal's limits change all its terminals, and their getters read the first.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Node {
    pub(crate) name: Option<String>,
    groups: Vec<String>,
    place: Place,
    passive: bool,
    terminals: Vec<Terminal>,
}

/// Where a node is. It also decides the frame in which the node turns.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Place {
    /// In orbit, by SGP4. It turns in TEME, the frame of SGP4, or in its [orbit frame](crate::Frame).
    Orbit(Orbit),
    /// On the ground. It turns in the Earth-fixed frame.
    Site(Site),
    /// At fixed coordinates, in a scenario of such points only.
    Point(Point),
    /// In orbit, by a table of states. It turns as any satellite does.
    Ephemeris(Ephemeris),
    /// Without a place, in a scenario of such nodes only. It has no directions, so a turn takes only the settling time.
    Nowhere,
}

impl Place {
    /// Whether it is a satellite's.
    pub fn flies(&self) -> bool {
        matches!(self, Self::Orbit(_) | Self::Ephemeris(_))
    }
}

impl Node {
    /// A node with one terminal that turns at `slew_rate` degrees a second, and has no other limit.
    pub fn new(place: Place, slew_rate: f64) -> Self {
        Self::at(place).with_slew_rate(slew_rate)
    }

    /// A node with one terminal that has no rate yet.
    pub fn at(place: Place) -> Self {
        Self { name: None, groups: Vec::new(), place, passive: false, terminals: vec![Terminal::new()] }
    }

    /// Sets the name.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Adds it to a group, by which a link's end can name a set of nodes.
    pub fn with_group(mut self, group: impl Into<String>) -> Self {
        self.groups.push(group.into());
        self
    }

    /// Sets where it is.
    pub fn with_place(self, place: Place) -> Self {
        Self { place, ..self }
    }

    /// A passive node never turns, spends no energy, and takes any number of scans at once.
    pub fn with_passive(self, passive: bool) -> Self {
        Self { passive, ..self }
    }

    /// Replaces its terminals. An empty list changes nothing.
    pub fn with_terminals(self, terminals: impl IntoIterator<Item = Terminal>) -> Self {
        let terminals: Vec<_> = terminals.into_iter().take(crate::Scenario::MAX_TERMINALS + 1).collect();
        if terminals.is_empty() { self } else { Self { terminals, ..self } }
    }

    /// Changes each of its terminals.
    pub fn map_terminals(self, change: impl FnMut(Terminal) -> Terminal) -> Self {
        Self { terminals: self.terminals.into_iter().map(change).collect(), ..self }
    }

    /// Sets how fast it turns, in degrees a second.
    pub fn with_slew_rate(self, slew_rate: f64) -> Self {
        self.map_terminals(|terminal| terminal.with_slew_rate(slew_rate))
    }

    /// Adds this time to every turn.
    pub fn with_settle(self, settle: Seconds) -> Self {
        self.map_terminals(|terminal| terminal.with_settle(settle))
    }

    /// Sets where it points at the start, as a vector in its own frame. Without one, the first scan needs no turn.
    pub fn with_heading(self, heading: Point) -> Self {
        self.map_terminals(|terminal| terminal.with_heading(heading))
    }

    /// Sets how high above the horizon a site needs a satellite to be.
    pub fn with_min_elevation(self, min_elevation: Degrees) -> Self {
        self.map_terminals(|terminal| terminal.with_min_elevation(min_elevation))
    }

    /// Forbids scans nearer to the Sun than this, on links with a satellite.
    pub fn with_sun_exclusion(self, angle: Degrees) -> Self {
        self.map_terminals(|terminal| terminal.with_sun_exclusion(angle))
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The groups that it is in.
    pub fn groups(&self) -> &[String] {
        &self.groups
    }

    /// Where it is.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// Whether it takes any number of scans at once, without turning.
    pub fn is_passive(&self) -> bool {
        self.passive
    }

    /// Its terminals: at least one.
    pub fn terminals(&self) -> &[Terminal] {
        &self.terminals
    }

    /// How fast it turns, in degrees a second: with two axes the slower rate, and without a rate infinity.
    pub fn slew_rate(&self) -> f64 {
        let first = &self.terminals[0];
        first.slew_rate().or(first.axis_rates().map(|[a, b]| a.min(b))).unwrap_or(f64::INFINITY)
    }

    /// The time added to every turn.
    pub fn settle(&self) -> Seconds {
        self.terminals[0].settle()
    }

    /// Where it points at the start, as a vector in its own frame.
    pub fn heading(&self) -> Option<Point> {
        self.terminals[0].heading()
    }

    /// The least elevation at a site.
    pub fn min_elevation(&self) -> Degrees {
        self.terminals[0].min_elevation()
    }

    /// How far from the Sun its scans must stay.
    pub fn sun_exclusion(&self) -> Option<Degrees> {
        self.terminals[0].sun_exclusion()
    }

    pub(crate) fn site(&self) -> Option<Site> {
        if let Place::Site(site) = self.place { Some(site) } else { None }
    }

    /// Whether its terminals have directions to turn between.
    pub(crate) fn turns(&self) -> bool {
        !self.passive && self.place != Place::Nowhere
    }

    /// Whether format 1 can state it, its groups aside.
    pub(crate) fn is_plain(&self) -> bool {
        self.turns() && matches!(&self.terminals[..], [only] if only.is_plain())
    }
}
