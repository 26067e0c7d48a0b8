//! The Orbit Ephemeris Message (CCSDS 502.0) as XML or `KEY = value` lines, cut into blocks of metadata and states.

use chrono::NaiveDateTime;
use msc_orbit::{State, parse_moment};
use msc_text::xml::{Element, walk};
use msc_text::{Fault, Report, fold, offset_of, quoted};

const KEYWORDS: [&str; 12] = [
    "OBJECT_NAME",
    "OBJECT_ID",
    "CENTER_NAME",
    "REF_FRAME",
    "REF_FRAME_EPOCH",
    "TIME_SYSTEM",
    "START_TIME",
    "USEABLE_START_TIME",
    "USEABLE_STOP_TIME",
    "STOP_TIME",
    "INTERPOLATION",
    "INTERPOLATION_DEGREE",
];
const AXES: [&str; 6] = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];

/// One segment as the file has it. Offsets say where things are in the text.
#[derive(Default)]
pub(crate) struct Block {
    pub(super) offset: usize,
    fields: Vec<(&'static str, String, usize)>,
    pub(super) rows: Vec<(NaiveDateTime, State)>,
    pub(super) row_offsets: Vec<usize>,
}

/// Where a line of KVN is.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Header,
    Metadata,
    States,
    Covariance,
}

pub(crate) fn is_version_line(line: &str) -> bool {
    line.split_once('=').is_some_and(|(key, _)| fold(key) == "ccsdsoemvers")
}

/// The blocks of one message, or of several in a row.
pub(crate) fn keyword_blocks(text: &str, report: &mut Report) -> Result<Vec<Block>, Fault> {
    let (mut blocks, mut part, mut skipped) = (Vec::<Block>::new(), Part::Header, Vec::new());
    // Joining files leaves their byte-order marks in the middle.
    let lines = text.lines().map(|line| line.trim_start_matches('\u{feff}').trim());
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with("COMMENT")) {
        let (offset, pair) = (offset_of(text, line), line.split_once('='));
        let fault = |cause| Fault::at_offset(text, offset, cause);
        match (part, line, pair, blocks.last_mut()) {
            (Part::Header | Part::States, "META_START", ..) => {
                blocks.push(Block { offset, ..Block::default() });
                part = Part::Metadata;
            }
            (Part::Header | Part::States, _, Some((_, version)), _) if is_version_line(line) => {
                check_version(version).map_err(fault)?;
                part = Part::Header;
            }
            (Part::Header, _, Some(_), _) => {}
            (Part::Header, ..) if line.split_whitespace().next().and_then(parse_moment).is_some() => {
                return Err(fault("a state comes before META_START".to_owned()));
            }
            (Part::Header, ..) => skipped.push(line),
            (Part::Metadata, "META_STOP", ..) | (Part::Covariance, "COVARIANCE_STOP", ..) => part = Part::States,
            (Part::Metadata, _, Some((key, value)), Some(block)) => block.set(key, value, offset).map_err(fault)?,
            (Part::States, "COVARIANCE_START", ..) => part = Part::Covariance,
            (Part::States, _, None, Some(block)) => block.push_line(line, offset).map_err(fault)?,
            (Part::Covariance, ..) if line != "META_START" => {}
            (Part::Covariance, ..) => return Err(fault("expected COVARIANCE_STOP before META_START".to_owned())),
            (Part::Metadata, ..) => return Err(fault(format!("expected META_STOP, not {}", quoted(line)))),
            (Part::States, ..) => return Err(fault(format!("expected a state or META_START, not {}", quoted(line)))),
        }
    }
    if part == Part::Metadata {
        return Err(Fault::new("the file is cut off before META_STOP"));
    }
    report.skipped("without a keyword", skipped);
    Ok(blocks)
}

/// The blocks of a message, or of all those in an NDM.
pub(crate) fn xml_blocks(text: &str, start: usize, report: &mut Report) -> Result<Vec<Block>, Fault> {
    let (mut blocks, mut block, mut other) = (Vec::new(), Block::default(), None);
    walk(text, start, report, |element, above| {
        let fault = |cause| Fault::at_offset(text, element.offset, cause);
        let is_inside = above.iter().any(|parent| parent.name == "oem");
        match (element.name.as_str(), above.last().map(|parent| parent.name.as_str())) {
            ("oem", _) => element.attribute("version").map_or(Ok(()), check_version).map_err(fault)?,
            ("omm" | "opm" | "ocm", _) => other = Some((element.name.to_uppercase(), element.offset)),
            ("comment", _) => {}
            _ if !is_inside => {}
            (_, Some("statevector")) => return Ok(false),
            (key, Some("metadata")) => block.set(key, &element.text, element.offset).map_err(fault)?,
            ("statevector", _) => block.push_element(element).map_err(fault)?,
            ("segment", _) => blocks.push(Block { offset: element.offset, ..std::mem::take(&mut block) }),
            _ => {}
        }
        Ok(true)
    })?;
    match other.filter(|_| !blocks.is_empty()) {
        Some((kind, offset)) => Err(Fault::at_offset(
            text,
            offset,
            format_args!("an {kind} is among the OEMs; give each kind its own file"),
        )),
        None => Ok(blocks),
    }
}

impl Block {
    /// The text under a keyword, and its offset.
    pub(super) fn field(&self, keyword: &str) -> Option<(&str, usize)> {
        self.fields.iter().find(|field| field.0 == keyword).map(|field| (field.1.as_str(), field.2))
    }

    fn set(&mut self, key: &str, value: &str, offset: usize) -> Result<(), String> {
        let folded = fold(key).replace("usable", "useable");
        let Some(keyword) = KEYWORDS.into_iter().find(|keyword| fold(keyword) == folded) else {
            return Err(format!("{} is no keyword of an OEM's metadata", quoted(&key.trim().to_uppercase())));
        };
        if self.field(keyword).is_some() {
            return Err(format!("{keyword} is given twice"));
        }
        self.fields.push((keyword, value.trim().to_owned(), offset));
        Ok(())
    }

    fn push_line(&mut self, line: &str, offset: usize) -> Result<(), String> {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [time, x, y, z, vx, vy, vz] | [time, x, y, z, vx, vy, vz, _, _, _] => {
                self.push(time, [x, y, z, vx, vy, vz], offset)
            }
            _ => Err(format!("a state is a time and six or nine numbers, but this is {}", quoted(line))),
        }
    }

    fn push_element(&mut self, state: &Element) -> Result<(), String> {
        let child = |name: &str| {
            let child = state.children.iter().find(|child| child.name.eq_ignore_ascii_case(name));
            child.ok_or_else(|| format!("the state has no {name}"))
        };
        let mut numbers = [""; 6];
        for (number, axis) in numbers.iter_mut().zip(AXES) {
            let (element, unit) = (child(axis)?, if axis.ends_with("DOT") { "km/s" } else { "km" });
            if let Some(given) = element.attribute("units").filter(|given| !given.trim().eq_ignore_ascii_case(unit)) {
                return Err(format!("{axis} is in {}, but must be in {unit}", quoted(given)));
            }
            *number = element.text.trim();
        }
        self.push(&child("EPOCH")?.text, numbers, state.offset)
    }

    fn push(&mut self, time: &str, numbers: [&str; 6], offset: usize) -> Result<(), String> {
        let time = parse_moment(time).ok_or_else(|| format!("{} is not a time", quoted(time)))?;
        let [x, y, z, vx, vy, vz] = numbers.map(|text| {
            // Fortran writes the exponent with a D.
            let number = text.parse().or_else(|_| text.replace(['D', 'd'], "e").parse::<f64>());
            number.ok().filter(|number| number.is_finite()).ok_or_else(|| format!("{} is not a number", quoted(text)))
        });
        let row = (time.naive_utc(), State::new([x?, y?, z?], [vx?, vy?, vz?]));
        // Programs that propagate in pieces write the state at each joint twice.
        if self.rows.last() != Some(&row) {
            self.rows.push(row);
            self.row_offsets.push(offset);
        }
        Ok(())
    }
}

fn check_version(version: &str) -> Result<(), String> {
    match version.trim().parse::<f64>() {
        Ok(1.0..4.0) => Ok(()),
        _ => Err(format!("CCSDS_OEM_VERS is {}, but must be 1.0, 2.0 or 3.0", quoted(version.trim()))),
    }
}
