#![doc = include_str!("../README.md")]

mod formats;
mod import;
mod imported;
mod native;
mod options {
    pub(crate) mod equip;
    pub(crate) mod flags;
    pub(crate) mod import;
    pub(crate) mod scenario;
}
mod orbit {
    pub(crate) mod elements;
    mod identity;
    mod line;
    mod message;
    pub(crate) mod objects;
    pub(crate) mod oem;
    pub(crate) mod omm;
    pub(crate) mod records;
    pub(crate) mod tabled;
    pub(crate) mod tle;
}
mod parts;
mod replan;
mod scenario {
    pub(crate) mod change;
    pub(crate) mod draft;
    pub(crate) mod fit;
    pub(crate) mod fixed;
    pub(crate) mod flying;
    pub(crate) mod job;
    pub(crate) mod placeless;
    pub(crate) mod stations;
    pub(crate) mod warnings;
}
mod sky;
mod tables {
    pub(crate) mod columns;
    pub(crate) mod directory;
    pub(crate) mod header;
    pub(crate) mod requests;
    pub(crate) mod rows;
    pub(crate) mod sheet;
    mod times;
    pub(crate) mod windows;
}
mod walker {
    mod flight;
    pub(crate) mod pattern;
}

pub use import::{read_bytes, read_path, read_problem_bytes, read_problem_path, read_scenario_solution};
pub use imported::{Imported, Problem};
pub use msc_text::{ImportError, Timestamp};
pub use options::import::ImportOptions;
pub use options::scenario::ScenarioOptions;
pub use parts::{read_requests, read_satellites, read_stations, read_windows};
pub use replan::{Moment, Replan, ReplanError, Replanned};
pub use walker::pattern::{Pattern, Walker, WalkerError};
