//! From records under the keywords of an OMM to element sets.

use msc_text::number::{Numbers, is_missing, whole};
use msc_text::{Column, DateOrder, Fault, Given, Quantity, Records, Report, Timestamp, Unit, label, quoted};

use super::elements::Elements;
use crate::options::import::ImportOptions;

/// The keywords that are read: first the numbers, then the texts.
pub(super) const KEYWORDS: [&str; 17] = [
    "MEAN_MOTION",
    "ECCENTRICITY",
    "INCLINATION",
    "RA_OF_ASC_NODE",
    "ARG_OF_PERICENTER",
    "MEAN_ANOMALY",
    "BSTAR",
    "EPOCH",
    "EPOCH_MICROSECONDS",
    "OBJECT_NAME",
    "OBJECT_ID",
    "NORAD_CAT_ID",
    "EPHEMERIS_TYPE",
    "MEAN_ELEMENT_THEORY",
    "CENTER_NAME",
    "REF_FRAME",
    "TIME_SYSTEM",
];
pub(super) const NUMBERS: usize = 7;

/// The texts of one object, by keyword.
struct Message<'a>([Option<&'a str>; KEYWORDS.len()]);

/// The place of a folded name among the keywords.
pub(super) fn keyword(folded: &str) -> Option<usize> {
    let letters =
        |keyword: &'static str| keyword.bytes().filter(|&byte| byte != b'_').map(|byte| byte.to_ascii_lowercase());
    KEYWORDS.iter().position(|keyword| letters(keyword).eq(folded.bytes()))
}

/// Whether the records have all the numbers and the epoch.
pub(super) fn is_complete(records: &Records<'_>) -> bool {
    (0..=NUMBERS).all(|index| records.columns.iter().any(|column| keyword(&column.folded) == Some(index)))
}

pub(super) fn read(
    records: &Records<'_>,
    options: &ImportOptions,
    report: &mut Report,
) -> Result<Vec<Elements>, Fault> {
    let columns: Vec<_> =
        records.columns.iter().filter_map(|column| Some((keyword(&column.folded)?, column))).collect();
    for &(index, column) in &columns {
        let first = (0..records.len()).find(|&record| column.get(record).is_some());
        check_unit(KEYWORDS[index], column.unit.as_ref()).map_err(|cause| records.fault(first.unwrap_or(0), cause))?;
    }
    let messages = (0..records.len())
        .map(|record| Message::new(&columns, record).map_err(|cause| records.fault(record, cause)))
        .collect::<Result<Vec<_>, _>>()?;
    let texts = messages.iter().flat_map(|message| message.0[..NUMBERS].iter().flatten().copied());
    let numbers = Numbers::of(texts, options.graph.decimal_mark, records.has_semicolons(), report);
    let epochs = || messages.iter().filter_map(|message| message.get("EPOCH"));
    let order = epochs().find_map(DateOrder::shown_by);
    if let Some(epoch) = epochs()
        .next()
        .filter(|_| epochs().all(|epoch| epoch.matches(':').count() < 2 && epoch.contains(['-', '/', '.'])))
    {
        report.warn(format!(
            "the epochs, such as {}, have no seconds; if a spreadsheet cut them off, \
             positions are off by up to 470 km a minute",
            quoted(epoch)
        ));
    }
    let keys = records.columns.iter().find(|column| column.given == Some(Given::Id));
    let elements = |(index, message): (usize, &Message<'_>)| {
        let name = || message.get("OBJECT_NAME").map_or_else(|| index.to_string(), quoted);
        let set = message
            .elements(numbers, order)
            .map_err(|cause| records.fault(index, format_args!("object {}: {cause}", name())))?;
        Ok(Elements { name: set.name.or_else(|| keys?.get(index).map(label)), ..set })
    };
    messages.iter().enumerate().map(elements).collect()
}

/// The standard fixes the units. A file that states others has been through some program, and is no longer an OMM.
pub(super) fn check_unit(keyword: &str, unit: Option<&Unit>) -> Result<(), String> {
    let Some(unit) = unit else { return Ok(()) };
    let words = || unit.name().split(' ');
    let (fits, expected) = match keyword {
        "MEAN_MOTION" => {
            let is_angle = |word| Unit::new(word).and_then(|unit| unit.quantity()) == Some(Quantity::Angle);
            (!words().any(is_angle) && words().any(|word| ["d", "day"].contains(&word)), "rev/day")
        }
        "INCLINATION" | "RA_OF_ASC_NODE" | "ARG_OF_PERICENTER" | "MEAN_ANOMALY" => (*unit == Unit::DEGREE, "degrees"),
        _ => return Ok(()),
    };
    if fits { Ok(()) } else { Err(format!("{keyword} is in {}, but must be in {expected}", quoted(unit.name()))) }
}

impl<'a> Message<'a> {
    fn new(columns: &[(usize, &'a Column<'_>)], record: usize) -> Result<Self, String> {
        let mut values = [None; KEYWORDS.len()];
        for (index, value) in columns.iter().filter_map(|&(index, column)| Some((index, column.get(record)?.trim()))) {
            if values[index].replace(value).is_some_and(|old| old != value) {
                return Err(format!("{} is given twice, with different values", KEYWORDS[index]));
            }
        }
        Ok(Self(values))
    }

    fn get(&self, keyword: &str) -> Option<&'a str> {
        self.0[KEYWORDS.iter().position(|&known| known == keyword)?]
    }

    /// A value that may be absent, in any of the ways that programs write that.
    fn optional(&self, keyword: &str) -> Option<&'a str> {
        self.get(keyword).filter(|value| !is_missing(value) && !value.eq_ignore_ascii_case("unknown"))
    }

    /// The set. The numbers and the epoch are first put in the one spelling that the reader of OMM takes.
    fn elements(&self, numbers: Numbers, order: Option<DateOrder>) -> Result<Elements, String> {
        let epoch = Timestamp::read(self.get("EPOCH").ok_or("EPOCH is missing")?, order);
        let epoch = epoch.map_err(|error| format!("EPOCH {error}"))?;
        let number =
            |keyword: &str| Some(numbers.read(self.get(keyword)?)).filter(|_| KEYWORDS[..NUMBERS].contains(&keyword));
        let field = |keyword: &str| match (keyword, number(keyword)) {
            ("EPOCH", _) => Some(epoch.to_string()),
            (_, Some(number)) => number.ok().map(|number| number.to_string()),
            _ => self.get(keyword).map(|text| whole(text).map_or_else(|| text.to_owned(), |number| number.to_string())),
        };
        let mean = match msc_orbit::Elements::from_omm(field) {
            Ok(mean) => Ok(mean),
            Err(error) if error.is_unfit() => Err(format!("SGP4 cannot take its {error}")),
            Err(error) => {
                let cause = number(error.key()).and_then(Result::err);
                return Err(cause.map_or_else(|| error.to_string(), |cause| format!("{} {cause}", error.key())));
            }
        };
        let (catalogue_number, designator) =
            (self.optional("NORAD_CAT_ID").and(field("NORAD_CAT_ID")), self.optional("OBJECT_ID"));
        Ok(Elements {
            name: self.get("OBJECT_NAME").or(designator.filter(|_| catalogue_number.is_none())).map(label),
            catalogue_number,
            designator: designator.map(label),
            epoch: mean.as_ref().map_or(epoch, |mean| mean.epoch.into()),
            mean,
            lines: None,
        })
    }
}
