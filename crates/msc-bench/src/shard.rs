//! Splitting an experiment between processes that need not talk to one another.

use std::str::FromStr;

use sha2::{Digest, Sha256};

use crate::store::{frame, v1};
use crate::{Error, Run};

/// Part I of N of an experiment, written `I/N` and counted from 1. A hash of a run's inputs decides its part.
///
/// The tasks of a [`Slurm`](crate::Slurm) job get ranges of that hash instead, written `FIRST..LAST` in 16 hexadecimal
/// digits each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard(Hashes);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Hashes {
    Part { index: u64, count: u64 },
    Range { first: u64, last: u64 },
}

impl Shard {
    pub(crate) fn holds(self, run: &Run) -> bool {
        match self.0 {
            Hashes::Part { index, count } => (hash(run) >> 32) % count + 1 == index,
            Hashes::Range { first, last } => (first..=last).contains(&hash(run)),
        }
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let part = text.split_once('/').and_then(|(index, count)| {
            let (index, count) = (index.parse().ok()?, count.parse().ok()?);
            (1..=count).contains(&index).then_some(Hashes::Part { index, count })
        });
        let end = |digits: &str| u64::from_str_radix(digits, 16).ok().filter(|_| digits.len() == 16);
        let range = text.split_once("..").and_then(|(a, b)| Some(Hashes::Range { first: end(a)?, last: end(b)? }));
        let mistake = || Error::Usage("a shard is I/N with I from 1 to N, such as 3/8".to_owned());
        part.or(range).map(Self).ok_or_else(mistake)
    }
}

/// The same in every process and on every platform.
pub(crate) fn hash(run: &Run) -> u64 {
    // A new revision of an outside solver leaves its runs in their shards.
    let digest = Sha256::digest(frame::encode(&v1::Run::from(run.clone())));
    digest[..8].iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
}
