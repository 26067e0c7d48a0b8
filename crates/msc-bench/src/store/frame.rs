//! The framing around `bincode`, for store files and for the pipes to a worker.
//!
//! A frame is `MSCB`, a CRC-32 of all that follows, the format version (16 bits), the payload's length (32 bits) and
//! the payload. Numbers are little-endian. Every version keeps this header, so any release can tell damage from a newer
//! format. A reader that meets damage looks for the next `MSCB`, so damage costs only the frames that it touches.

use bincode::config::{self, Config};
use serde::Serialize;
use serde::de::DeserializeOwned;

const MAGIC: &[u8] = b"MSCB";
pub(crate) const HEADER: usize = 14;
const MAX_PAYLOAD: usize = 1 << 30;

/// The intact frames in some bytes.
pub(crate) struct Split<'a> {
    pub(crate) frames: Vec<Frame<'a>>,
    /// Where the last intact frame ends. What follows is torn, or still being written.
    pub(crate) end: usize,
    /// The bytes before `end` that belong to no intact frame.
    pub(crate) damaged: usize,
}

pub(crate) struct Frame<'a> {
    pub(crate) version: u16,
    payload: &'a [u8],
}

/// A frame of version 1.
pub(crate) fn encode(item: &impl Serialize) -> Vec<u8> {
    encode_as(1, item)
}

pub(crate) fn encode_as(version: u16, item: &impl Serialize) -> Vec<u8> {
    let payload = bincode::serde::encode_to_vec(item, configuration()).expect("our types have known lengths");
    let checked = [&version.to_le_bytes()[..], &(payload.len() as u32).to_le_bytes(), &payload].concat();
    [MAGIC, &crc32fast::hash(&checked).to_le_bytes(), &checked].concat()
}

pub(crate) fn split(bytes: &[u8]) -> Split<'_> {
    let mut split = Split { frames: Vec::new(), end: 0, damaged: 0 };
    let mut at = 0;
    while at < bytes.len() {
        let Some((version, payload)) = intact(&bytes[at..]) else {
            at += 1;
            continue;
        };
        split.frames.push(Frame { version, payload });
        split.damaged += at - split.end;
        at += HEADER + payload.len();
        split.end = at;
    }
    split
}

/// The one item that came through a pipe.
pub(crate) fn only<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    split(bytes).frames.pop()?.decode().ok()
}

impl Frame<'_> {
    pub(crate) fn decode<T: DeserializeOwned>(&self) -> Result<T, String> {
        match bincode::serde::decode_from_slice(self.payload, configuration()) {
            Ok((item, used)) if used == self.payload.len() => Ok(item),
            _ => Err("a record has a valid checksum, but not the format of its version".to_owned()),
        }
    }
}

/// The length of the payload that this header announces.
pub(crate) fn payload_length(header: &[u8; HEADER]) -> Option<usize> {
    let length = u32::from_le_bytes(*header.last_chunk()?) as usize;
    (header.starts_with(MAGIC) && length <= MAX_PAYLOAD).then_some(length)
}

fn intact(bytes: &[u8]) -> Option<(u16, &[u8])> {
    let frame = bytes.get(..HEADER + payload_length(bytes.first_chunk()?)?)?;
    let (checksum, checked) = frame[MAGIC.len()..].split_first_chunk()?;
    let version = u16::from_le_bytes(*checked.first_chunk()?);
    (u32::from_le_bytes(*checksum) == crc32fast::hash(checked)).then_some((version, &frame[HEADER..]))
}

fn configuration() -> impl Config {
    config::standard().with_limit::<MAX_PAYLOAD>()
}

#[cfg(test)]
mod tests {
    use super::*;

    const WORDS: [&str; 3] = ["one", "MSCB inside", "three"];

    fn words(bytes: &[u8]) -> Vec<String> {
        split(bytes).frames.iter().map(|frame| frame.decode().unwrap()).collect()
    }

    #[test]
    fn a_cut_at_any_byte_keeps_every_whole_frame() {
        let frames = WORDS.map(|word| encode(&word));
        let bytes = frames.concat();
        for cut in 0..=bytes.len() {
            let whole = (1..=3).filter(|&count| frames[..count].concat().len() <= cut).count();
            assert_eq!(words(&bytes[..cut]), WORDS[..whole]);
        }
    }

    #[test]
    fn a_flip_of_any_bit_costs_that_frame_alone() {
        for bit in 0..8 * encode(&WORDS[1]).len() {
            let mut frames = WORDS.map(|word| encode(&word));
            frames[1][bit / 8] ^= 1 << (bit % 8);
            assert_eq!(words(&frames.concat()), ["one", "three"]);
            assert_eq!(split(&frames.concat()).damaged, frames[1].len());
        }
    }

    #[test]
    fn trailing_bytes_are_an_error() {
        assert_eq!(only::<String>(&encode(&("one", 2))), None);
    }
}
