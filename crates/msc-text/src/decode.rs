//! Bytes to text, in the one place that every reader goes through.
//!
//! A byte-order mark decides the encoding; then the caller's choice; then the zero bytes of UTF-16; then valid UTF-8;
//! then an XML declaration. What is left is guessed, with a warning.

use std::borrow::Cow;
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Fault, ParseError};
use crate::limits::MAX_FILE_SIZE;
use crate::name::line_at;
use crate::report::{Report, quoted};
use crate::tidy::tidy;
use crate::unpack::unpack;

/// A text encoding, parsed from a name such as `utf-8`, `latin1`, `windows-1251` or `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = ParseError;

    fn from_str(name: &str) -> Result<Self, ParseError> {
        let spellings = [name.to_owned(), name.replace('_', "-"), name.replace(['-', '_'], "")];
        let known = spellings.iter().find_map(|name| encoding_rs::Encoding::for_label_no_replacement(name.as_bytes()));
        let examples = "utf-8, utf-16le, windows-1252, windows-1251, iso-8859-2, macintosh, shift_jis or gbk";
        known
            .map(Self)
            .ok_or_else(|| ParseError(format!("{} is not a known encoding, such as {examples}", quoted(name))))
    }
}

/// The text of a file, without the marks and padding around it.
pub fn decode<'a>(bytes: &'a [u8], chosen: Option<Encoding>, report: &mut Report) -> Result<Cow<'a, str>, Fault> {
    check_size(bytes.len())?;
    let text = match unpack(bytes)? {
        Cow::Borrowed(bytes) => transcode(bytes, chosen, report)?,
        Cow::Owned(bytes) => transcode(&bytes, chosen, report)?.into_owned().into(),
    };
    let text = tidy(text, report)?;
    if text.trim().is_empty() { Err(Fault::new("the file is empty")) } else { Ok(text) }
}

pub(crate) fn check_size(size: usize) -> Result<(), Fault> {
    if size > MAX_FILE_SIZE {
        return Err(Fault::new(format_args!("the file is larger than the limit of {} GiB", MAX_FILE_SIZE >> 30)));
    }
    Ok(())
}

fn transcode<'a>(bytes: &'a [u8], chosen: Option<Encoding>, report: &mut Report) -> Result<Cow<'a, str>, Fault> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, _, 0, 0, 0, ..] => return utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, 0, 0, 0, ..] => return utf32(bytes, u32::from_be_bytes),
        _ => {}
    }
    let (marked, chosen) = (encoding_rs::Encoding::for_bom(bytes).map(|mark| mark.0), chosen.map(|chosen| chosen.0));
    if let Some((marked, chosen)) = marked.zip(chosen).filter(|(marked, chosen)| marked != chosen) {
        report.warn(format!("the byte-order mark says {}, so --encoding {} is not used", marked.name(), chosen.name()));
    }
    let known = marked.or(chosen).or_else(|| unmarked_utf16(bytes));
    if let (None, Ok(text)) = (known, str::from_utf8(bytes)) {
        return Ok(text.into());
    }
    let Some(encoding) = known.or_else(|| declared(bytes)) else {
        let (text, reading) = guess(bytes);
        let line = line_at(bytes, str::from_utf8(bytes).err().map_or(0, |error| error.valid_up_to()));
        report.warn(format!(
            "line {line} is not UTF-8, so the encoding is taken to be {reading}; if names look wrong, give --encoding"
        ));
        return Ok(text);
    };
    let (text, malformed) = encoding.decode_with_bom_removal(bytes);
    if malformed {
        let place = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        return Err(Fault::at_offset(
            &text,
            place,
            format_args!("the text is cut off or is not valid {}", encoding.name()),
        ));
    }
    Ok(text)
}

/// Lone accents are too little for statistics, and mostly Western. Other scripts come in runs, and go to a detector.
fn guess(bytes: &[u8]) -> (Cow<'_, str>, &'static str) {
    let valid: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().bytes().filter(|byte| !byte.is_ascii()).count()).sum();
    let invalid: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    if valid >= 4 * invalid {
        let pieces = bytes
            .utf8_chunks()
            .flat_map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
        return (pieces.collect::<String>().into(), "UTF-8 with stray bytes of windows-1252");
    }
    let encoding =
        bytes.windows(3).position(|run| run.iter().all(|byte| !byte.is_ascii())).map_or(WINDOWS_1252, |_| {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            for line in bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(10_000) {
                detector.feed(&line[..line.len().min(1 << 22)], false);
            }
            detector.guess(None, Utf8Detection::Deny)
        });
    (encoding.decode_without_bom_handling(bytes).0, encoding.name())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Cow<'static, str>, Fault> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
    text.filter(|_| rest.is_empty())
        .map(Cow::Owned)
        .ok_or_else(|| Fault::new("the text is cut off or is not valid UTF-32"))
}

/// All our formats are mostly ASCII, which in UTF-16 makes every other byte zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let (units, _) = bytes[..bytes.len().min(1024)].as_chunks::<2>();
    let mostly_zero = |side: usize| 2 * units.iter().filter(|unit| unit[side] == 0).count() > units.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (true, false) => Some(UTF_16BE),
        (false, true) => Some(UTF_16LE),
        _ => None,
    }
}

/// The code page that an XML declaration names. The bytes have ruled out Unicode, so that claim is stale.
fn declared(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]);
    let declaration = head.split_once("<?xml")?.1.split_once("?>")?.0;
    let name = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    name.parse().ok().map(|Encoding(encoding)| encoding).filter(|&encoding| encoding.output_encoding() != UTF_8)
}
