//! Links and their options in a scenario file.

use super::entry::{Clock, EndEntry, LinkEntry, Moment, OptionEntry, PerEnd, unless};
use crate::{Demand, End, ScenarioError, Seconds, Terms};

impl LinkEntry {
    pub(super) fn read(mut self, defaults: &OptionEntry, clock: Clock) -> Result<Demand, ScenarioError> {
        let shared = self.take_shared().or(defaults);
        let mut demand = match self.options {
            None => Demand::new(shared.read(clock)?),
            Some(options) => {
                let mut options = options.into_iter().enumerate().map(|(index, option)| {
                    option.or(&shared).read(clock).map_err(|error| error.within(format_args!("options[{index}]")))
                });
                let first = options.next().ok_or_else(|| ScenarioError::new("options", "the list is empty"))??;
                options.try_fold(Demand::new(first), |demand, terms| Ok(demand.with_option(terms?)))?
            }
        };
        let moment = |key, moment: Option<Moment>| moment.map(|moment| clock.seconds(key, &moment)).transpose();
        demand = self.name.into_iter().fold(demand, Demand::with_name);
        demand = moment("after", self.after)?.into_iter().fold(demand, Demand::with_after);
        demand = moment("before", self.before)?.into_iter().fold(demand, Demand::with_before);
        demand = self.every.map(Seconds::new).into_iter().fold(demand, Demand::with_every);
        Ok(self.within.map(Seconds::new).into_iter().fold(demand, Demand::with_within))
    }

    /// What all its options share is written once, on the link.
    pub(super) fn of(demand: &Demand, default_duration: Option<f64>) -> Self {
        let options: Vec<_> = demand.options().iter().map(|terms| OptionEntry::of(terms, default_duration)).collect();
        let shared = options[1..].iter().fold(options[0].clone(), |shared, other| shared.split(other).0);
        Self {
            name: demand.name().map(str::to_owned),
            after: unless(demand.after(), Seconds::ZERO).map(Moment::from),
            before: demand.before().map(Moment::from),
            every: demand.every().map(Seconds::get),
            within: demand.within().map(Seconds::get),
            options: (options.len() > 1).then(|| options.into_iter().map(|own| own.split(&shared).1).collect()),
            ..Self::from_shared(shared)
        }
    }
}

impl OptionEntry {
    pub(super) fn read(self, clock: Clock) -> Result<Terms, ScenarioError> {
        let [a, b] = self.ends.ok_or_else(|| ScenarioError::new("ends", "it is missing"))?;
        let per_end = |given: Option<PerEnd>| match given.unwrap_or(PerEnd::Both(0.0)) {
            PerEnd::Both(seconds) => [Seconds::new(seconds); 2],
            PerEnd::Each(seconds) => seconds.map(Seconds::new),
        };
        let mut terms = Terms::new(a, b)
            .with_weight(self.weight.unwrap_or(1.0))
            .with_duration(Seconds::new(self.duration.unwrap_or_default()))
            .with_setup(per_end(self.setup))
            .with_teardown(per_end(self.teardown));
        terms = self.band.into_iter().fold(terms, Terms::with_band);
        terms = self.max_duration.map(Seconds::new).into_iter().fold(terms, Terms::with_max_duration);
        let windows = self.windows.map(|windows| clock.stretches("windows", &windows)).transpose()?;
        Ok(windows.into_iter().fold(terms, Terms::with_windows))
    }

    fn of(terms: &Terms, default_duration: Option<f64>) -> Self {
        let per_end = |seconds: [Seconds; 2]| match seconds.map(Seconds::get) {
            [a, b] if a == b => unless(a, 0.0).map(PerEnd::Both),
            each => Some(PerEnd::Each(each)),
        };
        Self {
            ends: Some(terms.ends().each_ref().map(EndEntry::of)),
            band: terms.band().map(str::to_owned),
            weight: unless(terms.weight(), 1.0),
            duration: unless(terms.duration().get(), default_duration.unwrap_or_default()),
            max_duration: unless(terms.max_duration(), terms.duration()).map(Seconds::get),
            setup: per_end(terms.setup()),
            teardown: per_end(terms.teardown()),
            windows: terms.windows().map(|windows| windows.iter().map(|window| window.map(Moment::from)).collect()),
        }
    }
}

impl EndEntry {
    fn of(end: &End) -> Self {
        match end {
            End::Node(index) => Self::Node(*index),
            End::Name(name) => Self::Name(name.clone()),
            End::Any(ends) => Self::Any(ends.iter().map(Self::of).collect()),
        }
    }
}

impl From<EndEntry> for End {
    fn from(entry: EndEntry) -> Self {
        match entry {
            EndEntry::Node(index) => Self::Node(index),
            EndEntry::Name(name) => Self::Name(name),
            EndEntry::Any(ends) => ends.into_iter().collect(),
        }
    }
}
