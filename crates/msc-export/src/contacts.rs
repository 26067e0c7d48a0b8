//! The contacts of a plan, as delay-tolerant network software wants them.
//!
//! That software knows nodes but no terminals, and counts whole seconds. Scans between two nodes that touch or overlap
//! are therefore one contact: ION would drop all but the first, and HDTN would take the link down when the first ends.
//! A contact is the whole seconds within its scans, so it never promises more than they give.

use std::collections::HashMap;

use msc_scenario::{Booking, Place, Plan, Scenario, VertexId};

use crate::error::ExportError;
use crate::text::range;

/// In km a second.
const SPEED_OF_LIGHT: f64 = 299_792.458;
/// A time this near to a whole second counts as that second.
const ROUNDING: f64 = 1e-6;
/// 2038-01-19 in Unix time. On that day a signed count of 32 bits runs out.
const END_OF_TIME: i64 = 2_147_472_000;

/// A program that loads contact plans.
pub(crate) struct Reader {
    pub(crate) name: &'static str,
    pub(crate) most_bytes_per_second: u64,
}

/// A stretch in which two nodes scan each other without a break.
pub(crate) struct Contact {
    scans: Vec<Booking>,
    /// In seconds from the last whole second of UTC at or before the scenario's start.
    stretch: [f64; 2],
}

/// Refuses what the reader would load as something else. With `has_dates`, it must hold the scenario's dates.
pub(crate) fn check(scenario: &Scenario, reader: &Reader, rate: u64, has_dates: bool) -> Result<(), ExportError> {
    let mut options = scenario.demands().iter().flat_map(|demand| demand.options()).peekable();
    let can_last = options.peek().is_none() || options.any(|terms| terms.max_duration().get() >= 1.0);
    let dates = scenario.start().zip(scenario.utc(scenario.horizon())).filter(|_| has_dates);
    if !can_last {
        Err(ExportError::NoWholeSecond)
    } else if rate == 0 {
        Err(ExportError::NoDataRate)
    } else if rate > reader.most_bytes_per_second {
        Err(ExportError::RateTooHigh { reader: reader.name, most: reader.most_bytes_per_second })
    } else if dates.is_some_and(|(first, last)| first.timestamp() <= 0 || last.timestamp() > END_OF_TIME) {
        Err(ExportError::DateOutOfRange { reader: reader.name })
    } else {
        Ok(())
    }
}

/// How many scans are in no contact. If there are any, a warning says so.
pub(crate) fn count_omitted(contacts: &[Contact], warnings: &mut Vec<String>) -> usize {
    let omitted = contacts.iter().flat_map(Contact::omitted).count();
    let scans = if omitted == 1 { "scan" } else { "scans" };
    warnings.extend((omitted > 0).then(|| {
        format!("the contact plan leaves out {omitted} {scans} without a whole second; scans of 2 s always have one")
    }));
    omitted
}

/// The number of a node in a contact plan.
pub(crate) fn number(v: VertexId) -> usize {
    v.index() + 1
}

impl Contact {
    /// The contacts by their starts. A flown scan counts only from the scenario's start on.
    pub(crate) fn all(scenario: &Scenario, plan: &Plan) -> Vec<Self> {
        let fraction = scenario.start().map_or(0.0, |start| f64::from(start.timestamp_subsec_nanos()) * 1e-9);
        let (mut contacts, mut latest) = (Vec::<Self>::new(), HashMap::new());
        for &scan in plan.bookings().iter().filter(|scan| scan.end.get() >= 0.0) {
            let [start, end] = [scan.start, scan.end].map(|time| time.get().max(0.0) + fraction);
            let [a, b] = scan.ends;
            let index = latest.entry([a.min(b), a.max(b)]).or_insert(contacts.len());
            // Past this gap, two contacts do not touch even when both are rounded.
            match contacts.get_mut(*index).filter(|last| start - last.stretch[1] <= 3.0 * ROUNDING) {
                Some(last) => {
                    last.scans.push(scan);
                    last.stretch[1] = last.stretch[1].max(end);
                }
                None => {
                    *index = contacts.len();
                    contacts.push(Self { scans: vec![scan], stretch: [start, end] });
                }
            }
        }
        contacts
    }

    /// The numbers of sender and receiver, in each direction.
    pub(crate) fn directions(&self) -> [[usize; 2]; 2] {
        let [a, b] = self.scans[0].ends.map(number);
        [[a, b], [b, a]]
    }

    /// Its first and last whole second, unless it holds no whole second.
    pub(crate) fn seconds(&self) -> Option<[i64; 2]> {
        let (from, to) = ((self.stretch[0] - ROUNDING).ceil() as i64, (self.stretch[1] + ROUNDING).floor() as i64);
        (from < to).then_some([from, to])
    }

    /// Its scans, if it holds no whole second.
    pub(crate) fn omitted(&self) -> &[Booking] {
        if self.seconds().is_none() { &self.scans } else { &[] }
    }

    /// The longest light time at the start or end of a scan, rounded up. Without distances in km it is 1.
    pub(crate) fn light_seconds(&self, scenario: &Scenario) -> u64 {
        let ends = self.scans[0].ends;
        if matches!(scenario.node(ends[0]).place(), Place::Point(_)) {
            return 1;
        }
        let times = self.scans.iter().flat_map(|scan| [scan.start, scan.end]);
        let farthest = times.filter_map(|time| range(scenario, ends, time)).fold(0.0, f64::max);
        ((farthest / SPEED_OF_LIGHT).ceil() as u64).max(1)
    }
}
