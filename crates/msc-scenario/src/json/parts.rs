//! Single nodes and links as JSON, for a front end that puts a scenario file together.

use super::entry::{LinkEntry, NodeEntry, TerminalEntry};
use crate::{Demand, Node};

const EXPRESSIBLE: &str = "a scenario holds only what JSON can express";

impl Node {
    /// Its entry in a scenario file that has no defaults.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&NodeEntry::of(self, &TerminalEntry::default())).expect(EXPRESSIBLE)
    }
}

impl Demand {
    /// Its entry in a scenario file that has no defaults.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&LinkEntry::of(self, None)).expect(EXPRESSIBLE)
    }
}
