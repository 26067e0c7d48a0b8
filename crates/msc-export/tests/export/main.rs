//! Every format, from outside the crate.

mod files;
mod instances;
mod scenarios;
