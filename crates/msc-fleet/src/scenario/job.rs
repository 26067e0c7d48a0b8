//! What the makers of scenarios share.

use crate::options::ImportOptions;
use crate::scenario::options::ScenarioOptions;

/// All that is asked of one input.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    /// What messages call the input.
    pub(crate) file: &'a str,
    pub(crate) import: &'a ImportOptions,
    pub(crate) options: &'a ScenarioOptions,
}
