#![doc = include_str!("../README.md")]

mod atomic;
mod czml;
mod error;
mod ion;
mod pointing;
mod table;
mod text;

pub use atomic::{AtomicFile, write_atomically};
pub use czml::{check_czml, czml};
pub use error::ExportError;
pub use ion::{check_ion_contact_plan, ion_contact_plan, ion_omissions};
pub use pointing::scenario_plan_csv;
pub use table::plan_csv;
