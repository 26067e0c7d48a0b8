//! What a row of requests and a row of windows have in common: two ends, and the terms of a scan.

use std::collections::HashMap;

use chrono::{DateTime, Utc};
use msc_scenario::{End, Seconds, Terms};
use msc_text::{Fault, Report, fold, quoted};

use super::columns::Field;
use super::directory::Directory;
use super::sheet::Sheet;
use crate::options::equip::GROUND;
use crate::options::scenario::ScenarioOptions;

/// What a table is read against. The options fill its gaps.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) directory: &'a Directory<'a>,
    pub(crate) start: Option<DateTime<Utc>>,
    pub(crate) options: &'a ScenarioOptions,
}

impl Context<'_> {
    /// The ends of a row. Without a second, or with `any`, that is any station.
    pub(crate) fn ends(self, sheet: &Sheet, row: usize) -> Result<[End; 2], Fault> {
        let find = |text: &str| self.directory.find(text).map_err(|cause| sheet.fault(row, cause));
        let ground = || self.directory.ground().ok_or_else(|| sheet.missing(Field::Second, row));
        let first = find(sheet.required(Field::First, row)?)?;
        let second = match sheet.text(Field::Second, row) {
            Some(text) if ["any", "*", GROUND].contains(&text.to_lowercase().as_str()) => {
                find(text).or_else(|unknown| ground().map_err(|_| unknown))?
            }
            Some(text) => find(text)?,
            None => ground()?,
        };
        match [&first, &second].map(|end| self.directory.members(end)) {
            [a, b] if a.len() == 1 && a == b => {
                Err(sheet.fault(row, format_args!("both ends are {}", quoted(&self.directory.label(a[0])))))
            }
            _ => Ok([first, second]),
        }
    }

    /// The terms of a row between these ends. `duration` is the row's own.
    pub(crate) fn terms(
        self,
        sheet: &Sheet,
        row: usize,
        [a, b]: [End; 2],
        duration: Option<Seconds>,
    ) -> Result<Terms, Fault> {
        let per_end = |both, [first, second]: [Field; 2]| -> Result<_, Fault> {
            let both = sheet.length(both, row)?.unwrap_or_default();
            Ok([sheet.length(first, row)?.unwrap_or(both), sheet.length(second, row)?.unwrap_or(both)])
        };
        let own_longest = sheet.length(Field::MaxDuration, row)?;
        if let Some((least, longest)) = duration.zip(own_longest).filter(|(least, longest)| least > longest) {
            return Err(sheet.fault(row, format_args!("the duration, {least} s, is above the greatest, {longest} s")));
        }
        // A row's own value goes before an option that contradicts it.
        let least = duration.or(self.options.duration).unwrap_or_default();
        let longest = own_longest.or(self.options.max_duration.filter(|&longest| longest > least)).unwrap_or(least);
        let terms = Terms::new(a, b)
            .with_duration(if least > longest { longest } else { least })
            .with_max_duration(longest)
            .with_weight(sheet.number(Field::Weight, row)?.unwrap_or(1.0))
            .with_setup(per_end(Field::Setup, [Field::FirstSetup, Field::SecondSetup])?)
            .with_teardown(per_end(Field::Teardown, [Field::FirstTeardown, Field::SecondTeardown])?);
        let band = sheet.read(Field::Band, row, |text, _| Ok(self.directory.band(text).to_owned()))?;
        Ok(band.into_iter().fold(terms, Terms::with_band))
    }
}

/// Names for links that have none: those of their ends, and a count from the second that would have the same.
#[derive(Default)]
pub(crate) struct Namer(HashMap<String, usize>);

impl Namer {
    pub(crate) fn name(&mut self, directory: &Directory<'_>, [a, b]: &[End; 2]) -> String {
        let name = format!("{} - {}", directory.describe(a), directory.describe(b));
        match *self.0.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
            1 => name,
            count => format!("{name} ({count})"),
        }
    }
}

/// Some count priorities down from the most urgent.
pub(crate) fn warn_of_priority(sheet: &Sheet, report: &mut Report) {
    if let Some(name) = sheet.heading(Field::Weight).filter(|name| fold(name) == "priority") {
        report.warn(format!("{} is read as the weight: a higher number is worth more", quoted(name)));
    }
}
