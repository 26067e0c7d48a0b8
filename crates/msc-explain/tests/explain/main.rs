//! Every statement is held against the verifier, or against a case that can be worked out on paper.

mod instances;
mod misses;
mod overview;
mod random;
mod rooms;
mod windows;

use msc_explain::Scan;
use msc_scenario::{Booking, EdgeId, Plan, Request, Scenario, Seconds, VertexId};
use serde_json::Value;

fn scenario(file: &Value) -> Scenario {
    Scenario::from_json(&file.to_string()).unwrap()
}

fn booking(scan: &Scan) -> Booking {
    let (request, [start, end]) = (Request::new(EdgeId::new(scan.link), scan.repeat), [scan.start, scan.end]);
    let ends = scan.ends.each_ref().map(|end| VertexId::new(end.node));
    let mut booking = Booking::new(request, ends, Seconds::new(start.get()), Seconds::new(end.get()));
    (booking.option, booking.terminals) = (scan.option, scan.ends.each_ref().map(|end| end.terminal));
    booking
}

/// The plan of these links, ends, starts and ends, on first terminals.
fn plan(scans: &[(usize, [usize; 2], f64, f64)]) -> Plan {
    Plan::new(scans.iter().map(|&(link, ends, start, end)| {
        Booking::new(
            Request::new(EdgeId::new(link), 0),
            ends.map(VertexId::new),
            Seconds::new(start),
            Seconds::new(end),
        )
    }))
}
