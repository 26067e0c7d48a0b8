//! The formats that this crate adds to those of graphs and points.

use msc_graphs::shared::{Formats, Found};
use msc_scenario::Scenario;
use msc_text::json::Object;
use msc_text::{Records, Report, offset_of};

use crate::native;
use crate::options::import::ImportOptions;
use crate::orbit::objects::Orbits;
use crate::orbit::{oem, omm, records, tabled, tle};
use crate::tables::header::{Kind, find_windows};
use crate::tables::sheet::Sheet;

/// What their files hold.
pub(crate) enum Own {
    Scenario(Box<Scenario>),
    Orbits(Orbits),
    Windows(Box<Sheet>),
}

pub(crate) struct Flying<'a>(pub(crate) &'a ImportOptions);

impl Formats for Flying<'_> {
    type Content = Own;

    fn by_line(&self, text: &str, line: &str, report: &mut Report) -> Found<Own> {
        if tle::is_recognised(line) {
            // The line may be a row of a table, or a part of one of its cells.
            if records::find_table(text).is_some_and(|table| offset_of(text, table.top.text) <= offset_of(text, line)) {
                return self.by_table(text, report);
            }
            Ok(Some(("TLE", Own::Orbits(Orbits::Elements(tle::read(text, report)?)))))
        } else if omm::is_keyword_line(line) {
            self.orbits(["OMM KVN"; 2], &omm::keyword_records(text, report)?, report)
        } else if oem::is_version_line(line) {
            ephemerides("OEM KVN", text, &oem::keyword_blocks(text, report)?, report)
        } else {
            Ok(None)
        }
    }

    fn by_root(&self, text: &str, start: usize, root: &str, report: &mut Report) -> Found<Own> {
        if root == "oem" || (root == "ndm" && ["<oem", ":oem>"].iter().any(|tag| text.contains(tag))) {
            return ephemerides("OEM XML", text, &oem::xml_blocks(text, start, report)?, report);
        }
        if !["ndm", "omm"].contains(&root) {
            return Ok(None);
        }
        let records = omm::xml_records(text, start, report)?;
        let is_other = records.is_empty() && text.contains("<opm");
        if is_other { Ok(None) } else { self.orbits(["OMM XML"; 2], &records, report) }
    }

    fn by_object(&self, text: &str, object: &Object<'_>, is_last: bool) -> Found<Own> {
        if native::is_recognised(object) || (is_last && object.has("scenario")) {
            return Ok(Some(("msc scenario", Own::Scenario(native::read(text, object, self.0.at)?.into()))));
        }
        Ok(None)
    }

    fn holds(&self, records: &Records<'_>) -> bool {
        records::is_in(records)
    }

    fn by_records(&self, records: &Records<'_>, report: &mut Report) -> Found<Own> {
        if self.holds(records) { self.orbits(["OMM JSON", "TLE in JSON"], records, report) } else { Ok(None) }
    }

    fn by_table(&self, text: &str, report: &mut Report) -> Found<Own> {
        let Some(table) = records::find_table(text) else {
            let Some(table) = find_windows(text) else { return Ok(None) };
            return Ok(Some(("CSV windows", Own::Windows(Sheet::new(&table, Kind::Windows, self.0, report)?.into()))));
        };
        self.orbits(["OMM CSV", "TLE in CSV"], &omm::table_records(&table, report)?, report)
    }
}

impl Flying<'_> {
    /// The element sets in records, and the name of their format: the first for an OMM, the second for TLE lines.
    fn orbits(&self, [omm, lines]: [&'static str; 2], records: &Records<'_>, report: &mut Report) -> Found<Own> {
        let (is_omm, sets) = records::read(records, self.0, report)?;
        Ok(Some((if is_omm { omm } else { lines }, Own::Orbits(Orbits::Elements(sets)))))
    }
}

fn ephemerides(format: &'static str, text: &str, blocks: &[oem::Block], report: &mut Report) -> Found<Own> {
    Ok(Some((format, Own::Orbits(Orbits::Ephemerides(tabled::read(text, blocks, report)?)))))
}
