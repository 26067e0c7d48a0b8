//! The run that the workers serve: it holds the best order and bound, and says when to stop.
//!
//! For an instance that is a [`Search`]. A [`Metric`](crate::Metric) has no geometry to verify, and brings its own.

use std::sync::Arc;

use msc_model::{Degrees, EdgeId, Objective, Options, Schedule, Search};

use crate::costs::Costs;

/// The methods mean what those of [`Search`] do. Workers only run once there is a best order.
pub(crate) trait Host: Sync {
    fn costs(&self) -> &dyn Costs;
    fn options(&self) -> &Options;
    /// Times that sort the edges into the best order so far.
    fn best(&self) -> Arc<Schedule>;
    fn value(&self) -> f64;
    fn lower_bound(&self) -> f64;
    fn offer(&self, order: &[EdgeId], source: &'static str) -> bool;
    fn raise_bound(&self, bound: f64, source: &'static str);
    fn spend(&self, work: u64);
    fn count(&self, name: &'static str, amount: u64);
    fn should_stop(&self) -> bool;

    fn objective(&self) -> Objective {
        self.options().objective()
    }
}

impl Host for Search<'_> {
    fn costs(&self) -> &dyn Costs {
        self.instance()
    }

    fn options(&self) -> &Options {
        self.options()
    }

    fn best(&self) -> Arc<Schedule> {
        self.ensure_schedule()
    }

    fn value(&self) -> f64 {
        self.value().map_or(f64::INFINITY, Degrees::get)
    }

    fn lower_bound(&self) -> f64 {
        self.lower_bound().get()
    }

    fn offer(&self, order: &[EdgeId], source: &'static str) -> bool {
        self.offer(order, source)
    }

    fn raise_bound(&self, bound: f64, source: &'static str) {
        self.raise_bound(Degrees::new(bound), source);
    }

    fn spend(&self, work: u64) {
        self.spend(work);
    }

    fn count(&self, name: &'static str, amount: u64) {
        self.count(name, amount);
    }

    fn should_stop(&self) -> bool {
        self.should_stop()
    }
}
