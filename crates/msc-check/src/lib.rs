#![doc = include_str!("../README.md")]

mod angles;
mod part;
mod reader;
mod records;
mod state;
mod steps;

use std::io::{self, Read};

use msc_model::{Degrees, Instance, Objective};

/// What a certificate has shown: no schedule of the instance has a value below the bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Certified {
    objective: Objective,
    bound: Degrees,
}

/// Why a certificate shows nothing.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// Reading failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file does not begin as certificates do.
    #[error("it is not a certificate of msc")]
    NotACertificate,
    /// The format is of another version.
    #[error("it has format version {0}, and this release reads version 1")]
    Version(u64),
    /// A record is malformed or does not follow, or the file ends too soon.
    #[error("record {record}, at byte {offset}: {reason}")]
    #[non_exhaustive]
    Rejected {
        /// The number of the record, from 1. The header is record 0.
        record: u64,
        /// How many bytes had been read.
        offset: u64,
        /// What is wrong.
        reason: String,
    },
}

/// Checks a certificate against an instance. It buffers its reading.
pub fn check(instance: &Instance, mut certificate: impl Read) -> Result<Certified, CheckError> {
    records::check(instance, reader::Reader::new(&mut certificate))
}

impl Certified {
    /// The objective that the bound is for.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// No schedule has a smaller value than this, for the true angles.
    pub fn bound(&self) -> Degrees {
        self.bound
    }
}
