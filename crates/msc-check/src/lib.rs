#![doc = include_str!("../README.md")]

mod angles;
mod part;
mod reader;
mod records;
mod state;
mod steps;

use std::io::{self, Read};

use msc_model::{Degrees, Instance, OPTIMALITY_GAP, Objective, Solution, Status, Values};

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

/// What a solution file claims beyond its certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the solution {0}")]
pub struct Unconfirmed(String);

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

    /// Whether the bound makes a schedule with these verified values optimal.
    pub fn status(&self, values: Values) -> Status {
        if values.get(self.objective) - self.bound <= OPTIMALITY_GAP { Status::Optimal } else { Status::Feasible }
    }

    /// Holds a solution's objective, lower bound and status against the certificate. `values` are the verifier's.
    pub fn confirm(&self, solution: &Solution, values: Values) -> Result<(), Unconfirmed> {
        let claims_too_much = solution.status() == Some(Status::Optimal) && self.status(values) != Status::Optimal;
        Err(Unconfirmed(match (solution.objective(), solution.lower_bound()) {
            (Some(other), _) if other != self.objective => format!("is for {other}"),
            (None, _) | (_, None) => "does not state its \"objective\" and \"lower_bound\"".to_owned(),
            (_, Some(claim)) if claim > self.bound => format!("claims the lower bound {}", claim.get()),
            _ if claims_too_much => "claims to be optimal".to_owned(),
            _ => return Ok(()),
        }))
    }
}
