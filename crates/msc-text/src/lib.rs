#![doc = include_str!("../README.md")]

mod align;
mod by_value;
mod decode;
mod error;
pub mod frames;
pub mod json;
mod limits;
mod name;
pub mod number;
mod records;
mod relaxed;
mod report;
mod source;
mod split;
mod table;
mod tidy;
mod time;
mod total;
mod unit;
mod unpack;
mod vocabulary;
pub mod xml;

pub use decode::{Encoding, decode};
pub use error::{Fault, ImportError, ParseError};
pub use limits::{MAX_FILE_SIZE, MAX_PREAMBLE};
pub use name::{fold, label, offset_of, words};
pub use number::DecimalMark;
pub use records::{Column, Given, Records};
pub use report::{Report, counted, listed, quoted};
pub use source::Source;
pub use split::Row;
pub use table::Table;
pub use time::{DateOrder, Timestamp, full_year};
pub use unit::{Quantity, Unit};
pub use vocabulary::{Meaning, Qualifier, Term, Vocabulary};
