//! The contact plan of HDTN, NASA's High-rate Delay Tolerant Networking.
//!
//! HDTN reads only `contacts`. The other keys tell a person when time zero is, and which node has which number.

use msc_scenario::{Plan, Scenario};
use serde::Serialize;

use crate::contacts::{Contact, Reader, count_omitted, number};
use crate::text::name;

pub(crate) const READER: Reader = Reader { name: "HDTN", most_bytes_per_second: u64::MAX / 8 };

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct File {
    #[serde(skip_serializing_if = "Option::is_none")]
    unix_time_at_zero: Option<i64>,
    nodes: Vec<Node>,
    contacts: Vec<Entry>,
}

#[derive(Serialize)]
struct Node {
    id: usize,
    name: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Entry {
    contact: usize,
    source: usize,
    dest: usize,
    start_time: i64,
    end_time: i64,
    rate_bits_per_sec: u64,
    /// The one-way light time.
    owlt: u64,
}

pub(crate) fn write(
    scenario: &Scenario,
    plan: &Plan,
    bytes_per_second: u64,
    unix_time: bool,
    warnings: &mut Vec<String>,
) -> String {
    let (contacts, start) = (Contact::all(scenario, plan), scenario.start().map(|start| start.timestamp()));
    count_omitted(&contacts, warnings);
    let shift = start.filter(|_| unix_time).unwrap_or(0);
    let mut entries = Vec::new();
    for contact in &contacts {
        let Some([start_time, end_time]) = contact.seconds().map(|both| both.map(|time| time + shift)) else {
            continue;
        };
        let (rate_bits_per_sec, owlt) = (8 * bytes_per_second, contact.light_seconds(scenario));
        for [source, dest] in contact.directions() {
            entries.push(Entry { contact: entries.len(), source, dest, start_time, end_time, rate_bits_per_sec, owlt });
        }
    }
    let nodes = scenario.node_ids().map(|v| Node { id: number(v), name: name(scenario, v) }).collect();
    let file = File { unix_time_at_zero: start.map(|start| start - shift), nodes, contacts: entries };
    serde_json::to_string_pretty(&file).expect("it has only numbers and text") + "\n"
}
