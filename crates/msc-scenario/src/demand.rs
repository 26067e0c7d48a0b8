//! What is asked for: links, their repeats, and the terms on which a scan serves one.

use msc_model::EdgeId;

use crate::Seconds;

/// A link in full: one request, or a series of them, and the options for serving each.
///
/// ```
/// use msc_scenario::{Demand, Seconds, Terms};
///
/// // In every orbit, four to eight minutes at any station of the group "ground".
/// let pass = Terms::new("EO-1", "ground").with_duration(Seconds::new(240.0)).with_max_duration(Seconds::new(480.0));
/// let link = Demand::new(pass).with_name("EO-1 data").with_every(Seconds::new(5700.0));
/// assert_eq!(link.options()[0].worth(Seconds::new(360.0)), 0.75);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Demand {
    name: Option<Box<str>>,
    after: Seconds,
    before: Option<Seconds>,
    every: Option<Seconds>,
    within: Option<Seconds>,
    options: Vec<Terms>,
}

/// One way to serve a link: between which nodes, for how long, and what that is worth.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Terms {
    ends: [End; 2],
    band: Option<Box<str>>,
    weight: f64,
    duration: Seconds,
    max_duration: Option<Seconds>,
    windows: Option<Box<[[Seconds; 2]]>>,
    setup: [Seconds; 2],
    teardown: [Seconds; 2],
}

/// The nodes of which any one will do at an end of a link.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum End {
    /// The node at this position.
    Node(usize),
    /// The nodes that have this name, or are in a group of this name.
    Name(Box<str>),
    /// The nodes of all these.
    Any(Box<[End]>),
}

/// One repeat of a link. One scan at most serves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Request {
    /// The link.
    pub link: EdgeId,
    /// Which repeat, from 0.
    pub repeat: usize,
}

impl Request {
    /// This repeat of this link.
    pub const fn new(link: EdgeId, repeat: usize) -> Self {
        Self { link, repeat }
    }
}

impl Demand {
    /// One request on these terms, at any time.
    pub fn new(terms: Terms) -> Self {
        Self { name: None, after: Seconds::ZERO, before: None, every: None, within: None, options: vec![terms] }
    }

    /// Adds an alternative.
    pub fn with_option(mut self, terms: Terms) -> Self {
        self.options.push(terms);
        self
    }

    /// Changes each of its options.
    pub fn map_options(self, change: impl FnMut(Terms) -> Terms) -> Self {
        Self { options: self.options.into_iter().map(change).collect(), ..self }
    }

    /// Sets what it is called in outputs, and by which it is found again in a changed scenario.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into().into()), ..self }
    }

    /// Sets the earliest start of a scan, which is also when the first repeat begins. It may be before time zero.
    pub fn with_after(self, after: Seconds) -> Self {
        Self { after, ..self }
    }

    /// Sets the latest end of a scan.
    pub fn with_before(self, before: Seconds) -> Self {
        Self { before: Some(before), ..self }
    }

    /// Makes it a series, with a repeat beginning this often.
    pub fn with_every(self, every: Seconds) -> Self {
        Self { every: Some(every), ..self }
    }

    /// Sets how long each repeat has. By default it has until the next begins.
    pub fn with_within(self, within: Seconds) -> Self {
        Self { within: Some(within), ..self }
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The earliest start of a scan.
    pub fn after(&self) -> Seconds {
        self.after
    }

    /// The latest end of a scan, if it has one besides the horizon.
    pub fn before(&self) -> Option<Seconds> {
        self.before
    }

    /// How often it repeats.
    pub fn every(&self) -> Option<Seconds> {
        self.every
    }

    /// How long each repeat has, if that was set.
    pub fn within(&self) -> Option<Seconds> {
        self.within
    }

    /// The alternatives: at least one.
    pub fn options(&self) -> &[Terms] {
        &self.options
    }

    /// When its time is over.
    pub(crate) fn last(&self, horizon: Seconds) -> f64 {
        self.before.map_or(horizon.get(), |before| before.get().min(horizon.get()))
    }

    /// How many requests it makes. It is not an integer type, since it is not yet known to be small.
    pub(crate) fn repeats(&self, horizon: Seconds) -> f64 {
        self.every.map_or(1.0, |every| ((self.last(horizon) - self.after.get()) / every.get()).ceil().max(0.0))
    }

    /// The time of one repeat.
    pub(crate) fn slot(&self, repeat: usize, horizon: Seconds) -> [f64; 2] {
        let begins = self.after.get() + repeat as f64 * self.every.unwrap_or_default().get();
        let length = self.within.or(self.every).map_or(f64::INFINITY, Seconds::get);
        [begins, self.last(horizon).min(begins + length)]
    }

    /// The repeats whose time meets a stretch, and perhaps one more at each side.
    pub(crate) fn repeats_near(&self, [from, until]: [f64; 2], horizon: Seconds) -> std::ops::Range<usize> {
        let Some(every) = self.every else { return 0..1 };
        let count = |time: f64| (time - self.after.get()) / every.get();
        let first = count(from - self.within.unwrap_or(every).get()) as usize;
        first..(count(until) + 2.0).min(self.repeats(horizon)) as usize
    }
}

impl Terms {
    /// A scan between these ends that takes no time and is worth 1.
    pub fn new(a: impl Into<End>, b: impl Into<End>) -> Self {
        Self {
            ends: [a.into(), b.into()],
            band: None,
            weight: 1.0,
            duration: Seconds::ZERO,
            max_duration: None,
            windows: None,
            setup: [Seconds::ZERO; 2],
            teardown: [Seconds::ZERO; 2],
        }
    }

    /// Sets the ends.
    pub fn with_ends(self, a: impl Into<End>, b: impl Into<End>) -> Self {
        Self { ends: [a.into(), b.into()], ..self }
    }

    /// Sets the band that both terminals must have.
    pub fn with_band(self, band: impl Into<String>) -> Self {
        Self { band: Some(band.into().into()), ..self }
    }

    /// Sets what a scan of full length is worth.
    pub fn with_weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// Sets the least length of a scan.
    pub fn with_duration(self, duration: Seconds) -> Self {
        Self { duration, ..self }
    }

    /// Lets a scan be this long. A shorter one earns its share of the weight.
    pub fn with_max_duration(self, max_duration: Seconds) -> Self {
        Self { max_duration: Some(max_duration), ..self }
    }

    /// Asks that a scan lie within one of these stretches of time, besides all other conditions.
    pub fn with_windows(self, windows: impl IntoIterator<Item = [Seconds; 2]>) -> Self {
        Self { windows: Some(windows.into_iter().collect()), ..self }
    }

    /// Sets how long each end is busy before the scan.
    pub fn with_setup(self, setup: [Seconds; 2]) -> Self {
        Self { setup, ..self }
    }

    /// Sets how long each end is busy after the scan.
    pub fn with_teardown(self, teardown: [Seconds; 2]) -> Self {
        Self { teardown, ..self }
    }

    /// The ends. [`Scenario::members`](crate::Scenario::members) gives their nodes.
    pub fn ends(&self) -> &[End; 2] {
        &self.ends
    }

    /// The band that both terminals must have.
    pub fn band(&self) -> Option<&str> {
        self.band.as_deref()
    }

    /// What a scan of full length is worth.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// The least length of a scan.
    pub fn duration(&self) -> Seconds {
        self.duration
    }

    /// The greatest length of a scan.
    pub fn max_duration(&self) -> Seconds {
        self.max_duration.unwrap_or(self.duration)
    }

    /// The given windows, if there are any.
    pub fn windows(&self) -> Option<&[[Seconds; 2]]> {
        self.windows.as_deref()
    }

    /// How long each end is busy before the scan.
    pub fn setup(&self) -> [Seconds; 2] {
        self.setup
    }

    /// How long each end is busy after the scan.
    pub fn teardown(&self) -> [Seconds; 2] {
        self.teardown
    }

    /// What a scan of this length earns.
    pub fn worth(&self, length: Seconds) -> f64 {
        let longest = self.max_duration();
        if longest > self.duration { self.weight * (length.get() / longest.get()).min(1.0) } else { self.weight }
    }

    /// The same terms in their one spelling, so that equal ones compare equal.
    pub(crate) fn tidy(self) -> Self {
        Self { max_duration: self.max_duration.filter(|&longest| longest != self.duration), ..self }
    }

    /// Whether it has no key beyond its ends and duration.
    pub(crate) fn is_plain(&self) -> bool {
        (self.band.is_none() && self.windows.is_none() && self.weight == 1.0 && self.max_duration() == self.duration)
            && [self.setup, self.teardown] == [[Seconds::ZERO; 2]; 2]
    }
}

impl From<usize> for End {
    fn from(index: usize) -> Self {
        Self::Node(index)
    }
}

impl From<&str> for End {
    fn from(name: &str) -> Self {
        Self::Name(name.into())
    }
}

impl From<String> for End {
    fn from(name: String) -> Self {
        Self::Name(name.into())
    }
}

impl<E: Into<End>> FromIterator<E> for End {
    fn from_iter<I: IntoIterator<Item = E>>(ends: I) -> Self {
        Self::Any(ends.into_iter().map(Into::into).collect())
    }
}
