//! The contact plan of ION, NASA's delay-tolerant network software: commands for its `ionadmin`.
//!
//! Names can only stand in comments. `ionadmin` passes over what it cannot take and still exits with 0, so everything
//! of that kind must be kept out here.

use chrono::DateTime;
use msc_scenario::{Plan, Scenario};

use crate::contacts::{Contact, Reader, count_omitted, number};
use crate::text::{name, one_line};

pub(crate) const READER: Reader = Reader { name: "ION", most_bytes_per_second: u32::MAX as u64 };

/// In bytes. `ionadmin` reads at most 255 at a time, and would take the rest of a longer line for a command.
const LONGEST_COMMENT: usize = 200;
/// ION 4.1.3's default heap is full after 6,000 to 8,000 contacts with their ranges. Bundles need room too.
const CONTACTS_BY_DEFAULT: usize = 4000;
/// It loads this many with the next two settings.
const CONTACTS_PER_SHARE: usize = 29_000;
const HEAP_WORDS_PER_SHARE: usize = 5_000_000;
const WORKING_BYTES_PER_SHARE: usize = 100_000_000;

pub(crate) fn write(scenario: &Scenario, plan: &Plan, bytes_per_second: u64, warnings: &mut Vec<String>) -> String {
    let contacts = Contact::all(scenario, plan);
    let (scanned, omitted) = (plan.bookings().len(), count_omitted(&contacts, warnings));
    let mut text = comment(&format!("ION contact plan {}", scenario.name()));
    text += &comment(&format!("Scans: {scanned}. Left out, as they hold no whole second: {omitted}."));
    if let Some(advice) = settings(2 * contacts.iter().filter_map(Contact::seconds).count()) {
        text += &comment(&advice);
        warnings.push(advice);
    }
    text.extend(scenario.node_ids().map(|v| comment(&format!("node {}: {}", number(v), name(scenario, v)))));
    let reference = scenario.start().and_then(|start| DateTime::from_timestamp(start.timestamp(), 0));
    text.extend(reference.map(|reference| format!("@ {}\n", reference.format("%Y/%m/%d-%H:%M:%S"))));
    for contact in &contacts {
        for scan in contact.omitted() {
            let (e, [a, b], start, end) = (scan.link, scan.ends.map(number), scan.start, scan.end);
            text += &comment(&format!("left out: link {e} between nodes {a} and {b}, from {start:.3} to {end:.3} s"));
        }
        let Some([from, to]) = contact.seconds() else { continue };
        for (command, figure) in [("contact", bytes_per_second), ("range", contact.light_seconds(scenario))] {
            text.extend(contact.directions().map(|[a, b]| format!("a {command} +{from} +{to} {a} {b} {figure}\n")));
        }
    }
    text
}

/// What a node must be given to load this many contacts, unless its defaults will do.
fn settings(contacts: usize) -> Option<String> {
    let shares = contacts.div_ceil(CONTACTS_PER_SHARE);
    let (heap, working) = (shares * HEAP_WORDS_PER_SHARE, shares * WORKING_BYTES_PER_SHARE);
    (contacts > CONTACTS_BY_DEFAULT).then(|| {
        format!(
            "ION's default memory may not hold {contacts} contacts; put these lines in the node's .ionconfig: \
             configFlags 1, heapWords {heap}, wmSize {working}"
        )
    })
}

fn comment(text: &str) -> String {
    let fits = |&(at, c): &(usize, char)| at + c.len_utf8() <= LONGEST_COMMENT;
    let kept: String = one_line(text).char_indices().take_while(fits).map(|(_, c)| c).collect();
    format!("# {}\n", kept.trim_end())
}
