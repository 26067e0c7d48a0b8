#![doc = include_str!("../README.md")]

mod error;
mod foreign;
mod graph;
mod import;
mod links;
mod native;
mod options;
mod orbit;
mod problem;
mod recognise;
mod report;
mod scenario;
mod sky;
mod syntax;
mod walker;

pub use error::{ImportError, ParseError};
pub use import::{Imported, read_bytes, read_path, read_scenario_solution, read_solution};
pub use msc_export::{
    AtomicFile, ExportError, check_czml, check_ion_contact_plan, czml, ion_contact_plan, ion_omissions, plan_csv,
    scenario_plan_csv, write_atomically,
};
pub use options::ImportOptions;
pub use problem::{Problem, read_problem_bytes, read_problem_path};
pub use scenario::ScenarioOptions;
pub use syntax::number::DecimalMark;
pub use syntax::text::Encoding;
pub use syntax::time::Timestamp;
pub use walker::{Pattern, Walker, WalkerError};

/// The radius of the Earth in km: WGS 84's, at the equator.
pub const EARTH_RADIUS: f64 = msc_scenario::EARTH_RADIUS;

/// How far above the Earth, in km, a line of sight must pass unless the options say otherwise.
pub const DEFAULT_GRAZING_ALTITUDE: f64 = msc_scenario::DEFAULT_GRAZING_ALTITUDE;

/// The largest file that is read, in bytes. A later release may raise it.
pub const MAX_FILE_SIZE: usize = 1 << 30;

/// How deeply JSON values and XML elements may be nested.
const MAX_NESTING: usize = 128;
