#![doc = include_str!("../README.md")]

pub use msc_export::{
    AtomicFile, ExportError, check_czml, check_ion_contact_plan, czml, ion_contact_plan, ion_omissions, plan_csv,
    scenario_plan_csv, write_atomically,
};
pub use msc_fleet::{
    ImportOptions, Imported, Pattern, Problem, ScenarioOptions, Walker, WalkerError, read_bytes, read_path,
    read_problem_bytes, read_problem_path, read_requests, read_satellites, read_scenario_solution, read_stations,
    read_windows,
};
pub use msc_fleet::{Moment, Replan, ReplanError, Replanned};
pub use msc_graphs::read_solution;
pub use msc_scenario::{DEFAULT_GRAZING_ALTITUDE, EARTH_RADIUS};
pub use msc_text::{DecimalMark, Encoding, ImportError, MAX_FILE_SIZE, ParseError, Timestamp};
