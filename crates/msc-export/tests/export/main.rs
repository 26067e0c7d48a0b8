//! Every format, from outside the crate.

mod calendars;
mod contacts;
mod files;
mod instances;
mod scenarios;
mod tracks;

use std::collections::HashMap;

use msc_export::{Export, Format, Written};
use msc_scenario::{Booking, EdgeId, Plan, Request, Scenario, Seconds, VertexId};
use serde_json::{Value, json};

const HOSTILE: [&str; 3] = ["=1+1", "<img src=x>#position", "two\nlines\r\u{2028}a contact +1 +2 1 2 3"];

type Row = HashMap<String, String>;

fn scenario(file: &Value) -> Scenario {
    Scenario::from_json(&file.to_string()).unwrap()
}

/// Two sites with two terminals each, and a request every minute for 1 to 40 s between them.
fn neighbours() -> Value {
    json!({
        "scenario": 2, "start": "2027-01-01T00:00:00Z", "horizon": 600, "defaults": {"slew_rate": 1},
        "nodes": [{"name": "A", "site": [0, 0, 0], "terminals": 2}, {"name": "B", "site": [1, 1, 0], "terminals": 2}],
        "links": vec![json!({"name": "chat", "ends": [0, 1], "duration": 1, "max_duration": 40, "every": 60}); 3],
    })
}

/// A scan between nodes 0 and 1, on the same terminal of each.
fn scan(link: usize, repeat: usize, terminal: usize, [start, end]: [f64; 2]) -> Booking {
    let request = Request::new(EdgeId::new(link), repeat);
    let mut scan = Booking::new(request, [0, 1].map(VertexId::new), Seconds::new(start), Seconds::new(end));
    scan.terminals = [terminal; 2];
    scan
}

fn written(file: &Value, scans: impl IntoIterator<Item = Booking>, format: &Format) -> Written {
    Export::new(&scenario(file), &Plan::new(scans)).unwrap().write(format).unwrap()
}

fn rows(table: &str) -> Vec<Row> {
    csv::Reader::from_reader(table.as_bytes()).deserialize().map(Result::unwrap).collect()
}

fn commands(plan: &str) -> Vec<&str> {
    plan.split(['\n', '\r', '\u{2028}']).filter(|line| !line.is_empty() && !line.starts_with('#')).collect()
}
