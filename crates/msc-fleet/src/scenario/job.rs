//! What the makers of scenarios share.

use crate::options::import::ImportOptions;
use crate::options::scenario::ScenarioOptions;

/// All that is asked of one input.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    /// What messages call the input.
    pub(crate) file: &'a str,
    pub(crate) import: &'a ImportOptions,
    pub(crate) options: &'a ScenarioOptions,
}

impl Job<'_> {
    /// The flags that say which links to make.
    pub(crate) fn link_flags(self) -> Vec<&'static str> {
        let flags = [
            ("--nearest", self.import.graph.nearest.is_some()),
            ("--edges", self.import.graph.edge_list.is_some()),
            ("--all-pairs", self.options.all_pairs),
            ("--ground-only", self.options.ground_only),
        ];
        flags.into_iter().filter_map(|(flag, given)| given.then_some(flag)).collect()
    }

    pub(crate) fn has_tables(self) -> bool {
        self.options.requests.is_some() || self.options.windows.is_some()
    }

    /// Whether the links are those of the tables alone.
    pub(crate) fn tables_link(self) -> bool {
        self.has_tables() && self.link_flags().is_empty()
    }
}
