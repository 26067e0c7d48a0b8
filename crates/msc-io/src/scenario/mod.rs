//! Scenarios: their own files, and the making of one from any other input.

pub(crate) mod file;
