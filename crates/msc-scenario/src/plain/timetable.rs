//! The schedule of a plain scenario.

use msc_model::EdgeId;

use crate::{Booking, Plan, Request, Scenario, Seconds, Values, Violation};

/// For each link the start of its scan, or `None` if it is not scanned. Nothing is checked until it is verified.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Timetable(Vec<Option<Seconds>>);

/// The values of a valid timetable, or a violation in it.
pub fn verify(scenario: &Scenario, timetable: &Timetable) -> Result<Values, Violation> {
    timetable.to_plan(scenario)?.verify(scenario)
}

impl Timetable {
    /// The timetable with these start times in seconds, in the order of the links.
    pub fn from_times(times: impl IntoIterator<Item = Option<f64>>) -> Self {
        Self(times.into_iter().map(|time| time.map(Seconds::new)).collect())
    }

    /// The start times, in the order of the links.
    pub fn times(&self) -> &[Option<Seconds>] {
        &self.0
    }

    /// The scanned links with their start times, earliest first.
    pub fn scans(&self) -> Vec<(EdgeId, Seconds)> {
        let scan = |(e, time): (usize, &Option<Seconds>)| Some((EdgeId::new(e), (*time)?));
        let mut scans: Vec<_> = self.0.iter().enumerate().filter_map(scan).collect();
        scans.sort_by(|a, b| a.1.get().total_cmp(&b.1.get()));
        scans
    }

    /// The same scans as a plan. It fails only if there is not one time for each link.
    pub fn to_plan(&self, scenario: &Scenario) -> Result<Plan, Violation> {
        let (times, links) = (self.0.len(), scenario.demands().len());
        if times != links {
            return Err(Violation::Length { times, links });
        }
        Ok(Plan::new(scenario.link_ids().zip(&self.0).filter_map(|(e, &start)| {
            let link = scenario.link(e);
            Some(Booking::new(Request::new(e, 0), link.ends(), start?, start? + link.duration()))
        })))
    }

    /// The start of each link's first scan in a plan of this scenario.
    pub(crate) fn of(scenario: &Scenario, plan: &Plan) -> Self {
        let mut times = vec![None; scenario.demands().len()];
        plan.bookings().iter().rev().for_each(|scan| times[scan.link.index()] = Some(scan.start));
        Self(times)
    }
}
