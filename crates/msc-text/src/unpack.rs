//! Unpacks gzip, and names the binary files that are not read.

use std::borrow::Cow;
use std::io::{ErrorKind, Read};

use flate2::bufread::GzDecoder;

use crate::error::Fault;
use crate::limits::MAX_FILE_SIZE;

/// Where each kind of file has its signature, the signature, and what to tell the user.
const KINDS: [(usize, &[u8], &str); 11] = [
    (0, b"\x1f\x8b", "compressed with gzip twice; unpack it first"),
    (0, b"\xfd7zXZ\0", "compressed with xz; unpack it first"),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    (4, b"1AY&SY", "compressed with bzip2; unpack it first"),
    (257, b"ustar\0", "a tar archive; unpack it first"),
    (257, b"ustar  \0", "a tar archive; unpack it first"),
    (0, b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"),
    (0, b"\xd0\xcf\x11\xe0", "an Office document; save it as CSV"),
    (0, b"%PDF-", "a PDF document, not data"),
    (0, b"\0\0\x27\x0a\0\0\0\0", "a shapefile; convert it with `ogr2ogr OUT.geojson FILE`"),
    (0, b"SQLite format 3\0", "a GeoPackage or another SQLite database; try `ogr2ogr OUT.geojson FILE`"),
];

/// The bytes of the text in a file.
pub(crate) fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Fault> {
    let bytes = if bytes.starts_with(KINDS[0].1) { gunzip(bytes, MAX_FILE_SIZE)?.into() } else { Cow::from(bytes) };
    match KINDS.iter().find(|&&(at, magic, _)| bytes.get(at..).is_some_and(|rest| rest.starts_with(magic))) {
        Some((.., kind)) => Err(Fault::new(format_args!("the file is {kind}"))),
        None => Ok(bytes),
    }
}

/// Joined files are one text. Zeros after a file are the padding of a tape or block device.
fn gunzip(mut packed: &[u8], limit: usize) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    while !packed.is_empty() {
        match GzDecoder::new(&mut packed).take((limit + 1 - bytes.len()) as u64).read_to_end(&mut bytes) {
            Ok(_) if bytes.len() > limit => {
                return Err(Fault::new(format_args!(
                    "unpacked, the file is larger than the limit of {} GiB",
                    limit >> 30
                )));
            }
            Ok(_) => packed = &packed[packed.iter().take_while(|byte| b"\0\r\n".contains(byte)).count()..],
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
                return Err(Fault::new("the gzip file is cut off"));
            }
            Err(error) => return Err(Fault::new(format_args!("the gzip file is damaged: {error}"))),
        }
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_holds_for_the_unpacked_size() {
        let mut packed = Vec::new();
        flate2::read::GzEncoder::new(&[b'0'; 5000][..], flate2::Compression::fast()).read_to_end(&mut packed).unwrap();
        assert_eq!(gunzip(&packed, 5000).unwrap().len(), 5000);
        assert!(gunzip(&packed, 4999).unwrap_err().to_string().contains("larger than the limit"));
    }

    #[test]
    fn padding_after_a_file_is_no_damage() {
        let mut packed = Vec::new();
        flate2::read::GzEncoder::new(&b"ab"[..], flate2::Compression::fast()).read_to_end(&mut packed).unwrap();
        assert_eq!(gunzip(&[&packed[..], &[0; 500], &packed, &[0]].concat(), 100).unwrap(), b"abab");
        assert!(gunzip(&[&packed[..], b"and something else"].concat(), 100).is_err());
    }
}
