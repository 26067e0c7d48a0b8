//! Bytes to numbers. Every number is at most [`MAX`], so that three of them add up without overflow.

use std::io::{BufRead, BufReader, ErrorKind, Read};

use crate::CheckError;

pub(crate) const MAX: i64 = 1 << 61;

pub(crate) type Checked<T = ()> = Result<T, CheckError>;

/// The certificate, and the place in it that errors name.
pub(crate) struct Reader<'a> {
    bytes: BufReader<&'a mut dyn Read>,
    offset: u64,
    pub(crate) record: u64,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(bytes: &'a mut dyn Read) -> Self {
        Self { bytes: BufReader::with_capacity(1 << 16, bytes), offset: 0, record: 0 }
    }

    /// The next byte, or `None` at the end of the file.
    pub(crate) fn byte(&mut self) -> Checked<Option<u8>> {
        loop {
            match self.bytes.fill_buf() {
                Ok([]) => return Ok(None),
                Ok(&[byte, ..]) => {
                    self.bytes.consume(1);
                    self.offset += 1;
                    return Ok(Some(byte));
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
    }

    /// The next `count` bytes, or all that are left.
    pub(crate) fn bytes(&mut self, count: usize) -> Checked<Vec<u8>> {
        (0..count).filter_map(|_| self.byte().transpose()).collect()
    }

    /// Seven bits a byte, lowest first. The top bit says that more follow.
    pub(crate) fn number(&mut self) -> Checked<i64> {
        let mut number = 0;
        for shift in (0..63).step_by(7) {
            let byte = self.byte()?.ok_or_else(|| self.reject("the file is cut off"))?;
            number |= i64::from(byte & 0x7f) << shift;
            if byte < 0x80 && number <= MAX {
                return Ok(number);
            } else if byte < 0x80 {
                break;
            }
        }
        Err(self.reject("a number is too large"))
    }

    /// The next number, which is a `what` and must be below `limit`.
    pub(crate) fn below(&mut self, limit: usize, what: &str) -> Checked<usize> {
        let number = self.number()?;
        self.index(number, limit, what)
    }

    pub(crate) fn index(&self, number: i64, limit: usize, what: &str) -> Checked<usize> {
        let index = usize::try_from(number).ok().filter(|&index| index < limit);
        index.ok_or_else(|| self.reject(&format!("the {what} is {number}, but must be below {limit}")))
    }

    pub(crate) fn require(&self, condition: bool, otherwise: &str) -> Checked {
        if condition { Ok(()) } else { Err(self.reject(otherwise)) }
    }

    #[cold]
    pub(crate) fn reject(&self, reason: &str) -> CheckError {
        CheckError::Rejected { record: self.record, offset: self.offset, reason: reason.to_owned() }
    }
}
