#![doc = include_str!("../README.md")]

mod atomic;
mod calendar;
mod contacts;
mod czml;
mod error;
mod format;
mod hdtn;
mod ion;
mod plain;
mod pointing;
mod pose;
mod table;
mod text;
mod track;

pub use atomic::{AtomicFile, write_atomically};
pub use error::ExportError;
pub use format::{Export, Format, Written};
pub use plain::{check_czml, check_ion_contact_plan, czml, ion_contact_plan, ion_omissions, scenario_plan_csv};
pub use table::plan_csv;
#[doc(hidden)]
pub use text::cell;
