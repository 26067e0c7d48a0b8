//! Element sets in the rows of a table or in JSON records.

use msc_text::{Fault, Records, Report, Row, Table};

use super::elements::Elements;
use super::{message, omm, tle};
use crate::options::import::ImportOptions;

/// Whether records hold element sets, as OMM keywords or as TLE lines.
pub(crate) fn is_in(records: &Records<'_>) -> bool {
    omm::is_header(records.columns.iter().map(|column| column.folded.as_str())) || tle::is_in(records)
}

/// The element sets of such records, and which of the two they were read from. Space-Track gives both.
pub(crate) fn read(
    records: &Records<'_>,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<(bool, Vec<Elements>), Fault> {
    let is_omm = message::is_complete(records) || !tle::is_in(records);
    Ok((is_omm, if is_omm { message::read(records, options, report)? } else { tle::read_records(records, report)? }))
}

/// The table of element sets in a text.
pub(crate) fn find_table(text: &str) -> Option<Table<'_>> {
    let has_lines = |row: &Row<'_>| tle::is_among(row.cells.iter().map(AsRef::as_ref));
    omm::find_table(text).or_else(|| Table::by_value(text, has_lines))
}
