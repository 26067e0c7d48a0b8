#![doc = include_str!("../README.md")]

mod chain;
mod error;
mod finding;
mod ledger;
mod lookup;
mod miss;
mod overview;
mod planned;
mod readings;
mod room;
mod scheduled;
mod terms;
mod text;
mod usage;
mod windows;

pub use chain::{Chain, Origin, Step};
pub use error::ExplainError;
pub use finding::{Finding, explain_edge, explain_link, explain_unserved};
pub use miss::{Miss, NearMiss};
pub use overview::{Explanation, Limit, Unserved};
pub use room::{Chance, Outage, Verdict};
pub use terms::{Moment, Party, Scan};
pub use usage::{NodeUse, TerminalUse};
pub use windows::{Window, windows, windows_csv};
